//! From the keys of a frame to commands.

use egui::{Event, Key, KeyboardShortcut, Modifiers};

use crate::action::Action;
use crate::command::Entry;
use crate::editor::Editor;

/// The commands whose keys were pressed. Those keys are taken out of the input.
pub(crate) fn pressed(
    editor: &Editor,
    commands: &[Entry],
    is_enabled: impl Fn(&Entry) -> bool,
) -> Vec<Action> {
    let ctx = editor.ctx();
    // A command in mid-drag would change the net under it.
    if ctx.memory(|memory| memory.top_modal_layer().is_some()) || ctx.dragged_id().is_some() {
        return Vec::new();
    }
    let (typing, on_a_widget) = (ctx.text_edit_focused(), !editor.keys_are_free());
    let is_ours = |stroke: &KeyboardShortcut| match stroke.logical_key {
        Key::S | Key::O | Key::N | Key::Q | Key::K if stroke.modifiers.command => true,
        _ if typing => false,
        Key::Space
        | Key::Enter
        | Key::Escape
        | Key::ArrowLeft
        | Key::ArrowRight
        | Key::ArrowUp
        | Key::ArrowDown => !on_a_widget,
        _ => true,
    };
    let (mut events, held) =
        ctx.input_mut(|input| (std::mem::take(&mut input.events), input.modifiers));
    let mut actions = Vec::new();
    events.retain(|event| {
        let Some(stroke) = keystroke(event, held, editor).filter(is_ours) else { return true };
        let is_bound = |entry: &&Entry| {
            entry.info.action.shortcuts().iter().any(|shortcut| matches(*shortcut, stroke))
        };
        let entry = commands.iter().filter(is_bound).find(|entry| is_enabled(entry));
        actions.extend(entry.map(|entry| entry.info.action));
        entry.is_none()
    });
    if !actions.is_empty() && !typing {
        // The letter of a shortcut must not land in a field that the command opens.
        events.retain(|event| !matches!(event, Event::Text(_)));
    }
    ctx.input_mut(|input| input.events = events);
    actions
}

fn keystroke(event: &Event, held: Modifiers, editor: &Editor) -> Option<KeyboardShortcut> {
    let (modifiers, key) = match *event {
        // Held, Space pans; so it counts when it comes up, and only if it did not.
        Event::Key { key: Key::Space, pressed, modifiers, .. } => {
            (!pressed && editor.space_was_tapped()).then_some((modifiers, Key::Space))?
        }
        Event::Key { key, pressed: true, modifiers, .. } => (modifiers, key),
        Event::Copy => (held | Modifiers::COMMAND, Key::C),
        Event::Cut => (Modifiers::COMMAND, Key::X),
        _ => return None,
    };
    Some(KeyboardShortcut::new(modifiers, key))
}

fn matches(shortcut: KeyboardShortcut, stroke: KeyboardShortcut) -> bool {
    // Keyboards differ in which signs and digits need Shift.
    let is_sign = stroke.logical_key.symbol_or_name().chars().all(|sign| !sign.is_alphabetic())
        && !matches!(
            stroke.logical_key,
            Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown
        );
    let held = Modifiers {
        shift: stroke.modifiers.shift && (!is_sign || shortcut.modifiers.shift),
        ..stroke.modifiers
    };
    shortcut.logical_key == stroke.logical_key && held.matches_exact(shortcut.modifiers)
}

#[cfg(test)]
mod tests {
    use crate::driver::Driver;

    #[test]
    fn the_palette_opens_while_a_field_has_the_keyboard() {
        let mut driver = Driver::with_net("t: a > b; init a");
        driver.click("Ask a question");
        driver.command("Glossary");
        driver.expect("Look up a term");
    }
}
