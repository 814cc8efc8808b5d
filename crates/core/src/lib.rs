//! Petri nets and their mathematics. Nothing here knows of files, coordinates or windows.
//!
//! Every search takes a [`Budget`] and answers with a [`Verdict`] or with [`Stopped`].
//!
//! ```
//! use refinet_core::behaviour::{Property, decide};
//!
//! let net = "t: a > b; u: b > a; init a".parse()?;
//! let verdict = decide(&net, Property::Live, &refinet_core::Budget::default());
//! assert_eq!(verdict.holds(), Some(true));
//! # Ok::<(), refinet_core::net::NetError>(())
//! ```

#![warn(missing_docs)]

pub mod behaviour;
mod budget;
pub mod colour;
mod compat;
pub mod compose;
pub mod diagnosis;
pub mod families;
pub mod graph;
pub mod logic;
pub mod morphism;
pub mod net;
pub mod rules;
mod solve;
pub mod structure;
pub mod synthesis;
#[cfg(test)]
mod testing;
pub mod unfolding;
mod verdict;
#[doc(hidden)]
pub mod words;

pub use budget::{Budget, Stopped};
#[doc(hidden)]
pub use compat::*;
// Their types and traits are in our signatures.
pub use {indexmap, num_bigint, serde};

pub use verdict::{Method, Reason, Verdict};
