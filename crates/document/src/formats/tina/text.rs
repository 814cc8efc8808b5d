//! `.net`: declarations, each from its keyword to the next one. A node exists as soon as it is mentioned.

use kurbo::Point;
use refinet_core::net::ArcKind;

use super::{KEYWORDS, SYNTAX, amount, input_kind, link, name, node_name};
use crate::formats::draft::{Draft, add};
use crate::formats::scanner::{Scanner, Syntax};
use crate::formats::{ReadError, Reading};
use crate::model::{Aside, Label, NodeKind, Place, Sheet, Transition};

static WORDS: Syntax = Syntax { has_lines: false, ..SYNTAX };

struct Reader<'a, 'r> {
    input: Scanner<'a>,
    draft: Draft,
    reading: &'r mut Reading,
}

pub(in crate::formats) fn read(text: &str, reading: &mut Reading) -> Result<Sheet, ReadError> {
    let mut reader = Reader { input: Scanner::new(text, &WORDS), draft: Draft::default(), reading };
    // An `lb` line may come before the line that tells which kind of node it labels.
    let mut labels = Vec::new();
    while !reader.input.is_at_end() {
        let input = &mut reader.input;
        if input.eat_word("tr") {
            reader.declaration(NodeKind::Transition)?;
        } else if input.eat_word("pl") {
            reader.declaration(NodeKind::Place)?;
        } else if input.eat_word("net") {
            reader.draft.sheet.name = no_keyword(input).and_then(name)?;
        } else if input.eat_word("lb") {
            labels.push((no_keyword(input).and_then(node_name)?, input.clone(), name(input)?));
        } else if input.eat_word("nt") {
            no_keyword(input).and_then(name)?;
            input.number()?;
            let description = &mut reader.draft.sheet.description;
            description.extend([if description.is_empty() { "" } else { "\n" }, &name(input)?]);
        } else if input.eat_word("pr") {
            reader.priority()?;
        } else {
            return Err(input.expected("tr, pl, net, pr, lb or nt"));
        }
    }
    for (id, at, label) in labels {
        if let Some(transition) = reader.draft.transitions.get_mut(&id) {
            transition.label = Label::of(&id, Some(&label));
        } else {
            let missing = || at.error(format_args!("no node is named “{id}”"));
            reader.draft.places.get_mut(&id).ok_or_else(missing)?.name = label;
        }
    }
    reader.draft.finish(reader.reading)
}

fn no_keyword<'s, 'a>(input: &'s mut Scanner<'a>) -> Result<&'s mut Scanner<'a>, ReadError> {
    if KEYWORDS.contains(&input.peek()) {
        return Err(input.expected("a name, in braces if it is a keyword"));
    }
    Ok(input)
}

impl Reader<'_, '_> {
    fn is_at_next(&self) -> bool {
        self.input.is_at_end() || KEYWORDS.contains(&self.input.peek())
    }

    fn priority(&mut self) -> Result<(), ReadError> {
        self.draft.ignore("priorities");
        self.node(NodeKind::Transition)?;
        while !self.is_at_next() {
            _ = self.input.eat("<") || self.input.eat(">");
            self.node(NodeKind::Transition)?;
        }
        Ok(())
    }

    fn node(&mut self, kind: NodeKind) -> Result<usize, ReadError> {
        self.reading.meter.step(self.input.progress())?;
        let (id, draft) = (no_keyword(&mut self.input).and_then(node_name)?, &mut self.draft);
        self.input.check(match kind {
            NodeKind::Place => (draft.places.get_index_of(&id))
                .map_or_else(|| draft.add_place(&id, Place::new(&id, Point::ORIGIN)), Ok),
            NodeKind::Transition => (draft.transitions.get_index_of(&id))
                .map_or_else(|| draft.add_transition(&id, Transition::new(&id, Point::ORIGIN)), Ok),
        })
    }

    fn declaration(&mut self, kind: NodeKind) -> Result<(), ReadError> {
        let node = self.node(kind)?;
        let label = self.input.eat(":").then(|| name(&mut self.input)).transpose()?;
        if kind == NodeKind::Place {
            let place = &mut self.draft.places[node];
            if let Some(label) = label {
                place.name = label;
            }
            if self.input.eat("(") {
                let tokens = amount(&mut self.input)?;
                if place.tokens > 0 && tokens > 0 {
                    self.reading.warn("A place is given tokens more than once, and they add up.");
                }
                place.tokens = self.input.check(add(place.tokens, tokens))?;
                self.input.expect(")")?;
            }
        } else {
            let transition = &mut self.draft.transitions[node];
            if let Some(label) = label {
                transition.label = Label::of(&transition.name, Some(&label));
            }
            self.interval(node)?;
        }
        if self.is_at_next() {
            return Ok(());
        }
        while !self.input.eat("->") {
            if self.is_at_next() {
                return Err(self.input.expected("“->”"));
            }
            self.arc(kind, node, kind == NodeKind::Transition)?;
        }
        while !self.is_at_next() {
            self.arc(kind, node, kind == NodeKind::Place)?;
        }
        Ok(())
    }

    fn interval(&mut self, transition: usize) -> Result<(), ReadError> {
        let is_closed = self.input.eat("[");
        if !is_closed && !self.input.eat("]") {
            return Ok(());
        }
        let earliest = amount(&mut self.input)?;
        self.input.expect(",")?;
        let latest = if self.input.eat_word("w") {
            "w".to_owned()
        } else {
            amount(&mut self.input)?.to_string()
        };
        let end = if self.input.eat("[") { '[' } else { self.input.expect("]").map(|()| ']')? };
        if !(is_closed && earliest == 0 && latest == "w") {
            let start = if is_closed { '[' } else { ']' };
            self.draft.set_aside(
                transition,
                Aside::Interval,
                &format!("{start}{earliest},{latest}{end}"),
            );
        }
        Ok(())
    }

    fn arc(&mut self, kind: NodeKind, node: usize, from_place: bool) -> Result<(), ReadError> {
        let other = self.node(kind.other())?;
        let ends = if kind == NodeKind::Place { (node, other) } else { (other, node) };
        let kind = if from_place { input_kind(&mut self.input) } else { Some(ArcKind::Output) };
        let is_plain = matches!(kind, Some(ArcKind::Input | ArcKind::Output));
        let weight = if !is_plain || self.input.eat("*") { amount(&mut self.input)? } else { 1 };
        self.input.check(link(&mut self.draft, ends, kind, weight))
    }
}
