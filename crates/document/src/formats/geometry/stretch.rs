//! Pulls a drawing apart where a shape is to be replaced by something larger.

use kurbo::{Point, Size};

/// What is this close to a shape's centre line stays in line with it.
const IN_LINE: f64 = 20.0;
const MARGIN: f64 = 30.0;

/// It keeps the order of all points on both axes.
#[derive(Default)]
pub(in crate::formats) struct Stretch([Vec<Cut>; 2]);

struct Cut {
    at: f64,
    /// The room that it makes, and that the cuts before it make.
    width: f64,
    before: f64,
}

impl Stretch {
    /// Makes room of each size about each point.
    pub(in crate::formats) fn around(shapes: &[(Point, Size)]) -> Self {
        let columns = shapes.iter().map(|(at, size)| (at.x, size.width));
        let rows = shapes.iter().map(|(at, size)| (at.y, size.height));
        Self([cuts(columns.collect()), cuts(rows.collect())])
    }

    pub(in crate::formats) fn of(&self, at: Point) -> Point {
        Point::new(along(&self.0[0], at.x), along(&self.0[1], at.y))
    }
}

fn cuts(mut shapes: Vec<(f64, f64)>) -> Vec<Cut> {
    shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut cuts = Vec::<Cut>::new();
    for (at, size) in shapes {
        let width = (size / 2.0 + MARGIN).round() * 2.0;
        match cuts.last_mut() {
            Some(last) if at <= last.at + IN_LINE => last.width = last.width.max(width),
            last => {
                let before = last.map_or(0.0, |it| it.before + it.width);
                cuts.push(Cut { at, width, before });
            }
        }
    }
    cuts
}

fn along(cuts: &[Cut], at: f64) -> f64 {
    at + match cuts.get(cuts.partition_point(|cut| cut.at + IN_LINE < at)) {
        Some(cut) if at >= cut.at - IN_LINE => cut.before + cut.width / 2.0,
        Some(cut) => cut.before,
        None => cuts.last().map_or(0.0, |cut| cut.before + cut.width),
    }
}
