//! The part of the marking graph, or of the coverability graph, that is drawn.

use refinet_core::behaviour::{Count, OmegaMarking, coverability_graph};
use refinet_core::diagnosis::{Landmark, landmarks};
use refinet_core::graph::StateGraph;
use refinet_core::net::{Marking, Net, Run, TransitionId};
use refinet_core::words::{counted, listed};
use refinet_core::{Budget, Stopped};

use refinet_document::graphs::{GraphDrawing, Link, StateLook};
use refinet_document::scene::Ink;

use crate::editor::{Editor, Judged};
use crate::views::state_graph::{Graph, Spot};

const MOST_DRAWN_WHOLE: usize = 60;
const MOST_DRAWN_IN_PART: usize = 14;
/// If a marking takes more lines, all are numbered instead.
const MOST_LINES: usize = 3;
const LINE_LETTERS: usize = 22;
const SHORT_LINE_LETTERS: usize = 9;
/// So few markings may take twice as many lines.
const MOST_WRITTEN_IN_FULL: usize = 24;
const FITS_UNSCALED: f64 = 560.0;
const TAB_ASPECT: f64 = 2.7;

pub(super) struct States {
    /// The run to the first state.
    pub(super) root: Run,
    pub(super) graph: StateGraph,
    pub(super) markings: Vec<OmegaMarking>,
    /// For each state, whether all of its steps are drawn.
    pub(super) is_complete: Vec<bool>,
    pub(super) is_whole: bool,
    looks: Vec<StateLook>,
    drawing: GraphDrawing,
    judged: Judged,
}

impl States {
    /// The whole graph if it is small and wanted, and else what lies just beyond the marking that `run` reaches.
    pub(super) fn around(
        judged: &Judged,
        run: Run,
        marking: &Marking,
        wants_whole: bool,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let net = &judged.net;
        let explore = |from, most| coverability_graph(net, from, &budget.clone().with_states(most));
        let whole =
            wants_whole.then(|| explore(net.initial(), MOST_DRAWN_WHOLE).whole().ok()).flatten();
        let is_whole = whole.is_some();
        let (root, found) = whole.map_or_else(
            || (run, explore(marking, MOST_DRAWN_IN_PART)),
            |whole| (Run::new(), whole),
        );
        let count =
            found.states().len().min(if is_whole { usize::MAX } else { MOST_DRAWN_IN_PART });
        let graph = StateGraph::from_steps(
            count,
            found.graph().steps().filter(|(from, _, to)| *from.max(to) < count),
        );
        let markings: Vec<OmegaMarking> = found.states().take(count).cloned().collect();
        let is_complete: Vec<bool> = (graph.states())
            .map(|state| {
                state < found.expanded()
                    && graph.edges(state).len() == found.graph().edges(state).len()
            })
            .collect();
        let (landmarks, has_omega) = (
            landmarks(found.graph(), found.expanded()),
            markings.iter().any(OmegaMarking::has_omega),
        );
        let look = |state: usize| {
            let is = |marking: &Marking| markings[state] == marking.into();
            let mut look = StateLook::default();
            (look.is_initial, look.is_final, look.dashed) = (
                is(net.initial()),
                judged.goal.as_deref().into_iter().chain(net.other_ends()).any(is),
                !is_complete[state],
            );
            let note = match landmarks[state] {
                _ if look.is_final => Some(("finished", Ink::Good)),
                Some(Landmark::Dead) => Some(("deadlock", Ink::Bad)),
                // A cycle through an ω need not bring any marking back.
                _ if has_omega => None,
                Some(Landmark::Home) if is_whole => Some(("home", Ink::Good)),
                Some(Landmark::Home) => Some(("terminal", Ink::Hue(2))),
                Some(Landmark::Terminal(component)) => {
                    Some(("terminal", Ink::Hue(2 + component % 4)))
                }
                _ => None,
            };
            (look.tint, look.note) =
                (note.map(|(_, ink)| ink), note.map(|(word, ink)| (word.to_owned(), ink)));
            look
        };
        let drawing = if is_whole && markings.len() <= MOST_DRAWN_IN_PART {
            largest(net, &graph, &markings, TAB_ASPECT, budget)?
        } else {
            let texts = texts(net, &markings, LINE_LETTERS);
            let event = |event| net.name(TransitionId::new(event)).to_owned();
            GraphDrawing::lay_out_wide(&graph, |it| texts[it].clone(), event, TAB_ASPECT, budget)?
        };
        let looks = graph.states().map(look).collect();
        Ok(Self {
            root,
            graph,
            markings,
            is_complete,
            is_whole,
            looks,
            drawing,
            judged: judged.clone(),
        })
    }

    /// Any graph of markings, drawn to fill a room that is `aspect` times as wide as high.
    pub(super) fn filling(
        judged: &Judged,
        (graph, markings): (StateGraph, Vec<OmegaMarking>),
        looks: Vec<StateLook>,
        aspect: f64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let drawing = largest(&judged.net, &graph, &markings, aspect, budget)?;
        let (root, is_complete) = (Run::new(), vec![true; markings.len()]);
        Ok(Self {
            root,
            graph,
            markings,
            is_complete,
            is_whole: true,
            looks,
            drawing,
            judged: judged.clone(),
        })
    }

