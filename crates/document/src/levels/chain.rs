//! Refinements over several levels.

use std::sync::Arc;

use super::Refinement;
use crate::model::{Id, Project, Sheet};

impl Project {
    /// The sheet, the one that it refines, the one that that refines, and so on.
    pub fn chain(&self, sheet: &Id) -> Vec<&Arc<Sheet>> {
        let mut chain: Vec<&Arc<Sheet>> = Vec::new();
        let mut next = self.net(sheet);
        while let Some(sheet) = next.filter(|it| chain.iter().all(|seen| seen.id != it.id)) {
            chain.push(sheet);
            next = sheet.refinement.target().and_then(|target| self.net(target));
        }
        chain
    }

    /// The net to show first: an exercise's, or else the most refined of those with a description.
    pub fn leading_net(&self) -> Option<&Arc<Sheet>> {
        if let Some(set) =
            self.exercise.as_ref().and_then(|exercise| self.net(&exercise.given().id))
        {
            return Some(set);
        }
        let rank =
            |sheet: &&Arc<Sheet>| (!sheet.description.is_empty(), self.chain(&sheet.id).len());
        self.nets.iter().rev().max_by_key(rank)
    }

    /// The composite of the maps that lead from one sheet up its chain to another.
    pub(crate) fn composite(&self, from: &Id, to: &Id) -> Option<Refinement> {
        let chain = self.chain(from);
        let levels = chain.iter().position(|sheet| sheet.id == *to).filter(|at| *at > 0)?;
        let first = chain[0].refinement.clone();
        Some(chain[1..levels].iter().fold(first, |so_far, sheet| so_far.then(&sheet.refinement)))
    }

    /// Whether mapping one sheet onto the other would keep the chains free of cycles.
    pub fn may_refine(&self, sheet: &Id, target: &Id) -> bool {
        self.net(target).is_some() && self.chain(target).iter().all(|above| above.id != *sheet)
    }
}

impl Refinement {
    /// First this map, then that of the abstract sheet, which must have a target too.
    #[must_use]
    pub(crate) fn then(&self, next: &Self) -> Self {
        let onward = |(node, image): (&Id, &Id)| Some((node.clone(), next.image(image)?.clone()));
        let lost = self.pairs().filter(|(_, image)| next.added.contains(image)).map(|it| it.0);
        Self {
            onto: next.onto.clone(),
            map: self.pairs().filter_map(onward).collect(),
            added: self.added.iter().chain(lost).cloned().collect(),
            ..Self::default()
        }
    }
}
