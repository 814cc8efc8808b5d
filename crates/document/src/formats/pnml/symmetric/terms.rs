//! Terms, as expressions.

use roxmltree::Node;

use super::sorts::Form;
use super::{Colours, integer, literal, only_child, unknown};
use crate::formats::xml::{child, children, error_at, required, tag};
use crate::formats::{ReadError, limits};

/// How loosely an expression holds together, which tells where it needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Bond {
    Atom,
    Call,
    Comparison,
    Count,
    Sum,
    Logic,
}

pub(super) struct Term {
    pub(super) text: String,
    bond: Bond,
    sort: usize,
    is_multiset: bool,
}

impl Term {
    fn one(text: String, bond: Bond, sort: usize) -> Self {
        Self { text, bond, sort, is_multiset: false }
    }

    fn many(text: String, bond: Bond, sort: usize) -> Self {
        Self { text, bond, sort, is_multiset: true }
    }

    fn within(&self, loosest: Bond) -> String {
        if self.bond > loosest { format!("({})", self.text) } else { self.text.clone() }
    }

    pub(super) fn into_multiset(self) -> Self {
        if self.is_multiset {
            self
        } else {
            Self::many(format!("1`{}", self.within(Bond::Call)), Bond::Count, self.sort)
        }
    }
}

fn joined(terms: &[Term], sign: &str, loosest: Bond) -> String {
    Vec::from_iter(terms.iter().map(|it| it.within(loosest))).join(sign)
}

impl<'a, 'i> Colours<'a, 'i> {
    /// `wanted` is the sort that its place calls for.
    pub(super) fn term(
        &mut self,
        node: Node<'a, 'i>,
        wanted: Option<usize>,
        depth: usize,
    ) -> Result<Term, ReadError> {
        self.work += 1;
        limits::NESTING.check(depth)?;
        limits::TERMS.check(self.work)?;
        let atom = |text: String, sort| Term::one(text, Bond::Atom, sort);
        Ok(match tag(node) {
            "dotconstant" => atom("()".to_owned(), self.dot()),
            "booleanconstant" => {
                let holds = matches!(required(node, "value")?, "true" | "1");
                atom(holds.to_string(), self.unnamed(Form::Truth))
            }
            "numberconstant" => atom(
                literal(integer(node, "value")?),
                wanted.unwrap_or_else(|| self.unnamed(Form::Integer)),
            ),
            "finiteintrangeconstant" => {
                atom(literal(integer(node, "value")?), self.sort(only_child(node)?, depth)?)
            }
            "variable" => self.value(node, "refvariable", wanted)?,
            "useroperator" => match self.find(node, "declaration")? {
                operator if tag(operator) == "namedoperator" => {
                    let body = child(operator, "def").filter(|_| child(node, "subterm").is_none());
                    let body = body.ok_or_else(|| {
                        error_at(node, "an operator with parameters cannot be read")
                    })?;
                    self.term(only_child(body)?, wanted, depth + 1)?
                }
                _ => self.value(node, "declaration", wanted)?,
            },
            "all" => {
                let sort = self.sort(only_child(node)?, depth)?;
                Term::many(format!("{}.all()", self.sorts[sort].name), Bond::Call, sort)
            }
            "empty" => {
                Term::many("empty".to_owned(), Bond::Atom, self.sort(only_child(node)?, depth)?)
            }
            _ => {
                let operands = self.operands(node, wanted, depth + 1)?;
                self.operation(node, operands, wanted)?
            }
        })
    }

    /// Where a part of a partition stands for values of its sort, it is all its members.
    fn value(
        &self,
        node: Node<'a, 'i>,
        attribute: &str,
        wanted: Option<usize>,
    ) -> Result<Term, ReadError> {
        let id = self.find(node, attribute)?.attribute("id").unwrap_or_default();
        let (name, sort) =
            self.values.get(id).ok_or_else(|| error_at(node, "this names no value"))?;
        if let Form::Partition(base, parts) = &self.sorts[*sort].form
            && wanted == Some(*base)
            && let Some((_, members)) = parts.iter().find(|it| it.0 == *name)
        {
            return Ok(Term::many(format!("[{}]", members.join(", ")), Bond::Atom, *base));
        }
        Ok(Term::one(name.clone(), Bond::Atom, *sort))
    }

