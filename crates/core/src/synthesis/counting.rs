//! Place/transition nets from regions that count tokens (Badouel, Bernardinello and Darondeau).

use foldhash::HashSet;

use super::axioms::disabling;
use super::counting_solver::CountingSolver;
use super::net::{has_graph, with_events};
use super::{Inseparable, NotClosed, SynthesisError};
use crate::graph::TransitionSystem;
use crate::net::{ArcKind, Net, Place, Semantics, TransitionId};
use crate::{Budget, Method, Stopped, Verdict};

/// So many failures of either kind are listed.
const MOST_FAILURES: usize = 100;

/// What is asked of the net.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Restrictions {
    /// The most tokens on a place.
    pub bound: Option<u32>,
    /// No self-loops.
    pub pure: bool,
    /// No weights.
    pub plain: bool,
}

impl Restrictions {
    /// These admit the same systems as elementary nets do.
    pub const ELEMENTARY: Self = Self { bound: Some(1), pure: true, plain: true };
}

/// A place: its arcs for each event, and its tokens in each state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CountingRegion {
    pub(super) takes: Vec<u64>,
    pub(super) gives: Vec<u64>,
    pub tokens: Vec<u64>,
}

impl CountingRegion {
    fn forbids(&self, event: usize, state: usize) -> bool {
        self.tokens[state] < self.takes[event]
    }
}

/// Whether a transition system is that of a place/transition net.
#[derive(Clone, Debug)]
pub struct Separation {
    pub states: Verdict<Vec<Inseparable>>,
    pub events: Verdict<Vec<NotClosed>>,
    regions: Vec<CountingRegion>,
}

pub struct CountingNet {
    pub net: Net,
    /// One for each place.
    pub regions: Vec<CountingRegion>,
    /// Whether the net's marking graph is the system, found by listing it.
    pub isomorphic: Verdict<()>,
}

impl Separation {
    /// For a system that is its own reachable part.
    pub fn check(system: &TransitionSystem, restrictions: Restrictions, budget: &Budget) -> Self {
        fn verdict<T>(found: Vec<T>, ended: Result<(), Stopped>) -> Verdict<Vec<T>> {
            let found = if found.is_empty() { ended.map(|()| None) } else { Ok(Some(found)) };
            Verdict::from_search(Method("regions, in exact arithmetic"), found)
        }
        let (mut gaps, mut pairs) = (Vec::new(), Vec::new());
        let (closed, told, regions) = match Search::new(system, restrictions, MOST_FAILURES, budget)
        {
            Ok(mut it) => {
                (it.close(&|_, _| false, &mut gaps), it.tell_apart(&mut pairs), it.regions)
            }
            Err(stopped) => (Err(stopped), Err(stopped), Vec::new()),
        };
        Self { states: verdict(pairs, told), events: verdict(gaps, closed), regions }
    }

    /// `None` is undecided.
    pub fn holds(&self) -> Option<bool> {
        match [self.states.holds(), self.events.holds()] {
            both if both.contains(&Some(false)) => Some(false),
            [states, events] => states.and(events),
        }
    }

    /// With regions of which none can be left out.
    pub fn net(
        &self,
        system: &TransitionSystem,
        budget: &Budget,
    ) -> Result<CountingNet, SynthesisError> {
        if self.holds() != Some(true) {
            let why = "the system is not shown to be that of such a net";
            return Err(SynthesisError::NotElementary(why.to_owned()));
        }
        let regions = irredundant(system, self.regions.clone(), budget)?;
        let (mut builder, ids) = with_events(system, Semantics::PlaceTransition);
        for (region, id) in regions.iter().zip(ids) {
            let place = builder.place(Place::new(&id, &id), region.tokens[0]);
            for (kind, weights) in
                [(ArcKind::Input, &region.takes), (ArcKind::Output, &region.gives)]
            {
                for (event, weight) in weights.iter().enumerate().filter(|(_, it)| **it > 0) {
                    builder.arc(place, TransitionId::new(event), kind, *weight);
                }
            }
        }
        let net = builder.build()?;
        Ok(CountingNet { isomorphic: has_graph(&net, system, budget), net, regions })
    }
}

