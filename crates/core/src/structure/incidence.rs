//! The incidence matrix: what each firing does to each place.

use crate::Reason;
use crate::net::{ArcKind, Net, PlaceId, TransitionId};

/// Kept sparse, by columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incidence(Vec<Vec<(PlaceId, i128)>>);

impl Incidence {
    /// There is none with a reset arc, whose effect depends on the marking.
    pub fn of(net: &Net) -> Result<Self, Reason> {
        refuse_resets(net)?;
        let column = |transition| {
            let mut changes: Vec<(PlaceId, i128)> = (net.arcs_of(transition).iter())
                .filter_map(|arc| match arc.kind {
                    ArcKind::Input => Some((arc.place, -i128::from(arc.weight))),
                    ArcKind::Output => Some((arc.place, i128::from(arc.weight))),
                    _ => None,
                })
                .collect();
            changes.sort_unstable();
            let of_one_place = changes.chunk_by(|a, b| a.0 == b.0);
            of_one_place
                .map(|arcs| (arcs[0].0, arcs.iter().map(|(_, change)| change).sum()))
                .filter(|(_, change)| *change != 0)
                .collect()
        };
        Ok(Self(net.transitions().map(column).collect()))
    }

    /// The places whose count a firing changes, sorted, with the change.
    pub(crate) fn effect(&self, transition: TransitionId) -> &[(PlaceId, i128)] {
        &self.0[transition.index()]
    }

    /// How many tokens the place gains when the transition fires.
    pub fn entry(&self, place: PlaceId, transition: TransitionId) -> i128 {
        let column = self.effect(transition);
        column.binary_search_by_key(&place, |(place, _)| *place).map_or(0, |at| column[at].1)
    }
}

pub(super) fn refuse_resets(net: &Net) -> Result<(), Reason> {
    net.arcs().iter().find(|arc| arc.kind == ArcKind::Reset).map_or(Ok(()), |arc| {
        Err(Reason::NotApplicable(format!(
            "the reset arc from {} to {} takes no fixed number of tokens",
            net.names([arc.place]),
            net.names([arc.transition])
        )))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Kind, for_seeds, random_net};

    #[test]
    fn a_column_is_what_the_firing_changes() {
        for_seeds(200, |rng| {
            let net = random_net(rng, Kind::Extended);
            let Ok(matrix) = Incidence::of(&net) else {
                return assert!(net.arcs().iter().any(|arc| arc.kind == ArcKind::Reset));
            };
            for transition in net.enabled(net.initial()) {
                let after = net.replay(&[transition]).unwrap();
                for place in net.places() {
                    let change = i128::from(after[place]) - i128::from(net.initial()[place]);
                    assert_eq!(matrix.entry(place, transition), change);
                }
            }
        });
    }
}
