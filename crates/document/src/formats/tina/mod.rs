//! Tina's textual `.net` and drawn `.ndr`.

mod drawing;
mod text;
mod write;

use refinet_core::net::ArcKind;

pub(super) use self::write::interval;
use super::draft::{Draft, Ends};
use super::scanner::{Scanner, Syntax};
use super::table::{Entry, Reader};
use super::text::count;
use super::writing::net_of;
use super::{Content, ReadError};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| it.is_one_of(&KEYWORDS),
        read: |text, reading| Content::net(text::read(text, reading)?).with_nodes(),
        first_pass: 0.5,
    }),
    write_net: Some(|out, sheet, _| Ok(write::write(out, sheet, &net_of(sheet)?)?)),
    ..Entry::new("Tina", &["net"])
};

pub(super) const DRAWING_FORMAT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| {
            let has_position = it.rest.starts_with(|it: char| it.is_ascii_digit() || it == '-');
            (it.is_one_of(&["p", "t", "n"]) && has_position)
                || (it.is_one_of(&["h"]) && it.text.trim().lines().count() == 1)
        },
        read: |text, reading| Content::net(drawing::read(text, reading)?).with_nodes(),
        first_pass: 0.5,
    }),
    ..Entry::new("Tina’s drawings", &["ndr"])
};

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

/// A number, in which `K` stands for a thousand and `M` for a million, and so on.
fn amount(input: &mut Scanner<'_>) -> Result<u64, ReadError> {
    let word = input.word("a number")?;
    let zeros = "KMGTPE".chars().zip(1..).map(|(suffix, power)| (suffix, "000".repeat(power)));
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
