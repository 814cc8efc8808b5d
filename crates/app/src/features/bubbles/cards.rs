//! The verdicts on the open net's map, in the right panel.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::graph::bisimulation::Side;
use refinet_core::morphism::{Clause, Violation};
use refinet_core::net::{Node, TransitionId};
use refinet_core::words::{counted, sentence};
use refinet_document::scene::Ink;

use super::verdicts::Found;
use super::view::View;
use super::{Bubbles, commands, kept};
use crate::action::Action;
use crate::editor::{Editor, Mode};
use crate::widgets::{self, Check, Outcome};

pub(super) const MOST_OBJECTIONS: usize = 3;
/// A longer label would be cut short on a button.
const LONGEST_BUTTON: usize = 38;

const SAME: &str = "Same behaviour";
const SAME_MEANS: &str = "Weakly bisimilar: with the steps inside bubbles and subprocesses hidden, \
    each net can follow all that the other does.";
const ALPHA: &str = "α-morphism";
const ALPHA_MEANS: &str = "The map is total and onto and keeps arcs and the initial marking (an \
    ω-morphism), and each bubble has no cycle, is entered and left only at its ends, offers every \
    way out at each exit, and fills and empties as a whole.";

impl Bubbles {
    pub(super) fn show_cards(&mut self, ui: &mut Ui, editor: &mut Editor, view: &View) {
        widgets::section(ui, &format!("Map onto {}", view.abstract_name()));
        if !view.has_map() {
            let how = "Drop a node on another, or draw a loop round some nodes, to make a bubble. \
                The abstract net forms beside it.";
            widgets::inset(ui, |ui| widgets::muted(ui, how));
        } else if !view.seen.added.is_empty() {
            let added = counted(view.seen.added.len(), "added node");
            let why =
                format!("The map leaves out {added}, marked +, so the clauses of α do not apply.");
            widgets::inset(ui, |ui| widgets::muted(ui, why));
        } else if let Some(found) = self.verdicts.of(view).cloned() {
            self.headline(ui, editor, view, &found);
            alpha(ui, editor, view, &found);
            if found.report.is_alpha() && editor.mode() == Mode::Bubbles {
                kept::show(ui, editor, view, &found, &mut self.side_by_side);
            }
        } else if self.verdicts.crash().is_none() {
            Check::new(Outcome::Pending, SAME).definition(SAME_MEANS).show(ui);
        }
        if let Some(message) = self.verdicts.crash() {
            let text = format!("The check failed, through a fault in Refinet: {message}");
            widgets::inset(ui, |ui| widgets::inked(ui, text, Ink::Bad));
        }
        self.verdicts.offer(ui);
        self.search.progress(ui);
        if editor.mode() == Mode::Bubbles && view.is_direct {
            self.actions(ui, editor, view);
        }
    }

    fn headline(&mut self, ui: &mut Ui, editor: &mut Editor, view: &View, found: &Found) {
        let check = Check::new(Outcome::of(found.same.as_ref()), SAME).definition(SAME_MEANS);
        let circling = || {
            format!(
                "A run may go round for ever inside {}.",
                view.seen.net.names(found.loops.iter().copied())
            )
        };
        match &found.same {
            None if !view.seen.map.is_total() => {
                let left: Vec<Node> = view.seen.map.unmapped().collect();
                let (detail, check) =
                    (format!("{} left to place", left.len()), Check::new(Outcome::Undecided, SAME));
                if check.definition(SAME_MEANS).detail(&detail).show(ui).hovered() {
                    view.light(editor, &left, &[], Ink::Warning);
                }
            }
            None => _ = check.show(ui),
            Some(Verdict::Holds(method)) => {
                let detail = if found.loops.is_empty() { "" } else { "with a loop" };
                check.detail(detail).show_folding(ui, false, |ui| {
                    widgets::paragraph(ui, SAME_MEANS);
                    if !found.loops.is_empty() {
                        widgets::paragraph(ui, circling());
                    }
                    widgets::muted(ui, format!("Shown by {method}."));
                });
            }
            Some(Verdict::Undecided(reason)) => {
                check.show_folding(ui, false, |ui| {
                    _ = widgets::paragraph(ui, format!("Undecided, because {reason}."))
                });
            }
            Some(Verdict::Fails(_, difference)) => {
                let last = difference.unmatched.last().map(|edge| TransitionId::new(edge.event()));
                let image = last.and_then(|step| {
                    difference.able.pick(view.seen.map.get(step), Some(step.into()))
                });
                let card = check.show_folding(ui, true, |ui| {
                    widgets::paragraph(
                        ui,
                        sentence(difference.describe(&view.name, view.abstract_name())),
                    );
                    if widgets::link(ui, "Replay side by side").clicked() {
                        kept::play(editor, view, difference.run(Side::Left));
                        image
                            .and_then(Node::transition)
                            .into_iter()
                            .for_each(|it| self.linked.point_out(editor, view, it));
                    }
                });
                if let Some(image) = image.filter(|_| card.contains_pointer()) {
                    view.light(editor, &view.preimage(image), &[image], Ink::Bad);
                }
            }
        }
    }

