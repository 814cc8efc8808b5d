//! A drawn marking graph or coverability graph. It is followed from its initial state, so its
//! states need names only to say where ω stands.

use refinet_core::Budget;
use refinet_core::behaviour::{Count, CoverabilityGraph, OmegaMarking, coverability_graph};
use refinet_core::graph::TransitionSystem;
use refinet_core::net::{Net, Run, TransitionId};
use refinet_core::words::quoted;

use super::marking::{Check, Mark, lacking, wrong};
use super::names::{self, Reading};
use crate::graphs::GraphDrawing;
use crate::model::{Id, SystemSheet};

/// Nobody draws more by hand.
const MOST_STATES: usize = 100;

pub(super) fn listed(net: &Net, budget: &Budget) -> Check<CoverabilityGraph> {
    let mut names = Vec::from_iter(net.transitions().map(|it| net.name(it)));
    names.sort_unstable();
    if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Mark::unfit(format!("two transitions are called {}", quoted(pair[0]))));
    }
    Ok(coverability_graph(net, net.initial(), &budget.clone().with_states(MOST_STATES)).whole()?)
}

fn text(net: &Net, marking: &OmegaMarking) -> String {
    marking.terms(net).join(", ")
}

pub(super) fn solve(net: &Net, sheet: &mut SystemSheet, budget: &Budget) -> Check {
    let listed = listed(net, budget)?;
    let event = |event| net.name(TransitionId::new(event)).to_owned();
    let state = |state| text(net, listed.state(state));
    let drawing = GraphDrawing::lay_out_to_fill(listed.graph(), state, event, 1.3, budget)?;
    let ids = Vec::from_iter(listed.graph().states().map(|it| format!("s{it}")));
    let events = (0..net.transition_count()).map(event).collect();
    let system = TransitionSystem::new(ids.clone(), events, listed.graph().steps());
    *sheet = SystemSheet { id: sheet.id.clone(), ..SystemSheet::from_system(&sheet.name, &system) };
    for (at, id) in ids.into_iter().enumerate() {
        if let Some(drawn) = sheet.states.get_mut(&id.into()) {
            (drawn.name, drawn.at) = (state(at), drawing.outline(at).centre().round());
        }
    }
    Ok(())
}

/// Reads `a, 2·b, ω·c`, `a + 2b + w c`, `b: 2` and the like, or `(1, 2, ω)` in the order of the places.
fn read(net: &Net, text: &str) -> Option<OmegaMarking> {
    let count = |word: &str| match word.trim_matches([' ', '·', '*', '×', ':', '=', '^', '(', ')'])
    {
        "ω" | "w" | "W" | "omega" | "∞" | "inf" => Some(Count::Omega),
        digits => digits.parse().ok().map(Count::Finite),
    };
    let inner = text.trim().trim_start_matches(['(', '[', '{']).trim_end_matches([')', ']', '}']);
    let vector: Option<Vec<Count>> =
        inner.split([',', ' ']).filter(|it| !it.is_empty()).map(count).collect();
    if let Some(vector) = vector.filter(|it| it.len() == net.place_count()) {
        return Some(OmegaMarking::of_counts(vector));
    }
    let known = Vec::from_iter(net.places().map(|place| net.name(place)));
    let mut counts = vec![Count::Finite(0); known.len()];
    for term in inner.split([',', '+', ';']).map(str::trim).filter(|it| !matches!(*it, "∅" | "0"))
    {
        let halves = term.char_indices().skip(1).map(|(at, _)| term.split_at(at));
        let mut ways = vec![(Count::Finite(1), term)];
        ways.extend(halves.clone().filter_map(|(first, name)| Some((count(first)?, name.trim()))));
        let is_set_off = |it: &(&str, &str)| it.1.starts_with([' ', ':', '=', '*', '^', '(']);
        ways.extend(
            halves.filter(is_set_off).filter_map(|(name, last)| Some((count(last)?, name.trim()))),
        );
        // Before a slip in a name is forgiven, its first letter may be a number, or the w for ω.
        let exact = ways
            .iter()
            .find_map(|(count, name)| Some((*count, known.iter().position(|it| it == name)?)));
        let near = || {
            ways.iter()
                .rev()
                .find_map(|(count, name)| Some((*count, names::nearest(name, &known)?)))
        };
        let (count, place) = exact.or_else(near)?;
        counts[place] = match (counts[place], count) {
            (Count::Finite(some), Count::Finite(more)) => Count::Finite(some.checked_add(more)?),
            _ => Count::Omega,
        };
    }
    Some(OmegaMarking::of_counts(counts))
}

