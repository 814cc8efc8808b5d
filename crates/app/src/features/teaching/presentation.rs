//! The token game alone on the screen, driven by a clicker's keys.

use std::time::Duration;

use egui::{Align2, Key, RichText, ViewportCommand};
use refinet_document::scene::Ink;

use super::Teaching;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Ending, Move};
use crate::theme::{self, Theme};

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let during = |name, run: fn(&mut Editor)| {
        Command::new(name, move |_, editor| run(editor))
            .on(Subject::Net)
            .when(|_, editor| editor.is_presenting)
    };
    vec![
        Command::new(Action::Present, |_, editor| present(editor, !editor.is_presenting))
            .menu(Menu::View)
            .on(Subject::Net),
        during(Action::PresentNext, next),
        during(Action::PresentPrevious, |editor| match &mut editor.tree_nodes {
            Some(shown) => *shown = shown.saturating_sub(1),
            None => editor.run(Action::StepBack),
        }),
    ]
}

fn present(editor: &mut Editor, on: bool) {
    editor.is_presenting = on;
    editor.ctx().send_viewport_cmd(ViewportCommand::Fullscreen(on));
    editor.run(Action::Fit);
    if !on {
        return;
    }
    editor.start_playing();
    editor.selection.clear();
    // A talk follows the run that was prepared for it: the one in the game, or else the first saved one.
    let saved = editor.sheet().and_then(|sheet| sheet.debugging.runs.first().cloned());
    let budget = editor.budget().with_time(Duration::from_secs(2));
    if let Some(game) = editor.playing_mut() {
        if let Some(saved) = saved.filter(|_| game.run().is_empty()) {
            game.load_trail(game.rules().replay(&saved, &budget).trail);
        }
        game.go_to(0);
    }
}

/// Along the run, and past its end by the enabled transition that has waited longest, with each of
/// its bindings in turn.
fn next(editor: &mut Editor) {
    if let Some(shown) = &mut editor.tree_nodes {
        return *shown += 1;
    }
    let Some(game) = editor.playing_mut() else { return };
    if !game.is_at_end() {
        return game.go_to(game.at() + 1);
    }
    let last_fired = |it: &_| game.run().iter().rposition(|fired| fired == it);
    if let Some(transition) = game.enabled().into_iter().flatten().min_by_key(last_fired) {
        let times = game.run().iter().filter(|fired| **fired == transition).count();
        game.fire(Move { transition, binding: times % game.ways(transition) });
    }
}

pub(super) fn caption(editor: &mut Editor) {
    if !editor.is_presenting {
        return;
    }
    let ctx = editor.ctx().clone();
    if editor.sheet().is_none() || ctx.input(|input| input.key_pressed(Key::Escape)) {
        return present(editor, false);
    }
    let (text, size, ink) = match editor.playing().filter(|game| game.at() > 0) {
        None => {
            let has_views = editor.plain_model().is_some() && !editor.project().hides_verdicts();
            let views = if has_views { " · V: a second view" } else { "" };
            (format!("Page Down: next step · Page Up: back{views} · Esc ends"), 16.0, Ink::Muted)
        }
        Some(game) => {
            let step = format!("{}  {}", game.at(), game.name(game.at()));
            match game.ending(game.at()).map(Ending::word) {
                Some((word, ink)) => (format!("{step}  ·  {word}"), 28.0, ink),
                None => (step, 28.0, Ink::Text),
            }
        }
    };
    let area = egui::Area::new(egui::Id::unique("caption"))
        .anchor(Align2::CENTER_BOTTOM, [0.0, -18.0])
        .interactable(false);
    area.show(&ctx, |ui| {
        ui.add(
            egui::Label::new(
                RichText::new(text).font(theme::bold(size)).color(Theme::of(&ctx).ink(ink)),
            )
            .extend(),
        )
    });
}
