//! The names by which files, maps and the command line refer to things.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Cheap to clone. Ids sort as people count, with `p2` before `p10`.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(Arc<str>);

impl Id {
    /// As it stands in a file.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// `prefix` with the first number from `start` on that is not taken.
    pub fn fresh(prefix: &str, start: usize, is_taken: impl Fn(&Self) -> bool) -> Self {
        let mut number = start;
        loop {
            let id = Self::from(format!("{prefix}{number}"));
            if !is_taken(&id) {
                return id;
            }
            number += 1;
        }
    }
}

impl Ord for Id {
    fn cmp(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.0.as_bytes(), other.0.as_bytes());
        let common = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        let digits =
            |text: &[u8]| text[common..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (our_digits, their_digits) = (digits(ours), digits(theirs));
        let in_a_number = ours[..common].last().is_some_and(u8::is_ascii_digit)
            || (our_digits > 0 && their_digits > 0);
        let by_length = if in_a_number { our_digits.cmp(&their_digits) } else { Ordering::Equal };
        by_length.then_with(|| ours.get(common).cmp(&theirs.get(common)))
    }
}

impl PartialOrd for Id {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<String> for Id {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_have_one_natural_order() {
        let sorted =
            ["", "9", "10", "p", "p1", "p1_2", "p1_10", "p2", "p01", "p10", "p10a", "pa", "q"]
                .map(Id::from);
        for (i, a) in sorted.iter().enumerate() {
            for (j, b) in sorted.iter().enumerate() {
                assert_eq!(a.cmp(b), i.cmp(&j), "{a} and {b}");
            }
        }
    }
}
