//! The commands on bubbles and maps.

use refinet_document::levels::{Bubble, Refinement};
use refinet_document::model::{Id, Project};

use super::Bubbles;
use super::view::View;
use crate::action::Action;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Mode};
use crate::tab::Tab;

pub(super) fn all() -> Vec<Command<Bubbles>> {
    let command = |name, run: fn(&mut Bubbles, &mut Editor)| Command::new(name, run);
    let of_bubbles = |name, run| command(name, run).submenu(Menu::Refine, "Bubbles");
    let of_one = |name, run| of_bubbles(name, run).in_context_menu().in_mode(Mode::Bubbles);
    let of_map = |name, run| command(name, run).menu(Menu::Refine);
    vec![
        of_bubbles(Action::MakeBubble, |_, editor| {
            edit_selection(editor, Action::MakeBubble, Project::bubble)
        })
        .in_context_menu()
        .when(|_, editor| editor.selected_nodes().len() > 1),
        of_bubbles(Action::ReleaseFromBubble, |_, editor| {
            edit_selection(editor, Action::ReleaseFromBubble, Project::release)
        })
        .in_context_menu()
        .when(|this, editor| {
            let is_held = |view: &View| {
                editor.selected_nodes().iter().any(|it| view.seen.bubble_of(*it).is_some())
            };
            direct(this, editor).is_some_and(is_held)
        }),
        of_one(Action::ToggleBubble, |this, editor| {
            if let Some(bubble) = chosen(this, editor).cloned() {
                toggle(editor, &bubble);
            }
        })
        .when(|this, editor| chosen(this, editor).is_some_and(|bubble| bubble.image.is_place())),
        of_one(Action::RenameBubble, |_, editor| editor.requests.views.push(Action::RenameBubble))
            .when(|this, editor| chosen(this, editor).is_some()),
        of_one(Action::DissolveBubble, dissolve)
            .when(|this, editor| chosen(this, editor).is_some()),
        of_one(Action::CompareWithPlace, show_local).when(|this, editor| {
            this.is_alpha(editor)
                && chosen(this, editor).is_some_and(|bubble| bubble.image.is_place())
        }),
        of_bubbles(Action::CollapseAll, |this, editor| collapse_all(this, editor, true))
            .starts_group()
            .when(|this, editor| has_bubble(this, editor, false)),
        of_bubbles(Action::ExpandAll, |this, editor| collapse_all(this, editor, false))
            .when(|this, editor| has_bubble(this, editor, true)),
        of_bubbles(Action::RemoveMap, |_, editor| {
            editor.edit_sheet("Remove the bubbles and the map", |sheet| {
                sheet.refinement = Refinement::default()
            });
        })
        .when(|_, editor| editor.sheet().is_some_and(|sheet| !sheet.refinement.is_empty())),
        of_map(Action::KeepQuotient, |_, editor| {
            _ = edit_open(editor, Action::KeepQuotient.label(), Project::keep_quotient)
        })
        .only_when(|this, editor| {
            direct(this, editor).is_some_and(|view| view.seen.is_live && view.has_map())
        }),
        of_map(Action::MapOnto, |this, _| this.search.choose()),
        of_map(Action::FindMap, |this, editor| this.search.find_or_choose(editor))
            .only_when(|_, editor| editor.project().exercise.is_none()),
        of_map(Action::DetachMap, |_, editor| {
            _ = edit_open(editor, Action::DetachMap.label(), Project::detach)
        })
        .only_when(|_, editor| {
            editor.sheet().is_some_and(|sheet| sheet.refinement.target().is_some())
        }),
        of_map(Action::MakeCanonical, |_, editor| {
            if let Some(Err(why)) =
                edit_open(editor, Action::MakeCanonical.label(), Project::make_canonical)
            {
                editor.fail(format!("Nothing was changed, because {why}."));
            }
        })
        .only_when(can_make_canonical),
        of_map(Action::WhatCarriesOver, |_, editor| {
            editor.set_mode(Mode::Bubbles);
            editor.show_tab(Tab::CarriesOver);
        })
        .only_when(|this, editor| this.is_alpha(editor) && !editor.project().hides_verdicts()),
        of_map(Action::CompareNets, |this, _| this.compare.open()),
        command(Action::ShowAbstractNet, |this, _| this.hides_abstract_net ^= true)
            .menu(Menu::View)
            .only_when(|_, editor| editor.sheet().is_some_and(|it| !it.refinement.is_empty()))
            .checked(|this, _| !this.hides_abstract_net),
    ]
}

