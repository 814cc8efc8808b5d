//! Tina's textual `.net` and drawn `.ndr`.

mod drawing;
mod text;
mod write;

use refinet_core::net::ArcKind;

pub(super) use self::drawing::read as read_drawing;
pub(super) use self::text::read;
pub(super) use self::write::write;
use super::ReadError;
use super::draft::{Draft, Ends};
use super::scanner::{Scanner, Syntax};
use super::text::count;

const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "pr", "lb", "nt"];

static SYNTAX: Syntax = Syntax {
    comments: &[("#", "\n")],
    is_letter: |it| {
        it.is_ascii_alphanumeric()
            || matches!(it, '_' | '\'' | '.')
            || !(it.is_ascii() || it.is_whitespace())
    },
    has_lines: true,
};

/// A word, or any text in braces.
fn name(input: &mut Scanner<'_>) -> Result<String, ReadError> {
    if input.sees("{") { input.enclosed('{', '}') } else { input.word("a name").map(str::to_owned) }
}

fn node_name(input: &mut Scanner<'_>) -> Result<String, ReadError> {
    let name = name(input)?;
    if name.is_empty() { Err(input.error("a node's name is empty")) } else { Ok(name) }
}

/// A number, in which `K` stands for a thousand and `M` for a million.
fn amount(input: &mut Scanner<'_>) -> Result<u64, ReadError> {
    let word = input.word("a number")?;
    let zeros = [('K', "000"), ('M', "000000"), ('G', "000000000")];
    let written_out = zeros.into_iter().find_map(|(suffix, zeros)| {
        word.strip_suffix(suffix).filter(|it| !it.is_empty()).map(|it| format!("{it}{zeros}"))
    });
    input.check(count(written_out.as_deref().unwrap_or(word)))
}

/// The sign that makes an arc from a place special. `None` is a stopwatch arc, which only stops
/// a clock.
fn input_kind(input: &mut Scanner<'_>) -> Option<ArcKind> {
    let signs =
        [("?-", Some(ArcKind::Inhibitor)), ("?", Some(ArcKind::Read)), ("!-", None), ("!", None)];
    signs.into_iter().find(|(sign, _)| input.eat(sign)).map_or(Some(ArcKind::Input), |it| it.1)
}

fn link(draft: &mut Draft, ends: Ends, kind: Option<ArcKind>, weight: u64) -> Result<(), String> {
    match kind {
        Some(kind) => _ = draft.link(ends, kind, weight)?,
        None => draft.ignore("time"),
    }
    Ok(())
}
