//! The drags that only Draw mode has: new arcs, arc ends, bends and names.

use std::collections::BTreeSet;

use kurbo::{Line, ParamCurveNearest, Point, Vec2};
use refinet_core::net::Node;
use refinet_document::edits::End;
use refinet_document::model::{ArcStyle, Id, Item, NodeKind};
use refinet_document::scene::{Decor, Drawing, DrawnArc, Hit, Ink, Outline, Route, Shape, Stroke};

use super::tools::Tool;
use crate::canvas::Drag;
use crate::desktop::ALT;
use crate::editor::{Editor, Model, Pane, snap};

/// A drag from a rim that ends nearer than this to the node's centre was a slip.
const SHORTEST_ARC: f64 = 44.0;

pub(super) enum Target {
    Node(Id),
    Canvas(Point),
}

pub(super) enum Dragging {
    NewArc { from: Id, to: Target },
    ArcEnd { arc: Id, end: End, to: Target },
    Bend { arc: Id, bends: Vec<Point>, index: usize },
    Name { node: Id, start: Vec2, offset: Vec2 },
}

impl Dragging {
    pub(super) fn begin(editor: &mut Editor, pane: &Pane, at: Point, tool: Tool) -> Option<Self> {
        let (model, reach) = (editor.model()?, pane.canvas.reach() * 1.4);
        if let Some(arc) = only_arc(editor, &model.drawing) {
            let grabbed = handles(arc).into_iter().find(|(_, handle)| handle.distance(at) <= reach);
            if let Some((end, _)) = grabbed {
                return Some(Self::ArcEnd { arc: arc.id.clone(), end, to: Target::Canvas(at) });
            }
        }
        let hit = pane.hit(editor, at)?;
        if hit.node().is_some_and(|node| editor.is_folded(&model.id(node))) {
            return None;
        }
        if let Some(node) = tool.starts_arc(&hit) {
            return Some(Self::NewArc { from: model.id(node), to: Target::Canvas(at) });
        }
        match hit {
            Hit::Name(node) => {
                let start =
                    model.drawing.node(node).caption.rect().center() - model.drawing.centre(node);
                Some(Self::Name { node: model.id(node), start, offset: start })
            }
            Hit::Arc(id) => {
                let arc = model.drawing.find_arc(&id)?;
                let mut bends = arc.bends.clone();
                let index = bend_near(arc, at, reach).unwrap_or_else(|| {
                    let stops = stops(&model.drawing, arc, &bends);
                    let away = |index: &usize| distance(at, stops[*index], stops[index + 1]);
                    let index =
                        (0..=bends.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
                    bends.insert(index, at);
                    index
                });
                editor.selection = [Item::Arc(id.clone())].into();
                Some(Self::Bend { arc: id, bends, index })
            }
            _ => None,
        }
    }

    pub(super) fn follow(&mut self, editor: &mut Editor, pane: &Pane, drag: Drag) {
        let spot = snap(editor, &pane.canvas, drag.to, &BTreeSet::new()).0;
        let under = |editor: &Editor| match pane.hit(editor, drag.to) {
            Some(Hit::Node(node) | Hit::Rim(node)) => {
                editor.model().map(|model| Target::Node(model.id(node)))
            }
            _ => None,
        };
        match self {
            Self::NewArc { to, .. } => {
                *to = under(editor).unwrap_or(Target::Canvas(spot));
                editor.hint(
                    "Drop on a node to connect, or on empty canvas for a new node · Esc cancels",
                );
            }
            Self::ArcEnd { to, .. } => {
                *to = under(editor).unwrap_or(Target::Canvas(drag.to));
                editor.hint("Drop on another node of the same kind · Esc cancels");
            }
            Self::Bend { arc, bends, index } => {
                bends[*index] = spot;
                editor.preview(|drawing| drawing.set_bends(arc, bends.clone()));
                editor.hint(format!("Drop it in line to take the bend away · {ALT} moves freely"));
            }
            Self::Name { node, start, offset } => {
                *offset = (*start + (drag.to - drag.from)).round();
                editor.preview(|drawing| drawing.set_name_offset(node, *offset));
            }
        }
    }

    /// Makes the edit, and returns what it added.
    pub(super) fn finish(self, editor: &mut Editor) -> Option<Item> {
        match self {
            Self::NewArc { to: Target::Node(to), .. }
            | Self::ArcEnd { to: Target::Node(to), .. }
                if editor.is_folded(&to) =>
            {
                editor.tell("Open the folded part first, and join one of its nodes.");
            }
            Self::NewArc { from, to: Target::Node(to) } => {
                return editor.edit_sheet("Add an arc", |sheet| sheet.connect(&from, &to))?;
            }
            Self::NewArc { from, to: Target::Canvas(at) }
                if editor.sheet()?.position(&from)?.distance(at) >= SHORTEST_ARC =>
            {
                return editor
                    .edit_sheet("Add a node and an arc", |sheet| sheet.extend(&from, at))?
                    .map(Item::Node);
            }
            Self::ArcEnd { arc, end, to: Target::Node(node) } => {
                if !editor
                    .edit_sheet("Reconnect the arc", |sheet| sheet.reconnect(&arc, end, &node))?
                {
                    editor.tell("An arc joins a place and a transition.");
                }
            }
            Self::NewArc { .. } | Self::ArcEnd { .. } => {}
            Self::Bend { arc, mut bends, index } => {
                let stops = editor.model().and_then(|model| {
                    Some(stops(&model.drawing, model.drawing.find_arc(&arc)?, &bends))
                })?;
                if distance(bends[index], stops[index], stops[index + 2]) < 5.0 {
                    bends.remove(index);
                }
                editor.edit_sheet("Bend the arc", |sheet| sheet.set_bends(&arc, &bends));
            }
            Self::Name { node, offset, .. } => {
                editor.edit_sheet("Move the name", |sheet| sheet.put_name(&node, Some(offset)));
            }
        }
        None
    }

    pub(super) fn decorate(&self, model: &Model, decor: &mut Decor) {
        let drawing = &model.drawing;
        match self {
            Self::NewArc { from, to: Target::Node(to) } => show_link(model, from, to, decor),
            Self::NewArc { from, to: Target::Canvas(at) } => {
                if let Some(from) = drawing
                    .find(from)
                    .filter(|from| from.outline.centre().distance(*at) >= SHORTEST_ARC)
                {
                    let new = Outline::of(kind(from.node).other(), *at);
                    decor.over.push(ghost(new));
                    arrow(from.outline, new, decor);
                }
            }
            Self::ArcEnd { arc, end, to } => {
                let loose = match to {
                    Target::Node(id) => drawing.find(id).map(|node| node.outline),
                    Target::Canvas(at) => Some(Outline::Circle(*at, 0.5)),
                };
                if let Some((arc, loose)) = drawing.find_arc(arc).zip(loose) {
                    decor.arc(arc.from, arc.to).faded = true;
                    match end {
                        End::Source => arrow(loose, drawing.node(arc.to).outline, decor),
                        End::Target => arrow(drawing.node(arc.from).outline, loose, decor),
                    }
                }
            }
            Self::Bend { .. } | Self::Name { .. } => {}
        }
    }
}

/// What connecting the two nodes would add.
pub(super) fn show_link(model: &Model, from: &Id, to: &Id, decor: &mut Decor) {
    let Some((from, to)) =
        model.drawing.find(from).zip(model.drawing.find(to)).filter(|_| from != to)
    else {
        return;
    };
    decor.node(to.node).glow = Some(Ink::Accent);
    if kind(from.node) == kind(to.node) {
        let between = Outline::of(
            kind(from.node).other(),
            from.outline.centre().midpoint(to.outline.centre()),
        );
        decor.over.push(ghost(between));
        arrow(from.outline, between, decor);
        arrow(between, to.outline, decor);
    } else {
        arrow(from.outline, to.outline, decor);
    }
}

pub(super) fn ghost(outline: Outline) -> Shape {
    outline.shape(0.0, Some(Ink::Accent.tint(8)), Some(Stroke::new(Ink::Accent, 1.5).dashed(true)))
}

pub(super) fn show_handles(editor: &Editor, model: &Model, decor: &mut Decor) {
    if let Some(arc) = only_arc(editor, &model.drawing) {
        let handle = |centre| Shape::Circle {
            centre,
            radius: 3.8,
            fill: Some(Ink::Surface.into()),
            stroke: Some(Stroke::new(Ink::Accent, 1.5)),
        };
        decor.over.extend(
            handles(arc).map(|(_, at)| at).into_iter().chain(arc.bends.iter().copied()).map(handle),
        );
    }
}

/// Whether there was a bend at that point.
pub(super) fn remove_bend(editor: &mut Editor, arc: &Id, at: Point, reach: f64) -> bool {
    let found = editor.model().and_then(|model| {
        model
            .drawing
            .find_arc(arc)
            .and_then(|arc| Some((arc.bends.clone(), bend_near(arc, at, reach * 1.4)?)))
    });
    let Some((mut bends, index)) = found else { return false };
    bends.remove(index);
    editor.edit_sheet("Remove the bend", |sheet| sheet.set_bends(arc, &bends));
    true
}

fn only_arc<'a>(editor: &Editor, drawing: &'a Drawing) -> Option<&'a DrawnArc> {
    match editor.selection.first() {
        Some(Item::Arc(id)) if editor.selection.len() == 1 => drawing.find_arc(id),
        _ => None,
    }
}

