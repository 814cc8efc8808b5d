//! The families of morphisms on nets, occurrence nets and transition systems, as defined in
//! Mangioni, *Modularity for system modelling and analysis*, chapter 3.
//!
//! A family is a list of clauses in a file of its own. To add one, write that file and list it in
//! [`Object::FAMILIES`].

mod arrow;
mod domain;
mod family;
mod g;
mod g_hat;
mod gamma;
mod n;
mod n_hat;
mod n_o_hat;
mod n_o_tilde;
mod occurrence_clauses;
mod occurrence_composition;
mod omega_alpha;
mod pi;
#[doc(hidden)]
pub mod quotient;
mod relation;
mod rho;
#[doc(hidden)]
pub mod search;
mod shared_clauses;
mod system_composition;
#[cfg(test)]
mod tests;
mod theta;
mod translate;
mod winskel;

pub use arrow::{Arrow, Object};
pub use family::{Family, Membership};
pub(crate) use g::G;
pub(crate) use g_hat::G_HAT;
pub use gamma::GAMMA;
pub(crate) use n::N;
pub use n_hat::N_HAT;
pub(crate) use omega_alpha::{ALPHA, OMEGA};
pub use relation::NodeRelation;
pub(crate) use theta::THETA;
pub(crate) use winskel::WINSKEL;
