//! PNML, in the standard's form and in the dialects of the tools that write it.

mod annotations;
mod arcs;
mod nodes;
mod pages;
mod values;
mod write;

use roxmltree::Node;

use self::pages::NetReader;
pub(super) use self::write::write;
use super::xml::{child, elements, tag};
use super::{ReadError, Reading, limits};
use crate::model::Sheet;

/// The `tool` of our own `<toolspecific>` elements.
const TOOL: &str = "Refinet";

pub(super) fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    if child(root, "feature").is_some_and(|it| it.attribute("isColored") == Some("true")) {
        return Err(ReadError::new("it is a coloured TAPAAL net, which cannot be read"));
    }
    let holders = std::iter::once(root).chain(elements(root).filter(|it| tag(*it) == "module"));
    let mut nets: Vec<_> = holders.flat_map(elements).filter(|it| tag(*it) == "net").collect();
    if tag(root) == "net" {
        nets = vec![root];
    }
    if nets.is_empty() {
        return Err(ReadError::new("this PNML file holds no net"));
    }
    limits::NETS.check(nets.len())?;
    if child(root, "query").is_some() {
        reading.leave_out("queries");
    }
    // TAPAAL's active nets are the components of one model.
    let (components, others): (Vec<_>, Vec<_>) =
        nets.into_iter().partition(|net| net.attribute("active") == Some("true"));
    if components.len() > 1 {
        reading.warn("The active components were joined into one net at the nodes they share.");
    }
    let groups = std::iter::once(components.as_slice()).chain(others.chunks(1));
    groups
        .filter(|nets| !nets.is_empty())
        .map(|nets| NetReader::read(root, nets, reading))
        .collect()
}