    fn operands(
        &mut self,
        node: Node<'a, 'i>,
        wanted: Option<usize>,
        depth: usize,
    ) -> Result<Vec<Term>, ReadError> {
        let subterms = Vec::from_iter(children(node, "subterm"));
        if let Some(stray) = crate::formats::xml::elements(node).find(|it| tag(*it) != "subterm") {
            return Err(unknown(if subterms.is_empty() { node } else { stray }));
        }
        let mut terms = Vec::<Term>::new();
        for (index, subterm) in subterms.iter().enumerate() {
            let wanted = match (tag(node), wanted.map(|it| &self.sorts[it].form)) {
                ("tuple", Some(Form::Product(factors))) if subterms.len() > 1 => {
                    factors.get(index).copied()
                }
                ("numberof" | "scalarproduct", _) if index == 0 && subterms.len() > 1 => None,
                ("tuple" | "add" | "subtract" | "numberof" | "scalarproduct", _) => wanted,
                ("equality" | "inequality", _) => terms.first().map(|it| it.sort),
                _ => None,
            };
            terms.push(self.term(only_child(*subterm)?, wanted, depth)?);
        }
        Ok(terms)
    }

    fn operation(
        &mut self,
        node: Node<'a, 'i>,
        mut terms: Vec<Term>,
        wanted: Option<usize>,
    ) -> Result<Term, ReadError> {
        let multisets =
            |terms: Vec<Term>| Vec::from_iter(terms.into_iter().map(Term::into_multiset));
        let sum = |terms: Vec<Term>| {
            let (sort, mut terms) = (terms[0].sort, multisets(terms));
            if terms.len() == 1 {
                terms.remove(0)
            } else {
                Term::many(joined(&terms, " ++ ", Bond::Sum), Bond::Sum, sort)
            }
        };
        Ok(match (tag(node), &terms[..]) {
            ("tuple" | "and" | "or", [_]) => terms.remove(0),
            ("add", [_, ..]) | ("numberof", [_]) => sum(terms),
            ("subtract", [first, _, ..]) => {
                let sort = first.sort;
                Term::many(
                    format!("({})", joined(&multisets(terms), " -- ", Bond::Count)),
                    Bond::Atom,
                    sort,
                )
            }
            ("numberof" | "scalarproduct", [_, _, ..]) => {
                let count = terms.remove(0).within(Bond::Call);
                let times = |it: Term| match it.is_multiset {
                    true if count == "1" => it,
                    true => Term::many(
                        format!("{count} ** {}", it.within(Bond::Call)),
                        Bond::Count,
                        it.sort,
                    ),
                    false => Term::many(
                        format!("{count}`{}", it.within(Bond::Call)),
                        Bond::Count,
                        it.sort,
                    ),
                };
                sum(terms.into_iter().map(times).collect())
            }
            ("tuple", [_, _, ..]) => {
                let fits = |it: &usize| matches!(self.sorts[*it].form, Form::Product(_));
                let form = Form::Product(terms.iter().map(|it| it.sort).collect());
                let sort = wanted.filter(fits).unwrap_or_else(|| self.unnamed(form));
                if terms.iter().any(|it| it.is_multiset) {
                    let factors = joined(&multisets(terms), ", ", Bond::Logic);
                    Term::many(
                        format!("{}.mult({factors})", self.sorts[sort].name),
                        Bond::Call,
                        sort,
                    )
                } else {
                    Term::one(format!("({})", joined(&terms, ", ", Bond::Logic)), Bond::Atom, sort)
                }
            }
            (verb @ ("successor" | "predecessor"), [only]) => {
                let (verb, sign) =
                    if verb == "successor" { ("next", '+') } else { ("previous", '-') };
                let name = self.function(verb, only.sort, |name, sort| {
                    // No constant has a name with two primes.
                    format!(
                        "{name} x'' = {0}.col(({0}.ord x'' {sign} 1) mod {0}.size())",
                        sort.name
                    )
                });
                Term::one(format!("{name}({})", only.text), Bond::Call, only.sort)
            }
            ("partitionelementof", [only]) => {
                let sort = self.named_sort(self.find(node, "refpartition")?, 0)?;
                let name = self.function("part", sort, |name, sort| {
                    let Form::Partition(_, parts) = &sort.form else { return String::new() };
                    let clauses = parts.iter().flat_map(|(part, all)| {
                        all.iter().map(move |it| format!("{name} {it} = {part}"))
                    });
                    Vec::from_iter(clauses).join("\n  | ")
                });
                Term::one(format!("{name}({})", only.text), Bond::Call, sort)
            }
            ("cardinality", [_]) => Term::one(
                format!("size({})", multisets(terms)[0].text),
                Bond::Call,
                self.unnamed(Form::Integer),
            ),
            ("cardinalityof", [all, one]) => Term::one(
                format!("cf({}, {})", one.text, all.text),
                Bond::Call,
                self.unnamed(Form::Integer),
            ),
            (name @ ("addition" | "subtraction" | "mult" | "div" | "mod"), [first, _, ..]) => {
                let signs = [
                    ("addition", " + "),
                    ("subtraction", " - "),
                    ("mult", " * "),
                    ("div", " div "),
                ];
                let sign = signs.iter().find(|it| it.0 == name).map_or(" mod ", |it| it.1);
                Term::one(joined(&terms, sign, Bond::Call), Bond::Comparison, first.sort)
            }
            _ => {
                let (text, bond) =
                    self.condition(tag(node), terms).ok_or_else(|| match tag(node) {
                        "tuple" | "add" | "subtract" | "numberof" => {
                            error_at(node, "this term lacks an operand")
                        }
                        _ => unknown(node),
                    })?;
                Term::one(text, bond, self.unnamed(Form::Truth))
            }
        })
    }

