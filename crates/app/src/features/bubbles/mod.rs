//! Levels: the abstract net beside the open one, the verdicts on the map between them, its bubbles
//! and subprocesses, and the Bubbles mode.

mod cards;
mod carried;
mod carry;
mod commands;
mod compare;
mod hand;
mod in_step;
mod kept;
mod linked;
mod list;
mod regions;
mod search;
mod side_by_side;
#[cfg(test)]
mod tests;
mod trail;
mod verdicts;
mod view;

use egui::Ui;
use refinet_document::figure::Figure;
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
    regions: regions::Regions,
    in_step: in_step::InStep,
    /// The selected node whose image the second pane was last moved to.
    followed: Option<Id>,
    verdicts: verdicts::Verdicts,
    marks: verdicts::Marks,
    hand: hand::Hand,
    linked: linked::Linked,
    carried: carried::Carried,
    search: search::Search,
    compare: compare::Compare,
    side_by_side: side_by_side::SideBySide,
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
        self.follow_selection(editor, view.as_deref());
        self.regions.current(editor, view.as_deref());
        self.in_step.update(editor, view.as_deref());
        self.linked.update(editor, view.as_deref());
        self.side_by_side.update(editor);
    }

    fn mark(&self, _: &Editor, sheet: &Id) -> Option<(&'static str, Ink)> {
        self.marks.of(sheet)
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.list(ui, editor);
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
        let is_shown = self.side_by_side.show(ui, editor);
        if !is_shown {
            trail::show(ui, editor, &mut self.views);
        }
        is_shown
    }

    fn beside(&mut self, editor: &Editor) -> Option<Beside> {
        let view = self.views.current(editor)?;
        let role = if view.seen.is_live { "quotient" } else { "abstract" };
        Some(Beside { model: view.above.clone(), roles: ["refined", role] })
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let view = self.views.current(editor);
        self.regions.current(editor, view.as_deref());
        if pane.side == Side::Main && editor.mode() != Mode::Bubbles {
            view.iter().for_each(|view| self.in_step.show(ui, editor, pane, view));
            self.hand.let_go(editor);
            return hand::fold_by_title(editor, pane, &self.regions);
        }
        let Some(view) = view else { return self.hand.let_go(editor) };
        match (pane.side, editor.mode()) {
            (Side::Main, _) => self.hand.on_net(ui, editor, pane, &view, &self.regions),
            _ if !view.is_shown_in(pane) => {}
            (_, Mode::Bubbles) => hand::on_abstract_net(editor, pane, &view),
            (_, Mode::Play) => self.linked.gesture(editor, pane, &view),
            (_, Mode::Draw | Mode::Rules) => hand::open_on_double_click(editor, pane, &view),
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        let view = self.views.current(editor);
        if side == Side::Main && model.sheet.id == *editor.open_id() {
            self.regions.current(editor, view.as_deref());
            let changed = view.as_deref().and_then(|view| self.hand.bubbles(view));
            self.regions.draw(editor, &model.drawing, changed.as_deref(), decor);
        }
        let Some(view) = view else { return };
        let shows_faults = editor.mode() == Mode::Bubbles && !editor.project().hides_verdicts();
        let objection = self.verdicts.first_objection(&view).filter(|_| shows_faults);
        if side == Side::Main && model.meaning == view.meaning {
            view.decorate_net(decor, objection);
            self.hand.decorate_net(model, decor);
        } else if side == Side::Second && model.meaning == view.above.meaning {
            view.decorate_abstract_net(decor, objection);
            self.hand.decorate_abstract_net(decor);
            if editor.mode() == Mode::Play {
                self.linked.decorate(editor, &view, decor);
            }
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.search.show(editor);
        self.compare.show(editor, &mut self.side_by_side);
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        self.side_by_side.figures(editor)
    }
}

impl Bubbles {
    fn follow_selection(&mut self, editor: &mut Editor, view: Option<&view::View>) {
        let selected = editor.selection.first().and_then(|item| item.node()).cloned();
        if let Some(view) = view.filter(|_| selected != self.followed) {
            let node = selected.as_ref().and_then(|id| view.seen.refined.find(id.as_str()));
            node.and_then(|it| view.seen.map.get(it))
                .into_iter()
                .for_each(|it| view.reveal_above(editor, it));
            self.followed = selected;
        }
    }

    fn is_alpha(&self, editor: &Editor) -> bool {
        self.views.peek(editor).is_some_and(|view| self.verdicts.is_alpha(view))
    }
}
