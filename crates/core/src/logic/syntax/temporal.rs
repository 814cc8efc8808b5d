//! What a question has beyond a condition: temporal operators, enabledness and fairness.

use std::ops::Range;

use super::ConditionError;
use super::names::{Kind, Prefer, resolve};
use super::parse::{Binding, Meaning, Read, Reader};
use super::tokens::{Sign, Token, split};
use super::words::{Keyword, prefixed};
use crate::logic::query::Assumption;
use crate::logic::{Fairness, Formula, Query};
use crate::net::{Net, Node, TransitionId};

pub(in crate::logic) fn query(text: &str, net: &Net, prefer: Prefer) -> Read<Query> {
    let tokens = split(text)?;
    let mut reader = Reader::new(text, &tokens, net, prefer, true);
    let read = reader.question();
    let (formula, assumed) = reader.finish(read)?;
    let branching = || Query::ctl(for_all_runs(formula.clone()));
    let query = match formula.walk().any(Formula::is_quantifier) {
        true => branching().or_else(|| Query::ltl(formula.clone())),
        false => Query::ltl(formula.clone()),
    };
    let mixed = "this is neither CTL nor LTL: beside “possibly”, A or E, each temporal operator \
                 needs an A or an E of its own, as in AF or EG";
    let query = query.ok_or_else(|| ConditionError::new(mixed, &(0..text.len())))?;
    Ok(Query { assumed, ..query })
}

/// The text of a question before the word `assuming`, and the fairness after it, which may be empty.
pub fn split_fairness(text: &str) -> (&str, &str) {
    let tokens = split(text).unwrap_or_default();
    let mut spans = tokens.into_iter().map(|(_, span)| span);
    // A place may have that name, but then no kind of fairness follows.
    let is_clause = |span: &Range<usize>| {
        let next = text[span.end..].split_whitespace().next().unwrap_or_default();
        Keyword::of(&text[span.clone()]) == Some(Keyword::Assuming)
            && ["weak", "strong"].iter().any(|kind| kind.eq_ignore_ascii_case(next))
    };
    let span = spans.find(is_clause).unwrap_or(text.len()..text.len());
    (text[..span.start].trim_end(), text[span.end..].trim())
}

/// Gives an A to the operators of which that is beyond doubt: those that only “always”, “and” and
/// plain premises stand above.
fn for_all_runs(formula: Formula) -> Formula {
    match formula {
        Formula::Always(part) => prefixed("AG", for_all_runs(*part)),
        Formula::All(parts) => Formula::All(parts.into_iter().map(for_all_runs).collect()),
        Formula::Implies(premise, then) if premise.is_ctl() => {
            Formula::Implies(premise, for_all_runs(*then).into())
        }
        _ if formula.is_about_a_run() => Formula::OnAllRuns(formula.into()),
        _ => formula,
    }
}

