//! From a drawing to shapes, in the usual notation.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};

use super::captions::crosses;
use super::drawing::Part;
use super::{
    Colour, Decor, Drawing, DrawnArc, DrawnNode, Ink, NodeLook, Outline, PLACE_RADIUS, Scene,
    Shape, Stroke, Text, text_size,
};

pub const TOKEN_RADIUS: f64 = 5.5;
const MOST_DOTS: u64 = 5;
pub(crate) const FADED: u8 = 30;

/// How much is worth drawing at the scale at which the scene is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Detail {
    /// Arcs without heads, and one dot for any number of tokens.
    Outlines,
    NoText,
    Full,
}

impl Drawing {
    /// Everything, in full detail.
    pub fn scene(&self, decor: &Decor) -> Scene {
        self.scene_in(None, Detail::Full, decor)
    }

    /// What shows in the area.
    pub fn scene_in(&self, area: Option<Rect>, detail: Detail, decor: &Decor) -> Scene {
        self.scene_of(&self.parts_near(area), detail, decor, None)
    }

    pub(super) fn parts_near(&self, area: Option<Rect>) -> Vec<Part> {
        self.parts_in(area.map(|area| area.inflate(PLACE_RADIUS, PLACE_RADIUS)))
    }

    /// From afar, captions are left to the caller, and badges are enlarged by `far`.
    pub(super) fn scene_of(
        &self,
        parts: &[Part],
        detail: Detail,
        decor: &Decor,
        far: Option<f64>,
    ) -> Scene {
        let mut shapes = Vec::with_capacity(decor.under.len() + 2 * parts.len() + decor.over.len());
        shapes.extend_from_slice(&decor.under);
        let mut badges = Vec::new();
        let plain = NodeLook::default();
        let look_of = |node: &DrawnNode| decor.node_look(node.node).unwrap_or(&plain);
        let arc_look = |at: usize| decor.arc_look(self.arcs()[at].from, self.arcs()[at].to);
        for &part in parts {
            let first = shapes.len();
            let faded = match part {
                Part::Node(at) | Part::NodeCaption(at) if look_of(&self.nodes()[at]).hidden => {
                    continue;
                }
                Part::Arc(at) | Part::ArcCaption(at) if arc_look(at).hidden => continue,
                Part::Note(at) => {
                    let stroke = Some(Stroke::new(Ink::Warning.tint(35), 1.0));
                    shapes.push(Shape::Rect {
                        rect: self.notes()[at].rect(),
                        corner: 6.0,
                        fill: Some(Ink::Warning.tint(8)),
                        stroke,
                    });
                    if detail == Detail::Full {
                        self.notes()[at].caption.draw(&mut shapes);
                    }
                    false
                }
                Part::Arc(at) => {
                    draw_arc(&self.arcs()[at], decor, detail, &mut shapes);
                    arc_look(at).faded
                }
                Part::Node(at) => {
                    let node = &self.nodes()[at];
                    let merged = node.fold.is_some().then(|| self.look_of(node, decor));
                    let look = merged.as_ref().unwrap_or_else(|| look_of(node));
                    let tokens =
                        look.tokens.unwrap_or_else(|| decor.tokens(node.node, node.tokens));
                    draw_node(node, look, tokens, detail, far, &mut shapes);
                    if let Some(badge) = look.badge.as_ref().filter(|_| detail > Detail::Outlines) {
                        self.draw_badge(node, badge, far.unwrap_or(1.0), &mut badges);
                    }
                    look.faded
                }
                Part::ArcCaption(_) | Part::NodeCaption(_)
                    if detail < Detail::Full || far.is_some() =>
                {
                    break;
                }
                Part::ArcCaption(at) => {
                    self.arcs()[at].caption.draw(&mut shapes);
                    arc_look(at).faded
                }
                Part::NodeCaption(at) => {
                    self.nodes()[at].caption.draw(&mut shapes);
                    look_of(&self.nodes()[at]).faded
                }
            };
            if faded {
                shapes[first..].iter_mut().for_each(|shape| shape.fade(FADED));
            }
        }
        shapes.append(&mut badges);
        shapes.extend_from_slice(&decor.over);
        shapes.into()
    }

    /// On the corner where it hides least of the node's arcs and caption.
    fn draw_badge(
        &self,
        node: &DrawnNode,
        (text, ink): &(String, Ink),
        scale: f64,
        shapes: &mut Vec<Shape>,
    ) {
        let label = Text::new(text, Point::ZERO).size(11.0 * scale).bold().colour(*ink);
        let (body, height) = (node.outline.bounds(), 17.0 * scale);
        let width = (label.bounds().width() + 10.0 * scale).max(height);
        let (right, left, top, bottom) =
            (body.x1 - 8.0, body.x0 + 8.0 - width, body.y0 + 7.0 - height, body.y1 - 7.0);
        let corners = [(right, top), (left, top), (right, bottom), (left, bottom)]
            .map(|at| Rect::from_origin_size(at, (width, height)));
        let hidden = |rect: &Rect| {
            let arcs = self
                .arcs_at(node.node)
                .filter(|arc| arc.route.pieces().any(|piece| crosses(piece, *rect)));
            arcs.count() + 2 * usize::from(node.caption.rect().intersect(*rect).area() > 30.0)
        };
        let rect = corners.into_iter().min_by_key(hidden).unwrap_or(corners[0]);
        let stroke = Some(Stroke::new(ink.tint(60), 1.0));
        shapes.push(Shape::Rect { rect, corner: height / 2.0, fill: Some(ink.tint(12)), stroke });
        shapes.push(Text { at: rect.center(), ..label }.into());
    }
}

