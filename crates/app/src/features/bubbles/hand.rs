//! The gestures of the Bubbles mode.

use std::borrow::Cow;

use egui::{CursorIcon, Ui};
use kurbo::Point;
use refinet_core::net::Node;
use refinet_core::words::quoted;
use refinet_document::levels::{Bubble, Outlines};
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink, Shape, Stroke};

use super::carry::Carry;
use super::commands;
use super::view::View;
use crate::action::Action;
use crate::canvas::{Drag, Phase};
use crate::editor::{Editor, Model, Pane};

#[derive(Default)]
pub(super) enum Hand {
    #[default]
    Empty,
    Lasso(Vec<Point>),
    Carrying(Box<Carry>),
}

impl Hand {
    pub(super) fn on_net(
        &mut self,
        ui: &Ui,
        editor: &mut Editor,
        pane: &mut Pane,
        view: &View,
        outlines: &Outlines,
    ) {
        if !view.is_direct {
            editor.hint("This is a composite map · choose the nearest level to change the bubbles");
            return self.let_go(editor);
        }
        match pane.canvas.drag() {
            Some(drag) => self.drag(editor, pane, view, outlines, drag),
            None => {
                self.let_go(editor);
                point(editor, pane, view, outlines);
            }
        }
        if let Self::Carrying(_) = self {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        editor.hint(if view.seen.is_live {
            "Drop a node on another, or draw a loop, to make a bubble · drag nodes in and out · double-click collapses"
        } else {
            "Drop a node on the abstract node that it stands for, or in a bubble · draw a loop to take several"
        });
    }

    /// Ends a gesture that was broken off.
    pub(super) fn let_go(&mut self, editor: &mut Editor) {
        if let Self::Carrying(_) = std::mem::take(self) {
            editor.end_preview();
        }
    }

    fn drag(
        &mut self,
        editor: &mut Editor,
        pane: &mut Pane,
        view: &View,
        outlines: &Outlines,
        drag: Drag,
    ) {
        // With Shift a drag selects a box, as in the other modes.
        if drag.phase == Phase::Started && !pane.canvas.modifiers().shift {
            let grabbed = under(editor, pane, view, outlines, drag.from);
            *self = match grabbed {
                Some(nodes) => Self::Carrying(Box::new(Carry::new(editor, view, outlines, nodes))),
                None => Self::Lasso(vec![drag.from]),
            };
        }
        match self {
            Self::Empty => return,
            Self::Lasso(points) => {
                if points
                    .last()
                    .is_none_or(|last| last.distance(drag.to) > pane.canvas.reach() / 2.0)
                {
                    points.push(drag.to);
                }
                editor.hint("Let go to take the nodes inside the loop · Escape cancels");
            }
            Self::Carrying(carry) if carry.is_for(editor) => carry.follow(editor, pane, view, drag),
            Self::Carrying(_) => self.let_go(editor),
        }
        pane.canvas.claim();
        if drag.phase == Phase::Dropped {
            match std::mem::take(self) {
                Self::Lasso(points) => enclose(editor, pane, view, &points),
                Self::Carrying(carry) => carry.put_down(editor, view),
                Self::Empty => {}
            }
        }
    }

    /// The bubbles as they would be if the user let go now.
    pub(super) fn bubbles<'a>(&self, view: &'a View) -> Cow<'a, [Bubble]> {
        match self {
            Self::Carrying(carry) => Cow::Owned(carry.bubbles(view)),
            Self::Empty | Self::Lasso(_) => Cow::Borrowed(&view.bubbles),
        }
    }

    pub(super) fn folded_preview(&self) -> Option<Model> {
        match self {
            Self::Carrying(carry) => carry.folded.clone(),
            Self::Empty | Self::Lasso(_) => None,
        }
    }

    pub(super) fn decorate_net(&self, model: &Model, decor: &mut Decor) {
        match self {
            Self::Empty => {}
            Self::Lasso(points) => {
                decor.light(inside(model, points), Ink::Accent);
                let line = Stroke::new(Ink::Accent, 1.4).dashed(true);
                decor.over.push(Shape::polygon(
                    points.iter().copied(),
                    Some(Ink::Accent.faded(7)),
                    Some(line),
                ));
            }
            Self::Carrying(carry) => carry.decorate_net(decor),
        }
    }

    pub(super) fn decorate_abstract_net(&self, decor: &mut Decor) {
        if let Self::Carrying(carry) = self {
            carry.decorate_abstract_net(decor);
        }
    }
}