pub(super) struct Search<'a> {
    system: &'a TransitionSystem,
    solver: CountingSolver<'a>,
    regions: Vec<CountingRegion>,
    most_failures: usize,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        system: &'a TransitionSystem,
        restrictions: Restrictions,
        most_failures: usize,
        budget: &'a Budget,
    ) -> Result<Self, Stopped> {
        let solver = CountingSolver::new(system, restrictions, budget)?;
        Ok(Self { system, solver, regions: Vec::new(), most_failures, budget })
    }

    fn add(&mut self, region: CountingRegion) -> Result<(), Stopped> {
        let each = size_of::<u64>() * (region.tokens.len() + 2 * region.takes.len());
        self.regions.push(region);
        self.budget.check_size(0, self.regions.len() * each)
    }

    /// Forbids each event wherever it does not happen, but for the exempt events and states.
    pub(super) fn close(
        &mut self,
        is_exempt: &dyn Fn(usize, usize) -> bool,
        gaps: &mut Vec<NotClosed>,
    ) -> Result<(), Stopped> {
        for (event, states) in disabling(self.system).into_iter().enumerate() {
            let mut open: Vec<usize> = states.ones().filter(|it| !is_exempt(event, *it)).collect();
            for region in self.regions.iter().filter(|it| it.takes[event] > 0) {
                open.retain(|state| !region.forbids(event, *state));
            }
            open.reverse();
            while let Some(state) = open.pop().filter(|_| gaps.len() < self.most_failures) {
                match self.solver.forbidding(NotClosed { event, state })? {
                    Some(region) => {
                        open.retain(|state| !region.forbids(event, *state));
                        self.add(region)?;
                    }
                    None => gaps.push(NotClosed { event, state }),
                }
            }
        }
        Ok(())
    }

    pub(super) fn tell_apart(&mut self, pairs: &mut Vec<Inseparable>) -> Result<(), Stopped> {
        let (mut alike, mut applied) = (vec![Vec::from_iter(self.system.graph.states())], 0);
        while pairs.len() < self.most_failures {
            alike.retain(|class| class.len() > 1);
            let Some(&[one, other, ..]) = alike.first().map(Vec::as_slice) else { break };
            if let Some(region) = self.regions.get(applied) {
                let parted = |mut class: Vec<usize>| {
                    class.sort_by_key(|state| region.tokens[*state]);
                    let parts = class.chunk_by(|a, b| region.tokens[*a] == region.tokens[*b]);
                    Vec::from_iter(parts.filter(|it| it.len() > 1).map(<[usize]>::to_vec))
                };
                (alike, applied) = (alike.into_iter().flat_map(parted).collect(), applied + 1);
                continue;
            }
            let pair = Inseparable { states: [one, other] };
            match self.solver.telling(pair)? {
                Some(region) => self.add(region)?,
                None => {
                    pairs.push(pair);
                    alike[0].remove(1);
                }
            }
        }
        Ok(())
    }
}

