//! What the elements of a page say.

use kurbo::Point;
use roxmltree::Node;

use super::{SCALE, own_text};
use crate::formats::xml::{child, point};

pub(super) fn id<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("id").unwrap_or_default()
}

pub(super) fn text(node: Node<'_, '_>) -> String {
    child(node, "text").map(own_text).unwrap_or_default()
}

pub(super) fn inscription(node: Node<'_, '_>, name: &str) -> String {
    child(node, name).map(text).unwrap_or_default()
}

pub(super) fn name(node: Node<'_, '_>) -> String {
    text(node).split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn page_name<'a>(page: Node<'a, '_>) -> &'a str {
    child(page, "pageattr").and_then(|it| it.attribute("name")).unwrap_or_default()
}

/// In CPN Tools y grows upwards.
pub(super) fn position(node: Node<'_, '_>) -> Point {
    let at = child(node, "posattr").and_then(|it| point(it, "x", "y")).unwrap_or_default();
    Point::new(at.x * SCALE, 0.0 - at.y * SCALE)
}
