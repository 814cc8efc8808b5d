//! The open net as checks and the token game speak of it.

use std::sync::Arc;

use refinet_core::compose::services::skeleton;
use refinet_core::net::{Marking, Net, Node, PlaceId, TransitionId};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::{Editor, Meaning, Mode, Model};

/// Its nodes have names fit for sentences, and an open net has lost its ports. Transitions keep
/// their positions; places are translated by [`drawn`](Self::drawn).
#[derive(Clone)]
pub(crate) struct Judged {
    pub(crate) net: Arc<Net>,
    pub(crate) meaning: Meaning,
    pub(crate) goal: Option<Arc<Marking>>,
    drawn: Arc<Net>,
    /// Where each place is in the drawn net.
    places: Arc<[PlaceId]>,
    /// Of the abstract net, which lends names.
    above: Option<Meaning>,
}

fn above(editor: &Editor, sheet: &Id) -> Option<Meaning> {
    Some(editor.models.get(editor.project().net(sheet)?.refinement.target()?)?.meaning)
}

impl Judged {
    /// `None` unless a net without colours is open.
    pub(crate) fn of(editor: &Editor) -> Option<Self> {
        editor.game(editor.open_id())?.rules_of_kind().cloned()
    }

    /// It takes time in proportion to the net.
    pub(crate) fn new(editor: &Editor, model: &Model) -> Self {
        let spoken = editor.project().respoken(&model.sheet, &model.net);
        let mut net = spoken.map_or_else(|| Arc::clone(&model.net), Arc::new);
        let places: Arc<[_]> = net.places().filter(|it| net.place(*it).port.is_none()).collect();
        if places.len() < net.place_count() {
            net = Arc::new(skeleton(&net));
        }
        let (goal, above) = (net.goal().map(Arc::new), above(editor, &model.sheet.id));
        Self { net, meaning: model.meaning, goal, drawn: Arc::clone(&model.net), places, above }
    }

    /// Whether the net that lent it names is still the one above the sheet, and unchanged.
    pub(super) fn has_names_of(&self, editor: &Editor, sheet: &Id) -> bool {
        self.above == above(editor, sheet)
    }

    pub(super) fn drawn_start(&self) -> &Marking {
        self.drawn.initial()
    }

    /// A marking of this net, as one of the drawn net.
    pub(super) fn drawn_marking(&self, marking: &Marking) -> Marking {
        let mut drawn = self.drawn_start().clone();
        self.places.iter().zip(marking.counts()).for_each(|(place, count)| drawn[*place] = *count);
        drawn
    }

    pub(crate) fn drawn(&self, node: impl Into<Node>) -> Node {
        match node.into() {
            Node::Place(place) => self.places[place.index()].into(),
            transition => transition,
        }
    }

    pub(crate) fn place(&self, drawn: PlaceId) -> Option<PlaceId> {
        self.places.binary_search(&drawn).ok().map(PlaceId::new)
    }

    /// A marking of the drawn net, as one of this.
    pub(crate) fn marking(&self, drawn: &Marking) -> Marking {
        self.places.iter().map(|place| drawn[*place]).collect()
    }

    pub(crate) fn is_finished(&self, marking: &Marking) -> bool {
        self.goal.as_deref() == Some(marking) || self.net.is_declared_end(marking)
    }

    pub(crate) fn is_deadlock(&self, marking: &Marking) -> bool {
        !self.is_finished(marking) && self.net.is_deadlock(marking)
    }

    pub(crate) fn light(
        &self,
        editor: &mut Editor,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
        ink: Ink,
    ) {
        if let Some(model) = self.model(editor) {
            editor.light(&model, nodes.into_iter().map(|node| self.drawn(node)), ink);
        }
    }

    /// Lights the nodes while the pointer is on the widget, and brings them into view once it
    /// rests there. Returns whether it has just come to rest.
    pub(crate) fn point(
        &self,
        editor: &mut Editor,
        widget: &egui::Response,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
        ink: Ink,
    ) -> bool {
        let model = self.model(editor).filter(|_| widget.contains_pointer());
        model.is_some_and(|it| {
            editor.point(&it, widget, nodes.into_iter().map(|it| self.drawn(it)), ink)
        })
    }

    /// Brings the nodes into view.
    pub(crate) fn reveal(
        &self,
        editor: &mut Editor,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
    ) {
        if let Some(model) = self.model(editor) {
            editor.reveal(&model, nodes.into_iter().map(|it| self.drawn(it)));
        }
    }

    /// Loads the run into Play, with the tokens after `step`, and brings that step into view.
    pub(crate) fn play(&self, editor: &mut Editor, run: &[TransitionId], step: usize) {
        let Some(model) = self.model(editor) else { return };
        if let Some(game) = editor.game_mut(&model.sheet.id) {
            game.load(run.iter().copied());
            game.go_to(step);
        }
        editor.set_mode(Mode::Play);
        if let Some(last) = run.get(step.saturating_sub(1)).copied().map(Node::from) {
            self.reveal(editor, self.net.preset(last).chain(self.net.postset(last)).chain([last]));
        }
    }

    /// `None` if an edit earlier in the frame has outdated this.
    fn model(&self, editor: &Editor) -> Option<Model> {
        editor.model().filter(|model| model.meaning == self.meaning)
    }
}
