//! Whether an observer can tell markings apart, and sequences of them (Definitions 67, 71 to 73).

use foldhash::HashMap;

use crate::compose::listing::Listing;
use crate::graph::{Edge, MarkingGraph, explore};
use crate::net::{Net, PlaceId, Run, TransitionId};
use crate::{Budget, Method, Reason, Stopped, Verdict};

/// The reachable markings, each with the number of its view.
pub struct Sightings {
    markings: MarkingGraph,
    views: Vec<usize>,
}

impl Sightings {
    pub fn new(net: &Net, observed: &[PlaceId], budget: &Budget) -> Result<Self, Reason> {
        if let Some(flaw) = net.firing_flaw() {
            return Err(Reason::NotApplicable(flaw));
        }
        let markings = Listing::whole(net, budget)?;
        // A view's number is that of its first marking.
        let mut first: HashMap<Vec<u64>, usize> = HashMap::default();
        let views = markings.states().zip(0..).map(|(marking, state)| {
            *first.entry(observed.iter().map(|it| marking[*it]).collect()).or_insert(state)
        });
        Ok(Self { views: views.collect(), markings })
    }

    /// How many markings look like no other, and how many there are.
    pub fn recognised(&self) -> (usize, usize) {
        let mut sizes = vec![0_usize; self.views.len()];
        self.views.iter().for_each(|view| sizes[*view] += 1);
        (sizes.iter().filter(|size| **size == 1).count(), self.views.len())
    }

    /// Definition 67. The evidence is runs to two markings that look alike.
    pub fn markings_apart(&self) -> Verdict<[Run; 2]> {
        let second = (0..self.views.len()).find(|state| self.views[*state] != *state);
        let runs = second.map(|it| [self.views[it], it].map(|state| self.markings.run_to(state)));
        Verdict::from_search(Method::EXPLICIT, Ok(runs))
    }

    /// Definition 73. Two sequences that look alike part somewhere: one stops where the other takes
    /// an unseen step, or they go on to different markings with one view.
    pub fn sequences_apart(&self) -> Verdict<[Run; 2]> {
        let parting = |state: usize| {
            let mut by_view: HashMap<usize, Option<Edge>> =
                HashMap::from_iter([(self.views[state], None)]);
            self.markings.graph().edges(state).iter().find_map(|edge| {
                let other = *by_view.entry(self.views[edge.target()]).or_insert(Some(*edge));
                let run = |last: Option<Edge>| {
                    let last = last.map(|it| TransitionId::new(it.event()));
                    self.markings.run_to(state).into_iter().chain(last).collect()
                };
                other
                    .is_none_or(|it| it.target() != edge.target())
                    .then(|| [run(other), run(Some(*edge))])
            })
        };
        Verdict::from_search(Method::EXPLICIT, Ok((0..self.views.len()).find_map(parting)))
    }

    /// Definition 72. The evidence is a shortest run through other markings that looks the same.
    pub fn run_apart(&self, run: &[TransitionId], budget: &Budget) -> Verdict<Run> {
        let (graph, mut states) = (self.markings.graph(), vec![0]);
        for (at, step) in run.iter().enumerate() {
            let Some(edge) = graph.edges(states[at]).iter().find(|it| it.event() == step.index())
            else {
                return Verdict::Undecided(Reason::NotApplicable(format!(
                    "its step {} cannot fire",
                    at + 1
                )));
            };
            states.push(edge.target());
        }
        let mut seen: Vec<usize> = states.iter().map(|state| self.views[*state]).collect();
        seen.dedup();
        // A marking, how many views have gone by, and how far the given run is followed, if it is.
        let explored = explore(
            (0, 0, Some(0)),
            budget,
            |_| 0,
            |&(state, passed, along), steps| {
                for edge in graph.edges(state) {
                    let view = self.views[edge.target()];
                    let passed: usize = passed + usize::from(view != self.views[state]);
                    let along = along
                        .map(|at: usize| at + 1)
                        .filter(|at| states.get(*at) == Some(&edge.target()));
                    if seen.get(passed) == Some(&view) {
                        steps.push((edge.event(), (edge.target(), passed, along)));
                    }
                }
                Ok::<(), Stopped>(())
            },
        );
        let twin =
            explored.states().position(|it| it.1 + 1 == seen.len() && it.2 != Some(run.len()));
        let twin =
            twin.map(|it| explored.events_to(it).into_iter().map(TransitionId::new).collect());
        let stopped = explored.stopped().copied().filter(|_| twin.is_none());
        Verdict::from_search(Method::EXPLICIT, stopped.map_or(Ok(twin), Err))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;
    use crate::net::Marking;
    use crate::testing::{for_seeds, random_smd};

    #[test]
    fn the_verdicts_agree_with_comparing_all_short_sequences() {
        let (budget, mut outcomes) = (Budget::default(), BTreeSet::new());
        for_seeds(150, |rng| {
            let net = random_smd(rng);
            let observed: Vec<PlaceId> = net.places().filter(|_| rng.u8(0..3) > 0).collect();
            let sightings = Sightings::new(&net, &observed, &budget).unwrap();
            let view = |it: &Marking| Vec::from_iter(observed.iter().map(|place| it[*place]));
            let sequence = |run: &Run| {
                Vec::from_iter((0..=run.len()).map(|at| net.replay(&run[..at]).unwrap()))
            };
            let seen = |run: &Run| {
                let mut views = Vec::from_iter(sequence(run).iter().map(view));
                views.dedup();
                views
            };
            let look_alike = |a: &Run, b: &Run| seen(a) == seen(b) && sequence(a) != sequence(b);

            let (mut runs, mut next) = (vec![Run::new()], 0);
            while let Some(run) = runs.get(next).cloned().filter(|_| runs.len() < 150) {
                runs.extend(
                    net.enabled(&net.replay(&run).unwrap()).map(|it| [&run[..], &[it]].concat()),
                );
                next += 1;
            }
            let mut classes: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
            runs.iter()
                .for_each(|run| _ = classes.entry(seen(run)).or_default().insert(sequence(run)));
            for run in runs.iter().take(10) {
                match sightings.run_apart(run, &budget).evidence() {
                    Some(twin) => assert!(look_alike(run, twin)),
                    None => assert_eq!(classes[&seen(run)].len(), 1),
                }
            }
            match sightings.sequences_apart().evidence() {
                Some([one, other]) => assert!(look_alike(one, other)),
                None => assert!(classes.values().all(|it| it.len() == 1)),
            }
            let all = &sightings.markings;
            let alone =
                all.states().filter(|a| all.states().all(|b| a == &b || view(a) != view(b)));
            assert_eq!(sightings.recognised(), (alone.count(), all.states().len()));
            match sightings.markings_apart().evidence() {
                Some(both) => {
                    let [a, b] = both.each_ref().map(|run| net.replay(run).unwrap());
                    assert!(a != b && view(&a) == view(&b));
                }
                None => assert_eq!(sightings.recognised().0, all.states().len()),
            }
            outcomes
                .insert((sightings.markings_apart().holds(), sightings.sequences_apart().holds()));
        });
        assert!(outcomes.len() >= 2, "{outcomes:?}");
    }
}
