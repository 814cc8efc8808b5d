//! Ways to finish the word that is being typed.

use std::ops::Range;

use super::names::spelling;
use super::tokens::{Sign, Token, is_word_letter, split};
use super::words::WORDS;
use crate::net::{Net, Node};

/// What can take the place of the last word of a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The bytes to replace.
    pub span: Range<usize>,
    /// What to put there.
    pub text: String,
}

/// The names and keywords that begin like the last word, and then the names that hold it.
pub fn completions(text: &str, net: &Net) -> Vec<Completion> {
    let start = match split(text) {
        Err(error) if text[error.span.clone()].starts_with(['"', '“']) => error.span.start,
        Err(_) => return Vec::new(),
        Ok(_) => text.trim_end_matches(is_word_letter).len(),
    };
    let (typed, before) = (&text[start..], split(&text[..start]).unwrap_or_default());
    let begun = crate::words::composed(typed.trim_start_matches(['"', '“'])).to_lowercase();
    let word = |at: usize| text[before[at].1.clone()].to_lowercase();
    // Back over a list of names, to the word that opens it.
    let mut opening = before.len();
    while opening >= 2 && before[opening - 1].0 == Token::Sign(Sign::Comma) {
        opening -= 2;
    }
    opening -= usize::from(opening > 0 && before[opening - 1].0 == Token::Sign(Sign::Open));
    let opener = opening.checked_sub(1).map(word).unwrap_or_default();
    let (words, nodes): (Vec<&str>, Vec<Node>) = match opener.as_str() {
        "enabled" | "of" => (Vec::new(), net.transitions().map(Node::from).collect()),
        "assuming" => (vec!["weak fairness", "strong fairness"], Vec::new()),
        _ if typed.is_empty() || typed.bytes().all(|it| it.is_ascii_digit()) => return Vec::new(),
        _ => (WORDS.map(|(word, _)| word).into(), net.places().map(Node::from).collect()),
    };
    let found =
        nodes.into_iter().filter_map(|it| Some((net.name(it).to_lowercase().find(&begun)?, it)));
    let (first, others): (Vec<_>, Vec<_>) = found.partition(|(at, _)| *at == 0);
    let spelled =
        |nodes: Vec<(usize, Node)>| nodes.into_iter().take(32).map(|it| spelling(net, it.1));
    let words = words.into_iter().filter(|word| word.starts_with(&begun)).map(str::to_owned);
    let texts = spelled(first).chain(words).chain(spelled(others)).filter(|text| text != typed);
    texts.map(|it| Completion { span: start..text.len(), text: it }).collect()
}
