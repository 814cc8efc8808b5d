//! The tabs below the canvas.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tab {
    Run,
    MarkingGraph,
    Invariants,
    Structure,
    Unfolding,
    Families,
    CarriesOver,
    Declarations,
    Abstraction,
    Whole,
    MapsToParts,
    ServiceTree,
    Visibility,
}

impl Tab {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Run => "Run",
            Self::MarkingGraph => "Marking graph",
            Self::Invariants => "Invariants",
            Self::Structure => "Structure",
            Self::Unfolding => "Unfolding",
            Self::Families => "Families",
            Self::CarriesOver => "Carries over",
            Self::Declarations => "Declarations",
            Self::Abstraction => "Abstraction",
            Self::Whole => "Whole",
            Self::MapsToParts => "Maps to the parts",
            Self::ServiceTree => "Service tree",
            Self::Visibility => "Visibility",
        }
    }
}
