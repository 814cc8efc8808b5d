//! The properties that can be checked, and what they are called.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The strict meaning: only a declared final marking may enable nothing.
    DeadlockFree,
    /// Deadlock-free, with the implied final marking of a workflow-shaped net counted as finishing.
    /// This is the one to show to people.
    NeverStuck,
    Bounded,
    Safe,
    QuasiLive,
    Live,
    Reversible,
    Smd,
    Sound,
    WeaklyTerminating,
}

impl Property {
    pub const ALL: &[Self] = &[
        Self::DeadlockFree,
        Self::NeverStuck,
        Self::Bounded,
        Self::Safe,
        Self::QuasiLive,
        Self::Live,
        Self::Reversible,
        Self::Smd,
        Self::Sound,
        Self::WeaklyTerminating,
    ];

    /// Its name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::DeadlockFree => "deadlock-free",
            Self::NeverStuck => "never-stuck",
            Self::Bounded => "bounded",
            Self::Safe => "safe",
            Self::QuasiLive => "quasi-live",
            Self::Live => "live",
            Self::Reversible => "reversible",
            Self::Smd => "smd",
            Self::Sound => "sound",
            Self::WeaklyTerminating => "weakly-terminating",
        }
    }

    /// A few plain words for the verdict.
    pub fn headline(self, holds: bool) -> &'static str {
        let (yes, no) = match self {
            Self::DeadlockFree | Self::NeverStuck => ("No deadlock", "Deadlock"),
            Self::Bounded => ("Tokens stay within bounds", "Tokens pile up"),
            Self::Safe => ("At most one token on a place", "Several tokens on a place"),
            Self::QuasiLive => ("Every transition can fire", "Dead transitions"),
            Self::Live => ("Every transition stays possible", "A transition can die"),
            Self::Reversible => ("Can always return to the start", "No way back to the start"),
            Self::Smd => {
                ("Covered by sequential components", "Not covered by sequential components")
            }
            Self::Sound => ("Sound", "Not sound"),
            Self::WeaklyTerminating => ("Can always finish", "Cannot always finish"),
        };
        if holds { yes } else { no }
    }

    /// What it means, in one sentence.
    pub fn definition(self) -> &'static str {
        match self {
            Self::DeadlockFree => {
                "Every reachable marking enables a transition, or is the declared final marking."
            }
            Self::NeverStuck => {
                "Every reachable marking enables a transition, or is the marking that counts as finishing."
            }
            Self::Bounded => "There is a number of tokens that no place ever exceeds.",
            Self::Safe => "No reachable marking has more than one token on a place.",
            Self::QuasiLive => "Each transition fires in at least one run.",
            Self::Live => "From every reachable marking, each transition can still come to fire.",
            Self::Reversible => "The initial marking can be reached from every reachable marking.",
            Self::Smd => "Each place lies in a connected state machine that holds one token.",
            Self::Sound => {
                "The net can always finish, leaves no token behind when it does, and has no dead transition."
            }
            Self::WeaklyTerminating => {
                "The final marking can be reached from every reachable marking."
            }
        }
    }

    /// Whether it is judged against [`Net::goal`](crate::net::Net::goal), and means nothing without one.
    pub fn needs_goal(self) -> bool {
        matches!(self, Self::Sound | Self::WeaklyTerminating)
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
