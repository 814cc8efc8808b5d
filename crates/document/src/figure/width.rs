//! Fitting a figure to a column, a page or a slide, with type that can still be read.

use std::str::FromStr;

use kurbo::{Point, Size};
use refinet_core::Budget;

use super::subjects::Level;
use super::{Figure, PIXELS_PER_CM, Panel, tikz};
use crate::layout::{Direction, Options, fitting, lay_out, squeeze, wind};
use crate::model::{Id, Sheet};
use crate::scene::{Shape, TEXT_SIZE};

const SMALLEST_POINTS: f64 = 7.0;
const POINTS_PER_CM: f64 = 72.0 / 2.54;
/// A larger net keeps its own arrangement, since laying it out takes long and gains little.
const MOST_LAID_OUT: usize = 300;

/// The room for a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Width {
    /// One of two on a page.
    Column,
    Page,
    Slide,
    /// With the height of a page.
    Centimetres(f64),
}

impl Width {
    /// The width, and the greatest height.
    pub fn centimetres(self) -> Size {
        match self {
            Self::Column => Size::new(8.0, 21.0),
            Self::Page => Size::new(16.0, 21.0),
            Self::Slide => Size::new(14.0, 7.0),
            Self::Centimetres(width) => Size::new(width, (1.3 * width).max(21.0)),
        }
    }
}

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = text.trim().trim_end_matches("cm").trim().parse();
        match (text.trim(), number) {
            ("column", _) => Ok(Self::Column),
            ("page", _) => Ok(Self::Page),
            ("slide", _) => Ok(Self::Slide),
            (_, Ok(width @ 2.0..=500.0)) => Ok(Self::Centimetres(width)),
            _ => Err("a width is column, page, slide, or from 2 to 500 centimetres".to_owned()),
        }
    }
}

impl Figure {
    /// The same drawing, scaled down as far as it must be.
    #[must_use]
    pub fn within(self, width: Option<Width>) -> Self {
        Self { width, ..self }
    }

    /// For a format that has so many of the scene's pixels to a centimetre.
    pub(super) fn scale(&self, pixels_per_cm: f64) -> f64 {
        let scale = |width: Width| fitting(self.bounds(), width.centimetres() * pixels_per_cm);
        self.width.map_or(1.0, scale).min(1.0)
    }

    /// Its size in centimetres as SVG or PDF, or else as TikZ.
    pub fn centimetres(&self, is_tikz: bool) -> Size {
        let pixels = if is_tikz { tikz::PIXELS_PER_CM } else { PIXELS_PER_CM };
        self.bounds().size() * self.scale(pixels) / pixels
    }

    /// The size of its smallest type, in points.
    pub fn smallest_type(&self) -> f64 {
        let smallest = self.panels.iter().map(smallest_type).fold(TEXT_SIZE, f64::min);
        smallest * self.scale(PIXELS_PER_CM) / PIXELS_PER_CM * POINTS_PER_CM
    }

    pub(super) fn small_type(&self) -> Option<String> {
        let points =
            self.width.map(|_| self.smallest_type()).filter(|it| *it < SMALLEST_POINTS - 0.05)?;
        Some(format!(
            "The type is only {points:.1} pt. Fold some parts, select less, or give it more room."
        ))
    }
}

fn smallest_type(panel: &Panel) -> f64 {
    let sizes = panel.scene.shapes.iter().filter_map(|shape| match shape {
        // Smaller than this is only a count of tokens.
        Shape::Text(text) if text.size >= 11.0 => Some(text.size),
        _ => None,
    });
    sizes.fold(TEXT_SIZE, f64::min)
}

