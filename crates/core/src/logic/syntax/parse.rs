//! Reads a condition by the precedence of its signs. Sums and statements share one grammar, since
//! a parenthesis can open either.

use std::ops::Range;

use super::ConditionError;
use super::names::{Kind, Prefer, gauge_id, resolve};
use super::sums::{Sum, Value, combine};
use super::tokens::{Sign, Spanned, Token, split};
use super::words::Keyword;
use crate::logic::Formula;
use crate::net::{Net, Node, PlaceId};

const DEEPEST: usize = 60;

pub(super) type Read<T> = Result<T, ConditionError>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Loosest,
    Implies,
    Or,
    And,
    Until,
    Comparison,
    Sum,
    Product,
}

/// How tightly the sign binds, and what has to bind more tightly to belong to its right side.
fn binding(sign: Sign) -> Option<[Binding; 2]> {
    match sign {
        Sign::Implies => Some([Binding::Implies, Binding::Loosest]),
        Sign::Or => Some([Binding::Or; 2]),
        Sign::And => Some([Binding::And; 2]),
        Sign::Until | Sign::Unless => Some([Binding::Until, Binding::And]),
        Sign::Plus | Sign::Minus => Some([Binding::Sum; 2]),
        Sign::Times => Some([Binding::Product; 2]),
        Sign::Not | Sign::Open | Sign::Close | Sign::Tokens | Sign::Comma => None,
        _ => Some([Binding::Comparison; 2]),
    }
}

/// What a word was taken for.
pub(super) enum Meaning {
    Node(Node),
    /// A keyword that a place's name would override.
    Constant,
}

pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) rest: &'a [Spanned],
    pub(super) net: &'a Net,
    pub(super) prefer: Prefer,
    pub(super) is_temporal: bool,
    pub(super) meanings: Vec<(Range<usize>, Meaning)>,
    /// The first unknown name. Reading goes on, so that the other names get their meanings.
    unknown: Option<ConditionError>,
}

