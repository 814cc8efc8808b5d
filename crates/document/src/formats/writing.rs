//! What the writers share: the text with its warnings, and ids that a format can spell.

use std::collections::BTreeMap;
use std::fmt;

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use refinet_core::net::{ArcKind, Net, PlaceId, TransitionId};
use refinet_core::words::{listed, quoted};

use super::WriteError;
use crate::model::Sheet;

#[derive(Default)]
pub(super) struct Writing {
    pub(super) text: String,
    pub(super) warnings: IndexSet<String>,
}

impl fmt::Write for Writing {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}

impl Writing {
    pub(super) fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.insert(sentence.into());
    }

    pub(super) fn one_line(&mut self, text: &str) -> String {
        if text.contains(char::is_control) {
            self.warn("Line breaks and other control characters in names became spaces.");
        }
        text.replace(char::is_control, " ")
    }
}

/// Which words a format takes for names.
pub(super) struct Spelling {
    pub(super) is_letter: fn(char) -> bool,
    /// A word that is not reserved with `_` before it.
    pub(super) is_reserved: fn(&str) -> bool,
}

/// ASCII letters, digits and `_`.
pub(super) const PLAIN: Spelling = Spelling {
    is_letter: |letter| letter.is_ascii_alphanumeric() || letter == '_',
    is_reserved: |_| false,
};

/// The ids, each changed only if it must be, and still distinct.
pub(super) fn identifiers<'a>(
    ids: impl Iterator<Item = &'a str>,
    spelling: &Spelling,
    out: &mut Writing,
) -> Vec<String> {
    let is_word = |id: &str| !id.is_empty() && !(spelling.is_reserved)(id);
    let fits = |id: &str| is_word(id) && id.chars().all(spelling.is_letter);
    let ids: Vec<&str> = ids.collect();
    let mut taken: HashSet<String> =
        ids.iter().filter(|id| fits(id)).map(|id| (*id).into()).collect();
    let (mut uses, mut changes) = (HashMap::<String, usize>::default(), Vec::new());
    let respell = |id: &'a str| {
        if fits(id) {
            return id.to_owned();
        }
        let mut stem = id.replace(|letter| !(spelling.is_letter)(letter), "_");
        if !is_word(&stem) || !is_word(&format!("{stem}_2")) {
            stem.insert(0, '_');
        }
        let (number, mut fresh) = (uses.entry(stem.clone()).or_insert(1), stem.clone());
        while !taken.insert(fresh.clone()) {
            *number += 1;
            fresh = format!("{stem}_{number}");
        }
        changes.push(format!("{} is written {}", quoted(id), quoted(&fresh)));
        fresh
    };
    let written = ids.iter().copied().map(respell).collect();
    if !changes.is_empty() {
        out.warn(format!("The format cannot spell some ids: {}.", listed(changes)));
    }
    written
}

/// What a net's nodes are called in the file.
pub(super) struct Names {
    all: Vec<String>,
    places: usize,
}

impl Names {
    pub(super) fn of_net(net: &Net, spelling: &Spelling, out: &mut Writing) -> Self {
        let all = identifiers(net.nodes().map(|node| net.id(node)), spelling, out);
        Self { all, places: net.place_count() }
    }

    pub(super) fn place(&self, place: PlaceId) -> &str {
        &self.all[place.index()]
    }

    pub(super) fn transition(&self, transition: TransitionId) -> &str {
        &self.all[self.places + transition.index()]
    }
}

/// What the transition takes and what it puts, for a format with plain arcs only. What a read arc
/// needs beyond the input is taken and put back.
pub(super) fn plain_flows(net: &Net, transition: TransitionId) -> [Vec<(PlaceId, u128)>; 2] {
    let mut weights = BTreeMap::<PlaceId, [u128; 3]>::new();
    for arc in net.arcs_of(transition) {
        let kinds = [ArcKind::Read, ArcKind::Input, ArcKind::Output];
        if let Some(index) = kinds.iter().position(|kind| *kind == arc.kind) {
            weights.entry(arc.place).or_default()[index] = arc.weight.into();
        }
    }
    let side = |weight: fn([u128; 3]) -> u128| {
        weights.iter().map(|(place, it)| (*place, weight(*it))).filter(|it| it.1 > 0).collect()
    };
    [
        side(|[read, taken, _]| read.max(taken)),
        side(|[read, taken, put]| put + read.saturating_sub(taken)),
    ]
}

pub(super) fn net_of(sheet: &Sheet) -> Result<Net, WriteError> {
    sheet.to_net().map_err(WriteError::new)
}