/// The levels side by side or stacked, whichever leaves them larger.
pub(super) fn fitted(levels: &[Level], width: Width, budget: &Budget) -> Figure {
    let plain: Vec<Panel> = levels.iter().map(|level| level.panel(&level.sheet)).collect();
    let smallest = plain.iter().map(smallest_type).fold(TEXT_SIZE, f64::min);
    // TeX's type is a little smaller than ours.
    let room = width.centimetres() * (0.97 * smallest * POINTS_PER_CM / SMALLEST_POINTS);
    let weight = |level: &Level| level.sheet.node_count() as f64 + 3.0;
    let arranged = |is_stacked: bool| {
        let headings = if levels.len() > 1 { 46.0 } else { 0.0 };
        let (mut left, mut weights) =
            (room - Size::new(12.0, 12.0), levels.iter().map(weight).sum::<f64>());
        // The coarsest go first, and leave what they do not need to the finer.
        let panels = levels.iter().rev().map(|level| {
            let share = weight(level) / weights;
            weights -= weight(level);
            let own = match is_stacked {
                true => Size::new(left.width, left.height * share - headings),
                false => Size::new(left.width * share, left.height - headings),
            };
            let panel = arrange(level, own.max(Size::new(100.0, 60.0)), budget);
            let taken = panel.scene.bounds().unwrap_or_default().size();
            left -= match is_stacked {
                true => Size::new(0.0, taken.height + headings),
                false => Size::new(taken.width + super::PANEL_GAP, 0.0),
            };
            (level, panel)
        });
        let mut panels: Vec<_> = panels.collect();
        panels.reverse();
        Figure::of_levels(panels, is_stacked).within(Some(width))
    };
    let stacked = arranged(true);
    if levels.len() == 1 || fitting(stacked.bounds(), room) >= 1.0 {
        return stacked;
    }
    let beside = arranged(false);
    if fitting(beside.bounds(), room) > fitting(stacked.bounds(), room) { beside } else { stacked }
}

/// The user's drawing if it fits; else the first that does of ever more freely changed ones.
fn arrange(level: &Level, room: Size, budget: &Budget) -> Panel {
    let scale = |panel: &Panel| fitting(panel.scene.bounds().unwrap_or_default(), room).min(1.0);
    let (groups, mut best) = (level.groups(), level.panel(&level.sheet));
    let afresh = |direction| {
        let mut sheet = level.sheet.clone();
        let options = Options { direction, groups: groups.clone(), is_straight: true, only: None };
        let is_small = sheet.node_count() <= MOST_LAID_OUT && !sheet.has_folds();
        (is_small && lay_out(&mut sheet, &options, budget).is_ok()).then_some(sheet)
    };
    let ways = [None, Some(Direction::LeftRight), Some(Direction::TopDown)];
    for way in ways {
        let sheet = (scale(&best) < 1.0).then(|| way.map_or(Some(level.sheet.clone()), afresh));
        for (sheet, tightest) in sheet.flatten().iter().flat_map(|it| [(it, 90.0), (it, 58.0)]) {
            let tight = tightened(sheet, tightest);
            // Outlines and titles take room that the nodes alone do not show.
            for margin in [0.0, 40.0, 90.0] {
                let mut wound = tight.clone();
                wind(&mut wound, &groups, (room - Size::new(margin, margin)).max(room / 2.0), 1.0);
                let panel = level.panel(&wound);
                if scale(&panel) > (1.03 * scale(&best)).min(0.9999) && scale(&best) < 1.0 {
                    best = panel;
                }
            }
        }
    }
    best
}

fn tightened(sheet: &Sheet, gap: f64) -> Sheet {
    let (mut tight, drawing) = (sheet.clone(), crate::scene::Drawing::new(sheet));
    let shown: Vec<_> = drawing.nodes().iter().filter(|node| node.hidden_under.is_none()).collect();
    let size = |node: &&crate::scene::DrawnNode| {
        node.fold.as_ref().map_or(Size::ZERO, |_| node.outline.bounds().size())
    };
    let mut points: Vec<(Point, Size)> =
        shown.iter().map(|it| (it.outline.centre(), size(it))).collect();
    let bent: Vec<&Id> = drawing.arcs().iter().map(|arc| &arc.id).collect();
    points.extend(drawing.arcs().iter().flat_map(|arc| &arc.bends).map(|at| (*at, Size::ZERO)));
    squeeze(&mut points, Size::new(gap, gap), None);
    let mut moved = points.into_iter().map(|(at, _)| at);
    shown.iter().zip(&mut moved).for_each(|(node, at)| tight.set_position(&node.id, at));
    for id in bent {
        let bends = tight.arcs.get_mut(id).into_iter().flat_map(|arc| &mut arc.bends);
        bends.zip(&mut moved).for_each(|(bend, at)| *bend = at);
    }
    tight
}
