//! Translating a map, and composing two, into new sheets with maps of their own.

#[cfg(test)]
mod tests;

use refinet_core::families::Membership;
use refinet_core::families::quotient::quotient;
use refinet_core::net::Net;
use refinet_core::rules::extension::Extension;
use refinet_core::{Budget, Reason};

use crate::maps::{Addition, End, Linked, Objects};
use crate::model::Sheet;
use crate::systems::{MOST_STATES, name_events};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Translation {
    Representations,
    Unfoldings,
    MarkingGraphs,
    SynthesisedNets,
    Quotient,
}

impl Translation {
    /// Those that a map with these verdicts has.
    pub fn offered(table: &[Membership]) -> impl Iterator<Item = Self> {
        let needs: [(Self, &[&str]); 5] = [
            (Self::Representations, &["omega"]),
            (Self::Unfoldings, &["alpha"]),
            (Self::MarkingGraphs, &["n", "omega"]),
            (Self::SynthesisedNets, &["g"]),
            (Self::Quotient, &["g"]),
        ];
        needs.into_iter().filter(|(_, keys)| is_in(table, keys)).map(|(translation, _)| translation)
    }

    /// Whether a map with these verdicts can be composed with another onto its target.
    pub fn can_compose(table: &[Membership]) -> bool {
        is_in(table, &["theta", "g-hat"])
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Representations => "To N̂ and Winskel",
            Self::Unfoldings => "To the unfoldings",
            Self::MarkingGraphs => "To the marking graphs (H)",
            Self::SynthesisedNets => "To the nets of regions (J)",
            Self::Quotient => "To the quotient",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Representations => {
                "Adds a copy of the source with one place to represent each bubble, and maps only those."
            }
            Self::Unfoldings => {
                "Adds a prefix of each net’s unfolding, and the map between the two."
            }
            Self::MarkingGraphs => {
                "Adds each net’s transition system, and the map between the two."
            }
            Self::Quotient => {
                "Adds the system in which all that has one image is one. For a Γ-morphism that is the target."
            }
            Self::SynthesisedNets => {
                "Adds the net of all regions of each, and the map between the two."
            }
        }
    }
}

fn is_in(table: &[Membership], keys: &[&str]) -> bool {
    table.iter().any(|row| keys.contains(&row.key) && row.verdict.holds() == Some(true))
}

fn wrong_kind() -> Reason {
    Reason::NotApplicable("it is not defined for this kind of sheet".to_owned())
}

/// The sheet's net without its handle or aquarium, drawn alike, and the map onto that.
pub fn taken_off(sheet: &Sheet, net: &Net, extension: &Extension) -> Addition {
    let Sheet { places, transitions, arcs, .. } = sheet.clone();
    let mut rest =
        Sheet { places, transitions, arcs, ..Sheet::new(format!("{} (bare)", sheet.name)) };
    rest.adopt(&extension.rest);
    let mut new = Addition::default();
    let from = new.existing(&End::of_net(sheet.id.clone(), &sheet.name, net));
    let to = new.drawn(rest, &extension.rest);
    new.link(from, to, &(&extension.map).into());
    new
}

impl Linked {
    pub fn translate(&self, how: Translation, budget: &Budget) -> Result<Addition, Reason> {
        let budget = &budget.clone().with_states(MOST_STATES);
        let [ours, theirs] =
            [&self.source, &self.target].map(|end| |what| format!("{} ({what})", end.name));
        let mut new = Addition::default();
        let (from, to, relation) = match (how, &self.objects) {
            (Translation::Representations, Objects::Nets(arrow)) => {
                let it = arrow.on_representations(budget)?;
                (
                    new.net(&ours("canonical"), &it.source, budget)?,
                    new.existing(&self.target),
                    it.relation,
                )
            }
            (Translation::Unfoldings, Objects::Nets(arrow)) => {
                let it = arrow.between_unfoldings(budget)?;
                let from = new.net(&ours("unfolded"), &it.source, budget)?;
                (from, new.net(&theirs("unfolded"), &it.target, budget)?, it.relation)
            }
            (Translation::MarkingGraphs, Objects::Nets(arrow)) => {
                let mut it = arrow.between_marking_graphs(budget)?;
                name_events(&mut it.source, &arrow.source);
                name_events(&mut it.target, &arrow.target);
                let from = new.system(&ours("states"), &it.source, budget)?;
                (from, new.system(&theirs("states"), &it.target, budget)?, it.relation)
            }
            (Translation::SynthesisedNets, Objects::Systems(arrow)) => {
                let it = arrow.between_synthesised_nets(budget)?;
                let from = new.net(&ours("all regions"), &it.source, budget)?;
                (from, new.net(&theirs("all regions"), &it.target, budget)?, it.relation)
            }
            (Translation::Quotient, Objects::Systems(arrow)) => {
                let it = quotient(arrow, budget)?;
                let to = new.system(&ours("quotient"), &it.target, budget)?;
                (new.existing(&self.source), to, it.relation)
            }
            _ => return Err(wrong_kind()),
        };
        new.link(from, to, &relation);
        Ok(new)
    }

    /// The composition of the two sources on their common target, with its maps onto them.
    pub fn compose(&self, other: &Self, budget: &Budget) -> Result<Addition, Reason> {
        let budget = &budget.clone().with_states(MOST_STATES);
        let name = format!("{} with {}", self.source.name, other.source.name);
        let mut new = Addition::default();
        match (&self.objects, &other.objects) {
            (Objects::Systems(left), Objects::Systems(right)) => {
                let maps = left.compose_on_interface(right, budget)?;
                let whole = new.system(&name, &maps[0].source, budget)?;
                for (map, part) in maps.iter().zip([self, other]) {
                    let part = new.existing(&part.source);
                    new.link(whole, part, &map.relation);
                }
            }
            (Objects::Nets(left), Objects::Nets(right)) => {
                let maps = left.compose_on_interface(right, budget)?;
                let whole = new.net(&name, &maps[0].source, budget)?;
                for (map, (part, given)) in maps.iter().zip([(self, left), (other, right)]) {
                    let is_same = |node| map.target.find(given.source.id(node)) == Some(node);
                    let was_canonical = map.target.node_count() == given.source.node_count()
                        && given.source.nodes().all(is_same);
                    let part = if was_canonical {
                        new.existing(&part.source)
                    } else {
                        new.net(&format!("{} (canonical)", part.source.name), &map.target, budget)?
                    };
                    new.link(whole, part, &map.relation);
                }
            }
            _ => return Err(wrong_kind()),
        }
        Ok(new)
    }
}
