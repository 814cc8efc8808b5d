//! Canonical nets (Definition 11): each bubble holds one place that mirrors its abstract place.

use super::{Morphism, NodeMap};
use crate::net::{Net, NetBuilder, NetError, Node, Place, PlaceId};

impl Morphism<'_> {
    /// The places of the bubble that have exactly the marking and the arcs of `image`.
    pub(crate) fn representations(&self, image: PlaceId) -> Vec<PlaceId> {
        let sorted = |images| {
            let mut transitions = self.lifted(images);
            transitions.sort_unstable();
            transitions
        };
        let before = sorted(self.target.producers(image));
        let after = sorted(self.target.consumers(image));
        let mirrors = |place: &PlaceId| {
            self.source.initial()[*place] == self.target.initial()[image]
                && self.source.producers(*place) == before
                && self.source.consumers(*place) == after
        };
        self.places_of(image).filter(mirrors).collect()
    }

    /// Whether exactly one place mirrors each abstract place.
    pub fn is_canonical(&self) -> bool {
        self.target.places().all(|image| self.representations(image).len() == 1)
    }

    /// The canonical version of an ω-morphism's source, and its map onto the same target. Missing
    /// representations are added under fresh ids; of several, the first is kept.
    pub fn canonical(&self) -> Result<(Net, NodeMap), NetError> {
        let source = self.source;
        let (mut dropped, mut missing) = (vec![false; source.place_count()], Vec::new());
        for image in self.target.places() {
            match self.representations(image).split_first() {
                Some((_, others)) => others.iter().for_each(|it| dropped[it.index()] = true),
                None => missing.push(image),
            }
        }
        let mut builder = NetBuilder::new(source.semantics());
        let mut images = Vec::new();
        let mut kept = vec![None; source.place_count()];
        for place in source.places().filter(|place| !dropped[place.index()]) {
            let copy = builder.place(source.place(place).clone(), source.initial()[place]);
            kept[place.index()] = Some(copy);
            images.push(self.map.get(place));
        }
        for transition in source.transitions() {
            builder.transition(source.transition(transition).clone());
        }
        for arc in source.arcs() {
            if let Some(place) = kept[arc.place.index()] {
                builder.arc(place, arc.transition, arc.kind, arc.weight);
            }
        }
        let finish = source.final_marking().map(|marking| {
            let marked = marking.marked();
            builder
                .finish_with(marked.filter_map(|(it, tokens)| Some((kept[it.index()]?, tokens))));
            self.map.marking(marking, self.target)
        });
        let mut taken = foldhash::HashSet::default();
        for image in missing {
            let mut id = self.target.id(image).to_owned();
            while source.find(&id).is_some() || !taken.insert(id.clone()) {
                id.push_str("_r");
            }
            let place = Place::new(id, &self.target.place(image).name);
            let place = builder.place(place, self.target.initial()[image]);
            images.push(Some(image.into()));
            for producer in self.lifted(self.target.producers(image)) {
                builder.output(producer, place);
            }
            for consumer in self.lifted(self.target.consumers(image)) {
                builder.input(place, consumer);
            }
            if let Some(finish) = &finish {
                builder.finish_with([(place, finish[image])]);
            }
        }
        let net = builder.build()?;
        let map = NodeMap::from_fn(&net, |node| match node {
            Node::Place(place) => images[place.index()],
            Node::Transition(_) => self.map.get(node),
        });
        Ok((net, map))
    }
}

#[cfg(test)]
mod tests {
    use crate::Budget;
    use crate::morphism::fixtures::{Case, two_reviewers};
    use crate::morphism::{Finals, Morphism, bisimilar_nets};

    #[test]
    fn the_canonical_net_has_one_representation_a_place_and_the_same_behaviour() {
        let twins = Case::bubbled("t: a > b c; u: b c > d; init a; final d", "B: b c");
        for (case, places) in [(two_reviewers(), 10), (twins, 3)] {
            assert!(!case.morphism().is_canonical());
            let (net, map) = case.morphism().canonical().unwrap();
            let morphism = Morphism::new(&net, &case.target, &map);
            assert_eq!(net.place_count(), places);
            assert!(morphism.is_canonical() && morphism.check(&Budget::default()).is_alpha());
            let same = bisimilar_nets(&net, &case.source, Finals::Respected, &Budget::default());
            assert_eq!(same.holds(), Some(true));
        }
    }
}
