//! Bubbles and maps: the abstract net beside the open one, the verdicts on the map between them, and
//! the Bubbles mode.

mod cards;
mod carried;
mod carry;
mod commands;
mod compare;
mod hand;
mod kept;
mod linked;
mod list;
mod search;
mod side_by_side;
#[cfg(test)]
mod tests;
mod verdicts;
mod view;

use egui::Ui;
use refinet_document::figure::Figure;
use refinet_document::levels::Outlines;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::command::Command;
use crate::editor::{Editor, Mode, Model, Pane};
use crate::feature::{Beside, Feature};
use crate::tab::Tab;

#[derive(Default)]
pub(crate) struct Bubbles {
    views: view::Views,
    outlines: Outlines,
    verdicts: verdicts::Verdicts,
    marks: verdicts::Marks,
    hand: hand::Hand,
    linked: linked::Linked,
    carried: carried::Carried,
    search: search::Search,
    compare: compare::Compare,
    side_by_side: side_by_side::SideBySide,
    /// Whether the second pane is wanted only in the Bubbles mode.
    hides_abstract_net: bool,
}

impl Feature for Bubbles {
    fn commands() -> Vec<Command<Self>> {
        commands::all()
    }

    fn update(&mut self, editor: &mut Editor) {
        self.search.collect(editor);
        let view = self.views.current(editor);
        self.verdicts.update(editor, view.as_deref());
        self.marks.update(editor);
        self.linked.update(editor, view.as_deref());
        self.side_by_side.update(editor);
    }

    fn mark(&self, _: &Editor, sheet: &Id) -> Option<(&'static str, Ink)> {
        self.marks.of(sheet)
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if let Some(view) = self.views.current(editor).filter(|_| editor.mode() == Mode::Bubbles) {
            list::show(ui, editor, &view, self.verdicts.is_alpha(&view));
        }
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if let Some(view) = self.views.current(editor) {
            self.show_cards(ui, editor, &view);
        }
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        let applies = editor.mode() == Mode::Bubbles && self.is_alpha(editor);
        applies.then_some(Tab::CarriesOver).into_iter().collect()
    }

    fn tab(&mut self, _: Tab, ui: &mut Ui, editor: &mut Editor) {
        if let Some(view) = self.views.current(editor).filter(|it| self.verdicts.is_alpha(it)) {
            self.carried.show(ui, editor, &view);
        }
    }

    fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        self.side_by_side.show(ui, editor)
    }

    fn beside(&mut self, editor: &Editor) -> Option<Beside> {
        let is_wanted = !self.hides_abstract_net || editor.mode() == Mode::Bubbles;
        let view = self.views.current(editor).filter(|_| is_wanted)?;
        let role = if view.seen.is_live { "quotient" } else { "abstract" };
        Some(Beside { model: view.above.clone(), roles: ["refined", role] })
    }

    fn redraw(&mut self, editor: &Editor, _: &Model) -> Option<Model> {
        let view = self.views.current(editor)?;
        self.hand.folded_preview().or_else(|| view.folded.clone())
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let Some(view) = self.views.current(editor) else { return self.hand.let_go(editor) };
        if pane.side == Side::Second && !view.is_shown_in(pane) {
            return;
        }
        match (editor.mode(), pane.side) {
            (Mode::Bubbles, Side::Main) => {
                self.hand.on_net(ui, editor, pane, &view, &self.outlines)
            }
            (Mode::Bubbles, Side::Second) => hand::on_abstract_net(editor, pane, &view),
            (Mode::Play, Side::Second) if self.verdicts.is_alpha(&view) => {
                self.linked.gesture(editor, pane, &view);
            }
            (Mode::Draw | Mode::Rules, Side::Second) => {
                hand::open_on_double_click(editor, pane, &view)
            }
            _ => self.hand.let_go(editor),
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        let Some(view) = self.views.current(editor) else { return };
        let shows_faults = editor.mode() == Mode::Bubbles && !editor.project().hides_verdicts();
        let objection = self.verdicts.first_objection(&view).filter(|_| shows_faults);
        if side == Side::Main && model.meaning == view.meaning {
            let bubbles = self.hand.bubbles(&view);
            self.outlines.update(&bubbles, &model.drawing);
            self.outlines.draw(&bubbles, decor);
            view.decorate_net(decor, objection);
            self.hand.decorate_net(model, decor);
        } else if side == Side::Second && model.meaning == view.above.meaning {
            view.decorate_abstract_net(decor, objection);
            self.hand.decorate_abstract_net(decor);
            if editor.mode() == Mode::Play {
                self.linked.decorate(editor, &view, self.verdicts.is_alpha(&view), decor);
            }
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.search.show(editor);
        self.compare.show(editor, &mut self.side_by_side);
    }

    fn figures(&mut self, _: &Editor) -> Vec<Figure> {
        self.side_by_side.figures()
    }
}

impl Bubbles {
    fn is_alpha(&self, editor: &Editor) -> bool {
        self.views.peek(editor).is_some_and(|view| self.verdicts.is_alpha(view))
    }
}
