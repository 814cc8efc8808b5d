//! Which place a word stands for, and how to write a place so that it is understood.

use super::Condition;
use super::tokens::{Token, split};
use crate::net::{Net, Node, PlaceId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prefer {
    Ids,
    Names,
}

pub(super) fn resolve(token: &Token, net: &Net, prefer: Prefer) -> Result<PlaceId, String> {
    let with_id = |id| net.find(id).and_then(Node::place);
    let word = match token {
        Token::Word(word) => word,
        Token::Id(id) => return with_id(id).ok_or_else(|| format!("no place has the id “{id}”")),
        Token::Sign(_) | Token::Number(_) => {
            return Err("a place or a number is missing".to_owned());
        }
    };
    let mut named = net.places().filter(|place| net.name(*place) == word);
    match (with_id(word), named.next(), named.next()) {
        (Some(place), ..) if prefer == Prefer::Ids => Ok(place),
        (_, Some(place), None) | (Some(place), None, _) => Ok(place),
        (_, Some(first), Some(second)) => Err(format!(
            "several places are named “{word}”; write an id, such as #{} or #{}",
            written(net.id(first)),
            written(net.id(second))
        )),
        _ if net.transitions().any(|it| net.name(it) == word || net.id(it) == word) => {
            Err(format!("“{word}” is a transition, and a condition counts the tokens on places"))
        }
        _ => Err(format!("no place is named “{word}”")),
    }
}

/// The word, in quotation marks if it needs them.
fn written(word: &str) -> String {
    if matches!(split(word).as_deref(), Ok([(Token::Word(read), _)]) if read == word) {
        return word.to_owned();
    }
    format!("\"{}\"", word.replace('\\', "\\\\").replace('"', "\\\"").replace('”', "\\”"))
}

impl Condition {
    /// How [`parse_by_names`](Self::parse_by_names) is told of a place.
    pub fn spelling(net: &Net, place: PlaceId) -> String {
        match resolve(&Token::Word(net.name(place).to_owned()), net, Prefer::Names) {
            Ok(found) if found == place => written(net.name(place)),
            _ => format!("#{}", written(net.id(place))),
        }
    }

    /// The text of a condition on `before`, made to speak of the same places in `after`.
    pub fn respelled(text: &str, before: &Net, after: &Net) -> String {
        let mut respelled = text.to_owned();
        for (token, span) in split(text).unwrap_or_default().into_iter().rev() {
            let Ok(meant) = resolve(&token, before, Prefer::Names) else { continue };
            let now = resolve(&token, after, Prefer::Names).ok();
            let spelling = match after.find(before.id(meant)).and_then(Node::place) {
                Some(place) if now == Some(place) && after.name(place) == before.name(meant) => {
                    continue;
                }
                None if now.is_none() => continue,
                Some(place) => Self::spelling(after, place),
                // The place is gone, and the word must not pass to another.
                None => format!("#{}", written(before.id(meant))),
            };
            respelled.replace_range(span, &spelling);
        }
        respelled
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::{NetBuilder, Place};

    fn named(names: &[&str]) -> Net {
        let mut builder = NetBuilder::default();
        for (at, name) in names.iter().enumerate() {
            builder.place(Place::new(format!("p{at}"), *name), 0);
        }
        builder.build().unwrap()
    }

    #[test]
    fn every_place_has_a_spelling_that_is_read_back() {
        let net = named(&["p1", "and", "7", "twin", "twin", "", "a \"b” \\", "naïve", " x"]);
        for place in net.places() {
            let text = Condition::spelling(&net, place);
            assert_eq!(Condition::parse_by_names(&text, &net).unwrap().places(), [place], "{text}");
        }
        assert_eq!(Condition::parse("p1", &net).unwrap().places(), [PlaceId::new(1)]);
        assert!(Condition::parse("twin", &net).unwrap_err().message.ends_with("#p3 or #p4"));
    }

    #[test]
    fn a_condition_follows_its_places_through_a_renaming() {
        let before = named(&["a", "b"]);
        let after = |names| Condition::respelled("a + b>1", &before, &named(names));
        assert_eq!(after(&["in use", "b"]), "\"in use\" + b>1");
        assert_eq!(after(&["b", "b"]), "#p0 + #p1>1");
        assert_eq!(after(&["a"]), "a + b>1");
    }
}
