//! The second view, beside the net that is being presented.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Frame, Margin, Panel, RichText, Ui, UiBuilder};
use refinet_core::net::{Run, TransitionId};
use refinet_core::structure::Incidence;
use refinet_core::words::counted;
use refinet_document::scene::Ink;
use refinet_document::unfolding::{Unfolded, Wanted};

use super::equation::Equation;
use super::graph::play_to;
use super::slides::{self, Tree, Uncovered};
use super::states::States;
use crate::action::Action;
use crate::canvas::{Camera, Canvas, Side};
use crate::editor::{Editor, Judged, Meaning};
use crate::job::Job;
use crate::theme::{self, Theme};
use crate::views::state_graph::GraphView;
use crate::widgets;

const SHARE_OF_THE_SCREEN: f32 = 0.58;

#[derive(Clone, Copy, PartialEq)]
enum Second {
    Graph,
    Tree,
    Matrix,
    Order,
}

const VIEWS: [(Second, &str); 4] = [
    (Second::Graph, "Marking graph"),
    (Second::Tree, "Coverability tree"),
    (Second::Matrix, "Incidence matrix"),
    (Second::Order, "Partial order"),
];

#[derive(Default)]
pub(super) struct Projector {
    second: Option<Second>,
    /// What `slide` is of.
    shown: Option<(Second, Meaning)>,
    slide: Slide,
    shut_before: Option<Side>,
}

#[derive(Default)]
struct Slide {
    whole: Job<(), Option<Arc<States>>>,
    part: Job<Run, Option<Arc<States>>>,
    tree: Job<(), Option<Arc<Tree>>>,
    order: Job<Run, Option<Arc<Unfolded>>>,
    /// These stay on view while the next is laid out.
    last_part: Option<Arc<States>>,
    last_order: Option<Arc<Unfolded>>,
    /// The arrows that have been played.
    seen: BTreeSet<(usize, usize)>,
    /// How many nodes of the tree the last frame showed.
    nodes: usize,
    equation: Equation,
    view: GraphView,
    camera: Camera,
}

impl Projector {
    /// To the next view, and from the last to none.
    pub(super) fn turn(&mut self) {
        let next = VIEWS.iter().position(|(it, _)| Some(*it) == self.second).map_or(0, |at| at + 1);
        self.second = VIEWS.get(next).map(|(it, _)| *it);
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        let is_on =
            editor.is_presenting && !editor.project().hides_verdicts() && !editor.has_guest();
        let meaning = is_on.then(|| Judged::of(editor)).flatten().map(|it| it.meaning);
        let shown = self.second.zip(meaning);
        let before = std::mem::replace(&mut self.shown, shown);
        if before != shown {
            // The view takes the place of an abstract net, for as long as it is on.
            match (before, shown) {
                (None, _) => self.shut_before = editor.shut_pane.replace(Side::Second),
                (_, None) => editor.shut_pane = self.shut_before,
                _ => {}
            }
            self.slide = Slide::default();
            editor.tree_nodes = shown.filter(|(it, _)| *it == Second::Tree).map(|_| 1);
            if is_on {
                editor.run(Action::Fit);
            }
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some((second, meaning)) = self.shown else { return };
        let Some(judged) = Judged::of(editor).filter(|it| it.meaning == meaning) else { return };
        let theme = Theme::of(ui.ctx());
        let fill = if second == Second::Matrix { theme.surface } else { theme.ink(Ink::Paper) };
        let frame = Frame::new().fill(fill).inner_margin(Margin::symmetric(14, 8));
        let panel =
            Panel::right("second view").exact_size(SHARE_OF_THE_SCREEN * ui.available_width());
        panel.resizable(false).frame(frame).show(ui, |ui| {
            let chosen = widgets::segmented(ui, &VIEWS, second, ui.available_width().min(560.0));
            self.second = chosen.or(self.second);
            let played = editor
                .game(editor.open_id())
                .map_or(Run::new(), |game| game.run()[..game.at()].to_vec());
            let shown = match second {
                Second::Graph => self.slide.graph(ui, editor, &judged, played),
                Second::Tree => self.slide.tree(ui, editor, &judged),
                Second::Order => self.slide.order(ui, editor, &judged, played),
                Second::Matrix => {
                    match Incidence::of(&judged.net) {
                        Ok(incidence) => self.slide.equation.show(ui, editor, &judged, &incidence),
                        Err(why) => _ = under(ui, &format!("There is no matrix, because {why}.")),
                    }
                    Some(())
                }
            };
            if shown.is_none() {
                under(ui, "Drawing…");
            }
        });
    }
}

/// Writes a sentence of two lines at most, and returns the room under it.
fn under(ui: &mut Ui, sentence: &str) -> Ui {
    let all = ui.available_rect_before_wrap();
    let (words, rest) = all.split_top_bottom_at_y(all.top() + 46.0);
    ui.new_child(UiBuilder::new().max_rect(words))
        .label(RichText::new(sentence).font(theme::regular(18.0)));
    ui.new_child(UiBuilder::new().id_salt("drawing").max_rect(rest))
}

impl Slide {
    fn graph(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        played: Run,
    ) -> Option<()> {
        let owned = judged.clone();
        let whole = self
            .whole
            .ensure(editor, (), move |budget| slides::whole_graph(&owned, budget).map(Arc::new))?
            .clone();
        if whole.is_none() {
            let (owned, run) = (judged.clone(), played.clone());
            let draw = move |budget: &_| slides::last_steps(&owned, &run, budget).map(Arc::new);
            self.last_part = self
                .part
                .ensure(editor, played.clone(), draw)
                .cloned()
                .flatten()
                .or(self.last_part.take());
        }
        let states = whole.clone().or(self.last_part.clone())?;
        let path = states.path(&played);
        let sentence = if whole.is_some() {
            self.seen.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
            let markings =
                BTreeSet::from_iter(self.seen.iter().map(|(_, to)| *to).chain([0])).len();
            let is_all = states.graph.steps().all(|(from, _, to)| self.seen.contains(&(from, to)));
            let more = if is_all {
                ". That is the whole graph."
            } else {
                " so far. Click a marking to go back to it."
            };
            format!("{}{more}", counted(markings, "marking"))
        } else {
            self.seen = states.graph.steps().map(|(from, _, to)| (from, to)).collect();
            "The graph is large, so these are the last steps of the run.".to_owned()
        };
        let (uncovered, current) = (Uncovered::new(&states, &self.seen), path.last().copied());
        let spot = self.view.show(&mut under(ui, &sentence), editor, &uncovered, (&path, current));
        spot.into_iter()
            .for_each(|spot| play_to(editor, judged, &states, spot, (&played, current)));
        Some(())
    }

