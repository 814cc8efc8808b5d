//! Coloured nets whose guards are true, false or ⊤, after Kouchnarenko, Sidorova and Trčka.
//!
//! A step whose guard is not false is a *may-step*, and one whose guard is true a *must-step* too.

mod cause;
mod data;
mod effects;
mod enabling;
mod evidence;
mod firing;
mod flows;
mod game;
mod gauges;
mod inscriptions;
mod language;
mod livelock;
mod marking;
mod multiset;
mod net;
mod packed;
mod priority;
mod properties;
mod refinement;
mod rule;
mod soundness;
mod space;
mod step;
mod stepper;
mod temporal;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod together;
mod unfold;

pub use data::{Abstraction, AbstractionError, Breach, BreachKind, DataReport, SetRule, derive};
#[doc(hidden)]
pub use data::{has_integers, signs};
pub use enabling::Enabling;
pub use evidence::{Counterexample, Flaw, Modal, Outlook};
pub use game::Side;
pub use gauges::Gauged;
pub use inscriptions::{InscribedArc, Inscriptions, Problem, Site};
pub use language::{
    Declared, Highlight, SetForm, highlights, is_free_name, names_outside_delays, outline,
};
#[doc(hidden)]
pub use language::{Declaring, merged_declarations, merged_guards};
pub use marking::ColouredMarking;
pub use net::{ColouredNet, Compiled, SetInUse};
pub use refinement::{Mismatch, refines, refines_with_termination, transitions_pair_off};
pub use soundness::{Soundness, soundness};
pub use space::StateSpace;
pub use step::{ColouredRun, Failure, Step};
pub use unfold::{Unfolded, unfold};

/// A value can be a megabyte long, and a message should not be.
fn shortened(mut text: String) -> String {
    if let Some((end, _)) = text.char_indices().nth(80) {
        text.replace_range(end.., "…");
    }
    text
}
