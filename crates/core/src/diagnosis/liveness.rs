//! The levels of liveness, from L0 (dead) to L4 (live), each with its witness.

use crate::behaviour::{Property, coverability_graph, decide, pumps, sensitive_places};
use crate::graph::{MarkingGraph, StateGraph, marking_graph};
use crate::net::{Net, Run, TransitionId};
use crate::structure::Incidence;
use crate::words::counted;
use crate::{Budget, Stopped};

/// On an unbounded net, witnesses are looked for among so many markings.
const MOST_SEARCHED: usize = 4_000;
const MOST_STARTS: usize = 100;
const LONGEST_PUMP: usize = 40;

/// How live one transition is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Liveness {
    /// It has this level at least.
    pub least: u8,
    /// It has no higher level than this.
    pub most: u8,
    /// A run that fires it.
    pub firing: Option<Run>,
    /// A stem, and a loop that fires it and can be repeated for ever.
    pub lasso: Option<(Run, Run)>,
    /// A run after which it never fires.
    pub death: Option<Run>,
}

impl Liveness {
    /// "L3", or "L3 or L4" if that is all that is known.
    pub fn level(&self) -> String {
        match self.most - self.least {
            0 => format!("L{}", self.least),
            1 => format!("L{} or L{}", self.least, self.most),
            _ => format!("L{} to L{}", self.least, self.most),
        }
    }

    /// A clause.
    pub fn describe(&self) -> String {
        let steps = |run: &Run| counted(run.len(), "step");
        let can = match (self.least, &self.firing, &self.lasso) {
            (0, ..) if self.most == 0 => return "dead: no run fires it".to_owned(),
            (0, ..) => "no run that fires it was found".to_owned(),
            (4, ..) => return "live: it can fire again from every reachable marking".to_owned(),
            (_, _, Some((_, round))) => {
                format!("it can fire for ever in a loop of {}", steps(round))
            }
            (2, ..) => "it can fire any given number of times".to_owned(),
            (_, Some(run), _) => format!("a run of {} fires it", steps(run)),
            _ => "it can fire".to_owned(),
        };
        match (self.most, &self.death) {
            (1, _) => format!("{can}, but no loop does"),
            (2, _) => format!("{can}, but not for ever"),
            (_, Some(run)) => format!("{can}, but is dead after {}", steps(run)),
            _ => format!("{can}; the search does not settle more"),
        }
    }
}

/// One for each transition. Where the markings cannot all be listed, a level may be a range.
pub fn liveness(net: &Net, budget: &Budget) -> Result<Vec<Liveness>, Stopped> {
    let open = Liveness { least: 0, most: 4, firing: None, lasso: None, death: None };
    let mut levels = vec![open; net.transition_count()];
    let cover = coverability_graph(net, net.initial(), budget).whole().ok();
    let is_finite = cover.as_ref().is_some_and(|it| !it.states().any(|state| state.has_omega()));
    let near = budget.clone().with_states(MOST_SEARCHED);
    let listed = marking_graph(net, net.initial(), if is_finite { budget } else { &near });
    budget.check()?;
    witness(net, &listed, &mut levels);
    let graph = listed.graph();
    if listed.stopped().is_none() {
        for (event, level) in levels.iter_mut().enumerate() {
            budget.check()?;
            let can_fire = graph.reaching(graph.steps().filter(|it| it.1 == event).map(|it| it.0));
            level.death = can_fire.iter().position(|can| !can).map(|state| listed.run_to(state));
            level.least = if level.death.is_none() { 4 } else { level.least };
            level.most = level.least;
        }
        return Ok(levels);
    }
    if let Some(cover) = cover {
        bound_by_cover(net, cover.graph(), &mut levels);
        for state in graph.states().take(MOST_STARTS) {
            let Ok(ahead) = coverability_graph(net, listed.state(state), &near).whole() else {
                continue;
            };
            let dead = levels.iter_mut().enumerate().filter(|(event, level)| {
                level.death.is_none() && ahead.graph().steps().all(|step| step.1 != *event)
            });
            for (_, level) in dead {
                (level.death, level.most) = (Some(listed.run_to(state)), level.most.min(3));
            }
        }
    }
    let brief = budget.clone().with_time(std::time::Duration::from_secs(2));
    if levels.iter().all(|it| it.most == 4)
        && decide(net, Property::Live, &brief).holds() == Some(true)
    {
        levels.iter_mut().for_each(|level| level.least = 4);
    }
    budget.check().map(|()| levels)
}