    fn tree(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) -> Option<()> {
        let owned = judged.clone();
        let tree = self
            .tree
            .ensure(editor, (), move |budget| Tree::of(&owned, budget).map(Arc::new))?
            .clone()?;
        let count = *editor.tree_nodes.insert(editor.tree_nodes?.clamp(1, tree.nodes.len()));
        let (run, sentence) = &tree.nodes[count - 1];
        if std::mem::replace(&mut self.nodes, count) != count {
            let open = editor.open_id().clone();
            editor.game_mut(&open)?.load(run.iter().copied());
            ui.ctx().request_repaint();
        }
        let end = match (count == tree.nodes.len(), tree.is_whole) {
            (false, _) => "",
            (true, true) => " The tree is complete.",
            (true, false) => " The tree goes on, but no more would fit.",
        };
        let links = tree
            .states
            .graph
            .steps()
            .map(|(from, _, to)| (from, to))
            .filter(|(_, to)| *to < count)
            .collect();
        let (mut uncovered, path) = (Uncovered::new(&tree.states, &links), tree.states.path(run));
        uncovered.is_steady = false;
        self.view.show(
            &mut under(ui, &format!("{sentence}{end}")),
            editor,
            &uncovered,
            (&path, Some(count - 1)),
        );
        Some(())
    }

    fn order(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        mut played: Vec<TransitionId>,
    ) -> Option<()> {
        played.truncate(Unfolded::MOST_EVENTS);
        let (net, mut wanted) = (judged.net.clone(), Wanted::default());
        (wanted.only_run, wanted.run) = (true, played.clone());
        let unfold = move |budget: &_| Unfolded::new("", &net, &wanted, budget).ok().map(Arc::new);
        match self.order.ensure(editor, played, unfold) {
            Some(None) => {
                under(ui, "This run is too large to draw.");
                return Some(());
            }
            Some(new) => self.last_order.clone_from(new),
            None => {}
        }
        let unfolded = self.last_order.as_ref()?;
        let ui = &mut under(
            ui,
            &format!("{} Steps that no path joins are concurrent.", unfolded.summary),
        );
        self.camera.magnifies = true;
        let bounds = unfolded
            .drawing
            .bounds()
            .map(|it| it.union(kurbo::Rect::from_origin_size(it.origin(), (420.0, 100.0))));
        let canvas = Canvas::show(ui, "Partial order", &mut self.camera, bounds, false);
        canvas.paint(&canvas.view.scene(&unfolded.drawing, &unfolded.decor(&[], None)));
        Some(())
    }
}
