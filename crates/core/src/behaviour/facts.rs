//! What is known of a net, asked for or not, and what follows from it.

use std::collections::BTreeMap;

use super::board::Questions;
use super::model::Model;
use super::{Evidence, Property, Size};
use crate::net::{Marking, Net, Run};
use crate::{Method, Verdict};

/// A run to a marking that enables nothing.
#[derive(Clone)]
pub(super) struct DeadEnd {
    pub(super) method: Method,
    pub(super) run: Run,
    pub(super) marking: Marking,
    pub(super) shortest: bool,
}

impl DeadEnd {
    fn verdict(&self) -> Verdict<Evidence> {
        let Self { method, run, marking, shortest } = self.clone();
        Verdict::Fails(method, Evidence::Deadlock { run, marking, shortest })
    }
}

#[derive(Default)]
pub(super) struct Facts {
    verdicts: BTreeMap<Property, Verdict<Evidence>>,
    /// That no token is left behind at the end.
    pub(super) clean: Option<Verdict<Evidence>>,
    pub(super) size: Option<Size>,
    /// One that is not the goal, and the goal.
    pub(super) dead_ends: [Option<DeadEnd>; 2],
}

impl Facts {
    pub(super) fn verdict(&self, property: Property) -> Option<&Verdict<Evidence>> {
        self.verdicts.get(&property)
    }

    pub(super) fn settle(&mut self, property: Property, verdict: Verdict<Evidence>) {
        self.verdicts.entry(property).or_insert(verdict);
    }

    pub(super) fn dead_end(&mut self, net: &Net, at_goal: bool, end: DeadEnd) {
        if !at_goal {
            self.settle(Property::NeverStuck, end.verdict());
        }
        if !net.is_declared_end(&end.marking) {
            self.settle(Property::DeadlockFree, end.verdict());
        }
        self.dead_ends[usize::from(at_goal)].get_or_insert(end);
    }

    /// The unanswered questions from which this property's verdict could follow.
    pub(super) fn open_parts(&self, property: Property) -> Questions {
        let (parts, clean): (&[Property], bool) = match property {
            Property::Sound => {
                (&[Property::WeaklyTerminating, Property::QuasiLive], self.clean.is_none())
            }
            Property::Live => (&[Property::QuasiLive], false),
            _ => (&[], false),
        };
        let open = parts.iter().filter(|part| self.verdict(**part).is_none());
        let start = if clean { Questions::CLEAN } else { Questions::of(&[]) };
        open.fold(start, |all, part| all.and((*part).into()))
    }

    pub(super) fn conclude(&mut self, net: &Net, model: &Model, marked_goal: Option<&Marking>) {
        if let Some(Verdict::Holds(method)) = self.verdict(Property::Safe) {
            self.settle(Property::Bounded, Verdict::Holds(*method));
        }
        match self.verdict(Property::QuasiLive) {
            Some(Verdict::Fails(method, Evidence::NeverFires { transitions })) => {
                let (marking, transition) = (net.initial().clone(), transitions[0]);
                let dies = Evidence::Dies { run: Vec::new(), marking, transition };
                self.settle(Property::Live, Verdict::Fails(*method, dies));
            }
            Some(Verdict::Holds(_)) => {
                if let Some(Verdict::Holds(method)) = self.verdict(Property::Reversible) {
                    self.settle(Property::Live, Verdict::Holds(*method));
                }
            }
            _ => {}
        }
        self.conclude_from_dead_ends(net);
        self.conclude_soundness();
        if self.size == Some(Size::Infinite) {
            self.conclude_from_pump(model, marked_goal);
        }
    }

    fn conclude_from_dead_ends(&mut self, net: &Net) {
        if let Some(stuck) = &self.dead_ends[0] {
            self.settle(Property::WeaklyTerminating, stuck.verdict());
        }
        let Some(end) = self.dead_ends.iter().flatten().next().cloned() else { return };
        let DeadEnd { method, run, marking, .. } = end;
        if let Some(transition) = run.last().copied().or(net.transitions().next()) {
            let dies = Evidence::Dies { run: run.clone(), marking: marking.clone(), transition };
            self.settle(Property::Live, Verdict::Fails(method, dies));
        }
        if marking != *net.initial() {
            self.settle(
                Property::Reversible,
                Verdict::Fails(method, Evidence::NoReturn { run, marking }),
            );
        }
    }

    fn conclude_soundness(&mut self) {
        let parts = [
            self.clean.as_ref(),
            self.verdict(Property::WeaklyTerminating),
            self.verdict(Property::QuasiLive),
        ];
        let holds = parts.map(|part| part.and_then(Verdict::holds));
        let decisive = match holds.iter().position(|holds| *holds == Some(false)) {
            Some(failed) => parts[failed],
            None => parts[1].filter(|_| holds == [Some(true); 3]),
        };
        if let Some(verdict) = decisive.cloned() {
            self.settle(Property::Sound, verdict);
        }
    }

    fn conclude_from_pump(&mut self, model: &Model, marked_goal: Option<&Marking>) {
        let Some(pump) = self.verdict(Property::Bounded).cloned() else { return };
        let Verdict::Fails(method, Evidence::Pump { run, cycle, places }) = &pump else { return };
        let run = [run.as_slice(), cycle, cycle].concat();
        if let Some(tokens) = model.after(&run.iter().map(|step| step.index()).collect::<Vec<_>>())
        {
            let crowded =
                Evidence::Unsafe { run, marking: tokens.into_iter().collect(), place: places[0] };
            self.settle(Property::Safe, Verdict::Fails(*method, crowded));
        }
        // If the net can finish before the cycle, the same steps after it leave the surplus behind.
        let surplus_stays = places
            .iter()
            .flat_map(|place| &model.around[place.index()])
            .all(|(_, it)| it.is_monotone());
        let Some(goal) = marked_goal.filter(|_| surplus_stays) else { return };
        self.settle(Property::Sound, pump.clone());
        // That surplus is there for good if every firing leaves a token, and none leaves the goal.
        let leaves_a_token = |touches: &Vec<super::model::Touch>| {
            touches.iter().any(|touch| touch.raises())
                || touches.iter().all(|touch| !touch.lowers())
        };
        let mut around_goal = goal.marked().flat_map(|(place, _)| &model.around[place.index()]);
        if model.touches.iter().all(leaves_a_token) && around_goal.all(|(_, touch)| !touch.lowers())
        {
            self.settle(Property::WeaklyTerminating, pump);
        }
    }
}
