//! The token game on both nets at once. The abstract net fires what the refined steps stand for.

use std::collections::VecDeque;
use std::sync::Arc;

use egui::CursorIcon;
use refinet_core::Stopped;
use refinet_core::net::{ArcKind, Marking, Node, Run, TransitionId};
use refinet_core::words::quoted;
use refinet_document::levels::RegionKind;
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
    followed: Option<Followed>,
    /// The abstract transition whose tokens are on their way, and since when.
    flight: Option<(TransitionId, f64)>,
}

/// Where the abstract net is after the refined steps played so far.
struct Followed {
    stamp: Stamp,
    played: Run,
    marking: Marking,
    /// The abstract transition that could not follow; nothing after it is followed.
    parted_at: Option<TransitionId>,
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
        self.follow(editor, view);
        if let Some((image, _)) = self.flight {
            view.reveal_above(editor, image.into());
        }
        if let Some(image) = self.followed.as_ref().and_then(|it| it.parted_at) {
            view.light(editor, &[], &[image.into()], Ink::Bad);
        }
        self.refused.take_if(|(from, _)| *from != now);
        self.queue.take_if(|(from, steps)| *from != now || steps.is_empty());
        if let Some((_, image)) = self.refused {
            view.light(editor, &view.preimage(image.into()), &[image.into()], Ink::Bad);
        }
        self.play_on(editor, view);
    }

    /// Marks an abstract transition on which the nets disagree, for as long as the tokens stay.
    pub(super) fn point_out(&mut self, editor: &Editor, view: &View, image: TransitionId) {
        self.refused = position(editor, view).map(|now| (now, image));
    }

    fn follow(&mut self, editor: &Editor, view: &View) -> Option<&Followed> {
        let game = editor.game(&view.sheet)?;
        let (played, net) = (&game.run()[..game.at()], &view.seen.net);
        self.followed.take_if(|it| it.stamp != view.stamp || !played.starts_with(&it.played));
        let is_watched = self.followed.is_some();
        let followed = self.followed.get_or_insert_with(|| {
            self.flight = None;
            Followed {
                stamp: view.stamp,
                played: Run::new(),
                marking: net.initial().clone(),
                parted_at: None,
            }
        });
        let new = &played[followed.played.len()..];
        let images = if new.is_empty() { Run::new() } else { view.seen.morphism().follow(new) };
        for image in images {
            match net.fire(&followed.marking, image) {
                _ if followed.parted_at.is_some() => break,
                Ok(Some(after)) => {
                    followed.marking = after;
                    self.flight =
                        (is_watched && new.len() == 1).then(|| (image, editor.ctx().time()));
                }
                _ => followed.parted_at = Some(image),
            }
        }
        followed.played.extend(new);
        Some(followed)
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
        let Some(followed) = self.follow(editor, view) else { return };
        let obstacle = net.obstacles(&followed.marking, image).next();
        if let Some(parted) = followed.parted_at {
            let (parted, above) = (quoted(net.name(parted)), view.abstract_name());
            editor.hint(format!("The nets have parted: {above} could not follow with {parted} · step back to join them"));
        } else if let Some(obstacle) = obstacle {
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

    pub(super) fn decorate(&mut self, editor: &Editor, view: &View, decor: &mut Decor) {
        let Some(followed) = self.follow(editor, view) else { return };
        let (mut marking, is_in_step) = (followed.marking.clone(), followed.parted_at.is_none());
        let (net, time) = (&view.seen.net, editor.ctx().time());
        self.flight.take_if(|(_, since)| time >= *since + FLIGHT);
        if let Some((transition, since)) = self.flight {
            for arc in net.arcs_of(transition).iter().filter(|it| it.kind == ArcKind::Output) {
                marking[arc.place] = marking[arc.place].saturating_sub(arc.weight);
            }
            fly(view, transition, (time - since) / FLIGHT, decor);
            editor.ctx().request_repaint();
        }
        for transition in net.enabled(&marking).filter(|_| is_in_step) {
            let look = decor.node(transition);
            (look.glow, look.tint) = (Some(Ink::Good), Some(Ink::Good));
        }
        let holds_tokens = |node: &Node| {
            node.place()
                .zip(editor.game(&view.sheet))
                .is_some_and(|(it, game)| game.marking()[it] > 0)
        };
        for busy in view.seen.bubbles.iter().filter(|it| it.kind == RegionKind::Subprocess) {
            if busy.members.iter().any(holds_tokens) {
                decor.node(busy.image).badge = Some(("…".to_owned(), busy.ink()));
            }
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
