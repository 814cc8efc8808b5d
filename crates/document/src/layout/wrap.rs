//! Winding a long drawing to and fro. Every other row is turned by half a turn, so that the arcs
//! from one row to the next cross no more than they did.

use kurbo::{Point, Rect, Size, Vec2};

use super::{Drawing, GRID, round_up};

/// Between the arcs that lead round the end of a row.
const LANE: f64 = 12.0;
const ROW_GAP: f64 = 2.0 * GRID;
const MOST_ROWS: usize = 24;

/// What a drawing is of.
pub(crate) struct Strip<'a> {
    /// What each node covers, from its centre.
    pub(crate) boxes: &'a [Rect],
    pub(crate) edges: &'a [(usize, usize)],
    /// Sets of nodes that had better stay in one row.
    pub(crate) groups: &'a [Vec<usize>],
    /// A drawing is not cut where more arcs than this pass.
    pub(crate) most_passing: usize,
}

/// The scale at which the area fits the room.
pub(crate) fn fitting(area: Rect, room: Size) -> f64 {
    (room.width / area.width().max(1.0)).min(room.height / area.height().max(1.0))
}

impl Strip<'_> {
    pub(crate) fn bounds(&self, drawing: &Drawing) -> Rect {
        let nodes = drawing.centres.iter().zip(self.boxes).map(|(at, it)| *it + at.to_vec2());
        let bends = drawing.bends.iter().flatten().map(|at| Rect::from_points(*at, *at));
        nodes.chain(bends).reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    /// The winding that fits `room` at the scale `enough` with the fewest rows, or else at the
    /// largest scale. `None` if none gains much.
    pub(crate) fn wound(&self, drawing: &Drawing, room: Size, enough: f64) -> Option<Drawing> {
        let all = self.bounds(drawing);
        if all.height() > all.width() {
            let flip = |it: &Rect| Rect::new(it.y0, it.x0, it.y1, it.x1);
            let boxes: Vec<Rect> = self.boxes.iter().map(flip).collect();
            let (strip, room) =
                (Strip { boxes: &boxes, ..*self }, Size::new(room.height, room.width));
            return strip.wound(&drawing.clone().flipped(), room, enough).map(Drawing::flipped);
        }
        let (mut best, mut scale) = (None, fitting(all, room));
        let gaps = if scale < enough { self.gaps(drawing) } else { Vec::new() };
        for rows in (2..=MOST_ROWS).take_while(|_| !gaps.is_empty()) {
            let wound = self.cut_at(drawing, &cuts(&gaps, all, rows));
            let fits = fitting(self.bounds(&wound), room);
            if fits > 1.12 * scale || fits >= enough {
                (best, scale) = (Some(wound), fits);
            }
            if scale >= enough || fits < 0.7 * scale {
                break;
            }
        }
        best
    }

    fn path<'a>(
        &self,
        drawing: &'a Drawing,
        edge: usize,
    ) -> impl Iterator<Item = Point> + Clone + use<'a> {
        let (from, to) = self.edges[edge];
        let bends = drawing.bends[edge].iter().copied();
        [drawing.centres[from]].into_iter().chain(bends).chain([drawing.centres[to]])
    }

    /// Where the drawing may be cut between two nodes, and at what price.
    fn gaps(&self, drawing: &Drawing) -> Vec<(f64, f64)> {
        let mut xs: Vec<f64> = drawing.centres.iter().map(|at| at.x).collect();
        xs.sort_by(f64::total_cmp);
        // Off the middle, where a bend on the grid might lie.
        let between = xs.windows(2).filter(|it| it[1] - it[0] >= 1.5 * GRID);
        let between: Vec<f64> = between.map(|it| (it[0] + it[1]) / 2.0 + 0.01).collect();
        let mut changes = vec![[0_isize; 2]; between.len() + 1];
        let mut span = |kind: usize, xs: &mut dyn Iterator<Item = f64>| {
            let (low, high) = xs.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
            changes[between.partition_point(|it| *it < low)][kind] += 1;
            changes[between.partition_point(|it| *it < high.max(low))][kind] -= 1;
        };
        (0..self.edges.len()).for_each(|it| span(0, &mut self.path(drawing, it).map(|at| at.x)));
        for group in self.groups {
            span(1, &mut group.iter().map(|node| drawing.centres[*node].x));
        }
        let mut open = [0, 0];
        let priced = between.iter().zip(changes).filter_map(|(x, change)| {
            open = [open[0] + change[0], open[1] + change[1]];
            (open[0] <= self.most_passing as isize).then(|| (*x, (open[0] + 6 * open[1]) as f64))
        });
        priced.collect()
    }

    fn cut_at(&self, drawing: &Drawing, cuts: &[f64]) -> Drawing {
        let row_of = |at: Point| cuts.partition_point(|cut| *cut < at.x);
        let mut areas: Vec<Option<Rect>> = vec![None; cuts.len() + 1];
        let mut cover = |row: usize, area: Rect| {
            areas[row] = Some(areas[row].map_or(area, |it| it.union(area)));
        };
        for (at, covers) in drawing.centres.iter().zip(self.boxes) {
            // A name finds its own side, so a row has room for it on either.
            let half = Vec2::new(covers.x1.max(-covers.x0), covers.y1.max(-covers.y0));
            cover(row_of(*at), Rect::from_points(*at - half, *at + half));
        }
        // Each path as stops in rows; where it passes a cut, the cut and the height there.
        let mut passing: Vec<Vec<f64>> = vec![Vec::new(); cuts.len()];
        type Stop = (Point, Option<(usize, usize)>);
        let mut paths: Vec<Vec<Stop>> = Vec::new();
        for edge in 0..self.edges.len() {
            let (points, mut stops) = (self.path(drawing, edge), Vec::new());
            for (from, to) in points.clone().zip(points.skip(1)) {
                let (here, there) = (row_of(from), row_of(to));
                let rows = (here..there).map(|row| (row, row + 1));
                for (row, next) in rows.chain((there..here).rev().map(|row| (row + 1, row))) {
                    let cut = row.min(next);
                    let at = from.lerp(to, (cuts[cut] - from.x) / (to.x - from.x));
                    passing[cut].push(at.y);
                    stops.extend([(at, Some((cut, row))), (at, Some((cut, next)))]);
                }
                stops.push((to, None));
            }
            stops.pop();
            for (at, turn) in &stops {
                cover(turn.map_or(row_of(*at), |it| it.1), Rect::from_points(*at, *at));
            }
            paths.push(stops);
        }
        let areas: Vec<Rect> = areas.into_iter().map(Option::unwrap_or_default).collect();
        let is_turned = |row: usize| row % 2 == 1;
        let (mut shifts, mut top, mut edge) = (Vec::new(), 0.0, 0.0);
        let mut ends = Vec::new();
        for (row, area) in areas.iter().enumerate() {
            let shift = match is_turned(row) {
                false => Vec2::new(edge - area.x0, top - area.y0),
                true => Vec2::new(edge + area.x0, top + area.y1),
            };
            shifts.push((shift / GRID).round() * GRID);
            edge += if is_turned(row) { -area.width() } else { area.width() };
            ends.push(edge);
            top += round_up(area.height() + ROW_GAP, GRID);
        }
        let moved = |at: Point, row: usize| {
            (if is_turned(row) { -at.to_vec2() } else { at.to_vec2() } + shifts[row]).to_point()
        };
        let stop = |(at, turn): (Point, Option<(usize, usize)>)| {
            let Some((cut, row)) = turn else { return moved(at, row_of(at)) };
            let is_inside = |y: &&f64| if is_turned(cut) { **y < at.y } else { **y > at.y };
            let out = GRID / 2.0 + LANE * passing[cut].iter().filter(is_inside).count() as f64;
            let x = ends[cut] + if is_turned(cut) { -out } else { out };
            Point::new(x, moved(at, row).y).round()
        };
        Drawing {
            centres: drawing.centres.iter().map(|at| moved(*at, row_of(*at))).collect(),
            bends: paths.into_iter().map(|stops| stops.into_iter().map(stop).collect()).collect(),
        }
    }
}

/// Cheap cuts into about so many rows of about one length.
fn cuts(gaps: &[(f64, f64)], all: Rect, rows: usize) -> Vec<f64> {
    let length = all.width() / rows as f64;
    let near = |row: usize| {
        let cost = |(x, price): &&(f64, f64)| {
            (x - all.x0 - row as f64 * length).abs() / length * 25.0 + price
        };
        gaps.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|gap| gap.0)
    };
    let mut cuts: Vec<f64> = (1..rows).filter_map(near).collect();
    cuts.dedup();
    cuts
}
