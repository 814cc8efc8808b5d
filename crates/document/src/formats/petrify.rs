//! The `.g` of petrify and Workcraft: a signal transition graph, or with `.state graph` a
//! transition system.

use foldhash::HashMap;
use kurbo::Point;
use refinet_core::words::quoted;

use super::draft::{Draft, End, add};
use super::recognition::Opening;
use super::scanner::{Scanner, Syntax};
use super::systems::SystemDraft;
use super::table::{Entry, Reader};
use super::{Content, ReadError, Reading};
use crate::model::{Label, Place, Transition};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Text { recognises, read, first_pass: 0.5 }),
    ..Entry::new("petrify", &["g", "sg"])
};

/// APT's files can start with `.name` too.
pub(super) fn recognises(opening: &Opening<'_>) -> bool {
    let has_graph = || [".graph", ".state graph"].iter().any(|it| opening.has_line_that_starts(it));
    let first = ["model", "inputs", "outputs", "internal", "dummy", "graph", "state"];
    opening.is_dotted && (first.contains(&opening.word) || (opening.word == "name" && has_graph()))
}

static SYNTAX: Syntax = Syntax {
    comments: &[("#", "\n")],
    is_letter: |it| !it.is_whitespace() && !"#{}<>,=()".contains(it),
    has_lines: true,
};

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Signal,
    Dummy,
}

struct Graph<'a> {
    input: Scanner<'a>,
    events: HashMap<&'a str, Event>,
    draft: Draft,
    /// There is one after `.state graph`.
    system: Option<SystemDraft>,
}

fn read(text: &str, reading: &mut Reading) -> Result<Content, ReadError> {
    let (events, draft) = Default::default();
    let mut graph = Graph { input: Scanner::new(text, &SYNTAX), events, draft, system: None };
    let mut has_begun = false;
    loop {
        reading.meter.step(graph.input.progress())?;
        let input = &mut graph.input;
        if input.eat("\n") {
            continue;
        }
        let word = input.word("a line of the graph, or “.end”")?;
        match word {
            ".end" => break,
            ".model" | ".name" => graph.draft.sheet.name = graph.rest_of_line()?.join(" "),
            ".inputs" | ".outputs" | ".internal" | ".dummy" => {
                if has_begun {
                    return Err(input.error("signals must be declared before the graph"));
                }
                let event = if word == ".dummy" { Event::Dummy } else { Event::Signal };
                let names = graph.rest_of_line()?;
                graph.events.extend(names.into_iter().map(|name| (name, event)));
            }
            ".graph" => has_begun = true,
            ".state" => {
                input.expect_word("graph")?;
                (has_begun, graph.system) = (true, Some(SystemDraft::default()));
            }
            ".marking" => graph.marking()?,
            ".capacity" | ".initial" | ".mode" => {
                input.line();
                reading.leave_out(match word {
                    ".capacity" => "the promised bounds of places",
                    ".initial" => "the initial values of signals",
                    _ => "the mode of the circuit",
                });
            }
            _ if word.starts_with('.') => {
                input.line();
                graph.draft.ignore(&format!("the line {}", quoted(word)));
            }
            _ if !has_begun => return Err(input.error("expected “.graph” before the arcs")),
            _ if graph.system.is_some() => graph.steps(word)?,
            _ => graph.arcs(word)?,
        }
        graph.input.end_line()?;
    }
    while graph.input.eat("\n") {}
    if !graph.input.is_at_end() {
        return Err(graph.input.expected("nothing after “.end”"));
    }
    match graph.system {
        Some(system) => {
            graph.draft.sheet.ignored.iter().for_each(|what| reading.leave_out(what));
            system.finish(graph.draft.sheet.name, reading).map(Content::System)
        }
        None => graph.draft.finish(reading).map(Content::net),
    }
}

/// The first instance of an event is written with or without its number.
fn plain(word: &str) -> &str {
    word.strip_suffix("/0").unwrap_or(word)
}

