//! The non-negative solutions of x·A = 0 with minimal support, by Farkas's elimination in whole
//! numbers of any size.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Cut, Listing};
use crate::{Budget, Stopped};

/// The entries that are not zero, sorted by index.
pub(super) type Sparse = Vec<(usize, BigInt)>;

/// How many rows the elimination may hold beyond those asked for, before it passes some over.
const SPARE_ROWS: usize = 2_000;

struct Row {
    weights: Sparse,
    /// `weights`·A, which elimination empties.
    rest: Sparse,
}

pub(super) fn minimal(
    matrix: &[Sparse],
    columns: usize,
    limit: usize,
    budget: &Budget,
) -> Listing<Sparse> {
    let room = limit.saturating_add(matrix.len() + SPARE_ROWS);
    within(matrix, columns, limit, room, budget)
}

fn within(
    matrix: &[Sparse],
    columns: usize,
    limit: usize,
    room: usize,
    budget: &Budget,
) -> Listing<Sparse> {
    let solve = |rows: &mut dyn Iterator<Item = usize>| {
        Elimination::new(matrix, rows, columns, room).finish(budget)
    };
    let mut outcome = solve(&mut (0..matrix.len()));
    if outcome.passed_over {
        // With rows missing, a solution may not be minimal; those inside its support are.
        let mut minimal = BTreeSet::new();
        for solution in &outcome.solutions {
            let inside = solve(&mut solution.iter().map(|(index, _)| *index));
            if !inside.passed_over {
                minimal.extend(inside.solutions);
            }
            if minimal.len() >= limit || inside.stopped.is_some() {
                break;
            }
        }
        outcome.solutions = minimal.into_iter().collect();
    }
    outcome.solutions.sort_by(|a, b| a.len().cmp(&b.len()).then_with(|| a.cmp(b)));
    let cut = outcome.stopped.map(Cut::Stopped).or(outcome.passed_over.then_some(Cut::TooMany));
    Listing::new(outcome.solutions, limit, cut)
}

struct Outcome {
    solutions: Vec<Sparse>,
    passed_over: bool,
    stopped: Option<Stopped>,
}

struct Elimination {
    rows: Vec<Row>,
    /// For each column, how many rows are positive and how many negative in it.
    signs: Vec<[i64; 2]>,
    entries: usize,
    in_union: Vec<bool>,
    room: usize,
    passed_over: bool,
}

impl Elimination {
    fn new(
        matrix: &[Sparse],
        chosen: &mut dyn Iterator<Item = usize>,
        columns: usize,
        room: usize,
    ) -> Self {
        let mut this = Self {
            rows: Vec::new(),
            signs: vec![[0; 2]; columns],
            entries: 0,
            in_union: vec![false; matrix.len()],
            room,
            passed_over: false,
        };
        for index in chosen {
            this.add(Row { weights: vec![(index, BigInt::one())], rest: matrix[index].clone() });
        }
        this
    }

    fn add(&mut self, row: Row) {
        for (column, value) in &row.rest {
            self.signs[*column][usize::from(value.is_negative())] += 1;
        }
        self.entries += row.weights.len() + row.rest.len();
        self.rows.push(row);
    }

    fn remove(&mut self, index: usize) {
        let row = self.rows.swap_remove(index);
        for (column, value) in &row.rest {
            self.signs[*column][usize::from(value.is_negative())] -= 1;
        }
        self.entries -= row.weights.len() + row.rest.len();
    }

    fn finish(mut self, budget: &Budget) -> Outcome {
        let mut stopped = None;
        while let (None, Some(column)) = (stopped, self.cheapest_column()) {
            stopped = self.eliminate(column, budget).err();
        }
        let solved = self.rows.into_iter().filter(|row| row.rest.is_empty());
        let solutions = solved.map(|row| row.weights).collect();
        Outcome { solutions, passed_over: self.passed_over, stopped }
    }

    /// The column whose elimination can add the fewest rows.
    fn cheapest_column(&self) -> Option<usize> {
        let open = self.signs.iter().enumerate().filter(|(_, signs)| **signs != [0, 0]);
        open.min_by_key(|(_, [plus, minus])| plus * minus - plus - minus).map(|(column, _)| column)
    }

