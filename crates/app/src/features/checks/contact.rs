//! The line on contact.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::net::Node;
use refinet_core::words::{counted, sentence};
use refinet_document::scene::Ink;

use super::Checks;
use crate::editor::{Editor, Judged};
use crate::widgets::{self, Check, Outcome};

impl Checks {
    /// Shown for an elementary net that sequential components do not keep out of contact.
    pub(super) fn contact_row(&self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        if self.contact.key() != Some(&judged.meaning) {
            return;
        }
        let (verdict, net) = (self.contact.value_for(&judged.meaning), &judged.net);
        let definition =
            "No transition that has its tokens is ever blocked by a token on one of its outputs.";
        let check = Check::new(Outcome::of(verdict), "Contact-free").definition(definition);
        let card = check.show_folding(
            ui,
            verdict.is_some_and(|it| it.holds() == Some(false)),
            |ui| match verdict {
                Some(Verdict::Fails(_, contact)) => {
                    let when = if contact.run.is_empty() {
                        "at the start".to_owned()
                    } else {
                        format!("after {}", counted(contact.run.len(), "step"))
                    };
                    let (transition, place) =
                        (net.names([contact.transition]), net.names([contact.place]));
                    widgets::paragraph(
                        ui,
                        sentence(format!(
                            "{when}, {transition} has its tokens, but its output {place} is marked"
                        )),
                    );
                    if widgets::primary_button(ui, "Show the contact").clicked() {
                        judged.play(editor, &contact.run, contact.run.len());
                    }
                }
                Some(Verdict::Undecided(reason)) => {
                    _ = widgets::paragraph(ui, format!("Undecided, because {reason}."))
                }
                _ => _ = widgets::paragraph(ui, definition),
            },
        );
        if let Some(contact) =
            verdict.and_then(Verdict::evidence).filter(|_| card.contains_pointer())
        {
            judged.light(editor, [Node::from(contact.transition), contact.place.into()], Ink::Bad);
        }
    }
}