/// Finds runs and loops among the listed markings.
fn witness(net: &Net, listed: &MarkingGraph, levels: &mut [Liveness]) {
    let (graph, sensitive) = (listed.graph(), sensitive_places(net));
    let components = graph.components();
    for (from, event, to) in graph.steps() {
        let step = TransitionId::new(event);
        let firing = || [listed.run_to(from), vec![step]].concat();
        let level = &mut levels[event];
        if level.firing.is_none() {
            (level.firing, level.least) = (Some(firing()), level.least.max(1));
        }
        if level.lasso.is_none() && components.of(from) == components.of(to) {
            let back = graph.shortest_path(to, |state| state == from).unwrap_or_default();
            let back = back.iter().map(|edge| TransitionId::new(edge.event()));
            let round = [step].into_iter().chain(back).collect();
            (level.lasso, level.least) = (Some((listed.run_to(from), round)), 3);
        }
        if listed.stopped().is_none() {
            continue;
        }
        let (mut earlier, mut round) = (from, vec![step]);
        while round.len() <= LONGEST_PUMP {
            if pumps(listed.state(earlier).counts(), listed.state(to).counts(), &sensitive) {
                for fired in &round {
                    let level = &mut levels[fired.index()];
                    level.lasso.get_or_insert_with(|| (listed.run_to(earlier), round.clone()));
                    level.least = 3;
                }
            }
            let Some((before, event)) = listed.arrival(earlier) else { break };
            round.insert(0, TransitionId::new(event));
            earlier = before;
        }
    }
}

/// A transition fires any number of times just if it lies on a cycle of the coverability graph. It
/// cannot fire for ever if it drains a place that nothing on those cycles fills.
fn bound_by_cover(net: &Net, cover: &StateGraph, levels: &mut [Liveness]) {
    let components = cover.components();
    let mut most = vec![0; levels.len()];
    let mut cycles = vec![Vec::new(); components.count()];
    for (from, event, to) in cover.steps() {
        let is_on_cycle = components.of(from) == components.of(to);
        most[event] = most[event].max(1 + u8::from(is_on_cycle));
        cycles[components.of(from)].extend(is_on_cycle.then_some(TransitionId::new(event)));
    }
    levels.iter_mut().zip(&most).for_each(|(level, most)| level.least = level.least.max(*most));
    let incidence = Incidence::of(net).ok();
    for mut steps in cycles {
        steps.sort_unstable();
        steps.dedup();
        while let Some(incidence) = &incidence
            && let Some(drains) = steps.iter().position(|step| {
                let is_filled = |place| steps.iter().any(|it| incidence.entry(place, *it) > 0);
                incidence.effect(*step).iter().any(|(place, by)| *by < 0 && !is_filled(*place))
            })
        {
            steps.swap_remove(drains);
        }
        steps.iter().for_each(|step| most[step.index()] = 4);
    }
    levels.iter_mut().zip(most).for_each(|(level, most)| level.most = most);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Kind, for_seeds, net, random_net};

    fn levels(notation: &str) -> Vec<String> {
        liveness(&net(notation), &Budget::default()).unwrap().iter().map(Liveness::level).collect()
    }

    #[test]
    fn each_level_is_told_from_the_next() {
        let ladder = "t0: a c > d; t1: a > c; t2: b c > c; t3: a > a b; init a";
        assert_eq!(levels(ladder), ["L0", "L1", "L2", "L3"]);
        assert_eq!(levels("in: a > b; go: b > c; back: c > b; init a"), ["L1", "L4", "L4"]);
    }

    #[test]
    fn witnesses_replay_and_levels_agree_with_the_engines() {
        for_seeds(40, |rng| {
            let (net, budget) =
                (random_net(rng, Kind::Extended), Budget::default().with_states(150));
            let levels = liveness(&net, &budget).unwrap();
            for (step, level) in net.transitions().zip(&levels) {
                assert!(level.least <= level.most);
                let thrice =
                    level.lasso.iter().map(|(stem, it)| [stem, it, it, it].map(Vec::clone));
                for run in thrice.map(|parts| parts.concat()).chain(level.firing.clone()) {
                    assert!(run.contains(&step) && net.replay(&run).is_ok());
                }
                if let Some(run) = &level.death {
                    let ahead = marking_graph(&net, &net.replay(run).unwrap(), &budget);
                    assert!(ahead.graph().steps().all(|it| it.1 != step.index()));
                }
            }
            if marking_graph(&net, net.initial(), &budget).stopped().is_none() {
                let live = decide(&net, Property::Live, &Budget::default()).holds();
                assert!(live.is_none_or(|live| live == levels.iter().all(|it| it.least == 4)));
            }
        });
    }
}
