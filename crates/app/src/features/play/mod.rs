//! The controls of the token game, whatever is played.

mod firing;
mod flight;
mod look;
mod outlook;
mod picker;
mod random;
mod saved;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_core::net::TransitionId;
use refinet_document::scene::{Decor, Ink};

use self::firing::Intent;
use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Ending, Game, Judged, Mode, Model, Pane, Remark};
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

/// The game, while it is being played.
fn in_play(editor: &Editor) -> Option<&Game> {
    editor.playing().filter(|_| editor.mode_of_commands() == Mode::Play)
}

fn change_game(editor: &mut Editor, change: impl FnOnce(&mut Game)) {
    editor.playing_mut().map(change);
}

impl Feature for Play {
    fn commands() -> Vec<Command<Self>> {
        let travel = |name, to: fn(&Game) -> usize| {
            let command = Command::new(name, move |play: &mut Self, editor| {
                play.random.pause();
                change_game(editor, |game| game.go_to(to(game)));
            });
            command.menu(Menu::Play).in_mode(Mode::Play)
        };
        // These act on the open net's drawing, which a guest hides.
        let on_canvas = |name, run: fn(&mut Self, &mut Editor)| {
            Command::new(name, run).in_mode(Mode::Play).when(|_, editor| !editor.has_guest())
        };
        fn has_run(editor: &Editor) -> bool {
            editor.playing().is_some_and(|game| !game.run().is_empty())
        }
        let commands = [
            travel(Action::StepBack, |game| game.at().saturating_sub(1)).starts_group(),
            travel(Action::StepForward, Game::next_stop),
            travel(Action::GoToStart, |_| 0),
            travel(Action::GoToEnd, |_| usize::MAX),
            on_canvas(Action::ChooseNext, |_, editor| firing::choose(editor, true)),
            on_canvas(Action::ChoosePrevious, |_, editor| firing::choose(editor, false)),
            on_canvas(Action::FireChosen, |play, editor| play.step.fire_chosen(editor)),
            on_canvas(Action::Gather, |play, editor| play.step.gather_chosen(editor)),
            on_canvas(Action::DropGathered, |play, _| play.step.gathered.clear())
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
                .when(|_, editor| has_run(editor)),
            Command::new(Action::SaveRun, |play: &mut Self, editor| play.saved.save(editor))
                .menu(Menu::Play)
                .when(|_, editor| has_run(editor) && !editor.has_guest()),
            Command::new(Action::CopyRun, |_, editor| saved::copy(editor, None))
                .menu(Menu::Play)
                .when(|_, editor| has_run(editor)),
            on_canvas(Action::KeepMarking, |_, editor| firing::keep_marking(editor))
                .menu(Menu::Play)
                .in_context_menu()
                .when(|_, editor| {
                    !editor.has_guest() && editor.playing().is_some_and(|game| game.at() > 0)
                }),
        ];
        commands.into_iter().map(|command| command.on(Subject::Net)).collect()
    }

    fn update(&mut self, editor: &mut Editor) {
        if in_play(editor).is_none() || editor.has_guest() {
            self.step = Default::default();
        }
        self.step.update(editor);
        self.saved.update(editor);
        self.random.update(editor);
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if in_play(editor).is_some() {
            widgets::section(ui, "Play");
            widgets::inset(ui, |ui| {
                self.random.controls(ui, editor);
                if editor.project().hides_verdicts() || editor.has_guest() {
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
        self.saved.show(ui, editor);
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        editor.sheet().map(|_| Tab::Run).into_iter().collect()
    }

    fn tab(&mut self, _: Tab, ui: &mut Ui, editor: &mut Editor) {
        let Some(game) = editor.playing() else {
            return drop(widgets::muted(ui, "There is no run while an inscription has an error."));
        };
        let (judged, steps, at) = (Judged::of(editor), game.run().len(), game.at());
        let (mut marks, looping) = (judged.filter(|_| !editor.has_guest()))
            .map(|judged| self.outlook.timeline(editor, &judged, game))
            .unwrap_or_default();
        marks.extend(game.remarks().filter_map(|(stop, remark)| match remark {
            Remark::Together(_) => Some((stop, "together", Ink::Accent)),
            Remark::NoReturn => Some((stop, "point of no return", Ink::Bad)),
            Remark::Parting(_) | Remark::LoopsBackTo(_) => None,
        }));
        // The arrow of a loop runs where the words of marks would stand.
        marks.retain(|_| game.loop_start().is_none());
        // Of two marks on one stop, the first says more.
        marks.sort_by_key(|(stop, ..)| *stop);
        marks.dedup_by_key(|(stop, ..)| *stop);
        let (name, ending) = (|step| game.name(step), game.ending(steps).map(Ending::word));
        let went = Timeline {
            steps,
            at,
            name: &name,
            ending: ending.or(looping),
            marks: &marks,
            loop_start: game.loop_start(),
        }
        .show(ui);
        // The timeline has no room for a binding.
        if at > 0 && game.stop().colours.is_some() && ui.ui_contains_pointer() {
            let step = game.rules().describe(game.run()[at - 1], game.stop());
            editor.hint(format!("Step {at}: {step}"));
        }
        if let Some(stop) = went {
            self.random.pause();
            change_game(editor, |game| game.go_to(stop));
            editor.start_playing();
        }
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let Some(game) = in_play(editor).filter(|_| pane.side == Side::Main && !editor.has_guest())
        else {
            return;
        };
        self.step.follow(game);
        let transition_at = |at| pane.hit(editor, at)?.node()?.transition();
        let clicked = pane.canvas.clicked().and_then(transition_at);
        self.hovered = pane.canvas.pointer().and_then(transition_at);
        self.fired.take_if(|fired| self.hovered != Some(*fired));
        self.step.picker.take_if(|_| pane.canvas.clicked().is_some());
        let fatal = self.outlook.fatal(editor, game).to_vec();
        if let Some(transition) = clicked {
            self.fired = clicked.filter(|it| game.enabled().is_some_and(|all| all.contains(it)));
            self.random.pause();
            pane.canvas.claim();
            editor.selection.clear();
            let intent = if pane.canvas.modifiers().shift { Intent::Gather } else { Intent::Fire };
            self.step.take(editor, transition, intent);
        }
        self.step.show_picker(ui, editor, pane, &fatal);
        if let Some(hint) = editor.playing().map(|game| self.hint(editor, game)) {
            editor.hint(hint);
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        match in_play(editor).filter(|_| !editor.has_guest()) {
            _ if side != Side::Main => {}
            // An earlier feature shows the game in its own way.
            _ if decor.marking.is_some() => {}
            Some(game) => self.show_game(editor, model, game, decor),
            None => self.flight = Default::default(),
        }
    }
}
