//! The token game.

mod firing;
mod flight;
mod look;
mod outlook;
mod random;
mod saved;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_core::net::TransitionId;
use refinet_document::scene::{Decor, Ink};

use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Game, Judged, Mode, Model, Pane};
use crate::feature::Feature;
use crate::tab::Tab;
use crate::widgets::{self, Timeline};

#[derive(Default)]
pub(crate) struct Play {
    outlook: outlook::Outlook,
    flight: flight::Flight,
    step: firing::Step,
    random: random::RandomPlay,
    saved: saved::SavedRuns,
    hovered: Option<TransitionId>,
    /// The transition that was just fired, for as long as the pointer rests on it.
    fired: Option<TransitionId>,
}

fn game(editor: &Editor) -> Option<&Game> {
    editor.game(editor.open_id())
}

fn change_game(editor: &mut Editor, change: impl FnOnce(&mut Game)) {
    editor.game_mut(&editor.open_id().clone()).map(change);
}

impl Feature for Play {
    fn commands() -> Vec<Command<Self>> {
        let travel = |name, to: fn(usize) -> usize| {
            let command = Command::new(name, move |play: &mut Self, editor| {
                play.random.pause();
                change_game(editor, |game| game.go_to(to(game.at())));
            });
            command.menu(Menu::Play).in_mode(Mode::Play)
        };
        let in_play =
            |name, run: fn(&mut Self, &mut Editor)| Command::new(name, run).in_mode(Mode::Play);
        let has_run =
            |_: &Self, editor: &Editor| game(editor).is_some_and(|game| !game.run().is_empty());
        let has_moved = |_: &Self, editor: &Editor| game(editor).is_some_and(|game| game.at() > 0);
        vec![
            travel(Action::StepBack, |at| at.saturating_sub(1)).starts_group(),
            travel(Action::StepForward, |at| at + 1),
            travel(Action::GoToStart, |_| 0),
            travel(Action::GoToEnd, |_| usize::MAX),
            in_play(Action::ChooseNext, |_, editor| firing::choose(editor, true)),
            in_play(Action::ChoosePrevious, |_, editor| firing::choose(editor, false)),
            in_play(Action::FireChosen, |play, editor| play.step.fire_chosen(editor)),
            in_play(Action::Gather, |play, editor| play.step.gather_chosen(editor)),
            in_play(Action::DropGathered, |play, _| play.step.gathered.clear())
                .when(|play, _| !play.step.gathered.is_empty()),
            Command::new(Action::PlayAtRandom, |play: &mut Self, editor| {
                play.random.toggle(editor)
            })
            .menu(Menu::Play)
            .starts_group()
            .checked(|play, _| play.random.is_playing()),
            Command::new(Action::WarnOfFatalSteps, |play: &mut Self, _| play.outlook.warns ^= true)
                .menu(Menu::Play)
                .only_when(|_, editor| !editor.project().hides_verdicts())
                .checked(|play, _| play.outlook.warns),
            Command::new(Action::ClearRun, |_, editor| change_game(editor, |game| game.load([])))
                .menu(Menu::Play)
                .starts_group()
                .when(has_run),
            Command::new(Action::SaveRun, |play: &mut Self, editor| play.saved.save(editor))
                .menu(Menu::Play)
                .when(has_run),
            Command::new(Action::CopyRun, |_, editor| saved::copy_game(editor))
                .menu(Menu::Play)
                .when(has_run),
            in_play(Action::KeepMarking, |_, editor| firing::keep_marking(editor))
                .menu(Menu::Play)
                .in_context_menu()
                .when(has_moved),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return self.random.pause() };
        self.saved.update(editor, &judged);
        self.random.update(editor, &judged);
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        if editor.mode() == Mode::Play {
            widgets::section(ui, "Play");
            widgets::inset(ui, |ui| {
                self.random.controls(ui, editor);
                if editor.project().hides_verdicts() {
                    return;
                }
                let ink = if self.outlook.warns { Ink::Warning } else { Ink::Muted };
                let chip = widgets::chip(ui, "Warn of fatal steps", ink, self.outlook.warns);
                self.outlook.warns ^= chip
                    .on_hover_text(
                        "Tints the enabled transitions that lead past the point of no return.",
                    )
                    .clicked();
            });
        }
        self.saved.show(ui, editor, &judged);
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        editor.plain_model().map(|_| Tab::Run).into_iter().collect()
    }

    fn tab(&mut self, _: Tab, ui: &mut Ui, editor: &mut Editor) {
        let Some((judged, game)) = Judged::of(editor).zip(game(editor)) else { return };
        let (mut marks, ending) = self.outlook.timeline(editor, &judged, game);
        marks.extend(
            self.step.together(&judged, game).map(|(stop, _)| (stop, "together", Ink::Accent)),
        );
        // Of two marks on one stop, the first says more.
        marks.sort_by_key(|(stop, ..)| *stop);
        marks.dedup_by_key(|(stop, ..)| *stop);
        let name = |step: usize| judged.net.name(game.run()[step - 1]).to_owned();
        let timeline =
            Timeline { steps: game.run().len(), at: game.at(), name: &name, ending, marks: &marks };
        if let Some(stop) = timeline.show(ui) {
            self.random.pause();
            change_game(editor, |game| game.go_to(stop));
            editor.set_mode(Mode::Play);
        }
    }

    fn gesture(&mut self, _: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let Some(judged) =
            Judged::of(editor).filter(|_| editor.mode() == Mode::Play && pane.side == Side::Main)
        else {
            return;
        };
        let transition_at = |at| pane.hit(editor, at)?.node()?.transition();
        let clicked = pane.canvas.clicked().and_then(transition_at);
        self.hovered = pane.canvas.pointer().and_then(transition_at);
        self.fired.take_if(|fired| self.hovered != Some(*fired));
        if let Some(transition) = clicked {
            let marking = game(editor).map(|game| judged.marking(game.marking()));
            self.fired = clicked
                .filter(|_| marking.is_some_and(|it| judged.net.is_enabled(&it, transition)));
            self.random.pause();
            pane.canvas.claim();
            editor.selection.clear();
            match pane.canvas.modifiers().shift {
                true => self.step.gather(editor, &judged, transition),
                false => self.step.fire(editor, &judged, Some(transition)),
            }
        }
        self.hint(editor, &judged);
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        let judged = Judged::of(editor).filter(|_| editor.mode() == Mode::Play);
        match judged.zip(game(editor)) {
            _ if side != Side::Main => {}
            // An earlier feature shows the game in its own way.
            _ if decor.marking.is_some() => {}
            Some((judged, game)) => self.show_game(editor, (&judged, model), game, decor),
            None => self.flight = Default::default(),
        }
    }
}
