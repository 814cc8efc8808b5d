//! The means to answer each kind of exercise on its card.

use egui::Ui;
use refinet_core::words::{counted, sentence};
use refinet_document::exercise::{Claim, Exercise, Goal, Quality};
use refinet_document::model::{Id, Sheet, Table};
use refinet_document::scene::{Decor, Ink};

use crate::editor::{Editor, Game, Mode, Model};
use crate::widgets;

/// The colours of more tokens than fit in this are only on the card.
const LONGEST_BADGE: usize = 20;

/// One undo step on the answer to this exercise.
pub(super) fn answer(
    editor: &mut Editor,
    exercise: &Exercise,
    label: &str,
    change: impl FnOnce(&mut Exercise),
) {
    editor.edit(label, |project| project.exercise_on_mut(&exercise.given().id).map(change));
}

pub(super) fn played(editor: &Editor, sheet: &Id) -> Vec<Id> {
    let Some((model, game)) = editor.model_of(sheet).zip(editor.game(sheet)) else {
        return Vec::new();
    };
    game.run()[..game.at()].iter().map(|step| model.id(*step)).collect()
}

/// In a coloured net, the bindings of the steps that are played; else nothing.
pub(super) fn played_bindings(editor: &Editor, sheet: &Id) -> Vec<Vec<(String, String)>> {
    let game = editor.game(sheet).filter(|it| it.stop().colours.is_some());
    let bindings =
        |game: &Game| Some(game.saved("")?.bindings.into_iter().take(game.at()).collect());
    game.and_then(bindings).unwrap_or_default()
}

/// The values on each marked place that has a colour set, as the game stands.
pub(super) fn colours_in_play(editor: &Editor, sheet: &Id) -> Table<String> {
    let drawn = editor.project().net(sheet).filter(|it| it.is_coloured());
    let Some((drawn, game)) = drawn.zip(editor.game(sheet)) else { return Table::default() };
    let mut now = Sheet::clone(drawn);
    game.rules().start_from(game.stop(), &mut now);
    let marked = now.places.iter().filter(|(_, it)| !it.coloured_tokens.is_empty());
    marked.map(|(id, it)| (id.clone(), it.coloured_tokens.clone())).collect()
}

pub(super) fn replay(editor: &mut Editor, sheet: &Id, run: &[Id]) {
    let Some(model) = editor.model_of(sheet) else { return };
    editor.open(sheet);
    editor.set_mode(Mode::Play);
    let steps = run.iter().map_while(|id| model.net.find(id.as_str())?.transition());
    editor.game_mut(sheet).into_iter().for_each(|game| game.load(steps.clone()));
}

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise) {
    let sheet = exercise.given();
    match &exercise.goal {
        Goal::Reach(_) if !exercise.run.is_empty() => {
            widgets::muted(
                ui,
                format!("Your answer is a run of {}.", counted(exercise.run.len(), "step")),
            );
        }
        Goal::Bubble => drop(widgets::muted(ui, "In Bubbles, drop each node on its image.")),
        Goal::Graph => {
            let gestures = "Double-click for a state. Drag from its rim to another for an arrow, and type the \
                transition. F2 names the selected state.";
            widgets::muted(ui, gestures);
        }
        Goal::Invariant(_) => weights(ui, editor, exercise),
        Goal::Siphon(_) | Goal::Trap(_) => {
            if let Some(places) = choice(ui, sheet, sheet.places.ids(), &exercise.places) {
                answer(editor, exercise, "Choose places", |it| it.places = places);
            }
        }
        Goal::Formula => {
            let typed = widgets::text_field(
                ui,
                "Your formula",
                &exercise.formula,
                "never (a and b), AG EF a, …",
            );
            editor.enter(typed, |editor, text| {
                answer(editor, exercise, "Write a formula", |it| it.formula = text)
            });
            exercise
                .unreadable_formula()
                .iter()
                .for_each(|why| drop(widgets::inked(ui, sentence(why), Ink::Bad)));
        }
        Goal::Classify(asked) => {
            for quality in asked {
                ui.push_id(quality, |ui| claim(ui, editor, exercise, *quality));
            }
        }
        _ => {}
    }
}

