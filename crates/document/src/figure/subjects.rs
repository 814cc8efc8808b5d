//! What a figure can be of.

use std::collections::BTreeSet;

use refinet_core::Budget;
use refinet_core::net::Marking;

use super::{Figure, NetContent, Panel, graphs};
use crate::layout::laid_out;
use crate::model::{Id, Item, Project, Sheet};
use crate::scene::{Decor, Drawing};
use crate::storage::{WriteError, refuse_unbuilt};

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The net, or the transition system.
    #[default]
    Whole,
    /// These nodes and notes, and the arcs between the nodes.
    Selection(BTreeSet<Item>),
    /// The net with its bubbles, beside its abstraction.
    Bubbles,
    /// The graph of the markings that the net can reach, or an unbounded net's coverability graph.
    Markings,
    /// A complete prefix of the net's unfolding, with its cut-offs.
    Prefix,
    /// The services that the net is composed of, with the verdict on each link.
    ServiceTree,
}

impl Figure {
    /// `marking` is shown in place of the initial one. What lacks positions is laid out.
    pub fn new(
        project: &Project,
        id: &Id,
        view: &View,
        marking: Option<&Marking>,
        budget: &Budget,
    ) -> Result<Self, WriteError> {
        let sheet = match (project.net(id), project.system(id), view) {
            (Some(sheet), ..) => sheet,
            (_, Some(system), View::Whole) => return Ok(graphs::of_system(system, budget)?),
            _ => return Err(WriteError::new("this figure needs a net")),
        };
        refuse_unbuilt(sheet)?;
        match view {
            View::Markings => return graphs::of_markings(sheet, marking, budget),
            View::Prefix => return graphs::of_prefix(sheet, budget),
            View::ServiceTree => return graphs::of_services(project, sheet, budget),
            View::Whole | View::Selection(_) | View::Bubbles => {}
        }
        let mut sheet = laid_out(sheet, budget)?.into_owned();
        if let Some(marking) = marking {
            let mut counts = marking.counts().iter().copied();
            sheet.places.change_all(|_, place| place.tokens = counts.next().unwrap_or_default());
        }
        match view {
            View::Bubbles => return of_bubbles(project, sheet, marking, budget),
            View::Selection(items) => keep(&mut sheet, items),
            _ => {}
        }
        Ok(Self::of(&sheet.name, Panel::of_net(plain(&sheet))))
    }
}

fn plain(sheet: &Sheet) -> NetContent {
    NetContent { drawing: Drawing::new(sheet), decor: Decor::default(), groups: Vec::new() }
}

fn of_bubbles(
    project: &Project,
    sheet: Sheet,
    marking: Option<&Marking>,
    budget: &Budget,
) -> Result<Figure, WriteError> {
    let (id, name, mut refined) = (sheet.id.clone(), sheet.name.clone(), plain(&sheet));
    let has_bubbles = !sheet.refinement.is_empty();
    let mut project = project.clone();
    if let Some(stored) = project.net_mut(&id) {
        *stored = sheet;
    }
    let seen = has_bubbles.then(|| project.abstraction(&id)).flatten();
    let seen =
        seen.ok_or_else(|| WriteError::new("the net has no bubbles and refines no other net"))?;
    seen.draw(&refined.drawing, &mut refined.decor);
    let bubbles = seen.bubbles.iter().filter(|bubble| bubble.image.is_place());
    refined.groups = bubbles.map(|bubble| (bubble.name.clone(), bubble.members.clone())).collect();

    let mut coarse = plain(&*laid_out(&seen.sheet, budget)?);
    seen.tint_images(&mut coarse.decor);
    coarse.decor.marking = marking.map(|marking| seen.map.marking(marking, &seen.net));
    Ok(Figure::side_by_side(vec![
        (&name, Panel::of_net(refined)),
        (&seen.sheet.name, Panel::of_net(coarse)),
    ]))
}

/// A selected arc brings its ends along.
fn keep(sheet: &mut Sheet, items: &BTreeSet<Item>) {
    let arcs = sheet.arcs.iter().filter(|(id, _)| items.contains(&Item::Arc((*id).clone())));
    let ends = arcs.flat_map(|(_, arc)| [&arc.from, &arc.to]);
    let nodes: BTreeSet<Id> = items.iter().filter_map(Item::node).chain(ends).cloned().collect();
    sheet.places.retain(|id, _| nodes.contains(id));
    sheet.transitions.retain(|id, _| nodes.contains(id));
    sheet.arcs.retain(|_, arc| nodes.contains(&arc.from) && nodes.contains(&arc.to));
    sheet.notes.retain(|id, _| items.contains(&Item::Note(id.clone())));
}
