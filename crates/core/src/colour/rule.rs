//! A transition, compiled: its arcs, and the plan by which its bindings are found.

use super::language::{
    Checker, Code, Diagnostic, Expr, Fault, Kind, MOST_VALUES, Machine, Pattern, Truth, Type,
    Value, Variable, parse_expression,
};
use super::multiset::Multiset;
use super::{ColouredNet, Problem, Site};
use crate::net::{ArcKind, PlaceId, TransitionId};

/// The search for bindings recurses on them.
const MOST_VARIABLES: usize = 200;

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) variables: Vec<Variable>,
    pub(super) stages: Vec<Stage>,
    /// In the order of their places and kinds.
    pub(super) flows: Vec<Flow>,
}

/// The arcs of one kind at one place, each with its position among the inscriptions.
#[derive(Debug)]
pub(super) struct Flow {
    pub(super) place: PlaceId,
    pub(super) kind: ArcKind,
    /// The weight of an inhibitor arc.
    pub(super) threshold: u64,
    pub(super) arcs: Vec<(usize, Multiset)>,
}

#[derive(Debug)]
pub(super) enum Stage {
    /// Tries each token of the place.
    Take(PlaceId, Binder),
    /// Matches the other side of an equation in the guard.
    Solve(Code, Binder),
    /// Tries each value of the variable's colour set.
    Each(usize),
    /// A conjunct of the guard, and whether it is a list of truth values.
    Test(Code, bool),
}

#[derive(Debug)]
pub(super) struct Binder {
    pub(super) pattern: Pattern,
    /// Its variables from left to right, and whether each is bound here for the first time.
    pub(super) variables: Vec<(usize, bool)>,
    /// Whether different tokens give different bindings.
    pub(super) is_exact: bool,
}

pub(super) struct Conjunct {
    pub(super) code: Code,
    pub(super) is_list: bool,
    uses: Vec<usize>,
    /// For an equation, each side as a pattern for the other.
    readings: Vec<Reading>,
}

struct Reading {
    pattern: Pattern,
    binds: Vec<usize>,
    value: Code,
    needs: Vec<usize>,
}

impl Flow {
    pub(super) fn needs_tokens(&self) -> bool {
        matches!(self.kind, ArcKind::Input | ArcKind::Read)
    }

    pub(super) fn always_needs_a_token(&self) -> bool {
        let mut terms = self.arcs.iter().flat_map(|(_, it)| &it.terms);
        self.needs_tokens() && terms.any(|term| term.binder.is_some())
    }
}

impl Rule {
    /// `arcs` are the positions of the transition's arcs.
    pub(super) fn compile(
        net: &ColouredNet,
        transition: TransitionId,
        mut arcs: Vec<usize>,
    ) -> Result<Self, Vec<Problem>> {
        let (mut checker, text) =
            (Checker::for_transition(&net.program, Vec::new()), &net.inscriptions);
        let (mut flows, mut problems) = (Vec::<Flow>::new(), Vec::new());
        arcs.sort_by_key(|index| (text.arcs[*index].place, text.arcs[*index].kind));
        for index in arcs {
            let arc = &text.arcs[index];
            let adds_up = matches!(arc.kind, ArcKind::Input | ArcKind::Output);
            if !adds_up
                || flows.last().is_none_or(|it| (it.place, it.kind) != (arc.place, arc.kind))
            {
                flows.push(Flow {
                    place: arc.place,
                    kind: arc.kind,
                    threshold: arc.weight,
                    arcs: Vec::new(),
                });
            }
            let compiled = match arc.kind {
                ArcKind::Inhibitor | ArcKind::Reset if arc.expression.trim().is_empty() => continue,
                ArcKind::Inhibitor | ArcKind::Reset => Err(Diagnostic::new(
                    &(0..arc.expression.len()),
                    "an inhibitor or reset arc takes no expression",
                )),
                _ => {
                    Multiset::compile(&mut checker, &arc.expression, arc.weight, net.set(arc.place))
                }
            };
            match (compiled, flows.last_mut()) {
                (Ok(multiset), Some(flow)) => flow.arcs.push((index, multiset)),
                (compiled, _) => {
                    problems.extend(compiled.err().map(|it| Problem::new(Site::Arc(index), it)))
                }
            }
        }
        let guard = compile_guard(&mut checker, text.text(Site::Guard(transition)));
        let guard = guard
            .map_err(|it| problems.push(Problem::new(Site::Guard(transition), it)))
            .unwrap_or_default();
        if !problems.is_empty() {
            return Err(problems);
        }
        let mut rule = Self { variables: checker.variables().to_vec(), stages: Vec::new(), flows };
        let refusal =
            |site, message| vec![Problem { site, span: 0..text.text(site).len(), message }];
        if rule.variables.len() > MOST_VARIABLES {
            return Err(refusal(
                Site::Guard(transition),
                format!("the transition has more than {MOST_VARIABLES} variables"),
            ));
        }
        rule.stages = rule.plan(guard).map_err(|index| {
            let mut arcs = rule.flows.iter().flat_map(|flow| &flow.arcs);
            let arc = arcs.find(|(_, it)| it.terms.iter().any(|term| term.uses.contains(&index)));
            let Variable { name, set } = &rule.variables[index];
            let message = format!(
                "no input arc binds “{name}”, and “{}” has too many values to try each",
                set.name
            );
            refusal(arc.map_or(Site::Guard(transition), |(index, _)| Site::Arc(*index)), message)
        })?;
        Ok(rule)
    }

