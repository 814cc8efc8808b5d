//! One edit that cures one fault, and leaves the others.

use super::chain::Chain;
use super::search::Search;
use super::stepwise::drained;
use super::{Mend, NoMend};
use crate::behaviour::{Evidence, Property};
use crate::diagnosis::faults::{Fault, FaultKind, every_fault};
use crate::net::{Net, Node};
use crate::words::counted;
use crate::{Budget, Stopped};

const MOST_CHECKS: usize = 48;

/// An edit after which this fault of the net is gone and others remain, as its
/// [`drawback`](Mend::drawback) says. All markings of the edited net are searched for faults, and
/// it has no more dead transitions than before.
///
/// ```
/// use refinet_core::diagnosis::{diagnose, mend_one_fault};
/// use refinet_core::{Budget, behaviour::Property};
///
/// let net = "go: s > a; a1: a > x; a2: a > y; j: x y > e; \
///            or: s > b; b1: b > v; b2: b > w; k: v w > e; init s".parse()?;
/// let faults = diagnose(&net, Property::Sound, &Budget::default())?.faults;
/// let mend = mend_one_fault(&net, &faults[0], &Budget::default())?;
/// assert!(mend.drawback.unwrap().contains("still not sound: 1 other fault is found"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn mend_one_fault(net: &Net, fault: &Fault, budget: &Budget) -> Result<Mend, NoMend> {
    let none = || NoMend::NotFound("no one edit was found that cures just this fault".to_owned());
    if matches!(fault.kind, FaultKind::OtherEnd | FaultKind::NeverFires) {
        return Err(none());
    }
    let (mut publish, unedited) = (|_: &[Mend]| {}, Chain::new(net));
    let (search, inner) = (Search::new(net, budget, &mut publish)?, drained(&unedited));
    let mut stage = search.unchecked(&inner)?;
    stage.rehearsal.be_strict();
    stage.rehearse(Some(fault.run[..fault.step].to_vec()));
    let mut scope: Vec<Node> =
        fault.scope.iter().filter_map(|it| inner.net.find(net.id(*it))).collect();
    scope.sort_unstable();
    let mut edits = stage.natural(&stage.focus());
    edits.retain(|it| it.patch(&inner.net).touches(&scope));
    let (property, dead) = (search.property, search.dead_transitions(net)?);
    let lack =
        if property == Property::Sound { "is still not sound" } else { "can still deadlock" };
    for edit in stage.best(edits.into_iter(), MOST_CHECKS, budget)? {
        let edit = edit.carried(net, |node| net.find(inner.net.id(node)));
        let Some(chain) = edit.and_then(|it| unedited.and(it)) else { continue };
        let Some(left) = every_fault(&chain.net, property, budget)? else { continue };
        if left.is_empty()
            || left.iter().any(|it| may_be_the_same((net, fault), (&chain.net, it)))
            || search.dead_transitions(&chain.net)?.is_none_or(|it| it > dead.unwrap_or(0))
        {
            continue;
        }
        let outcome = "This fault is gone after it.".to_owned();
        let mut mend = Mend::new(net, Net::clone(&chain.net), chain.describe(), outcome);
        let (others, verb) = (counted(left.len(), "other fault"), ["are", "is"]);
        let verb = verb[usize::from(left.len() == 1)];
        mend.drawback =
            Some(format!("It cures only this one. The net {lack}: {others} {verb} found."));
        return Ok(mend);
    }
    Err(none())
}

/// Whether the later fault shows where the earlier one did, or at a node that the edit has made.
fn may_be_the_same((given, old): (&Net, &Fault), (edited, new): (&Net, &Fault)) -> bool {
    let ends = |fault: &Fault| fault.pointers.iter().map(|it| it.0).collect::<Vec<_>>();
    let (before, after) = (ends(old), ends(new));
    let after: Vec<Option<Node>> = after.iter().map(|it| given.find(edited.id(*it))).collect();
    new.kind != FaultKind::OtherEnd
        && (after.contains(&None)
            || after.contains(&before.last().copied())
            || new.kind == old.kind && before.iter().any(|it| after.contains(&Some(*it))))
}

impl Search<'_> {
    /// `None` if that is not decided.
    fn dead_transitions(&self, net: &Net) -> Result<Option<usize>, Stopped> {
        let reduction = self.reduced(net, Property::QuasiLive)?;
        let verdict = self.decide(&reduction.net, Property::QuasiLive)?;
        let Some(Evidence::NeverFires { transitions }) = verdict.evidence() else {
            return Ok((verdict.holds() == Some(true)).then_some(0));
        };
        let images = net.transitions().filter_map(|it| reduction.stands_for(net, it));
        Ok(Some(images.filter(|it| transitions.contains(it)).count()))
    }
}
