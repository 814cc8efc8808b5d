//! Finding the events that can be added to a prefix.

use foldhash::HashMap;

use super::Unfolder;
use crate::Stopped;
use crate::net::{PlaceId, TransitionId};
use crate::unfolding::Extent;
use crate::unfolding::id_set::IdSet;

impl Unfolder<'_> {
    /// Offers each event that takes one of the new conditions. As the net is safe, it takes all
    /// those that are on its places, and the rest from `beside`.
    pub(super) fn extend(
        &mut self,
        new: std::ops::Range<usize>,
        beside: &IdSet,
    ) -> Result<(), Stopped> {
        let place = |condition: usize| self.growth.conditions[condition].place;
        let mut transitions: Vec<TransitionId> =
            new.clone().flat_map(|it| &self.needed_by[place(it).index()]).copied().collect();
        transitions.sort_unstable();
        transitions.dedup();
        let needs = transitions.iter().flat_map(|it| &self.needs[it.index()]);
        let mut choices: HashMap<PlaceId, Vec<usize>> = needs.map(|it| (*it, Vec::new())).collect();
        for condition in new.chain(beside.iter()) {
            if let Some(list) = choices.get_mut(&place(condition)) {
                list.push(condition);
            }
        }
        for transition in transitions {
            let mut lists: Vec<&[usize]> =
                self.needs[transition.index()].iter().map(|it| choices[it].as_slice()).collect();
            lists.sort_by_key(|list| list.len());
            self.offer_all(transition, &lists)?;
        }
        Ok(())
    }

    /// Offers the transition for each choice of concurrent conditions, one from each list.
    fn offer_all(&mut self, transition: TransitionId, lists: &[&[usize]]) -> Result<(), Stopped> {
        let mut chosen: Vec<usize> = Vec::new();
        let mut untried = vec![lists[0].iter()];
        while let Some(rest) = untried.last_mut() {
            let fits =
                |it: &&usize| chosen.iter().all(|other| self.concurrent[**it].contains(*other));
            let Some(&next) = rest.find(fits) else {
                untried.pop();
                chosen.pop();
                self.budget.check()?;
                continue;
            };
            chosen.push(next);
            if let Some(list) = lists.get(chosen.len()) {
                untried.push(list.iter());
            } else {
                self.offer(transition, chosen.clone())?;
                chosen.pop();
            }
        }
        Ok(())
    }

    pub(super) fn offer(
        &mut self,
        transition: TransitionId,
        inputs: Vec<usize>,
    ) -> Result<(), Stopped> {
        let event = self.growth.event_after(transition, &inputs);
        if event.past_cutoff > self.options.past_cutoffs
            || !self.at(&inputs, |net, marking| net.is_enabled(marking, transition))
        {
            return Ok(());
        }
        match self.options.depth {
            Some(depth) if event.depth > depth => {
                if event.past_cutoff == 0 {
                    self.extent = Extent::Depth { depth, unbounded: self.unbounded };
                }
            }
            _ => {
                self.bytes += 100 + size_of_val(inputs.as_slice());
                let size = self.growth.past(&inputs).len();
                self.extensions.entry(size).or_default().push((event, inputs));
            }
        }
        self.check()
    }
}