    /// Tokens first, then the guard from left to right. Fails with a variable that nothing binds.
    fn plan(&self, mut guard: Vec<Conjunct>) -> Result<Vec<Stage>, usize> {
        let (mut stages, mut bound) = (Vec::new(), vec![false; self.variables.len()]);
        for flow in self.flows.iter().filter(|flow| flow.needs_tokens()) {
            let terms = flow.arcs.iter().flat_map(|(_, multiset)| &multiset.terms);
            for (pattern, binds) in terms.filter_map(|term| term.binder.as_ref()) {
                if binds.iter().any(|it| !bound[*it]) {
                    stages.push(Stage::Take(flow.place, binder(pattern, binds, &mut bound)));
                }
            }
        }
        let is_within = |index: usize, most| self.variables[index].set.has_at_most(most);
        while let Some(first) = guard.first() {
            let open: Vec<usize> = first.uses.iter().copied().filter(|it| !bound[*it]).collect();
            // A truth value is tried, not solved for, as the other side of its equation may be ⊤.
            let is_ready = |it: &&Reading| {
                it.needs.iter().all(|it| bound[*it])
                    && it.binds.iter().any(|it| !bound[*it] && !is_within(*it, 2))
            };
            let own = first.readings.iter().find(is_ready);
            let later = || guard.iter().flat_map(|it| &it.readings).find(is_ready);
            let is_stuck = !open.is_empty() && open.iter().all(|it| !is_within(*it, MOST_VALUES));
            if let Some(reading) = own.or_else(|| is_stuck.then(later).flatten()) {
                stages.push(Stage::Solve(
                    reading.value.clone(),
                    binder(&reading.pattern, &reading.binds, &mut bound),
                ));
            } else if let Some(&stuck) = open.first() {
                let mut candidates = open.iter().copied().chain(0..bound.len());
                let index = candidates
                    .find(|it| !bound[*it] && is_within(*it, MOST_VALUES))
                    .ok_or(stuck)?;
                bound[index] = true;
                stages.push(Stage::Each(index));
            } else {
                let ready = guard.remove(0);
                stages.push(Stage::Test(ready.code, ready.is_list));
            }
        }
        for index in (0..bound.len()).filter(|it| !bound[*it]) {
            stages.push(is_within(index, MOST_VALUES).then_some(Stage::Each(index)).ok_or(index)?);
        }
        Ok(stages)
    }

    /// For each variable, whether it has a value once so many stages are passed.
    pub(super) fn bound_after(&self, stages: usize) -> Vec<bool> {
        let mut bound = vec![false; self.variables.len()];
        for stage in self.stages.iter().take(stages) {
            match stage {
                Stage::Take(_, it) | Stage::Solve(_, it) => {
                    it.variables.iter().for_each(|(it, _)| bound[*it] = true)
                }
                Stage::Each(index) => bound[*index] = true,
                Stage::Test(..) => {}
            }
        }
        bound
    }
}

fn binder(pattern: &Pattern, binds: &[usize], bound: &mut [bool]) -> Binder {
    let variables =
        binds.iter().map(|it| (*it, !std::mem::replace(&mut bound[*it], true))).collect();
    Binder { pattern: pattern.clone(), variables, is_exact: pattern.is_exact() }
}

pub(super) fn compile_guard(
    checker: &mut Checker,
    text: &str,
) -> Result<Vec<Conjunct>, Diagnostic> {
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let whole = parse_expression(text)?;
    let mut open: Vec<&Expr> = if let Kind::List(items) = &whole.kind {
        items.iter().rev().collect()
    } else {
        vec![&whole]
    };
    let mut conjuncts = Vec::new();
    while let Some(expr) = open.pop() {
        if let Kind::Infix("andalso", parts) = &expr.kind {
            open.extend(parts.iter().rev());
            continue;
        }
        let ((code, uses), is_list) = match checker.compile(expr, &Type::bool()) {
            Err(error) if std::ptr::eq(expr, &whole) => {
                (checker.compile(expr, &Type::bool().list()).or(Err(error))?, true)
            }
            compiled => (compiled?, false),
        };
        let mut readings = Vec::new();
        if let Kind::Infix("=", sides) = &expr.kind {
            for [pattern, value] in [[&sides[0], &sides[1]], [&sides[1], &sides[0]]] {
                let ((value, needs), mut binds) = (checker.compile_any(value)?, Vec::new());
                readings.push(Reading {
                    pattern: checker.binder(pattern, &mut binds),
                    binds,
                    value,
                    needs,
                });
            }
        }
        conjuncts.push(Conjunct { code, is_list, uses, readings });
    }
    Ok(conjuncts)
}

pub(super) fn test(code: &Code, is_list: bool, machine: &mut Machine) -> Result<Truth, Fault> {
    let value = machine.evaluate(code)?;
    Ok(if is_list {
        value.items().iter().map(Value::truth).min().unwrap_or(Truth::True)
    } else {
        value.truth()
    })
}
