//! Unfoldings, transition systems and families of morphisms.

mod adding;
mod families;
mod system;
#[cfg(test)]
mod tests;
mod unfolding;
mod views;

use egui::Ui;
use refinet_core::rules::extension::Chosen;
use refinet_document::families::taken_off;
use refinet_document::figure::Figure;
use refinet_document::model::SystemSheet;
use refinet_document::systems::system_of_net;

use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Model};
use crate::feature::Feature;
use crate::tab::Tab;
use adding::Adding;
use families::Families;
use system::SystemEditor;
use unfolding::Unfolding;
use views::Views;

#[derive(Default)]
pub(crate) struct Theory {
    adding: Adding,
    views: Views,
    unfolding: Unfolding,
    system: SystemEditor,
    families: Families,
}

impl Feature for Theory {
    fn commands() -> Vec<Command<Self>> {
        let on_system = |name, run: fn(&mut SystemEditor, &mut Editor)| {
            Command::new(name, move |this: &mut Self, editor| run(&mut this.system, editor))
                .on(Subject::System)
        };
        let has_selection =
            |this: &Self, _: &Editor| !this.families.is_editing() && this.system.has_selection();
        let families_on = |subject| {
            let run = |this: &mut Self, editor: &mut Editor| this.families.ask_for(editor);
            Command::new(Action::CompareFamilies, run)
                .menu(Menu::Refine)
                .on(subject)
                .only_when(|_, editor| Families::applies(editor))
        };
        vec![
            Command::new(Action::AddSystem, |_, editor| add_system(editor))
                .menu(Menu::Net)
                .on(Subject::Nothing)
                .starts_group(),
            Command::new(Action::MakeSystem, Self::make_system)
                .menu(Menu::Net)
                .only_when(|_, editor| !editor.project().hides_verdicts()),
            Command::new(Action::ShowUnfolding, |_, editor| editor.show_tab(Tab::Unfolding))
                .menu(Menu::Net),
            Command::new(Action::Synthesise, |this: &mut Self, editor| {
                this.system.synthesise(editor, &mut this.adding, Default::default());
            })
            .on(Subject::System)
            .menu(Menu::Net)
            .when(|this, _| this.system.is_elementary()),
            on_system(Action::LayOutStates, SystemEditor::lay_out).menu(Menu::Net),
            on_system(Action::RenameState, SystemEditor::rename)
                .menu(Menu::Edit)
                .when(has_selection),
            on_system(Action::MakeInitialState, SystemEditor::make_initial)
                .menu(Menu::Edit)
                .when(|this, _| this.system.only_state().is_some()),
            on_system(Action::DeleteStates, SystemEditor::delete)
                .menu(Menu::Edit)
                .when(has_selection),
            families_on(Subject::PlainNet),
            families_on(Subject::System),
            Command::new(Action::TakeOff, Self::take_off).menu(Menu::Refine).only_when(
                |_, editor| {
                    let is_tied = |model: Model| {
                        Chosen::new(&model.net, &editor.selected_nodes())
                            .is_ok_and(|it| it.is_likely(&model.net))
                    };
                    editor.project().exercise.is_none() && editor.plain_model().is_some_and(is_tied)
                },
            ),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        self.adding.collect(editor);
        self.views.update(editor);
        self.unfolding.begin_frame();
        self.families.begin_frame(editor);
        self.families.collect(editor);
        self.system.update(editor, &mut self.views);
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.system.sidebar(ui, editor);
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.adding.card(ui);
        if !self.system.is_an_answer {
            self.system.cards(ui, editor, &mut self.adding);
        }
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        let unfolding = editor.plain_model().map(|_| Tab::Unfolding);
        unfolding
            .into_iter()
            .chain(self.families.is_offered(editor).then_some(Tab::Families))
            .collect()
    }

    fn tab(&mut self, tab: Tab, ui: &mut Ui, editor: &mut Editor) {
        match tab {
            Tab::Unfolding => self.unfolding.show(ui, editor),
            _ => self.families.tab(ui, editor, &mut self.adding),
        }
    }

    fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        self.families.centre(ui, editor, &mut self.views) || self.system.centre(ui, editor)
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        self.unfolding.figure().into_iter().chain(self.system.figure(editor)).collect()
    }
}

impl Theory {
    fn take_off(&mut self, editor: &mut Editor) {
        let Some(model) = editor.plain_model() else { return };
        let (sheet, net, nodes) = (model.sheet, model.net, editor.selected_nodes());
        self.adding.start(editor, Action::TakeOff.label(), move |budget| {
            let found = Chosen::new(&net, &nodes).and_then(|it| it.judge(&net, budget));
            let found = found.map_err(|why| why.to_string())?;
            let notice = format!(
                "It is {}. The net without it was added, and the Families tab judges the map onto that.",
                found.attachment.describe(&net)
            );
            Ok((taken_off(&sheet, &net, &found), Some(notice)))
        });
    }

    fn make_system(&mut self, editor: &mut Editor) {
        let Some(model) = editor.plain_model() else { return };
        let (name, net) = (model.sheet.name.clone(), model.net);
        self.adding.start(editor, "Make its transition system", move |budget| {
            let addition = system_of_net(&name, &net, budget).map_err(|why| why.to_string())?;
            Ok((addition, None))
        });
    }
}

fn add_system(editor: &mut Editor) {
    let system = SystemSheet::new("System");
    if let Some(id) = editor.edit("Add a transition system", |project| project.add_system(system)) {
        editor.open(&id);
    }
}
