//! The look-up tables of a net, made with few allocations.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Place, Transition};

/// A list for each node, all in one vector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lists<T> {
    /// Where each list starts, and where the last ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// From pairs of a list's number and an item. Each list keeps the order of its items.
    pub(super) fn new(
        count: usize,
        pairs: impl DoubleEndedIterator<Item = (usize, T)> + Clone,
    ) -> Self {
        let mut starts = vec![0; count + 1];
        let mut items: Vec<T> =
            pairs.clone().inspect(|(list, _)| starts[*list] += 1).map(|it| it.1).collect();
        (1..=count).for_each(|list| starts[list] += starts[list - 1]);
        for (list, item) in pairs.rev() {
            starts[list] -= 1;
            items[starts[list]] = item;
        }
        Self { starts, items }
    }

    pub(super) fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

/// A node, standing for its id.
#[derive(Clone, Debug)]
pub(super) enum Key {
    Place(Arc<Place>),
    Transition(Arc<Transition>),
}

impl Key {
    pub(super) fn id(&self) -> &str {
        match self {
            Self::Place(place) => &place.id,
            Self::Transition(transition) => &transition.id,
        }
    }
}

impl Borrow<str> for Key {
    fn borrow(&self) -> &str {
        self.id()
    }
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Key {}
