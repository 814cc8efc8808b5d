//! The shapes that a scene is made of.

use kurbo::{Affine, BezPath, Point, Rect, Shape as _, Vec2};

use super::{Colour, Ink, TEXT_SIZE, text_size};

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub dashed: bool,
}

impl Stroke {
    pub fn new(colour: impl Into<Colour>, width: f64) -> Self {
        Self { colour: colour.into(), width, dashed: false }
    }

    #[must_use]
    pub fn dashed(self, dashed: bool) -> Self {
        Self { dashed, ..self }
    }

    /// The lengths of a dash and of the gap after it.
    pub fn dash_pattern(&self) -> [f64; 2] {
        [self.width * 2.4, self.width * 2.0]
    }
}

/// Which part of a line of text lies at its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
    End,
}

/// One line, centred on `at` from top to bottom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Text {
    pub text: String,
    pub at: Point,
    pub align: Align,
    pub size: f64,
    /// Weight 600.
    pub bold: bool,
    pub colour: Colour,
}

impl Text {
    /// How far the baseline lies below `at`, in ems.
    pub(crate) const BASELINE: f64 = 0.36;

    /// Centred, and set like a node's name.
    pub fn new(text: impl Into<String>, at: Point) -> Self {
        Self {
            text: text.into(),
            at,
            align: Align::Middle,
            size: TEXT_SIZE,
            bold: false,
            colour: Ink::Text.into(),
        }
    }

    #[must_use]
    pub(crate) fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    #[must_use]
    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    #[must_use]
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    #[must_use]
    pub fn colour(self, colour: impl Into<Colour>) -> Self {
        Self { colour: colour.into(), ..self }
    }

    pub fn bounds(&self) -> Rect {
        let mut size = text_size(&self.text, self.size);
        size.width *= if self.bold { 1.06 } else { 1.0 };
        let shift = match self.align {
            Align::Start => size.width / 2.0,
            Align::Middle => 0.0,
            Align::End => -size.width / 2.0,
        };
        Rect::from_center_size(self.at + Vec2::new(shift, 0.0), size)
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    Circle {
        centre: Point,
        radius: f64,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    },
    Rect {
        rect: Rect,
        corner: f64,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    },
    Line {
        from: Point,
        to: Point,
        stroke: Stroke,
    },
    /// It may be concave and have several parts; it is filled by the even-odd rule.
    Path {
        path: BezPath,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    },
    Text(Text),
}

impl Shape {
    pub fn disc(centre: Point, radius: f64, fill: impl Into<Colour>) -> Self {
        Self::Circle { centre, radius, fill: Some(fill.into()), stroke: None }
    }

    pub(crate) fn curve(path: BezPath, stroke: Stroke) -> Self {
        Self::Path { path, fill: None, stroke: Some(stroke) }
    }

    pub fn polygon(
        corners: impl IntoIterator<Item = Point>,
        fill: Option<Colour>,
        stroke: Option<Stroke>,
    ) -> Self {
        let mut path = BezPath::new();
        for corner in corners {
            if path.elements().is_empty() { path.move_to(corner) } else { path.line_to(corner) }
        }
        if !path.elements().is_empty() {
            path.close_path();
        }
        Self::Path { path, fill, stroke }
    }

    pub fn bounds(&self) -> Rect {
        let (inner, stroke) = match self {
            Self::Circle { centre, radius, stroke, .. } => {
                (Rect::from_center_size(*centre, (2.0 * radius, 2.0 * radius)), *stroke)
            }
            Self::Rect { rect, stroke, .. } => (*rect, *stroke),
            Self::Line { from, to, stroke } => (Rect::from_points(*from, *to), Some(*stroke)),
            Self::Path { path, stroke, .. } => (path.bounding_box(), *stroke),
            Self::Text(text) => (text.bounds(), None),
        };
        let margin = stroke.map_or(0.0, |stroke| stroke.width / 2.0);
        inner.inflate(margin, margin)
    }

    pub(crate) fn shift(&mut self, by: Vec2) {
        match self {
            Self::Circle { centre: at, .. } | Self::Text(Text { at, .. }) => *at += by,
            Self::Rect { rect, .. } => *rect = *rect + by,
            Self::Line { from, to, .. } => (*from, *to) = (*from + by, *to + by),
            Self::Path { path, .. } => path.apply_affine(Affine::translate(by)),
        }
    }

    /// Keeps this share of its opacity, in percent.
    pub(crate) fn fade(&mut self, percent: u8) {
        let (fill, stroke) = match self {
            Self::Circle { fill, stroke, .. }
            | Self::Rect { fill, stroke, .. }
            | Self::Path { fill, stroke, .. } => (fill.as_mut(), stroke.as_mut()),
            Self::Line { stroke, .. } => (None, Some(stroke)),
            Self::Text(text) => (Some(&mut text.colour), None),
        };
        for colour in fill.into_iter().chain(stroke.map(|stroke| &mut stroke.colour)) {
            *colour = colour.faded(percent);
        }
    }
}

impl From<Text> for Shape {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

/// Shapes in the order in which they are painted.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn push(&mut self, shape: impl Into<Shape>) {
        self.shapes.push(shape.into());
    }

    /// `None` if it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.shapes.iter().map(Shape::bounds).reduce(|all, next| all.union(next))
    }

    /// Adds another scene on top, moved by `shift`.
    pub fn append(&mut self, mut other: Self, shift: Vec2) {
        other.shapes.iter_mut().for_each(|shape| shape.shift(shift));
        self.shapes.append(&mut other.shapes);
    }
}

impl From<Vec<Shape>> for Scene {
    fn from(shapes: Vec<Shape>) -> Self {
        Self { shapes }
    }
}
