//! The state that all features share: the document, what is open and selected, and the game.

mod changes;
mod folds;
mod game;
mod judged;
mod limit;
mod messages;
mod model;
mod neighbour;
mod pane;
mod pointing;
mod prepared;
mod requests;
mod snap;
mod typing;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use foldhash::HashMap;
use refinet_core::Budget;
use refinet_core::net::Node;
use refinet_document::Document;
use refinet_document::model::{Id, Item, Project, Sheet, SystemSheet};

pub(crate) use game::{Binding, Ending, Game, Move, Pair, Remark, Replay, Rules, Stop, Trail};
pub(crate) use judged::Judged;
pub(crate) use limit::Limit;
pub(crate) use messages::{Notice, Severity};
pub(crate) use model::{Meaning, Model};
pub(crate) use neighbour::{DIRECTIONS, select_towards};
pub(crate) use pane::Pane;
pub(crate) use prepared::Prepared;
pub(crate) use requests::{OnView, Opening, PathRequest, Purpose};
pub(crate) use snap::snap;

use crate::Shelves;
use crate::canvas::{Camera, Side, Viewport};
use crate::faults::Faults;
use crate::settings::{Home, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Draw,
    Play,
    Bubbles,
    Rules,
}

pub(crate) struct Editor {
    pub(crate) selection: BTreeSet<Item>,
    pub(crate) settings: Settings,
    pub(crate) home: Home,
    pub(crate) examples: Shelves,
    pub(crate) native_dialogs: Option<crate::desktop::NativeDialogs>,
    /// The panes alone fill the screen.
    pub(crate) is_presenting: bool,
    /// How many nodes of the coverability tree are on view, while the clicker builds that.
    pub(crate) tree_nodes: Option<usize>,
    pub(crate) is_setting_an_exercise: bool,
    pub(crate) manual: crate::Manual,
    /// How many jobs have been started. Each holds a clone while it runs.
    pub(crate) busy: Arc<AtomicUsize>,
    pub(crate) faults: Faults,
    /// What a check may take that nobody has asked for.
    pub(crate) unasked: Limit,
    pub(crate) messages: messages::Messages,
    pub(crate) requests: requests::Requests,
    /// Where each pane was when it was last shown.
    pub(crate) viewports: HashMap<Side, Viewport>,
    /// The one of two panes that the user has shut.
    pub(crate) shut_pane: Option<Side>,
    ctx: egui::Context,
    document: Document,
    /// Counts the documents that this window has held.
    generation: u64,
    open: Id,
    mode: Mode,
    models: HashMap<Id, Model>,
    games: game::Games,
    cameras: HashMap<(Side, Id), Camera>,
    typing: typing::Typing,
}

impl Editor {
    pub(crate) fn new(
        ctx: egui::Context,
        home: Home,
        settings: Settings,
        examples: Shelves,
    ) -> Self {
        Self {
            selection: BTreeSet::new(),
            settings,
            faults: Faults::logged_in(&home),
            home,
            examples,
            native_dialogs: None,
            is_presenting: false,
            tree_nodes: None,
            is_setting_an_exercise: false,
            manual: &[],
            busy: Arc::default(),
            unasked: Limit::MODEST,
            messages: Default::default(),
            requests: Default::default(),
            viewports: HashMap::default(),
            shut_pane: None,
            ctx,
            document: Document::default(),
            generation: 0,
            open: Id::default(),
            mode: Mode::Draw,
            models: HashMap::default(),
            games: Default::default(),
            cameras: HashMap::default(),
            typing: Default::default(),
        }
    }

    pub(crate) fn ctx(&self) -> &egui::Context {
        &self.ctx
    }

    pub(crate) fn document(&self) -> &Document {
        &self.document
    }

    pub(crate) fn project(&self) -> &Project {
        self.document.project()
    }

    /// Changes with every edit, undo and newly opened file; as a job's key it covers the whole project.
    pub(crate) fn revision(&self) -> (u64, u64) {
        (self.generation, self.document.revision())
    }

