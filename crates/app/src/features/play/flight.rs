//! Tokens on their way along the arcs. It watches the game, so any step is shown, whoever took it.

use refinet_core::net::{ArcKind, TransitionId};
use refinet_document::model::ArcStyle;
use refinet_document::scene::{Decor, DrawnArc, Ink, Shape, TOKEN_RADIUS};

use crate::editor::{Editor, Game, Meaning, Model, Remark, Stop};

pub(super) const SECONDS: f64 = 0.42;

#[derive(Default)]
pub(super) struct Flight {
    /// Where the game stood on the last frame.
    seen: Option<(Meaning, usize, Stop)>,
    /// The step from which the tokens come.
    left: usize,
    transitions: Vec<TransitionId>,
    since: f64,
}

impl Flight {
    pub(super) fn follow(&mut self, editor: &Editor, game: &Game) {
        let now = (game.meaning, game.at(), game.stop().clone());
        let Some((meaning, left, stop)) = self.seen.replace(now.clone()).filter(|it| *it != now)
        else {
            return;
        };
        (self.left, self.since) = (left, editor.ctx().time());
        let steps = left.min(game.at())..left.max(game.at());
        let together = (steps.end, Remark::Together(steps.len()));
        let is_one_step = steps.len() == 1 || game.remarks().any(|it| it == together);
        let is_same_run = meaning == game.meaning && game.stops().get(left) == Some(&stop);
        let steps = game.run().get(steps).filter(|_| is_one_step && is_same_run);
        self.transitions = steps.unwrap_or_default().to_vec();
    }

    /// Returns whether tokens are on their way. `seconds` is how long they take.
    pub(super) fn decorate(
        &self,
        editor: &Editor,
        (game, model): (&Game, &Model),
        seconds: f64,
        decor: &mut Decor,
    ) -> bool {
        let elapsed = (editor.ctx().time() - self.since) / seconds;
        let Some(left) =
            game.stops().get(self.left).filter(|_| elapsed < 1.0 && !self.transitions.is_empty())
        else {
            return false;
        };
        let (marking, is_backward) = (game.marking(), game.at() < self.left);
        editor.ctx().request_repaint();
        let eased = elapsed * elapsed * (3.0 - 2.0 * elapsed);
        let share = if is_backward { 1.0 - eased } else { eased };
        let awaited = if is_backward { ArcKind::Input } else { ArcKind::Output };
        for &transition in &self.transitions {
            let arcs = model.net.arcs_of(transition).iter().filter(|arc| arc.kind == awaited);
            for arc in arcs.filter(|arc| model.net.place(arc.place).port.is_none()) {
                let (tokens, held) = (&mut decor.node(arc.place).tokens, marking[arc.place]);
                // An inscription, unlike a weight, does not tell how many tokens an arc carries.
                *tokens = Some(match left.colours {
                    Some(_) => held.min(left.marking[arc.place]),
                    None => tokens.unwrap_or(held).saturating_sub(arc.weight),
                });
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
