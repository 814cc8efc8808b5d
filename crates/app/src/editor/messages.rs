//! What the editor says and points at: notices, the hint line and lit nodes.

use refinet_core::net::Node;
use refinet_document::scene::Ink;

use super::{Editor, Meaning, Model};

const MOST_NOTICES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// Goes away by itself.
    Information,
    Warning,
    Failure,
}

#[derive(Clone, Debug)]
pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) severity: Severity,
    pub(crate) since: f64,
    /// Whether all of a long text shows.
    pub(crate) is_unfolded: bool,
}

#[derive(Default)]
pub(crate) struct Messages {
    pub(crate) notices: Vec<Notice>,
    pub(crate) hint: Option<String>,
    /// The right end of the status line.
    pub(crate) file_state: &'static str,
    lights: Vec<(Meaning, Node, Ink)>,
    /// Lit after the panes were painted, as from a dialog; they show on the next frame.
    late_lights: Vec<(Meaning, Node, Ink)>,
    panes_are_painted: bool,
}

impl Messages {
    pub(crate) fn lights_on(&self, model: &Model) -> impl Iterator<Item = (Node, Ink)> {
        self.lights
            .iter()
            .filter(|(meaning, ..)| *meaning == model.meaning)
            .map(|(_, node, ink)| (*node, *ink))
    }

    pub(crate) fn panes_painted(&mut self) {
        self.panes_are_painted = true;
    }

    pub(super) fn end_frame(&mut self) {
        self.hint = None;
        self.lights = std::mem::take(&mut self.late_lights);
        self.panes_are_painted = false;
    }
}

impl Editor {
    /// A passing notice.
    pub(crate) fn tell(&mut self, text: impl Into<String>) {
        self.notify(text.into(), Severity::Information);
    }

    /// A notice that stays until it is dismissed.
    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        self.notify(text.into(), Severity::Warning);
    }

    /// Says that what the user asked for did not happen, and why.
    pub(crate) fn fail(&mut self, text: impl Into<String>) {
        self.notify(text.into(), Severity::Failure);
    }

    /// The hint line for this frame. The first hint given stands.
    pub(crate) fn hint(&mut self, text: impl Into<String>) {
        self.messages.hint.get_or_insert_with(|| text.into());
    }

    /// Lights nodes for this frame, in whichever pane shows that net.
    pub(crate) fn light(
        &mut self,
        model: &Model,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
        ink: Ink,
    ) {
        let messages = &mut self.messages;
        let lights = if messages.panes_are_painted {
            &mut messages.late_lights
        } else {
            &mut messages.lights
        };
        lights.extend(nodes.into_iter().map(|node| (model.meaning, node.into(), ink)));
    }

    fn notify(&mut self, text: String, severity: Severity) {
        if self.typing.is_rehearsing {
            return;
        }
        let notices = &mut self.messages.notices;
        notices.retain(|notice| notice.text != text && notice.severity != Severity::Information);
        notices.push(Notice { is_unfolded: false, text, severity, since: self.ctx.time() });
        notices.drain(..notices.len().saturating_sub(MOST_NOTICES));
        self.ctx.request_repaint();
    }
}
