//! Inclusive gateways. By the standard, whether a join must wait depends only on which of its flows
//! have a token and on where the other tokens are, so inhibitor arcs say it exactly.

use foldhash::HashSet;

use super::diagram::Diagram;
use super::plan::Step;
use super::steps::Translation;

/// Each selection of flows is a transition, so their number doubles with each flow.
const MOST_FLOWS: usize = 7;

impl Translation<'_> {
    /// Every way to choose at least one of the flows.
    pub(super) fn selections(&mut self, element: usize, flows: &[usize]) -> Vec<Vec<usize>> {
        if flows.len() > MOST_FLOWS {
            let phrase = "that {} may use several flows and not all";
            self.plan.caveats.push((phrase, self.diagram.title(element)));
            return flows.chunks(1).chain([flows]).map(<[usize]>::to_vec).collect();
        }
        let chosen =
            |bits: usize| flows.iter().enumerate().filter(move |(at, _)| bits >> at & 1 == 1);
        (1..1 << flows.len()).map(|bits| chosen(bits).map(|(_, flow)| *flow).collect()).collect()
    }

    pub(super) fn inclusive_join(&mut self, join: usize) -> Vec<Step> {
        let (diagram, incoming) = (self.diagram, &self.diagram.elements[join].incoming);
        let selections = self.selections(join, incoming);
        let step = |marked: Vec<usize>| {
            let sources = marked.iter().map(|it| diagram.elements[diagram.flows[*it].from].noun());
            let way = format!(", from {}", sources.collect::<Vec<_>>().join(" + "));
            let mut step = Step { way, ..Step::default() };
            let is_marked = HashSet::from_iter(&marked);
            for (flow, entry) in incoming.iter().zip(&self.places.entries[join]) {
                if is_marked.contains(flow) {
                    step.takes.push(entry.clone())
                } else {
                    step.inhibitors.push(entry.0)
                }
            }
            Step { joins: Some((join, marked)), ..step }
        };
        selections.into_iter().map(step).collect()
    }
}

/// A join, and all elements from which a token can reach it.
pub(super) type Upstream = Option<(usize, Vec<usize>)>;

/// The elements at which a token holds the join up: it can reach an empty flow of the join, and
/// none of the `marked` ones. `upstream` is kept from one call to the next.
pub(super) fn awaited(
    diagram: &Diagram<'_>,
    join: usize,
    marked: &[usize],
    upstream: &mut Upstream,
) -> Vec<usize> {
    upstream.take_if(|(known, _)| *known != join);
    let (_, all) = upstream.get_or_insert_with(|| {
        let mut all = Vec::from_iter(reaching(diagram, join, &diagram.elements[join].incoming));
        all.sort_unstable();
        (join, all)
    });
    let excused = reaching(diagram, join, marked);
    all.iter().copied().filter(|it| !excused.contains(it)).collect()
}

/// The elements with a path to one of these flows that does not pass the join.
fn reaching(diagram: &Diagram<'_>, join: usize, flows: &[usize]) -> HashSet<usize> {
    let sources = |flows: &[usize]| Vec::from_iter(flows.iter().map(|it| diagram.flows[*it].from));
    let (mut found, mut open) = (HashSet::default(), sources(flows));
    while let Some(index) = open.pop() {
        if index != join && found.insert(index) {
            let element = &diagram.elements[index];
            open.extend(sources(&element.incoming).into_iter().chain(element.host));
        }
    }
    found
}
