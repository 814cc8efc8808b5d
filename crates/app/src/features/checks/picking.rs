//! Asking a question by setting tokens on the canvas.

use refinet_core::logic::Condition;
use refinet_core::net::{Marking, Node};
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::editor::{Editor, Judged, Meaning, Pane};

pub(super) struct Picking {
    pub(super) meaning: Meaning,
    wanted: Marking,
    /// Whether the other places must be empty, and the counts exact.
    pub(super) is_exact: bool,
}

impl Picking {
    pub(super) fn new(judged: &Judged) -> Self {
        Self {
            meaning: judged.meaning,
            wanted: Marking::empty(judged.net.place_count()),
            is_exact: false,
        }
    }

    /// The tokens as a condition, which is empty while there are none.
    pub(super) fn text(&self, names: &refinet_core::net::Net) -> String {
        let sign = if self.is_exact { "=" } else { ">=" };
        let term =
            |(place, tokens)| format!("{} {sign} {tokens}", Condition::spelling(names, place));
        let total = self.is_exact.then(|| format!("tokens = {}", self.wanted.total()));
        self.wanted.marked().map(term).chain(total).collect::<Vec<_>>().join(" and ")
    }

    /// Whether the tokens changed.
    pub(super) fn gesture(
        &mut self,
        editor: &mut Editor,
        judged: &Judged,
        pane: &mut Pane,
    ) -> bool {
        if pane.side != Side::Main {
            return false;
        }
        editor.hint("Click a place to ask for a token on it · Shift-click takes one away · Ask, or Escape, when you are done");
        let hit = pane.canvas.clicked().and_then(|at| pane.hit(editor, at)?.node());
        pane.canvas.claim();
        let Some(place) = hit.and_then(Node::place).and_then(|drawn| judged.place(drawn)) else {
            return false;
        };
        let tokens = &mut self.wanted[place];
        *tokens = tokens.saturating_add_signed(if pane.canvas.modifiers().shift { -1 } else { 1 });
        true
    }

    pub(super) fn decorate(&self, judged: &Judged, decor: &mut Decor) {
        for place in judged.net.places() {
            let (look, tokens) = (decor.node(judged.drawn(place)), self.wanted[place]);
            (look.tokens, look.tint) = (Some(tokens), (tokens > 0).then_some(Ink::Accent));
        }
        judged.net.transitions().for_each(|transition| decor.node(transition).faded = true);
    }
}
