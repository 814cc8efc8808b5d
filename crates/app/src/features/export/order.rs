//! What to export, taken from the editor so that the work can be done on another thread.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use egui::{ColorImage, Context, TextureHandle, TextureOptions};
use refinet_core::Budget;
use refinet_core::net::Marking;
use refinet_core::words::{grouped, quoted, sentence};
use refinet_document::figure::{Figure, Image, Kind, Style, View, Width};
use refinet_document::formats::{self, Format, WriteError};
use refinet_document::model::{Id, Item, Project};
use refinet_document::storage;

use crate::editor::Editor;

const PREVIEW_LINES: usize = 60;
const PREVIEW_COLUMNS: usize = 120;

#[derive(Clone)]
pub(super) enum Content {
    Whole,
    Selection,
    Bubbles,
    Levels,
    Markings,
    Shown(Arc<Figure>),
}

impl PartialEq for Content {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Shown(ours), Self::Shown(theirs)) => Arc::ptr_eq(ours, theirs),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    Figure(Kind, Style),
    Net(Format),
}

impl Output {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Figure(kind, _) => kind.title(),
            Self::Net(format) => format.title(),
        }
    }

    pub(super) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Figure(kind, _) => kind.extensions(),
            Self::Net(format) => format.extensions(),
        }
    }
}

pub(super) enum Destination {
    File(PathBuf),
    Clipboard,
}

#[derive(Clone)]
pub(super) struct Order {
    pub(super) output: Output,
    project: Project,
    revision: (u64, u64),
    sheet: Id,
    content: Content,
    selection: BTreeSet<Item>,
    marking: Option<Marking>,
    width: Option<Width>,
}

/// The revision stands for the project.
impl PartialEq for Order {
    fn eq(&self, other: &Self) -> bool {
        (self.output, self.revision, &self.sheet) == (other.output, other.revision, &other.sheet)
            && self.width == other.width
            && (&self.content, &self.selection, &self.marking)
                == (&other.content, &other.selection, &other.marking)
    }
}

#[derive(Clone)]
pub(super) struct Preview {
    pub(super) sample: Sample,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone)]
pub(super) enum Sample {
    /// With a line on the figure's size.
    Picture(TextureHandle, String),
    /// The start of the file.
    Text(String),
}

pub(super) enum Done {
    Saved(PathBuf, Vec<String>),
    Text(String, Vec<String>),
    Image(Image),
}

impl Order {
    pub(super) fn new(
        editor: &Editor,
        content: &Content,
        (shows_play, width): (bool, Option<Width>),
        output: Output,
    ) -> Self {
        let game = editor.game(editor.open_id()).filter(|game| shows_play && game.at() > 0);
        Self {
            output,
            width,
            project: editor.project().clone(),
            revision: editor.revision(),
            sheet: editor.open_id().clone(),
            content: content.clone(),
            selection: if *content == Content::Selection {
                editor.selection.clone()
            } else {
                BTreeSet::new()
            },
            marking: game.map(|game| game.marking().clone()),
        }
    }

