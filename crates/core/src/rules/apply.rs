//! Finding where rules apply, and applying them.

use serde::{Deserialize, Serialize};

use super::refinement::replace;
use super::refusal::ids;
use super::rule::{Change, Plan};
use super::study::Study;
use super::{Effect, Refusal, Rule};
use crate::families::{Arrow, GAMMA, N_HAT};
use crate::morphism::{Group, Morphism, NodeMap, Violation, quotient};
use crate::net::{Net, Node, Semantics};
use crate::words::quoted;
use crate::{Budget, Reason, Verdict};

/// A rule at some nodes, named by their ids.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    pub at: Vec<String>,
    /// For R4, the input transitions that move to the new place. For A5, the partner of each input
    /// of the first transition. If it is empty, the rule chooses.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choice: Vec<String>,
}

impl Step {
    pub fn new(rule: Rule, at: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { rule, at: at.into_iter().map(|id| id.to_string()).collect(), choice: Vec::new() }
    }

    #[must_use]
    pub fn choosing(mut self, choice: impl IntoIterator<Item = impl ToString>) -> Self {
        self.choice = choice.into_iter().map(|id| id.to_string()).collect();
        self
    }

    pub(super) fn of(net: &Net, rule: Rule, at: &[Node], plan: &Plan) -> Self {
        Self {
            rule,
            at: ids(net, at.iter().copied()),
            choice: ids(net, plan.choice.iter().copied()),
        }
    }
}

/// A net after a rule. Nodes that stay keep their ids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    pub net: Net,
    /// From the more detailed of the two nets to the other.
    pub map: NodeMap,
    pub effect: Effect,
    /// The choice that was made; see [`Step::choice`].
    pub choice: Vec<String>,
}

impl Outcome {
    /// `before` is the net to which the rule was applied.
    pub fn morphism<'a>(&'a self, before: &'a Net) -> Morphism<'a> {
        match self.effect {
            Effect::Abstracts => Morphism::new(before, &self.net, &self.map),
            Effect::Refines | Effect::Extends => Morphism::new(&self.net, before, &self.map),
        }
    }

    /// The ids of each set of several nodes that have one image.
    pub fn classes(&self, before: &Net) -> Vec<Vec<String>> {
        let morphism = self.morphism(before);
        let classes = morphism.target().nodes().map(|image| morphism.preimage(image));
        let several = classes.filter(|class| class.len() > 1);
        several.map(|class| ids(morphism.source(), class.iter().copied())).collect()
    }

    /// Whether the map between the two marking graphs is a Γ-morphism: whatever the plainer net can
    /// do, the other can follow. It lists both graphs.
    pub fn is_gamma(&self, before: &Net, budget: &Budget) -> Verdict<Vec<Violation>> {
        match self.arrow(before).between_marking_graphs(budget) {
            Ok(arrow) => GAMMA.check(&arrow, budget),
            Err(reason) => Verdict::Undecided(reason),
        }
    }

    fn arrow(&self, before: &Net) -> Arrow<Net> {
        let morphism = self.morphism(before);
        Arrow::new(morphism.source().clone(), morphism.target().clone(), &self.map)
    }

    /// The map, by ids.
    pub fn id_pairs<'a>(&'a self, before: &'a Net) -> impl Iterator<Item = (&'a str, &'a str)> {
        let morphism = self.morphism(before);
        self.map.id_pairs(morphism.source(), morphism.target())
    }
}

/// Applies a rule whose constraints hold, and runs the checker of its kind of morphism on the map.
pub fn apply(net: &Net, step: &Step, budget: &Budget) -> Result<Outcome, Refusal> {
    let (mut study, effect) = (Study::new(net, budget), step.rule.about().effect);
    let nodes = |ids: &[String]| ids.iter().map(|id| find(net, id)).collect::<Result<Vec<_>, _>>();
    let at = nodes(&step.at)?;
    let choice = nodes(&step.choice)
        .map_err(|why| Refusal::plain(format!("among the chosen inputs, {why}")))?;
    // Outside a cover, only the elementary firing rule keeps a second token off a place.
    if effect == Effect::Extends && net.semantics() == Semantics::Elementary {
        study.require_elementary()?;
    } else {
        study.require_covered()?;
    }
    let plan = step.rule.definition().plan.run(&mut study, &at, &choice)?;
    if plan.choice.is_empty() && !choice.is_empty() {
        return Err(Refusal::plain("it leaves nothing to choose"));
    }
    guarded(net, carry_out(net, plan, effect)?, budget)
}

