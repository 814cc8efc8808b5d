//! Headings, paragraphs and figures on pages: as PDF, as LaTeX, or as one page of HTML.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use kurbo::{Point, Size};
use refinet_core::words::{listed, quoted};
use resvg::usvg;

use super::svg::{self, Bold};
use super::{Figure, Short, Style, Width, pixels, tikz};
use crate::graphs::GraphDrawing;
use crate::scene::{Align, Scene, Shape, Text, text_size};
use crate::storage::{self, Escaped, FileError, WriteError, has_extension};

/// A4, in pixels.
const PAGE: Size = Size::new(794.0, 1123.0);
const MARGIN: f64 = 76.0;
const WIDTH: f64 = PAGE.width - 2.0 * MARGIN;
const TALLEST_FIGURE: f64 = 400.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Title,
    Heading,
    /// Such as "Solution", within a heading's part.
    Lead,
    Body,
}

#[derive(Clone, Debug)]
enum Block {
    Text(Role, String),
    Figure(Figure),
}

/// A short document.
#[derive(Clone, Debug)]
pub struct Paper {
    blocks: Vec<Block>,
}

impl Paper {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { blocks: vec![Block::Text(Role::Title, title.into())] }
    }

    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(Role::Heading, text.into()));
    }

    pub(crate) fn lead(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(Role::Lead, text.into()));
    }

    /// A paragraph for each line.
    pub(crate) fn text(&mut self, text: impl AsRef<str>) {
        let lines = text.as_ref().lines().filter(|line| !line.trim().is_empty());
        self.blocks.extend(lines.map(|line| Block::Text(Role::Body, line.to_owned())));
    }

    pub(crate) fn figure(&mut self, figure: Figure) {
        self.blocks.push(Block::Figure(figure));
    }

    /// In the format that the extension names: `pdf`, `tex` or `html`.
    pub fn render(&self, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<u8>, WriteError> {
        match () {
            () if has_extension(path, &["pdf"]) => self.pdf(warnings),
            () if has_extension(path, &["tex"]) => self.latex(warnings).map(String::into_bytes),
            () if has_extension(path, &["html"]) => self.html().map(String::into_bytes),
            () => Err(WriteError::new("its extension must be .pdf, .tex or .html")),
        }
    }

    /// Returns the warnings.
    pub fn save(&self, path: &Path) -> Result<Vec<String>, FileError> {
        let mut warnings = Vec::new();
        let bytes =
            self.render(path, &mut warnings).map_err(|cause| FileError::new(path, cause))?;
        storage::save(path, &bytes)?;
        Ok(warnings)
    }

    fn html(&self) -> Result<String, WriteError> {
        let mut out = "<!doctype html>\n<meta charset=\"utf-8\">\n<style>\
            body { font: 16px/1.5 Inter, sans-serif; max-width: 46em; margin: 2em auto; padding: 0 1em } \
            svg { display: block; max-width: 100%; max-height: 30em; height: auto; margin: auto }</style>\n"
            .to_owned();
        for block in &self.blocks {
            match block {
                Block::Text(Role::Title, it) => {
                    writeln!(out, "<title>{0}</title>\n<h1>{0}</h1>", Escaped(it))?
                }
                Block::Text(Role::Heading, it) => writeln!(out, "<h2>{}</h2>", Escaped(it))?,
                Block::Text(Role::Lead, it) => writeln!(out, "<p><b>{}</b></p>", Escaped(it))?,
                Block::Text(Role::Body, it) => writeln!(out, "<p>{}</p>", Escaped(it))?,
                Block::Figure(it) => out += &svg::write(it, &Style::default(), Bold::ByWeight)?,
            }
        }
        Ok(out)
    }

    fn latex(&self, warnings: &mut Vec<String>) -> Result<String, WriteError> {
        let (mut body, mut foreign) = (String::new(), BTreeSet::new());
        for block in &self.blocks {
            match block {
                Block::Text(role, text) => {
                    let command = match role {
                        Role::Title => r"\section*",
                        Role::Heading => r"\subsection*",
                        Role::Lead => r"\textbf",
                        Role::Body => "",
                    };
                    let text = tikz::escape(text, &mut foreign);
                    match command {
                        "" => writeln!(body, "{text}\n")?,
                        _ => writeln!(body, "{command}{{{text}}}\n")?,
                    }
                }
                Block::Figure(figure) => {
                    for shape in figure.scene().shapes {
                        if let Shape::Text(it) = shape {
                            tikz::escape(&it.text, &mut foreign);
                        }
                    }
                    let size = figure.bounds().size();
                    let room =
                        if size.width > 1.5 * size.height { Width::Slide } else { Width::Page };
                    let style = Style { fragment: true, ..Style::default() };
                    let picture =
                        tikz::write(&figure.clone().within(Some(room)), &style, &mut Vec::new())?;
                    writeln!(body, "\\begin{{center}}\n{picture}\\end{{center}}\n")?;
                }
            }
        }
        let mut out = format!(
            "\\documentclass[a4paper, 11pt]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\
             \\usepackage{{tikz}}\n{}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{6pt}}\n",
            tikz::LIBRARIES
        );
        tikz::stand_ins(&mut out, &foreign)?;
        if !foreign.is_empty() {
            let letters = listed(foreign.iter().map(quoted));
            warnings.push(format!(
                "To print {letters}, use LuaLaTeX or XeLaTeX with a font that has them."
            ));
        }
        Ok(out + "\\begin{document}\n" + &body + "\\end{document}\n")
    }

    fn pdf(&self, warnings: &mut Vec<String>) -> Result<Vec<u8>, WriteError> {
        let pieces = Vec::from_iter(self.blocks.iter().flat_map(Piece::of));
        let style = Style { transparent: true, ..Style::default() };
        let (mut pages, mut top) = (vec![String::new()], MARGIN);
        for (index, piece) in pieces.iter().enumerate() {
            // A heading stays with its text, as far as the first figure.
            let kept = pieces[index + 1..].iter().take_while(|it| !it.is_heading);
            let kept = kept
                .scan(false, |ended, it| (!std::mem::replace(ended, it.is_figure)).then_some(it));
            let after: f64 =
                kept.take(if piece.is_heading { 12 } else { 0 }).map(|it| it.height).sum();
            if top + piece.height + after > PAGE.height - MARGIN && top > MARGIN {
                pages.push(String::new());
                top = MARGIN;
            }
            let (bounds, scale) = (piece.figure.bounds(), piece.scale);
            let left =
                if piece.is_figure { (WIDTH - bounds.width() * scale) / 2.0 } else { bounds.x0 };
            top += piece.height;
            let (x, y) = (Short(MARGIN + left), Short(top - bounds.height() * scale));
            let drawn = svg::write(&piece.figure, &style, Bold::ByOutline)?;
            if let Some(page) = pages.last_mut() {
                writeln!(page, r#"<g transform="translate({x} {y}) scale({scale})">{drawn}</g>"#)?;
            }
        }
        let fontdb = Arc::new(pixels::fonts(pieces.iter().map(|it| &it.figure), warnings));
        let (options, Size { width, height }) =
            (usvg::Options { fontdb, ..Default::default() }, PAGE);
        let tree = |page| {
            let svg = format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">{page}</svg>"#
            );
            usvg::Tree::from_str(&svg, &options).map_err(WriteError::new)
        };
        pixels::pdf_of(&pages.into_iter().map(tree).collect::<Result<Vec<_>, _>>()?)
    }
}

