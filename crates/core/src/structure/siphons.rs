//! Siphons, which stay empty once empty, and traps, which stay marked once marked.

use super::incidence::refuse_resets;
use super::{Cut, Listing};
use crate::net::{ArcKind, Net, PlaceId, TransitionId};
use crate::solve::{Lit, Sat};
use crate::{Budget, Reason, Stopped};

/// At most `limit` of the minimal siphons, each sorted. A read arc counts as a self-loop.
///
/// ```
/// use refinet_core::{Budget, net::Net};
///
/// let net: Net = "work: a > b; rest: b > a; leak: b > c; init a".parse()?;
/// let found = refinet_core::structure::siphons(&net, 10, &Budget::default());
/// assert_eq!(net.names(found.items[0].iter().copied()), "“a” and “b”");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn siphons(net: &Net, limit: usize, budget: &Budget) -> Listing<Vec<PlaceId>> {
    Closure::siphons(net).all_minimal(limit, budget)
}

/// As [`siphons`]. A net with a reset arc is refused.
pub fn traps(net: &Net, limit: usize, budget: &Budget) -> Result<Listing<Vec<PlaceId>>, Reason> {
    Ok(Closure::traps(net)?.all_minimal(limit, budget))
}

/// The rule that siphons and traps share: with one of a transition's `triggers`, a set holds one
/// of its `answers`.
pub(crate) struct Closure {
    triggers: Vec<Vec<PlaceId>>,
    answers: Vec<Vec<PlaceId>>,
    /// For each place, the transitions that it is an answer to.
    answered: Vec<Vec<usize>>,
}

impl Closure {
    pub(crate) fn siphons(net: &Net) -> Self {
        Self::new(net, |transition| (net.outputs(transition), net.inputs(transition)))
    }

    pub(crate) fn traps(net: &Net) -> Result<Self, Reason> {
        refuse_resets(net)?;
        Ok(Self::new(net, |transition| (net.inputs(transition), net.outputs(transition))))
    }

