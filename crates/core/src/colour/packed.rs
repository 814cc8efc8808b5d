//! Markings as short strings of bytes, so that a search can store and compare many of them.
//!
//! Each value on each place gets a number when it is first met. A step is then a fixed change to
//! the counts of a few numbers, and firing it needs no value to be copied or compared.

use indexmap::IndexSet;

use super::ColouredMarking;
use super::language::Value;
use super::marking::{Bag, Entries};
use super::rule::Flow;
use crate::net::{ArcKind, Marking, PlaceId};

/// A bit for each of the first tokens to be numbered.
type Bits = [u64; 4];
const WITH_BITS: usize = 8 * size_of::<Bits>();

fn has_all(bits: &Bits, wanted: &Bits) -> bool {
    bits.iter().zip(wanted).fold(0, |lacking, (bits, wanted)| lacking | wanted & !bits) == 0
}

#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Packed {
    /// The tokens that have a bit, and are there just once.
    ones: Bits,
    /// The numbers of the others, in rising order, each with its count. Never empty, since to
    /// compare empty slices, which point nowhere, costs some processors as much as all else in a step.
    rest: Option<Box<[u8]>>,
}

impl Packed {
    fn of(mut counts: Vec<(usize, u64)>) -> Self {
        counts.sort_unstable();
        let mut writer = Writer::default();
        counts.into_iter().for_each(|(token, count)| writer.push(token, count));
        writer.finish()
    }

    /// In rising order.
    pub(super) fn counts(&self) -> impl Iterator<Item = (usize, u64)> {
        let (mut ones, mut word, mut rest) = (self.ones, 0, self.others().peekable());
        std::iter::from_fn(move || {
            while ones.get(word) == Some(&0) {
                word += 1;
            }
            let Some(bits) = ones.get_mut(word) else { return rest.next() };
            let token = 64 * word + bits.trailing_zeros() as usize;
            rest.next_if(|it| it.0 < token).or_else(|| {
                *bits &= *bits - 1;
                Some((token, 1))
            })
        })
    }

    fn others(&self) -> impl Iterator<Item = (usize, u64)> {
        let (mut bytes, mut token) = (self.rest.as_deref().unwrap_or_default().iter(), 0);
        let mut number = move || {
            let (mut number, mut shift) = (0, 0);
            loop {
                let byte = *bytes.next()?;
                number |= u64::from(byte & 0x7f) << shift;
                if byte < 0x80 {
                    return Some(number);
                }
                shift += 7;
            }
        };
        std::iter::from_fn(move || {
            let head = number()?;
            token += (head >> 1) as usize;
            Some((token, if head & 1 == 0 { 1 } else { number()? }))
        })
    }

    pub(super) fn covers(&self, other: &Self) -> bool {
        let mut ours = self.counts();
        other.counts().all(|(token, count)| {
            ours.find(|it| it.0 >= token).is_some_and(|it| it.0 == token && it.1 >= count)
        })
    }

    pub(super) fn bytes(&self) -> usize {
        self.rest.as_ref().map_or(0, |it| 16 + it.len())
    }
}

/// Writes each token as its distance from the last, and its count only if that is not 1.
#[derive(Default)]
pub(super) struct Writer {
    ones: Bits,
    bytes: Vec<u8>,
    last: usize,
}

impl Writer {
    fn push(&mut self, token: usize, count: u64) {
        if count == 1 && token < WITH_BITS {
            self.ones[token / 64] |= 1 << (token % 64);
        } else if count > 0 {
            self.number(((token - self.last) as u64) << 1 | u64::from(count > 1));
            self.last = token;
        }
        if count > 1 {
            self.number(count);
        }
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn finish(&mut self) -> Packed {
        let rest = (!self.bytes.is_empty()).then(|| self.bytes[..].into());
        let packed = Packed { ones: std::mem::take(&mut self.ones), rest };
        self.bytes.clear();
        self.last = 0;
        packed
    }
}

/// What one step does to any marking that enables it.
#[derive(Clone, Debug)]
pub(super) struct Change {
    /// In rising order: a token's number, and how many are taken and given.
    pub(super) counts: Vec<(usize, u64, u64)>,
    /// The tokens that it takes or reads.
    pub(super) needs: Vec<(usize, u64)>,
    emptied: Vec<PlaceId>,
    /// What it needs, takes and gives, if bits can say all that.
    bits: Option<[Bits; 3]>,
}

impl Change {
    /// `held` are the marking's counts.
    pub(super) fn is_enabled(&self, marking: &Packed, held: &[(usize, u64)]) -> bool {
        match &self.bits {
            Some([needs, ..]) if marking.rest.is_none() => has_all(&marking.ones, needs),
            _ => self.needs.iter().all(|(token, count)| {
                held.binary_search_by_key(token, |it| it.0).is_ok_and(|at| held[at].1 >= *count)
            }),
        }
    }

