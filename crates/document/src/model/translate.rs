//! Between a sheet and the net that it draws.

use foldhash::{HashMap, HashMapExt, HashSet};
use refinet_core::net::{self, ArcKind, Marking, Net, NetBuilder, NetError, Node};

use super::sheet::spoken;
use super::{Arc, ArcStyle, Id, Label, Sheet, Table};

impl Sheet {
    /// The net, with its places and transitions in the order of the sheet's tables. Colours are left
    /// out. It fails for no sheet of a [`Document`](crate::Document).
    pub fn to_net(&self) -> Result<Net, NetError> {
        self.to_net_after(&NetBuilder::default().build()?)
    }

    /// The same, but quicker where `earlier` has most of the nodes already.
    #[doc(hidden)]
    pub fn to_net_after(&self, earlier: &Net) -> Result<Net, NetError> {
        let mut builder = NetBuilder::new(self.semantics);
        let mut nodes: HashMap<&Id, Node> = HashMap::with_capacity(self.node_count());
        if self.declares_final {
            builder.finish_with([]);
        }
        // The nodes come in the same order, so few have to be looked up.
        let mut expected = earlier.nodes().peekable();
        let mut known = |id: &Id| {
            expected.next_if(|it| earlier.id(*it) == id.as_str()).or_else(|| {
                let found = earlier.find(id.as_str())?;
                while expected.next_if(|it| *it <= found).is_some() {}
                Some(found)
            })
        };
        for (id, drawn) in self.places.iter() {
            let name = spoken(&drawn.name, &drawn.alias);
            let is_alike = |old: &net::Place| {
                (old.name.as_str(), old.capacity, old.port) == (name, drawn.capacity, drawn.port)
            };
            let old =
                known(id).filter(|it| it.place().is_some_and(|it| is_alike(earlier.place(it))));
            let place =
                old.and_then(|old| builder.share(earlier, old).place()).unwrap_or_else(|| {
                    let mut place = net::Place::new(id.as_str(), name);
                    (place.capacity, place.port) = (drawn.capacity, drawn.port);
                    builder.place(place, 0)
                });
            builder.set_tokens(place, drawn.tokens);
            if self.declares_final {
                builder.finish_with([(place, drawn.final_tokens)]);
            }
            nodes.insert(id, place.into());
        }
        for (id, drawn) in self.transitions.iter() {
            let name = spoken(&drawn.name, &drawn.alias);
            let is_alike =
                |old: &net::Transition| old.name == name && old.label.as_deref() == drawn.action();
            let old = known(id)
                .filter(|it| it.transition().is_some_and(|it| is_alike(earlier.transition(it))));
            let transition = old.map(|old| builder.share(earlier, old)).unwrap_or_else(|| {
                let label = drawn.action().map(str::to_owned);
                builder.transition(net::Transition::new(id.as_str(), name, label)).into()
            });
            nodes.insert(id, transition);
        }
        for arc in self.arcs.values() {
            let (place, transition, plain) = match (nodes.get(&arc.from), nodes.get(&arc.to)) {
                (Some(Node::Place(place)), Some(Node::Transition(transition))) => {
                    (place, transition, ArcKind::Input)
                }
                (Some(Node::Transition(transition)), Some(Node::Place(place))) => {
                    (place, transition, ArcKind::Output)
                }
                _ => continue,
            };
            let kind = match arc.style {
                ArcStyle::Plain => plain,
                ArcStyle::Read => ArcKind::Read,
                ArcStyle::Inhibitor => ArcKind::Inhibitor,
                ArcStyle::Reset => ArcKind::Reset,
            };
            builder.arc(*place, *transition, kind, arc.weight);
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
    fn an_earlier_net_makes_no_difference() {
        let nets = [
            "t: a > b; u: b > c; init a",
            "t/x: a > c; v: c > d; capacity c*2",
            "a: t > u; init t*2",
        ];
        let nets = nets.map(|text| Sheet::from_net("n", &text.parse().unwrap()));
        for (sheet, earlier) in nets.iter().flat_map(|it| nets.iter().map(move |other| (it, other)))
        {
            assert_eq!(sheet.to_net_after(&earlier.to_net().unwrap()), sheet.to_net());
        }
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
