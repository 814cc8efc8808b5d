//! Several steps of a coloured net as one concurrent step.

use std::collections::BTreeMap;

use super::firing::{Carried, Firing};
use super::marking::{Bag, Entries, normalise};
use super::rule::Flow;
use super::{ColouredMarking, ColouredNet, Enabling, Failure, Step};
use crate::Budget;
use crate::net::{ArcKind, PlaceId};

/// What the step with this number does with a place, along the arcs of one kind.
type Use<'a> = (usize, &'a Flow, &'a Entries);

impl ColouredNet {
    /// The marking after each of these enabled steps in turn. It is refused if one of them could be
    /// hindered by the tokens that the others take or put.
    #[doc(hidden)]
    pub fn fire_together(
        &self,
        marking: &ColouredMarking,
        steps: &[Step],
        budget: &Budget,
    ) -> Result<Vec<ColouredMarking>, Failure> {
        let carried = steps.iter().map(|step| self.carried(marking, step, budget));
        let carried: Vec<Carried> = carried.collect::<Result<_, _>>()?;
        let flows = |number: usize| &self.rule(steps[number].transition).flows;
        let mut uses: BTreeMap<PlaceId, Vec<Use>> = BTreeMap::new();
        for (number, carried) in carried.iter().enumerate() {
            for (flow, entries) in flows(number).iter().zip(carried.iter()) {
                uses.entry(flow.place).or_default().push((number, flow, entries));
            }
        }
        for (place, uses) in uses {
            if clash(marking.on(place), self.skeleton().place(place).capacity, &uses) {
                let mut rivals: Vec<usize> = uses.iter().map(|(number, ..)| *number).collect();
                rivals.dedup();
                let rivals =
                    crate::words::listed(rivals.iter().map(|it| self.describe_step(&steps[*it])));
                let place = self.name(place);
                return Err(Failure::Refused(format!("{rivals} are in conflict over {place}")));
            }
        }
        let mut marking = marking.clone();
        // One step may still enable a transition of a higher priority than the next.
        let fire = |step: &Step| {
            let why = match self.enabling(&marking, step.transition, budget)? {
                Enabling::Steps(all) => match all.into_iter().find(|it| it.0.values == step.values)
                {
                    Some((_, after)) => {
                        marking = after;
                        return Ok(marking.clone());
                    }
                    None => "is not enabled".to_owned(),
                },
                Enabling::Disabled(why, _) => why,
            };
            Err(Failure::Refused(format!("{} then {why}", self.describe_step(step))))
        };
        steps.iter().map(fire).collect()
    }

    fn carried(
        &self,
        marking: &ColouredMarking,
        step: &Step,
        budget: &Budget,
    ) -> Result<Carried, Failure> {
        let mut firing = Firing::new(self, budget);
        firing.search(marking, step.transition)?;
        let found = firing.found.into_iter().find(|(found, _)| found.values == step.values);
        let refusal = || Failure::Refused(format!("{} is not enabled", self.describe_step(step)));
        found.map(|(_, carried)| carried).ok_or_else(refusal)
    }
}

fn clash(held: &Bag, capacity: Option<u64>, uses: &[Use]) -> bool {
    let is_hindered = |&(own, flow, entries): &Use| {
        let moved = |kind, is_own: bool| {
            let fitting =
                uses.iter().filter(move |it| it.1.kind == kind && (it.0 == own) == is_own);
            fitting.flat_map(|(.., entries)| entries.iter())
        };
        let count = |kind, is_own| moved(kind, is_own).map(|it| u128::from(it.1)).sum::<u128>();
        let fullest = u128::from(held.total()) + count(ArcKind::Output, false);
        match flow.kind {
            ArcKind::Reset => true,
            ArcKind::Inhibitor => fullest >= u128::from(flow.threshold),
            ArcKind::Input | ArcKind::Read => {
                let mut wanted = moved(ArcKind::Input, false).chain(entries).cloned().collect();
                normalise(&mut wanted).is_err() || held.lacks(&wanted).is_some()
            }
            ArcKind::Output => capacity.is_some_and(|most| {
                fullest + count(ArcKind::Output, true)
                    > u128::from(most) + count(ArcKind::Input, true)
            }),
        }
    };
    uses.iter().any(|it| it.0 != uses[0].0) && uses.iter().any(is_hindered)
}

#[cfg(test)]
mod tests {
    use super::super::testing::coloured;
    use super::*;

    #[test]
    fn steps_fire_together_unless_one_could_hinder_another() {
        let net = coloured(
            "colset N = int with 0..2; var n : N;",
            &[("a", "N", "1`1 ++ 1`2"), ("b", "N", "")],
            &[
                ("move", "", "a: n", "b: n"),
                ("borrow", "", "a: 1", "a: 1"),
                ("look", "", "?a: 2", ""),
                ("wait", "", "!b", ""),
                ("wipe", "", "~b", ""),
            ],
        );
        let budget = Budget::default();
        let enabled = |transition| match net.enabling(net.initial(), transition, &budget) {
            Ok(Enabling::Steps(steps)) => steps.into_iter().map(|(step, _)| step),
            other => panic!("{other:?}"),
        };
        let steps: Vec<Step> = net.skeleton().transitions().flat_map(enabled).collect();
        let [one, two, borrow, look, wait, wipe] = &steps[..] else { panic!("{steps:?}") };
        let fired = |steps: &[&Step]| {
            let steps: Vec<Step> = steps.iter().copied().cloned().collect();
            let markings = net.fire_together(net.initial(), &steps, &budget);
            markings.map(|all| net.describe(&all[steps.len() - 1])).map_err(|why| why.to_string())
        };
        assert_eq!(fired(&[one, two]).unwrap(), "“b” (1`1 ++ 1`2)");
        assert_eq!(fired(&[two, one]), fired(&[one, two]));
        assert_eq!(fired(&[look, one]), fired(&[one]));
        assert!(fired(&[borrow, look, wait]).is_ok());
        assert_eq!(
            fired(&[borrow, one]).unwrap_err(),
            "“borrow” and “move” with n = 1 are in conflict over “a”"
        );
        for rivals in [[look, two], [wait, one], [wipe, one], [one, one]] {
            assert!(fired(&rivals).is_err(), "{rivals:?}");
        }
    }
}
