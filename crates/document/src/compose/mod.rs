//! Nets that are built from other nets of the project.
//!
//! A live sheet's nodes and arcs follow from its parts. They are rebuilt inside the edit that
//! changes a part, and a file holds only the recipe.

mod arrange;
mod building;
mod colouring;
mod diagram;
mod graft;
mod offers;
mod operands;
mod patterns;
mod regions;
mod services;
#[cfg(test)]
mod tests;
mod touches;
mod upkeep;

use refinet_core::compose::ComposeError;

pub use diagram::{LinkSign, PortDot, ServiceBox, TreeDiagram};
pub use offers::{Couple, Offers, PairOffer};
pub use operands::Operands;
pub use patterns::Pattern;
pub use regions::decorate;
pub(crate) use upkeep::mend;

use crate::maps::Mapping;
use crate::model::attachments::{Built, Touches};
pub use crate::model::attachments::{By, Composition};
use crate::model::{Id, Project, Sheet};
use patterns::Stock;

impl Composition {
    /// `None` for an ordinary sheet.
    pub fn by(&self) -> Option<&By> {
        self.by.as_ref()
    }

    pub fn parts(&self) -> &[Id] {
        &self.parts
    }

    /// Whether the sheet follows its parts.
    pub fn is_live(&self) -> bool {
        self.by.is_some() && !self.frozen
    }

    /// The attacker's position among the parts.
    pub fn attacker(&self) -> Option<usize> {
        self.parts.iter().position(|part| Some(part) == self.attacker.as_ref())
    }

    /// Why the parts cannot be composed as they are; the sheet is empty meanwhile.
    pub fn trouble(&self) -> Option<&str> {
        self.built.trouble.as_deref()
    }

    /// Each is a clause, and the nodes that it is about.
    pub fn remarks(&self) -> &[(String, Vec<Id>)] {
        &self.built.remarks
    }

    pub fn set_attacker(&mut self, part: Option<Id>) {
        self.attacker = part;
    }

    pub(super) fn add_part(&mut self, part: Id) {
        if !self.parts.contains(&part) {
            self.parts.push(part);
        }
    }

    /// Another recipe for the same sheet.
    pub fn reshape(&mut self, by: By, parts: Vec<Id>) {
        (self.by, self.parts) = (Some(by), parts);
        self.attacker.take_if(|attacker| !self.parts.contains(attacker));
    }

    /// Gives up what was done to the sheet itself: it follows its parts again, drawn as they are.
    pub fn follow_parts(&mut self) {
        (self.frozen, self.touches, self.final_tokens) = (false, Touches::default(), None);
    }

    /// The sheets that the build reads.
    pub fn sources<'a>(&'a self, project: &'a Project) -> Vec<&'a Id> {
        let mut sources: Vec<&Id> = self.parts.iter().collect();
        if let Some(By::Interface { net, .. }) = &self.by {
            sources.push(net);
            for part in &self.parts {
                let levels = project.chain(part).into_iter().map(|sheet| &sheet.id);
                sources.extend(levels.take_while(|level| *level != net));
            }
        }
        sources
    }

    /// The stored maps that the build reads.
    pub fn maps<'a>(&'a self, project: &'a Project) -> impl Iterator<Item = &'a Mapping> {
        self.parts.iter().filter_map(|part| match &self.by {
            Some(By::Interface { net, .. }) => project.maps.get(part, net),
            _ => None,
        })
    }
}

impl Project {
    /// Adds a live sheet that is built from `parts`.
    pub fn compose(&mut self, name: &str, by: By, parts: Vec<Id>) -> Result<Id, ComposeError> {
        let mut sheet = Sheet::new(name);
        sheet.composition = Composition { by: Some(by), parts, ..Composition::default() };
        building::build(self, &mut sheet)?;
        Ok(self.add(sheet))
    }

    /// The live sheets that have this one as a part.
    pub(super) fn wholes_of<'a>(&'a self, part: &'a Id) -> impl Iterator<Item = &'a Sheet> {
        let sheets = self.nets.iter().map(AsRef::as_ref);
        sheets.filter(|it: &&Sheet| it.composition.is_live() && it.composition.parts.contains(part))
    }
}

impl Sheet {
    /// The net and its drawing, without anything that refers to another sheet.
    #[must_use]
    pub fn standing_alone(&self) -> Self {
        Self {
            refinement: Default::default(),
            derivation: Default::default(),
            debugging: Default::default(),
            data_refinement: Default::default(),
            composition: Composition::default(),
            ..self.clone()
        }
    }

    fn clear_net(&mut self) {
        (self.places, self.transitions, self.arcs) = Default::default();
        (self.semantics, self.declares_final, self.ignored) = Default::default();
        (self.other_ends, self.coloured_ends, self.declarations) = Default::default();
        self.composition.built = Built::default();
    }
}
