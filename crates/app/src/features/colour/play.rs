//! Play mode: what is enabled, and firing it.

use std::sync::Arc;

use egui::{Align2, CursorIcon, Key, Ui, vec2};
use refinet_core::colour::{ColouredMarking, ColouredRun, Enabling, Failure};
use refinet_core::net::TransitionId;
use refinet_core::words::{counted, quoted, sentence};
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

use super::Colour;
use super::picker::{Choice, Picker, Taken};
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Meaning, Mode, Model, Pane};
use crate::job::Job;
use crate::theme::Theme;
use crate::widgets;

pub(super) const TRAVEL_SECONDS: f64 = 0.35;
const PAUSE_SECONDS: f64 = 0.7;

/// For each transition.
pub(super) type Choices = Arc<[Result<Choice, Failure>]>;

#[derive(Default)]
pub(super) struct Play {
    choices: Job<(Meaning, ColouredMarking), Choices>,
    picker: Option<Picker>,
    /// The transition that fired last, and when.
    pub(super) travel: Option<(TransitionId, f64)>,
    pub(super) is_automatic: bool,
    /// Each pane's drawing, with the sheet and the marking that it shows.
    pub(super) drawn: [Option<(Arc<Sheet>, ColouredMarking, Model)>; 2],
}

pub(super) fn commands() -> Vec<Command<Colour>> {
    let playing = |name, run: fn(&mut Colour, &mut Editor)| {
        Command::new(name, run).on(Subject::ColouredNet).menu(Menu::Play)
    };
    let moving = |name, to: fn(usize) -> usize| {
        let run = move |colour: &mut Colour, editor: &mut Editor| {
            colour.play.is_automatic = false;
            colour.game_mut(editor).into_iter().for_each(|game| game.go_to(to(game.at)));
        };
        Command::new(name, run).on(Subject::ColouredNet).in_mode(Mode::Play).menu(Menu::Play)
    };
    vec![
        moving(Action::StepBack, |at| at.saturating_sub(1)),
        moving(Action::StepForward, |at| at + 1),
        moving(Action::GoToStart, |_| 0),
        moving(Action::GoToEnd, |_| usize::MAX),
        playing(Action::PlayAtRandom, |colour, editor| {
            editor.set_mode(Mode::Play);
            colour.play.is_automatic ^= true;
        })
        .starts_group()
        .checked(|colour, _| colour.play.is_automatic),
        playing(Action::ClearRun, |colour, editor| {
            colour
                .game_mut(editor)
                .into_iter()
                .for_each(|game| game.load(ColouredRun::from(game.net.initial().clone())));
        })
        .starts_group()
        .when(|colour, editor| colour.game(editor).is_some_and(|game| !game.run.steps.is_empty())),
    ]
}

impl Colour {
    pub(super) fn choices(&self, editor: &Editor) -> Option<Choices> {
        let game = self.game(editor)?;
        self.play.choices.value_for(&(game.meaning, game.marking().clone())).cloned()
    }

    pub(super) fn update_play(&mut self, editor: &mut Editor) {
        let Some(game) = self.game(editor).filter(|_| editor.mode() == Mode::Play) else {
            self.play = Play::default();
            return;
        };
        let (net, marking) = (Arc::clone(&game.net), game.marking().clone());
        let key = (game.meaning, marking.clone());
        if self.play.choices.key() != Some(&key) {
            self.play.picker = None;
        }
        self.play.choices.ensure(editor, key, move |budget| {
            let budget = budget
                .clone()
                .with_memory(budget.memory() / net.skeleton().transition_count().clamp(1, 16));
            net.skeleton()
                .transitions()
                .map(|it| Ok(Choice::of(&net, net.enabling(&marking, it, &budget)?)))
                .collect()
        });
        let waited = self.play.travel.map_or(f64::MAX, |(_, since)| editor.ctx().time() - since);
        if waited < TRAVEL_SECONDS {
            editor.ctx().request_repaint();
        }
        if self.play.is_automatic && waited < PAUSE_SECONDS {
            editor.ctx().request_repaint_after_secs((PAUSE_SECONDS - waited) as f32);
        } else if let Some(choices) = self.choices(editor).filter(|_| self.play.is_automatic) {
            let enabled: Vec<&[Taken]> =
                choices.iter().flatten().map(Choice::steps).filter(|it| !it.is_empty()).collect();
            match fastrand::choice(enabled).and_then(fastrand::choice) {
                Some(taken) => self.fire(editor, taken),
                None => self.play.is_automatic = false,
            }
        }
    }

