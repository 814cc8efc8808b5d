//! PNG and PDF, which are rendered from the SVG with the window's own fonts.

use std::collections::BTreeSet;
use std::sync::Arc;

use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use refinet_core::words::{grouped, listed, quoted};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, fontdb};

use super::svg::{self, Bold};
use super::{Figure, Style};
use crate::scene::{FALLBACK_FONT, FONT, Shape};
use crate::storage::WriteError;

const MOST_PIXELS: f64 = 100e6;
const LONGEST_SIDE: f64 = 32_000.0;
/// A pixel is 1/96 of an inch, and a point 1/72.
const POINTS: f32 = 0.75;
/// PDF viewers refuse a page of more than 200 inches.
const LONGEST_PAGE: f32 = 14_400.0;

/// Rows from the top, with four bytes to a pixel; the alpha is not premultiplied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    pub size: [usize; 2],
    pub rgba: Vec<u8>,
}

impl Image {
    /// `None` if the bytes are no PNG.
    pub fn from_png(bytes: &[u8]) -> Option<Self> {
        Pixmap::decode_png(bytes).ok().map(Self::of)
    }

    fn of(pixmap: Pixmap) -> Self {
        let size = [pixmap.width() as usize, pixmap.height() as usize];
        Self { size, rgba: pixmap.take_demultiplied() }
    }
}

impl Figure {
    pub fn image(&self, style: &Style) -> Result<Image, WriteError> {
        pixmap(self, style, &mut Vec::new()).map(Image::of)
    }
}

pub(super) fn png(
    figure: &Figure,
    style: &Style,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, WriteError> {
    pixmap(figure, style, warnings)?.encode_png().map_err(WriteError::new)
}

pub(super) fn size(figure: &Figure, style: &Style) -> Result<kurbo::Size, WriteError> {
    let bounds = figure.bounds().size();
    let largest = (MOST_PIXELS / bounds.area()).sqrt().min(LONGEST_SIDE / bounds.max_side());
    let size = (bounds * style.scale).ceil();
    if style.scale > largest {
        let (width, height) = (grouped(size.width as u64), grouped(size.height as u64));
        let largest = (largest * 1000.0).floor() / 1000.0;
        return Err(WriteError::new(format_args!(
            "a picture of {width} × {height} pixels is too large; choose a scale up to {largest}, or SVG or PDF"
        )));
    }
    Ok(size)
}

fn pixmap(
    figure: &Figure,
    style: &Style,
    warnings: &mut Vec<String>,
) -> Result<Pixmap, WriteError> {
    let bounds = figure.bounds().size() * figure.scale(super::PIXELS_PER_CM);
    let size = size(figure, style)?;
    let mut pixmap = Pixmap::new(size.width as u32, size.height as u32)
        .ok_or_else(|| WriteError::new("the scale must be a number above 0"))?;
    let tree = tree(figure, style, Bold::ByWeight, warnings)?;
    let (across, down) = (size.width / bounds.width, size.height / bounds.height);
    resvg::render(&tree, Transform::from_scale(across as f32, down as f32), &mut pixmap.as_mut());
    Ok(pixmap)
}

pub(super) fn pdf(
    figure: &Figure,
    style: &Style,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>, WriteError> {
    pdf_of(&[tree(figure, style, Bold::ByOutline, warnings)?])
}

/// With a page for each tree.
pub(super) fn pdf_of(pages: &[usvg::Tree]) -> Result<Vec<u8>, WriteError> {
    let mut document = krilla::Document::new();
    for tree in pages {
        let (width, height) = (tree.size().width(), tree.size().height());
        let scale = POINTS.min(LONGEST_PAGE / width.max(height));
        let size = krilla::geom::Size::from_wh(width * scale, height * scale)
            .ok_or_else(|| WriteError::new("the figure has no size"))?;
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        surface.draw_svg(tree, size, SvgSettings::default());
        surface.finish();
        page.finish();
    }
    document.finish().map_err(|cause| WriteError::new(format_args!("the PDF failed: {cause:?}")))
}

fn tree(
    figure: &Figure,
    style: &Style,
    bold: Bold,
    warnings: &mut Vec<String>,
) -> Result<usvg::Tree, WriteError> {
    let options =
        usvg::Options { fontdb: Arc::new(fonts([figure], warnings)), ..Default::default() };
    usvg::Tree::from_str(&svg::write(figure, style, bold)?, &options).map_err(WriteError::new)
}

/// The system's fonts are slow to list, so they are added only for letters that ours lack.
pub(super) fn fonts<'a>(
    figures: impl IntoIterator<Item = &'a Figure>,
    warnings: &mut Vec<String>,
) -> fontdb::Database {
    let mut missing = BTreeSet::new();
    for shape in figures.into_iter().flat_map(|figure| figure.scene().shapes) {
        if let Shape::Text(text) = shape {
            missing.extend(text.text.chars().filter(|it| !it.is_ascii() && !it.is_control()));
        }
    }
    let mut fonts = fontdb::Database::new();
    for font in [FONT, *FALLBACK_FONT] {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(font)));
    }
    strike_covered(&fonts, &mut missing);
    if !missing.is_empty() {
        fonts.load_system_fonts();
        strike_covered(&fonts, &mut missing);
    }
    if !missing.is_empty() {
        let letters = listed(missing.iter().map(quoted));
        warnings.push(format!("No installed font has {letters}, so boxes stand in for them."));
    }
    fonts
}

fn strike_covered(fonts: &fontdb::Database, letters: &mut BTreeSet<char>) {
    for font in fonts.faces() {
        if letters.is_empty() {
            return;
        }
        fonts.with_face_data(font.id, |data, index| {
            if let Ok(face) = ttf_parser::Face::parse(data, index) {
                letters.retain(|letter| face.glyph_index(*letter).is_none());
            }
        });
    }
}
