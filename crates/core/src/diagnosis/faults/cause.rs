//! From a run that goes wrong to the slip in the net that let it.

use std::collections::VecDeque;

use super::FaultKind;
use super::process::Process;
use crate::diagnosis::{Stuck, Waiting};
use crate::net::{ArcKind, Marking, Net, Node, PlaceId, TransitionId};
use crate::{Budget, Stopped};

/// In one marking. Further ones are mostly of the same making.
const MOST_WAITING: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Pump {
        cycle: Vec<TransitionId>,
        source: TransitionId,
        place: PlaceId,
    },
    Unjoined {
        fork: TransitionId,
        meeting: PlaceId,
    },
    /// Unless `is_own`, the token that waits took no part in the choice.
    Choice {
        choice: Choice,
        join: TransitionId,
        lacking: PlaceId,
        is_own: bool,
    },
    /// Two choices are made apart, and the join needs them to agree.
    Disagreement {
        choices: [PlaceId; 2],
        join: TransitionId,
    },
    Circle(Vec<Link>),
    Starved {
        waiting: Waiting,
        has: Vec<PlaceId>,
    },
    NeverTaken {
        sender: Option<TransitionId>,
        place: PlaceId,
        choice: Option<Choice>,
    },
    EndlessLoop {
        entry: Option<TransitionId>,
        cycle: Vec<TransitionId>,
    },
    OtherEnd {
        last: Option<TransitionId>,
        marked: Vec<PlaceId>,
        missed: Vec<PlaceId>,
    },
    NeverFires {
        first: TransitionId,
        others: usize,
    },
}

/// At `place`, the step of the run at this position took the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub(super) place: PlaceId,
    pub(super) taken: TransitionId,
    step: usize,
}

/// One who waits in a circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub(super) transition: TransitionId,
    pub(super) keeps: PlaceId,
    /// Whether it took that token, or has yet to make it.
    pub(super) took_it: bool,
    pub(super) wants: PlaceId,
}

/// A cause, and the sorted positions of the steps that bring it about.
type Shown = (Cause, Vec<usize>);

impl Cause {
    /// The run ends in `marking`, which is dead, or from which `cycle` goes round for ever.
    pub(super) fn all(
        net: &Net,
        run: &[TransitionId],
        marking: &Marking,
        cycle: &[TransitionId],
        budget: &Budget,
    ) -> Result<Vec<Shown>, Stopped> {
        let story = Story { net, run, marking, process: Process::of(net, run) };
        if let Some(found) = story.unjoined() {
            return Ok(vec![found]);
        }
        if let Some(found) = story.circle(budget)? {
            return Ok(vec![found]);
        }
        let is_finished = net.goal().is_some_and(|it| it.total() > 0 && marking.covers(&it));
        let mut waiting: Vec<Waiting> = Waiting::all(net, marking).collect();
        waiting.retain(|it| !is_finished && !cycle.contains(&it.transition));
        let found = story.waits(waiting);
        let is_explained = found.iter().any(|(cause, _)| cause.kind() != FaultKind::Starved);
        Ok(match (run.last(), cycle) {
            (entry, [_, ..]) if !is_explained => {
                let cause = Self::EndlessLoop { entry: entry.copied(), cycle: cycle.to_vec() };
                vec![story.shown(cause, run.len().checked_sub(1))]
            }
            _ if found.is_empty() => vec![story.leftover()],
            _ => found,
        })
    }

    /// From `start` on the run can be repeated, and adds tokens.
    pub(super) fn pump(net: &Net, run: &[TransitionId], start: usize) -> Option<Self> {
        let (low, high) = (net.replay(&run[..start]).ok()?, net.replay(run).ok()?);
        let cycle = run[start..].to_vec();
        let grown = |it: &TransitionId| {
            Some((*it, *net.outputs(*it).iter().find(|place| high[**place] > low[**place])?))
        };
        let (source, place) = cycle.iter().find_map(grown)?;
        Some(Self::Pump { cycle, source, place })
    }

