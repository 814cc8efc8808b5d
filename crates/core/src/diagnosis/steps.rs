//! The token game beyond single firings: concurrent steps, conflicts and random play.

use std::collections::BTreeMap;

use crate::net::{ArcKind, Marking, Net, NetBuilder, PlaceId, Semantics, TransitionId};

/// Enabled transitions that cannot all fire together, because of one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The place that they compete for.
    pub place: PlaceId,
    /// The rivals.
    pub transitions: Vec<TransitionId>,
}

impl Conflict {
    /// A clause.
    pub fn describe(&self, net: &Net) -> String {
        let (rivals, place) =
            (net.names(self.transitions.iter().copied()), net.names([self.place]));
        format!("{rivals} are in conflict over {place}")
    }
}

/// What one transition does with one place.
#[derive(Clone, Copy, Default)]
struct Use {
    takes: u128,
    puts: u128,
    reads: u128,
    inhibited_at: Option<u128>,
    resets: bool,
}

fn uses(
    net: &Net,
    transitions: impl IntoIterator<Item = TransitionId>,
) -> BTreeMap<PlaceId, BTreeMap<TransitionId, Use>> {
    let mut uses: BTreeMap<_, BTreeMap<_, Use>> = BTreeMap::new();
    for arc in transitions.into_iter().flat_map(|transition| net.arcs_of(transition)) {
        let entry = uses.entry(arc.place).or_default().entry(arc.transition).or_default();
        let weight = u128::from(arc.weight);
        match arc.kind {
            ArcKind::Input => entry.takes = weight,
            ArcKind::Output => entry.puts = weight,
            ArcKind::Read => entry.reads = weight,
            ArcKind::Inhibitor => entry.inhibited_at = Some(weight),
            ArcKind::Reset => entry.resets = true,
        }
    }
    uses
}

/// Whether one of several uses could be hindered by the tokens that the others take or put.
fn clash(net: &Net, marking: &Marking, place: PlaceId, uses: &[Use]) -> bool {
    let (held, capacity) = (u128::from(marking[place]), net.place(place).capacity.map(u128::from));
    let taken: u128 = uses.iter().map(|it| it.takes).sum();
    let put: u128 = uses.iter().map(|it| it.puts).sum();
    let is_hindered = |own: &Use| {
        let (others_take, others_put) = (taken - own.takes, put - own.puts);
        own.resets
            || held < others_take + own.takes.max(own.reads)
            || own.inhibited_at.is_some_and(|limit| held + others_put >= limit)
            || (own.puts > 0 && capacity.is_some_and(|most| held + put > most + own.takes))
            || (own.puts > 0 && others_put > 0 && net.semantics() == Semantics::Elementary)
    };
    uses.len() > 1 && uses.iter().any(is_hindered)
}

/// Why these enabled transitions cannot fire as one step, if they cannot. Those that can, fire in
/// any order to the same marking.
pub fn step_conflict(net: &Net, marking: &Marking, step: &[TransitionId]) -> Option<Conflict> {
    uses(net, step.iter().copied()).into_iter().find_map(|(place, uses)| {
        let (transitions, uses): (Vec<_>, Vec<_>) = uses.into_iter().unzip();
        clash(net, marking, place, &uses).then_some(Conflict { place, transitions })
    })
}

/// For each place, the enabled transitions that clash over it with another.
pub fn conflicts(net: &Net, marking: &Marking) -> Vec<Conflict> {
    let at_place = |(place, uses): (PlaceId, BTreeMap<TransitionId, Use>)| {
        let has_rival = |(ours, our_use): &(&TransitionId, &Use)| {
            let mut others = uses.iter().filter(|(theirs, _)| theirs != ours);
            others.any(|(_, their_use)| clash(net, marking, place, &[**our_use, *their_use]))
        };
        let transitions: Vec<_> = uses.iter().filter(has_rival).map(|(it, _)| *it).collect();
        (!transitions.is_empty()).then_some(Conflict { place, transitions })
    };
    uses(net, net.enabled(marking)).into_iter().filter_map(at_place).collect()
}

/// The transition that random play with this seed fires as its step of this number.
pub fn random_step(net: &Net, marking: &Marking, seed: u64, step: usize) -> Option<TransitionId> {
    let enabled: Vec<TransitionId> = net.enabled(marking).collect();
    Some(enabled[random_choice(enabled.len(), seed, step)?])
}

/// Which of so many choices random play with this seed takes at its step of this number.
#[doc(hidden)]
pub fn random_choice(choices: usize, seed: u64, step: usize) -> Option<usize> {
    let stream = fastrand::Rng::with_seed(seed).u64(..);
    let draw = fastrand::Rng::with_seed(stream.wrapping_add(step as u64)).u64(..);
    Some(draw.checked_rem(choices as u64)? as usize)
}

impl Net {
    /// An open net as it is played alone: its ports stay where they are, and lose their arcs, so
    /// that an input never keeps a transition waiting. `None` if it has no ports.
    pub fn with_idle_ports(&self) -> Option<Self> {
        self.places().find(|place| self.place(*place).port.is_some())?;
        let mut builder = NetBuilder::new(self.semantics());
        self.places().for_each(|it| _ = builder.place(self.place(it).clone(), self.initial()[it]));
        self.transitions().for_each(|it| _ = builder.transition(self.transition(it).clone()));
        for arc in self.arcs().iter().filter(|arc| self.place(arc.place).port.is_none()) {
            builder.arc(arc.place, arc.transition, arc.kind, arc.weight);
        }
        builder.build().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Kind, for_seeds, net, random_net};

    #[test]
    fn a_second_token_ends_a_conflict() {
        let one = net("t: a > b; u: a > c; v: ?d > e; w: ?d > e; init a d");
        let found: Vec<_> =
            conflicts(&one, one.initial()).iter().map(|it| it.describe(&one)).collect();
        assert_eq!(found, ["“t” and “u” are in conflict over “a”"]);
        let two = net("t: a > b; u: a > c; init a*2");
        assert_eq!(conflicts(&two, two.initial()), []);
    }

    #[test]
    fn a_step_fires_in_any_order_to_one_marking() {
        let mut steps = 0;
        for_seeds(600, |rng| {
            let kind = if rng.bool() { Kind::Extended } else { Kind::Elementary };
            let net = random_net(rng, kind);
            let mut step: Vec<_> = net.enabled(net.initial()).take(rng.usize(2..4)).collect();
            if step.len() > 1 && step_conflict(&net, net.initial(), &step).is_none() {
                steps += 1;
                let reached = net.replay(&step).unwrap();
                for _ in 0..6 {
                    rng.shuffle(&mut step);
                    assert_eq!(net.replay(&step).as_ref(), Ok(&reached));
                }
            }
        });
        assert!(steps > 20);
    }

    #[test]
    fn a_seed_fixes_the_run_and_every_choice_gets_its_turn() {
        let net = net("t: > a; u: > a; v: > a");
        let run = |seed| -> Vec<_> {
            (0..60).filter_map(|step| random_step(&net, net.initial(), seed, step)).collect()
        };
        assert_eq!(run(1), run(1));
        assert_ne!(run(1), run(2));
        assert!(net.transitions().all(|t| run(1).iter().filter(|it| **it == t).count() > 10));
    }
}
