//! What the coverability graph tells of an unbounded net. Every run of the net is a path in it,
//! through states that agree with the run's markings wherever they have no ω; so what the graph
//! cannot do, the net cannot do either.

use super::board::{Board, Questions};
use super::{Evidence, Property};
use crate::Method;
use crate::behaviour::{Count, CoverabilityGraph, coverability_graph};
use crate::graph::{MarkingGraph, marking_graph};
use crate::net::{Marking, PlaceId, Run};

const METHOD: Method = Method("coverability");
const MOST_STATES: usize = 20_000;

/// How many markings near the start are tried as evidence.
const NEARBY: usize = 2_000;

pub(super) fn judge(board: &Board) {
    let net = board.net;
    let nearby = marking_graph(net, net.initial(), &board.budget.clone().with_states(NEARBY));
    for (state, marking) in nearby.states().enumerate() {
        if board.wants(Property::Live) && board.budget.check().is_ok() {
            super::dying::judge(board, marking.counts(), || nearby.events_to(state));
        }
    }
    let covering =
        coverability_graph(net, net.initial(), &board.budget.clone().with_states(MOST_STATES))
            .whole()
            .ok();
    let judge =
        Judge { board, covering: covering.as_ref().map(|it| (it, images(&nearby, it))), nearby };
    if let Some(covering) = &covering {
        judge.judge_firing(covering);
    }
    judge.judge_reaching(Property::Reversible, net.initial(), |run, marking| Evidence::NoReturn {
        run,
        marking,
    });
    if let (Some(goal), []) = (&board.goal, net.other_ends()) {
        judge.judge_reaching(Property::WeaklyTerminating, goal, |run, marking| {
            Evidence::CannotFinish { run, marking }
        });
    }
}

/// For each nearby marking, the state in which its run ends.
fn images(nearby: &MarkingGraph, covering: &CoverabilityGraph) -> Vec<usize> {
    let mut images = vec![0];
    for (source, event) in (1..nearby.states().len()).filter_map(|state| nearby.arrival(state)) {
        let edge = covering.graph().edges(images[source]).iter().find(|edge| edge.event() == event);
        images.push(edge.expect("every run is a path of the coverability graph").target());
    }
    images
}

struct Judge<'a> {
    board: &'a Board<'a>,
    nearby: MarkingGraph,
    covering: Option<(&'a CoverabilityGraph, Vec<usize>)>,
}

impl Judge<'_> {
    fn judge_firing(&self, covering: &CoverabilityGraph) {
        let (board, graph) = (self.board, covering.graph());
        let mut sources = vec![Vec::new(); board.model.transitions()];
        graph.steps().for_each(|(source, event, _)| sources[event].push(source));
        board.only_these_fire(METHOD, |transition| !sources[transition].is_empty());
        // An ω may stand for no token at all, so only transitions that need none are sure to be enabled.
        let moves = |state: usize| {
            graph.edges(state).iter().any(|edge| {
                let mut needs = board.model.touches[edge.event()].iter().filter(|it| it.needs());
                needs.all(|it| covering.state(state).count(PlaceId::new(it.place)) != Count::Omega)
            })
        };
        if graph.states().all(moves) {
            board.holds(Questions::DEADLOCK, METHOD);
        }
        let reversed = graph.reversed();
        for (transition, sources) in board.net.transitions().zip(sources) {
            if board.wants(Property::Live)
                && board.budget.check().is_ok()
                && let Some(state) = self.first_outside(&reversed.reached_from(sources))
            {
                self.post(Property::Live, METHOD, state, |run, marking| Evidence::Dies {
                    run,
                    marking,
                    transition,
                });
            }
        }
    }

    /// Looks for a marking from which the target cannot be reached.
    fn judge_reaching(
        &self,
        property: Property,
        target: &Marking,
        evidence: fn(Run, Marking) -> Evidence,
    ) {
        let mut may_fire = vec![self.covering.is_none(); self.board.model.transitions()];
        let steps = self.covering.iter().flat_map(|(covering, _)| covering.graph().steps());
        steps.for_each(|(_, event, _)| may_fire[event] = true);
        let stays = |place: &PlaceId| {
            self.board.model.around[place.index()]
                .iter()
                .all(|(it, touch)| !may_fire[*it] || !touch.lowers())
        };
        let sinks: Vec<PlaceId> = self.board.net.places().filter(stays).collect();
        let overshoots =
            |marking: &Marking| sinks.iter().any(|sink| marking[*sink] > target[*sink]);
        if let Some(state) = self.nearby.states().position(overshoots) {
            self.post(property, Method::EXPLICIT, state, evidence);
        } else if let Some((covering, _)) = &self.covering {
            let targets =
                covering.graph().states().filter(|it| covering.state(*it).stands_for(target));
            if let Some(state) = self.first_outside(&covering.graph().reaching(targets)) {
                self.post(property, METHOD, state, evidence);
            }
        }
    }

    fn first_outside(&self, states: &[bool]) -> Option<usize> {
        self.covering.as_ref()?.1.iter().position(|image| !states[*image])
    }

    fn post(
        &self,
        property: Property,
        method: Method,
        state: usize,
        evidence: impl FnOnce(Run, Marking) -> Evidence,
    ) {
        self.board.fails_after(property, method, &self.nearby.events_to(state), evidence);
    }
}
