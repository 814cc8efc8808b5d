//! Linear programs in whole numbers, for questions whose "no" is a verdict: that the floating-point
//! solver finds no solution proves nothing.
//!
//! It is the lexicographic dual simplex method. The present corner is kept with the edges that
//! leave it, so a constraint costs nothing until it is broken, and there may be millions.

use num_integer::Integer;

use crate::{Budget, Stopped};

/// `terms · x ≥ bound`, or `=`. A variable may come in several terms.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    terms: Vec<(usize, i64)>,
    bound: i64,
    is_equation: bool,
}

impl Demand {
    pub(crate) fn at_least(terms: impl IntoIterator<Item = (usize, i64)>, bound: i64) -> Self {
        Self { terms: terms.into_iter().collect(), bound, is_equation: false }
    }

    pub(crate) fn at_most(terms: impl IntoIterator<Item = (usize, i64)>, bound: i64) -> Self {
        Self::at_least(terms.into_iter().map(|(at, by)| (at, -by)), -bound)
    }

    /// That the sum is 0, for a point at which it is less.
    pub(crate) fn raised_to_zero(terms: impl IntoIterator<Item = (usize, i64)>) -> Self {
        Self { is_equation: true, ..Self::at_least(terms, 0) }
    }

    /// By how much the point falls short, times its denominator.
    fn shortfall(&self, point: &Point) -> Result<i128, Stopped> {
        let wanted = product(self.bound, point.denominator);
        let mut parts = self.terms.iter().map(|(at, by)| product(*by, point.numerators[*at]));
        parts.try_fold(wanted, i128::checked_sub).ok_or(Stopped::Overflow)
    }
}

/// Fractions that are not negative, with one denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) numerators: Vec<i64>,
    pub(crate) denominator: i64,
}

/// The entries that are not zero, in order: the cost at 0, and then the variables.
type Direction = Vec<(usize, i64)>;

#[derive(Clone)]
struct Corner {
    point: Point,
    edges: Vec<Direction>,
}

/// Finds a demand that the point breaks, among finitely many.
pub(crate) type Critic<'a> = &'a dyn Fn(&Point) -> Option<Demand>;

pub(crate) struct ExactProgram<'a> {
    /// How many variables there are. None is negative, and their sum is made least.
    pub(crate) variables: usize,
    pub(crate) demands: Vec<Demand>,
    pub(crate) critic: Critic<'a>,
}

impl ExactProgram<'_> {
    pub(crate) fn least(&self, budget: &Budget) -> Result<Option<Point>, Stopped> {
        let mut corner = self.origin();
        Ok(self.settle(&mut corner, &[], budget)?.then_some(corner.point))
    }

    /// A small solution in whole numbers, by branching on the first variable that is a fraction.
    pub(crate) fn whole(&self, budget: &Budget) -> Result<Option<Point>, Stopped> {
        let mut open = vec![(self.origin(), Vec::new())];
        while let Some((mut corner, branches)) = open.pop() {
            budget.check_size(0, open.len() * self.variables * 100)?;
            if !self.settle(&mut corner, &branches, budget)? {
                continue;
            }
            let Point { numerators, denominator } = &corner.point;
            let Some(at) = numerators.iter().position(|it| it % denominator != 0) else {
                return Ok(Some(corner.point));
            };
            let floor = numerators[at] / denominator;
            let sides = [Demand::at_most([(at, 1)], floor), Demand::at_least([(at, 1)], floor + 1)];
            open.extend(sides.map(|it| (corner.clone(), [branches.clone(), vec![it]].concat())));
        }
        Ok(None)
    }

    fn origin(&self) -> Corner {
        Corner {
            point: Point { numerators: vec![0; self.variables], denominator: 1 },
            edges: (1..=self.variables).map(|at| vec![(0, 1), (at, 1)]).collect(),
        }
    }

    /// Whether all demands can be met.
    fn settle(
        &self,
        corner: &mut Corner,
        more: &[Demand],
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        loop {
            budget.check()?;
            let mut demands = more.iter().chain(&self.demands);
            let broken =
                demands.find(|it| it.shortfall(&corner.point).ok().is_none_or(|by| by > 0));
            let negative = corner.point.numerators.iter().position(|it| *it < 0);
            let broken = negative.map(|at| Demand::at_least([(at, 1)], 0)).or(broken.cloned());
            let Some(demand) = broken.or_else(|| (self.critic)(&corner.point)) else {
                return Ok(true);
            };
            if !corner.meet(&demand)? {
                return Ok(false);
            }
        }
    }
}

