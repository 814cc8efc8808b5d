//! When a run that adds tokens can be repeated for ever.

use crate::net::{ArcKind, Net, Semantics};

/// For each place, whether more tokens on it can block a firing or change what it does.
pub(crate) fn sensitive_places(net: &Net) -> Vec<bool> {
    let elementary = net.semantics() == Semantics::Elementary;
    let mut sensitive: Vec<bool> =
        net.places().map(|place| elementary || net.place(place).capacity.is_some()).collect();
    for arc in net.arcs() {
        sensitive[arc.place.index()] |= matches!(arc.kind, ArcKind::Inhibitor | ArcKind::Reset);
    }
    sensitive
}

/// Whether a run from `before` to `after` can be repeated for ever.
pub(crate) fn pumps<C: Ord>(before: &[C], after: &[C], sensitive: &[bool]) -> bool {
    let mut places = before.iter().zip(after).zip(sensitive);
    places.all(
        |((before, after), sensitive)| if *sensitive { before == after } else { before <= after },
    )
}
