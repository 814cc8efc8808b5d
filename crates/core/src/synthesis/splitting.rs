//! The fewest further events that make a transition system that of a net.
//!
//! The steps get their copy of an event one by one. A step that has none yet counts as an event of
//! its own, and no event need be forbidden where such a step might still join it. What fails even
//! then fails however the rest is split, which is what cuts the search short.

use foldhash::HashSet;
use indexmap::IndexSet;

use super::counting::{Restrictions, Search};
use crate::graph::TransitionSystem;
use crate::net::{Net, NetBuilder, NetError, Transition};
use crate::words::{counted, listed, quoted};
use crate::{Budget, Reason, Stopped};

/// A system with the same states and steps, in which some events have become several.
#[derive(Clone, Debug)]
pub struct Split {
    pub system: TransitionSystem,
    /// For each event, the name that it had.
    pub labels: Vec<String>,
    /// Otherwise the budget ended before fewer events were ruled out.
    pub is_least: bool,
}

impl Split {
    /// The events that were split, each with the number of its copies.
    pub fn copies(&self) -> Vec<(&str, usize)> {
        let groups = self.labels.chunk_by(|a, b| a == b).filter(|it| it.len() > 1);
        groups.map(|it| (it[0].as_str(), it.len())).collect()
    }

    /// A clause on what was done.
    pub fn describe(&self) -> String {
        let told =
            |(label, count)| format!("{} became {}", quoted(label), counted(count, "transition"));
        match (self.copies(), self.is_least) {
            (copies, _) if copies.is_empty() => "no label had to be split".to_owned(),
            (copies, true) => {
                format!("{}, and no fewer will do", listed(copies.into_iter().map(told)))
            }
            (copies, false) => format!(
                "{}; fewer were not ruled out in time",
                listed(copies.into_iter().map(told))
            ),
        }
    }

    /// A net of the split system, with the old events as the names and labels of its transitions.
    pub fn relabelled(&self, net: &Net) -> Result<Net, NetError> {
        let mut builder = NetBuilder::new(net.semantics());
        net.places().for_each(|place| _ = builder.share(net, place.into()));
        for (it, label) in net.transitions().zip(&self.labels) {
            builder.transition(Transition::new(
                net.id(it),
                label,
                (!label.is_empty()).then(|| label.clone()),
            ));
        }
        net.arcs()
            .iter()
            .for_each(|arc| builder.arc(arc.place, arc.transition, arc.kind, arc.weight));
        builder.build()
    }
}

/// For a system that is its own reachable part. When the budget ends, the best so far is returned.
pub fn split_labels(
    system: &TransitionSystem,
    restrictions: Restrictions,
    budget: &Budget,
) -> Result<Split, Reason> {
    let loops: HashSet<_> =
        system.graph.steps().filter(|it| it.0 == it.2).map(|it| (it.0, it.1)).collect();
    let is_local = |event| system.graph.states().any(|state| !loops.contains(&(state, event)));
    let local_loop =
        system.graph.steps().find(|it| restrictions.pure && it.0 == it.2 && is_local(it.1));
    if let Some((state, event, _)) = local_loop {
        return Err(Reason::NotApplicable(format!(
            "{} leads from {} back to it, and that takes a self-loop however it is split",
            quoted(&system.events[event]),
            quoted(&system.states[state])
        )));
    }
    let mut splitter = Splitter {
        system,
        restrictions,
        budget,
        steps: system.graph.steps().collect(),
        best: None,
    };
    let ended = splitter.search();
    match (splitter.best.take(), ended) {
        (Some(copies), _) => Ok(splitter.split(&copies, ended.is_ok())),
        (None, Err(stopped)) => Err(stopped.into()),
        (None, Ok(())) => Err(Reason::NotApplicable("no splitting gives such a net".to_owned())),
    }
}

/// An old event, with the number of its copy, or else with a step that has none yet.
type Event = (usize, Result<usize, usize>);

struct Splitter<'a> {
    system: &'a TransitionSystem,
    restrictions: Restrictions,
    budget: &'a Budget,
    /// In the order in which they get their copies.
    steps: Vec<(usize, usize, usize)>,
    best: Option<Vec<usize>>,
}

