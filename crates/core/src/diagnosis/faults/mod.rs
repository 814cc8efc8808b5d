//! The faults of a net, each named as a modeller would. They are looked for in the reduced net,
//! and explained in the whole one.

mod cause;
mod process;
#[cfg(test)]
mod tests;
mod wording;

use std::time::Duration;

use super::{Landmark, ending, landmarks, repetition};
use crate::behaviour::{Evidence, Property, decide};
use crate::graph::marking_graph;
use crate::net::{Marking, Net, Node, Run, TransitionId};
use crate::rules::{Reduction, Refusal, reduce};
use crate::{Budget, Stopped, Verdict};
use cause::Cause;
pub(super) use cause::distances;

/// Of the reduced net. The faults of markings further away are missed.
const MOST_MARKINGS: usize = 30_000;
/// In an unbounded net most markings only repeat the pump.
const MOST_BESIDE_A_PUMP: usize = 300;
const MOST_DEAD_ENDS: usize = 400;
const MOST_FAULTS: usize = 8;
/// For one verdict on the reduced net.
const PATIENCE: Duration = Duration::from_secs(3);

/// What kind of slip lies behind a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// A loop leaves more tokens each time round.
    Pump,
    /// Branches that run at once lead to one place.
    ForkWithoutJoin,
    /// A transition waits for a branch that was not chosen.
    ChoiceMeetsJoin,
    /// Each of several holds what the next one waits for.
    CircularWait,
    /// A transition waits for a token that nothing brings.
    Starved,
    /// A token is put on a place and never taken.
    NeverTaken,
    /// A loop has no way out.
    EndlessLoop,
    /// The net stops in a marking that is not one of its ends, and nothing waits.
    OtherEnd,
    /// A transition fires in no run.
    NeverFires,
    /// In a coloured net, the guards let no way of a choice take a token.
    GuardsLeaveGap,
    /// In a coloured net, a transition has tokens on all its inputs, and their colours do not fit.
    ColoursDisagree,
}

/// One cause, with a run that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The kind of slip.
    pub kind: FaultKind,
    /// The cause, in the user's names.
    pub sentence: String,
    /// Its ends, each with a word or two to show beside it.
    pub pointers: Vec<(Node, &'static str)>,
    /// Those, and the nodes on the ways between them. Sorted.
    pub scope: Vec<Node>,
    /// It ends where the net is stuck or lost, or after one round of a pump.
    pub run: Run,
    /// The steps that bring the fault about come first, and are this many.
    pub step: usize,
    /// Where the run ends.
    pub marking: Marking,
}

/// Why a net lacks a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The net without what has no share in the verdict.
    pub reduction: Reduction,
    /// No two have the same cause. One fault may hide another that lies behind it.
    pub faults: Vec<Fault>,
}

/// The faults that keep a net from being [sound](Property::Sound), [free of
/// deadlock](Property::NeverStuck) or [bounded](Property::Bounded).
///
/// ```
/// use refinet_core::{Budget, behaviour::Property, diagnosis::diagnose};
///
/// let net = "card: order > paid; bill: order > billed; ship: paid billed > done; init order";
/// let found = diagnose(&net.parse()?, Property::Sound, &Budget::default())?;
/// let cause = "From “order” a case goes one way, and “ship” waits for both.";
/// assert_eq!(found.faults[0].sentence, cause);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diagnose(net: &Net, property: Property, budget: &Budget) -> Result<Diagnosis, Refusal> {
    let reduction = reduce(net, property, budget)?;
    let mut search = Search::new(net, &reduction, property, budget);
    if net.firing_flaw().is_none() && (net.goal().is_some() || !property.needs_goal()) {
        search.run()?;
    }
    let mut faults: Vec<Fault> = search.found.into_iter().map(|(_, fault)| fault).collect();
    faults.sort_by_key(|fault| (fault.kind, fault.step));
    Ok(Diagnosis { reduction, faults })
}

