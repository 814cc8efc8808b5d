//! Ways to put a net's places on levels. The size of a diagram depends on little else, and no one
//! way suits every net, so there are several to try.

use super::arrange::Hypergraph;
use crate::Stopped;
use crate::behaviour::board::Board;
use crate::behaviour::pace::Pace;

/// The places of each level, from the lowest up.
pub(super) type Order = Vec<Vec<usize>>;

/// Places that share one token go well on one level. Such sets overlap, and this says which win.
#[derive(Clone, Copy)]
enum Grouping {
    SmallFirst,
    LargeFirst,
    /// Neighbours in the net that exclude each other. Generators list a process's places together.
    AsListed,
    None,
}

#[derive(Clone, Copy)]
pub(super) struct Recipe {
    grouping: Grouping,
    /// How much it matters to keep an invariant's places close, where a transition's count 2.
    invariant_weight: i64,
}

/// The most promising first.
pub(super) const RECIPES: [Recipe; 5] = [
    Recipe { grouping: Grouping::SmallFirst, invariant_weight: 2 },
    Recipe { grouping: Grouping::SmallFirst, invariant_weight: 0 },
    Recipe { grouping: Grouping::AsListed, invariant_weight: 0 },
    Recipe { grouping: Grouping::LargeFirst, invariant_weight: 16 },
    Recipe { grouping: Grouping::None, invariant_weight: 0 },
];

impl Recipe {
    /// The order, and the same upside down.
    pub(super) fn orders(self, pace: &mut Pace) -> Result<[Order; 2], Stopped> {
        let board = pace.board;
        let groups = self.groups(board);
        let mut homes = vec![0; board.model.places()];
        groups
            .iter()
            .enumerate()
            .for_each(|(at, group)| group.iter().for_each(|place| homes[*place] = at));
        let transitions = board
            .model
            .touches
            .iter()
            .map(|touches| (touches.iter().map(|it| homes[it.place]).collect(), 2));
        let invariants = board.invariants().iter().filter(|_| self.invariant_weight > 0);
        let invariants = invariants.map(|it| {
            (it.support().map(|place| homes[place.index()]).collect(), self.invariant_weight)
        });
        let graph = Hypergraph::new(groups.len(), transitions.chain(invariants));
        let mut rows = vec![graph.forced((0..groups.len()).collect(), pace)?];
        let mut seed = 0;
        for _ in 0..3 {
            let row = graph.grown_from(seed, pace)?;
            // Where one row ends is a good place to begin the next.
            seed = row.last().copied().unwrap_or(0);
            rows.extend([graph.forced(row.clone(), pace)?, row]);
        }
        rows.sort_by_cached_key(|row| graph.span(row));
        rows.dedup();
        rows.truncate(if groups.len() < 100 { 6 } else { 2 });
        let rows =
            rows.into_iter().map(|row| graph.sifted(row, pace)).collect::<Result<Vec<_>, _>>()?;
        let best = rows.into_iter().min_by_key(|row| graph.span(row)).unwrap_or_default();
        let order: Order = best.into_iter().map(|group| groups[group].clone()).collect();
        Ok([order.iter().rev().cloned().collect(), order])
    }

    fn groups(self, board: &Board) -> Order {
        let units =
            board.invariants().iter().filter(|it| it.value(board.net.initial()) == 1u8.into());
        let mut units: Order =
            units.map(|it| it.support().map(|place| place.index()).collect()).collect();
        match self.grouping {
            Grouping::SmallFirst => {}
            Grouping::LargeFirst => units.reverse(),
            Grouping::AsListed => units = exclusive_neighbours(board),
            Grouping::None => units.clear(),
        }
        let mut is_taken = vec![false; board.model.places()];
        units.retain_mut(|unit| {
            unit.retain(|place| !is_taken[*place]);
            unit.iter().for_each(|place| is_taken[*place] = unit.len() > 1);
            unit.len() > 1
        });
        units
            .extend((0..is_taken.len()).filter(|place| !is_taken[*place]).map(|place| vec![place]));
        units
    }
}

fn exclusive_neighbours(board: &Board) -> Order {
    let (Some(pairs), mut runs) = (board.pairs(), Order::new()) else { return Order::new() };
    for place in 0..board.model.places() {
        let excludes = |other: &usize| !pairs.allows((place, 1), (*other, 1));
        match runs.last_mut().filter(|run| run.iter().all(excludes)) {
            Some(run) => run.push(place),
            None => runs.push(vec![place]),
        }
    }
    runs
}
