//! PNML, in the standard's form and in the dialects of the tools that write it.

mod amounts;
mod annotations;
mod arcs;
mod extras;
mod nodes;
mod pages;
mod symmetric;
mod values;
mod vocabulary;
mod write;

use roxmltree::Node;

use self::pages::NetReader;
use self::write::{Dialect, write};
use super::table::{Entry, Reader};
use super::xml::{child, elements, tag};
use super::{ReadError, Reading, foreign, limits};
use crate::model::Sheet;

/// The `tool` of our own `<toolspecific>` elements.
const TOOL: &str = "Refinet";

pub(super) const FORMAT: Entry = Entry {
    also_reads: &["tapn", "apnml"],
    reader: Some(Reader::Xml {
        recognises: |root| tag(root) == "pnml" || (tag(root) == "net" && !is_timenet(root)),
        read,
        vocabulary: &vocabulary::VOCABULARY,
    }),
    write_net: Some(|out, sheet, budget| write(out, sheet, Dialect::Standard, budget)),
    ..Entry::new("PNML", &["pnml", "xml"])
};

pub(super) const PROM_FORMAT: Entry = Entry {
    write_net: Some(|out, sheet, budget| write(out, sheet, Dialect::Prom, budget)),
    ..Entry::new("PNML for ProM", &["apnml"])
};

pub(super) fn is_timenet(root: Node<'_, '_>) -> bool {
    root.has_attribute("netclass")
}

fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    if child(root, "feature").is_some_and(|it| it.attribute("isColored") == Some("true")) {
        return Err(foreign::unsupported("a coloured TAPAAL net", "export it as PNML"));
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
    let groups = std::iter::once(components.as_slice()).chain(others.chunks(1));
    groups
        .filter(|nets| !nets.is_empty())
        .map(|nets| NetReader::read(root, nets, reading))
        .collect()
}
