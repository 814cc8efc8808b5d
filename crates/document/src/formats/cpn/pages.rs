//! Flattening: each substitution transition gets its own copy of its page, and ports, sockets and
//! fusion sets become single places.

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;
use refinet_core::words::quoted;
use roxmltree::Node;

use super::children;
use super::elements::{id, inscription, name, page_name, position, text};
use super::instances::{Instance, instantiate, refuse_extensions};
use super::transitions::inscribe;
use crate::formats::pages::Pages;
use crate::formats::xml::{child, error_at};
use crate::formats::{ReadError, Reading};
use crate::model::{Arc, ArcStyle, Id, Note, Place, Sheet, Transition};

pub(super) fn flatten(
    net: Node<'_, '_>,
    reading: &mut Reading,
) -> Result<(Sheet, Pages), ReadError> {
    let instances = instantiate(net, &reading.meter.budget)?;
    refuse_extensions(&instances)?;
    let (mut sheet, mut pages) = (Sheet::default(), Pages::default());
    let places = add_places(&instances, net, &mut sheet, reading)?;
    for instance in &instances {
        reading.meter.budget.check()?;
        add_transitions(instance, &places, &mut sheet)?;
        add_page(instance, &mut pages, &mut sheet);
    }
    Ok((sheet, pages))
}

/// The pages are in the order of the instances. One with nothing but notes is left empty.
fn add_page(instance: &Instance, pages: &mut Pages, sheet: &mut Sheet) {
    let shape = instance.parent.and_then(|(_, substitution)| substitution.parent_element());
    let title = shape.map(name).filter(|it| !it.is_empty());
    let title = title.unwrap_or_else(|| instance.numbered(page_name(instance.page)));
    let page = pages.add(title, instance.parent.map(|it| it.0), shape.map(position).into());
    let nodes = || children(instance.page, "place").chain(children(instance.page, "trans"));
    let own = nodes().map(|it| instance.id(it)).filter(|id| sheet.has_node(id));
    pages.nodes.extend(own.map(|id| (id, page)));
    if instance.copy == 0 && nodes().next().is_some() {
        for label in children(instance.page, "Aux").filter(|it| !text(*it).is_empty()) {
            let id = sheet.notes.fresh_id("note");
            pages.notes.insert(id.clone(), page);
            sheet.notes.insert(id, Note::new(text(label), position(label)));
        }
    }
}

/// Gives, for each place of each instance, the id of the place that it has become.
fn add_places(
    instances: &[Instance],
    net: Node<'_, '_>,
    sheet: &mut Sheet,
    reading: &mut Reading,
) -> Result<Vec<Id>, ReadError> {
    let all: Vec<_> = instances
        .iter()
        .flat_map(|it| children(it.page, "place").map(move |place| (it, place)))
        .collect();
    let (mut glued, mut is_port) = (UnionFind::<usize>::new(all.len()), vec![false; all.len()]);
    for instance in instances {
        let Some((parent, substitution)) = instance.parent else { continue };
        let pairs = substitution
            .attribute("portsock")
            .unwrap_or_default()
            .split(['(', ')'])
            .filter_map(|it| it.split_once(','));
        for (port, socket) in pairs {
            let ends =
                instance.places.get(port.trim()).zip(instances[parent].places.get(socket.trim()));
            let (port, socket) = ends.ok_or_else(|| {
                error_at(
                    substitution,
                    format!("the port “{port}” or its socket “{socket}” does not exist"),
                )
            })?;
            is_port[*port] = true;
            glued.union(*port, *socket);
        }
    }
    let members = children(net, "fusion")
        .flat_map(|set| children(set, "fusion_elm").map(move |it| (it, set)));
    let sets: HashMap<&str, &str> = members
        .filter_map(|(it, set)| {
            Some((it.attribute("idref")?, set.attribute("name").unwrap_or(id(set))))
        })
        .collect();
    let mut first_members = HashMap::default();
    for (index, (_, place)) in all.iter().enumerate() {
        if let Some(set) =
            sets.get(id(*place)).copied().or_else(|| child(*place, "fusioninfo")?.attribute("name"))
        {
            glued.union(*first_members.entry(set).or_insert(index), index);
        }
    }
    let (mut ids, mut made) = (Vec::new(), HashMap::<usize, Id>::default());
    for (index, (instance, node)) in all.into_iter().enumerate() {
        let (set, tokens) = (inscription(node, "type"), inscription(node, "initmark"));
        let own = instance.id(node);
        let id = made.entry(glued.find_mut(index)).or_insert_with(|| own.clone()).clone();
        if id == own {
            let mut place = Place::new(instance.numbered(&name(node)), position(node));
            (place.colour_set, place.coloured_tokens) = (set, tokens);
            check_unused(sheet, &id, node)?;
            sheet.places.insert(id.clone(), place);
        } else if let Some(place) = sheet.places.get_mut(&id) {
            if place.coloured_tokens.is_empty() && !is_port[index] {
                place.coloured_tokens.clone_from(&tokens);
            }
            let bare = |text: &str| text.replace(char::is_whitespace, "");
            let differs =
                |ours: &str, theirs: &str| !theirs.is_empty() && bare(ours) != bare(theirs);
            if instance.copy == 0
                && (differs(&place.colour_set, &set) || differs(&place.coloured_tokens, &tokens))
            {
                reading.warn(format!(
                    "The inscriptions of {} are kept, though its ports or fused places have others.",
                    quoted(&place.name)
                ));
            }
        }
        ids.push(id);
    }
    Ok(ids)
}

