//! The edits that a mend is made of, and their wording.

use super::patch::{Patch, Wire};
use crate::net::ArcKind::{self, Input, Output};
use crate::net::{Net, PlaceId, TransitionId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Edit {
    Add(Wire),
    Remove(Wire),
    Move(Wire, Wire),
    Reweigh(Wire, u64),
    /// The places become the first of them. They are inputs or outputs of one transition, which
    /// then takes or gives one token for all.
    Fuse {
        at: TransitionId,
        side: ArcKind,
        places: Vec<PlaceId>,
    },
    /// Sinks of an implied final marking become the first.
    FuseEnds(Vec<PlaceId>),
    /// The place goes, with its arcs.
    Drop(PlaceId),
    /// Of the transition's inputs or outputs, a copy gets these, and it keeps the others.
    Split {
        at: TransitionId,
        side: ArcKind,
        places: Vec<PlaceId>,
    },
    /// A copy of the transition does without these inputs.
    Bypass {
        at: TransitionId,
        places: Vec<PlaceId>,
    },
    /// `early` fills a new place instead of `meeting`, and the others take from that too.
    Await {
        meeting: PlaceId,
        early: TransitionId,
        others: Vec<TransitionId>,
    },
    /// The transition gets a copy of its input place, which starts empty, for itself.
    Also {
        choice: PlaceId,
        taker: TransitionId,
    },
}

impl Edit {
    pub(super) fn patch(&self, net: &Net) -> Patch {
        let (new_place, copy) =
            (PlaceId::new(net.place_count()), TransitionId::new(net.transition_count()));
        let mut patch = Patch::default();
        let shift = |patch: &mut Patch, from: Wire, to: Wire| {
            patch.set(to, from.weight(net));
            patch.set(from, 0);
        };
        let fuse = |patch: &mut Patch, places: &[PlaceId]| {
            for wire in places[1..].iter().flat_map(|it| Wire::at_place(net, *it)) {
                shift(patch, wire, Wire { place: places[0], ..wire });
            }
        };
        match self {
            Self::Add(wire) => patch.set(*wire, 1),
            Self::Remove(wire) => patch.set(*wire, 0),
            Self::Move(from, to) => shift(&mut patch, *from, *to),
            Self::Reweigh(wire, weight) => patch.set(*wire, *weight),
            Self::Fuse { places, .. } => fuse(&mut patch, places),
            Self::FuseEnds(places) => {
                fuse(&mut patch, places);
                patch.retired_ends = places[1..].to_vec();
            }
            Self::Drop(place) => Wire::at_place(net, *place).for_each(|it| patch.set(it, 0)),
            Self::Split { at, side, places } => {
                patch.copied = Some(*at);
                for wire in Wire::at_transition(net, *at) {
                    if wire.kind != *side {
                        patch.set(Wire { transition: copy, ..wire }, wire.weight(net));
                    } else if places.contains(&wire.place) {
                        shift(&mut patch, wire, Wire { transition: copy, ..wire });
                    }
                }
            }
            Self::Bypass { at, places } => {
                patch.copied = Some(*at);
                let is_kept = |it: &Wire| it.kind != Input || !places.contains(&it.place);
                for wire in Wire::at_transition(net, *at).filter(is_kept) {
                    patch.set(Wire { transition: copy, ..wire }, wire.weight(net));
                }
            }
            Self::Await { meeting, early, others } => {
                let wire = Wire::new(*meeting, *early, Output);
                shift(&mut patch, wire, Wire { place: new_place, ..wire });
                others.iter().for_each(|it| patch.set(Wire::new(new_place, *it, Input), 1));
            }
            Self::Also { choice, taker } => {
                let wire = Wire::new(*choice, *taker, Input);
                shift(&mut patch, wire, Wire { place: new_place, ..wire });
                for wire in Wire::at_place(net, *choice).filter(|it| it.kind == Output) {
                    patch.set(Wire { place: new_place, ..wire }, wire.weight(net));
                }
            }
        }
        patch
    }

    /// An instruction, without a full stop.
    pub(super) fn describe(&self, net: &Net) -> String {
        let ends = |it: &Wire| (net.names([it.transition]), net.names([it.place]));
        let all = |places: &[PlaceId]| net.names(places.iter().copied());
        let verb = |it: &Wire| if it.kind == Input { "wait for" } else { "lead to" };
        match self {
            Self::Add(wire) => format!("Let {} also {} {}", ends(wire).0, verb(wire), ends(wire).1),
            Self::Remove(wire) => {
                format!("Let {} no longer {} {}", ends(wire).0, verb(wire), ends(wire).1)
            }
            Self::Move(from, to) if from.transition == to.transition => {
                format!(
                    "Let {} {} {} instead of {}",
                    ends(to).0,
                    verb(to),
                    ends(to).1,
                    ends(from).1
                )
            }
            Self::Move(from, to) => {
                format!("Let {}, and not {}, {} {}", ends(to).0, ends(from).0, verb(to), ends(to).1)
            }
            Self::Reweigh(wire, weight) => {
                format!(
                    "Give the arc between {} and {} the weight {weight}",
                    ends(wire).0,
                    ends(wire).1
                )
            }
            Self::Fuse { at, side: Input, places } => {
                format!("Let any one of {} do for {}", all(places), net.names([*at]))
            }
            Self::Fuse { at, places, .. } => {
                format!("After {}, choose between {}", net.names([*at]), all(places))
            }
            Self::Drop(place) => format!("Remove {}", all(&[*place])),
            Self::FuseEnds(places) => format!("Make one end of {}", all(places)),
            Self::Split { at, side: Input, places } => {
                format!("Let {} wait either for {} or for the rest", net.names([*at]), all(places))
            }
            Self::Split { at, places, .. } => {
                format!("Let {} lead either to {} or to the rest", net.names([*at]), all(places))
            }
            Self::Bypass { at, places } => {
                format!("Let {} also go on without {}", net.names([*at]), all(places))
            }
            Self::Await { early, others, .. } => format!(
                "Join the branches: let {} wait for {}",
                net.names(others.iter().copied()),
                net.names([*early])
            ),
            Self::Also { choice, taker } => {
                format!(
                    "At {}, start {} as well as another way",
                    net.names([*choice]),
                    net.names([*taker])
                )
            }
        }
    }
}
