//! The final marking that a workflow implies, and declaring that or other ends.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::behaviour::{Answers, Property};
use refinet_core::net::Marking;
use refinet_document::scene::Ink;

use crate::editor::{Editor, Judged};
use crate::widgets;

pub(super) fn note(ui: &mut Ui, editor: &mut Editor, judged: &Judged, answers: &Answers) {
    if let (Some(goal), None) = (&judged.goal, judged.net.final_marking()) {
        let note = widgets::inset(ui, |ui| {
            let note = widgets::muted(ui, implied_goal(judged, goal, answers));
            if editor.project().exercise.is_none()
                && widgets::link(ui, "Declare this the final marking").clicked()
            {
                declare(editor);
            }
            note
        });
        judged.point(editor, &note, goal.marked().map(|(place, _)| place), Ink::Accent);
    }
}

/// For a deadlock that may be meant.
pub(super) fn offer_end(ui: &mut Ui, editor: &mut Editor, judged: &Judged, marking: &Marking) {
    let hint =
        format!("From now on, to stop with {} counts as finishing", marking.in_words(&judged.net));
    if editor.project().exercise.is_none()
        && widgets::link(ui, "This is an end").on_hover_text(hint).clicked()
    {
        editor.edit_sheet("Declare an end", |sheet| {
            sheet.declare_end(&judged.net, judged.goal.as_deref(), marking);
        });
    }
}

/// What counts as finishing where nothing is declared. Newcomers often mean several sinks as alternatives.
fn implied_goal(judged: &Judged, goal: &Marking, answers: &Answers) -> String {
    let sinks = goal.describe(&judged.net);
    let is_stuck = answers.verdict(Property::NeverStuck).and_then(Verdict::holds) == Some(false);
    match goal.total() {
        1 => format!("A token on {sinks} counts as finishing."),
        _ if is_stuck => format!(
            "Finishing takes a token on each of {sinks}. If they are alternative ends, say “This is an end” of each."
        ),
        _ => format!("A token on each of {sinks} counts as finishing."),
    }
}

pub(super) fn declare(editor: &mut Editor) {
    let Some((judged, model)) = Judged::of(editor).zip(editor.model()) else { return };
    let Some(goal) = &judged.goal else { return };
    editor.edit_sheet("Declare the final marking", |sheet| {
        sheet.declares_final = true;
        sheet.other_ends.clear();
        sheet.places.change_all(|_, place| place.final_tokens = 0);
        for (place, tokens) in goal.marked() {
            let drawn = sheet.places.get_mut(&model.id(judged.drawn(place)));
            drawn.into_iter().for_each(|place| place.final_tokens = tokens);
        }
    });
}
