//! The most that a file may hold. `docs/formats.md` states the same numbers.

use refinet_core::words::grouped;

use super::{ReadError, ReadErrorKind};

#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) most: usize,
    unit: &'static str,
}

pub(super) const BYTES: Limit = Limit { most: 1 << 30, unit: "bytes" };
pub(super) const NODES: Limit = Limit { most: 5_000_000, unit: "nodes" };
pub(super) const ARCS: Limit = Limit { most: 20_000_000, unit: "arcs" };
pub(super) const NETS: Limit = Limit { most: 1000, unit: "nets" };
pub(super) const TERMS: Limit = Limit { most: 20_000_000, unit: "terms" };
pub(super) const NESTING: Limit = Limit { most: 128, unit: "levels of nesting" };
pub(super) const XML_NODES: Limit = Limit { most: 100_000_000, unit: "XML nodes" };
pub(super) const ATTRIBUTES: Limit = Limit { most: 1000, unit: "attributes in one element" };
pub(super) const ENTITIES: Limit = Limit { most: 100, unit: "entity declarations" };
pub(super) const EXPANSION: Limit = Limit { most: 1 << 24, unit: "bytes of expanded entities" };

impl Limit {
    pub(super) fn check(self, count: usize) -> Result<(), ReadError> {
        if count > self.most { Err(self.exceeded()) } else { Ok(()) }
    }

    pub(super) fn exceeded(self) -> ReadError {
        ReadError::new(format_args!("it is over the limit of {} {}", grouped(self.most), self.unit))
            .of_kind(ReadErrorKind::TooLarge)
    }
}
