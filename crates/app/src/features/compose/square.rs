//! A composition on an interface: its checks, and its maps onto the parts.

use egui::{Align2, Ui, UiBuilder, vec2};
use refinet_core::morphism::NodeMap;
use refinet_core::net::{Net, Node};
use refinet_core::words::quoted;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use super::arguments::{claims, conclusion, light};
use super::findings::SquareFindings;
use crate::canvas::{Camera, Canvas};
use crate::editor::{Editor, Mode, Model, Pane};
use crate::tab::Tab;
use crate::theme;
use crate::widgets::{self, Check, Outcome, paint_line};

pub(super) fn cards(ui: &mut Ui, editor: &mut Editor, whole: &Sheet, found: &SquareFindings) {
    let check = &found.check;
    let all = || check.given.iter().chain(&check.projections).chain([&check.commutes]);
    let first = |holds| all().find(|it| it.verdict.holds() == holds);
    let outcome =
        Outcome::of(Some(&first(Some(false)).or(first(None)).unwrap_or(&check.commutes).verdict));
    let kind = found.square.gluing.name();
    let definition = format!(
        "The square of {kind}s commutes: the whole maps onto each part, each part onto the interface, and both ways agree."
    );
    Check::new(outcome, "The parts fit together")
        .detail(kind)
        .definition(&definition)
        .show_folding(ui, outcome != Outcome::Holds, |ui| claims(ui, all()));
    for (index, side) in found.square.sides.iter().enumerate() {
        let title = format!("The whole behaves as {}", quoted(&side.name));
        conclusion(ui, &title, &check.behaves_as(index), false);
    }
    if widgets::inset(ui, |ui| widgets::link(ui, "Show the maps")).clicked() {
        editor.open(&whole.id);
        editor.show_tab(Tab::MapsToParts);
    }
}

#[derive(Default)]
pub(super) struct SquareView {
    shown: Id,
    cameras: [Camera; 3],
    /// The node of the open net that is under the pointer.
    pointed: Option<Id>,
}

impl SquareView {
    pub(super) fn follow_pointer(&mut self, editor: &Editor, pane: &Pane) {
        let hit = pane.canvas.pointer().and_then(|at| pane.hit(editor, at));
        let pointed = hit
            .and_then(|hit| hit.node())
            .zip(pane.model(editor))
            .map(|(node, model)| model.id(node));
        if pointed != self.pointed {
            self.pointed = pointed;
            editor.ctx().request_repaint();
        }
    }

    /// The two parts with the interface between them. A node of the whole lights its three images,
    /// a node here lights all that is mapped onto it, and in Play the tokens follow.
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, found: &SquareFindings) {
        if self.shown != found.whole {
            (self.shown, self.cameras) = (found.whole.clone(), Default::default());
        }
        let (square, whole) = (&found.square, &found.square.whole.net);
        let [first, second] = &square.sides;
        let onto_interface = first.projection.then(&first.onto_interface);
        let corners: [(&Net, &NodeMap, Ink); 3] = [
            (&first.net, &first.projection, Ink::Hue(0)),
            (&square.interface, &onto_interface, Ink::Muted),
            (&second.net, &second.projection, Ink::Hue(1)),
        ];
        let chosen = self.pointed.as_ref().or(editor.selection.first().and_then(|it| it.node()));
        let chosen = chosen.and_then(|id| whole.find(id.as_str()));
        let marked = marked_places(editor, &found.whole);
        let all = ui.max_rect();
        for (index, (net, map, ink)) in corners.into_iter().enumerate() {
            let model = &found.corners[index];
            let image = |node: Node| model.net.find(net.id(map.get(node)?));
            let mut decor = Decor::default();
            decor.light(chosen.and_then(image), Ink::Accent);
            if let Some(marked) = &marked {
                model.net.places().for_each(|place| decor.node(place).tokens = Some(0));
                let images = marked.iter().filter_map(|id| image(whole.find(id.as_str())?));
                images.for_each(|place| decor.node(place).tokens = Some(1));
            }
            let width = all.width() / 3.0;
            let rect = egui::Rect::from_min_size(
                all.min + vec2(width * index as f32, 0.0),
                vec2(width - 6.0, all.height()),
            );
            let mut ui = ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect));
            if let Some(pointed) = corner(&mut ui, model, &mut self.cameras[index], decor, ink) {
                let sources = whole
                    .nodes()
                    .filter(|it| map.get(*it).is_some_and(|it| net.id(it) == pointed.as_str()));
                light(editor, &found.whole, sources.map(|node| whole.id(node)), Ink::Accent);
            }
        }
        if let Some(node) = chosen {
            let images = corners.iter().zip(&found.corners).map(|((net, map, _), model)| {
                let image =
                    map.get(node).map_or("nothing".to_owned(), |image| quoted(net.name(image)));
                format!("{image} in {}", model.sheet.name)
            });
            editor.hint(format!(
                "{} maps onto {}",
                quoted(whole.name(node)),
                refinet_core::words::listed(images)
            ));
        }
    }
}

/// In Play, the ids of the places that hold a token.
fn marked_places(editor: &Editor, sheet: &Id) -> Option<Vec<Id>> {
    let (model, game) =
        editor.model_of(sheet).zip(editor.game(sheet)).filter(|_| editor.mode() == Mode::Play)?;
    Some(game.marking().marked().map(|(place, _)| model.id(place)).collect())
}

/// Returns the node under the pointer.
fn corner(
    ui: &mut Ui,
    model: &Model,
    camera: &mut Camera,
    mut decor: Decor,
    ink: Ink,
) -> Option<Id> {
    let (rect, name) = (ui.max_rect(), &model.sheet.name);
    let canvas =
        Canvas::show(ui, &format!("Map onto {name}"), camera, model.drawing.bounds(), false);
    let pointed = canvas.pointer().and_then(|at| model.drawing.hit(at, canvas.reach())?.node());
    decor.light(pointed, Ink::Accent);
    canvas.paint(&canvas.view.scene(&model.drawing, &decor));
    paint_line(
        ui,
        rect.min + vec2(10.0, 14.0),
        Align2::LEFT_CENTER,
        name,
        theme::bold(theme::SMALL),
        ink,
        rect.width() - 20.0,
    );
    pointed.map(|node| model.id(node))
}