fn implicit_place(from: &str, to: &str) -> String {
    format!("<{},{}>", plain(from), plain(to))
}

impl<'a> Graph<'a> {
    fn rest_of_line(&mut self) -> Result<Vec<&'a str>, ReadError> {
        let mut words = Vec::new();
        while !self.input.is_at_line_end() {
            words.push(self.input.word("a name")?);
        }
        Ok(words)
    }

    /// What is no declared event, such as `a+/2`, is a place.
    fn node(&mut self, word: &str) -> Result<End, ReadError> {
        let (id, event) = (plain(word), word.split('/').next().unwrap_or(word));
        if let Some(known) = self.draft.find(id) {
            return Ok(known);
        }
        let signal = event.strip_suffix(['+', '-', '~']);
        let added = match self.events.get(event).or_else(|| self.events.get(signal?)) {
            Some(kind) => {
                let label = Label::of(id, Some(event).filter(|_| *kind == Event::Signal));
                let transition = Transition { label, ..Transition::new(id, Point::ORIGIN) };
                self.draft.add_transition(id, transition).map(End::Transition)
            }
            None if signal.is_some() => {
                Err(format!("the signal of {} is not declared", quoted(id)))
            }
            None => self.draft.add_place(id, Place::new(id, Point::ORIGIN)).map(End::Place),
        };
        self.input.check(added)
    }

    /// A node, and those that it has arcs to.
    fn arcs(&mut self, first: &str) -> Result<(), ReadError> {
        let from = self.node(first)?;
        while !self.input.is_at_line_end() {
            let (word, mut weight) = (self.input.word("a node")?, 1);
            let to = self.node(word)?;
            if self.input.eat("(") {
                weight = self.input.number()?;
                self.input.expect(")")?;
            }
            let mut from = from;
            if let (End::Transition(_), End::Transition(_)) = (from, to) {
                let id = implicit_place(first, word);
                let between = self.draft.add_place(&id, Place::default()).map(End::Place);
                let between = self.input.check(between)?;
                self.input.check(self.draft.join(from, between, None, weight, Vec::new()))?;
                from = between;
            }
            self.input.check(self.draft.join(from, to, None, weight, Vec::new()))?;
        }
        Ok(())
    }

    /// A state, and then events and states in turn.
    fn steps(&mut self, first: &str) -> Result<(), ReadError> {
        let (input, system) = (&mut self.input, self.system.get_or_insert_default());
        let mut from = input.check(system.state(first))?;
        while !input.is_at_line_end() {
            let (event, to) = (input.word("an event")?, input.word("a state")?);
            let to = input.check(system.state(to))?;
            input.check(system.step(from, event, to))?;
            from = to;
        }
        Ok(())
    }

    fn marking(&mut self) -> Result<(), ReadError> {
        let input = &mut self.input;
        input.expect("{")?;
        while !input.eat("}") {
            if input.eat("\n") || input.eat(",") {
                continue;
            }
            let id = if input.eat("<") {
                let from = input.word("a transition")?;
                input.expect(",")?;
                let to = input.word("a transition")?;
                input.expect(">")?;
                implicit_place(from, to)
            } else {
                input.word("a place, or “}”")?.to_owned()
            };
            if let Some(system) = &mut self.system {
                input.check(system.start_at(&id))?;
                continue;
            }
            // Workcraft names a place without arcs only here.
            if self.draft.find(&id).is_none() && !id.starts_with('<') {
                input.check(self.draft.add_place(&id, Place::new(&id, Point::ORIGIN)))?;
            }
            let missing = || input.error(format_args!("there is no place {}", quoted(&id)));
            let place = self.draft.places.get_mut(&id).ok_or_else(missing)?;
            let tokens = if input.eat("=") { input.number()? } else { 1 };
            place.tokens = input.check(add(place.tokens, tokens))?;
        }
        Ok(())
    }
}
