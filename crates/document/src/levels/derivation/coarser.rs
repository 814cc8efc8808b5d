//! An abstract net that gets a sheet of its own, since bubbles alone would not define it.

use refinet_core::Budget;
use refinet_core::morphism::{NodeMap, isomorphic_nets};
use refinet_core::net::Net;
use refinet_core::rules::{self, Refusal, Warning};

use super::change::Site;
use crate::levels::Refinement;
use crate::model::{Id, Project, Sheet};

/// A coarser net for a sheet, and the map onto it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coarser {
    /// The drawing of the coarser net. It is in no project.
    pub sheet: Sheet,
    /// Each node of the detailed sheet, with its image.
    pub pairs: Vec<(Id, Id)>,
    /// The verdicts about finishing on which the two differ.
    pub warnings: Vec<Warning>,
}

impl Coarser {
    /// `map` leads from `whole`, which `detailed` draws, onto `net`. Nodes stay where they were.
    pub fn new(detailed: &Sheet, whole: &Net, net: &Net, map: &NodeMap) -> Self {
        let mut sheet = detailed.bare_copy(format!("{} abstracted", detailed.name));
        sheet.adopt(net);
        sheet.keep_silence_of(detailed);
        let pairs = map.id_pairs(whole, net).map(|(node, image)| (node.into(), image.into()));
        Self { sheet, pairs: pairs.collect(), warnings: Vec::new() }
    }

    /// Lays the net out afresh. If the budget ends first, the nodes stay where they were.
    #[must_use]
    pub fn tidied(mut self, budget: &Budget) -> Self {
        let _ = self.sheet.lay_out_to_suit(self.sheet.direction(), budget);
        self
    }
}

impl Project {
    /// "Keep these, hide the rest". Places among `kept` are passed over.
    pub fn keeping(&self, sheet: &Id, kept: &[Id], budget: &Budget) -> Result<Coarser, Refusal> {
        let site = Site::new(self, sheet)?;
        let kept = kept.iter().filter(|id| site.sheet.transitions.contains(id));
        let kept: Vec<String> = kept.map(Id::to_string).collect();
        let found = rules::abstract_keeping(&site.net, &kept, budget)?;
        if let Some(stopped) = found.stopped {
            return Err(stopped.into());
        }
        let coarser = Coarser::new(site.sheet, &site.net, &found.net, &found.map);
        Ok(Coarser { warnings: found.warnings, ..coarser }.tidied(budget))
    }

    /// Adds the coarser net, and returns the sheet that is mapped onto it. That is `detailed`, or a
    /// copy if it refines another already.
    pub fn add_coarser(&mut self, detailed: &Id, coarser: &Coarser) -> Id {
        let mut detailed = detailed.clone();
        if let Some(sheet) = self.net(&detailed).filter(|it| it.refinement.target().is_some()) {
            detailed = self.add(sheet.bare_copy(format!("{} regrouped", sheet.name)));
        }
        let above = self.add(coarser.sheet.clone());
        if let Some(sheet) = self.net_mut(&detailed) {
            sheet.refinement = Refinement::onto(above, coarser.pairs.iter().cloned());
            sheet.derivation = super::Derivation::default();
        }
        detailed
    }
}

/// Whether the sheet's bubbles define just this net.
pub(super) fn has_quotient(sheet: &Sheet, net: &Net, budget: &Budget) -> bool {
    let project = Project::of(sheet.clone());
    let live = project.nets.first().and_then(|it| project.abstraction(&it.id));
    live.is_some_and(|live| {
        live.net.semantics() == net.semantics()
            && isomorphic_nets(&live.net, net, budget).holds() == Some(true)
    })
}
