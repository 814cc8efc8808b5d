//! The real program, run as a user runs it.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking too")]

mod check;
mod colour;
mod compose;
mod course;
mod diagnose;
mod examples;
mod families;
mod files;
mod grade;
mod imports;
mod manual;
mod morphism;
mod program;
mod questions;
#[cfg(all(target_os = "linux", feature = "window"))]
mod real_window;
mod released;
mod rules;
mod structure;
mod synthesis;
mod theory;
