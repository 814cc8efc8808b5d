//! The two ends of a map side by side. A drag from one to the other relates two nodes.

use egui::{CursorIcon, Key, Pos2, Ui};
use refinet_core::net::Node;
use refinet_core::words::{listed, quoted};
use refinet_document::maps::{Element, Linked};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::Families;
use super::pane::{MapPane, Mark};
use crate::canvas::{Phase, Side};
use crate::editor::Editor;
use crate::features::theory::views::Views;
use crate::theme::Theme;

const HINT: &str = "Drag a node onto its image · With Shift it keeps its other images · Drop it on empty canvas, or press Delete, to leave it out";

impl Families {
    pub(in crate::features::theory) fn centre(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        views: &mut Views,
    ) -> bool {
        let lit_for = self.linked.clone();
        if self.is_open {
            self.relink(editor);
        }
        let (Some(linked), Some((_, from, to))) =
            (self.linked.clone().filter(|_| self.shows_map()), self.made_for.clone())
        else {
            return false;
        };
        if !lit_for.is_some_and(|old| std::sync::Arc::ptr_eq(&old, &linked)) {
            self.lit = Default::default();
        }
        let (left, right) = ui.max_rect().split_left_right_at_fraction(0.55);
        let source = MapPane::show(ui, editor, views, (Side::Main, left), (&from, &linked.source));
        let target = MapPane::show(ui, editor, views, (Side::Second, right), (&to, &linked.target));
        ui.painter().vline(right.left(), right.y_range(), Theme::of(ui.ctx()).hairline());

        let pointer =
            ui.input(|input| input.pointer.latest_pos()).filter(|_| ui.ui_contains_pointer());
        let selected = self.selected.as_ref().and_then(|element| linked.source.node(element));
        let pick =
            |nodes: Vec<Node>| selected.filter(|it| nodes.contains(it)).or(nodes.first().copied());
        let image = pointer.and_then(|at| target.nodes_at(at).first().copied());
        let drag = source.canvas.drag();
        let grabbed = drag.map(|drag| source.canvas.view.to_screen(drag.from));
        let node = grabbed.or(pointer).and_then(|at| pick(source.nodes_at(at)));
        if let Some(at) = pointer.filter(|_| source.canvas.clicked().is_some()) {
            // Of several events on one arrow, each click selects the next.
            let nodes = source.nodes_at(at);
            let next = nodes
                .iter()
                .position(|it| Some(*it) == selected)
                .map_or(0, |at| (at + 1) % nodes.len());
            self.selected = nodes.get(next).map(|node| linked.source.element(*node).clone());
        }

        let relation = linked.relation();
        let pairs: Vec<(Node, Node)> = match (node.or(selected.filter(|_| image.is_none())), image)
        {
            (Some(_), _) if drag.is_some() => Vec::new(),
            (Some(node), _) => relation.images(node).map(|image| (node, image)).collect(),
            (None, image) => image
                .into_iter()
                .flat_map(|image| relation.preimages(image).map(move |it| (it, image)))
                .collect(),
        };
        let glow = |lit: &[Node], it: Node, is_active: bool| match () {
            () if is_active => Some(Ink::Accent),
            () => lit.contains(&it).then_some(Ink::Bad),
        };
        source.paint(
            |it| Mark {
                badge: badge(&linked, relation.images(it)),
                glow: glow(&self.lit[0], it, [node, selected].contains(&Some(it))),
            },
            |it| format!("source {}", linked.source_name(it)),
        );
        target.paint(
            |it| Mark {
                badge: badge(&linked, relation.preimages(it).next().map(|_| it).into_iter()),
                glow: glow(&self.lit[1], it, image == Some(it)),
            },
            |it| format!("target {}", linked.target_name(it)),
        );
        let on_screen =
            |pane: &MapPane, node| Some(pane.canvas.view.rect_to_screen(pane.area(node)?));
        for (node, image) in pairs.into_iter().take(30) {
            if let (Some(start), Some(end)) = (on_screen(&source, node), on_screen(&target, image))
            {
                thread(ui, start.right_center(), end.left_center());
            }
        }

        if let (Some(drag), Some(node)) = (drag, node) {
            let end = source.canvas.view.to_screen(drag.to);
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            on_screen(&source, node).into_iter().for_each(|start| thread(ui, start.center(), end));
            let keeps_others = source.canvas.modifiers().shift;
            if drag.phase == Phase::Dropped && right.contains(end) {
                let image = target.nodes_at(end).first().map(|it| linked.target.element(*it));
                change(editor, [&from, &to], linked.source.element(node), image, keeps_others);
            }
        } else if let Some(node) = node {
            let images = listed(relation.images(node).map(|it| quoted(linked.target_name(it))));
            editor.hint(format!(
                "{} is mapped onto {images} · {HINT}",
                quoted(linked.source_name(node))
            ));
        }
        let deletes = |input: &egui::InputState| {
            input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace)
        };
        if let Some(node) = selected.filter(|_| !ui.ctx().text_edit_focused() && ui.input(deletes))
        {
            change(editor, [&from, &to], linked.source.element(node), None, false);
        }
        // What is selected for drawing cannot be seen here, so no key may act on it.
        editor.selection.clear();
        editor.hint(HINT);
        true
    }
}

/// The numbers of these nodes of the target, in the colour of the first.
fn badge(linked: &Linked, images: impl Iterator<Item = Node>) -> Option<(String, Ink)> {
    let numbers: Vec<usize> = images.map(|image| linked.target.number(image)).collect();
    let texts: Vec<String> = numbers.iter().map(|number| (number + 1).to_string()).collect();
    numbers.first().map(|first| (texts.join(", "), Ink::Hue(*first)))
}

fn change(
    editor: &mut Editor,
    [from, to]: [&Id; 2],
    element: &Element,
    image: Option<&Element>,
    keeps_others: bool,
) {
    if image.is_some_and(|image| std::mem::discriminant(image) != std::mem::discriminant(element)) {
        return editor.tell("A state maps onto a state, and an event onto an event.");
    }
    let Some(mut mapping) = editor.project().mapping(from, to) else { return };
    if !keeps_others {
        mapping.forget(element);
    }
    image.into_iter().for_each(|image| mapping.relate(element, image));
    editor.edit("Change the map", |project| project.set_mapping(mapping));
}

/// A curve from one pane to the other.
fn thread(ui: &Ui, start: Pos2, end: Pos2) {
    let (colour, bend) =
        (Theme::of(ui.ctx()).ink(Ink::Accent), egui::vec2((end.x - start.x).abs() * 0.4, 0.0));
    let points = [start, start + bend, end - bend, end];
    let curve = egui::epaint::CubicBezierShape::from_points_stroke(
        points,
        false,
        egui::Color32::TRANSPARENT,
        (1.6, colour),
    );
    let painter = ui.painter_at(ui.max_rect());
    painter.add(curve);
    painter.circle_filled(end, 3.0, colour);
}
