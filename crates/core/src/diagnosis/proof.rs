//! Why no marking meets some inequalities, without listing any: a weighted token count, with the
//! traps, siphons and capacities that it needs.

use std::time::Duration;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::Budget;
use crate::net::{ArcKind, Net, PlaceId};
use crate::structure::{Closure, Counts, Incidence, Inequality, Range, traps};
use crate::words::counted;

const TRAPS: usize = 100;
/// The solver cannot be cancelled, so it gets little time.
const SOLVER_TIME: Duration = Duration::from_secs(2);

/// Something that is true of every reachable marking.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    /// No firing changes this weighted count.
    Constant(Vec<(PlaceId, i64)>),
    /// No firing raises this weighted count.
    NeverRises(Vec<(PlaceId, i64)>),
    /// A trap that starts with a token always has one.
    MarkedTrap(Vec<PlaceId>),
    /// A siphon that starts empty stays so.
    EmptySiphon(Vec<PlaceId>),
    /// The place never holds more than so many tokens.
    Capacity(PlaceId, u64),
}

impl Fact {
    pub(crate) fn places(&self) -> Vec<PlaceId> {
        match self {
            Self::Constant(terms) | Self::NeverRises(terms) => {
                terms.iter().map(|it| it.0).collect()
            }
            Self::MarkedTrap(places) | Self::EmptySiphon(places) => places.clone(),
            Self::Capacity(place, _) => vec![*place],
        }
    }

    /// A clause.
    pub fn describe(&self, net: &Net) -> String {
        let names = net.names(self.places());
        match self {
            Self::Constant(terms) => {
                format!("every marking has {} (an invariant)", relation(net, terms, ["=", "="]))
            }
            Self::NeverRises(terms) => {
                format!("every marking has {}", relation(net, terms, ["≤", "≥"]))
            }
            Self::MarkedTrap(_) => format!("a token always stays among {names} (a trap)"),
            Self::EmptySiphon(_) => format!("no token ever comes to {names} (an empty siphon)"),
            Self::Capacity(_, most) => format!("{names} holds at most {}", counted(most, "token")),
        }
    }
}

/// `a + 2·b − c ≤ 3`; where all weights are negative, it is turned round and takes the second sign.
fn relation(net: &Net, terms: &[(PlaceId, i64)], signs: [&str; 2]) -> String {
    let is_turned = terms.iter().all(|(_, weight)| *weight < 0);
    let mut terms: Vec<_> =
        terms.iter().map(|&(place, by)| (place, if is_turned { -by } else { by })).collect();
    terms.sort_by_key(|(_, weight)| *weight < 0);
    let (mut text, mut value) = (String::new(), BigInt::zero());
    for (place, weight) in terms {
        if !text.is_empty() {
            text += if weight < 0 { " − " } else { " + " };
        }
        if weight.abs() > 1 {
            text += &format!("{}·", weight.abs());
        }
        text += net.name(place);
        value += BigInt::from(weight) * net.initial()[place];
    }
    format!("{text} {} {value}", signs[usize::from(is_turned)])
}

pub(super) struct Prover<'a> {
    net: &'a Net,
    budget: &'a Budget,
    incidence: Incidence,
    /// The places that never get a token, sorted.
    siphon: Vec<PlaceId>,
    known: Vec<(Fact, Inequality)>,
}

impl<'a> Prover<'a> {
    /// `None` for a net without an incidence matrix.
    pub(super) fn new(net: &'a Net, budget: &'a Budget) -> Option<Self> {
        let incidence = Incidence::of(net).ok()?;
        let is_empty = |place: &PlaceId| net.initial()[*place] == 0;
        let siphon = Closure::siphons(net).largest_within(net.places().filter(is_empty));
        let traps = traps(net, TRAPS, &budget.clone().with_time(SOLVER_TIME)).ok()?.items;
        let marked = traps.into_iter().filter(|trap| !trap.iter().all(is_empty)).map(|trap| {
            let terms = trap.iter().map(|place| (*place, 1)).collect();
            (Fact::MarkedTrap(trap), Inequality { terms, least: 1 })
        });
        let capacities = net.places().filter_map(|place| {
            let most = net.place(place).capacity?.max(net.initial()[place]);
            let limit = Inequality { terms: vec![(place, -1)], least: -i128::from(most) };
            Some((Fact::Capacity(place, most), limit))
        });
        Some(Self { net, budget, incidence, siphon, known: marked.chain(capacities).collect() })
    }

    /// Facts that contradict the inequalities; none are needed if they contradict each other.
    pub(super) fn refute(&self, case: &[&Inequality]) -> Option<Vec<Fact>> {
        self.attempt(case, true, &[], &[])
            .or_else(|| self.attempt(case, false, &[], &[]))
            .or_else(|| self.attempt(case, false, &self.siphon, &self.known))
    }

    /// The state equation of the transitions that need no token from an empty siphon, and the
    /// ranges that keep it empty.
    fn without(&self, siphon: &[PlaceId], constant: bool) -> (Counts<'a>, Vec<Range>) {
        let is_empty = |place| siphon.binary_search(&place).is_ok();
        let possible = self.net.transitions().filter(|transition| {
            let mut arcs = self.net.arcs_of(*transition).iter();
            !arcs.any(|it| matches!(it.kind, ArcKind::Input | ArcKind::Read) && is_empty(it.place))
        });
        let effects = possible.map(|transition| {
            let effect = self.incidence.effect(transition).iter();
            effect.map(|(place, by)| (place.index(), *by)).collect()
        });
        let (initial, effects) = (self.net.initial().counts(), effects.collect());
        let counts = Counts { initial, effects, emptied: Vec::new(), constant, time: SOLVER_TIME };
        (counts, self.net.places().map(|place| (0, is_empty(place).then_some(0))).collect())
    }

    fn attempt(
        &self,
        case: &[&Inequality],
        constant: bool,
        siphon: &[PlaceId],
        known: &[(Fact, Inequality)],
    ) -> Option<Vec<Fact>> {
        let rows: Vec<&Inequality> =
            known.iter().map(|(_, row)| row).chain(case.iter().copied()).collect();
        let (counts, ranges) = self.without(siphon, constant);
        let certificate = counts.refute(&ranges, &rows, known.len(), self.budget)?;
        let weights = certificate.weights.iter().copied();
        let terms: Vec<_> = self.net.places().zip(weights).filter(|it| it.1 != 0).collect();
        let mut facts = Vec::new();
        if !terms.is_empty() {
            let (whole, _) = self.without(&[], constant);
            let is_constant = whole.changes(&certificate.weights).all(|it| it.is_zero());
            facts.push(if is_constant { Fact::Constant(terms) } else { Fact::NeverRises(terms) });
        }
        let used = known.iter().zip(&certificate.multipliers).filter(|(_, times)| **times > 0);
        facts.extend(used.map(|((fact, _), _)| fact.clone()));
        let is_enough = |siphon: &[PlaceId]| {
            let (counts, ranges) = self.without(siphon, constant);
            counts.accepts(&certificate, &ranges, &rows)
        };
        if !is_enough(&[]) {
            let needed = Closure::siphons(self.net).shrink(siphon.to_vec(), is_enough, self.budget);
            facts.push(Fact::EmptySiphon(needed.ok()?));
        }
        Some(facts)
    }
}
