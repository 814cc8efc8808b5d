//! Plain shapes, for bubbles and free text.

use std::fmt::{self, Write};

use kurbo::{BezPath, PathEl, Point, QuadBez};

use super::{Picture, Short, millimetres};
use crate::scene::{Align, Colour, Ink, Shape, Stroke, TEXT_SIZE, Text};

impl Picture {
    pub(super) fn shapes(&mut self, shapes: &[Shape]) -> fmt::Result {
        shapes.iter().try_for_each(|shape| self.shape(shape))
    }

    fn shape(&mut self, shape: &Shape) -> fmt::Result {
        let (path, fill, stroke) = match shape {
            Shape::Text(text) => return self.text(text),
            Shape::Circle { centre, radius, fill, stroke } => (
                format!("{} circle[radius={}]", self.point(*centre), millimetres(*radius)),
                *fill,
                *stroke,
            ),
            Shape::Rect { rect, corner, fill, stroke } => {
                let (from, to) =
                    (self.point(rect.origin()), self.point(Point::new(rect.x1, rect.y1)));
                let corner = millimetres(corner.min(rect.size().min_side() / 2.0) * self.scale);
                (format!("[rounded corners={corner}] {from} rectangle {to}"), *fill, *stroke)
            }
            Shape::Line { from, to, stroke } => {
                (format!("{} -- {}", self.point(*from), self.point(*to)), None, Some(*stroke))
            }
            Shape::Path { path, fill: Some(fill), stroke: Some(stroke) }
                if path.elements().len() > 8 =>
            {
                return self.bubble(path, *fill, stroke.colour);
            }
            Shape::Path { path, fill, stroke } => (self.steps(path).join(" "), *fill, *stroke),
        };
        let mut options = Vec::new();
        if let Some(fill) = fill {
            self.paint("fill", fill, &mut options);
            if matches!(shape, Shape::Path { .. }) && path.matches("cycle").count() > 1 {
                options.push("even odd rule".to_owned());
            }
        }
        if let Some(Stroke { colour, width, dashed, .. }) = stroke {
            self.paint("draw", colour, &mut options);
            options.push(format!("line width={}", millimetres(width * 0.7)));
            options.extend(dashed.then(|| "densely dashed".to_owned()));
        }
        writeln!(self.body, "  \\path[{}] {path};", options.join(", "))
    }

    /// An outline as a few corners that can be moved by hand.
    fn bubble(&mut self, path: &BezPath, fill: Colour, line: Colour) -> fmt::Result {
        self.styles.insert("bubble/.style={rounded corners=#1, even odd rule, line width=0.25mm}");
        let rings = super::corners::of(path);
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let radius = sides.map(|(from, to)| from.distance(*to) / 2.0).fold(30.0, f64::min);
        let mut options = vec![format!("bubble={}", millimetres(radius.floor() * self.scale))];
        self.paint("fill", fill, &mut options);
        self.paint("draw", line, &mut options);
        let ring = |ring: &Vec<Point>| {
            ring.iter().map(|at| self.point(*at) + " -- ").collect::<String>() + "cycle"
        };
        let rings: Vec<String> = rings.iter().map(ring).collect();
        writeln!(self.body, "  \\path[{}]\n    {};", options.join(", "), rings.join("\n    "))
    }

    /// A path's operations, with each point that it passes through as a piece of its own.
    pub(super) fn steps(&self, path: &BezPath) -> Vec<String> {
        let (mut steps, mut at) = (Vec::new(), Point::ZERO);
        let controls = |first, second| {
            format!(".. controls {} and {} ..", self.point(first), self.point(second))
        };
        for (number, element) in (1..).zip(path.iter()) {
            let operation = match element {
                PathEl::MoveTo(_) => None,
                PathEl::LineTo(_) => Some("--".to_owned()),
                PathEl::QuadTo(control, to) => {
                    let cubic = QuadBez::new(at, control, to).raise();
                    Some(controls(cubic.p1, cubic.p2))
                }
                PathEl::CurveTo(first, second, _) => Some(controls(first, second)),
                PathEl::ClosePath => Some("-- cycle".to_owned()),
            };
            // TeX limits the length of a line.
            steps.extend(
                operation.map(|it| if number % 6 == 0 { format!("\n    {it}") } else { it }),
            );
            if let Some(to) = element.end_point() {
                steps.push(self.point(to));
                at = to;
            }
        }
        steps
    }

    pub(super) fn text(&mut self, text: &Text) -> fmt::Result {
        let anchor = match text.align {
            Align::Start => "mid west",
            Align::Middle => "mid",
            Align::End => "mid east",
        };
        let (at, content) = (self.point(text.at), self.line(text));
        writeln!(self.body, "  \\node[anchor={anchor}, inner sep=0pt] at {at} {{{content}}};")
    }

    /// The text with its colour, size and weight.
    pub(super) fn line(&mut self, text: &Text) -> String {
        let mut line = self.escaped(&text.text);
        if text.bold {
            line = format!("\\textbf{{{line}}}");
        }
        if text.size < TEXT_SIZE - 1.0 {
            line = format!("{{\\footnotesize {line}}}");
        }
        match self.colour(text.colour) {
            colour if colour == self.colour(Ink::Text) => line,
            colour => format!("\\textcolor{{{colour}}}{{{line}}}"),
        }
    }

    fn paint(&mut self, key: &str, colour: Colour, options: &mut Vec<String>) {
        options.push(format!("{key}={}", self.colour(colour)));
        let alpha = self.palette.rgba(colour)[3];
        if alpha < u8::MAX {
            options.push(format!("{key} opacity={}", Short(f64::from(alpha) / 255.0)));
        }
    }
}
