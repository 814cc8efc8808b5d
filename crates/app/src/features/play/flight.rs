//! Tokens on their way along the arcs. It watches the game, so any step is shown, whoever took it.

use refinet_core::net::{ArcKind, Marking, TransitionId};
use refinet_document::model::ArcStyle;
use refinet_document::scene::{Decor, DrawnArc, Ink, Shape, TOKEN_RADIUS};

use crate::editor::{Editor, Game, Judged, Meaning, Model};

pub(super) const SECONDS: f64 = 0.42;

#[derive(Default)]
pub(super) struct Flight {
    /// The step and the marking of the last frame.
    seen: Option<(Meaning, usize, Marking)>,
    transitions: Vec<TransitionId>,
    is_backward: bool,
    since: f64,
}

impl Flight {
    /// `together` gives the size of the concurrent step that ends at a stop.
    pub(super) fn follow(
        &mut self,
        editor: &Editor,
        judged: &Judged,
        game: &Game,
        together: impl Fn(usize) -> Option<usize>,
    ) {
        let now = (judged.meaning, game.at(), judged.marking(game.marking()));
        let Some(before) = self.seen.replace(now.clone()).filter(|before| *before != now) else {
            return;
        };
        (self.is_backward, self.since) = (now.1 < before.1, editor.ctx().time());
        let (earlier, later) = if self.is_backward { (now, before) } else { (before, now) };
        let is_one_step = |steps: &&[_]| {
            earlier.0 == later.0 && (steps.len() == 1 || together(later.1) == Some(steps.len()))
        };
        let fire = |marking, transition: &TransitionId| {
            judged.net.fire(&marking, *transition).ok().flatten()
        };
        let leads_there = |steps: &&[_]| {
            steps.iter().try_fold(earlier.2.clone(), fire).as_ref() == Some(&later.2)
        };
        let steps = game.run().get(earlier.1..later.1).filter(is_one_step).filter(leads_there);
        self.transitions = steps.unwrap_or_default().to_vec();
    }

    /// Returns whether tokens are on their way. `seconds` is how long they take.
    pub(super) fn decorate(
        &self,
        editor: &Editor,
        (judged, model): (&Judged, &Model),
        seconds: f64,
        decor: &mut Decor,
    ) -> bool {
        let elapsed = (editor.ctx().time() - self.since) / seconds;
        let Some((.., marking)) =
            self.seen.as_ref().filter(|_| elapsed < 1.0 && !self.transitions.is_empty())
        else {
            return false;
        };
        editor.ctx().request_repaint();
        let eased = elapsed * elapsed * (3.0 - 2.0 * elapsed);
        let share = if self.is_backward { 1.0 - eased } else { eased };
        let awaited = if self.is_backward { ArcKind::Input } else { ArcKind::Output };
        for &transition in &self.transitions {
            for arc in judged.net.arcs_of(transition).iter().filter(|arc| arc.kind == awaited) {
                let tokens = &mut decor.node(judged.drawn(arc.place)).tokens;
                *tokens = Some(tokens.unwrap_or(marking[arc.place]).saturating_sub(arc.weight));
            }
            decor.light([transition], Ink::Accent);
            let is_travelled = |arc: &&DrawnArc| {
                arc.style == ArcStyle::Plain && (arc.to == transition.into()) == (share < 0.5)
            };
            for arc in model.drawing.arcs_at(transition).filter(is_travelled) {
                decor.arc(arc.from, arc.to).ink = Some(Ink::Accent);
                let at =
                    along(model, arc, if share < 0.5 { 2.0 * share } else { 2.0 * share - 1.0 });
                decor.over.extend([
                    Shape::disc(at, TOKEN_RADIUS + 3.5, Ink::Accent.faded(28)),
                    Shape::disc(at, TOKEN_RADIUS, Ink::Text),
                ]);
            }
        }
        true
    }
}

/// From the centre of the arc's source to that of its target.
fn along(model: &Model, arc: &DrawnArc, share: f64) -> kurbo::Point {
    const INSIDE: f64 = 0.18;
    match share {
        _ if share < INSIDE => {
            model.drawing.centre(arc.from).lerp(arc.route.start(), share / INSIDE)
        }
        _ if share > 1.0 - INSIDE => {
            model.drawing.centre(arc.to).lerp(arc.route.tip(), (1.0 - share) / INSIDE)
        }
        _ => arc.route.along((share - INSIDE) / (1.0 - 2.0 * INSIDE)).0,
    }
}
