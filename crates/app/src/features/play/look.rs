//! How the game looks on the canvas and in the hint line.

use refinet_core::diagnosis::{NoReturn, Waiting, conflicts};
use refinet_core::net::{Marking, Node, Obstacle, TransitionId};
use refinet_core::words::{counted, sentence};
use refinet_document::scene::{Decor, Ink};

use super::Play;
use crate::editor::{Editor, Ending, Game, Judged, Model};

/// More badges of one kind than this would hide the net.
const MOST_BADGES: usize = 4;

impl Play {
    pub(super) fn show_game(
        &mut self,
        editor: &Editor,
        model: &Model,
        game: &Game,
        decor: &mut Decor,
    ) {
        decor.marking = Some(game.marking().clone());
        self.step.follow(game);
        self.flight.follow(editor, game);
        if self.flight.decorate(editor, (game, model), self.random.flight_seconds(), decor) {
            return;
        }
        for transition in game.enabled().unwrap_or_default() {
            let bindings = game.bindings(transition);
            let is_sure = bindings.as_ref().is_none_or(|all| all.iter().any(|it| it.is_sure));
            let ink = if is_sure { Ink::Good } else { Ink::Warning };
            glow(decor, transition, ink);
            decor.node(transition).dashed |= !is_sure;
            if let Some(bindings) = bindings.filter(|all| all.len() > 1) {
                badge(decor, transition, &bindings.len().to_string(), ink);
            }
        }
        for fatal in self.outlook.fatal(editor, game).chunk_by(|a, b| a.transition == b.transition)
        {
            let transition = fatal[0].transition;
            if fatal.len() == game.ways(transition) {
                glow(decor, transition, Ink::Warning);
            }
            badge(decor, transition, "!", Ink::Warning);
        }
        if let Some(judged) = Judged::of(editor) {
            self.show_reasons(editor, &judged, game, decor);
        }
        for gathered in &self.step.gathered {
            glow(decor, gathered.transition, Ink::Accent);
            badge(decor, gathered.transition, "∥", Ink::Accent);
        }
    }

    /// What only a net without colours tells: conflicts, what is lacking, and the ways out.
    fn show_reasons(&mut self, editor: &Editor, judged: &Judged, game: &Game, decor: &mut Decor) {
        let (net, marking) = (&judged.net, judged.marking(game.marking()));
        let conflicts = conflicts(net, &marking);
        for conflict in &conflicts {
            let place = judged.drawn(conflict.place);
            conflict
                .transitions
                .iter()
                .for_each(|rival| decor.arc(place, *rival).ink = Some(Ink::Warning));
            if conflicts.len() <= MOST_BADGES / 2
                || self.hovered.is_some_and(|it| conflict.transitions.contains(&it))
            {
                // An exercise's goal matters more.
                decor
                    .node(place)
                    .badge
                    .get_or_insert_with(|| ("conflict".to_owned(), Ink::Warning));
            }
        }
        if judged.is_deadlock(&marking) {
            Waiting::all(net, &marking)
                .for_each(|waiting| show_obstacles(decor, judged, &marking, waiting.transition));
        }
        self.hovered
            .into_iter()
            .filter(|it| it.index() < net.transition_count() && self.fired != Some(*it))
            .for_each(|it| show_obstacles(decor, judged, &marking, it));
        if let Some(found) = self.outlook.no_return(editor, judged, game) {
            if game.at() + 1 == found.step {
                glow(decor, game.run()[game.at()], Ink::Warning);
                badge(decor, game.run()[game.at()], "no return", Ink::Bad);
            }
            for transition in ways_out(found, game).take(MOST_BADGES) {
                // After the step, the word would mislead on a transition that is enabled or waiting.
                if game.at() < found.step
                    || decor.node(transition).outline.is_none()
                        && decor.node(transition).glow.is_none()
                {
                    badge(decor, transition, "way out", Ink::Good);
                }
            }
        }
    }

