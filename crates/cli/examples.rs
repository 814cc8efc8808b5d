//! The projects that the gallery offers, shelf by shelf.

macro_rules! examples {
    ($($name:literal),* $(,)?) => { &[$(include_str!(concat!("../../examples/", $name, ".ron"))),*] };
}

pub(crate) const ALL: &[(&str, &[&str])] = &[
    (
        "First steps",
        examples![
            "sequence",
            "choice",
            "concurrency",
            "confusion",
            "mutual-exclusion",
            "producer-consumer",
            "readers-writers",
            "special-arcs"
        ],
    ),
    ("Finding faults", examples!["dining-philosophers", "unbounded", "gloves"]),
    (
        "Bubbles and rules",
        examples!["two-reviewers", "secretariat", "stepwise-refinement", "abstraction-rules"],
    ),
    (
        "Systems from parts",
        examples!["key-server", "loan-desk", "online-shop", "committee", "travel-agency", "claim"],
    ),
    ("Data", examples!["letting-agency", "savings"]),
    (
        "Unfoldings, regions and morphisms",
        examples!["unfolding", "synthesis", "counting", "families", "parcels", "handles"],
    ),
    (
        "A course in eight sheets",
        examples![
            "course/1-first-steps",
            "course/2-modelling",
            "course/3-marking-graphs",
            "course/4-properties",
            "course/5-structure",
            "course/6-workflows",
            "course/7-temporal-logic",
            "course/8-refinement"
        ],
    ),
    (
        "Exercises",
        examples![
            "exercises/1-reach-the-critical-section",
            "exercises/2-reach-exact-change",
            "exercises/3-mend-two-locks",
            "exercises/4-mend-the-workflow",
            "exercises/5-bubble-a-sequence",
            "exercises/6-bubble-a-choice",
            "exercises/7-derive-two-ways",
            "exercises/8-derive-side-by-side",
            "exercises/9-invariant-of-the-key",
            "exercises/10-invariant-with-weights"
        ],
    ),
];
