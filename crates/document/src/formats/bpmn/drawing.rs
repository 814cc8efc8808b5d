//! Where the diagram's elements and flows are drawn.

use foldhash::HashMap;
use kurbo::{Point, Rect, Vec2};
use roxmltree::Node;

use super::diagram::{Diagram, Flow, Kind};
use super::parse::{name, reference};
use crate::formats::draft::Draft;
use crate::formats::geometry::Areas;
use crate::formats::pages::Placement;
use crate::formats::xml::{child, children, elements, own_text, point, tag};

/// Each list follows that of the diagram.
pub(super) struct Drawing {
    shapes: Vec<Option<Rect>>,
    /// Around what each scope holds.
    pub(super) contents: Vec<Option<Rect>>,
    pub(super) flows: Vec<Route>,
    pub(super) messages: Vec<Route>,
}

/// A line through points. It has none if the file draws none.
#[derive(Default)]
pub(super) struct Route(Vec<Point>);

impl Route {
    pub(super) fn length(&self) -> f64 {
        self.0.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// Each point, with the share of the way that lies before it.
    fn stations(&self) -> impl Iterator<Item = (f64, Point)> + '_ {
        let (length, first) = (self.length().max(1.0), self.0.first().copied().unwrap_or_default());
        self.0.iter().scan((0.0, first), move |last, at| {
            *last = (last.0 + last.1.distance(*at) / length, *at);
            Some(*last)
        })
    }

    pub(super) fn at(&self, share: f64) -> Option<Point> {
        let mut legs = self.stations().zip(self.stations().skip(1));
        let Some((from, to)) = legs.find(|(_, to)| to.0 > share) else {
            return self.0.last().copied();
        };
        Some(from.1.lerp(to.1, (share - from.0) / (to.0 - from.0)).round())
    }

    /// The bends between two shares of the way, but not those that a node there would hide.
    pub(super) fn between(&self, from: f64, to: f64) -> Vec<Point> {
        let margin = 12.0 / self.length().max(1.0);
        let inside =
            self.stations().filter(|(share, _)| from + margin < *share && *share < to - margin);
        inside.map(|(_, at)| at).collect()
    }
}

