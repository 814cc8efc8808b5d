//! From a project to a file's text.

use std::borrow::Cow;

use refinet_core::words::{listed, quoted};
use refinet_core::{Budget, graph};

use super::systems::SystemDraft;
use super::writing::Writing;
use super::{
    Format, Reading, WriteError, aldebaran, apt, lola, losses, native, pnml, promela, tina, xml,
};
use crate::formats::cpn;
use crate::layout::laid_out;
use crate::model::{Id, Project, Sheet, SystemSheet};
use crate::storage::refuse_unbuilt;

/// A file's content, and what the format could not keep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    pub text: String,
    pub warnings: Vec<String>,
}

/// The whole project for [`Format::Project`], or else its net or transition system `sheet`.
pub fn to_text(
    format: Format,
    project: &Project,
    sheet: &Id,
    budget: &Budget,
) -> Result<Written, WriteError> {
    let mut out = Writing::default();
    if format == Format::Project {
        let mut project = project.clone();
        for sheet in &mut project.nets {
            if let Cow::Owned(drawn) = laid_out(sheet, budget)? {
                *sheet = drawn.into();
            }
        }
        for system in project.systems.iter_mut().filter(|system| system.lacks_positions()) {
            std::sync::Arc::make_mut(system).lay_out(budget)?;
        }
        return Ok(Written { text: native::to_text(&project), warnings: Vec::new() });
    }
    match (project.net(sheet), project.system(sheet)) {
        (Some(sheet), _) => net(&mut out, format, sheet, budget)?,
        (_, Some(drawn)) => system(&mut out, format, drawn)?,
        _ => return Err(WriteError::new("the project has no such net")),
    }
    let others = project.contents().filter(|(id, _)| *id != sheet).map(|(_, name)| quoted(name));
    let others: Vec<String> = others.collect();
    if !others.is_empty() {
        out.warn(format!("The file holds one net, so it lacks {}.", listed(others)));
    }
    Ok(Written { text: out.text, warnings: out.warnings.into_iter().collect() })
}

fn net(
    out: &mut Writing,
    format: Format,
    sheet: &Sheet,
    budget: &Budget,
) -> Result<(), WriteError> {
    refuse_unbuilt(sheet)?;
    if format == Format::CpnTools {
        let (text, warnings) = cpn::write(&*laid_out(sheet, budget)?).map_err(WriteError::new)?;
        out.text = text;
        out.warnings.extend(warnings.into_iter().chain(losses::of(sheet, format)));
        return Ok(());
    }
    if sheet.is_coloured() {
        let title = format.title();
        return Err(WriteError::new(format!(
            "{title} has no colours; write a .ron or .cpn file, or unfold the colours first"
        )));
    }
    if format == Format::Aldebaran {
        out.warn(
            "Aldebaran holds no net, so this is the net's marking graph, with silent steps as “i”.",
        );
        return system(out, format, &marking_graph(sheet, budget)?);
    }
    out.warnings.extend(losses::of(sheet, format));
    let net = || sheet.to_net().map_err(WriteError::new);
    let written = match format {
        Format::Lola => lola::write_closed(out, &net()?),
        Format::OpenNet => lola::write_open(out, &net()?),
        Format::Tina => tina::write(out, sheet, &net()?),
        Format::Apt => apt::write_net(out, sheet, &net()?),
        Format::Promela => {
            let net = Some(net()?).filter(promela::can_count);
            let too_large = || WriteError::new("Promela cannot count beyond 2,147,483,647");
            promela::write(out, &sheet.name, &net.ok_or_else(too_large)?)
        }
        _ => {
            if texts(sheet).any(|text| !text.chars().all(xml::can_hold)) {
                out.warn("XML cannot hold control characters, so they became “\u{FFFD}”.");
            }
            pnml::write(&mut out.text, &*laid_out(sheet, budget)?)
        }
    };
    written.map_err(WriteError::new)
}

fn texts(sheet: &Sheet) -> impl Iterator<Item = &str> {
    (sheet.node_ids().flat_map(|id| [id.as_str(), sheet.title(id)]))
        .chain(sheet.transitions.values().filter_map(|it| it.action()))
        .chain(sheet.notes.values().map(|note| note.text.as_str()))
        .chain([sheet.name.as_str(), &sheet.description])
}

fn system(out: &mut Writing, format: Format, system: &SystemSheet) -> Result<(), WriteError> {
    let mut states = system.states.values();
    if states.any(|state| state.at != kurbo::Point::ORIGIN) {
        out.warn(format!("{} cannot keep positions.", format.title()));
    }
    match format {
        Format::Apt => apt::write_system(out, system).map_err(WriteError::new),
        Format::Aldebaran => {
            if system.states.values().any(|state| !state.name.is_empty()) {
                out.warn("Aldebaran cannot keep the names of states.");
            }
            aldebaran::write(out, system).map_err(WriteError::new)
        }
        _ => Err(WriteError::new(format!(
            "{} holds nets, and this is a transition system; write .aut, .apt or .ron",
            format.title()
        ))),
    }
}

fn marking_graph(sheet: &Sheet, budget: &Budget) -> Result<SystemSheet, WriteError> {
    const MOST: usize = 1_000_000;
    let net = sheet.to_net().map_err(WriteError::new)?;
    let listed = graph::marking_graph(&net, net.initial(), &budget.clone().with_states(MOST))
        .whole()
        .map_err(|cause| {
            WriteError::new(format!("its markings cannot be listed, because {cause}"))
        })?;
    let mut draft = SystemDraft::default();
    for state in listed.graph().states() {
        draft.declare(&state.to_string(), "", state == 0).map_err(WriteError::new)?;
    }
    for (from, event, to) in listed.graph().steps() {
        let label = net.label(refinet_core::net::TransitionId::new(event));
        draft.step(from, label.unwrap_or("i"), to).map_err(WriteError::new)?;
    }
    draft
        .finish(sheet.name.clone(), &mut Reading::new(budget, &Default::default()))
        .map_err(WriteError::new)
}
