//! The gestures of the Bubbles mode.

use egui::{CursorIcon, Ui};
use kurbo::Point;
use refinet_core::net::Node;
use refinet_core::words::quoted;
use refinet_document::levels::Region;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink, Shape, Stroke};

use super::carry::Carry;
use super::regions::Regions;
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
        regions: &Regions,
    ) {
        if !view.is_direct {
            editor.hint("This is a composite map · choose the nearest level to change the bubbles");
            return self.let_go(editor);
        }
        match pane.canvas.drag() {
            Some(drag) => self.drag(editor, pane, view, regions, drag),
            None => {
                self.let_go(editor);
                point(editor, pane, view, regions);
            }
        }
        if let Self::Carrying(_) = self {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        editor.hint(if view.seen.is_live {
            "Drop a node on another, or draw a loop, to make a bubble · drag nodes in and out · double-click folds"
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
        regions: &Regions,
        drag: Drag,
    ) {
        // With Shift a drag selects a box, as in the other modes.
        if drag.phase == Phase::Started && !pane.canvas.modifiers().shift {
            let grabbed = under(editor, pane, regions, drag.from);
            *self = match grabbed {
                Some(nodes) => {
                    Self::Carrying(Box::new(Carry::new(editor, view, &regions.outlines, nodes)))
                }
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
    pub(super) fn bubbles(&self, view: &View) -> Option<Vec<Region>> {
        match self {
            Self::Carrying(carry) => Some(carry.bubbles(view)),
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

/// The node at the point, or else all the nodes of the fold or the bubble there.
fn under(editor: &Editor, pane: &Pane, regions: &Regions, point: Point) -> Option<Vec<Node>> {
    let Some(node) = pane.hit(editor, point).and_then(|hit| hit.node()) else {
        let bubble = regions.at(point).filter(|it| it.image.is_some());
        return regions.titled_at(point).or(bubble).map(|it| it.region.members.clone());
    };
    let drawing = pane.model(editor)?.drawing;
    let members: Vec<Node> = drawing.members(drawing.node(node)).map(|it| it.node).collect();
    Some(if members.is_empty() { vec![node] } else { members })
}

/// Hovering and clicking.
fn point(editor: &mut Editor, pane: &mut Pane, view: &View, regions: &Regions) {
    let Some(at) = pane.canvas.clicked().or(pane.canvas.pointer()) else { return };
    let Some(nodes) = under(editor, pane, regions, at) else { return };
    view.light(editor, &[], view.seen.map.get(nodes[0]).as_slice(), Ink::Accent);
    if let Some(nested) =
        regions.titled_at(at).or(regions.at(at)).filter(|_| pane.canvas.double_clicked().is_some())
    {
        match regions.titled_at(at) {
            Some(_) => editor.run(Action::RenameBubble),
            None => nested.toggle(editor),
        }
        pane.canvas.claim();
    } else if nodes.len() > 1 && pane.canvas.clicked().is_some() && !pane.canvas.modifiers().shift {
        editor.select_nodes(view.ids(nodes));
        pane.canvas.claim();
    }
}

/// Outside the Bubbles mode, a click on a title selects its nodes and a double-click folds them.
pub(super) fn fold_by_title(editor: &mut Editor, pane: &mut Pane, regions: &Regions) {
    let at =
        pane.canvas.clicked().or(pane.canvas.pointer()).filter(|_| pane.canvas.drag().is_none());
    let at = at.filter(|at| regions.titled_at(*at).is_some() && pane.hit(editor, *at).is_none());
    let Some(nested) = at.and_then(|at| regions.titled_at(at)) else { return };
    editor.hint(format!("Double-click to fold {} to one shape", quoted(&nested.region.name)));
    if pane.canvas.double_clicked().is_some() {
        nested.toggle(editor);
    } else if let Some(ids) = pane.canvas.clicked().and(editor.model()).map(|it| nested.ids(&it)) {
        editor.select_nodes(ids);
    }
    pane.canvas.claim();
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
    if pane.canvas.double_clicked().is_some() {
        editor.run(Action::ToggleBubble);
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
