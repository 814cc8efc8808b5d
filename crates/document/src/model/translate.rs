//! Between a sheet and the net that it draws.

use foldhash::{HashMap, HashMapExt, HashSet};
use refinet_core::net::{
    self, ArcKind, Marking, Net, NetBuilder, NetError, Node, PlaceId, TransitionId,
};

use super::sheet::spoken;
use super::{Arc, ArcStyle, Id, Label, Place, Sheet, Table, Transition};

impl Sheet {
    /// The net, with its places and transitions in the order of the sheet's tables. Colours are left
    /// out. It fails for no sheet of a [`Document`](crate::Document).
    pub fn to_net(&self) -> Result<Net, NetError> {
        let mut builder = NetBuilder::new(self.semantics);
        let mut nodes: HashMap<&Id, Node> = HashMap::with_capacity(self.node_count());
        if self.declares_final {
            builder.finish_with([]);
        }
        nodes.extend(
            self.places.iter().map(|(id, it)| (id, self.build_place(&mut builder, id, it))),
        );
        nodes.extend(
            self.transitions.iter().map(|(id, it)| (id, build_transition(&mut builder, id, it))),
        );
        for arc in self.arcs.values() {
            if let Some((place, transition, kind)) = ends(arc, |id| nodes.get(id).copied()) {
                builder.arc(place, transition, kind, arc.weight);
            }
        }
        let net = builder.build()?;
        let counts = |end: &Table<u64>| {
            self.places.ids().map(|id| end.get(id).copied().unwrap_or(0)).collect()
        };
        Ok(match net.final_marking().cloned() {
            Some(first) => {
                net.with_ends([first].into_iter().chain(self.other_ends.iter().map(counts)))
            }
            None => net,
        })
    }

    pub(super) fn build_place(&self, builder: &mut NetBuilder, id: &Id, drawn: &Place) -> Node {
        let mut place = net::Place::new(id.as_str(), spoken(&drawn.name, &drawn.alias));
        (place.capacity, place.port) = (drawn.capacity, drawn.port);
        let place = builder.place(place, drawn.tokens);
        if self.declares_final {
            builder.finish_with([(place, drawn.final_tokens)]);
        }
        place.into()
    }

    /// A sheet that [lacks positions](Self::lacks_positions).
    pub fn from_net(name: impl Into<String>, net: &Net) -> Self {
        let mut sheet = Self::new(name);
        sheet.adopt(net);
        sheet
    }

    /// Makes this sheet draw `net`. Nodes and arcs that it has already keep their drawing; the ids
    /// of the new nodes are returned, for the caller to place.
    pub fn adopt(&mut self, net: &Net) -> Vec<Id> {
        self.semantics = net.semantics();
        self.declares_final = net.final_marking().is_some();
        let by_ids =
            |end: &Marking| end.marked().map(|(at, tokens)| (net.id(at).into(), tokens)).collect();
        self.other_ends = net.other_ends().iter().map(by_ids).collect();
        self.places.retain(|id, _| net.find(id.as_str()).is_some_and(Node::is_place));
        self.transitions.retain(|id, _| net.find(id.as_str()).is_some_and(|node| !node.is_place()));
        let new = net
            .nodes()
            .map(|node| Id::from(net.id(node)))
            .filter(|id| !self.has_node(id))
            .collect();
        for place in net.places() {
            let (id, given) = (Id::from(net.id(place)), net.place(place));
            let mut drawn = self.places.get(&id).cloned().unwrap_or_default();
            if spoken(&drawn.name, &drawn.alias) != given.name {
                drawn.name.clone_from(&given.name);
            }
            (drawn.capacity, drawn.port) = (given.capacity, given.port);
            drawn.tokens = net.initial()[place];
            drawn.final_tokens = net.final_marking().map_or(0, |marking| marking[place]);
            if self.places.get(&id) != Some(&drawn) {
                self.places.insert(id, drawn);
            }
        }
        for transition in net.transitions() {
            let id = Id::from(net.id(transition));
            let mut drawn = self.transitions.get(&id).cloned().unwrap_or_default();
            if spoken(&drawn.name, &drawn.alias) != net.transition(transition).name {
                drawn.name.clone_from(&net.transition(transition).name);
            }
            if drawn.action() != net.label(transition) {
                drawn.label = Label::of(&drawn.name, net.label(transition));
            }
            if self.transitions.get(&id) != Some(&drawn) {
                self.transitions.insert(id, drawn);
            }
        }
        self.adopt_arcs(net);
        new
    }

