//! Figures for papers and slides, written from the scene that the window paints.

mod dot;
mod graphs;
mod panel;
mod paper;
mod pixels;
mod subjects;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod width;

use std::fmt;
use std::path::Path;

use kurbo::{Point, Rect, Vec2};

use self::panel::{Content, GraphContent, NetContent, Panel, TreeContent};
pub use self::paper::Paper;
pub use self::pixels::Image;
pub use self::subjects::View;
pub use self::width::Width;
use crate::compose::{LinkSign, TreeDiagram};
use crate::graphs::{GraphDrawing, Link, StateLook};
use crate::model::Id;
use crate::scene::{ArcLook, Decor, Drawing, Ink, Palette, Scene, Text};
use crate::storage;
use crate::storage::{FileError, WriteError, has_extension};

const MARGIN: f64 = 6.0;
const PANEL_GAP: f64 = 70.0;
/// As in CSS.
const PIXELS_PER_CM: f64 = 96.0 / 2.54;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    Svg,
    Png,
    Pdf,
    Tikz,
    Dot,
}

impl Kind {
    pub const ALL: &[Self] = &[Self::Svg, Self::Png, Self::Pdf, Self::Tikz, Self::Dot];

    /// The usual one comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Svg => &["svg"],
            Self::Png => &["png"],
            Self::Pdf => &["pdf"],
            Self::Tikz => &["tex", "tikz"],
            Self::Dot => &["dot", "gv"],
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Svg => "SVG",
            Self::Png => "PNG",
            Self::Pdf => "PDF",
            Self::Tikz => "TikZ",
            Self::Dot => "DOT",
        }
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| has_extension(path, kind.extensions()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    pub palette: Palette,
    /// A PNG's pixels for each pixel of the window at 100%.
    pub scale: f64,
    pub transparent: bool,
    /// TikZ as a bare picture, without a document round it.
    pub fragment: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { palette: Palette::Light, scale: 2.0, transparent: false, fragment: false }
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

/// One or more drawings, side by side or one above the other.
#[derive(Clone, Debug)]
pub struct Figure {
    name: String,
    panels: Vec<Panel>,
    /// Warnings that hold in every format.
    remarks: Vec<String>,
    /// What it is scaled down to, if it is larger.
    width: Option<Width>,
}

impl Figure {
    fn of(name: &str, panel: Panel) -> Self {
        Self { name: name.to_owned(), panels: vec![panel], remarks: Vec::new(), width: None }
    }

    /// Nets with all that is lit or drawn on them. Several stand side by side, under their names.
    pub fn of_nets<'a>(nets: impl IntoIterator<Item = (&'a str, Drawing, Decor)>) -> Self {
        let panel =
            |drawing, decor| Panel::of_net(NetContent { drawing, decor, groups: Vec::new() });
        let panels = nets.into_iter().map(|(name, drawing, decor)| (name, panel(drawing, decor)));
        match <[_; 1]>::try_from(Vec::from_iter(panels)) {
            Ok([(name, only)]) => Self::of(name, only),
            Err(several) => Self::side_by_side(several),
        }
    }

    /// A graph of states as it is drawn, over the shapes of `backdrop`.
    pub fn of_graph(
        name: &str,
        drawing: &GraphDrawing,
        state_look: impl Fn(usize) -> StateLook,
        link_look: impl Fn(&Link) -> ArcLook,
        backdrop: Scene,
    ) -> Self {
        let mut scene = backdrop.clone();
        scene.append(drawing.scene(&state_look, &link_look), Vec2::ZERO);
        let content = GraphContent {
            drawing: drawing.clone(),
            looks: (0..drawing.texts().len()).map(state_look).collect(),
            link_looks: drawing.links().iter().map(link_look).collect(),
            backdrop,
        };
        Self::of(name, Panel::new(Content::Graph(content), scene))
    }

    /// A tree's services and channels, without the open nets that could still join it.
    /// `verdict` gives the text and the ink of each link's sign.
    pub fn of_tree(
        name: &str,
        diagram: &TreeDiagram,
        verdict: impl Fn(&LinkSign) -> (&'static str, Ink),
    ) -> Self {
        let mut diagram = diagram.clone();
        // These come last, so the others keep their positions.
        diagram.services.retain(|service| service.part.is_some());
        let scene = diagram.scene(&Id::default(), &verdict);
        let verdicts = diagram.links.iter().map(verdict).collect();
        Self::of(name, Panel::new(Content::Tree(TreeContent { diagram, verdicts }), scene))
    }

    /// From left to right, each under its heading.
    fn side_by_side(panels: Vec<(&str, Panel)>) -> Self {
        let (name, mut left) = (panels.first().map_or("", |it| it.0).to_owned(), 0.0);
        let placed = panels.into_iter().map(|(heading, panel)| {
            let bounds = panel.scene.bounds().unwrap_or_default();
            let heading = panel.heading(heading, Point::new(left, -24.0));
            // Whole steps of the grid keep TikZ's coordinates round.
            let shift = (Vec2::new(left - bounds.x0, -bounds.y0) / 20.0).ceil() * 20.0;
            left = heading.bounds().x1.max(bounds.x1 + shift.x) + PANEL_GAP;
            Panel { heading: Some(heading), shift, ..panel }
        });
        Self { name, panels: placed.collect(), remarks: Vec::new(), width: None }
    }

    /// From the top down, each under its heading.
    fn stacked(panels: Vec<(&str, Panel)>) -> Self {
        let (name, mut top) = (panels.last().map_or("", |it| it.0).to_owned(), 0.0);
        let placed = panels.into_iter().map(|(heading, panel)| {
            let bounds = panel.scene.bounds().unwrap_or_default();
            let heading = panel.heading(heading, Point::new(0.0, top));
            let shift =
                Vec2::new(-bounds.x0, ((top + heading.size - bounds.y0) / 10.0).ceil() * 10.0);
            top = bounds.y1 + shift.y + 2.0 * heading.size;
            Panel { heading: Some(heading), shift, ..panel }
        });
        Self { name, panels: placed.collect(), remarks: Vec::new(), width: None }
    }

    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        for panel in &self.panels {
            scene.append(panel.scene.clone(), panel.shift);
            scene.shapes.extend(panel.heading.clone().map(Into::into));
        }
        scene
    }

    /// The content with a narrow margin, in whole pixels.
    pub fn bounds(&self) -> Rect {
        let parts = self.panels.iter().flat_map(|panel| {
            [
                panel.scene.bounds().map(|it| it + panel.shift),
                panel.heading.as_ref().map(Text::bounds),
            ]
        });
        let content = parts.flatten().reduce(|all, next| all.union(next));
        content.unwrap_or_default().inflate(MARGIN, MARGIN).expand()
    }

    fn remarks(&self, kind: Kind) -> Vec<String> {
        let cuts_labels = |panel: &Panel| match &panel.content {
            Content::Graph(graph) => graph.drawing.links().iter().any(|link| link.label.is_cut),
            Content::Net(_) | Content::Tree(_) => false,
        };
        let cut = (kind != Kind::Dot && self.panels.iter().any(cuts_labels))
            .then(|| "Some arrows' labels are cut short; DOT has them in full.".to_owned());
        let small = self.small_type().filter(|_| kind != Kind::Dot);
        self.remarks.iter().cloned().chain(cut).chain(small).collect()
    }

    pub fn render(&self, kind: Kind, style: &Style) -> Result<Rendered, WriteError> {
        let mut warnings = self.remarks(kind);
        let bytes = match kind {
            Kind::Svg => svg::write(self, style, svg::Bold::ByWeight)?.into_bytes(),
            Kind::Png => pixels::png(self, style, &mut warnings)?,
            Kind::Pdf => pixels::pdf(self, style, &mut warnings)?,
            Kind::Tikz => tikz::write(self, style, &mut warnings)?.into_bytes(),
            Kind::Dot => dot::write(self, style)?.into_bytes(),
        };
        Ok(Rendered { bytes, warnings })
    }

    /// What [`render`](Self::render) would say, without the work of making pixels.
    pub fn warnings(&self, kind: Kind, style: &Style) -> Result<Vec<String>, WriteError> {
        let mut warnings = self.remarks(kind);
        match kind {
            Kind::Png => _ = pixels::size(self, style)?,
            Kind::Pdf => {}
            Kind::Svg | Kind::Tikz | Kind::Dot => return Ok(self.render(kind, style)?.warnings),
        }
        pixels::fonts([self], &mut warnings);
        Ok(warnings)
    }

    /// Returns the warnings.
    pub fn save(&self, path: &Path, kind: Kind, style: &Style) -> Result<Vec<String>, FileError> {
        let rendered = self.render(kind, style).map_err(|cause| FileError::new(path, cause))?;
        storage::save(path, &rendered.bytes)?;
        Ok(rendered.warnings)
    }
}

/// A length with at most two decimals.
struct Short(f64);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        ((self.0 * 100.0).round() / 100.0 + 0.0).fmt(f)
    }
}

fn hex([red, green, blue, _]: [u8; 4]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
