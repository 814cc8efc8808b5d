//! Whether refined parts are still sound together, given the abstract pattern that they refine.
//!
//! α-morphisms between sound nets are not enough, although Proposition 6 of Bernardinello, Lomazova,
//! Nesterov and Pomello says so. Weak bisimilarity is a congruence for this composition, so it
//! carries weak termination over; dead transitions are looked for in the whole.

use std::collections::BTreeSet;

use super::labels::Interactions;
use super::{Argument, ComposeError, Composed, Hypothesis, Part, by_labels, facts};
use crate::behaviour::{Evidence, Property, decide};
use crate::morphism::Finals;
use crate::net::{ArcKind, Net};
use crate::words::quoted;
use crate::{Budget, Method, Verdict};

/// Refined parts put together, with the verdicts on the whole.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ground {
    /// The composition of the refined parts.
    pub whole: Composed,
    /// That the whole can always finish, without exploring it.
    pub argument: Argument,
    /// By the argument where it applies, and else from the whole.
    pub finishes: Verdict<Evidence>,
    /// Always from the whole.
    pub no_dead_transition: Verdict<Evidence>,
    /// Whether the whole is sound.
    pub sound: Verdict<Evidence>,
}

impl Ground {
    /// Each pair is a part and its abstraction, which may be the part itself.
    pub fn check(pairs: &[(Part, Part)], budget: &Budget) -> Result<Self, ComposeError> {
        let (refined, abstracted): (Vec<Part>, Vec<Part>) = pairs.iter().copied().unzip();
        let whole = by_labels(&refined)?;
        let argument = argument(&refined, &abstracted, budget)?;
        let no_dead_transition = decide(&whole.net, Property::QuasiLive, budget);
        let (finishes, sound) = if argument.applies() {
            let sound = match &no_dead_transition {
                Verdict::Holds(_) if ends_cleanly(&whole.net) => {
                    Verdict::Holds(Method("the pattern, and a search for dead transitions"))
                }
                Verdict::Holds(_) => decide(&whole.net, Property::Sound, budget),
                other => other.clone(),
            };
            (Verdict::Holds(argument.theorem), sound)
        } else {
            [Property::WeaklyTerminating, Property::Sound]
                .map(|property| decide(&whole.net, property, budget))
                .into()
        };
        Ok(Self { whole, argument, finishes, no_dead_transition, sound })
    }
}

/// That the whole can always finish, and that it is sound, neither from its own markings. Each
/// pair is a part and its abstraction, which may be the part itself.
///
/// A part cannot tell its partners from their patterns. So a transition is dead in the whole only
/// if it is where just the parts that share it are refined.
pub fn by_pattern(pairs: &[(Part, Part)], budget: &Budget) -> Result<[Argument; 2], ComposeError> {
    let (refined, abstracted): (Vec<Part>, Vec<Part>) = pairs.iter().copied().unzip();
    let finishes = argument(&refined, &abstracted, budget)?;
    let whole = by_labels(&refined)?;
    let mut hypotheses = finishes.hypotheses.clone();
    let untidy = "a final place is left again, or a transition has no output";
    hypotheses.push(Hypothesis::unless(
        "the whole leaves nothing behind when it finishes",
        (!ends_cleanly(&whole.net)).then(|| untidy.to_owned()),
    ));
    let is_refined = |part: &usize| !std::ptr::eq(refined[*part].net, abstracted[*part].net);
    let sharers =
        |it| Vec::from_iter(whole.origins(it).iter().map(|origin| origin.part).filter(is_refined));
    let groups: BTreeSet<Vec<usize>> = whole.net.transitions().map(sharers).collect();
    let is_within = |group: &Vec<usize>, other: &Vec<usize>| {
        group != other && group.iter().all(|it| other.contains(it))
    };
    for group in groups.iter().filter(|it| !groups.iter().any(|other| is_within(it, other))) {
        let pick = |at: usize| if group.contains(&at) { refined[at] } else { abstracted[at] };
        let mixed = by_labels(&Vec::from_iter((0..pairs.len()).map(pick)))?.net;
        let names = crate::words::listed(group.iter().map(|it| quoted(refined[*it].name)));
        hypotheses.push(Hypothesis::new(
            format!("no transition is dead in the pattern with {names} refined"),
            facts::property(&mixed, Property::QuasiLive, budget),
        ));
    }
    Ok([finishes.clone(), Argument { hypotheses, ..finishes }])
}

