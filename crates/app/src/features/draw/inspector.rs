//! The fields of whatever is selected, or of the net.

use egui::Ui;
use refinet_core::net::Semantics;
use refinet_core::words::{counted, listed};
use refinet_document::model::{Arc, ArcStyle, Id, Item, Label, Place, Sheet, Transition};
use refinet_document::scene::Ink;

use super::changes;
use crate::action::Action;
use crate::editor::Editor;
use crate::theme;
use crate::views::inscriptions::inscription_fields;
use crate::widgets::{self, number_field, segmented, text_area, text_field};

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    let Some(sheet) = editor.sheet().cloned() else { return };
    let item = editor.selection.first().filter(|_| editor.selection.len() == 1).cloned();
    let title = match &item {
        Some(Item::Node(id)) if sheet.places.contains(id) => "Place",
        Some(Item::Node(_)) => "Transition",
        Some(Item::Arc(_)) => "Arc",
        Some(Item::Note(_)) => "Note",
        None if editor.selection.is_empty() => "This net",
        None => "Selection",
    };
    widgets::section(ui, title);
    ui.push_id((&sheet.id, &item), |ui| {
        widgets::inset(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            match &item {
                Some(item @ Item::Node(id)) => node(ui, editor, &sheet, item, id),
                Some(Item::Arc(id)) => {
                    sheet.arcs.get(id).into_iter().for_each(|it| arc(ui, editor, &sheet, id, it))
                }
                Some(item @ Item::Note(id)) => {
                    let Some(note) = sheet.notes.get(id) else { return };
                    editor.enter(text_area(ui, "Text", &note.text, ""), |editor, text| {
                        editor.edit_sheet("Edit the note", |sheet| sheet.set_text(item, &text));
                    });
                }
                None if editor.selection.is_empty() => net(ui, editor, &sheet),
                None => several(ui, editor),
            }
        });
    });
}

fn caption(ui: &mut Ui, text: &str) {
    ui.add_space(5.0);
    ui.label(egui::RichText::new(text).size(theme::SMALL).weak());
}

fn switch(ui: &mut Ui, text: &str, mut on: bool) -> bool {
    ui.add_space(4.0);
    widgets::checkbox(ui, &mut on, text).changed()
}

fn node(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, item: &Item, id: &Id) {
    caption(ui, "Name");
    let hint = Some(sheet.title(id)).filter(|it| *it != id.as_str()).unwrap_or("none");
    editor.enter(
        text_field(ui, "Name", sheet.node_name(id).unwrap_or_default(), hint),
        |editor, name| {
            editor.edit_sheet("Rename", |sheet| sheet.set_text(item, &name));
        },
    );
    inscription_fields(ui, editor, sheet, item);
    sheet.places.get(id).into_iter().for_each(|it| place(ui, editor, sheet, id, it));
    sheet.transitions.get(id).into_iter().for_each(|it| transition(ui, editor, id, it));
    if let Some(transition) = sheet.transitions.get(id).filter(|_| sheet.is_coloured()) {
        caption(ui, "Priority");
        let typed = text_field(ui, "Priority", &transition.priority, "P_NORMAL");
        editor.enter(typed, |editor, typed| {
            editor.edit_sheet("Change the priority", |sheet| {
                sheet.transitions.get_mut(id).map(|it| it.priority = typed)
            });
        });
    }
    let aside = sheet.places.get(id).map(|it| &it.aside);
    for (kind, value) in
        aside.or(sheet.transitions.get(id).map(|it| &it.aside)).into_iter().flatten()
    {
        caption(ui, &format!("Its {}, which verdicts ignore", kind.title()));
        widgets::paragraph(ui, value);
    }
    caption(ui, &format!("Id in files: {id}"));
}

fn place(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, id: &Id, place: &Place) {
    // A coloured place has an inscription for its tokens.
    if sheet.is_coloured() && place.tokens == 0 {
        final_tokens(ui, editor, sheet, id, place);
    } else {
        ui.columns_const(|[left, right]| {
            caption(left, "Tokens");
            editor.enter(
                number_field(left, "Tokens", Some(place.tokens), 0, "0"),
                |editor, tokens| {
                    changes::set_tokens(editor, id, tokens.unwrap_or(0));
                },
            );
            final_tokens(right, editor, sheet, id, place);
        });
    }
    if sheet.semantics == Semantics::PlaceTransition || place.capacity.is_some() {
        caption(ui, "Capacity");
        let typed = number_field(ui, "Capacity", place.capacity, 1, "no limit");
        editor.enter(typed, |editor, capacity| {
            if capacity.is_some_and(|capacity| capacity < place.tokens) {
                return editor.tell("The place already holds more tokens than that.");
            }
            editor.edit_sheet("Change the capacity", |sheet| {
                sheet.places.get_mut(id).map(|place| place.capacity = capacity)
            });
        });
    }
}