    fn new<'a>(net: &Net, sides: impl Fn(TransitionId) -> (&'a [PlaceId], &'a [PlaceId])) -> Self {
        let answered = vec![Vec::new(); net.place_count()];
        let mut this = Self { triggers: Vec::new(), answers: Vec::new(), answered };
        for transition in net.transitions() {
            let (triggers, answers) = sides(transition);
            let only_read = (net.arcs_of(transition).iter())
                .filter(|arc| arc.kind == ArcKind::Read)
                .map(|arc| arc.place)
                .filter(|place| {
                    !net.inputs(transition).contains(place) && !answers.contains(place)
                });
            let answers: Vec<PlaceId> = answers.iter().copied().chain(only_read).collect();
            answers.iter().for_each(|place| this.answered[place.index()].push(transition.index()));
            this.triggers.push(triggers.to_vec());
            this.answers.push(answers);
        }
        this
    }

    /// The union of all such sets among these places, in their order; it may be empty.
    pub(crate) fn largest_within(&self, places: impl IntoIterator<Item = PlaceId>) -> Vec<PlaceId> {
        let mut places: Vec<PlaceId> = places.into_iter().collect();
        let mut inside = vec![false; self.answered.len()];
        let mut answers_left = vec![0_usize; self.answers.len()];
        for place in &places {
            inside[place.index()] = true;
            self.answered[place.index()].iter().for_each(|rule| answers_left[*rule] += 1);
        }
        let mut unanswered: Vec<usize> =
            (0..answers_left.len()).filter(|rule| answers_left[*rule] == 0).collect();
        while let Some(rule) = unanswered.pop() {
            for place in &self.triggers[rule] {
                if std::mem::take(&mut inside[place.index()]) {
                    for &other in &self.answered[place.index()] {
                        answers_left[other] -= 1;
                        if answers_left[other] == 0 {
                            unanswered.push(other);
                        }
                    }
                }
            }
        }
        places.retain(|place| inside[place.index()]);
        places
    }

    /// A subset of `set` that is such a set, is `wanted`, and has no smaller one that is. Whatever
    /// contains a wanted set must be wanted.
    pub(crate) fn shrink(
        &self,
        mut set: Vec<PlaceId>,
        wanted: impl Fn(&[PlaceId]) -> bool,
        budget: &Budget,
    ) -> Result<Vec<PlaceId>, Stopped> {
        for place in set.clone() {
            if set.contains(&place) {
                budget.check()?;
                let smaller = self.largest_within(set.iter().copied().filter(|it| *it != place));
                if wanted(&smaller) {
                    set = smaller;
                }
            }
        }
        Ok(set)
    }

    fn all_minimal(&self, limit: usize, budget: &Budget) -> Listing<Vec<PlaceId>> {
        let mut found = Vec::new();
        let stopped = self.find_minimal(&mut found, limit, budget).err();
        found.sort_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.cmp(b)));
        Listing::new(found, limit, stopped.map(Cut::Stopped))
    }

    /// Asks a solver for a set that contains none found so far, until there is one beyond the limit.
    fn find_minimal(
        &self,
        found: &mut Vec<Vec<PlaceId>>,
        limit: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let mut solver = Sat::new(budget);
        let chosen: Vec<Lit> = self.answered.iter().map(|_| solver.variable()).collect();
        let lit = |place: &PlaceId| chosen[place.index()];
        solver.require(chosen.clone());
        for (triggers, answers) in self.triggers.iter().zip(&self.answers) {
            for trigger in triggers {
                solver.require(answers.iter().map(lit).chain([!lit(trigger)]));
            }
        }
        while found.len() <= limit && solver.solve(&[])? {
            let places = (0..chosen.len()).map(PlaceId::new);
            let set = places.filter(|place| solver.is_true(lit(place))).collect();
            let set = self.shrink(set, |set| !set.is_empty(), budget)?;
            solver.require(set.iter().map(|place| !lit(place)));
            found.push(set);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::marking_graph;
    use crate::testing::{Kind, for_seeds, net, random_net};

    fn minimal_sets(net: &Net, is_one: impl Fn(&[PlaceId]) -> bool) -> Vec<Vec<PlaceId>> {
        let subset = |bits: u32| net.places().filter(|it| bits >> it.index() & 1 == 1).collect();
        let all: Vec<Vec<_>> =
            (1..1 << net.place_count()).map(subset).filter(|set: &Vec<_>| is_one(set)).collect();
        let has_smaller = |set: &Vec<PlaceId>| {
            all.iter().any(|other| other != set && other.iter().all(|it| set.contains(it)))
        };
        let mut minimal: Vec<_> = all.iter().filter(|set| !has_smaller(set)).cloned().collect();
        minimal.sort_by_key(|set| (set.len(), set.clone()));
        minimal
    }

    #[test]
    fn the_solver_agrees_with_the_definitions() {
        for_seeds(150, |rng| {
            let net = random_net(rng, Kind::Weighted);
            let meets = |side: &[PlaceId], set: &[PlaceId]| side.iter().any(|it| set.contains(it));
            let sides = || net.transitions().map(|it| (net.inputs(it), net.outputs(it)));
            assert_eq!(
                siphons(&net, 100, &Budget::default()).items,
                minimal_sets(&net, |set| sides().all(|(i, o)| !meets(o, set) || meets(i, set)))
            );
            assert_eq!(
                traps(&net, 100, &Budget::default()).unwrap().items,
                minimal_sets(&net, |set| sides().all(|(i, o)| !meets(i, set) || meets(o, set)))
            );
        });
    }

    #[test]
    fn with_special_arcs_no_firing_fills_a_siphon_or_empties_a_trap() {
        for_seeds(200, |rng| {
            let (net, budget) = (random_net(rng, Kind::Extended), Budget::default());
            let listed = marking_graph(&net, net.initial(), &budget.clone().with_states(30));
            let siphons = siphons(&net, 100, &budget).items;
            let traps = traps(&net, 100, &budget).map_or(Vec::new(), |found| found.items);
            let marked = |set: &[PlaceId], at| set.iter().any(|it| listed.state(at)[*it] > 0);
            for (from, _, to) in listed.graph().steps() {
                assert!(siphons.iter().all(|set| marked(set, from) || !marked(set, to)));
                assert!(traps.iter().all(|set| !marked(set, from) || marked(set, to)));
            }
        });
    }

    #[test]
    fn a_list_is_cut_only_if_there_are_more() {
        let net = net("t: a b c > d");
        assert_eq!(siphons(&net, 3, &Budget::default()).cut, None);
        assert_eq!(siphons(&net, 2, &Budget::default()).cut, Some(Cut::TooMany));
    }
}
