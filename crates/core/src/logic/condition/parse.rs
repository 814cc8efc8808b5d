//! Reads a condition by the precedence of its signs. Sums and statements share one grammar, since
//! a parenthesis can open either.

use std::collections::BTreeMap;
use std::ops::Range;

use super::names::{Prefer, resolve};
use super::tokens::{Sign, Spanned, Token, split};
use super::{ConditionError, Formula, Inequality};
use crate::net::{Net, PlaceId};

const DEEPEST: usize = 60;
const TOO_LARGE: &str = "the numbers here are too large";

#[derive(Clone, Default)]
struct Sum {
    factors: BTreeMap<PlaceId, i32>,
    constant: i128,
}

impl Sum {
    /// `self + times · other`, kept far enough from overflow to be negated and evaluated.
    fn plus(mut self, times: i128, other: &Self) -> Result<Self, &'static str> {
        let add = |ours: i128, theirs| ours.checked_add(times.checked_mul(theirs)?);
        for (place, theirs) in &other.factors {
            let ours = self.factors.entry(*place).or_default();
            let sum = add((*ours).into(), (*theirs).into()).and_then(|sum| sum.try_into().ok());
            *ours = sum.filter(|sum| *sum != i32::MIN).ok_or(TOO_LARGE)?;
        }
        let constant = add(self.constant, other.constant);
        self.constant = constant.filter(|it| it.unsigned_abs() < 1 << 100).ok_or(TOO_LARGE)?;
        Ok(self)
    }

    fn at_least(&self, least: i128) -> Formula {
        let terms = self.factors.iter().map(|(place, by)| (*place, *by)).filter(|(_, by)| *by != 0);
        Formula::Atom(Inequality { terms: terms.collect(), least: least - self.constant })
    }
}

enum Value {
    Sum(Sum),
    Statement(Formula),
}

impl Value {
    /// A sum alone says that it is above zero.
    fn statement(self) -> Formula {
        match self {
            Self::Sum(sum) => sum.at_least(1),
            Self::Statement(formula) => formula,
        }
    }

    fn sum(self) -> Result<Sum, &'static str> {
        match self {
            Self::Sum(sum) => Ok(sum),
            Self::Statement(_) => {
                Err("this needs token counts on both sides; join comparisons with “and”")
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Loosest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

fn binding(sign: Sign) -> Option<Binding> {
    match sign {
        Sign::Or => Some(Binding::Or),
        Sign::And => Some(Binding::And),
        Sign::Plus | Sign::Minus => Some(Binding::Sum),
        Sign::Times => Some(Binding::Product),
        Sign::Not | Sign::Open | Sign::Close | Sign::Tokens => None,
        _ => Some(Binding::Comparison),
    }
}

fn combine(left: Value, sign: Sign, right: Value) -> Result<Value, &'static str> {
    if matches!(sign, Sign::And | Sign::Or) {
        // A chain stays flat, so that its length costs no stack.
        let mut parts = match (left.statement(), sign) {
            (Formula::All(parts), Sign::And) | (Formula::Any(parts), Sign::Or) => parts,
            (first, _) => vec![first],
        };
        parts.push(right.statement());
        let join = if sign == Sign::And { Formula::All } else { Formula::Any };
        return Ok(Value::Statement(join(parts)));
    }
    let (left, right) = (left.sum()?, right.sum()?);
    let scaled = |number: &Sum, other| Sum::default().plus(number.constant, other).map(Value::Sum);
    let difference = match sign {
        Sign::Plus => return left.plus(1, &right).map(Value::Sum),
        Sign::Times if left.factors.is_empty() => return scaled(&left, &right),
        Sign::Times if right.factors.is_empty() => return scaled(&right, &left),
        Sign::Times => return Err("a token count can only be multiplied by a number"),
        _ => left.plus(-1, &right)?,
    };
    let is_zero = || Formula::All(vec![difference.at_least(0), difference.at_least(1).negated()]);
    Ok(Value::Statement(match sign {
        Sign::Less => difference.at_least(0).negated(),
        Sign::AtMost => difference.at_least(1).negated(),
        Sign::Equal => is_zero(),
        Sign::Unequal => is_zero().negated(),
        Sign::AtLeast => difference.at_least(0),
        Sign::More => difference.at_least(1),
        _ => return Ok(Value::Sum(difference)),
    }))
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a [Spanned],
    net: &'a Net,
    prefer: Prefer,
}

pub(super) fn formula(text: &str, net: &Net, prefer: Prefer) -> Result<Formula, ConditionError> {
    let mut reader = Reader { text, rest: &split(text)?, net, prefer };
    let value = reader.tighter_than(Binding::Loosest, 0)?;
    match reader.rest.first() {
        None => Ok(value.statement()),
        Some((Token::Sign(Sign::Close), span)) => Err(error("this “)” closes nothing", span)),
        Some((_, span)) => {
            let word = &text[span.clone()];
            Err(error(format!("a sign, “and” or “or” is missing before “{word}”"), span))
        }
    }
}

fn error(message: impl Into<String>, span: &Range<usize>) -> ConditionError {
    ConditionError { message: message.into(), span: span.clone() }
}

impl Reader<'_> {
    fn missing(&self, what: &str) -> ConditionError {
        let end = self.text.len()..self.text.len();
        error(format!("{what} is missing"), self.rest.first().map_or(&end, |(_, span)| span))
    }

    fn tighter_than(&mut self, floor: Binding, depth: usize) -> Result<Value, ConditionError> {
        let mut left = self.operand(depth)?;
        while let [(Token::Sign(sign), span), rest @ ..] = self.rest
            && let Some(binding) = binding(*sign).filter(|binding| *binding > floor)
        {
            self.rest = rest;
            let right = self.tighter_than(binding, depth)?;
            left = combine(left, *sign, right).map_err(|message| error(message, span))?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Value, ConditionError> {
        let [(token, span), rest @ ..] = self.rest else {
            return Err(self.missing("a place or a number"));
        };
        if depth > DEEPEST {
            return Err(error("the condition is nested too deeply", span));
        }
        self.rest = rest;
        let factors = match token {
            Token::Number(number) => {
                return Ok(Value::Sum(Sum { constant: (*number).into(), ..Sum::default() }));
            }
            Token::Sign(Sign::Not) => {
                let denied = self.tighter_than(Binding::And, depth + 1)?;
                return Ok(Value::Statement(denied.statement().negated()));
            }
            Token::Sign(Sign::Minus) => {
                let (zero, operand) = (Value::Sum(Sum::default()), self.operand(depth + 1)?);
                return combine(zero, Sign::Minus, operand).map_err(|message| error(message, span));
            }
            Token::Sign(Sign::Open) => {
                let inside = self.tighter_than(Binding::Loosest, depth + 1)?;
                let [(Token::Sign(Sign::Close), _), rest @ ..] = self.rest else {
                    return Err(self.missing("a “)”"));
                };
                self.rest = rest;
                return Ok(inside);
            }
            Token::Sign(Sign::Tokens) => self.net.places().map(|place| (place, 1)).collect(),
            _ => {
                [(resolve(token, self.net, self.prefer).map_err(|why| error(why, span))?, 1)].into()
            }
        };
        Ok(Value::Sum(Sum { factors, constant: 0 }))
    }
}
