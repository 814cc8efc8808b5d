//! The fonts, and how much room a text takes in them.

use std::borrow::Cow;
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

/// Breaks lines that are wider than `width` into about even ones: at spaces, after punctuation, or
/// else anywhere.
pub(super) fn wrapped(text: &str, size: f64, width: f64) -> Cow<'_, str> {
    if text_size(text, size).width <= width {
        return text.into();
    }
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        let whole = text_size(line, size).width;
        // A very long text gets longer lines, so that it still fits in a caption.
        let width = width.max(whole / 9.0).min(3.0 * width);
        let even = (whole / (whole / width).ceil() + 2.0 * size).min(width);
        let mut used = 0.0;
        lines.push(String::new());
        for word in line.split_inclusive([' ', '.', '_', '-', '/', ',']) {
            let is_long = text_size(word.trim_end(), size).width > width;
            for piece in word.split_inclusive(|_| is_long) {
                if used > 0.0 && used + text_size(piece.trim_end(), size).width > even {
                    lines.push(String::new());
                    used = 0.0;
                }
                used += text_size(piece, size).width;
                lines.last_mut().into_iter().for_each(|line| line.push_str(piece));
            }
        }
    }
    lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_is_wrapped_and_loses_nothing() {
        for name in ["check whether the customer has paid the last invoice", &"x".repeat(200)] {
            let lines = wrapped(name, 13.0, 150.0);
            assert!(text_size(&lines, 13.0).width < 165.0, "{lines}");
            assert_eq!(lines.replace([' ', '\n'], ""), name.replace(' ', ""));
        }
        assert_eq!(wrapped("pack goods", 13.0, 150.0), "pack goods");
    }
}
