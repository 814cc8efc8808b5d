//! The net of a sheet after an edit, made from the net before it without reading the whole sheet.

use foldhash::{HashMap, HashSet};
use refinet_core::net::{Net, NetBuilder, NetError, Node};

use super::table::Change;
use super::translate::{build_transition, ends};
use super::{Changes, Id, Sheet};

/// After more changes than this, starting from nothing is as quick.
const MOST_CHANGES: usize = 200;

struct Rebuilding<'a> {
    earlier: &'a Net,
    builder: NetBuilder,
    /// What each node of the earlier net has become.
    kept: Vec<Option<Node>>,
    changed: HashMap<&'a Id, Node>,
}

impl<'a> Rebuilding<'a> {
    /// `nodes` are the earlier net's of one kind. Like the changes, they are in the order of their ids.
    fn merge<T>(
        &mut self,
        nodes: &[Node],
        changes: &[Change<'a, T>],
        build: impl Fn(&mut NetBuilder, &Id, &T) -> Node,
    ) {
        let mut rest = nodes;
        for change in changes {
            let (before, after) = rest
                .split_at(rest.partition_point(|it| Id::from(self.earlier.id(*it)) < *change.id));
            self.keep(before);
            let built = change.new.map(|new| build(&mut self.builder, change.id, new));
            self.changed.extend(built.map(|node| (change.id, node)));
            self.kept.extend(change.old.map(|_| built));
            rest = after.get(usize::from(change.old.is_some())..).unwrap_or_default();
        }
        self.keep(rest);
    }

    fn keep(&mut self, nodes: &[Node]) {
        self.kept.extend(nodes.iter().map(|node| Some(self.builder.share(self.earlier, *node))));
    }

    fn now(&self, earlier: impl Into<Node>) -> Option<Node> {
        *self.kept.get(self.earlier.node_index(earlier))?
    }
}

impl Sheet {
    /// What [`to_net`](Self::to_net) gives. `earlier` is the net of `old`.
    #[doc(hidden)]
    pub fn to_net_after(&self, old: &Self, earlier: &Net) -> Result<Net, NetError> {
        let Changes { places, transitions, arcs, .. } = Changes::between(old, self);
        // Where parallel arcs were merged, the net does not say what is left when one goes.
        let is_mirrored = (earlier.node_count(), earlier.arcs().len(), old.declares_final)
            == (old.node_count(), old.arcs.len(), self.declares_final);
        let swaps_kinds =
            || places.iter().any(|place| transitions.iter().any(|it| it.id == place.id));
        if !is_mirrored
            || !self.other_ends.is_empty()
            || places.len() + transitions.len() + arcs.len() > MOST_CHANGES
            || swaps_kinds()
        {
            return self.to_net();
        }
        let mut builder = NetBuilder::new(self.semantics);
        if self.declares_final {
            builder.finish_with([]);
        }
        let mut new =
            Rebuilding { earlier, builder, kept: Vec::new(), changed: HashMap::default() };
        let nodes: Vec<Node> = earlier.nodes().collect();
        let (old_places, old_transitions) = nodes.split_at(earlier.place_count());
        new.merge(old_places, &places, |builder, id, place| self.build_place(builder, id, place));
        new.merge(old_transitions, &transitions, build_transition);
        let gone =
            arcs.iter().filter_map(|change| ends(change.old?, |id| earlier.find(id.as_str())));
        let gone: HashSet<_> = gone.collect();
        for arc in
            earlier.arcs().iter().filter(|it| !gone.contains(&(it.place, it.transition, it.kind)))
        {
            if let (Some(Node::Place(place)), Some(Node::Transition(transition))) =
                (new.now(arc.place), new.now(arc.transition))
            {
                new.builder.arc(place, transition, arc.kind, arc.weight);
            }
        }
        for arc in arcs.iter().filter_map(|change| change.new) {
            let find = |id: &Id| {
                new.changed.get(id).copied().or_else(|| new.now(earlier.find(id.as_str())?))
            };
            if let Some((place, transition, kind)) = ends(arc, find) {
                new.builder.arc(place, transition, kind, arc.weight);
            }
        }
        new.builder.build()
    }
}
