//! Small pieces of English, so that every message counts and lists in the same way.

use std::borrow::Cow;
use std::fmt::Display;
use std::hash::Hash;

use foldhash::HashSet;
use indexmap::IndexMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

const MOST_LISTED: usize = 5;

/// With each accent joined to its letter (Unicode's NFC), so that names which look the same are.
#[doc(hidden)]
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { name.into() } else { name.nfc().collect() }
}

/// Digits in groups of three: "2,546,432".
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 token", "2 tokens"; for nouns whose plural adds an s.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// "a", "a and b", "a, b and c"; a long list ends in "and 7 more".
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> =
        items.by_ref().take(MOST_LISTED).map(|item| item.to_string()).collect();
    match items.count() {
        0 => {}
        rest => shown.push(format!("{} more", grouped(rest))),
    }
    match shown.split_last() {
        None => "nothing".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// A list of things, each with its kind and name. Namesakes are counted: the two places “yes”.
pub(crate) fn listed_names<'a, T: Hash + Eq>(
    things: impl Iterator<Item = (T, &'a str, &'a str)>,
) -> String {
    let things: Vec<_> = things.collect();
    // What comes twice is a sequence, whose order must stay; and a cut list must count rightly.
    let is_set = || things.iter().collect::<HashSet<_>>().len() == things.len();
    if things.len() > MOST_LISTED || !is_set() {
        return listed(things.iter().map(|(.., name)| quoted(name)));
    }
    let mut namesakes: IndexMap<_, usize> = IndexMap::new();
    things.iter().for_each(|(_, kind, name)| *namesakes.entry((kind, name)).or_default() += 1);
    namesakes.sort_by(|_, a, _, b| a.cmp(b));
    listed(namesakes.into_iter().map(|((kind, name), count)| match count {
        1 => quoted(name),
        2 => format!("the two {kind}s {}", quoted(name)),
        _ => format!("the {} {}", counted(count, kind), quoted(name)),
    }))
}

/// The user's own words, set off from ours.
pub fn quoted(name: impl Display) -> String {
    format!("“{name}”")
}

/// A clause as a sentence, with a capital and a full stop.
pub fn sentence(clause: impl Display) -> String {
    let clause = clause.to_string();
    let mut letters = clause.chars();
    // Only ASCII, since α and ω are names that a capital would change.
    let first = letters.next().map(|letter| letter.to_ascii_uppercase());
    let stop = (!clause.ends_with(['.', '?', '!'])).then_some('.');
    first.into_iter().chain(letters).chain(stop).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_are_counted_but_a_repetition_is_not() {
        let told = |things: [(u8, &str); 3]| {
            listed_names(things.into_iter().map(|(id, name)| (id, "place", name)))
        };
        assert_eq!(told([(1, "a"), (2, "b"), (3, "a")]), "“b” and the two places “a”");
        assert_eq!(told([(1, "a"), (2, "b"), (1, "a")]), "“a”, “b” and “a”");
    }

    #[test]
    fn counts_and_lists_read_as_english() {
        assert_eq!(counted(1, "token"), "1 token");
        assert_eq!(counted(1_234_567, "marking"), "1,234,567 markings");
        assert_eq!(listed(["a", "b", "c"]), "a, b and c");
        assert_eq!(listed(1..=8), "1, 2, 3, 4, 5 and 3 more");
        assert_eq!(sentence("it was stopped"), "It was stopped.");
        assert_eq!(sentence("α fails."), "α fails.");
    }
}
