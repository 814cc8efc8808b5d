//! What one feature asks of another, or of the shell, to be done on the next frame.

use std::path::PathBuf;

use refinet_document::figure::Figure;
use refinet_document::model::Project;
use refinet_document::scene::Decor;

use super::{Editor, Model};
use crate::action::Action;
use crate::tab::Tab;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Open,
    Save,
}

pub(crate) struct PathRequest {
    pub(crate) purpose: Purpose,
    pub(crate) title: String,
    /// The name to suggest when saving.
    pub(crate) file_name: String,
    /// Without dots. When saving, a name that has none of them gets the first.
    pub(crate) extensions: &'static [&'static str],
    pub(crate) then: WithPath,
}

type WithPath = Box<dyn FnOnce(&mut Editor, PathBuf)>;

/// What is to take the place of the open project.
pub(crate) enum Opening {
    File(PathBuf),
    Project(Box<Project>),
}

/// All that is drawn in the window, for making figures.
#[derive(Default)]
pub(crate) struct OnView {
    /// The main pane, then the second, with their decorations but without the selection.
    pub(crate) panes: Vec<(Model, Decor)>,
    pub(crate) figures: Vec<Figure>,
}

#[derive(Default)]
pub(crate) struct Requests {
    commands: Vec<Action>,
    /// Commands that open a part of the shell.
    pub(crate) views: Vec<Action>,
    pub(crate) tab: Option<Tab>,
    pub(crate) path: Option<PathRequest>,
    pub(crate) opening: Option<Opening>,
    pub(crate) save_to: Option<PathBuf>,
    /// The revision at which a project that was never saved may be dropped unasked: a finished lesson.
    pub(crate) expendable: Option<(u64, u64)>,
    /// Filled during the frame after it was asked for.
    pub(crate) gathering: Option<OnView>,
    pub(crate) wants_figures: bool,
    pub(crate) gathered: Option<OnView>,
}

impl Requests {
    pub(crate) fn take_view(&mut self, action: Action) -> bool {
        self.views.extract_if(.., |it| *it == action).count() > 0
    }
}

impl Editor {
    /// Runs its command, if it is enabled.
    pub(crate) fn run(&mut self, action: Action) {
        self.requests.commands.push(action);
        self.ctx.request_repaint();
    }

    pub(crate) fn has_commands(&self) -> bool {
        !self.requests.commands.is_empty()
    }

    /// They wait for one frame if a text is being typed, so that it counts.
    pub(crate) fn take_commands(&mut self) -> Vec<Action> {
        if self.finish_text(self.has_commands()) {
            return Vec::new();
        }
        std::mem::take(&mut self.requests.commands)
    }

    pub(crate) fn show_tab(&mut self, tab: Tab) {
        self.requests.tab = Some(tab);
        self.ctx.request_repaint();
    }

    /// Shows a file dialog, which asks before it lets a file be replaced.
    pub(crate) fn ask_path(&mut self, request: PathRequest) {
        self.requests.path = Some(request);
        self.ctx.request_repaint();
    }

    /// This and [`open_project`](Self::open_project) ask about unsaved work first.
    pub(crate) fn open_file(&mut self, path: PathBuf) {
        self.requests.opening = Some(Opening::File(path));
        self.ctx.request_repaint();
    }

    pub(crate) fn open_project(&mut self, project: Project) {
        self.requests.opening = Some(Opening::Project(project.into()));
        self.ctx.request_repaint();
    }

    /// Within two frames [`take_figures`](Self::take_figures) has them.
    pub(crate) fn request_figures(&mut self) {
        self.requests.wants_figures = true;
        self.ctx.request_repaint();
    }

    pub(crate) fn take_figures(&mut self) -> Option<OnView> {
        self.requests.gathered.take()
    }
}
