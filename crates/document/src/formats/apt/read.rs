use foldhash::HashMap;
use kurbo::Point;
use refinet_core::net::ArcKind;

use super::SECTIONS;
use crate::formats::draft::{Draft, add};
use crate::formats::error::excerpt;
use crate::formats::scanner::{Scanner, Syntax};
use crate::formats::systems::SystemDraft;
use crate::formats::{Content, ReadError, Reading};
use crate::model::{Label, Place, Transition};

static SYNTAX: Syntax = Syntax {
    comments: &[("//", "\n"), ("/*", "*/")],
    is_letter: |it| {
        it.is_ascii_alphanumeric() || it == '_' || !(it.is_ascii() || it.is_whitespace())
    },
    has_lines: false,
};

struct Reader<'a, 'r> {
    input: Scanner<'a>,
    reading: &'r mut Reading,
    net: Draft,
    system: SystemDraft,
    /// The event that each label of a transition system stands for.
    events: HashMap<&'a str, String>,
    is_system: Option<bool>,
    /// Sections come in any order, so a first pass declares the nodes and a second connects them.
    is_declaring: bool,
}

pub(in crate::formats) fn read(text: &str, reading: &mut Reading) -> Result<Content, ReadError> {
    let mut reader = Reader {
        input: Scanner::new(text, &SYNTAX),
        reading,
        net: Draft::default(),
        system: SystemDraft::default(),
        events: HashMap::default(),
        is_system: None,
        is_declaring: true,
    };
    let mut later = Vec::new();
    while !reader.input.is_at_end() {
        let start = reader.input.clone();
        if reader.section()? {
            later.push(start);
        }
    }
    reader.input.finish()?;
    let is_system = reader.is_system.ok_or_else(|| reader.input.expected("“.type”"))?;
    reader.is_declaring = false;
    reader.reading.meter.stage(0.5)?;
    for start in later {
        reader.input = start;
        reader.section()?;
    }
    if !is_system {
        return Ok(Content::Nets(vec![reader.net.finish(reader.reading)?]));
    }
    if !reader.net.sheet.description.is_empty() {
        reader.reading.leave_out("the description");
    }
    reader.system.finish(reader.net.sheet.name, reader.reading).map(Content::System)
}

/// The options that are kept, and whether `initial` is among them.
#[derive(Default)]
struct Options {
    name: Option<String>,
    label: Option<String>,
    is_initial: bool,
}

