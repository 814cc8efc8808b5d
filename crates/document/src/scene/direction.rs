//! Text that runs from right to left. A line takes the direction of its first letter.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// The line in pieces, from left to right, for a painter that shapes each piece but does not order
/// them. `None` if all of it runs from left to right.
pub fn visual_pieces(line: &str) -> Option<Vec<String>> {
    let order = (!line.is_ascii()).then(|| ParagraphBidiInfo::new(line, None))?;
    line.chars().any(is_rtl).then_some(())?;
    let (levels, runs) = order.visual_runs(0..line.len());
    let mut pieces = Vec::new();
    for run in runs {
        let (is_turned, first) = (levels[run.start].is_rtl(), pieces.len());
        let mut open = None;
        for letter in line[run].chars() {
            // A shaper turns whatever is of an Arabic script, even digits, so those go singly.
            let kind = match bidi_class(letter) {
                BidiClass::NSM | BidiClass::BN => open,
                class @ (BidiClass::R | BidiClass::AL | BidiClass::L) => Some(class),
                _ => None,
            };
            let mirrored = unicode_bidi_mirroring::get_mirrored(letter).filter(|_| is_turned);
            if kind.is_none() || kind != open {
                pieces.push(String::new());
            }
            pieces.last_mut().into_iter().for_each(|it| it.push(mirrored.unwrap_or(letter)));
            open = kind;
        }
        if is_turned {
            pieces[first..].reverse();
        }
    }
    Some(pieces)
}

/// For a reader such as SVG's, which orders a line but takes it to run from left to right as a
/// whole. Where that would be wrong, the line gets the invisible marks that say so.
pub(crate) fn with_direction(line: &str) -> Cow<'_, str> {
    let order = |level| ParagraphBidiInfo::new(line, level).reorder_line(0..line.len());
    match line.chars().any(is_rtl) && order(None) != order(Some(Level::ltr())) {
        true => format!("\u{202B}{line}\u{202C}").into(),
        false => line.into(),
    }
}

fn is_rtl(letter: char) -> bool {
    matches!(bidi_class(letter), BidiClass::R | BidiClass::AL | BidiClass::AN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_in_the_order_in_which_a_browser_shows_them() {
        let shown = |line| visual_pieces(line).unwrap().join("|");
        assert_eq!(shown("אב גד"), "גד| |אב");
        assert_eq!(shown("طلب 12"), "1|2| |طلب");
        assert_eq!(shown("طلب ١٢"), "١|٢| |طلب");
        assert_eq!(shown("אב (PDF)"), "(|PDF|)| |אב");
        assert_eq!(shown("pay אב גד now"), "pay| |גד| |אב| |now");
        assert_eq!(visual_pieces("café"), None);
    }

    #[test]
    fn only_a_line_that_would_be_misread_is_marked() {
        assert_eq!(with_direction("אב גד"), "אב גד");
        assert_eq!(with_direction("pay אב"), "pay אב");
        assert_eq!(with_direction("אב PDF"), "\u{202B}אב PDF\u{202C}");
    }
}
