//! Which node a word stands for, and how to write a node so that it is understood.

use super::parse::{Meaning, Reader};
use super::tokens::{Token, split};
use super::words::Keyword;
use crate::net::{Net, Node, PlaceId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::logic) enum Prefer {
    Ids,
    Names,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Place,
    Transition,
}

impl Kind {
    fn of(node: Node) -> Self {
        if node.place().is_some() { Self::Place } else { Self::Transition }
    }
}

pub(super) fn resolve(
    token: &Token,
    net: &Net,
    prefer: Prefer,
    kind: Kind,
) -> Result<Node, String> {
    let noun = if kind == Kind::Place { "place" } else { "transition" };
    let with_id = |id| net.find(id).filter(|node| Kind::of(*node) == kind);
    let word = match token {
        Token::Word(word) => word,
        Token::Id(id) => return with_id(id).ok_or_else(|| format!("no {noun} has the id “{id}”")),
        _ => return Err(format!("a {noun} is missing")),
    };
    let name = crate::words::composed(word);
    let mut named = net.nodes().filter(|node| Kind::of(*node) == kind && net.name(*node) == name);
    let is_other = || net.nodes().any(|it| net.name(it) == name || net.id(it) == word);
    match (with_id(word), named.next(), named.next()) {
        (Some(node), ..) if prefer == Prefer::Ids => Ok(node),
        (_, Some(node), None) | (Some(node), None, _) => Ok(node),
        (_, Some(first), Some(second)) => Err(format!(
            "several {noun}s are named “{word}”; write an id, such as #{} or #{}",
            written(net.id(first)),
            written(net.id(second))
        )),
        _ if !is_other() => Err(format!("no {noun} is named “{word}”")),
        _ if kind == Kind::Transition => {
            Err(format!("“{word}” is a place, and a transition is needed"))
        }
        _ => Err(format!(
            "“{word}” is a transition, and only places hold tokens; a temporal question can say enabled({})",
            written(word)
        )),
    }
}

/// Each place that the text may ask for some colours, with what it says of them.
pub(crate) fn colours_named(text: &str, net: &Net) -> Vec<(PlaceId, String)> {
    let (tokens, mut named) = (split(text).unwrap_or_default(), Vec::new());
    for pair in tokens.windows(2) {
        if let [(word, _), (Token::Colours(colours), _)] = pair {
            let found = [Prefer::Ids, Prefer::Names].map(|it| resolve(word, net, it, Kind::Place));
            let places = found.into_iter().flatten().filter_map(Node::place);
            named.extend(places.map(|place| (place, colours.clone())));
        }
    }
    named
}

/// The id of the place that stands for those colours on this one.
pub(crate) fn gauge_id(net: &Net, place: PlaceId, colours: &str) -> String {
    format!("{}{{{colours}}}\0", net.id(place))
}

/// The word, in quotation marks if it needs them.
fn written(word: &str) -> String {
    let is_bare = matches!(split(word).as_deref(), Ok([(Token::Word(read), _)]) if read == word);
    if is_bare && !Keyword::of(word).is_some_and(Keyword::is_infix) {
        return word.to_owned();
    }
    format!("\"{}\"", word.replace('\\', "\\\\").replace('"', "\\\"").replace('”', "\\”"))
}

/// How a condition or a question that is read by names is told of a node.
pub fn spelling(net: &Net, node: impl Into<Node>) -> String {
    let node = node.into();
    match resolve(&Token::Word(net.name(node).to_owned()), net, Prefer::Names, Kind::of(node)) {
        Ok(found) if found == node => written(net.name(node)),
        _ => format!("#{}", written(net.id(node))),
    }
}

pub(in crate::logic) fn respelled(text: &str, before: &Net, after: &Net) -> String {
    let (tokens, mut respelled) = (split(text).unwrap_or_default(), text.to_owned());
    let mut reader = Reader::new(text, &tokens, before, Prefer::Names, true);
    // After a mistake it goes on with the next token, since the names beyond still mean something.
    while let rest @ [_, others @ ..] = reader.rest {
        if reader.question().is_err() && reader.rest.len() == rest.len() {
            reader.rest = others;
        }
    }
    for (span, meaning) in reader.meanings.into_iter().rev() {
        let (token, _) = &tokens[tokens.partition_point(|(_, it)| it.start < span.start)];
        let now = |kind| resolve(token, after, Prefer::Names, kind).ok();
        let Meaning::Node(meant) = meaning else {
            respelled.insert_str(span.end, if now(Kind::Place).is_some() { "()" } else { "" });
            continue;
        };
        let (kind, is_keyword) = (Kind::of(meant), Keyword::of(&text[span.clone()]).is_some());
        let spelling = match after.find(before.id(meant)).filter(|it| Kind::of(*it) == kind) {
            Some(node) if now(kind) == Some(node) && after.name(node) == before.name(meant) => {
                continue;
            }
            None if now(kind).is_none() && !is_keyword => continue,
            Some(node) => spelling(after, node),
            // The node is gone, and the word must not pass to another meaning.
            None => format!("#{}", written(before.id(meant))),
        };
        respelled.replace_range(span, &spelling);
    }
    respelled
}

#[cfg(test)]
mod tests {
    use crate::logic::Condition;
    use crate::net::{Net, NetBuilder, Place, PlaceId};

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
