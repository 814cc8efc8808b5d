//! The state equation, worked for the run in Play, for chosen firing counts, or for a chosen marking.

use egui::{RichText, Ui};
use refinet_core::Stopped;
use refinet_core::diagnosis::StateEquation;
use refinet_core::net::Run;
use refinet_core::structure::Incidence;
use refinet_core::words::counted;
use refinet_document::scene::Ink;

use super::matrix::{self, Column, Worked};
use crate::editor::{Editor, Judged, Meaning};
use crate::job::Job;
use crate::theme::Theme;
use crate::widgets;

const MOST_ORDERS: usize = 200_000;
const MOST_VECTORS: usize = 100_000;

/// The side of the equation that the user has fixed.
#[derive(Clone, Default, PartialEq)]
enum Given {
    #[default]
    Play,
    Counts(Vec<u32>),
    Marking(Vec<i128>),
    /// Any solution that is no run.
    Spurious,
}

/// Firing counts, and as much of them as can be fired.
type Found = Option<(Vec<u32>, Result<Run, Stopped>)>;

#[derive(Default)]
pub(super) struct Equation {
    given: Given,
    meaning: Option<Meaning>,
    found: Job<(Meaning, Given), Found>,
}

impl Equation {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        incidence: &Incidence,
    ) {
        let Ok(equation) = StateEquation::of(&judged.net) else { return };
        if self.meaning.replace(judged.meaning) != Some(judged.meaning) {
            self.given = Given::Play;
        }
        let found = self.find(editor, judged);
        let mut counts = match (&self.given, &found) {
            (Given::Counts(counts), _) | (_, Some(Some((counts, _)))) => counts.clone(),
            _ => Vec::new(),
        };
        let mut result = match &self.given {
            Given::Marking(result) => result.clone(),
            _ => equation.result(&counts),
        };
        let (text, ink) = self.verdict(judged, &found, &result);
        let size = if editor.is_presenting { 18.0 } else { 12.5 };
        ui.label(RichText::new(text).size(size).color(Theme::of(ui.ctx()).ink(ink)));
        ui.horizontal(|ui| {
            if let Some(Some((_, Ok(run)))) = &found
                && self.given != Given::Play
                && !run.is_empty()
                && widgets::link(ui, "Play as much as can fire").clicked()
            {
                judged.play(editor, run, run.len());
            }
            for (given, text) in
                [(Given::Spurious, "Find a solution that is no run"), (Given::Play, "Follow Play")]
            {
                if self.given != given && widgets::link(ui, text).clicked() {
                    self.given = given;
                }
            }
        });
        let worked = Some(Worked { counts: &counts, result: &result });
        match matrix::show_worked(ui, editor, judged, incidence, worked) {
            Some(((Column::Of(transition), _), by)) => {
                counts.resize(judged.net.transition_count(), 0);
                counts[transition.index()] = counts[transition.index()].saturating_add_signed(by);
                self.given = Given::Counts(counts);
            }
            Some(((_, Some(place)), by)) => {
                result[place.index()] = (result[place.index()] + i128::from(by)).max(0);
                self.given = Given::Marking(result);
            }
            _ => {}
        }
    }

    /// `None` while it is being worked out.
    fn find(&mut self, editor: &Editor, judged: &Judged) -> Option<Found> {
        if self.given == Given::Play {
            let played =
                editor.game(editor.open_id()).map_or(&[][..], |game| &game.run()[..game.at()]);
            let mut counts = vec![0; judged.net.transition_count()];
            played.iter().for_each(|step| counts[step.index()] += 1);
            return Some(Some((counts, Ok(played.to_vec()))));
        }
        let (net, given) = (judged.net.clone(), self.given.clone());
        let work = move |budget: &refinet_core::Budget| {
            let equation = StateEquation::of(&net).ok()?;
            let counts = match given {
                Given::Counts(counts) => counts,
                Given::Marking(result) => equation.solve(&result, budget)?,
                _ => equation
                    .spurious(MOST_VECTORS.min(20_000_000 / net.node_count().max(1)), budget)?,
            };
            let run = equation.longest_run(&counts, &budget.clone().with_states(MOST_ORDERS));
            Some((counts, run))
        };
        self.found.ensure(editor, (judged.meaning, self.given.clone()), work).cloned()
    }

    fn verdict(&self, judged: &Judged, found: &Option<Found>, result: &[i128]) -> (String, Ink) {
        let (counts, run) = match found {
            None => return ("Working…".to_owned(), Ink::Muted),
            Some(None) if self.given == Given::Spurious => {
                return (
                    "Among the smallest counts, every solution is a run.".to_owned(),
                    Ink::Text,
                );
            }
            Some(None) => {
                let text = "No x was found for this M. A marking that has none cannot be reached.";
                return (text.to_owned(), Ink::Warning);
            }
            Some(Some(found)) => found,
        };
        if let Some(place) = judged.net.places().find(|place| result[place.index()] < 0) {
            return (
                format!(
                    "M is no marking: {} would hold less than nothing.",
                    judged.net.names([place])
                ),
                Ink::Bad,
            );
        }
        let all: u64 = counts.iter().copied().map(u64::from).sum();
        match run {
            _ if self.given == Given::Play => (
                format!(
                    "M = M₀ + C·x, where x counts the {} played. Click x or M to change it.",
                    counted(all, "step")
                ),
                Ink::Muted,
            ),
            Ok(run) if run.len() as u64 == all => {
                ("x is a run, in a suitable order, so M can be reached.".to_owned(), Ink::Good)
            }
            Ok(run) => {
                let text = format!(
                    "x solves the equation, but is no run: in any order, at most {} of its {} can happen.",
                    run.len(),
                    counted(all, "firing")
                );
                (text, Ink::Bad)
            }
            Err(why) => (
                format!("x solves the equation. Whether it is a run is open, because {why}."),
                Ink::Warning,
            ),
        }
    }
}
