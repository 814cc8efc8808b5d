//! The user's own questions: can the net reach a marking that meets this condition?

use std::sync::Arc;

use egui::{Key, Ui};
use refinet_core::compose::services::skeleton;
use refinet_core::diagnosis::{Reach, reach};
use refinet_core::logic::{Condition, ConditionError};
use refinet_core::net::{Net, PlaceId};
use refinet_core::words::{counted, sentence};
use refinet_document::scene::{Decor, Ink};

use super::picking::Picking;
use crate::editor::{Editor, Judged, Meaning, Mode, Pane};
use crate::job::Job;
use crate::widgets::{self, Check, Outcome};

/// Every question is first given this many markings, so that a hard one holds up no easy one.
const FIRST_LOOK: usize = 2_000;

#[derive(Clone)]
struct Answer {
    places: Vec<PlaceId>,
    /// `None` while it is being searched.
    reach: Option<Reach>,
}

type Answers = Vec<Result<Answer, ConditionError>>;

/// A question that is being typed or picked.
struct Draft {
    text: String,
    refusal: Option<String>,
    wants_focus: bool,
    picking: Option<Picking>,
}

#[derive(Default)]
pub(super) struct Questions {
    answers: Job<(Meaning, Vec<String>), Answers>,
    draft: Option<Draft>,
    open: Option<usize>,
}

/// The judged net under the names on the drawing, which are those that a question uses.
fn named(editor: &Editor, judged: &Judged) -> Arc<Net> {
    match editor.model() {
        Some(model) if model.net.place_count() == judged.net.place_count() => model.net,
        Some(model) => Arc::new(skeleton(&model.net)),
        None => judged.net.clone(),
    }
}

fn asked(editor: &Editor) -> Vec<String> {
    editor.sheet().map(|sheet| sheet.debugging.questions.clone()).unwrap_or_default()
}

impl Questions {
    pub(super) fn begin(&mut self) {
        self.draft =
            Some(Draft { text: String::new(), refusal: None, wants_focus: true, picking: None });
    }

    pub(super) fn progress(&self) -> Option<u64> {
        self.answers.progress()
    }

    pub(super) fn stop(&self) {
        self.answers.stop();
    }

    pub(super) fn forget(&mut self) {
        self.answers.clear();
    }

    pub(super) fn update(&mut self, editor: &Editor, judged: &Judged) {
        if let Some(draft) = &mut self.draft {
            draft.picking.take_if(|it| it.meaning != judged.meaning || editor.mode() != Mode::Draw);
        }
        let key = (judged.meaning, asked(editor));
        if key.1.is_empty() {
            return self.answers.clear();
        }
        if self.answers.key() == Some(&key) {
            self.answers.poll(editor);
            return;
        }
        let (net, questions) = (named(editor, judged), key.1.clone());
        self.answers.ensure_in_steps(editor, key, move |budget, publish| {
            let conditions: Vec<_> =
                questions.iter().map(|text| Condition::parse_by_names(text, &net)).collect();
            let unanswered =
                |condition: Condition| Answer { places: condition.places(), reach: None };
            let mut answers: Answers =
                conditions.iter().map(|it| it.clone().map(unanswered)).collect();
            publish(answers.clone());
            for (budget, is_last) in
                [(&budget.clone().with_states(FIRST_LOOK), false), (budget, true)]
            {
                for (index, condition) in conditions.iter().enumerate() {
                    if let (Ok(condition), Ok(Answer { reach: answer @ None, .. })) =
                        (condition, &mut answers[index])
                    {
                        let is_settled = |it: &Reach| {
                            matches!(
                                it,
                                Reach::Unreachable(_) | Reach::Reached { is_shortest: true, .. }
                            )
                        };
                        *answer = Some(reach(&net, condition, budget))
                            .filter(|it| is_last || is_settled(it));
                        publish(answers.clone());
                    }
                }
            }
        });
    }

    pub(super) fn gesture(&mut self, editor: &mut Editor, pane: &mut Pane) {
        if let Some(Draft { text, picking: Some(picking), .. }) = &mut self.draft
            && let Some(judged) = Judged::of(editor).filter(|it| it.meaning == picking.meaning)
            && picking.gesture(editor, &judged, pane)
        {
            *text = picking.text(&named(editor, &judged));
            editor.ctx().request_repaint();
        }
    }