/// A chip for each node. Returns the chosen ones when one is clicked.
fn choice<'a>(
    ui: &mut Ui,
    sheet: &Sheet,
    nodes: impl Iterator<Item = &'a Id>,
    chosen: &[Id],
) -> Option<Vec<Id>> {
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for id in nodes.filter(|id| {
            widgets::chip(ui, sheet.title(id), Ink::Accent, chosen.contains(id)).clicked()
        }) {
            let others = chosen.iter().filter(|it| *it != id);
            clicked = Some(others.chain((!chosen.contains(id)).then_some(id)).cloned().collect());
        }
    });
    clicked
}

fn claim(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise, quality: Quality) {
    let (sheet, name, made) = (exercise.given(), quality.name(), exercise.claims.get(&quality));
    let set = |editor: &mut Editor, claim| {
        answer(editor, exercise, "Classify the net", |it| _ = it.claims.insert(quality, claim))
    };
    let (denial, holds) = (format!("not {name}"), made.map(|it| it.holds));
    let choices = [(Some(true), name), (Some(false), &denial)];
    if let Some(Some(holds)) =
        widgets::segmented(ui, &choices, holds, ui.available_width()).filter(|it| *it != holds)
    {
        set(editor, Claim { holds, ..Claim::default() });
    }
    let Some((made, wanted)) = made.and_then(|it| Some((it, quality.evidence(it.holds)?))) else {
        return;
    };
    widgets::muted(ui, format!("Give {wanted}."));
    if made.holds {
        let typed = widgets::number_field(ui, "Bound", made.bound, 0, "The bound");
        return editor.enter(typed, |editor, bound| set(editor, Claim { bound, ..made.clone() }));
    }
    if quality != Quality::FreeChoice {
        let steps = Vec::from_iter(made.run.iter().map(|id| sheet.title(id))).join(", ");
        if !steps.is_empty() && widgets::link(ui, &steps).on_hover_text("Play it").clicked() {
            replay(editor, &sheet.id, &made.run);
        }
        if widgets::button(ui, "Use the run in Play").clicked() {
            set(editor, Claim { run: played(editor, &sheet.id), ..made.clone() });
        }
    }
    let nodes = match quality {
        Quality::FreeChoice => choice(ui, sheet, sheet.places.ids(), &made.nodes),
        Quality::Sound => choice(ui, sheet, sheet.transitions.ids(), &made.nodes),
        _ => None,
    };
    nodes.into_iter().for_each(|nodes| set(editor, Claim { nodes, ..made.clone() }));
}

fn weights(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise) {
    let sheet = exercise.given();
    for id in sheet.places.ids() {
        let title = sheet.title(id);
        let row = ui.push_id(id, |ui| {
            ui.horizontal(|ui| {
                let (name, weight) =
                    (format!("Weight of {title}"), exercise.weights.get(id).copied());
                let field = |ui: &mut Ui| widgets::number_field(ui, &name, weight, 0, "0");
                let typed = ui.allocate_ui(egui::vec2(52.0, 24.0), field).inner;
                ui.add(egui::Label::new(format!("× {title}")).truncate());
                typed
            })
        });
        editor.enter(row.inner.inner, |editor, weight| {
            answer(editor, exercise, "Weigh a place", |it| match weight {
                Some(weight @ 1..) => it.weights.insert(id.clone(), weight),
                _ => _ = it.weights.remove(id),
            });
        });
    }
}

/// Shows the marking to reach, or the weights or the places given so far.
pub(super) fn decorate(editor: &Editor, model: &Model, decor: &mut Decor) {
    let Some(exercise) = editor.project().exercise_on(&model.sheet.id) else { return };
    let (counts, word) = match &exercise.goal {
        Goal::Reach(tokens) => (tokens, "goal "),
        _ => (&exercise.weights, "× "),
    };
    for (id, count) in counts.iter() {
        let Some(node) = model.net.find(id.as_str()) else { continue };
        let brief = exercise.colours.get(id).filter(|it| it.len() <= LONGEST_BADGE);
        let text = brief.cloned().unwrap_or_else(|| count.to_string());
        decor.node(node).badge = Some((format!("{word}{text}"), Ink::Accent));
    }
    decor.light(exercise.places.iter().filter_map(|id| model.net.find(id.as_str())), Ink::Accent);
}