pub(super) fn can_make_canonical(this: &Bubbles, editor: &Editor) -> bool {
    let found = direct(this, editor).and_then(|view| this.verdicts.of(view));
    found.is_some_and(|found| found.report.omega.holds() == Some(true) && !found.is_canonical)
}

pub(super) fn toggle(editor: &mut Editor, bubble: &Bubble) {
    let label = if bubble.is_collapsed { "Expand the bubble" } else { "Collapse the bubble" };
    editor.edit_sheet(label, |sheet| {
        sheet.refinement.set_collapsed(&bubble.id, !bubble.is_collapsed)
    });
}

fn direct<'a>(this: &'a Bubbles, editor: &Editor) -> Option<&'a View> {
    this.views.peek(editor).filter(|view| view.is_direct)
}

fn chosen<'a>(this: &'a Bubbles, editor: &Editor) -> Option<&'a Bubble> {
    direct(this, editor)?.selected_bubble(editor)
}

fn has_bubble(this: &Bubbles, editor: &Editor, collapsed: bool) -> bool {
    let mut bubbles = direct(this, editor).into_iter().flat_map(|view| &view.seen.bubbles);
    bubbles.any(|bubble| bubble.image.is_place() && bubble.is_collapsed == collapsed)
}

fn edit_open<T>(
    editor: &mut Editor,
    label: &str,
    change: impl FnOnce(&mut Project, &Id) -> T,
) -> Option<T> {
    let open = editor.open_id().clone();
    editor.edit(label, |project| change(project, &open))
}

fn edit_selection(editor: &mut Editor, action: Action, change: fn(&mut Project, &Id, &[Id])) {
    let nodes: Vec<Id> = editor.selection.iter().filter_map(|item| item.node().cloned()).collect();
    let before = editor.revision();
    edit_open(editor, action.label(), |project, open| change(project, open, &nodes));
    if action == Action::MakeBubble && editor.revision() == before {
        editor.tell(
            "Nothing changed. Onto a fixed net, drop the nodes on the one that they stand for.",
        );
    }
}

fn dissolve(this: &mut Bubbles, editor: &mut Editor) {
    let members = direct(this, editor).zip(chosen(this, editor));
    if let Some(members) = members.map(|(view, bubble)| view.ids(bubble.members.iter().copied())) {
        edit_open(editor, Action::DissolveBubble.label(), |project, open| {
            project.release(open, &members)
        });
    }
}

fn show_local(this: &mut Bubbles, editor: &mut Editor) {
    let bubble = chosen(this, editor).and_then(|bubble| bubble.image.place());
    if let Some((view, bubble)) = this.views.current(editor).zip(bubble) {
        this.side_by_side.open_local(editor, &view, bubble);
    }
}

fn collapse_all(this: &mut Bubbles, editor: &mut Editor, collapsed: bool) {
    let Some(view) = this.views.current(editor) else { return };
    editor.set_mode(Mode::Bubbles);
    editor.edit_sheet(
        if collapsed { "Collapse all bubbles" } else { "Expand all bubbles" },
        |sheet| {
            for bubble in view.seen.bubbles.iter().filter(|bubble| bubble.image.is_place()) {
                sheet.refinement.set_collapsed(&bubble.id, collapsed);
            }
        },
    );
}
