//! Painting a scene of very many small shapes, as when all of a large net is in view.

use egui::Color32;
use kurbo::{PathEl, Point};
use refinet_document::scene::{Colour, Ink, PLACE_RADIUS, Scene, Shape, Stroke};

use super::Viewport;
use super::paint::{Brush, THINNEST};
use super::stamps::{Form, LARGEST, Stamps};
use crate::theme::Theme;

/// Fewer shapes than this are tessellated in a millisecond or two.
const FEWEST_SHAPES: usize = 2000;

pub(super) struct Crowd<'a> {
    stamps: Stamps,
    /// For all that is no stamp. Small things gather in it, to be painted over the stamps.
    brush: Brush<'a>,
    painted: Vec<egui::Shape>,
    view: Viewport,
    theme: Theme,
    thinnest: f32,
    /// A scene has few colours, and mixing one takes longer than stamping it.
    mixed: Vec<(Colour, Color32)>,
}

impl<'a> Crowd<'a> {
    /// `None` unless the shapes are many, and a node with its halo fits a stamp.
    pub(super) fn new(painter: &'a egui::Painter, view: Viewport, scene: &Scene) -> Option<Self> {
        let node = (2.0 * PLACE_RADIUS + 12.0) * view.zoom;
        let is_small = node as f32 * painter.pixels_per_point() <= LARGEST;
        (is_small && scene.shapes.len() >= FEWEST_SHAPES).then(|| Self {
            stamps: Stamps::new(painter.ctx(), 2 * scene.shapes.len()),
            brush: Brush::new(painter, view),
            painted: Vec::new(),
            view,
            theme: Theme::of(painter.ctx()),
            // Far out, lines of the usual least width would run together into a blot.
            thinnest: THINNEST * (view.zoom as f32 * 4.0).sqrt().min(1.0),
            mixed: Vec::new(),
        })
    }

    pub(super) fn paint(mut self, scene: &Scene) -> egui::Shape {
        for shape in &scene.shapes {
            if self.stamp(shape).is_none() {
                self.brush.paint(shape);
                let is_area = !matches!(shape, Shape::Text(_))
                    && !self.stamps.fits((shape.bounds().height() * self.view.zoom) as f32);
                if is_area {
                    self.flush();
                }
            }
        }
        self.flush();
        egui::Shape::Vec(self.painted)
    }

    fn flush(&mut self) {
        self.painted.extend(self.stamps.take());
        self.painted.push(self.brush.take());
    }

    fn stamp(&mut self, shape: &Shape) -> Option<()> {
        match *shape {
            Shape::Line { from, to, stroke } => self.line(from, to, stroke),
            Shape::Circle { centre, radius, fill, stroke } => {
                self.node(Form::Disc, centre, 2.0 * radius, fill?, stroke)?
            }
            Shape::Rect { rect, fill, stroke, .. }
                if (rect.width() - rect.height()).abs() < 0.1 =>
            {
                self.node(Form::Square, rect.center(), rect.width(), fill?, stroke)?
            }
            Shape::Path { ref path, fill: None, stroke: Some(stroke) } => {
                let (mut start, mut at) = (Point::ZERO, Point::ZERO);
                kurbo::flatten(path, 0.25 / self.view.zoom, |step| match step {
                    PathEl::MoveTo(point) => (start, at) = (point, point),
                    _ => {
                        let to = step.end_point().unwrap_or(start);
                        self.line(std::mem::replace(&mut at, to), to, stroke);
                    }
                });
            }
            Shape::Path { ref path, fill: Some(fill), stroke: None } => {
                let [PathEl::MoveTo(a), PathEl::LineTo(b), PathEl::LineTo(c), PathEl::ClosePath] =
                    *path.elements()
                else {
                    return None;
                };
                let colour = self.mix(fill);
                self.stamps.triangle([a, b, c].map(|it| self.view.to_screen(it)), colour);
            }
            _ => return None,
        }
        Some(())
    }

    fn line(&mut self, from: Point, to: Point, stroke: Stroke) {
        let (width, colour) = self.pen(stroke);
        self.stamps.line([from, to].map(|it| self.view.to_screen(it)), width, colour);
    }

    fn node(
        &mut self,
        form: Form,
        centre: Point,
        width: f64,
        fill: Colour,
        stroke: Option<Stroke>,
    ) -> Option<()> {
        let (centre, width) = (self.view.to_screen(centre), (width * self.view.zoom) as f32);
        let (line, outline) = stroke.map(|stroke| self.pen(stroke)).unzip();
        let line = line.unwrap_or(0.0);
        self.stamps.fits(width + line).then_some(())?;
        let mut inside = self.mix(fill);
        if let Some(outline) = outline {
            self.stamps.dot(form, centre, width + line, outline);
            if !inside.is_opaque() {
                inside = self.mix(Ink::Paper.into()).blend(inside);
            }
        }
        self.stamps.dot(form, centre, (width - line).max(0.0), inside);
        Some(())
    }

    /// Dashes are too short to see, and show as a paler line.
    fn pen(&mut self, stroke: Stroke) -> (f32, Color32) {
        let colour = if stroke.dashed { stroke.colour.faded(60) } else { stroke.colour };
        (((stroke.width * self.view.zoom) as f32).max(self.thinnest), self.mix(colour))
    }

    fn mix(&mut self, colour: Colour) -> Color32 {
        const MOST_KEPT: usize = 6;
        if let Some((_, mixed)) = self.mixed.iter().rfind(|(known, _)| *known == colour) {
            return *mixed;
        }
        if self.mixed.len() == MOST_KEPT {
            self.mixed.clear();
        }
        let mixed = self.theme.ink(colour);
        self.mixed.push((colour, mixed));
        mixed
    }
}