    /// Whether a part would show no less.
    pub(super) fn is_small(&self) -> bool {
        self.markings.len() <= MOST_DRAWN_IN_PART
    }

    pub(super) fn title(&self) -> &'static str {
        if self.markings.iter().any(OmegaMarking::has_omega) {
            "Coverability graph"
        } else {
            "Marking graph"
        }
    }

    /// The states that the run passes from the first one on, as far as they are drawn.
    pub(super) fn path(&self, run: &[TransitionId]) -> Vec<usize> {
        let Some(rest) = run.strip_prefix(&self.root[..]) else { return Vec::new() };
        let step = |state: &mut usize, transition: &TransitionId| {
            *state = self
                .graph
                .edges(*state)
                .iter()
                .find(|edge| edge.event() == transition.index())?
                .target();
            Some(*state)
        };
        [0].into_iter().chain(rest.iter().scan(0, step)).collect()
    }

    /// The state that stands for the marking at the end of the run.
    pub(super) fn state_after(&self, run: &[TransitionId], marking: &Marking) -> Option<usize> {
        let followed = self.path(run).get(run.len().checked_sub(self.root.len())?).copied();
        followed.or_else(|| self.markings.iter().position(|it| it.stands_for(marking)))
    }
}

impl Graph for States {
    const MOST_AT_A_GLANCE: usize = MOST_DRAWN_IN_PART;

    fn drawing(&self) -> &GraphDrawing {
        &self.drawing
    }

    fn looks(&self) -> &[StateLook] {
        &self.looks
    }

    fn caption(&self) -> String {
        let has_omega = self.markings.iter().any(OmegaMarking::has_omega);
        let omega = if has_omega {
            "The net is unbounded, so this is its coverability graph: ω is as many tokens as you like. "
        } else {
            ""
        };
        let size = counted(self.markings.len(), if has_omega { "state" } else { "marking" });
        match self.is_whole {
            true => format!("{omega}{size} and {}.", counted(self.graph.edge_count(), "step")),
            false => format!(
                "{omega}A part of the graph: {size} near the one in play. Dashed ones lead further."
            ),
        }
    }

    fn state_text(&self, state: usize) -> String {
        self.markings[state].terms(&self.judged.net).join(", ")
    }

    fn link_text(&self, link: &Link) -> String {
        listed(link.events.iter().map(|event| self.judged.net.name(TransitionId::new(*event))))
    }

    fn light(&self, editor: &mut Editor, spot: Spot) {
        match spot {
            Spot::State(state) => {
                let is_marked = |place: &_| self.markings[state].count(*place) != Count::Finite(0);
                self.judged.light(editor, self.judged.net.places().filter(is_marked), Ink::Accent);
            }
            Spot::Link(link) => self.judged.light(
                editor,
                link.events.iter().copied().map(TransitionId::new),
                Ink::Accent,
            ),
        }
    }
}

/// With long lines or with one place on each, whichever comes out larger in a room of this shape.
fn largest(
    net: &Net,
    graph: &StateGraph,
    markings: &[OmegaMarking],
    aspect: f64,
    budget: &Budget,
) -> Result<GraphDrawing, Stopped> {
    let draw = |letters| {
        let (texts, event) =
            (texts(net, markings, letters), |it| net.name(TransitionId::new(it)).to_owned());
        GraphDrawing::lay_out_to_fill(graph, |it| texts[it].clone(), event, aspect, budget)
    };
    let wide = draw(LINE_LETTERS)?;
    if wide.extent(aspect) < FITS_UNSCALED
        || markings
            .iter()
            .any(|it| lines(&it.terms(net), SHORT_LINE_LETTERS, 2 * MOST_LINES).is_none())
    {
        return Ok(wide);
    }
    let narrow = draw(SHORT_LINE_LETTERS)?;
    Ok(if narrow.extent(aspect) < 0.95 * wide.extent(aspect) { narrow } else { wide })
}

/// The text of each state: its marking, or else a number if that would take too many lines.
fn texts(net: &Net, markings: &[OmegaMarking], letters: usize) -> Vec<String> {
    let most = if markings.len() <= MOST_WRITTEN_IN_FULL { 2 * MOST_LINES } else { MOST_LINES };
    let texts: Option<_> = markings.iter().map(|it| lines(&it.terms(net), letters, most)).collect();
    texts.unwrap_or_else(|| (0..markings.len()).map(|state| state.to_string()).collect())
}

fn lines(entries: &[String], letters: usize, most: usize) -> Option<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut() {
            Some(line) if line.chars().count() + entry.chars().count() + 2 <= letters => {
                *line += &format!(", {entry}")
            }
            _ => lines.push(entry.replace('\n', " ")),
        }
    }
    let fits =
        lines.len() <= most && lines.iter().all(|line| line.chars().count() <= 2 * LINE_LETTERS);
    fits.then(|| lines.join("\n"))
}
