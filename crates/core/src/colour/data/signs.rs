//! The abstraction of integers to their signs (section 5 of the paper).
//!
//! The inscriptions are rewritten, not tabulated, so the integers need no bounds. `unknown` stands
//! for any of them: a number that the signs do not settle is `unknown`, and such a guard is ⊤.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::AbstractionError;
use crate::Budget;
use crate::colour::language::{
    Checker, ColourSet, Declared, Expr, Kind, Machine, Shape, Type, Value, outline,
    parse_expression,
};
use crate::colour::{ColouredNet, Failure, Inscriptions, Site};
use crate::net::{ArcKind, TransitionId};

const WORDS: [&str; 11] =
    ["SIGN", "neg", "zero", "pos", "unknown", "negated", "plus", "minus", "times", "less", "equal"];

const ARITHMETIC: &str = "colset SIGN = with neg | zero | pos | unknown;
fun negated neg = pos | negated pos = neg | negated ?a = ?a;
fun plus (zero, ?b) = ?b | plus (?a, zero) = ?a | plus (?a, ?b) = if ?a = ?b then ?a else unknown;
fun minus (?a, ?b) = plus (?a, negated ?b);
fun times (zero, _) = zero | times (pos, ?b) = ?b | times (neg, ?b) = negated ?b
  | times (_, ?b) = if ?b = zero then zero else unknown;
fun less (?a, ?b) = case minus (?a, ?b) of neg => true | unknown => TOP | _ => false;
fun equal (?a, ?b) = case minus (?a, ?b) of zero => true | unknown => TOP | _ => false;
";

/// Whether a place holds integers, alone or in tuples.
pub fn has_integers(net: &ColouredNet) -> bool {
    net.skeleton().places().any(|place| is_signed(net.set(place)))
}

/// Inscriptions for the same skeleton, in which such integers are signs. Each marking refines its
/// signs, so what must hold of the result holds of the net.
pub fn signs(net: &ColouredNet, budget: &Budget) -> Result<Inscriptions, AbstractionError> {
    let refusal = |why: String| AbstractionError::from(Failure::Refused(why));
    if !has_integers(net) {
        return Err(refusal("no place holds integers".to_owned()));
    }
    if net.has_priorities() {
        return Err(refusal(
            "with priorities, a guard that becomes ⊤ could hold back other steps".to_owned(),
        ));
    }
    let (old, skeleton) = (&net.inscriptions, net.skeleton());
    let mut signer = Signer::new(net, budget);
    // No sign stands for just the values of such an end.
    let mut new = Inscriptions { ends: Vec::new(), ..old.clone() };
    new.tokens.resize(skeleton.place_count(), String::new());
    new.guards.resize(skeleton.transition_count(), String::new());
    for place in skeleton.places().filter(|it| is_signed(net.set(*it))) {
        let set = net.set(place);
        let terms = net.initial().on(place).entries().iter();
        let terms = terms.map(|(value, count)| format!("{count}`{}", signer.value(value, set)));
        new.tokens[place.index()] = Vec::from_iter(terms).join(" ++ ");
        new.colour_sets[place.index()] = signer.set(set);
    }
    for transition in skeleton.transitions() {
        budget.check().map_err(Failure::from)?;
        signer.transition(transition, &mut new).map_err(|site| {
            refusal(format!(
                "the signs do not settle which tokens are meant by {}",
                old.title(skeleton, site)
            ))
        })?;
    }
    new.declarations = signer.declarations();
    let compiled =
        ColouredNet::compile(skeleton.clone(), new.clone(), budget).map_err(Failure::from)?;
    match compiled.problems.iter().find(|it| it.site != Site::Declarations) {
        Some(problem) => Err(refusal(format!("with signs, {}", problem.describe(skeleton, &new)))),
        None => Ok(new),
    }
}

fn is_integer(set: &ColourSet) -> bool {
    // The real numbers have the same shape, and are written otherwise.
    matches!(set.base().shape, Shape::Int(_)) && set.show(&Value::Int(0)) == "0"
}

fn is_signed(set: &ColourSet) -> bool {
    is_integer(set) || factors(set).iter().any(|it| is_signed(it))
}

fn factors(set: &ColourSet) -> &[Arc<ColourSet>] {
    if let Shape::Product(sets) = &set.base().shape { sets } else { &[] }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || ['_', '\'', '?'].contains(&letter)
}

