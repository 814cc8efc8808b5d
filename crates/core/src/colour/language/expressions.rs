//! Parsing expressions and patterns, by precedence climbing.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::syntax::{Binding, Clause, Expr, Kind};
use super::{Diagnostic, Name, Span, Value};

/// That of `::`, the loosest operator in a pattern.
const PATTERN_POWER: u8 = 7;

pub(in crate::colour) fn parse_expression(text: &str) -> Parsed<Expr> {
    Parser::new(text).whole(Parser::expression)
}

/// An expression, or a table: the cases of a `fn` without that word.
pub(in crate::colour) fn parse_function(text: &str) -> Parsed<Expr> {
    let mut parser = Parser::new(text);
    if parser.pattern().is_ok() && parser.is_at("=>") {
        let clauses = Parser::new(text).whole(Parser::clauses)?;
        return Ok(Expr::new(Kind::Function(clauses), 0..text.len()));
    }
    parse_expression(text)
}

/// The names in an inscription, but for those that only say how long something takes.
pub fn names_outside_delays(text: &str) -> Vec<String> {
    let mut parser = Parser::new(text);
    let delays = if parser.expression().is_ok() { parser.delays } else { Vec::new() };
    let names = parser.tokens.into_iter().filter_map(|(token, span)| match token {
        Token::Name(name) if !delays.iter().any(|it| it.contains(&span.start)) => {
            Some(name.to_string())
        }
        _ => None,
    });
    names.collect()
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operators(0)
    }

    pub(super) fn pattern(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let mut pattern = self.operators(PATTERN_POWER)?;
        if self.take(":") {
            let kind = Kind::Typed(pattern.into(), self.type_expression()?.into());
            pattern = Expr::new(kind, self.since(start));
        }
        Ok(pattern)
    }

    /// The operator ahead, how tightly it binds, and whether it groups to the right.
    fn operator(&self) -> Option<(&'static str, u8, bool)> {
        let word = match self.peek() {
            Token::Fixed(word) => *word,
            Token::Name(name) if &**name == "o" => "o",
            _ => return None,
        };
        let (power, to_the_right) = match word {
            "orelse" => (0, false),
            "andalso" => (1, false),
            ":" => (2, false),
            "==" | "<><>" | "<<" | ">>" | "<<=" | ">>=" => (3, false),
            "+++" => return Some(("++", 4, false)),
            "++" | "--" => (4, false),
            "`" | "**" | "o" => (5, true),
            "=" | "<>" | "<" | ">" | "<=" | ">=" => (6, false),
            "::" | "@" | "^^" => (PATTERN_POWER, true),
            "@+" | "@++" => (PATTERN_POWER, false),
            "+" | "-" | "^" => (8, false),
            "*" | "/" | "div" | "mod" => (9, false),
            _ => return None,
        };
        Some((word, power, to_the_right))
    }

    fn operators(&mut self, loosest: u8) -> Parsed<Expr> {
        let (start, depth) = (self.span().start, self.depth);
        self.deepen()?;
        let mut left = self.application()?;
        while let Some((word, power, to_the_right)) = self.operator().filter(|it| it.1 >= loosest) {
            self.advance();
            if word.starts_with("@+") {
                let delay = self.operators(power + 1)?;
                self.delays.push(delay.span);
                continue;
            }
            let kind = if word == ":" {
                Kind::Typed(left.into(), self.type_expression()?.into())
            } else {
                join(left, word, self.operators(power + u8::from(!to_the_right))?)
            };
            if !matches!(kind, Kind::Sum(_)) {
                self.deepen()?;
            }
            left = Expr::new(kind, self.since(start));
        }
        self.depth = depth;
        Ok(left)
    }

    fn application(&mut self) -> Parsed<Expr> {
        let (start, depth) = (self.span().start, self.depth);
        if let Some(kind) = self.open_ended()? {
            return Ok(Expr::new(kind, self.since(start)));
        }
        let mut left = self.atom()?;
        if let Kind::Name(name) = &left.kind
            && self.take("as")
        {
            return Ok(Expr::new(
                Kind::Layered(name.clone(), self.pattern()?.into()),
                self.since(start),
            ));
        }
        while self.is_at_atom() {
            self.deepen()?;
            left = Expr::new(Kind::Apply([left, self.atom()?].into()), self.since(start));
        }
        self.depth = depth;
        Ok(left)
    }

    /// The forms that reach as far to the right as they can.
    fn open_ended(&mut self) -> Parsed<Option<Kind>> {
        Ok(Some(if self.take("if") {
            let condition = self.expression()?;
            self.expect("then")?;
            let then = self.expression()?;
            self.expect("else")?;
            Kind::If([condition, then, self.expression()?].into())
        } else if self.take("case") {
            let subject = self.expression()?;
            self.expect("of")?;
            Kind::Case(subject.into(), self.clauses()?)
        } else if self.take("fn") {
            Kind::Function(self.clauses()?)
        } else if self.take("raise") {
            let start = self.span().start;
            self.application()?;
            Kind::Raise(self.text[self.since(start)].into())
        } else {
            return Ok(None);
        }))
    }

    fn clauses(&mut self) -> Parsed<Vec<Clause>> {
        self.separated("|", |parser| {
            let pattern = parser.pattern()?;
            parser.expect("=>")?;
            Ok(Clause { pattern, body: parser.expression()? })
        })
    }

    pub(super) fn is_at_atom(&self) -> bool {
        match self.peek() {
            Token::Name(name) => &**name != "o",
            Token::Int(_) | Token::Real(_) | Token::Char(_) | Token::Text(_) => true,
            Token::Fixed(word) => {
                matches!(*word, "(" | "[" | "{" | "#" | "_" | "~" | "!" | "let" | "op")
            }
            _ => false,
        }
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr> {
        if !self.is_at_atom() && !self.is_at("o") {
            return Err(self.unexpected("a value"));
        }
        let (token, start) = (self.peek().clone(), self.span().start);
        self.advance();
        let kind = match token {
            Token::Int(number) => Kind::Literal(Value::Int(number)),
            Token::Real(number) => Kind::Real(Value::from_real(number).unwrap_or_default()),
            Token::Char(letter) => Kind::Literal(Value::Char(letter)),
            Token::Text(text) => Kind::Literal(Value::Text(text)),
            Token::Name(name) => Kind::Name(name),
            Token::Fixed("(") => match <[Expr; 1]>::try_from(self.items(")")?) {
                Ok([only]) => only.kind,
                Err(items) => Kind::Tuple(items),
            },
            Token::Fixed("[") => Kind::List(self.items("]")?),
            Token::Fixed("{") if self.take("}") => Kind::Tuple(Vec::new()),
            Token::Fixed("{") => self.record()?,
            Token::Fixed("#") => Kind::Selector(self.label()?),
            Token::Fixed(sign @ ("~" | "!")) => Kind::Name(sign.into()),
            Token::Fixed("let") => self.let_in()?,
            Token::Fixed("op") => {
                let (word, ..) = self.operator().ok_or_else(|| self.unexpected("an operator"))?;
                self.advance();
                Kind::Name(word.into())
            }
            _ => Kind::Wildcard,
        };
        Ok(Expr::new(kind, self.since(start)))
    }

    fn items(&mut self, closer: &str) -> Parsed<Vec<Expr>> {
        let items =
            if self.is_at(closer) { Vec::new() } else { self.separated(",", Self::sequence)? };
        self.expect(closer)?;
        Ok(items)
    }

    /// `a; b`, which has the value of `b`.
    pub(super) fn sequence(&mut self) -> Parsed<Expr> {
        let (start, mut earlier, mut last) = (self.span().start, Vec::new(), self.expression()?);
        while self.take(";") && !self.is_at(")") && !self.is_at("end") {
            let pattern = Expr::new(Kind::Wildcard, last.span.clone());
            earlier.push(Binding::Value(Clause {
                pattern,
                body: std::mem::replace(&mut last, self.expression()?),
            }));
        }
        Ok(if earlier.is_empty() {
            last
        } else {
            Expr::new(Kind::Let(earlier, last.into()), self.since(start))
        })
    }

    fn label(&mut self) -> Parsed<Name> {
        let Token::Int(number) = *self.peek() else { return self.name() };
        self.advance();
        Ok(number.to_string().into())
    }

    fn record(&mut self) -> Parsed<Kind> {
        let (start, mut is_open) = (self.span().start, false);
        let fields = self.separated(",", |parser| {
            if parser.take("...") {
                is_open = true;
                return Ok(None);
            }
            let (span, label) = (parser.span(), parser.name()?);
            let punned = Expr::new(Kind::Name(label.clone()), span);
            Ok(Some((label, if parser.take("=") { parser.expression()? } else { punned })))
        })?;
        let fields = by_label(fields.into_iter().flatten().collect(), &self.since(start))?;
        self.expect("}")?;
        Ok(Kind::Record(fields, is_open))
    }
}

fn join(left: Expr, word: &'static str, right: Expr) -> Kind {
    match (word, left) {
        ("++", Expr { kind: Kind::Sum(mut terms), .. }) => {
            terms.push(right);
            Kind::Sum(terms)
        }
        ("++", left) => Kind::Sum(vec![left, right]),
        (_, left) => Kind::Infix(word, [left, right].into()),
    }
}

pub(super) fn by_label<T>(mut fields: Vec<(Name, T)>, span: &Span) -> Parsed<Vec<(Name, T)>> {
    fields.sort_by(|a, b| a.0.cmp(&b.0));
    match fields.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(Diagnostic::new(span, format!("“{}” is given twice", pair[0].0))),
        None => Ok(fields),
    }
}
