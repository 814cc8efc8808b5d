//! Behavioural and termination-preserving refinement (Kouchnarenko, Sidorova and Trčka, Def. 2
//! and 5). Transitions stand for each other if their labels agree, and silent ones if their ids do.

use indexmap::IndexSet;

use super::game::{Game, Player, Side};
use super::soundness::{cases, is_finished};
use super::{Abstraction, ColouredMarking, ColouredNet, ColouredRun, Failure, StateSpace, Step};
use crate::net::PlaceId;
use crate::words::{counted, sentence};
use crate::{Budget, Method, Reason, Verdict};

const GAME: Method = Method("refinement game");

/// Two runs that keep step, to where the nets part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The abstract net's run.
    pub abstract_run: ColouredRun,
    /// The refined net's, with as many steps.
    pub refined_run: ColouredRun,
    /// The net that can do what the other cannot.
    pub side: Side,
    /// That step, with where it leads; `None` if it is that this net has finished.
    pub unmatched: Option<(Step, ColouredMarking)>,
}

impl Mismatch {
    /// The nets and their names come as the abstract one, then the refined one.
    pub fn describe(&self, nets: [&ColouredNet; 2], names: [&str; 2]) -> String {
        let (net, one, other) = (
            nets[self.side as usize],
            names[self.side as usize],
            names[self.side.other() as usize],
        );
        let start = match self.refined_run.start == *nets[1].initial() {
            true => String::new(),
            false => format!("starting from {}, ", nets[1].describe(&self.refined_run.start)),
        };
        let when = match self.refined_run.steps.len() {
            0 => "at once".to_owned(),
            steps => format!("after {}", counted(steps, "step")),
        };
        sentence(match (&self.unmatched, self.side) {
            (None, _) => format!("{start}{when} {one} has finished, and {other} has not"),
            (Some((step, _)), Side::Refined) => format!(
                "{start}{when} {one} may fire {}, which {other} rules out",
                net.describe_step(step)
            ),
            (Some((step, _)), Side::Abstract) => format!(
                "{start}{when} {one} promises {}, and {other} does not",
                net.describe_step(step)
            ),
        })
    }
}

/// Whether, from the initial markings, the refined net keeps every must-step of the abstract one
/// and has only may-steps that it allows.
pub fn refines(
    refined: &ColouredNet,
    abstracted: &ColouredNet,
    budget: &Budget,
) -> Verdict<Mismatch> {
    let nets = [abstracted, refined];
    let starts = nets.map(|net| vec![net.initial().clone()]);
    play(nets, &starts, None, None, budget)
        .unwrap_or_else(|failure| Verdict::Undecided(failure.into()))
}

/// The same for two workflow nets from each colour of their sources, where they must also finish
/// together. A colour is held against its abstraction; without one, each needs some partner.
pub fn refines_with_termination(
    refined: &ColouredNet,
    abstracted: &ColouredNet,
    abstraction: Option<&Abstraction>,
    budget: &Budget,
) -> Verdict<Mismatch> {
    let Some((above, below)) = abstracted.workflow_ends().zip(refined.workflow_ends()) else {
        return Verdict::Undecided(Reason::NotApplicable(
            "it applies only to two workflow nets".to_owned(),
        ));
    };
    let attempt = || {
        let starts = [cases(abstracted, above.0, budget)?, cases(refined, below.0, budget)?];
        let images = abstraction
            .map(|it| starts[1].iter().map(|start| it.of_marking(start, budget)).collect());
        play([abstracted, refined], &starts, images.transpose()?, Some([above.1, below.1]), budget)
    };
    attempt().unwrap_or_else(|failure| Verdict::Undecided(failure.into()))
}

/// For each transition of each net, the number of its action.
fn actions(nets: [&ColouredNet; 2]) -> [Vec<usize>; 2] {
    let mut known = IndexSet::<_>::default();
    nets.map(ColouredNet::skeleton).map(|net| {
        net.transitions().map(|it| known.insert_full(net.label(it).ok_or(net.id(it))).0).collect()
    })
}

