//! The project and all that is done to it without a window: edits and undo, layout, the scene,
//! file formats and figures.
//!
//! Other programs can rely on [`formats`], [`model`] and [`layout`]. The hidden modules are there
//! for the editor and the subcommands, and change with them.
//!
//! ```
//! use refinet_core::Budget;
//!
//! let text = "PLACE a, b; MARKING a: 1; TRANSITION t CONSUME a: 1; PRODUCE b: 1;";
//! let loaded = refinet_document::formats::from_bytes(text.into(), "net", &Budget::default())?;
//! assert_eq!(loaded.project.nets[0].to_net()?.node_count(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod colour;
#[doc(hidden)]
pub mod compose;
#[doc(hidden)]
pub mod diagnosis;
#[doc(hidden)]
pub mod edits;
#[doc(hidden)]
pub mod exercise;
#[doc(hidden)]
pub mod families;
#[doc(hidden)]
pub mod figure;
pub mod formats;
#[doc(hidden)]
pub mod graphs;
mod history;
pub mod layout;
#[doc(hidden)]
pub mod levels;
#[doc(hidden)]
pub mod maps;
pub mod model;
#[doc(hidden)]
pub mod scene;
#[doc(hidden)]
pub mod storage;
#[doc(hidden)]
pub mod systems;
#[doc(hidden)]
pub mod unfolding;

pub use {kurbo, refinet_core};

#[doc(hidden)]
pub use history::Document;
