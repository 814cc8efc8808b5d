//! The card that steps through the deadlocks, and says why each is one.

use egui::Ui;
use refinet_core::behaviour::Evidence;
use refinet_core::diagnosis::{Foresight, NoReturn, Stuck, deadlocks};
use refinet_core::net::{Marking, Node, Run};
use refinet_core::words::{counted, grouped, sentence};
use refinet_document::scene::Ink;

use super::{evidence, goal};
use crate::editor::{Editor, Judged, Meaning, Mode};
use crate::job::{Job, foresight_budget};
use crate::tab::Tab;
use crate::widgets;

const MOST_DEADLOCKS: usize = 100;
/// The search for further deadlocks keeps every marking at hand, so it is given few.
const MOST_MARKINGS: usize = 300_000;
/// Of each list of reasons.
const MOST_LINES: usize = 6;

#[derive(Clone, PartialEq)]
struct Deadlock {
    run: Run,
    marking: Marking,
    is_shortest: bool,
}

struct Found {
    deadlocks: Vec<Deadlock>,
    is_all: bool,
}

#[derive(Clone, Default)]
struct Diagnosis {
    stuck: Option<Stuck>,
    no_return: Option<NoReturn>,
}

#[derive(Default)]
pub(super) struct DeadlockCard {
    found: Job<Meaning, Found>,
    diagnosis: Job<(Meaning, Run), Diagnosis>,
    /// The deadlock in play, or else the chosen one.
    shown: Option<Deadlock>,
    chosen: usize,
    shows_reasons: bool,
}

impl Judged {
    /// Whether it is stuck from the start for want of any token, as a net is while it is first drawn.
    pub(crate) fn has_no_tokens(&self) -> bool {
        self.net.initial().total() == 0 && self.net.is_deadlock(self.net.initial())
    }
}

impl DeadlockCard {
    pub(super) fn update(&mut self, editor: &Editor, judged: &Judged, evidence: Option<&Evidence>) {
        let Some(Evidence::Deadlock { run, marking, shortest }) = evidence else { return };
        let first = Deadlock { run: run.clone(), marking: marking.clone(), is_shortest: *shortest };
        let (net, known) = (judged.net.clone(), first.clone());
        let found = self.found.ensure(editor, judged.meaning, move |budget| {
            let listing =
                deadlocks(&net, MOST_DEADLOCKS, &budget.clone().with_states(MOST_MARKINGS));
            let listed = listing.items.into_iter().map(|it| Deadlock {
                run: it.run,
                marking: it.marking,
                is_shortest: true,
            });
            // The one that the card began with stays first, unless a shorter run to it has turned up.
            let (same, others): (Vec<_>, Vec<_>) =
                listed.partition(|it| it.marking == known.marking);
            let first = same.into_iter().find(|it| it.run.len() < known.run.len()).unwrap_or(known);
            Found {
                deadlocks: [first].into_iter().chain(others).collect(),
                is_all: listing.cut.is_none(),
            }
        });
        let all = found.map_or(std::slice::from_ref(&first), |found| &found.deadlocks);
        let game = editor.game(editor.open_id()).filter(|_| editor.mode() == Mode::Play);
        let in_play = game.and_then(|game| {
            let known = self.shown.iter().chain(all).find(|it| it.run == game.run()).cloned();
            let marking = Some(judged.marking(game.marking())).filter(|it| judged.is_deadlock(it));
            known.or(marking.map(|marking| Deadlock {
                run: game.run().to_vec(),
                marking,
                is_shortest: false,
            }))
        });
        let position = in_play
            .as_ref()
            .and_then(|played| all.iter().position(|it| it.marking == played.marking));
        self.chosen = position.unwrap_or(self.chosen) % all.len();
        let shown = self.shown.insert(in_play.unwrap_or_else(|| all[self.chosen].clone()));
        let (net, Deadlock { run, marking, .. }) = (judged.net.clone(), shown.clone());
        self.diagnosis.ensure_in_steps(
            editor,
            (judged.meaning, run.clone()),
            move |budget, publish| {
                let stuck = Stuck::explain(&net, &marking, budget).ok().flatten();
                publish(Diagnosis { stuck: stuck.clone(), no_return: None });
                publish(Diagnosis {
                    stuck,
                    no_return: Foresight::new(&net, &foresight_budget(budget)).no_return(&run),
                });
            },
        );
    }

    fn found(&self) -> Option<&Found> {
        self.found.value_for(self.found.key()?)
    }

    pub(super) fn count(&self) -> usize {
        self.found().map_or(usize::from(self.shown.is_some()), |found| found.deadlocks.len())
    }

    pub(super) fn detail(&self, judged: &Judged) -> String {
        match self.found() {
            _ if judged.has_no_tokens() => "no tokens".to_owned(),
            Some(found) if found.is_all => counted(found.deadlocks.len(), "deadlock"),
            _ if self.count() > 1 => format!("{}+ deadlocks", grouped(self.count())),
            _ => "deadlock".to_owned(),
        }
    }

    pub(super) fn progress(&self) -> Option<u64> {
        self.found.progress()
    }

    pub(super) fn stop(&self) {
        self.found.stop();
        self.diagnosis.stop();
    }

    pub(super) fn run(&self) -> Option<Run> {
        self.shown.as_ref().map(|it| it.run.clone())
    }

