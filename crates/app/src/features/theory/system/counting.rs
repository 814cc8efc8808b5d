//! What is on offer where no elementary net exists: one that counts tokens, or split labels.

use std::sync::Arc;
use std::time::Duration;

use egui::Ui;
use refinet_core::net::Net;
use refinet_core::synthesis::counting::{Restrictions, Separation};
use refinet_core::synthesis::splitting::split_labels;
use refinet_core::synthesis::{Axioms, Places, synthesize};
use refinet_core::words::{counted, quoted, sentence};
use refinet_core::{Budget, Verdict};
use refinet_document::maps::Addition;
use refinet_document::scene::Ink;
use refinet_document::systems::Reachable;

use super::SystemEditor;
use super::painting::Lights;
use crate::editor::Editor;
use crate::features::theory::adding::Adding;
use crate::features::theory::views::View;
use crate::job::{Job, foresight_budget};
use crate::widgets::{self, Check, Outcome};

const MOST_LINES: usize = 3;
/// For ruling out a smaller splitting.
const PATIENCE: Duration = Duration::from_secs(10);
const DEFINITION: &str = "Its places count tokens, and its arcs may have weights. It exists if such places can tell all states apart and forbid each missing step.";

#[derive(Default)]
pub(super) struct Counting {
    asked: Restrictions,
    job: Job<(Arc<Reachable>, Restrictions), Arc<Separation>>,
}

impl SystemEditor {
    pub(super) fn other_nets(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        adding: &mut Adding,
        view: &Arc<View>,
    ) {
        let (part, asked) = (Arc::clone(&view.reachable), self.counting.asked);
        let found = self.counting.job.ensure(editor, (Arc::clone(&part), asked), move |budget| {
            Arc::new(Separation::check(&part.system, asked, &foresight_budget(budget)))
        });
        let found = found.cloned();
        let outcome = match found.as_ref().map(|it| it.holds()) {
            None => Outcome::Pending,
            Some(None) => Outcome::Undecided,
            Some(Some(true)) => Outcome::Holds,
            Some(Some(false)) => Outcome::Absent,
        };
        widgets::section(ui, "Other nets");
        Check::new(outcome, "A place/transition net").definition(DEFINITION).show_open(ui, |ui| {
            choose(ui, &mut self.counting.asked);
            let Some(found) = found else { return };
            self.failures(ui, &view.reachable, &found);
            if outcome == Outcome::Holds && widgets::primary_button(ui, "Synthesise it").clicked() {
                let view = Arc::clone(view);
                adding.start(editor, "Synthesise a net", move |budget| {
                    let made =
                        found.net(&view.reachable.system, budget).map_err(|why| why.to_string())?;
                    added(&view, &made.net, &made.isomorphic, "", budget)
                });
            } else if outcome == Outcome::Absent
                && widgets::button(ui, "Split labels for it").clicked()
            {
                split(editor, adding, view, asked);
            }
        });
        let link = widgets::inset(ui, |ui| widgets::link(ui, "Split labels for an elementary net"));
        if link.on_hover_text("Gives events several transitions, as few as it takes.").clicked() {
            split(editor, adding, view, Restrictions::ELEMENTARY);
        }
    }

    /// Pointing at one lights its states, and its event.
    fn failures(&mut self, ui: &mut Ui, part: &Reachable, found: &Separation) {
        let pairs = found.states.evidence().into_iter().flatten();
        let pairs = pairs.map(|it| (it.describe(&part.system), it.states.to_vec(), None));
        let gaps = found.events.evidence().into_iter().flatten();
        let gaps = gaps.map(|it| (it.describe(&part.system), vec![it.state], Some(it.event)));
        let all: Vec<_> = pairs.chain(gaps).collect();
        for (text, states, event) in all.iter().take(MOST_LINES) {
            if widgets::paragraph(ui, sentence(text)).hovered() {
                self.lights = Lights::of_states(part, states.iter().copied(), Ink::Bad);
                self.lights.event = event.map(|it| part.system.events[it].clone());
            }
        }
        if all.len() > MOST_LINES
            && widgets::muted(ui, "There are more; point here to see their states.").hovered()
        {
            self.lights = Lights::of_states(part, all.into_iter().flat_map(|it| it.1), Ink::Bad);
        }
        if let Some(why) = found.states.reason().or(found.events.reason()) {
            widgets::muted(ui, sentence(format!("not all was decided, because {why}")));
        }
    }
}

fn choose(ui: &mut Ui, asked: &mut Restrictions) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        for (is_on, name, meaning) in [
            (&mut asked.pure, "Pure", "No self-loops."),
            (&mut asked.plain, "Plain", "No weights."),
        ] {
            *is_on ^= widgets::chip(ui, name, Ink::Accent, *is_on).on_hover_text(meaning).clicked();
        }
        let chip = widgets::chip(ui, "Bounded", Ink::Accent, asked.bound.is_some());
        if chip.on_hover_text("At most so many tokens on a place.").clicked() {
            asked.bound = asked.bound.xor(Some(2));
        }
        if let Some(bound) = &mut asked.bound {
            ui.add(egui::DragValue::new(bound).range(1..=u32::MAX).speed(0.05));
        }
    });
}

fn split(editor: &Editor, adding: &mut Adding, view: &Arc<View>, asked: Restrictions) {
    let view = Arc::clone(view);
    adding.start(editor, "Split labels", move |budget| {
        let split =
            split_labels(&view.reachable.system, asked, &budget.clone().with_time(PATIENCE));
        let split = split.map_err(|why| why.to_string())?;
        let system = &split.system;
        let made = if asked == Restrictions::ELEMENTARY {
            synthesize(system, &Axioms::check(system, budget), Places::Minimal, budget)
                .map(|it| (it.net, it.isomorphic))
        } else {
            Separation::check(system, asked, budget)
                .net(system, budget)
                .map(|it| (it.net, it.isomorphic))
        };
        let (net, isomorphic) = made.map_err(|why| why.to_string())?;
        let net = split.relabelled(&net).map_err(|why| why.to_string())?;
        added(&view, &net, &isomorphic, &format!("{} ", sentence(split.describe())), budget)
    });
}

/// The net as a new sheet, and a notice that starts with `lead`.
pub(super) fn added(
    view: &View,
    net: &Net,
    isomorphic: &Verdict<()>,
    lead: &str,
    budget: &Budget,
) -> Result<(Addition, Option<String>), String> {
    let (name, size) = (quoted(&view.sheet.name), counted(net.place_count(), "place"));
    let notice = match isomorphic.holds() {
        Some(true) => {
            format!("{lead}The net has {size}, and its marking graph is isomorphic to {name}.")
        }
        Some(false) => return Err(format!("the net’s marking graph differs from {name}")),
        None => format!(
            "{lead}The net has {size}. Its marking graph was too large to compare with {name}."
        ),
    };
    let addition = Addition::of_net(&format!("{} (net)", view.sheet.name), net, budget);
    Ok((addition.map_err(|why| why.to_string())?, Some(notice)))
}