    fn actions(&self, ui: &mut Ui, editor: &mut Editor, view: &View) {
        let (is_live, is_alpha) = (view.seen.is_live, self.verdicts.is_alpha(view));
        let is_same = self.verdicts.of(view).is_some_and(|it| it.is_same() == Some(true));
        let offered = [
            (
                Action::FindMap,
                !is_live && !is_alpha && !is_same && editor.project().exercise.is_none(),
            ),
            (Action::KeepQuotient, is_live && view.has_map()),
            (Action::MakeCanonical, is_alpha && commands::can_make_canonical(self, editor)),
            (Action::MapOnto, is_live && editor.project().nets.len() > 1),
            (Action::DetachMap, !is_live),
        ];
        ui.add_space(6.0);
        widgets::inset(ui, |ui| {
            for (command, _) in offered.into_iter().filter(|(_, applies)| *applies) {
                if widgets::link(ui, command.label()).clicked() {
                    editor.run(command);
                }
            }
        });
    }
}

/// It is red only beside a red headline, which it then helps to explain.
fn alpha(ui: &mut Ui, editor: &mut Editor, view: &View, found: &Found) {
    let (report, check) =
        (&found.report, |outcome| Check::new(outcome, ALPHA).definition(ALPHA_MEANS));
    if let Some(why) = &found.beyond_alpha {
        let card =
            check(Outcome::Inapplicable).detail("does not apply").show_folding(ui, false, |ui| {
                widgets::paragraph(ui, why);
                widgets::muted(
                    ui,
                    "It is one way to show the same behaviour, and not the only one.",
                );
            });
        if let Some(outside) = report.outside.as_ref().filter(|_| card.contains_pointer()) {
            view.light(editor, &outside.nodes, &outside.images, Ink::Accent);
        }
        return;
    }
    if report.objections.is_empty() {
        return match &report.alpha {
            Verdict::Undecided(reason) => {
                _ = check(Outcome::Undecided).detail(&reason.to_string()).show(ui)
            }
            _ => _ = check(Outcome::Holds).detail("all 9 clauses").show(ui),
        };
    }
    let is_unfinished = report.objections.iter().all(|it| it.clause == Clause::TOTAL);
    let (outcome, detail) = match found.is_same() {
        _ if is_unfinished => (Outcome::Undecided, String::new()),
        Some(false) => (Outcome::Fails, counted(report.objections.len(), "fault")),
        _ => (Outcome::Absent, format!("misses {}", counted(report.objections.len(), "clause"))),
    };
    check(outcome).detail(&detail).show_folding(ui, editor.mode() == Mode::Bubbles, |ui| {
        let mut offered = Vec::new();
        for violation in report.objections.iter().take(MOST_OBJECTIONS) {
            objection(ui, editor, view, violation, &mut offered);
        }
        if let more @ 1.. = report.objections.len().saturating_sub(MOST_OBJECTIONS) {
            widgets::muted(ui, format!("And {more} more."));
        }
    });
}

fn objection(
    ui: &mut Ui,
    editor: &mut Editor,
    view: &View,
    violation: &Violation,
    offered: &mut Vec<String>,
) {
    let clause = violation.clause;
    let meaning = format!("{} (clause {clause}).", clause.demand());
    if widgets::paragraph(ui, &violation.sentence).on_hover_text(meaning).contains_pointer() {
        let ink = if clause == Clause::TOTAL { Ink::Warning } else { Ink::Bad };
        view.light(editor, &violation.nodes, &violation.images, ink);
    }
    let mend = violation.mend.as_ref().filter(|it| view.is_direct && !offered.contains(&it.label));
    let Some(mend) = mend.filter(|_| editor.project().exercise.is_none()) else { return };
    let button = match (mend.label.chars().count() > LONGEST_BUTTON, offered.is_empty()) {
        (true, _) => widgets::link(ui, &mend.label),
        (false, true) => widgets::primary_button(ui, &mend.label),
        (false, false) => widgets::button(ui, &mend.label),
    };
    offered.push(mend.label.clone());
    if button.hovered() {
        let moved: Vec<Node> = mend.moves.iter().map(|(node, _)| *node).collect();
        view.light(editor, &moved, &[], Ink::Accent);
    }
    if button.clicked() {
        editor.edit(&mend.label, |project| project.apply_mend(&view.sheet, &view.seen, mend));
    }
}
