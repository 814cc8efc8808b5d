//! From a recipe to the sheet's nodes, arcs and drawing.

use refinet_core::compose::services::by_places;
use refinet_core::compose::{ComposeError, Composed, Part, by_labels};
use refinet_core::net::{Net, Node};

use super::arrange::{Block, arrange};
use super::colouring::inscribe;
use super::operands::{skeleton_of, unfit};
use super::{By, Operands};
use crate::model::{Id, Project, Sheet};

/// Compositions of compositions can double at each level.
const MOST_NODES: usize = 200_000;

/// On failure the sheet is left empty, so that nothing is checked or played that is out of date.
pub(super) fn build(project: &Project, sheet: &mut Sheet) -> Result<(), ComposeError> {
    let built = build_plain(project, sheet);
    match &built {
        Ok(()) => {
            sheet.composition.touches.clone().apply(sheet);
            if let Some(tokens) = sheet.composition.final_tokens.clone() {
                sheet.declare_final(Some(&tokens));
                sheet.other_ends.clone_from(&sheet.composition.other_ends);
            }
            sheet.coloured_ends.clone_from(&sheet.composition.coloured_ends);
        }
        Err(trouble) => sheet.composition.built.trouble = Some(trouble.to_string()),
    }
    built
}

/// Without the user's touches to the drawing.
pub(super) fn build_plain(project: &Project, sheet: &mut Sheet) -> Result<(), ComposeError> {
    sheet.clear_net();
    let parts = sheets(project, &sheet.composition.parts);
    if parts.iter().map(|part| part.node_count()).sum::<usize>() > MOST_NODES {
        return Err(unfit("its parts are too large to compose"));
    }
    match sheet.composition.by.clone() {
        Some(By::Interface { net, .. }) => {
            let square = project.square(sheet)?;
            let image = |node: Node| {
                let side = &square.sides[0];
                let image = side.onto_interface.get(square.whole.origin_in(0, node)?)?;
                Some(Id::from(square.interface.id(image)))
            };
            let nets = square.sides.each_ref().map(|side| &side.net);
            let mut blocks = adopt(sheet, &square.whole, &parts, &nets);
            if let Some(interface) = project.net(&net) {
                let shared =
                    square.whole.net.nodes().filter(|it| square.whole.origins(*it).len() > 1);
                let members =
                    shared.filter_map(|it| Some((square.whole.net.id(it).into(), image(it)?)));
                blocks.insert(1, Block { source: interface, members: members.collect() });
            }
            arrange(sheet, &blocks);
            let seen = sheet.composition.attacker().map(|side| square.places_of(side));
            if let Some(seen) = seen {
                let seen = seen.into_iter().map(|place| Id::from(square.whole.net.id(place)));
                sheet.observe(seen.collect::<Vec<_>>().iter(), true);
                return Ok(());
            }
        }
        Some(By::Places) => join(project, sheet, by_places)?,
        Some(By::Labels) | None => join(project, sheet, by_labels)?,
    }
    sheet.observe(sheet.composition.observed.clone().iter(), true);
    Ok(())
}

/// Makes the sheet draw what `compose` makes of its parts.
pub(super) fn join(
    project: &Project,
    sheet: &mut Sheet,
    compose: fn(&[Part]) -> Result<Composed, ComposeError>,
) -> Result<(), ComposeError> {
    let operands = Operands::by(project, &sheet.composition.parts, skeleton_of)?;
    let (given, parts) = (operands.parts(), sheets(project, operands.ids()));
    let (nets, whole) = (Vec::from_iter(given.iter().map(|part| part.net)), compose(&given)?);
    let blocks = adopt(sheet, &whole, &parts, &nets);
    if parts.iter().any(|part| part.is_coloured()) {
        inscribe(sheet, &whole, &parts, &nets).inspect_err(|_| sheet.clear_net())?;
    }
    arrange(sheet, &blocks);
    Ok(())
}

fn sheets<'a>(project: &'a Project, ids: &[Id]) -> Vec<&'a Sheet> {
    ids.iter().filter_map(|id| Some(project.net(id)?.as_ref())).collect()
}

/// Makes the sheet draw the whole, and says which of its nodes each part has to itself.
fn adopt<'a>(
    sheet: &mut Sheet,
    whole: &Composed,
    parts: &[&'a Sheet],
    nets: &[&Net],
) -> Vec<Block<'a>> {
    sheet.adopt(&whole.net);
    sheet.ignored = parts.iter().flat_map(|part| part.ignored.iter().cloned()).collect();
    sheet.ignored.sort();
    sheet.ignored.dedup();
    let id = |node: &Node| Id::from(whole.net.id(*node));
    let built = &mut sheet.composition.built;
    let remarks = whole.remarks.iter();
    built.remarks =
        remarks.map(|it| (it.text.clone(), it.nodes.iter().map(id).collect())).collect();
    let mut blocks: Vec<Block> =
        parts.iter().map(|source| Block { source, members: Vec::new() }).collect();
    for node in whole.net.nodes() {
        if let [origin] = whole.origins(node) {
            built.homes.insert(id(&node), origin.part);
            blocks[origin.part].members.push((id(&node), nets[origin.part].id(origin.node).into()));
        }
    }
    blocks
}

impl Sheet {
    /// Says whether an observer sees these places; other nodes are passed over.
    pub fn observe<'a>(&mut self, nodes: impl IntoIterator<Item = &'a Id>, observed: bool) {
        for node in nodes {
            if let Some(place) = self.places.get_mut(node) {
                place.observed = observed;
            }
        }
    }
}