impl<'a> Reader<'a, '_> {
    /// Whether the section refers to nodes.
    fn section(&mut self) -> Result<bool, ReadError> {
        self.input.expect(".")?;
        let section = self.input.peek();
        if !SECTIONS.contains(&section) {
            return Err(self.input.expected("a section such as “places” or “states”"));
        }
        self.input.eat(section);
        let is_system = match section {
            "name" | "description" | "options" => self.is_system,
            "type" => match self.input.word("PN, LPN or LTS")? {
                "PN" | "LPN" => Some(false),
                "LTS" => Some(true),
                _ => return Err(self.input.error("the type must be PN, LPN or LTS")),
            },
            _ => Some(matches!(section, "states" | "labels" | "arcs")),
        };
        if std::mem::replace(&mut self.is_system, is_system).is_some_and(|it| Some(it) != is_system)
        {
            return Err(self.input.error("this mixes a net and a transition system"));
        }
        match section {
            "type" => {}
            "name" => self.net.sheet.name = self.string()?,
            "description" => self.net.sheet.description = self.string()?,
            _ => {
                while !self.input.is_at_end() && !self.input.sees(".") {
                    self.reading.meter.step(self.input.progress())?;
                    self.entry(section)?;
                }
            }
        }
        Ok(matches!(section, "flows" | "initial_marking" | "final_markings" | "arcs"))
    }

    fn entry(&mut self, section: &str) -> Result<(), ReadError> {
        match section {
            "options" => self.option_list().map(drop),
            "flows" => self.flow(),
            "initial_marking" | "final_markings" => self.marking(section == "final_markings"),
            "arcs" => self.step(),
            _ => self.declaration(section),
        }
    }

    fn declaration(&mut self, section: &str) -> Result<(), ReadError> {
        let id = self.input.word("a name")?;
        let at = self.input.clone();
        let Options { name, label, is_initial } = self.options()?;
        let name = name.unwrap_or_else(|| id.to_owned());
        at.check(match section {
            "places" => self.net.add_place(id, Place::new(name, Point::ORIGIN)).map(drop),
            "transitions" => {
                let label = Label::of(&name, Some(label.as_deref().unwrap_or(id)));
                let transition = Transition { label, ..Transition::new(name, Point::ORIGIN) };
                self.net.add_transition(id, transition).map(drop)
            }
            "states" => self.system.declare(id, if name == id { "" } else { &name }, is_initial),
            _ => {
                self.events.insert(id, name);
                Ok(())
            }
        })
    }

    fn options(&mut self) -> Result<Options, ReadError> {
        if !self.input.eat("[") {
            return Ok(Options::default());
        }
        let options = self.option_list()?;
        self.input.expect("]")?;
        Ok(options)
    }

    fn option_list(&mut self) -> Result<Options, ReadError> {
        let mut options = Options::default();
        loop {
            let key = self.input.word("an option")?;
            let value = self.input.eat("=").then(|| self.value()).transpose()?;
            match key {
                "name" => options.name = value,
                "label" => options.label = value,
                "initial" => options.is_initial = value.is_none_or(|it| it != "false"),
                _ => self.reading.leave_out(format!("the option {}", excerpt(key))),
            }
            if !self.input.eat(",") {
                return Ok(options);
            }
        }
    }

    /// APT has no escapes: a backslash is a letter like any other.
    fn string(&mut self) -> Result<String, ReadError> {
        let inside = self.input.rest().strip_prefix('"');
        let inside = inside.ok_or_else(|| self.input.expected("text in quotes"))?;
        let text = inside.split_once('"').map(|(text, _)| text);
        self.input.take(text.map_or(0, |text| text.len() + 2));
        text.map(str::to_owned).ok_or_else(|| self.input.error("this \" is never closed"))
    }

    fn value(&mut self) -> Result<String, ReadError> {
        if self.input.sees("\"") {
            return self.string();
        }
        let rest = self.input.rest();
        let is_part = |it: char| it.is_ascii_alphanumeric() || matches!(it, '-' | '.' | '_');
        match rest.find(|it| !is_part(it)).unwrap_or(rest.len()) {
            0 => Err(self.input.expected("a value")),
            length => Ok(self.input.take(length).to_owned()),
        }
    }

    /// The node that was just named; `None` on the first pass.
    fn found<T>(&self, node: Option<T>, kind: &str, id: &str) -> Result<Option<T>, ReadError> {
        match node {
            _ if self.is_declaring => Ok(None),
            None => Err(self.input.error(format!("no {kind} is named {}", excerpt(id)))),
            known => Ok(known),
        }
    }

    /// `{a, 2*b}`
    fn bag(&mut self) -> Result<Vec<(usize, u64)>, ReadError> {
        let mut entries = Vec::new();
        self.input.expect("{")?;
        while !self.input.eat("}") {
            let (mut id, mut count) = (self.input.word("a place")?, 1);
            if self.input.sees("*") {
                count = self.input.check(crate::formats::text::count(id))?;
                self.input.eat("*");
                id = self.input.word("a place")?;
            }
            let place = self.found(self.net.places.get_index_of(id), "place", id)?;
            entries.extend(place.map(|place| (place, count)));
            if !self.input.eat(",") && !self.input.sees("}") {
                return Err(self.input.expected("“,” or “}”"));
            }
        }
        Ok(entries)
    }

    fn flow(&mut self) -> Result<(), ReadError> {
        let id = self.input.word("a transition")?;
        let transition = self.found(self.net.transitions.get_index_of(id), "transition", id)?;
        for (sign, kind) in [(":", ArcKind::Input), ("->", ArcKind::Output)] {
            self.input.expect(sign)?;
            for (place, weight) in self.bag()? {
                let Some(transition) = transition else { continue };
                self.input.check(self.net.link((place, transition), kind, weight))?;
            }
        }
        self.options().map(drop)
    }

    fn marking(&mut self, is_final: bool) -> Result<(), ReadError> {
        let bag = self.bag()?;
        if is_final
            && !self.is_declaring
            && std::mem::replace(&mut self.net.sheet.declares_final, true)
        {
            self.net.ignore("all final markings but the first");
            return Ok(());
        }
        for (place, tokens) in bag {
            let place = &mut self.net.places[place];
            let held = if is_final { &mut place.final_tokens } else { &mut place.tokens };
            *held = self.input.check(add(*held, tokens))?;
        }
        Ok(())
    }

    fn step(&mut self) -> Result<(), ReadError> {
        let from = self.input.word("a state")?;
        let from = self.found(self.system.find(from), "state", from)?;
        let label = self.input.word("a label")?;
        let to = self.input.word("a state")?;
        if let Some((from, to)) = from.zip(self.found(self.system.find(to), "state", to)?) {
            let event = self.events.get(label).map_or(label, String::as_str);
            self.input.check(self.system.step(from, event, to))?;
        }
        self.options().map(drop)
    }
}
