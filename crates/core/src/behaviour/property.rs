//! The properties that can be checked, and what they are called.

use std::fmt;

/// A row is `Variant "name" ("if it holds", "if it fails") "definition";`.
macro_rules! properties {
    ($($(#[$doc:meta])* $property:ident $name:literal ($yes:literal, $no:literal) $definition:literal;)*) => {
        /// A question about all runs of a net.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Property {
            $(#[doc = $definition] #[doc = ""] $(#[$doc])* $property,)*
        }

        impl Property {
            /// Every property.
            pub const ALL: &[Self] = &[$(Self::$property),*];

            /// Its name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// A few plain words for the verdict.
            pub fn headline(self, holds: bool) -> &'static str {
                [$([$no, $yes]),*][self as usize][usize::from(holds)]
            }

            /// What it means, in one sentence.
            pub fn definition(self) -> &'static str {
                [$($definition),*][self as usize]
            }
        }
    };
}

properties! {
    /// The strict meaning: only a declared final marking may enable nothing.
    DeadlockFree "deadlock-free" ("No deadlock", "Deadlock")
        "Every reachable marking enables a transition, or is the declared final marking.";
    /// Deadlock-free, with the implied final marking of a workflow-shaped net counted as finishing.
    /// This is the one to show to people.
    NeverStuck "never-stuck" ("No deadlock", "Deadlock")
        "Every reachable marking enables a transition, or is the marking that counts as finishing.";
    Bounded "bounded" ("Tokens stay within bounds", "Tokens pile up")
        "There is a number of tokens that no place ever exceeds.";
    Safe "safe" ("At most one token on a place", "Several tokens on a place")
        "No reachable marking has more than one token on a place.";
    QuasiLive "quasi-live" ("Every transition can fire", "Dead transitions")
        "Each transition fires in at least one run.";
    Live "live" ("Every transition stays possible", "A transition can die")
        "From every reachable marking, each transition can still come to fire.";
    Reversible "reversible" ("Can always return to the start", "No way back to the start")
        "The initial marking can be reached from every reachable marking.";
    Smd "smd" ("Covered by sequential components", "Not covered by sequential components")
        "Each place lies in a connected state machine that holds one token.";
    Sound "sound" ("Sound", "Not sound")
        "The net can always finish, leaves no token behind when it does, and has no dead transition.";
    WeaklyTerminating "weakly-terminating" ("Can always finish", "Cannot always finish")
        "The final marking, or another end, can be reached from every reachable marking.";
}

impl Property {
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
