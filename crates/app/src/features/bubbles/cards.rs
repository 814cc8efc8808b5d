//! The verdicts on the open net's map, in the right panel.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::morphism::{AlphaReport, Clause, Violation};
use refinet_core::net::Node;
use refinet_core::words::counted;
use refinet_document::scene::Ink;

use super::view::View;
use super::{Bubbles, commands, kept};
use crate::action::Action;
use crate::editor::{Editor, Mode};
use crate::widgets::{self, Check, Outcome};

pub(super) const MOST_OBJECTIONS: usize = 3;
/// A longer label would be cut short on a button.
const LONGEST_BUTTON: usize = 38;

const ALPHA: &str = "α-morphism";
const ALPHA_MEANS: &str = "The map is total and onto and keeps arcs and the initial marking (an \
    ω-morphism), and each bubble has no cycle, is entered and left only at its ends, offers every \
    way out at each exit, and fills and empties as a whole.";

impl Bubbles {
    pub(super) fn show_cards(&mut self, ui: &mut Ui, editor: &mut Editor, view: &View) {
        widgets::section(ui, &format!("Map onto {}", view.abstract_name()));
        self.levels(ui, editor, view);
        if !view.has_map() {
            let how = "Drop a node on another, or draw a loop round some nodes, to make a bubble. \
                The abstract net forms on the right.";
            widgets::inset(ui, |ui| widgets::muted(ui, how));
        } else if !view.seen.added.is_empty() {
            let added = counted(view.seen.added.len(), "added node");
            let why =
                format!("The map leaves out {added}, marked +, so the clauses of α do not apply.");
            widgets::inset(ui, |ui| widgets::muted(ui, why));
        } else if let Some(found) = self.verdicts.of(view) {
            alpha(ui, editor, view, &found.report);
            if found.report.is_alpha() {
                kept::show(ui, editor, view, found.behaviour.as_ref(), &mut self.side_by_side);
            }
        } else if self.verdicts.crash().is_none() {
            Check::new(Outcome::Pending, ALPHA).definition(ALPHA_MEANS).show(ui);
        }
        if let Some(message) = self.verdicts.crash() {
            let text = format!("The check failed, through a fault in Refinet: {message}");
            widgets::inset(ui, |ui| widgets::inked(ui, text, Ink::Bad));
        }
        self.search.progress(ui);
        if editor.mode() == Mode::Bubbles && view.is_direct {
            self.actions(ui, editor, view);
        }
    }

    /// A chain of several levels lets the user choose the composite map onto any of them.
    fn levels(&mut self, ui: &mut Ui, editor: &Editor, view: &View) {
        let chain = editor.project().chain(&view.sheet);
        if chain.len() > 2 {
            let chips = |ui: &mut Ui| {
                for level in &chain[1..] {
                    if widgets::chip(ui, &level.name, Ink::Accent, level.id == view.above.sheet.id)
                        .clicked()
                    {
                        self.views.levels.insert(view.sheet.clone(), level.id.clone());
                    }
                }
            };
            ui.add_space(4.0);
            widgets::inset(ui, |ui| ui.horizontal_wrapped(chips));
            ui.add_space(2.0);
        }
    }

    fn actions(&self, ui: &mut Ui, editor: &mut Editor, view: &View) {
        let (is_live, is_alpha) = (view.seen.is_live, self.verdicts.is_alpha(view));
        let offered = [
            (Action::FindMap, !is_live && !is_alpha && editor.project().exercise.is_none()),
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

fn alpha(ui: &mut Ui, editor: &mut Editor, view: &View, report: &AlphaReport) {
    let check = |outcome| Check::new(outcome, ALPHA).definition(ALPHA_MEANS);
    let Some(first) = report.objections.first() else {
        return match &report.alpha {
            Verdict::Undecided(reason) => {
                _ = check(Outcome::Undecided).detail(&reason.to_string()).show(ui)
            }
            _ => _ = check(Outcome::Holds).detail("all 9 clauses").show(ui),
        };
    };
    let is_unfinished = report.objections.iter().all(|it| it.clause == Clause::TOTAL);
    // A quotient that is outside the theory is the fault of the bubbles.
    let is_outside =
        report.outside.as_ref() == Some(first) && (first.images.is_empty() || !view.seen.is_live);
    let outcome = if is_unfinished || is_outside { Outcome::Undecided } else { Outcome::Fails };
    let detail = match first.clause {
        Clause::TOTAL => format!("{} left to place", first.nodes.len()),
        _ if is_outside => "does not apply".to_owned(),
        _ => counted(report.objections.len(), "fault"),
    };
    check(outcome).detail(&detail).show_folding(ui, true, |ui| {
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
