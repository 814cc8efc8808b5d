//! What someone who sees only the observed places can tell of the others.

use std::sync::Arc;

use egui::Ui;
use refinet_core::compose::services::skeleton;
use refinet_core::compose::visibility::distinguishing::Sightings;
use refinet_core::compose::visibility::{Inference, Views};
use refinet_core::net::{Marking, Net, PlaceId, Run};
use refinet_core::words::{counted, quoted, sentence};
use refinet_core::{Reason, Verdict};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::arguments::{light, replay, waiting};
use super::findings::Findings;
use super::views_table;
use crate::action::Action;
use crate::editor::{Editor, Meaning, Mode, Model};
use crate::job::Unasked;
use crate::tab::Tab;
use crate::widgets::{self, Check, Outcome};

const MOST_LINES: usize = 6;

pub(super) struct Sight {
    /// The skeleton of the open net.
    pub(super) net: Arc<Net>,
    pub(super) observed: Vec<PlaceId>,
    pub(super) views: Result<Views, Reason>,
    pub(super) inference: Result<Inference, Reason>,
    likeness: Option<Likeness>,
}

struct Likeness {
    /// How many markings look like no other, and how many there are.
    markings: (usize, usize),
    runs: Verdict<[Run; 2]>,
}

impl Sight {
    /// What the observer sees of the game on the open net.
    pub(super) fn seen(&self, editor: &Editor, model: &Model) -> Marking {
        let game = editor.game(&model.sheet.id).filter(|_| editor.mode() == Mode::Play);
        let marking = game.map_or(model.net.initial(), |game| game.marking());
        let mut seen = Marking::empty(self.net.place_count());
        for place in &self.observed {
            let own = model.net.find(self.net.id(*place)).and_then(|node| node.place());
            seen[*place] = own.map_or(0, |own| marking[own]);
        }
        seen
    }

    fn light(&self, editor: &mut Editor, places: &[PlaceId], ink: Ink) {
        let open = editor.open_id().clone();
        light(editor, &open, places.iter().map(|place| self.net.id(*place)), ink);
    }
}

#[derive(Default)]
pub(super) struct Observer {
    /// In Play, show only what the observer knows.
    pub(super) is_on: bool,
    job: Unasked<(Meaning, Vec<Id>), Sight>,
}

fn key(model: &Model) -> Option<(Meaning, Vec<Id>)> {
    if !model.drawing.has_observed_places() {
        return None;
    }
    let places =
        model.sheet.places.iter().filter(|(_, place)| place.observed && place.port.is_none());
    let observed: Vec<Id> = places.map(|(id, _)| id.clone()).collect();
    (!observed.is_empty()).then_some((model.meaning, observed))
}

impl Observer {
    pub(super) fn applies(&self) -> bool {
        self.job.key().is_some()
    }

    pub(super) fn update(&mut self, editor: &Editor) {
        let Some((key, model)) = editor.plain_model().and_then(|model| Some((key(&model)?, model)))
        else {
            return self.job.clear();
        };
        let (ids, net) = (key.1.clone(), model.net);
        self.job.ensure(editor, (key, editor.unasked), move |budget| {
            let net = Arc::new(skeleton(&net));
            let observed: Vec<PlaceId> =
                ids.iter().filter_map(|id| net.find(id.as_str())?.place()).collect();
            let inference = Inference::new(&net, &observed, budget);
            let sightings = Sightings::new(&net, &observed, budget).ok();
            let likeness = sightings
                .map(|it| Likeness { markings: it.recognised(), runs: it.sequences_apart() });
            Sight { likeness, views: Views::new(&net, &observed, budget), inference, observed, net }
        });
    }

    pub(super) fn sight(&self, model: &Model) -> Option<&Sight> {
        self.job.value_for(&key(model)?)
    }

    pub(super) fn cards(&mut self, ui: &mut Ui, editor: &mut Editor, findings: Option<&Findings>) {
        let Some(model) = editor.plain_model().filter(|_| self.applies()) else { return };
        widgets::section(ui, "What the observer can tell");
        self.job.offer(ui);
        let Some(sight) = self.sight(&model) else { return waiting(ui, self.job.status()) };
        widgets::inset(ui, |ui| {
            let is_on = self.is_on && editor.mode() == Mode::Play;
            if widgets::chip(ui, Action::PlayAsObserver.label(), Ink::Accent, is_on).clicked() {
                editor.run(Action::PlayAsObserver);
            }
        });
        match &sight.views {
            Ok(views) => secrets(ui, editor, sight, views),
            Err(why) => {
                let check = Check::new(Outcome::Undecided, "Some places stay invisible");
                check.show_folding(ui, true, |ui| drop(widgets::muted(ui, sentence(why))));
            }
        }
        invariants(ui, editor, sight, &sight.seen(editor, &model));
        if let Some(Findings::Interface(found)) = findings
            && let Some(attack) = found.attack.as_ref().filter(|_| found.whole == model.sheet.id)
        {
            super::attack::cards(ui, editor, &model, found, attack);
        }
        likeness(ui, editor, sight);
    }

