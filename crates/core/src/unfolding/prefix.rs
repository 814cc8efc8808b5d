//! A finite prefix of an unfolding.

use crate::Stopped;
use crate::net::{Net, Node, PlaceId, Run, TransitionId};
use crate::words::{counted, quoted};

/// A token on a place of the folded net, or the number of tokens on a counted place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The place of the folded net.
    pub place: PlaceId,
    /// For a counted place, the number of tokens.
    pub count: Option<u64>,
}

impl Condition {
    /// How many tokens it stands for.
    pub fn tokens(self) -> u64 {
        self.count.unwrap_or(1)
    }
}

/// What reaches the marking of a cut-off event with a smaller history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Companion {
    /// The empty history: it is the initial marking.
    Start,
    /// The history of this event.
    Event(TransitionId),
}

/// One firing of a transition of the folded net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The transition of the folded net.
    pub transition: TransitionId,
    /// The number of events in the longest chain that ends with this one.
    pub depth: usize,
    /// For a cut-off event, what makes it one.
    pub cutoff: Option<Companion>,
    /// How many events lie between a cut-off and this one, itself included.
    pub past_cutoff: usize,
}

/// How much of the net's behaviour a prefix shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Every reachable marking, and every transition that it enables.
    Complete,
    /// Longer chains were left out; the place is one that was shown to be unbounded.
    Depth {
        /// The longest chain that was kept.
        depth: usize,
        /// An unbounded place, if one was found.
        unbounded: Option<PlaceId>,
    },
    /// The limit on events was reached.
    Events(usize),
}

/// An occurrence net whose places are conditions and whose transitions are events.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix {
    pub(super) net: Net,
    pub(super) conditions: Vec<Condition>,
    pub(super) events: Vec<Event>,
    pub(super) extent: Extent,
}

impl Prefix {
    /// The occurrence net. Its places are the conditions and its transitions the events, causes first.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// What a place of the prefix stands for.
    pub fn condition(&self, condition: PlaceId) -> Condition {
        self.conditions[condition.index()]
    }

    /// What a transition of the prefix stands for.
    pub fn event(&self, event: TransitionId) -> Event {
        self.events[event.index()]
    }

    /// The node of the folded net that this one is an occurrence of.
    pub fn origin(&self, node: Node) -> Node {
        match node {
            Node::Place(condition) => self.condition(condition).place.into(),
            Node::Transition(event) => self.event(event).transition.into(),
        }
    }

    /// How much of the behaviour it shows.
    pub fn extent(&self) -> Extent {
        self.extent
    }

    /// The cut-off events.
    pub fn cutoffs(&self) -> impl Iterator<Item = TransitionId> + '_ {
        self.net.transitions().filter(|event| self.event(*event).cutoff.is_some())
    }

    /// The places of the folded net whose conditions are numbers of tokens.
    pub fn counted_places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        let initial = self.net.initial().marked().map(|(condition, _)| self.condition(condition));
        initial.filter(|condition| condition.count.is_some()).map(|condition| condition.place)
    }

    /// A shortest run of the folded net in which the event happens, or the condition comes to hold.
    pub fn history(&self, node: Node) -> Run {
        let past = super::causality::reach(&self.net, [node], |node| self.net.preset(node));
        let events = self.net.transitions().filter(|event| past[self.net.node_index(*event)]);
        events.map(|event| self.event(event).transition).collect()
    }

    /// The events of a run of the folded net, for as long as the prefix has them.
    pub fn locate(&self, run: &[TransitionId]) -> Result<Run, Stopped> {
        let mut cut = self.net.initial().clone();
        let mut events = Run::new();
        for transition in run {
            let is_next = |event: &TransitionId| self.event(*event).transition == *transition;
            let mut candidates = self.net.transitions().filter(is_next);
            let Some(event) = candidates.find(|event| self.net.is_enabled(&cut, *event)) else {
                break;
            };
            cut = self.net.fire(&cut, event)?.unwrap_or(cut);
            events.push(event);
        }
        Ok(events)
    }

    /// What counted places mean for the reader, if there are any.
    pub fn counting_remark(&self, folded: &Net) -> Option<String> {
        self.counted_places().next().map(|_| {
            let names = folded.names(self.counted_places());
            format!("the tokens on {names} are shown as a count, so events that use it take turns")
        })
    }

    /// "Complete prefix: 5 events (1 cut-off) and 8 conditions".
    pub fn summary(&self, folded: &Net) -> String {
        let kind = match self.extent {
            Extent::Complete => "Complete prefix".to_owned(),
            Extent::Depth { depth, unbounded: None } => format!("Prefix cut at depth {depth}"),
            Extent::Depth { depth, unbounded: Some(place) } => {
                format!(
                    "Prefix cut at depth {depth}, as {} is unbounded",
                    quoted(folded.name(place))
                )
            }
            Extent::Events(most) => format!("Prefix cut after {}", counted(most, "event")),
        };
        format!(
            "{kind}: {} ({}) and {}",
            counted(self.events.len(), "event"),
            counted(self.cutoffs().count(), "cut-off"),
            counted(self.conditions.len(), "condition"),
        )
    }
}
