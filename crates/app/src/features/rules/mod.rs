//! Rules, one click each.

mod added;
mod cards;
mod chips;
mod choice;
mod hiding;
mod offers;
mod shrinking;
mod sidebar;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_core::rules::{Effect, Rule};
use refinet_document::levels::Pattern;
use refinet_document::scene::Decor;

use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Mode, Model, Pane};
use crate::feature::Feature;

#[derive(Default)]
pub(crate) struct Rules {
    offers: offers::Offers,
    /// The offer whose chip is under the pointer, or has the keyboard.
    previewed: Option<usize>,
    choice: choice::Choice,
    shrinker: shrinking::Shrinker,
    hiding: hiding::Hiding,
    sidebar: sidebar::Sidebar,
    book: cards::Book,
    added: added::Added,
}

impl Feature for Rules {
    fn commands() -> Vec<Command<Self>> {
        let walk = |name, by: isize| {
            Command::new(name, move |_: &mut Self, editor| sidebar::walk_by(editor, by))
                .menu(Menu::Refine)
                .in_mode(Mode::Rules)
        };
        let apply = |rule: Rule| {
            let menu = if rule.about().effect == Effect::Abstracts {
                "Abstraction rules"
            } else {
                "Refinement rules"
            };
            let run = move |this: &mut Self, editor: &mut Editor| this.offers.apply(editor, rule);
            Command::new(Action::Apply(rule), run)
                .submenu(Menu::Refine, menu)
                .in_mode(Mode::Rules)
                .when(|this, editor| !this.offers.current(editor).is_empty())
        };
        let mut commands = vec![
            Command::new(Action::AbstractFully, |this: &mut Self, editor| {
                this.shrinker.start(editor)
            })
            .menu(Menu::Refine)
            .starts_group(),
            Command::new(Action::KeepThese, |this: &mut Self, editor| this.hiding.start(editor))
                .menu(Menu::Refine)
                .in_context_menu()
                .when(|_, editor| {
                    is_free(editor) && editor.selected_nodes().iter().any(|it| !it.is_place())
                }),
            Command::new(Action::SubSteps, |_, editor| {
                offers::fill(editor, Action::SubSteps.label(), Pattern::Sequence);
                editor.set_mode(Mode::Draw);
            })
            .menu(Menu::Refine)
            .in_context_menu()
            .when(|_, editor| has_one_node(editor) && !editor.selected_nodes()[0].is_place()),
        ];
        let fills = [
            Action::FillSequence,
            Action::FillChoice,
            Action::FillParallel,
            Action::FillOptional,
            Action::FillRetry,
        ];
        commands.extend(fills.into_iter().zip(Pattern::ALL).map(|(action, pattern)| {
            Command::new(action, move |_, editor| offers::fill(editor, action.label(), pattern))
                .submenu(Menu::Refine, "Fill a place or a step")
                .when(|_, editor| has_one_node(editor))
        }));
        commands.extend(Rule::ALL.iter().copied().map(apply));
        commands.extend([
            walk(Action::WalkBack, -1)
                .when(|_, editor| editor.sheet().is_some_and(|it| it.derivation.position() > 0)),
            walk(Action::WalkOn, 1).when(|_, editor| {
                editor
                    .sheet()
                    .is_some_and(|it| it.derivation.position() < it.derivation.steps().len())
            }),
            Command::new(Action::ReplayRules, |this: &mut Self, editor| {
                this.sidebar.replay(editor)
            })
            .menu(Menu::Refine)
            .only_when(|_, editor| {
                editor.sheet().is_some_and(|it| !it.derivation.steps().is_empty())
            }),
            Command::new(Action::ExplainRules, |this: &mut Self, _| this.book.is_open = true)
                .menu(Menu::Refine),
        ]);
        commands
    }

    fn update(&mut self, editor: &mut Editor) {
        self.previewed = None;
        self.choice.update(editor, &mut self.offers);
        self.offers.update(editor);
        self.shrinker.update(editor);
        self.hiding.update(editor);
        self.sidebar.update(editor);
        self.added.update(editor);
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        sidebar::derivation(ui, editor);
        if editor.mode() == Mode::Rules && !self.shrinker.show(ui, editor) {
            self.sidebar.matches(ui, editor);
        }
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.added.show(ui, editor);
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        if editor.mode() != Mode::Rules || pane.side != Side::Main {
            return;
        }
        self.choice.gesture(editor, pane, &mut self.offers);
        self.previewed = chips::show(ui, editor, pane, &self.offers, &mut self.book);
        let offers = self.offers.current(editor);
        editor.hint(match choice::hint(&offers) {
            Some(hint) => hint,
            None if offers.is_empty() => {
                "Select a node to refine it · select two, with Shift, to fuse them"
            }
            None => "Point at a rule to see what it would do, or why it does not fit · click to apply it",
        });
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        if editor.mode() != Mode::Rules || side != Side::Main {
            return;
        }
        let offers = self.offers.current(editor);
        match self.previewed.and_then(|index| offers.get(index)) {
            Some(offer) => offer.ghost.get().into_iter().for_each(|ghost| ghost.decorate(decor)),
            None => self.choice.decorate(&self.offers, &offers, model, decor),
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.book.show(editor);
    }
}

/// An exercise is to be solved by the rules alone.
fn is_free(editor: &Editor) -> bool {
    editor.project().exercise.is_none()
}

fn has_one_node(editor: &Editor) -> bool {
    is_free(editor) && editor.selection.len() == 1 && editor.selected_nodes().len() == 1
}
