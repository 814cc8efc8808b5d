//! The geometry of a drawn transition system, and the bubbles of its regions.

use foldhash::HashMap;
use kurbo::{BezPath, ParamCurve, Point, Rect, Shape as _};
use refinet_core::graph::TransitionSystem;
use refinet_core::{Budget, Stopped};

use crate::graphs::{GraphDrawing, Link, StateLook};
use crate::levels::soft_outline;
use crate::model::{Id, SystemSheet};
use crate::scene::{ArcLook, Ink, Outline, Scene, Shape, Stroke, Text};

/// Its states and events are numbered as in [`SystemSheet::to_system`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SystemPicture {
    pub drawing: GraphDrawing,
    pub ids: Vec<Id>,
    pub events: Vec<String>,
    pub bounds: Option<Rect>,
    positions: HashMap<Id, usize>,
}

impl SystemPicture {
    pub fn new(sheet: &SystemSheet) -> Self {
        let TransitionSystem { states, events, graph, .. } = sheet.to_system();
        let ids: Vec<Id> = states.into_iter().map(Id::from).collect();
        let drawing = GraphDrawing::at(
            &graph,
            |state| sheet.title(&ids[state]).to_owned(),
            |event| events[event].clone(),
            |state| sheet.states.get(&ids[state]).map_or(Point::ZERO, |state| state.at),
        );
        let positions = ids.iter().cloned().zip(0..).collect();
        let mut picture = Self { positions, drawing, ids, events, bounds: None };
        // With room for the bubbles of regions.
        picture.bounds = picture.scene().bounds().map(|bounds| bounds.inflate(24.0, 24.0));
        picture
    }

    /// With nothing lit.
    pub fn scene(&self) -> Scene {
        let look = |state| StateLook { is_initial: state == 0, ..StateLook::default() };
        self.drawing.scene(look, |_| ArcLook::default())
    }

    pub(crate) fn position(&self, state: &Id) -> Option<usize> {
        self.positions.get(state).copied()
    }

    pub fn outline(&self, state: &Id) -> Option<Outline> {
        Some(self.drawing.outline(self.position(state)?))
    }

    /// Whether the arrow stands for a step of this event.
    pub fn carries(&self, link: &Link, event: &str) -> bool {
        link.events.iter().any(|it| self.events[*it] == event)
    }

    pub fn link_between(&self, from: &Id, to: &Id) -> Option<&Link> {
        let ends = (self.position(from)?, self.position(to)?);
        self.drawing.links().iter().find(|link| (link.source, link.target) == ends)
    }

    /// The bubble of each set of states, with its title. Sets that overlap get different margins, so that their
    /// outlines do not run along each other.
    pub fn bubbles(&self, sets: &[Vec<Id>], budget: &Budget) -> Result<Vec<Scene>, Stopped> {
        const MARGINS: usize = 4;
        let mut margins_at = vec![[false; MARGINS]; self.ids.len()];
        let trace = |(number, set): (usize, &Vec<Id>)| {
            budget.check()?;
            let members: Vec<usize> = set.iter().filter_map(|id| self.position(id)).collect();
            let is_free = |margin: &usize| members.iter().all(|state| !margins_at[*state][*margin]);
            let margin = (0..MARGINS).find(is_free).unwrap_or(number % MARGINS);
            let mut is_member = vec![false; self.ids.len()];
            for state in members {
                (is_member[state], margins_at[state][margin]) = (true, true);
            }
            let outlines = |wanted: bool| -> Vec<Outline> {
                let states = (0..self.ids.len()).filter(|state| is_member[*state] == wanted);
                states.map(|state| self.drawing.outline(state)).collect()
            };
            let (inside, outside) = (outlines(true), outlines(false));
            let widest = inside.iter().map(|it| it.bounds().width() / 2.0).fold(0.0, f64::max);
            Ok(soft_outline(inside, outside, widest + 11.0 + 6.0 * margin as f64))
        };
        let paths: Vec<BezPath> =
            sets.iter().enumerate().map(trace).collect::<Result<_, Stopped>>()?;
        let (mut bubbles, mut titles) = (Vec::new(), Vec::new());
        for (number, path) in paths.iter().enumerate() {
            budget.check()?;
            let (ink, spot) = (Ink::Hue(number), self.title_spot(path, &paths, &titles));
            let (fill, stroke) = (Some(ink.faded(9)), Some(Stroke::new(ink.tint(60), 1.4)));
            let title = spot
                .map(|at| Text::new(format!("r{}", number + 1), at).size(12.0).bold().colour(ink));
            let outline = Shape::Path { path: path.clone(), fill, stroke };
            bubbles
                .push(Vec::from_iter([outline].into_iter().chain(title.map(Shape::from))).into());
            titles.extend(spot);
        }
        Ok(bubbles)
    }

    /// A point just outside the outline, and as clear as may be of all else.
    fn title_spot(&self, path: &BezPath, all: &[BezPath], titles: &[Point]) -> Option<Point> {
        const AWAY: f64 = 13.0;
        const MOST_WEIGHED: usize = 200;
        let is_in = |path: &BezPath, at: Point| path.winding(at) % 2 != 0;
        let pieces = path.segments().step_by(path.elements().len() / 40 + 1);
        let spots = pieces.flat_map(|piece| {
            let across = (piece.end() - piece.start()).normalize().turn_90() * AWAY;
            [piece.eval(0.5) + across, piece.eval(0.5) - across]
        });
        let cost = |at: Point| {
            let links = self.drawing.links().iter().take(MOST_WEIGHED);
            let near = links
                .map(|link| link.route.distance(at))
                .chain(titles.iter().map(|it| it.distance(at) / 2.0));
            let covering =
                all.iter().take(MOST_WEIGHED / 10).filter(|other| is_in(other, at)).count();
            1e3 * covering as f64 - near.fold(40.0, f64::min) + 1e-3 * at.y
        };
        let outside = spots.filter(|at| at.is_finite() && !is_in(path, *at));
        outside.map(|at| (cost(at), at)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
    }
}
