//! Nodes that are being dragged in the Bubbles mode, and what letting go would do.

use std::collections::BTreeSet;

use kurbo::{ParamCurveNearest, Point, Rect, Vec2};
use refinet_core::net::Node;
use refinet_core::words::quoted;
use refinet_document::levels::{Bubble, Outlines, Region, RegionKind};
use refinet_document::model::{Item, NodeKind};
use refinet_document::scene::{Decor, Ink, Outline, Stroke};

use super::hand;
use super::view::View;
use crate::action::Action;
use crate::canvas::{Drag, Side};
use crate::editor::{Editor, Pane, snap};

/// How far a bubble stretches after a node before it lets go.
const STRETCH: f64 = 56.0;

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Move,
    /// On another node, with which they form a bubble; they keep their positions.
    With(Node),
    /// Inside the bubble of this image, which then grows round them where they were.
    Into(Node),
    Out,
    /// Over the abstract net, and perhaps on a node of it; they keep their positions.
    Across(Point, Option<Node>),
}

pub(super) struct Carry {
    /// Sorted.
    nodes: Vec<Node>,
    items: BTreeSet<Item>,
    revision: (u64, u64),
    /// The outlines as they were before the nodes moved.
    outlines: Outlines,
    /// Where the first node was.
    anchor: Point,
    shifted: Vec2,
    aim: Aim,
}

impl Carry {
    /// Grabbing a selected node takes the whole selection.
    pub(super) fn new(
        editor: &Editor,
        view: &View,
        outlines: &Outlines,
        grabbed: Vec<Node>,
    ) -> Self {
        let selected = editor.selected_nodes();
        let mut nodes =
            if grabbed.iter().all(|it| selected.contains(it)) { selected } else { grabbed };
        nodes.sort_unstable();
        Self {
            anchor: editor.model().map_or(Point::ZERO, |model| model.drawing.centre(nodes[0])),
            items: view.ids(nodes.iter().copied()).into_iter().map(Item::Node).collect(),
            nodes,
            revision: editor.revision(),
            outlines: outlines.clone(),
            shifted: Vec2::ZERO,
            aim: Aim::Move,
        }
    }

    /// An undo in the middle of a drag may have taken the nodes away.
    pub(super) fn is_for(&self, editor: &Editor) -> bool {
        self.revision == editor.revision()
    }

    fn holds(&self, node: &Node) -> bool {
        self.nodes.binary_search(node).is_ok()
    }

    pub(super) fn follow(&mut self, editor: &mut Editor, pane: &Pane, view: &View, drag: Drag) {
        self.aim = self.aim_at(editor, pane, view, drag.to);
        let shift = if let Aim::Across(..) = self.aim {
            Vec2::ZERO
        } else {
            snap(editor, &pane.canvas, self.anchor + (drag.to - drag.from), &self.items).0
                - self.anchor
        };
        let step = shift - std::mem::replace(&mut self.shifted, shift);
        editor.preview(|drawing| drawing.shift(&self.items, step));
        let above = |image: Node| quoted(view.seen.net.name(image));
        editor.hint(match self.aim {
            Aim::Move | Aim::Across(_, None) => {
                "Drop on a node or in a bubble · Escape cancels".to_owned()
            }
            Aim::With(host) => {
                format!("Let go to put it with {}", quoted(view.seen.refined.name(host)))
            }
            Aim::Into(image) => format!("Let go to take it into {}", above(image)),
            Aim::Out => "Let go to take it out of its bubble".to_owned(),
            Aim::Across(_, Some(image)) => format!("Let go to map it onto {}", above(image)),
        });
    }