struct Signer<'a> {
    net: &'a ColouredNet,
    budget: &'a Budget,
    /// Every word of the net's texts, and those that were made up since.
    taken: BTreeSet<String>,
    /// What our own words are called in this net.
    words: BTreeMap<&'static str, String>,
    /// The names of the new products by their factors, in the order of their declarations.
    products: indexmap::IndexMap<String, String>,
    /// The variables that now range over signs, with their new sets.
    variables: BTreeMap<String, String>,
    /// For the transition at hand: the variables that its tokens bind, and what its guard gains.
    bound: BTreeSet<String>,
    conditions: Vec<String>,
    text: &'a str,
}

impl<'a> Signer<'a> {
    fn new(net: &'a ColouredNet, budget: &'a Budget) -> Self {
        let old = &net.inscriptions;
        let texts = old.arcs.iter().map(|it| &it.expression).chain(&old.guards).chain(&old.tokens);
        let taken =
            texts.chain([&old.declarations]).flat_map(|it| it.split(|letter| !is_in_word(letter)));
        let mut signer = Self {
            net,
            budget,
            taken: taken.map(str::to_owned).collect(),
            words: BTreeMap::new(),
            products: indexmap::IndexMap::new(),
            variables: BTreeMap::new(),
            bound: BTreeSet::new(),
            conditions: Vec::new(),
            text: "",
        };
        for word in WORDS.into_iter().chain(["?a", "?b"]) {
            let name = signer.fresh(word.trim_start_matches('?'));
            signer.words.insert(word, name);
        }
        signer
    }

    fn fresh(&mut self, wanted: &str) -> String {
        let mut names =
            [wanted.to_owned()].into_iter().chain((2..).map(|it| format!("{wanted}{it}")));
        names.find(|it| self.taken.insert(it.clone())).unwrap_or_default()
    }

    /// The old declarations keep their meaning; only the variables that change are taken out.
    fn declarations(&self) -> String {
        let mut text = self.net.inscriptions.declarations.clone();
        for (span, declared) in outline(&text).into_iter().rev() {
            if let Declared::Variables { set, .. } = declared
                && self.net.program.set(&set, &span).is_ok_and(|it| is_signed(&it))
            {
                let end = span.end + usize::from(text[span.end..].starts_with('\n'));
                text.replace_range(span.start..end, "");
            }
        }
        text = format!("{}\n", text.trim_end()).trim_start().to_owned();
        for piece in ARITHMETIC.split_inclusive(|letter| !is_in_word(letter)) {
            let word = piece.trim_end_matches(|letter| !is_in_word(letter));
            text.extend([self.words.get(word).map_or(word, String::as_str), &piece[word.len()..]]);
        }
        text.extend(
            self.products
                .iter()
                .map(|(factors, name)| format!("colset {name} = product {factors};\n")),
        );
        text.extend(self.variables.iter().map(|(name, set)| format!("var {name} : {set};\n")));
        text
    }

    fn set(&mut self, set: &ColourSet) -> String {
        if !is_signed(set) {
            return set.name.to_string();
        }
        if is_integer(set) {
            return self.words["SIGN"].clone();
        }
        let factors = Vec::from_iter(factors(set).iter().map(|it| self.set(it))).join(" * ");
        if !self.products.contains_key(&factors) {
            let name = self.fresh(&format!("{}_SIGNS", set.name));
            self.products.insert(factors.clone(), name);
        }
        self.products[&factors].clone()
    }

    fn sign(&self, number: i64) -> &str {
        &self.words[["neg", "zero", "pos"][(number.signum() + 1) as usize]]
    }

    fn value(&self, value: &Value, set: &ColourSet) -> String {
        if is_integer(set) {
            self.sign(value.int()).to_owned()
        } else if is_signed(set) {
            let parts = value.items().iter().zip(factors(set)).map(|(it, set)| self.value(it, set));
            format!("({})", Vec::from_iter(parts).join(", "))
        } else {
            set.show(value)
        }
    }

