//! The state equation of a model.

use std::time::Duration;

use petgraph::unionfind::UnionFind;

use crate::Budget;
use crate::behaviour::model::Model;
use crate::net::PlaceId;
pub(super) use crate::structure::Range;
use crate::structure::{Counts, Inequality};

/// The solver cannot be cancelled, so this is how long it may go on once nobody waits for it.
const SOLVER_TIME: Duration = Duration::from_millis(250);

/// Whether the net is bounded from any initial marking.
pub(super) fn is_structurally_bounded(model: &Model, budget: &Budget) -> bool {
    counts(model).is_structurally_bounded(budget)
}

/// Why no reachable marking lies within the ranges and meets the rows: for each place, the sign of
/// its part in that, and for each row how often it is used.
pub(super) fn refute(
    model: &Model,
    ranges: &[Range],
    rows: &[&Inequality],
    budget: &Budget,
) -> Option<(Vec<i128>, Vec<i64>)> {
    let (whole, budget) = (counts(model), budget.clone().with_time(SOLVER_TIME));
    // Parts that share no transition and no row have equations of their own, which are far quicker.
    let mut parts = UnionFind::<usize>::new(model.places());
    for effect in &whole.effects {
        effect.windows(2).for_each(|pair| _ = parts.union(pair[0].0, pair[1].0));
    }
    for row in rows {
        row.terms.windows(2).for_each(|pair| _ = parts.union(pair[0].0.index(), pair[1].0.index()));
    }
    let parts = parts.into_labeling();
    let is_outside = |place: &usize| {
        let (tokens, (least, most)) = (model.initial[*place], ranges[*place]);
        tokens < least || most.is_some_and(|most| tokens > most)
    };
    let unmet = rows.iter().filter(|row| row.sum(|it| model.initial[it.index()]) < row.least);
    let unmet = unmet.filter_map(|row| Some(row.terms.first()?.0.index()));
    let mut suspects =
        Vec::from_iter((0..model.places()).filter(is_outside).chain(unmet).map(|it| parts[it]));
    let mut sizes = vec![0; model.places()];
    parts.iter().for_each(|part| sizes[*part] += 1);
    suspects.sort_unstable_by_key(|part| (sizes[*part], *part));
    suspects.dedup();
    suspects.into_iter().take_while(|_| budget.check().is_ok()).find_map(|part| {
        let places = Vec::from_iter((0..model.places()).filter(|place| parts[*place] == part));
        refute_within(&places, &whole, ranges, rows, &budget)
    })
}

/// As [`refute`], from these places alone. Every effect and row lies within them or outside.
fn refute_within(
    places: &[usize],
    whole: &Counts,
    ranges: &[Range],
    rows: &[&Inequality],
    budget: &Budget,
) -> Option<(Vec<i128>, Vec<i64>)> {
    let local = |place: usize| places.binary_search(&place).ok();
    let effect =
        |it: &Vec<(usize, i128)>| it.iter().map(|(at, by)| Some((local(*at)?, *by))).collect();
    let part = Counts {
        initial: &Vec::from_iter(places.iter().map(|place| whole.initial[*place])),
        effects: whole.effects.iter().filter_map(effect).collect(),
        emptied: whole.emptied.iter().filter_map(|place| local(*place)).collect(),
        ..*whole
    };
    let row = |(index, row): (usize, &&Inequality)| {
        let terms = row.terms.iter().map(|(at, by)| Some((PlaceId::new(local(at.index())?), *by)));
        Some((index, Inequality { terms: terms.collect::<Option<_>>()?, least: row.least }))
    };
    let (indices, ours): (Vec<usize>, Vec<_>) = rows.iter().enumerate().filter_map(row).unzip();
    let our_ranges = Vec::from_iter(places.iter().map(|place| ranges[*place]));
    let certificate = part.refute(&our_ranges, &Vec::from_iter(&ours), 0, budget)?;
    let (mut weights, mut multipliers) = (vec![0; ranges.len()], vec![0; rows.len()]);
    places.iter().zip(certificate.weights).for_each(|(place, by)| weights[*place] = by.into());
    for (index, times) in indices.into_iter().zip(certificate.multipliers) {
        multipliers[index] = times;
        for (place, by) in &rows[index].terms {
            weights[place.index()] -= i128::from(*by) * i128::from(times);
        }
    }
    Some((weights, multipliers))
}

fn counts(model: &Model) -> Counts<'_> {
    let effects = model.effects();
    let emptied = model.touches.iter().flatten().filter(|it| it.reset).map(|it| it.place).collect();
    Counts { initial: &model.initial, effects, emptied, constant: false, time: SOLVER_TIME }
}
