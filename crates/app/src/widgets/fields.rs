//! Fields that finish a value once, so that typing it is one undo step.
//!
//! Show them inside `ui.push_id` of the thing that they edit, so that a draft never lands on another.

use egui::{Key, Margin, TextEdit, Ui};
use refinet_document::scene::Ink;

use super::inked;

/// What happened in a field on this frame. A value of the project goes to `Editor::enter`.
#[must_use]
pub(crate) enum Typed<T> {
    Nothing,
    /// The text has changed, and the field still has the keyboard.
    Unfinished(T),
    Finished(T),
}

impl<T> Typed<T> {
    pub(crate) fn finished(self) -> Option<T> {
        if let Self::Finished(value) = self { Some(value) } else { None }
    }

    fn and_then<U>(self, convert: impl FnOnce(T) -> Option<U>) -> Typed<U> {
        match self {
            Self::Nothing => Typed::Nothing,
            Self::Unfinished(value) => convert(value).map_or(Typed::Nothing, Typed::Unfinished),
            Self::Finished(value) => convert(value).map_or(Typed::Nothing, Typed::Finished),
        }
    }
}

pub(crate) fn text_field(ui: &mut Ui, name: &str, value: &str, hint: &str) -> Typed<String> {
    field(ui, name, value, |draft| TextEdit::singleline(draft).hint_text(hint.to_owned()))
}

pub(crate) fn text_area(ui: &mut Ui, name: &str, value: &str, hint: &str) -> Typed<String> {
    field(ui, name, value, |draft| {
        TextEdit::multiline(draft).desired_rows(3).hint_text(hint.to_owned())
    })
}

/// A count of at least `least`; an empty field is `None`. Anything else is refused below the field.
pub(crate) fn number_field(
    ui: &mut Ui,
    name: &str,
    value: Option<u64>,
    least: u64,
    hint: &str,
) -> Typed<Option<u64>> {
    let refusal = ui.scope_id().with((name, "refusal"));
    ui.vertical(|ui| {
        let typed =
            text_field(ui, name, &value.map(|value| value.to_string()).unwrap_or_default(), hint);
        let parse = |typed: &str| match typed.trim() {
            "" => Some(None),
            digits => digits.parse().ok().filter(|number| *number >= least).map(Some),
        };
        let is_refused = ui.data_mut(|data| {
            let is_refused = data.get_temp_mut_or_default::<bool>(refusal);
            if let Typed::Finished(typed) = &typed {
                *is_refused = parse(typed).is_none();
            }
            *is_refused
        });
        if is_refused {
            inked(ui, format!("Give a whole number from {least} up."), Ink::Bad);
        }
        typed.and_then(|typed| parse(&typed))
    })
    .inner
}

fn field(
    ui: &mut Ui,
    name: &str,
    value: &str,
    make: impl for<'a> FnOnce(&'a mut String) -> TextEdit<'a>,
) -> Typed<String> {
    let id = ui.scope_id().with(name);
    let had_focus = ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id));
    let kept = ui.data(|data| data.get_temp::<String>(id)).filter(|_| had_focus);
    let mut draft = kept.unwrap_or_else(|| value.to_owned());
    let edit =
        make(&mut draft).id(id).margin(Margin::symmetric(7, 4)).desired_width(ui.available_width());
    let response = ui.add(edit).accessible_name(name);
    // A click elsewhere may take the field away, so the press counts and not the release.
    let pressed_elsewhere =
        ui.input(|input| input.pointer.any_pressed()) && !response.contains_pointer();
    if response.has_focus() && !pressed_elsewhere {
        ui.data_mut(|data| data.insert_temp(id, draft.clone()));
        return if response.changed() { Typed::Unfinished(draft) } else { Typed::Nothing };
    }
    response.surrender_focus();
    ui.data_mut(|data| data.remove::<String>(id));
    let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
    if had_focus && draft != value && !is_cancelled {
        Typed::Finished(draft)
    } else {
        Typed::Nothing
    }
}

/// Gives a field the keyboard, with all of its text selected.
pub(crate) fn focus_field(ui: &Ui, id: egui::Id, text: &str) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}
