//! Finding where rules apply, and applying them.

use serde::{Deserialize, Serialize};

use super::draft::Draft;
use super::finishing::{Warning, warnings};
use super::refinement::replace;
use super::refusal::ids;
use super::rule::Plan;
use super::study::{Aim, Study};
use super::{Effect, Refusal, Rule};
use crate::families::{Arrow, GAMMA};
use crate::morphism::{Morphism, NodeMap, Violation};
use crate::net::{Net, Node, Semantics};
use crate::words::quoted;
use crate::{Budget, Reason, Verdict};

/// A rule at some nodes, named by their ids.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    /// The rule to apply.
    pub rule: Rule,
    /// The ids of the nodes that it is applied at.
    pub at: Vec<String>,
    /// For R4, the input transitions that move to the new place. For A5, the partner of each input
    /// of the first transition. If it is empty, the rule chooses.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choice: Vec<String>,
}

impl Step {
    /// One that leaves any choice to the rule.
    pub fn new(rule: Rule, at: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { rule, at: at.into_iter().map(|id| id.to_string()).collect(), choice: Vec::new() }
    }

    /// With this [choice](Self::choice).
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
    /// The new net.
    pub net: Net,
    /// From the more detailed of the two nets to the other.
    pub map: NodeMap,
    /// Which way the rule went.
    pub effect: Effect,
    /// The choice that was made; see [`Step::choice`].
    pub choice: Vec<String>,
    /// The verdicts about finishing that are not what they were.
    pub warnings: Vec<Warning>,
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

/// Applies a rule whose constraints hold. The two nets are weakly bisimilar under its map.
pub fn apply(net: &Net, step: &Step, budget: &Budget) -> Result<Outcome, Refusal> {
    let mut study = Study::new(net, Aim::Behaviour, budget);
    let at = find_all(net, &step.at)?;
    let choice = find_all(net, &step.choice)
        .map_err(|why| Refusal::plain(format!("among the chosen inputs, {why}")))?;
    let plan = step.rule.definition().plan.run(&mut study, &at, &choice)?;
    if plan.choice.is_empty() && !choice.is_empty() {
        return Err(Refusal::plain("it leaves nothing to choose"));
    }
    let mut outcome = carry_out(&mut study, plan, step.rule.about().effect)?;
    if step.rule.may_change_finishing() {
        outcome.warnings = warnings(net, &outcome.net, [step.rule], budget);
    }
    Ok(outcome)
}

/// Each rule that takes nodes of the number and kind of `at`, and whether it applies there. It
/// builds no net and lists no markings.
pub fn fitting(net: &Net, at: &[String], budget: &Budget) -> Vec<(Rule, Result<(), Refusal>)> {
    let Ok(nodes) = find_all(net, at) else { return Vec::new() };
    let mut study = Study::new(net, Aim::Behaviour, budget);
    let mut fits = |rule: Rule| {
        let plan = rule.definition().plan.run(&mut study, &nodes, &[])?;
        can_be_carried_out(&mut study, plan, rule)
    };
    Rule::ALL.iter().filter(|rule| rule.takes(net, at)).map(|rule| (*rule, fits(*rule))).collect()
}

/// Every way to apply an abstraction rule. In an elementary net that is covered by sequential
/// components, A1 to A8 are listed only where they keep it so.
pub fn matches(net: &Net, budget: &Budget) -> Result<Vec<Step>, Refusal> {
    let mut study = Study::new(net, Aim::Behaviour, budget);
    let is_in_theory = study.is_in_theory()?;
    let mut found = Vec::new();
    let mut removed = foldhash::HashSet::default();
    for rule in Rule::ALL.iter().copied().filter(|rule| rule.about().effect == Effect::Abstracts) {
        let keeps_alpha = is_in_theory && super::search::KEEPING_ALPHA.contains(&rule);
        study.aim = if keeps_alpha { Aim::Alpha } else { Aim::Behaviour };
        for at in sites(&study.draft, rule) {
            budget.check_size(0, found.len() * 4 * size_of::<Step>())?;
            let Some(plan) = plan_if_fits(&mut study, rule, &at)? else { continue };
            let step = Step::of(net, rule, &at, &plan);
            // One silent step is listed once, under the first rule that removes it.
            if (is_in_theory || can_be_carried_out(&mut study, plan, rule).is_ok())
                && (at.len() > 1 || at[0].is_place() || removed.insert(at[0]))
            {
                found.push(step);
            }
        }
    }
    Ok(found)
}

/// Puts the acyclic net `inner` in the stead of a place, as its bubble. Both nets must be
/// elementary, and `net` covered by sequential components.
pub fn replace_place(
    net: &Net,
    place: &str,
    inner: &Net,
    budget: &Budget,
) -> Result<Outcome, Refusal> {
    let place = find(net, place)?.place().ok_or_else(|| Refusal::plain("it takes one place"))?;
    Study::new(net, Aim::Alpha, budget).require_covered()?;
    let outcome = finished(&replace::draft(net, place, inner, budget)?, Effect::Refines)?;
    require_alpha(net, &outcome.morphism(net), budget)?;
    Ok(outcome)
}

/// The nodes at which the rule is worth trying.
pub(super) fn sites(draft: &Draft, rule: Rule) -> impl Iterator<Item = Vec<Node>> + use<> {
    let takes_two = rule.definition().plan.takes_two();
    (rule.definition().candidates)(draft).into_iter().flat_map(move |class| {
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

pub(super) fn find_all(net: &Net, ids: &[String]) -> Result<Vec<Node>, Refusal> {
    ids.iter().map(|id| find(net, id)).collect()
}

pub(super) fn carry_out(study: &mut Study, plan: Plan, effect: Effect) -> Result<Outcome, Refusal> {
    let mut draft = study.draft.clone();
    (plan.change)(&mut draft);
    let mut outcome = finished(&draft, effect)?;
    outcome.choice = ids(study.net, plan.choice);
    if needs_counting(study.net, &outcome) {
        if !study.is_in_theory()? {
            let why = "the result would have a self-loop or a weight, which the elementary firing \
                       rule does not allow";
            return Err(Refusal::plain(why));
        }
        // The two firing rules agree on the net that it was.
        outcome.net = outcome.net.with_semantics(Semantics::PlaceTransition);
    }
    Ok(outcome)
}

/// Only the elementary firing rule can stand in the way of a plan.
fn can_be_carried_out(study: &mut Study, plan: Plan, rule: Rule) -> Result<(), Refusal> {
    let effect = rule.about().effect;
    if study.draft.semantics == Semantics::Elementary && effect == Effect::Abstracts {
        carry_out(study, plan, effect)?;
    }
    Ok(())
}

/// Whether an abstraction of an elementary net has gained what only a place/transition net can have.
fn needs_counting(before: &Net, outcome: &Outcome) -> bool {
    let after = &outcome.net;
    let loops = |net: &Net, it| net.inputs(it).iter().any(|at| net.outputs(it).contains(at));
    let gained_loop = |it| {
        let image = outcome.map.get(it).and_then(Node::transition);
        image.is_some_and(|image| loops(after, image) && !loops(before, it))
    };
    outcome.effect == Effect::Abstracts
        && after.semantics() == Semantics::Elementary
        && (after.firing_flaw().is_some() && before.firing_flaw().is_none()
            || before.transitions().any(gained_loop))
}

fn finished(draft: &Draft, effect: Effect) -> Result<Outcome, Refusal> {
    let (net, map) = draft.finish(effect).map_err(Refusal::plain)?;
    Ok(Outcome { net, map, effect, choice: Vec::new(), warnings: Vec::new() })
}

/// `lit` is the net whose nodes a refusal names.
pub(super) fn require_alpha(
    lit: &Net,
    morphism: &Morphism,
    budget: &Budget,
) -> Result<(), Refusal> {
    let report = morphism.check(budget);
    match (report.alpha, report.objections.into_iter().next()) {
        (Verdict::Holds(_), _) => Ok(()),
        (Verdict::Undecided(Reason::Stopped(stopped)), _) => Err(stopped.into()),
        (_, None) => Err(Refusal::plain("its map would be no α-morphism")),
        (_, Some(objection)) => {
            let cause = objection.sentence.trim_end_matches('.');
            let nodes = objection.nodes.iter().filter_map(|it| lit.find(morphism.source().id(*it)));
            Err(Refusal::at(lit, nodes, format!("its map would be no α-morphism. {cause}")))
        }
    }
}
