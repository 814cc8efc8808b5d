//! A small polyhedron in exact numbers, as the simplex method holds it. Every variable is at least
//! 0. Those of the columns are 0 at the present corner, and each row gives another in their terms.

use std::cmp::Ordering;

use num_integer::Integer;

/// Is told of work, and answers `None` to end it. Numbers that outgrow 128 bits end it too.
pub(crate) type Spend<'a> = &'a mut dyn FnMut(usize) -> Option<()>;

/// A number, and a multiple of something smaller than any number.
pub(super) type Nudged = [i128; 2];

/// `divisor` × `variable` = `constant` + `factors` · the columns.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) variable: usize,
    pub(super) divisor: i128,
    pub(super) constant: Nudged,
    pub(super) factors: Vec<i128>,
}

impl Row {
    fn whole(variable: usize, constant: i128, columns: usize) -> Self {
        Self { variable, divisor: 1, constant: [constant, 0], factors: vec![0; columns] }
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut i128> {
        self.constant.iter_mut().chain(&mut self.factors)
    }

    /// Adds the other's variable, so many times, to the right-hand side.
    fn add(&mut self, times: i128, other: &Self) -> Option<()> {
        for (ours, theirs) in self.numbers().zip(other.constant.iter().chain(&other.factors)) {
            *ours = ours.checked_mul(other.divisor)?.checked_add(theirs.checked_mul(times)?)?;
            // The least number has no negative.
            ours.checked_neg()?;
        }
        self.divisor = self.divisor.checked_mul(other.divisor)?;
        if self.divisor > 1 {
            let divisor = self.divisor;
            let common = self.numbers().fold(divisor, |common, number| common.gcd(number));
            self.numbers().for_each(|number| *number /= common);
            self.divisor /= common;
        }
        Some(())
    }
}

#[derive(Clone)]
pub(crate) struct Tableau {
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<usize>,
}

impl Tableau {
    /// So many variables, with nothing to tie them.
    pub(crate) fn orthant(variables: usize) -> Self {
        Self { rows: Vec::new(), columns: (0..variables).collect() }
    }

    /// The points that differ from the origin by any multiples of the directions.
    pub(crate) fn spanning(
        origin: &[u64],
        directions: &[Vec<(usize, i128)>],
        spend: Spend,
    ) -> Option<Self> {
        let row = |(at, start): (usize, &u64)| Row::whole(at, (*start).into(), directions.len());
        let rows = origin.iter().enumerate().map(row).collect();
        let mut this = Self { rows, columns: vec![usize::MAX; directions.len()] };
        for (column, direction) in directions.iter().enumerate() {
            direction.iter().for_each(|(at, by)| this.rows[*at].factors[column] = *by);
        }
        for column in (0..directions.len()).rev() {
            let rows = (0..this.rows.len()).filter(|row| this.rows[*row].factors[column] != 0);
            if let Some(row) = rows.min_by_key(|row| this.rows[*row].factors[column].abs()) {
                // The multiple may be negative, so its row demands nothing.
                this.pivot(row, column, spend)?;
                this.rows.swap_remove(row);
            } else {
                this.columns.swap_remove(column);
                this.rows.iter_mut().for_each(|row| _ = row.factors.swap_remove(column));
            }
        }
        Some(this)
    }

    pub(super) fn variables(&self) -> usize {
        self.rows.len() + self.columns.len()
    }

    pub(crate) fn size(&self) -> usize {
        (self.rows.len() + 1) * (self.columns.len() + 4)
    }

    /// Keeps the points in which the sum is at least so much.
    pub(crate) fn require(
        &mut self,
        sum: impl IntoIterator<Item = (usize, i128)>,
        least: i128,
    ) -> Option<()> {
        let mut new = Row::whole(self.variables(), least.checked_neg()?, self.columns.len());
        for (variable, by) in sum {
            let times = by.checked_mul(new.divisor)?;
            match self.column_of(variable) {
                Some(at) => new.factors[at] = new.factors[at].checked_add(times)?,
                None => new.add(times, self.rows.iter().find(|it| it.variable == variable)?)?,
            }
        }
        self.rows.push(new);
        Some(())
    }

    /// From now on the variable stands for its excess over this.
    pub(super) fn shift(&mut self, variable: usize, by: Nudged) -> Option<()> {
        let column = self.column_of(variable);
        for row in &mut self.rows {
            let own = if row.variable == variable { -row.divisor } else { 0 };
            let factor = column.map_or(own, |column| row.factors[column]);
            for (constant, by) in row.constant.iter_mut().zip(by) {
                *constant = constant.checked_add(factor.checked_mul(by)?)?;
            }
        }
        Some(())
    }

    /// Whether there is a point, and if so moves to a corner. Bland's rule keeps it from cycling.
    pub(crate) fn settle(&mut self, spend: Spend) -> Option<bool> {
        loop {
            let negative = (0..self.rows.len()).filter(|row| self.rows[*row].constant < [0, 0]);
            let Some(row) = negative.min_by_key(|row| self.rows[*row].variable) else {
                return Some(true);
            };
            let raising = (0..self.columns.len()).filter(|it| self.rows[row].factors[*it] > 0);
            let Some(column) = raising.min_by_key(|it| self.columns[*it]) else {
                return Some(false);
            };
            self.pivot(row, column, spend)?;
        }
    }

    /// The variable's value at the present corner, rounded up.
    pub(crate) fn ceiling(&self, variable: usize) -> i128 {
        let row = self.rows.iter().find(|row| row.variable == variable);
        row.map_or(0, |row| Integer::div_ceil(&row.constant[0], &row.divisor))
    }

    /// The row whose variable reaches 0 first as the column's grows. `None` unless there is
    /// exactly one.
    pub(super) fn blocking(&self, column: usize) -> Option<usize> {
        let (mut first, mut is_tied) = (None::<usize>, false);
        for (at, row) in self.rows.iter().enumerate().filter(|(_, it)| it.factors[column] < 0) {
            let scaled = |ours: &Row, theirs: &Row| {
                let [whole, nudge] =
                    ours.constant.map(|it| it.checked_mul(-theirs.factors[column]));
                whole.zip(nudge)
            };
            let order = match first.map(|first| &self.rows[first]) {
                Some(best) => scaled(row, best)?.cmp(&scaled(best, row)?),
                None => Ordering::Less,
            };
            match order {
                Ordering::Less => (first, is_tied) = (Some(at), false),
                Ordering::Equal => is_tied = true,
                Ordering::Greater => {}
            }
        }
        first.filter(|_| !is_tied)
    }

    /// The row's variable and the column's change places. Doing it twice changes nothing.
    pub(super) fn pivot(&mut self, row: usize, column: usize, spend: Spend) -> Option<()> {
        spend(self.size())?;
        let (before, rest) = self.rows.split_at_mut(row);
        let (ours, after) = rest.split_first_mut()?;
        let (factor, divisor) = (ours.factors[column], ours.divisor);
        ours.factors[column] = -divisor;
        ours.divisor = factor.checked_abs()?;
        if factor > 0 {
            for number in ours.numbers() {
                *number = number.checked_neg()?;
            }
        }
        std::mem::swap(&mut ours.variable, &mut self.columns[column]);
        for other in before.iter_mut().chain(after).filter(|other| other.factors[column] != 0) {
            let times = std::mem::take(&mut other.factors[column]);
            other.add(times, ours)?;
        }
        Some(())
    }

    fn column_of(&self, variable: usize) -> Option<usize> {
        self.columns.iter().position(|it| *it == variable)
    }
}
