//! The places: one where tokens wait for an element, and a few for what is going on.

use foldhash::HashMap;
use kurbo::Point;

use super::diagram::{Diagram, Kind};
use super::drawing::Drawing;
use super::plan::{Caption, Leg, Plan, Role};

/// Where the tokens of a sequence flow are.
#[derive(Clone, Default)]
pub(super) struct Lane {
    pub(super) place: usize,
    /// The share of the flow's way at which the arc to the place leaves it.
    pub(super) stop: f64,
    /// The further bends of that arc.
    pub(super) beyond: Vec<Point>,
}

/// The places of a scope whose end has to be noticed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) running: usize,
    /// Marked once a token has ended, which spares most nets their inhibitor arcs.
    pub(super) ended: usize,
}

#[derive(Default)]
pub(super) struct Places {
    pub(super) lanes: Vec<Lane>,
    /// For each element, the places that it takes its tokens from.
    pub(super) entries: Vec<Vec<Leg>>,
    pub(super) messages: Vec<usize>,
    pub(super) frames: Vec<Option<Frame>>,
}

struct Builder<'d> {
    diagram: &'d Diagram<'d>,
    drawing: &'d Drawing,
    places: Places,
    plan: Plan,
    lanes: HashMap<usize, Lane>,
}

impl Places {
    pub(super) fn new(diagram: &Diagram<'_>, drawing: &Drawing) -> (Self, Plan) {
        let (places, plan, lanes) = Default::default();
        let mut builder = Builder { diagram, drawing, places, plan, lanes };
        let passes = passes_on(diagram);
        for (index, passes) in passes.iter().enumerate() {
            let entries = if *passes { Vec::new() } else { builder.entries(index) };
            builder.places.entries.push(entries);
        }
        builder.lanes(&passes);
        builder.messages();
        builder.frames();
        (builder.places, builder.plan)
    }
}

/// Whether the flow's target takes the token from an event-based gateway itself, so that the
/// choice is made by what happens first.
pub(super) fn is_race(diagram: &Diagram<'_>, flow: usize) -> bool {
    let flow = &diagram.flows[flow];
    diagram.elements[flow.from].kind == Kind::EventBased && !diagram.elements[flow.to].is_gateway()
}

/// For each element, whether it is a merge whose place is that of its outgoing flow. In a circle
/// of merges one keeps a place of its own.
fn passes_on(diagram: &Diagram<'_>) -> Vec<bool> {
    let mut passes: Vec<bool> = diagram.elements.iter().map(|it| it.is_merge()).collect();
    let mut visited_from = vec![None; passes.len()];
    for start in 0..passes.len() {
        let mut at = start;
        while passes[at] && visited_from[at].is_none() {
            visited_from[at] = Some(start);
            at = diagram.flows[diagram.elements[at].outgoing[0]].to;
        }
        passes[at] &= visited_from[at] != Some(start);
    }
    passes
}