    fn fire(&mut self, editor: &Editor, taken: &Taken) {
        (self.play.travel, self.play.picker) =
            (Some((taken.0.transition(), editor.ctx().time())), None);
        self.game_mut(editor).into_iter().for_each(|game| game.fire(taken.clone()));
    }

    pub(super) fn play_gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let Some((choices, model)) = self.choices(editor).zip(pane.model(editor)) else {
            return editor.hint(if self.complaints.is_empty() {
                ""
            } else {
                "Mend the errors under Checks to play this net"
            });
        };
        let transition_at = |at| pane.hit(editor, at)?.node()?.transition();
        let (hovered, click) = (
            pane.canvas.pointer().and_then(transition_at),
            pane.canvas.clicked().map(transition_at),
        );
        if let Some(transition) = hovered {
            explain(editor, &model, transition, &choices[transition.index()]);
        }
        if let Some((_, partner)) =
            self.partner(editor).filter(|(game, _)| game.at == game.run.steps.len())
        {
            editor.hint(&partner.explanation);
        }
        editor.hint("Click a lit transition to fire it: solid green is enabled, dashed amber only if ⊤ turns out true · ← → step · Space plays a random run");
        if let Some(clicked) = click {
            (self.play.picker, self.play.is_automatic) = (None, false);
            match clicked
                .map(|it| (it, choices[it.index()].as_ref().map_or(&[][..], Choice::steps)))
            {
                Some((_, [only])) => self.fire(editor, only),
                Some((transition, steps @ [_, ..])) => {
                    self.play.picker = Some(Picker::new(transition, steps.len()));
                }
                _ => {}
            }
            clicked.into_iter().for_each(|_| pane.canvas.claim());
        }
        self.play.picker.take_if(|_| ui.input(|input| input.key_pressed(Key::Escape)));
        if let Some(picker) = &mut self.play.picker
            && let Ok(choice) = &choices[picker.transition.index()]
        {
            let node = pane
                .canvas
                .view
                .rect_to_screen(model.drawing.node(picker.transition).outline.bounds());
            let show = |ui: &mut Ui| {
                Theme::of(ui.ctx())
                    .floating()
                    .inner_margin(8)
                    .show(ui, |ui| picker.show(ui, choice))
                    .inner
            };
            if let Some(index) = widgets::floating(
                ui,
                "bindings",
                node.right_bottom() + vec2(6.0, 6.0),
                Align2::LEFT_TOP,
                pane.canvas.view.rect,
                show,
            ) {
                self.fire(editor, &choice.steps()[index]);
            }
        }
    }
}

fn explain(
    editor: &mut Editor,
    model: &Model,
    transition: TransitionId,
    choice: &Result<Choice, Failure>,
) {
    let name = quoted(model.net.name(transition));
    let hint = match choice {
        Err(failure) => sentence(failure),
        Ok(Choice { enabling: Enabling::Disabled(why, place), .. }) => {
            editor.light(model, *place, Ink::Bad);
            sentence(format!("{name} {why}"))
        }
        Ok(Choice { labels, has_must_step, .. }) => {
            editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
            let how =
                if *has_must_step { "is enabled" } else { "may be enabled: its guard is ⊤" };
            match &labels[..] {
                [only] if only.is_empty() => format!("{name} {how} · click to fire it"),
                [only] => format!("{name} {how} · click to fire it with {only}"),
                _ => format!(
                    "{name} {how} · click to choose among {}",
                    counted(labels.len(), "binding")
                ),
            }
        }
    };
    editor.hint(hint);
}