/// Whether each transition has just one counterpart, without which none is known not to be dead.
pub fn transitions_pair_off(refined: &ColouredNet, abstracted: &ColouredNet) -> bool {
    let [above, mut below] = actions([abstracted, refined]);
    below.sort_unstable();
    above.iter().copied().eq(0..above.len()) && above == below
}

/// `images` has the abstract start that belongs to each refined one.
fn play(
    nets: [&ColouredNet; 2],
    starts: &[Vec<ColouredMarking>; 2],
    images: Option<Vec<ColouredMarking>>,
    sinks: Option<[PlaceId; 2]>,
    budget: &Budget,
) -> Result<Verdict<Mismatch>, Failure> {
    let share = budget.clone().with_memory(budget.memory() / 3);
    let spaces = [0, 1].map(|side| StateSpace::from_each(nets[side], &starts[side], &share));
    if let Some(error @ Failure::Error { .. }) = spaces.iter().find_map(StateSpace::failure) {
        return Err(error.clone());
    }
    let states = |side: usize, markings: &[ColouredMarking]| {
        let found =
            markings.iter().map(|it| spaces[side].state_of(it)).collect::<Option<Vec<usize>>>();
        found.ok_or_else(|| {
            spaces[side]
                .failure()
                .cloned()
                .unwrap_or(Failure::Refused("a first marking has no counterpart".to_owned()))
        })
    };
    let (above, below) = (states(0, &starts[0])?, states(1, &starts[1])?);
    // Each demand is a list of positions, one of which must not be lost.
    let demands: Vec<Vec<[usize; 2]>> = match images {
        Some(images) => {
            states(0, &images)?.into_iter().zip(&below).map(|(a, b)| vec![[a, *b]]).collect()
        }
        None => {
            share.check_size(0, above.len() * below.len() * 4 * size_of::<usize>())?;
            let of_refined = below.iter().map(|b| above.iter().map(|a| [*a, *b]).collect());
            of_refined
                .chain(above.iter().map(|a| below.iter().map(|b| [*a, *b]).collect()))
                .collect()
        }
    };
    let mut actions = actions(nets);
    let players = [0, 1].map(|side| {
        let (space, actions) = (&spaces[side], std::mem::take(&mut actions[side]));
        let is_final = space
            .graph()
            .states()
            .map(|it| sinks.is_some_and(|sinks| is_finished(&space.counts(it), sinks[side])));
        Player { space, actions, is_final: is_final.collect() }
    });
    let game = Game::solve(players, demands.iter().flatten().copied(), &share)?;
    let unmet =
        demands.iter().filter(|demand| demand.iter().all(|it| game.lost_within(*it).is_some()));
    let hardest = unmet.filter_map(|demand| demand.iter().max_by_key(|it| game.lost_within(**it)));
    let Some(&start) = hardest.min_by_key(|it| game.lost_within(**it)) else {
        return Ok(spaces
            .iter()
            .find_map(StateSpace::unfinished)
            .map_or(Verdict::Holds(GAME), Verdict::Undecided));
    };
    let (rounds, last) = game.defeat(start);
    let [abstract_run, refined_run] = [0, 1].map(|side| ColouredRun {
        start: spaces[side].marking(start[side]),
        steps: rounds.iter().map(|round| spaces[side].taken(round[side])).collect(),
    });
    let finisher = if sinks.is_some_and(|it| is_finished(&abstract_run.end().counts(), it[0])) {
        Side::Abstract
    } else {
        Side::Refined
    };
    let unmatched = last.map(|(side, edge)| spaces[side as usize].taken(edge));
    Ok(Verdict::Fails(
        GAME,
        Mismatch {
            abstract_run,
            refined_run,
            side: last.map_or(finisher, |(side, _)| side),
            unmatched,
        },
    ))
}