    /// The one to blame is one that does not merely follow another.
    pub(super) fn never_fires(net: &Net, dead: impl Iterator<Item = TransitionId>) -> Option<Self> {
        let dead: Vec<TransitionId> = dead.collect();
        let starts = net.initial().marked().map(|(place, _)| place.into());
        let depth = distances(net, starts, |_| true, |node| net.postset(node));
        let first = *dead.iter().min_by_key(|it| depth[net.node_index(**it)])?;
        Some(Self::NeverFires { first, others: dead.len() - 1 })
    }

    pub(super) fn kind(&self) -> FaultKind {
        match self {
            Self::Pump { .. } => FaultKind::Pump,
            Self::Unjoined { .. } => FaultKind::ForkWithoutJoin,
            Self::Choice { .. } | Self::Disagreement { .. } => FaultKind::ChoiceMeetsJoin,
            Self::Circle(_) => FaultKind::CircularWait,
            Self::Starved { .. } => FaultKind::Starved,
            Self::NeverTaken { .. } => FaultKind::NeverTaken,
            Self::EndlessLoop { .. } => FaultKind::EndlessLoop,
            Self::OtherEnd { .. } => FaultKind::OtherEnd,
            Self::NeverFires { .. } => FaultKind::NeverFires,
        }
    }

    /// Whether the two are one slip, seen from two runs.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let blamed = |cause: &Self| {
            let mut nodes: Vec<Node> = match cause {
                Self::Choice { join, .. } => vec![(*join).into()],
                Self::Disagreement { choices, .. } => choices.map(Node::from).to_vec(),
                Self::Unjoined { meeting: place, .. } | Self::NeverTaken { place, .. } => {
                    vec![(*place).into()]
                }
                Self::Starved { waiting, .. } => vec![waiting.transition.into()],
                Self::OtherEnd { marked, .. } => marked.iter().copied().map(Node::from).collect(),
                _ => cause.pointers().into_iter().map(|(node, _)| node).collect(),
            };
            nodes.sort_unstable();
            nodes
        };
        self.kind() == other.kind() && blamed(self) == blamed(other)
    }

    /// Its ends, and the nodes on a shortest way along each branch between them.
    pub(super) fn scope(&self, net: &Net) -> Vec<Node> {
        let mut scope: Vec<Node> = self.pointers().into_iter().map(|(node, _)| node).collect();
        let mut span = |from: Node, to: Node| scope.extend(branches(net, from, to));
        match self {
            Self::Unjoined { fork, meeting } => span((*fork).into(), (*meeting).into()),
            Self::Choice { choice, join, .. } => span(choice.place.into(), (*join).into()),
            Self::Disagreement { choices, join } => {
                choices.iter().for_each(|it| span((*it).into(), (*join).into()));
            }
            Self::Pump { cycle, .. } | Self::EndlessLoop { cycle, .. } => {
                scope.extend(cycle.iter().copied().map(Node::from));
                scope.extend(cycle.iter().flat_map(|it| net.preset((*it).into())));
            }
            _ => {}
        }
        for (node, _) in self.pointers().into_iter().filter(|(node, _)| !node.is_place()) {
            scope.extend(net.preset(node));
        }
        scope.sort_unstable();
        scope.dedup();
        scope
    }
}

struct Story<'a> {
    net: &'a Net,
    run: &'a [TransitionId],
    marking: &'a Marking,
    process: Process,
}

