//! Monitor places, each of which keeps a weighted count of tokens within a bound (Giua, DiCesare
//! and Silva's generalised mutual exclusion constraints).

use super::separation::{Inequality, Point, Separator, fewest};
use super::{Mend, NoMend, ending_in, fresh_ids};
use crate::graph::{MarkingGraph, StateGraph, marking_graph};
use crate::net::{ArcKind, Marking, Net, Place, PlaceId, Semantics, TransitionId};
use crate::words::{counted, grouped, quoted};
use crate::{Budget, Stopped};

const MOST_MARKINGS: usize = 1_000_000;
/// Up to so many bad markings, weights of either sign are tried too, in case they need fewer places.
const MOST_SIGNED: usize = 400;

/// Adds as few places as it can find, so that just the good markings stay reachable: those from
/// which an end, or else the initial marking, can be reached. Where no such places are found, the
/// mend forbids some good markings too, and its drawback says how many.
///
/// ```
/// use refinet_core::{Budget, diagnosis::mend_by_control};
///
/// let net = "a1: a x > ax; a2: ax y > a x y; b1: b y > by; b2: by x > b x y; init a b x y";
/// let mend = mend_by_control(&net.parse()?, &Budget::default())?;
/// assert_eq!(mend.changes, ["“ax” + “by” ≤ 1"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn mend_by_control(net: &Net, budget: &Budget) -> Result<Mend, NoMend> {
    if let Some(flaw) = net.firing_flaw() {
        return Err(NoMend::NotFound(flaw));
    }
    let listed = marking_graph(net, net.initial(), &budget.clone().with_states(MOST_MARKINGS));
    let listed = listed.whole().map_err(|stopped| match stopped {
        Stopped::States(_) | Stopped::Memory => NoMend::NotFound(
            "monitors need a list of all markings, and there are too many".to_owned(),
        ),
        other => other.into(),
    })?;
    let plant = Plant::new(net, &listed, budget)?;
    let good = plant.good(&[]);
    if good.iter().all(|it| *it) {
        return Err(NoMend::NotNeeded);
    }
    let aim = if net.goal().is_some() { "finishes" } else { "leads back to the start" };
    if !listed.graph().edges(0).iter().any(|edge| good[edge.target()]) {
        return Err(NoMend::NotFound(format!("no run {aim}, so to forbid steps is of no use")));
    }
    let monitors = plant.monitors()?;
    let kept = plant.good(&monitors);
    let controlled = plant.controlled(&monitors).ok_or(Stopped::Overflow)?;
    let fired = plant.confirm(&controlled, &kept)?;

    let count = |states: &[bool]| states.iter().filter(|it| **it).count();
    let outcome = format!(
        "It keeps {} of the {}, and from each a run {aim}.",
        grouped(count(&kept)),
        counted(good.len(), "marking")
    );
    let changes = monitors.iter().map(|it| plant.describe(it)).collect();
    let is_recast = controlled.semantics() != net.semantics();
    let mut mend = Mend::new(net, controlled, changes, outcome);
    let mut lost: Vec<TransitionId> =
        listed.graph().steps().map(|it| TransitionId::new(it.1)).collect();
    lost.retain(|it| !fired[it.index()]);
    lost.sort_unstable();
    lost.dedup();
    let drawbacks = [
        (count(&kept) < count(&good)).then(|| {
            let price = counted(count(&good) - count(&kept), "good marking");
            format!(
                "No monitors were found that forbid just the bad markings, so these cost {price}."
            )
        }),
        (!lost.is_empty()).then(|| format!("{} can no longer fire.", net.names(lost))),
        is_recast.then(|| "The net gets the place/transition firing rule.".to_owned()),
    ];
    mend.drawback = drawbacks.into_iter().flatten().reduce(|all, next| format!("{all} {next}"));
    Ok(mend)
}

