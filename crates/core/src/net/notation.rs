//! A one-line notation for nets, for tests, benchmarks and examples.

use std::str::FromStr;

use foldhash::HashMap;

use super::{ArcKind, Net, NetBuilder, NetError, Place, PlaceId, Semantics, Transition};

/// Reads statements that are separated by `;`:
///
/// | statement | meaning |
/// | --- | --- |
/// | `t: a b*2 > c` | a transition labelled `t`, from `a` and twice `b` to `c` |
/// | `t/x: …`, `t/: …` | the same, labelled `x`, or silent |
/// | `?a`, `!a`, `~a` before `>` | a read, an inhibitor and a reset arc |
/// | `init a b*2`, `final c`, `capacity a*3` | markings and capacities |
/// | `elementary` | the elementary firing rule |
///
/// ```
/// let net: refinet_core::net::Net = "go: s > p q; stop/: p q > e; init s; final e".parse()?;
/// assert_eq!((net.place_count(), net.transition_count()), (4, 2));
/// # Ok::<(), refinet_core::net::NetError>(())
/// ```
impl FromStr for Net {
    type Err = NetError;

    fn from_str(text: &str) -> Result<Self, NetError> {
        let mut reader = Reader::default();
        for statement in text.split(';').map(str::trim).filter(|statement| !statement.is_empty()) {
            reader.statement(statement).ok_or_else(|| NetError::Notation(statement.to_owned()))?;
        }
        let mut net = reader.builder.build()?.with_semantics(reader.semantics);
        for (place, capacity) in reader.capacities {
            std::sync::Arc::make_mut(&mut net.places[place.index()]).capacity = Some(capacity);
        }
        Ok(net)
    }
}

#[derive(Default)]
struct Reader {
    builder: NetBuilder,
    semantics: Semantics,
    places: HashMap<String, PlaceId>,
    capacities: Vec<(PlaceId, u64)>,
}

impl Reader {
    fn statement(&mut self, statement: &str) -> Option<()> {
        if let Some((head, arcs)) = statement.split_once(':') {
            return self.transition(head.trim(), arcs);
        }
        let mut words = statement.split_whitespace();
        let keyword = words.next()?;
        let entries = words.map(|word| self.entry(word)).collect::<Option<Vec<_>>>()?;
        match keyword {
            "init" => entries
                .into_iter()
                .for_each(|(place, tokens)| self.builder.set_tokens(place, tokens)),
            "final" => self.builder.finish_with(entries),
            "capacity" => self.capacities.extend(entries),
            "elementary" => self.semantics = Semantics::Elementary,
            _ => return None,
        }
        Some(())
    }

    fn transition(&mut self, head: &str, arcs: &str) -> Option<()> {
        let (id, label) = head.split_once('/').unwrap_or((head, head));
        let transition = self.builder.transition(Transition::new(
            id,
            id,
            (!label.is_empty()).then(|| label.to_owned()),
        ));
        let (before, after) = arcs.split_once('>')?;
        for word in before.split_whitespace() {
            let (kind, word) = match word.split_at_checked(1) {
                Some(("?", rest)) => (ArcKind::Read, rest),
                Some(("!", rest)) => (ArcKind::Inhibitor, rest),
                Some(("~", rest)) => (ArcKind::Reset, rest),
                _ => (ArcKind::Input, word),
            };
            let (place, weight) = self.entry(word)?;
            self.builder.arc(place, transition, kind, weight);
        }
        for word in after.split_whitespace() {
            let (place, weight) = self.entry(word)?;
            self.builder.arc(place, transition, ArcKind::Output, weight);
        }
        Some(())
    }

    fn entry(&mut self, word: &str) -> Option<(PlaceId, u64)> {
        let (id, count) = word.split_once('*').unwrap_or((word, "1"));
        let place = *self
            .places
            .entry(id.to_owned())
            .or_insert_with(|| self.builder.place(Place::new(id, id), 0));
        Some((place, count.parse().ok()?))
    }
}