fn draw_arc(arc: &DrawnArc, decor: &Decor, detail: Detail, shapes: &mut Vec<Shape>) {
    let look = decor.arc_look(arc.from, arc.to);
    let stroke = look
        .ink
        .map_or(Stroke::new(Ink::Arc, 1.4), |ink| Stroke::new(ink, 1.8))
        .dashed(look.dashed);
    if detail > Detail::Outlines {
        arc.route.draw(arc.style, stroke, shapes);
    } else {
        let corners = arc.bends.iter().copied().chain([arc.route.tip()]);
        shapes.extend(corners.scan(arc.route.start(), |from, to| {
            Some(Shape::Line { from: std::mem::replace(from, to), to, stroke })
        }));
    }
}

fn draw_node(
    node: &DrawnNode,
    look: &NodeLook,
    tokens: u64,
    detail: Detail,
    far: Option<f64>,
    shapes: &mut Vec<Shape>,
) {
    let mut centre = node.outline.centre();
    if node.fold.is_some() {
        let (behind, line) = (node.outline.shifted(Vec2::new(4.0, -4.0)), Ink::Muted.tint(55));
        shapes.push(behind.shape(0.0, Some(Ink::Surface.into()), Some(Stroke::new(line, 1.2))));
    }
    if let Some(glow) = look.glow {
        shapes.push(node.outline.shape(5.5, Some(glow.faded(24)), None));
    }
    let ink = look.outline.or(look.tint).unwrap_or(Ink::Text);
    let fill = look.tint.map_or(Colour::from(Ink::Surface), |tint| tint.tint(13));
    shapes.push(node.outline.shape(
        0.0,
        Some(fill),
        Some(Stroke::new(ink, 1.7).dashed(look.dashed)),
    ));
    if let (Outline::Box(rect), 1..) = (node.outline, tokens) {
        // The tokens in a folded part lie in a small place on its edge.
        centre = Point::new(rect.x0 + 3.0, rect.y0 + 1.0);
        let (radius, fill) = (if tokens > 1 { 14.0 } else { 10.0 }, Some(Ink::Surface.into()));
        shapes.push(Shape::Circle { centre, radius, fill, stroke: Some(Stroke::new(ink, 1.2)) });
    }
    if detail == Detail::Outlines {
        shapes.extend((tokens > 0).then(|| Shape::disc(centre, 2.0 * TOKEN_RADIUS, Ink::Text)));
        return;
    }
    if node.is_final {
        shapes.push(node.outline.shape(-4.0, None, Some(Stroke::new(ink, 1.0))));
    }
    if node.is_silent && detail == Detail::Full {
        shapes.push(Text::new("τ", centre - Vec2::new(0.0, 1.0)).colour(Ink::Muted).into());
    }
    draw_tokens(centre, tokens, look.missing, far, shapes);
}

fn draw_tokens(
    centre: Point,
    tokens: u64,
    missing: u64,
    far: Option<f64>,
    shapes: &mut Vec<Shape>,
) {
    let slots = tokens.saturating_add(missing);
    if slots > MOST_DOTS {
        let text = if missing == 0 {
            short_number(tokens)
        } else {
            format!("{}/{}", short_number(tokens), short_number(slots))
        };
        let size = (28.0 / text_size(&text, 1.0).width).clamp(6.5, 14.0);
        // A number too small to be painted would leave the place looking empty.
        if far.is_some_and(|far| size < 5.5 * far) {
            return shapes
                .extend((tokens > 0).then(|| Shape::disc(centre, 2.0 * TOKEN_RADIUS, Ink::Text)));
        }
        shapes.push(
            Text::new(text, centre)
                .size(size)
                .bold()
                .colour(if missing == 0 { Ink::Text } else { Ink::Bad })
                .into(),
        );
        return;
    }
    let (radius, spread) = match slots {
        0 | 1 => (TOKEN_RADIUS, 0.0),
        2 => (4.6, 6.2),
        3 => (4.2, 6.8),
        4 => (4.0, 7.6),
        _ => (3.6, 8.2),
    };
    let first_angle =
        if slots % 2 == 1 { -TAU / 4.0 } else { TAU / 4.0 + TAU / (2 * slots.max(1)) as f64 };
    for slot in 0..slots {
        let centre =
            centre + Vec2::from_angle(first_angle + TAU * slot as f64 / slots as f64) * spread;
        shapes.push(if slot < tokens {
            Shape::disc(centre, radius, Ink::Text)
        } else {
            Shape::Circle {
                centre,
                radius: radius + 0.5,
                fill: None,
                stroke: Some(Stroke::new(Ink::Bad, 1.5).dashed(true)),
            }
        });
    }
}

/// At most six signs, to fit in a place; a rounded number says so.
fn short_number(number: u64) -> String {
    if number < 1_000_000 { number.to_string() } else { format!("≈{:.0e}", number as f64) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn up_to_five_tokens_are_dots_and_more_a_number() {
        let drawn = |tokens| {
            let mut shapes = Vec::new();
            draw_tokens(Point::ZERO, tokens, 0, None, &mut shapes);
            shapes
        };
        assert_eq!((drawn(0).len(), drawn(5).len()), (0, 5));
        assert!(matches!(&drawn(6)[..], [Shape::Text(text)] if text.text == "6"));
        assert!(matches!(&drawn(u64::MAX)[..], [Shape::Text(text)] if text.text == "≈2e19"));
    }
}
