//! Questions as people type them.

use crate::Budget;
use crate::behaviour::Count;
use crate::logic::{Asking, Condition, Fairness, Query, Remark, Reply, ask, completions};
use crate::testing::{net, place};

const RETRY: &str =
    "send: start > wait; lose: wait > lost; again: lost > wait; answer: wait > done; init start";
const MUTEX: &str = "ask1: idle1 > wait1; in1: wait1 key > crit1; out1: crit1 > idle1 key; \
    ask2: idle2 > wait2; in2: wait2 key > crit2; out2: crit2 > idle2 key; init idle1 idle2 key";

fn reply(notation: &str, text: &str) -> Reply {
    let net = net(notation);
    let query = Query::parse(text, &net).unwrap_or_else(|error| panic!("{text}: {error}"));
    let budget = Budget::default().with_states(20_000);
    ask(&net, &[query], &Asking::default(), &budget, |_, _| {}).remove(0)
}

#[test]
fn typed_questions_get_their_verdicts() {
    for (net, text, holds) in [
        (MUTEX, "never (crit1 and crit2)", true),
        (MUTEX, "AG crit1 + crit2 <= 1", true),
        (MUTEX, "always possibly (idle1 and idle2)", true),
        (MUTEX, "whenever wait1, possibly crit1", true),
        (MUTEX, "never crit1 before wait1", true),
        (MUTEX, "never crit1 before wait2", false),
        (MUTEX, "E[not crit2 U crit1] and not A[not crit2 U crit1]", true),
        (MUTEX, "G (wait1 -> F crit1)", false),
        (MUTEX, "whenever wait1, later crit1 assuming weak fairness", false),
        (MUTEX, "whenever wait1, later crit1 assuming strong fairness of in1", true),
        (MUTEX, "AG AF crit1 assuming weak fairness of ask1 and strong fairness of in1, in2", true),
        (MUTEX, "always eventually enabled(in1, in2)", true),
        (RETRY, "never deadlock", true),
        (RETRY, "AG (final -> AX false and not EX true)", true),
        (RETRY, "G (final -> X final)", true),
        (RETRY, "EG not lost", true),
        ("t: a > F; u: F > G; init a", "F F and (a U F) and F G G", true),
        ("t: a > final; u: final > b; init a", "eventually (final and not final())", true),
        ("t: > a; u: a > b", "possibly b > 100", true),
        ("t: > a; u: a > b", "always b < 100", false),
        ("t: x > x a b; u: a b >; init x", "always a = b", true),
    ] {
        assert_eq!(reply(net, text).verdict.holds(), Some(holds), "{text}");
    }
    assert_eq!(reply(MUTEX, "eventually final").verdict.holds(), None);
}

#[test]
fn a_failure_has_the_shortest_kind_of_run_that_shows_it() {
    let told = |notation, text| reply(notation, text).trace().unwrap().describe(&net(notation));
    assert_eq!(told(RETRY, "never lost"), "After 2 steps it is broken, whatever follows.");
    assert_eq!(
        told(RETRY, "eventually final"),
        "After 1 step it can go round “lose” and “again” for ever."
    );
    assert_eq!(
        told(RETRY, "eventually lost"),
        "After 2 steps nothing can fire, and the run ends there."
    );
    assert_eq!(
        told(RETRY, "always possibly lost"),
        "After 2 steps, no run leads to where “lost” is marked."
    );
    let stages = reply(MUTEX, "AG (wait1 -> AF crit1)").trace().unwrap().stages.clone();
    assert_eq!(
        stages[1],
        (1, "“wait1” is marked and all along some run “crit1” is empty".to_owned())
    );
}

#[test]
fn unfair_runs_and_idle_premises_are_remarked_on() {
    assert_eq!(reply(RETRY, "eventually final").remarks, [Remark::HoldsIf(Fairness::Strong)]);
    assert_eq!(reply(RETRY, "AF final").remarks, [Remark::HoldsIf(Fairness::Strong)]);
    assert_eq!(reply(MUTEX, "eventually wait1").remarks, [Remark::HoldsIf(Fairness::Weak)]);
    assert_eq!(reply(RETRY, "eventually lost").remarks, []);
    assert_eq!(reply(MUTEX, "whenever crit1, later key").remarks, []);
    let idle = Remark::IdlePremise("“crit1” is marked and “key” is marked".to_owned());
    assert_eq!(reply(MUTEX, "whenever crit1 and key, later idle2").remarks, [idle]);
}

#[test]
fn a_bound_of_an_unbounded_net_is_a_number_or_omega() {
    let net = net("make: on > on pile; stop: on > off*3; init on");
    let queries = ["off", "pile"].map(|name| Query::bound(vec![place(&net, name)]));
    let replies = ask(&net, &queries, &Asking::default(), &Budget::default(), |_, _| {});
    assert_eq!([replies[0].bound, replies[1].bound], [Some(Count::Finite(3)), Some(Count::Omega)]);
}

#[test]
fn a_mistake_is_named_with_its_column() {
    let net = net(RETRY);
    for (text, message, column) in [
        ("¬ eventually donne", "no place is named “donne”", 14),
        ("always enabled(sned)", "no transition is named “sned”", 16),
        ("eventually send", "enabled(send)", 12),
        ("F done assuming weak fairness of wait", "“wait” is a place", 34),
        ("F done assuming fairness", "“weak fairness” or “strong fairness” is missing", 17),
        ("always wait implies eventually done", "whether “always” reaches past “implies”", 13),
        ("eventually done and lost", "write eventually (…)", 17),
        ("eventually always possibly done", "neither CTL nor LTL", 1),
        ("whenever wait done", "“, later …” is missing", 15),
        ("always", "a place or a number is missing", 7),
        (&"X ".repeat(10_000), "nested too deeply", 123),
        (&"wait U ".repeat(10_000), "nested too deeply", 428),
    ] {
        let error = Query::parse(text, &net).unwrap_err();
        assert!(error.message.contains(message), "{error}");
        assert_eq!(error.column(text), column, "{error}");
    }
}

#[test]
fn a_question_keeps_its_meaning_when_nodes_come_and_go() {
    let (plain, with_final) = (net("t: a > b"), net("t: a > b final"));
    assert_eq!(Condition::respelled("F final", &plain, &with_final), "F final()");
    assert_eq!(Condition::respelled("F final", &with_final, &plain), "F #final");
}

#[test]
fn completion_offers_what_can_stand_there() {
    let net = net(RETRY);
    let offered = |text| Vec::from_iter(completions(text, &net).into_iter().map(|it| it.text));
    assert_eq!(offered("always l"), ["lost", "later"]);
    assert_eq!(offered("F enabled(send, a"), ["again", "answer"]);
    assert_eq!(offered("F done assuming s"), ["strong fairness"]);
    assert_eq!(offered("F \"wa"), ["wait"]);
}

#[test]
fn every_declared_end_is_final_and_no_deadlock() {
    use crate::net::{Marking, Net};
    let net: Net = "yes: s > a; no: s > b; init s".parse().unwrap();
    let end = |id| net.places().map(|it| u64::from(net.id(it) == id)).collect::<Marking>();
    let net = net.clone().with_ends([end("a"), end("b")]);
    let query = crate::logic::Query::parse("AF final and AG not deadlock", &net).unwrap();
    let asking = crate::logic::Asking::default();
    let replies = crate::logic::ask(&net, &[query], &asking, &crate::Budget::default(), |_, _| {});
    assert_eq!(replies[0].verdict.holds(), Some(true));
}
