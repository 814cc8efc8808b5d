//! Systems built from parts, and what an observer sees of them.

mod arguments;
mod attack;
mod commands;
mod construction;
mod findings;
mod ground;
mod link_replay;
mod observer;
mod observer_play;
mod own_patterns;
mod parts;
mod pattern_dialog;
mod recipe;
mod recipe_dialog;
mod square;
#[cfg(test)]
mod tests;
mod tree;
mod tree_view;
mod views_table;

use egui::Ui;
use refinet_document::compose::{self, By};
use refinet_document::figure::Figure;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::command::Command;
use crate::editor::{Editor, Model, Pane};
use crate::feature::Feature;
use crate::tab::Tab;
use findings::{Findings, Watch};

#[derive(Default)]
pub(crate) struct Compose {
    watch: Watch,
    construction: construction::Construction,
    observer: observer::Observer,
    patterns: pattern_dialog::PatternDialog,
    recipe: Option<recipe_dialog::RecipeDialog>,
    preview: parts::Preview,
    square: square::SquareView,
    tree: tree_view::TreeView,
    link: Option<link_replay::LinkReplay>,
}

impl Feature for Compose {
    fn commands() -> Vec<Command<Self>> {
        commands::all()
    }

    fn update(&mut self, editor: &mut Editor) {
        self.watch.update(editor);
        self.construction.update(editor, &self.watch.memory);
        self.observer.update(editor);
        self.link.take_if(|link| link.is_over(editor));
    }

    fn mark(&self, editor: &Editor, sheet: &Id) -> Option<(&'static str, Ink)> {
        let composition = &editor.project().net(sheet)?.composition;
        let ink = if composition.trouble().is_some() { Ink::Bad } else { Ink::Muted };
        composition.is_live().then_some(("⊕", ink))
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        // What can be done with the selected place comes before what is true of the tree.
        let has_place = construction::only_place(editor).is_some();
        if has_place {
            self.construction.cards(ui, editor);
        }
        if let Some(whole) = self.watch.whole(editor) {
            parts::cards(ui, editor, &whole);
            match self.watch.findings(editor) {
                _ if !whole.composition.is_live() || whole.composition.trouble().is_some() => {}
                // The arguments from the parts are theorems on nets without colours.
                _ if whole.is_coloured() => {}
                Some(Findings::Labels(ground)) => ground::cards(ui, editor, &whole, ground),
                Some(Findings::Interface(found)) => square::cards(ui, editor, &whole, found),
                Some(Findings::Tree(found)) => {
                    self.link = tree::cards(ui, editor, &whole, found).or(self.link.take())
                }
                Some(Findings::Trouble(why)) => arguments::trouble(ui, "Not checked", why),
                None => arguments::waiting(ui, self.watch.status()),
            }
            self.watch.offer(ui);
        }
        tree::port_cards(ui, editor);
        if !has_place {
            self.construction.cards(ui, editor);
        }
        self.observer.cards(ui, editor, self.watch.findings(editor));
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        let mut tabs = Vec::new();
        if let Some(whole) = self.watch.whole(editor).filter(|it| it.composition.is_live()) {
            let is_open = whole.id == *editor.open_id();
            tabs.extend(match whole.composition.by() {
                Some(By::Places) if !whole.is_coloured() => Some(Tab::ServiceTree),
                Some(By::Interface { .. }) if is_open => Some(Tab::MapsToParts),
                _ => None,
            });
            tabs.extend((!is_open).then_some(Tab::Whole));
        }
        tabs.extend(self.observer.applies().then_some(Tab::Visibility));
        tabs
    }

    fn tab(&mut self, tab: Tab, ui: &mut Ui, editor: &mut Editor) {
        match (tab, self.watch.whole(editor), self.watch.findings(editor)) {
            (Tab::Visibility, ..) => self.observer.tab(ui, editor),
            (Tab::Whole, Some(whole), _) => self.preview.show(ui, editor, &whole),
            (Tab::ServiceTree, Some(whole), found) => {
                let asked = self.tree.show(ui, editor, &whole, found.and_then(Findings::tree));
                self.link = asked.or(self.link.take());
            }
            (Tab::MapsToParts, _, Some(Findings::Interface(found))) => {
                self.square.show(ui, editor, found)
            }
            _ => {}
        }
    }

    fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        self.link.as_ref().map(|link| link.show(ui, editor)).is_some()
    }

    fn gesture(&mut self, _: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        if pane.side == Side::Main {
            self.square.follow_pointer(editor, pane);
            self.observer.gesture(editor, pane);
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        compose::decorate(editor.project(), &model.sheet, &model.drawing, decor);
        if side == Side::Main {
            self.construction.decorate(editor, model, decor);
            self.observer.decorate(editor, model, decor);
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.patterns.show(editor);
        self.recipe.take_if(|dialog| !dialog.show(editor));
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        let whole = self.watch.whole(editor).filter(|it| it.composition.by() == Some(&By::Places));
        let found = self.watch.findings(editor).and_then(Findings::tree);
        Vec::from_iter(
            whole.map(|whole| {
                self.tree.figure(editor, &whole, found).named(Tab::ServiceTree.label())
            }),
        )
    }
}
