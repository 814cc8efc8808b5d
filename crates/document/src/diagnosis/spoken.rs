//! Names that are clear in a sentence. On the drawing, a node's position tells which “yes” is meant.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt, HashSet};
use refinet_core::net::Net;

use crate::model::{Id, Item, Project, Sheet};

/// In characters.
const LONGEST: usize = 60;

impl Project {
    /// The sheet's net, renamed for sentences. A name gets that of the node's part of a composition
    /// in front, or if several nodes share it that of its bubble. A transition that is nameless, or
    /// still has a twin, is also called after the place that it fills. A very long name is cut.
    /// `None` if no name changes.
    pub fn respoken(&self, sheet: &Sheet, net: &Net) -> Option<Net> {
        if sheet.composition.built.homes.is_empty() && sheet.names().are_distinct_within(LONGEST) {
            return None;
        }
        let above = sheet.refinement.target().and_then(|target| self.net(target));
        let part = |node: &Id| {
            let recipe = &sheet.composition;
            Some(&self.net(recipe.parts.get(*recipe.built.homes.get(node)?)?)?.name)
        };
        let bubble = |node: &Id| Some(&above?.places.get(sheet.refinement.image(node)?)?.name);
        let mut uses: HashMap<&str, usize> = HashMap::with_capacity(net.node_count());
        sheet.node_names().for_each(|name| *uses.entry(name).or_default() += 1);
        let qualified = |(node, name)| {
            let bubble = (uses[name] > 1 && !str::is_empty(name)).then(|| bubble(node)).flatten();
            let part = part(node)
                .filter(|part| !str::is_empty(name) && !str::starts_with(name, part.as_str()));
            match part.or(bubble).filter(|home| !home.is_empty() && *home != name) {
                Some(bubble) => Cow::Owned(format!("{bubble}: {name}")),
                None => Cow::Borrowed(name),
            }
        };
        let mut names: Vec<Cow<'_, str>> =
            sheet.node_ids().zip(sheet.node_names()).map(qualified).collect();
        let (places, transitions) = names.split_at_mut(net.place_count());
        let filled = |transition| match net.outputs(transition) {
            [only] => Some(&*places[only.index()]).filter(|name| !name.is_empty()),
            _ => None,
        };
        let mut twins: HashMap<Cow<'_, str>, HashSet<Option<&str>>> = HashMap::default();
        for (transition, name) in net.transitions().zip(&*transitions) {
            twins.entry(name.clone()).or_default().insert(filled(transition));
        }
        for (transition, name) in net.transitions().zip(transitions) {
            if let Some(place) =
                filled(transition).filter(|_| name.is_empty() || twins[&*name].len() > 1)
            {
                *name = format!("{name} → {place}").trim_start().to_owned().into();
            }
        }
        let (places, transitions) = names.split_at_mut(net.place_count());
        shorten(places, sheet.places.ids());
        shorten(transitions, sheet.transitions.ids());
        let mut spoken = None;
        for (id, name) in sheet.node_ids().zip(names) {
            if let Cow::Owned(name) = name {
                spoken
                    .get_or_insert_with(|| sheet.clone())
                    .set_text(&Item::Node(id.clone()), &name);
            }
        }
        spoken?.to_net().ok()
    }
}

/// Generated names often begin alike. A long one loses that beginning, and if need be its middle.
fn shorten<'a>(names: &mut [Cow<'_, str>], ids: impl Iterator<Item = &'a Id>) {
    let whole = |(name, id): (&Cow<'_, str>, &Id)| {
        if name.is_empty() { id.as_str() } else { name }.chars().collect::<Vec<char>>()
    };
    let wholes: Vec<Vec<char>> = names.iter().zip(ids).map(whole).collect();
    let long = || wholes.iter().filter(|it| it.len() > LONGEST);
    let Some(first) = long().next() else { return };
    let alike = |other: &Vec<char>| first.iter().zip(other).take_while(|(a, b)| a == b).count();
    let shared = &first[..long().map(alike).min().filter(|it| *it < first.len()).unwrap_or(0)];
    let skipped = shared.iter().rposition(|it| [':', '.', '/'].contains(it)).map_or(0, |at| at + 1);
    for (name, whole) in names.iter_mut().zip(&wholes).filter(|it| it.1.len() > LONGEST) {
        let rest = &whole[skipped..];
        let cut = match rest.len() {
            ..=LONGEST => rest.to_vec(),
            length => [&rest[..LONGEST / 2], &['…'], &rest[length - LONGEST / 2..]].concat(),
        };
        *name = String::from_iter(cut).into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::levels::Refinement;

    #[test]
    fn the_branches_of_a_choice_are_told_apart_by_where_they_lead() {
        let mut sheet = Sheet::from_net("net", &"t: a > high; u: a > low".parse().unwrap());
        sheet.places.change_all(|id, place| place.name = id.to_string());
        sheet.transitions.change_all(|_, transition| transition.name = "rate".to_owned());
        let net = Project::default().respoken(&sheet, &sheet.to_net().unwrap()).unwrap();
        assert_eq!(net.names(net.transitions()), "“rate → high” and “rate → low”");
    }

    #[test]
    fn long_names_lose_what_they_share() {
        let mut sheet = Sheet::from_net("net", &"t: a > b".parse().unwrap());
        sheet.places.change_all(|id, place| place.name = format!("{}{id}", "model:".repeat(12)));
        let net = Project::default().respoken(&sheet, &sheet.to_net().unwrap()).unwrap();
        assert_eq!(net.names(net.places()), "“a” and “b”");
    }

    #[test]
    fn twins_are_told_apart_by_their_bubbles() {
        let mut above = Sheet::from_net("above", &"t: ann bo >".parse().unwrap());
        above.places.change_all(|id, place| place.name = id.as_str().to_uppercase());
        let mut project = Project::of(above);
        let mut sheet = Sheet::from_net("below", &"u/: s > a; v/: b > s".parse().unwrap());
        sheet.places.change_all(|id, place| {
            place.name = if id.as_str() == "s" { "" } else { "yes" }.to_owned()
        });
        sheet.transitions.change_all(|_, transition| transition.name.clear());
        let pairs = [("a", "ann"), ("b", "bo")].map(|(node, image)| (node.into(), image.into()));
        sheet.refinement = Refinement::onto(project.nets[0].id.clone(), pairs);
        let id = project.add(sheet);
        let sheet = project.net(&id).unwrap();
        let net = project.respoken(sheet, &sheet.to_net().unwrap()).unwrap();
        let names: Vec<&str> = net.nodes().map(|node| net.name(node)).collect();
        assert_eq!(names, ["ANN: yes", "BO: yes", "s", "→ ANN: yes", "v"]);
    }
}
