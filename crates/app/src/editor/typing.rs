//! Who has the keyboard, and the text that is still being typed.

use egui::{Event, Key};
use refinet_document::model::Project;

use super::Editor;
use crate::widgets::Typed;

#[derive(Default)]
pub(super) struct Typing {
    /// Whether edits only make the draft.
    pub(super) is_rehearsing: bool,
    /// The project as it will be when the text is finished.
    pub(super) draft: Option<Project>,
    drafts: u64,
    /// Whether the keyboard was taken from a text box on this frame, for a command.
    is_finishing: bool,
    /// Whether a text box was open on the last frame, and on this one.
    has_box: [bool; 2],
    /// Keys that came in one frame with a command, and after it.
    postponed: Vec<Event>,
    /// Whether Space has been down, with no text field or pointer button to use it.
    space_is_tap: bool,
    /// Whether a widget or a menu had the keyboard when the last frame ended.
    keys_were_taken: bool,
}

impl Editor {
    /// Applies what was typed into a field. While that is unfinished, the edits that `apply` makes
    /// only go into the [`draft`](Self::draft), and it says nothing.
    pub(crate) fn enter<T>(&mut self, typed: Typed<T>, apply: impl FnOnce(&mut Self, T)) {
        match typed {
            Typed::Nothing => {}
            Typed::Finished(value) => apply(self, value),
            Typed::Unfinished(value) => {
                (self.typing.is_rehearsing, self.typing.draft) = (true, None);
                self.typing.drafts += 1;
                apply(self, value);
                self.typing.is_rehearsing = false;
            }
        }
    }

    /// The project with the text that is being typed, and a number that changes with it.
    pub(crate) fn draft(&self) -> Option<(&Project, u64)> {
        self.typing.draft.as_ref().map(|draft| (draft, self.typing.drafts))
    }

    /// For a text box that may lack the keyboard while it is open: call it on every frame, and no key
    /// reaches the canvas.
    pub(crate) fn claim_keys(&mut self) {
        self.typing.has_box[1] = true;
    }

    pub(crate) fn is_typing(&self) -> bool {
        self.ctx.text_edit_focused() || self.typing.has_box[0]
    }

    /// Takes the keyboard from a text box, which then reports its text during this frame. Returns
    /// whether it did; it does not twice in a row, since some boxes take the keyboard back.
    pub(crate) fn finish_text(&mut self, is_wanted: bool) -> bool {
        self.typing.is_finishing = is_wanted && self.is_typing() && !self.typing.is_finishing;
        if self.typing.is_finishing {
            self.ctx.memory_mut(egui::Memory::stop_text_input);
            self.ctx.request_repaint();
        }
        self.typing.is_finishing
    }

    pub(crate) fn is_finishing_text(&self) -> bool {
        self.typing.is_finishing
    }

    /// They come again on the next frame.
    pub(crate) fn postpone(&mut self, events: Vec<Event>) {
        if !events.is_empty() {
            self.typing.postponed = events;
            self.ctx.request_repaint();
        }
    }

    pub(crate) fn space_was_tapped(&self) -> bool {
        self.typing.space_is_tap
    }

    /// Whether a key pressed now is meant for the canvas, and not for a field or a menu.
    pub(crate) fn keys_are_free(&self) -> bool {
        !self.typing.keys_were_taken
    }

    pub(crate) fn begin_frame(&mut self) {
        let (typing, is_free) = (&mut self.typing, self.ctx.memory(|it| it.focused().is_none()));
        // A panic may have left it set.
        typing.is_rehearsing = false;
        self.ctx.input_mut(|input| {
            input.events.splice(..0, typing.postponed.drain(..));
            let went_down = |event: &_| {
                matches!(event, Event::Key { key: Key::Space, pressed: true, repeat: false, .. })
            };
            if input.events.iter().any(went_down) {
                typing.space_is_tap = is_free;
            }
            typing.space_is_tap &= !input.pointer.any_down();
        });
    }

    pub(super) fn end_typing_frame(&mut self) {
        let typing = &mut self.typing;
        typing.has_box = [typing.has_box[1], false];
        typing.keys_were_taken = typing.has_box[0]
            || self.ctx.memory(|memory| memory.focused().is_some())
            || egui::Popup::is_any_open(&self.ctx);
        if !self.ctx.text_edit_focused() && typing.draft.take().is_some() {
            self.ctx.request_repaint();
        }
    }
}
