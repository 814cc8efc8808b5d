//! The classes of nets that a course names, and the nodes that keep a net out of each.

use crate::net::{ArcKind, Net, Node, PlaceId, TransitionId};
use crate::words::counted;
use crate::{Method, Reason, Verdict};

/// A class of nets that is defined by structure. [`Class::definition`] gives each in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Every arc is a plain one of weight 1.
    Ordinary,
    /// No place is both an input and an output of one transition.
    Pure,
    /// Ordinary, pure and without loose ends, with at most one initial token on a place.
    Elementary,
    /// Each transition has one input and one output.
    StateMachine,
    /// Each place has one input and one output.
    MarkedGraph,
    /// Transitions that share an input place have no other.
    FreeChoice,
    /// Transitions that share an input place share them all.
    ExtendedFreeChoice,
    /// Of two places that share an output transition, one has all the outputs of the other.
    AsymmetricChoice,
    /// Each node lies on a path from the one source place to the one sink place.
    Workflow,
    /// Each transition puts as many tokens as it takes.
    Conservative,
    /// It is drawn in one piece.
    Connected,
    /// The arcs lead from every node to every other.
    StronglyConnected,
}

/// Nodes that keep a net out of a class, and a clause that says how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The nodes at fault.
    pub nodes: Vec<Node>,
    /// What is wrong with them.
    pub why: String,
}

impl Breach {
    /// The clause starts with the nodes' names.
    fn at(net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>, what: &str) -> Self {
        let nodes: Vec<Node> = nodes.into_iter().map(Into::into).collect();
        Self { why: format!("{} {what}", net.names(nodes.iter().copied())), nodes }
    }
}

impl Class {
    /// Every class.
    pub const ALL: &[Self] = &[
        Self::Ordinary,
        Self::Pure,
        Self::Elementary,
        Self::StateMachine,
        Self::MarkedGraph,
        Self::FreeChoice,
        Self::ExtendedFreeChoice,
        Self::AsymmetricChoice,
        Self::Workflow,
        Self::Conservative,
        Self::Connected,
        Self::StronglyConnected,
    ];

    /// For a sentence: "free choice".
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// A clause that says what the class asks of a net.
    pub fn definition(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Ordinary => ("ordinary", "every arc is a plain one of weight 1"),
            Self::Pure => ("pure", "no place is both an input and an output of one transition"),
            Self::Elementary => (
                "elementary",
                "it is ordinary and pure, no place is isolated or starts with several tokens, \
                 and each transition has an input and an output",
            ),
            Self::StateMachine => (
                "state machine",
                "it is ordinary, and each transition has one input and one output",
            ),
            Self::MarkedGraph => {
                ("marked graph", "it is ordinary, and each place has one input and one output")
            }
            Self::FreeChoice => (
                "free choice",
                "it is ordinary, and transitions that share an input place have no other",
            ),
            Self::ExtendedFreeChoice => (
                "extended free choice",
                "it is ordinary, and transitions that share an input place share them all",
            ),
            Self::AsymmetricChoice => (
                "asymmetric choice",
                "it is ordinary, and of two places that share an output transition, one has all \
                 the outputs of the other",
            ),
            Self::Workflow => (
                "workflow",
                "it has one source place and one sink place, and each node lies on a path between them",
            ),
            Self::Conservative => {
                ("conservative", "each transition puts as many tokens as it takes")
            }
            Self::Connected => ("connected", "it is drawn in one piece"),
            Self::StronglyConnected => {
                ("strongly connected", "the arcs lead from every node to every other")
            }
        }
    }

    /// Whether the net is in this class.
    pub fn judge(self, net: &Net) -> Verdict<Breach> {
        let ordinary_and =
            |more: fn(&Net) -> Option<Breach>| unusual_arc(net).or_else(|| more(net));
        let breach = match self {
            Self::Ordinary => unusual_arc(net),
            Self::Elementary => (net.elementary_flaw())
                .map(|flaw| Breach { nodes: flaw.nodes(), why: flaw.describe(net) }),
            Self::StateMachine => ordinary_and(|net| branching(net, net.transitions())),
            Self::MarkedGraph => ordinary_and(|net| branching(net, net.places())),
            Self::FreeChoice => ordinary_and(unfree_choice),
            Self::ExtendedFreeChoice => ordinary_and(unequal_choice),
            Self::AsymmetricChoice => ordinary_and(confusion),
            _ if !net.has_plain_arcs() => {
                let why = "it is not defined with read, inhibitor or reset arcs";
                return Verdict::Undecided(Reason::NotApplicable(why.to_owned()));
            }
            Self::Pure => self_loop(net),
            Self::Workflow => no_workflow(net),
            Self::Conservative => imbalance(net),
            Self::Connected => net.nodes().next().and_then(|first| {
                let apart = unreached(net, first, |it| net.preset(it).chain(net.postset(it)))?;
                Some(Breach::at(net, [first, apart], "are in separate pieces"))
            }),
            Self::StronglyConnected => net
                .nodes()
                .next()
                .and_then(|first| no_path_from(net, first).or_else(|| no_path_to(net, first))),
        };
        Verdict::from_search(Method::DEFINITION, Ok(breach))
    }
}

