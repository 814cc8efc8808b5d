//! State separation and forward closure, which make a transition system elementary.

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

use super::solver::RegionSolver;
use super::{Crossing, Region};
use crate::graph::TransitionSystem;
use crate::words::quoted;
use crate::{Budget, Method, Stopped, Verdict};

/// Two states that lie in the same regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inseparable {
    /// Their positions in the system.
    pub states: [usize; 2],
}

impl Inseparable {
    /// A clause in the user's names.
    pub fn describe(&self, system: &TransitionSystem) -> String {
        let [one, other] = self.states.map(|state| quoted(&system.states[state]));
        format!("no region tells {one} from {other}, so a net would give them the same marking")
    }
}

/// A state that lies in every region that the event leaves, and does not enable it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotClosed {
    /// The event's position in the system.
    pub event: usize,
    /// The state's position in the system.
    pub state: usize,
}

impl NotClosed {
    /// A clause in the user's names.
    pub fn describe(&self, system: &TransitionSystem) -> String {
        let (event, state) =
            (quoted(&system.events[self.event]), quoted(&system.states[self.state]));
        format!("{event} cannot happen in {state}, and no region that it leaves forbids it there")
    }
}

/// Whether a transition system is that of an elementary net.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Axioms {
    /// Whether some region tells any two states apart.
    pub state_separation: Verdict<Inseparable>,
    /// Whether some region holds back each event wherever it does not happen.
    pub forward_closure: Verdict<NotClosed>,
    /// Minimal regions that show both, where both hold.
    pub(super) witnesses: Vec<Region>,
}

impl Axioms {
    /// For a system that is its own [reachable part](TransitionSystem::reachable_part).
    pub fn check(system: &TransitionSystem, budget: &Budget) -> Self {
        let mut witnesses = Vec::new();
        let (closure, separation) = match RegionSolver::new(system, budget) {
            Ok(mut solver) => {
                let closure = close(system, &mut solver, &mut witnesses);
                let outputs = give_outputs(&mut solver, &mut witnesses);
                (closure, outputs.and_then(|()| separate(system, &mut solver, &mut witnesses)))
            }
            Err(stopped) => (Err(stopped), Err(stopped)),
        };
        Self {
            state_separation: Verdict::from_search(Method::SAT, separation),
            forward_closure: Verdict::from_search(Method::SAT, closure),
            witnesses,
        }
    }

    /// `None` is undecided.
    pub fn hold(&self) -> Option<bool> {
        match (self.state_separation.holds(), self.forward_closure.holds()) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (Some(true), Some(true)) => Some(true),
            _ => None,
        }
    }

    /// Why the system is not shown to be elementary.
    pub(crate) fn objection(&self, system: &TransitionSystem) -> Option<String> {
        match (&self.state_separation, &self.forward_closure) {
            (Verdict::Fails(_, pair), _) => Some(pair.describe(system)),
            (_, Verdict::Fails(_, gap)) => Some(gap.describe(system)),
            (Verdict::Undecided(why), _) | (_, Verdict::Undecided(why)) => Some(why.to_string()),
            _ => None,
        }
    }
}

/// For each event, the states in which it cannot happen.
pub(super) fn disabling(system: &TransitionSystem) -> Vec<FixedBitSet> {
    let mut everywhere = FixedBitSet::with_capacity(system.states.len());
    everywhere.insert_range(..);
    let mut sets = vec![everywhere; system.events.len()];
    system.graph.steps().for_each(|(from, event, _)| sets[event].remove(from));
    sets
}

/// Those of the states that lie in each of these regions that the event leaves.
fn unforbidden<'a>(
    mut states: FixedBitSet,
    event: usize,
    regions: impl IntoIterator<Item = &'a Region>,
) -> FixedBitSet {
    let inputs = regions.into_iter().filter(|it| it.crossing(event) == Crossing::Leaves);
    inputs.for_each(|region| states.intersect_with(&region.states));
    states
}

fn close(
    system: &TransitionSystem,
    solver: &mut RegionSolver,
    regions: &mut Vec<Region>,
) -> Result<Option<NotClosed>, Stopped> {
    for (event, states) in disabling(system).into_iter().enumerate() {
        let mut open = unforbidden(states, event, &*regions);
        while let Some(state) = open.minimum() {
            let Some(region) = solver.find(&[solver.left_by[event], !solver.holds[state]])? else {
                return Ok(Some(NotClosed { event, state }));
            };
            open.intersect_with(&region.states);
            regions.push(region);
        }
    }
    Ok(None)
}

/// The axioms can do without, but a transition of an elementary net has an output place.
fn give_outputs(solver: &mut RegionSolver, regions: &mut Vec<Region>) -> Result<(), Stopped> {
    for event in 0..solver.entered_by.len() {
        if !regions.iter().any(|region| region.crossing(event) == Crossing::Enters) {
            regions.extend(solver.find(&[solver.entered_by[event]])?);
        }
    }
    Ok(())
}

fn separate(
    system: &TransitionSystem,
    solver: &mut RegionSolver,
    regions: &mut Vec<Region>,
) -> Result<Option<Inseparable>, Stopped> {
    let mut alike: Vec<Vec<usize>> = vec![system.graph.states().collect()];
    for applied in 0.. {
        alike.retain(|class| class.len() > 1);
        let Some(&[one, other, ..]) = alike.first().map(Vec::as_slice) else { break };
        if applied == regions.len() {
            match solver.find(&[solver.holds[one], !solver.holds[other]])? {
                Some(region) => regions.push(region),
                None => return Ok(Some(Inseparable { states: [one, other] })),
            }
        }
        let split = |class: Vec<usize>| -> [Vec<usize>; 2] {
            class.into_iter().partition(|state| regions[applied].contains(*state)).into()
        };
        alike = alike.into_iter().flat_map(split).collect();
    }
    Ok(None)
}

/// Drops, the largest first, each region without which both axioms are still shown and each event
/// still has an output.
pub(super) fn irredundant(
    system: &TransitionSystem,
    mut regions: Vec<Region>,
    budget: &Budget,
) -> Result<Vec<Region>, Stopped> {
    let disabling = disabling(system);
    regions.sort_by_key(Region::size);
    for index in (0..regions.len()).rev() {
        budget.check()?;
        let others = || regions[..index].iter().chain(&regions[index + 1..]);
        let stays_closed = |it: usize| unforbidden(disabling[it].clone(), it, others()).is_clear();
        let keeps_output = |it: usize| others().any(|other| other.crossing(it) == Crossing::Enters);
        let stays_separated = || {
            let mut seen = HashSet::default();
            let marking = |state| others().map(|it| it.contains(state)).collect::<Vec<bool>>();
            system.graph.states().all(|state| seen.insert(marking(state)))
        };
        if regions[index].events(Crossing::Leaves).all(stays_closed)
            && regions[index].events(Crossing::Enters).all(keeps_output)
            && stays_separated()
        {
            regions.remove(index);
        }
    }
    Region::sort(&mut regions);
    Ok(regions)
}
