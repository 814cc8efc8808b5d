//! A formula, the logic in which it is read, and the fairness that it assumes.

use super::formula::Lowering;
use super::syntax::{self, Prefer};
use super::{ConditionError, Fairness, Formula};
use crate::behaviour::temporal::{Demands, Task};
use crate::net::{Net, Node, PlaceId, TransitionId};
use crate::words::listed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Ctl(Formula),
    Ltl(Formula),
    Bound(Vec<PlaceId>),
}

/// A kind of fairness for some transitions, or for all.
pub(super) type Assumption = (Fairness, Option<Vec<TransitionId>>);

/// A question to [`ask`](super::ask) of one net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub(super) question: Question,
    pub(super) assumed: Vec<Assumption>,
}

impl Query {
    /// A word stands for the node with that id, or else for the one with that name.
    pub fn parse(text: &str, net: &Net) -> Result<Self, ConditionError> {
        syntax::query(text, net, Prefer::Ids)
    }

    /// As [`parse`](Self::parse), but names come first, since a drawing shows no ids.
    pub fn parse_by_names(text: &str, net: &Net) -> Result<Self, ConditionError> {
        syntax::query(text, net, Prefer::Names)
    }

    /// In CTL a run ends at a dead marking. `None` unless each temporal operator stands directly
    /// under a quantifier, and each quantifier directly over one.
    pub fn ctl(formula: Formula) -> Option<Self> {
        formula.is_ctl().then_some(Question::Ctl(formula)).and_then(Self::of)
    }

    /// In LTL a dead marking repeats. `None` if there is a quantifier, other than an A around it all.
    pub fn ltl(formula: Formula) -> Option<Self> {
        let formula = if let Formula::OnAllRuns(run) = formula { *run } else { formula };
        let is_linear = !formula.walk().any(Formula::is_quantifier);
        is_linear.then_some(Question::Ltl(formula)).and_then(Self::of)
    }

    /// The most tokens that these places ever hold together.
    pub fn bound(places: Vec<PlaceId>) -> Self {
        Self { question: Question::Bound(places), assumed: Vec::new() }
    }

    /// `None` if some number could overflow in being negated or added up.
    fn of(question: Question) -> Option<Self> {
        let this = Self { question, assumed: Vec::new() };
        let is_small = |formula: &Formula| {
            let Formula::AtLeast(terms, least) = formula else { return true };
            let mut sizes = foldhash::HashMap::<PlaceId, i64>::default();
            terms
                .iter()
                .for_each(|(at, by)| *sizes.entry(*at).or_default() += i64::from(*by).abs());
            least.unsigned_abs() < 1 << 110 && sizes.values().all(|it| *it <= i32::MAX.into())
        };
        let is_sound = this.formula().into_iter().flat_map(Formula::walk).all(is_small);
        is_sound.then_some(this)
    }

    /// Considers only the runs that are fair to these transitions, or to all.
    #[must_use]
    pub fn assuming(mut self, fairness: Fairness, to: Option<Vec<TransitionId>>) -> Self {
        self.assumed.push((fairness, to));
        self
    }

    /// If it speaks of one marking only, which is then the initial one, the question whether some
    /// run reaches such a marking.
    pub fn reachability(&self) -> Option<Self> {
        let goal = self.formula().filter(|formula| formula.is_plain())?.clone();
        Self::ctl(Formula::OnSomeRun(Formula::Eventually(goal.into()).into()))
    }

    /// Whether it asks for a bound, and not for a verdict.
    pub fn is_bound(&self) -> bool {
        self.formula().is_none()
    }

    /// The nodes that it names, sorted.
    pub fn nodes(&self) -> Vec<Node> {
        let mut nodes: Vec<Node> = match &self.question {
            Question::Bound(places) => places.iter().copied().map(Node::from).collect(),
            _ => Vec::new(),
        };
        for formula in self.formula().into_iter().flat_map(Formula::walk) {
            match formula {
                Formula::AtLeast(terms, _) => nodes.extend(terms.iter().map(|it| Node::from(it.0))),
                Formula::Enabled(named) => nodes.extend(named.iter().copied().map(Node::from)),
                _ => {}
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// The fairness that it assumes, if any: `weak fairness of “eat”`.
    pub fn fairness(&self, net: &Net) -> Option<String> {
        let phrases = self.assumed.iter().map(|(fairness, to)| match to {
            Some(to) => format!("{fairness} of {}", net.names(to.iter().copied())),
            None => fairness.to_string(),
        });
        (!self.assumed.is_empty()).then(|| listed(phrases))
    }

    pub(super) fn formula(&self) -> Option<&Formula> {
        match &self.question {
            Question::Ctl(formula) | Question::Ltl(formula) => Some(formula),
            Question::Bound(_) => None,
        }
    }

    pub(super) fn task(&self, lowering: &mut Lowering) -> Task {
        let mut demands = Demands::new();
        for (fairness, to) in &self.assumed {
            for transition in to.clone().unwrap_or_else(|| lowering.net.transitions().collect()) {
                let demand = demands.entry(transition.index()).or_insert(*fairness);
                *demand = (*demand).max(*fairness);
            }
        }
        match &self.question {
            Question::Ctl(formula) => Task::Ctl(lowering.term(formula), demands),
            Question::Ltl(formula) => Task::Ltl(lowering.term(formula), demands),
            Question::Bound(places) => Task::Bound(lowering.terms.sum(places)),
        }
    }
}