/// A little way in from each end, so that the rims stay free for new arcs and the head stays in sight.
fn handles(arc: &DrawnArc) -> [(End, Point); 2] {
    let length: f64 = arc.route.pieces().map(|piece| piece.length()).sum();
    let inset = (15.0 / length.max(1.0)).min(0.35);
    [(End::Source, arc.route.along(inset).0), (End::Target, arc.route.along(1.0 - inset).0)]
}

fn bend_near(arc: &DrawnArc, at: Point, reach: f64) -> Option<usize> {
    arc.bends.iter().position(|bend| bend.distance(at) <= reach)
}

fn stops(drawing: &Drawing, arc: &DrawnArc, bends: &[Point]) -> Vec<Point> {
    [drawing.centre(arc.from)]
        .into_iter()
        .chain(bends.iter().copied())
        .chain([drawing.centre(arc.to)])
        .collect()
}

fn distance(point: Point, from: Point, to: Point) -> f64 {
    Line::new(from, to).nearest(point, 0.1).distance_sq.sqrt()
}

fn arrow(from: Outline, to: Outline, decor: &mut Decor) {
    Route::new(from, &[], to, false).draw(
        ArcStyle::Plain,
        Stroke::new(Ink::Accent, 1.6),
        &mut decor.over,
    );
}

fn kind(node: Node) -> NodeKind {
    if node.is_place() { NodeKind::Place } else { NodeKind::Transition }
}