impl Corner {
    /// Moves along the cheapest edge until the demand is met. If none leads there, nothing does.
    fn meet(&mut self, demand: &Demand) -> Result<bool, Stopped> {
        let mut terms = vec![0_i64; self.point.numerators.len() + 1];
        for (at, by) in &demand.terms {
            terms[at + 1] = terms[at + 1].checked_add(*by).ok_or(Stopped::Overflow)?;
        }
        let gain = |edge: &Direction| {
            let mut parts = edge.iter().map(|(at, by)| product(terms[*at], *by));
            narrow(parts.try_fold(0, i128::checked_add).ok_or(Stopped::Overflow)?)
        };
        let gains = self.edges.iter().map(gain).collect::<Result<Vec<i64>, _>>()?;
        let cheapest = (0..gains.len()).filter(|at| gains[*at] > 0).min_by(|a, b| {
            let first =
                difference((&self.edges[*a], gains[*b]), (&self.edges[*b], gains[*a])).next();
            first.map_or(0, |(_, by)| by).cmp(&0)
        });
        let Some(chosen) = cheapest else { return Ok(false) };
        let (along, gain) = (self.edges[chosen].clone(), gains[chosen]);

        let shortfall = narrow(demand.shortfall(&self.point)?)?;
        let old = [self.point.denominator].into_iter().chain(self.point.numerators.iter().copied());
        let mut new: Vec<i128> = old.map(|it| product(it, gain)).collect();
        for (at, by) in along.iter().filter(|(at, _)| *at > 0) {
            new[*at] += product(*by, shortfall);
        }
        let mut numerators = reduced(new)?;
        self.point = Point { denominator: numerators.remove(0), numerators };

        for at in (0..gains.len()).filter(|at| *at != chosen && gains[*at] != 0) {
            let (places, values): (Vec<usize>, Vec<i128>) =
                difference((&self.edges[at], gain), (&along, gains[at])).unzip();
            self.edges[at] = places.into_iter().zip(reduced(values)?).collect();
        }
        if demand.is_equation {
            self.edges.swap_remove(chosen);
        }
        Ok(true)
    }
}

fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Numbers stay within 62 bits, so that a sum of two products never overflows.
fn narrow(number: i128) -> Result<i64, Stopped> {
    i64::try_from(number).ok().filter(|it| it.unsigned_abs() < 1 << 62).ok_or(Stopped::Overflow)
}

fn reduced(numbers: Vec<i128>) -> Result<Vec<i64>, Stopped> {
    let divisor =
        numbers.iter().fold(0, |so_far: i128, it| if so_far == 1 { 1 } else { so_far.gcd(it) });
    numbers.into_iter().map(|it| narrow(if divisor > 1 { it / divisor } else { it })).collect()
}

/// The entries, other than zero, of a multiple of one direction less a multiple of another.
fn difference<'a>(
    (ours, our_times): (&'a Direction, i64),
    (theirs, their_times): (&'a Direction, i64),
) -> impl Iterator<Item = (usize, i128)> + 'a {
    let (mut ours, mut theirs) = (ours.iter().peekable(), theirs.iter().peekable());
    let merged = std::iter::from_fn(move || {
        let at = ours.peek().into_iter().chain(theirs.peek()).map(|it| it.0).min()?;
        let plus = ours.next_if(|it| it.0 == at).map_or(0, |it| product(it.1, our_times));
        let minus = theirs.next_if(|it| it.0 == at).map_or(0, |it| product(it.1, their_times));
        Some((at, plus - minus))
    });
    merged.filter(|(_, value)| *value != 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn it_agrees_with_trying_every_point_of_a_box() {
        let mut solved = 0;
        for_seeds(500, |rng| {
            let mut demands: Vec<_> = (0..3).map(|at| Demand::at_most([(at, 1)], 3)).collect();
            for _ in 0..4 {
                let bound = rng.i64(-3..=3);
                demands.push(Demand::at_least((0..3).map(|at| (at, rng.i64(-3..=3))), bound));
            }
            let meets = |point: &Point| demands.iter().all(|it| it.shortfall(point).unwrap() <= 0);
            let point = |code: i64| Point {
                numerators: vec![code % 4, code / 4 % 4, code / 16],
                denominator: 1,
            };
            let sum = |point: &Point| point.numerators.iter().sum::<i64>();
            let best = (0..64).map(point).filter(meets).map(|it| sum(&it)).min();

            let program =
                ExactProgram { variables: 3, demands: demands.clone(), critic: &|_| None };
            let [whole, least] = [ExactProgram::whole, ExactProgram::least]
                .map(|solve| solve(&program, &Budget::default()).unwrap());
            assert_eq!(whole.is_some(), best.is_some());
            assert!(whole.iter().all(|it| it.denominator == 1));
            assert!(
                whole
                    .iter()
                    .chain(&least)
                    .all(|it| meets(it) && it.numerators.iter().all(|x| *x >= 0))
            );
            assert!(
                best.is_none_or(|best| least.is_some_and(|it| sum(&it) <= best * it.denominator))
            );
            solved += usize::from(best.is_some());
        });
        assert!((100..400).contains(&solved), "{solved}");
    }
}
