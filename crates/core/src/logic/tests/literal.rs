//! CTL and LTL from their definitions, on a whole marking graph. It shares no code with the engines.

use std::collections::BTreeSet;

use crate::Budget;
use crate::graph::{MarkingGraph, marking_graph};
use crate::logic::query::Question;
use crate::logic::{Fairness, Formula, Query, Trace};
use crate::net::{Marking, Net, TransitionId};

type Set = Vec<bool>;

/// Steps between nodes, each of which stands for a marking.
struct Graph {
    markings: Vec<Marking>,
    steps: Vec<(usize, Option<TransitionId>, usize)>,
}

pub(super) struct Literal<'a> {
    net: &'a Net,
    graph: Graph,
}

impl Graph {
    fn before(&self, target: &Set) -> Set {
        let mut set = vec![false; target.len()];
        self.steps.iter().for_each(|(from, _, to)| set[*from] |= target[*to]);
        set
    }

    fn until(&self, keep: &Set, goal: &Set) -> Set {
        let mut set = goal.clone();
        loop {
            let grown = or(goal, &and(keep, &self.before(&set)));
            if std::mem::replace(&mut set, grown) == set {
                return set;
            }
        }
    }

    /// The nodes with an endless fair path within `keep` that meets each of `often` again and again.
    fn endless(&self, net: &Net, query: &Query, keep: &Set, often: &[Set]) -> Set {
        let mut core = keep.clone();
        loop {
            let reaches = |target: &Set| self.until(&core, &and(&core, target));
            let mut smaller = and(&core, &self.before(&core));
            often.iter().for_each(|set| smaller = and(&smaller, &self.before(&reaches(set))));
            for (fairness, transition) in demands(net, query) {
                let mut fires = vec![false; core.len()];
                let steps = self.steps.iter().filter(|step| step.1 == Some(transition));
                steps.for_each(|(from, _, to)| fires[*from] |= core[*to]);
                let idle: Set =
                    self.markings.iter().map(|it| !net.is_enabled(it, transition)).collect();
                smaller = and(
                    &smaller,
                    &match fairness {
                        Fairness::Weak => reaches(&or(&idle, &fires)),
                        Fairness::Strong => or(&idle, &reaches(&fires)),
                    },
                );
            }
            if std::mem::replace(&mut core, smaller) == core {
                return self.until(keep, &core);
            }
        }
    }
}

fn demands(net: &Net, query: &Query) -> Vec<(Fairness, TransitionId)> {
    let each = query.assumed.iter().flat_map(|(fairness, to)| {
        to.clone()
            .unwrap_or_else(|| net.transitions().collect())
            .into_iter()
            .map(|it| (*fairness, it))
    });
    each.collect()
}

fn and(a: &Set, b: &Set) -> Set {
    a.iter().zip(b).map(|(a, b)| a & b).collect()
}

fn or(a: &Set, b: &Set) -> Set {
    not(&and(&not(a), &not(b)))
}

fn not(set: &Set) -> Set {
    set.iter().map(|it| !it).collect()
}

/// The value of a formula in a marking, given the values of its temporal parts.
fn value(
    net: &Net,
    marking: &Marking,
    formula: &Formula,
    temporal: &impl Fn(&Formula) -> bool,
) -> bool {
    let of = |part: &Formula| value(net, marking, part, temporal);
    match formula {
        Formula::AtLeast(terms, least) => {
            terms.iter().map(|(at, by)| i128::from(marking[*at]) * i128::from(*by)).sum::<i128>()
                >= *least
        }
        Formula::Enabled(named) => named.iter().any(|it| net.is_enabled(marking, *it)),
        Formula::Final => net.goal().as_ref() == Some(marking),
        Formula::Deadlock => net.enabled(marking).next().is_none() && !of(&Formula::Final),
        Formula::Not(part) => !of(part),
        Formula::All(parts) => parts.iter().all(of),
        Formula::Any(parts) => parts.iter().any(of),
        Formula::Implies(a, b) => !of(a) || of(b),
        _ => temporal(formula),
    }
}

