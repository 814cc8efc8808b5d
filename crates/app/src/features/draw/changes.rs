//! Changing what is selected: tokens, weights, final places, labels and the course of arcs.

use std::collections::BTreeSet;

use refinet_core::net::Semantics;
use refinet_document::model::{Id, Item, Label, Sheet};

use super::commands::drawing;
use super::{Draw, is_editable};
use crate::action::Action;
use crate::command::{Command, Menu};
use crate::editor::Editor;

const ONE_AT_MOST: &str =
    "In an elementary net a place holds one token at most, and an arc has no weight.";

pub(super) fn commands() -> Vec<Command<Draw>> {
    let change = |name, run: fn(&mut Editor), when| {
        drawing(name, move |_, editor| run(editor))
            .submenu(Menu::Edit, "Change")
            .when(when)
            .in_context_menu()
    };
    vec![
        change(
            Action::AddToken,
            |editor| add_tokens(editor, &editor.selection.clone(), 1),
            has_count,
        ),
        change(
            Action::TakeToken,
            |editor| add_tokens(editor, &editor.selection.clone(), -1),
            has_count,
        ),
        change(Action::FinalPlace, toggle_final, |_, editor| {
            is_editable(editor) && !places(editor).is_empty()
        })
        .checked(|_, editor| are_final(editor)),
        change(Action::SilentTransition, toggle_silent, |_, editor| {
            is_editable(editor) && !transitions(editor).is_empty()
        })
        .checked(|_, editor| are_silent(editor)),
        change(
            Action::ReverseArc,
            |editor| on_arcs(editor, "Reverse the arc", Sheet::reverse),
            has_only_arcs,
        ),
        change(
            Action::StraightenArc,
            |editor| on_arcs(editor, "Straighten the arc", straighten),
            has_only_arcs,
        ),
        change(Action::ResetName, reset_names, |_, editor| has_moved_name(editor)),
    ]
}

pub(super) fn add_tokens(editor: &mut Editor, items: &BTreeSet<Item>, change: i64) {
    let has_colours = |sheet: &Sheet, id| {
        sheet.is_coloured() && sheet.places.get(id).is_some_and(|it| !it.colour_set.is_empty())
    };
    if editor
        .sheet()
        .is_some_and(|sheet| items.iter().filter_map(Item::node).any(|id| has_colours(sheet, id)))
    {
        return editor.tell("The tokens of a coloured place are an inscription: edit that.");
    }
    let before = editor.revision();
    editor.edit_sheet("Change tokens or weight", |sheet| sheet.add_tokens_or_weight(items, change));
    let has_count = |sheet: &Sheet| {
        items.iter().any(|item| item.node().is_none_or(|id| sheet.places.contains(id)))
    };
    if let Some(sheet) =
        editor.sheet().filter(|sheet| change > 0 && editor.revision() == before && has_count(sheet))
    {
        editor.tell(if sheet.semantics == Semantics::Elementary {
            ONE_AT_MOST
        } else {
            "The place is filled to its capacity."
        });
    }
}

pub(super) fn set_tokens(editor: &mut Editor, place: &Id, tokens: u64) {
    match editor
        .sheet()
        .filter(|sheet| tokens > sheet.room_for_tokens(place))
        .map(|sheet| sheet.semantics)
    {
        Some(Semantics::Elementary) => editor.tell(ONE_AT_MOST),
        Some(_) => editor.tell("That is more than the place’s capacity."),
        None => drop(editor.edit_sheet("Change tokens", |sheet| {
            sheet.places.get_mut(place).map(|place| place.tokens = tokens)
        })),
    }
}

pub(super) fn set_weight(editor: &mut Editor, arc: &Id, weight: u64) {
    if weight > 1 && editor.sheet().is_some_and(|sheet| sheet.semantics == Semantics::Elementary) {
        return editor.tell(ONE_AT_MOST);
    }
    editor.edit_sheet("Change the weight", |sheet| {
        sheet.arcs.get_mut(arc).map(|arc| arc.weight = weight)
    });
}

fn selected(editor: &Editor, is_wanted: impl Fn(&Sheet, &Id) -> bool) -> Vec<Id> {
    let nodes = editor.selection.iter().filter_map(Item::node);
    nodes.filter(|id| editor.sheet().is_some_and(|sheet| is_wanted(sheet, id))).cloned().collect()
}

fn places(editor: &Editor) -> Vec<Id> {
    selected(editor, |sheet, id| sheet.places.contains(id))
}

fn transitions(editor: &Editor) -> Vec<Id> {
    selected(editor, |sheet, id| sheet.transitions.contains(id))
}

fn has_count(draw: &Draw, editor: &Editor) -> bool {
    has_only_arcs(draw, editor) || (is_editable(editor) && !places(editor).is_empty())
}

fn has_only_arcs(_: &Draw, editor: &Editor) -> bool {
    is_editable(editor)
        && !editor.selection.is_empty()
        && editor.selection.iter().all(|item| matches!(item, Item::Arc(_)))
}

fn are_final(editor: &Editor) -> bool {
    let finals = selected(editor, |sheet, id| {
        sheet.declares_final && sheet.places.get(id).is_some_and(|place| place.final_tokens > 0)
    });
    !finals.is_empty() && finals == places(editor)
}

fn toggle_final(editor: &mut Editor) {
    let (places, tokens) = (places(editor), u64::from(!are_final(editor)));
    editor.edit_sheet("Change the final marking", |sheet| {
        places.iter().for_each(|place| sheet.set_final_tokens(place, tokens))
    });
}

fn are_silent(editor: &Editor) -> bool {
    let silent = selected(editor, |sheet, id| {
        sheet.transitions.get(id).is_some_and(|transition| transition.action().is_none())
    });
    !silent.is_empty() && silent == transitions(editor)
}

pub(super) fn toggle_silent(editor: &mut Editor) {
    let (transitions, were_silent) = (transitions(editor), are_silent(editor));
    editor.edit_sheet("Change the label", |sheet| {
        for id in &transitions {
            let Some(transition) = sheet.transitions.get_mut(id) else { continue };
            transition.label = if were_silent { Label::Name } else { Label::Silent };
            if were_silent && transition.name.is_empty() {
                transition.name = id.to_string();
            }
        }
    });
}

fn on_arcs(editor: &mut Editor, label: &str, change: fn(&mut Sheet, &Id)) {
    let items = editor.selection.clone();
    editor.edit_sheet(label, |sheet| {
        for item in &items {
            if let Item::Arc(id) = item {
                change(sheet, id);
            }
        }
    });
}

fn straighten(sheet: &mut Sheet, arc: &Id) {
    sheet
        .arcs
        .get_mut(arc)
        .into_iter()
        .for_each(|arc| (arc.bends, arc.curved) = (Vec::new(), false));
}

fn has_moved_name(editor: &Editor) -> bool {
    let offset = |sheet: &Sheet, id: &Id| {
        sheet
            .places
            .get(id)
            .map_or_else(|| sheet.transitions.get(id)?.name_offset, |place| place.name_offset)
    };
    !selected(editor, |sheet, id| offset(sheet, id).is_some()).is_empty()
}

fn reset_names(editor: &mut Editor) {
    let nodes = selected(editor, |_, _| true);
    editor.edit_sheet("Put the name back", |sheet| {
        nodes.iter().for_each(|node| sheet.put_name(node, None))
    });
}
