//! The edge of a node.

use kurbo::{Point, Rect, Vec2};

use super::{Colour, PLACE_RADIUS, Shape, Stroke, TRANSITION_SIDE};
use crate::model::NodeKind;

const CORNER: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outline {
    Circle(Point, f64),
    Box(Rect),
}

impl Outline {
    pub fn of(kind: NodeKind, centre: Point) -> Self {
        match kind {
            NodeKind::Place => Self::Circle(centre, PLACE_RADIUS),
            NodeKind::Transition => {
                Self::Box(Rect::from_center_size(centre, (TRANSITION_SIDE, TRANSITION_SIDE)))
            }
        }
    }

    pub fn centre(self) -> Point {
        self.bounds().center()
    }

    pub(super) fn shifted(self, by: Vec2) -> Self {
        match self {
            Self::Circle(centre, radius) => Self::Circle(centre + by, radius),
            Self::Box(rect) => Self::Box(rect + by),
        }
    }

    pub fn bounds(self) -> Rect {
        match self {
            Self::Circle(centre, radius) => {
                Rect::from_center_size(centre, (2.0 * radius, 2.0 * radius))
            }
            Self::Box(rect) => rect,
        }
    }

    /// Negative inside.
    pub fn distance(self, point: Point) -> f64 {
        match self {
            Self::Circle(centre, radius) => centre.distance(point) - radius,
            Self::Box(rect) => {
                let away = point - rect.center();
                let (x, y) = (
                    away.x.abs() - rect.width() / 2.0 + CORNER,
                    away.y.abs() - rect.height() / 2.0 + CORNER,
                );
                Vec2::new(x.max(0.0), y.max(0.0)).length() + x.max(y).min(0.0) - CORNER
            }
        }
    }

    /// The outline as a shape, `margin` further out.
    pub fn shape(self, margin: f64, fill: Option<Colour>, stroke: Option<Stroke>) -> Shape {
        match self {
            Self::Circle(centre, radius) => {
                Shape::Circle { centre, radius: radius + margin, fill, stroke }
            }
            Self::Box(rect) => Shape::Rect {
                rect: rect.inflate(margin, margin),
                corner: (CORNER + margin).max(1.0),
                fill,
                stroke,
            },
        }
    }
}
