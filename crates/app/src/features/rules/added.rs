//! The verdicts on a map that leaves added nodes out, to which α does not apply.

use egui::Ui;
use refinet_core::families::{Arrow, GAMMA, N_HAT};
use refinet_core::morphism::{Finals, Violation, bisimilar_nets};
use refinet_core::words::sentence;
use refinet_core::{Budget, Verdict};
use refinet_document::levels::Abstraction;
use refinet_document::scene::Ink;

use super::sidebar::{Subject, subject};
use crate::editor::{Editor, Meaning};
use crate::job::Unasked;
use crate::widgets::{Check, Outcome, paragraph, section};

const MOST_MARKINGS: usize = 200_000;

struct Finding {
    title: &'static str,
    definition: &'static str,
    /// A failure is one sentence.
    verdict: Verdict<String>,
}

#[derive(Default)]
pub(super) struct Added(Unasked<(Subject, Meaning), Vec<Finding>>);

/// The open net and its abstract net, if the map between them has added nodes.
fn key(editor: &Editor) -> Option<(Subject, Meaning)> {
    let stored = Some(&editor.sheet()?.refinement).filter(|it| !it.added().is_empty())?;
    Some((subject(editor)?, editor.model_of(stored.target()?)?.meaning))
}

impl Added {
    pub(super) fn update(&mut self, editor: &Editor) {
        let Some(key) = key(editor) else { return self.0.clear() };
        let (project, sheet) = (editor.project().clone(), editor.open_id().clone());
        self.0.ensure(editor, (key, editor.unasked.with_states(MOST_MARKINGS)), move |budget| {
            project.abstraction(&sheet).map(|seen| judge(&seen, budget)).unwrap_or_default()
        });
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some((key, model)) = key(editor).zip(editor.model()) else { return };
        let heading = section(ui, "With the added nodes");
        if heading.hovered() {
            let added = model.sheet.refinement.added().iter();
            editor.light(&model, added.filter_map(|id| model.net.find(id.as_str())), Ink::Good);
        }
        self.0.offer(ui);
        let Some(findings) = self.0.value_for(&key) else {
            Check::new(Outcome::Pending, "Comparing with the abstract net").show(ui);
            return;
        };
        for Finding { title, definition, verdict } in findings {
            let check = Check::new(Outcome::of(Some(verdict)), title).definition(definition);
            match verdict {
                Verdict::Holds(_) => _ = check.show(ui),
                Verdict::Fails(_, why) => _ = check.show_open(ui, |ui| _ = paragraph(ui, why)),
                Verdict::Undecided(why) => {
                    let text = sentence(format!("undecided, because {why}"));
                    check.show_open(ui, |ui| _ = paragraph(ui, text));
                }
            }
        }
    }
}

fn judge(seen: &Abstraction, budget: &Budget) -> Vec<Finding> {
    // With bubbles as well the map is in no one family, but the behaviour can still be compared.
    if !seen.bubbles.is_empty() {
        let alike = bisimilar_nets(&seen.refined, &seen.net, Finals::Ignored, budget);
        return vec![Finding {
            title: "Same behaviour",
            definition: "Each net can follow every labelled step of the other, now and later.",
            verdict: alike.map(|_| "One net can take a step that the other cannot follow.".into()),
        }];
    }
    let first =
        |all: Vec<Violation>| all.into_iter().next().map(|it| it.sentence).unwrap_or_default();
    let arrow = Arrow::new(seen.refined.clone(), seen.net.clone(), &seen.map);
    let gamma = arrow.between_marking_graphs(budget).map(|graphs| GAMMA.check(&graphs, budget));
    vec![
        Finding {
            title: "The old net is intact (N̂)",
            definition: "An N̂-morphism: without the added nodes, this is the abstract net.",
            verdict: N_HAT.check(&arrow, budget).map(first),
        },
        Finding {
            title: "Nothing is blocked (Γ)",
            definition: "A Γ-morphism between the marking graphs: whatever the abstract net can do, \
                         this net can do too, after steps of the added nodes.",
            verdict: gamma.unwrap_or_else(Verdict::Undecided).map(first),
        },
    ]
}
