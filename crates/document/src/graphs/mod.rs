//! The drawing of a graph of states: markings, coloured markings or a transition system.

mod arrange;
mod coloured;
mod label;
mod paint;

use std::collections::BTreeMap;

use kurbo::{Point, Rect, Size, Vec2};
use refinet_core::graph::StateGraph;

pub use self::coloured::ColouredStates;
use self::label::{Label, Taken};
use crate::scene::{Bodies, Ink, Outline, Route, text_size};

const STATE_TEXT: f64 = 12.0;
const EVENT_TEXT: f64 = 11.0;
const LOOP_HEIGHT: f64 = 24.0;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StateLook {
    pub tint: Option<Ink>,
    /// A halo, as for the current state.
    pub glow: Option<Ink>,
    pub dashed: bool,
    pub(crate) faded: bool,
    pub hidden: bool,
    /// An arrow from nowhere.
    pub is_initial: bool,
    /// A second outline.
    pub is_final: bool,
    /// A word under the state.
    pub note: Option<(String, Ink)>,
}

/// One arrow for all the steps from one state to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    pub source: usize,
    pub target: usize,
    pub events: Vec<usize>,
    pub route: Route,
    pub(crate) label: Label,
}

/// The geometry of a graph.
#[derive(Clone, Debug, Default)]
pub struct GraphDrawing {
    states: Vec<(Outline, String)>,
    links: Vec<Link>,
}

type Bundles = BTreeMap<(usize, usize), Vec<usize>>;

impl GraphDrawing {
    /// With the states where the caller has them.
    pub fn at(
        graph: &StateGraph,
        state_text: impl Fn(usize) -> String,
        event_text: impl Fn(usize) -> String,
        centre: impl Fn(usize) -> Point,
    ) -> Self {
        let (texts, centres): (_, Vec<_>) =
            graph.states().map(|it| (state_text(it), centre(it))).unzip();
        Self::assemble(texts, &centres, bundles(graph), &BTreeMap::new(), event_text)
    }

    fn assemble(
        texts: Vec<String>,
        centres: &[Point],
        bundles: Bundles,
        bends: &BTreeMap<(usize, usize), Vec<Point>>,
        event_text: impl Fn(usize) -> String,
    ) -> Self {
        let states: Vec<_> =
            texts.into_iter().zip(centres).map(|(text, at)| (outline(&text, *at), text)).collect();
        let mut taken = Taken::default();
        states.iter().for_each(|(outline, _)| taken.add(outline.bounds()));
        let bodies = Bodies::new(states.iter().map(|(outline, _)| outline.bounds()));
        let link = |(&(source, target), events): (&(usize, usize), &Vec<usize>)| {
            let (from, to) = (states[source].0, states[target].0);
            // The arrow back goes round the same side.
            let round =
                || if source < target { bodies.bow(from, to) } else { -bodies.bow(to, from) };
            let route = match bends.get(&(source, target)).filter(|bends| !bends.is_empty()) {
                Some(bends) => Route::new(from, bends, to, true),
                None if source == target => {
                    let top = Point::new(from.centre().x, from.bounds().y0 - LOOP_HEIGHT);
                    let bends =
                        [(-13.0, 9.0), (0.0, 0.0), (13.0, 9.0)].map(|by| top + Vec2::from(by));
                    Route::new(from, &bends, to, true)
                }
                None if bundles.contains_key(&(target, source)) => {
                    Route::bowed(from, to, 13.0 + round())
                }
                None => Route::bowed(from, to, round()),
            };
            let mut label = Label::of(events, &event_text);
            label.settle(&route, source == target, &mut taken);
            Link { source, target, events: events.clone(), route, label }
        };
        Self { links: bundles.iter().map(link).collect(), states }
    }

    pub fn outline(&self, state: usize) -> Outline {
        self.states[state].0
    }

    pub(crate) fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.states.iter().map(|(_, text)| text.as_str())
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    pub fn state_at(&self, point: Point) -> Option<usize> {
        self.states.iter().rposition(|(outline, _)| outline.distance(point) <= 2.0)
    }

    pub fn link_at(&self, point: Point) -> Option<&Link> {
        self.links
            .iter()
            .find(|it| it.label.bounds().contains(point) || it.route.distance(point) <= 5.0)
    }
}

fn bundles(graph: &StateGraph) -> Bundles {
    let mut bundles = Bundles::new();
    graph.steps().for_each(|(source, event, target)| {
        bundles.entry((source, target)).or_default().push(event)
    });
    bundles
}

/// A circle for a short text, and else a box.
fn outline(text: &str, centre: Point) -> Outline {
    match text_size(text, STATE_TEXT) {
        size if size.max_side() <= 22.0 => Outline::Circle(centre, 15.0),
        size => Outline::Box(Rect::from_center_size(centre, size + Size::new(18.0, 12.0))),
    }
}

#[cfg(test)]
mod tests {
    use refinet_core::Budget;

    use super::*;
    use crate::layout::Direction;
    use crate::scene::{ArcLook, Shape};

    #[test]
    fn every_step_has_an_arrow_and_no_text_covers_another() {
        let steps = [(0, 0, 1), (0, 1, 1), (1, 2, 0), (1, 3, 1), (1, 0, 2), (0, 2, 3), (3, 1, 2)];
        let graph = StateGraph::from_steps(4, steps);
        for direction in [Direction::LeftRight, Direction::TopDown] {
            let (state, event) = (|it| format!("state {it}"), |it| format!("e{it}"));
            let drawing =
                GraphDrawing::lay_out(&graph, state, event, direction, &Budget::default()).unwrap();
            assert_eq!(
                drawing.links().iter().map(|link| link.events.len()).sum::<usize>(),
                steps.len()
            );
            for link in drawing.links() {
                assert!(drawing.outline(link.target).distance(link.route.tip()) < 3.0);
                assert_eq!(
                    drawing.state_at(drawing.outline(link.source).centre()),
                    Some(link.source)
                );
            }
            let shapes = drawing.scene(|_| StateLook::default(), |_| ArcLook::default()).shapes;
            let texts: Vec<Rect> = shapes
                .iter()
                .filter(|it| matches!(it, Shape::Text(_)))
                .map(Shape::bounds)
                .collect();
            assert_eq!(texts.len(), 10);
            for (at, text) in texts.iter().enumerate() {
                assert_eq!(
                    texts[..at].iter().find(|it| it.intersect(*text).area() > 0.0),
                    None,
                    "{text}"
                );
            }
        }
    }
}
