//! One question, its answer, and the way through its reasons.

use std::sync::Arc;

use egui::{CursorIcon, Sense, Ui};
use refinet_core::logic::Remark;
use refinet_document::scene::Ink;

use super::Questions;
use super::answers::{Answer, Lasso};
use super::draft::{Draft, assuming};
use super::subject::Subject;
use crate::editor::{self, Editor, Mode};
use crate::tab::Tab;
use crate::widgets::{self, Check, Outcome};

impl Questions {
    pub(super) fn card(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        subject: &Subject,
        (index, text): (usize, &str),
        answer: Option<&Arc<Answer>>,
    ) {
        let check = Check::new(answer.map_or(Outcome::Pending, |it| it.outcome), text)
            .detail(answer.map_or("", |it| &it.detail));
        let is_open = self.open == Some(index);
        let body = |ui: &mut Ui| {
            answer.into_iter().for_each(|answer| self.explain(ui, editor, subject, text, answer));
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 16.0;
                if widgets::link(ui, "Change the question").clicked() {
                    self.draft = Some(Draft::new(Some(text)));
                }
                if widgets::link(ui, "Remove it").clicked() {
                    editor.edit_sheet("Remove a question", |sheet| {
                        sheet.debugging.questions.retain(|it| it != text)
                    });
                    self.open = None;
                }
            });
        };
        let line = if is_open {
            let (line, card) = check.show_open(ui, body);
            let is_answered = answer.is_some_and(|it| it.outcome != Outcome::Pending);
            if is_answered && std::mem::take(&mut self.awaits_answer) {
                card.scroll_to_me(None);
            }
            line
        } else {
            check.show(ui)
        };
        if let Some(answer) = answer.filter(|_| line.hovered()) {
            subject.light(editor, &answer.nodes, Ink::Accent);
        }
        if line.clicked() {
            if let Some((judged, answer)) = subject.judged.as_ref().zip(answer) {
                judged.reveal(editor, answer.nodes.iter().copied());
            }
            let replay = answer.and_then(|it| it.replay.as_ref());
            self.awaits_answer = true;
            let unseen = replay.filter(|it| !is_open || step_of(editor, it) != Some(it.run.len()));
            (self.open, self.reason) = ((!is_open || unseen.is_some()).then_some(index), None);
            unseen.into_iter().for_each(|replay| play(editor, subject, replay, replay.run.len()));
        }
    }

    fn explain(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        subject: &Subject,
        text: &str,
        answer: &Answer,
    ) {
        let ink = if answer.is_refused { Ink::Bad } else { Ink::Text };
        if !answer.verdict.is_empty() && widgets::inked(ui, &answer.verdict, ink).hovered() {
            subject.light(editor, &answer.grounds, Ink::Warning);
        }
        if let Some(replay) = &answer.replay {
            self.reasons(ui, editor, subject, answer, replay);
        }
        for remark in &answer.remarks {
            widgets::inked(ui, remark.to_string(), Ink::Warning);
            if let Remark::HoldsIf(fairness) = remark
                && widgets::button(ui, &format!("Assume {fairness}")).clicked()
            {
                self.ask(editor, subject, assuming(text, &fairness.to_string()), Some(text));
            }
        }
    }

    /// A click on a reason, or on the button, goes to the marking that it speaks of.
    fn reasons(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        subject: &Subject,
        answer: &Answer,
        replay: &Lasso,
    ) {
        let (reasons, step) = (&answer.reasons, step_of(editor, replay));
        let is_here = |index: &usize| reasons.get(*index).is_some_and(|it| Some(it.0) == step);
        let here = self.reason.filter(is_here).or_else(|| (0..reasons.len()).rfind(is_here));
        let (is_chain, mut chosen) = (reasons.len() > 1, None);
        for (index, (_, reason)) in reasons.iter().enumerate() {
            let line = match is_chain {
                true if here == Some(index) => {
                    widgets::inked(ui, format!("{}. {reason}", index + 1), Ink::Accent)
                }
                true => widgets::paragraph(ui, format!("{}. {reason}", index + 1)),
                false => widgets::paragraph(ui, reason),
            };
            let line = line.interact(Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
            if let Some(stem) = replay.stem.filter(|_| line.hovered() && index + 1 == reasons.len())
            {
                let round = Vec::from_iter(replay.run[stem..].iter().map(|it| (*it).into()));
                subject.light(editor, &round, Ink::Warning);
            } else if line.hovered() {
                subject.light(editor, &answer.nodes, Ink::Accent);
            }
            chosen = chosen.or(line.clicked().then_some(index));
        }
        ui.horizontal_wrapped(|ui| {
            let action = if replay.stem.is_some() { "Show the loop" } else { "Show this run" };
            if widgets::primary_button(ui, action).clicked() {
                play(editor, subject, replay, replay.run.len());
            }
            let next = here.map(|index| index + 1).filter(|next| *next < reasons.len());
            let action = if next.is_some() { "Next reason" } else { "Step through why" };
            if is_chain && widgets::button(ui, action).clicked() {
                chosen = Some(next.unwrap_or(0));
            }
        });
        if let Some(index) = chosen {
            self.reason = chosen;
            play(editor, subject, replay, reasons[index].0);
        }
    }
}

/// How far along this run the game stands, if it is being played.
fn step_of(editor: &Editor, replay: &Lasso) -> Option<usize> {
    let game = editor.game(editor.open_id()).filter(|_| editor.mode() == Mode::Play)?;
    (game.run() == replay.run).then(|| game.at())
}

fn play(editor: &mut Editor, subject: &Subject, replay: &Lasso, step: usize) {
    let game = editor.game_mut(&editor.open_id().clone());
    let Some(game) = game.filter(|game| game.meaning == subject.meaning) else { return };
    match &replay.coloured {
        Some(trail) => game.load_trail(trail.clone()),
        None => game.load(replay.run.iter().copied()),
    }
    if let Some(stem) = replay.stem {
        game.remark(replay.run.len(), editor::Remark::LoopsBackTo(stem));
    }
    game.go_to(step);
    editor.set_mode(Mode::Play);
    editor.show_tab(Tab::Run);
}
