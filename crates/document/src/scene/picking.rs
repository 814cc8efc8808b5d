//! What lies under the pointer, in a box or inside a lasso.

use kurbo::{BezPath, PathEl, Point, Rect, Shape as _};
use refinet_core::net::Node;

use super::drawing::Part;
use super::{Drawing, DrawnNode, PLACE_RADIUS};
use crate::model::{Id, Item};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hit {
    Node(Node),
    /// On a node's outline or just outside it, where an arc starts.
    Rim(Node),
    /// A node's caption.
    Name(Node),
    /// An arc or its caption.
    Arc(Id),
    Note(Id),
}

impl Hit {
    /// The node that was hit, wherever it was.
    pub fn node(&self) -> Option<Node> {
        match self {
            Self::Node(node) | Self::Rim(node) | Self::Name(node) => Some(*node),
            Self::Arc(_) | Self::Note(_) => None,
        }
    }
}

impl Drawing {
    /// `reach` is how far the pointer may miss a line. Nodes that are smaller than that have no rim.
    pub fn hit(&self, point: Point, reach: f64) -> Option<Hit> {
        let rim = reach.clamp(9.0, 14.0);
        let near = Rect::from_points(point, point).inflate(reach.max(rim), reach.max(rim));
        let ranked = self.parts_in(Some(near)).into_iter().rev().filter_map(|part| match part {
            Part::Node(at) => {
                let node = &self.nodes()[at];
                match node.outline.distance(point) {
                    inside if inside < -3.0 => Some((0, 0.0, Hit::Node(node.node))),
                    close if reach > PLACE_RADIUS => {
                        (close <= reach).then_some((1, close, Hit::Node(node.node)))
                    }
                    close => (close <= rim).then_some((1, close, Hit::Rim(node.node))),
                }
            }
            Part::NodeCaption(at) => self
                .rect_of(part)
                .contains(point)
                .then(|| (2, 0.0, Hit::Name(self.nodes()[at].node))),
            Part::ArcCaption(at) => self
                .rect_of(part)
                .contains(point)
                .then(|| (3, 0.0, Hit::Arc(self.arcs()[at].id.clone()))),
            Part::Arc(at) => {
                let distance = self.arcs()[at].route.distance(point);
                (distance <= reach).then(|| (4, distance, Hit::Arc(self.arcs()[at].id.clone())))
            }
            Part::Note(at) => self
                .rect_of(part)
                .contains(point)
                .then(|| (5, 0.0, Hit::Note(self.notes()[at].id.clone()))),
        });
        ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., hit)| hit)
    }

    /// The nearest arc within `reach`, whatever lies over it.
    pub fn arc_near(&self, point: Point, reach: f64) -> Option<&super::DrawnArc> {
        let near = self.parts_in(Some(Rect::from_points(point, point).inflate(reach, reach)));
        let arcs = near.into_iter().filter_map(|part| match part {
            Part::Arc(at) => Some((self.arcs()[at].route.distance(point), &self.arcs()[at])),
            _ => None,
        });
        arcs.filter(|it| it.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
    }

    pub fn item(&self, hit: &Hit) -> Item {
        match hit {
            Hit::Node(node) | Hit::Rim(node) | Hit::Name(node) => {
                Item::Node(self.node(*node).id.clone())
            }
            Hit::Arc(id) => Item::Arc(id.clone()),
            Hit::Note(id) => Item::Note(id.clone()),
        }
    }

    /// The nodes that touch the area.
    pub fn nodes_in(&self, area: Rect) -> impl Iterator<Item = &DrawnNode> {
        self.parts_in(Some(area)).into_iter().filter_map(move |part| match part {
            Part::Node(at) if self.rect_of(part).overlaps(area) => Some(&self.nodes()[at]),
            _ => None,
        })
    }

    /// The nodes and notes whose centres the polygon encloses, and the arcs between those nodes.
    pub fn items_inside(&self, polygon: &[Point]) -> Vec<Item> {
        let Some((first, others)) = polygon.split_first() else { return Vec::new() };
        let lines = others.iter().map(|corner| PathEl::LineTo(*corner));
        let path: BezPath =
            [PathEl::MoveTo(*first)].into_iter().chain(lines).chain([PathEl::ClosePath]).collect();
        let inside = |node: Node| path.contains(self.centre(node));
        let parts = self.parts_in(Some(path.bounding_box())).into_iter();
        let items = parts.filter_map(|part| match part {
            Part::Node(at) => {
                inside(self.nodes()[at].node).then(|| Item::Node(self.nodes()[at].id.clone()))
            }
            Part::Arc(at) => Some(&self.arcs()[at])
                .filter(|arc| inside(arc.from) && inside(arc.to))
                .map(|arc| Item::Arc(arc.id.clone())),
            Part::Note(at) => path
                .contains(self.rect_of(part).center())
                .then(|| Item::Note(self.notes()[at].id.clone())),
            Part::ArcCaption(_) | Part::NodeCaption(_) => None,
        });
        items.collect()
    }
}
