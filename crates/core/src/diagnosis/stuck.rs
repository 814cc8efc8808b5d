//! Why nothing can fire in a dead marking.

use super::circle::circle;
use crate::net::{ArcKind, Marking, Net, Obstacle, PlaceId, TransitionId};
use crate::structure::Closure;
use crate::words::{counted, listed, quoted, sentence};
use crate::{Budget, Stopped};

/// A transition that has some of what it needs, and what keeps it from firing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Waiting {
    /// The one that waits.
    pub transition: TransitionId,
    /// All that is in its way.
    pub obstacles: Vec<Obstacle>,
}

impl Waiting {
    /// The disabled transitions that have a token on an input, or need none.
    pub fn all<'a>(net: &'a Net, marking: &'a Marking) -> impl Iterator<Item = Self> + 'a {
        let is_supplied = |transition: &TransitionId| {
            let mut needs = needs(net, *transition).peekable();
            needs.peek().is_none() || needs.any(|place| marking[place] > 0)
        };
        let waiting = |transition| Self {
            transition,
            obstacles: net.obstacles(marking, transition).collect(),
        };
        net.transitions().filter(is_supplied).map(waiting).filter(|it| !it.obstacles.is_empty())
    }

    pub(crate) fn lacking(&self) -> impl Iterator<Item = PlaceId> + '_ {
        let lacks = self.obstacles.iter().filter(|it| matches!(it, Obstacle::Lacks(..)));
        lacks.map(|obstacle| obstacle.place())
    }

    /// A clause: “t” lacks a token on “p”.
    pub fn describe(&self, net: &Net) -> String {
        let obstacles = listed(self.obstacles.iter().map(|obstacle| obstacle.describe(net)));
        format!("{} {obstacles}", quoted(net.name(self.transition)))
    }
}

/// The explanation of a deadlock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stuck {
    /// The dead marking.
    pub marking: Marking,
    /// Those with the fewest obstacles come first.
    pub waiting: Vec<Waiting>,
    /// Waiting transitions, each with a place that it lacks and that a run would fill if the next
    /// one could borrow what it lacks itself. It is empty if no such circle was found.
    pub circle: Vec<(TransitionId, PlaceId)>,
    /// Empty places that only transitions with an input among them can fill. They hold back every
    /// waiting transition that any empty siphon does, and no smaller siphon does.
    pub siphon: Vec<PlaceId>,
}

impl Stuck {
    /// `None` if something is enabled.
    pub fn explain(net: &Net, marking: &Marking, budget: &Budget) -> Result<Option<Self>, Stopped> {
        if net.enabled(marking).next().is_some() {
            return Ok(None);
        }
        let mut waiting: Vec<Waiting> = Waiting::all(net, marking).collect();
        waiting.sort_by_key(|it| it.obstacles.len());
        let circle = circle(net, marking, &waiting, budget)?;
        let siphons = Closure::siphons(net);
        let largest = siphons.largest_within(net.places().filter(|place| marking[*place] == 0));
        let held_back = |set: &[PlaceId]| {
            let is_held =
                |it: &&Waiting| it.lacking().any(|place| set.binary_search(&place).is_ok());
            waiting.iter().filter(is_held).count()
        };
        let siphon = match held_back(&largest) {
            0 => Vec::new(),
            most => siphons.shrink(largest, |set| held_back(set) == most, budget)?,
        };
        Ok(Some(Self { marking: marking.clone(), waiting, circle, siphon }))
    }