    fn condition(&self, name: &str, terms: Vec<Term>) -> Option<(String, Bond)> {
        let logic = |sign| (joined(&terms, sign, Bond::Comparison), Bond::Logic);
        let sign = match (name, &terms[..]) {
            ("and", [_, ..]) => return Some(logic(" andalso ")),
            ("or", [_, ..]) => return Some(logic(" orelse ")),
            ("not", [only]) => return Some((format!("not({})", only.text), Bond::Call)),
            ("imply", [cause, effect]) => {
                return Some((
                    format!("not({}) orelse {}", cause.text, effect.within(Bond::Comparison)),
                    Bond::Logic,
                ));
            }
            ("contains", [_, _]) => {
                return Some((joined(&terms, " >>= ", Bond::Call), Bond::Logic));
            }
            ("equality" | "inequality", [one, all]) if all.is_multiset => {
                let test = match one.is_multiset {
                    true => joined(&terms, " == ", Bond::Call),
                    false => format!("mem {} {}", all.within(Bond::Atom), one.within(Bond::Atom)),
                };
                return Some(if name == "equality" {
                    (test, Bond::Logic)
                } else {
                    (format!("not({test})"), Bond::Call)
                });
            }
            ("equality", [_, _]) => {
                return Some((joined(&terms, " = ", Bond::Call), Bond::Comparison));
            }
            ("inequality", [_, _]) => {
                return Some((joined(&terms, " <> ", Bond::Call), Bond::Comparison));
            }
            ("lessthan" | "lt" | "ltp", [_, _]) => " < ",
            ("lessthanorequal" | "leq", [_, _]) => " <= ",
            ("greaterthan" | "gt" | "gtp", [_, _]) => " > ",
            ("greaterthanorequal" | "geq", [_, _]) => " >= ",
            _ => return None,
        };
        let rank = |term: &Term| match &self.sorts[term.sort] {
            sort if matches!(sort.form, Form::Integer | Form::Range(..)) => term.within(Bond::Call),
            sort => format!("{}.ord({})", sort.name, term.text),
        };
        Some((Vec::from_iter(terms.iter().map(rank)).join(sign), Bond::Comparison))
    }
}
