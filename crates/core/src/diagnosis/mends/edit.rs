//! The edits that a mend is made of, and their wording.

use super::patch::{Patch, Wire};
use crate::diagnosis::naming::called;
use crate::net::ArcKind::{self, Input, Output};
use crate::net::{Net, Node, PlaceId, TransitionId};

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
    /// The sinks of an implied final marking go, and the net has finished when no token is left.
    Drain(Vec<PlaceId>),
    /// One arc for each of the places.
    AddAll {
        at: TransitionId,
        side: ArcKind,
        places: Vec<PlaceId>,
    },
    /// Both are inputs of the transition. What filled those that go fills those that stay.
    Either {
        at: TransitionId,
        stay: Vec<PlaceId>,
        go: Vec<PlaceId>,
    },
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
            Self::Drain(sinks) => {
                sinks
                    .iter()
                    .flat_map(|it| Wire::at_place(net, *it))
                    .for_each(|it| patch.set(it, 0));
            }
            Self::AddAll { at, side, places } => {
                places.iter().for_each(|it| patch.set(Wire::new(*it, *at, *side), 1));
            }
            Self::Either { stay, go, .. } => {
                for wire in go.iter().flat_map(|it| Wire::at_place(net, *it)) {
                    patch.set(wire, 0);
                    let filled = stay.iter().filter(|_| wire.kind == Output);
                    filled.for_each(|place| patch.set(Wire { place: *place, ..wire }, 1));
                }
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

    /// For a net that has several sinks and declares no end.
    pub(super) fn drain(net: &Net) -> Option<Self> {
        let goal = net.goal().filter(|it| net.final_marking().is_none() && it.total() > 1)?;
        Some(Self::Drain(goal.marked().map(|(place, _)| place).collect()))
    }

    /// The same edit in a net like the one that it was made for, if it has a meaning there.
    pub(super) fn carried(&self, net: &Net, find: impl Fn(Node) -> Option<Node>) -> Option<Self> {
        let place = |it: &PlaceId| find((*it).into())?.place();
        let transition = |it: &TransitionId| find((*it).into())?.transition();
        let all = |places: &[PlaceId]| places.iter().map(place).collect::<Option<Vec<_>>>();
        let wire = |it: &Wire, is_there: bool| {
            let wire = Wire::new(place(&it.place)?, transition(&it.transition)?, it.kind);
            ((wire.weight(net) > 0) == is_there).then_some(wire)
        };
        let beside = |at: &TransitionId, side, places: &[PlaceId], is_there| {
            let each = |it: &PlaceId| Some(wire(&Wire::new(*it, *at, side), is_there)?.place);
            Some((transition(at)?, places.iter().map(each).collect::<Option<Vec<_>>>()?))
        };
        let edit = match self {
            Self::Drain(_) => return Self::drain(net),
            Self::Add(it) => Self::Add(wire(it, false)?),
            Self::Remove(it) => Self::Remove(wire(it, true)?),
            Self::Move(from, to) => Self::Move(wire(from, true)?, wire(to, false)?),
            Self::Reweigh(it, weight) => Self::Reweigh(wire(it, true)?, *weight),
            Self::Drop(it) => Self::Drop(place(it)?),
            Self::FuseEnds(sinks) => {
                let (sinks, goal) = (all(sinks)?, Self::drain(net).and(net.goal())?);
                sinks.iter().all(|it| goal[*it] == 1).then_some(Self::FuseEnds(sinks))?
            }
            &Self::Fuse { ref at, side, ref places } => beside(at, side, places, true)
                .map(|(at, places)| Self::Fuse { at, side, places })?,
            &Self::AddAll { ref at, side, ref places } => beside(at, side, places, false)
                .map(|(at, places)| Self::AddAll { at, side, places })?,
            &Self::Split { ref at, side, ref places } => beside(at, side, places, true)
                .map(|(at, places)| Self::Split { at, side, places })?,
            Self::Bypass { at, places } => beside(at, Input, places, true)
                .filter(|(at, places)| places.len() < net.inputs(*at).len())
                .map(|(at, places)| Self::Bypass { at, places })?,
            Self::Either { at, stay, go } => {
                let (go, (at, stay)) =
                    (beside(at, Input, go, true)?.1, beside(at, Input, stay, true)?);
                Self::Either { at, stay, go }
            }
            Self::Await { meeting, early, others } => {
                let wire = wire(&Wire::new(*meeting, *early, Output), true)?;
                let others = others.iter().map(transition).collect::<Option<_>>()?;
                Self::Await { meeting: wire.place, early: wire.transition, others }
            }
            Self::Also { choice, taker } => {
                let wire = wire(&Wire::new(*choice, *taker, Input), true)?;
                Self::Also { choice: wire.place, taker: wire.transition }
            }
        };
        edit.patch(net).keeps_shape(net, &net.ends()).then_some(edit)
    }

    /// An instruction, without a full stop.
    pub(super) fn describe(&self, net: &Net) -> String {
        let ends = |it: &Wire| (called(net, [it.transition]), called(net, [it.place]));
        let all = |places: &[PlaceId]| called(net, places.iter().copied());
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
                format!("Let any one of {} do for {}", all(places), called(net, [*at]))
            }
            Self::Fuse { at, places, .. } => {
                format!("After {}, choose between {}", called(net, [*at]), all(places))
            }
            Self::Drain(sinks) => format!(
                "Remove the {} end places, and let a case be over when all its branches are",
                sinks.len()
            ),
            Self::AddAll { at, side, places } => {
                let verb = verb(&Wire::new(places[0], *at, *side));
                format!("Let {} also {verb} {}", called(net, [*at]), all(places))
            }
            Self::Either { at, stay, go } => format!(
                "Let what leads to {} lead to {} instead, so that either does for {}",
                all(go),
                all(stay),
                called(net, [*at])
            ),
            Self::Drop(place) => format!("Remove {}", all(&[*place])),
            Self::FuseEnds(places) => format!("Make one end of {}", all(places)),
            Self::Split { at, side: Input, places } => {
                format!(
                    "Let {} wait either for {} or for the rest",
                    called(net, [*at]),
                    all(places)
                )
            }
            Self::Split { at, places, .. } => {
                format!("Let {} lead either to {} or to the rest", called(net, [*at]), all(places))
            }
            Self::Bypass { at, places } => {
                format!("Let {} also go on without {}", called(net, [*at]), all(places))
            }
            Self::Await { early, others, .. } => format!(
                "Join the branches: let {} wait for {}",
                called(net, others.iter().copied()),
                called(net, [*early])
            ),
            Self::Also { choice, taker } => {
                format!(
                    "At {}, start {} as well as another way",
                    called(net, [*choice]),
                    called(net, [*taker])
                )
            }
        }
    }
}