/// Each right arrow earns its share.
pub(super) fn check(net: &Net, sheet: &SystemSheet, budget: &Budget) -> Check {
    let (truth, system) = (listed(net, budget)?, sheet.to_system());
    if system.states.is_empty() || (sheet.steps.is_empty() && truth.graph().edge_count() > 0) {
        return Err(lacking("no arrow has been drawn"));
    }
    let title = |id: &String| read(net, sheet.title(&Id::from(id.as_str())));
    let namings = [system.states.iter().map(title).collect(), vec![None; system.states.len()]];
    let fired =
        net.transitions().filter(|it| truth.graph().steps().any(|step| step.1 == it.index()));
    let fired = Vec::from_iter(fired);
    let all = Vec::from_iter(net.transitions().map(|it| net.name(it)));
    let own = Vec::from_iter(system.events.iter().map(String::as_str));
    let readings = names::readings(&own, &Vec::from_iter(fired.iter().map(|it| net.name(*it))));
    names::best(readings, |reading: Reading| {
        let step = |(read, name): (&Option<usize>, &&str)| {
            let exact = all.iter().position(|it| it == name).map(TransitionId::new);
            exact.or(read.map(|at| fired[at]))
        };
        let steps = Vec::from_iter(reading.iter().zip(&own).map(step));
        names::best(&namings, |written| {
            budget.check()?;
            let found = vec![None; system.states.len()];
            Walk { net, truth: &truth, system: &system, steps: &steps, written, found }.check()
        })
    })
}

struct Walk<'a> {
    net: &'a Net,
    truth: &'a CoverabilityGraph,
    system: &'a TransitionSystem,
    /// The transition that each event stands for.
    steps: &'a [Option<TransitionId>],
    /// What each state's name says.
    written: &'a [Option<OmegaMarking>],
    /// The marking of each state that right arrows lead to, with the way there.
    found: Vec<Option<(OmegaMarking, Run)>>,
}

impl Walk<'_> {
    fn check(mut self) -> Check {
        let (net, graph) = (self.net, &self.system.graph);
        let (mut queue, mut right, mut faults) = (vec![0], 0, Vec::new());
        self.found[0] = Some((net.initial().into(), Run::new()));
        let mut next = 0;
        while let Some((state, (marking, run))) =
            queue.get(next).and_then(|it| Some((*it, self.found[*it].clone()?)))
        {
            next += 1;
            let mut fault = |what: String, step: Option<TransitionId>| {
                let run = Some(&run[..]).filter(|run| net.replay(run).is_ok());
                faults.push(wrong(
                    net,
                    format!("in {{{}}}, {what}", text(net, &marking)),
                    run,
                    step.map(Into::into),
                ));
            };
            let mut drawn = Vec::new();
            for edge in graph.edges(state) {
                let Some(step) = self.steps[edge.event()] else {
                    fault(
                        format!("{} is no transition", quoted(&self.system.events[edge.event()])),
                        None,
                    );
                    continue;
                };
                if drawn.contains(&(step, edge.target())) {
                    continue;
                }
                drawn.push((step, edge.target()));
                match self.follow(state, marking.after(net, step)?, edge.target()) {
                    Err(why) => fault(format!("{} {why}", net.names([step])), Some(step)),
                    Ok(reached) => {
                        right += 1;
                        if self.found[edge.target()].is_none() {
                            self.found[edge.target()] =
                                Some((reached, [&run[..], &[step]].concat()));
                            queue.push(edge.target());
                        }
                    }
                }
            }
            for step in net.transitions().filter(|it| drawn.iter().all(|(step, _)| step != it)) {
                if marking.after(net, step)?.is_some() {
                    fault(format!("{} can fire, and has no arrow", net.names([step])), Some(step));
                }
            }
        }
        if faults.is_empty() && graph.steps().any(|(from, ..)| self.found[from].is_none()) {
            faults.push(lacking(
                "an arrow leaves a state that cannot be reached from the initial one",
            ));
        }
        let whole = self.truth.graph().edge_count().max(right + faults.len());
        faults.into_iter().next().map_or(Ok(()), |first| Err(first.earning(right, whole)))
    }

    /// The marking of the arrow's end, or what is wrong with the arrow.
    fn follow(
        &self,
        from: usize,
        fired: Option<OmegaMarking>,
        to: usize,
    ) -> Result<OmegaMarking, String> {
        let (net, fired) = (self.net, fired.ok_or("cannot fire")?);
        let known = self.found[to].as_ref().map(|(marking, _)| marking);
        let said = known.or(self.written[to].as_ref()).unwrap_or(&fired);
        if !self.may_raise(from, &fired, said) {
            return Err(format!(
                "leads to {{{}}}, not to {{{}}}",
                text(net, &fired),
                text(net, said)
            ));
        }
        if known.is_none() && self.found.iter().flatten().any(|(marking, _)| marking == said) {
            return Err(format!("leads to {{{}}}, which has a state already", text(net, said)));
        }
        Ok(said.clone())
    }

    /// A count may become ω where it has grown since a state before it. The order of the work
    /// decides when that is seen, so more than one graph is right.
    fn may_raise(&self, from: usize, fired: &OmegaMarking, said: &OmegaMarking) -> bool {
        if fired == said {
            return true;
        }
        let before = self.system.graph.reaching([from]);
        let earlier =
            self.found.iter().zip(before).filter_map(|(it, leads)| it.as_ref().filter(|_| leads));
        let earlier =
            Vec::from_iter(earlier.map(|(marking, _)| marking).filter(|it| said.covers(it)));
        let has_grown = |place| {
            earlier
                .iter()
                .any(|it| it.count(place) < fired.count(place) || it.count(place) == Count::Omega)
        };
        let is_fair = |place| {
            said.count(place) == fired.count(place)
                || (said.count(place) == Count::Omega && has_grown(place))
        };
        self.net.places().all(is_fair) && self.truth.states().any(|state| state.covers(said))
    }
}
