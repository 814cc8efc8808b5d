//! Fitting a figure to a column, a page or a slide, with type that can still be read.

use std::str::FromStr;

use kurbo::{Point, Size};
use refinet_core::Budget;

use super::subjects::Level;
use super::{Content, Figure, PIXELS_PER_CM, Panel, tikz};
use crate::layout::{Options, fitting, lay_out, squeeze, wind};
use crate::model::{Id, Lettering, Sheet};
use crate::scene::{Shape, TEXT_SIZE};

const SMALLEST_POINTS: f64 = 7.0;
const POINTS_PER_CM: f64 = 72.0 / 2.54;
/// A larger net keeps its own arrangement, since laying it out takes long and gains little.
const MOST_LAID_OUT: usize = 300;

/// The shares of its width and its height to which a drawing may be pressed.
const CLOSER: [(f64, f64); 3] = [(1.0, 0.82), (1.0, 0.72), (0.88, 0.72)];

/// A straight drawing that fits at this scale reads better than a wound one.
const WORTH_WINDING: f64 = 0.85;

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
            Self::Column => Size::new(8.0, 22.5),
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
        let smallest = self.panels.iter().map(smallest_type).reduce(f64::min).unwrap_or(TEXT_SIZE);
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

/// What stands inside a node, a τ or a count of tokens, is not asked.
fn smallest_type(panel: &Panel) -> f64 {
    let usual = TEXT_SIZE * panel.lettering().scale();
    let sizes = panel.scene.shapes.iter().filter_map(|shape| match shape {
        Shape::Text(text) if text.size >= 11.0 && panel.lettering() == Lettering::Usual => {
            Some(text.size)
        }
        _ => None,
    });
    sizes.fold(usual, f64::min)
}

/// With the usual type if that can be read, and else with type that is larger beside the nodes.
pub(super) fn fitted(mut levels: Vec<Level>, width: Width, budget: &Budget) -> Figure {
    let mut best = arranged(&levels, width, budget);
    let is_fixed =
        |it: &Level| !it.sheet.notes.is_empty() || it.sheet.shape_count() > MOST_LAID_OUT;
    for lettering in [Lettering::Large, Lettering::Larger, Lettering::Largest] {
        if best.small_type().is_none() || levels.iter().any(is_fixed) {
            break;
        }
        levels.iter_mut().for_each(|level| level.sheet.lettering = lettering);
        let figure = arranged(&levels, width, budget);
        if figure.smallest_type() > best.smallest_type() && !figure.panels.iter().any(is_crowded) {
            best = figure;
        }
    }
    best
}

/// Whether names run into each other, or into nodes.
fn is_crowded(panel: &Panel) -> bool {
    let Content::Net(net) = &panel.content else { return false };
    let parts = net.nodes().take(MOST_LAID_OUT).flat_map(|node| {
        let name = (!node.caption.is_empty()).then(|| node.caption.rect());
        name.into_iter().chain([node.outline.bounds()]).map(|rect| (node.node, rect.inset(-4.0)))
    });
    let parts: Vec<_> = parts.collect();
    let meets = |(at, (node, rect)): (usize, &(_, kurbo::Rect))| {
        parts[..at].iter().any(|other| other.0 != *node && other.1.overlaps(*rect))
    };
    parts.iter().enumerate().any(meets)
}

/// The levels side by side or stacked, whichever leaves them larger.
fn arranged(levels: &[Level], width: Width, budget: &Budget) -> Figure {
    let plain: Vec<Panel> = levels.iter().map(|level| level.panel(&level.sheet)).collect();
    let smallest = plain.iter().map(smallest_type).fold(f64::INFINITY, f64::min);
    // TeX's type is a little smaller than ours.
    let room = width.centimetres() * (0.97 * smallest * POINTS_PER_CM / SMALLEST_POINTS);
    let weight = |level: &Level| level.sheet.node_count() as f64 + 3.0;
    let arranged = |is_stacked: bool| {
        let headings = if levels.len() > 1 { 3.5 * smallest } else { 0.0 };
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
    // The user's own drawing may be as crowded as the user likes.
    let is_dense =
        level.sheet.lettering == Lettering::Usual && is_crowded(&level.panel(&level.sheet));
    let scale = |panel: &Panel| match !is_dense && is_crowded(panel) {
        true => 0.0,
        false => fitting(panel.scene.bounds().unwrap_or_default(), room).min(1.0),
    };
    let (groups, mut best) = (level.groups(), level.panel(&level.sheet));
    let afresh = |direction| {
        let mut sheet = level.sheet.clone();
        let options = Options { direction, groups: groups.clone(), is_straight: true, only: None };
        let is_small = sheet.node_count() <= MOST_LAID_OUT && !sheet.has_folds();
        (is_small && lay_out(&mut sheet, &options, budget).is_ok()).then_some(sheet)
    };
    if scale(&best) >= 1.0 {
        return best;
    }
    let ways = [None, Some(level.sheet.direction()), Some(level.sheet.direction().turned())];
    let mut straight = Vec::new();
    let mut offer = |sheet: &Sheet, merit: f64| {
        let panel = level.panel(sheet);
        if merit * scale(&panel) > (1.03 * scale(&best)).min(0.9999) || scale(&panel) >= 1.0 {
            best = panel;
        }
        scale(&best)
    };
    let mut drawings =
        ways.into_iter().filter_map(|way| way.map_or(Some(level.sheet.clone()), afresh));
    let mut reached = 0.0;
    drawings.any(|sheet| {
        let [loose, tight] = [90.0, 58.0].map(|gap| tightened(&sheet, gap));
        let closer = CLOSER.iter().filter(|_| !sheet.has_folds() && !is_dense);
        let closer = closer.flat_map(|by| [&loose, &tight].map(|it| stretched(it, *by)));
        straight.push(tight.clone());
        [sheet.clone(), loose.clone(), tight.clone()].into_iter().chain(closer).any(|it| {
            reached = offer(&it, 1.0);
            reached >= 1.0
        })
    });
    // Outlines and titles take room that the nodes alone do not show.
    let mut windings = straight
        .iter()
        .filter(|_| reached < WORTH_WINDING)
        .flat_map(|it| [0.0, 40.0, 90.0].map(|margin| (it, margin)));
    windings.any(|(sheet, margin)| {
        let mut wound = sheet.clone();
        wind(&mut wound, &groups, (room - Size::new(margin, margin)).max(room / 2.0), 1.0);
        offer(&wound, WORTH_WINDING) >= 1.0
    });
    best
}

fn stretched(sheet: &Sheet, (across, down): (f64, f64)) -> Sheet {
    let (mut close, closer) =
        (sheet.clone(), |at: Point| Point::new(across * at.x, down * at.y).round());
    sheet
        .node_ids()
        .zip(sheet.positions())
        .for_each(|(node, at)| close.set_position(node, closer(at)));
    close.arcs.change_all(|_, arc| arc.bends.iter_mut().for_each(|bend| *bend = closer(*bend)));
    close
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
