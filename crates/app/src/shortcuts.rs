//! From the keys of a frame to commands.

use egui::{Event, Key, KeyboardShortcut, Modifiers};

use crate::action::Action;
use crate::command::Entry;
use crate::editor::Editor;

/// The commands whose keys were pressed, and the keys that came after them. Both are taken out of
/// the input: on a slow frame, the later keys may be meant for a text box that a command opens.
pub(crate) fn pressed(
    editor: &Editor,
    commands: &[Entry],
    is_enabled: impl Fn(&Entry) -> bool,
) -> (Vec<Action>, Vec<Event>) {
    let ctx = editor.ctx();
    // A command in mid-drag would change the net under it.
    if ctx.memory(|memory| memory.top_modal_layer().is_some()) || ctx.dragged_id().is_some() {
        return Default::default();
    }
    let (typing, on_a_widget) = (editor.is_typing(), !editor.keys_are_free());
    let is_ours = |stroke: &KeyboardShortcut| match stroke.logical_key {
        Key::S | Key::O | Key::N | Key::Q | Key::K if stroke.modifiers.command => true,
        Key::F1 => true,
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
    let (events, held) =
        ctx.input_mut(|input| (std::mem::take(&mut input.events), input.modifiers));
    let action_of = |event: &Event| {
        let stroke = keystroke(event, held, editor).filter(is_ours)?;
        let is_bound = |entry: &&Entry| {
            entry.info.action.shortcuts().iter().any(|shortcut| matches(*shortcut, stroke))
        };
        Some(commands.iter().filter(is_bound).find(|entry| is_enabled(entry))?.info.action)
    };
    let (mut actions, mut kept, mut later) = (Vec::new(), Vec::new(), Vec::new());
    let mut events = events.into_iter().peekable();
    while let Some(event) = events.next() {
        let is_next = later.is_empty() && !editor.has_commands();
        match action_of(&event) {
            // A key that is held down must not fall behind.
            Some(action) if is_next && actions.last().is_none_or(|last| *last == action) => {
                actions.push(action);
                // The letter of a shortcut must not land in a field that the command opens.
                events.next_if(|event| matches!(event, Event::Text(_)) && !typing);
            }
            None if is_next && (actions.is_empty() || is_release(&event)) => kept.push(event),
            _ if is_of_keyboard(&event) => later.push(event),
            _ => kept.push(event),
        }
    }
    ctx.input_mut(|input| input.events = kept);
    (actions, later)
}

fn is_release(event: &Event) -> bool {
    matches!(event, Event::Key { pressed: false, .. })
}

fn is_of_keyboard(event: &Event) -> bool {
    use Event::{Copy, Cut, Ime, Key, Paste, Text};
    matches!(event, Key { .. } | Text(_) | Copy | Cut | Paste(_) | Ime(_))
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
    use egui::{Event, Key, Modifiers};

    use crate::driver::Driver;

    #[test]
    fn keys_that_come_in_one_slow_frame_reach_the_box_that_the_first_opens() {
        let mut driver = Driver::with_net("t: a > b; init a");
        driver.click_node("a");
        let strokes =
            [(Key::F2, ""), (Key::Backspace, ""), (Key::P, "p"), (Key::T, "t"), (Key::Enter, "")];
        for (key, text) in strokes {
            let modifiers = Modifiers::NONE;
            let event =
                |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
            let text = (!text.is_empty()).then(|| Event::Text(text.to_owned()));
            driver
                .harness
                .input_mut()
                .events
                .extend([Some(event(true)), text, Some(event(false))].into_iter().flatten());
        }
        driver.settle();
        let sheet = driver.model().sheet;
        assert_eq!((sheet.node_count(), sheet.title(&"a".into())), (3, "pt"));
    }

    #[test]
    fn the_palette_opens_while_a_field_has_the_keyboard() {
        let mut driver = Driver::with_net("t: a > b; init a");
        driver.click("Ask a question");
        driver.command("Glossary");
        driver.expect("Look up a term");
    }
}
