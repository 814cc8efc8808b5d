//! What is attached to a net or a project, as plain data. What is done with each lies in the folder
//! of its subject.

mod composition;
mod data_refinement;
mod debugging;
mod derivation;
mod exercise;
mod map;

pub(crate) use composition::{Built, Offset, Route, Touches};
pub use composition::{By, Composition};
pub use data_refinement::{DataRefinement, SetAbstraction};
pub use debugging::{Debugging, SavedRun};
pub(crate) use derivation::{Action, Image, Patch};
pub use derivation::{Derivation, Entry};
pub(crate) use exercise::Key;
pub use exercise::{Claim, Exercise, Goal, Holder, Quality, Unfit, Worksheet};
pub use map::{Element, Mapping, Maps, Refinement};
