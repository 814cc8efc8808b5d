//! The token game on both nets at once. The abstract tokens are always the image of the refined ones.

use std::collections::VecDeque;
use std::sync::Arc;

use egui::CursorIcon;
use refinet_core::Stopped;
use refinet_core::net::{Marking, Run, TransitionId};
use refinet_core::words::quoted;
use refinet_document::scene::{Decor, Ink, Shape, TOKEN_RADIUS};

use super::verdicts::MOST_MARKINGS;
use super::view::{Stamp, View};
use crate::editor::{Editor, Mode, Pane};
use crate::job::Job;

/// The time between two refined steps that stand for one abstract step.
const PACE: f64 = 0.45;
/// The time in which a token passes an abstract transition.
const FLIGHT: f64 = 0.42;

/// The map and the refined marking that something was worked out for.
type Position = (Stamp, Marking);

#[derive(Default)]
pub(super) struct Linked {
    search: Job<(Position, TransitionId), Result<Option<Run>, Stopped>>,
    /// The steps that are still to be played, and from where.
    queue: Option<(Position, VecDeque<TransitionId>)>,
    next_step_at: f64,
    /// An abstract transition that no refined steps stand for.
    refused: Option<(Position, TransitionId)>,
    /// How far the run was played on the last frame.
    played: Option<usize>,
    /// The abstract transition whose tokens are on their way, and since when.
    flight: Option<(TransitionId, f64)>,
}

fn position(editor: &Editor, view: &View) -> Option<Position> {
    Some((view.stamp, editor.game(&view.sheet)?.marking().clone()))
}

impl Linked {
    pub(super) fn update(&mut self, editor: &mut Editor, view: Option<&View>) {
        let playing = view.filter(|_| editor.mode() == Mode::Play);
        let Some((view, now)) = playing.and_then(|view| Some((view, position(editor, view)?)))
        else {
            return *self = Self::default();
        };
        if let Some(((_, image), found)) =
            self.search.take(editor).filter(|((from, _), _)| *from == now)
        {
            let name = quoted(view.seen.net.name(image));
            match found {
                Ok(Some(run)) => {
                    (self.queue, self.next_step_at) = (Some((now.clone(), run.into())), 0.0)
                }
                Ok(None) => {
                    let (above, below) = (view.abstract_name(), &view.name);
                    editor.tell(format!(
                        "{name} can fire in {above}, but no steps of {below} lead to it from here."
                    ));
                    self.refused = Some((now.clone(), image));
                }
                Err(why) => editor.warn(format!("No steps for {name} were found, because {why}.")),
            }
        }
        self.refused.take_if(|(from, _)| *from != now);
        self.queue.take_if(|(from, steps)| *from != now || steps.is_empty());
        if let Some((_, image)) = self.refused {
            view.light(editor, &view.preimage(image.into()), &[image.into()], Ink::Bad);
        }
        self.play_on(editor, view);
    }

    fn play_on(&mut self, editor: &mut Editor, view: &View) {
        let Some(((_, marking), steps)) = &mut self.queue else { return };
        let time = editor.ctx().time();
        if let Some(game) = editor.game_mut(&view.sheet).filter(|_| time >= self.next_step_at) {
            steps.pop_front().map(|step| game.fire(step));
            (*marking, self.next_step_at) = (game.marking().clone(), time + PACE);
        }
    }

    pub(super) fn gesture(&mut self, editor: &mut Editor, pane: &mut Pane, view: &View) {
        let at = pane.canvas.clicked().or(pane.canvas.pointer());
        let Some(image) = at.and_then(|at| pane.hit(editor, at)?.node()?.transition()) else {
            return;
        };
        let Some(now) = position(editor, view) else { return };
        let (net, name) = (&view.seen.net, quoted(view.seen.net.name(image)));
        let marking = view.seen.map.marking(&now.1, net);
        let obstacle = net.obstacles(&marking, image).next();
        if let Some(obstacle) = obstacle {
            editor.hint(format!("{name} {}", obstacle.describe(net)));
        } else {
            editor.hint(format!("Click to play the steps that stand for {name}"));
            editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if pane.canvas.clicked().is_some() {
                let (seen, from) = (Arc::clone(&view.seen), now.1.clone());
                self.search.start(editor, (now, image), move |budget| {
                    seen.morphism().realise(
                        &from,
                        image,
                        &budget.clone().with_states(MOST_MARKINGS),
                    )
                });
            }
        }
        pane.canvas.claim();
    }

    /// Only under an α-morphism is the image sure to be a marking from which the game can go on.
    pub(super) fn decorate(
        &mut self,
        editor: &Editor,
        view: &View,
        is_alpha: bool,
        decor: &mut Decor,
    ) {
        let Some(game) = editor.game(&view.sheet) else { return };
        let net = &view.seen.net;
        let mut marking = view.seen.map.marking(game.marking(), net);
        let (time, before) = (editor.ctx().time(), self.played.replace(game.at()));
        if before != Some(game.at()) {
            let step =
                before.filter(|before| before + 1 == game.at()).map(|before| game.run()[before]);
            self.flight =
                step.and_then(|step| Some((view.seen.map.get(step)?.transition()?, time)));
        }
        self.flight.take_if(|(_, since)| !is_alpha || time >= *since + FLIGHT);
        if let Some((transition, since)) = self.flight {
            net.outputs(transition).iter().for_each(|place| marking[*place] = 0);
            fly(view, transition, (time - since) / FLIGHT, decor);
            editor.ctx().request_repaint();
        }
        for transition in net.enabled(&marking).filter(|_| is_alpha) {
            let look = decor.node(transition);
            (look.glow, look.tint) = (Some(Ink::Good), Some(Ink::Good));
        }
        decor.marking = Some(marking);
    }
}

/// Tokens on the arcs into the transition for the first half of the time, and then on those out of it.
fn fly(view: &View, transition: TransitionId, elapsed: f64, decor: &mut Decor) {
    let way = 2.0 * elapsed * elapsed * (3.0 - 2.0 * elapsed);
    decor.light([transition], Ink::Accent);
    let arcs = view.above.drawing.arcs_at(transition);
    for arc in arcs.filter(|arc| (arc.to == transition.into()) == (way < 1.0)) {
        decor.over.push(Shape::disc(arc.route.along(way.fract()).0, TOKEN_RADIUS, Ink::Text));
    }
}