/// Every way to apply an abstraction rule.
pub fn matches(net: &Net, budget: &Budget) -> Result<Vec<Step>, Refusal> {
    let mut study = Study::new(net, budget);
    study.require_covered()?;
    let mut found = Vec::new();
    for rule in Rule::ALL.iter().copied().filter(|rule| rule.about().effect == Effect::Abstracts) {
        for at in sites(net, rule) {
            budget.check_size(0, found.len() * 4 * size_of::<Step>())?;
            let plan = plan_if_fits(&mut study, rule, &at)?;
            found.extend(plan.map(|plan| Step::of(net, rule, &at, &plan)));
        }
    }
    Ok(found)
}

/// Puts the acyclic net `inner` in the stead of a place, as its bubble.
pub fn replace_place(
    net: &Net,
    place: &str,
    inner: &Net,
    budget: &Budget,
) -> Result<Outcome, Refusal> {
    let place = find(net, place)?.place().ok_or_else(|| Refusal::plain("it takes one place"))?;
    Study::new(net, budget).require_covered()?;
    let plan = Plan::grow(replace::draft(net, place, inner, budget)?);
    guarded(net, carry_out(net, plan, Effect::Refines)?, budget)
}

/// The nodes at which the rule is worth trying.
pub(super) fn sites(net: &Net, rule: Rule) -> impl Iterator<Item = Vec<Node>> + use<> {
    let takes_two = rule.definition().plan.takes_two();
    (rule.definition().candidates)(net).into_iter().flat_map(move |class| {
        let count = class.len();
        let partners = move |a| if takes_two { a + 1..count } else { a..a + 1 };
        let pairs = (0..count).flat_map(move |a| partners(a).map(move |b| (a, b)));
        pairs.map(move |(a, b)| if takes_two { vec![class[a], class[b]] } else { vec![class[a]] })
    })
}

pub(super) fn plan_if_fits(
    study: &mut Study,
    rule: Rule,
    at: &[Node],
) -> Result<Option<Plan>, Refusal> {
    match rule.definition().plan.run(study, at, &[]).map(Some) {
        Err(Refusal::Constraint { .. }) => Ok(None),
        other => other,
    }
}

fn find(net: &Net, id: &str) -> Result<Node, Refusal> {
    net.find(id).ok_or_else(|| Refusal::plain(format!("no node has the id {}", quoted(id))))
}

pub(super) fn carry_out(net: &Net, plan: Plan, effect: Effect) -> Result<Outcome, Refusal> {
    let group = |members: Vec<Node>| {
        let name = |node: &Node| match *node {
            Node::Place(place) => net.place(place).name.as_str(),
            Node::Transition(transition) => net.transition(transition).name.as_str(),
        };
        let alike = members.iter().filter(|it| it.is_place() == members[0].is_place());
        let name = alike.map(name).find(|name| !name.is_empty()).unwrap_or_default();
        Group::new(net.id(members[0]), name, members)
    };
    let built = match plan.change {
        Change::Fuse(classes) => quotient(net, &classes.into_iter().map(group).collect::<Vec<_>>()),
        Change::Grow(draft) => draft.finish(net),
    };
    let (result, map) = built.map_err(Refusal::plain)?;
    Ok(Outcome { net: result, map, effect, choice: ids(net, plan.choice) })
}

pub(super) fn guarded(before: &Net, outcome: Outcome, budget: &Budget) -> Result<Outcome, Refusal> {
    let morphism = outcome.morphism(before);
    let (kind, verdict, objection) = if outcome.effect == Effect::Extends {
        let verdict = N_HAT.check(&outcome.arrow(before), budget);
        let objection = verdict.evidence().and_then(|all| all.first().cloned());
        ("N̂", verdict, objection)
    } else {
        let report = morphism.check(budget);
        ("α", report.alpha, report.objections.into_iter().next())
    };
    match (verdict, objection) {
        (Verdict::Holds(_), _) => Ok(outcome),
        (Verdict::Undecided(Reason::Stopped(stopped)), _) => Err(stopped.into()),
        (_, None) => Err(Refusal::plain(format!("its map would be no {kind}-morphism"))),
        (_, Some(objection)) => {
            let cause = objection.sentence.trim_end_matches('.');
            let lit =
                objection.nodes.iter().filter_map(|it| before.find(morphism.source().id(*it)));
            Err(Refusal::at(before, lit, format!("its map would be no {kind}-morphism. {cause}")))
        }
    }
}
