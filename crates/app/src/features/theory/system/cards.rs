//! The right panel for a transition system: its axioms, the selection, and the regions.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::synthesis::{Crossing, Places, Region};
use refinet_core::words::{counted, sentence};
use refinet_document::scene::Ink;
use refinet_document::systems::Reachable;

use super::painting::Lights;
use super::{Selection, SystemEditor};
use crate::action::Action;
use crate::editor::Editor;
use crate::features::theory::adding::Adding;
use crate::widgets::{self, Check, Outcome, Row};

const SEPARATION: &str =
    "State separation: for any two states, some region holds one and not the other.";
const CLOSURE: &str = "Forward closure: an event can happen in each state that lies in all the regions that it leaves.";
const REGION: &str = "A region is a set of states that each event always enters, always leaves, or never crosses. It can be a place of a net.";

impl SystemEditor {
    pub(in crate::features::theory) fn cards(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        adding: &mut Adding,
    ) {
        let Some(view) = self.view.clone().filter(|view| !view.sheet.states.is_empty()) else {
            return;
        };
        let part = &*view.reachable;
        widgets::section(ui, "Can it be an elementary net?");
        let axioms = self.axioms().cloned();
        let separation = axioms.as_ref().map(|it| &it.state_separation);
        let failure = axiom(ui, "States can be told apart", SEPARATION, separation, |it| {
            it.describe(&part.system)
        });
        if let Some(pair) = failure {
            self.lights = Lights::of_states(part, pair.states, Ink::Bad);
        }
        let closure = axioms.as_ref().map(|it| &it.forward_closure);
        let failure = axiom(ui, "Missing steps can be forbidden", CLOSURE, closure, |it| {
            it.describe(&part.system)
        });
        if let Some(gap) = failure {
            self.lights = Lights::of_states(part, [gap.state], Ink::Bad);
            self.lights.event = Some(part.system.events[gap.event].clone());
        }
        widgets::inset(ui, |ui| {
            if let Some(caveat) = part.caveat(&view.sheet) {
                widgets::inked(ui, sentence(caveat), Ink::Warning);
            }
            if self.is_elementary() && !part.system.events.is_empty() {
                ui.horizontal_wrapped(|ui| {
                    let small = widgets::primary_button(ui, Action::Synthesise.label())
                        .on_hover_text("With a place for each minimal region that is needed.");
                    let saturated = widgets::button(ui, "From all regions")
                        .on_hover_text("With a place for every region: the saturated net.");
                    for (button, places) in [(small, Places::Minimal), (saturated, Places::All)] {
                        if button.clicked() {
                            self.synthesise(editor, adding, places);
                        }
                    }
                });
            }
        });
        if axioms.is_some_and(|it| it.hold() == Some(false)) {
            self.other_nets(ui, editor, adding, &view);
        }
        self.region_list(ui, part);
        ui.add_space(6.0);
        self.selection_card(ui, part);
    }

    pub(in crate::features::theory) fn sidebar(&self, ui: &mut Ui, editor: &mut Editor) {
        let Some(sheet) = editor.system().cloned() else { return };
        widgets::section(ui, "This system");
        widgets::inset(ui, |ui| {
            let sizes = [counted(sheet.states.len(), "state"), counted(sheet.steps.len(), "step")];
            widgets::paragraph(ui, sizes.join(", "));
            widgets::muted(ui, "Description");
            editor.enter(
                widgets::text_area(ui, "Description", &sheet.description, "What it models"),
                |editor, text| {
                    self.edit(editor, "Edit the description", |it| {
                        it.description = text.trim().to_owned()
                    });
                },
            );
        });
    }

    /// Whether the selected states form a region. `None` if there are none, or one is not reachable.
    pub(super) fn selected_region(
        &self,
        part: &Reachable,
    ) -> Option<Result<Region, refinet_core::synthesis::Inconsistency>> {
        let Selection::States(states) = &self.selection else { return None };
        let members: Vec<usize> =
            (0..part.ids.len()).filter(|it| states.contains(&part.ids[*it])).collect();
        (!members.is_empty() && members.len() == states.len())
            .then(|| Region::of(&part.system, members))
    }