fn check_unused(sheet: &Sheet, id: &Id, node: Node<'_, '_>) -> Result<(), ReadError> {
    if sheet.has_node(id) {
        Err(error_at(node, format!("the id “{id}” is used twice")))
    } else {
        Ok(())
    }
}

fn add_transitions(instance: &Instance, places: &[Id], sheet: &mut Sheet) -> Result<(), ReadError> {
    let (mut transitions, mut expressions) = (HashMap::default(), HashMap::<_, Vec<_>>::default());
    for arc in children(instance.page, "arc") {
        let end = child(arc, "transend").and_then(|it| it.attribute("idref"));
        expressions.entry(end).or_default().push(inscription(arc, "annot"));
    }
    for node in children(instance.page, "trans") {
        let own = child(node, "subst").is_none().then(|| instance.id(node));
        if let Some(id) = &own {
            let mut transition = Transition::new(instance.numbered(&name(node)), position(node));
            let arcs = expressions.remove(&node.attribute("id")).unwrap_or_default();
            inscribe(&mut transition, node, &arcs);
            check_unused(sheet, id, node)?;
            sheet.transitions.insert(id.clone(), transition);
        }
        transitions.insert(id(node), own);
    }
    let own_places: HashMap<&str, Id> =
        children(instance.page, "place").map(|it| (id(it), instance.id(it))).collect();
    for node in children(instance.page, "arc") {
        let end = |name| child(node, name).and_then(|it| it.attribute("idref")).unwrap_or_default();
        let ends = instance.places.get(end("placeend")).zip(transitions.get(end("transend")));
        let (place, transition) = ends.ok_or_else(|| {
            error_at(node, "this arc does not join a place and a transition of its page")
        })?;
        let (place, Some(transition)) = (&places[*place], transition) else { continue };
        let is_moved = own_places.get(end("placeend")) != Some(place);
        let bends =
            children(node, "bendpoint").filter(|_| !is_moved).map(|it| position(it)).collect();
        let (style, ways): (_, &[bool]) =
            match node.attribute("orientation").unwrap_or_default().to_ascii_lowercase().as_str() {
                "ptot" => (ArcStyle::Plain, &[true]),
                "ttop" => (ArcStyle::Plain, &[false]),
                "bothdir" => (ArcStyle::Plain, &[true, false]),
                "inhibitor" => (ArcStyle::Inhibitor, &[true]),
                "reset" => (ArcStyle::Reset, &[true]),
                other => {
                    return Err(error_at(
                        node,
                        format!("an arc of the kind “{other}” is outside Refinet’s language"),
                    ));
                }
            };
        let expression =
            if style == ArcStyle::Plain { inscription(node, "annot") } else { String::new() };
        let outward =
            Arc { style, expression, bends, ..Arc::new(transition.clone(), place.clone()) };
        for is_input in ways {
            let mut arc = outward.clone();
            if *is_input {
                std::mem::swap(&mut arc.from, &mut arc.to);
                arc.bends.reverse();
            }
            sheet.add_arc(arc);
        }
    }
    Ok(())
}
