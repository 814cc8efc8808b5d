//! The open net, and the net beside it.

use egui::{Align2, CursorIcon, Sense, Ui, UiBuilder, vec2};
use refinet_core::net::Node;
use refinet_core::words::counted;
use refinet_document::model::{Id, Item};
use refinet_document::scene::{Decor, Detail, DrawnNode, Ink};

use super::menus;
use crate::canvas::{Canvas, Side, minimap};
use crate::editor::{Editor, Model, Pane};
use crate::feature::Features;
use crate::theme::{self, Theme};
use crate::widgets::paint_line;

/// More names than this on view would slow every frame, and help nobody.
const MOST_NAMED: usize = 300;

#[derive(Default)]
pub(super) struct Panes {
    pub(super) has_second: bool,
    /// The main pane's share of the width, once the user has set it.
    share: Option<f32>,
    /// Until then, a share that suits the open net as it was when the second pane appeared.
    suited: Option<((u64, Id), f32)>,
}

impl Panes {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        let redrawn = editor
            .model()
            .and_then(|model| features.each().find_map(|feature| feature.redraw(editor, &model)));
        let (all, beside) =
            (ui.max_rect(), features.each().find_map(|feature| feature.beside(editor)));
        self.has_second = beside.is_some();
        let Some(beside) = beside else {
            return pane(ui, all, editor, features, (Side::Main, redrawn, ""));
        };
        let subject = (editor.revision().0, editor.open_id().clone());
        self.suited.take_if(|(suits, _)| *suits != subject);
        let (_, suited) = self.suited.get_or_insert_with(|| {
            let width = |model: Option<&Model>| {
                model.and_then(|it| it.drawing.bounds()).map_or(0.0, |it| it.width()) + 100.0
            };
            let (ours, theirs) = (width(editor.model().as_ref()), width(Some(&beside.model)));
            (subject, (ours / (ours + theirs)).clamp(0.55, 0.66) as f32)
        });
        let (left, right) = all.split_left_right_at_fraction(self.share.unwrap_or(*suited));
        pane(ui, left, editor, features, (Side::Main, redrawn, beside.roles[0]));
        pane(ui, right, editor, features, (Side::Second, Some(beside.model), beside.roles[1]));
        ui.painter().vline(right.left(), all.y_range(), Theme::of(ui.ctx()).hairline());
        let divider = ui.interact(
            right.with_max_x(right.left()).expand2(vec2(3.0, 0.0)),
            ui.scope_id().with("divider"),
            Sense::DRAG,
        );
        if let Some(pointer) =
            divider.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal).interact_pointer_pos()
        {
            self.share = Some(((pointer.x - all.left()) / all.width()).clamp(0.2, 0.85));
        }
    }
}

fn pane(
    ui: &mut Ui,
    rect: egui::Rect,
    editor: &mut Editor,
    features: &mut Features,
    (side, shown, role): (Side, Option<Model>, &str),
) {
    let mut ui = ui.new_child(UiBuilder::new().id_salt(side).max_rect(rect));
    ui.shrink_clip_rect(rect);
    let Some((id, bounds)) = shown
        .clone()
        .or_else(|| editor.model())
        .map(|model| (model.sheet.id.clone(), extent(&model)))
    else {
        return;
    };
    let (grid, name) = (
        editor.settings.show_grid && !editor.is_presenting,
        if side == Side::Main { "Canvas" } else { "Second canvas" },
    );
    editor.camera(side, &id).magnifies = editor.is_presenting;
    let canvas = Canvas::show(&mut ui, name, editor.camera(side, &id), bounds, grid);
    editor.viewports.insert(side, canvas.view);
    let mut pane = Pane { canvas, side, shown };
    features.each().for_each(|feature| feature.gesture(&mut ui, editor, &mut pane));

    let Some(model) = pane.model(editor) else { return };
    let (view, mut decor) = (pane.canvas.view, Decor::default());
    features.each().for_each(|feature| feature.decorate(editor, &model, side, &mut decor));
    if let Some(on_view) = &mut editor.requests.gathering {
        on_view.panes.push((model.clone(), decor.clone()));
    }
    editor.messages.lights_on(&model).for_each(|(node, ink)| decor.light([node], ink));
    if side == Side::Main {
        model.drawing.mark_selected(&editor.selection, view.visible(), view.detail(), &mut decor);
        egui::Popup::context_menu(&pane.canvas.response)
            .style(menus::roomy)
            .show(|ui| menus::context_menu(ui, editor, features));
    }
    pane.canvas.paint(&model.drawing.scene_in(Some(view.visible()), view.detail(), &decor));
    if pane.canvas.is_read_aloud() && view.detail() > Detail::Outlines {
        for node in model.drawing.nodes_in(view.visible()).take(MOST_NAMED) {
            let is_selected =
                side == Side::Main && editor.selection.contains(&Item::Node(node.id.clone()));
            pane.canvas.name(
                &ui,
                &node.id,
                node.outline.bounds(),
                is_selected,
                &spoken(&model, node, &decor),
            );
        }
    }
    if editor.settings.show_minimap && !editor.is_presenting {
        minimap(&ui, view, &model.drawing, editor.camera(side, &id));
    }
    title(&ui, rect, &model.sheet.name, role, if editor.is_presenting { 1.8 } else { 1.0 });
}

/// Bubbles and regions reach a little beyond the nodes, and a region has its title above it.
fn extent(model: &Model) -> Option<kurbo::Rect> {
    let above = if model.sheet.composition.is_live() { 36.0 } else { 0.0 };
    Some(model.drawing.bounds()? + kurbo::Insets::new(12.0, above, 12.0, 0.0))
}

fn title(ui: &Ui, rect: egui::Rect, name: &str, role: &str, scale: f32) {
    let role = if name.ends_with(role) { "" } else { role };
    let backdrop = ui.painter().add(egui::Shape::Noop);
    let name = paint_line(
        ui,
        rect.min + vec2(20.0, 23.0) * scale,
        Align2::LEFT_CENTER,
        name,
        theme::bold(theme::TEXT * scale),
        Ink::Text,
        rect.width() - 110.0,
    );
    let role = paint_line(
        ui,
        name.right_center() + vec2(12.0, 0.0),
        Align2::LEFT_CENTER,
        role,
        theme::regular(theme::SMALL * scale),
        Ink::Muted,
        140.0,
    );
    let paper = Theme::of(ui.ctx()).ink(Ink::Paper.faded(88));
    ui.painter().set(
        backdrop,
        egui::Shape::rect_filled(name.union(role).expand2(vec2(8.0, 4.0)), 6.0, paper),
    );
}

/// "place ready, 1 token"; "transition go, enabled".
fn spoken(model: &Model, node: &DrawnNode, decor: &Decor) -> String {
    let name = model.sheet.title(&node.id);
    match node.node {
        Node::Place(_) => {
            format!("place {name}, {}", counted(decor.tokens(node.node, node.tokens), "token"))
        }
        Node::Transition(_) if model.sheet.is_coloured() => format!("transition {name}"),
        Node::Transition(transition) => {
            let marking = decor
                .marking
                .as_ref()
                .filter(|it| it.counts().len() == model.net.place_count())
                .unwrap_or(model.net.initial());
            format!(
                "transition {name}, {}",
                if model.net.is_enabled(marking, transition) { "enabled" } else { "disabled" }
            )
        }
    }
}
