//! Counts the whole points of a polytope, in a time that does not depend on how large it is.
//!
//! By Brion's theorem the generating function of the points is the sum of those of the cones at the
//! corners, and each of these is a short fraction. With every variable set to exp(cτ), the count is
//! the sum of their terms without τ. It is computed modulo primes, until their product exceeds it.

use fastrand::Rng;
use fixedbitset::FixedBitSet;
use foldhash::HashSet;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::tableau::{Spend, Tableau};

const MOST_CORNERS: usize = 1 << 16;

impl Tableau {
    /// How many points have whole values only, and at least these on these variables. `None` if
    /// they are endless or the work is too much.
    pub(crate) fn whole_points(&self, least: &[(usize, u64)], spend: Spend) -> Option<BigUint> {
        let (mut this, mut rng) = (self.clone(), Rng::with_seed(0));
        least.iter().try_for_each(|(variable, by)| this.shift(*variable, [(*by).into(), 0]))?;
        // Moving each face out a little adds no whole point, and leaves no more faces meeting
        // in a corner than it has edges.
        (0..this.variables()).try_for_each(|it| this.shift(it, [0, -rng.i128(1..1 << 48)]))?;
        if !this.settle(spend)? {
            return Some(BigUint::ZERO);
        }
        let mut highest = vec![0; this.variables()];
        this.each_corner(spend, |corner, _| {
            for row in &corner.rows {
                highest[row.variable] = highest[row.variable].max(row.constant[0] / row.divisor);
            }
            Some(())
        })?;
        // The columns' values fix a point.
        let most: BigUint = this.columns.iter().map(|it| highest[*it].unsigned_abs() + 1).product();
        let (mut count, mut modulus) = (BigUint::ZERO, BigUint::from(1u8));
        for field in Field::all() {
            if modulus > most {
                break;
            }
            let cones = Cones::new(field, &this, &mut rng);
            let mut sum = Some(0);
            this.each_corner(spend, |corner, spend| {
                let remainders = remainders(corner, spend)?;
                spend(corner.columns.len() * (2 * corner.columns.len() + remainders.1.len()) + 64)?;
                let term = cones.constant_term(corner, &remainders);
                sum = sum.zip(term).map(|(sum, term)| field.plus(sum, term));
                Some(())
            })?;
            // Very rarely a prime divides something that it must not, and is passed over.
            let Some(sum) = sum else { continue };
            let [known, unit] = [&count, &modulus].map(|it| (it % field.0).to_u64());
            let lacking = field.times(field.minus(sum, known?), field.inverse(unit?)?);
            count += &modulus * lacking;
            modulus *= field.0;
        }
        Some(count)
    }

    /// Goes depth first along the edges, and ends where it began.
    fn each_corner(
        &mut self,
        spend: Spend,
        mut visit: impl FnMut(&Self, Spend) -> Option<()>,
    ) -> Option<()> {
        let mut faces = FixedBitSet::with_capacity(self.variables());
        faces.extend(self.columns.iter().copied());
        let (mut seen, mut path) = (HashSet::from_iter([faces.clone()]), Vec::new());
        let mut cross = |this: &Self, row: usize, column: usize| {
            faces.toggle(this.rows[row].variable);
            faces.toggle(this.columns[column]);
            faces.clone()
        };
        let mut column = 0;
        visit(self, spend)?;
        while seen.len() <= MOST_CORNERS {
            if column == self.columns.len() {
                let Some((row, back)) = path.pop() else { return Some(()) };
                cross(self, row, back);
                self.pivot(row, back, spend)?;
                column = back + 1;
                continue;
            }
            spend(self.rows.len() + 16)?;
            let row = self.blocking(column)?;
            if seen.insert(cross(self, row, column)) {
                self.pivot(row, column, spend)?;
                path.push((row, std::mem::take(&mut column)));
                visit(self, spend)?;
            } else {
                cross(self, row, column);
                column += 1;
            }
        }
        None
    }
}

/// For each edge of a corner the shortest step along it that keeps a point whole; and the columns'
/// values in the whole points from which such steps lead to all others of the cone.
type Remainders = (Vec<i128>, Vec<Vec<i128>>);

