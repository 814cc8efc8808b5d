//! Coloured parts are composed as their skeletons are, and the whole then gets their inscriptions.

use foldhash::HashMap;
use refinet_core::colour::{Declaring, merged_declarations, merged_guards};
use refinet_core::compose::{ComposeError, Composed};
use refinet_core::net::{Net, Node, Semantics};
use refinet_core::words::quoted;

use super::operands::unfit;
use crate::model::{Arc, ArcStyle, Id, Sheet};

/// With a token on each place that has an expression for some, so that a workflow shows its shape.
pub(super) fn skeleton(part: &Sheet) -> Result<Net, ComposeError> {
    let mut plain = part.clone();
    plain.places.change_all(|_, it| it.tokens += u64::from(!it.coloured_tokens.trim().is_empty()));
    Ok(plain.to_net()?)
}

/// `sheet` draws the whole. `nets` are the skeletons of the parts.
pub(super) fn inscribe(
    sheet: &mut Sheet,
    whole: &Composed,
    parts: &[&Sheet],
    nets: &[&Net],
) -> Result<(), ComposeError> {
    let origins = |node: Node| -> Vec<(usize, Id)> {
        whole.origins(node).iter().map(|it| (it.part, nets[it.part].id(it.node).into())).collect()
    };
    let origins: HashMap<Id, _> =
        whole.net.nodes().map(|node| (whole.net.id(node).into(), origins(node))).collect();
    (sheet.semantics, sheet.declarations) =
        (Semantics::PlaceTransition, Some(declarations(parts)?));
    for node in whole.net.nodes() {
        let (id, name) = (Id::from(whole.net.id(node)), whole.net.names([node]));
        let given = origins[&id].iter().filter(|it| parts[it.0].is_coloured());
        if let Some(place) = sheet.places.get_mut(&id) {
            let all = origins[&id].iter().filter_map(|(at, id)| parts[*at].places.get(id));
            let sets =
                all.map(|it| Some(it.colour_set.trim()).filter(|it| *it != "UNIT").unwrap_or(""));
            place.colour_set = agreed(sets, || format!("the colour set of {name}"))?;
            let given = given.filter_map(|(at, id)| parts[*at].places.get(id));
            if let Some(marked) = given.into_iter().find(|it| !it.coloured_tokens.trim().is_empty())
            {
                (place.tokens, place.coloured_tokens) = (0, marked.coloured_tokens.clone());
            }
        } else if let Some(transition) = sheet.transitions.get_mut(&id) {
            let given = given.filter_map(|(at, id)| parts[*at].transitions.get(id));
            transition.guard = merged_guards(given.clone().map(|it| it.guard.as_str()));
            let priorities = given.clone().map(|it| it.priority.trim()).filter(|it| !it.is_empty());
            transition.priority = agreed(priorities, || format!("the priority of {name}"))?;
            for (kind, text) in given.flat_map(|it| &it.aside) {
                let kept = transition.aside.entry(*kind).or_default();
                *kept = format!("{kept}\n{text}").trim().to_owned();
            }
        }
    }
    inscribe_arcs(sheet, parts, &origins);
    Ok(())
}

fn declarations(parts: &[&Sheet]) -> Result<String, ComposeError> {
    let coloured = parts.iter().filter(|it| it.is_coloured());
    let texts: Vec<Vec<&str>> = coloured.clone().map(|it| it.inscriptions().collect()).collect();
    let declaring = coloured.zip(&texts).map(|(part, inscriptions)| {
        let declarations = part.declarations.as_deref().unwrap_or_default();
        Declaring { name: &part.name, declarations, inscriptions }
    });
    merged_declarations(&Vec::from_iter(declaring)).map_err(unfit)
}

fn agreed<'a>(
    mut texts: impl Iterator<Item = &'a str>,
    what: impl FnOnce() -> String,
) -> Result<String, ComposeError> {
    let first = texts.next().unwrap_or_default();
    let Some(other) = texts.find(|it| *it != first) else { return Ok(first.to_owned()) };
    let [first, other] = [first, other].map(|it| quoted(if it.is_empty() { "UNIT" } else { it }));
    Err(unfit(format!("{} is {first} in one part, and {other} in another", what())))
}

/// Arcs side by side are one in a skeleton, and become several again.
fn inscribe_arcs(sheet: &mut Sheet, parts: &[&Sheet], origins: &HashMap<Id, Vec<(usize, Id)>>) {
    let mut given: HashMap<(usize, &Id, &Id, ArcStyle), Vec<&Arc>> = HashMap::default();
    for (at, part) in parts.iter().enumerate().filter(|it| it.1.is_coloured()) {
        part.arcs
            .values()
            .for_each(|it| given.entry((at, &it.from, &it.to, it.style)).or_default().push(it));
    }
    let mut further = Vec::new();
    sheet.arcs.change_all(|_, arc| {
        let pairs = origins[&arc.from].iter().flat_map(|from| {
            origins[&arc.to].iter().filter(|to| to.0 == from.0).map(move |to| (from, to))
        });
        let own = pairs.filter_map(|(from, to)| given.get(&(from.0, &from.1, &to.1, arc.style)));
        let inscribed =
            |it: &&Arc| Arc { weight: it.weight, expression: it.expression.clone(), ..arc.clone() };
        let mut all = own.flatten().map(inscribed).collect::<Vec<_>>().into_iter();
        all.next().into_iter().for_each(|first| *arc = first);
        further.extend(all);
    });
    further.into_iter().for_each(|arc| _ = sheet.add_arc(arc));
}

impl Sheet {
    /// The texts of its nodes and arcs, in the order of its tables.
    pub(super) fn inscriptions(&self) -> impl Iterator<Item = &str> {
        let places = self.places.values().flat_map(|it| [&it.colour_set, &it.coloured_tokens]);
        let transitions = self.transitions.values().flat_map(|it| [&it.guard, &it.priority]);
        let arcs = self.arcs.values().map(|it| &it.expression);
        places.chain(transitions).chain(arcs).map(String::as_str)
    }
}