    /// Fails with the arc that cannot be rewritten.
    fn transition(&mut self, transition: TransitionId, new: &mut Inscriptions) -> Result<(), Site> {
        let (net, rule) = (self.net, self.net.rule(transition));
        self.bound.clear();
        for (index, _) in rule.flows.iter().flat_map(|flow| &flow.arcs) {
            let (arc, site) = (&net.inscriptions.arcs[*index], Site::Arc(*index));
            let set = net.set(arc.place);
            self.text = &arc.expression;
            if self.text.trim().is_empty() && !is_signed(set) {
                continue;
            }
            let expr = parse_expression(self.text).map_err(|_| site)?;
            let written = match arc.kind {
                _ if !is_signed(set) => self.is_exact(&expr).then(|| self.text.to_owned()),
                ArcKind::Output => self.tokens(&expr, set),
                _ => self.taken_tokens(&expr, set).filter(|_| arc.weight == 1),
            };
            new.arcs[*index].expression = written.ok_or(site)?;
        }
        for variable in rule.variables.iter().filter(|it| is_signed(&it.set)) {
            let (name, set) = (variable.name.to_string(), self.set(&variable.set));
            if !self.bound.contains(&name) {
                self.conditions.push(self.among_its_signs(&name, &variable.set));
            }
            self.variables.insert(name, set);
        }
        self.text = net.inscriptions.text(Site::Guard(transition));
        if !self.text.trim().is_empty() {
            let guard = parse_expression(self.text).map_err(|_| Site::Guard(transition))?;
            if self.conditions.is_empty() && self.is_exact(&guard) {
                return Ok(());
            }
            let conjuncts = if let Kind::List(items) = &guard.kind {
                &items[..]
            } else {
                std::slice::from_ref(&guard)
            };
            let conjuncts: Vec<String> = conjuncts.iter().map(|it| self.truth(it)).collect();
            self.conditions.extend(conjuncts);
        }
        new.guards[transition.index()] = std::mem::take(&mut self.conditions).join(" andalso ");
        Ok(())
    }

    /// A variable that no token binds may stand only for signs that it can have.
    fn among_its_signs(&self, name: &str, set: &ColourSet) -> String {
        let (low, high) = match &set.shape {
            Shape::Alias(other) => return self.among_its_signs(name, other),
            Shape::Int(bounds) => bounds.unwrap_or((-1, 1)),
            _ => return "TOP".to_owned(),
        };
        let cases = (low.signum()..=high.signum()).map(|it| format!("{name} = {}", self.sign(it)));
        format!("({})", Vec::from_iter(cases).join(" orelse "))
    }

