//! Whether two formulas say the same, tried on thousands of small behaviours.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::query::Question;
use super::{Formula, Query};
use crate::net::{Net, PlaceId, TransitionId};

const TRIES_OF_EACH_SIZE: usize = 700;

/// What a formula can observe of a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Tokens(PlaceId),
    Enabled(TransitionId),
    Final,
    Deadlock,
}

/// One bit for each state.
type States = u8;

/// A behaviour that starts in its first state. No state is without a successor.
#[derive(Clone)]
struct World {
    next: Vec<States>,
    values: BTreeMap<Atom, [u64; 5]>,
}

impl World {
    fn such_that(&self, test: impl Fn(usize) -> bool) -> States {
        (0..self.next.len()).filter(|state| test(*state)).map(|state| 1 << state).sum()
    }

    /// Where the formula holds. Unless a quantifier says otherwise, it speaks of all successors.
    fn truth(&self, formula: &Formula, of_all: bool) -> States {
        let (all, of) = (self.such_that(|_| true), |part: &Formula| self.truth(part, true));
        let is = |atom: Atom| self.such_that(|state| self.values[&atom][state] > 0);
        let before = |set: States| {
            self.such_that(|it| {
                if of_all { self.next[it] & !set == 0 } else { self.next[it] & set != 0 }
            })
        };
        let fixed = |start: States, meanwhile: States, goal: States| {
            self.next.iter().fold(start, |set, _| goal | (meanwhile & before(set)))
        };
        match formula {
            Formula::AtLeast(terms, least) => self.such_that(|state| {
                let tokens = |place| i128::from(self.values[&Atom::Tokens(place)][state]);
                terms.iter().map(|(at, by)| tokens(*at) * i128::from(*by)).sum::<i128>() >= *least
            }),
            Formula::Enabled(any) => any.iter().fold(0, |set, it| set | is(Atom::Enabled(*it))),
            Formula::Final => is(Atom::Final),
            Formula::Deadlock => is(Atom::Deadlock),
            Formula::Not(part) => all & !of(part),
            Formula::All(parts) => parts.iter().fold(all, |set, part| set & of(part)),
            Formula::Any(parts) => parts.iter().fold(0, |set, part| set | of(part)),
            Formula::Implies(premise, part) => (all & !of(premise)) | of(part),
            Formula::Next(part) => before(of(part)),
            Formula::Always(part) => fixed(all, of(part), 0),
            Formula::Eventually(part) => fixed(0, all, of(part)),
            Formula::Until(first, goal) => fixed(0, of(first), of(goal)),
            Formula::Unless(first, goal) => fixed(all, of(first), of(goal)),
            Formula::OnAllRuns(part) => self.truth(part, true),
            Formula::OnSomeRun(part) => self.truth(part, false),
        }
    }

    fn holds(&self, formula: &Formula) -> bool {
        self.truth(formula, true) & 1 == 1
    }

    fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        (0..self.next.len()).filter(move |to| self.next[state] & (1 << to) != 0)
    }

    /// One of its runs.
    fn thinned(&self, rng: &mut Rng) -> Self {
        let one = |state| 1 << rng.choice(Vec::from_iter(self.successors(state))).unwrap_or(state);
        Self { next: (0..self.next.len()).map(one).collect(), values: self.values.clone() }
    }

    fn state_text(&self, state: usize, net: &Net) -> String {
        let term = |(atom, values): (&Atom, &[u64; 5])| match (*atom, values[state]) {
            (_, 0) => None,
            (Atom::Tokens(place), 1) => Some(net.name(place).to_owned()),
            (Atom::Tokens(place), tokens) => Some(format!("{tokens}·{}", net.name(place))),
            (Atom::Enabled(step), _) => Some(format!("{} enabled", net.name(step))),
            (Atom::Final, _) => Some("final".to_owned()),
            (Atom::Deadlock, _) => Some("deadlock".to_owned()),
        };
        format!("{{{}}}", Vec::from_iter(self.values.iter().filter_map(term)).join(", "))
    }

    fn as_run(&self, net: &Net) -> String {
        let texts = Vec::from_iter((0..self.next.len()).map(|it| self.state_text(it, net)));
        let (stem, round) = texts.split_at(self.successors(texts.len() - 1).sum());
        let start = if stem.is_empty() { String::new() } else { stem.join(" → ") + ", then " };
        format!("on the run {start}{} for ever", round.join(" → "))
    }

    fn as_graph(&self, net: &Net) -> String {
        let state = |it| {
            let next = Vec::from_iter(self.successors(it).map(|to| (to + 1).to_string()));
            format!(
                "state {} is {} and leads to {}",
                it + 1,
                self.state_text(it, net),
                next.join(" or ")
            )
        };
        format!("where {}", Vec::from_iter((0..self.next.len()).map(state)).join("; "))
    }
}

