//! The firing rule, written as it is defined. Fast engines are tested against it.

use super::{ArcKind, Marking, Net, PlaceId, Semantics, TransitionId};
use crate::Stopped;
use crate::words::{counted, quoted};

/// Transitions in the order in which they fire.
pub type Run = Vec<TransitionId>;

/// One reason why a transition cannot fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The place is short of this many tokens.
    Lacks(PlaceId, u64),
    /// An inhibitor arc finds too many tokens on the place.
    Inhibited(PlaceId),
    /// The place would exceed its capacity.
    Full(PlaceId),
    /// In an elementary net, an output place is marked.
    Contact(PlaceId),
}

impl Obstacle {
    /// The place at fault.
    pub fn place(self) -> PlaceId {
        let (Self::Lacks(place, _)
        | Self::Inhibited(place)
        | Self::Full(place)
        | Self::Contact(place)) = self;
        place
    }

    /// A clause that can follow the transition's name.
    pub fn describe(self, net: &Net) -> String {
        let place = quoted(net.name(self.place()));
        match self {
            Self::Lacks(_, 1) => format!("lacks a token on {place}"),
            Self::Lacks(_, tokens) => format!("lacks {} on {place}", counted(tokens, "token")),
            Self::Inhibited(_) => format!("is inhibited by {place}"),
            Self::Full(_) => format!("would overfill {place}"),
            Self::Contact(_) => format!("is blocked by the token on its output {place}"),
        }
    }
}

impl Net {
    /// Why the net's firing rule means nothing for it.
    pub fn firing_flaw(&self) -> Option<String> {
        if self.semantics() != Semantics::Elementary {
            return None;
        }
        let crowded = self.initial().marked().find(|(_, tokens)| *tokens > 1);
        let flaw = crowded
            .map(|(place, _)| format!("{} holds more than one token", quoted(self.name(place))))
            .or_else(|| {
                let arc = self.arcs().iter().find(|arc| arc.weight > 1)?;
                let (place, transition) = (self.name(arc.place), self.name(arc.transition));
                Some(format!(
                    "the arc between {} and {} has a weight",
                    quoted(place),
                    quoted(transition)
                ))
            })?;
        Some(format!("{flaw}, which the elementary firing rule does not allow"))
    }

    /// All that keeps the transition from firing.
    pub fn obstacles<'a>(
        &'a self,
        marking: &'a Marking,
        transition: TransitionId,
    ) -> impl Iterator<Item = Obstacle> + 'a {
        self.arcs_of(transition).iter().filter_map(move |arc| {
            let (place, held) = (arc.place, marking[arc.place]);
            match arc.kind {
                ArcKind::Input | ArcKind::Read => {
                    (held < arc.weight).then(|| Obstacle::Lacks(place, arc.weight - held))
                }
                ArcKind::Inhibitor => (held >= arc.weight).then_some(Obstacle::Inhibited(place)),
                ArcKind::Reset => None,
                ArcKind::Output if self.semantics == Semantics::Elementary && held > 0 => {
                    Some(Obstacle::Contact(place))
                }
                ArcKind::Output => {
                    let capacity = self.place(place).capacity?;
                    let after = self.left_by(transition, place, held).checked_add(arc.weight);
                    after.is_none_or(|after| after > capacity).then_some(Obstacle::Full(place))
                }
            }
        })
    }

    /// What remains of `held` once the transition has taken from the place.
    fn left_by(&self, transition: TransitionId, place: PlaceId, held: u64) -> u64 {
        self.arcs_of(transition).iter().filter(|arc| arc.place == place).fold(held, |left, arc| {
            match arc.kind {
                ArcKind::Input => left.saturating_sub(arc.weight),
                ArcKind::Reset => 0,
                _ => left,
            }
        })
    }

    /// Whether the transition can fire in the marking.
    pub fn is_enabled(&self, marking: &Marking, transition: TransitionId) -> bool {
        self.obstacles(marking, transition).next().is_none()
    }

    /// The transitions that can fire in the marking, in order.
    pub fn enabled<'a>(&'a self, marking: &'a Marking) -> impl Iterator<Item = TransitionId> + 'a {
        self.transitions().filter(move |transition| self.is_enabled(marking, *transition))
    }

    /// The marking after the firing, or `None` if the transition is not enabled.
    pub fn fire(
        &self,
        marking: &Marking,
        transition: TransitionId,
    ) -> Result<Option<Marking>, Stopped> {
        if !self.is_enabled(marking, transition) {
            return Ok(None);
        }
        let mut after = marking.clone();
        for arc in self.arcs_of(transition) {
            let tokens = &mut after[arc.place];
            match arc.kind {
                ArcKind::Input => *tokens -= arc.weight,
                ArcKind::Reset => *tokens = 0,
                ArcKind::Output => {
                    *tokens = tokens.checked_add(arc.weight).ok_or(Stopped::Overflow)?
                }
                ArcKind::Read | ArcKind::Inhibitor => {}
            }
        }
        Ok(Some(after))
    }

    /// The marking that the run reaches from the initial one, or the index of the step that cannot fire.
    pub fn replay(&self, run: &[TransitionId]) -> Result<Marking, usize> {
        run.iter().enumerate().try_fold(self.initial.clone(), |marking, (step, transition)| {
            self.fire(&marking, *transition).ok().flatten().ok_or(step)
        })
    }

    /// Whether the marking enables nothing and is no declared end.
    pub fn is_deadlock(&self, marking: &Marking) -> bool {
        self.enabled(marking).next().is_none() && !self.is_declared_end(marking)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{net, place, transition};

    fn after(net: &Net) -> Option<Vec<u64>> {
        net.replay(&[transition(net, "t")]).ok().map(|marking| marking.counts().to_vec())
    }

    #[test]
    fn each_kind_of_arc_does_its_job() {
        assert_eq!(after(&net("t: a*2 > b*3; init a*3")), Some(vec![1, 3]));
        assert_eq!(after(&net("t: a*2 > b; init a")), None);
        assert_eq!(after(&net("t: ?a*2 > b; init a*2")), Some(vec![2, 1]));
        assert_eq!(after(&net("t: !a*2 > b; init a")), Some(vec![1, 1]));
        assert_eq!(after(&net("t: !a*2 > b; init a*2")), None);
        assert_eq!(after(&net("t: ~a > a; init a*7")), Some(vec![1]));
    }

    #[test]
    fn a_capacity_is_judged_after_the_inputs_are_taken() {
        assert_eq!(after(&net("t: a > a; init a*2; capacity a*2")), Some(vec![2]));
        assert_eq!(after(&net("t: > a; init a*2; capacity a*2")), None);
    }

    #[test]
    fn a_marked_output_blocks_only_an_elementary_net() {
        let plain = net("t: a > b; init a b");
        assert_eq!(after(&plain), Some(vec![0, 2]));
        let elementary = plain.with_semantics(Semantics::Elementary);
        let found: Vec<_> =
            elementary.obstacles(elementary.initial(), transition(&elementary, "t")).collect();
        assert_eq!(found, [Obstacle::Contact(place(&elementary, "b"))]);
    }

    #[test]
    fn token_counts_do_not_wrap_round() {
        let net = net(&format!("t: > a; init a*{}", u64::MAX));
        assert_eq!(net.fire(net.initial(), transition(&net, "t")), Err(Stopped::Overflow));
    }
}