impl Drawing {
    /// Annotations and the names of pools and lanes become notes.
    pub(super) fn read(root: Node<'_, '_>, diagram: &Diagram<'_>, draft: &mut Draft) -> Self {
        let (mut areas, mut shapes) = (Areas::default(), HashMap::<&str, Rect>::default());
        let mut lines = HashMap::<&str, Vec<Point>>::default();
        for plane in children(root, "BPMNDiagram").flat_map(|it| children(it, "BPMNPlane")) {
            let fresh: Vec<_> = children(plane, "BPMNShape")
                .filter_map(|it| Some((reference(it, "bpmnElement"), bounds(it)?)))
                .filter(|(id, _)| !shapes.contains_key(id))
                .collect();
            let shift = areas
                .make_room(fresh.iter().flat_map(|(_, it)| [it.origin(), (it.x1, it.y1).into()]));
            shapes.extend(fresh.into_iter().map(|(id, it)| (id, it + shift)));
            for edge in children(plane, "BPMNEdge") {
                let points = children(edge, "waypoint").filter_map(|it| point(it, "x", "y"));
                let id = reference(edge, "bpmnElement");
                lines.entry(id).or_insert_with(|| points.map(|at| at + shift).collect());
            }
        }
        notes(root, &shapes, draft);
        let shapes: Vec<_> = diagram.elements.iter().map(|it| shapes.get(it.id).copied()).collect();
        let route = |flow: &Flow<'_>| {
            let Some((from, to)) = shapes[flow.from].zip(shapes[flow.to]) else {
                return Route::default();
            };
            let drawn = lines.get(flow.id).map_or(&[][..], Vec::as_slice);
            let end = |element: usize, shape: Rect, border: Option<&Point>| {
                let is_frame = matches!(diagram.elements[element].kind, Kind::Subprocess(_));
                border.copied().filter(|_| is_frame).unwrap_or(shape.center())
            };
            let bends = drawn.iter().copied().take(drawn.len().saturating_sub(1)).skip(1);
            let ends = [end(flow.from, from, drawn.first()), end(flow.to, to, drawn.last())];
            Route([ends[0]].into_iter().chain(bends).chain([ends[1]]).collect())
        };
        let around =
            |all: &[usize]| all.iter().filter_map(|it| shapes[*it]).reduce(|a, b| a.union(b));
        Self {
            contents: diagram.scopes.iter().map(|it| around(&it.elements)).collect(),
            flows: diagram.flows.iter().map(route).collect(),
            messages: diagram.messages.iter().map(route).collect(),
            shapes,
        }
    }

    pub(super) fn centre(&self, element: usize) -> Option<Point> {
        self.shapes[element].map(|it| it.center().round())
    }

    /// A collapsed sub-process has its content drawn elsewhere.
    pub(super) fn placement(&self, owner: usize, scope: usize) -> Placement {
        match (self.shapes[owner], self.contents[scope]) {
            (Some(shape), Some(content)) if shape.contains(content.center()) => {
                Placement::InPlace { is_folded: false }
            }
            (Some(shape), Some(_)) => Placement::At(shape.center().round()),
            _ => Placement::InPlace { is_folded: true },
        }
    }

    /// Where a scope's last place and transition stand: in line after its content, or one above
    /// the other where its frame leaves no room for that.
    pub(super) fn exit(&self, owner: Option<usize>, scope: usize) -> Option<[Point; 2]> {
        let content = self.contents[scope]?;
        let frame = owner.and_then(|it| self.shapes[it]).filter(|it| it.contains(content.center()));
        let at = |x: f64, y: f64| Point::new(content.x1 + x, content.center().y + y).round();
        Some(match frame.is_some_and(|it| it.x1 - content.x1 < 80.0) {
            true => [at(-10.0, 50.0), at(25.0, 0.0)],
            false => [at(30.0, 0.0), at(70.0, 0.0)],
        })
    }

    pub(super) fn beside(&self, element: usize, x: f64, y: f64) -> Option<Point> {
        Some(self.centre(element)? + Vec2::new(x, y))
    }

    /// The way in which tokens pass through an element, along an axis.
    pub(super) fn heading(&self, diagram: &Diagram<'_>, element: usize) -> Vec2 {
        let element = &diagram.elements[element];
        let leaving = element.outgoing.first().and_then(|it| self.flows[*it].0.first_chunk::<2>());
        let arriving = || self.flows[*element.incoming.first()?].0.last_chunk::<2>();
        match leaving.or_else(arriving).map(|[from, to]| *to - *from) {
            Some(way) if way.y.abs() > way.x.abs() => Vec2::new(0.0, way.y.signum()),
            Some(way) => Vec2::new(way.x.signum(), 0.0),
            None => Vec2::new(1.0, 0.0),
        }
    }
}

fn bounds(shape: Node<'_, '_>) -> Option<Rect> {
    let bounds = child(shape, "Bounds")?;
    let size = point(bounds, "width", "height").unwrap_or_default();
    Some(Rect::from_origin_size(point(bounds, "x", "y")?, size.to_vec2().to_size()))
}

fn notes(node: Node<'_, '_>, shapes: &HashMap<&str, Rect>, draft: &mut Draft) {
    for inner in
        elements(node).filter(|it| !matches!(tag(*it), "BPMNDiagram" | "extensionElements"))
    {
        let shape = inner.attribute("id").and_then(|id| shapes.get(id));
        match (tag(inner), shape) {
            ("textAnnotation", _) => {
                let text = child(inner, "text").map(own_text).unwrap_or_default();
                draft.note(&text, shape.map(Rect::origin).unwrap_or_default());
            }
            ("participant", Some(shape)) => {
                draft.note(&name(inner), shape.origin() - Vec2::new(0.0, 24.0))
            }
            ("lane", Some(shape)) => draft.note(&name(inner), shape.origin() + Vec2::new(4.0, 4.0)),
            _ => {}
        }
        notes(inner, shapes, draft);
    }
}