fn remainders(corner: &Tableau, spend: Spend) -> Option<Remainders> {
    const MOST: i128 = 1 << 14;
    let broken = Vec::from_iter(corner.rows.iter().filter(|row| row.divisor > 1));
    broken.iter().all(|row| row.divisor <= MOST).then_some(())?;
    let stride = |column: usize| {
        let mut strides = broken.iter().map(|it| it.divisor / it.divisor.gcd(&it.factors[column]));
        strides.try_fold(1, |all: i128, one| Some(all.lcm(&one)).filter(|it| *it <= MOST))
    };
    let strides: Vec<i128> = (0..corner.columns.len()).map(stride).collect::<Option<_>>()?;
    let boxed = strides.iter().try_fold(1, |all, one| Some(all * one).filter(|it| *it <= MOST))?;
    spend(boxed as usize * (1 + broken.len()) * strides.len())?;
    let point = |mut number: i128| {
        let digit = |stride: &i128| {
            let digit;
            (number, digit) = number.div_rem(stride);
            digit
        };
        strides.iter().map(digit).collect::<Vec<i128>>()
    };
    let is_whole = |point: &Vec<i128>| {
        broken.iter().all(|row| {
            let terms = row.factors.iter().zip(point).map(|(by, at)| by % row.divisor * at);
            (row.constant[0] % row.divisor + terms.sum::<i128>()) % row.divisor == 0
        })
    };
    let points = (0..boxed).map(point).filter(is_whole).collect();
    Some((strides, points))
}

/// What all cones share, modulo one prime. A series lists its coefficients up to the dimension.
struct Cones {
    field: Field,
    /// The c of each variable.
    weights: Vec<u64>,
    /// 1/n, for n from 1.
    inverses: Vec<u64>,
    /// The series of x times the derivative of log(x / (exp(x) − 1)).
    todd: Vec<u64>,
}

impl Cones {
    fn new(field: Field, polytope: &Tableau, rng: &mut Rng) -> Self {
        let dimension = polytope.columns.len();
        let inverse = |n: usize| field.inverse(n as u64).unwrap_or(0);
        let inverses: Vec<u64> = (0..dimension + 2).map(inverse).collect();
        let (mut quotient, mut todd) = (vec![1], vec![0]);
        for n in 1..=dimension {
            quotient.push(field.times(quotient[n - 1], inverses[n + 1]));
            let earlier = field.convolved(&todd[1..], &quotient[1..n]);
            todd.push(field.minus(0, field.plus(field.times(n as u64, quotient[n]), earlier)));
        }
        let weights = (0..polytope.variables()).map(|_| rng.u64(0..field.0)).collect();
        Self { field, weights, inverses, todd }
    }

    /// Of Σ exp(τ point) / Π (1 − exp(τ stride)), with each vector weighted.
    fn constant_term(&self, corner: &Tableau, (strides, points): &Remainders) -> Option<u64> {
        let (field, dimension) = (self.field, corner.columns.len());
        let mut slopes = Vec::from_iter(corner.columns.iter().map(|it| self.weights[*it]));
        let mut apex = 0;
        for row in &corner.rows {
            let unit = field.inverse(field.of(row.divisor))?;
            let weight = field.times(self.weights[row.variable], unit);
            apex = field.plus(apex, field.times(weight, field.of(row.constant[0])));
            for (slope, by) in slopes.iter_mut().zip(&row.factors).filter(|(_, by)| **by != 0) {
                *slope = field.plus(*slope, field.times(weight, field.of(*by)));
            }
        }
        let (mut logarithm, mut divisor) = (vec![0; dimension + 1], 1);
        for (slope, stride) in slopes.iter().zip(strides) {
            let (step, mut power) = (field.times(*slope, field.of(*stride)), 1);
            divisor = field.times(divisor, field.minus(0, step));
            for sum in &mut logarithm[1..] {
                power = field.times(power, step);
                *sum = field.plus(*sum, power);
            }
        }
        logarithm.iter_mut().zip(&self.todd).for_each(|(sum, by)| *sum = field.times(*sum, *by));
        let mut series = vec![1];
        for n in 1..=dimension {
            series.push(field.times(field.convolved(&logarithm[1..=n], &series), self.inverses[n]));
        }
        let term = |point: &Vec<i128>| {
            let offsets = point.iter().zip(&slopes).map(|(at, it)| field.times(field.of(*at), *it));
            let height = offsets.fold(apex, |sum, it| field.plus(sum, it));
            (1..=dimension).fold(series[0], |sum, n| {
                let by = field.times(height, self.inverses[dimension + 1 - n]);
                field.plus(series[n], field.times(sum, by))
            })
        };
        let sum = points.iter().map(term).fold(0, |sum, it| field.plus(sum, it));
        Some(field.times(sum, field.inverse(divisor)?))
    }
}

