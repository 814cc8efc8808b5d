//! How a part of the editor plugs into the window.

use std::any::Any;

use egui::Ui;
use refinet_document::figure::Figure;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::command::{Command, Entry};
use crate::editor::{Editor, Model, Pane};
use crate::tab::Tab;

/// A net for the second pane. It need not be a part of the project: see [`Model::of`].
pub(crate) struct Beside {
    pub(crate) model: Model,
    /// What each net is to the other, shown after their names: `["refined", "abstract"]`.
    pub(crate) roles: [&'static str; 2],
}

/// A frame calls these in the order in which they stand here, each on all features in the order of
/// [`features::all`](crate::features::all). Each feature decides for itself whether it applies.
pub(crate) trait Feature: Any {
    fn commands() -> Vec<Command<Self>>
    where
        Self: Sized,
    {
        Vec::new()
    }

    /// The place to start and collect jobs. It is called in the gallery too, when nothing is open.
    fn update(&mut self, _editor: &mut Editor) {}

    /// Whether its marks, cards and tabs give answers away, so that an exercise may hide them.
    fn tells_verdicts(&self) -> bool {
        true
    }

    /// A sign after a sheet's name in the list of nets.
    fn mark(&self, _editor: &Editor, _sheet: &Id) -> Option<(&'static str, Ink)> {
        None
    }

    /// Sections of the left panel, below the list of nets.
    fn sidebar(&mut self, _ui: &mut Ui, _editor: &mut Editor) {}

    /// Sections of the right panel.
    fn cards(&mut self, _ui: &mut Ui, _editor: &mut Editor) {}

    /// The bottom tabs that apply now.
    fn tabs(&self, _editor: &Editor) -> Vec<Tab> {
        Vec::new()
    }

    /// The open tab, if it is one of ours. It fills the `Ui`.
    fn tab(&mut self, _tab: Tab, _ui: &mut Ui, _editor: &mut Editor) {}

    /// Returns true after filling the centre with a view of its own, in place of the panes.
    fn centre(&mut self, _ui: &mut Ui, _editor: &mut Editor) -> bool {
        false
    }

    /// The first feature that offers one gets the second pane.
    fn beside(&mut self, _editor: &Editor) -> Option<Beside> {
        None
    }

    /// Another drawing of the open net for the main pane, with the same nodes.
    fn redraw(&mut self, _editor: &Editor, _model: &Model) -> Option<Model> {
        None
    }

    /// Pointer input and widgets on either pane. Whoever uses a click or a drag calls
    /// [`claim`](crate::canvas::Canvas::claim), on every frame of it; later features then see none.
    fn gesture(&mut self, _ui: &mut Ui, _editor: &mut Editor, _pane: &mut Pane) {}

    /// What to show on a net besides the net itself.
    fn decorate(&mut self, _editor: &Editor, _model: &Model, _side: Side, _decor: &mut Decor) {}

    /// Dialogs and other floating things. It is called in the gallery too.
    fn windows(&mut self, _editor: &mut Editor) {}

    /// Named drawings of its own that are on view, such as a graph. Called after
    /// [`Editor::request_figures`].
    fn figures(&mut self, _editor: &Editor) -> Vec<Figure> {
        Vec::new()
    }
}

/// The features, and the one table of their commands.
#[derive(Default)]
pub(crate) struct Features {
    all: Vec<Box<dyn Feature>>,
    pub(crate) commands: Vec<Entry>,
}

impl Features {
    pub(crate) fn with<F: Feature + Default>(mut self) -> Self {
        self.commands
            .extend(F::commands().into_iter().map(|command| command.into_entry(self.all.len())));
        self.all.push(Box::new(F::default()));
        self
    }

    pub(crate) fn each(&mut self) -> impl Iterator<Item = &mut (dyn Feature + 'static)> {
        self.all.iter_mut().map(Box::as_mut)
    }

    /// Those whose marks, cards and tabs are on view.
    pub(crate) fn telling(
        &mut self,
        editor: &Editor,
    ) -> impl Iterator<Item = &mut (dyn Feature + 'static)> + use<'_> {
        let hides = editor.project().hides_verdicts();
        self.each().filter(move |feature| !(hides && feature.tells_verdicts()))
    }

    #[cfg(test)]
    pub(crate) fn get<F: Feature>(&self) -> Option<&F> {
        self.all.iter().find_map(|feature| (feature.as_ref() as &dyn Any).downcast_ref())
    }

    pub(crate) fn is_enabled(&self, entry: &Entry, editor: &Editor) -> bool {
        entry.info.is_in_scope(editor) && (entry.enabled)(self.all[entry.feature].as_ref(), editor)
    }

    /// `None` if the command is no switch.
    pub(crate) fn is_checked(&self, entry: &Entry, editor: &Editor) -> Option<bool> {
        (entry.checked)(self.all[entry.feature].as_ref(), editor)
    }

    pub(crate) fn run_shortcuts(&mut self, editor: &mut Editor) {
        let pressed = crate::shortcuts::pressed(editor, &self.commands, |entry| {
            self.is_enabled(entry, editor)
        });
        pressed.into_iter().for_each(|action| editor.run(action));
    }

    pub(crate) fn run_requested(&mut self, editor: &mut Editor) {
        for action in editor.take_commands() {
            let entry = self
                .commands
                .iter()
                .find(|entry| entry.info.action == action && self.is_enabled(entry, editor));
            if let Some(entry) = entry {
                (entry.run)(self.all[entry.feature].as_mut(), editor);
            }
        }
    }
}
