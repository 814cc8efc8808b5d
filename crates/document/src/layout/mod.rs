//! Automatic layout: of any directed graph, of a sheet, and of a few new nodes among old ones.
//!
//! Each connected part is drawn in layers and, if it has cycles, also by stress; the drawing with
//! the fewest crossings and the shortest edges is kept.

mod graph;
mod layered;
mod part;
mod quality;
mod room;
mod sheet;
mod spread;
mod stress;
#[cfg(test)]
mod tests;

pub use graph::Direction;
pub(crate) use graph::{Drawing, Graph, draw};
pub(crate) use room::{clear_of, make_room, place_near};
pub use sheet::{Options, lay_out};

use crate::scene::GRID;

/// The usual distance between the centres of two neighbours.
pub(crate) const STEP: f64 = 80.0;

pub(crate) fn snapped(point: kurbo::Point) -> kurbo::Point {
    // Adding zero turns -0 into 0, which reads better in a file.
    kurbo::Point::new((point.x / GRID).round() * GRID + 0.0, (point.y / GRID).round() * GRID + 0.0)
}

fn round_up(length: f64, step: f64) -> f64 {
    (length / step).ceil() * step
}

/// The sheet as it is, or laid out if it lacks positions.
pub(crate) fn laid_out<'a>(
    sheet: &'a crate::model::Sheet,
    budget: &refinet_core::Budget,
) -> Result<std::borrow::Cow<'a, crate::model::Sheet>, refinet_core::Stopped> {
    let mut sheet = std::borrow::Cow::Borrowed(sheet);
    if sheet.lacks_positions() {
        lay_out(sheet.to_mut(), &Options::default(), budget)?;
    }
    Ok(sheet)
}
