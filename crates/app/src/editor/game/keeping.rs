//! The game of each net, and which game the controls act on.

use std::sync::Arc;

use foldhash::HashMap;
use refinet_core::words::{counted, quoted};
use refinet_document::model::Id;

use super::{Game, Rules, Trail};
use crate::editor::{Editor, Judged, Meaning, Mode};

#[derive(Default)]
pub(in crate::editor) struct Games {
    /// That of a coloured net is out of date until the edited net has been checked.
    of_sheets: HashMap<Id, Game>,
    guest: Option<Game>,
    is_guest_shown: bool,
}

impl Editor {
    /// The token game on a net. It survives changes of mode, and edits as far as it stays valid.
    pub(crate) fn game(&self, sheet: &Id) -> Option<&Game> {
        let meaning = self.models.get(sheet)?.meaning;
        self.games.of_sheets.get(sheet).filter(|game| game.meaning == meaning)
    }

    pub(crate) fn game_mut(&mut self, sheet: &Id) -> Option<&mut Game> {
        self.ctx.request_repaint();
        let meaning = self.models.get(sheet)?.meaning;
        self.games.of_sheets.get_mut(sheet).filter(|game| game.meaning == meaning)
    }

    /// The game that the keys, the timeline and random play act on.
    pub(crate) fn playing(&self) -> Option<&Game> {
        self.games.guest.as_ref().or_else(|| self.game(&self.open))
    }

    pub(crate) fn playing_mut(&mut self) -> Option<&mut Game> {
        if self.has_guest() {
            self.ctx.request_repaint();
            return self.games.guest.as_mut();
        }
        self.game_mut(&self.open.clone())
    }

    /// Gives the controls to a copy of this game, for as long as it is called on every frame.
    /// Returns that copy, as it has been played since.
    pub(crate) fn host(&mut self, game: &Game) -> &Game {
        self.games.is_guest_shown = true;
        self.games.guest.take_if(|guest| guest.meaning != game.meaning);
        self.games.guest.get_or_insert_with(|| {
            self.ctx.request_repaint();
            game.clone()
        })
    }

    pub(crate) fn has_guest(&self) -> bool {
        self.games.guest.is_some()
    }

    /// The mode whose commands apply: a guest is played in any.
    pub(crate) fn mode_of_commands(&self) -> Mode {
        if self.has_guest() { Mode::Play } else { self.mode }
    }

    pub(crate) fn start_playing(&mut self) {
        if !self.has_guest() {
            self.set_mode(Mode::Play);
        }
    }

    /// The game on a net, even if an edit has outdated it.
    pub(crate) fn last_game(&self, sheet: &Id) -> Option<&Game> {
        self.games.of_sheets.get(sheet)
    }

    /// Moves a net's game to the rules of the edited net. `trail` is what they left of its run.
    pub(crate) fn renew_game(
        &mut self,
        (sheet, meaning): (&Id, Meaning),
        rules: Arc<dyn Rules>,
        trail: Trail,
    ) {
        let (mut game, steps) = (Game::new(meaning, rules), trail.run.len());
        game.load_trail(trail);
        if let Some(old) = self.games.of_sheets.remove(sheet) {
            game.go_to(old.at);
            if old.run().len() > steps {
                let (steps, lost) = (counted(steps, "step"), quoted(old.name(steps + 1)));
                self.tell(format!(
                    "The run now ends after {steps}: {lost} can no longer fire there."
                ));
            }
        }
        self.games.of_sheets.insert(sheet.clone(), game);
        self.ctx.request_repaint();
    }

    /// Brings the games on nets without colours up to date with their models.
    pub(in crate::editor) fn refresh_games(&mut self) {
        self.games.of_sheets.retain(|id, _| self.models.contains_key(id));
        let is_outdated = |id: &&Id| {
            let kept = self.game(id).and_then(Game::rules_of_kind::<Judged>);
            kept.is_none_or(|judged| !judged.has_names_of(self, id))
        };
        let plain = self.project().nets.iter().filter(|sheet| !sheet.is_coloured());
        let outdated: Vec<Id> = plain.map(|sheet| &sheet.id).filter(is_outdated).cloned().collect();
        for id in outdated {
            let run = self.last_game(&id).and_then(|game| game.saved(""));
            let judged = Judged::new(self, &self.models[&id]);
            let trail = judged.replay(&run.unwrap_or_default(), &self.budget()).trail;
            self.renew_game((&id, judged.meaning), Arc::new(judged), trail);
        }
    }

    pub(in crate::editor) fn dismiss_idle_guest(&mut self) {
        if !std::mem::take(&mut self.games.is_guest_shown) && self.games.guest.take().is_some() {
            self.ctx.request_repaint();
        }
    }
}
