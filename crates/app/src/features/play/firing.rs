//! Firing by pointer and by keyboard, one transition at a time or several in a concurrent step.

use std::sync::Arc;

use egui::{Align2, Key, Ui, vec2};
use refinet_core::net::TransitionId;

use super::change_game;
use super::picker::Picker;
use crate::editor::{Editor, Game, Meaning, Move, Pane, Stop};
use crate::theme::Theme;
use crate::widgets;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Intent {
    /// Together with what has been gathered.
    Fire,
    /// Or take it out of the step again.
    Gather,
}

#[derive(Default)]
pub(super) struct Step {
    pub(super) gathered: Vec<Move>,
    pub(super) picker: Option<Picker>,
    /// The stop for which both hold.
    made_at: Option<(Meaning, Stop)>,
    /// Whether the keyboard has fired, and its choice is to move on to what is enabled now.
    moves_on: bool,
}

fn chosen(editor: &Editor) -> Option<TransitionId> {
    editor.selected_nodes().into_iter().find_map(|node| node.transition())
}

/// Selects the enabled transition after the selected one in reading order, or the one before.
pub(super) fn choose(editor: &mut Editor, forward: bool) {
    let enabled = editor.playing().and_then(Game::enabled);
    let Some((model, mut enabled)) = editor.model().zip(enabled) else { return };
    enabled.sort_by(|a, b| {
        let (a, b) = (model.drawing.centre(*a), model.drawing.centre(*b));
        a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
    });
    if !forward {
        enabled.reverse();
    }
    let now = chosen(editor);
    if let Some(next) = enabled.iter().skip_while(|it| Some(**it) != now).nth(1).or(enabled.first())
    {
        editor.go_to_node(&model.id(*next));
    }
}

/// The one way in which playing changes the net.
pub(super) fn keep_marking(editor: &mut Editor) {
    let Some(game) = editor.playing() else { return };
    let (rules, stop) = (Arc::clone(game.rules()), game.stop().clone());
    change_game(editor, |game| game.load([]));
    editor.edit_sheet("Make this the initial marking", |sheet| rules.start_from(&stop, sheet));
}

impl Step {
    /// Drops what was begun at another stop than the present one.
    pub(super) fn follow(&mut self, game: &Game) {
        if self.made_at.as_ref().is_none_or(|it| (it.0, &it.1) != (game.meaning, game.stop())) {
            (self.gathered, self.picker) = (Vec::new(), None);
            self.made_at = Some((game.meaning, game.stop().clone()));
        }
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        let game = editor.playing().filter(|_| self.moves_on && self.picker.is_none());
        if let Some(enabled) = game.and_then(Game::enabled) {
            self.moves_on = false;
            if chosen(editor).is_none_or(|it| !enabled.contains(&it)) {
                editor.selection.clear();
                choose(editor, true);
            }
        }
    }

    /// Where the transition has several bindings, it first asks for one.
    pub(super) fn take(&mut self, editor: &mut Editor, transition: TransitionId, intent: Intent) {
        let Some(game) = editor.playing() else { return };
        self.follow(game);
        match game.ways(transition) {
            ways @ 2.. => self.picker = Some(Picker::new(transition, ways, intent)),
            _ => self.take_move(editor, Some(transition.into()), intent),
        }
    }

    /// If that cannot be, the user is told why.
    fn take_move(&mut self, editor: &mut Editor, added: Option<Move>, intent: Intent) {
        let mut step = self.gathered.clone();
        match added.filter(|it| !step.contains(it)) {
            None if intent == Intent::Gather => {
                return self.gathered.retain(|it| Some(*it) != added);
            }
            new => step.extend(new),
        }
        let Some(game) = editor.playing_mut().filter(|_| !step.is_empty()) else { return };
        let gathered = match intent {
            Intent::Fire => game.fire_together(&step).map(|()| Vec::new()),
            Intent::Gather => game.rules().fire(game.stop(), &step).map(|_| step),
        };
        match gathered {
            Ok(gathered) => self.gathered = gathered,
            Err(refusal) => editor.tell(refusal),
        }
    }

    /// Where there is no choice, nothing needs to be chosen first.
    pub(super) fn fire_chosen(&mut self, editor: &mut Editor) {
        let Some(game) = editor.playing() else { return };
        self.follow(game);
        let only = game.enabled().filter(|all| all.len() == 1).map(|all| all[0]);
        match chosen(editor).or(only).filter(|_| self.gathered.is_empty()) {
            Some(transition) => self.take(editor, transition, Intent::Fire),
            None => self.take_move(editor, None, Intent::Fire),
        }
        self.moves_on = true;
        self.update(editor);
    }

    pub(super) fn gather_chosen(&mut self, editor: &mut Editor) {
        if let Some(transition) = chosen(editor) {
            self.take(editor, transition, Intent::Gather);
        }
    }

    pub(super) fn show_picker(
        &mut self,
        ui: &Ui,
        editor: &mut Editor,
        pane: &Pane,
        fatal: &[Move],
    ) {
        self.picker.take_if(|_| ui.input(|input| input.key_pressed(Key::Escape)));
        let Some((picker, model)) = self.picker.as_mut().zip(pane.model(editor)) else { return };
        let Some(bindings) = editor.playing().and_then(|game| game.bindings(picker.transition))
        else {
            return;
        };
        editor.claim_keys();
        let (view, node) = (pane.canvas.view, model.drawing.node(picker.transition));
        let corner = view.rect_to_screen(node.outline.bounds()).right_bottom() + vec2(6.0, 6.0);
        let chosen = widgets::floating(ui, "bindings", corner, Align2::LEFT_TOP, view.rect, |ui| {
            let frame = Theme::of(ui.ctx()).floating().inner_margin(8);
            frame.show(ui, |ui| picker.show(ui, &bindings, fatal)).inner
        });
        if let Some(picker) =
            self.picker.take_if(|_| chosen.is_some() || editor.is_finishing_text())
            && chosen.is_some()
        {
            self.take_move(editor, chosen, picker.intent);
        }
    }
}
