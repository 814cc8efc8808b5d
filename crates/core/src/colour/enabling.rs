//! The steps of one transition in one marking, as the token game needs them.

use super::firing::Firing;
use super::marking::{Bag, Entries};
use super::rule::Flow;
use super::{ColouredMarking, ColouredNet, Failure, Step};
use crate::Budget;
use crate::net::{ArcKind, PlaceId, TransitionId};

/// What a transition can do in a marking.
#[derive(Clone, Debug)]
pub enum Enabling {
    /// At least one step, each with the marking that it leads to.
    Steps(Vec<(Step, ColouredMarking)>),
    /// A clause that can follow the transition's name, and the place at fault, if one is.
    Disabled(String, Option<PlaceId>),
}

impl ColouredNet {
    /// Every step of the transition in this marking, or why it has none.
    pub fn enabling(
        &self,
        marking: &ColouredMarking,
        transition: TransitionId,
        budget: &Budget,
    ) -> Result<Enabling, Failure> {
        let mut firing = Firing::new(self, budget);
        firing.explains = true;
        firing.search(marking, transition)?;
        if firing.found.is_empty() {
            let (_, why, place) = firing.obstacle.unwrap_or((0, "has no binding".to_owned(), None));
            return Ok(Enabling::Disabled(why, place));
        }
        let mut above = Firing::new(self, budget);
        above.search_above(self, marking, transition)?;
        if let Some((step, _)) = above.found.iter().find(|(step, _)| step.is_must) {
            let why = format!(
                "must wait for {}, which has a higher priority",
                self.name(step.transition)
            );
            return Ok(Enabling::Disabled(why, None));
        }
        let (mut steps, mut bytes) = (Vec::new(), 0);
        for (mut step, carried) in firing.found {
            step.is_must &= above.found.is_empty();
            let after = after(marking, &self.rule(transition).flows, &carried)?;
            bytes += after.own_bytes();
            budget.check_size(0, bytes)?;
            steps.push((step, after));
        }
        Ok(Enabling::Steps(steps))
    }
}

fn after(
    before: &ColouredMarking,
    flows: &[Flow],
    carried: &[Entries],
) -> Result<ColouredMarking, Failure> {
    let mut after = before.clone();
    for (flow, carried) in flows.iter().zip(carried) {
        let bag = &mut after.0[flow.place.index()];
        match flow.kind {
            ArcKind::Read | ArcKind::Inhibitor => {}
            ArcKind::Input => *bag = bag.changed(carried, &[])?,
            ArcKind::Reset => *bag = Bag::default(),
            ArcKind::Output => *bag = bag.changed(&[], carried)?,
        }
    }
    Ok(after)
}