/// A line or a figure, which no page breaks.
struct Piece {
    figure: Figure,
    scale: f64,
    /// With the room above it.
    height: f64,
    is_figure: bool,
    is_heading: bool,
}

impl Piece {
    fn of(block: &Block) -> Vec<Self> {
        let (role, text) = match block {
            Block::Text(role, text) => (*role, text),
            Block::Figure(figure) => {
                let size = figure.bounds().size();
                // A tall figure takes more of the page rather than become too small to read.
                let lower =
                    (TALLEST_FIGURE / size.height).max(0.7).min(2.2 * TALLEST_FIGURE / size.height);
                let scale = lower.min(WIDTH / size.width).min(0.9);
                let height = size.height * scale + 14.0;
                return vec![Self {
                    figure: figure.clone(),
                    scale,
                    height,
                    is_figure: true,
                    is_heading: false,
                }];
            }
        };
        let (size, above) = match role {
            Role::Title => (24.0, 0.0),
            Role::Heading => (16.0, 24.0),
            Role::Lead => (13.5, 10.0),
            Role::Body => (13.5, 6.0),
        };
        let line = |(number, line): (usize, String)| {
            let mut text = Text::new(line, Point::ZERO).align(Align::Start).size(size);
            text.bold = role != Role::Body;
            let (scene, nothing) = (Scene::from(vec![text.into()]), GraphDrawing::default());
            Self {
                figure: Figure::of_graph(
                    "",
                    &nothing,
                    |_| Default::default(),
                    |_| Default::default(),
                    scene,
                ),
                scale: 1.0,
                height: 1.45 * size + if number == 0 { above } else { 0.0 },
                is_figure: false,
                is_heading: number == 0 && matches!(role, Role::Heading | Role::Lead),
            }
        };
        lines(text, size).into_iter().enumerate().map(line).collect()
    }
}

/// Broken at spaces, or anywhere in a word that is longer than a line.
fn lines(text: &str, size: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    let fits = |text: &str| text_size(text.trim_end(), size).width <= WIDTH;
    for word in text.replace('\n', " ").split_inclusive(' ') {
        let is_long = !fits(word);
        for piece in word.split_inclusive(|_| is_long) {
            if !fits(&format!("{line}{piece}")) {
                lines.push(std::mem::take(&mut line));
            }
            line += piece;
        }
    }
    lines.push(line);
    lines
}
