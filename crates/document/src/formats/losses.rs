//! What each format cannot keep of a net.

use refinet_core::net::Semantics;

use super::Format::{self, Apt, Lola, OpenNet, Pnml, Promela, Tina};
use super::in_full;
use super::pages::Pages;
use crate::model::{ArcStyle, Sheet, is_default};

/// The warnings for writing `sheet` in `format`.
pub(super) fn of(sheet: &Sheet, format: Format) -> Vec<String> {
    let (title, for_prom) = (format.title(), format == Format::PromPnml);
    let format = if for_prom { Pnml } else { format };
    let has_arcs = |style| sheet.arcs.values().any(|arc| arc.style == style);
    let lost = |features: &[(&'static str, bool, &[Format])]| -> Vec<&str> {
        let lost = features.iter().filter(|(_, has, kept_by)| *has && !kept_by.contains(&format));
        lost.map(|(what, ..)| *what).collect()
    };
    let places = || sheet.places.values();
    let behaviour = lost(&[
        ("inhibitor arcs", has_arcs(ArcStyle::Inhibitor), &[Pnml, Tina, Promela]),
        ("reset arcs", has_arcs(ArcStyle::Reset), &[Pnml, Promela]),
        ("capacities", places().any(|it| it.capacity.is_some()), &[Pnml, Promela]),
        ("the elementary firing rule", sheet.semantics == Semantics::Elementary, &[Pnml, Promela]),
    ]);
    let is_other = |name: &str, id: &str| !name.is_empty() && name != id;
    let transitions = || sheet.transitions.iter().map(|(id, it)| (id.as_str(), it));
    let is_drawn = !sheet.lacks_positions() && sheet.node_count() > 1;
    let mut rest = lost(&[
        ("the final marking", sheet.declares_final, &[Pnml, OpenNet, Apt, Promela]),
        ("its other ends", sheet.declares_final && !sheet.other_ends.is_empty(), &[Pnml]),
        ("which places form the interface", places().any(|it| it.port.is_some()), &[Pnml, OpenNet]),
        ("labels", transitions().any(|(id, it)| it.action() != Some(id)), &[Pnml, Tina, Apt]),
        (
            "the names of places",
            sheet.places.iter().any(|(id, it)| is_other(&it.name, id.as_str())),
            &[Pnml, Tina, Apt, Promela],
        ),
        (
            "the names of transitions",
            transitions().any(|(id, it)| {
                is_other(&it.name, id) && (format != Tina || it.action() != Some(&it.name))
            }),
            &[Pnml, Apt, Promela],
        ),
        ("positions", is_drawn, &[Pnml]),
        (
            "the time and rates that are set aside",
            places().any(|it| !it.aside.is_empty())
                || transitions().any(|(_, it)| {
                    it.aside.len()
                        > usize::from(format == Tina && super::tina::interval(it).is_some())
                }),
            &[Pnml],
        ),
        (
            "the division into subprocesses",
            !Pages::of(sheet).list.is_empty(),
            if for_prom { &[] } else { &[Pnml] },
        ),
        ("notes", !sheet.unfolded().notes.is_empty(), &[Pnml]),
    ]);

    let extras = lost(&[
        ("the description", !sheet.description.is_empty(), &[Pnml, Tina, Apt]),
        ("which places are observed", places().any(|it| it.observed), &[Pnml]),
        ("bubbles", !is_default(&sheet.refinement), &[]),
        ("the steps of the derivation", !is_default(&sheet.derivation), &[]),
        ("what is set up for debugging", !is_default(&sheet.debugging), &[]),
        ("how the net is composed", !is_default(&sheet.composition), &[]),
    ]);
    if format == Format::CpnTools {
        // Its writer tells what it loses of the net itself.
        return Vec::from_iter(
            (!extras.is_empty()).then(|| format!("CPN Tools cannot keep {}.", in_full(&extras))),
        );
    }
    rest.extend(extras);

    let mut warnings = Vec::new();
    if !behaviour.is_empty() {
        let what = in_full(&behaviour);
        warnings.push(format!(
            "{title} cannot keep {what}, so the written net may behave differently."
        ));
    }
    let counts = places().flat_map(|place| [place.tokens, place.final_tokens]);
    let mut counts = counts.chain(sheet.arcs.values().map(|arc| arc.weight));
    if matches!(format, Lola | Apt) && counts.any(|count| i32::try_from(count).is_err()) {
        warnings.push(format!("{title} itself cannot read a number beyond 2,147,483,647."));
    }
    if format == Lola && (sheet.places.is_empty() || sheet.transitions.is_empty()) {
        warnings.push(
            "LoLA itself cannot read a net without a place or without a transition.".to_owned(),
        );
    }
    if has_arcs(ArcStyle::Read) && matches!(format, Lola | OpenNet | Apt) {
        warnings.push("Each read arc became an arc in each direction.".to_owned());
    }
    if !rest.is_empty() {
        warnings.push(format!("{title} cannot keep {}.", in_full(&rest)));
    }
    if format == Pnml {
        let extensions = lost(&[
            ("read arcs", has_arcs(ArcStyle::Read), &[]),
            ("inhibitor arcs", has_arcs(ArcStyle::Inhibitor), &[]),
            ("reset arcs", has_arcs(ArcStyle::Reset), &[]),
            ("capacities", places().any(|it| it.capacity.is_some()), &[]),
            ("the elementary firing rule", sheet.semantics == Semantics::Elementary, &[]),
        ]);
        let of_prom = lost(&[
            ("the final marking", sheet.declares_final && !ends_on_its_sinks(sheet), &[]),
            ("which transitions are silent", transitions().any(|it| it.1.action().is_none()), &[]),
            ("the kinds of arcs", sheet.arcs.values().any(|arc| arc.style != ArcStyle::Plain), &[]),
        ]);
        if !for_prom && !of_prom.is_empty() {
            warnings.push(format!(
                "For ProM and pm4py to see {}, write a .apnml file.",
                in_full(&of_prom)
            ));
        }
        if !extensions.is_empty() {
            let what = in_full(&extensions);
            warnings.push(format!("Standard PNML lacks {what}: Refinet reads the same net back, but other tools may not."));
        }
    }
    warnings
}

/// That is the final marking which other tools assume.
fn ends_on_its_sinks(sheet: &Sheet) -> bool {
    let sources = foldhash::HashSet::from_iter(sheet.arcs.values().map(|arc| &arc.from));
    sheet.places.iter().all(|(id, place)| place.final_tokens == u64::from(!sources.contains(id)))
}
