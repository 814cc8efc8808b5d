//! Woflan's `.tpn`, which ProM writes too: `place "p" init 1;` and `trans "t"~"label" in "p" out "q";`.

use kurbo::Point;
use refinet_core::net::ArcKind;
use refinet_core::words::quoted;

use super::draft::Draft;
use super::scanner::{Scanner, Syntax};
use super::table::{Entry, Reader};
use super::{Content, ReadError, Reading};
use crate::model::{Label, Place, Transition};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| it.is_one_of(&["place", "trans"]),
        read,
        first_pass: 0.5,
    }),
    ..Entry::new("Woflan", &["tpn"])
};

static SYNTAX: Syntax = Syntax {
    comments: &[("--", "\n"), ("//", "\n"), ("/*", "*/")],
    is_letter: |it| !it.is_whitespace() && !matches!(it, ';' | ',' | '~' | '"'),
    has_lines: false,
};

fn read(text: &str, reading: &mut Reading) -> Result<Content, ReadError> {
    let (mut input, mut draft) = (Scanner::new(text, &SYNTAX), Draft::default());
    // A place may be declared after the transitions that use it.
    let mut early = Vec::new();
    while !input.is_at_end() {
        reading.meter.step(input.progress())?;
        if input.eat_word("place") {
            let id = name(&mut input)?;
            let index = input.check(draft.add_place(id, Place::new(id, Point::ORIGIN)))?;
            if input.eat_word("init") {
                draft.places[index].tokens = input.number()?;
            }
        } else if input.eat_word("trans") {
            let id = name(&mut input)?;
            let label = input.eat("~").then(|| text_or_word(&mut input)).transpose()?;
            let index = input.check(draft.add_transition(id, transition(id, label)))?;
            for (word, kind) in [("in", ArcKind::Input), ("out", ArcKind::Output)] {
                let is_listed = input.eat_word(word);
                while is_listed && !input.sees(";") && input.peek() != "out" {
                    let place = name(&mut input)?;
                    match draft.places.get_index_of(place) {
                        Some(place) => _ = input.check(draft.link((place, index), kind, 1))?,
                        None => early.push((place, index, kind, input.clone())),
                    }
                    input.eat(",");
                }
            }
        } else {
            return Err(input.expected("“place” or “trans”"));
        }
        input.expect(";")?;
    }
    input.finish()?;
    for (id, transition, kind, at) in early {
        let missing = || at.error(format_args!("no place is named {}", quoted(id)));
        let place = draft.places.get_index_of(id).ok_or_else(missing)?;
        at.check(draft.link((place, transition), kind, 1))?;
    }
    draft.finish(reading).map(Content::net)
}

/// ProM numbers its transitions, and labels each with an activity and an event, as `pay\ncomplete`.
fn transition(id: &str, label: Option<&str>) -> Transition {
    let Some(label) = label else { return Transition::new(id, Point::ORIGIN) };
    let label = label.replace("\\\\n", " ").replace("\\n", " ");
    let label = Some(label.trim()).filter(|it| !it.is_empty() && !it.contains("$invisible$"));
    let is_numbered = id.trim_start_matches(['t', '_']).parse::<u64>().is_ok();
    let name = label.filter(|_| is_numbered).unwrap_or(id);
    Transition { label: Label::of(name, label), ..Transition::new(name, Point::ORIGIN) }
}

fn name<'a>(input: &mut Scanner<'a>) -> Result<&'a str, ReadError> {
    let name = text_or_word(input)?;
    if name.is_empty() { Err(input.error("a node’s name is empty")) } else { Ok(name) }
}

/// Texts have no escapes.
fn text_or_word<'a>(input: &mut Scanner<'a>) -> Result<&'a str, ReadError> {
    let Some(rest) = input.rest().strip_prefix('"') else { return input.word("a name") };
    let length = rest.find('"').ok_or_else(|| input.expected("a name with its closing quote"))?;
    Ok(&input.take(length + 2)[1..=length])
}
