//! Names that are clear in a sentence. On the drawing, a node's position tells which “yes” is meant.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt, HashSet};
use refinet_core::net::Net;

use crate::model::{Id, Item, Project, Sheet};

impl Project {
    /// The sheet's net, renamed for sentences: a name that several nodes share gets that of the
    /// node's bubble in front, and a transition that is nameless, or still has a twin, is also
    /// called after the place that it fills. `None` if no name changes.
    pub fn respoken(&self, sheet: &Sheet, net: &Net) -> Option<Net> {
        let above = sheet.refinement.target().and_then(|target| self.net(target));
        let bubble = |node: &Id| Some(&above?.places.get(sheet.refinement.image(node)?)?.name);
        let mut uses: HashMap<&str, usize> = HashMap::with_capacity(net.node_count());
        sheet.node_names().for_each(|name| *uses.entry(name).or_default() += 1);
        if uses.len() == net.node_count() && !uses.contains_key("") {
            return None;
        }
        let qualified = |(node, name)| {
            let bubble = (uses[name] > 1 && !str::is_empty(name)).then(|| bubble(node)).flatten();
            match bubble.filter(|bubble| !bubble.is_empty() && *bubble != name) {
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