impl Story<'_> {
    fn shown(&self, cause: Cause, steps: impl IntoIterator<Item = usize>) -> Shown {
        (cause, self.process.past(steps).ones().collect())
    }

    fn marked_inputs(&self, transition: TransitionId) -> Vec<PlaceId> {
        self.net.inputs(transition).iter().copied().filter(|it| self.marking[*it] > 0).collect()
    }

    /// Only in a net that is meant to hold one token on a place.
    fn unjoined(&self) -> Option<Shown> {
        let net = self.net;
        let is_safe = |marking: &Marking| marking.marked().all(|(_, tokens)| tokens == 1);
        (is_safe(net.initial()) && is_safe(&net.goal()?)).then_some(())?;
        let [first, second] = self.process.first_meeting(net.place_count())?;
        let counts = net.arcs().iter().any(|arc| arc.place == first.place && arc.weight > 1);
        let makers = [first.maker?, second.maker.filter(|_| !counts)?];
        let fork =
            self.process.past([makers[0]]).intersection(&self.process.past([makers[1]])).max()?;
        Some(self.shown(Cause::Unjoined { fork: self.run[fork], meeting: first.place }, makers))
    }

    fn circle(&self, budget: &Budget) -> Result<Option<Shown>, Stopped> {
        let Some(Stuck { circle, .. }) = Stuck::explain(self.net, self.marking, budget)? else {
            return Ok(None);
        };
        let (mut links, mut makers) = (Vec::new(), Vec::new());
        for (at, &(transition, wants)) in circle.iter().enumerate() {
            let keeps = circle[(at + circle.len() - 1) % circle.len()].1;
            let own: Vec<usize> = self.process.makers_on(&self.marked_inputs(transition)).collect();
            let past = self.process.past(own.iter().copied());
            let took_it = past.ones().any(|it| self.net.inputs(self.run[it]).contains(&keeps));
            links.push(Link { transition, keeps, took_it, wants });
            makers.extend(own);
        }
        Ok((!links.is_empty()).then(|| self.shown(Cause::Circle(links), makers)))
    }

    /// The causes of those waits that do not merely follow from another.
    fn waits(&self, mut waiting: Vec<Waiting>) -> Vec<Shown> {
        let net = self.net;
        waiting.sort_by_key(|it| it.obstacles.len());
        waiting.truncate(MOST_WAITING);
        let hopeless = |it: &Waiting| {
            let marked = self.marking.marked().map(|(place, _)| place.into());
            let passes = |node| node != it.transition.into();
            let ahead = distances(net, marked, passes, |node| net.postset(node));
            it.lacking().find(|place| ahead[net.node_index(*place)] == usize::MAX)
        };
        let mut roots: Vec<(&Waiting, Option<PlaceId>)> =
            waiting.iter().filter_map(|it| Some((it, Some(hopeless(it)?)))).collect();
        if roots.is_empty() {
            roots.extend(waiting.iter().map(|it| (it, it.lacking().next())));
        }
        let mut found: Vec<Shown> = roots.into_iter().map(|(it, at)| self.wait(it, at)).collect();
        if found.iter().any(|(cause, _)| cause.kind() != FaultKind::Starved) {
            found.retain(|(cause, _)| cause.kind() != FaultKind::Starved);
        } else {
            found.truncate(1);
        }
        self.disagreement(&found).map_or(found, |one| vec![one])
    }

    fn wait(&self, waiting: &Waiting, lacking: Option<PlaceId>) -> Shown {
        let (join, has) = (waiting.transition, self.marked_inputs(waiting.transition));
        let makers: Vec<usize> = self.process.makers_on(&has).collect();
        let choice =
            lacking.and_then(|it| Some((it, self.choice_against(it.into(), join.into())?)));
        match choice {
            Some((lacking, choice)) => {
                let is_own = self.process.past(makers.iter().copied()).contains(choice.step);
                let cause = Cause::Choice { choice, join, lacking, is_own };
                self.shown(cause, makers.into_iter().chain([choice.step]))
            }
            None => self.shown(Cause::Starved { waiting: waiting.clone(), has }, makers),
        }
    }

    /// The last choice at which another transition would have led to `wanted` without passing
    /// `avoided`, and the one that fired does not; or else does so only the long way round.
    fn choice_against(&self, wanted: Node, avoided: Node) -> Option<Choice> {
        let net = self.net;
        let back = distances(net, [wanted], |node| node != avoided, |node| net.preset(node));
        let far = |transition: TransitionId| back[net.node_index(transition)];
        let choices = self.run.iter().enumerate().filter_map(|(step, taken)| {
            let has_better = |place: &&PlaceId| {
                let gives_back = net.outputs(*taken).contains(place);
                let mut rivals = net.consumers(**place).iter();
                !gives_back && rivals.any(|it| Node::from(*it) != avoided && far(*it) < far(*taken))
            };
            let place = *net.inputs(*taken).iter().find(has_better)?;
            Some(Choice { place, taken: *taken, step })
        });
        choices.max_by_key(|it| (far(it.taken) == usize::MAX, it.step))
    }

    /// Two joins wait, each with the token of the choice that the other holds against.
    fn disagreement(&self, found: &[Shown]) -> Option<Shown> {
        let foreign = found.iter().filter_map(|(cause, needed)| match cause {
            Cause::Choice { choice, join, is_own: false, .. } => Some((choice, *join, needed)),
            _ => None,
        });
        let pairs = foreign.clone().flat_map(|a| foreign.clone().map(move |b| (a, b)));
        let (ours, theirs) = pairs.into_iter().find(|(a, b)| {
            a.0.place < b.0.place && a.2.contains(&b.0.step) && b.2.contains(&a.0.step)
        })?;
        let cause = Cause::Disagreement { choices: [ours.0.place, theirs.0.place], join: ours.1 };
        Some(self.shown(cause, ours.2.iter().chain(theirs.2).copied()))
    }

    /// Nothing waits that matters, so tokens lie where they should not, or are missing.
    fn leftover(&self) -> Shown {
        let (net, marking) = (self.net, self.marking);
        let goal = net.goal().filter(|goal| goal.total() > 0);
        let surplus = goal
            .as_ref()
            .filter(|goal| marking.covers(goal))
            .and_then(|goal| net.places().find(|place| marking[*place] > goal[*place]));
        if let Some(place) = surplus {
            let maker = self.process.makers_on(&[place]).last();
            let mut takers = net.consumers(place).iter();
            let choice = takers.find_map(|it| self.choice_against((*it).into(), place.into()));
            let cause = Cause::NeverTaken { sender: maker.map(|it| self.run[it]), place, choice };
            return self.shown(cause, maker.into_iter().chain(choice.map(|it| it.step)));
        }
        let missed = goal.iter().flat_map(Marking::marked).filter(|(it, due)| marking[*it] < *due);
        let is_sink =
            |it: &&TransitionId| net.arcs_of(**it).iter().all(|arc| arc.kind != ArcKind::Output);
        let cause = Cause::OtherEnd {
            last: self.run.iter().rev().find(is_sink).or(self.run.last()).copied(),
            marked: marking.marked().map(|(place, _)| place).collect(),
            missed: missed.map(|(place, _)| place).collect(),
        };
        self.shown(cause, 0..self.run.len())
    }
}

