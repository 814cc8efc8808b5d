//! The words and signs of a text format, with errors that know their line and column.

use std::fmt::Display;

use super::ReadError;
use super::error::excerpt;
use super::text::count;

pub(super) struct Syntax {
    /// How each kind of comment opens and closes.
    pub(super) comments: &'static [(&'static str, &'static str)],
    pub(super) is_letter: fn(char) -> bool,
    /// Whether the end of a line is a sign, and not a blank.
    pub(super) has_lines: bool,
}

/// It always rests on the start of a token, or at the end.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
    syntax: &'static Syntax,
    /// Where the token that was taken last starts.
    last: usize,
    open_comment: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, syntax: &'static Syntax) -> Self {
        let mut scanner = Self { text, rest: text, syntax, last: 0, open_comment: None };
        scanner.take(0);
        scanner
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// How many bytes have been taken, and how many there are.
    pub(super) fn progress(&self) -> (usize, usize) {
        (self.offset(), self.text.len())
    }

    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes a token of `length` bytes, and the blanks and comments after it.
    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let (token, syntax) = (&self.rest[..length], self.syntax);
        self.last = self.offset();
        self.rest = &self.rest[length..];
        loop {
            let is_blank = |it: char| it.is_whitespace() && !(syntax.has_lines && it == '\n');
            self.rest = self.rest.trim_start_matches(is_blank);
            let Some((open, close)) = syntax.comments.iter().find(|it| self.rest.starts_with(it.0))
            else {
                return token;
            };
            let inside = &self.rest[open.len()..];
            self.rest = match (inside.find(close), *close) {
                (end, "\n") => &inside[end.unwrap_or(inside.len())..],
                (Some(end), _) => &inside[end + close.len()..],
                (None, _) => {
                    self.open_comment = Some(self.offset());
                    ""
                }
            };
        }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn is_at_line_end(&self) -> bool {
        self.is_at_end() || self.sees("\n")
    }

    pub(super) fn sees(&self, sign: &str) -> bool {
        self.rest.starts_with(sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        self.sees(sign) && !self.take(sign.len()).is_empty()
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), ReadError> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(format_args!("“{sign}”"))) }
    }

    /// Empty if no word comes next.
    pub(super) fn peek(&self) -> &'a str {
        &self.rest[..self.rest.find(|it| !(self.syntax.is_letter)(it)).unwrap_or(self.rest.len())]
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.sees(word) && self.peek() == word && self.eat(word)
    }

    pub(super) fn expect_word(&mut self, word: &str) -> Result<(), ReadError> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(word)) }
    }

    pub(super) fn word(&mut self, what: &str) -> Result<&'a str, ReadError> {
        match self.peek().len() {
            0 => Err(self.expected(what)),
            length => Ok(self.take(length)),
        }
    }

    pub(super) fn number(&mut self) -> Result<u64, ReadError> {
        let word = self.word("a number")?;
        self.check(count(word))
    }

    /// Text between two signs, in which a backslash makes either of them or itself plain.
    pub(super) fn enclosed(&mut self, open: char, close: char) -> Result<String, ReadError> {
        if !self.rest.starts_with(open) {
            return Err(self.expected(format_args!("text between {open} and {close}")));
        }
        let (mut text, mut letters) = (String::new(), self.rest.char_indices().skip(1).peekable());
        while let Some((offset, letter)) = letters.next() {
            if letter == close {
                self.take(offset + 1);
                return Ok(text);
            }
            let escaped =
                letters.next_if(|it| letter == '\\' && [open, close, '\\'].contains(&it.1));
            text.push(escaped.map_or(letter, |it| it.1));
        }
        Err(ReadError::at(self.text, self.offset(), format_args!("this {open} is never closed")))
    }

    /// Takes the rest of the line, up to but not including its end.
    pub(super) fn line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').unwrap_or(self.rest.len()))
    }

    pub(super) fn end_line(&mut self) -> Result<(), ReadError> {
        if self.is_at_end() || self.eat("\n") {
            Ok(())
        } else {
            Err(self.expected("the end of the line"))
        }
    }

    /// Refuses a file that ends inside a comment.
    pub(super) fn finish(&self) -> Result<(), ReadError> {
        let unclosed = |offset| ReadError::at(self.text, offset, "this comment is never closed");
        self.open_comment.map(unclosed).map_or(Ok(()), Err)
    }

    pub(super) fn expected(&self, what: impl Display) -> ReadError {
        let cause = match self.rest.split_whitespace().next() {
            _ if self.sees("\n") => format!("expected {what}, but the line ends"),
            Some(found) => format!("expected {what}, found {}", excerpt(found)),
            None => format!("expected {what}, but the file ends; it may be cut off"),
        };
        self.finish().err().unwrap_or_else(|| ReadError::at(self.text, self.offset(), cause))
    }

    /// An error at the token that was taken last.
    pub(super) fn error(&self, cause: impl Display) -> ReadError {
        ReadError::at(self.text, self.last, cause)
    }

    pub(super) fn check<T>(&self, result: Result<T, String>) -> Result<T, ReadError> {
        result.map_err(|cause| self.error(cause))
    }
}

/// The inverse of [`Scanner::enclosed`].
pub(super) fn enclose(text: &str, open: char, close: char) -> String {
    let escaped = text.chars().flat_map(|letter| {
        [open, close, '\\'].contains(&letter).then_some('\\').into_iter().chain([letter])
    });
    [open].into_iter().chain(escaped).chain([close]).collect()
}
