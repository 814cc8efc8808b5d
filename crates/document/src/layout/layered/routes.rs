//! The y of each layer, and the few bends that each edge needs.

use kurbo::Point;

use super::grid::{ABOVE, Grid, Role};
use crate::layout::part::Part;
use crate::layout::{Drawing, GRID, STEP, round_up};

pub(super) fn finish(part: &Part, grid: &Grid, xs: &[f64]) -> Drawing {
    let ys = rows(grid, xs);
    let at = |cell: usize| Point::new(xs[cell], ys[grid.cells[cell].rank]);
    let bends = part.edges.iter().zip(&grid.passages).map(|(&(from, to), passed)| {
        let path: Vec<usize> = [from].iter().chain(passed).chain(&[to]).copied().collect();
        let mut corners: Vec<usize> = (0..path.len()).collect();
        corners.retain(|&index| {
            index == 0
                || index == path.len() - 1
                || xs[path[index - 1]] != xs[path[index]]
                || xs[path[index + 1]] != xs[path[index]]
        });
        let is_clear = |first: usize, last: usize| {
            let (start, end) = (at(path[first]), at(path[last]));
            let slope = (end.x - start.x) / (end.y - start.y);
            path[first + 1..last].iter().all(|cell| {
                has_room(grid, xs, *cell, start.x + slope * (at(*cell).y - start.y), slope)
            })
        };
        let mut bends = Vec::new();
        let mut last = 0;
        for pair in corners[1..].windows(2) {
            if !is_clear(last, pair[1]) {
                bends.push(at(path[pair[0]]));
                last = pair[0];
            }
        }
        bends
    });
    Drawing { bends: bends.collect(), centres: (0..part.len()).map(at).collect() }
}

/// Whether an edge may cross this cell's layer at `x` without changing places with a neighbour.
fn has_room(grid: &Grid, xs: &[f64], cell: usize, x: f64, slope: f64) -> bool {
    let (layer, at) = (&grid.layers[grid.cells[cell].rank], grid.position[cell]);
    let margin = |other: usize| match grid.cells[other].role {
        Role::Node => GRID * (0.7 + slope.abs()),
        _ => GRID * 0.7,
    };
    let left = at.checked_sub(1).map(|at| layer[at]);
    left.is_none_or(|it| x >= xs[it] + grid.cells[it].covers.x1 + margin(it))
        && layer.get(at + 1).is_none_or(|it| x <= xs[*it] + grid.cells[*it].covers.x0 - margin(*it))
}

fn rows(grid: &Grid, xs: &[f64]) -> Vec<f64> {
    let (mut y, mut reach_down, mut group_ended) = (0.0, 0.0, false);
    let rows = grid.layers.iter().map(|layer| {
        let cells = || layer.iter().map(|cell| &grid.cells[*cell]);
        let group_ends = |side: usize| {
            cells().any(|cell| cell.role == Role::LeftSide && cell.links[side].is_empty())
        };
        let reach_up = cells().map(|cell| -cell.covers.y0).fold(0.0, f64::max);
        let widest = layer.iter().flat_map(|cell| {
            grid.cells[*cell].links[ABOVE].iter().map(|upper| (xs[*upper] - xs[*cell]).abs())
        });
        // A flat edge would graze the nodes beside its ends.
        let for_slopes = (widest.fold(0.0, f64::max) / 4.0).min(1.5 * STEP);
        let outlines = f64::from(u8::from(group_ended) + u8::from(group_ends(ABOVE))) * GRID;
        y += round_up((reach_down + reach_up + 0.8 * GRID).max(STEP).max(for_slopes), GRID)
            + outlines;
        reach_down = cells().map(|cell| cell.covers.y1).fold(0.0, f64::max);
        group_ended = group_ends(1 - ABOVE);
        y
    });
    rows.collect()
}