    pub(super) fn tab(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(model) = editor.plain_model() else { return };
        match self.sight(&model).map(|sight| (sight, &sight.views)) {
            Some((sight, Ok(views))) => {
                if let Some(view) = views_table::show(ui, editor, &model, sight, views) {
                    replay(editor, &model.sheet.id, &sight.net, &view.run);
                    self.is_on = true;
                }
            }
            Some((_, Err(why))) => drop(widgets::muted(ui, sentence(why))),
            None => waiting(ui, self.job.status()),
        }
    }
}

fn secrets(ui: &mut Ui, editor: &mut Editor, sight: &Sight, views: &Views) {
    let invisible = views.invisible();
    let visible: Vec<PlaceId> =
        views.hidden.iter().copied().filter(|it| !invisible.contains(it)).collect();
    let names = |places: &[PlaceId]| sight.net.names(places.iter().copied());
    let outcome = if invisible.is_empty() { Outcome::Absent } else { Outcome::Holds };
    let detail = format!("{} of {}", invisible.len(), views.hidden.len());
    let definition =
        "A hidden place is invisible if, in every view, it may be marked and may be empty.";
    let check =
        Check::new(outcome, "Some places stay invisible").detail(&detail).definition(definition);
    check.show_folding(ui, true, |ui| {
        for (places, text, ink) in [
            (&invisible, "No view gives away", Ink::Good),
            (&visible, "Some view gives away", Ink::Warning),
        ] {
            if !places.is_empty()
                && widgets::paragraph(ui, format!("{text} {}.", names(places))).hovered()
            {
                sight.light(editor, places, ink);
            }
        }
        if widgets::link(ui, &format!("Show the {}", counted(views.views.len(), "view"))).clicked()
        {
            editor.show_tab(Tab::Visibility);
        }
    });
}

fn likeness(ui: &mut Ui, editor: &mut Editor, sight: &Sight) {
    let Some(Likeness { markings: (recognised, all), runs }) = &sight.likeness else { return };
    let outcome = if runs.holds() == Some(true) { Outcome::Holds } else { Outcome::Absent };
    let definition = "Distinguishability: no two sequences of markings show the observer the same views, one after the other.";
    Check::new(outcome, "Runs can be told apart").definition(definition).show_folding(
        ui,
        false,
        |ui| {
            widgets::paragraph(
                ui,
                format!(
                    "The observer recognises {recognised} of {} at sight.",
                    counted(all, "marking")
                ),
            );
            for (run, text) in runs
                .evidence()
                .into_iter()
                .flatten()
                .zip(["Replay a run", "Replay one that looks the same"])
            {
                if widgets::link(ui, text).clicked() {
                    replay(editor, &editor.open_id().clone(), &sight.net, run);
                }
            }
        },
    );
}

fn invariants(ui: &mut Ui, editor: &mut Editor, sight: &Sight, seen: &Marking) {
    let (title, net) = ("The invariants tell something", &sight.net);
    let inference = match &sight.inference {
        Ok(inference) => inference,
        Err(why) => {
            let check = Check::new(Outcome::Undecided, title);
            return drop(
                check.show_folding(ui, false, |ui| drop(widgets::muted(ui, sentence(why)))),
            );
        }
    };
    let outcome = match (inference.invariants.is_empty(), inference.is_complete) {
        (false, _) => Outcome::Holds,
        (true, true) => Outcome::Absent,
        (true, false) => Outcome::Undecided,
    };
    let detail = counted(inference.invariants.len(), "invariant");
    Check::new(outcome, title).detail(&detail).show_folding(ui, false, |ui| {
        widgets::muted(ui, format!("Seeing {}:", seen.describe(net)));
        for deduction in inference.deductions(seen).take(MOST_LINES) {
            let equation = inference.invariants[deduction.invariant].equation(net);
            let text = format!("{}, since {equation}", deduction.describe(net));
            if widgets::paragraph(ui, sentence(text)).hovered() {
                sight.light(editor, &deduction.hidden, Ink::Accent);
            }
        }
        let covers = sight
            .observed
            .iter()
            .map(|it| (*it, inference.covered_by(*it), inference.weakly_covered_by(*it)));
        for (place, covered, weakly) in covers.filter(|it| !it.2.is_empty()).take(MOST_LINES) {
            let (verb, places) =
                if covered.is_empty() { ("weakly covers", weakly) } else { ("covers", covered) };
            let text = format!(
                "{} {verb} {}.",
                quoted(net.name(place)),
                net.names(places.iter().copied())
            );
            if widgets::muted(ui, text).hovered() {
                sight.light(editor, &places, Ink::Accent);
            }
        }
    });
}