fn unusual_arc(net: &Net) -> Option<Breach> {
    net.arcs().iter().find_map(|arc| {
        let what = match arc.kind {
            ArcKind::Read => "a read arc".to_owned(),
            ArcKind::Inhibitor => "an inhibitor arc".to_owned(),
            ArcKind::Reset => "a reset arc".to_owned(),
            _ if arc.weight > 1 => format!("an arc of weight {}", arc.weight),
            _ => return None,
        };
        let ends = [Node::from(arc.place), arc.transition.into()];
        Some(Breach::at(net, ends, &format!("are joined by {what}")))
    })
}

fn self_loop(net: &Net) -> Option<Breach> {
    net.transitions().find_map(|transition| {
        let outputs = net.outputs(transition);
        let place = net.inputs(transition).iter().find(|it| outputs.binary_search(it).is_ok())?;
        Some(Breach::at(net, [Node::from(*place), transition.into()], "form a self-loop"))
    })
}

fn branching(net: &Net, nodes: impl Iterator<Item = impl Into<Node>>) -> Option<Breach> {
    nodes.map(Into::into).find_map(|node| {
        let (inputs, outputs) = (net.preset(node).count(), net.postset(node).count());
        ((inputs, outputs) != (1, 1)).then(|| {
            let what =
                format!("has {} and {}", counted(inputs, "input"), counted(outputs, "output"));
            Breach::at(net, [node], &what)
        })
    })
}

/// The first two rivals for a place that are at `fault`.
fn rivals(
    net: &Net,
    fault: impl Fn(TransitionId, TransitionId) -> bool,
    what: &str,
) -> Option<Breach> {
    net.places().find_map(|place| {
        let pair = net.consumers(place).windows(2).find(|pair| fault(pair[0], pair[1]))?;
        let what = format!("compete for {} {what}", net.names([place]));
        let mut breach = Breach::at(net, pair.iter().copied(), &what);
        breach.nodes.push(place.into());
        Some(breach)
    })
}

fn unfree_choice(net: &Net) -> Option<Breach> {
    let needs_more = |transition| net.inputs(transition).len() > 1;
    rivals(net, |a, b| needs_more(a) || needs_more(b), "and that is not their only input")
}

fn unequal_choice(net: &Net) -> Option<Breach> {
    rivals(net, |a, b| net.inputs(a) != net.inputs(b), "and differ in their other inputs")
}

fn confusion(net: &Net) -> Option<Breach> {
    let is_within = |small: PlaceId, large: PlaceId| {
        net.consumers(small).iter().all(|it| net.consumers(large).binary_search(it).is_ok())
    };
    net.transitions().find_map(|transition| {
        let mut inputs = net.inputs(transition).to_vec();
        inputs.sort_by_key(|place| net.consumers(*place).len());
        let pair = inputs.windows(2).find(|pair| !is_within(pair[0], pair[1]))?;
        let what = format!(
            "share {}, and each has an output that the other lacks",
            net.names([transition])
        );
        Some(Breach::at(net, pair.iter().copied(), &what))
    })
}

