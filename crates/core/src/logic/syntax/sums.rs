//! What the signs do with sums and statements.

use std::collections::BTreeMap;

use super::tokens::Sign;
use crate::logic::Formula;
use crate::net::PlaceId;

const TOO_LARGE: &str = "the numbers here are too large";

#[derive(Clone, Default)]
pub(super) struct Sum {
    pub(super) factors: BTreeMap<PlaceId, i32>,
    pub(super) constant: i128,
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
        Formula::AtLeast(terms.collect(), least - self.constant)
    }

    fn below(&self, least: i128) -> Formula {
        Formula::Not(self.at_least(least).into())
    }
}

pub(super) enum Value {
    Sum(Sum),
    Statement(Formula),
}

impl Value {
    /// A sum alone says that it is above zero.
    pub(super) fn statement(self) -> Formula {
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

pub(super) fn combine(left: Value, sign: Sign, right: Value) -> Result<Value, &'static str> {
    let join: Option<fn(_, _) -> _> = match sign {
        Sign::Implies => Some(Formula::Implies),
        Sign::Until => Some(Formula::Until),
        Sign::Unless => Some(Formula::Unless),
        _ => None,
    };
    if let Some(join) = join {
        return Ok(Value::Statement(join(left.statement().into(), right.statement().into())));
    } else if matches!(sign, Sign::And | Sign::Or) {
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
    let is_zero = || Formula::All(vec![difference.at_least(0), difference.below(1)]);
    Ok(Value::Statement(match sign {
        Sign::Less => difference.below(0),
        Sign::AtMost => difference.below(1),
        Sign::Equal => is_zero(),
        Sign::Unequal => Formula::Not(is_zero().into()),
        Sign::AtLeast => difference.at_least(0),
        Sign::More => difference.at_least(1),
        _ => return Ok(Value::Sum(difference)),
    }))
}
