//! The Families tab: which kinds of morphism a map is, and an editor for the map.

mod map_editor;
mod pane;
mod search;
mod table;

use std::sync::Arc;

use egui::Ui;
use refinet_core::families::Membership;
use refinet_core::net::Node;
use refinet_core::words::quoted;
use refinet_document::families::Translation;
use refinet_document::maps::{Element, Linked};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::adding::Adding;
use super::views::Same;
use crate::editor::{Editor, Mode};
use crate::job::Unasked;
use crate::tab::Tab;
use crate::widgets;

const BACK_TO_BUBBLES: &str = "Back to the map of the bubbles";

#[derive(Default)]
pub(super) struct Families {
    /// The sheet last chosen as a target; it counts wherever the open sheet has a map onto it.
    preferred: Option<Id>,
    /// The document in which the tab has been on view.
    asked_in: Option<u64>,
    linked: Option<Arc<Linked>>,
    /// The revision and the two sheets that `linked` was made for.
    made_for: Option<((u64, u64), Id, Id)>,
    table: Unasked<Same<Linked>, Arc<[Membership]>>,
    search: search::Search,
    /// The key of the family whose clauses are shown.
    chosen: Option<&'static str>,
    selected: Option<Element>,
    /// The nodes of the source and of the target at which a clause fails, for this frame.
    lit: [Vec<Node>; 2],
    hides_map: bool,
    mode: Option<Mode>,
    is_open: bool,
    was_editing: bool,
}

impl Families {
    pub(super) fn applies(editor: &Editor) -> bool {
        let is_coloured = editor.sheet().is_some_and(|sheet| sheet.is_coloured());
        !is_coloured && !possible_targets(editor).is_empty()
    }

    /// The tab waits until it is asked for, unless the open sheet has a map of its own.
    pub(super) fn is_offered(&self, editor: &Editor) -> bool {
        let (project, open) = (editor.project(), editor.open_id());
        let has_map =
            || project.mapped_onto(open).iter().any(|to| project.maps.get(open, to).is_some());
        (self.asked_in == Some(editor.revision().0) || has_map()) && Self::applies(editor)
    }

    pub(super) fn ask_for(&mut self, editor: &mut Editor) {
        self.asked_in = Some(editor.revision().0);
        editor.show_tab(Tab::Families);
    }

    pub(super) fn begin_frame(&mut self, editor: &Editor) {
        self.was_editing = self.shows_map();
        if !std::mem::take(&mut self.is_open) {
            self.table.clear();
        }
        // The other modes need the canvas.
        if self.mode.replace(editor.mode()) != Some(editor.mode()) {
            self.hides_map = editor.mode() != Mode::Draw;
        }
        self.lit = Default::default();
    }

    fn shows_map(&self) -> bool {
        self.is_open && !self.hides_map && self.linked.is_some()
    }

    pub(super) fn is_editing(&self) -> bool {
        self.was_editing
    }

    fn target(&self) -> Option<&Id> {
        self.made_for.as_ref().map(|(_, _, to)| to)
    }

    /// Brings `linked` up to date. It keeps its address if only the drawing has changed.
    fn relink(&mut self, editor: &Editor) {
        let (project, from) = (editor.project(), editor.open_id());
        let targets = project.mapped_onto(from);
        let to = self.preferred.as_ref().filter(|it| targets.contains(it)).or(targets.first());
        let wanted = to.map(|to| (editor.revision(), from.clone(), to.clone()));
        if self.made_for != wanted {
            // Another map starts at its own strongest family, not at one that it was never meant for.
            if self.made_for.as_ref().is_none_or(|(_, old, onto)| (old, Some(onto)) != (from, to)) {
                (self.chosen, self.selected) = (None, None);
            }
            let new = to.and_then(|to| Linked::of(project, &project.mapping(from, to)?));
            if self.linked.as_deref() != new.as_ref() {
                self.linked = new.map(Arc::new);
            }
            self.made_for = wanted;
        }
    }

