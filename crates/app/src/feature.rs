//! How a part of the editor plugs into the window.

use std::any::Any;

use egui::Ui;
use refinet_document::figure::Figure;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::command::{Command, Entry};
use crate::editor::{Editor, Model, Pane};
use crate::faults::Faults;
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

    /// The window has been asked to close. It may be minimised, so nothing can be shown yet.
    fn closing(&mut self, _editor: &mut Editor) {}
}

/// A feature whose panics cost only what it was asked for.
struct Guarded {
    inner: Box<dyn Feature>,
    name: &'static str,
    faults: Faults,
}

macro_rules! guarded {
    ($($hook:ident($($value:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $hook(&mut self, $($value: $kind),*) $(-> $result)? {
            let part = (self.name, stringify!($hook));
            self.faults.guard(part, || self.inner.$hook($($value),*)).unwrap_or_default()
        }
    )*};
}

#[warn(clippy::missing_trait_methods, reason = "a hook that is not passed on is never called")]
impl Feature for Guarded {
    fn commands() -> Vec<Command<Self>> {
        Vec::new()
    }

    fn tells_verdicts(&self) -> bool {
        self.inner.tells_verdicts()
    }

    fn mark(&self, editor: &Editor, sheet: &Id) -> Option<(&'static str, Ink)> {
        self.faults.guard((self.name, "mark"), || self.inner.mark(editor, sheet)).flatten()
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        self.faults.guard((self.name, "tabs"), || self.inner.tabs(editor)).unwrap_or_default()
    }

    guarded! {
        update(editor: &mut Editor);
        sidebar(ui: &mut Ui, editor: &mut Editor);
        cards(ui: &mut Ui, editor: &mut Editor);
        tab(tab: Tab, ui: &mut Ui, editor: &mut Editor);
        centre(ui: &mut Ui, editor: &mut Editor) -> bool;
        beside(editor: &Editor) -> Option<Beside>;
        gesture(ui: &mut Ui, editor: &mut Editor, pane: &mut Pane);
        decorate(editor: &Editor, model: &Model, side: Side, decor: &mut Decor);
        windows(editor: &mut Editor);
        figures(editor: &Editor) -> Vec<Figure>;
        closing(editor: &mut Editor);
    }
}

/// The features, and the one table of their commands.
pub(crate) struct Features {
    all: Vec<Guarded>,
    pub(crate) commands: Vec<Entry>,
    faults: Faults,
}

impl Features {
    pub(crate) fn new(faults: Faults) -> Self {
        Self { all: Vec::new(), commands: Vec::new(), faults }
    }

    pub(crate) fn with<F: Feature + Default>(mut self) -> Self {
        self.commands
            .extend(F::commands().into_iter().map(|command| command.into_entry(self.all.len())));
        let (inner, name) = (Box::new(F::default()), std::any::type_name::<F>());
        self.all.push(Guarded { inner, name, faults: self.faults.clone() });
        self
    }

    pub(crate) fn each(&mut self) -> impl Iterator<Item = &mut (dyn Feature + 'static)> {
        self.all.iter_mut().map(|feature| feature as &mut dyn Feature)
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
        self.all.iter().find_map(|feature| (feature.inner.as_ref() as &dyn Any).downcast_ref())
    }

    pub(crate) fn is_enabled(&self, entry: &Entry, editor: &Editor) -> bool {
        entry.info.is_in_scope(editor) && self.ask(entry, |it| (entry.enabled)(it, editor))
    }

    /// `None` if the command is no switch.
    pub(crate) fn is_checked(&self, entry: &Entry, editor: &Editor) -> Option<bool> {
        self.ask(entry, |it| (entry.checked)(it, editor))
    }

    fn ask<T: Default>(&self, entry: &Entry, query: impl FnOnce(&dyn Any) -> T) -> T {
        let Guarded { inner, name, faults } = &self.all[entry.feature];
        faults
            .guard((name, entry.info.action.label()), || query(inner.as_ref()))
            .unwrap_or_default()
    }

    pub(crate) fn run_shortcuts(&mut self, editor: &mut Editor) {
        let (pressed, later) = crate::shortcuts::pressed(editor, &self.commands, |entry| {
            self.is_enabled(entry, editor)
        });
        pressed.into_iter().for_each(|action| editor.run(action));
        editor.postpone(later);
    }

    pub(crate) fn run_requested(&mut self, editor: &mut Editor) {
        for action in editor.take_commands() {
            self.faults.retry();
            let entry = self
                .commands
                .iter()
                .find(|entry| entry.info.action == action && self.is_enabled(entry, editor));
            if let Some(entry) = entry {
                let feature = self.all[entry.feature].inner.as_mut();
                _ = self.faults.catch("The command", || (entry.run)(feature, editor));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::{Key, Modifiers};

    use super::*;
    use crate::driver::Driver;

    #[derive(Default)]
    struct Broken;

    impl Feature for Broken {
        fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
            ui.horizontal(|_| editor.edit_sheet("Break", |_| panic!("out of order")));
        }
    }

    #[test]
    fn a_panic_in_a_panel_is_logged_once_and_the_work_goes_on() {
        let mut driver = Driver::with_net("t: a > b; init a");
        driver.expects_faults = true;
        let faults = driver.editor().faults.clone();
        driver.harness.state_mut().features = crate::features::all(faults).with::<Broken>();
        driver.click_node("b");
        driver.key(Key::Plus);
        let log = driver.path("home").join("crash.log");
        driver.expect(&format!(
            "out of order. No work is lost. The details are in {}.",
            log.display()
        ));
        driver.expect("Deadlock-free");
        assert_eq!(std::fs::read_to_string(log).unwrap().matches("out of order").count(), 1);
        driver.keys(Modifiers::COMMAND, Key::S);
        driver.choose_file(&driver.path("net.ron"));
        assert_eq!(
            std::fs::read_to_string(driver.path("net.ron")).unwrap().matches("tokens: 1").count(),
            2
        );
    }
}
