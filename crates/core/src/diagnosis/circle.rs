//! The circle of waiting in a dead marking. Each link is shown by a run, never guessed from arcs.
//!
//! One transition waits for another if lending the other the tokens that it lacks sets off a run
//! that frees the first, and that can end with the loan paid back. Without the last condition the
//! loan would stand in for a supply that has simply run out.

use foldhash::HashMap;
use indexmap::IndexSet;

use super::stuck::Waiting;
use crate::graph::StateGraph;
use crate::net::{ArcKind, Marking, Net, Obstacle, PlaceId, TransitionId};
use crate::{Budget, Stopped};

/// A link that is not shown within this many markings is left out.
const MOST_PER_SEARCH: usize = 200;
/// Of markings times nodes, over all links.
const MOST_WORK: usize = 100_000_000;

/// A shortest cycle through the first waiting transition that lies on one.
pub(super) fn circle(
    net: &Net,
    marking: &Marking,
    waiting: &[Waiting],
    budget: &Budget,
) -> Result<Vec<(TransitionId, PlaceId)>, Stopped> {
    let position: HashMap<TransitionId, usize> =
        waiting.iter().enumerate().map(|(at, it)| (it.transition, at)).collect();
    let (mut search, mut links) = (Search { net, work: 0 }, Vec::new());
    for (holder, next) in waiting.iter().enumerate() {
        budget.check()?;
        let Some((loan, lent)) = lend(net, marking, next) else { continue };
        let is_lent = |place| loan.iter().any(|(other, _)| *other == place);
        let is_repaid = |it: &Marking| loan.iter().all(|(place, tokens)| it[*place] >= *tokens);
        let mut freed = Vec::new();
        for reached in search.from(lent, |it| !position.contains_key(&it), |_| false) {
            for transition in net.enabled(&reached) {
                let Some(&at) = position.get(&transition).filter(|at| !freed.contains(*at)) else {
                    continue;
                };
                // Two that lack the same token wait for whoever has it, and not for each other.
                let place = waiting[at].lacking().next();
                let Some(place) = place.filter(|_| !waiting[at].lacking().any(is_lent)) else {
                    continue;
                };
                let Ok(Some(after)) = net.fire(&reached, transition) else { continue };
                if search.from(after, |_| true, is_repaid).last().is_some_and(is_repaid) {
                    freed.push(at);
                    links.push((at, place.index(), holder));
                }
            }
        }
    }
    links.sort_unstable();
    let graph = StateGraph::from_steps(waiting.len(), links);
    let components = graph.components();
    let on_cycle = graph.steps().find(|(from, _, to)| components.of(*from) == components.of(*to));
    let Some((first, place, second)) = on_cycle else { return Ok(Vec::new()) };
    let mut circle = vec![(waiting[first].transition, PlaceId::new(place))];
    let mut at = second;
    for edge in graph.shortest_path(second, |state| state == first).unwrap_or_default() {
        circle.push((waiting[at].transition, PlaceId::new(edge.event())));
        at = edge.target();
    }
    Ok(circle)
}

/// What the transition lacks, and the marking after it has fired with that. `None` if something
/// else is in its way, or if it only looks at the tokens that are there, and so holds none back.
fn lend(net: &Net, marking: &Marking, waiting: &Waiting) -> Option<(Vec<(PlaceId, u64)>, Marking)> {
    let lack = |obstacle: &Obstacle| match *obstacle {
        Obstacle::Lacks(place, tokens) => Some((place, tokens)),
        _ => None,
    };
    let loan: Vec<_> = waiting.obstacles.iter().map(lack).collect::<Option<_>>()?;
    let mut lent = marking.clone();
    loan.iter().for_each(|(place, tokens)| lent[*place] = marking[*place] + tokens);
    let after = net.fire(&lent, waiting.transition).ok()??;
    let mut inputs = net.arcs_of(waiting.transition).iter().filter(|it| it.kind == ArcKind::Input);
    inputs.any(|arc| after[arc.place] < marking[arc.place]).then_some((loan, after))
}

struct Search<'a> {
    net: &'a Net,
    work: usize,
}

impl Search<'_> {
    /// The nearest markings that the allowed transitions lead to, up to the first that is wanted.
    fn from(
        &mut self,
        start: Marking,
        is_allowed: impl Fn(TransitionId) -> bool,
        is_wanted: impl Fn(&Marking) -> bool,
    ) -> IndexSet<Marking> {
        let (net, mut seen, mut next) = (self.net, IndexSet::from([start]), 0);
        while let Some(marking) = seen.get_index(next).cloned() {
            for transition in net.enabled(&marking).filter(|it| is_allowed(*it)) {
                let is_spent = seen.len() >= MOST_PER_SEARCH || self.work >= MOST_WORK;
                if is_spent || seen.last().is_some_and(&is_wanted) {
                    return seen;
                }
                self.work += net.node_count();
                seen.extend(net.fire(&marking, transition).ok().flatten());
            }
            next += 1;
        }
        seen
    }
}

#[cfg(test)]
mod tests {
    use crate::Budget;
    use crate::diagnosis::{Stuck, deadlocks};
    use crate::testing::net;

    /// The links of the circle in each deadlock.
    fn circles(notation: &str) -> Vec<Vec<String>> {
        let (net, budget) = (net(notation), Budget::default());
        let found = deadlocks(&net, 100, &budget).items.into_iter();
        let stuck = found.map(|it| Stuck::explain(&net, &it.marking, &budget).unwrap().unwrap());
        stuck.map(|it| it.circle_links(&net)).collect()
    }

    #[test]
    fn philosophers_wait_in_a_circle() {
        let seat = |i: usize| {
            let j = (i + 1) % 3;
            format!(
                "left{i}: think{i} fork{i} > has{i}; right{i}: has{i} fork{j} > eat{i}; \
                 done{i}: eat{i} > think{i} fork{i} fork{j}; init think{i} fork{i};"
            )
        };
        let links = circles(&(0..3).map(seat).collect::<String>()).remove(0);
        assert_eq!(links.len(), 3, "{links:?}");
        assert_eq!(links[0], "“right0” waits for “fork1”, which could come after “right1”.");
    }

    #[test]
    fn two_who_each_listen_before_they_speak_wait_in_a_circle() {
        let both = "hear: a to_a > b; say: b > c to_x; listen: x to_x > y; tell: y > z to_a; \
                    init a x; final c z";
        assert_eq!(circles(both)[0].len(), 2);
    }

    #[test]
    fn a_cycle_of_arcs_is_not_yet_a_circle() {
        for (why, notation) in [
            ("the jobs have run out", "t: job a x > b y; u: job b y > a x; init a y"),
            ("both lack the key", "t: a key > a2 key; u: b key > b2 key; init a b"),
            ("they only look at r", "t: a r > b r; u: b r > a r; v: c z > a; init r c"),
            (
                "the controller waits for a car, and the rest for the controller",
                "admit: green car > choose; stay: choose c0 > green c1; \
                 turn: choose c1 > drain c0; switch: drain room > choose room; \
                 init green c1 room",
            ),
        ] {
            assert_eq!(circles(notation), [Vec::<String>::new()], "{why}");
        }
    }
}