    pub(super) fn file_name(&self) -> String {
        let name = self.project.contents().find(|(id, _)| **id == self.sheet).map_or("", |it| it.1);
        let stem = name.replace(|it: char| it.is_control() || r#"/\:*?"<>|"#.contains(it), "-");
        let stem = Some(stem.trim_matches([' ', '.'])).filter(|it| !it.is_empty()).unwrap_or("net");
        format!("{stem}.{}", self.output.extensions()[0])
    }

    fn figure(&self, budget: &Budget) -> Result<Arc<Figure>, WriteError> {
        let view = match &self.content {
            Content::Shown(figure) => {
                return Ok(Arc::new(Figure::clone(figure).within(self.width)));
            }
            Content::Levels => View::Levels,
            Content::Whole => View::Whole,
            Content::Selection => View::Selection(self.selection.clone()),
            Content::Bubbles => View::Bubbles,
            Content::Markings => View::Markings,
        };
        Figure::to_width(
            &self.project,
            &self.sheet,
            &view,
            (self.marking.as_ref(), self.width),
            budget,
        )
        .map(Arc::new)
    }

    /// A picture is made to fit `room`, which is in the screen's pixels.
    pub(super) fn preview(
        &self,
        ctx: &Context,
        room: egui::Vec2,
        budget: &Budget,
    ) -> Result<Preview, WriteError> {
        let (kind, mut style) = match self.output {
            Output::Figure(kind, style) => (kind, style),
            Output::Net(format) => {
                let written = formats::to_text(format, &self.project, &self.sheet, budget)?;
                return Ok(Preview { sample: start_of(&written.text), warnings: written.warnings });
            }
        };
        let figure = self.figure(budget)?;
        let warnings = figure.warnings(kind, &style)?;
        let (size, extent) = (figure.bounds().size(), extent(&figure, kind, &style));
        let figure = Arc::unwrap_or_clone(figure).within(None);
        let fitting = (f64::from(room.x) / size.width).min(f64::from(room.y) / size.height);
        (style.scale, style.transparent) = (fitting.min(ctx.pixels_per_point().into()), false);
        let texture = ctx.load_texture(
            "export",
            colour_image(&figure.image(&style)?),
            TextureOptions::LINEAR,
        );
        Ok(Preview { sample: Sample::Picture(texture, extent), warnings })
    }

    pub(super) fn deliver(
        &self,
        destination: Destination,
        budget: &Budget,
    ) -> Result<Done, String> {
        let failed = |cause: WriteError| sentence(format_args!("Nothing was exported: {cause}"));
        let (bytes, warnings) = match (self.output, &destination) {
            (Output::Figure(Kind::Png, style), Destination::Clipboard) => {
                return self
                    .figure(budget)
                    .and_then(|it| it.image(&style))
                    .map(Done::Image)
                    .map_err(failed);
            }
            (Output::Figure(kind, style), _) => {
                let rendered =
                    self.figure(budget).and_then(|it| it.render(kind, &style)).map_err(failed)?;
                (rendered.bytes, rendered.warnings)
            }
            (Output::Net(format), _) => {
                let written =
                    formats::to_text(format, &self.project, &self.sheet, budget).map_err(failed)?;
                (written.text.into_bytes(), written.warnings)
            }
        };
        match destination {
            Destination::Clipboard => {
                Ok(Done::Text(String::from_utf8_lossy(&bytes).into(), warnings))
            }
            Destination::File(path) => {
                storage::save(&path, &bytes).map_err(sentence)?;
                Ok(Done::Saved(path, warnings))
            }
        }
    }
}

impl Done {
    pub(super) fn announce(self, editor: &mut Editor) {
        let (news, warnings) = match self {
            Self::Saved(path, warnings) => {
                let name = quoted(path.file_name().unwrap_or_default().display());
                (format!("Exported {name}."), warnings)
            }
            Self::Text(text, warnings) => {
                editor.ctx().copy_text(text);
                ("Copied as TikZ.".to_owned(), warnings)
            }
            Self::Image(image) => {
                editor.ctx().copy_image(colour_image(&image));
                (
                    format!("Copied an image of {} × {} pixels.", image.size[0], image.size[1]),
                    Vec::new(),
                )
            }
        };
        if warnings.is_empty() {
            editor.tell(news)
        } else {
            editor.warn(format!("{news} {}", warnings.join(" ")))
        }
    }
}

fn colour_image(image: &Image) -> ColorImage {
    ColorImage::from_rgba_unmultiplied(image.size, &image.rgba)
}

fn start_of(text: &str) -> Sample {
    let lines = text.lines().take(PREVIEW_LINES);
    let lines = lines.map(|line| &line[..line.floor_char_boundary(PREVIEW_COLUMNS)]);
    Sample::Text(lines.collect::<Vec<_>>().join("\n"))
}

fn extent(figure: &Figure, kind: Kind, style: &Style) -> String {
    let size = figure.centimetres(kind == Kind::Tikz);
    let centimetres = format!("{:.1} × {:.1} cm", size.width, size.height);
    match kind {
        Kind::Png => {
            let size = (figure.bounds().size() * style.scale).ceil();
            format!("{} × {} pixels", grouped(size.width), grouped(size.height))
        }
        Kind::Tikz => format!("About {centimetres}, in your document's font"),
        Kind::Dot => "Graphviz draws it in its own style.".to_owned(),
        _ => format!("{centimetres}, with type of {:.1} pt or more", figure.smallest_type()),
    }
}
