//! From a plain net to a coloured one, from that to a more abstract one, and back to a plain one.

use refinet_core::Budget;
use refinet_core::colour::{
    AbstractionError, ColouredNet, Failure, Inscriptions, derive, signs, unfold,
};
use refinet_core::graph::marking_graph;
use refinet_core::net::{Net, Obstacle, PlaceId, Semantics};

use super::Spot;
use crate::model::{Id, Sheet};

/// Makes it a coloured net with the same behaviour, whose tokens are all `()` until places are given
/// colour sets. Where the elementary rule blocks a transition, the place gets the capacity 1.
pub fn make_coloured(sheet: &mut Sheet, budget: &Budget) {
    if sheet.is_coloured() {
        return;
    }
    if let (Semantics::Elementary, Ok(net)) = (sheet.semantics, sheet.to_net()) {
        for place in blocking_places(&net, budget) {
            sheet
                .places
                .get_mut(&net.id(place).into())
                .into_iter()
                .for_each(|it| it.capacity = Some(1));
        }
        // The elementary rule never lets a self-loop fire.
        for transition in net
            .transitions()
            .filter(|it| net.inputs(*it).iter().any(|place| net.outputs(*it).contains(place)))
        {
            Spot::Guard(net.id(transition).into()).set_text(sheet, "false");
        }
    }
    (sheet.semantics, sheet.declarations) = (Semantics::PlaceTransition, Some(String::new()));
}

/// All places, where there are too many markings to tell.
fn blocking_places(net: &Net, budget: &Budget) -> Vec<PlaceId> {
    let most = (100_000 / net.node_count().max(1)).max(1);
    let Ok(listed) = marking_graph(net, net.initial(), &budget.clone().with_states(most)).whole()
    else {
        return net.places().collect();
    };
    let cases = listed.states().flat_map(|marking| {
        net.transitions().map(move |it| net.obstacles(marking, it).collect::<Vec<_>>())
    });
    let only_contact = cases.filter(|all| all.iter().all(|it| matches!(it, Obstacle::Contact(_))));
    only_contact.flatten().map(Obstacle::place).collect()
}

/// The place/transition net of the sheet's coloured net, without positions, and what it does not keep.
pub fn unfolded(
    sheet: &Sheet,
    net: &ColouredNet,
    budget: &Budget,
) -> Result<(Sheet, Vec<String>), Failure> {
    let unfolded = unfold(net, budget)?;
    let plain = unfolded.net.with_ends(unfolded.ends);
    Ok((Sheet::from_net(format!("{} unfolded", sheet.name), &plain), unfolded.warnings))
}

/// The abstract net that the sheet's abstraction gives, drawn like the sheet.
pub fn abstracted(
    sheet: &Sheet,
    net: &ColouredNet,
    budget: &Budget,
) -> Result<Sheet, AbstractionError> {
    let text = derive(net, &sheet.data_refinement.rules(), budget)?;
    Ok(inscribed(sheet, format!("{} abstracted", sheet.name), text))
}

/// The net in which integers are their signs, drawn like the sheet.
pub fn signed(
    sheet: &Sheet,
    net: &ColouredNet,
    budget: &Budget,
) -> Result<Sheet, AbstractionError> {
    Ok(inscribed(sheet, format!("{} (signs)", sheet.name), signs(net, budget)?))
}

fn inscribed(sheet: &Sheet, name: String, text: Inscriptions) -> Sheet {
    let mut result = drawn_like(sheet, name);
    for (id, set) in sheet.places.ids().zip(&text.colour_sets) {
        result.places.get_mut(id).into_iter().for_each(|place| place.colour_set.clone_from(set));
    }
    result.declarations = Some(text.declarations);
    // Their values are not those of the abstract colour sets.
    result.coloured_ends.clear();
    let tokens = sheet.places.ids().map(Id::clone).map(Spot::Tokens).zip(&text.tokens);
    for (spot, text) in
        tokens.chain(sheet.transitions.ids().map(Id::clone).map(Spot::Guard).zip(&text.guards))
    {
        spot.set_text(&mut result, text);
    }
    for (id, arc) in sheet.arcs.ids().zip(text.arcs) {
        if let Some(drawn) = result.arcs.get_mut(id) {
            (drawn.weight, drawn.expression) = (arc.weight, arc.expression);
        }
    }
    result
}

/// The same coloured net and drawing, without all that is attached to it.
pub fn drawn_like(sheet: &Sheet, name: String) -> Sheet {
    let Sheet { declares_final, other_ends, declarations, places, transitions, arcs, .. } =
        sheet.clone();
    Sheet {
        declares_final,
        other_ends,
        coloured_ends: sheet.coloured_ends.clone(),
        declarations,
        places,
        transitions,
        arcs,
        ..Sheet::new(name)
    }
}
