//! Graphs that are laid out whole and uncovered bit by bit, so that nothing moves as they grow.

use std::collections::BTreeSet;

use kurbo::Rect;
use refinet_core::behaviour::{Count, OmegaMarking, coverability_graph};
use refinet_core::graph::{StateGraph, marking_graph};
use refinet_core::indexmap::IndexSet;
use refinet_core::net::{Marking, Run, TransitionId};
use refinet_core::{Budget, Stopped};
use refinet_document::graphs::{GraphDrawing, Link, StateLook};
use refinet_document::scene::{ArcLook, Ink};

use super::states::States;
use crate::editor::{Editor, Judged};
use crate::views::state_graph::{Graph, Spot};

/// More could not be read from the back of a hall.
const MOST_MARKINGS: usize = 20;
const MOST_STEPS_OF_A_LARGE_NET: usize = 9;
const MOST_TREE_NODES: usize = 24;
const ASPECT: f64 = 1.3;

fn look(judged: &Judged, marking: &Marking) -> StateLook {
    let mut look = StateLook::default();
    (look.is_initial, look.is_final) =
        (marking == judged.net.initial(), judged.is_finished(marking));
    if judged.is_deadlock(marking) {
        (look.tint, look.note) = (Some(Ink::Bad), Some(("deadlock".to_owned(), Ink::Bad)));
    }
    look
}

fn of_markings(
    judged: &Judged,
    graph: StateGraph,
    markings: Vec<&Marking>,
    budget: &Budget,
) -> Result<States, Stopped> {
    let looks = markings.iter().map(|it| look(judged, it)).collect();
    States::filling(
        judged,
        (graph, markings.into_iter().map(Into::into).collect()),
        looks,
        ASPECT,
        budget,
    )
}

/// `None` if it is too large.
pub(super) fn whole_graph(judged: &Judged, budget: &Budget) -> Option<States> {
    let few = budget.clone().with_states(MOST_MARKINGS);
    let listed = marking_graph(&judged.net, judged.net.initial(), &few).whole().ok()?;
    of_markings(judged, listed.graph().clone(), listed.states().collect(), budget).ok()
}

/// The markings of the run's last steps.
pub(super) fn last_steps(judged: &Judged, run: &[TransitionId], budget: &Budget) -> Option<States> {
    let (root, last) = run.split_at(run.len().saturating_sub(MOST_STEPS_OF_A_LARGE_NET));
    let mut markings: IndexSet<Marking> = IndexSet::from_iter([judged.net.replay(root).ok()?]);
    let (mut steps, mut from) = (BTreeSet::new(), 0);
    for step in last {
        let (to, _) = markings.insert_full(judged.net.fire(&markings[from], *step).ok()??);
        steps.insert((std::mem::replace(&mut from, to), step.index(), to));
    }
    let graph = StateGraph::from_steps(markings.len(), steps);
    let mut states = of_markings(judged, graph, markings.iter().collect(), budget).ok()?;
    states.root = root.to_vec();
    Some(states)
}

/// The coverability tree, breadth first. A marking that has been seen is not followed again.
pub(super) struct Tree {
    pub(super) states: States,
    /// For each node, the run to it and a sentence on how it came about.
    pub(super) nodes: Vec<(Run, String)>,
    pub(super) is_whole: bool,
}

impl Tree {
    pub(super) fn of(judged: &Judged, budget: &Budget) -> Option<Self> {
        let (net, few) = (&judged.net, budget.clone().with_states(MOST_TREE_NODES));
        let listed = coverability_graph(net, net.initial(), &few);
        let mut nodes = vec![(Run::new(), "The tree starts with the initial marking.".to_owned())];
        let (mut markings, mut looks) =
            (vec![listed.state(0).clone()], vec![look(judged, net.initial())]);
        // For each state of the graph, the node at which it came first.
        let (mut first, mut steps) = (vec![0], Vec::new());
        for (from, event, to) in listed.graph().steps().take(MOST_TREE_NODES - 1) {
            let (step, marking): (_, &OmegaMarking) = (TransitionId::new(event), listed.state(to));
            let fired = listed.state(from).after(net, step).ok()??;
            let grown = net.places().filter(|it| {
                marking.count(*it) == Count::Omega && fired.count(*it) != Count::Omega
            });
            let mut text =
                format!("{} gives {{{}}}.", net.names([step]), fired.terms(net).join(", "));
            if grown.clone().next().is_some() {
                let verb = if grown.clone().count() == 1 { "becomes" } else { "become" };
                text += &format!(
                    " That covers a marking on the way here, so {} {verb} ω.",
                    net.names(grown)
                );
            }
            let mut look = StateLook::default();
            if to < first.len() {
                text += " It was seen before, so this branch ends.";
                (look.dashed, look.note) = (true, Some(("seen".to_owned(), Ink::Muted)));
            } else {
                first.push(nodes.len());
                if to < listed.expanded() && listed.graph().edges(to).is_empty() {
                    text += " Nothing can fire there.";
                    look.note = Some(("dead".to_owned(), Ink::Bad));
                }
            }
            steps.push((first[from], event, nodes.len()));
            nodes.push(([&nodes[first[from]].0[..], &[step]].concat(), text));
            markings.push(marking.clone());
            looks.push(look);
        }
        let is_whole = listed.stopped().is_none() && listed.graph().edge_count() < MOST_TREE_NODES;
        let graph = StateGraph::from_steps(nodes.len(), steps);
        let states = States::filling(judged, (graph, markings), looks, ASPECT, budget).ok()?;
        Some(Self { states, nodes, is_whole })
    }
}

/// The first state, and these arrows with their ends.
pub(super) struct Uncovered<'a> {
    states: &'a States,
    links: &'a BTreeSet<(usize, usize)>,
    looks: Vec<StateLook>,
    /// Whether the view keeps room for what is still covered.
    pub(super) is_steady: bool,
}

impl<'a> Uncovered<'a> {
    pub(super) fn new(states: &'a States, links: &'a BTreeSet<(usize, usize)>) -> Self {
        let mut looks = states.looks().to_vec();
        for (state, look) in looks.iter_mut().enumerate().skip(1) {
            look.hidden = links.iter().all(|(_, to)| *to != state);
        }
        Self { states, links, looks, is_steady: true }
    }
}

impl Graph for Uncovered<'_> {
    const MOST_AT_A_GLANCE: usize = usize::MAX;

    fn drawing(&self) -> &GraphDrawing {
        self.states.drawing()
    }

    fn looks(&self) -> &[StateLook] {
        &self.looks
    }

    fn link_look(&self, link: &Link) -> ArcLook {
        let mut look = ArcLook::default();
        look.hidden = !self.links.contains(&(link.source, link.target));
        look
    }

    fn bounds(&self) -> Option<Rect> {
        if self.is_steady {
            return self.drawing().bounds();
        }
        let shown =
            self.drawing().scene(|it| self.looks[it].clone(), |it| self.link_look(it)).bounds()?;
        Some(shown.union(Rect::from_center_size(shown.center(), (380.0, 260.0))))
    }

    fn caption(&self) -> String {
        self.states.caption()
    }

    fn state_text(&self, state: usize) -> String {
        self.states.state_text(state)
    }

    fn link_text(&self, link: &Link) -> String {
        self.states.link_text(link)
    }

    fn light(&self, editor: &mut Editor, spot: Spot) {
        self.states.light(editor, spot);
    }
}