/// The numbers modulo a prime of 32 bits.
#[derive(Clone, Copy)]
struct Field(u64);

impl Field {
    fn all() -> impl Iterator<Item = Self> {
        let is_prime = |odd: &u32| (3..1 << 16).step_by(2).all(|by| !u32::is_multiple_of(*odd, by));
        (1 << 31..=u32::MAX).rev().step_by(2).filter(is_prime).map(|prime| Self(prime.into()))
    }

    fn of(self, number: i128) -> u64 {
        number.rem_euclid(self.0.into()) as u64
    }

    fn plus(self, a: u64, b: u64) -> u64 {
        (a + b).checked_sub(self.0).unwrap_or(a + b)
    }

    fn minus(self, a: u64, b: u64) -> u64 {
        self.plus(a, self.0 - b)
    }

    fn times(self, a: u64, b: u64) -> u64 {
        a * b % self.0
    }

    fn inverse(self, number: u64) -> Option<u64> {
        let found = (number as i64).extended_gcd(&(self.0 as i64));
        (found.gcd == 1).then(|| self.of(found.x.into()))
    }

    /// The first of one times the last of the other, and so on, added up.
    fn convolved(self, ours: &[u64], theirs: &[u64]) -> u64 {
        let products = ours.iter().zip(theirs.iter().rev()).map(|(a, b)| self.times(*a, *b));
        products.sum::<u64>() % self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn it_counts_what_trying_every_point_does() {
        let mut inhabited = 0;
        for_seeds(150, |rng| {
            let (dimension, side) = (rng.usize(0..=4), rng.i128(0..=5));
            let mut faces = vec![(vec![-1; dimension], -side)];
            for _ in 0..rng.usize(0..4) {
                faces.push(((0..dimension).map(|_| rng.i128(-3..=3)).collect(), rng.i128(-6..=2)));
            }
            let mut polytope = Tableau::orthant(dimension);
            for (sum, least) in &faces {
                polytope.require(sum.iter().copied().enumerate(), *least).unwrap();
            }
            let least = Vec::from_iter((0..dimension).map(|at| (at, u64::from(rng.u8(0..5) == 0))));
            let is_inside = |number: &i128| {
                let value = |at: usize| number / (side + 1).pow(at as u32) % (side + 1);
                let sum = |by: &[i128]| (0..dimension).map(|at| by[at] * value(at)).sum::<i128>();
                faces.iter().all(|(by, least)| sum(by) >= *least)
                    && least.iter().all(|(at, least)| value(*at) >= (*least).into())
            };
            let points = (0..(side + 1).pow(dimension as u32)).filter(is_inside).count();
            if let Some(count) = polytope.whole_points(&least, &mut |_| Some(())) {
                assert_eq!(count, points.into());
                inhabited += usize::from(points > 1);
            }
        });
        assert!(inhabited > 40, "{inhabited}");
    }

    #[test]
    fn a_vast_simplex_has_a_binomial_number_of_points_and_an_orthant_no_number() {
        let (mut simplex, side) = (Tableau::orthant(6), 1i128 << 60);
        assert_eq!(simplex.whole_points(&[], &mut |_| Some(())), None);
        simplex.require((0..6).map(|at| (at, -1)), -side).unwrap();
        let points = num_integer::binomial(BigUint::from(side as u64 + 6), 6u8.into());
        assert_eq!(simplex.whole_points(&[], &mut |_| Some(())), Some(points));
    }
}