    fn eliminate(&mut self, column: usize, budget: &Budget) -> Result<(), Stopped> {
        let touched: Vec<usize> =
            (0..self.rows.len()).filter(|row| entry(&self.rows[*row], column).is_some()).collect();
        let (mut few, mut many): (Vec<usize>, Vec<usize>) = (touched.iter())
            .partition(|row| entry(&self.rows[**row], column).is_some_and(Signed::is_positive));
        if few.len() > many.len() {
            std::mem::swap(&mut few, &mut many);
        }
        let mut combined = Vec::new();
        // Each round pairs every row once, so that stopping early leaves none of them out.
        for round in 0..few.len() {
            if round > 0
                && self.rows.len() + combined.len() > self.room.saturating_add(touched.len())
            {
                self.passed_over = true;
                break;
            }
            budget.check_size(0, self.entries * 2 * size_of::<(usize, BigInt)>())?;
            for (at, &a) in many.iter().enumerate() {
                // Each pair is tried against every row, so one round can be long.
                if at % 32 == 31 {
                    budget.check()?;
                }
                let b = few[(at + round) % few.len()];
                if self.are_adjacent(a, b) {
                    combined.extend(cancel(&self.rows[a], &self.rows[b], column));
                }
            }
        }
        touched.into_iter().rev().for_each(|row| self.remove(row));
        combined.into_iter().for_each(|row| self.add(row));
        Ok(())
    }

    /// Whether the sum of two rows has a minimal support: no third row's lies inside it.
    fn are_adjacent(&mut self, a: usize, b: usize) -> bool {
        let union = || self.rows[a].weights.iter().chain(&self.rows[b].weights);
        union().for_each(|(index, _)| self.in_union[*index] = true);
        let is_inside = |row: &Row| row.weights.iter().all(|(index, _)| self.in_union[*index]);
        let blocked =
            self.rows.iter().enumerate().any(|(at, row)| at != a && at != b && is_inside(row));
        union().for_each(|(index, _)| self.in_union[*index] = false);
        !blocked
    }
}

/// For each row of `order` that depends on earlier ones, that dependence, by Gauss's elimination.
/// Its support is minimal, and its weight on that row positive.
pub(super) fn dependences(
    matrix: &[Sparse],
    order: &[usize],
    budget: &Budget,
) -> Result<Vec<(usize, Sparse)>, Stopped> {
    let (mut pivots, mut found) = (foldhash::HashMap::<usize, Row>::default(), Vec::new());
    let mut entries = 0;
    for &index in order {
        let mut row = Row { weights: vec![(index, BigInt::one())], rest: matrix[index].clone() };
        while let Some((column, value)) = row.rest.first()
            && let Some(pivot) = pivots.get_mut(column)
        {
            budget.check_size(0, entries * 2 * size_of::<(usize, BigInt)>())?;
            if pivot.rest[0].1.is_positive() == value.is_positive() {
                pivot.weights.iter_mut().chain(&mut pivot.rest).for_each(|(_, it)| *it *= -1);
            }
            let Some(next) = cancel(&row, pivot, *column) else { break };
            row = next;
        }
        entries += row.weights.len() + row.rest.len();
        match row.rest.first() {
            Some(&(column, _)) => _ = pivots.insert(column, row),
            None => found.push((index, row.weights)),
        }
    }
    Ok(found)
}

fn entry(row: &Row, column: usize) -> Option<&BigInt> {
    let at = row.rest.binary_search_by_key(&column, |(column, _)| *column).ok()?;
    Some(&row.rest[at].1)
}

/// The least positive combination of two rows that is zero in the column.
fn cancel(a: &Row, b: &Row, column: usize) -> Option<Row> {
    let (times_a, times_b) = (entry(b, column)?.abs(), entry(a, column)?.abs());
    let sum = |ours: &Sparse, theirs: &Sparse| {
        let ours = ours.iter().map(|(index, value)| (*index, value * &times_a));
        let theirs = theirs.iter().map(|(index, value)| (*index, value * &times_b));
        let mut sum: Sparse = ours.chain(theirs).collect();
        sum.sort_by_key(|(index, _)| *index);
        sum.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        sum.retain(|(_, value)| !value.is_zero());
        sum
    };
    let mut row = Row { weights: sum(&a.weights, &b.weights), rest: sum(&a.rest, &b.rest) };
    let mut divisor = BigInt::zero();
    for (_, weight) in &row.weights {
        divisor = divisor.gcd(weight);
        if divisor.is_one() {
            return Some(row);
        }
    }
    row.weights.iter_mut().chain(&mut row.rest).for_each(|(_, value)| *value /= &divisor);
    Some(row)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn a_crowded_elimination_gives_only_minimal_solutions_and_says_if_any_is_missing() {
        let mut cut_lists = 0;
        for_seeds(60, |rng| {
            let mut row = |_| {
                let entries = (0..3).map(|column| (column, BigInt::from(rng.i8(-2..=2))));
                entries.filter(|(_, value)| !value.is_zero()).collect()
            };
            let matrix: Vec<Sparse> = (0..9).map(&mut row).collect();
            let all = minimal(&matrix, 3, usize::MAX, &Budget::default());
            let some = within(&matrix, 3, usize::MAX, 9, &Budget::default());
            assert!(some.items.iter().all(|solution| all.items.contains(solution)));
            assert!(some.cut.is_some() || some == all);
            cut_lists += usize::from(some.cut.is_some() && !some.items.is_empty());
        });
        assert!(cut_lists > 10);
    }
}
