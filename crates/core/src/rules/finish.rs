//! The net that a draft has become, and the map between it and the original.

use super::Effect;
use super::draft::Draft;
use crate::morphism::NodeMap;
use crate::net::{Marking, Net, NetBuilder, NetError, Node, PlaceId};

impl Draft<'_> {
    /// The map leads from the more detailed of the two nets to the other.
    pub(super) fn finish(&self, effect: Effect) -> Result<(Net, NodeMap), NetError> {
        let mut builder = NetBuilder::new(self.semantics);
        let mut places = vec![PlaceId::new(0); self.places.len()];
        for place in self.places() {
            let drafted = self.place(place);
            places[place.index()] =
                builder.place(drafted.place.clone().into_owned(), drafted.tokens);
        }
        for transition in self.transitions() {
            let drafted = &self.transitions[transition.index()];
            let added = builder.transition(drafted.transition.clone().into_owned());
            for link in self.links(transition) {
                builder.arc(places[link.place().index()], added, link.kind, link.weight);
            }
        }
        let goal = || self.places().map(|it| (places[it.index()], self.place(it).final_tokens));
        if self.net.final_marking().is_some() {
            builder.finish_with(goal());
        }
        let mut net = builder.build()?;
        // An implied final marking is declared once the new shape would imply another.
        if self.has_goal && net.goal() != Some(goal().map(|(_, tokens)| tokens).collect()) {
            let mut builder = net.to_builder();
            builder.finish_with(goal());
            net = builder.build()?;
        }
        if !self.net.other_ends().is_empty() {
            let carried = |end: &Marking| -> Marking {
                let old = |it: PlaceId| end.counts().get(it.index()).copied();
                self.places().map(|it| old(it).unwrap_or(self.place(it).resting_tokens)).collect()
            };
            let ends = net.goal().into_iter().chain(self.net.other_ends().iter().map(carried));
            net = net.with_ends(ends);
        }
        let kept = self.places().map(Node::Place).chain(self.transitions().map(Node::Transition));
        let mut map = NodeMap::empty(if effect == Effect::Abstracts { self.net } else { &net });
        for (drafted, built) in kept.zip(net.nodes()) {
            match effect {
                Effect::Abstracts => map.set(drafted, Some(built)),
                _ => map.set(built, self.slot(drafted).origin),
            }
        }
        if effect == Effect::Abstracts {
            self.place_the_absorbed(&mut map, &net);
        }
        Ok((net, map))
    }

    fn place_the_absorbed(&self, map: &mut NodeMap, result: &Net) {
        let net = self.net;
        let mut is_hidden = vec![false; net.node_count()];
        for it in self.absorptions.iter().rev() {
            map.set(it.gone, map.get(it.into));
            is_hidden[net.node_index(it.gone)] = !it.is_twin || is_hidden[net.node_index(it.into)];
        }
        // In a subprocess, just those transitions that take from outside it stand for its image.
        // What would read otherwise goes into the bubble of a place next to it.
        let mut open: Vec<_> = net.transitions().collect();
        while let Some(transition) = open.pop() {
            let Some(Node::Transition(image)) = map.get(transition) else { continue };
            let inputs = net.inputs(transition);
            let outside = inputs.iter().find(|it| map.get(**it) != Some(image.into()));
            let beside = result.outputs(image).first().or(result.inputs(image).first());
            let beside = beside.copied().or(result.places().next()).map(Node::Place);
            match (is_hidden[net.node_index(transition)], outside, inputs.first()) {
                (true, Some(place), _) => {
                    map.set(transition, map.get(*place).filter(|it| it.is_place()).or(beside));
                }
                (true, None, None) => map.set(transition, beside),
                (false, None, Some(place)) => {
                    map.set(*place, beside);
                    open.extend(net.consumers(*place).iter().filter(|it| **it != transition));
                }
                _ => {}
            }
        }
    }

    /// The ids of each set of nodes that has become one, since so many had been absorbed.
    pub(super) fn classes_since(&self, count: usize) -> Vec<Vec<String>> {
        let mut classes: Vec<Vec<Node>> = Vec::new();
        for it in self.absorptions[count..].iter().rev() {
            match classes.iter_mut().find(|class| class.contains(&it.into)) {
                Some(class) => class.push(it.gone),
                None => classes.push(vec![it.into, it.gone]),
            }
        }
        classes.iter_mut().for_each(|class| class.sort_unstable());
        classes.sort_unstable();
        classes.into_iter().map(|class| super::refusal::ids(self.net, class)).collect()
    }
}
