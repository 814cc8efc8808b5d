//! The token game alone on the screen, driven by a clicker's keys.

use egui::{Align2, Key, RichText, ViewportCommand};
use refinet_document::scene::Ink;

use super::Teaching;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Judged, Mode};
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
        during(Action::PresentPrevious, |editor| editor.run(Action::StepBack)),
    ]
}

fn present(editor: &mut Editor, on: bool) {
    editor.is_presenting = on;
    editor.ctx().send_viewport_cmd(ViewportCommand::Fullscreen(on));
    editor.run(Action::Fit);
    if let Some(model) = editor.model().filter(|_| on) {
        editor.set_mode(Mode::Play);
        editor.selection.clear();
        // A talk follows the run that was prepared for it: the one in the game, or else the first saved one.
        if let Some(game) = editor.game_mut(&model.sheet.id) {
            if let Some(saved) =
                model.sheet.debugging.runs.first().filter(|_| game.run().is_empty())
            {
                game.load(saved.replay(&model.net).run);
            }
            game.go_to(0);
        }
    }
}

/// Along the run, and past its end by the enabled transition that has waited longest.
fn next(editor: &mut Editor) {
    let Some(model) = editor.plain_model() else { return editor.run(Action::StepForward) };
    let Some(game) = editor.game_mut(&model.sheet.id) else { return };
    if game.at() < game.run().len() {
        return game.go_to(game.at() + 1);
    }
    let mut transitions: Vec<_> = model.net.transitions().collect();
    transitions
        .sort_by_cached_key(|transition| game.run().iter().rposition(|fired| fired == transition));
    transitions.into_iter().any(|transition| game.fire(transition));
}

pub(super) fn caption(editor: &mut Editor) {
    if !editor.is_presenting {
        return;
    }
    let ctx = editor.ctx().clone();
    let Some(model) = editor.model().filter(|_| !ctx.input(|input| input.key_pressed(Key::Escape)))
    else {
        return present(editor, false);
    };
    let game = editor.game(&model.sheet.id).filter(|game| game.at() > 0);
    let (text, size, ink) = match game.zip(Judged::of(editor)) {
        None => ("Page Down: next step · Page Up: back · Esc ends".to_owned(), 16.0, Ink::Muted),
        Some((game, judged)) => {
            let step = format!("{}  {}", game.at(), judged.net.name(game.run()[game.at() - 1]));
            match judged.marking(game.marking()) {
                it if judged.is_finished(&it) => (format!("{step}  ·  finished"), 28.0, Ink::Good),
                it if judged.is_deadlock(&it) => (format!("{step}  ·  deadlock"), 28.0, Ink::Bad),
                _ => (step, 28.0, Ink::Text),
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
