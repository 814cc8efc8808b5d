//! One scene of plain shapes and text, which the window paints and figures are written from.
//!
//! A [`Drawing`] is the geometry of a sheet. With a [`Decor`], which says what is lit and where
//! the tokens are, it gives a [`Scene`]. Lengths are pixels at 100%, and y grows downwards.

mod captions;
mod decor;
mod direction;
mod drawing;
mod ink;
mod names;
mod outline;
mod picking;
mod render;
mod route;
mod selection;
mod shape;
mod text;

pub use captions::Caption;
pub(crate) use captions::{caption_size, crosses};
pub use decor::{ArcLook, Decor, NodeLook};
pub use direction::visual_pieces;
pub(crate) use direction::with_direction;
pub(crate) use drawing::{Bodies, fold_size};
pub use drawing::{Drawing, DrawnArc, DrawnFold, DrawnNode, DrawnNote};
pub use ink::{Colour, Ink, Palette};
pub use outline::Outline;
pub use picking::Hit;
pub(crate) use render::FADED;
pub use render::{Detail, TOKEN_RADIUS};
pub use route::Route;
pub use shape::{Align, Scene, Shape, Stroke, Text};
pub use text::{FALLBACK_FONT, FONT, text_size};
pub(crate) use text::{LINE_HEIGHT, TEXT_SIZE};

pub const PLACE_RADIUS: f64 = 18.0;
pub(crate) const TRANSITION_SIDE: f64 = 30.0;
pub const GRID: f64 = 20.0;