fn final_tokens(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, id: &Id, place: &Place) {
    caption(ui, "At the end");
    let at_the_end = Some(place.final_tokens).filter(|_| sheet.declares_final);
    editor.enter(
        number_field(ui, "Tokens in the final marking", at_the_end, 0, "not set"),
        |editor, tokens| {
            editor.edit_sheet("Change the final marking", |sheet| {
                sheet.set_final_tokens(id, tokens.unwrap_or(0))
            });
        },
    );
}

fn transition(ui: &mut Ui, editor: &mut Editor, id: &Id, transition: &Transition) {
    if transition.label != Label::Silent {
        caption(ui, "Label");
        let label = if let Label::Action(action) = &transition.label { action } else { "" };
        editor.enter(text_field(ui, "Label", label, "same as the name"), |editor, typed| {
            let label = Some(typed.trim())
                .filter(|it| !it.is_empty())
                .map_or(Label::Name, |it| Label::of(&transition.name, Some(it)));
            editor.edit_sheet("Change the label", |sheet| {
                sheet.transitions.get_mut(id).map(|it| it.label = label)
            });
        });
    }
    if switch(ui, "Silent (τ)", transition.action().is_none()) {
        changes::toggle_silent(editor);
    }
}

fn arc(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, id: &Id, arc: &Arc) {
    widgets::paragraph(ui, format!("{} → {}", sheet.title(&arc.from), sheet.title(&arc.to)));
    inscription_fields(ui, editor, sheet, &Item::Arc(id.clone()));
    caption(ui, "Kind");
    let styles = [
        (ArcStyle::Plain, "Plain", "Takes or puts tokens."),
        (ArcStyle::Read, "Read", "Needs the tokens, and leaves them."),
        (ArcStyle::Inhibitor, "Inhibitor", "Needs fewer tokens than its weight."),
        (ArcStyle::Reset, "Reset", "Empties the place."),
    ];
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        for (style, name, meaning) in styles {
            if widgets::chip(ui, name, Ink::Accent, arc.style == style)
                .on_hover_text(meaning)
                .clicked()
            {
                editor.edit_sheet("Change the kind of arc", |sheet| sheet.set_arc_style(id, style));
            }
        }
    });
    if arc.style != ArcStyle::Reset {
        caption(ui, "Weight");
        editor.enter(number_field(ui, "Weight", Some(arc.weight), 1, "1"), |editor, weight| {
            changes::set_weight(editor, id, weight.unwrap_or(1));
        });
    }

    if switch(ui, "Curved", arc.curved) {
        editor.edit_sheet("Curve the arc", |sheet| {
            sheet.arcs.get_mut(id).map(|arc| arc.curved ^= true)
        });
    }
}

fn several(ui: &mut Ui, editor: &mut Editor) {
    let count =
        |is_it: fn(&Item) -> bool| editor.selection.iter().filter(|item| is_it(item)).count();
    let counts = [
        (count(|it| matches!(it, Item::Node(_))), "node"),
        (count(|it| matches!(it, Item::Arc(_))), "arc"),
        (count(|it| matches!(it, Item::Note(_))), "note"),
    ];
    widgets::paragraph(
        ui,
        listed(
            counts.iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)),
        ),
    );
    if counts[0].0 > 1 {
        ui.add_space(4.0);
        for command in [
            Action::AlignRow,
            Action::AlignColumn,
            Action::DistributeAcross,
            Action::DistributeDown,
            Action::LayOutDown,
            Action::LayOutRight,
        ] {
            if widgets::link(ui, command.label()).clicked() {
                editor.run(command);
            }
            ui.add_space(2.0);
        }
    }
}

fn net(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet) {
    let sizes =
        [counted(sheet.places.len(), "place"), counted(sheet.transitions.len(), "transition")];
    widgets::paragraph(ui, sizes.join(", "));
    if !sheet.is_coloured() {
        caption(ui, "Firing rule");
        let rules = [(Semantics::PlaceTransition, "P/T"), (Semantics::Elementary, "Elementary")];
        if let Some(rule) = segmented(ui, &rules, sheet.semantics, ui.available_width()) {
            let has_counts = sheet.places.values().any(|place| place.tokens > 1)
                || sheet.arcs.values().any(|arc| arc.weight > 1);
            if rule == Semantics::Elementary && has_counts {
                editor.tell("An elementary net has no weights and one token a place at most; take the others away first.");
            } else {
                editor.edit_sheet("Change the firing rule", |sheet| sheet.semantics = rule);
            }
        }
        let meaning = if sheet.semantics == Semantics::Elementary {
            "A place holds one token at most, and a full one blocks."
        } else {
            "Place/transition: a place holds any number of tokens."
        };
        widgets::muted(ui, meaning);
    }
    if sheet.declares_final {
        ui.add_space(6.0);
        if widgets::link(ui, "Remove the final marking").clicked() {
            editor.edit_sheet("Remove the final marking", |sheet| {
                sheet.declares_final = false;
                sheet.places.change_all(|_, place| place.final_tokens = 0);
            });
        }
    }
    caption(ui, "Description");
    editor.enter(
        text_area(ui, "Description", &sheet.description, "What it models"),
        |editor, text| {
            editor.edit_sheet("Edit the description", |sheet| {
                sheet.description = text.trim().to_owned()
            });
        },
    );
}
