//! The commands on bubbles and maps.

use refinet_core::net::Node;
use refinet_document::levels::{Refinement, RegionKind};
use refinet_document::model::{Id, Project};

use super::Bubbles;
use super::regions::Nested;
use super::view::View;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};
use crate::tab::Tab;

pub(super) fn all() -> Vec<Command<Bubbles>> {
    let command = |name, run: fn(&mut Bubbles, &mut Editor)| Command::new(name, run);
    let of_bubbles =
        |name, run| command(name, run).submenu(Menu::Refine, "Bubbles and subprocesses");
    let of_one = |name, run| of_bubbles(name, run).in_context_menu().on(Subject::Net);
    let of_map = |name, run| command(name, run).menu(Menu::Refine);
    let carry = |action| {
        Command::new(action, move |this: &mut Bubbles, editor| {
            this.views
                .current(editor)
                .into_iter()
                .for_each(|it| this.in_step.carry(editor, &it, action))
        })
        .menu(Menu::Refine)
    };
    vec![
        of_map(Action::RefineFurther, |_, editor| refine_further(editor))
            .when(|_, it| it.project().exercise.is_none()),
        of_map(Action::AbstractFurther, abstract_further)
            .when(|_, it| it.project().exercise.is_none()),
        carry(Action::CarryUp).only_when(|this, editor| {
            this.views.peek(editor).is_some_and(|view| !this.in_step.offered(view).is_empty())
        }),
        carry(Action::CarryDown).only_when(|this, editor| {
            this.views.peek(editor).is_some_and(|view| this.in_step.can_carry_down(view))
        }),
        of_bubbles(Action::MakeBubble, |_, editor| {
            edit_selection(editor, Action::MakeBubble, Project::bubble)
        })
        .in_context_menu()
        .when(|_, editor| editor.selected_nodes().len() > 1),
        of_bubbles(Action::MakeSubprocess, |_, editor| make_subprocess(editor))
            .in_context_menu()
            .when(|_, editor| {
                editor.selected_nodes().iter().filter(|it| !it.is_place()).count() > 1
            }),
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
            this.regions.selected(editor).into_iter().for_each(|it| it.toggle(editor))
        })
        .when(|this, editor| {
            this.regions.selected(editor).is_some_and(|it| it.region.kind != RegionKind::Group)
        }),
        of_one(Action::RenameBubble, |_, editor| {
            editor.settings.show_nets = true;
            editor.requests.views.push(Action::RenameBubble)
        })
        .when(|this, editor| chosen(this, editor).is_some()),
        of_one(Action::DissolveBubble, dissolve)
            .when(|this, editor| chosen(this, editor).is_some()),
        of_one(Action::CutLoose, |this, editor| {
            if let Some(part) = linked_part(this, editor) {
                editor.edit_sheet(Action::CutLoose.label(), |sheet| sheet.cut_loose(&part));
            }
        })
        .only_when(|this, editor| linked_part(this, editor).is_some()),
        of_one(Action::CompareWithPlace, show_local).when(|this, editor| {
            this.is_alpha(editor)
                && chosen(this, editor).is_some_and(|it| it.image.is_some_and(Node::is_place))
        }),
        of_bubbles(Action::CollapseAll, fold_all).starts_group().when(|this, editor| {
            direct(this, editor).is_some_and(|it| it.seen.titled().next().is_some())
        }),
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
    ]
}

pub(super) fn can_make_canonical(this: &Bubbles, editor: &Editor) -> bool {
    let found = direct(this, editor).and_then(|view| this.verdicts.of(view));
    found.is_some_and(|found| found.report.omega.holds() == Some(true) && !found.is_canonical)
}

fn direct<'a>(this: &'a Bubbles, editor: &Editor) -> Option<&'a View> {
    this.views.peek(editor).filter(|view| view.is_direct)
}

fn chosen<'a>(this: &'a Bubbles, editor: &Editor) -> Option<&'a Nested> {
    this.regions.selected(editor).filter(|it| !it.is_derived)
}

/// The linked copy that is selected, or else that holds the selection.
fn linked_part(this: &Bubbles, editor: &Editor) -> Option<Id> {
    let (nested, model) = (this.regions.selected(editor)?, editor.model()?);
    let first = model.id(*nested.region.members.first()?);
    let copies = model.sheet.parts.iter().filter(|(_, it)| it.source().is_some());
    let round = copies.filter(|(_, it)| {
        it.nodes.contains(&first) && it.nodes.len() >= nested.region.members.len()
    });
    round.min_by_key(|(_, part)| part.nodes.len()).map(|(id, _)| id.clone())
}

fn refine_further(editor: &mut Editor) {
    if let Some(Some(below)) =
        edit_open(editor, Action::RefineFurther.label(), Project::refine_further)
    {
        editor.open(&below);
        editor.set_mode(Mode::Rules);
        editor.tell("This level is a copy so far. Select a place or a step to refine it.");
    }
}

fn abstract_further(this: &mut Bubbles, editor: &mut Editor) {
    match edit_open(editor, Action::AbstractFurther.label(), Project::abstract_further) {
        Some(Some(former_top)) => {
            this.views.levels.remove(&former_top);
            editor.open(&former_top);
        }
        Some(None) => {
            let top = editor.project().chain(editor.open_id()).pop().map(|it| it.id.clone());
            top.into_iter().for_each(|top| editor.open(&top));
            editor.set_mode(Mode::Bubbles);
            editor.tell("The top level has no parts yet. Drag nodes together into bubbles, then abstract further.");
        }
        None => {}
    }
}

fn make_subprocess(editor: &mut Editor) {
    let nodes: Vec<Id> = editor.selection.iter().filter_map(|item| item.node().cloned()).collect();
    match edit_open(editor, Action::MakeSubprocess.label(), |project, open| {
        project.make_subprocess(open, &nodes)
    }) {
        Some(taken) if taken.is_empty() => editor
            .tell("Nothing changed, since none of these steps stands for an abstract transition."),
        taken => editor.select_nodes(taken.into_iter().flatten()),
    }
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
    let Some((nested, model)) = chosen(this, editor).zip(editor.model()) else { return };
    let (members, part) =
        (Vec::from_iter(nested.ids(&model)), nested.part(&model).map(|it| it.0.clone()));
    drop(model);
    edit_open(editor, Action::DissolveBubble.label(), |project, open| {
        part.into_iter().for_each(|part| project.dissolve_part(open, &part));
        if nested.image.is_some() {
            project.release(open, &members);
        }
    });
}

fn show_local(this: &mut Bubbles, editor: &mut Editor) {
    let bubble = chosen(this, editor).and_then(|it| it.image?.place());
    if let Some((view, bubble)) = this.views.current(editor).zip(bubble) {
        this.side_by_side.open_local(editor, &view, bubble);
    }
}

fn fold_all(this: &mut Bubbles, editor: &mut Editor) {
    let Some(view) = this.views.current(editor) else { return };
    let regions = view.seen.titled().map(|bubble| &bubble.region);
    editor.refold(&view.sheet, |sheet| sheet.fold_regions(regions, &view.seen.refined));
    editor.main_camera().reopen();
}
