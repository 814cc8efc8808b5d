//! Choosing an abstract net, and searching for the map onto it.

use egui::Ui;
use refinet_core::Reason;
use refinet_core::morphism::{NodeMap, find_alpha};
use refinet_document::levels::Refinement;
use refinet_document::model::Id;

use crate::action::Action;
use crate::editor::{Editor, Meaning, Mode};
use crate::job::Job;
use crate::widgets::{self, Check, Outcome};

/// The refined sheet and the abstract one, with what they meant when the search began.
type Pair = [(Id, Meaning); 2];

#[derive(Default)]
pub(super) struct Search {
    is_choosing: bool,
    job: Job<Pair, Result<Option<Refinement>, Reason>>,
}

impl Search {
    pub(super) fn choose(&mut self) {
        self.is_choosing = true;
    }

    pub(super) fn find_or_choose(&mut self, editor: &Editor) {
        match editor.sheet().and_then(|sheet| sheet.refinement.target()) {
            Some(target) => self.start(editor, target),
            None => self.choose(),
        }
    }

    fn start(&mut self, editor: &Editor, target: &Id) {
        let Some((below, above)) = editor.plain_model().zip(editor.model_of(target)) else {
            return;
        };
        let pair = [&below, &above].map(|model| (model.sheet.id.clone(), model.meaning));
        let (source, net, target) = (below.net, above.net, target.clone());
        let stored = &below.sheet.refinement;
        let is_begun = stored.target() == Some(&target);
        let wished =
            if is_begun { stored.node_map(&source, &net) } else { NodeMap::empty(&source) };
        self.job.start(editor, pair, move |budget| {
            let found = find_alpha(&source, &net, &wished, budget)?;
            Ok(found.map(|map| Refinement::from_map(target, &map, &source, &net)))
        });
    }

    pub(super) fn collect(&mut self, editor: &mut Editor) {
        let Some((pair, found)) = self.job.take(editor) else { return };
        let current =
            |(id, meaning): &(Id, Meaning)| editor.model_of(id).filter(|it| it.meaning == *meaning);
        let [Some(below), Some(above)] = pair.each_ref().map(current) else {
            return editor.warn("A net changed during the search for the map. Search again.");
        };
        let (sheet, name) = (&below.sheet.id, &above.sheet.name);
        match found {
            Ok(Some(map)) => {
                editor.edit(Action::FindMap.label(), |project| {
                    project.net_mut(sheet).map(|it| it.refinement = map)
                });
                editor.tell(format!("Found an α-morphism onto {name}."));
            }
            Ok(None) | Err(Reason::NotApplicable(_)) => {
                editor.edit(Action::FindMap.label(), |project| {
                    project.map_by_names(sheet, &above.sheet.id)
                });
                let why = if found.is_ok() {
                    "No α-morphism exists"
                } else {
                    "α does not apply to these nets"
                };
                editor.tell(format!(
                    "{why}, so the nodes were mapped onto {name} by their names and arcs."
                ));
            }
            Err(reason) => editor.warn(format!("No map was found, because {reason}.")),
        }
    }

    pub(super) fn progress(&self, ui: &mut Ui) {
        if self.job.progress().is_some() {
            Check::new(Outcome::Pending, "Searching for the map").show(ui);
            if widgets::inset(ui, |ui| widgets::link(ui, "Stop searching")).clicked() {
                self.job.stop();
            }
        }
    }

    pub(super) fn show(&mut self, editor: &mut Editor) {
        let (ctx, open) = (editor.ctx().clone(), editor.open_id().clone());
        self.is_choosing &= editor.plain_model().is_some();
        let chosen =
            widgets::dialog(&ctx, "Map onto another net", &mut self.is_choosing, 440.0, |ui| {
                choices(ui, editor)
            });
        let Some((target, is_by_hand)) = chosen.flatten() else { return };
        self.is_choosing = false;
        editor.set_mode(Mode::Bubbles);
        if is_by_hand {
            editor.edit("Map onto another net", |project| project.start_map(&open, &target));
        } else {
            self.start(editor, &target);
        }
    }
}

/// The net that was chosen, and whether the user wants to place the nodes.
fn choices(ui: &mut Ui, editor: &Editor) -> Option<(Id, bool)> {
    let project = editor.project();
    let nets = project
        .nets
        .iter()
        .filter(|it| !it.is_coloured() && project.may_refine(editor.open_id(), &it.id));
    let mut nets = nets.peekable();
    widgets::muted(
        ui,
        match nets.peek() {
            Some(_) => {
                "Place the nodes yourself, or let Refinet search: for an α-morphism that keeps the labels, and else by names."
            }
            None => {
                "The project has no other net that this one could refine. Add the abstract net first, from the Net menu."
            }
        },
    );
    let mut chosen = None;
    for sheet in nets {
        let buttons = |ui: &mut Ui| {
            let searches = widgets::primary_button(ui, Action::FindMap.label()).clicked();
            let is_by_hand = widgets::button(ui, "Map by hand").clicked();
            (searches || is_by_hand).then(|| (sheet.id.clone(), is_by_hand))
        };
        let row = |ui: &mut Ui| {
            egui::Sides::new()
                .height(30.0)
                .shrink_left()
                .truncate()
                .show(ui, |ui| ui.label(&sheet.name), buttons)
                .1
        };
        chosen = chosen.or(ui.push_id(&sheet.id, row).inner);
    }
    chosen
}