    pub(super) fn decorate(&self, editor: &Editor, decor: &mut Decor) {
        if let Some(picking) = self.draft.as_ref().and_then(|draft| draft.picking.as_ref())
            && let Some(judged) = Judged::of(editor).filter(|it| it.meaning == picking.meaning)
        {
            picking.decorate(&judged, decor);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let key = (judged.meaning, asked(editor));
        if key.1.is_empty() && self.draft.is_none() {
            return;
        }
        widgets::section(ui, "Can it reach…");
        let answers = self.answers.value_for(&key).cloned().unwrap_or_default();
        for (index, text) in key.1.iter().enumerate() {
            ui.push_id(("question", index), |ui| {
                self.question(ui, editor, judged, (index, text), answers.get(index))
            });
        }
        widgets::inset(ui, |ui| self.draft(ui, editor, judged));
    }

    fn question(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        (index, text): (usize, &str),
        answer: Option<&Result<Answer, ConditionError>>,
    ) {
        let reach = answer.and_then(|it| it.as_ref().ok()?.reach.as_ref());
        let (outcome, detail) = match reach {
            Some(Reach::Reached { witness, .. }) => {
                (Outcome::Holds, format!("in {}", counted(witness.run.len(), "step")))
            }
            Some(Reach::Unreachable(_)) => (Outcome::Absent, "never".to_owned()),
            None if answer.is_none_or(Result::is_ok) => (Outcome::Pending, String::new()),
            _ => (Outcome::Undecided, String::new()),
        };
        let (check, is_open) =
            (Check::new(outcome, text).detail(&detail), self.open == Some(index));
        let mut body = |ui: &mut Ui| {
            if let Some(Err(error)) = answer {
                widgets::inked(ui, sentence(error), Ink::Bad);
            }
            let told =
                reach.map(|reach| widgets::paragraph(ui, sentence(reach.describe(&judged.net))));
            if let Some(Reach::Unreachable(why)) =
                reach.filter(|_| told.is_some_and(|it| it.hovered()))
            {
                judged.light(editor, why.places(), Ink::Warning);
            }
            let typed = widgets::text_field(ui, "Condition", text, "");
            let is_emptied = matches!(&typed, widgets::Typed::Finished(it) if it.trim().is_empty());
            if widgets::link(ui, "Remove the question").clicked() || is_emptied {
                editor.edit_sheet("Remove a question", |sheet| {
                    sheet.debugging.questions.retain(|it| it != text)
                });
                self.open = None;
            } else {
                editor.enter(typed, |editor, changed| {
                    editor.edit_sheet("Change a question", |sheet| {
                        sheet.debugging.questions.get_mut(index).map(|it| *it = changed)
                    });
                });
            }
        };
        let line = if is_open { check.show_open(ui, &mut body).0 } else { check.show(ui) };
        if let Some(Ok(answer)) = answer.filter(|_| line.hovered()) {
            judged.light(editor, answer.places.iter().copied(), Ink::Accent);
        }
        if line.clicked() {
            self.open = (!is_open).then_some(index);
            if let Some(Reach::Reached { witness, .. }) = reach {
                judged.play(editor, &witness.run, witness.run.len());
            }
        }
    }

    fn draft(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let Some(draft) = &mut self.draft else { return };
        let field = egui::TextEdit::singleline(&mut draft.text)
            .hint_text("crit1 + crit2 >= 2 and not idle > 0");
        let field = ui
            .add(field.margin(egui::Margin::symmetric(7, 4)).desired_width(f32::INFINITY))
            .accessible_name("New question");
        if std::mem::take(&mut draft.wants_focus) {
            field.request_focus();
            field.scroll_to_me(None);
        }
        if field.changed() {
            (draft.refusal, draft.picking) = (None, None);
        }
        draft.refusal.iter().for_each(|refusal| _ = widgets::inked(ui, refusal, Ink::Bad));
        let is_ours = field.lost_focus() || draft.picking.is_some();
        let [mut ask, mut cancel] = [Key::Enter, Key::Escape]
            .map(|key| is_ours && ui.input(|input| input.key_pressed(key)));
        ui.horizontal_wrapped(|ui| {
            ask |= widgets::primary_button(ui, "Ask").clicked();
            cancel |= widgets::button(ui, "Cancel").clicked();
            if let Some(picking) = &mut draft.picking {
                if widgets::chip(ui, "and no others", Ink::Accent, picking.is_exact).clicked() {
                    picking.is_exact ^= true;
                    draft.text = picking.text(&named(editor, judged));
                }
            } else if widgets::link(ui, "Set tokens instead").clicked() {
                (draft.picking, draft.refusal) = (Some(Picking::new(judged)), None);
                editor.set_mode(Mode::Draw);
            }
        });
        if ask {
            let text = draft.text.trim().to_owned();
            if let Err(error) = Condition::parse_by_names(&text, &named(editor, judged)) {
                (draft.refusal, draft.wants_focus) = (Some(sentence(error)), true);
                return;
            }
            self.open = editor.edit_sheet("Ask a question", |sheet| {
                let questions = &mut sheet.debugging.questions;
                questions.iter().position(|it| *it == text).unwrap_or_else(|| {
                    questions.push(text);
                    questions.len() - 1
                })
            });
        }
        self.draft.take_if(|_| ask || cancel);
    }
}
