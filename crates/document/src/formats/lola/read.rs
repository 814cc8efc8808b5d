use kurbo::Point;
use refinet_core::net::{ArcKind, Port};

use super::{SECTIONS, is_letter};
use crate::formats::draft::{Draft, add};
use crate::formats::error::excerpt;
use crate::formats::scanner::{Scanner, Syntax};
use crate::formats::{ReadError, Reading};
use crate::model::{Label, Place, Sheet, Transition};

static SYNTAX: Syntax =
    Syntax { comments: &[("{", "}"), ("/*", "*/")], is_letter, has_lines: false };

struct Reader<'a, 'r> {
    input: Scanner<'a>,
    draft: Draft,
    reading: &'r mut Reading,
}

pub(in crate::formats) fn read(text: &str, reading: &mut Reading) -> Result<Sheet, ReadError> {
    let mut reader =
        Reader { input: Scanner::new(text, &SYNTAX), draft: Draft::default(), reading };
    if is_open(reader.input.clone()) {
        reader.open_places()?;
    } else {
        reader.input.expect_word("PLACE")?;
        reader.place_lists(None, &["MARKING"])?;
        reader.input.expect_word("MARKING")?;
    }
    for (place, tokens) in reader.bag()? {
        let held = &mut reader.draft.places[place].tokens;
        *held = reader.input.check(add(*held, tokens))?;
    }
    reader.ending()?;
    while !reader.input.is_at_end() {
        if ["FORMULA", "ANALYSE"].contains(&reader.input.peek()) {
            reader.reading.leave_out("the formula or task at the end");
            break;
        }
        reader.transition()?;
    }
    reader.input.finish()?;
    reader.draft.finish(reader.reading)
}

/// The two formats name their initial markings differently.
fn is_open(mut input: Scanner<'_>) -> bool {
    let starts_open = input.peek() == "INTERFACE"
        || (input.clone().eat_word("PLACE") && {
            input.eat_word("PLACE");
            SECTIONS.contains(&input.peek())
        });
    while let Some(first) = input.rest().chars().next() {
        match input.peek() {
            "MARKING" => return false,
            "INITIALMARKING" => return true,
            word => input.take(word.len().max(first.len_utf8())),
        };
    }
    starts_open
}

