//! Finds the reader for a text, by its content alone.

use roxmltree::Node;

use super::scanner::{Scanner, Syntax};
use super::table::{Reader, TABLE};
use super::{Content, ReadError, Reading, foreign, xml};

/// Passes over the comments of every format.
static ANY: Syntax = Syntax {
    comments: &[("//", "\n"), ("#", "\n"), ("--", "\n"), ("/*", "*/"), ("{", "}")],
    is_letter: |it| it.is_ascii_alphanumeric() || it == '_',
    has_lines: false,
};

/// How a text starts, past its comments.
pub(super) struct Opening<'a> {
    pub(super) text: &'a str,
    /// The offset of the first thing that is no comment.
    pub(super) start: usize,
    /// Whether a dot comes before the word.
    pub(super) is_dotted: bool,
    /// Empty if a sign comes first.
    pub(super) word: &'a str,
    pub(super) rest: &'a str,
}

impl Opening<'_> {
    pub(super) fn is_one_of(&self, words: &[&str]) -> bool {
        !self.is_dotted && words.contains(&self.word)
    }

    pub(super) fn has_line_that_starts(&self, start: &str) -> bool {
        self.text.lines().any(|line| line.trim_start().starts_with(start))
    }
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, ReadError> {
    let mut input = Scanner::new(text, &ANY);
    let (start, is_dotted) = (text.len() - input.rest().len(), input.eat("."));
    let word = input.take(input.peek().len());
    let opening = Opening { text, start, is_dotted, word, rest: input.rest() };
    if opening.is_one_of(&[""]) && input.sees("<") {
        reading.meter.stage(0.3)?;
        return match xml::parse(text) {
            Ok(document) => read_xml(document.root_element(), reading),
            Err(_) => read_xml(xml::parse(&xml::mended(text))?.root_element(), reading),
        };
    }
    for entry in TABLE {
        if let Some(Reader::Text { recognises, read, first_pass }) = entry.reader
            && recognises(&opening)
        {
            reading.meter.stage(first_pass)?;
            return read(text, reading);
        }
    }
    Err(foreign::text(&opening, input.finish()))
}

fn read_xml(root: Node<'_, '_>, reading: &mut Reading) -> Result<Content, ReadError> {
    reading.meter.stage(0.45)?;
    for entry in TABLE {
        if let Some(Reader::Xml { recognises, read, vocabulary }) = entry.reader
            && recognises(root)
        {
            let unknown = vocabulary.unknown_in(root, &mut reading.meter)?;
            let mut sheets = read(root, reading)?;
            sheets.iter_mut().for_each(|sheet| sheet.ignored.extend(unknown.iter().cloned()));
            let nets = Content::Nets(sheets);
            return if unknown.is_empty() { Ok(nets) } else { nets.with_nodes() };
        }
    }
    Err(foreign::xml(root))
}
