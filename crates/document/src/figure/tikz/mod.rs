//! TikZ with the `petri` library. A net's nodes and arcs are written by name, so that moving a node
//! in the source takes its arcs and its label along.

mod corners;
mod escape;
mod graph;
mod net;
mod shapes;
mod tree;

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use indexmap::IndexSet;
use kurbo::{PathEl, Point, Vec2};
use refinet_core::words::{listed, quoted};

pub(super) use self::escape::escape;
use super::{Content, Figure, Short, Style, hex};
use crate::scene::{Colour, Ink, Palette, Route, Shape, Stroke};

/// At this size the grid is half a centimetre, and names are `\small`.
pub(super) const PIXELS_PER_CM: f64 = 40.0;
/// A little under TeX's largest dimension.
const MOST_CM: f64 = 570.0;
pub(super) const LIBRARIES: &str = r"\usetikzlibrary{arrows.meta, petri}";

struct Picture {
    body: String,
    palette: Palette,
    /// From the scene's coordinates to the picture's, still in pixels.
    shift: Vec2,
    /// TikZ scales coordinates by it, but neither rounded corners nor arrowheads.
    scale: f64,
    colours: IndexSet<[u8; 3]>,
    foreign: BTreeSet<char>,
    /// The optional styles that the body uses.
    styles: BTreeSet<&'static str>,
}

pub(super) fn write(
    figure: &Figure,
    style: &Style,
    warnings: &mut Vec<String>,
) -> Result<String, fmt::Error> {
    let bounds = figure.bounds();
    let origin = (bounds.origin().to_vec2() / PIXELS_PER_CM).floor() * PIXELS_PER_CM;
    let scale = (figure.scale(PIXELS_PER_CM) * 100.0).floor().max(1.0) / 100.0;
    let mut picture = Picture {
        scale,
        body: String::new(),
        palette: style.palette,
        shift: Vec2::ZERO,
        colours: IndexSet::new(),
        foreign: BTreeSet::new(),
        styles: BTreeSet::new(),
    };
    let (ink, arc) = (picture.colour(Ink::Text), picture.colour(Ink::Arc));
    let surface = picture.colour(Ink::Surface);
    for (number, panel) in figure.panels.iter().enumerate() {
        picture.shift = -origin;
        panel.heading.iter().try_for_each(|heading| picture.text(heading))?;
        picture.shift += panel.shift;
        match &panel.content {
            Content::Net(net) => picture.net(
                net,
                &if number < 2 { "right-".repeat(number) } else { format!("level{number}-") },
            )?,
            Content::Graph(graph) => picture.graph(graph)?,
            Content::Tree(tree) => picture.tree(tree)?,
        }
    }
    if bounds.size().max_side() > MOST_CM * PIXELS_PER_CM {
        warnings.push(
            "The figure is larger than TeX can set; export a part of it, or a PDF.".to_owned(),
        );
    }
    if !picture.foreign.is_empty() {
        let letters = listed(picture.foreign.iter().map(quoted));
        warnings.push(format!(
            "To print {letters}, use LuaLaTeX or XeLaTeX with a font that has them."
        ));
    }

    let mut out = String::new();
    if style.fragment {
        writeln!(out, "% Needs \\usepackage{{tikz}} and {LIBRARIES}")?;
    } else {
        writeln!(out, "\\documentclass[tikz, border=2pt]{{standalone}}\n{LIBRARIES}")?;
        stand_ins(&mut out, &picture.foreign)?;
        writeln!(out, "\\begin{{document}}")?;
    }
    for (number, [red, green, blue]) in (1..).zip(&picture.colours) {
        let code = hex([*red, *green, *blue, 0]).to_uppercase();
        writeln!(out, "\\definecolor{{net{number}}}{{HTML}}{{{}}}%", &code[1..])?;
    }
    writeln!(out, "\\begin{{tikzpicture}}[")?;
    // Enlarged names are set in a small font rather than shrunk, which would make them thin.
    let lettering = figure.panels.first().map_or(1.0, |panel| panel.lettering().scale());
    let (font, shapes, transform) = match 9.0 * lettering * scale {
        _ if lettering == 1.0 => ("small", 1.0, " transform shape,"),
        9.0.. => ("small", scale, ""),
        8.0.. => ("footnotesize", scale, ""),
        6.5.. => ("scriptsize", scale, ""),
        _ => ("tiny", scale, ""),
    };
    if scale < 1.0 {
        writeln!(out, "    scale={scale},{transform}")?;
    }
    let [length, width] = [9.2, 7.6].map(|it| millimetres(it * scale.max(0.55)));
    let [place, step, token, apart, air] =
        [36.0, 30.0, 8.0, 10.4, 4.0].map(|it| millimetres(it * shapes));
    let (node, corner) = (
        format!("draw={ink}, fill={surface}, {}", if scale < 0.6 { "semithick" } else { "thick" }),
        millimetres(4.0 * scale),
    );
    writeln!(out, "    font=\\{font}, text={ink}, >={{Latex[length={length}, width={width}]}},")?;
    writeln!(out, "    every place/.style={{{node}, inner sep=0pt, minimum size={place}}},")?;
    writeln!(
        out,
        "    every transition/.style={{{node}, inner sep=0pt, minimum size={step}, rounded corners={corner}}},"
    )?;
    writeln!(
        out,
        "    every token/.style={{fill={ink}, minimum size={token}}}, token distance={apart},"
    )?;
    writeln!(out, "    every label/.style={{inner sep={air}, outer sep=0pt}},")?;
    for style in &picture.styles {
        writeln!(out, "    {style},")?;
    }
    writeln!(out, "    flow/.style={{post, draw={arc}, semithick}}]")?;
    writeln!(out, "{}\\end{{tikzpicture}}", picture.body)?;
    if !style.fragment {
        writeln!(out, "\\end{{document}}")?;
    }
    Ok(out)
}

