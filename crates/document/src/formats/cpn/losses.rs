//! What a CPN Tools file cannot keep of a coloured net.

use refinet_core::colour::{Highlight, highlights};
use refinet_core::words::listed;

use crate::model::{Aside, Label, Sheet};

pub(super) fn losses(sheet: &Sheet) -> Vec<String> {
    let has_top = |text: &str| highlights(text).any(|(_, role)| role == Highlight::Unknown);
    let mut texts = sheet.transitions.values().map(|it| &it.guard).chain(&sheet.declarations);
    let lost = [
        (sheet.declares_final, "the final marking"),
        (!sheet.coloured_ends.is_empty(), "its ends"),
        (sheet.places.values().any(|it| it.port.is_some()), "interface places"),
        (
            sheet
                .transitions
                .values()
                .any(|it| it.label != Label::Name && it.action().unwrap_or_default() != it.name),
            "labels that differ from names",
        ),
        (
            sheet
                .transitions
                .values()
                .flat_map(|it| &it.aside)
                .any(|(kind, text)| *kind != Aside::Code && !text.starts_with('@')),
            "the time and rates that are set aside",
        ),
        (!sheet.data_refinement.sets.is_empty(), "the abstraction of the colour sets"),
    ];
    let lost: Vec<_> =
        lost.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, what)| what).collect();
    let top = texts.any(|it| has_top(it)).then(|| {
        "⊤ is written as TOP, which CPN Tools does not know until it is declared there.".to_owned()
    });
    // The elementary rule has become capacities, where it matters.
    let bounds = sheet.places.values().any(|it| it.capacity.is_some()).then(|| {
        "CPN Tools cannot keep capacities or the elementary firing rule, so the written net may \
         behave differently."
            .to_owned()
    });
    let rest = (!lost.is_empty()).then(|| format!("CPN Tools cannot keep {}.", listed(lost)));
    [bounds, rest, top].into_iter().flatten().collect()
}
