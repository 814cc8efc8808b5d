//! "Abstract as far as possible": the search, and its steps to accept.

use egui::Ui;
use refinet_core::rules::Refusal;
use refinet_core::words::{counted, grouped, sentence};
use refinet_document::levels::derivation::Shrinking;
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::offers::warn_of;
use super::sidebar::{Subject, light, subject};
use crate::editor::{Editor, Mode};
use crate::job::Job;
use crate::widgets::{Row, button, inked, inset, link, muted, primary_button, section};

const MOST_ROWS: usize = 12;

#[derive(Default)]
pub(super) struct Shrinker {
    search: Job<Subject, Result<Shrinking, Refusal>>,
    /// The steps left, and the state of the net for which they hold.
    found: Option<(Subject, Shrinking)>,
}

impl Shrinker {
    pub(super) fn start(&mut self, editor: &mut Editor) {
        let Some(key) = subject(editor) else { return };
        editor.set_mode(Mode::Rules);
        let (project, sheet) = (editor.project().clone(), editor.open_id().clone());
        self.found = None;
        self.search.start(editor, key, move |budget| project.shrinking(&sheet, budget));
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        let now = subject(editor);
        if self.search.key().is_some_and(|key| Some(key) != now.as_ref()) {
            self.search.clear();
        }
        match self.search.take(editor) {
            Some((_, Err(refusal))) => editor.fail(sentence(refusal)),
            Some((_, Ok(found))) if found.steps().len() == 0 => {
                editor.tell("No rule makes this net smaller.");
            }
            Some((key, Ok(found))) => self.found = Some((key, found)),
            None => {}
        }
        self.found.take_if(|(key, found)| Some(&*key) != now.as_ref() || found.steps().len() == 0);
    }

    /// Whether there was anything to show.
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        if self.search.key().is_some() {
            section(ui, "Steps to accept");
            let stop = inset(ui, |ui| {
                muted(ui, "Trying orders of the rules…");
                button(ui, "Stop").clicked()
            });
            if stop {
                self.search.clear();
            }
            return true;
        }
        let Some((key, found)) = &mut self.found else { return false };
        section(ui, "Steps to accept");
        let ((before, after), left) = (found.nodes(), found.steps().len());
        let tried = if found.is_exhaustive() {
            "the fewest that the rules reach"
        } else {
            "the fewest found"
        };
        inset(ui, |ui| {
            muted(ui, format!("From {} to {}, {tried}.", counted(before, "node"), grouped(after)));
            found.warnings().iter().for_each(|it| _ = inked(ui, sentence(it), Ink::Warning));
        });
        let (mut accepted, mut shown) = (0, 0);
        for (index, (rule, names, _)) in found.steps().enumerate().take(MOST_ROWS) {
            let title = format!("{rule} {names}");
            let row =
                Row::new(&title).ink(if index == 0 { Ink::Text } else { Ink::Muted }).show(ui);
            if row.hovered() {
                shown = index;
                editor.hint(format!(
                    "{} · click to accept the steps up to this one",
                    rule.about().name
                ));
            }
            accepted = if row.clicked() { index + 1 } else { accepted };
        }
        let classes = found.steps().nth(shown).into_iter().flat_map(|step| step.2);
        light(editor, classes.flatten().map(Id::as_str), Ink::Accent);
        let dismissed = inset(ui, |ui| {
            if left > MOST_ROWS {
                muted(ui, format!("and {} more", grouped(left - MOST_ROWS)));
            }
            ui.horizontal_wrapped(|ui| {
                if !found.is_stepwise() {
                    accepted =
                        if primary_button(ui, "Accept all").clicked() { left } else { accepted };
                    return;
                }
                accepted = if primary_button(ui, "Accept next").clicked() { 1 } else { accepted };
                accepted = if button(ui, "All").clicked() { left } else { accepted };
            });
            link(ui, "Dismiss").clicked()
        });
        if accepted > 0
            && let Some(sheet) = editor.edit("Abstract", |project| found.accept(project, accepted))
        {
            editor.open(&sheet);
            if found.steps().len() == 0 {
                warn_of(editor, found.warnings());
            }
            subject(editor).into_iter().for_each(|now| *key = now);
        }
        self.found.take_if(|_| dismissed);
        true
    }
}