    /// `None` if a count that it changes is more than 1, before or after.
    fn on_bits(&self, before: &Packed) -> Option<Packed> {
        let [_, takes, gives] = self.bits.as_ref()?;
        let left: Bits = std::array::from_fn(|at| before.ones[at] & !takes[at]);
        let is_given =
            |token: usize| gives.get(token / 64).is_some_and(|it| it >> (token % 64) & 1 == 1);
        let fits = has_all(&before.ones, takes)
            && has_all(&left.map(|it| !it), gives)
            && (before.rest.is_none() || !before.others().any(|(token, _)| is_given(token)));
        let ones = std::array::from_fn(|at| left[at] | gives[at]);
        fits.then(|| Packed { ones, rest: before.rest.clone() })
    }
}

fn as_bits(counts: impl IntoIterator<Item = (usize, u64)>) -> Option<Bits> {
    let mut bits = Bits::default();
    for (token, count) in counts.into_iter().filter(|it| it.1 > 0) {
        *bits.get_mut(token / 64).filter(|_| count == 1)? |= 1 << (token % 64);
    }
    Some(bits)
}

/// The numbering of the tokens.
#[derive(Debug)]
pub(super) struct Tokens {
    numbers: IndexSet<(PlaceId, Value), foldhash::fast::RandomState>,
    places: usize,
    /// Roughly what it holds, with the changes that it has made.
    pub(super) bytes: usize,
}

impl Tokens {
    pub(super) fn new(places: usize) -> Self {
        Self { numbers: IndexSet::default(), places, bytes: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn get(&self, token: usize) -> &(PlaceId, Value) {
        &self.numbers[token]
    }

    fn number(&mut self, place: PlaceId, value: &Value) -> usize {
        let bytes = 96 + value.own_bytes();
        let (number, is_new) = self.numbers.insert_full((place, value.clone()));
        self.bytes += if is_new { bytes } else { 0 };
        number
    }

    pub(super) fn pack(&mut self, marking: &ColouredMarking) -> Packed {
        let numbered = marking.tokens().map(|(place, it, count)| (self.number(place, it), count));
        Packed::of(numbered.collect())
    }

    /// `None` if it has a token that was never met.
    pub(super) fn find(&self, marking: &ColouredMarking) -> Option<Packed> {
        let numbered = marking.tokens().map(|(place, value, count)| {
            Some((self.numbers.get_index_of(&(place, value.clone()))?, count))
        });
        numbered.collect::<Option<_>>().map(Packed::of)
    }

    pub(super) fn unpack(&self, packed: &Packed) -> ColouredMarking {
        let mut held = vec![Entries::new(); self.places];
        for (token, count) in packed.counts() {
            let (place, value) = &self.numbers[token];
            held[place.index()].push((value.clone(), count));
        }
        // Firing has made sure that the tokens on each place can be counted.
        ColouredMarking(held.into_iter().map(|it| Bag::new(it).unwrap_or_default()).collect())
    }

    pub(super) fn counts(&self, packed: &Packed) -> Marking {
        let mut counts = Marking::empty(self.places);
        packed.counts().for_each(|(token, count)| counts[self.numbers[token].0] += count);
        counts
    }

    /// `carried` is what each of the flows carries.
    pub(super) fn change(&mut self, flows: &[Flow], carried: &[Entries]) -> Change {
        let (mut counts, mut needs, mut emptied) = (Vec::new(), Vec::new(), Vec::new());
        for (flow, entries) in flows.iter().zip(carried) {
            emptied.extend((flow.kind == ArcKind::Reset).then_some(flow.place));
            for (value, count) in entries {
                needs.extend(flow.needs_tokens().then(|| (self.number(flow.place, value), *count)));
                match flow.kind {
                    ArcKind::Input => counts.push((self.number(flow.place, value), *count, 0)),
                    ArcKind::Output => counts.push((self.number(flow.place, value), 0, *count)),
                    _ => {}
                }
            }
        }
        counts.sort_unstable();
        counts.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            if is_same {
                *earlier = (earlier.0, earlier.1 + later.1, earlier.2 + later.2);
            }
            is_same
        });
        self.bytes += 2 * size_of::<Change>() + size_of_val(&counts[..]) + size_of_val(&needs[..]);
        let bits = || {
            let takes = as_bits(counts.iter().map(|it| (it.0, it.1)))?;
            let gives = as_bits(counts.iter().map(|it| (it.0, it.2)))?;
            Some([as_bits(needs.iter().copied())?, takes, gives]).filter(|_| emptied.is_empty())
        };
        Change { bits: bits(), counts, needs, emptied }
    }