    /// Where the tokens are and what waits, in two sentences.
    pub fn summary(&self, net: &Net) -> String {
        let marked: Vec<PlaceId> = self.marking.marked().map(|(place, _)| place).collect();
        let places = briefly(
            self.marking.describe(net),
            || {
                format!(
                    "{} and {}",
                    net.names([marked[0]]),
                    counted(marked.len() - 1, "other place")
                )
            },
            marked.len(),
        );
        let tokens = match self.marking.total() {
            0 if self.marking == *net.initial() => {
                "The net has no tokens, so nothing can fire.".to_owned()
            }
            0 => "No token is left.".to_owned(),
            1 => format!("The token sits on {places}."),
            _ => format!("Tokens sit on {places}."),
        };
        let names = |all: Vec<TransitionId>| {
            briefly(net.names(all.iter().copied()), || counted(all.len(), "transition"), all.len())
        };
        let all_lack = self.waiting.iter().all(|it| it.lacking().next().is_some());
        let never = "a token that can no longer come";
        let waits = match &self.waiting[..] {
            [] if marked.is_empty() => return tokens,
            [] => "no transition takes tokens from there".to_owned(),
            [only] => only.describe(net),
            _ if !self.circle.is_empty() => {
                let names = names(self.circle.iter().map(|(transition, _)| *transition).collect());
                format!("{names} wait for each other in a circle")
            }
            [first, ..] if all_lack => {
                let transitions: Vec<_> = self.waiting.iter().map(|it| it.transition).collect();
                let name = net.name(first.transition);
                match transitions.iter().all(|it| net.name(*it) == name) {
                    true => format!("each {} waits for {never}", quoted(name)),
                    false => format!("{} each wait for {never}", names(transitions)),
                }
            }
            several => listed(several.iter().map(|it| it.describe(net))),
        };
        format!("{tokens} {}", sentence(waits))
    }

    /// One sentence for each link of the circle.
    pub fn circle_links(&self, net: &Net) -> Vec<String> {
        let link = |(at, (transition, place)): (usize, &(TransitionId, PlaceId))| {
            let next = self.circle[(at + 1) % self.circle.len()].0;
            let [transition, next] = [*transition, next].map(|it| net.names([it]));
            format!(
                "{transition} waits for {}, which could come after {next}.",
                net.names([*place])
            )
        };
        self.circle.iter().enumerate().map(link).collect()
    }

    /// On the [siphon](Self::siphon), if there is one.
    pub fn siphon_sentence(&self, net: &Net) -> Option<String> {
        let names = net.names(self.siphon.iter().copied());
        match self.siphon[..] {
            [] => None,
            [only] if net.producers(only).is_empty() => {
                Some(format!("Nothing ever puts a token on {names} (an empty siphon)."))
            }
            [_] => Some(format!(
                "{names} stays empty: what fills it needs a token from it (an empty siphon)."
            )),
            _ => Some(format!(
                "{names} stay empty: what fills one of them needs a token from one of them (an empty siphon)."
            )),
        }
    }
}

/// A list of `count` names, unless it is too long to take in at a glance.
fn briefly(list: String, short: impl FnOnce() -> String, count: usize) -> String {
    if count > 4 || (count > 2 && list.chars().count() > 50) { short() } else { list }
}

fn needs(net: &Net, transition: TransitionId) -> impl Iterator<Item = PlaceId> + '_ {
    let arcs = net.arcs_of(transition).iter();
    arcs.filter(|arc| matches!(arc.kind, ArcKind::Input | ArcKind::Read)).map(|arc| arc.place)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnosis::deadlocks;
    use crate::testing::{TWO_REVIEWERS, net};

    fn first_deadlock(net: &Net) -> Stuck {
        let found = deadlocks(net, 1, &Budget::default()).items;
        Stuck::explain(net, &found[0].marking, &Budget::default()).unwrap().unwrap()
    }

    #[test]
    fn reviewers_who_disagree_wait_on_an_empty_siphon() {
        let net = net(TWO_REVIEWERS);
        let stuck = first_deadlock(&net);
        assert_eq!(
            stuck.summary(&net),
            "Tokens sit on “pa” and “qd”. “f1” and “f2” each wait for a token that can no longer come."
        );
        assert_eq!(stuck.waiting[0].describe(&net), "“f1” lacks a token on “qc”");
        assert_eq!(net.names(stuck.siphon), "“s”, “p”, “q”, “pb” and “qc”");
        assert_eq!(stuck.circle, []);
    }

    #[test]
    fn a_net_that_never_had_a_token_has_not_lost_one() {
        let told = |notation| first_deadlock(&net(notation)).summary(&net(notation));
        assert_eq!(told("t: a > b; u: b > a"), "The net has no tokens, so nothing can fire.");
        assert_eq!(told("t: a >; u: b > b; init a"), "No token is left.");
    }

    #[test]
    fn other_obstacles_are_named() {
        let net = net("t: a !b > c; init a b");
        assert!(first_deadlock(&net).summary(&net).ends_with("“t” is inhibited by “b”."));
    }
}
