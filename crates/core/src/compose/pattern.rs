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
