//! Figures and other file formats.

mod dialog;
mod order;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use refinet_document::figure::{Figure, Kind, Style, Width};
use refinet_document::formats::Format;

use self::order::{Content, Destination, Done, Order, Output, Preview};
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode, PathRequest, Purpose};
use crate::feature::Feature;
use crate::job::Job;

pub(crate) struct Export {
    is_open: bool,
    is_figure: bool,
    kind: Kind,
    format: Format,
    style: Style,
    content: Content,
    shows_play: bool,
    width: Option<Width>,
    /// What the window showed when the dialog opened: the panes, then other drawings.
    shown: Vec<Arc<Figure>>,
    preview: Job<Order, Result<Preview, String>>,
    /// The last preview, which stays until the next is ready.
    seen: Option<(Order, Result<Preview, String>)>,
    /// Filled by the file dialog.
    chosen: Rc<Cell<Option<(Order, PathBuf)>>>,
    deliveries: Vec<Job<(), Result<Done, String>>>,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            is_open: false,
            is_figure: true,
            kind: Kind::Pdf,
            format: Format::Pnml,
            style: Style::default(),
            content: Content::Whole,
            shows_play: false,
            width: None,
            shown: Vec::new(),
            preview: Job::default(),
            seen: None,
            chosen: Rc::default(),
            deliveries: Vec::new(),
        }
    }
}

impl Feature for Export {
    fn commands() -> Vec<Command<Self>> {
        let copy = |name, kind| {
            let run = move |export: &mut Self, editor: &mut Editor| {
                if !export.is_open {
                    export.suggest(editor);
                }
                export.copy(editor, kind);
            };
            Command::new(name, run).menu(Menu::Edit).in_context_menu().on(Subject::Anything)
        };
        vec![
            Command::new(Action::ExportFigure, |export: &mut Self, editor| {
                export.open(editor, true)
            })
            .menu(Menu::File)
            .starts_group()
            .on(Subject::Anything),
            Command::new(Action::ExportNet, |export: &mut Self, editor| export.open(editor, false))
                .menu(Menu::File)
                .on(Subject::Anything),
            copy(Action::CopyImage, Kind::Png).starts_group(),
            copy(Action::CopyTikz, Kind::Tikz),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        if let Some(on_view) = editor.take_figures() {
            let panes = on_view.panes.iter().map(|(model, decor)| {
                (model.sheet.name.as_str(), (*model.drawing).clone(), decor.clone())
            });
            let panes = (!on_view.panes.is_empty()).then(|| Figure::of_nets(panes).named(AS_SHOWN));
            self.shown = panes.into_iter().chain(on_view.figures).map(Arc::new).collect();
        }
        if let Some((order, path)) = self.chosen.take() {
            self.is_open = false;
            self.deliver(editor, order, Destination::File(path));
        }
        self.deliveries.retain_mut(|job| {
            match job.take(editor) {
                Some((_, Ok(done))) => done.announce(editor),
                Some((_, Err(message))) => editor.fail(message),
                None => {}
            }
            job.progress().is_some()
        });
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.is_open &= editor.sheet().is_some() || editor.system().is_some();
        if self.is_open {
            self.dialog(editor);
        } else if self.preview.key().is_some() {
            self.preview.clear();
            (self.seen, self.shown) = (None, Vec::new());
        }
    }
}

const AS_SHOWN: &str = "As in the window";

impl Export {
    fn open(&mut self, editor: &mut Editor, is_figure: bool) {
        (self.is_open, self.is_figure) = (true, is_figure);
        self.suggest(editor);
        editor.request_figures();
    }

    /// What the user is most likely looking at.
    fn suggest(&mut self, editor: &Editor) {
        let offered = self.contents(editor);
        let likely = [
            (Content::Selection, editor.selection.len() > 1),
            (Content::Bubbles, matches!(editor.mode(), Mode::Bubbles | Mode::Rules)),
        ];
        let likely = likely.into_iter().find(|(it, is)| *is && offered.contains(it));
        self.content = likely.map_or(Content::Whole, |(content, _)| content);
        self.shows_play = editor.mode() == Mode::Play;
    }

    fn contents(&self, editor: &Editor) -> Vec<Content> {
        let has = |test: fn(&refinet_document::model::Sheet) -> bool| {
            editor.sheet().is_some_and(|it| test(it))
        };
        let own = [
            (Content::Whole, true),
            (Content::Selection, editor.sheet().is_some() && !editor.selection.is_empty()),
            (Content::Bubbles, has(|sheet| !sheet.refinement.is_empty())),
            (Content::Levels, editor.project().chain(editor.open_id()).len() > 2),
            (Content::Markings, editor.sheet().is_some() && !editor.project().hides_verdicts()),
        ];
        let own = own.into_iter().filter_map(|(content, applies)| applies.then_some(content));
        own.chain(self.shown.iter().cloned().map(Content::Shown)).collect()
    }

    fn order(&self, editor: &Editor, output: Output) -> Order {
        Order::new(editor, &self.content, (self.shows_play, self.width), output)
    }

    fn output(&self) -> Output {
        if self.is_figure {
            Output::Figure(self.kind, self.style)
        } else {
            Output::Net(self.format)
        }
    }

    fn copy(&mut self, editor: &Editor, kind: Kind) {
        let mut style = self.style;
        style.fragment = true;
        self.deliver(
            editor,
            self.order(editor, Output::Figure(kind, style)),
            Destination::Clipboard,
        );
    }

    fn ask_where(&self, editor: &mut Editor) {
        let (order, chosen) = (self.order(editor, self.output()), Rc::clone(&self.chosen));
        editor.ask_path(PathRequest {
            purpose: Purpose::Save,
            title: format!("Export as {}", order.output.title()),
            file_name: order.file_name(),
            extensions: order.output.extensions(),
            then: Box::new(move |editor, path| {
                chosen.set(Some((order, path)));
                editor.ctx().request_repaint();
            }),
        });
    }

    fn deliver(&mut self, editor: &Editor, order: Order, destination: Destination) {
        let mut job = Job::default();
        job.start(editor, (), move |budget| order.deliver(destination, budget));
        self.deliveries.push(job);
    }
}
