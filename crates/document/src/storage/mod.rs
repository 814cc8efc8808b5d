//! What formats and figures share: safe saving, and why a file was refused.

mod error;
mod save;
mod xml_text;

use std::path::Path;

pub use error::{FileError, ReadError, ReadErrorKind, WriteError};
pub use save::{SaveError, check_size, save};
pub(crate) use xml_text::{Escaped, can_hold};

use crate::model::Sheet;

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// A composition that cannot be built is empty meanwhile, and must not pass for an empty net.
pub(crate) fn refuse_unbuilt(sheet: &Sheet) -> Result<(), WriteError> {
    let refusal = |why| WriteError::new(format_args!("its parts cannot be composed: {why}"));
    sheet.composition.trouble().map(refusal).map_or(Ok(()), Err)
}
