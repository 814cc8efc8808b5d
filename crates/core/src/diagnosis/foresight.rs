//! The point of no return in a net whose markings may be too many to list. One way out is enough
//! to clear a marking, and a depth-first search tends to find one soon.

use foldhash::HashMap;

use super::{Doom, NoReturn, step_conflict};
use crate::behaviour::{pumps, sensitive_places};
use crate::net::{Marking, Net, TransitionId};
use crate::{Budget, Stopped};

/// How far up its path the search looks for a marking that the newest one pumps.
const PUMP_WINDOW: usize = 64;

/// Answers many questions about one net, and remembers the answers. The budget's limit on states
/// holds for each question alone.
pub struct Foresight<'a> {
    net: &'a Net,
    budget: &'a Budget,
    goal: Option<Marking>,
    sensitive: Vec<bool>,
    doomed: HashMap<Marking, bool>,
}

impl<'a> Foresight<'a> {
    /// A net with a [goal](Net::goal) is doomed when it cannot finish, another when it must deadlock.
    pub fn new(net: &'a Net, budget: &'a Budget) -> Self {
        let (goal, sensitive) = (net.goal(), sensitive_places(net));
        let doomed = net.ends().into_iter().map(|end| (end, false)).collect();
        Self { net, budget, goal, sensitive, doomed }
    }

    pub(crate) fn doom(&self) -> Doom {
        if self.goal.is_some() { Doom::CannotFinish } else { Doom::Deadlock }
    }

    pub(crate) fn is_doomed(&mut self, start: &Marking) -> Result<bool, Stopped> {
        if let Some(known) = self.doomed.get(start) {
            return Ok(*known);
        }
        let bytes_each = 2 * size_of_val(start.counts()) + 96;
        // For each marking of this search, whether it is on the path.
        let mut seen = HashMap::from_iter([(start.clone(), true)]);
        let mut path = vec![(start.clone(), self.net.transitions())];
        while let Some((marking, untried)) = path.last_mut() {
            self.budget.check_size(seen.len(), (seen.len() + self.doomed.len()) * bytes_each)?;
            let Some(next) = untried.find_map(|it| self.net.fire(marking, it).transpose()) else {
                seen.extend(path.pop().map(|(marking, _)| (marking, false)));
                continue;
            };
            let next = next?;
            let is_way_out = match (self.doomed.get(&next), seen.get(&next)) {
                (Some(true), _) => continue,
                (Some(false), _) => true,
                (None, Some(true)) if self.goal.is_none() => true,
                (None, Some(_)) => continue,
                (None, None) => {
                    let mut recent = path.iter().rev().take(PUMP_WINDOW);
                    self.goal.is_none()
                        && recent.any(|(it, _)| pumps(it.counts(), next.counts(), &self.sensitive))
                }
            };
            if is_way_out {
                self.doomed.extend(path.into_iter().map(|(marking, _)| (marking, false)));
                return Ok(false);
            }
            seen.insert(next.clone(), true);
            path.push((next, self.net.transitions()));
        }
        self.doomed.extend(seen.into_keys().map(|marking| (marking, true)));
        Ok(true)
    }

    /// The enabled transitions whose firing is known to leave the net `doomed`, or known not to.
    pub fn leading_to(&mut self, marking: &Marking, doomed: bool) -> Vec<TransitionId> {
        let net = self.net;
        let leads_there = |transition: &TransitionId| {
            let after = net.fire(marking, *transition).ok().flatten();
            after.is_some_and(|after| self.is_doomed(&after) == Ok(doomed))
        };
        net.transitions().filter(leads_there).collect()
    }

    /// `None` unless the run replays and is known to end doomed. Events are transitions' positions.
    pub fn no_return(&mut self, run: &[TransitionId]) -> Option<NoReturn> {
        let mut markings = vec![self.net.initial().clone()];
        for (step, transition) in run.iter().enumerate() {
            self.budget.check_size(0, step * size_of_val(markings[step].counts())).ok()?;
            markings.push(self.net.fire(&markings[step], *transition).ok()??);
        }
        let mut found =
            NoReturn::locate(self.doom(), run.len(), |step| self.is_doomed(&markings[step]).ok())?;
        if let Some(before) = found.step.checked_sub(1).filter(|_| found.is_first) {
            let (net, marking) = (self.net, &markings[before]);
            let mut hopeful = self.leading_to(marking, false);
            // One that can fire beside the fatal step only puts the choice off.
            hopeful.retain(|it| step_conflict(net, marking, &[run[before], *it]).is_some());
            found.alternatives = hopeful.into_iter().map(TransitionId::index).collect();
        }
        Some(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TWO_REVIEWERS, net, transition};

    #[test]
    fn the_second_reviewer_could_have_agreed() {
        let (net, budget) = (net(TWO_REVIEWERS), Budget::default());
        let run = ["go", "a", "d"].map(|id| transition(&net, id));
        let found = Foresight::new(&net, &budget).no_return(&run).unwrap();
        assert_eq!((found.step, found.doom), (3, Doom::CannotFinish));
        assert_eq!(found.alternatives, [transition(&net, "c").index()]);
    }

    #[test]
    fn a_step_on_another_branch_is_no_way_out() {
        let net = net("go: s > a b; wrong: a > bad; right: a > ok; other: b > c; end: ok c > e; \
                       init s; final e");
        let run = ["go", "wrong"].map(|id| transition(&net, id));
        let found = Foresight::new(&net, &Budget::default()).no_return(&run).unwrap();
        assert_eq!(found.alternatives, [transition(&net, "right").index()]);
    }

    #[test]
    fn a_run_that_grows_for_ever_is_a_way_out() {
        let (net, budget) = (net("more: a > a b; stop: a > c; init a"), Budget::default());
        let found = Foresight::new(&net, &budget).no_return(&[transition(&net, "stop")]).unwrap();
        assert_eq!((found.step, found.is_first, found.alternatives), (1, true, vec![0]));
    }

    #[test]
    fn a_search_that_runs_out_does_not_claim_the_first_step() {
        let net = net("more: a > a b; stop: a > c; init a; final b");
        let budget = Budget::default().with_states(20);
        let found = Foresight::new(&net, &budget).no_return(&[transition(&net, "stop")]).unwrap();
        assert_eq!(found.summary(), "The point of no return was step 1 or earlier.");
    }
}
