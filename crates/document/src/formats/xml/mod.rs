//! XML, parsed within the limits. Nothing outside the text is ever fetched.

mod audit;
mod mend;

use std::fmt::Display;

use kurbo::Point;
use roxmltree::{Document, Error, Node, ParsingOptions};

pub(super) use self::audit::{Vocabulary, Words};
pub(super) use self::mend::mended;
use super::text::coordinate;
use super::{ReadError, limits};
pub(crate) use crate::storage::{Escaped, can_hold};

/// Elements nest at most 128 deep in the result, so a reader may recurse.
pub(crate) fn parse(text: &str) -> Result<Document<'_>, ReadError> {
    check_markup(text)?;
    let nodes_limit = limits::XML_NODES.most as u32;
    let options = ParsingOptions { allow_dtd: true, nodes_limit, entity_resolver: None };
    Document::parse_with_options(text, options).map_err(|error| match error {
        Error::NodesLimitReached => limits::XML_NODES.exceeded(),
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode | Error::NoRootNode => {
            ReadError::at(text, text.len(), "the file is cut off: its XML ends too early")
        }
        _ => {
            let at = error.pos();
            let cause = error.to_string().replace(&format!(" at {at}"), "");
            ReadError::on_line(at.row as usize, at.col as usize, format!("broken XML: {cause}"))
        }
    })
}

/// Refuses, in one pass, what would cost the parser more than linear time or memory.
fn check_markup(text: &str) -> Result<(), ReadError> {
    let (mut depth, mut entities, mut longest_entity) = (0_usize, 0, 0);
    let mut rest = text;
    while let Some((_, markup)) = rest.split_once('<') {
        let after = |end: &str| markup.split_once(end).map_or("", |(_, rest)| rest);
        rest = match markup.as_bytes() {
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                markup
            }
            [b'?', ..] => after("?>"),
            [b'!', b'-', b'-', ..] => markup[3..].split_once("-->").map_or("", |(_, rest)| rest),
            [b'!', b'[', ..] => after("]]>"),
            [b'!', ..] => {
                let (length, _) = tag_end(markup, b"[>");
                if let Some(entity) = markup[..length].strip_prefix("!ENTITY") {
                    check_entity(entity)
                        .map_err(|cause| ReadError::at(text, text.len() - markup.len(), cause))?;
                    entities += 1;
                    limits::ENTITIES.check(entities)?;
                    longest_entity = longest_entity.max(length);
                }
                &markup[length..]
            }
            _ => {
                let (length, attributes) = tag_end(markup, b">");
                limits::ATTRIBUTES.check(attributes)?;
                depth += usize::from(!markup[..length].ends_with('/'));
                limits::NESTING.check(depth)?;
                &markup[length..]
            }
        };
    }
    if entities > 0 {
        limits::EXPANSION.check(text.matches('&').count().saturating_mul(longest_entity))?;
    }
    Ok(())
}

/// The offset of the first of `ends` outside quotes, and the number of quoted values before it.
fn tag_end(markup: &str, ends: &[u8]) -> (usize, usize) {
    let (mut quote, mut values) = (None, 0);
    for (offset, byte) in markup.bytes().enumerate() {
        match (quote, byte) {
            (Some(open), _) if open == byte => quote = None,
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (None, b'>' | b'[') if ends.contains(&byte) => return (offset, values),
            _ => {}
        }
    }
    (markup.len(), values)
}

fn check_entity(declaration: &str) -> Result<(), &'static str> {
    let (head, value) = declaration.split_once(['"', '\'']).unwrap_or((declaration, ""));
    if head.split_whitespace().skip(1).any(|word| matches!(word, "SYSTEM" | "PUBLIC")) {
        Err("it declares an external entity, and those are never fetched")
    } else if value.contains('<') || value.split('&').skip(1).any(|it| !it.starts_with('#')) {
        Err("an entity holds markup or another entity, which is over the limit on entity expansion")
    } else {
        Ok(())
    }
}

/// An error at the line and column where `node` starts.
pub(crate) fn error_at(node: Node<'_, '_>, cause: impl Display) -> ReadError {
    ReadError::at(node.document().input_text(), node.range().start, cause)
}

/// The element's name without its namespace.
pub(crate) fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

pub(crate) fn elements<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

pub(crate) fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|child| tag(*child) == name)
}

pub(crate) fn children<'a, 'i>(
    node: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    elements(node).filter(move |it| tag(*it) == name)
}

/// The element's own text, without that of its children or the blanks around it.
pub(crate) fn own_text(node: Node<'_, '_>) -> String {
    let pieces = node.children().filter(Node::is_text).filter_map(|it| it.text());
    pieces.collect::<String>().trim().to_owned()
}

pub(crate) fn required<'a>(node: Node<'a, '_>, attribute: &str) -> Result<&'a str, ReadError> {
    let missing = || error_at(node, format_args!("this <{}> has no {attribute}", tag(node)));
    node.attribute(attribute).filter(|value| !value.is_empty()).ok_or_else(missing)
}

/// The point in two attributes, if both are numbers.
pub(crate) fn point(node: Node<'_, '_>, x: &str, y: &str) -> Option<Point> {
    Some(Point::new(coordinate(node.attribute(x)?)?, coordinate(node.attribute(y)?)?))
}
