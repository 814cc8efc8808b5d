//! The transitions. An element has ways in and ways out, and a transition is one of each.

use kurbo::Point;

use super::diagram::{Condition, Diagram, Kind};
use super::drawing::Drawing;
use super::events::Events;
use super::places::{Lane, Places, is_race};
use super::plan::{Caption, Entrance, Plan, Role, Step};
use crate::formats::{ReadError, Reading, limits};

pub(super) struct Translation<'d> {
    pub(super) diagram: &'d Diagram<'d>,
    pub(super) drawing: &'d Drawing,
    pub(super) places: Places,
    pub(super) plan: Plan,
}

/// Each of the first together with each of the second.
pub(super) fn pairs(first: &[Step], second: &[Step]) -> Vec<Step> {
    first.iter().flat_map(|one| second.iter().map(|other| one.and(other))).collect()
}

/// Each of them together with one more thing.
pub(super) fn with(ways: &[Step], more: &Step) -> Vec<Step> {
    pairs(ways, std::slice::from_ref(more))
}

impl Translation<'_> {
    pub(super) fn run(mut self, reading: &mut Reading) -> Result<Plan, ReadError> {
        let diagram = self.diagram;
        let events = Events::new(&mut self);
        let mut openings = Vec::new();
        for scope in 0..diagram.scopes.len() {
            openings.push(self.opening(scope, &events));
        }
        for (index, element) in diagram.elements.iter().enumerate() {
            reading.meter.step((index, diagram.elements.len()))?;
            limits::NODES.check(self.plan.steps.len())?;
            let (ways_in, ways_out) = match element.kind {
                _ if element.is_choice() => {
                    self.choices(index);
                    continue;
                }
                Kind::Subprocess(_) => continue,
                Kind::Task if events.running[index].is_some() => {
                    self.long_task(index, &events);
                    continue;
                }
                Kind::Start => {
                    (self.starts(index, &openings[element.scope], &events), self.ways_out(index))
                }
                Kind::Boundary => (self.boundary(index, &events), self.ways_out(index)),
                Kind::End | Kind::Throw => (self.ways_in(index), self.throws(index, &events)),
                _ => (self.ways_in(index), self.ways_out(index)),
            };
            self.emit(index, &self.caption(index), &ways_in, &ways_out);
        }
        (0..diagram.scopes.len()).for_each(|scope| self.closing(scope, &events));
        self.resolve(reading)?;
        Ok(self.plan)
    }

    pub(super) fn caption(&self, index: usize) -> Caption {
        let element = &self.diagram.elements[index];
        Caption {
            id: element.id.to_owned(),
            name: element.name.clone(),
            alias: self.diagram.title(index),
            at: self.drawing.centre(index),
            shown_in: Some(element.scope),
        }
    }

    /// For a node that is a phase of an element, and shows no name.
    pub(super) fn phase(&self, index: usize, phase: &str, at: Option<Point>) -> Caption {
        let whole = self.caption(index);
        let (id, alias) = (format!("{}.{phase}", whole.id), format!("{}, {phase}", whole.alias));
        Caption { id, name: String::new(), alias, at, ..whole }
    }

    /// Where both lists are long, a place between them saves transitions.
    pub(super) fn emit(
        &mut self,
        index: usize,
        caption: &Caption,
        ways_in: &[Step],
        ways_out: &[Step],
    ) {
        let is_gateway = self.diagram.elements[index].is_gateway();
        let add = |plan: &mut Plan, caption: &Caption, steps: Vec<Step>, is_silent| {
            plan.steps.extend(steps.into_iter().map(|step| {
                let alias = format!("{}{}", caption.alias, step.way);
                Step { caption: Caption { alias, ..caption.clone() }, is_silent, ..step }
            }));
        };
        if ways_in.len() < 2 || ways_out.len() < 2 {
            return add(&mut self.plan, caption, pairs(ways_in, ways_out), is_gateway);
        }
        let heading = self.drawing.heading(self.diagram, index);
        let aside = |by: f64| caption.at.map(|at| at + heading * by);
        let phase =
            |name, at| Caption { shown_in: caption.shown_in, ..self.phase(index, name, at) };
        let (middle, leaving) = (phase("passing", caption.at), phase("leaving", aside(30.0)));
        let middle = self.plan.add(middle, Role::Token(index));
        let mut arriving = with(ways_in, &Step::putting(middle));
        // The token in the middle may yet turn out to be one that the join has to wait for.
        arriving
            .iter_mut()
            .filter(|it| it.joins.is_some())
            .for_each(|it| it.inhibitors.push(middle));
        add(&mut self.plan, &Caption { at: aside(-30.0), ..caption.clone() }, arriving, is_gateway);
        add(&mut self.plan, &leaving, with(ways_out, &Step::taking(middle)), true);
    }

    pub(super) fn ways_in(&mut self, index: usize) -> Vec<Step> {
        pairs(&self.tokens_in(index), &self.receptions(index))
    }

    /// One token from any flow, or for a join from several.
    pub(super) fn tokens_in(&mut self, index: usize) -> Vec<Step> {
        let (element, entries) = (&self.diagram.elements[index], &self.places.entries[index]);
        let taking = |takes: &[_]| Step { takes: takes.to_vec(), ..Step::default() };
        match element.kind {
            _ if entries.is_empty() => {
                let caption =
                    self.phase(index, "unreached", self.drawing.beside(index, -70.0, 0.0));
                vec![Step::taking(self.plan.add(caption, Role::Token(index)))]
            }
            Kind::Parallel => vec![taking(entries)],
            Kind::Inclusive if entries.len() > 1 => self.inclusive_join(index),
            _ => entries.chunks(1).map(taking).collect(),
        }
    }

    /// Takes one of its messages, or none where that may come from outside or is not drawn.
    pub(super) fn receptions(&self, index: usize) -> Vec<Step> {
        let element = &self.diagram.elements[index];
        let drawn = element.receives.iter().map(|&message| Step {
            takes: vec![(
                self.places.messages[message],
                self.drawing.messages[message].between(0.5, 1.0),
            )],
            ..Step::default()
        });
        drawn
            .chain((element.hears_outside || element.receives.is_empty()).then(Step::default))
            .collect()
    }

    pub(super) fn sending(&self, index: usize) -> Step {
        let leg =
            |&it: &usize| (self.places.messages[it], self.drawing.messages[it].between(0.0, 0.5));
        Step {
            puts: self.diagram.elements[index].sends.iter().map(leg).collect(),
            ..Step::default()
        }
    }

    /// Puts a token on the flow, from this share of its way on.
    pub(super) fn onto(&self, flow: usize, from: f64) -> Step {
        let Lane { place, stop, beyond } = &self.places.lanes[flow];
        let bends = [self.drawing.flows[flow].between(from, *stop), beyond.clone()].concat();
        Step { puts: vec![(*place, bends)], ..Step::default() }
    }

    /// A token has ended in this scope.
    pub(super) fn ending(&self, scope: usize) -> Step {
        let mark = |ended| Step { resets: vec![ended], ..Step::putting(ended) };
        self.places.frames[scope].map(|it| mark(it.ended)).unwrap_or_default()
    }

    pub(super) fn ways_out(&mut self, index: usize) -> Vec<Step> {
        with(&self.departures(index), &self.sending(index))
    }

    /// Each flow without a condition gets a token, and any of those with one.
    pub(super) fn departures(&mut self, index: usize) -> Vec<Step> {
        let (diagram, element) = (self.diagram, &self.diagram.elements[index]);
        if element.outgoing.is_empty() {
            return vec![self.ending(element.scope)];
        }
        let (mut always, mut optional, mut default) = (Step::default(), Vec::new(), None);
        for &flow in &element.outgoing {
            match (element.kind, diagram.flows[flow].condition) {
                (Kind::Inclusive | Kind::Task | Kind::Subprocess(_), Condition::Default) => {
                    default = Some(flow)
                }
                (Kind::Inclusive, _) | (Kind::Task | Kind::Subprocess(_), Condition::Data) => {
                    optional.push(flow)
                }
                _ => always.puts.extend(self.onto(flow, 0.0).puts),
            }
        }
        let mut choices = self.selections(index, &optional);
        // With no flow at all to take, BPMN raises an error.
        if default.is_some() || !always.puts.is_empty() {
            choices.push(Vec::from_iter(default));
        }
        let is_open = choices.len() > 1;
        let way = |flows: &Vec<usize>| {
            let targets = flows.iter().map(|it| diagram.elements[diagram.flows[*it].to].noun());
            let targets = targets.collect::<Vec<_>>().join(" + ");
            let way = if is_open && !flows.is_empty() {
                format!(" → {targets}")
            } else {
                String::new()
            };
            flows
                .iter()
                .fold(Step { way, ..always.clone() }, |step, flow| step.and(&self.onto(*flow, 0.0)))
        };
        choices.iter().map(way).collect()
    }

    /// The gateway is a place, and each of its flows a transition.
    fn choices(&mut self, index: usize) {
        let (diagram, element) = (self.diagram, &self.diagram.elements[index]);
        let Some(&(gateway, _)) = self.places.entries[index].first() else { return };
        for &flow in element.outgoing.iter().filter(|it| !is_race(diagram, **it)) {
            let (drawn, route) = (&diagram.flows[flow], &self.drawing.flows[flow]);
            let share = self.places.lanes[flow].stop / 2.0;
            let caption = Caption {
                id: format!("{}.chosen", drawn.id),
                name: drawn.name.clone(),
                alias: diagram.flow_title(drawn).replace(" → ", " chooses "),
                at: route.at(share),
                shown_in: Some(element.scope),
            };
            let takes = vec![(gateway, route.between(0.0, share))];
            self.plan.steps.push(Step {
                caption,
                is_silent: true,
                takes,
                ..self.onto(flow, share)
            });
        }
    }

    /// Now that all places are known, gives each step the arcs that concern whole scopes.
    fn resolve(&mut self, reading: &mut Reading) -> Result<(), ReadError> {
        let diagram = self.diagram;
        let mut tokens = vec![Vec::new(); diagram.scopes.len()];
        let (mut all, mut at) = (tokens.clone(), vec![Vec::new(); diagram.elements.len()]);
        for (index, place) in self.plan.places.iter().enumerate() {
            match place.role {
                Role::Token(element) => {
                    let scope = diagram.elements[element].scope;
                    for list in [&mut tokens[scope], &mut all[scope], &mut at[element]] {
                        list.push(index);
                    }
                }
                Role::Flag(scope) => all[scope].push(index),
                Role::Outside => {}
            }
        }
        let (mut arcs, mut upstream) = (0, None);
        for (index, step) in self.plan.steps.iter_mut().enumerate() {
            reading.meter.budget.check()?;
            for &scope in &step.clears {
                step.resets.extend(all[scope..diagram.scopes[scope].end].iter().flatten());
            }
            step.inhibitors.extend(step.awaits.iter().flat_map(|scope| &tokens[*scope]));
            if let Some((join, marked)) = &step.joins {
                let awaited = super::inclusive::awaited(diagram, *join, marked, &mut upstream);
                step.inhibitors.extend(awaited.iter().flat_map(|element| &at[*element]));
            }
            if let Some(scope) = step.enters {
                let signs = self.places.frames[scope]
                    .map_or_else(|| tokens[scope].clone(), |it| vec![it.running]);
                let phrase = "that instances of {} may run side by side, each with its own tokens";
                let caveat = (phrase, diagram.scope_title(scope));
                arcs += signs.len();
                self.plan.entrances.push(Entrance { step: index, signs, caveat });
            }
            arcs += step.resets.len() + step.inhibitors.len();
            limits::ARCS.check(arcs)?;
        }
        Ok(())
    }
}
