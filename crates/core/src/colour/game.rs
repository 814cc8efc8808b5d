//! The refinement game between two state spaces. One side plays a step, a must-step of the
//! abstract net or a may-step of the refined one, and the other must answer it in kind.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::StateSpace;
use crate::graph::{Edge, StateGraph};
use crate::{Budget, Stopped};

/// Which of the two nets of a refinement; as a number, its position in a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The net that is refined.
    Abstract,
    /// The net that refines it.
    Refined,
}

impl Side {
    #[must_use]
    pub(crate) fn other(self) -> Self {
        if self == Self::Abstract { Self::Refined } else { Self::Abstract }
    }
}

pub(super) struct Player<'a> {
    pub(super) space: &'a StateSpace,
    /// For each transition, a number that those it can stand for share.
    pub(super) actions: Vec<usize>,
    /// For each state; all false where termination does not matter.
    pub(super) is_final: Vec<bool>,
}

struct Challenge {
    position: usize,
    side: Side,
    edge: Edge,
    /// How many of its answers are not yet known to lose.
    open: usize,
}

#[derive(Clone, Copy)]
enum Loss {
    /// Only one of the two has finished.
    Termination,
    Challenge(usize),
}

/// How the answering side loses: the rounds, each as the abstract and the refined step, and then
/// the step that has no answer, unless it is that only one has finished.
pub(super) type Defeat = (Vec<[Edge; 2]>, Option<(Side, Edge)>);

pub(super) struct Game<'a> {
    players: [Player<'a>; 2],
    positions: IndexSet<[usize; 2], foldhash::fast::RandomState>,
    challenges: Vec<Challenge>,
    /// For each lost position, within how many rounds, and how.
    losses: Vec<Option<(usize, Loss)>>,
}

impl<'a> Game<'a> {
    /// A position with a state that is not expanded counts as not lost, so that losses are certain.
    pub(super) fn solve(
        players: [Player<'a>; 2],
        starts: impl IntoIterator<Item = [usize; 2]>,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut game = Self {
            players,
            positions: IndexSet::default(),
            challenges: Vec::new(),
            losses: Vec::new(),
        };
        for start in starts {
            game.positions.insert(start);
            budget.check_size(0, game.positions.len() * 96)?;
        }
        // Each answer, as an edge from the position that it leads to, labelled with its challenge.
        let mut answers = Vec::new();
        while let Some(&states) = game.positions.get_index(game.losses.len()) {
            let loss = game.expand(states, &mut answers, budget)?;
            game.losses.push(loss.map(|loss| (0, loss)));
        }
        let answered = StateGraph::from_steps(game.positions.len(), answers);
        let mut lost: VecDeque<usize> =
            answered.states().filter(|it| game.losses[*it].is_some()).collect();
        while let Some(position) = lost.pop_front() {
            let rounds = game.rounds(position) + 1;
            for answer in answered.edges(position) {
                let challenge = &mut game.challenges[answer.event()];
                challenge.open -= 1;
                if challenge.open == 0 && game.losses[challenge.position].is_none() {
                    game.losses[challenge.position] =
                        Some((rounds, Loss::Challenge(answer.event())));
                    lost.push_back(challenge.position);
                }
            }
        }
        Ok(game)
    }

    fn expand(
        &mut self,
        states: [usize; 2],
        answers: &mut Vec<(usize, usize, usize)>,
        budget: &Budget,
    ) -> Result<Option<Loss>, Stopped> {
        let [above, below] = &self.players;
        if above.is_final[states[0]] != below.is_final[states[1]] {
            return Ok(Some(Loss::Termination));
        }
        if !above.space.is_expanded(states[0]) || !below.space.is_expanded(states[1]) {
            return Ok(None);
        }
        for side in [Side::Refined, Side::Abstract] {
            let space = self.players[side as usize].space;
            for &edge in space.graph().edges(states[side as usize]) {
                if side == Side::Abstract && !space.step(edge.event()).is_must {
                    continue;
                }
                let (position, challenge, rounds) =
                    (self.losses.len(), self.challenges.len(), self.answers(states, side, edge));
                self.challenges.push(Challenge { position, side, edge, open: rounds.len() });
                if rounds.is_empty() {
                    return Ok(Some(Loss::Challenge(challenge)));
                }
                answers.extend(rounds.iter().map(|round| {
                    (self.positions.insert_full(round.map(Edge::target)).0, challenge, position)
                }));
                budget
                    .check_size(0, 96 * self.positions.len() + 64 * (answers.len() + challenge))?;
            }
        }
        Ok(None)
    }

    fn answers(&self, states: [usize; 2], side: Side, edge: Edge) -> Vec<[Edge; 2]> {
        let (mover, other) = (&self.players[side as usize], &self.players[side.other() as usize]);
        let action = mover.actions[mover.space.step(edge.event()).transition.index()];
        let fitting =
            other.space.graph().edges(states[side.other() as usize]).iter().filter(|answer| {
                let step = other.space.step(answer.event());
                other.actions[step.transition.index()] == action
                    && (step.is_must || side == Side::Refined)
            });
        fitting
            .map(|answer| if side == Side::Abstract { [edge, *answer] } else { [*answer, edge] })
            .collect()
    }

    fn rounds(&self, position: usize) -> usize {
        self.losses[position].map_or(0, |(rounds, _)| rounds)
    }

    /// Within how many rounds the answering side loses from here, if it does.
    pub(super) fn lost_within(&self, states: [usize; 2]) -> Option<usize> {
        self.losses[self.positions.get_index_of(&states)?].map(|(rounds, _)| rounds)
    }

    /// The quickest win against the most stubborn answers.
    pub(super) fn defeat(&self, mut states: [usize; 2]) -> Defeat {
        let mut rounds = Vec::new();
        while let Some((_, Loss::Challenge(index))) =
            self.positions.get_index_of(&states).and_then(|it| self.losses[it])
        {
            let Challenge { side, edge, .. } = self.challenges[index];
            let best = self
                .answers(states, side, edge)
                .into_iter()
                .max_by_key(|round| self.lost_within(round.map(Edge::target)));
            let Some(round) = best else { return (rounds, Some((side, edge))) };
            states = round.map(Edge::target);
            rounds.push(round);
        }
        (rounds, None)
    }
}
