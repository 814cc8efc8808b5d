//! What the elements of a page say.

use kurbo::Point;
use roxmltree::Node;

use super::{SCALE, own_text};
use crate::formats::xml::{child, error_at};

pub(super) fn refusal(node: Node<'_, '_>, cause: impl std::fmt::Display) -> String {
    error_at(node, cause).to_string()
}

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
    let number = |axis| {
        child(node, "posattr")?
            .attribute(axis)?
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|it| it.is_finite())
    };
    Point::new(number("x").unwrap_or(0.0) * SCALE, 0.0 - number("y").unwrap_or(0.0) * SCALE)
}
