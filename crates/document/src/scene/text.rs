//! The fonts, and how much room a text takes in them.

use std::sync::LazyLock;

use kurbo::Size;
use ttf_parser::Face;

/// Inter, with a weight axis.
pub static FONT: &[u8] = damascene_fonts_inter::INTER_VARIABLE;
/// DejaVu Sans, for the mathematical signs that Inter lacks.
pub static FALLBACK_FONT: LazyLock<&[u8]> = LazyLock::new(dejavu::sans::regular);

/// The size of a node's name.
pub(crate) const TEXT_SIZE: f64 = 13.0;
/// In ems.
pub(crate) const LINE_HEIGHT: f64 = 1.25;

static FACES: LazyLock<Vec<Face<'static>>> = LazyLock::new(|| {
    [FONT, *FALLBACK_FONT].into_iter().filter_map(|font| Face::parse(font, 0).ok()).collect()
});
static ASCII: LazyLock<Vec<f64>> =
    LazyLock::new(|| (0..128_u8).map(|byte| advance(byte.into())).collect());

/// In ems. What neither font has is mostly CJK, which is one em wide.
fn advance(letter: char) -> f64 {
    let in_face = |face: &Face<'_>| {
        Some(
            f64::from(face.glyph_hor_advance(face.glyph_index(letter)?)?)
                / f64::from(face.units_per_em()),
        )
    };
    FACES.iter().find_map(in_face).unwrap_or(1.0)
}

/// The room that the lines of `text` take at the regular weight.
pub fn text_size(text: &str, size: f64) -> Size {
    let width = |line: &str| {
        line.chars().map(|it| ASCII.get(it as usize).copied().unwrap_or_else(|| advance(it))).sum()
    };
    let widest = text.lines().map(width).fold(0.0, f64::max);
    Size::new(widest * size, text.lines().count() as f64 * LINE_HEIGHT * size)
}
