//! Coloured nets in a project: their inscriptions, conversions and comparison.

mod comparison;
mod convert;
mod findings;
mod inscriptions;
mod playing;
mod stored;
#[cfg(test)]
mod tests;

pub use comparison::{Comparison, compare};
pub use convert::{abstracted, drawn_like, make_coloured, signed, unfolded};
pub use findings::{Case, Finding, Standing, findings};
pub use inscriptions::{Checked, Complaint, Spot, check, token_count};
pub(crate) use playing::marking_label;
pub use playing::{declare_end, replay, showing, start_from};
pub(crate) use stored::mend;
pub use stored::{DataRefinement, SetAbstraction};
