//! What the rules for silent steps have in common.

use crate::behaviour::Property::{Live, QuasiLive, Reversible, Sound};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::Refusal;
use crate::rules::conditions::{fusible, no_arcs_of, not_final};
use crate::rules::draft::Draft;
use crate::rules::study::Study;

pub(super) fn silent_transitions(
    draft: &Draft,
    may_fit: impl Fn(TransitionId) -> bool,
) -> Vec<Vec<Node>> {
    let found = draft.transitions().filter(|it| draft.is_silent(*it) && may_fit(*it));
    vec![found.map(Node::Transition).collect()]
}

pub(super) fn silent(study: &Study, step: TransitionId) -> Result<(), Refusal> {
    if study.draft.is_silent(step) {
        return Ok(());
    }
    Err(Refusal::of(study.net, &[step], "is not silent, so an observer would miss it"))
}

pub(super) fn only_way_on(study: &Study, from: PlaceId, step: TransitionId) -> Result<(), Refusal> {
    let net = study.net;
    match study.draft.consumers(from).iter().find(|it| it.transition() != step) {
        Some(rival) => {
            Err(Refusal::of(net, &[rival.other], format!("also takes from {}", net.names([from]))))
        }
        None => Ok(()),
    }
}

/// A token on the place may count as having left it already.
pub(super) fn drains(study: &Study, place: PlaceId) -> Result<(), Refusal> {
    no_arcs_of(study, place, &[ArcKind::Read])?;
    not_final(study, place)?;
    let is_fed = !study.draft.producers(place).is_empty();
    let is_marked = study.draft.place(place).tokens > 0;
    if study.keeps(&[Live]) && !is_fed
        || study.keeps(&[Sound, QuasiLive]) && !is_fed && !is_marked
        || study.keeps(&[Reversible]) && is_marked
    {
        return Err(Refusal::of(study.net, &[place], "may decide the verdict"));
    }
    Ok(())
}

/// A token on `from`, which can only move on silently, may count as lying on `to`.
pub(super) fn passes_on(study: &mut Study, from: PlaceId, to: PlaceId) -> Result<(), Refusal> {
    let draft = &study.draft;
    if draft.links(from).len() == 1 && draft.links(to).len() == 1 {
        return Err(Refusal::of(study.net, &[from, to], "would become a place with no arc"));
    }
    drains(study, from)?;
    fusible(study, [from, to])
}