    /// The marked places, and the transitions that wait.
    pub(super) fn nodes(&self) -> Option<Vec<Node>> {
        let marked = self.shown.as_ref()?.marking.marked().map(|(place, _)| place.into());
        let stuck =
            self.diagnosis.key().and_then(|key| self.diagnosis.value_for(key)?.stuck.as_ref());
        Some(
            marked
                .chain(stuck.iter().flat_map(|it| &it.waiting).map(|it| it.transition.into()))
                .collect(),
        )
    }

    /// Plays the deadlock that comes so many after the chosen one.
    pub(super) fn load(&mut self, editor: &mut Editor, further: usize) {
        self.chosen = (self.chosen + further) % self.count().max(1);
        let run = self.found().map(|found| found.deadlocks[self.chosen].run.clone()).or(self.run());
        let judged = Judged::of(editor).filter(|judged| self.found.key() == Some(&judged.meaning));
        if let Some((judged, run)) = judged.zip(run) {
            judged.play(editor, &run, run.len());
            editor.show_tab(Tab::Run);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let Some(shown) = self.shown.clone() else { return };
        let diagnosis = self
            .diagnosis
            .value_for(&(judged.meaning, shown.run.clone()))
            .cloned()
            .unwrap_or_default();
        let mut text = match &diagnosis.stuck {
            Some(stuck) => stuck.summary(&judged.net),
            None => format!("After {} nothing can fire.", counted(shown.run.len(), "step")),
        };
        text.extend(
            diagnosis
                .no_return
                .iter()
                .filter(|_| !shown.run.is_empty())
                .map(|it| format!(" {}", it.summary())),
        );
        judged.point(
            editor,
            &widgets::paragraph(ui, text),
            self.nodes().unwrap_or_default(),
            Ink::Bad,
        );
        if judged.has_no_tokens() {
            widgets::muted(ui, "In Draw, select a place and press + to put a token on it.");
            return;
        }
        ui.horizontal_wrapped(|ui| {
            let step = diagnosis.no_return.as_ref().map(|it| it.step).filter(|step| *step > 0);
            let action =
                if step.is_some() { "Go to the point of no return" } else { "Show the run" };
            if widgets::button(ui, action).clicked() {
                judged.play(editor, &shown.run, step.unwrap_or(shown.run.len()));
            }
            if self.count() > 1 && widgets::button(ui, "Next deadlock").clicked() {
                self.load(editor, 1);
            }
        });
        goal::offer_end(ui, editor, judged, &shown.marking);
        let toggle = if self.shows_reasons { "Hide the reasons" } else { "Why is it stuck?" };
        self.shows_reasons ^= widgets::link(ui, toggle).clicked();
        if self.shows_reasons {
            ui.spacing_mut().item_spacing.y = 5.0;
            diagnosis
                .no_return
                .iter()
                .for_each(|it| evidence::alternatives(ui, editor, judged, &shown.run, it));
            diagnosis.stuck.iter().for_each(|stuck| reasons(ui, editor, judged, stuck));
            widgets::muted(ui, self.position(&shown));
        }
    }

    fn position(&self, shown: &Deadlock) -> String {
        let run = format!(
            "{} of {}",
            if shown.is_shortest { "a shortest run" } else { "a run" },
            counted(shown.run.len(), "step")
        );
        match self.found().filter(|found| found.deadlocks[self.chosen].marking == shown.marking) {
            Some(found) if found.is_all => {
                format!("Deadlock {} of {}, by {run}.", self.chosen + 1, self.count())
            }
            Some(_) => format!(
                "Deadlock {} of the {} found, by {run}. The list is cut.",
                self.chosen + 1,
                self.count()
            ),
            None => format!("Reached by {run}."),
        }
    }
}

/// Each line lights its nodes, and a click brings them into view.
fn reasons(ui: &mut Ui, editor: &mut Editor, judged: &Judged, stuck: &Stuck) {
    let net = &judged.net;
    let lines: Vec<(String, Vec<Node>)> = if stuck.circle.is_empty() {
        let line = |it: &refinet_core::diagnosis::Waiting| {
            let places = it.obstacles.iter().map(|obstacle| obstacle.place().into());
            (sentence(it.describe(net)), places.chain([it.transition.into()]).collect())
        };
        stuck.waiting.iter().take(MOST_LINES).map(line).collect()
    } else {
        let nodes = stuck
            .circle
            .iter()
            .map(|(transition, place)| vec![(*transition).into(), (*place).into()]);
        stuck.circle_links(net).into_iter().zip(nodes).take(MOST_LINES).collect()
    };
    let rest = (stuck.waiting.len() > lines.len()).then(|| {
        let text = format!("In all, {} transitions wait.", grouped(stuck.waiting.len()));
        (text, stuck.waiting.iter().map(|it| it.transition.into()).collect())
    });
    let siphon = stuck
        .siphon_sentence(net)
        .map(|text| (text, stuck.siphon.iter().map(|it| (*it).into()).collect()));
    for (text, nodes) in lines.into_iter().chain(rest).chain(siphon) {
        let line = widgets::paragraph(ui, text).interact(egui::Sense::click());
        if line.clicked() {
            judged.reveal(editor, nodes.iter().copied());
        }
        judged.point(editor, &line, nodes, Ink::Warning);
    }
}