/// The causes of the deadlock in which the run ends. There are none if it does not.
pub(crate) fn faults_of_run(
    net: &Net,
    run: &[TransitionId],
    budget: &Budget,
) -> Result<Vec<Fault>, Stopped> {
    let dead = net.replay(run).ok().filter(|it| net.enabled(it).next().is_none());
    let Some(marking) = dead else { return Ok(Vec::new()) };
    let causes = Cause::all(net, run, &marking, &[], budget)?.into_iter();
    Ok(causes.map(|(it, _)| it.fault(net, run.to_vec(), run.len(), marking.clone())).collect())
}

/// As [`diagnose`], with no limit on their number. `None` unless every marking was looked at.
pub(super) fn every_fault(
    net: &Net,
    property: Property,
    budget: &Budget,
) -> Result<Option<Vec<Fault>>, Stopped> {
    let Ok(reduction) = reduce(net, property, budget) else { return budget.check().map(|()| None) };
    let mut search = Search { most: usize::MAX, ..Search::new(net, &reduction, property, budget) };
    search.run()?;
    Ok(search.is_thorough.then(|| search.found.into_iter().map(|(_, fault)| fault).collect()))
}

struct Search<'a> {
    net: &'a Net,
    reduction: &'a Reduction,
    property: Property,
    budget: &'a Budget,
    found: Vec<(Cause, Fault)>,
    most: usize,
    /// Whether the causes of all dead ends were read.
    is_thorough: bool,
}

impl<'a> Search<'a> {
    fn new(net: &'a Net, reduction: &'a Reduction, property: Property, budget: &'a Budget) -> Self {
        let (found, most) = (Vec::new(), MOST_FAULTS);
        Self { net, reduction, property, budget, found, most, is_thorough: false }
    }

    fn run(&mut self) -> Result<(), Stopped> {
        use Property::{Bounded, DeadlockFree, NeverStuck, Sound, WeaklyTerminating};
        if matches!(self.property, Sound | Bounded)
            && let Some(Evidence::Pump { run, cycle, .. }) = self.verdict(Bounded).evidence()
            && self.verdict(self.property).holds() == Some(false)
        {
            self.add_pump(run, cycle)?;
        }
        if !matches!(self.property, Sound | WeaklyTerminating | NeverStuck | DeadlockFree) {
            return Ok(());
        }
        for run in self.bad_runs()? {
            if self.found.len() < self.most {
                self.add_run(&run)?;
            }
        }
        if self.found.is_empty()
            && let Verdict::Fails(_, evidence) = self.verdict(self.property)
        {
            self.add_evidence(&evidence)?;
        }
        self.budget.check()
    }

    fn verdict(&self, property: Property) -> Verdict<Evidence> {
        decide(&self.reduction.net, property, &self.budget.part().with_time(PATIENCE))
    }

    /// Runs of the reduced net to where it is lost, one for each cause.
    fn bad_runs(&mut self) -> Result<Vec<Run>, Stopped> {
        let small = &self.reduction.net;
        let most = if self.found.is_empty() { MOST_MARKINGS } else { MOST_BESIDE_A_PUMP };
        let listed = marking_graph(small, small.initial(), &self.budget.clone().with_states(most));
        let ends = small.ends();
        let may_finish = listed.graph().reaching(ends.iter().filter_map(|it| listed.index_of(it)));
        let mut loops = Vec::new();
        let mut is_bad = |landmark: Option<Landmark>| match landmark {
            None => false,
            Some(Landmark::Dead) => true,
            Some(_) if !self.property.needs_goal() || loops.contains(&landmark) => false,
            Some(_) => {
                loops.push(landmark);
                true
            }
        };
        let landmarks = landmarks(listed.graph(), listed.expanded());
        let bad = listed.graph().states().filter(|it| !may_finish[*it] && is_bad(landmarks[*it]));
        let (mut causes, mut runs) = (Vec::new(), Vec::new());
        let bad: Vec<usize> = bad.take(MOST_DEAD_ENDS + 1).collect();
        self.is_thorough = listed.stopped().is_none() && bad.len() <= MOST_DEAD_ENDS;
        for state in bad {
            self.budget.check()?;
            let run = listed.run_to(state);
            let found = Cause::all(small, &run, listed.state(state), &[], self.budget)?;
            let count = causes.len();
            for (cause, _) in found {
                if !causes.iter().any(|known| cause.is_same(known)) {
                    causes.push(cause);
                }
            }
            runs.extend((causes.len() > count).then_some(run));
        }
        Ok(runs)
    }