/// Drops, the heaviest first, each region that the others make up for.
fn irredundant(
    system: &TransitionSystem,
    mut regions: Vec<CountingRegion>,
    budget: &Budget,
) -> Result<Vec<CountingRegion>, Stopped> {
    regions.sort_by_cached_key(|it| {
        it.takes.iter().chain(&it.gives).map(|by| u128::from(*by)).sum::<u128>()
    });
    for index in (0..regions.len()).rev() {
        budget.check()?;
        let others = || regions[..index].iter().chain(&regions[index + 1..]);
        let stays_forbidden = |event: usize| {
            let inputs: Vec<_> = others().filter(|it| it.takes[event] > 0).collect();
            let mut states = system.graph.states().filter(|it| regions[index].forbids(event, *it));
            states.all(|state| inputs.iter().any(|it| it.forbids(event, state)))
        };
        let stay_apart = || {
            let mut seen = HashSet::default();
            system
                .graph
                .states()
                .all(|at| seen.insert(Vec::from_iter(others().map(|it| it.tokens[at]))))
        };
        let mut takers = (0..system.events.len()).filter(|it| regions[index].takes[*it] > 0);
        if takers.all(stays_forbidden) && stay_apart() {
            regions.remove(index);
        }
    }
    regions.sort_by_cached_key(|it| it.tokens.iter().position(|tokens| *tokens > 0));
    Ok(regions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synthesis::tests::{random_system, system};
    use crate::synthesis::{Axioms, case_graph};
    use crate::testing::{Kind, for_seeds, random_net};

    /// Every region with at most `bound` tokens, each event taking as much as it can.
    fn every_region(
        system: &TransitionSystem,
        bound: i64,
        asked: Restrictions,
    ) -> Vec<CountingRegion> {
        let region = |code: i64| {
            let digit = |state: usize| code / (bound + 1).pow(state as u32) % (bound + 1);
            let mut takes = Vec::new();
            for event in 0..system.events.len() {
                let steps = system.graph.steps().filter(|it| it.1 == event);
                let steps: Vec<_> =
                    steps.map(|it| (digit(it.0), digit(it.2) - digit(it.0))).collect();
                let change = steps[0].1;
                if steps.iter().any(|it| it.1 != change) || asked.plain && change.abs() > 1 {
                    return None;
                }
                let least = steps.iter().map(|it| it.0).min()?;
                takes.push(match asked {
                    Restrictions { pure: true, .. } => (-change).max(0),
                    Restrictions { plain: true, .. } => least.min(1).min(1 - change),
                    _ => least,
                } as u64);
            }
            let tokens = system.graph.states().map(|it| digit(it) as u64).collect();
            Some(CountingRegion { takes, gives: Vec::new(), tokens })
        };
        (0..(bound + 1).pow(system.states.len() as u32)).filter_map(region).collect()
    }

    fn assert_fits(system: &TransitionSystem, found: &Separation, asked: Restrictions) {
        let made = found.net(system, &Budget::default()).unwrap();
        let net = &made.net;
        assert_eq!(made.isomorphic.holds(), Some(true));
        assert!(!asked.plain || net.arcs().iter().all(|arc| arc.weight == 1));
        let loops = |it| net.inputs(it).iter().any(|place| net.outputs(it).contains(place));
        assert!(!asked.pure || !net.transitions().any(loops));
        let (_, markings) = case_graph(net, &Budget::default()).unwrap();
        let most = markings.states().flat_map(|it| it.counts()).max().copied().unwrap_or(0);
        assert!(asked.bound.is_none_or(|bound| most <= bound.into()));
    }

    #[test]
    fn the_failures_are_those_that_no_region_cures() {
        let mut made = 0;
        for_seeds(600, |rng| {
            let system = random_system(rng);
            let bound = rng.bool().then(|| rng.u32(1..=2));
            let asked = Restrictions { bound, pure: rng.bool(), plain: rng.bool() };
            let found = Separation::check(&system, asked, &Budget::default());
            let all = every_region(&system, bound.unwrap_or(2).into(), asked);
            let is_gap =
                |it: &NotClosed| !all.iter().any(|region| region.forbids(it.event, it.state));
            let are_alike = |[a, b]: [usize; 2]| all.iter().all(|it| it.tokens[a] == it.tokens[b]);
            let gaps = found.events.evidence().cloned().unwrap_or_default();
            assert!(gaps.iter().all(is_gap));
            assert!(found.states.evidence().into_iter().flatten().all(|it| are_alike(it.states)));
            if bound.is_some() {
                let missing =
                    disabling(&system).into_iter().enumerate().flat_map(|(event, states)| {
                        Vec::from_iter(states.ones().map(|state| NotClosed { event, state }))
                    });
                assert_eq!(gaps, Vec::from_iter(missing.filter(is_gap)));
            }
            if asked == Restrictions::ELEMENTARY {
                assert_eq!(found.holds(), Axioms::check(&system, &Budget::default()).hold());
            }
            if found.holds().unwrap() {
                assert_fits(&system, &found, asked);
                made += 1;
            }
        });
        assert!((60..540).contains(&made), "{made}");
    }

    #[test]
    fn the_marking_graph_of_a_net_gives_a_net_of_its_own_kind() {
        let mut made = 0;
        for_seeds(400, |rng| {
            let net = random_net(rng, Kind::Weighted);
            let Ok((system, markings)) = case_graph(&net, &Budget::default().with_states(60))
            else {
                return;
            };
            let most = markings.states().flat_map(|it| it.counts()).max().map(|it| *it as u32);
            let loops = |it| net.inputs(it).iter().any(|place| net.outputs(it).contains(place));
            let asked = Restrictions {
                bound: most.filter(|_| rng.bool()),
                pure: !net.transitions().any(loops),
                plain: net.arcs().iter().all(|arc| arc.weight == 1),
            };
            assert_fits(&system, &Separation::check(&system, asked, &Budget::default()), asked);
            made += usize::from(system.states.len() > 3);
        });
        assert!(made > 40, "{made}");
    }

    #[test]
    fn the_word_abbaa_is_that_of_no_net() {
        let word = system("0 a 1, 1 b 2, 2 b 3, 3 a 4, 4 a 5");
        let found = Separation::check(&word, Restrictions::default(), &Budget::default());
        assert_eq!(found.events.evidence().unwrap(), &[NotClosed { event: 0, state: 2 }]);
    }
}
