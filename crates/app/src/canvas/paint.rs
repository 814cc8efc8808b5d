//! From a scene to egui's shapes. Text is laid out at the size at which it shows, so it stays sharp.

use egui::epaint::{CircleShape, Mesh, PathShape, RectShape};
use egui::text::{ByteIndex, LayoutJob, LayoutSection, TextFormat};
use egui::{Color32, Painter, Pos2, StrokeKind};
use kurbo::{BezPath, PathEl};
use refinet_document::scene::{
    Align, Colour, GRID, Ink, Scene, Shape, Stroke, Text, visual_pieces,
};

use super::crowd::Crowd;
use super::{Viewport, fill};
use crate::theme::{self, Theme};

/// The least width of a line, in points.
pub(super) const THINNEST: f32 = 0.6;

/// Paints a whole scene into `rect`, as for a thumbnail.
pub(crate) fn paint_fitted(painter: &Painter, rect: egui::Rect, scene: &Scene) {
    if let Some(bounds) = scene.bounds() {
        let view = Viewport::fitting(bounds, rect, egui::Vec2::splat(6.0));
        painter.with_clip_rect(rect).add(to_shapes(painter, view, scene));
    }
}

pub(crate) fn to_shapes(painter: &Painter, view: Viewport, scene: &Scene) -> egui::Shape {
    if let Some(crowd) = Crowd::new(painter, view, scene) {
        return crowd.paint(scene);
    }
    let mut brush = Brush::new(painter, view);
    scene.shapes.iter().for_each(|shape| brush.paint(shape));
    brush.take()
}

pub(super) struct Brush<'a> {
    painter: &'a Painter,
    view: Viewport,
    theme: Theme,
    shapes: Vec<egui::Shape>,
}

impl<'a> Brush<'a> {
    pub(super) fn new(painter: &'a Painter, view: Viewport) -> Self {
        Self { painter, view, theme: Theme::of(painter.ctx()), shapes: Vec::new() }
    }

    /// What has been painted since the last call.
    pub(super) fn take(&mut self) -> egui::Shape {
        egui::Shape::Vec(std::mem::take(&mut self.shapes))
    }

    pub(super) fn paint(&mut self, shape: &Shape) {
        let zoom = self.view.zoom;
        match shape {
            Shape::Circle { centre, radius, fill, stroke: Some(stroke) } if stroke.dashed => {
                self.path(
                    &kurbo::Shape::to_path(&kurbo::Circle::new(*centre, *radius), 0.05),
                    *fill,
                    Some(*stroke),
                );
            }
            Shape::Rect { rect, corner, fill, stroke: Some(stroke) } if stroke.dashed => {
                self.path(
                    &kurbo::Shape::to_path(&rect.to_rounded_rect(*corner), 0.05),
                    *fill,
                    Some(*stroke),
                );
            }
            Shape::Circle { centre, radius, fill, stroke } => {
                let stroke = self.stroke(*stroke);
                // egui draws a circle's line outside its radius.
                let radius = (radius * zoom) as f32 - stroke.width / 2.0;
                self.shapes.push(
                    CircleShape {
                        center: self.view.to_screen(*centre),
                        radius,
                        fill: self.fill(*fill),
                        stroke,
                    }
                    .into(),
                );
            }
            Shape::Rect { rect, corner, fill, stroke } => {
                let (rect, corner) = (self.view.rect_to_screen(*rect), (corner * zoom) as f32);
                let shape = RectShape::new(
                    rect,
                    corner,
                    self.fill(*fill),
                    self.stroke(*stroke),
                    StrokeKind::Middle,
                );
                self.shapes.push(shape.with_round_to_pixels(false).into());
            }
            Shape::Line { from, to, stroke } => self.line(
                vec![self.view.to_screen(*from), self.view.to_screen(*to)],
                false,
                *stroke,
            ),
            Shape::Path { path, fill, stroke } => self.path(path, *fill, *stroke),
            Shape::Text(text) => self.text(text),
            _ => debug_assert!(false, "no brush paints {shape:?}"),
        }
    }

