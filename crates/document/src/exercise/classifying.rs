//! Claims that a net is bounded, live and so on, and their evidence.

use std::collections::BTreeMap;

use refinet_core::behaviour::{Evidence, Property, decide};
use refinet_core::diagnosis::repetition;
use refinet_core::graph::marking_graph;
use refinet_core::logic::{Asking, Query, ask};
use refinet_core::net::{Marking, Net, Node, PlaceId, TransitionId};
use refinet_core::structure::Class;
use refinet_core::words::counted;
use refinet_core::{Budget, Reason, Verdict};

use super::marking::{Check, Mark, lacking, wrong};
use super::mending::MOST_MARKINGS;
use super::{Claim, Quality};
use crate::diagnosis::SavedRun;
use crate::model::Id;

impl Quality {
    /// What must go with this answer, if anything.
    pub fn evidence(self, holds: bool) -> Option<&'static str> {
        Some(match (self, holds) {
            (Self::Bounded, true) => "the most tokens that any one place ever holds",
            (_, true) => return None,
            (Self::Bounded, _) => "a run whose last steps can be repeated, and add tokens",
            (Self::Live, _) => "a run after which some transition can never fire",
            (Self::Reversible, _) => "a run after which there is no way back",
            (Self::FreeChoice, _) => "a place whose choice is not free",
            (Self::Sound, _) => "a run after which it cannot end cleanly, or a dead transition",
        })
    }

    /// The right claim, and a sentence that bears it out.
    pub(super) fn truth(self, net: &Net, budget: &Budget) -> Check<(Claim, String)> {
        let property = match self {
            Self::Bounded => Property::Bounded,
            Self::Live => Property::Live,
            Self::Reversible => Property::Reversible,
            Self::Sound => Property::Sound,
            Self::FreeChoice => {
                return Ok(match decided(Class::FreeChoice.judge(net))? {
                    None => (
                        Claim { holds: true, ..Claim::default() },
                        Class::FreeChoice.definition().to_owned(),
                    ),
                    Some(it) => (Claim { nodes: ids(net, it.nodes), ..Claim::default() }, it.why),
                });
            }
        };
        let Some(evidence) = decided(decide(net, property, budget))? else {
            let mut claim = Claim { holds: true, ..Claim::default() };
            if self != Self::Bounded {
                return Ok((claim, property.definition().trim_end_matches('.').to_owned()));
            }
            let listed =
                marking_graph(net, net.initial(), &budget.clone().with_states(MOST_MARKINGS))
                    .whole()?;
            let bound = listed.states().flat_map(Marking::counts).copied().max().unwrap_or(0);
            claim.bound = Some(bound);
            return Ok((
                claim,
                format!("the most that a place ever holds is {}", counted(bound, "token")),
            ));
        };
        let mut claim = Claim {
            run: ids(net, evidence.run().unwrap_or_default().iter().copied()),
            ..Claim::default()
        };
        match &evidence {
            Evidence::Pump { cycle, .. } => claim.run.extend(ids(net, cycle.iter().copied())),
            Evidence::NeverFires { .. } => claim.nodes = ids(net, evidence.nodes()),
            _ => {}
        }
        Ok((claim, evidence.describe(net).trim_end_matches('.').to_owned()))
    }

    /// What is amiss with the evidence for a claim that is itself right.
    fn doubt(
        self,
        net: &Net,
        claim: &Claim,
        truth: &Claim,
        budget: &Budget,
    ) -> Check<Option<String>> {
        if claim.holds {
            return Ok(truth.bound.filter(|it| Some(*it) != claim.bound).map(|bound| match claim
                .bound
            {
                Some(said) => format!("the most tokens on one place are {bound}, not {said}"),
                None => "no bound is given".to_owned(),
            }));
        }
        let nodes = Vec::from_iter(claim.nodes.iter().filter_map(|id| net.find(id.as_str())));
        if self == Self::FreeChoice {
            return Ok(doubt_choice(net, &nodes, truth));
        }
        let replay = SavedRun { steps: claim.run.clone(), ..Default::default() }.replay(net);
        if let Some(why) = replay.broken {
            return Ok(Some(format!("the run does not replay. {}", why.trim_end_matches('.'))));
        }
        let reached = net.replay(&replay.run).unwrap_or_default();
        let mut builder = net.to_builder();
        net.places().for_each(|place| builder.set_tokens(place, reached[place]));
        let onward = builder.build().map_err(Mark::unfit)?;
        let (is_shown, otherwise) = match self {
            Self::Bounded => {
                (pumps(net, &replay.run), "no last part of the run can be repeated and adds tokens")
            }
            Self::Live => (
                decided(decide(&onward, Property::QuasiLive, budget))?.is_some(),
                "after the run every transition can still fire",
            ),
            Self::Reversible => (
                !reaches(onward.with_ends([net.initial().clone()]), "final()", budget)?,
                "after the run there is still a way back",
            ),
            _ => {
                let is_littered = net.ends().iter().any(|end| reached.covers(end))
                    && !net.ends().contains(&reached);
                let mut has_dead = false;
                for step in nodes.iter().filter(|it| !it.is_place()) {
                    let name = refinet_core::logic::spelling(net, *step);
                    has_dead |= !reaches(net.clone(), &format!("enabled({name})"), budget)?;
                }
                (
                    is_littered
                        || has_dead
                        || !reaches(onward.with_ends(net.ends()), "final()", budget)?,
                    "after the run it can still end cleanly, and no dead transition is named",
                )
            }
        };
        Ok((!is_shown).then(|| otherwise.to_owned()))
    }
}

