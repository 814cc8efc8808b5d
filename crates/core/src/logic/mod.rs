//! Statements about what a net can reach: conditions on one marking, and CTL and LTL over them.
//!
//! ```
//! use refinet_core::logic::{Asking, Query, ask};
//!
//! let net = "retry: busy > busy; finish: busy > done; init busy; final done".parse()?;
//! let queries = ["eventually final", "eventually final assuming weak fairness"];
//! let queries = [Query::parse(queries[0], &net)?, Query::parse(queries[1], &net)?];
//! let replies = ask(&net, &queries, &Asking::default(), &Default::default(), |_, _| {});
//! assert_eq!(replies[0].verdict.holds(), Some(false));
//! assert_eq!(replies[1].verdict.holds(), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ask;
mod condition;
mod formula;
mod likeness;
mod query;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use ask::answer;
pub use ask::{Asking, ask};
pub use condition::Condition;
pub use formula::Formula;
pub use query::Query;
pub use syntax::{Completion, ConditionError, completions, spelling, split_fairness};
pub(crate) use syntax::{colours_named, gauge_id};

pub use crate::behaviour::temporal::{Fairness, Remark, Reply, Trace};
