//! The many ways in which tools spell a value.

use roxmltree::Node;

use super::TOOL;
use crate::formats::ReadError;
use crate::formats::text::count;
use crate::formats::xml::{child, elements, error_at, tag};

/// What a label says: in `<text>`, `<value>`, a `value` attribute or the element itself.
pub(super) fn text(label: Node<'_, '_>) -> String {
    let holder = elements(label).find(|it| matches!(tag(*it), "text" | "value"));
    match (holder, label.attribute("value")) {
        (None, Some(value)) => value.to_owned(),
        // A comment cuts a text in pieces.
        _ => (holder.unwrap_or(label).children().filter(Node::is_text))
            .filter_map(|it| it.text())
            .collect(),
    }
}

/// The label `name` of a node, as an element or an attribute, unless it is blank.
pub(super) fn label(node: Node<'_, '_>, name: &str) -> Option<String> {
    let value = child(node, name).map(text).or_else(|| node.attribute(name).map(str::to_owned))?;
    Some(value.trim().to_owned()).filter(|value| !value.is_empty())
}

pub(super) fn number(node: Node<'_, '_>, text: &str) -> Result<u64, ReadError> {
    count(text).map_err(|cause| error_at(node, cause))
}

/// What we wrote about the node for ourselves.
pub(super) fn ours<'a, 'i>(node: Node<'a, 'i>) -> Option<Node<'a, 'i>> {
    elements(node).find(|it| tag(*it) == "toolspecific" && it.attribute("tool") == Some(TOOL))
}