impl<'a> Literal<'a> {
    /// `None` if there are more markings than the limit.
    pub(super) fn new(net: &'a Net, limit: usize) -> Option<Self> {
        let listed: MarkingGraph =
            marking_graph(net, net.initial(), &Budget::default().with_states(limit))
                .whole()
                .ok()?;
        let steps =
            listed.graph().steps().map(|(from, it, to)| (from, Some(TransitionId::new(it)), to));
        Some(Self {
            net,
            graph: Graph { markings: listed.states().cloned().collect(), steps: steps.collect() },
        })
    }

    pub(super) fn most(&self, query: &Query) -> Option<u64> {
        let Question::Bound(places) = &query.question else { return None };
        self.graph.markings.iter().map(|it| places.iter().map(|place| it[*place]).sum()).max()
    }

    pub(super) fn holds(&self, query: &Query) -> bool {
        match &query.question {
            Question::Ctl(formula) => self.states(query, formula)[0],
            Question::Ltl(formula) => {
                !self.has_run(query, &self.graph, &Formula::Not(formula.clone().into()))
            }
            Question::Bound(_) => true,
        }
    }

    fn states(&self, query: &Query, formula: &Formula) -> Set {
        let (graph, all) = (&self.graph, vec![true; self.graph.markings.len()]);
        let (Formula::OnAllRuns(run) | Formula::OnSomeRun(run)) = formula else {
            let inner = formula.walk().filter(|it| it.is_quantifier());
            let sets: Vec<_> = inner.map(|it| (it, self.states(query, it))).collect();
            let holds = |(at, marking)| {
                value(self.net, marking, formula, &|part| {
                    sets.iter().any(|(it, set): &(_, Set)| *it == part && set[at])
                })
            };
            return graph.markings.iter().enumerate().map(holds).collect();
        };
        let parts: Vec<Set> =
            run.parts().into_iter().map(|part| self.states(query, part)).collect();
        let stays = |keep: &Set| {
            let ends = and(keep, &not(&graph.before(&all)));
            or(&graph.until(keep, &ends), &graph.endless(self.net, query, keep, &[]))
        };
        let (a, b) = (&parts[0], &parts[parts.len() - 1]);
        let breaks = || graph.until(&not(b), &not(&or(a, b)));
        match (matches!(formula, Formula::OnAllRuns(_)), &**run) {
            (false, Formula::Next(_)) => graph.before(a),
            (true, Formula::Next(_)) => not(&graph.before(&not(a))),
            (false, Formula::Eventually(_)) => graph.until(&all, a),
            (true, Formula::Eventually(_)) => not(&stays(&not(a))),
            (false, Formula::Always(_)) => stays(a),
            (true, Formula::Always(_)) => not(&graph.until(&all, &not(a))),
            (false, Formula::Until(..)) => graph.until(a, b),
            (true, Formula::Until(..)) => not(&or(&breaks(), &stays(&not(b)))),
            (false, _) => or(&graph.until(a, b), &stays(a)),
            (true, _) => not(&breaks()),
        }
    }

