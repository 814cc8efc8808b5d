//! The rules that made a net or its bubbles, step by step.
//!
//! A sheet that refines another is itself changed by the rules. On any other sheet, an abstraction
//! rule makes a bubble, and a refinement rule starts a new sheet that refines it. Either way the
//! composite map of all steps is the sheet's [`Refinement`](crate::levels::Refinement).

mod change;
mod coarser;
mod patch;
mod picture;
mod placement;
mod shrink;
#[cfg(test)]
mod tests;
mod walk;

use refinet_core::rules::{Rule, Step};

pub use change::{Change, Proposal};
pub use coarser::Coarser;
pub use picture::picture;
pub use shrink::Shrinking;
pub(crate) use walk::mend;

use crate::model::attachments::Action;
pub use crate::model::attachments::{Derivation, Entry};

impl Derivation {
    pub fn steps(&self) -> &[Entry] {
        &self.steps
    }

    /// How many steps the sheet shows.
    pub fn position(&self) -> usize {
        self.steps.len().saturating_sub(self.taken_back)
    }

    /// The steps that were walked back are dropped.
    fn push(&mut self, entry: Entry) {
        self.steps.truncate(self.position());
        self.steps.push(entry);
        self.taken_back = 0;
    }
}

impl Entry {
    pub fn rule(&self) -> Option<Rule> {
        match &self.action {
            Action::Rule(step) | Action::Bubble(step) => Some(step.rule),
            Action::Replace | Action::ByHand => None,
        }
    }

    /// The step, if it was a rule that changed the sheet's own net.
    pub(crate) fn refinement_step(&self) -> Option<&Step> {
        if let Action::Rule(step) = &self.action { Some(step) } else { None }
    }

    /// "R3 Ann reviews".
    pub fn title(&self) -> String {
        match &self.action {
            Action::Rule(step) | Action::Bubble(step) => format!("{} {}", step.rule, self.subject),
            Action::Replace => format!("{} put in", self.subject),
            Action::ByHand => "… edited by hand".to_owned(),
        }
    }

    /// The nodes that it added, removed or gave another image.
    pub fn nodes(&self) -> impl Iterator<Item = &crate::model::Id> {
        self.other.nodes()
    }
}
