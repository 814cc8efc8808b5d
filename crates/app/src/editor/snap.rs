//! Snapping to the grid and to other nodes.

use std::collections::BTreeSet;

use kurbo::{Line, Point};
use refinet_document::edits::snapped;
use refinet_document::model::Item;
use refinet_document::scene::Detail;

use super::Editor;
use crate::canvas::Canvas;

/// Where a node wanted at `point` comes to rest: in line with a node on view that is not among the
/// `moving`, or else on the grid. The lines join it to the nodes that it is in line with.
pub(crate) fn snap(
    editor: &Editor,
    canvas: &Canvas,
    point: Point,
    moving: &BTreeSet<Item>,
) -> (Point, Vec<Line>) {
    if canvas.modifiers().alt {
        return (point.round(), Vec::new());
    }
    let mut rest = if editor.settings.snap { snapped(point) } else { point.round() };
    let Some(model) = editor.model().filter(|_| canvas.view.detail() == Detail::Full) else {
        return (rest, Vec::new());
    };
    let others = model
        .drawing
        .nodes_in(canvas.view.visible())
        .filter(|node| !moving.contains(&Item::Node(node.id.clone())));
    let others: Vec<Point> = others.map(|node| node.outline.centre()).collect();
    let nearest_in_line = |coordinate: fn(Point) -> f64, rest: Point| {
        let pull = (coordinate(rest) - coordinate(point)).abs().max(canvas.reach());
        let in_line = others
            .iter()
            .copied()
            .filter(|other| (coordinate(*other) - coordinate(point)).abs() <= pull);
        in_line.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
    };
    let (column, row) = (nearest_in_line(|it| it.x, rest), nearest_in_line(|it| it.y, rest));
    rest = Point::new(column.map_or(rest.x, |other| other.x), row.map_or(rest.y, |other| other.y));
    (rest, column.into_iter().chain(row).map(|other| Line::new(other, rest)).collect())
}
