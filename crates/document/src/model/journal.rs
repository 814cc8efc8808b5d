//! The last keys that a table was changed at, so that two versions can be compared at those alone.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Id;

/// After this many entries a journal starts afresh, which bounds its memory.
const LONGEST: usize = 256;

/// Tables with the same last entry have the same contents.
#[derive(Clone, Default)]
pub(super) struct Journal(Option<Arc<Entry>>);

struct Entry {
    id: Id,
    length: usize,
    earlier: Option<Arc<Entry>>,
}

impl Journal {
    /// For a table that was made at once.
    pub(super) fn fresh() -> Self {
        Self(Some(Arc::new(Entry { id: Id::default(), length: 0, earlier: None })))
    }

    pub(super) fn note(&mut self, id: &Id) {
        let earlier = self.0.take().filter(|last| last.length < LONGEST);
        let length = earlier.as_ref().map_or(0, |last| last.length + 1);
        self.0 = Some(Arc::new(Entry { id: id.clone(), length, earlier }));
    }

    /// The keys at which the two tables may differ, if both journals reach back to where they parted.
    pub(super) fn since<'a>(&'a self, other: &'a Self) -> Option<BTreeSet<&'a Id>> {
        let (mut ours, mut theirs, mut ids) = (self.0.as_ref()?, other.0.as_ref()?, Vec::new());
        while !Arc::ptr_eq(ours, theirs) {
            let later = if ours.length < theirs.length { &mut theirs } else { &mut ours };
            ids.push(&later.id);
            *later = later.earlier.as_ref()?;
        }
        Some(ids.into_iter().collect())
    }
}
