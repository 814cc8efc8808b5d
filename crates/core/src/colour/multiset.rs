//! The inscription of an arc or an initial marking, compiled to a sum of terms.

use super::language::{
    Checker, Code, ColourSet, Diagnostic, Expr, Fault, Kind, Machine, Pattern, Shape, Type, Value,
    constant, parse_expression,
};
use super::marking::Entries;

#[derive(Debug)]
pub(super) struct Multiset {
    pub(super) terms: Vec<Term>,
}

/// So many times a token, or a list of tokens. Coefficients are never written out as lists.
#[derive(Debug)]
pub(super) struct Term {
    times: u64,
    coefficient: Option<Code>,
    tokens: Tokens,
    /// The positions of its variables.
    pub(super) uses: Vec<usize>,
    /// If it is sure to be one token or more: what that token looks like, and the variables in it.
    pub(super) binder: Option<(Pattern, Vec<usize>)>,
}

#[derive(Debug)]
enum Tokens {
    Fixed(Value),
    One(Code),
    Many(Code),
}

impl Multiset {
    /// An empty text stands for the only value of a set that has just one.
    pub(super) fn compile(
        checker: &mut Checker,
        text: &str,
        times: u64,
        set: &ColourSet,
    ) -> Result<Self, Diagnostic> {
        if text.trim().is_empty() {
            let wanting = || {
                Diagnostic::new(
                    &(0..0),
                    format!("an expression must say which value of “{}” this is", set.name),
                )
            };
            let tokens = Tokens::Fixed(only_value(set).ok_or_else(wanting)?);
            let binder = Some((Pattern::Any, Vec::new()));
            return Ok(Self {
                terms: vec![Term { times, coefficient: None, tokens, uses: Vec::new(), binder }],
            });
        }
        let expr = parse_expression(text)?;
        let as_token = |checker: &mut Checker| Ok(vec![token(checker, &expr, times, set)?]);
        let as_sum = |checker: &mut Checker| {
            let terms =
                if let Kind::Sum(terms) = &expr.kind { terms } else { std::slice::from_ref(&expr) };
            terms.iter().map(|it| term(checker, it, times, set)).collect::<Result<Vec<_>, _>>()
        };
        if expr.looks_like_multiset() {
            return as_sum(checker)
                .or_else(|error| as_token(checker).or(Err(error)))
                .map(|terms| Self { terms });
        }
        let terms = as_token(checker).or_else(|_: Diagnostic| as_sum(checker)).or_else(|_| {
            // CPN Tools reads a number as that many plain tokens.
            if let (Shape::Unit(_), Ok((code, uses))) =
                (&set.base().shape, checker.compile(&expr, &Type::int()))
            {
                return Ok(vec![Term {
                    times,
                    coefficient: Some(code),
                    tokens: Tokens::Fixed(Value::Unit),
                    uses,
                    binder: None,
                }]);
            }
            let message = format!(
                "this has the type {}, and the place holds “{}”",
                checker.describe(&expr)?,
                set.name
            );
            Err(Diagnostic::new(&expr.span, message))
        })?;
        Ok(Self { terms })
    }

    pub(super) fn add_to(&self, entries: &mut Entries, machine: &mut Machine) -> Result<(), Fault> {
        self.terms.iter().try_for_each(|term| term.add_to(entries, machine))
    }
}

impl Term {
    pub(super) fn add_to(&self, entries: &mut Entries, machine: &mut Machine) -> Result<(), Fault> {
        let mut count = self.times;
        if let Some(code) = &self.coefficient {
            let negative = |_| Fault::Other("a multiset’s coefficient is negative".to_owned());
            let coefficient = u64::try_from(machine.evaluate(code)?.int()).map_err(negative)?;
            count = count.checked_mul(coefficient).ok_or(Fault::Overflow)?;
        }
        match &self.tokens {
            Tokens::Fixed(value) => entries.push((value.clone(), count)),
            Tokens::One(code) => entries.push((machine.evaluate(code)?, count)),
            Tokens::Many(code) => {
                entries
                    .extend(machine.evaluate(code)?.items().iter().map(|it| (it.clone(), count)));
                machine.budget().check_size(0, size_of_val(&entries[..]))?;
            }
        }
        Ok(())
    }
}

pub(super) fn only_value(set: &ColourSet) -> Option<Value> {
    set.has_at_most(1).then(|| set.values().ok()?.first().cloned()).flatten()
}

fn token(
    checker: &mut Checker,
    expr: &Expr,
    times: u64,
    set: &ColourSet,
) -> Result<Term, Diagnostic> {
    let (code, uses) = checker.compile(expr, &set.ty)?;
    let mut binds = Vec::new();
    let binder = (times > 0).then(|| (checker.binder(expr, &mut binds), binds));
    Ok(Term { times, coefficient: None, tokens: Tokens::One(code), uses, binder })
}

fn term(
    checker: &mut Checker,
    expr: &Expr,
    times: u64,
    set: &ColourSet,
) -> Result<Term, Diagnostic> {
    let Kind::Infix("`", parts) = &expr.kind else {
        let (code, uses) = checker.compile(expr, &set.ty.list())?;
        return Ok(Term {
            times,
            coefficient: None,
            tokens: Tokens::Many(code),
            uses,
            binder: None,
        });
    };
    let (code, uses) = checker.compile(&parts[0], &Type::int())?;
    let known = constant(&code).and_then(|it| u64::try_from(it.int()).ok()?.checked_mul(times));
    let mut term = token(checker, &parts[1], known.unwrap_or(times), set)?;
    if known.is_none() {
        (term.coefficient, term.binder) = (Some(code), None);
        term.uses.extend(uses);
    }
    Ok(term)
}

#[cfg(test)]
mod tests {
    use crate::colour::testing::coloured;
    use crate::net::PlaceId;

    #[test]
    fn people_are_not_shown_the_parts_of_a_token_that_cannot_vary() {
        let declarations = "colset SIZE = with small | large; colset P = product UNIT * SIZE;";
        let net = coloured(declarations, &[("p", "P", "((), large)")], &[]);
        let (marking, place) = (net.initial(), PlaceId::new(0));
        assert_eq!(net.describe(marking), "“p” (SIZE large)");
        assert_eq!(Vec::from_iter(net.brief_tokens(marking, place)), ["large"]);
        assert_eq!(Vec::from_iter(net.tokens(marking, place)), ["1`((), large)"]);
    }

    #[test]
    fn a_list_is_one_token_where_the_place_holds_lists_and_else_a_multiset() {
        let declarations = "colset L = list INT; val n = 2;";
        for (set, tokens, expected) in [
            ("L", "[]", "1`[]"),
            ("L", "[1, 1]", "1`[1, 1]"),
            ("L", "empty", ""),
            ("L", "2`[] ++ 1`[3]", "2`[] 1`[3]"),
            ("INT", "[1, 1]", "2`1"),
            ("INT", "n`n+1 ++ 0`7", "2`3"),
            ("INT", "5000000000`1", "5000000000`1"),
            ("UNIT", "3", "3`()"),
        ] {
            let net = coloured(declarations, &[("p", set, tokens)], &[]);
            assert_eq!(
                net.tokens(net.initial(), PlaceId::new(0)).collect::<Vec<_>>().join(" "),
                expected
            );
        }
    }
}
