//! A cursor over the tokens of a text, which the parsers of each construct share.

use super::lexer::{Token, tokens};
use super::{Diagnostic, Name, Span};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// All that walks an expression recurses, so this bounds the stack.
const DEEPEST: usize = 120;

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Vec<(Token, Span)>,
    pub(super) at: usize,
    pub(super) depth: usize,
    /// The delays that have been passed over, since time is set aside.
    pub(super) delays: Vec<Span>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, tokens: tokens(text), at: 0, depth: 0, delays: Vec::new() }
    }

    pub(super) fn whole<T>(mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let result = read(&mut self)?;
        while self.take(";") {}
        if *self.peek() == Token::End { Ok(result) } else { Err(self.unexpected("the end")) }
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.at].0
    }

    pub(super) fn span(&self) -> Span {
        self.tokens[self.at].1.clone()
    }

    /// From an offset to the end of the last token taken.
    pub(super) fn since(&self, start: usize) -> Span {
        start..self.tokens[self.at.saturating_sub(1)].1.end.max(start)
    }

    pub(super) fn advance(&mut self) {
        self.at = (self.at + 1).min(self.tokens.len() - 1);
    }

    pub(super) fn is_at(&self, word: &str) -> bool {
        match self.peek() {
            Token::Fixed(fixed) => *fixed == word,
            Token::Name(name) => &**name == word,
            _ => false,
        }
    }

    pub(super) fn take(&mut self, word: &str) -> bool {
        let found = self.is_at(word);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.take(word) { Ok(()) } else { Err(self.unexpected(&format!("“{word}”"))) }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let span = self.span();
        let found = &self.text[span.clone()];
        match self.peek() {
            Token::Bad(message) => Diagnostic::new(&span, *message),
            Token::End => Diagnostic::new(&span, format!("{wanted} is missing at the end")),
            Token::Fixed(":=") => Diagnostic::outside(&span, "changing a reference (“:=”)"),
            Token::Fixed(
                "abstype" | "datatype" | "functor" | "handle" | "infix" | "infixr" | "nonfix"
                | "open" | "signature" | "structure" | "type" | "while",
            ) => Diagnostic::outside(&span, format!("“{found}”")),
            _ => Diagnostic::new(&span, format!("expected {wanted}, not “{found}”")),
        }
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        let Token::Name(name) = self.peek().clone() else { return Err(self.unexpected("a name")) };
        self.advance();
        Ok(name)
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.take(separator) {
            items.push(read(self)?);
        }
        Ok(items)
    }

    pub(super) fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Diagnostic::new(&self.span(), "this is nested too deeply"));
        }
        Ok(())
    }
}