impl Splitter<'_> {
    fn search(&mut self) -> Result<(), Stopped> {
        let mut copies = vec![0; self.put_the_whole_events_first()?];
        // Unless it is the answer, the system as it stands has failed.
        let (mut fewest, mut can_go_on, mut stride) = (usize::MAX, true, 1);
        while fewest > 1 {
            if can_go_on && copies.len() < self.steps.len() {
                // Most steps keep their event, so runs of them are tried at once.
                let ahead =
                    [copies.clone(), vec![0; stride.min(self.steps.len() - copies.len())]].concat();
                if stride > 2 && self.is_hopeful(&ahead)? {
                    (copies, stride) = (ahead, 2 * stride);
                    continue;
                }
                stride = if stride > 2 { 1 } else { stride + 1 };
                copies.push(0);
            } else {
                stride = 1;
                if can_go_on {
                    (fewest, self.best) = (self.further_events(&copies), Some(copies.clone()));
                }
                if !self.advance(&mut copies) {
                    break;
                }
            }
            can_go_on = self.further_events(&copies) < fewest && self.is_hopeful(&copies)?;
        }
        Ok(())
    }

    /// Looks for a few events that are enough to split, and returns how many steps the others have.
    fn put_the_whole_events_first(&mut self) -> Result<usize, Stopped> {
        let mut sizes = vec![0; self.system.events.len()];
        self.steps.iter().for_each(|step| sizes[step.1] += 1);
        let mut events: Vec<usize> = (0..sizes.len()).filter(|it| sizes[*it] > 1).collect();
        events.sort_by_key(|it| sizes[*it]);
        let mut suffice = |loose: &[usize]| {
            self.steps.sort_by_key(|step| (loose.contains(&step.1), step.1));
            let whole = self.steps.partition_point(|step| !loose.contains(&step.1));
            Ok::<_, Stopped>((self.is_hopeful(&vec![0; whole])?, whole))
        };
        for few in [&[][..]].into_iter().chain(events.chunks(1)) {
            if let (true, whole) = suffice(few)? {
                return Ok(whole);
            }
        }
        for at in (0..events.len()).rev() {
            let event = events.remove(at);
            if !suffice(&events)?.0 {
                events.push(event);
            }
        }
        Ok(suffice(&events)?.1)
    }

    /// To the next way of giving out copies that does not start with this one.
    fn advance(&self, copies: &mut Vec<usize>) -> bool {
        while let Some(last) = copies.pop() {
            let event = self.steps[copies.len()].1;
            if self.steps.iter().zip(&*copies).any(|(step, copy)| step.1 == event && *copy >= last)
            {
                copies.push(last + 1);
                return true;
            }
        }
        false
    }

    fn further_events(&self, copies: &[usize]) -> usize {
        let later = self.steps.iter().zip(copies).filter(|(_, copy)| **copy > 0);
        later.map(|(step, copy)| (step.1, copy)).collect::<HashSet<_>>().len()
    }

    fn system_of(&self, copies: &[usize]) -> (TransitionSystem, IndexSet<Event>) {
        let key = |at: usize| (self.steps[at].1, copies.get(at).copied().ok_or(at));
        let mut events: IndexSet<_> = (0..self.steps.len()).map(key).collect();
        events.sort();
        let steps = self.steps.iter().enumerate();
        let steps = steps.filter_map(|(at, it)| Some((it.0, events.get_index_of(&key(at))?, it.2)));
        let names = |count| vec![String::new(); count];
        (TransitionSystem::new(names(self.system.states.len()), names(events.len()), steps), events)
    }

    fn is_hopeful(&self, copies: &[usize]) -> Result<bool, Stopped> {
        self.budget.check()?;
        let (system, events) = self.system_of(copies);
        let starts = |steps: &[(usize, usize, usize)]| {
            HashSet::from_iter(steps.iter().map(|it| (it.0, it.1)))
        };
        let (any, open) = (starts(&self.steps), starts(&self.steps[copies.len()..]));
        let is_exempt = |event: usize, state| {
            let (old, copy) = events[event];
            if copy.is_ok() { &open } else { &any }.contains(&(state, old))
        };
        let (mut gaps, mut pairs) = (Vec::new(), Vec::new());
        let mut search = Search::new(&system, self.restrictions, 1, self.budget)?;
        search.close(&is_exempt, &mut gaps)?;
        if gaps.is_empty() {
            search.tell_apart(&mut pairs)?;
        }
        Ok(gaps.is_empty() && pairs.is_empty())
    }

    fn split(&self, copies: &[usize], is_least: bool) -> Split {
        let (mut system, events) = self.system_of(copies);
        let labels: Vec<String> =
            events.iter().map(|it| self.system.events[it.0].clone()).collect();
        let mut taken: HashSet<String> = labels.iter().cloned().collect();
        let name = |(label, (_, copy)): (&String, &Event)| match copy {
            Ok(0) => label.clone(),
            _ => (2..)
                .map(|it| format!("{label}_{it}"))
                .find(|it| taken.insert(it.clone()))
                .unwrap_or_default(),
        };
        (system.states, system.events) =
            (self.system.states.clone(), labels.iter().zip(&events).map(name).collect());
        Split { system, labels, is_least }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synthesis::counting::Separation;
    use crate::synthesis::tests::{random_system, system};
    use crate::testing::for_seeds;

    /// The fewest events of any way to split that gives a net.
    fn fewest(system: &TransitionSystem, asked: Restrictions, copies: &mut Vec<usize>) -> usize {
        let steps: Vec<_> = system.graph.steps().collect();
        if let Some(next) = steps.get(copies.len()) {
            let same = steps.iter().zip(&*copies).filter(|(step, _)| step.1 == next.1);
            let used = same.map(|(_, copy)| copy + 1).max().unwrap_or(0);
            let with = |copy| fewest(system, asked, &mut [&copies[..], &[copy]].concat());
            return (0..=used).map(with).min().unwrap();
        }
        let told =
            steps.iter().zip(copies).map(|(it, copy)| format!("{} {}.{copy} {}", it.0, it.1, it.2));
        let split = self::system(&Vec::from_iter(told).join(","));
        match Separation::check(&split, asked, &Budget::default()).holds().unwrap() {
            true => split.events.len(),
            false => usize::MAX,
        }
    }

    #[test]
    fn no_way_to_split_has_fewer_events() {
        let (budget, mut several) = (Budget::default(), 0);
        for_seeds(200, |rng| {
            let system = random_system(rng);
            if system.graph.edge_count() > 8 {
                return;
            }
            let other = Restrictions {
                bound: rng.bool().then_some(2),
                pure: rng.bool(),
                plain: rng.bool(),
            };
            let asked = if rng.bool() { Restrictions::ELEMENTARY } else { other };
            let split = split_labels(&system, asked, &budget).unwrap();
            assert_eq!(
                (split.labels.len(), split.is_least),
                (fewest(&system, asked, &mut Vec::new()), true)
            );

            let made = Separation::check(&split.system, asked, &budget)
                .net(&split.system, &budget)
                .unwrap();
            let net = split.relabelled(&made.net).unwrap();
            let markings = crate::graph::marking_graph(&net, net.initial(), &budget);
            let ours = |event: usize| Some(system.events[event].as_str());
            let theirs = |event: usize| net.label(crate::net::TransitionId::new(event));
            let same = crate::morphism::isomorphic_graphs(
                [(&system.graph, &ours), (markings.graph(), &theirs)],
                &budget,
            );
            assert_eq!(same.holds(), Some(true));
            several += usize::from(split.labels.len() > system.events.len() + 1);
        });
        assert!(several > 15, "{several}");
    }

    #[test]
    fn no_splitting_makes_a_local_loop_pure() {
        let refusal =
            split_labels(&system("0 a 1, 1 b 1"), Restrictions::ELEMENTARY, &Budget::default());
        assert!(refusal.unwrap_err().to_string().starts_with("“b” leads from “1” back to it"));
    }
}