/// The values worth trying: those around each number that the formulas name.
fn ranges(formulas: [&Formula; 2], most: impl Fn(PlaceId) -> u64) -> BTreeMap<Atom, Vec<u64>> {
    let (mut atoms, mut numbers) = (BTreeSet::new(), BTreeSet::from([0, 1, 2]));
    for part in formulas.into_iter().flat_map(Formula::walk) {
        match part {
            Formula::AtLeast(terms, least) => {
                atoms.extend(terms.iter().map(|(place, _)| Atom::Tokens(*place)));
                let number = u64::try_from(least.unsigned_abs()).unwrap_or(u64::MAX);
                numbers.extend([number.saturating_sub(1), number, number.saturating_add(1)]);
            }
            Formula::Enabled(any) => atoms.extend(any.iter().copied().map(Atom::Enabled)),
            Formula::Final => _ = atoms.insert(Atom::Final),
            Formula::Deadlock => _ = atoms.insert(Atom::Deadlock),
            _ => {}
        }
    }
    let range = |atom| {
        let most = if let Atom::Tokens(place) = atom { most(place).max(1) } else { 1 };
        (atom, numbers.range(..=most).copied().collect())
    };
    atoms.into_iter().map(range).collect()
}

impl Query {
    /// A behaviour, as a phrase, in which one of the two holds and the other does not, and whether
    /// that one is `self`. It need not be the net's, but no place holds more than `most` allows.
    /// Fairness is set aside. Finding none is no proof that there is none.
    #[doc(hidden)]
    pub fn differs_from(
        &self,
        other: &Self,
        net: &Net,
        most: impl Fn(PlaceId) -> u64,
    ) -> Option<(String, bool)> {
        let formulas = [self.formula()?, other.formula()?];
        if formulas[0] == formulas[1] {
            return None;
        }
        let (ranges, mut rng) = (ranges(formulas, most), Rng::with_seed(1));
        let values = ranges.keys().map(|atom| (*atom, [0; 5])).collect();
        let mut world = World { next: Vec::new(), values };
        let is_linear = [self, other].map(|it| matches!(it.question, Question::Ltl(_)));
        let branching = (2..=4).filter(|_| is_linear != [true; 2]).map(|size| (size, true));
        for (size, branches) in (1..=5).map(|size| (size, false)).chain(branching) {
            for _ in 0..TRIES_OF_EACH_SIZE {
                for (values, range) in world.values.values_mut().zip(ranges.values()) {
                    values[..size].fill_with(|| range[rng.usize(..range.len())]);
                }
                world.next.clear();
                world.next.extend((1..=size).map(|after| match branches {
                    true => rng.u8(1..1 << size),
                    false => 1 << if after < size { after } else { rng.usize(..size) },
                }));
                // One run can refute a linear formula, but cannot show that it holds on all.
                let verdicts = [0, 1].map(|side| match branches && is_linear[side] {
                    true => Some(world.thinned(&mut rng).holds(formulas[side])).filter(|it| !it),
                    false => Some(world.holds(formulas[side])),
                });
                if let [Some(first), Some(second)] = verdicts
                    && first != second
                {
                    return Some((
                        if branches { world.as_graph(net) } else { world.as_run(net) },
                        first,
                    ));
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_that_say_the_same_are_told_from_those_that_do_not() {
        let net = crate::testing::net("t: a > b; u: b > a; init a");
        let differ = |first, second| {
            let [first, second] = [first, second].map(|it| Query::parse(it, &net).unwrap());
            first.differs_from(&second, &net, |_| 1)
        };
        for (first, second) in [
            ("never (a and b)", "AG (a + b <= 1)"),
            ("whenever a, later b", "AG (a -> AF b)"),
            ("a U b", "(a W b) and (F b)"),
            ("AG EF a", "not EF AG not a"),
        ] {
            assert_eq!(differ(first, second), None, "{first}");
        }
        for (first, second) in
            [("AG EF a", "G F a"), ("EF a", "AF a"), ("a W b", "a U b"), ("G F a", "F G a")]
        {
            assert_eq!(differ(first, second).map(|it| it.1), Some(true), "{first}");
        }
        let both = "on the run {a, b} for ever".to_owned();
        assert_eq!(differ("never (a and b)", "true"), Some((both, false)));
    }
}
