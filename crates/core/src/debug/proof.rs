//! Why no marking meets some inequalities, without listing any: by Farkas's lemma, a weighted token
//! count that no firing raises, and that they would have to raise. A linear program proposes the
//! weights, and they are checked in whole numbers.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::condition::Inequality;
use crate::Budget;
use crate::net::{ArcKind, Net, PlaceId, TransitionId};
use crate::structure::{Closure, Incidence, traps};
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
    MarkedTrap(Vec<PlaceId>),
    EmptySiphon(Vec<PlaceId>),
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
        self.attempt(case, ComparisonOp::Eq, &[], &[])
            .or_else(|| self.attempt(case, ComparisonOp::Le, &[], &[]))
            .or_else(|| self.attempt(case, ComparisonOp::Le, &self.siphon, &self.known))
    }

    /// The transitions that need no token from the empty siphon.
    fn possible(&self, siphon: &[PlaceId]) -> Vec<TransitionId> {
        let is_starved = |transition| {
            let needs = self.net.arcs_of(transition).iter();
            let mut needs = needs.filter(|arc| matches!(arc.kind, ArcKind::Input | ArcKind::Read));
            needs.any(|arc| siphon.binary_search(&arc.place).is_ok())
        };
        self.net.transitions().filter(|transition| !is_starved(*transition)).collect()
    }

    fn attempt(
        &self,
        case: &[&Inequality],
        change: ComparisonOp,
        siphon: &[PlaceId],
        known: &[(Fact, Inequality)],
    ) -> Option<Vec<Fact>> {
        let rows: Vec<&Inequality> =
            known.iter().map(|(_, row)| row).chain(case.iter().copied()).collect();
        let proposed = self.propose(&rows, known.len(), change, siphon)?;
        let unit = proposed.iter().map(|it| it.abs()).filter(|it| *it > 0.0).reduce(f64::min)?;
        let whole = (1..=60).find_map(|scale| {
            let scaled = proposed.iter().map(|value| (value / unit * f64::from(scale)).round());
            let whole: Vec<i64> = scaled.map(|value| value.clamp(-1e18, 1e18) as i64).collect();
            self.is_certificate(&whole, &rows, siphon).then_some(whole)
        })?;
        let (weights, multipliers) = whole.split_at(self.net.place_count());
        let terms: Vec<_> =
            self.net.places().zip(weights.iter().copied()).filter(|it| it.1 != 0).collect();
        let mut facts = Vec::new();
        if !terms.is_empty() {
            let is_constant = self.net.transitions().all(|it| self.change(weights, it).is_zero());
            facts.push(if is_constant { Fact::Constant(terms) } else { Fact::NeverRises(terms) });
        }
        let used = known.iter().zip(multipliers).filter(|(_, multiplier)| **multiplier > 0);
        facts.extend(used.map(|((fact, _), _)| fact.clone()));
        if !self.is_certificate(&whole, &rows, &[]) {
            let is_enough = |smaller: &[PlaceId]| self.is_certificate(&whole, &rows, smaller);
            let needed = Closure::siphons(self.net).shrink(siphon.to_vec(), is_enough, self.budget);
            facts.push(Fact::EmptySiphon(needed.ok()?));
        }
        Some(facts)
    }

    /// A weight for each place, then a multiplier for each row. The first `dear` rows are used least.
    fn propose(
        &self,
        rows: &[&Inequality],
        dear: usize,
        change: ComparisonOp,
        siphon: &[PlaceId],
    ) -> Option<Vec<f64>> {
        self.budget.check().ok()?;
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        problem
            .set_time_limit(self.budget.time_left().map_or(SOLVER_TIME, |it| it.min(SOLVER_TIME)));
        let mut variable = |cost| problem.add_var(cost, (0.0, f64::INFINITY));
        // A weight is the difference of two variables, and negative ones are harder to read.
        let weights: Vec<[Variable; 2]> =
            self.net.places().map(|_| [1.0, 2.0].map(&mut variable)).collect();
        let multipliers: Vec<Variable> =
            (0..rows.len()).map(|row| variable(if row < dear { 3.0 } else { 0.01 })).collect();
        let weighted = |place: PlaceId, by: f64| {
            let [plus, minus] = weights[place.index()];
            [(plus, by), (minus, -by)]
        };
        for transition in self.possible(siphon) {
            let effect = self.incidence.effect(transition).iter();
            let terms: Vec<_> =
                effect.flat_map(|(place, by)| weighted(*place, *by as f64)).collect();
            problem.add_constraint(terms, change, 0.0);
        }
        let mut slack: Vec<Vec<_>> =
            self.net.places().map(|it| weighted(it, 1.0).to_vec()).collect();
        for (row, multiplier) in rows.iter().zip(&multipliers) {
            row.terms
                .iter()
                .for_each(|(at, by)| slack[at.index()].push((*multiplier, -f64::from(*by))));
        }
        for (place, terms) in self.net.places().zip(slack) {
            if siphon.binary_search(&place).is_err() {
                problem.add_constraint(terms, ComparisonOp::Ge, 0.0);
            }
        }
        let asked = rows.iter().zip(&multipliers).map(|(row, it)| (*it, row.least as f64));
        let held =
            self.net.initial().marked().flat_map(|(at, tokens)| weighted(at, -(tokens as f64)));
        problem.add_constraint(asked.chain(held).collect::<Vec<_>>(), ComparisonOp::Ge, 1.0);
        let solution = problem.solve().ok()?.into_solution().ok()?;
        let weights = weights
            .iter()
            .map(|[plus, minus]| solution.var_value(*plus) - solution.var_value(*minus));
        let values: Vec<f64> =
            weights.chain(multipliers.iter().map(|it| solution.var_value(*it))).collect();
        let noise = values.iter().fold(0.0, |most, value| value.abs().max(most)) * 1e-9;
        Some(
            values.into_iter().map(|value| if value.abs() < noise { 0.0 } else { value }).collect(),
        )
    }

    fn change(&self, weights: &[i64], transition: TransitionId) -> BigInt {
        let effect = self.incidence.effect(transition).iter();
        effect.map(|(place, by)| BigInt::from(*by) * weights[place.index()]).sum()
    }

    /// With y the weights and λ the multipliers of the rows a·m ≥ k: y·C ≤ 0, y ≥ Σλa and y·m₀ < Σλk,
    /// so that a reachable m that met the rows would have y·m₀ ≥ y·m ≥ Σλk.
    fn is_certificate(&self, whole: &[i64], rows: &[&Inequality], siphon: &[PlaceId]) -> bool {
        let (weights, multipliers) = whole.split_at(self.net.place_count());
        let mut slack: Vec<BigInt> = weights.iter().map(|weight| (*weight).into()).collect();
        let marked = self.net.initial().marked();
        let mut gap: BigInt =
            marked.map(|(at, tokens)| -BigInt::from(tokens) * weights[at.index()]).sum();
        for (row, multiplier) in rows.iter().zip(multipliers) {
            row.terms
                .iter()
                .for_each(|(at, by)| slack[at.index()] -= BigInt::from(*by) * multiplier);
            gap += BigInt::from(row.least) * multiplier;
        }
        let is_met =
            |at: PlaceId| !slack[at.index()].is_negative() || siphon.binary_search(&at).is_ok();
        gap.is_positive()
            && multipliers.iter().all(|multiplier| *multiplier >= 0)
            && self.net.places().all(is_met)
            && self.possible(siphon).into_iter().all(|it| !self.change(weights, it).is_positive())
    }
}
