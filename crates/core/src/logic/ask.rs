//! Answers to queries, and the further questions behind the remarks on them.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::formula::Lowering;
use super::query::Question;
use super::{Fairness, Formula, Query, Remark, Reply};
use crate::behaviour::inquiring;
use crate::behaviour::temporal::{Task, Terms};
use crate::behaviour::{Engine, Request};
use crate::net::{Marking, Net};
use crate::{Budget, Reason};

/// A remark is not worth a long wait.
const REMARK_TIME: Duration = Duration::from_secs(3);
const REMARK_STATES: usize = 200_000;

/// How to [`ask`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Asking {
    /// Which engines may answer.
    pub engine: Engine,
    /// The most threads that work at once; 0 is one for each core.
    pub threads: usize,
    /// Whether to look for [`Remark`]s once the verdicts are known.
    pub remarks: bool,
}

impl Default for Asking {
    fn default() -> Self {
        Self { engine: Engine::Auto, threads: 0, remarks: true }
    }
}

/// One reply to each query. Each also goes to `deliver` with its position, from any thread, as soon
/// as its verdict is known; the remarks come only with the result.
pub fn ask(
    net: &Net,
    queries: &[Query],
    asking: &Asking,
    budget: &Budget,
    deliver: impl FnMut(usize, &Reply) + Send,
) -> Vec<Reply> {
    let request = Request { engine: asking.engine, threads: asking.threads, ..Request::only([]) };
    let (deliver, mut is_first) = (Mutex::new(deliver), true);
    answer(net, net.goal().as_ref(), queries, asking.remarks, budget, |terms, tasks, budget| {
        let is_asked = std::mem::take(&mut is_first);
        inquiring::decide(net, (terms, tasks), &request, budget, &|index, reply| {
            if is_asked && means_something(&queries[index], net.goal().as_ref()) {
                deliver.lock().unwrap_or_else(PoisonError::into_inner)(index, reply);
            }
        })
    })
}

fn means_something(query: &Query, goal: Option<&Marking>) -> bool {
    goal.is_some() || !query.formula().is_some_and(|it| it.walk().any(|it| *it == Formula::Final))
}

/// As [`ask`], for any way to decide.
pub(crate) fn answer(
    net: &Net,
    goal: Option<&Marking>,
    queries: &[Query],
    with_remarks: bool,
    budget: &Budget,
    mut decide: impl FnMut(&Terms, &[Task], &Budget) -> Vec<Reply>,
) -> Vec<Reply> {
    let mut decide = |queries: &[Query], budget: &Budget| {
        let mut lowering = Lowering { terms: Terms::new(), net, goal };
        let tasks: Vec<Task> = queries.iter().map(|query| query.task(&mut lowering)).collect();
        if tasks.is_empty() { Vec::new() } else { decide(&lowering.terms, &tasks, budget) }
    };
    let mut replies = decide(queries, budget);
    let (mut remarks, mut tests) = (Vec::new(), Vec::new());
    for (index, (query, reply)) in queries.iter().zip(&mut replies).enumerate() {
        if !means_something(query, goal) {
            let why = "the net has no final marking and is not shaped like a workflow";
            *reply = Reply::undecided(Reason::NotApplicable(why.to_owned()));
        }
        for (remark, test) in
            suspected(net, goal, query, reply).into_iter().filter(|_| with_remarks)
        {
            remarks.push((index, remark));
            tests.push(test);
        }
    }
    let found = decide(&tests, &budget.clone().with_time(REMARK_TIME).with_states(REMARK_STATES));
    for ((index, remark), test) in remarks.into_iter().zip(found) {
        let said = &mut replies[index].remarks;
        let is_weaker = remark == Remark::HoldsIf(Fairness::Strong)
            && said.contains(&Remark::HoldsIf(Fairness::Weak));
        if test.verdict.holds() == Some(true) && !is_weaker && !said.contains(&remark) {
            said.push(remark);
        }
    }
    replies
}

/// Remarks, each with the query that holds if it is true.
fn suspected(
    net: &Net,
    goal: Option<&Marking>,
    query: &Query,
    reply: &Reply,
) -> Vec<(Remark, Query)> {
    let (Some(formula), Some(holds)) = (query.formula(), reply.verdict.holds()) else {
        return Vec::new();
    };
    let premises = formula.walk().filter_map(|it| match it {
        Formula::Implies(premise, _) if premise.is_plain() => {
            let mut lowering = Lowering { terms: Terms::new(), net, goal };
            let term = lowering.term(premise);
            let never = Query::ltl(Formula::Always(Formula::Not(premise.clone()).into()))?;
            Some((Remark::IdlePremise(lowering.terms.clause(term, net)), never))
        }
        _ => None,
    });
    // A finite run can be continued fairly, so fairness is no help against it.
    let may_be_unfair = match query.question {
        Question::Ltl(_) => reply.trace().is_some_and(|trace| !trace.cycle.is_empty()),
        _ => !holds,
    };
    let fairer = [Fairness::Weak, Fairness::Strong].into_iter().filter(|fairness| {
        may_be_unfair && !query.assumed.iter().any(|(it, to)| it >= fairness && to.is_none())
    });
    fairer
        .map(|it| (Remark::HoldsIf(it), query.clone().assuming(it, None)))
        .chain(premises)
        .collect()
}