fn no_workflow(net: &Net) -> Option<Breach> {
    let only = |kind: &str, side: fn(&Net, PlaceId) -> &[TransitionId]| {
        let ends: Vec<PlaceId> = net.places().filter(|it| side(net, *it).is_empty()).collect();
        match ends[..] {
            [only] => Ok(only.into()),
            [] => Err(Breach { nodes: Vec::new(), why: format!("there is no {kind} place") }),
            _ => Err(Breach::at(
                net,
                ends,
                &format!("are {kind} places, and there must be just one"),
            )),
        }
    };
    match (only("source", Net::producers), only("sink", Net::consumers)) {
        (Ok(source), Ok(sink)) => no_path_from(net, source).or_else(|| no_path_to(net, sink)),
        (Err(breach), _) | (_, Err(breach)) => Some(breach),
    }
}

fn imbalance(net: &Net) -> Option<Breach> {
    net.transitions().find_map(|transition| {
        let total = |kind| {
            let arcs = net.arcs_of(transition).iter().filter(|arc| arc.kind == kind);
            arcs.map(|arc| u128::from(arc.weight)).sum::<u128>()
        };
        let (takes, puts) = (total(ArcKind::Input), total(ArcKind::Output));
        let what = || format!("takes {} and puts {puts}", counted(takes, "token"));
        (takes != puts).then(|| Breach::at(net, [transition], &what()))
    })
}

fn no_path_from(net: &Net, start: Node) -> Option<Breach> {
    let apart = unreached(net, start, |node| net.postset(node))?;
    Some(Breach::at(net, [apart], &format!("is on no path from {}", net.names([start]))))
}

fn no_path_to(net: &Net, end: Node) -> Option<Breach> {
    let apart = unreached(net, end, |node| net.preset(node))?;
    Some(Breach::at(net, [apart], &format!("is on no path to {}", net.names([end]))))
}

fn unreached<I: Iterator<Item = Node>>(
    net: &Net,
    start: Node,
    next: impl Fn(Node) -> I,
) -> Option<Node> {
    let (mut seen, mut open) = (vec![false; net.node_count()], vec![start]);
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut seen[net.node_index(node)], true) {
            open.extend(next(node));
        }
    }
    net.nodes().find(|node| !seen[net.node_index(*node)])
}

#[cfg(test)]
mod tests {
    use super::Class::*;
    use crate::testing::net;

    #[test]
    fn each_class_has_a_net_inside_and_one_just_outside() {
        let (cycle, fork) = ("t: a > b; u: b > a", "t: a > b c; u: b c > d");
        let (equal, nested) = ("t: a b > c; u: a b > d", "t: a > c; u: a b > d");
        for (class, inside, outside, why) in [
            (Ordinary, cycle, "t: a*2 > b", "“a” and “t” are joined by an arc of weight 2"),
            (Pure, cycle, "t: a > a", "“a” and “t” form a self-loop"),
            (Elementary, fork, "t: a >", "“t” has no output place"),
            (StateMachine, cycle, fork, "“t” has 1 input and 2 outputs"),
            (MarkedGraph, cycle, fork, "“a” has 0 inputs and 1 output"),
            (FreeChoice, fork, equal, "“t” and “u” compete for “a” and that is not"),
            (ExtendedFreeChoice, equal, nested, "“t” and “u” compete for “a” and differ"),
            (AsymmetricChoice, nested, "t: a >; u: a b >; v: b >", "“a” and “b” share “u”"),
            (Workflow, fork, "t: a > b c; u: c > c", "“c” is on no path to “b”"),
            (Conservative, cycle, fork, "“t” takes 1 token and puts 2"),
            (Connected, fork, "t: a > b; u: c > d", "“a” and “c” are in separate pieces"),
            (StronglyConnected, cycle, fork, "“b” is on no path to “a”"),
        ] {
            assert_eq!(class.judge(&net(inside)).holds(), Some(true), "{class:?}");
            let told = class.judge(&net(outside)).evidence().unwrap().why.clone();
            assert!(told.starts_with(why), "{told}");
        }
        assert_eq!(Workflow.judge(&net("t: a !b > c")).holds(), None);
    }
}