    fn path(&mut self, path: &BezPath, fill: Option<Colour>, stroke: Option<Stroke>) {
        if !path.control_box().inflate(10.0, 10.0).overlaps(self.view.visible()) {
            return;
        }
        let mut parts: Vec<(Vec<Pos2>, bool)> = Vec::new();
        kurbo::flatten(path, 0.08 / self.view.zoom, |step| match (step, parts.last_mut()) {
            (PathEl::MoveTo(point), _) => parts.push((vec![self.view.to_screen(point)], false)),
            (PathEl::LineTo(point), Some((points, _))) => points.push(self.view.to_screen(point)),
            (_, Some((_, closed))) => *closed = true,
            (_, None) => {}
        });
        for (points, closed) in &mut parts {
            points.dedup_by(|a, b| a.distance_sq(*b) < 0.01);
            if *closed && points.len() > 1 && points[0].distance_sq(points[points.len() - 1]) < 0.01
            {
                points.pop();
            }
        }
        if let Some(colour) = fill {
            let outlines: Vec<&[Pos2]> = parts.iter().map(|(points, _)| &points[..]).collect();
            self.shapes.push(fill::polygons(&outlines, self.theme.ink(colour)));
        }
        if let Some(stroke) = stroke {
            parts.into_iter().for_each(|(points, closed)| self.line(points, closed, stroke));
        }
    }

    fn line(&mut self, mut points: Vec<Pos2>, closed: bool, stroke: Stroke) {
        const MOST_DASHES: f32 = 4000.0;
        let [dash, gap] =
            stroke.dash_pattern().map(|length| ((length * self.view.zoom) as f32).max(1.5));
        let length = || points.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f32>();
        let line = self.stroke(Some(stroke));
        if stroke.dashed && length() / (dash + gap) < MOST_DASHES {
            points.extend(points.first().copied().filter(|_| closed));
            egui::Shape::dashed_line_many(&points, line, dash, gap, &mut self.shapes);
        } else {
            self.shapes.push(
                PathShape { points, closed, fill: Color32::TRANSPARENT, stroke: line.into() }
                    .into(),
            );
        }
    }

    fn text(&mut self, text: &Text) {
        const SMALLEST: f32 = 4.0;
        // Steps of a quarter point keep the glyph atlas from filling up during a zoom.
        let size = ((text.size * self.view.zoom * 4.0).round() / 4.0) as f32;
        let at = self.view.to_screen(text.at);
        if size < SMALLEST || !self.view.rect.y_range().expand(size).contains(at.y) {
            return;
        }
        let (font, colour) = (
            if text.bold { theme::bold(size) } else { theme::regular(size) },
            self.theme.ink(text.colour),
        );
        let galley = match visual_pieces(&text.text) {
            Some(pieces) => {
                self.painter.layout_job(apart(pieces, &TextFormat::simple(font, colour)))
            }
            None => self.painter.layout_no_wrap(text.text.clone(), font, colour),
        };
        let align = match text.align {
            Align::Start => egui::Align2::LEFT_CENTER,
            Align::Middle => egui::Align2::CENTER_CENTER,
            Align::End => egui::Align2::RIGHT_CENTER,
        };
        self.shapes.push(egui::Shape::galley(
            align.anchor_size(at, galley.size()).min,
            galley,
            colour,
        ));
    }

    fn fill(&self, fill: Option<Colour>) -> Color32 {
        fill.map_or(Color32::TRANSPARENT, |colour| self.theme.ink(colour))
    }

    fn stroke(&self, stroke: Option<Stroke>) -> egui::Stroke {
        let scaled = |stroke: Stroke| {
            egui::Stroke::new(
                ((stroke.width * self.view.zoom) as f32).max(THINNEST),
                self.theme.ink(stroke.colour),
            )
        };
        stroke.map_or(egui::Stroke::NONE, scaled)
    }
}

/// Each piece is a section, and so is shaped by itself. `LayoutJob::append` would merge them.
fn apart(pieces: Vec<String>, format: &TextFormat) -> LayoutJob {
    let mut job = LayoutJob::default();
    for piece in pieces {
        let byte_range = ByteIndex(job.text.len())..ByteIndex(job.text.len() + piece.len());
        job.text.push_str(&piece);
        job.sections.push(LayoutSection { leading_space: 0.0, byte_range, format: format.clone() });
    }
    job
}

/// Dots on the grid, thinned out as the view widens.
pub(super) fn grid(view: Viewport, theme: Theme, pixels_per_point: f32) -> egui::Shape {
    const CLOSEST: f64 = 17.0;
    let step = GRID * (CLOSEST / (GRID * view.zoom)).log2().ceil().max(0.0).exp2();
    let lines = |low: f64, high: f64| {
        ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(move |index| index as f64 * step)
    };
    let (area, colour) = (view.visible(), theme.ink(Ink::Muted.faded(30)));
    let size = egui::Vec2::splat((1.2 * pixels_per_point).round() / pixels_per_point);
    let mut mesh = Mesh::default();
    for y in lines(area.y0, area.y1) {
        for x in lines(area.x0, area.x1) {
            let corner =
                (view.to_screen((x, y).into()) * pixels_per_point).floor() / pixels_per_point;
            mesh.add_colored_rect(egui::Rect::from_min_size(corner, size), colour);
        }
    }
    egui::Shape::mesh(mesh)
}