impl<'a> Reader<'a, '_> {
    fn open_places(&mut self) -> Result<(), ReadError> {
        loop {
            let section = self.input.peek();
            if !SECTIONS.contains(&section) {
                return Err(self.input.expected("INITIALMARKING"));
            }
            self.input.eat(section);
            match section {
                "INITIALMARKING" => return Ok(()),
                "PLACE" | "INTERNAL" => self.place_lists(None, &SECTIONS)?,
                "INPUT" => self.place_lists(Some(Port::Input), &SECTIONS)?,
                "OUTPUT" => self.place_lists(Some(Port::Output), &SECTIONS)?,
                "SYNCHRONOUS" => drop(self.words()?),
                "ROLES" => self.roles()?,
                "PORT" | "PORTS" => {
                    self.reading.leave_out("the grouping of interface places into ports");
                    while !SECTIONS.contains(&self.input.peek()) {
                        self.input.word("a port's name")?;
                        if self.input.eat(":") {
                            self.words()?;
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn place_lists(&mut self, port: Option<Port>, until: &[&str]) -> Result<(), ReadError> {
        while !until.contains(&self.input.peek()) && !self.input.is_at_end() {
            if self.input.eat_word("SAFE") {
                self.reading.leave_out("the bounds that SAFE promises");
                if !self.input.sees(":") {
                    self.input.number()?;
                }
                self.input.expect(":")?;
            }
            self.list(|reader| {
                let id = reader.input.word("a place")?;
                let place = Place { port, ..Place::new(id, Point::ORIGIN) };
                reader.input.check(reader.draft.add_place(id, place))
            })?;
        }
        Ok(())
    }

    /// Items between commas, up to a semicolon.
    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        let mut items = Vec::new();
        while !self.input.eat(";") {
            self.reading.meter.step(self.input.progress())?;
            items.push(item(self)?);
            if !self.input.eat(",") && !self.input.sees(";") {
                return Err(self.input.expected("“,” or “;”"));
            }
        }
        Ok(items)
    }

    fn words(&mut self) -> Result<Vec<&'a str>, ReadError> {
        self.list(|reader| reader.input.word("a name"))
    }

    fn roles(&mut self) -> Result<(), ReadError> {
        self.reading.leave_out("roles");
        self.words().map(drop)
    }

    fn bag(&mut self) -> Result<Vec<(usize, u64)>, ReadError> {
        self.list(|reader| {
            let id = reader.input.word("a place")?;
            let missing = || reader.input.error(format!("no place is named {}", excerpt(id)));
            let place = reader.draft.places.get_index_of(id).ok_or_else(missing)?;
            Ok((place, if reader.input.eat(":") { reader.input.number()? } else { 1 }))
        })
    }

    fn ending(&mut self) -> Result<(), ReadError> {
        let marking = if self.input.eat_word("FINALMARKING") {
            let first = self.bag()?;
            while !self.input.is_at_end() && self.input.peek() != "TRANSITION" {
                self.draft.ignore("all final markings but the first");
                self.bag()?;
            }
            Some(first)
        } else if self.input.eat_word("FINALCONDITION") {
            self.condition()?
        } else {
            self.input.eat_word("NOFINALMARKING");
            self.input.eat(";");
            None
        };
        self.draft.sheet.declares_final = marking.is_some();
        for (place, tokens) in marking.unwrap_or_default() {
            let held = &mut self.draft.places[place].final_tokens;
            *held = self.input.check(add(*held, tokens))?;
        }
        Ok(())
    }

    /// The marking that a final condition describes, if it describes just one.
    fn condition(&mut self) -> Result<Option<Vec<(usize, u64)>>, ReadError> {
        let mut words = Vec::new();
        while !self.input.eat(";") {
            if !self.input.eat("(") && !self.input.eat(")") {
                words.push(self.input.word("a condition that ends in “;”")?);
            }
        }
        let marking = self.only_marking(&words);
        if marking.is_none() && !matches!(words[..], [] | ["FALSE"]) {
            self.draft.ignore("the final condition");
        }
        Ok(marking)
    }

    fn only_marking(&self, words: &[&str]) -> Option<Vec<(usize, u64)>> {
        let places = &self.draft.places;
        let (mut wanted, mut rest_is_empty) = (vec![None; places.len()], false);
        for term in words.split(|word| *word == "AND") {
            let spaced = term.join(" ");
            match spaced.as_str() {
                "ALL_OTHER_PLACES_EMPTY" | "ALL_OTHER_INTERNAL_PLACES_EMPTY" => {
                    rest_is_empty = true
                }
                "ALL_PLACES_EMPTY" if words.len() == 1 => rest_is_empty = true,
                "ALL_OTHER_EXTERNAL_PLACES_EMPTY" => {}
                equation => {
                    let (place, tokens) = equation.rsplit_once('=')?;
                    let tokens: u64 = tokens.trim().parse().ok()?;
                    let earlier = wanted[places.get_index_of(place.trim())?].replace(tokens);
                    earlier.is_none_or(|earlier| earlier == tokens).then_some(())?;
                }
            }
        }
        let is_complete =
            places.values().zip(&wanted).all(|(it, n)| it.port.is_some() || n.is_some());
        let marking = wanted.into_iter().enumerate().filter_map(|(place, n)| Some((place, n?)));
        (rest_is_empty || is_complete).then(|| marking.collect())
    }

    fn transition(&mut self) -> Result<(), ReadError> {
        self.reading.meter.step(self.input.progress())?;
        self.input.expect_word("TRANSITION")?;
        let id = self.input.word("the transition's name")?;
        let transition = self.draft.add_transition(id, Transition::new(id, Point::ORIGIN));
        let transition = self.input.check(transition)?;
        if self.input.eat_word("WEAK") || self.input.eat_word("STRONG") {
            self.input.expect_word("FAIR")?;
            self.draft.ignore("fairness");
        }
        if self.input.eat_word("COST") {
            self.reading.leave_out("costs");
            self.words()?;
        }
        if self.input.eat_word("ROLES") {
            self.roles()?;
        }
        for (keyword, kind) in [("CONSUME", ArcKind::Input), ("PRODUCE", ArcKind::Output)] {
            self.input.expect_word(keyword)?;
            for (place, weight) in self.bag()? {
                self.input.check(self.draft.link((place, transition), kind, weight))?;
            }
        }
        if self.input.eat_word("SYNCHRONIZE") {
            let channels = self.words()?.join(", ");
            if !channels.is_empty() {
                self.draft.ignore("synchronous channels");
                self.draft.transitions[transition].label = Label::of(id, Some(&channels));
            }
        }
        if self.input.eat_word("CONSTRAIN") {
            self.reading.leave_out("constraint labels");
            self.words()?;
        }
        Ok(())
    }
}
