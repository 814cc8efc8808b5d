//! Lists that can be too long to give whole.

use std::fmt;

use crate::Stopped;

/// Why a list may lack entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cut {
    /// There are more than were asked for.
    TooMany,
    /// The budget ended first.
    Stopped(Stopped),
}

/// A clause that can follow "the list is cut, because".
impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooMany => f.write_str("there are too many to list"),
            Self::Stopped(why) => why.fmt(f),
        }
    }
}

/// Every item is right; they are all there only if `cut` is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing<T> {
    /// Those that were found.
    pub items: Vec<T>,
    /// Why there may be more.
    pub cut: Option<Cut>,
}

impl<T> Listing<T> {
    pub(crate) fn new(mut items: Vec<T>, limit: usize, cut: Option<Cut>) -> Self {
        let cut = cut.or((items.len() > limit).then_some(Cut::TooMany));
        items.truncate(limit);
        Self { items, cut }
    }

    /// With each item converted.
    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Listing<U> {
        Listing { items: self.items.into_iter().map(convert).collect(), cut: self.cut }
    }
}
