//! Room for the pages of a file, each of which has coordinates of its own.

use kurbo::{Point, Rect, Vec2};

const GAP: f64 = 120.0;
/// A row of pages ends at about this width, unless the first page is wider.
const ROW: f64 = 2400.0;

/// The first page stays where it is, and the others fill rows below it.
#[derive(Default)]
pub(in crate::formats) struct Areas {
    covered: Option<Rect>,
    /// Where the next page of the last row would start.
    corner: Option<Point>,
}

impl Areas {
    pub(in crate::formats) fn covered(&self) -> Option<Rect> {
        self.covered
    }

    /// How far to move a page with things at these points.
    pub(in crate::formats) fn make_room(
        &mut self,
        points: impl IntoIterator<Item = Point>,
    ) -> Vec2 {
        let spots = points.into_iter().map(|at| Rect::from_points(at, at));
        let Some(page) = spots.reduce(|a, b| a.union(b)) else { return Vec2::ZERO };
        let Some(all) = self.covered else {
            self.covered = Some(page);
            return Vec2::ZERO;
        };
        let fits = |at: &Point| at.x + page.width() <= all.x0 + all.width().max(ROW);
        let corner = self.corner.filter(fits).unwrap_or(Point::new(all.x0, all.y1 + GAP));
        let shift = corner - page.origin();
        self.covered = Some(all.union(page + shift));
        self.corner = Some(corner + Vec2::new(page.width() + 2.0 * GAP, 0.0));
        shift
    }
}