impl Reader<'_> {
    pub(super) fn question(&mut self) -> Read<(Formula, Vec<Assumption>)> {
        let (formula, mut assumed) = (self.statement(Binding::Loosest, 0)?, Vec::new());
        let mut goes_on = self.take_word("assuming");
        while goes_on {
            let fairness = match () {
                () if self.take_word("weak") => Fairness::Weak,
                () if self.take_word("strong") => Fairness::Strong,
                () => return Err(self.missing("“weak fairness” or “strong fairness”")),
            };
            if !self.take_word("fairness") {
                return Err(self.missing("“fairness”"));
            }
            assumed.push((fairness, self.take_word("of").then(|| self.transitions()).transpose()?));
            goes_on = self.take(Sign::And);
        }
        Ok((formula, assumed))
    }

    /// The keyword that the token so far ahead spells, without quotation marks.
    pub(super) fn keyword(&self, ahead: usize) -> Option<Keyword> {
        let (_, span) = self.rest.get(ahead).filter(|_| self.is_temporal)?;
        Keyword::of(&self.text[span.clone()])
    }

    fn take_word(&mut self, word: &str) -> bool {
        let is_it =
            |(_, span): &(Token, Range<usize>)| self.text[span.clone()].eq_ignore_ascii_case(word);
        self.rest.first().is_some_and(is_it) && self.rest.split_off_first().is_some()
    }

    /// An operand that begins with a keyword, unless the next token is something else.
    pub(super) fn keyworded(&mut self, depth: usize) -> Read<Option<Formula>> {
        let (Some(keyword), [(token, span), rest @ ..]) = (self.keyword(0), self.rest) else {
            return Ok(None);
        };
        let operand_follows = match rest.first() {
            Some((Token::Sign(sign), _)) => matches!(sign, Sign::Open | Sign::Not | Sign::Tokens),
            Some(_) => !self.keyword(1).is_some_and(Keyword::is_infix),
            None => false,
        };
        let is_name = resolve(token, self.net, self.prefer, Kind::Place).is_ok();
        if keyword.is_infix() || is_name && !operand_follows {
            return Ok(None);
        }
        self.rest = rest;
        let is_word = self.text[span.clone()].len() > 2
            && !matches!(keyword, Keyword::Prefix(it) if it.len() > 2);
        Ok(Some(match keyword {
            Keyword::Constant(constant) => {
                if self.take(Sign::Open) {
                    self.close()?;
                } else {
                    self.meanings.push((span.clone(), Meaning::Constant));
                }
                constant.formula()
            }
            Keyword::Enabled => {
                let is_enclosed = self.take(Sign::Open);
                let named = if is_enclosed {
                    self.transitions()?
                } else {
                    Vec::from_iter(self.transition()?)
                };
                is_enclosed.then(|| self.close()).transpose()?;
                Formula::Enabled(named)
            }
            Keyword::Whenever => {
                let premise = self.statement(Binding::Loosest, depth + 1)?;
                if !self.take(Sign::Comma) && self.keyword(0).is_none() {
                    return Err(self.missing("“, later …”"));
                }
                let letters = if self.take_word("later") { "F" } else { "" };
                let then = prefixed(letters, self.statement(Binding::Loosest, depth + 1)?);
                prefixed("G", Formula::Implies(premise.into(), then.into()))
            }
            Keyword::Prefix(letters) => prefixed(letters, self.governed(span, is_word, depth)?),
            _ => {
                let denied = Formula::Not(self.governed(span, true, depth)?.into());
                match self.take_word("before") {
                    true => {
                        Formula::Unless(denied.into(), self.governed(span, true, depth)?.into())
                    }
                    false => prefixed("G", denied),
                }
            }
        }))
    }

    /// The operand of a prefix. In a sentence such as “eventually a and b” people differ on how far
    /// the first word reaches, so that is refused.
    fn governed(&mut self, prefix: &Range<usize>, is_word: bool, depth: usize) -> Read<Formula> {
        let is_enclosed = matches!(self.rest.first(), Some((Token::Sign(Sign::Open), _)));
        let operand = self.statement(Binding::Until, depth + 1)?;
        let starts_a_claim =
            |it| matches!(it, Keyword::Prefix(_) | Keyword::Never | Keyword::Whenever);
        let is_doubtful = match self.infix() {
            Some(Sign::And | Sign::Or) => !self.keyword(1).is_some_and(starts_a_claim),
            sign => sign.is_some(),
        };
        match self.rest.first() {
            Some((_, span)) if is_word && is_doubtful && !is_enclosed => {
                let [word, sign] = [prefix, span].map(|span| &self.text[span.clone()]);
                let message = format!(
                    "it is unclear whether “{word}” reaches past “{sign}”; write {word} (…) around what it covers"
                );
                Err(ConditionError::new(message, span))
            }
            _ => Ok(operand),
        }
    }

    fn transitions(&mut self) -> Read<Vec<TransitionId>> {
        let mut named = Vec::from_iter(self.transition()?);
        while self.take(Sign::Comma) {
            named.extend(self.transition()?);
        }
        Ok(named)
    }

    fn transition(&mut self) -> Read<Option<TransitionId>> {
        Ok(self.node(Kind::Transition)?.and_then(Node::transition))
    }
}