    fn selection_card(&self, ui: &mut Ui, part: &Reachable) {
        let Some(verdict) = self.selected_region(part) else { return };
        // A single state is mostly selected for editing, so it raises no alarm.
        let failure = if self.only_state().is_some() { Outcome::Absent } else { Outcome::Fails };
        let (outcome, title, why) = match verdict {
            Ok(region) => (
                Outcome::Holds,
                "The selection is a region",
                format!("it is {}", region.describe(&part.system)),
            ),
            Err(uneven) => (failure, "The selection is no region", uneven.describe(&part.system)),
        };
        Check::new(outcome, title).definition(REGION).show_open(ui, |ui| {
            widgets::paragraph(ui, sentence(why));
        });
    }

    fn region_list(&mut self, ui: &mut Ui, part: &Reachable) {
        widgets::section(ui, "Minimal regions").on_hover_text(REGION);
        let listed = match self.regions().cloned() {
            None => return drop(Check::new(Outcome::Pending, "Looking for regions").show(ui)),
            Some(Err(why)) => {
                return drop(widgets::inset(ui, |ui| widgets::muted(ui, sentence(why))));
            }
            Some(Ok(listed)) => listed,
        };
        widgets::inset(ui, |ui| {
            ui.horizontal(|ui| {
                let count = counted(listed.regions.len(), "region");
                let is_on = self.draws_all(listed.regions.len());
                if !listed.regions.is_empty()
                    && widgets::chip(ui, "Show as bubbles", Ink::Accent, is_on).clicked()
                {
                    self.shows_regions = Some(!is_on);
                }
                widgets::muted(
                    ui,
                    match (listed.is_whole, listed.regions.is_empty()) {
                        (true, true) => "There is none.".to_owned(),
                        (true, false) => count,
                        (false, _) => format!("The first {count}"),
                    },
                );
            });
        });
        let is_long = listed.regions.len() > super::painting::MOST_AT_FIRST;
        let list = |ui: &mut Ui| {
            for (index, region) in listed.regions.iter().enumerate() {
                let events = |crossing| {
                    let names: Vec<&str> = region
                        .events(crossing)
                        .take(8)
                        .map(|it| part.system.events[it].as_str())
                        .collect();
                    if names.is_empty() { "·".to_owned() } else { names.join(", ") }
                };
                let text = format!(
                    "{} → r{} → {}",
                    events(Crossing::Enters),
                    index + 1,
                    events(Crossing::Leaves)
                );
                let size = counted(region.size(), "state");
                let row = Row::new(&text).ink(Ink::Hue(index)).trailing(&size, Ink::Muted).show(ui);
                if row.hovered() {
                    self.lights.region = Some(index);
                }
                if row.clicked() {
                    self.selection =
                        Selection::States(region.states().map(|it| part.ids[it].clone()).collect());
                }
            }
        };
        if is_long {
            egui::ScrollArea::vertical().max_height(280.0).show(ui, list);
        } else {
            ui.scope(list);
        }
    }
}

/// Returns the evidence against the axiom while the pointer is on it.
fn axiom<E: Copy>(
    ui: &mut Ui,
    title: &str,
    definition: &str,
    verdict: Option<&Verdict<E>>,
    describe: impl FnOnce(&E) -> String,
) -> Option<E> {
    let formal = definition.split(':').next().unwrap_or_default().to_lowercase();
    let check = Check::new(Outcome::of(verdict), title).definition(definition);
    let why = match verdict {
        Some(Verdict::Fails(_, evidence)) => format!("{} fails: {}", formal, describe(evidence)),
        Some(Verdict::Undecided(reason)) => format!("undecided, because {reason}"),
        _ => {
            check.show(ui);
            return None;
        }
    };
    let card = check.show_folding(ui, true, |ui| drop(widgets::paragraph(ui, sentence(why))));
    verdict?.evidence().copied().filter(|_| card.contains_pointer())
}