    fn adopt_arcs(&mut self, net: &Net) {
        let key = |arc: &Arc| (arc.from.clone(), arc.to.clone(), arc.style, arc.weight);
        let wanted: Vec<Arc> = net.arcs().iter().map(|arc| drawn_arc(net, arc)).collect();
        let mut missing: HashSet<_> = wanted.iter().map(key).collect();
        self.arcs.retain(|_, arc| missing.remove(&key(arc)));
        for arc in wanted.into_iter().filter(|arc| missing.contains(&key(arc))) {
            self.add_arc(arc);
        }
    }
}

pub(super) fn build_transition(builder: &mut NetBuilder, id: &Id, drawn: &Transition) -> Node {
    let (name, label) = (spoken(&drawn.name, &drawn.alias), drawn.action().map(str::to_owned));
    builder.transition(net::Transition::new(id.as_str(), name, label)).into()
}

/// What the arc is in a net whose nodes `find` gives.
pub(super) fn ends(
    arc: &Arc,
    find: impl Fn(&Id) -> Option<Node>,
) -> Option<(PlaceId, TransitionId, ArcKind)> {
    let (place, transition, plain) = match (find(&arc.from)?, find(&arc.to)?) {
        (Node::Place(place), Node::Transition(transition)) => (place, transition, ArcKind::Input),
        (Node::Transition(transition), Node::Place(place)) => (place, transition, ArcKind::Output),
        _ => return None,
    };
    let kind = match arc.style {
        ArcStyle::Plain => plain,
        ArcStyle::Read => ArcKind::Read,
        ArcStyle::Inhibitor => ArcKind::Inhibitor,
        ArcStyle::Reset => ArcKind::Reset,
    };
    Some((place, transition, kind))
}

fn drawn_arc(net: &Net, arc: &net::Arc) -> Arc {
    let (place, transition) = (Id::from(net.id(arc.place)), Id::from(net.id(arc.transition)));
    let (from, to, style) = match arc.kind {
        ArcKind::Output => (transition, place, ArcStyle::Plain),
        ArcKind::Input => (place, transition, ArcStyle::Plain),
        ArcKind::Read => (place, transition, ArcStyle::Read),
        ArcKind::Inhibitor => (place, transition, ArcStyle::Inhibitor),
        ArcKind::Reset => (place, transition, ArcStyle::Reset),
    };
    Arc { style, weight: arc.weight, ..Arc::new(from, to) }
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    #[test]
    fn a_net_comes_back_from_its_sheet() {
        let net: Net =
            "t/: a*2 ?b !c ~d > e; u/x: e > a; init a*3; final e; capacity b*4".parse().unwrap();
        assert_eq!(Sheet::from_net("n", &net).to_net().unwrap(), net);
    }

    #[test]
    fn adopting_a_net_keeps_the_drawing_of_what_stays() {
        let mut sheet = Sheet::from_net("n", &"t: a > b".parse().unwrap());
        sheet.set_position(&"a".into(), Point::new(5.0, 6.0));
        sheet.arcs.change_all(|_, arc| arc.bends.push(Point::ZERO));
        let new = sheet.adopt(&"t: a > c".parse().unwrap());
        assert_eq!(new, [Id::from("c")]);
        assert_eq!(sheet.position(&"a".into()), Some(Point::new(5.0, 6.0)));
        assert_eq!(sheet.arcs.values().map(|arc| arc.bends.len()).collect::<Vec<_>>(), [1, 0]);
    }
}
