//! Positions for the states of a graph that has none.

use kurbo::{Affine, Point, Rect, Size};
use refinet_core::graph::StateGraph;
use refinet_core::{Budget, Stopped};

use super::{EVENT_TEXT, GraphDrawing, LOOP_HEIGHT, Label, bundles, outline};
use crate::layout::{self, Direction};
use crate::scene::LINE_HEIGHT;

impl GraphDrawing {
    /// Finds the positions. A state's text may have several lines.
    pub(crate) fn lay_out(
        graph: &StateGraph,
        state_text: impl Fn(usize) -> String,
        event_text: impl Fn(usize) -> String,
        direction: Direction,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        Self::arrange(graph, state_text, event_text, (direction, None), budget)
    }

    /// From left to right, and pressed towards a strip that is `aspect` times as wide as high.
    pub fn lay_out_wide(
        graph: &StateGraph,
        state_text: impl Fn(usize) -> String,
        event_text: impl Fn(usize) -> String,
        aspect: f64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        Self::arrange(graph, state_text, event_text, (Direction::LeftRight, Some(aspect)), budget)
    }

    /// In whichever way comes out largest in a room that is `aspect` times as wide as high.
    pub fn lay_out_to_fill(
        graph: &StateGraph,
        state_text: impl Fn(usize) -> String,
        event_text: impl Fn(usize) -> String,
        aspect: f64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let draw = |way| Self::arrange(graph, &state_text, &event_text, way, budget);
        let (down, across) =
            (draw((Direction::TopDown, None))?, draw((Direction::LeftRight, Some(aspect)))?);
        Ok(if across.extent(aspect) < down.extent(aspect) { across } else { down })
    }

    /// The width of the smallest room of this shape that holds it.
    pub fn extent(&self, aspect: f64) -> f64 {
        self.bounds().map_or(0.0, |it| it.width().max(aspect * it.height()))
    }

    /// Of all states and arrows.
    pub fn bounds(&self) -> Option<Rect> {
        self.scene(|_| Default::default(), |_| Default::default()).bounds()
    }

    fn arrange(
        graph: &StateGraph,
        state_text: impl Fn(usize) -> String,
        event_text: impl Fn(usize) -> String,
        (direction, aspect): (Direction, Option<f64>),
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (texts, bundles): (Vec<String>, _) =
            (graph.states().map(state_text).collect(), bundles(graph));
        // Each state keeps room round it for half of the widest label on its arrows.
        let mut largest = vec![Size::ZERO; texts.len()];
        for ((source, target), events) in &bundles {
            let size = Label::of(events, &event_text).bounds().size();
            [source, target].into_iter().for_each(|end| largest[*end] = largest[*end].max(size));
        }
        let room = |(state, text): (usize, &String)| {
            let has_loop = bundles.contains_key(&(state, state));
            let above = if has_loop { 2.0 * LOOP_HEIGHT + 20.0 } else { 0.0 };
            let Size { width, height } = largest[state];
            let across = if direction == Direction::LeftRight { width } else { width / 2.0 };
            let further_lines = (height - LINE_HEIGHT * EVENT_TEXT).max(0.0);
            outline(text, Point::ZERO).bounds().size()
                + Size::new(across, above + further_lines + 6.0)
        };
        let edges: Vec<_> =
            bundles.keys().copied().filter(|(source, target)| source != target).collect();
        let sizes = texts.iter().enumerate().map(room).collect();
        let room = aspect
            .map_or(layout::PANE, |it| Size::new(layout::PANE.width, layout::PANE.width / it));
        let room = Some(room);
        let wanted = layout::Graph { sizes, edges, roots: vec![0], room, ..Default::default() };
        let mut drawn = layout::draw(&wanted, direction, budget)?;
        if let Some(aspect) = aspect {
            let scale = flattening(&drawn.centres, &wanted.sizes, aspect);
            drawn
                .centres
                .iter_mut()
                .chain(drawn.bends.iter_mut().flatten())
                .for_each(|at| *at = scale * *at);
        }
        let bends = wanted.edges.into_iter().zip(drawn.bends).collect();
        Ok(Self::assemble(texts, &drawn.centres, bundles, &bends, event_text))
    }
}

/// Lowers the drawing as far as its states stay apart, and widens it by what is then missing.
fn flattening(centres: &[Point], sizes: &[Size], aspect: f64) -> Affine {
    let boxes = |scale: Affine| -> Vec<Rect> {
        let with_note = |(at, size): (&Point, &Size)| {
            Rect::from_center_size(scale * *at, *size + Size::new(0.0, 10.0))
        };
        centres.iter().zip(sizes).map(with_note).collect()
    };
    let all =
        boxes(Affine::IDENTITY).into_iter().reduce(|all, next| all.union(next)).unwrap_or_default();
    let wanted = aspect * all.height() / all.width().max(1.0);
    let heights =
        (8..20).map(|step| f64::from(step) / 20.0).filter(|height| height * wanted >= 1.0);
    let mut scales =
        heights.map(|height| Affine::scale_non_uniform((height * wanted).min(2.5), height));
    let is_clear = |scale: &Affine| {
        let boxes = boxes(*scale);
        boxes
            .iter()
            .enumerate()
            .all(|(at, it)| boxes[..at].iter().all(|other| !other.overlaps(*it)))
    };
    scales.find(is_clear).unwrap_or(Affine::IDENTITY)
}
