//! Why a property fails, in a form that replays and in words.

use crate::net::{Marking, Net, Node, PlaceId, Run, TransitionId};
use crate::words::{counted, quoted};

/// Each `run` starts in the initial marking, and ends in `marking` where there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// The marking enables nothing. If `shortest`, no shorter run ends in a deadlock.
    Deadlock {
        /// The steps to the deadlock.
        run: Run,
        /// The dead marking.
        marking: Marking,
        /// Whether the run is known to be a shortest one.
        shortest: bool,
    },
    /// After the run, `cycle` can fire again and again, and each round adds tokens to the places.
    Pump {
        /// The steps before the loop.
        run: Run,
        /// One round of the loop.
        cycle: Run,
        /// Those on which tokens pile up.
        places: Vec<PlaceId>,
    },
    /// The place holds more than one token.
    Unsafe {
        /// The steps to the marking.
        run: Run,
        /// The unsafe marking.
        marking: Marking,
        /// One that holds several tokens in it.
        place: PlaceId,
    },
    /// No run fires any of these. In a net too large to search, there may be more such.
    NeverFires {
        /// The dead transitions.
        transitions: Vec<TransitionId>,
    },
    /// The transition cannot fire after the run, whatever follows.
    Dies {
        /// The steps to the marking.
        run: Run,
        /// One in which the transition is dead.
        marking: Marking,
        /// The one that dies.
        transition: TransitionId,
    },
    /// The initial marking cannot be reached from here.
    NoReturn {
        /// The steps to the marking.
        run: Run,
        /// One with no way back.
        marking: Marking,
    },
    /// The final marking cannot be reached from here.
    CannotFinish {
        /// The steps to the marking.
        run: Run,
        /// One with no way to the end.
        marking: Marking,
    },
    /// The marking holds the final one, and more tokens on these places.
    LeftBehind {
        /// The steps to the marking.
        run: Run,
        /// One that strictly covers the final marking.
        marking: Marking,
        /// Those with tokens to spare.
        places: Vec<PlaceId>,
    },
    /// No sequential component holds these places.
    Uncovered {
        /// Those that are not covered.
        places: Vec<PlaceId>,
    },
}

impl Evidence {
    fn reached(&self) -> Option<(&Run, &Marking)> {
        match self {
            Self::Deadlock { run, marking, .. }
            | Self::Unsafe { run, marking, .. }
            | Self::Dies { run, marking, .. }
            | Self::NoReturn { run, marking }
            | Self::CannotFinish { run, marking }
            | Self::LeftBehind { run, marking, .. } => Some((run, marking)),
            Self::Pump { .. } | Self::NeverFires { .. } | Self::Uncovered { .. } => None,
        }
    }

    /// The run from the initial marking; for a pump, the part before its cycle.
    pub fn run(&self) -> Option<&[TransitionId]> {
        match self {
            Self::Pump { run, .. } => Some(run),
            _ => self.reached().map(|(run, _)| run.as_slice()),
        }
    }

    /// The marking that shows the failure.
    pub fn marking(&self) -> Option<&Marking> {
        self.reached().map(|(_, marking)| marking)
    }

    /// The nodes to point at.
    pub fn nodes(&self) -> Vec<Node> {
        match self {
            Self::Deadlock { marking, .. }
            | Self::NoReturn { marking, .. }
            | Self::CannotFinish { marking, .. } => {
                marking.marked().map(|(place, _)| place.into()).collect()
            }
            Self::Pump { places, .. }
            | Self::LeftBehind { places, .. }
            | Self::Uncovered { places } => places.iter().copied().map(Node::from).collect(),
            Self::Unsafe { place, .. } => vec![(*place).into()],
            Self::NeverFires { transitions } => {
                transitions.iter().copied().map(Node::from).collect()
            }
            Self::Dies { transition, .. } => vec![(*transition).into()],
        }
    }

    /// One sentence, in the user's names.
    pub fn describe(&self, net: &Net) -> String {
        let when = match self.run() {
            Some([]) | None => "At the start".to_owned(),
            Some([only]) => format!("After {}", quoted(net.name(*only))),
            Some(run) => format!("After {}", counted(run.len(), "step")),
        };
        let tokens = |marking: &Marking| marking.in_words(net);
        let names = net.names(self.nodes());
        match self {
            Self::Deadlock { marking, .. } => {
                format!("{when} nothing can fire, with {}.", tokens(marking))
            }
            Self::Pump { cycle, .. } => {
                let cycle = net.names(cycle.iter().copied());
                format!("{when}, {cycle} can fire again and again, and tokens pile up on {names}.")
            }
            Self::Unsafe { marking, place, .. } => {
                format!("{when}, {names} holds {}.", counted(marking[*place], "token"))
            }
            Self::NeverFires { .. } => format!("{names} can never fire."),
            Self::Dies { run, .. } if run.is_empty() => format!("{names} can never fire."),
            Self::Dies { .. } => format!("{when}, {names} can never fire again."),
            Self::NoReturn { marking, .. } => {
                format!("{when}, with {}, there is no way back to the start.", tokens(marking))
            }
            Self::CannotFinish { marking, .. } => {
                format!("{when}, with {}, there is no way to finish.", tokens(marking))
            }
            Self::LeftBehind { .. } => {
                format!("{when} the end is reached, with tokens left behind on {names}.")
            }
            Self::Uncovered { .. } => format!("No sequential component holds {names}."),
        }
    }
}
