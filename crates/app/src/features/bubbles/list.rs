//! The bubbles, subprocesses and parts of the open net, in the left panel.

use egui::Ui;
use refinet_core::net::Node;
use refinet_core::words::{counted, quoted};
use refinet_document::levels::RegionKind;
use refinet_document::scene::Ink;

use super::Bubbles;
use super::regions::Nested;
use super::view::View;
use crate::action::Action;
use crate::editor::{Editor, Mode};
use crate::widgets::{self, Row};

const NAME: &str = "Name of the part";
/// A longer list scrolls, and leaves room for what follows.
const HIGHEST: f32 = 266.0;
/// How far from the start of a row a click is on its triangle.
const TRIANGLE: f32 = 20.0;

impl Bubbles {
    pub(super) fn list(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let view = self.views.current(editor);
        let (all, revision) = (self.regions.current(editor, view.as_deref()), editor.revision());
        let selected = self.regions.selected(editor).map(|it| it.region.id.clone());
        let is_alpha = self.is_alpha(editor);
        if !all.is_empty() {
            let are_bubbles = all
                .iter()
                .all(|it| matches!(it.region.kind, RegionKind::Bubble | RegionKind::Group));
            widgets::section(ui, if are_bubbles { "Bubbles" } else { "Parts" });
        }
        let rows = |ui: &mut Ui| {
            for nested in all.iter().filter(|it| !it.is_hidden) {
                let is_selected = selected.as_ref() == Some(&nested.region.id);
                ui.push_id((editor.open_id().clone(), &nested.region.id), |ui| {
                    row(ui, editor, view.as_deref(), nested, is_selected);
                    if is_selected && !nested.is_derived && editor.revision() == revision {
                        widgets::inset(ui, |ui| details(ui, editor, nested, is_alpha));
                    }
                });
                if editor.revision() != revision {
                    break;
                }
            }
        };
        if !all.is_empty() {
            egui::ScrollArea::vertical()
                .max_height(HIGHEST)
                .min_scrolled_height(HIGHEST)
                .show(ui, rows);
        }
        let is_drawn = editor.plain_model().is_some_and(|model| model.net.node_count() > 0);
        if is_drawn && editor.mode() != Mode::Play && editor.project().exercise.is_none() {
            ui.add_space(8.0);
            let above = (!all.is_empty()).then_some(Action::AbstractFurther);
            for action in [Action::RefineFurther].into_iter().chain(above) {
                if widgets::inset(ui, |ui| widgets::link(ui, &format!("+ {}", action.label())))
                    .clicked()
                {
                    editor.run(action);
                }
            }
        }
    }
}

fn row(ui: &mut Ui, editor: &mut Editor, view: Option<&View>, nested: &Nested, is_selected: bool) {
    let (region, count) = (&nested.region, nested.region.members.len());
    let row = Row::new(&region.name).depth(nested.depth).selected(is_selected);
    let (row, size) = match region.kind {
        RegionKind::Group => (row, format!("× {count}")),
        RegionKind::Part => (row.opens(!nested.is_folded), count.to_string()),
        _ => (row.opens(!nested.is_folded).ink(region.ink()), count.to_string()),
    };
    let response = row.trailing(&size, Ink::Muted).show(ui);
    let Some(model) = (response.hovered() || response.clicked()).then(|| editor.model()).flatten()
    else {
        return;
    };
    editor.light(&model, region.members.iter().copied(), Ink::Accent);
    view.into_iter().for_each(|view| view.light(editor, &[], nested.image.as_slice(), Ink::Accent));
    let (size, name) = (counted(count, "node"), quoted(&region.name));
    editor.hint(format!("{name} has {size} · click to select them · the triangle folds and opens"));
    let ids = nested.ids(&model);
    drop(model);
    let edge = response.rect.left() + Row::indent(nested.depth) + TRIANGLE;
    let is_on_triangle = response.interact_pointer_pos().is_some_and(|at| at.x < edge);
    if response.double_clicked() && !is_on_triangle || response.clicked() && is_on_triangle {
        nested.toggle(editor);
    } else if response.clicked() {
        editor.area_of(&ids).into_iter().for_each(|area| editor.main_camera().reveal(area));
        editor.select_nodes(ids);
    }
}

fn details(ui: &mut Ui, editor: &mut Editor, nested: &Nested, is_alpha: bool) {
    let (region, wants_name) = (&nested.region, editor.requests.take_view(Action::RenameBubble));
    let field = ui.scope_id().with(NAME);
    let is_whole = editor.selection.len() >= region.members.len();
    if wants_name {
        widgets::focus_field(ui, field, &region.name);
        ui.scroll_to_cursor(Some(egui::Align::Center));
    } else if !is_whole && editor.mode() != Mode::Bubbles && !ui.memory(|it| it.has_focus(field)) {
        return;
    }
    let source = editor.model().and_then(|model| nested.part(&model)?.1.source().cloned());
    editor.enter(widgets::text_field(ui, NAME, &region.name, "Name"), |editor, name| {
        let sheet = editor.open_id().clone();
        editor.edit(Action::RenameBubble.label(), |project| match region.kind {
            RegionKind::Part => project.rename_part(&sheet, &region.id, name.trim()),
            _ => project.rename_bubble(&sheet, &region.id, name.trim()),
        });
    });
    if let Some(net) = source.as_ref().and_then(|id| editor.project().net(id)) {
        widgets::muted(
            ui,
            format!("A copy of {}. An edit to either changes both.", quoted(&net.name)),
        );
    }
    let offered = [
        (
            if nested.is_folded { "Open" } else { "Fold" },
            Action::ToggleBubble,
            region.kind != RegionKind::Group,
        ),
        (Action::CutLoose.label(), Action::CutLoose, source.is_some()),
        (
            Action::CompareWithPlace.label(),
            Action::CompareWithPlace,
            is_alpha && nested.image.is_some_and(Node::is_place),
        ),
        ("Dissolve", Action::DissolveBubble, true),
    ];
    for (text, command, _) in offered.into_iter().filter(|(.., applies)| *applies) {
        if widgets::link(ui, text).clicked() {
            editor.run(command);
        }
    }
    ui.add_space(2.0);
}
