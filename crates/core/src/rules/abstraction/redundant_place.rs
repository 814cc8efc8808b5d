//! A12. The place always holds as many tokens as some others together, and perhaps a few to spare.

use std::collections::BTreeMap;

use crate::behaviour::Property::{Safe, Sound};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::conditions::plain;
use crate::rules::draft::{Draft, Link};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A12",
        name: "Remove a redundant place",
        term: "implicit place",
        explanation: "A place that never holds up a transition, because other places already do, is \
                      dropped.",
        effect: Effect::Abstracts,
        example: ("a: s > p x; b: p > q; c: q x > e; init s", &["x"]),
    },
    candidates,
    plan: Planner::Place(plan),
};

/// How many places are tried as parts of the sum.
const EFFORT: usize = 120;
/// A place with more arcs is not tried.
const MOST_ARCS: usize = 48;

/// Each transition that takes from the place needs something else, unless tokens are to spare.
fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    let is_backed = |place: &PlaceId| {
        let takers = draft.consumers(*place);
        let has_company = takers.iter().all(|it| draft.inputs(it.transition()).len() > 1);
        !takers.is_empty() && (has_company || draft.place(*place).tokens > 0)
    };
    vec![draft.places().filter(is_backed).map(Node::Place).collect()]
}

fn plan(study: &mut Study, place: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    plain(study, place)?;
    let draft = &study.draft;
    if draft.consumers(place).is_empty() {
        return Err(Refusal::of(net, &[place], "is an end"));
    }
    // Beside an empty final marking no token counts as left behind.
    let is_final = |it: PlaceId| draft.place(it).final_tokens > 0;
    let is_whole_goal = is_final(place) && draft.places().filter(|it| is_final(*it)).count() == 1;
    if study.keeps(&[Safe]) || study.keeps(&[Sound]) && is_whole_goal {
        return Err(Refusal::of(net, &[place], "holds tokens that the verdict counts"));
    }
    let mut sum = Sum { draft, place, parts: Vec::new(), rest: BTreeMap::new(), effort: EFFORT };
    sum.add(place, 1);
    let is_redundant = draft.links(place).len() <= MOST_ARCS && sum.complete();
    let beside = draft.links(place).iter().flat_map(|it| draft.links(it.other)).map(Link::place);
    let home = sum.parts.iter().copied().chain(beside).find(|it| *it != place);
    match home.filter(|_| is_redundant) {
        Some(home) => Ok(Plan::new(move |draft| draft.hide(place, home))),
        None => {
            let takers = draft.consumers(place).iter().map(|it| it.other);
            Err(Refusal::of(net, &[place], format!("may hold up {}", net.names(takers))))
        }
    }
}

/// The search for places whose tokens add up to those of `place`.
struct Sum<'a> {
    draft: &'a Draft<'a>,
    place: PlaceId,
    parts: Vec<PlaceId>,
    /// By how much more each transition changes the place than the parts; never 0.
    rest: BTreeMap<TransitionId, i128>,
    effort: usize,
}

impl Sum<'_> {
    fn add(&mut self, place: PlaceId, times: i128) {
        for link in self.draft.links(place).iter().filter(|it| it.is_flow()) {
            let sign = if link.kind == ArcKind::Output { times } else { -times };
            let rest = self.rest.entry(link.transition()).or_default();
            *rest += sign * i128::from(link.weight);
            if *rest == 0 {
                self.rest.remove(&link.transition());
            }
        }
    }

    fn complete(&mut self) -> bool {
        let draft = self.draft;
        let options = |(transition, rest): (&TransitionId, &i128)| {
            let side =
                if *rest > 0 { draft.outputs(*transition) } else { draft.inputs(*transition) };
            let is_free = |it: &PlaceId| {
                *it != self.place
                    && !self.parts.contains(it)
                    && draft.links(*it).len() <= MOST_ARCS
                    && draft.links_of(*it, ArcKind::Reset).is_empty()
            };
            side.iter().take(MOST_ARCS).map(Link::place).filter(is_free).collect::<Vec<_>>()
        };
        let Some(options) = self.rest.iter().map(options).min_by_key(Vec::len) else {
            return self.never_holds_up();
        };
        for part in options {
            if self.effort == 0 || self.rest.len() > MOST_ARCS {
                break;
            }
            self.effort -= 1;
            self.parts.push(part);
            self.add(part, -1);
            if self.complete() {
                return true;
            }
            self.add(part, 1);
            self.parts.pop();
        }
        false
    }

    fn never_holds_up(&self) -> bool {
        let draft = self.draft;
        let excess = |count: &dyn Fn(PlaceId) -> u64| {
            let parts = self.parts.iter().map(|it| i128::from(count(*it)));
            i128::from(count(self.place)) - parts.sum::<i128>()
        };
        let spare = excess(&|it| draft.place(it).tokens);
        let suffices = |taker: &Link| {
            excess(&|it| draft.weight(it, taker.transition(), ArcKind::Input)) <= spare
        };
        spare >= 0
            && (!draft.has_goal || excess(&|it| draft.place(it).final_tokens) == spare)
            && draft.net.other_ends().iter().all(|end| excess(&|it| end[it]) == spare)
            && draft.consumers(self.place).iter().all(suffices)
    }
}
