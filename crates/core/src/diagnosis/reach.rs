//! Whether a marking that meets a condition can be reached: a run to one, or the reason why not.

use super::proof::Prover;
use super::search::Walk;
use super::{Fact, Witness};
use crate::behaviour::coverability_graph;
use crate::logic::Condition;
use crate::net::{Marking, Net, PlaceId};
use crate::words::{counted, grouped, listed};
use crate::{Budget, Method, Reason};

/// How many markings are searched breadth first, which gives shortest runs.
const NEARBY: usize = 50_000;
/// How many are searched before a proof is tried.
const NEAREST: usize = 500;
const COVERING: usize = 5_000;
const CASES: usize = 64;

/// Why no reachable marking meets a condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unreachable {
    /// These rule it out; a condition that contradicts itself needs none.
    Facts(Vec<Fact>),
    /// So many markings are reachable, and each was tried.
    NoneOf(usize),
    /// No state of the coverability graph can meet it.
    NotCovered,
}

impl Unreachable {
    /// A clause.
    pub fn describe(&self, net: &Net) -> String {
        match self {
            Self::Facts(facts) if facts.is_empty() => "no token counts can meet it".to_owned(),
            Self::Facts(facts) => listed(facts.iter().map(|fact| fact.describe(net))),
            Self::NoneOf(1) => "the only reachable marking does not meet it".to_owned(),
            Self::NoneOf(markings) => {
                format!("none of the {} reachable markings meets it", grouped(markings))
            }
            Self::NotCovered => "no state of the coverability graph allows it".to_owned(),
        }
    }

    /// The places that the reason speaks of.
    pub fn places(&self) -> Vec<PlaceId> {
        let Self::Facts(facts) = self else { return Vec::new() };
        let mut places: Vec<PlaceId> = facts.iter().flat_map(Fact::places).collect();
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// Unlike a [`Verdict`](crate::Verdict), both of its answers carry evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Some reachable marking meets the condition.
    Reached {
        /// One, with a run to it.
        witness: Witness,
        /// Whether the run is known to be a shortest one.
        is_shortest: bool,
    },
    /// None does.
    Unreachable(Unreachable),
    /// Neither could be shown.
    Undecided(Reason),
}

impl Reach {
    /// It holds if the condition can be reached.
    pub fn verdict(&self) -> crate::Verdict<&Unreachable> {
        use crate::Verdict::{Fails, Holds, Undecided};
        match self {
            Self::Reached { .. } => Holds(Method::EXPLICIT),
            Self::Unreachable(why @ Unreachable::Facts(_)) => Fails(Method("state equation"), why),
            Self::Unreachable(why @ Unreachable::NotCovered) => Fails(Method("coverability"), why),
            Self::Unreachable(why) => Fails(Method::EXPLICIT, why),
            Self::Undecided(reason) => Undecided(reason.clone()),
        }
    }

    /// A clause.
    pub fn describe(&self, net: &Net) -> String {
        match self {
            Self::Reached { witness, .. } if witness.run.is_empty() => {
                "it holds at the start".to_owned()
            }
            Self::Reached { witness, is_shortest } => {
                let which = if *is_shortest { "a shortest run" } else { "one run" };
                format!("{which} reaches it in {}", counted(witness.run.len(), "step"))
            }
            Self::Unreachable(why) => format!("no run reaches it: {}", why.describe(net)),
            Self::Undecided(reason) => format!("undecided, because {reason}"),
        }
    }
}

/// Whether some reachable marking meets the condition.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::diagnosis::{Reach, reach};
/// use refinet_core::logic::Condition;
///
/// let net: Net = "t: key > a; u: key > b; init key".parse()?;
/// let both = Condition::parse("a + b >= 2", &net)?;
/// assert!(matches!(reach(&net, &both, &Budget::default()), Reach::Unreachable(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reach(net: &Net, condition: &Condition, budget: &Budget) -> Reach {
    let search = |states: usize, is_shortest: bool| {
        let budget = budget.clone().with_states(states);
        let rank = |marking: &Marking| if is_shortest { 0 } else { condition.distance(marking) };
        let mut walk = Walk::new(net, &budget, rank);
        match walk.find(|marking| condition.holds(marking)) {
            Ok(Some(witness)) => Reach::Reached { witness, is_shortest },
            Ok(None) => Reach::Unreachable(Unreachable::NoneOf(walk.seen())),
            Err(why) => Reach::Undecided(Reason::Unfinished { why, states: walk.seen() as u64 }),
        }
    };
    let mut answer = search(NEAREST, true);
    if matches!(answer, Reach::Reached { .. }) {
        return answer;
    }
    // A proof explains more than a count of markings, so it is tried even if they were all listed.
    if let Some(facts) = refute(net, condition, budget) {
        return Reach::Unreachable(Unreachable::Facts(facts));
    }
    if matches!(answer, Reach::Undecided(_)) {
        answer = search(NEARBY, true);
    }
    if !matches!(answer, Reach::Undecided(_)) || budget.check().is_err() {
        return answer;
    }
    let covering = coverability_graph(net, net.initial(), &budget.clone().with_states(COVERING));
    if covering.whole().is_ok_and(|graph| !graph.states().any(|state| condition.may_hold(state))) {
        return Reach::Unreachable(Unreachable::NotCovered);
    }
    search(usize::MAX, false)
}

fn refute(net: &Net, condition: &Condition, budget: &Budget) -> Option<Vec<Fact>> {
    let (cases, prover) = (condition.cases(CASES)?, Prover::new(net, budget)?);
    let mut facts = Vec::new();
    for case in cases {
        for fact in prover.refute(&case)? {
            if !facts.contains(&fact) {
                facts.push(fact);
            }
        }
    }
    Some(facts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::net;

    const MUTEX: &str = "in1: idle1 key > crit1; out1: crit1 > idle1 key; \
        in2: idle2 key > crit2; out2: crit2 > idle2 key; init idle1 idle2 key";

    fn told(notation: &str, question: &str) -> String {
        let (net, budget) = (net(notation), Budget::default().with_states(2_000));
        reach(&net, &Condition::parse(question, &net).unwrap(), &budget).describe(&net)
    }

    #[test]
    fn each_kind_of_answer_reads_as_a_reason() {
        let handshake = "t: a > b; u: b*2 > a*2 c; init a";
        for (net, question, answer) in [
            (MUTEX, "crit2 and not key", "a shortest run reaches it in 1 step"),
            (MUTEX, "crit1 + crit2 >= 2", "has key + crit1 + crit2 = 1 (an invariant)"),
            (MUTEX, "key > 1 and key < 1", "no token counts can meet it"),
            ("t: a > a b; u: a >; init a", "a > 1", "every marking has a ≤ 1"),
            ("t: a > a b; init a b", "b = 0", "every marking has b ≥ 1"),
            ("t: x > x y; u: > z", "y", "no token ever comes to “x” and “y” (an empty siphon)"),
            ("t: a*2 > a; u: > a; init a", "not a", "a token always stays among “a” (a trap)"),
            ("t: > a; capacity a*3", "a > 3", "“a” holds at most 3 tokens"),
            (handshake, "c", "none of the 2 reachable markings meets it"),
            (&format!("{handshake}; v: > z"), "c", "no state of the coverability graph allows it"),
            ("t: > a*2", "a = 3", "undecided, because there are more than 2000 states"),
            ("t: > a; u: > b; v: > c", "a + b = 100 and c = 50", "one run reaches it in 150 steps"),
        ] {
            assert!(told(net, question).contains(answer), "{question}: {}", told(net, question));
        }
    }
}