    pub(super) fn after(&self, before: &Packed, change: &Change, writer: &mut Writer) -> Packed {
        if let Some(after) = change.on_bits(before) {
            return after;
        }
        let mut changed = change.counts.iter().peekable();
        for (token, count) in before.counts() {
            while let Some((new, _, given)) = changed.next_if(|it| it.0 < token) {
                writer.push(*new, *given);
            }
            let (taken, given) =
                changed.next_if(|it| it.0 == token).map_or((0, 0), |it| (it.1, it.2));
            let is_emptied = change.emptied.iter().any(|place| *place == self.numbers[token].0);
            writer.push(token, if is_emptied { given } else { count - taken + given });
        }
        changed.for_each(|(new, _, given)| writer.push(*new, *given));
        writer.finish()
    }
}

#[cfg(test)]
mod tests {
    use crate::Budget;
    use crate::colour::testing::{coloured, random_workflow};
    use crate::colour::{ColouredNet, Enabling, StateSpace};
    use crate::testing::for_seeds;

    fn assert_fires_as_the_values_do(net: &ColouredNet) {
        let budget = Budget::default().with_states(150);
        let space = StateSpace::of(net, &budget);
        for state in 0..space.expanded() {
            let marking = space.marking(state);
            let steps = net.skeleton().transitions().flat_map(|it| {
                match net.enabling(&marking, it, &budget).unwrap() {
                    Enabling::Steps(steps) => steps,
                    Enabling::Disabled(..) => Vec::new(),
                }
            });
            assert!(steps.eq(space.graph().edges(state).iter().map(|edge| space.taken(*edge))));
            assert_eq!(
                (space.state_of(&marking), space.counts(state)),
                (Some(state), marking.counts())
            );
        }
    }

    #[test]
    fn packed_steps_lead_where_steps_on_values_do() {
        assert_fires_as_the_values_do(&coloured(
            "colset V = int with 0..2; var x : V; var n : INT;",
            &[("a", "V", "5000000000`1 ++ 1`2"), ("b", "V", ""), ("c", "INT", "0")],
            &[
                ("move", "", "a: x", "b: 200`x"),
                ("swap", "", "b: 2`x", "b: 1`x ++ 1`0"),
                ("clear", "", "b: 2; ~b; ?a: x", "b: x"),
                ("count", "", "c: n", "c: n + 1"),
            ],
        ));
        assert_fires_as_the_values_do(&coloured(
            "colset V = int with 0..299; var x, y : V;",
            &[("a", "V", "V.all()"), ("b", "V", "2`298 ++ 1`7"), ("c", "V", "")],
            &[
                ("pair", "x = y + 1 orelse x = 0", "a: x; b: y", "c: x; b: (y + 250) mod 300"),
                ("back", "x < 100", "c: x; ?b: 298", "a: x"),
                ("fails only if it fires", "", "c: x; b: x + 400", "a: 1 div 0"),
            ],
        ));
        for_seeds(40, |rng| assert_fires_as_the_values_do(&random_workflow(rng)));
    }
}
