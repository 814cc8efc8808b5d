//! Applying abstraction rules for as long as one fits.

use super::apply::{find_all, plan_if_fits};
use super::finishing::{Warning, warnings};
use super::search::{MOST_NODES_KEPT, search};
use super::study::{Aim, Study};
use super::{Effect, Refusal, Rule, Step};
use crate::morphism::NodeMap;
use crate::net::{Net, Node, Semantics};
use crate::{Budget, Stopped};

/// A small net that behaves as a given one does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abstraction {
    /// Each applies to the net that the one before it gives.
    pub steps: Vec<Fusion>,
    /// The small net.
    pub net: Net,
    /// The composite, from the given net. The two nets are weakly bisimilar under it.
    pub map: NodeMap,
    /// Whether every order of the rules was tried.
    pub is_exhaustive: bool,
    /// Set if the budget ended the search; the result is then the best so far.
    pub stopped: Option<Stopped>,
    /// The verdicts about finishing that are not what they were.
    pub warnings: Vec<Warning>,
}

/// A step of an abstraction rule, with the ids of each set of nodes that it makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fusion {
    /// The rule and where it applies.
    pub step: Step,
    /// Sorted, with the places first.
    pub classes: Vec<Vec<String>>,
}

impl Abstraction {
    pub(super) fn none(net: &Net) -> Self {
        Self {
            steps: Vec::new(),
            net: net.clone(),
            map: NodeMap::identity(net),
            is_exhaustive: false,
            stopped: None,
            warnings: Vec::new(),
        }
    }

    fn warned(mut self, original: &Net, budget: &Budget) -> Self {
        let rules = self.steps.iter().map(|it| it.step.rule);
        self.warnings = warnings(original, &self.net, rules, budget);
        self
    }
}

/// Those that spoil least come first, and those whose bubbles have one way in and out before others.
const ANY_MAP: &[Rule] = {
    use Rule::*;
    &[A1, A2, A6, A3, A9, A11, A12, A10]
};

/// Those of the rules that keep α which need no solver.
const LOCAL_ALPHA: &[Rule] = &[Rule::A1, Rule::A2, Rule::A6, Rule::A3, Rule::A8];

/// The smallest net that the rules are found to reach. If the given net is elementary and covered
/// by sequential components, the map is an α-morphism; [`abstract_keeping`] may get further.
pub fn abstract_fully(net: &Net, budget: &Budget) -> Result<Abstraction, Refusal> {
    let mut study = Study::new(net, Aim::Behaviour, budget);
    let found = if study.is_in_theory() == Ok(true) {
        study.aim = Aim::Alpha;
        let is_large = net.node_count() > MOST_NODES_KEPT;
        let start = if is_large { shrink(study, LOCAL_ALPHA)? } else { Abstraction::none(net) };
        search(net, start, budget)?
    } else {
        shrink(study, ANY_MAP)?
    };
    Ok(found.warned(net, budget))
}

/// A small net in which only the transitions with the ids `kept` are seen, and all others are
/// silent. It and the given net behave alike for someone who sees just those.
///
/// ```
/// use refinet_core::{Budget, rules};
///
/// let net = "order: s > p q; pay: p > x; pack: q > y; ship: x y > e; init s".parse()?;
/// let kept = ["order".to_owned(), "ship".to_owned()];
/// assert_eq!(rules::abstract_keeping(&net, &kept, &Budget::default())?.net.node_count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn abstract_keeping(
    net: &Net,
    kept: &[String],
    budget: &Budget,
) -> Result<Abstraction, Refusal> {
    let mut study = Study::new(net, Aim::Behaviour, budget);
    study.draft.transitions.iter_mut().for_each(|it| it.is_silent = true);
    for node in find_all(net, kept)? {
        let why = "is a place, and only transitions are kept";
        let transition = node.transition().ok_or_else(|| Refusal::of(net, &[node], why))?;
        study.draft.transitions[transition.index()].is_silent = false;
    }
    for hidden in study.draft.transitions.iter_mut().filter(|it| it.is_silent) {
        hidden.transition.to_mut().label = None;
    }
    Ok(shrink(study, ANY_MAP)?.warned(net, budget))
}

/// Never goes back on a choice. Each rule is tried only once those before it fit nowhere.
pub(super) fn shrink(mut study: Study, rules: &[Rule]) -> Result<Abstraction, Refusal> {
    let mut steps = Vec::new();
    let mut run = || {
        study.settle_limits()?;
        let mut next = 0;
        while let Some(rule) = rules.get(next) {
            let count = steps.len();
            sweep(&mut study, *rule, &mut steps)?;
            next = if steps.len() > count { 0 } else { next + 1 };
        }
        Ok(())
    };
    let stopped = match run() {
        Ok(()) => None,
        Err(Refusal::Stopped(stopped)) => Some(stopped),
        Err(other) => return Err(other),
    };
    let (mut net, map) = study.draft.finish(Effect::Abstracts).map_err(Refusal::plain)?;
    if study.net.semantics() == Semantics::Elementary
        && Study::new(&net, Aim::Behaviour, study.budget).is_in_theory() == Ok(true)
    {
        net = net.with_semantics(Semantics::Elementary);
    }
    let is_exhaustive = steps.is_empty() && stopped.is_none();
    Ok(Abstraction { steps, net, map, is_exhaustive, stopped, warnings: Vec::new() })
}

/// Applies the rule wherever it fits now.
fn sweep(study: &mut Study, rule: Rule, steps: &mut Vec<Fusion>) -> Result<(), Refusal> {
    /// Of many that are alike, each is tried with only a few, or the pairs would be too many.
    const MOST_PARTNERS: usize = 16;
    let definition = rule.definition();
    for class in (definition.candidates)(&study.draft) {
        let mut partners: Vec<Node> = Vec::new();
        for node in class {
            study.budget.check()?;
            if !definition.plan.takes_two() {
                try_at(study, rule, &[node], steps)?;
                continue;
            }
            for partner in partners.iter().rev().take(MOST_PARTNERS) {
                try_at(study, rule, &[*partner, node], steps)?;
            }
            partners.extend(study.draft.has(node).then_some(node));
        }
    }
    Ok(())
}

fn try_at(
    study: &mut Study,
    rule: Rule,
    at: &[Node],
    steps: &mut Vec<Fusion>,
) -> Result<(), Refusal> {
    if at.iter().all(|node| study.draft.has(*node))
        && let Some(plan) = plan_if_fits(study, rule, at)?
    {
        let (step, count) = (Step::of(study.net, rule, at, &plan), study.draft.absorptions.len());
        (plan.change)(&mut study.draft);
        steps.push(Fusion { step, classes: study.draft.classes_since(count) });
    }
    Ok(())
}
