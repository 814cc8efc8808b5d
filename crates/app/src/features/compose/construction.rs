//! The steps that keep a service sound, one click each.

use std::sync::Arc;

use egui::Ui;
use refinet_core::compose::services::{TreeMemory, place_flaw};
use refinet_core::compose::{Argument, ComposeError};
use refinet_core::net::PlaceId;
use refinet_core::words::{quoted, sentence};
use refinet_document::compose::{By, Offers, PairOffer};
use refinet_document::model::{Id, Project};
use refinet_document::scene::{Decor, Ink};

use super::arguments::{conclusion, light, waiting};
use super::findings::Stamp;
use crate::action::Action;
use crate::editor::{Editor, Mode, Model};
use crate::job::Unasked;
use crate::tab::Tab;
use crate::widgets;

const MOST_PAIRS: usize = 4;

#[derive(Default)]
pub(super) struct Construction {
    /// A net without ports for which the user has asked to see the steps.
    asked_for: Option<Id>,
    job: Unasked<(Id, Vec<Stamp>), Result<Offers, ComposeError>>,
    /// The revision and the open net that the job's key was made for.
    keyed: Option<((u64, u64), Id)>,
}

/// The one selected place of a net that is drawn by hand.
pub(super) fn only_place(editor: &Editor) -> Option<(Model, PlaceId)> {
    let only = editor.selection.first().filter(|_| editor.selection.len() == 1)?;
    let model = editor.plain_model().filter(|it| !it.sheet.composition.is_live())?;
    let place = model.net.find(only.node()?.as_str())?.place()?;
    Some((model, place))
}

/// That place, and why it cannot be refined; finding out takes time in proportion to the net.
pub(super) fn selected_place(editor: &Editor) -> Option<(Id, Option<String>)> {
    let (model, place) = only_place(editor)?;
    Some((model.id(place), place_flaw(&model.net, place)))
}

pub(super) fn outsource(editor: &mut Editor, place: &Id) {
    let service = editor.open_id().clone();
    if step(editor, "Outsource a place", |project| project.outsource((&service, place)).map(drop)) {
        editor.show_tab(Tab::ServiceTree);
    }
}

/// Whether the open net has the shape from which a matching service is made: it only chooses, or
/// only forks, on its way to an end.
pub(super) fn can_have_partner(editor: &Editor) -> bool {
    editor.plain_model().is_some_and(|model| {
        let (net, is_free) =
            (&model.net, !model.sheet.composition.is_live() && !model.drawing.has_ports());
        let chooses =
            || net.transitions().all(|it| net.inputs(it).len() == 1 && net.outputs(it).len() == 1);
        let forks =
            || net.places().all(|it| net.producers(it).len().max(net.consumers(it).len()) == 1);
        is_free
            && editor.project().exercise.is_none()
            && net.transition_count() > 0
            && (chooses() || forks())
            && net.goal().is_some()
    })
}

pub(super) fn add_partner(editor: &mut Editor) {
    let (service, budget) = (editor.open_id().clone(), editor.budget());
    if step(editor, Action::AddPartner.label(), |project| {
        project.add_partner(&service, &budget).map(drop)
    }) {
        editor.show_tab(Tab::ServiceTree);
    }
}

/// Whether it was taken; a step that is refused halfway leaves nothing behind.
fn step(
    editor: &mut Editor,
    label: &str,
    change: impl FnOnce(&mut Project) -> Result<(), ComposeError>,
) -> bool {
    let mut changed = editor.project().clone();
    match change(&mut changed) {
        Ok(()) => {
            editor.main_camera().fit();
            editor.edit(label, |project| *project = changed).is_some()
        }
        Err(why) => {
            editor.fail(sentence(why));
            false
        }
    }
}

impl Construction {
    fn applies(&self, editor: &Editor) -> bool {
        editor.sheet().is_some_and(|sheet| match sheet.composition.by() {
            Some(by) if sheet.composition.is_live() => *by == By::Places,
            _ => {
                self.asked_for.as_ref() == Some(&sheet.id)
                    || editor.model().is_some_and(|model| model.drawing.has_ports())
            }
        })
    }

    pub(super) fn ask_for(&mut self, sheet: Id) {
        (self.asked_for, self.keyed) = (Some(sheet), None);
    }

    pub(super) fn update(&mut self, editor: &Editor, memory: &Arc<TreeMemory>) {
        let now = Some((editor.revision(), editor.open_id().clone()));
        if std::mem::replace(&mut self.keyed, now.clone()) == now && !self.job.is_due() {
            self.job.poll(editor);
            return;
        }
        let Some(sheet) = editor.sheet().cloned().filter(|_| self.applies(editor)) else {
            return self.job.clear();
        };
        let (project, memory) = (editor.project().clone(), Arc::clone(memory));
        let key = (sheet.id.clone(), project.nets.iter().map(|it| Stamp::of(editor, it)).collect());
        self.job.ensure(editor, (key, editor.unasked), move |budget| {
            project.offers(&sheet, &memory, budget)
        });
    }

    fn found(&self, editor: &Editor) -> Option<&Result<Offers, ComposeError>> {
        let (revision, open) = self.keyed.as_ref()?;
        let is_current = *revision == editor.revision() && open == editor.open_id();
        self.job.value_for(self.job.key().filter(|_| is_current)?)
    }

