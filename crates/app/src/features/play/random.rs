//! Random play, with a seed and a speed.

use std::time::Duration;

use egui::Ui;
use refinet_core::diagnosis::random_choice;

use super::{change_game, flight, in_play};
use crate::editor::{Editor, Ending, Meaning, Move};
use crate::widgets;

/// The game keeps a marking for each step, so a run that never ends must end somewhere.
const LONGEST_RUN: usize = 10_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Speed {
    Slow,
    #[default]
    Normal,
    Fast,
}

impl Speed {
    fn seconds(self) -> f64 {
        match self {
            Self::Slow => 1.6,
            Self::Normal => 0.65,
            Self::Fast => 0.1,
        }
    }
}

#[derive(Default)]
pub(super) struct RandomPlay {
    /// The net that is being played, and when its next step is due.
    playing: Option<(Meaning, f64)>,
    speed: Speed,
    /// Without one, each run draws its own.
    seed: Option<u64>,
    drawn_seed: Option<u64>,
}

impl RandomPlay {
    pub(super) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    pub(super) fn pause(&mut self) {
        self.playing = None;
    }

    pub(super) fn flight_seconds(&self) -> f64 {
        if self.is_playing() { self.speed.seconds() * 0.7 } else { flight::SECONDS }
    }

    /// A run that is over starts again.
    pub(super) fn toggle(&mut self, editor: &mut Editor) {
        if self.playing.take().is_some() {
            return;
        }
        editor.start_playing();
        let now = editor.ctx().time();
        change_game(editor, |game| {
            let is_over =
                matches!(game.ending(game.at()), Some(Ending::Finished | Ending::Deadlock));
            if is_over || game.at() >= LONGEST_RUN {
                game.load([]);
            }
            if game.at() == 0 || self.drawn_seed.is_none() {
                self.drawn_seed = Some(fastrand::u64(..100_000));
            }
            self.playing = Some((game.meaning, now));
        });
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        let game = in_play(editor);
        self.playing.take_if(|(meaning, _)| game.is_none_or(|game| game.meaning != *meaning));
        let (Some((_, due)), Some(game)) = (&mut self.playing, game) else { return };
        let now = editor.ctx().time();
        if now < *due {
            return editor.ctx().request_repaint_after(Duration::from_secs_f64(*due - now));
        }
        let Some(enabled) = game.enabled() else { return };
        *due = now + self.speed.seconds();
        let (seed, at) = (self.seed.or(self.drawn_seed).unwrap_or_default(), game.at());
        let is_over = at >= LONGEST_RUN || (at > 0 && game.ending(at) == Some(Ending::Finished));
        let next = random_choice(enabled.len(), seed, at).filter(|_| !is_over).and_then(|index| {
            let transition = enabled[index];
            Some(Move { transition, binding: random_choice(game.ways(transition), !seed, at)? })
        });
        change_game(editor, |game| {
            if !next.is_some_and(|next| game.fire(next)) {
                self.pause();
            }
        });
    }

    pub(super) fn controls(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if widgets::button(ui, if self.is_playing() { "Pause" } else { "Play at random" })
            .on_hover_text("Space")
            .clicked()
        {
            self.toggle(editor);
        }
        let speeds = [(Speed::Slow, "Slow"), (Speed::Normal, "Normal"), (Speed::Fast, "Fast")];
        self.speed =
            widgets::segmented(ui, &speeds, self.speed, ui.available_width()).unwrap_or(self.speed);
        ui.horizontal(|ui| {
            widgets::muted(ui, "Seed").on_hover_text("The same seed gives the same random run.");
            let hint = self.drawn_seed.map_or("any".to_owned(), |seed| format!("was {seed}"));
            self.seed = widgets::number_field(ui, "Seed", self.seed, 0, &hint)
                .finished()
                .unwrap_or(self.seed);
        });
    }
}
