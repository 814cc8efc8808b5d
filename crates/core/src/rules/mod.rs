//! Rules that make a net more abstract or more detailed, and keep its behaviour.
//!
//! A1 to A5 and R1 to R4 are those of Bernardinello, Lomazova, Nesterov and Pomello,
//! *Property-preserving transformations of elementary net systems based on morphisms*; handles and
//! aquariums are from chapter 4 of Mangioni, *Modularity for system modelling and analysis*. A9 to
//! A12 are reductions of Berthelot and Murata. All apply to place/transition nets.
//!
//! ```
//! use refinet_core::{Budget, net::Net, rules::{self, Rule, Step}};
//!
//! let net: Net = "work: start > end; init start".parse()?;
//! let refined = rules::apply(&net, &Step::new(Rule::R3, ["start"]), &Budget::default())?;
//! assert_eq!(refined.net.node_count(), 5);
//! assert_eq!(rules::abstract_fully(&refined.net, &Budget::default())?.net, net);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abstraction;
mod apply;
mod conditions;
mod draft;
#[doc(hidden)]
pub mod extension;
mod fingerprint;
mod finish;
mod finishing;
mod grow;
mod reduction;
mod refinement;
mod refusal;
mod rule;
mod search;
mod shrink;
mod study;
#[cfg(test)]
mod tests;

pub use apply::{Outcome, Step, apply, fitting, matches, replace_place};
pub use finishing::Warning;
pub use reduction::{Reduction, reduce};
pub use refusal::Refusal;
pub use rule::{About, Effect, Rule, UnknownRule};
pub use shrink::{Abstraction, Fusion, abstract_fully, abstract_keeping};
