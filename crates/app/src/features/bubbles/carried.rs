//! The tab that says which deadlocks, components and invariants carry over the map.

use std::sync::Arc;

use egui::{ScrollArea, Ui};
use refinet_core::graph::bisimulation::Side;
use refinet_core::morphism::CarriedOver;
use refinet_document::scene::Ink;

use super::kept;
use super::verdicts::MOST_MARKINGS;
use super::view::{Stamp, View};
use crate::editor::Editor;
use crate::job::Unasked;
use crate::widgets::{self, Check, Outcome};

#[derive(Default)]
pub(super) struct Carried(Unasked<Stamp, CarriedOver>);

impl Carried {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, view: &View) {
        let seen = Arc::clone(&view.seen);
        let limit = editor.unasked.with_states(MOST_MARKINGS);
        self.0.ensure(editor, (view.stamp, limit), move |it| seen.morphism().carried_over(it));
        self.0.offer(ui);
        let Some(found) = self.0.value_for(&view.stamp) else {
            Check::new(Outcome::Pending, "Looking").show(ui);
            return;
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.columns(2, |columns| {
                for (ui, side) in columns.iter_mut().zip([Side::Left, Side::Right]) {
                    column(ui, editor, view, found, side);
                }
            });
            for (kind, reason) in &found.undecided {
                widgets::muted(
                    ui,
                    format!("Whether {}s carry over is undecided, because {reason}.", kind.name()),
                );
            }
        });
    }
}

fn column(ui: &mut Ui, editor: &mut Editor, view: &View, found: &CarriedOver, side: Side) {
    let names = (view.name.as_str(), view.abstract_name());
    let (own, other) = side.pick(names, (names.1, names.0));
    for kind in found.findings.chunk_by(|a, b| a.kind == b.kind) {
        let findings: Vec<_> = kind.iter().filter(|finding| finding.side == side).collect();
        if let Some(first) = findings.first() {
            widgets::section(ui, &format!("{}s of {own}", first.kind.name()));
        }
        for finding in findings {
            let (outcome, detail, has) = match finding.carries {
                true => (Outcome::Holds, "carries over", "has its"),
                false => (Outcome::Absent, "only here", "has no"),
            };
            let meaning = format!("This {} {has} counterpart in {other}.", finding.kind.name());
            let response =
                Check::new(outcome, &finding.what).detail(detail).definition(&meaning).show(ui);
            if response.hovered() {
                view.light(editor, &finding.nodes, &finding.images, Ink::Accent);
            }
            if let Some(run) =
                finding.run.clone().filter(|_| response.clicked() && side == Side::Left)
            {
                kept::play(editor, view, run);
            }
        }
    }
}
