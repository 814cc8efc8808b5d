//! The checks of a service tree, link by link.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::compose::services::{Link, port_flaw};
use refinet_core::words::{counted, quoted, sentence};
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

use super::arguments::{conclusion, trouble};
use super::findings::TreeFindings;
use super::link_replay::LinkReplay;
use crate::action::Action;
use crate::editor::Editor;
use crate::tab::Tab;
use crate::widgets::{self, Check, Outcome};

/// In a larger tree, only the links that do not hold get a line.
const MOST_LINKS: usize = 6;
const OMEGA: &str = "Condition Ω: whichever way the parent goes to its end, the child can go along, and then finish with all channels empty.";

/// Returns the replay that was asked for.
pub(super) fn cards(
    ui: &mut Ui,
    editor: &mut Editor,
    whole: &Sheet,
    found: &TreeFindings,
) -> Option<LinkReplay> {
    let (links, ids, mut asked) = (&found.check.links, found.services.ids(), None);
    conclusion(ui, "The tree can always finish", &found.check.argument, false);
    let open = editor.open_id().clone();
    let matters = |link: &&Link| {
        let is_own = ids[link.parent] == open || ids[link.child] == open;
        links.len() <= MOST_LINKS || is_own || link.check.omega.holds() != Some(true)
    };
    for link in links.iter().filter(matters).take(2 * MOST_LINKS) {
        asked =
            asked.or(ui.push_id(link.child, |ui| link_card(ui, found, link)).inner.then_some(link));
    }
    widgets::inset(ui, |ui| {
        if let Some(model) = editor.model_of(&whole.id) {
            let loose: Vec<_> =
                model.net.places().filter(|it| model.net.place(*it).port.is_some()).collect();
            if !loose.is_empty() {
                let names = model.net.names(loose);
                widgets::muted(ui, format!("Not wired, and so left out of the verdict: {names}."));
            }
        }
        if widgets::link(ui, "Show the tree").clicked() {
            editor.run(Action::BackToTree);
            editor.show_tab(Tab::ServiceTree);
        }
    });
    LinkReplay::start(editor, whole, found, asked?)
}

/// Whether its replay was asked for.
fn link_card(ui: &mut Ui, found: &TreeFindings, link: &Link) -> bool {
    let (parts, check, mut is_asked) = (found.services.parts(), &link.check, false);
    let (parent, child) = (parts[link.parent].name, parts[link.child].name);
    let title = format!("{child} serves {parent}");
    let line = Check::new(Outcome::of(Some(&check.omega)), &title).detail("Ω").definition(OMEGA);
    line.show_folding(ui, check.omega.holds() != Some(true), |ui| {
        match &check.omega {
            Verdict::Holds(_) => widgets::muted(
                ui,
                format!("Checked on the pair’s {}.", counted(check.markings, "marking")),
            ),
            Verdict::Fails(_, letdown) => {
                widgets::paragraph(ui, sentence(check.describe(letdown, parent, child)))
            }
            Verdict::Undecided(why) => widgets::muted(ui, sentence(why)),
        };
        if link.parts.len() > 2 {
            widgets::muted(
                ui,
                format!(
                    "{} starts on every request, so it is judged together with its callers.",
                    quoted(parent)
                ),
            );
        }
        let simulates = format!("The pair simulates {}", quoted(parent));
        let equivalent = "The same as Ω wherever the parent alone can always finish.";
        Check::new(Outcome::of(Some(&check.simulation)), &simulates)
            .definition(equivalent)
            .show(ui);
        if let Some((_, verdict)) = found.by_shape.iter().find(|it| it.0 == link.child) {
            let (outcome, why) = match verdict {
                Verdict::Holds(method) => {
                    (Outcome::Holds, format!("they are {method}, which are always safe and meet Ω"))
                }
                Verdict::Fails(_, flaw) => {
                    (Outcome::Absent, format!("their shape alone does not show it: {flaw}"))
                }
                Verdict::Undecided(why) => (Outcome::Undecided, why.to_string()),
            };
            Check::new(outcome, "Right by construction")
                .detail("class N")
                .definition(&sentence(why))
                .show(ui);
        }
        is_asked = check.omega.evidence().is_some()
            && widgets::primary_button(ui, "Replay the run").clicked();
    });
    is_asked
}

/// Says why an open net could not be composed with any other.
pub(super) fn port_cards(ui: &mut Ui, editor: &mut Editor) {
    let Some(model) = editor.plain_model().filter(|it| it.drawing.has_ports()) else { return };
    let is_told = editor.project().tree_of(&model.sheet.id).is_some();
    if let Some((place, flaw)) = port_flaw(&model.net).filter(|_| !is_told) {
        widgets::section(ui, "Ports");
        if ui.scope(|ui| trouble(ui, "Not an open net", &flaw)).response.contains_pointer() {
            editor.light(&model, [place], Ink::Bad);
        }
    }
}