pub(in crate::logic) fn condition(text: &str, net: &Net, prefer: Prefer) -> Read<Formula> {
    let tokens = split(text)?;
    let mut reader = Reader::new(text, &tokens, net, prefer, false);
    let read = reader.statement(Binding::Loosest, 0);
    reader.finish(read)
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        text: &'a str,
        rest: &'a [Spanned],
        net: &'a Net,
        prefer: Prefer,
        is_temporal: bool,
    ) -> Self {
        Self { text, rest, net, prefer, is_temporal, meanings: Vec::new(), unknown: None }
    }

    /// What was read, if that was all of the text.
    pub(super) fn finish<T>(self, read: Read<T>) -> Read<T> {
        let read = self.unknown.map_or(read, Err)?;
        let Some((token, span)) = self.rest.first() else { return Ok(read) };
        let word = &self.text[span.clone()];
        let message = match token {
            Token::Sign(Sign::Close) => format!("this “{word}” closes nothing"),
            _ => format!("a sign, “and” or “or” is missing before “{word}”"),
        };
        Err(ConditionError::new(message, span))
    }

    pub(super) fn missing(&self, what: &str) -> ConditionError {
        self.fault(format!("{what} is missing"))
    }

    fn fault(&self, message: impl Into<String>) -> ConditionError {
        let end = self.text.len()..self.text.len();
        ConditionError::new(message, self.rest.first().map_or(&end, |(_, span)| span))
    }

    pub(super) fn take(&mut self, sign: Sign) -> bool {
        self.rest.first().is_some_and(|(token, _)| *token == Token::Sign(sign))
            && self.rest.split_off_first().is_some()
    }

    pub(super) fn close(&mut self) -> Read<()> {
        if self.take(Sign::Close) { Ok(()) } else { Err(self.missing("a “)”")) }
    }

    /// The sign between two operands that comes next.
    pub(super) fn infix(&self) -> Option<Sign> {
        match (self.keyword(0), &self.rest.first()?.0) {
            (Some(Keyword::Until), _) => Some(Sign::Until),
            (Some(Keyword::Unless), _) => Some(Sign::Unless),
            (Some(Keyword::Implies), _) => Some(Sign::Implies),
            (_, Token::Sign(sign)) => binding(*sign).map(|_| *sign),
            _ => None,
        }
    }

    pub(super) fn statement(&mut self, floor: Binding, depth: usize) -> Read<Formula> {
        self.tighter_than(floor, depth).map(Value::statement)
    }

    fn tighter_than(&mut self, floor: Binding, depth: usize) -> Read<Value> {
        let mut left = self.operand(depth)?;
        while let (Some(sign), [(_, span), rest @ ..]) = (self.infix(), self.rest)
            && let Some([own, right]) = binding(sign).filter(|[own, _]| *own > floor)
        {
            self.rest = rest;
            let right = self.tighter_than(right, depth + usize::from(right < own))?;
            left = combine(left, sign, right).map_err(|why| ConditionError::new(why, span))?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Read<Value> {
        let [(token, span), rest @ ..] = self.rest else {
            return Err(self.missing("a place or a number"));
        };
        if depth > DEEPEST {
            return Err(self.fault("the condition is nested too deeply"));
        } else if let Some(formula) = self.keyworded(depth)? {
            return Ok(Value::Statement(formula));
        }
        let factors = match token {
            Token::Number(number) => {
                self.rest = rest;
                return Ok(Value::Sum(Sum { constant: (*number).into(), ..Sum::default() }));
            }
            _ if self.take(Sign::Not) => {
                let denied = self.statement(Binding::Until, depth + 1)?;
                return Ok(Value::Statement(Formula::Not(denied.into())));
            }
            _ if self.take(Sign::Minus) => {
                let (zero, operand) = (Value::Sum(Sum::default()), self.operand(depth + 1)?);
                return combine(zero, Sign::Minus, operand)
                    .map_err(|why| ConditionError::new(why, span));
            }
            _ if self.take(Sign::Open) => {
                let inside = self.tighter_than(Binding::Loosest, depth + 1)?;
                return self.close().map(|()| inside);
            }
            _ if self.take(Sign::Tokens) => self
                .net
                .places()
                .filter(|it| !self.net.place(*it).is_gauge)
                .map(|it| (it, 1))
                .collect(),
            _ => self.place()?.map(|it| (it, 1)).into_iter().collect(),
        };
        Ok(Value::Sum(Sum { factors, constant: 0 }))
    }

    /// A place, or with colours in braces the gauge that counts those on it.
    fn place(&mut self) -> Read<Option<PlaceId>> {
        let place = self.node(Kind::Place)?.and_then(Node::place);
        let [(Token::Colours(colours), span), rest @ ..] = self.rest else { return Ok(place) };
        self.rest = rest;
        let gauge = place.and_then(|it| self.net.find(&gauge_id(self.net, it, colours))?.place());
        if gauge.is_none() {
            let why = "braces name colours, and this net has none";
            self.unknown.get_or_insert(ConditionError::new(why, span));
        }
        Ok(gauge)
    }

    /// `None` for a name that is unknown.
    pub(super) fn node(&mut self, kind: Kind) -> Read<Option<Node>> {
        let [(token @ (Token::Word(_) | Token::Id(_)), span), rest @ ..] = self.rest else {
            return Err(self.missing(if kind == Kind::Place {
                "a place or a number"
            } else {
                "a transition"
            }));
        };
        self.rest = rest;
        let found = resolve(token, self.net, self.prefer, kind);
        match &found {
            Ok(node) => self.meanings.push((span.clone(), Meaning::Node(*node))),
            Err(why) => _ = self.unknown.get_or_insert(ConditionError::new(why, span)),
        }
        Ok(found.ok())
    }
}