impl Builder<'_> {
    fn entries(&mut self, index: usize) -> Vec<Leg> {
        let (diagram, element) = (self.diagram, &self.diagram.elements[index]);
        let flows =
            Vec::from_iter(element.incoming.iter().copied().filter(|it| !is_race(diagram, *it)));
        if element.is_choice() {
            let caption = Caption {
                id: element.id.to_owned(),
                name: element.name.clone(),
                alias: diagram.title(index),
                at: self.drawing.centre(index),
                shown_in: Some(element.scope),
            };
            let place = self.plan.add(caption, Role::Token(index));
            self.lanes.extend(
                flows.iter().map(|it| (*it, Lane { place, stop: 1.0, beyond: Vec::new() })),
            );
            return vec![(place, Vec::new())];
        }
        // Tokens that meet on one place would meet on the next flow anyway, unless they can be held up.
        let keeps_apart = matches!(element.kind, Kind::Parallel | Kind::Inclusive)
            || element.outgoing.is_empty()
            || !element.receives.is_empty();
        let size = if keeps_apart { 1 } else { flows.len().max(1) };
        flows.chunks(size).filter_map(|flows| self.shared_place(index, flows)).collect()
    }

    /// It lies on the shortest of the flows.
    fn shared_place(&mut self, element: usize, flows: &[usize]) -> Option<Leg> {
        let (diagram, routes) = (self.diagram, &self.drawing.flows);
        let home =
            *flows.iter().min_by(|a, b| routes[**a].length().total_cmp(&routes[**b].length()))?;
        let (flow, source) = (&diagram.flows[home], &diagram.elements[diagram.flows[home].from]);
        let (stop, name) = match source {
            _ if source.is_merge() => (0.0, source.name.as_str()),
            _ if source.is_choice() => (2.0 / 3.0, ""),
            _ => (0.5, flow.name.as_str()),
        };
        let is_merged = flows.len() > 1 || source.is_merge();
        let caption = Caption {
            // A link has no flow of its own.
            id: if flow.id == source.id { format!("{}.link", flow.id) } else { flow.id.to_owned() },
            name: name.to_owned(),
            alias: if is_merged {
                format!("{} → {}", source.noun(), diagram.title(element))
            } else {
                diagram.flow_title(flow)
            },
            at: routes[home].at(stop),
            shown_in: Some(source.scope),
        };
        let place = self.plan.add(caption, Role::Token(element));
        for &flow in flows {
            let stop = if flow == home { stop } else { 1.0 };
            self.lanes.insert(flow, Lane { place, stop, beyond: Vec::new() });
        }
        Some((place, routes[home].between(stop, 1.0)))
    }

    /// Leads the flows into merges on to a place, and gives racing elements their gateway's place.
    fn lanes(&mut self, passes: &[bool]) {
        let (diagram, routes) = (self.diagram, &self.drawing.flows);
        for flow in 0..diagram.flows.len() {
            let (mut last, mut chain) = (flow, Vec::new());
            while !self.lanes.contains_key(&last) && passes[diagram.flows[last].to] {
                chain.push(last);
                last = diagram.elements[diagram.flows[last].to].outgoing[0];
            }
            for earlier in chain.into_iter().rev() {
                let next = self.lanes.get(&last).cloned().unwrap_or_default();
                let merge =
                    self.drawing.centre(diagram.flows[last].from).filter(|_| next.stop > 0.0);
                let bends = merge.into_iter().chain(routes[last].between(0.0, next.stop));
                let beyond = bends.chain(next.beyond).take(MOST_BENDS).collect();
                self.lanes.insert(earlier, Lane { place: next.place, stop: 1.0, beyond });
                last = earlier;
            }
            if is_race(diagram, flow) {
                let gateway = self.places.entries[diagram.flows[flow].from].first().map(|it| it.0);
                let leg = gateway.map(|place| (place, routes[flow].between(0.0, 1.0)));
                self.places.entries[diagram.flows[flow].to].extend(leg);
            }
        }
        let lane = |flow| self.lanes.remove(&flow).unwrap_or_default();
        self.places.lanes = (0..diagram.flows.len()).map(lane).collect();
    }

    fn messages(&mut self) {
        for (message, route) in self.diagram.messages.iter().zip(&self.drawing.messages) {
            let caption = Caption {
                id: message.id.to_owned(),
                name: message.name.clone(),
                alias: format!("message {}", self.diagram.flow_title(message)),
                at: route.at(0.5),
                shown_in: None,
            };
            self.places.messages.push(self.plan.add(caption, Role::Outside));
        }
    }

    fn frames(&mut self) {
        for (index, scope) in self.diagram.scopes.iter().enumerate() {
            let is_framed =
                !scope.elements.is_empty() && (scope.owner.is_some() || !scope.handlers.is_empty());
            let (title, around) = (self.diagram.scope_title(index), self.drawing.contents[index]);
            let caption = |state: &str, at| Caption {
                id: format!("{}.{state}", scope.id),
                name: String::new(),
                alias: format!("{title}, {state}"),
                at,
                shown_in: Some(index),
            };
            let frame = is_framed.then(|| {
                let above = around.map(|it| Point::new(it.center().x, it.y0 - 35.0).round());
                let after = self.drawing.exit(scope.owner, index).map(|it| it[0]);
                let role = scope.owner.map_or(Role::Outside, Role::Token);
                Frame {
                    running: self.plan.add(caption("running", above), role),
                    ended: self.plan.add(caption("ending", after), Role::Flag(index)),
                }
            });
            self.places.frames.push(frame);
        }
    }
}

/// A long chain of merges would otherwise give each of its arcs all the later bends.
const MOST_BENDS: usize = 24;