    fn aim_at(&self, editor: &Editor, pane: &Pane, view: &View, at: Point) -> Aim {
        let on_screen = pane.canvas.view.to_screen(at);
        if let Some(second) =
            editor.viewports.get(&Side::Second).filter(|it| it.rect.contains(on_screen))
        {
            let at = second.to_world(on_screen);
            return Aim::Across(at, view.above.drawing.hit(at, 14.0).and_then(|hit| hit.node()));
        }
        let host = pane.model(editor).and_then(|model| {
            let near = model.drawing.nodes_in(Rect::from_points(at, at).inflate(4.0, 4.0));
            near.map(|drawn| drawn.node).find(|node| !self.holds(node))
        });
        // Of a bubble that is carried whole, nothing is left behind to go into or out of.
        let stays = |bubble: &&Bubble| bubble.members.iter().any(|member| !self.holds(member));
        let staying = || view.seen.bubbles.iter().filter(stays);
        let is_home = |bubble: &&Bubble| bubble.members.iter().any(|member| self.holds(member));
        let is_near = |bubble: &Bubble| {
            let mut sides = self.outlines.path(&bubble.id).into_iter().flat_map(|it| it.segments());
            sides.any(|side| side.nearest(at, 1.0).distance_sq < STRETCH * STRETCH)
        };
        let mut homes = staying().filter(is_home).peekable();
        match (host, staying().find(|it| self.outlines.holds(it, at))) {
            (Some(host), _) => Aim::With(host),
            (None, Some(bubble)) if is_home(&bubble) => Aim::Move,
            (None, Some(bubble))
                if bubble.kind != RegionKind::Group || !self.nodes[0].is_place() =>
            {
                Aim::Into(bubble.image)
            }
            _ if homes.peek().is_some() && !homes.any(is_near) => Aim::Out,
            _ => Aim::Move,
        }
    }

    pub(super) fn put_down(self, editor: &mut Editor, view: &View) {
        editor.end_preview();
        let (sheet, nodes) = (&view.sheet, view.ids(self.nodes.iter().copied()));
        let label = match self.aim {
            Aim::Across(_, None) => return,
            Aim::Across(_, Some(image)) => return hand::map_onto(editor, view, &nodes, image),
            Aim::With(host) if view.seen.map.get(host).is_none() => {
                return editor.tell(format!(
                    "{} is not placed yet. Drop it on the abstract node that it stands for.",
                    quoted(view.seen.refined.name(host))
                ));
            }
            Aim::With(host) => {
                editor.edit(Action::MakeBubble.label(), |it| {
                    it.bubble_with(sheet, &nodes, &view.seen.id(host))
                });
                return;
            }
            Aim::Into(image) => {
                editor.edit("Take into the bubble", |it| {
                    it.map_onto(sheet, &nodes, &view.above.id(image))
                });
                return;
            }
            Aim::Out => Action::ReleaseFromBubble.label(),
            Aim::Move => "Move",
        };
        editor.edit(label, |project| {
            if let Some(sheet) = project.net_mut(sheet) {
                sheet.shift(&self.items, self.shifted);
            }
            if self.aim == Aim::Out {
                project.release(sheet, &nodes);
            }
        });
    }

    pub(super) fn bubbles(&self, view: &View) -> Vec<Region> {
        let (all, net) = (view.seen.bubbles.iter(), &view.seen.refined);
        let joined = match self.aim {
            Aim::Move | Aim::Across(..) => return all.map(|it| it.region.clone()).collect(),
            Aim::With(host) => view.seen.map.get(host),
            Aim::Into(image) => Some(image),
            Aim::Out => None,
        };
        let follows = |it: Node| {
            !it.is_place() && net.preset(it).chain(net.postset(it)).any(|place| self.holds(&place))
        };
        let changed = |bubble: &Bubble| {
            let mut region = bubble.region.clone();
            let is_left = bubble.image.is_place() && Some(bubble.image) != joined;
            region.members.retain(|member| !(self.holds(member) || is_left && follows(*member)));
            if Some(bubble.image) == joined {
                region.members.extend(&self.nodes);
                region.members.sort_unstable();
            }
            region
        };
        all.map(changed).collect()
    }

    pub(super) fn decorate_net(&self, decor: &mut Decor) {
        match self.aim {
            Aim::With(host) => decor.light(self.nodes.iter().copied().chain([host]), Ink::Accent),
            Aim::Across(..) => decor.light(self.nodes.iter().copied(), Ink::Accent),
            Aim::Move | Aim::Into(_) | Aim::Out => {}
        }
    }

    pub(super) fn decorate_abstract_net(&self, decor: &mut Decor) {
        if let Aim::Across(at, image) = self.aim {
            decor.light(image, Ink::Accent);
            let kind =
                if self.nodes[0].is_place() { NodeKind::Place } else { NodeKind::Transition };
            let line = Stroke::new(Ink::Accent, 1.5).dashed(true);
            decor.over.push(Outline::of(kind, at).shape(
                0.0,
                Some(Ink::Accent.faded(14)),
                Some(line),
            ));
        }
    }
}
