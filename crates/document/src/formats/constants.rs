//! Counts that a file gives as sums and products of named constants.

use foldhash::HashMap;

use super::error::excerpt;
use super::text::count;

/// For one count, so that constants which double each other's work come to an end.
const MOST_STEPS: usize = 2000;
const DEEPEST: usize = 50;

/// The defining text of each constant.
#[derive(Default)]
pub(super) struct Constants(pub(super) HashMap<String, String>);

impl Constants {
    /// The value of whole numbers and constants, joined by `+`, `-`, `*` and brackets.
    pub(super) fn count(&self, text: &str) -> Result<u64, String> {
        count(text).or_else(|_| {
            let value = Evaluation { constants: self, steps: 0 }.whole(text, 0);
            let unfit = || format!("{} is no fixed whole number from 0 up", excerpt(text.trim()));
            value.and_then(|it| it.try_into().ok()).ok_or_else(unfit)
        })
    }
}

struct Evaluation<'a> {
    constants: &'a Constants,
    steps: usize,
}

impl Evaluation<'_> {
    fn whole(&mut self, mut text: &str, depth: usize) -> Option<i128> {
        self.sum(&mut text, depth).filter(|_| text.trim().is_empty())
    }

    fn sum(&mut self, rest: &mut &str, depth: usize) -> Option<i128> {
        let mut sum = self.product(rest, depth)?;
        loop {
            sum = match () {
                () if eat(rest, '+') => sum.checked_add(self.product(rest, depth)?)?,
                () if eat(rest, '-') => sum.checked_sub(self.product(rest, depth)?)?,
                () => return Some(sum),
            };
        }
    }

    fn product(&mut self, rest: &mut &str, depth: usize) -> Option<i128> {
        let mut product = self.factor(rest, depth)?;
        while eat(rest, '*') {
            product = product.checked_mul(self.factor(rest, depth)?)?;
        }
        Some(product)
    }

    fn factor(&mut self, rest: &mut &str, depth: usize) -> Option<i128> {
        self.steps += 1;
        if self.steps > MOST_STEPS || depth > DEEPEST {
            return None;
        }
        if eat(rest, '(') {
            return self.sum(rest, depth + 1).filter(|_| eat(rest, ')'));
        }
        let length = rest.find(|it: char| !it.is_alphanumeric() && !"_.".contains(it));
        let word;
        (word, *rest) = rest.split_at(length.unwrap_or(rest.len()));
        match self.constants.0.get(word) {
            Some(definition) => self.whole(definition, depth + 1),
            None => count(word).ok().map(i128::from),
        }
    }
}

fn eat(rest: &mut &str, sign: char) -> bool {
    *rest = rest.trim_start();
    rest.strip_prefix(sign).map(|after| *rest = after).is_some()
}