    pub(super) fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if self.job.key().is_none() || editor.mode() != Mode::Draw {
            return;
        }
        self.job.offer(ui);
        let selected = selected_place(editor);
        let offers = match self.found(editor) {
            Some(Ok(offers)) => offers,
            None if selected.is_some() => return waiting(ui, self.job.status()),
            // The tree's own card says why the services cannot be composed.
            _ => return,
        };
        if let Some(outsourcing) = &offers.outsourcing {
            widgets::section(ui, "Sound by construction");
            match selected {
                Some((place, None)) => place_offers(ui, editor, &place, outsourcing, offers),
                Some((_, Some(flaw))) => drop(widgets::inset(ui, |ui| {
                    widgets::muted(ui, format!("{flaw}, so it cannot be refined."))
                })),
                None => drop(widgets::inset(ui, |ui| {
                    widgets::muted(ui, "Select a place to refine it or to outsource it.")
                })),
            }
        }
        if !offers.pairs.is_empty() {
            widgets::section(ui, "Synchronised places");
        }
        let is_selected = |pair: &&PairOffer| {
            editor.selection.iter().any(|it| it.node().is_some_and(|it| pair.shown.contains(it)))
        };
        let (mut pairs, others): (Vec<_>, Vec<_>) = offers.pairs.iter().partition(is_selected);
        pairs.extend(others);
        for pair in pairs.into_iter().take(MOST_PAIRS) {
            ui.push_id(&pair.places, |ui| pair_offers(ui, editor, pair));
        }
    }

    pub(super) fn decorate(&self, editor: &Editor, model: &Model, decor: &mut Decor) {
        let Some(Ok(offers)) = self.found(editor).filter(|_| editor.mode() == Mode::Draw) else {
            return;
        };
        for id in offers.pairs.iter().flat_map(|pair| &pair.shown) {
            if let Some(node) = model.net.find(id.as_str()) {
                let look = decor.node(node);
                (look.glow, look.badge) = (Some(Ink::Good), Some(("⇄".to_owned(), Ink::Good)));
            }
        }
    }
}

/// A chip for each choice, and below them the hypotheses of the one last pointed at. Returns the
/// one that was clicked.
fn choices<'a, T>(
    ui: &mut Ui,
    subject: &str,
    offered: &'a [(T, Argument)],
    name: impl Fn(&T) -> String,
) -> Option<&'a T> {
    let (id, mut clicked) = (ui.scope_id().with("pointed"), None);
    widgets::inset(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            for (index, (choice, argument)) in offered.iter().enumerate() {
                let chip = widgets::chip(
                    ui,
                    &name(choice),
                    if argument.applies() { Ink::Accent } else { Ink::Muted },
                    false,
                );
                if chip.hovered() || chip.has_focus() {
                    ui.data_mut(|data| data.insert_temp(id, index));
                }
                clicked = clicked.or(chip.clicked().then_some(choice));
            }
        });
    });
    let pointed = ui.data(|data| data.get_temp(id)).unwrap_or(0_usize);
    if let Some((choice, argument)) = offered.get(pointed).or(offered.first()) {
        let with = if offered.len() > 1 {
            format!(" with {}", quoted(name(choice)))
        } else {
            String::new()
        };
        conclusion(ui, &format!("{subject} stays sound{with}"), argument, false);
    }
    clicked
}

fn place_offers(
    ui: &mut Ui,
    editor: &mut Editor,
    place: &Id,
    outsourcing: &Argument,
    offers: &Offers,
) {
    let (service, name) = (
        editor.open_id().clone(),
        editor.sheet().map(|it| quoted(it.title(place))).unwrap_or_default(),
    );
    if widgets::inset(ui, |ui| widgets::button(ui, &format!("Outsource {name}"))).clicked() {
        outsource(editor, place);
    }
    conclusion(ui, "The service stays sound", outsourcing, false);
    widgets::inset(ui, |ui| widgets::muted(ui, format!("Or refine {name} by a workflow:")));
    if let Some(guest) = choices(ui, "It", &offers.refinements, |guest| guest.name.clone()) {
        let refine = |project: &mut Project| {
            project.net_mut(&service).map_or(Ok(()), |it| it.refine_place(place, guest))
        };
        step(editor, "Refine a place", refine);
    }
}

fn pair_offers(ui: &mut Ui, editor: &mut Editor, pair: &PairOffer) {
    let [waiting, working] = pair.places.each_ref().map(|(service, place)| {
        let sheet = editor.project().net(service);
        sheet
            .map(|sheet| format!("{} of {}", quoted(sheet.title(place)), sheet.name))
            .unwrap_or_default()
    });
    let card = ui.scope(|ui| {
        widgets::inset(ui, |ui| {
            widgets::paragraph(ui, format!("{waiting} waits for {working}. Refine both by:"))
        });
        choices(ui, "The pair", &pair.refinements, |couple| couple.title.clone())
    });
    if card.response.contains_pointer() {
        let open = editor.open_id().clone();
        light(editor, &open, pair.shown.iter().map(Id::as_str), Ink::Accent);
    }
    if let Some(couple) = card.inner {
        let places = pair.places.each_ref().map(|(service, place)| (service, place));
        step(editor, "Refine a synchronised pair", |project| {
            project.refine_pair(places, couple.sheets.each_ref())
        });
    }
}
