//! A program that uses every public item of release 0.1.0, as rustdoc listed them. It need only
//! compile: each function is called with its released signature, each exhaustive type is taken apart
//! whole, and each type has the traits that it had.
//!
//! The files are frozen. If one no longer compiles, a promise has been broken.
#![allow(unused, non_snake_case, clippy::all, reason = "it is only compiled")]

#[rustfmt::skip]
mod core;
#[rustfmt::skip]
mod document;

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use refinet_core::*;
use refinet_document::{formats, kurbo, layout, model};

#[cfg(feature = "window")]
fn run(
    file: Option<std::path::PathBuf>,
    examples: &'static [(&'static str, &'static [&'static str])],
) -> Result<(), impl std::error::Error + Send + Sync> {
    let examples: refinet_app::Shelves = examples;
    let ended: Result<(), refinet_app::NoWindow> = refinet_app::run(file, examples);
    ended
}
