//! Every deadlock, and contact, each with a shortest run.

use super::search::Walk;
use crate::net::{Marking, Net, Obstacle, PlaceId, Run, Semantics, TransitionId};
use crate::structure::{Cut, Listing, SequentialComponents};
use crate::{Budget, Method, Reason, Verdict};

/// A reachable marking, and a run from the initial marking to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The steps from the initial marking.
    pub run: Run,
    /// Where they end.
    pub marking: Marking,
}

/// At most `limit` deadlocks, the nearest first. None of the net's [ends](Net::ends) is one.
///
/// ```
/// use refinet_core::{Budget, net::Net};
///
/// let net: Net = "work: a > b; rest: b > a; quit: b > c; init a".parse()?;
/// let found = refinet_core::diagnosis::deadlocks(&net, 10, &Budget::default());
/// assert_eq!(net.replay(&found.items[0].run).map(|end| end.describe(&net)), Ok("“c”".to_owned()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn deadlocks(net: &Net, limit: usize, budget: &Budget) -> Listing<Witness> {
    let goal = net.goal();
    let is_deadlock =
        |marking: &Marking| net.is_deadlock(marking) && goal.as_ref() != Some(marking);
    let (mut walk, mut found) = (Walk::new(net, budget, |_| 0), Vec::new());
    while found.len() <= limit {
        match walk.find(is_deadlock) {
            Ok(Some(deadlock)) => found.push(deadlock),
            Ok(None) => break,
            Err(stopped) => return Listing::new(found, limit, Some(Cut::Stopped(stopped))),
        }
    }
    Listing::new(found, limit, None)
}

/// A transition that has all that it needs, and is blocked by a token on an output place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contact {
    /// The steps from the initial marking.
    pub run: Run,
    /// The one that is then held back.
    pub transition: TransitionId,
    /// Its output place that is full already.
    pub place: PlaceId,
}

/// Whether an elementary net never comes into contact.
pub fn contact_free(net: &Net, budget: &Budget) -> Verdict<Contact> {
    if net.semantics() != Semantics::Elementary {
        let why = "only an elementary net can be in contact";
        return Verdict::Undecided(Reason::NotApplicable(why.to_owned()));
    }
    let is_covered =
        || SequentialComponents::new(net, budget).cover().map(|it| it.uncovered.is_empty());
    if net.elementary_flaw().is_none() && is_covered() == Ok(true) {
        return Verdict::Holds(Method("sequential components"));
    }
    let contact_in = |marking: &Marking| {
        net.transitions().find_map(|transition| {
            // Outputs are judged last, so a contact comes first only if nothing else is amiss.
            match net.obstacles(marking, transition).next()? {
                Obstacle::Contact(place) => Some((transition, place)),
                _ => None,
            }
        })
    };
    let found = Walk::new(net, budget, |_| 0).find(|marking| contact_in(marking).is_some());
    let contact = |Witness { run, marking }| {
        contact_in(&marking).map(|(transition, place)| Contact { run, transition, place })
    };
    Verdict::from_search(Method::EXPLICIT, found.map(|found| found.and_then(contact)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TWO_REVIEWERS, net, place, transition};

    #[test]
    fn finishing_is_not_a_deadlock_even_if_no_final_marking_is_declared() {
        let undeclared = net(&TWO_REVIEWERS.replace("final e;", ""));
        let found = deadlocks(&undeclared, 10, &Budget::default());
        assert_eq!(found.items.iter().map(|it| it.run.len()).collect::<Vec<_>>(), [3, 3]);
        assert_eq!(found.cut, None);
        assert_eq!(deadlocks(&undeclared, 1, &Budget::default()).cut, Some(Cut::TooMany));
    }

    #[test]
    fn contact_is_found_with_its_run() {
        let net = net("t: a > c; u: b > c; init a b; elementary");
        let (t, u, place) = (transition(&net, "t"), transition(&net, "u"), place(&net, "c"));
        let found = contact_free(&net, &Budget::default());
        assert_eq!(found.evidence(), Some(&Contact { run: vec![t], transition: u, place }));
    }
}