    /// The project to save, with its revision. Looking at a derivation's steps changes neither.
    pub(crate) fn kept(&self) -> (&Project, (u64, u64)) {
        let (project, revision) = self.document.kept();
        (project, (self.generation, revision))
    }

    /// The id of the open net or transition system.
    pub(crate) fn open_id(&self) -> &Id {
        &self.open
    }

    pub(crate) fn sheet(&self) -> Option<&Arc<Sheet>> {
        self.project().net(&self.open)
    }

    pub(crate) fn system(&self) -> Option<&Arc<SystemSheet>> {
        self.project().system(&self.open)
    }

    /// The open net. A clone is cheap, but one that is held during an edit or a preview makes
    /// that copy the whole drawing.
    pub(crate) fn model(&self) -> Option<Model> {
        self.model_of(&self.open)
    }

    /// The open net, unless it is coloured: its arcs alone would give wrong answers.
    pub(crate) fn plain_model(&self) -> Option<Model> {
        self.model().filter(|model| !model.sheet.is_coloured())
    }

    pub(crate) fn model_of(&self, sheet: &Id) -> Option<Model> {
        self.models.get(sheet).cloned()
    }

    pub(crate) fn open(&mut self, id: &Id) {
        if self.open != *id {
            self.stop_looking();
            self.faults.retry();
            self.end_preview();
            self.open = id.clone();
            self.shut_pane.take_if(|side| *side == Side::Main);
            self.selection.clear();
            self.set_mode(self.mode);
        }
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    /// The modes that apply to what is open.
    pub(crate) fn modes(&self) -> &'static [Mode] {
        match self.sheet() {
            Some(sheet) if sheet.is_coloured() => &[Mode::Draw, Mode::Play],
            Some(_) => &[Mode::Draw, Mode::Play, Mode::Bubbles, Mode::Rules],
            None => &[],
        }
    }

    pub(crate) fn set_mode(&mut self, mode: Mode) {
        self.mode = if self.modes().contains(&mode) { mode } else { Mode::Draw };
        self.ctx.request_repaint();
    }

    /// The selected nodes of the open net.
    pub(crate) fn selected_nodes(&self) -> Vec<Node> {
        let Some(model) = self.models.get(&self.open) else { return Vec::new() };
        self.selection.iter().filter_map(|item| model.net.find(item.node()?.as_str())).collect()
    }

    pub(crate) fn select_nodes(&mut self, nodes: impl IntoIterator<Item = Id>) {
        self.selection = nodes.into_iter().map(Item::Node).collect();
    }

    /// Selects a node of the open net, and brings it into view.
    pub(crate) fn go_to_node(&mut self, id: &Id) {
        self.uncover(std::slice::from_ref(id));
        if let Some(area) = self.area_of([id]) {
            self.select_nodes([id.clone()]);
            self.main_camera().reveal(area);
        }
    }

    pub(crate) fn camera(&mut self, side: Side, sheet: &Id) -> &mut Camera {
        self.cameras.entry((side, sheet.clone())).or_default()
    }

    pub(crate) fn cameras_of(&mut self, side: Side) -> impl Iterator<Item = &mut Camera> {
        self.cameras.iter_mut().filter(move |((of, _), _)| *of == side).map(|(_, camera)| camera)
    }

    /// The camera on the open net.
    pub(crate) fn main_camera(&mut self) -> &mut Camera {
        self.ctx.request_repaint();
        self.cameras.entry((Side::Main, self.open.clone())).or_default()
    }

    /// With the user's memory ceiling, and no limit on time.
    pub(crate) fn budget(&self) -> Budget {
        Budget::default().with_memory(self.settings.memory_megabytes.saturating_mul(1 << 20))
    }

    pub(crate) fn end_frame(&mut self) {
        self.messages.end_frame();
        self.dismiss_idle_guest();
        self.end_typing_frame();
        self.faults.take_news().into_iter().for_each(|news| self.fail(news));
    }
}