/// For each node, how many arcs lead to it from `starts` by way of nodes that pass; `usize::MAX`
/// if none do.
pub(in crate::diagnosis) fn distances<I: Iterator<Item = Node>>(
    net: &Net,
    starts: impl IntoIterator<Item = Node>,
    passes: impl Fn(Node) -> bool,
    next: impl Fn(Node) -> I,
) -> Vec<usize> {
    let mut distances = vec![usize::MAX; net.node_count()];
    let mut open: VecDeque<(Node, usize)> = starts.into_iter().map(|node| (node, 0)).collect();
    while let Some((node, distance)) = open.pop_front() {
        let known = &mut distances[net.node_index(node)];
        if *known == usize::MAX && passes(node) {
            *known = distance;
            open.extend(next(node).map(|it| (it, distance + 1)));
        }
    }
    distances
}

/// The nodes of a shortest way between the two through each arc that leaves `from` or enters `to`.
fn branches(net: &Net, from: Node, to: Node) -> Vec<Node> {
    let ahead = distances(net, [from], |node| node != to, |node| net.postset(node));
    let back = distances(net, [to], |node| node != from, |node| net.preset(node));
    let mut nodes: Vec<Node> = net.postset(from).collect();
    for (start, is_forward) in
        net.postset(from).map(|it| (it, true)).chain(net.preset(to).map(|it| (it, false)))
    {
        let far = |node: &Node| if is_forward { &back } else { &ahead }[net.node_index(*node)];
        let step = |node: &Node| {
            let next: Vec<Node> =
                if is_forward { net.postset(*node).collect() } else { net.preset(*node).collect() };
            next.into_iter().find(|it| far(it) < far(node))
        };
        nodes.extend(std::iter::successors(Some(start).filter(|it| far(it) < usize::MAX), step));
    }
    nodes
}
