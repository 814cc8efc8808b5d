//! Paths of released versions whose items have moved.

/// Now [`diagnosis`](crate::diagnosis), [`behaviour`](crate::behaviour) and [`logic`](crate::logic).
pub mod debug {
    pub use crate::behaviour::{Count, CoverabilityGraph, OmegaMarking, coverability_graph};
    pub use crate::diagnosis::*;
    pub use crate::logic::{Condition, ConditionError};
}