    fn checker(&self) -> Checker<'a> {
        Checker::for_transition(&self.net.program, Vec::new())
    }

    /// Whether it names no variable that becomes a sign, and so keeps its value.
    fn is_exact(&self, expr: &Expr) -> bool {
        let mut checker = self.checker();
        checker.compile_any(expr).is_ok()
            && !checker.variables().iter().any(|it| is_signed(&it.set))
    }

    fn has_type(&self, expr: &Expr, wanted: &Type) -> bool {
        self.checker().compile(expr, wanted).is_ok()
    }

    fn constant(&self, expr: &Expr) -> Option<Value> {
        let (code, _) =
            self.checker().compile_any(expr).ok().filter(|(_, uses)| uses.is_empty())?;
        Machine::new(self.budget).evaluate(&code).ok()
    }

    fn variable<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        let Kind::Name(name) = &expr.kind else { return None };
        self.checker().compile_any(expr).is_ok_and(|(_, uses)| !uses.is_empty()).then_some(name)
    }

    fn verbatim(&self, expr: &Expr) -> Option<String> {
        let text = &self.text[expr.span.clone()];
        let is_atom = matches!(expr.kind, Kind::Name(_) | Kind::Literal(_));
        self.is_exact(expr).then(|| if is_atom { text.to_owned() } else { format!("({text})") })
    }

    fn call(&self, function: &str, [a, b]: [&Expr; 2]) -> String {
        format!("{} ({}, {})", self.words[function], self.number(a), self.number(b))
    }

    fn number(&self, expr: &Expr) -> String {
        if let Some(value) = self.constant(expr) {
            return self.sign(value.int()).to_owned();
        }
        match &expr.kind {
            Kind::Name(name) => name.to_string(),
            Kind::Infix("+", parts) => self.call("plus", parts.each_ref()),
            Kind::Infix("-", parts) => self.call("minus", parts.each_ref()),
            Kind::Infix("*", parts) => self.call("times", parts.each_ref()),
            Kind::Apply(parts) if matches!(&parts[0].kind, Kind::Name(name) if &**name == "~") => {
                format!("{} ({})", self.words["negated"], self.number(&parts[1]))
            }
            _ => self.words["unknown"].clone(),
        }
    }

    fn truth(&self, expr: &Expr) -> String {
        if !self.has_type(expr, &Type::bool()) {
            return "TOP".to_owned();
        }
        self.verbatim(expr).unwrap_or_else(|| match &expr.kind {
            Kind::Infix(word @ ("andalso" | "orelse"), parts) => {
                format!("({} {word} {})", self.truth(&parts[0]), self.truth(&parts[1]))
            }
            Kind::Apply(parts) if matches!(&parts[0].kind, Kind::Name(name) if &**name == "not") => {
                format!("not ({})", self.truth(&parts[1]))
            }
            Kind::Infix(relation, parts) if parts.iter().all(|it| self.has_type(it, &Type::int())) => {
                let [a, b] = parts.each_ref();
                match *relation {
                    "<" => self.call("less", [a, b]),
                    ">" => self.call("less", [b, a]),
                    "=" => self.call("equal", [a, b]),
                    ">=" => format!("not ({})", self.call("less", [a, b])),
                    "<=" => format!("not ({})", self.call("less", [b, a])),
                    "<>" => format!("not ({})", self.call("equal", [a, b])),
                    _ => "TOP".to_owned(),
                }
            }
            _ => "TOP".to_owned(),
        })
    }

    fn token(&self, expr: &Expr, set: &ColourSet) -> Option<String> {
        match &expr.kind {
            _ if !is_signed(set) => self.verbatim(expr),
            _ if !self.has_type(expr, &set.ty) => None,
            _ if is_integer(set) => Some(self.number(expr)),
            Kind::Tuple(items) => {
                let parts = items.iter().zip(factors(set)).map(|(it, set)| self.token(it, set));
                Some(format!("({})", parts.collect::<Option<Vec<_>>>()?.join(", ")))
            }
            _ => self
                .constant(expr)
                .map(|it| self.value(&it, set))
                .or_else(|| Some(self.variable(expr)?.to_owned())),
        }
    }

    fn tokens(&self, expr: &Expr, set: &ColourSet) -> Option<String> {
        Some(match &expr.kind {
            Kind::Sum(terms) => {
                let terms = terms.iter().map(|it| Some(format!("({})", self.tokens(it, set)?)));
                terms.collect::<Option<Vec<_>>>()?.join(" ++ ")
            }
            Kind::Infix("`", parts) => {
                format!("{}`({})", self.verbatim(&parts[0])?, self.token(&parts[1], set)?)
            }
            Kind::Name(name) if &**name == "empty" => name.to_string(),
            Kind::If(parts) if self.is_exact(&parts[0]) => {
                let [yes, no] = [&parts[1], &parts[2]].map(|it| self.tokens(it, set));
                format!("if {} then {} else {}", self.verbatim(&parts[0])?, yes?, no?)
            }
            _ => self.token(expr, set)?,
        })
    }

    /// Tokens are taken one at a time, since two of one sign need not be equal.
    fn taken_tokens(&mut self, expr: &Expr, set: &ColourSet) -> Option<String> {
        match &expr.kind {
            Kind::Sum(terms) => {
                let terms =
                    terms.iter().map(|it| Some(format!("1`{}", self.taken_tokens(it, set)?)));
                Some(terms.collect::<Option<Vec<_>>>()?.join(" ++ "))
            }
            Kind::Infix("`", parts) if self.constant(&parts[0]) == Some(Value::Int(1)) => {
                self.pattern(&parts[1], set)
            }
            _ => self.pattern(expr, set),
        }
    }

    /// Each integer gets a variable of its own, and what it must equal moves to the guard.
    fn pattern(&mut self, expr: &Expr, set: &ColourSet) -> Option<String> {
        if !is_signed(set) {
            return self.verbatim(expr);
        }
        self.has_type(expr, &set.ty).then_some(())?;
        if let Some(name) = self
            .variable(expr)
            .filter(|it| self.takes_all(it, set) && self.bound.insert((*it).to_owned()))
        {
            return Some(name.to_owned());
        }
        if is_integer(set) {
            let name = self.fresh("n");
            self.variables.insert(name.clone(), self.words["SIGN"].clone());
            self.conditions.push(format!(
                "{} ({name}, {})",
                self.words["equal"],
                self.number(expr)
            ));
            return Some(name);
        }
        let Kind::Tuple(items) = &expr.kind else { return None };
        let parts = items.iter().zip(factors(set)).map(|(it, set)| self.pattern(it, set));
        Some(format!("({})", parts.collect::<Option<Vec<_>>>()?.join(", ")))
    }

    /// Whether the variable can stand for any token of the set.
    fn takes_all(&self, name: &str, set: &ColourSet) -> bool {
        let found = self.net.program.find(name, &(0..0));
        matches!(found, Ok(crate::colour::language::Entry::Variable(it))
            if std::ptr::eq(&*it.set, set) || matches!(it.set.shape, Shape::Int(None)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::colour::testing::{coloured, compiled, random_workflow};
    use crate::colour::{refines, soundness};
    use crate::testing::for_seeds;

    fn signed(net: &ColouredNet) -> ColouredNet {
        compiled(net.skeleton().clone(), signs(net, &Budget::default()).unwrap())
    }

    #[test]
    fn a_workflow_refines_its_signs_and_is_sound_if_they_must_be() {
        let (budget, mut sound) = (Budget::default(), 0);
        for_seeds(150, |rng| {
            let net = random_workflow(rng);
            let above = signed(&net);
            assert_eq!(refines(&net, &above, &budget).holds(), Some(true));
            if soundness(&above, &budget).sound.must.holds() == Some(true) {
                assert_eq!(soundness(&net, &budget).sound.must.holds(), Some(true));
                sound += 1;
            }
        });
        assert!(sound > 5, "{sound}");
    }

    #[test]
    fn arithmetic_and_patterns_keep_the_refinement() {
        const NUMBERS: [&str; 9] =
            ["x", "y", "0", "~1", "x + y", "x - y", "x * y", "~x", "pos * abs y"];
        const RELATIONS: [&str; 6] = ["<", ">", "<=", ">=", "=", "<>"];
        for_seeds(400, |rng| {
            let mut number = || rng.choice(NUMBERS).unwrap();
            let [a, b, c, d, e] = [(); 5].map(|()| number());
            let [first, second] = [(); 2].map(|()| rng.choice(RELATIONS).unwrap());
            let guards = [format!("{a} {first} {b}"), format!("[not ({c} {second} {b}), f]")];
            let start = format!("({}, true, {})", rng.i8(-2..=2), rng.i8(-2..=2)).replace('-', "~");
            let (output, again) = (
                format!("q: ({d}, f, {e}); r: 1`({c})"),
                rng.choice(["x", "z", "0", "y + 1"]).unwrap(),
            );
            let net = coloured(
                "colset P = product INT * BOOL * INT; var x, y, z : INT; var f : BOOL; val pos = 2;",
                &[("p", "P", &start), ("q", "P", ""), ("r", "INT", ""), ("s", "", "")],
                &[
                    ("t", &guards[0], "p: (x, f, y)", &output),
                    ("u", &guards[1], &format!("q: (x, f, y); r: {again}"), "s"),
                ],
            );
            assert_eq!(refines(&net, &signed(&net), &Budget::default()).holds(), Some(true));
        });
    }

    #[test]
    fn a_counter_without_bounds_gets_a_few_markings_and_two_equal_tokens_are_refused() {
        let declarations = "var x : INT;";
        let counter =
            coloured(declarations, &[("p", "INT", "1")], &[("t", "x > 0", "p: x", "p: x + 1")]);
        let above = signed(&counter);
        assert_eq!(above.inscriptions.guards, ["less (zero, x)"]);
        let space = crate::colour::StateSpace::of(&above, &Budget::default());
        assert_eq!(space.modal_deadlock_free(None).must.holds(), Some(true));

        let twice =
            coloured(declarations, &[("p", "INT", "1`1 ++ 1`2")], &[("t", "", "p: 2`x", "")]);
        assert!(
            signs(&twice, &Budget::default())
                .unwrap_err()
                .to_string()
                .contains("the arc from “p” to “t”")
        );
    }
}
