//! The tab of the marking graph, which follows Play and steers it.

use std::sync::Arc;

use egui::{Ui, UiBuilder};
use refinet_core::Stopped;
use refinet_core::net::{Run, TransitionId};
use refinet_document::figure::Figure;
use refinet_document::scene::Ink;

use super::states::States;
use crate::editor::{Editor, Judged, Meaning};
use crate::job::{Job, Status};
use crate::views::state_graph::{Graph, GraphView, Spot};
use crate::widgets;

#[derive(Default)]
pub(super) struct GraphTab {
    job: Job<(Meaning, Run), Result<Arc<States>, Stopped>>,
    /// It stays on view while the next part of the same graph is laid out.
    states: Option<(Meaning, Arc<States>)>,
    view: GraphView,
    /// Whether the user wants a part even of a graph that can be drawn whole.
    stays_near: bool,
}

impl GraphTab {
    fn states(&self, judged: &Judged) -> Option<Arc<States>> {
        self.states
            .as_ref()
            .filter(|(meaning, _)| *meaning == judged.meaning)
            .map(|(_, states)| states.clone())
    }

    pub(super) fn figure(&self, judged: &Judged) -> Option<Figure> {
        self.states(judged).map(|states| states.figure(states.title()))
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let Some(game) = editor.game(editor.open_id()) else { return };
        let (played, marking) = (game.run()[..game.at()].to_vec(), judged.marking(game.marking()));
        let is_fit = |it: &States| {
            it.is_whole
                || it.state_after(&played, &marking).is_some_and(|at| at == 0 || it.is_complete[at])
        };
        if !self.states(judged).is_some_and(|states| is_fit(&states)) {
            let (owned, run, from) = (judged.clone(), played.clone(), marking.clone());
            let wants_whole = !self.stays_near;
            let draw = move |budget: &_| {
                States::around(&owned, run, &from, wants_whole, budget).map(Arc::new)
            };
            if let Some(Ok(states)) =
                self.job.ensure(editor, (judged.meaning, played.clone()), draw)
            {
                (self.states, self.view) =
                    (Some((judged.meaning, states.clone())), GraphView::default());
            }
        }
        let Some(states) = self.states(judged) else {
            let has_failed = *self.job.status() != Status::Running;
            widgets::muted(
                ui,
                if has_failed { "The graph could not be drawn." } else { "Drawing…" },
            );
            return;
        };
        let (current, path) = (states.state_after(&played, &marking), states.path(&played));
        let corner = UiBuilder::new().max_rect(ui.max_rect().shrink2(egui::vec2(8.0, 4.0)));
        if let Some(spot) = self.view.show(ui, editor, &*states, (&path, current)) {
            play_to(editor, judged, &states, spot, (&played, current));
        }
        let has_choice = self.stays_near || (states.is_whole && !states.is_small());
        if has_choice
            && widgets::chip(
                &mut ui.new_child(corner.layout(egui::Layout::right_to_left(egui::Align::Min))),
                "Only nearby",
                Ink::Accent,
                self.stays_near,
            )
            .clicked()
        {
            *self = Self { stays_near: !self.stays_near, ..Self::default() };
        }
    }
}

pub(super) fn play_to(
    editor: &mut Editor,
    judged: &Judged,
    states: &States,
    spot: Spot,
    (played, current): (&[TransitionId], Option<usize>),
) {
    let (net, (goal, last)) = (&judged.net, spot.state_and_event());
    // A step from the marking in play extends the run; anything else is reached by a shortest one.
    let onward = |from| states.graph.shortest_path(from, |state| state == goal);
    let (start, edges) = match current.and_then(onward).filter(|edges| edges.len() <= 1) {
        Some(edges) => (played, edges),
        None => (&states.root[..], onward(0).unwrap_or_default()),
    };
    let run: Run = start
        .iter()
        .copied()
        .chain(edges.iter().map(|edge| TransitionId::new(edge.event())))
        .chain(last.map(TransitionId::new))
        .collect();
    judged.play(editor, &run, run.len());
    if let Err(step) = net.replay(&run) {
        editor.tell(format!(
            "{} needs more tokens first: play the loop that gives the ω a few more times.",
            net.names([run[step]])
        ));
    }
}
