//! Temporal formulas: their terms, and the explicit searches, which work on any
//! [`Space`]. Their syntax is in [`logic`](crate::logic).

mod automaton;
pub(super) mod ctl;
mod inquiry;
mod lasso;
mod local;
mod ltl;
mod reply;
pub(super) mod space;
mod terms;
mod why;
mod wording;

pub(super) use automaton::Automaton;
pub(super) use inquiry::{Goal, Inquiry};
pub(crate) use lasso::Demands;
pub(crate) use local::Local;
pub use reply::{Fairness, Remark, Reply, Trace};
pub(crate) use space::{Meter, Space};
pub(crate) use terms::{Atom, Node, Term, Terms};

pub(crate) enum Task {
    Ctl(Term, Demands),
    Ltl(Term, Demands),
    /// The most that the sum of this atom comes to.
    Bound(usize),
}
