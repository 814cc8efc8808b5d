//! A tinted region for each part, the border of an open net, and an eye on each observed place.

use kurbo::{BezPath, Point, Rect, Vec2};

use crate::model::{Project, Sheet};
use crate::scene::{Align, Decor, Drawing, DrawnNode, Ink, PLACE_RADIUS, Shape, Stroke, Text};

const PADDING: f64 = 16.0;
const CORNER: f64 = 14.0;

/// `drawing` is that of `sheet`, perhaps in the middle of a drag.
pub fn decorate(project: &Project, sheet: &Sheet, drawing: &Drawing, decor: &mut Decor) {
    let composition = &sheet.composition;
    let mut regions: Vec<Option<Rect>> = vec![None; composition.parts.len()];
    for node in drawing.nodes().iter().take_while(|_| composition.is_live()) {
        if let Some(&home) = composition.built.homes.get(&node.id) {
            let room = room(drawing, node);
            regions[home] = Some(regions[home].map_or(room, |so_far| so_far.union(room)));
            decor.node(node.node).tint.get_or_insert(Ink::Hue(home));
        }
    }
    for (index, (region, part)) in regions.into_iter().zip(&composition.parts).enumerate() {
        let Some((region, part)) = region.zip(project.net(part)) else { continue };
        let (region, ink) = (region.inflate(PADDING, PADDING), Ink::Hue(index));
        decor.under.push(rounded(region, Some(ink.faded(9)), Stroke::new(ink.faded(45), 1.2)));
        let role = match composition.attacker() {
            None => "",
            Some(attacker) if attacker == index => " · attacker",
            Some(_) => " · defender",
        };
        let title = Text::new(
            format!("{}{role}", part.name),
            Point::new(region.x0 + 6.0, region.y0 - 13.0),
        );
        decor.under.push(title.align(Align::Start).bold().colour(ink).into());
    }
    if drawing.has_observed_places() {
        for node in drawing.nodes().iter().filter(|node| node.is_observed) {
            decor.over.extend(eye(node.outline.centre() + Vec2::new(-0.95, -0.95) * PLACE_RADIUS));
        }
    }
    if drawing.has_ports()
        && !composition.is_live()
        && let Some(border) = border(drawing)
    {
        decor.under.push(rounded(
            border,
            None,
            Stroke::new(Ink::Muted.faded(70), 1.2).dashed(true),
        ));
    }
}

/// The sign of a place that the observer sees.
fn eye(at: Point) -> [Shape; 2] {
    let (corner, lid) = (Vec2::new(9.0, 0.0), Vec2::new(0.0, 11.0));
    let mut path = BezPath::new();
    path.move_to(at - corner);
    path.quad_to(at - lid, at + corner);
    path.quad_to(at + lid, at - corner);
    path.close_path();
    let (fill, stroke) = (Some(Ink::Surface.into()), Some(Stroke::new(Ink::Accent, 1.3)));
    [Shape::Path { path, fill, stroke }, Shape::disc(at, 2.8, Ink::Accent)]
}

fn rounded(rect: Rect, fill: Option<crate::scene::Colour>, stroke: Stroke) -> Shape {
    Shape::Rect { rect, corner: CORNER, fill, stroke: Some(stroke) }
}

/// The node with its name.
fn room(drawing: &Drawing, node: &DrawnNode) -> Rect {
    let body =
        Rect::from_center_size(drawing.centre(node.node), (2.0 * PLACE_RADIUS, 2.0 * PLACE_RADIUS));
    if node.caption.is_empty() { body } else { body.union(node.caption.rect()) }
}

/// Round the inner nodes, with each side that has ports passing through the outermost of them.
fn border(drawing: &Drawing) -> Option<Rect> {
    let (ports, inner): (Vec<_>, Vec<_>) = drawing.nodes().iter().partition(|it| it.is_port);
    let centres = |nodes: &[&DrawnNode]| {
        let spots = nodes.iter().map(|it| drawing.centre(it.node));
        spots.map(|at| Rect::from_points(at, at)).reduce(|all, one| all.union(one))
    };
    let (outer, core) = (centres(&ports)?, centres(&inner)?);
    let rooms = inner.iter().map(|node| room(drawing, node));
    let loose = rooms.reduce(|all, one| all.union(one))?.inflate(PADDING, PADDING);
    // A port beside the net may stand a little beyond its first or last node.
    let is_beyond = |port: f64, edge: f64| port - edge > 2.0 * PLACE_RADIUS;
    Some(Rect::new(
        if is_beyond(core.x0, outer.x0) { outer.x0 } else { loose.x0 },
        if is_beyond(core.y0, outer.y0) { outer.y0 } else { loose.y0 },
        if is_beyond(outer.x1, core.x1) { outer.x1 } else { loose.x1 },
        if is_beyond(outer.y1, core.y1) { outer.y1 } else { loose.y1 },
    ))
}
