//! Automatic layout: of any directed graph, of a sheet, and of a few new nodes among old ones.
//!
//! Each connected part is drawn in layers and, if it has cycles, also by stress; the drawing with
//! the fewest crossings and the shortest edges is kept.

mod folding;
mod graph;
mod layered;
mod notes;
mod opening;
mod part;
mod quality;
mod room;
mod sheet;
mod spread;
mod squeeze;
mod stress;
#[cfg(test)]
mod tests;
mod wrap;

pub use graph::Direction;
pub(crate) use graph::{Drawing, Graph, draw};
pub(crate) use room::{clear_of, make_room, place_near, step_aside};
pub(crate) use sheet::wind;
pub use sheet::{Options, lay_out};
pub(crate) use squeeze::squeeze;
pub(crate) use wrap::fitting;

use crate::scene::GRID;

/// The usual distance between the centres of two neighbours.
pub(crate) const STEP: f64 = 80.0;

/// The room for a net in the window of a laptop.
pub(crate) const PANE: kurbo::Size = kurbo::Size::new(820.0, 540.0);

pub(crate) fn snapped(point: kurbo::Point) -> kurbo::Point {
    // Adding zero turns -0 into 0, which reads better in a file.
    kurbo::Point::new((point.x / GRID).round() * GRID + 0.0, (point.y / GRID).round() * GRID + 0.0)
}

fn round_up(length: f64, step: f64) -> f64 {
    (length / step).ceil() * step
}

/// The whole sheet, with no part folded, and laid out if it lacks positions.
pub(crate) fn laid_out<'a>(
    sheet: &'a crate::model::Sheet,
    budget: &refinet_core::Budget,
) -> Result<std::borrow::Cow<'a, crate::model::Sheet>, refinet_core::Stopped> {
    let mut sheet = sheet.unfolded();
    if sheet.lacks_positions() {
        sheet.to_mut().lay_out_to_suit(Direction::TopDown, budget)?;
    }
    Ok(sheet)
}