    /// Whether a fair path from node 0 satisfies the formula. Each node guesses, for every temporal
    /// part, whether it holds one step later (for X, whether its operand does).
    fn has_run(&self, query: &Query, graph: &Graph, formula: &Formula) -> bool {
        let parts: Vec<&Formula> = formula.walk().filter(|it| it.is_about_a_run()).collect();
        let guesses = 1usize << parts.len();
        let holds = |node: usize, formula: &Formula| {
            guessed(self.net, &graph.markings[node / guesses], &parts, node % guesses, formula)
        };
        let nodes = 0..graph.markings.len() * guesses;
        let fulfilled: Vec<usize> = Vec::from_iter(nodes.clone().map(|node| {
            let owed =
                parts.iter().map(|it| if let Formula::Next(then) = it { &**then } else { *it });
            owed.enumerate().map(|(bit, it)| usize::from(holds(node, it)) << bit).sum()
        }));
        let dead =
            (0..graph.markings.len()).filter(|at| graph.steps.iter().all(|step| step.0 != *at));
        let steps = graph.steps.iter().copied().chain(dead.map(|at| (at, None, at)));
        let steps = steps.flat_map(|(from, transition, to)| {
            let fulfilled = &fulfilled;
            (to * guesses..(to + 1) * guesses)
                .map(move |to| (from * guesses + fulfilled[to], transition, to))
        });
        let markings = nodes.clone().map(|node| graph.markings[node / guesses].clone()).collect();
        let is_honest = |node, part: &Formula| match part {
            Formula::Eventually(goal) | Formula::Until(_, goal) => {
                !holds(node, part) || holds(node, goal)
            }
            Formula::Always(keep) | Formula::Unless(keep, _) => {
                holds(node, part) || !holds(node, keep)
            }
            _ => true,
        };
        let often = Vec::from_iter(
            parts.iter().map(|it| nodes.clone().map(|node| is_honest(node, it)).collect()),
        );
        let product = Graph { markings, steps: steps.collect() };
        let endless = product.endless(self.net, query, &vec![true; nodes.len()], &often);
        (0..guesses).any(|node| endless[node] && holds(node, formula))
    }

    /// The trace replays and its loop is fair. Against an LTL formula, no way to go on mends it.
    pub(super) fn confirm(&self, query: &Query, trace: &Trace) {
        let (net, run) = (self.net, trace.run());
        let mut markings =
            Vec::from_iter((0..=run.len()).map(|steps| net.replay(&run[..steps]).unwrap()));
        let (start, end) = (trace.stem.len(), run.len());
        assert_eq!(markings[start], markings[end]);
        assert!(!trace.ends_dead || net.enabled(&markings[end]).next().is_none());
        let fired = BTreeSet::from_iter(&trace.cycle);
        for (fairness, transition) in demands(net, query).into_iter().filter(|_| start < end) {
            let enabling =
                markings[start..].iter().filter(|it| net.is_enabled(it, transition)).count();
            let is_due = enabling > if fairness == Fairness::Weak { end - start } else { 0 };
            assert!(!is_due || fired.contains(&transition));
        }
        let Question::Ltl(formula) = &query.question else { return };
        let mut steps = Vec::from_iter((0..end).map(|at| (at, Some(run[at]), at + 1)));
        if start < end {
            steps[end - 1].2 = start;
        } else {
            let last = self.graph.markings.iter().position(|it| *it == markings[end]).unwrap();
            let copies =
                self.graph.steps.iter().map(|(from, it, to)| (end + 1 + from, *it, end + 1 + to));
            steps.extend(
                copies
                    .clone()
                    .filter(|step| step.0 == end + 1 + last)
                    .map(|(_, it, to)| (end, it, to)),
            );
            steps.extend(copies);
            markings.extend(self.graph.markings.iter().cloned());
        }
        assert!(!self.has_run(query, &Graph { markings, steps }, formula), "{trace:?}");
    }
}

fn guessed(
    net: &Net,
    marking: &Marking,
    parts: &[&Formula],
    guess: usize,
    formula: &Formula,
) -> bool {
    let of = |part: &Formula| guessed(net, marking, parts, guess, part);
    value(net, marking, formula, &|part| {
        let later = guess >> parts.iter().position(|it| *it == part).unwrap() & 1 == 1;
        match part {
            Formula::Always(keep) => of(keep) && later,
            Formula::Eventually(goal) => of(goal) || later,
            Formula::Until(keep, goal) | Formula::Unless(keep, goal) => {
                of(goal) || of(keep) && later
            }
            _ => later,
        }
    })
}
