//! The open net, and the net beside it.

use egui::{Align2, Ui, UiBuilder, vec2};
use kurbo::{Point, Rect};
use refinet_core::net::Node;
use refinet_core::words::{counted, quoted};
use refinet_document::model::{Id, Item};
use refinet_document::scene::{Decor, Detail, DrawnNode, Ink};

use super::menus;
use super::split::Split;
use crate::canvas::{Canvas, Side, Viewport, minimap};
use crate::editor::{Editor, Model, Pane};
use crate::feature::{Beside, Features};
use crate::theme::{self, Theme};
use crate::widgets::{self, Icon, paint_line};

/// More names than this on view would slow every frame, and help nobody.
const MOST_NAMED: usize = 300;

#[derive(Default)]
pub(super) struct Panes {
    split: Split,
}

impl Panes {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        let (all, beside) = (
            ui.available_rect_before_wrap(),
            features.each().find_map(|feature| feature.beside(editor)),
        );
        let Some(Beside { model, roles }) = beside else {
            editor.viewports.remove(&Side::Second);
            return pane(ui, all, editor, features, (Side::Main, None, ""));
        };
        let extents = [editor.model().as_ref(), Some(&model)].map(|it| it.and_then(extent));
        let main = editor.sheet().map(|sheet| sheet.name.clone()).unwrap_or_default();
        let names = [main, model.sheet.name.clone()];
        let panes = [(Side::Main, None, roles[0]), (Side::Second, Some(model), roles[1])];
        if let Some(shut) = editor.shut_pane {
            editor.viewports.remove(&shut);
            let name = &names[shut as usize];
            for shown in panes.into_iter().filter(|it| it.0 != shut) {
                pane(ui, all, editor, features, shown);
            }
            let mut corner = corner(ui, all);
            if widgets::icon_button(
                &mut corner,
                Icon::Panes,
                &format!("Show {}", quoted(name)),
                false,
            )
            .clicked()
            {
                editor.shut_pane = None;
            }
            return;
        }
        let rects = self.split.rects(editor, all, extents);
        for ((rect, shown), name) in rects.into_iter().zip(panes).zip(&names) {
            let (side, label) = (shown.0, format!("Shut {}", quoted(name)));
            pane(ui, rect, editor, features, shown);
            if !editor.is_presenting
                && widgets::icon_button(&mut corner(ui, rect), Icon::Close, &label, false).clicked()
            {
                editor.shut_pane = Some(side);
            }
        }
        self.split.divider(ui, all);
    }
}

fn corner(ui: &mut Ui, pane: egui::Rect) -> Ui {
    let rect = egui::Rect::from_center_size(pane.right_top() + vec2(-19.0, 22.0), vec2(22.0, 22.0));
    let mut corner = ui.new_child(UiBuilder::new().max_rect(rect));
    corner.spacing_mut().interact_size.y = 20.0;
    corner
}

/// When a panel opens, what was in view whole stays so, or else the selection does.
fn keep_in_view(editor: &mut Editor, (side, id): (Side, &Id), rect: egui::Rect, all: Option<Rect>) {
    let has_shrunk = |old: &Viewport| (old.rect.size() - rect.size()).max_elem() > 0.5;
    let Some(seen) = editor.viewports.get(&side).copied().filter(has_shrunk).map(Viewport::visible)
    else {
        return;
    };
    let selected = editor
        .area_of(editor.selection.iter().filter_map(Item::node))
        .filter(|_| side == Side::Main);
    let whole =
        [all, selected].into_iter().flatten().find(|it| seen.contains_rect(it.inset(-20.0)));
    whole.into_iter().for_each(|area| editor.camera(side, id).keep_in_view(area));
}

/// The first place with a token, or else the first node that nothing leads to.
fn start(model: &Model) -> Option<Point> {
    let nodes = || model.drawing.nodes().iter();
    let first = |nodes: &mut dyn Iterator<Item = &DrawnNode>| {
        nodes.map(|it| it.outline.centre()).min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)))
    };
    let is_source = |it: &&DrawnNode| model.net.preset(it.node).next().is_none();
    first(&mut nodes().filter(|it| it.tokens > 0 && is_source(it)))
        .or_else(|| first(&mut nodes().filter(|it| it.tokens > 0)))
        .or_else(|| first(&mut nodes().filter(is_source)))
        .or_else(|| first(&mut nodes()))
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
    let Some(model) = shown.clone().or_else(|| editor.model()) else { return };
    let (id, bounds) = (model.sheet.id.clone(), extent(&model));
    let camera = editor.camera(side, &id);
    camera.start = camera.start.or_else(|| start(&model));
    // One that is held would make an edit copy the drawing.
    drop(model);
    keep_in_view(editor, (side, &id), rect, bounds);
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
        editor.select_whole_folds();
        model.drawing.mark_selected(&editor.selection, view.visible(), view.detail(), &mut decor);
        egui::Popup::context_menu(&pane.canvas.response)
            .style(menus::roomy)
            .show(|ui| menus::context_menu(ui, editor, features));
    }
    pane.canvas.paint(&view.scene(&model.drawing, &decor));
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
fn extent(model: &Model) -> Option<Rect> {
    let sheet = &model.sheet;
    let has_regions =
        !sheet.refinement.is_empty() || sheet.parts.values().any(|it| !it.is_folded());
    let (beside, above) =
        if has_regions || sheet.composition.is_live() { (20.0, 36.0) } else { (12.0, 0.0) };
    Some(model.drawing.bounds()? + kurbo::Insets::new(beside, above, beside, above / 2.0))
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
        (0.45 * rect.width()).max(120.0),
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
    if let Some(part) = node.fold.as_ref().and_then(|fold| model.sheet.parts.get(&fold.part)) {
        return format!("folded part {}, {}", part.name, counted(part.nodes.len(), "node"));
    }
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
