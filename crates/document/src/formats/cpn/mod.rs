//! CPN Tools files, formats 5 and 6.

mod declarations;
mod elements;
mod instances;
mod losses;
mod pages;
#[cfg(test)]
mod tests;
mod write;

use refinet_core::Budget;
use roxmltree::Node;
pub(crate) use write::write;

use crate::formats::xml::{child, elements, tag};
use crate::model::Sheet;

/// CPN Tools writes names inside the nodes, and we beside them, which takes more room.
const SCALE: f64 = 1.5;

/// The flattened net of a `<workspaceElements>`, and warnings. Time delays, code segments and
/// priorities are refused here; an inscription with an error is kept, for the user to mend.
pub(crate) fn read(
    root: Node<'_, '_>,
    name: &str,
    budget: &Budget,
) -> Result<(Sheet, Vec<String>), String> {
    let net = child(root, "cpnet").ok_or("it has no <cpnet>")?;
    let mut warnings = Vec::new();
    if let Some(format) = child(root, "generator")
        .and_then(|it| it.attribute("format"))
        .filter(|it| !matches!(*it, "5" | "6"))
    {
        warnings.push(format!("The file has format {format}, and is read as format 6."));
    }
    let mut sheet = pages::flatten(net, &mut warnings, budget)?;
    (sheet.name, sheet.declarations) =
        (name.to_owned(), Some(child(net, "globbox").map(declarations::read).unwrap_or_default()));
    if net.descendants().any(|it| tag(it) == "monitor") {
        warnings.push("Monitors are left out.".to_owned());
    }
    sheet.validate().map_err(|flaw| flaw.to_string())?;
    warnings.extend(
        crate::colour::check(&sheet, budget).map_err(|stopped| stopped.to_string())?.warnings(),
    );
    Ok((sheet, warnings))
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    elements(node).filter(move |it| tag(*it) == name)
}

/// The element's own text, without that of its children.
fn own_text(node: Node<'_, '_>) -> String {
    node.children()
        .filter(Node::is_text)
        .filter_map(|it| it.text())
        .collect::<String>()
        .trim()
        .to_owned()
}
