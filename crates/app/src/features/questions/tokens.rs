//! A marking to reach, set with tokens on the canvas.

use refinet_core::logic::spelling;
use refinet_core::net::{Marking, Net, PlaceId};
use refinet_document::scene::{Decor, Ink};

use super::subject::Subject;

pub(super) struct Tokens {
    wanted: Marking,
    /// Whether the other places must be empty, and the counts exact.
    pub(super) is_exact: bool,
}

impl Tokens {
    pub(super) fn new(subject: &Subject) -> Self {
        Self { wanted: Marking::empty(subject.spoken().place_count()), is_exact: false }
    }

    /// The tokens as a condition, which is empty while there are none.
    pub(super) fn text(&self, names: &Net) -> String {
        let sign = if self.is_exact { "=" } else { ">=" };
        let term = |(place, tokens)| format!("{} {sign} {tokens}", spelling(names, place));
        let total = self.is_exact.then(|| format!("tokens = {}", self.wanted.total()));
        self.wanted.marked().map(term).chain(total).collect::<Vec<_>>().join(" and ")
    }

    pub(super) fn add(&mut self, place: PlaceId, tokens: i64) {
        self.wanted[place] = self.wanted[place].saturating_add_signed(tokens);
    }

    pub(super) fn decorate(&self, subject: &Subject, decor: &mut Decor) {
        for place in subject.spoken().places() {
            let (look, tokens) = (decor.node(subject.drawn(place)), self.wanted[place]);
            (look.tokens, look.tint) = (Some(tokens), (tokens > 0).then_some(Ink::Accent));
        }
        subject.spoken().transitions().for_each(|transition| decor.node(transition).faded = true);
    }
}
