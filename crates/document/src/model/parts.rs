//! The named parts of a net, each of which can be folded to one shape.

use std::collections::BTreeSet;

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::{Id, NodeKind, Sheet, Table, is_default};

/// Some nodes under one name. It is nested in every part that has all its nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Part {
    /// What it is called, folded or not.
    pub name: String,
    /// Those of the parts inside it too.
    pub nodes: BTreeSet<Id>,
    /// Whether it is drawn as one shape; see [`Sheet::unfolded`].
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) folded: bool,
    /// Whether that shape is a place.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) is_place: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) origin: Origin,
    /// For a linked copy, the node of the other net that each of its nodes copies.
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) originals: Table<Id>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Origin {
    /// A page of a file, or the user's own.
    #[default]
    Named,
    /// Offered by Refinet: a block, a branch, or what is not to blame for a fault.
    Found,
    /// A bubble or subprocess of the sheet's map, for as long as that is folded.
    Bubble,
    /// It follows this net.
    CopyOf(Id),
}

/// How to get the unfolded drawing back. Moves that were made since are kept.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Unfolding {
    /// From where each node is drawn to where it belongs.
    pub(crate) offsets: Table<(f64, f64)>,
    /// The bends of each arc that has other ones now.
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) bends: Table<Vec<(f64, f64)>>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) note_offsets: Table<(f64, f64)>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) hidden_notes: Table<HiddenNote>,
}

/// A note of a folded part, with the node that it goes with and where that was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct HiddenNote {
    pub(crate) note: super::Note,
    pub(crate) owner: Id,
    pub(crate) owner_at: (f64, f64),
}

/// A folded part that no other hides.
#[derive(Clone, Debug)]
pub(crate) struct Fold<'a> {
    pub(crate) id: &'a Id,
    pub(crate) part: &'a Part,
    /// The member whose position is that of the shape.
    pub(crate) face: &'a Id,
}

impl Part {
    /// An open part that folds to a box.
    pub fn new(name: impl Into<String>, nodes: impl IntoIterator<Item = Id>) -> Self {
        Self { name: name.into(), nodes: nodes.into_iter().collect(), ..Self::default() }
    }

    /// Whether it is drawn as one shape.
    pub fn is_folded(&self) -> bool {
        self.folded
    }

    /// The net of which it is a linked copy.
    pub fn source(&self) -> Option<&Id> {
        if let Origin::CopyOf(net) = &self.origin { Some(net) } else { None }
    }
}

impl Sheet {
    /// Adds the part, and returns its id.
    pub fn add_part(&mut self, part: Part) -> Id {
        let id = self.parts.fresh_id("part");
        self.parts.insert(id.clone(), part);
        id
    }

    /// Puts a new node in every part that holds `fellow`.
    pub(crate) fn join_parts(&mut self, node: &Id, fellow: &Id) {
        for (id, _) in self.parts.clone().iter().filter(|(_, it)| it.nodes.contains(fellow)) {
            self.parts.get_mut(id).into_iter().for_each(|it| _ = it.nodes.insert(node.clone()));
        }
    }

    /// Of two folded parts that overlap, the larger counts.
    pub(crate) fn folds(&self) -> Vec<Fold<'_>> {
        let mut folded: Vec<_> = self.parts.iter().filter(|(_, part)| part.folded).collect();
        folded.sort_by_key(|(_, part)| std::cmp::Reverse(part.nodes.len()));
        let mut taken = HashSet::default();
        let folds = folded.into_iter().filter_map(|(id, part)| {
            let kind = if part.is_place { NodeKind::Place } else { NodeKind::Transition };
            let face = part.nodes.iter().find(|node| self.kind(node) == Some(kind));
            let face = face.or_else(|| part.nodes.iter().find(|node| self.has_node(node)))?;
            part.nodes.iter().all(|node| !taken.contains(node)).then(|| {
                taken.extend(&part.nodes);
                Fold { id, part, face }
            })
        });
        folds.collect()
    }
}