    pub(super) fn hint(&mut self, editor: &Editor, game: &Game) -> String {
        let (judged, pointed) = (Judged::of(editor), self.hovered);
        let plain = judged.as_ref().map(|judged| (judged, judged.marking(game.marking())));
        let plain_at = plain.as_ref().zip(pointed);
        let lack = plain_at.and_then(|((judged, marking), it)| judged.lack(marking, it));
        if plain_at.is_some() && lack.is_none() {
            editor.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        let conflict = plain_at.and_then(|((judged, marking), it)| {
            let mut conflicts = conflicts(&judged.net, marking).into_iter();
            Some(conflicts.find(|all| all.transitions.contains(&it))?.describe(&judged.net))
        });
        let is_fatal =
            self.outlook.fatal(editor, game).iter().any(|it| Some(it.transition) == pointed);
        let missed = plain_at.and_then(|((judged, _), pointed)| {
            let found =
                self.outlook.no_return(editor, judged, game).filter(|it| it.step == game.at())?;
            let name = judged.net.names([pointed]);
            ways_out(found, game).any(|it| it == pointed).then(|| {
                format!(
                    "{name} could have fired instead of step {}, and kept a way out · ← steps back",
                    found.step
                )
            })
        });
        let ending = game.ending(game.at());
        let is_waiting = || {
            plain
                .as_ref()
                .is_some_and(|(it, marking)| Waiting::all(&it.net, marking).next().is_some())
        };
        match (missed.or(lack).filter(|_| self.fired.is_none()), conflict) {
            (Some(lack), _) => lack,
            _ if !self.step.gathered.is_empty() => {
                let size = counted(self.step.gathered.len(), "transition");
                format!("A concurrent step of {size} · Shift-click adds one · a click or Enter fires them · Escape drops them")
            }
            _ if is_fatal => "Firing this leads past the point of no return.".to_owned(),
            (_, Some(conflict)) => sentence(format!("{conflict}, so they cannot fire together")),
            _ if self.random.is_playing() => "Playing at random · Space pauses".to_owned(),
            _ if ending == Some(Ending::Finished) => "Finished · ← steps back · Home goes to the start".to_owned(),
            _ if judged.as_ref().is_some_and(Judged::has_no_tokens) => "The net has no tokens · in Draw, select a place and press +".to_owned(),
            _ if ending == Some(Ending::Deadlock) && is_waiting() => "Deadlock: red transitions wait for the dashed tokens · ← steps back".to_owned(),
            _ if ending == Some(Ending::Deadlock) => "Deadlock: nothing can fire · ← steps back".to_owned(),
            _ if judged.is_none() => "Click a lit transition to fire it: solid green is enabled, dashed amber only if ⊤ turns out true · ← → step · ↑ ↓ and Enter choose and fire · Space plays a random run".to_owned(),
            _ => "Click a green transition to fire it · ← → step · ↑ ↓ and Enter choose and fire · Shift-click gathers a step · Space plays a random run".to_owned(),
        }
    }
}

/// What else could fire at the point of no return, while the game stands just before or after it.
fn ways_out<'a>(found: &'a NoReturn, game: &Game) -> impl Iterator<Item = TransitionId> + use<'a> {
    let is_near = (found.step - 1..=found.step).contains(&game.at());
    found.alternatives.iter().copied().map(TransitionId::new).filter(move |_| is_near)
}

fn glow(decor: &mut Decor, transition: TransitionId, ink: Ink) {
    decor.light([transition], ink);
    decor.node(transition).tint = Some(ink);
}

fn badge(decor: &mut Decor, node: impl Into<Node>, text: &str, ink: Ink) {
    decor.node(node).badge = Some((text.to_owned(), ink));
}

fn show_obstacles(decor: &mut Decor, judged: &Judged, marking: &Marking, transition: TransitionId) {
    for obstacle in judged.net.obstacles(marking, transition) {
        let place = judged.drawn(obstacle.place());
        decor.node(transition).outline = Some(Ink::Bad);
        match obstacle {
            Obstacle::Lacks(_, tokens) => {
                decor.node(place).missing = decor.node(place).missing.max(tokens)
            }
            _ => decor.node(place).outline = Some(Ink::Bad),
        }
        match obstacle {
            Obstacle::Full(_) | Obstacle::Contact(_) => {
                decor.arc(transition, place).ink = Some(Ink::Bad)
            }
            _ => decor.arc(place, transition).ink = Some(Ink::Bad),
        }
    }
}