fn ids(net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Vec<Id> {
    nodes.into_iter().map(|node| net.id(node).into()).collect()
}

/// The evidence, if it fails.
fn decided<E>(verdict: Verdict<E>) -> Check<Option<E>> {
    match verdict {
        Verdict::Holds(_) => Ok(None),
        Verdict::Fails(_, evidence) => Ok(Some(evidence)),
        Verdict::Undecided(why) => Err(Mark::Undecided(why)),
    }
}

fn reaches(net: Net, condition: &str, budget: &Budget) -> Check<bool> {
    let query = Query::parse_by_names(&format!("EF {condition}"), &net)
        .map_err(|why| Mark::unfit(why.message))?;
    let mut asking = Asking::default();
    (asking.threads, asking.remarks) = (1, false);
    let reply = ask(&net, &[query], &asking, budget, |_, _| {}).pop();
    let unanswered = || Verdict::Undecided(Reason::NotShown("no answer came".to_owned()));
    Ok(decided(reply.map_or_else(unanswered, |it| it.verdict))?.is_none())
}

/// A run that goes on after it has shown the pump has shown it all the same.
fn pumps(net: &Net, run: &[TransitionId]) -> bool {
    let grows = |end: usize| {
        let Ok(last) = net.replay(&run[..end]) else { return false };
        let repeats = |start: usize| {
            let twice = [&run[..end], &run[start..end]].concat();
            net.replay(&run[..start]).is_ok_and(|earlier| earlier != last && last.covers(&earlier))
                && repetition(net, &twice).is_some_and(|it| it.grows)
        };
        repetition(net, &run[..end]).is_some_and(|it| it.grows) || (0..end).any(repeats)
    };
    (1..=run.len().min(60)).any(grows)
}

/// All that is named must have a part in a choice that is not free.
fn doubt_choice(net: &Net, nodes: &[Node], truth: &Claim) -> Option<String> {
    let is_unfree = |place: &PlaceId| {
        let takers = net.consumers(*place);
        takers.len() > 1 && takers.iter().any(|it| net.inputs(*it).len() > 1)
    };
    let has_part = |node: &Node| match *node {
        _ if truth.nodes.contains(&net.id(*node).into()) => true,
        Node::Place(place) => is_unfree(&place),
        Node::Transition(step) => net.inputs(step).iter().any(is_unfree),
    };
    match nodes.iter().find(|it| !has_part(it)) {
        Some(node) => {
            Some(format!("{} has no part in a choice that is not free", net.names([*node])))
        }
        None => nodes.is_empty().then(|| "no place is named".to_owned()),
    }
}

/// Each quality has the same share. The right word without good evidence earns half of it.
pub(super) fn check(
    net: &Net,
    asked: &[Quality],
    claims: &BTreeMap<Quality, Claim>,
    budget: &Budget,
) -> Check {
    if claims.is_empty() {
        return Err(lacking("nothing has been claimed"));
    }
    let (mut halves, mut faults, mut shown) = (0, Vec::new(), None);
    for quality in asked {
        let name = quality.name();
        let Some(claim) = claims.get(quality) else {
            faults.push(format!("Whether it is {name} is left open"));
            continue;
        };
        let (truth, why) = quality.truth(net, budget)?;
        let fact = format!("It is {}{name}", if truth.holds { "" } else { "not " });
        if claim.holds != truth.holds {
            faults.push(format!(
                "{fact}. {}",
                refinet_core::words::sentence(why).trim_end_matches('.')
            ));
            shown = shown.or(Some(truth).filter(|it| !it.holds));
        } else if let Some(doubt) = quality.doubt(net, claim, &truth, budget)? {
            faults.push(format!("{fact}, but {doubt}"));
            halves += 1;
        } else {
            halves += 2;
        }
    }
    if faults.is_empty() {
        return Ok(());
    }
    let mut mark = wrong(net, faults.join(". "), None, []).earning(halves, 2 * asked.len());
    if let (Mark::Wrong(why), Some(claim)) = (&mut mark, shown) {
        (why.run, why.nodes) = (Some(claim.run).filter(|it| !it.is_empty()), claim.nodes);
    }
    Err(mark)
}
