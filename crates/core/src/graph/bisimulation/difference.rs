//! Why two graphs differ: one play of the bisimulation game, in which each move is answered as
//! well as it can be, until one cannot be answered at all.

use foldhash::{HashMap, HashSet};

use super::classes::Classes;
use super::{FINISH, Pair, SILENT};
use crate::graph::Edge;
use crate::net::{Run, TransitionId};
use crate::words::{counted, quoted};
use crate::{Budget, Stopped};

/// Which of two graphs; as a number, its position in a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    /// The opposite side.
    #[must_use]
    pub fn other(self) -> Self {
        self.pick(Self::Right, Self::Left)
    }

    /// This side's one of the two values.
    pub fn pick<T>(self, left: T, right: T) -> T {
        match self {
            Self::Left => left,
            Self::Right => right,
        }
    }
}

/// What an observer sees of one move.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Nothing.
    Silent,
    /// A step with this label.
    Label(String),
    /// Being in a final state.
    Finish,
}

/// One side moves, and the other follows with the same action.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round {
    /// The side that moves first.
    pub leader: Side,
    /// What is seen of both moves.
    pub action: Action,
    /// The left side's steps.
    pub left: Vec<Edge>,
    /// The right side's steps.
    pub right: Vec<Edge>,
}

/// After the rounds, `able` can do `action` by the steps `unmatched`, and the other side cannot
/// do it, whatever silent steps it takes first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The moves that both sides can make.
    pub rounds: Vec<Round>,
    /// The side that can go on.
    pub able: Side,
    /// What it can do.
    pub action: Action,
    /// Its steps for that.
    pub unmatched: Vec<Edge>,
}

impl Difference {
    /// One side's steps through all the rounds.
    pub fn path(&self, side: Side) -> impl Iterator<Item = Edge> + '_ {
        self.rounds.iter().flat_map(move |round| side.pick(&round.left, &round.right)).copied()
    }

    /// The same, for a marking graph.
    pub fn run(&self, side: Side) -> Run {
        self.path(side).map(|edge| TransitionId::new(edge.event())).collect()
    }

    /// A sentence, given what to call the two sides.
    pub fn describe(&self, left: &str, right: &str) -> String {
        let (able, unable) = self.able.pick((left, right), (right, left));
        let deed = match &self.action {
            Action::Label(label) => quoted(label),
            Action::Silent | Action::Finish => "finish".to_owned(),
        };
        match self.path(Side::Left).count().max(self.path(Side::Right).count()) {
            0 => format!("At the start {able} can {deed}, and {unable} cannot."),
            steps => {
                let steps = counted(steps, "step");
                format!("After {steps} {able} can still {deed}, and {unable} cannot.")
            }
        }
    }
}

/// A state, and the action that was seen on the way to it.
type Outcome = (usize, usize);

/// Every weak move from one state, the shortest first.
struct Moves {
    outcomes: Vec<Outcome>,
    /// The outcome before each, and the position of the edge that was taken from it.
    arrivals: HashMap<Outcome, (Outcome, usize)>,
}

impl Pair<'_> {
    pub(super) fn play(
        &self,
        classes: &Classes,
        mut at: [usize; 2],
        budget: &Budget,
    ) -> Result<Option<Difference>, Stopped> {
        let mut rounds = Vec::new();
        while let Some(round) = classes.parted_in(at[0], at[1]) {
            let moves = [self.moves(at[0], budget)?, self.moves(at[1], budget)?];
            let seen = |(state, action): Outcome| (classes.block_after(round - 1, state), action);
            let unanswered = |side: Side| {
                let answers = &moves[side.other() as usize].outcomes;
                let answers: HashSet<_> = answers.iter().copied().map(seen).collect();
                let mut own = moves[side as usize].outcomes.iter().copied();
                let outcome = own.find(|outcome| !answers.contains(&seen(*outcome)))?;
                Some((side, outcome, self.steps(side, &moves[side as usize], outcome)))
            };
            let attacks = [Side::Left, Side::Right].into_iter().filter_map(unanswered);
            let (leader, (state, action), led) = attacks
                .min_by_key(|(_, _, steps)| steps.len())
                .expect("states are parted only by a move that one of them lacks");
            let theirs = &moves[leader.other() as usize];
            let answers = theirs.outcomes.iter().rev().filter(|(_, seen)| *seen == action);
            let answer = answers.max_by_key(|(other, _)| classes.parted_in(state, *other));
            let action = self.action(action);
            let Some(&answer) = answer else {
                return Ok(Some(Difference { rounds, able: leader, action, unmatched: led }));
            };
            let followed = self.steps(leader.other(), theirs, answer);
            let (left, right) =
                if leader == Side::Left { (led, followed) } else { (followed, led) };
            rounds.push(Round { leader, action, left, right });
            at = leader.pick([state, answer.0], [answer.0, state]);
        }
        Ok(None)
    }

    fn moves(&self, from: usize, budget: &Budget) -> Result<Moves, Stopped> {
        let start = (from, SILENT);
        let mut moves = Moves { outcomes: vec![start], arrivals: HashMap::default() };
        let mut done = 0;
        while let Some(&(state, seen)) = moves.outcomes.get(done) {
            if done % 256 == 0 {
                budget.check_size(0, moves.outcomes.len() * 128)?;
            }
            for (position, edge) in self.graph.edges(state).iter().enumerate() {
                let next = (edge.target(), seen.max(edge.event()));
                let one_action = seen == SILENT || edge.event() == SILENT;
                if one_action && next != start && !moves.arrivals.contains_key(&next) {
                    moves.arrivals.insert(next, ((state, seen), position));
                    moves.outcomes.push(next);
                }
            }
            done += 1;
        }
        Ok(moves)
    }

    /// The move as edges of the side's own graph, which lacks the loops on final states.
    fn steps(&self, side: Side, moves: &Moves, to: Outcome) -> Vec<Edge> {
        let own = self.sides[side as usize].graph;
        let back =
            std::iter::successors(moves.arrivals.get(&to), |(from, _)| moves.arrivals.get(from));
        let mut steps: Vec<Edge> = back
            .filter_map(|((state, _), position)| own.edges(state - self.start(side)).get(*position))
            .copied()
            .collect();
        steps.reverse();
        steps
    }

    pub(super) fn action(&self, number: usize) -> Action {
        match number {
            SILENT => Action::Silent,
            FINISH => Action::Finish,
            _ => Action::Label(self.labels[number - FINISH - 1].to_owned()),
        }
    }
}