fn argument(
    refined: &[Part],
    abstracted: &[Part],
    budget: &Budget,
) -> Result<Argument, ComposeError> {
    let pattern = by_labels(abstracted)?.net;
    let (ours, theirs) = (Interactions::of(refined), Interactions::of(abstracted));
    let pairs = || refined.iter().zip(abstracted);
    let endless = refined.iter().chain(abstracted).find(|part| part.net.goal().is_none());
    let endless = endless.map(|part| format!("“{}” has no final marking", part.name));
    let changed = pairs().find_map(|(part, model)| {
        let (used, planned) = (involved(part.net, &ours), involved(model.net, &theirs));
        let label = quoted(used.symmetric_difference(&planned).next()?);
        Some(format!("only one of “{}” and “{}” interacts by {label}", part.name, model.name))
    });
    let inner = ours.inner_channel(refined).or_else(|| theirs.inner_channel(abstracted));
    let inner = inner.map(|name| format!("the channel “{name}” lies inside a part"));
    let mut hypotheses = vec![
        Hypothesis::new(
            "the pattern can always finish",
            facts::can_always_finish(&pattern, budget),
        ),
        Hypothesis::unless("the parts interact as in the pattern", endless.or(changed).or(inner)),
    ];
    for (part, model) in pairs().filter(|(part, model)| !std::ptr::eq(part.net, model.net)) {
        let own = |it| part.net.label(it).filter(|label| ours.involves(label));
        let planned = |it| model.net.label(it).filter(|label| theirs.involves(label));
        hypotheses.push(Hypothesis::new(
            format!("“{}” behaves as “{}” does", part.name, model.name),
            facts::bisimilar([(*part, &own), (*model, &planned)], Finals::Respected, budget),
        ));
    }
    Ok(Argument::new("weak bisimilarity to the pattern", hypotheses))
}

fn involved<'a>(net: &'a Net, interactions: &Interactions) -> BTreeSet<&'a str> {
    let labels = net.transitions().filter_map(|transition| net.label(transition));
    labels.filter(|label| interactions.involves(label)).collect()
}

/// If nothing leaves a final place and every firing makes a token, a marking above the final one
/// can never come down to it; so a net that can always finish leaves nothing behind.
fn ends_cleanly(net: &Net) -> bool {
    net.goal().is_some_and(|goal| {
        net.arcs().iter().all(|arc| goal[arc.place] == 0 || arc.kind == ArcKind::Output)
            && net.transitions().all(|transition| !net.outputs(transition).is_empty())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compose::fixtures::parts;
    use crate::rules::{Rule, Step, apply};
    use crate::testing::{for_seeds, net};

    const PATTERNS: [[&str; 3]; 2] = [
        [
            "a/x!: i > p; b/y!: i > q; c/u!: p > o; d/v!: q > o; init i; final o",
            "a/x?: i > m; b/y?: i > m; c/u?: m > n; d/v?: m > n; e/z!: n > o; init i; final o",
            "a/z?: i > o; init i; final o",
        ],
        [
            "a/: i > p; b/x!: p > q; c/y?: q > p; d/end: p > o; init i; final o",
            "a/: i > p; b/x?: p > q; c/z!: q > p; d/end: p > o; init i; final o",
            "a/: i > p; b/z?: p > q; c/y!: q > p; d/end: p > o; init i; final o",
        ],
    ];

    #[test]
    fn what_the_pattern_shows_is_true_of_the_whole() {
        let (budget, mut shown, mut withheld) = (Budget::default(), 0, 0);
        for_seeds(120, |rng| {
            let models = rng.choice(PATTERNS).unwrap().map(net);
            let mut nets = models.clone();
            for _ in 0..8 {
                let (part, rule) = (
                    rng.usize(0..3),
                    rng.choice([Rule::R1, Rule::R2, Rule::R3, Rule::R4]).unwrap(),
                );
                let at = rng.choice(Vec::from_iter(nets[part].nodes())).unwrap();
                if let Ok(outcome) =
                    apply(&nets[part], &Step::new(rule, [nets[part].id(at)]), &budget)
                {
                    nets[part] = outcome.net;
                }
            }
            let pairs: Vec<_> = parts(&nets).into_iter().zip(parts(&models)).collect();
            let [finishes, sound] = by_pattern(&pairs, &budget).unwrap();
            let whole = by_labels(&parts(&nets)).unwrap().net;
            let holds = |property| decide(&whole, property, &budget).holds().unwrap();
            assert!(!finishes.applies() || holds(Property::WeaklyTerminating));
            assert!(!finishes.applies() || sound.applies() == holds(Property::Sound));
            shown += usize::from(sound.applies());
            withheld += usize::from(finishes.applies() && !sound.applies());
        });
        assert!(shown > 30 && withheld > 2, "{shown} shown, {withheld} withheld");
    }
}
