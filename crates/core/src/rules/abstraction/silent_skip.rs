//! A8. The ways form an acyclic bubble with one entry and one exit, so the map is an α-morphism.

use foldhash::HashMap;

use super::silence::{passes_on, silent};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::{Aim, Study};
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A8",
        name: "Remove a silent skip",
        term: "silent state-machine block",
        explanation: "Silent ways that part at a place and all meet again at another become one \
                      place with the two.",
        effect: Effect::Abstracts,
        example: ("a: s > p; t/: p > q; u/: q > r; v/: p > r; b: r > e; init s", &["p"]),
    },
    candidates,
    plan: Planner::Place(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    let parts_silently = |place: &PlaceId| {
        let ways = draft.consumers(*place);
        ways.len() > 1 && ways.iter().all(|it| draft.is_silent(it.transition()))
    };
    vec![draft.places().filter(parts_silently).map(Node::Place).collect()]
}

fn plan(study: &mut Study, entry: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    if study.draft.consumers(entry).len() < 2 {
        return Err(Refusal::of(net, &[entry], "is not where ways part"));
    }
    let (places, steps) = block(study, entry)?;
    let (draft, exit) = (&study.draft, places[places.len() - 1]);
    if draft.producers(entry).is_empty() && draft.consumers(exit).is_empty() {
        return Err(Refusal::of(net, &[entry, exit], "would become a place with no arc"));
    }
    let mut before = draft.producers(entry).iter().map(|it| it.transition());
    if let Some(back) = before.find(|it| draft.weight(exit, *it, ArcKind::Input) > 0)
        && study.aim == Aim::Alpha
    {
        return Err(Refusal::of(net, &[back], "would become a self-loop"));
    }
    for place in &places[..places.len() - 1] {
        passes_on(study, *place, exit)?;
    }
    Ok(Plan::new(move |draft| {
        steps.iter().for_each(|step| draft.hide(*step, entry));
        places[1..].iter().for_each(|place| draft.pour(*place, entry));
    }))
}

/// The places from the entry to the one at which all ways have met, and the steps between them.
fn block(study: &Study, entry: PlaceId) -> Result<(Vec<PlaceId>, Vec<TransitionId>), Refusal> {
    let (net, draft) = (study.net, &study.draft);
    let (mut places, mut steps) = (Vec::new(), Vec::new());
    // How many of its input transitions each reached place still waits for.
    let mut waiting: HashMap<PlaceId, usize> = HashMap::default();
    let mut ready = vec![entry];
    while let Some(place) = ready.pop() {
        places.push(place);
        if place != entry && ready.is_empty() && waiting.is_empty() {
            return Ok((places, steps));
        }
        if draft.consumers(place).is_empty() {
            return Err(Refusal::of(net, &[place], "ends one way before it meets the others"));
        }
        for step in draft.consumers(place).iter().map(|it| it.transition()) {
            silent(study, step)?;
            let Some([_, next]) = draft.move_of(step).filter(|[_, next]| *next != entry) else {
                return Err(Refusal::of(net, &[step], "does not just move one token on"));
            };
            steps.push(step);
            let lacking = waiting.entry(next).or_insert(draft.producers(next).len());
            *lacking -= 1;
            if *lacking == 0 {
                waiting.remove(&next);
                ready.push(next);
            }
        }
    }
    Err(Refusal::of(
        net,
        &[waiting.into_keys().min().unwrap_or(entry)],
        "is also reached another way",
    ))
}
