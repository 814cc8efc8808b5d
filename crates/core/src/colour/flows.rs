//! What the arcs of a transition carry under one binding.

use super::language::{Fault, Machine};
use super::marking::{Entries, normalise};
use super::net::check_members;
use super::rule::Flow;
use super::{ColouredMarking, ColouredNet, Site};
use crate::Stopped;
use crate::net::{ArcKind, PlaceId};

impl ColouredNet {
    /// Evaluates the flow's arcs under the machine's binding, into `entries`.
    pub(super) fn carry(
        &self,
        flow: &Flow,
        entries: &mut Entries,
        machine: &mut Machine,
    ) -> Result<(), (Site, Fault)> {
        entries.clear();
        for (index, multiset) in &flow.arcs {
            let mut outcome = multiset.add_to(entries, machine).and_then(|()| normalise(entries));
            if flow.kind == ArcKind::Output {
                outcome =
                    outcome.and_then(|()| check_members(self.set(flow.place), entries, machine));
            }
            outcome.map_err(|fault| (Site::Arc(*index), fault))?;
        }
        Ok(())
    }

    /// The place whose capacity a step would exceed, if the marking has the tokens that it takes.
    pub(super) fn overfilled(
        &self,
        marking: &ColouredMarking,
        flows: &[Flow],
        carried: &[Entries],
    ) -> Result<Option<PlaceId>, Stopped> {
        let (mut place, mut held) = (None, 0);
        for (flow, entries) in flows.iter().zip(carried) {
            if place.replace(flow.place) != Some(flow.place) {
                held = marking.on(flow.place).total();
            }
            let count: u64 = entries.iter().map(|(_, count)| count).sum();
            match flow.kind {
                ArcKind::Read | ArcKind::Inhibitor => {}
                ArcKind::Input => held -= count,
                ArcKind::Reset => held = 0,
                ArcKind::Output => {
                    held = held.checked_add(count).ok_or(Stopped::Overflow)?;
                    if self.skeleton().place(flow.place).capacity.is_some_and(|most| held > most) {
                        return Ok(place);
                    }
                }
            }
        }
        Ok(None)
    }
}
