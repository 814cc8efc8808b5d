//! Commands: the one description behind menus, context menus, the palette and the shortcut sheet.

use std::any::Any;

use crate::action::Action;
use crate::editor::{Editor, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    File,
    Edit,
    Net,
    Play,
    Refine,
    Compose,
    View,
    Help,
}

impl Menu {
    pub(crate) const ALL: [Self; 8] = [
        Self::File,
        Self::Edit,
        Self::Net,
        Self::Play,
        Self::Refine,
        Self::Compose,
        Self::View,
        Self::Help,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::File => "File",
            Self::Edit => "Edit",
            Self::Net => "Net",
            Self::Play => "Run",
            Self::Refine => "Refine",
            Self::Compose => "Compose",
            Self::View => "View",
            Self::Help => "Help",
        }
    }
}

/// What must be open for a command to be shown at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// The gallery will do.
    Nothing,
    /// A net or a transition system.
    Anything,
    /// A net, with or without colours.
    Net,
    PlainNet,
    ColouredNet,
    System,
}

#[derive(Clone, Debug)]
pub(crate) struct Info {
    pub(crate) action: Action,
    /// `None` for a command that only the palette and the shortcut sheet list.
    pub(crate) menu: Option<Menu>,
    pub(crate) submenu: Option<&'static str>,
    pub(crate) starts_group: bool,
    pub(crate) in_context_menu: bool,
    /// Whether menus and the palette leave it out while it is disabled.
    pub(crate) is_occasional: bool,
    pub(crate) subject: Subject,
    pub(crate) mode: Option<Mode>,
}

impl Info {
    pub(crate) fn applies(&self, editor: &Editor) -> bool {
        let coloured = editor.sheet().map(|sheet| sheet.is_coloured());
        match self.subject {
            Subject::Nothing => true,
            Subject::Anything => coloured.is_some() || editor.system().is_some(),
            Subject::Net => coloured.is_some(),
            Subject::PlainNet => coloured == Some(false),
            Subject::ColouredNet => coloured == Some(true),
            Subject::System => editor.system().is_some(),
        }
    }

    pub(crate) fn is_in_scope(&self, editor: &Editor) -> bool {
        self.applies(editor) && self.mode.is_none_or(|mode| mode == editor.mode_of_commands())
    }
}

/// What the feature `F` does for an action. By default it is for nets without colours, in any mode.
pub(crate) struct Command<F> {
    info: Info,
    run: Run<F>,
    enabled: fn(&F, &Editor) -> bool,
    checked: Option<Query<F, bool>>,
}

impl<F: 'static> Command<F> {
    pub(crate) fn new(action: Action, run: impl Fn(&mut F, &mut Editor) + 'static) -> Self {
        let info = Info {
            action,
            menu: None,
            submenu: None,
            starts_group: false,
            in_context_menu: false,
            is_occasional: false,
            subject: Subject::PlainNet,
            mode: None,
        };
        Self { info, run: Box::new(run), enabled: |_, _| true, checked: None }
    }

    pub(crate) fn menu(mut self, menu: Menu) -> Self {
        self.info.menu = Some(menu);
        self
    }

    pub(crate) fn submenu(mut self, menu: Menu, title: &'static str) -> Self {
        self.info.submenu = Some(title);
        self.menu(menu)
    }

    /// Puts a line above it in its menu.
    pub(crate) fn starts_group(mut self) -> Self {
        self.info.starts_group = true;
        self
    }

    /// Offers it on the canvas too, whenever it is enabled.
    pub(crate) fn in_context_menu(mut self) -> Self {
        self.info.in_context_menu = true;
        self
    }

    pub(crate) fn on(mut self, subject: Subject) -> Self {
        self.info.subject = subject;
        self
    }

    pub(crate) fn in_mode(mut self, mode: Mode) -> Self {
        self.info.mode = Some(mode);
        self
    }

    pub(crate) fn when(mut self, enabled: fn(&F, &Editor) -> bool) -> Self {
        self.enabled = enabled;
        self
    }

    /// As [`when`](Self::when), for a command that means nothing on most nets: it is hidden, not greyed.
    pub(crate) fn only_when(mut self, enabled: fn(&F, &Editor) -> bool) -> Self {
        self.info.is_occasional = true;
        self.when(enabled)
    }

    /// Makes it a switch, shown with a tick.
    pub(crate) fn checked(mut self, checked: impl Fn(&F, &Editor) -> bool + 'static) -> Self {
        self.checked = Some(Box::new(checked));
        self
    }

    pub(crate) fn into_entry(self, feature: usize) -> Entry {
        let Self { info, run, enabled, checked } = self;
        Entry {
            info,
            feature,
            run: Box::new(move |state, editor| {
                state.downcast_mut().into_iter().for_each(|state| run(state, editor))
            }),
            enabled: Box::new(move |state, editor| {
                state.downcast_ref().is_some_and(|state| enabled(state, editor))
            }),
            checked: Box::new(move |state, editor| {
                Some(checked.as_ref()?(state.downcast_ref()?, editor))
            }),
        }
    }
}

type Query<F, T> = Box<dyn Fn(&F, &Editor) -> T>;
type Run<F> = Box<dyn Fn(&mut F, &mut Editor)>;

/// A command in the table, whatever its feature's type.
pub(crate) struct Entry {
    pub(crate) info: Info,
    pub(crate) feature: usize,
    pub(crate) run: Run<dyn Any>,
    pub(crate) enabled: Query<dyn Any, bool>,
    pub(crate) checked: Query<dyn Any, Option<bool>>,
}
