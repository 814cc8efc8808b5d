//! The marking graph of a coloured net, with must-steps solid and may-steps dashed.

use refinet_core::colour::{ColouredNet, StateSpace};
use refinet_core::graph::StateGraph;
use refinet_core::{Budget, Stopped};

use super::{GraphDrawing, Link, StateLook};
use crate::colour::marking_label;
use crate::layout::Direction;
use crate::scene::{ArcLook, Ink};

#[non_exhaustive]
pub struct ColouredStates {
    pub space: StateSpace,
    pub drawing: GraphDrawing,
    /// One for each state that is drawn.
    pub looks: Vec<StateLook>,
}

impl ColouredStates {
    /// Draws the first `most` markings.
    pub fn lay_out(
        net: &ColouredNet,
        most: usize,
        direction: Direction,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let space = StateSpace::of(net, &budget.clone().with_states(most));
        let states = space.graph().state_count().min(most);
        let steps = space.graph().steps().filter(|(from, _, to)| *from.max(to) < states);
        let graph = StateGraph::from_steps(states, steps);
        let state = |state| marking_label(net, &space.marking(state));
        let event = |event| net.skeleton().name(space.step(event).transition()).to_owned();
        let drawing = GraphDrawing::lay_out(&graph, state, event, direction, budget)?;
        let look = |state: usize| {
            let (mut look, edges) = (StateLook::default(), space.graph().edges(state));
            (look.is_initial, look.is_final) = (state == 0, net.is_end(&space.marking(state)));
            if state >= space.expanded() || edges.len() > graph.edges(state).len() {
                look.note = Some(("goes on".to_owned(), Ink::Muted));
            } else if edges.is_empty() && !look.is_final {
                (look.tint, look.note) = (Some(Ink::Bad), Some(("deadlock".to_owned(), Ink::Bad)));
            }
            look
        };
        Ok(Self { looks: graph.states().map(look).collect(), space, drawing })
    }

    pub fn link_look(&self, link: &Link) -> ArcLook {
        let mut look = ArcLook::default();
        look.dashed = !link.events.iter().any(|event| self.space.step(*event).is_must());
        look.ink = look.dashed.then_some(Ink::Warning);
        look
    }
}