    pub(super) fn tab(&mut self, ui: &mut Ui, editor: &mut Editor, adding: &mut Adding) {
        (self.is_open, self.asked_in) = (true, Some(editor.revision().0));
        self.relink(editor);
        let table = self.linked.clone().and_then(|linked| {
            let key = Same(Arc::clone(&linked));
            self.table
                .ensure(editor, (key, editor.unasked), move |budget| {
                    linked.memberships(|_| true, budget).into()
                })
                .cloned()
        });
        ui.horizontal(|ui| {
            self.choose_target(ui, editor);
            if let Some(linked) = self.linked.clone() {
                self.actions(ui, editor, adding, &linked, table.as_deref().unwrap_or_default());
            }
        });
        self.table.offer(ui);
        match (&self.linked, table) {
            (Some(_), Some(table)) => self.show_table(ui, &table),
            (Some(_), None) => {
                drop(widgets::Check::new(widgets::Outcome::Pending, "Judging the map").show(ui))
            }
            (None, _) => drop(widgets::muted(
                ui,
                "Choose what to map this onto. Nodes with the same name are related to begin with, \
                 and a table shows which kinds of morphism the map is.",
            )),
        }
        if let Some(model) = editor.model().filter(|_| !self.shows_map()) {
            editor.light(&model, self.lit[0].clone(), Ink::Bad);
        }
    }

    fn choose_target(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let (from, targets) = (editor.open_id().clone(), possible_targets(editor));
        let current = targets.iter().find(|(id, _)| Some(id) == self.target());
        let text = current
            .map_or("Map onto…".to_owned(), |(_, name)| format!("Onto {} ▾", quoted(name)));
        let button = if current.is_some() {
            widgets::button(ui, &text)
        } else {
            widgets::primary_button(ui, &text)
        };
        egui::Popup::menu(&button).show(|ui| {
            let existing = editor.project().mapped_onto(&from);
            for (to, name) in &targets {
                let is_new = !existing.contains(to);
                let text =
                    if is_new { format!("New map onto {}", quoted(name)) } else { quoted(name) };
                if ui.button(text).clicked() {
                    if is_new {
                        editor.edit("Add a map", |project| {
                            let mapping = project.mapping(&from, to);
                            project.maps.set(
                                mapping.unwrap_or_else(|| project.mapping_by_names(&from, to)),
                            );
                        });
                    }
                    self.preferred = Some(to.clone());
                }
            }
            self.offer_search(ui, editor);
            if let Some(to) =
                self.target().filter(|to| editor.project().maps.get(&from, to).is_some())
                && let is_copy = editor.project().mapping_of_bubbles(&from, to).is_some()
                && ui.button(if is_copy { BACK_TO_BUBBLES } else { "Remove this map" }).clicked()
            {
                editor.edit("Remove the map", |project| project.maps.remove(&from, to));
            }
        });
    }

    fn actions(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        adding: &mut Adding,
        linked: &Arc<Linked>,
        table: &[Membership],
    ) {
        self.show_search(ui);
        if widgets::chip(ui, "Edit the map", Ink::Accent, !self.hides_map).clicked() {
            self.hides_map ^= true;
        }
        for how in Translation::offered(table) {
            if widgets::button(ui, how.label()).on_hover_text(how.explanation()).clicked() {
                let linked = Arc::clone(linked);
                adding.start(editor, "Translate the map", move |budget| {
                    Ok((linked.translate(how, budget).map_err(|why| why.to_string())?, None))
                });
            }
        }
        let Some(to) = self.target().filter(|_| Translation::can_compose(table)) else { return };
        let button = widgets::button(ui, "Compose with…").on_hover_text(
            "Joins this and another that maps onto the same target, which is their interface.",
        );
        egui::Popup::menu(&button).show(|ui| {
            let project = editor.project();
            for (id, name) in
                project.peers(to).filter(|(id, _)| project.mapped_onto(id).contains(to))
            {
                let text = if id == editor.open_id() {
                    "A copy of itself".to_owned()
                } else {
                    quoted(name)
                };
                if ui.button(text).clicked()
                    && let Some(other) =
                        project.mapping(id, to).and_then(|it| Linked::of(project, &it))
                {
                    let linked = Arc::clone(linked);
                    adding.start(editor, "Compose on the interface", move |budget| {
                        Ok((linked.compose(&other, budget).map_err(|why| why.to_string())?, None))
                    });
                }
            }
        });
    }
}

fn possible_targets(editor: &Editor) -> Vec<(Id, String)> {
    let project = editor.project();
    let is_plain = |id: &Id| project.net(id).is_none_or(|sheet| !sheet.is_coloured());
    let peers = project.peers(editor.open_id()).filter(|(id, _)| is_plain(id));
    peers.map(|(id, name)| (id.clone(), name.to_owned())).collect()
}
