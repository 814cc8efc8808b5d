//! What a figure can be of.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::net::Marking;

use super::{Figure, NetContent, Panel, Width, graphs};
use crate::layout::laid_out;
use crate::levels::Abstraction;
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
    /// The net with its bubbles, and every level above it.
    Levels,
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
        Self::to_width(project, id, view, (marking, None), budget)
    }

    /// As [`new`](Self::new). Given a width, nets are wound and stacked so that their type stays
    /// large enough at that width.
    pub fn to_width(
        project: &Project,
        id: &Id,
        view: &View,
        (marking, width): (Option<&Marking>, Option<Width>),
        budget: &Budget,
    ) -> Result<Self, WriteError> {
        let sheet = match (project.net(id), project.system(id), view) {
            (Some(sheet), ..) => sheet,
            (_, Some(system), View::Whole) => {
                return Ok(graphs::of_system(system, budget)?.within(width));
            }
            _ => return Err(WriteError::new("this figure needs a net")),
        };
        refuse_unbuilt(sheet)?;
        let levels = match view {
            View::Markings => return Ok(graphs::of_markings(sheet, marking, budget)?.within(width)),
            View::Prefix => return Ok(graphs::of_prefix(sheet, budget)?.within(width)),
            View::ServiceTree => {
                return Ok(graphs::of_services(project, sheet, budget)?.within(width));
            }
            View::Bubbles | View::Levels if sheet.refinement.is_empty() => {
                return Err(WriteError::new("the net has no bubbles and refines no other net"));
            }
            View::Whole | View::Selection(_) => 1,
            View::Bubbles => 2,
            View::Levels => project.nets.len() + 1,
        };
        let mut nets = Level::chain(project, sheet, levels, budget)?;
        let mut marking = marking.cloned();
        for net in &mut nets {
            if let Some(now) = marking.take() {
                let mut counts = now.counts().iter().copied();
                net.sheet
                    .places
                    .change_all(|_, place| place.tokens = counts.next().unwrap_or_default());
                marking = net.above.as_ref().map(|seen| seen.map.marking(&now, &seen.net));
            }
        }
        if let View::Selection(items) = view {
            keep(&mut nets[0].sheet, items);
        }
        let figure = match width {
            Some(width) => super::width::fitted(nets, width, budget),
            None => {
                Self::of_levels(nets.iter().map(|it| (it, it.panel(&it.sheet))).collect(), false)
            }
        };
        Ok(figure.named(&sheet.name))
    }

    /// The finest comes first, and is drawn on the left or at the bottom.
    pub(super) fn of_levels(mut levels: Vec<(&Level, Panel)>, is_stacked: bool) -> Self {
        if levels.len() == 1 {
            return Self::of("", levels.remove(0).1);
        }
        let headed = levels.into_iter().map(|(level, panel)| (level.sheet.name.as_str(), panel));
        if is_stacked {
            Self::stacked(headed.rev().collect())
        } else {
            Self::side_by_side(headed.collect())
        }
    }
}

/// One net of a figure, with its maps to those beside it.
pub(super) struct Level {
    pub(super) sheet: Sheet,
    below: Option<Rc<Abstraction>>,
    above: Option<Rc<Abstraction>>,
}

impl Level {
    fn chain(
        project: &Project,
        sheet: &Arc<Sheet>,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, WriteError> {
        let (mut levels, mut project, mut next) =
            (Vec::<Self>::new(), project.clone(), Some(sheet.clone()));
        while let Some(sheet) = next.take() {
            let sheet = if sheet.lacks_positions() {
                laid_out(&sheet, budget)?.into_owned()
            } else {
                Sheet::clone(&sheet)
            };
            // A live quotient is drawn after the net.
            project.net_mut(&sheet.id).into_iter().for_each(|it| *it = sheet.clone());
            let goes_on = levels.len() + 1 < most && !sheet.refinement.is_empty();
            let above = goes_on.then(|| project.abstraction(&sheet.id)).flatten().map(Rc::new);
            next = above.as_ref().map(|seen| seen.sheet.clone());
            levels.push(Self {
                sheet,
                below: levels.last().and_then(|it| it.above.clone()),
                above,
            });
        }
        Ok(levels)
    }

    pub(super) fn groups(&self) -> Vec<Vec<Id>> {
        let members = |seen: &Rc<Abstraction>| {
            seen.titled().map(|it| it.members.iter().map(|node| seen.id(*node)).collect()).collect()
        };
        self.above.as_ref().map(members).unwrap_or_default()
    }

    /// `sheet` is this level's, however its nodes lie.
    pub(super) fn panel(&self, sheet: &Sheet) -> Panel {
        let (drawing, mut decor, mut groups) = (Drawing::new(sheet), Decor::default(), Vec::new());
        self.below.iter().for_each(|seen| seen.tint_images(&mut decor));
        if let Some(seen) = &self.above {
            seen.draw(&drawing, &mut decor);
            groups
                .extend(seen.titled().map(|bubble| (bubble.name.clone(), bubble.shapes(&drawing))));
        }
        Panel::of_net(NetContent { drawing, decor, groups })
    }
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
    sheet.parts.retain(|_, part| part.nodes.is_subset(&nodes));
}