/// The node at the point, or else all the nodes of the bubble there.
fn under(
    editor: &Editor,
    pane: &Pane,
    view: &View,
    outlines: &Outlines,
    point: Point,
) -> Option<Vec<Node>> {
    let node = pane.hit(editor, point).and_then(|hit| hit.node());
    let bubble = match node {
        Some(node) => view.seen.bubble_of(node).filter(|bubble| bubble.is_collapsed),
        None => titled(view, outlines, point).or_else(|| outlines.at(&view.bubbles, point)),
    };
    bubble.map(|bubble| bubble.members.clone()).or(node.map(|node| vec![node]))
}

fn titled<'a>(view: &'a View, outlines: &Outlines, point: Point) -> Option<&'a Bubble> {
    let mut bubbles = view.bubbles.iter().filter(|bubble| bubble.image.is_place());
    bubbles.find(|bubble| outlines.title(&bubble.id).is_some_and(|title| title.contains(point)))
}

/// Hovering and clicking.
fn point(editor: &mut Editor, pane: &mut Pane, view: &View, outlines: &Outlines) {
    let Some(at) = pane.canvas.clicked().or(pane.canvas.pointer()) else { return };
    let Some(nodes) = under(editor, pane, view, outlines, at) else { return };
    view.light(editor, &[], view.seen.map.get(nodes[0]).as_slice(), Ink::Accent);
    let bubble = view.seen.bubble_of(nodes[0]).filter(|bubble| bubble.image.is_place());
    if let Some(bubble) = bubble.filter(|_| pane.canvas.double_clicked().is_some()) {
        if titled(view, outlines, at).is_some() {
            editor.run(Action::RenameBubble);
        } else {
            editor.selection.clear();
            commands::toggle(editor, bubble);
        }
        pane.canvas.claim();
    } else if nodes.len() > 1 && pane.canvas.clicked().is_some() && !pane.canvas.modifiers().shift {
        editor.select_nodes(view.ids(nodes));
        pane.canvas.claim();
    }
}

fn inside(model: &Model, points: &[Point]) -> Vec<Node> {
    let items = model.drawing.items_inside(points);
    items.iter().filter_map(|item| Some(model.drawing.find(item.node()?)?.node)).collect()
}

fn enclose(editor: &mut Editor, pane: &Pane, view: &View, points: &[Point]) {
    let nodes = pane.model(editor).map(|model| inside(&model, points)).unwrap_or_default();
    let ids = view.ids(nodes.iter().copied());
    editor.select_nodes(ids.iter().cloned());
    let mut images: Vec<Node> = nodes.iter().filter_map(|node| view.seen.map.get(*node)).collect();
    images.sort_unstable();
    images.dedup();
    if nodes.len() > 1 && (view.seen.is_live || images.len() == 1) {
        editor.edit(Action::MakeBubble.label(), |project| project.bubble(&view.sheet, &ids));
        editor.selection.clear();
    } else if !nodes.is_empty() && !view.seen.is_live {
        editor.tell("Now click the abstract node that they stand for.");
    }
}

pub(super) fn on_abstract_net(editor: &mut Editor, pane: &mut Pane, view: &View) {
    let at = pane.canvas.clicked().or(pane.canvas.pointer());
    let Some(image) = at.and_then(|at| pane.hit(editor, at)?.node()) else { return };
    let (members, selected) = (view.preimage(image), editor.selected_nodes());
    view.light(editor, &members, &[image], Ink::Accent);
    // A click moves only what has no image yet, so that looking round never changes the map.
    let is_unplaced = |node: &Node| view.seen.map.get(*node).is_none();
    let would_place = view.is_direct && selected.iter().any(is_unplaced);
    let bubble = view.seen.bubbles.iter().find(|it| it.image == image && image.is_place());
    if let Some(bubble) =
        bubble.filter(|_| view.is_direct && pane.canvas.double_clicked().is_some())
    {
        commands::toggle(editor, bubble);
    } else if pane.canvas.clicked().is_some() && would_place {
        map_onto(editor, view, &view.ids(selected), image);
        editor.selection.clear();
    } else if pane.canvas.clicked().is_some() {
        editor.select_nodes(view.ids(members));
    }
    pane.canvas.claim();
}

pub(super) fn map_onto(editor: &mut Editor, view: &View, nodes: &[Id], image: Node) {
    let label = format!("Map onto {}", quoted(view.seen.net.name(image)));
    editor.edit(&label, |project| project.map_onto(&view.sheet, nodes, &view.above.id(image)));
}

pub(super) fn open_on_double_click(editor: &mut Editor, pane: &mut Pane, view: &View) {
    if !view.seen.is_live && pane.canvas.double_clicked().is_some() {
        pane.canvas.claim();
        editor.open(&view.above.sheet.id);
    }
}
