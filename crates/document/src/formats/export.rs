//! From a project to a file's text.

use refinet_core::words::{listed, quoted};
use refinet_core::{Budget, graph};

use super::systems::SystemDraft;
use super::writing::Writing;
use super::{Format, Reading, WriteError, losses, native};
use crate::layout::lay_out;
use crate::model::{Id, Project, Sheet, SystemSheet};
use crate::storage::refuse_unbuilt;

/// A file's content, and what the format could not keep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The file's content.
    pub text: String,
    /// What the format cannot keep.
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
        for sheet in project.nets.iter_mut().filter(|sheet| sheet.lacks_positions()) {
            lay_out(std::sync::Arc::make_mut(sheet), &Default::default(), budget)?;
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
    let entry = format.entry();
    if sheet.is_coloured() && format != Format::CpnTools {
        let title = format.title();
        return Err(WriteError::new(format!(
            "{title} has no colours; write a .ron or .cpn file, or unfold the colours first"
        )));
    }
    let Some(write) = entry.write_net else {
        out.warn(format!(
            "{} holds no net, so this is the net's marking graph, with silent steps as “i”.",
            entry.title
        ));
        return system(out, format, &marking_graph(sheet, budget)?);
    };
    let losses = losses::of(sheet, format);
    // What changes the behaviour comes first, and the writer for CPN Tools tells that itself.
    if format != Format::CpnTools {
        out.warnings.extend(losses.iter().cloned());
    }
    write(out, sheet, budget)?;
    out.warnings.extend(losses);
    Ok(())
}

fn system(out: &mut Writing, format: Format, system: &SystemSheet) -> Result<(), WriteError> {
    let mut states = system.states.values();
    if states.any(|state| state.at != kurbo::Point::ORIGIN) {
        out.warn(format!("{} cannot keep positions.", format.title()));
    }
    let write = format.entry().write_system.ok_or_else(|| {
        let title = format.title();
        WriteError::new(format!(
            "{title} holds nets, and this is a transition system; write .aut, .apt or .ron"
        ))
    })?;
    Ok(write(out, system)?)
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
