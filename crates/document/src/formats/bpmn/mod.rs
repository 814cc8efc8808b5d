//! BPMN 2.0, as a net that plays the diagram's token game. `docs/bpmn.md` states the translation.

mod diagram;
mod drawing;
mod events;
mod inclusive;
mod parse;
mod places;
mod plan;
mod prune;
mod steps;
#[cfg(test)]
mod tests;
mod vocabulary;

use roxmltree::Node;

use self::drawing::Drawing;
use self::places::Places;
use self::steps::Translation;
use super::draft::Draft;
use super::table::{Entry, Reader};
use super::xml::{child, tag};
use super::{ReadError, Reading, foreign};
use crate::model::Sheet;

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Xml { recognises, read, vocabulary: &vocabulary::VOCABULARY }),
    ..Entry::new("BPMN 2.0", &["bpmn", "bpmn2"])
};

fn recognises(root: Node<'_, '_>) -> bool {
    let is_bpmn = |uri: &str| uri.to_ascii_lowercase().contains("bpmn");
    tag(root) == "definitions"
        && (root.tag_name().namespace().is_some_and(is_bpmn) || child(root, "process").is_some())
}

fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    let mut draft = Draft::default();
    let diagram = parse::diagram(root, &mut draft, reading)?;
    if diagram.elements.is_empty() {
        return Err(if child(root, "choreography").is_some() {
            foreign::unsupported("a BPMN choreography", "draw its partners as pools with processes")
        } else {
            ReadError::new("this BPMN file holds no task, event or gateway")
        });
    }
    let drawing = Drawing::read(root, &diagram, &mut draft);
    let (places, plan) = Places::new(&diagram, &drawing);
    let mut plan =
        Translation { diagram: &diagram, drawing: &drawing, places, plan }.run(reading)?;
    prune::prune(&mut plan, &reading.meter.budget)?;
    plan.draw(&diagram, &drawing, &mut draft).map_err(ReadError::new)?;
    // A process has finished when no token is left.
    draft.sheet.declares_final = true;
    Ok(vec![draft.finish_drawn(reading)?])
}
