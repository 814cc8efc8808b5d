//! Why a net fails, what would mend it, and questions about what it can reach.

mod bounds;
mod circle;
mod deadlocks;
mod ending;
mod equation;
mod fate;
mod faults;
mod foresight;
mod liveness;
mod mends;
mod naming;
mod proof;
mod reach;
mod search;
mod steps;
mod stuck;
#[cfg(test)]
mod tests;

pub use bounds::{Bound, place_bounds};
pub use deadlocks::{Contact, Witness, contact_free, deadlocks};
pub use ending::{Ending, Landmark, Repetition, ending, landmarks, repetition};
#[doc(hidden)]
pub use equation::StateEquation;
pub(crate) use fate::Fates;
pub use fate::{Doom, NoReturn};
pub(crate) use faults::faults_of_run;
pub use faults::{Diagnosis, Fault, FaultKind, diagnose};
pub use foresight::Foresight;
#[doc(hidden)]
pub use liveness::{Liveness, liveness};
pub use mends::{Mend, NoMend, mend_by_control, mend_one_fault, mends_by_edits};
pub use proof::Fact;
pub use reach::{Reach, Unreachable, reach};
pub use steps::{Conflict, conflicts, random_choice, random_step, step_conflict};
pub use stuck::{Stuck, Waiting};