/// Lets pdfLaTeX print a letter's number where it would otherwise stop.
pub(super) fn stand_ins(out: &mut String, letters: &BTreeSet<char>) -> fmt::Result {
    if letters.is_empty() {
        return Ok(());
    }
    writeln!(out, "\\ifdefined\\DeclareUnicodeCharacter % pdfLaTeX has no font for these")?;
    for code in letters.iter().map(|letter| u32::from(*letter)) {
        writeln!(out, "  \\DeclareUnicodeCharacter{{{code:04X}}}{{[U+{code:04X}]}}")?;
    }
    writeln!(out, "\\fi")
}

impl Picture {
    fn point(&self, at: Point) -> String {
        let at = (at.to_vec2() + self.shift) / PIXELS_PER_CM;
        format!("({}, {})", Short(at.x), Short(-at.y))
    }

    fn colour(&mut self, colour: impl Into<Colour>) -> String {
        match self.palette.rgba(colour) {
            [0, 0, 0, _] => "black".to_owned(),
            [255, 255, 255, _] => "white".to_owned(),
            [grey, green, blue, _] if grey == green && grey == blue => {
                format!("black!{}", u32::from(255 - grey) * 100 / 255)
            }
            [red, green, blue, _] => {
                format!("net{}", self.colours.insert_full([red, green, blue]).0 + 1)
            }
        }
    }

    fn look(&mut self, outline: Option<Ink>, tint: Option<Ink>, dashed: bool) -> Vec<String> {
        let draw = outline.or(tint).map(|ink| format!("draw={}", self.colour(ink)));
        let fill = tint.map(|ink| format!("fill={}", self.colour(ink.tint(13))));
        [draw, fill, dashed.then(|| "densely dashed".to_owned())].into_iter().flatten().collect()
    }

    /// What stands between the two ends of a route that curves through bends.
    fn curve(&self, route: &Route) -> Option<String> {
        let Shape::Path { path, .. } = route.line(Stroke::new(Ink::Arc, 1.0)) else { return None };
        let steps =
            path.iter().any(|it| matches!(it, PathEl::CurveTo(..))).then(|| self.steps(&path))?;
        Some(steps[1..steps.len() - 1].join(" "))
    }

    fn escaped(&mut self, text: &str) -> String {
        escape(text, &mut self.foreign)
    }
}

/// The operation for a route without bends, which is straight or bows evenly.
fn direct(route: &Route, [start, end]: [Point; 2]) -> String {
    let bow = (end - start).normalize().cross(route.along(0.5).0 - start);
    match (3.4 * bow / start.distance(end)).atan().to_degrees().round() {
        angle @ 1.0.. => format!("to[bend right={angle}]"),
        angle @ ..=-1.0 => format!("to[bend left={}]", -angle),
        _ => "--".to_owned(),
    }
}

fn stacked(lines: Vec<String>) -> String {
    match &lines[..] {
        [only] => only.clone(),
        // Without braces, `\\` would take a line that starts with `[` or `*` for its option.
        _ => lines.iter().map(|line| format!("{{{line}}}")).collect::<Vec<_>>().join(r"\\"),
    }
}

fn millimetres(pixels: f64) -> String {
    format!("{}mm", Short(pixels * 10.0 / PIXELS_PER_CM))
}
