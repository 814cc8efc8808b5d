//! The tab of the marking graph, which follows Play and steers it.

use std::sync::Arc;

use egui::{CursorIcon, Ui, UiBuilder};
use refinet_core::Stopped;
use refinet_core::behaviour::Count;
use refinet_core::net::{Run, TransitionId};
use refinet_core::words::listed;
use refinet_document::figure::Figure;
use refinet_document::graphs::{Link, StateLook};
use refinet_document::scene::{ArcLook, Detail, Ink, Scene, Shape};

use super::states::{States, tokens};
use crate::canvas::{Camera, Canvas};
use crate::editor::{Editor, Judged, Meaning};
use crate::job::{Job, Status};
use crate::widgets;

#[derive(Default)]
pub(super) struct GraphTab {
    job: Job<(Meaning, Run), Result<Arc<States>, Stopped>>,
    /// It stays on view while the next part of the same graph is laid out.
    states: Option<(Meaning, Arc<States>)>,
    camera: Camera,
    /// Whether the user wants a part even of a graph that can be drawn whole.
    stays_near: bool,
    /// The state that was last brought into view.
    followed: Option<usize>,
}

impl GraphTab {
    fn states(&self, judged: &Judged) -> Option<Arc<States>> {
        self.states
            .as_ref()
            .filter(|(meaning, _)| *meaning == judged.meaning)
            .map(|(_, states)| states.clone())
    }

    pub(super) fn figure(&self, judged: &Judged) -> Option<Figure> {
        let states = self.states(judged)?;
        let (state, link) =
            (|state: usize| states.looks[state].clone(), |_: &Link| ArcLook::default());
        Some(Figure::of_graph(states.title(), &states.drawing, state, link, Scene::default()))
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
                (self.states, self.camera) =
                    (Some((judged.meaning, states.clone())), Camera::default());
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
        let state_look = |state: usize| {
            let mut look: StateLook = states.looks[state].clone();
            look.glow = (current == Some(state)).then_some(Ink::Accent);
            look
        };
        let link_look = |link: &Link| {
            let mut look = ArcLook::default();
            let is_played = path.windows(2).any(|pair| pair == [link.source, link.target]);
            look.ink = if current == Some(link.source) {
                Some(Ink::Good)
            } else {
                is_played.then_some(Ink::Accent)
            };
            look
        };
        let mut scene = states.drawing.scene(state_look, link_look);
        let (area, top_right) = (ui.max_rect(), egui::Layout::right_to_left(egui::Align::Min));
        let canvas = Canvas::show(
            ui,
            "Drawing of the marking graph",
            &mut self.camera,
            scene.bounds(),
            false,
        );
        if canvas.view.detail() < Detail::Full {
            // Labels are too small to be drawn, and the paper behind them would break the arrows.
            scene.shapes.retain(|shape| !matches!(shape, Shape::Rect { stroke: None, .. }));
        }
        canvas.paint(&scene);
        let spot = current.map(|state| states.drawing.outline(state).bounds().inflate(30.0, 20.0));
        if let Some(spot) =
            spot.filter(|it| self.followed != current && !canvas.view.visible().contains_rect(*it))
        {
            self.camera.reveal(spot);
        }
        self.followed = current;
        if canvas.double_clicked().is_some_and(|at| states.drawing.state_at(at).is_none()) {
            self.camera.fit();
        }
        let corner = UiBuilder::new().max_rect(area.shrink2(egui::vec2(8.0, 4.0)));
        widgets::muted(&mut ui.new_child(corner.clone()), states.caption());
        let has_choice = self.stays_near || (states.is_whole && !states.is_small());
        if has_choice
            && widgets::chip(
                &mut ui.new_child(corner.layout(top_right)),
                "Only nearby",
                Ink::Accent,
                self.stays_near,
            )
            .clicked()
        {
            *self = Self { stays_near: !self.stays_near, ..Self::default() };
        }
        for state in states.graph.states().filter(|_| canvas.is_read_aloud()) {
            let name =
                format!("marking {}", tokens(&judged.net, &states.markings[state]).join(", "));
            canvas.name(
                ui,
                state,
                states.drawing.outline(state).bounds(),
                current == Some(state),
                &name,
            );
        }
        point(editor, judged, &states, &canvas, (&played, current));
    }
}

fn point(
    editor: &mut Editor,
    judged: &Judged,
    states: &States,
    canvas: &Canvas,
    (played, current): (&[TransitionId], Option<usize>),
) {
    let (Some(at), net) = (canvas.pointer(), &judged.net) else { return };
    let (goal, last) = if let Some(state) = states.drawing.state_at(at) {
        let marking = &states.markings[state];
        judged.light(
            editor,
            net.places().filter(|place| marking.count(*place) != Count::Finite(0)),
            Ink::Accent,
        );
        editor.hint(format!("{} · a click plays a run to it", tokens(net, marking).join(", ")));
        (state, None)
    } else if let Some(link) = states.drawing.link_at(at) {
        let transitions = link.events.iter().copied().map(TransitionId::new);
        judged.light(editor, transitions.clone(), Ink::Accent);
        editor.hint(format!(
            "{} · a click plays this step",
            listed(transitions.clone().map(|it| net.name(it)))
        ));
        (link.source, transitions.min())
    } else {
        return editor.hint(
            "Click a marking to play a run to it, or an arrow to play its step · the wheel zooms · a double click fits",
        );
    };
    editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
    if canvas.clicked().is_none() {
        return;
    }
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
        .chain(last)
        .collect();
    judged.play(editor, &run, run.len());
    if let Err(step) = net.replay(&run) {
        editor.tell(format!(
            "{} needs more tokens first: play the loop that gives the ω a few more times.",
            net.names([run[step]])
        ));
    }
}