    fn add_pump(&mut self, run: &[TransitionId], cycle: &[TransitionId]) -> Result<(), Stopped> {
        // Silent steps lag behind, so the first round of the lifted run may differ from the later.
        for rounds in 1..=4 {
            let rounds = [run, &cycle.repeat(rounds)].concat();
            let Some(run) = self.reduction.lift(self.net, &rounds, self.budget)? else { continue };
            let Some(found) = repetition(self.net, &run).filter(|it| it.grows) else { continue };
            if let Some(cause) = Cause::pump(self.net, &run, found.start) {
                self.add(cause, &run, None);
                break;
            }
        }
        Ok(())
    }

    fn add_run(&mut self, small_run: &[TransitionId]) -> Result<(), Stopped> {
        let net = self.net;
        let was_thorough = std::mem::take(&mut self.is_thorough);
        let Some(mut run) = self.reduction.lift_and_settle(net, small_run, self.budget)? else {
            return Ok(());
        };
        let Ok(marking) = net.replay(&run) else { return Ok(()) };
        let nearby = self.budget.clone().with_states(MOST_MARKINGS);
        let Ok(last) = ending(net, &marking, &nearby) else { return Ok(()) };
        run.extend(last.lead_in);
        let Ok(marking) = net.replay(&run) else { return Ok(()) };
        let (rest, ends) = (marking_graph(net, &marking, &nearby), net.ends());
        if rest.stopped().is_some() || ends.iter().any(|end| rest.index_of(end).is_some()) {
            return Ok(());
        }
        self.is_thorough = was_thorough;
        let has_pump = self.found.iter().any(|(_, fault)| fault.kind == FaultKind::Pump);
        for (cause, needed) in Cause::all(net, &run, &marking, &last.cycle, self.budget)? {
            if !has_pump || cause.kind() == FaultKind::ChoiceMeetsJoin {
                self.add(cause, &run, Some(needed));
            }
        }
        Ok(())
    }

    fn add_evidence(&mut self, evidence: &Evidence) -> Result<(), Stopped> {
        let (net, reduction) = (self.net, self.reduction);
        if let Evidence::NeverFires { transitions } = evidence {
            let is_dead = |it: &TransitionId| {
                reduction.stands_for(net, *it).is_some_and(|image| transitions.contains(&image))
            };
            if let Some(cause) = Cause::never_fires(net, net.transitions().filter(is_dead)) {
                self.add(cause, &[], None);
            }
        } else if let Some(run) = evidence.run() {
            self.add_run(run)?;
        }
        Ok(())
    }

    /// `needed` are the positions in the run of the steps that bring it about, sorted.
    fn add(&mut self, cause: Cause, run: &[TransitionId], needed: Option<Vec<usize>>) {
        let net = self.net;
        let Ok(marking) = net.replay(run) else { return };
        if self.found.iter().any(|(known, _)| cause.is_same(known)) {
            return;
        }
        let reordered = needed.and_then(|needed| {
            let rest = (0..run.len()).filter(|at| needed.binary_search(at).is_err());
            let sorted: Run = needed.iter().copied().chain(rest).map(|at| run[at]).collect();
            (net.replay(&sorted).as_ref() == Ok(&marking)).then_some((sorted, needed.len()))
        });
        let (run, step) = reordered.unwrap_or_else(|| (run.to_vec(), run.len()));
        let fault = cause.fault(net, run, step, marking);
        self.found.push((cause, fault));
    }
}

impl Cause {
    fn fault(&self, net: &Net, run: Run, step: usize, marking: Marking) -> Fault {
        let (sentence, pointers) = (self.sentence(net), self.pointers());
        Fault { kind: self.kind(), sentence, pointers, scope: self.scope(net), run, step, marking }
    }
}
