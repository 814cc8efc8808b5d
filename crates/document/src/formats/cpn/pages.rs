//! Flattening: each substitution transition gets its own copy of its page, and ports, sockets and
//! fusion sets become single places. The copies are set side by side on one sheet.

use foldhash::HashMap;
use kurbo::{Point, Rect, Vec2};
use petgraph::unionfind::UnionFind;
use refinet_core::Budget;
use refinet_core::words::quoted;
use roxmltree::Node;

use super::children;
use super::elements::{id, inscription, name, page_name, position, refusal, text};
use super::instances::{Instance, instantiate, refuse_extensions};
use crate::formats::xml::{child, elements, tag};
use crate::model::{Arc, ArcStyle, Id, Note, Place, Sheet, Transition};

const GAP: f64 = 220.0;

pub(super) fn flatten(
    net: Node<'_, '_>,
    warnings: &mut Vec<String>,
    budget: &Budget,
) -> Result<Sheet, String> {
    let mut instances = instantiate(net, budget)?;
    refuse_extensions(&instances)?;
    let mut sheet = Sheet::default();
    arrange(&mut instances, &mut sheet);
    let places = add_places(&instances, net, &mut sheet, warnings)?;
    for instance in &instances {
        budget.check().map_err(|stopped| stopped.to_string())?;
        add_transitions(instance, &places, &mut sheet)?;
    }
    Ok(sheet)
}

/// Sets the instances in rows, and adds their notes. A page with nothing but notes is left out.
fn arrange(instances: &mut [Instance], sheet: &mut Sheet) {
    let extent = |page| {
        let nodes = elements(page).filter(|it| matches!(tag(*it), "place" | "trans"));
        nodes.map(|it| Rect::from_origin_size(position(it), (0.0, 0.0))).reduce(|a, b| a.union(b))
    };
    let mut drawn: Vec<_> =
        instances.iter_mut().filter_map(|it| Some((extent(it.page)?, it))).collect();
    let (count, mut corner, mut height) = (drawn.len(), Point::ZERO, 0.0_f64);
    let mut note =
        |text: String, at| sheet.notes.insert(sheet.notes.fresh_id("note"), Note::new(text, at));
    for (index, (extent, instance)) in drawn.iter_mut().enumerate() {
        if count > 1 {
            if index % (count as f64).sqrt().ceil() as usize == 0 && index > 0 {
                corner = Point::new(0.0, corner.y + std::mem::take(&mut height) + GAP);
            }
            instance.shift = corner - extent.origin();
            note(instance.numbered(page_name(instance.page)), corner - Vec2::new(20.0, 90.0));
            (corner.x, height) = (corner.x + extent.width() + GAP, height.max(extent.height()));
        }
        let labels =
            children(instance.page, "Aux").filter(|it| instance.copy == 0 && !text(*it).is_empty());
        labels.for_each(|label| note(text(label), instance.at(label)));
    }
}

/// Gives, for each place of each instance, the id of the place that it has become.
fn add_places(
    instances: &[Instance],
    net: Node<'_, '_>,
    sheet: &mut Sheet,
    warnings: &mut Vec<String>,
) -> Result<Vec<Id>, String> {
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
                refusal(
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
            let mut place = Place::new(instance.numbered(&name(node)), instance.at(node));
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
                let (page, kept) = (quoted(page_name(instance.page)), quoted(&place.name));
                warnings.push(format!("{} on page {page} is one place with {kept}, whose inscriptions differ and are the ones kept.", quoted(name(node))));
            }
        }
        ids.push(id);
    }
    Ok(ids)
}

fn check_unused(sheet: &Sheet, id: &Id, node: Node<'_, '_>) -> Result<(), String> {
    if sheet.has_node(id) {
        Err(refusal(node, format!("the id “{id}” is used twice")))
    } else {
        Ok(())
    }
}

fn add_transitions(instance: &Instance, places: &[Id], sheet: &mut Sheet) -> Result<(), String> {
    let mut transitions = HashMap::default();
    for node in children(instance.page, "trans") {
        let own = child(node, "subst").is_none().then(|| instance.id(node));
        if let Some(id) = &own {
            let mut transition = Transition::new(instance.numbered(&name(node)), instance.at(node));
            transition.guard = inscription(node, "cond");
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
            refusal(node, "this arc does not join a place and a transition of its page")
        })?;
        let (place, Some(transition)) = (&places[*place], transition) else { continue };
        let is_moved = own_places.get(end("placeend")) != Some(place);
        let bends =
            children(node, "bendpoint").filter(|_| !is_moved).map(|it| instance.at(it)).collect();
        let (style, ways): (_, &[bool]) =
            match node.attribute("orientation").unwrap_or_default().to_ascii_lowercase().as_str() {
                "ptot" => (ArcStyle::Plain, &[true]),
                "ttop" => (ArcStyle::Plain, &[false]),
                "bothdir" => (ArcStyle::Plain, &[true, false]),
                "inhibitor" => (ArcStyle::Inhibitor, &[true]),
                "reset" => (ArcStyle::Reset, &[true]),
                other => {
                    return Err(refusal(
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
