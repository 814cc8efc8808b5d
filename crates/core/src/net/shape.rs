//! The shapes of net that other definitions presuppose.

use super::{ArcKind, Marking, Net, Node, PlaceId, TransitionId};
use crate::words::quoted;

/// Why a net is no elementary net system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotElementary {
    /// The arc between them has a weight.
    Weight(PlaceId, TransitionId),
    /// They are joined by a read, an inhibitor or a reset arc.
    SpecialArc(PlaceId, TransitionId),
    /// The place starts with more than one token.
    SeveralTokens(PlaceId),
    /// The place is both an input and an output of the transition.
    SelfLoop(PlaceId, TransitionId),
    /// The place has no arc.
    Isolated(PlaceId),
    /// The transition has no input place.
    NoInput(TransitionId),
    /// The transition has no output place.
    NoOutput(TransitionId),
}

impl NotElementary {
    pub(crate) fn nodes(self) -> Vec<Node> {
        match self {
            Self::Weight(place, transition)
            | Self::SpecialArc(place, transition)
            | Self::SelfLoop(place, transition) => {
                vec![place.into(), transition.into()]
            }
            Self::SeveralTokens(place) | Self::Isolated(place) => vec![place.into()],
            Self::NoInput(transition) | Self::NoOutput(transition) => vec![transition.into()],
        }
    }

    /// A clause in the user's names.
    pub fn describe(self, net: &Net) -> String {
        let names = net.names(self.nodes());
        match self {
            Self::Weight(..) => format!("the arc between {names} has a weight"),
            Self::SpecialArc(..) => {
                format!("there is a read, inhibitor or reset arc between {names}")
            }
            Self::SeveralTokens(place) => {
                format!("{} holds more than one token", quoted(net.name(place)))
            }
            Self::SelfLoop(..) => format!("{names} form a self-loop"),
            Self::Isolated(_) => format!("{names} has no arc"),
            Self::NoInput(_) => format!("{names} has no input place"),
            Self::NoOutput(_) => format!("{names} has no output place"),
        }
    }
}

impl Net {
    /// Whether all arcs are input or output arcs.
    pub(crate) fn has_plain_arcs(&self) -> bool {
        self.arcs.iter().all(|arc| matches!(arc.kind, ArcKind::Input | ArcKind::Output))
    }

    /// The first reason why the net is no elementary net system, whichever firing rule it is set to.
    pub(crate) fn elementary_flaw(&self) -> Option<NotElementary> {
        let of_arcs = self.arcs.iter().filter_map(|arc| match arc.kind {
            ArcKind::Read | ArcKind::Inhibitor | ArcKind::Reset => {
                Some(NotElementary::SpecialArc(arc.place, arc.transition))
            }
            _ if arc.weight > 1 => Some(NotElementary::Weight(arc.place, arc.transition)),
            ArcKind::Input if self.outputs(arc.transition).binary_search(&arc.place).is_ok() => {
                Some(NotElementary::SelfLoop(arc.place, arc.transition))
            }
            _ => None,
        });
        let of_places = self.places().filter_map(|place| {
            if self.initial[place] > 1 {
                return Some(NotElementary::SeveralTokens(place));
            }
            (self.producers(place).is_empty() && self.consumers(place).is_empty())
                .then_some(NotElementary::Isolated(place))
        });
        let of_transitions = self.transitions().filter_map(|transition| {
            if self.inputs(transition).is_empty() {
                return Some(NotElementary::NoInput(transition));
            }
            self.outputs(transition).is_empty().then_some(NotElementary::NoOutput(transition))
        });
        of_arcs.chain(of_places).chain(of_transitions).next()
    }

    /// One token on each sink, if the net is workflow-shaped: its marked places are sources, and
    /// each node lies on a path from one of them to a sink.
    pub(crate) fn implied_final_marking(&self) -> Option<Marking> {
        let sources: Vec<PlaceId> = self.initial.marked().map(|(place, _)| place).collect();
        let sinks: Vec<PlaceId> =
            self.places().filter(|place| self.consumers(*place).is_empty()).collect();
        let shaped = !sinks.is_empty()
            && sources.iter().all(|place| self.producers(*place).is_empty())
            && self.all_reached(&sources, |node| self.postset(node))
            && self.all_reached(&sinks, |node| self.preset(node));
        shaped.then(|| {
            self.places().map(|place| u64::from(self.consumers(place).is_empty())).collect()
        })
    }

    /// The marking that counts as finishing: the declared final marking, or else the implied one.
    pub fn goal(&self) -> Option<Marking> {
        self.final_marking.clone().or_else(|| self.implied_final_marking())
    }

    fn all_reached<I: Iterator<Item = Node>>(
        &self,
        from: &[PlaceId],
        next: impl Fn(Node) -> I,
    ) -> bool {
        let mut seen = vec![false; self.node_count()];
        let mut open: Vec<Node> = from.iter().copied().map(Node::Place).collect();
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut seen[self.node_index(node)], true) {
                open.extend(next(node));
            }
        }
        seen.into_iter().all(|seen| seen)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::net;

    #[test]
    fn only_a_workflow_shape_implies_a_final_marking() {
        assert_eq!(net("t: i > a b; init i").goal().unwrap().counts(), [0, 1, 1]);
        assert_eq!(net("t: i > o; u: x > o; init i").goal(), None);
        assert_eq!(net("t: i > o; u: i > a; v: a > a; init i").goal(), None);
        assert_eq!(net("t: i > a; u: a > i o; init i").goal(), None);
    }

    #[test]
    fn a_flaw_is_told_in_the_users_names() {
        let told = |text: &str| {
            let net = net(text);
            net.elementary_flaw().map(|flaw| flaw.describe(&net))
        };
        assert_eq!(told("t: a > b; init a"), None);
        assert_eq!(told("t: a*2 > b").unwrap(), "the arc between “a” and “t” has a weight");
        assert_eq!(told("t: a > a").unwrap(), "“a” and “t” form a self-loop");
        assert_eq!(told("t: a >").unwrap(), "“t” has no output place");
    }
}
