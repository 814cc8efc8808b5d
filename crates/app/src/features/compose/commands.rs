//! The Compose menu.

use refinet_core::net::Port;
use refinet_document::compose::{By, Composition};
use refinet_document::model::{Id, Place};

use super::construction::{add_partner, can_have_partner, outsource, selected_place};
use super::findings::Findings;
use super::recipe::Kind;
use super::recipe_dialog::RecipeDialog;
use super::{Compose, own_patterns};
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};
use crate::tab::Tab;

pub(super) fn all() -> Vec<Command<Compose>> {
    let commands = composing().into_iter().chain(services()).chain(observing());
    commands.map(|command| command.menu(Menu::Compose)).chain([back_to_tree()]).collect()
}

fn back_to_tree() -> Command<Compose> {
    let run = |it: &mut Compose, editor: &mut Editor| {
        it.link = None;
        editor.main_camera().fit();
    };
    Command::new(Action::BackToTree, run).only_when(|it, _| it.link.is_some())
}

fn composing() -> Vec<Command<Compose>> {
    let start = |name, kind| {
        Command::new(name, move |it: &mut Compose, editor| {
            it.recipe = Some(RecipeDialog::new(editor, kind))
        })
    };
    vec![
        Command::new(Action::StartFromPattern, |it: &mut Compose, editor| it.patterns.open(editor))
            .on(Subject::Nothing),
        Command::new(Action::SavePattern, |it: &mut Compose, editor| {
            it.watch.whole(editor).into_iter().for_each(|whole| own_patterns::save(editor, &whole))
        })
        .only_when(|it, editor| {
            matches!(it.watch.findings(editor), Some(Findings::Labels(ground)) if ground.sound.holds() == Some(true))
        }),
        start(Action::ComposeByLabels, Kind::Labels).on(Subject::Net),
        start(Action::ComposeOnInterface, Kind::Interface),
        start(Action::ComposeServices, Kind::Places).on(Subject::Net),
        Command::new(Action::ChangeParts, |it: &mut Compose, editor| {
            it.recipe = RecipeDialog::changing(editor)
        })
        .on(Subject::Net)
        .only_when(|_, editor| is(editor, Composition::is_live)),
        Command::new(Action::FollowParts, |_, editor| {
            editor.edit_sheet(Action::FollowParts.label(), |it| it.composition.follow_parts());
        })
        .on(Subject::Net)
        .only_when(|_, editor| is(editor, |it| it.by().is_some())),
        Command::new(Action::KeepComposed, |_, editor| {
            editor.edit_sheet("Keep as an ordinary net", |it| {
                it.composition = Composition::default()
            });
        })
        .on(Subject::Net)
        .only_when(|_, editor| is(editor, |it| it.by().is_some())),
    ]
}

fn services() -> Vec<Command<Compose>> {
    let port = |name: Action, port: Port| {
        Command::new(name, move |_, editor| toggle_port(editor, name.label(), port))
            .on(Subject::Net)
            .checked(move |_, editor| all_selected(editor, |place| place.port == Some(port)))
            .when(|_, editor| {
                !selected_places(editor).is_empty() && !is(editor, Composition::is_live)
            })
            .in_mode(Mode::Draw)
    };
    let can_refine: fn(&Compose, &Editor) -> bool =
        |_, editor| selected_place(editor).is_some_and(|(_, flaw)| flaw.is_none());
    vec![
        port(Action::InputPlace, Port::Input).starts_group(),
        port(Action::OutputPlace, Port::Output),
        Command::new(Action::Outsource, |_, editor| {
            selected_place(editor).iter().for_each(|it| outsource(editor, &it.0))
        })
        .when(can_refine)
        .in_mode(Mode::Draw),
        Command::new(Action::RefineByWorkflow, |it: &mut Compose, editor| {
            it.construction.ask_for(editor.open_id().clone())
        })
        .when(can_refine)
        .in_mode(Mode::Draw),
        Command::new(Action::AddPartner, |_, editor| add_partner(editor))
            .only_when(|_, editor| can_have_partner(editor))
            .in_mode(Mode::Draw),
        Command::new(Action::ShowServiceTree, |_, editor| editor.show_tab(Tab::ServiceTree))
            .only_when(|it: &Compose, editor| {
                it.watch.whole(editor).is_some_and(|it| it.composition.by() == Some(&By::Places))
            }),
    ]
}

fn observing() -> Vec<Command<Compose>> {
    vec![
        Command::new(Action::SeenByObserver, |_, editor| {
            let (places, observed) =
                (selected_places(editor), !all_selected(editor, |place| place.observed));
            editor.edit_sheet("Change what the observer sees", |sheet| {
                sheet.observe(&places, observed)
            });
        })
        .checked(|_, editor| all_selected(editor, |place| place.observed))
        .when(|_, editor| !selected_places(editor).is_empty())
        .in_context_menu()
        .starts_group(),
        Command::new(Action::ComposeAttacker, |it: &mut Compose, editor| {
            it.recipe = Some(RecipeDialog::new(editor, Kind::Interface).with_attacker());
        }),
        Command::new(Action::PlayAsObserver, |it: &mut Compose, editor| {
            it.observer.is_on = !(it.observer.is_on && editor.mode() == Mode::Play);
            editor.set_mode(Mode::Play);
            // The timeline would name the hidden steps.
            if it.observer.is_on {
                editor.show_tab(Tab::Visibility);
            }
        })
        .checked(|it, editor| it.observer.is_on && editor.mode() == Mode::Play)
        .only_when(|it, _| it.observer.applies()),
    ]
}

fn is(editor: &Editor, test: impl Fn(&Composition) -> bool) -> bool {
    editor.sheet().is_some_and(|sheet| test(&sheet.composition))
}

fn selected_places(editor: &Editor) -> Vec<Id> {
    let nodes = editor.selection.iter().filter_map(|item| item.node());
    nodes
        .filter(|id| editor.sheet().is_some_and(|sheet| sheet.places.contains(id)))
        .cloned()
        .collect()
}

fn all_selected(editor: &Editor, test: impl Fn(&Place) -> bool) -> bool {
    let places = selected_places(editor);
    !places.is_empty() && places.iter().filter_map(|id| editor.sheet()?.places.get(id)).all(test)
}

fn toggle_port(editor: &mut Editor, label: &str, port: Port) {
    let places = selected_places(editor);
    let port = Some(port).filter(|_| !all_selected(editor, |place| place.port == Some(port)));
    editor.edit_sheet(label, |sheet| places.iter().for_each(|place| sheet.set_port(place, port)));
}