/// The net that is to be controlled.
struct Plant<'a> {
    net: &'a Net,
    listed: &'a MarkingGraph,
    points: Vec<Point>,
    /// The states to which a run must be able to lead.
    targets: Vec<usize>,
    /// The places that each transition changes by a fixed amount.
    countable: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Plant<'a> {
    fn new(net: &'a Net, listed: &'a MarkingGraph, budget: &'a Budget) -> Result<Self, Stopped> {
        let points = listed.states().map(|it| point(net, it)).collect::<Option<_>>();
        let (ends, points) = (net.ends(), points.ok_or(Stopped::Overflow)?);
        let targets =
            ends.iter().filter_map(|it| listed.index_of(it)).chain(ends.is_empty().then_some(0));
        let is_reset = |at| net.arcs().iter().any(|it| (it.place, it.kind) == (at, ArcKind::Reset));
        let countable = net.places().filter(|it| !is_reset(*it)).map(PlaceId::index).collect();
        Ok(Self { net, listed, points, targets: targets.collect(), countable, budget })
    }

    /// The steps between the states that the monitors allow.
    fn within(&self, monitors: &[Inequality]) -> StateGraph {
        let allowed: Vec<bool> =
            self.points.iter().map(|it| monitors.iter().all(|by| by.allows(it))).collect();
        let steps =
            self.listed.graph().steps().filter(|(from, _, to)| allowed[*from] && allowed[*to]);
        StateGraph::from_steps(allowed.len(), steps)
    }

    /// For each state, whether it lies on a way to a target that the monitors allow.
    fn good(&self, monitors: &[Inequality]) -> Vec<bool> {
        let graph = self.within(monitors);
        let leads_on = graph.reaching(self.targets.iter().copied());
        graph.reached_from([0]).into_iter().zip(leads_on).map(|(a, b)| a && b).collect()
    }

    fn monitors(&self) -> Result<Vec<Inequality>, NoMend> {
        let mut costly = Vec::new();
        loop {
            let (graph, is_good) = (self.within(&costly), self.good(&costly));
            let mut is_first_bad = vec![false; is_good.len()];
            graph
                .steps()
                .for_each(|(from, _, to)| is_first_bad[to] |= is_good[from] && !is_good[to]);
            let [good, bad] = [&is_good, &is_first_bad].map(|is_in| {
                self.points.iter().zip(is_in).filter(|it| *it.1).map(|it| it.0).collect::<Vec<_>>()
            });
            // Counts of the places that start empty read best: they are the jobs under way.
            let mut busy = self.countable.clone();
            busy.retain(|it| self.net.initial()[PlaceId::new(*it)] == 0);
            let mut found = Separator::new(&busy, false, &good, self.budget)?.cover(&bad)?;
            let signed = Separator::new(&self.countable, true, &good, self.budget)?;
            let mut rest = bad.clone();
            rest.retain(|it| found.iter().all(|by| by.allows(it)));
            if let Some(stubborn) = first_that_stays(&signed, &rest)? {
                let way = self.way_round(&graph, &is_good);
                let why = "a bad marking lies between good ones, where no monitor can forbid it";
                costly.push(
                    signed
                        .cut_at_a_price(stubborn, &way)?
                        .ok_or(NoMend::NotFound(why.to_owned()))?,
                );
                continue;
            }
            found.extend(signed.cover(&rest)?);
            found = fewest(&found, &bad);
            if found.len() > 1
                && bad.len() <= MOST_SIGNED
                && let Ok(other) = signed.cover(&bad)
                && other.len() < found.len()
                && bad.iter().all(|it| other.iter().any(|by| !by.allows(it)))
            {
                found = other;
            }
            return Ok([costly, found].concat());
        }
    }

    /// The markings of a short run of one step or more to a target, which must stay.
    fn way_round(&self, graph: &StateGraph, is_good: &[bool]) -> Vec<&Point> {
        let firsts = graph.edges(0).iter().filter(|edge| is_good[edge.target()]);
        let ways = firsts.filter_map(|first| {
            let rest = graph.shortest_path(first.target(), |it| self.targets.contains(&it))?;
            Some([vec![*first], rest].concat())
        });
        let way = ways.min_by_key(Vec::len).unwrap_or_default();
        way.into_iter().map(|edge| &self.points[edge.target()]).collect()
    }

    /// `None` if a count is too large.
    fn controlled(&self, monitors: &[Inequality]) -> Option<Net> {
        let net = self.net;
        let (mut builder, mut needs_counts) = (net.to_builder(), false);
        for (monitor, id) in monitors.iter().zip(fresh_ids(net, "monitor")) {
            let name = id.replace("monitor", "monitor ");
            let place = builder.place(Place::new(id, name), monitor.bound.try_into().ok()?);
            needs_counts |= self.points.iter().any(|it| monitor.bound - monitor.sum(it) > 1);
            for transition in net.transitions() {
                let gains = net.arcs_of(transition).iter().map(|arc| {
                    let sign = i128::from(arc.kind == ArcKind::Output)
                        - i128::from(arc.kind == ArcKind::Input);
                    sign * i128::from(arc.weight) * i128::from(monitor.weights[arc.place.index()])
                });
                let gain: i128 = gains.sum();
                let kind = if gain > 0 { ArcKind::Input } else { ArcKind::Output };
                if gain != 0 {
                    builder.arc(place, transition, kind, gain.abs().try_into().ok()?);
                    needs_counts |= gain.abs() > 1;
                }
            }
        }
        let carried = |end: &Marking| {
            let point = point(net, end)?;
            let room = monitors.iter().map(|it| (it.bound - it.sum(&point)).max(0).try_into().ok());
            end.counts().iter().copied().map(Some).chain(room).collect::<Option<Marking>>()
        };
        let mut controlled = builder.build().ok()?;
        if needs_counts {
            controlled = controlled.with_semantics(Semantics::PlaceTransition);
        }
        Some(ending_in(net, controlled, net.ends().iter().map(carried).collect::<Option<_>>()?))
    }

    /// Lists the controlled net, which must reach just the kept markings, and from each a target.
    /// Returns for each transition whether it fires.
    fn confirm(&self, controlled: &Net, kept: &[bool]) -> Result<Vec<bool>, NoMend> {
        // Whatever time is left was enough to list more markings than these.
        let budget = Budget::default().with_states(kept.len() + 1);
        let listed = marking_graph(controlled, controlled.initial(), &budget);
        let old = |it: &Marking| {
            self.listed.index_of(&it.counts()[..self.net.place_count()].iter().copied().collect())
        };
        let targets = listed
            .graph()
            .states()
            .filter(|it| old(listed.state(*it)).is_some_and(|it| self.targets.contains(&it)));
        let is_right = listed.stopped().is_none()
            && listed.states().len() == kept.iter().filter(|it| **it).count()
            && listed.states().all(|it| old(it).is_some_and(|state| kept[state]))
            && listed.graph().reaching(targets).into_iter().all(|it| it);
        if !is_right {
            return Err(NoMend::NotFound("the monitors that were found fail the check".to_owned()));
        }
        let mut fired = vec![false; controlled.transition_count()];
        listed.graph().steps().for_each(|(_, event, _)| fired[event] = true);
        Ok(fired)
    }

    /// “a” + 2 × “b” ≤ 3.
    fn describe(&self, monitor: &Inequality) -> String {
        let net = self.net;
        let side = |sign: i64| -> Vec<String> {
            let weighted =
                net.places().map(|it| (quoted(net.name(it)), sign * monitor.weights[it.index()]));
            let term =
                |(name, weight)| if weight == 1 { name } else { format!("{weight} × {name}") };
            weighted.filter(|it| it.1 > 0).map(term).collect()
        };
        let start = net
            .initial()
            .marked()
            .map(|(it, tokens)| i128::from(tokens) * i128::from(monitor.weights[it.index()]));
        let bound = monitor.bound + start.sum::<i128>();
        let (mut left, mut right) = (side(1), side(-1));
        match bound {
            ..0 => left.push((-bound).to_string()),
            0 if !right.is_empty() => {}
            _ => right.push(bound.to_string()),
        }
        format!("{} ≤ {}", left.join(" + "), right.join(" + "))
    }
}

fn first_that_stays<'p>(by: &Separator, bad: &[&'p Point]) -> Result<Option<&'p Point>, Stopped> {
    for point in bad {
        if !by.can_cut(point)? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// `None` if a count is too large for the solver.
fn point(net: &Net, marking: &Marking) -> Option<Point> {
    let count = |tokens: u64| i32::try_from(tokens).ok().map(i64::from);
    net.places().map(|it| Some(count(marking[it])? - count(net.initial()[it])?)).collect()
}
