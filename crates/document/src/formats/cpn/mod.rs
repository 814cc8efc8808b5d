//! CPN Tools files, formats 5 and 6.

mod declarations;
mod elements;
mod hierarchy;
mod instances;
mod losses;
mod pages;
#[cfg(test)]
mod tests;
mod transitions;
mod vocabulary;
mod write;

use roxmltree::Node;

use super::table::{Entry, Reader};
use super::xml::{child, children, own_text, tag};
use super::{ReadError, Reading, WriteError, geometry};
use crate::layout::laid_out;
use crate::model::{Aside, Sheet};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Xml {
        recognises: |root| tag(root) == "workspaceElements",
        read,
        vocabulary: &vocabulary::VOCABULARY,
    }),
    write_net: Some(|out, sheet, budget| {
        let (text, warnings) = write::write(&*laid_out(sheet, budget)?).map_err(WriteError::new)?;
        out.text = text;
        out.warnings.extend(warnings);
        Ok(())
    }),
    ..Entry::new("CPN Tools", &["cpn"])
};

/// CPN Tools writes names inside the nodes, and we beside them, which takes more room.
const SCALE: f64 = 1.5;

/// An inscription with an error is kept, for the user to mend.
fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    let net = child(root, "cpnet").ok_or_else(|| ReadError::new("it has no <cpnet>"))?;
    let format = child(root, "generator").and_then(|it| it.attribute("format"));
    if let Some(format) = format.filter(|it| !matches!(*it, "5" | "6")) {
        reading.warn(format!("The file has format {format}, and is read as format 6."));
    }
    let (mut sheet, mut pages) = pages::flatten(net, reading)?;
    let options = child(net, "options").into_iter().flat_map(|it| children(it, "option"));
    let mut flags = options
        .filter(|it| it.attribute("name") == Some("realtimestamp"))
        .flat_map(|it| it.descendants());
    let has_real_time = flags.any(|it| it.text().is_some_and(|it| it.trim() == "true"));
    let text = child(net, "globbox").map(|it| declarations::read(it, has_real_time));
    sheet.declarations = Some(text.unwrap_or_default());
    let has = |kind| sheet.transitions.values().any(|it| it.aside.contains_key(&kind));
    let kinds = [
        (Aside::Delay, has(Aside::Delay) || sheet.has_timed_places()),
        (Aside::Code, has(Aside::Code)),
    ];
    sheet.ignored.extend(kinds.iter().filter(|it| it.1).map(|it| it.0.noun().to_owned()));
    if transitions::reads_the_clock(&sheet) {
        sheet.ignored.push("that the clock moves (time() is always 0)".to_owned());
    }
    if net.descendants().any(|it| tag(it) == "monitor") {
        reading.leave_out("monitors");
    }
    pages.compose(&mut sheet);
    geometry::keep_in_range(&mut sheet, reading);
    pages.lift_shared_places(&sheet);
    pages.into_parts(&mut sheet);
    sheet.validate().map_err(ReadError::new)?;
    reading.warnings.extend(crate::colour::check(&sheet, &reading.meter.budget)?.warnings());
    Ok(vec![sheet])
}
