//! How scopes and activities begin, end and are interrupted.

use kurbo::Point;

use super::diagram::{Diagram, Kind, Trigger};
use super::plan::{Caption, Role, Step};
use super::steps::{Translation, pairs, with};

/// Places by element, where it has such a one.
pub(super) struct Events {
    /// Marked while an activity goes on.
    pub(super) running: Vec<Option<usize>>,
    /// Marked while an event may still occur.
    armed: Vec<Option<usize>>,
    /// Marked by the event that throws what this one catches.
    thrown: Vec<Option<usize>>,
}

/// How the start events of a scope get their token.
#[derive(Default)]
pub(super) struct Opening {
    ways: Vec<Step>,
    /// What is marked besides.
    marks: Step,
}

/// The event that catches what this one throws: the nearest, and of those the most exact.
fn catcher(diagram: &Diagram<'_>, thrower: usize) -> Option<usize> {
    let thrown = &diagram.elements[thrower];
    let is_thrower = matches!(thrown.kind, Kind::End | Kind::Throw)
        && matches!(thrown.trigger, Trigger::Error | Trigger::Escalation | Trigger::Cancel);
    let (mut scope, mut is_from_handler) = (Some(thrown.scope).filter(|_| is_thrower), false);
    while let Some(index) = scope {
        let within = &diagram.scopes[index];
        let handlers = if is_from_handler { &[][..] } else { &within.handlers };
        let boundaries = within.owner.map_or(&[][..], |it| &diagram.elements[it].boundaries);
        for (events, subject) in
            [handlers, boundaries].into_iter().flat_map(|it| [(it, thrown.subject), (it, "")])
        {
            let fits = |it: &&usize| {
                let event = &diagram.elements[**it];
                (event.trigger, event.subject) == (thrown.trigger, subject)
            };
            if let Some(event) = events.iter().find(fits) {
                return Some(*event);
            }
        }
        (scope, is_from_handler) = (diagram.outer(index), within.is_triggered);
    }
    None
}

impl Events {
    pub(super) fn new(to: &mut Translation<'_>) -> Self {
        let (diagram, none) = (to.diagram, vec![None; to.diagram.elements.len()]);
        let mut events = Self { running: none.clone(), armed: none.clone(), thrown: none };
        for event in (0..diagram.elements.len()).filter_map(|it| catcher(diagram, it)) {
            if events.thrown[event].is_none() {
                let owner = diagram.scopes[diagram.elements[event].scope].owner;
                let waits_at = owner.filter(|_| diagram.elements[event].kind == Kind::Start);
                let caption = to.phase(event, "thrown", to.drawing.beside(event, -45.0, 0.0));
                events.thrown[event] =
                    Some(to.plan.add(caption, Role::Token(waits_at.unwrap_or(event))));
            }
        }
        for (index, element) in diagram.elements.iter().enumerate() {
            let converses = !element.receives.is_empty() && !element.sends.is_empty();
            events.running[index] = match element.kind {
                Kind::Subprocess(inner) => to.places.frames[inner].map(|it| it.running),
                Kind::Task if converses || !element.boundaries.is_empty() => {
                    let caption = to.phase(index, "running", to.drawing.centre(index));
                    Some(to.plan.add(caption, Role::Token(index)))
                }
                _ => None,
            };
            let is_free = element.receives.is_empty() || element.hears_outside;
            let scope = match element.kind {
                _ if events.thrown[index].is_some() => None,
                Kind::Boundary if !element.interrupts && is_free => Some(element.scope),
                Kind::Start if diagram.scopes[element.scope].is_triggered => {
                    diagram.outer(element.scope)
                }
                _ => None,
            };
            if let Some(scope) = scope {
                let caption = to.phase(index, "possible", to.drawing.beside(index, -45.0, 0.0));
                events.armed[index] = Some(to.plan.add(caption, Role::Flag(scope)));
                if !element.interrupts && is_free && element.trigger != Trigger::Deadline {
                    to.plan
                        .caveats
                        .push(("that {} may occur more than once", diagram.title(index)));
                }
            }
        }
        events
    }

    fn arming(&self, events: &[usize]) -> Step {
        let puts = events.iter().filter_map(|it| Some((self.armed[*it]?, Vec::new())));
        Step { puts: puts.collect(), ..Step::default() }
    }

    fn disarming(&self, events: &[usize]) -> Step {
        Step { resets: events.iter().filter_map(|it| self.armed[*it]).collect(), ..Step::default() }
    }
}

impl Translation<'_> {
    pub(super) fn opening(&mut self, index: usize, events: &Events) -> Opening {
        let (diagram, scope) = (self.diagram, &self.diagram.scopes[index]);
        let mut marks = events.arming(&scope.handlers);
        if let Some(frame) = self.places.frames[index] {
            marks = marks
                .and(&Step { inhibitors: vec![frame.running], ..Step::putting(frame.running) });
        }
        for &first in scope.elements.iter().filter(|it| diagram.starts_by_itself(**it)) {
            // A gateway that is a place has one already.
            if self.places.entries[first].is_empty() {
                let caption = self.phase(first, "ready", self.drawing.beside(first, -75.0, 0.0));
                self.places.entries[first]
                    .push((self.plan.add(caption, Role::Token(first)), Vec::new()));
            }
            marks.puts.extend(self.places.entries[first].iter().cloned());
        }
        match scope.owner {
            _ if scope.elements.is_empty() => Opening::default(),
            Some(_) if scope.is_triggered => {
                Opening { ways: Vec::new(), marks: Step { enters: Some(index), ..marks } }
            }
            Some(owner) => {
                let marks = Step {
                    enters: Some(index),
                    ..marks.and(&events.arming(&diagram.elements[owner].boundaries))
                };
                let ways = self.ways_in(owner);
                if scope.starts.is_empty() {
                    let at = self.drawing.contents[index]
                        .map(|it| Point::new(it.x0 - 80.0, it.center().y));
                    let caption =
                        Caption { shown_in: Some(index), ..self.phase(owner, "starting", at) };
                    self.emit(owner, &caption, &ways, std::slice::from_ref(&marks));
                }
                Opening { ways, marks }
            }
            None if scope.starts.is_empty() => {
                marks.puts.iter().for_each(|(place, _)| self.plan.places[*place].is_marked = true);
                Opening::default()
            }
            None => {
                let is_free =
                    |it: &&usize| self.receptions(**it).iter().any(|it| it.takes.is_empty());
                let ready = scope.starts.iter().find(is_free).copied().map(|first| {
                    let caption = Caption {
                        id: format!("{}.ready", scope.id),
                        name: String::new(),
                        alias: format!("{}, ready", diagram.scope_title(index)),
                        at: self
                            .drawing
                            .centre(first)
                            .map(|at| at - self.drawing.heading(diagram, first) * 55.0),
                        shown_in: None,
                    };
                    let place = self.plan.add(caption, Role::Outside);
                    self.plan.places[place].is_marked = true;
                    Step::taking(place)
                });
                Opening { ways: Vec::from_iter(ready), marks }
            }
        }
    }

    /// The ways into a start event. Those of a scope are alternatives.
    pub(super) fn starts(&mut self, index: usize, opening: &Opening, events: &Events) -> Vec<Step> {
        let (element, receptions) = (&self.diagram.elements[index], self.receptions(index));
        let scope = &self.diagram.scopes[element.scope];
        let ways =
            match (self.diagram.outer(element.scope), events.thrown[index], events.armed[index]) {
                (_, Some(thrown), _) => vec![Step::taking(thrown)],
                (Some(outer), _, Some(armed)) if element.interrupts => {
                    with(&receptions, &Step { clears: vec![outer], ..Step::taking(armed) })
                }
                (.., Some(armed)) => {
                    receptions.iter().map(|it| once_or_by_message(it, Some(armed), armed)).collect()
                }
                _ if scope.owner.is_some() => pairs(&opening.ways, &receptions),
                // Each message starts an instance of its own.
                _ => {
                    let by_message = |it: &Step| Step { enters: Some(element.scope), ..it.clone() };
                    let (free, drawn): (Vec<_>, Vec<_>) =
                        receptions.into_iter().partition(|it| it.takes.is_empty());
                    let has_rivals = scope
                        .starts
                        .iter()
                        .any(|it| !self.diagram.elements[*it].receives.is_empty());
                    let free = with(
                        &pairs(&opening.ways, &free),
                        &Step { enters: has_rivals.then_some(element.scope), ..Step::default() },
                    );
                    drawn.iter().map(by_message).chain(free).collect()
                }
            };
        with(&ways, &opening.marks)
    }

    /// The transition that ends a framed scope once it has no token left.
    pub(super) fn closing(&mut self, index: usize, events: &Events) {
        let (diagram, scope) = (self.diagram, &self.diagram.scopes[index]);
        let Some(frame) = self.places.frames[index] else { return };
        let mut way = Step { awaits: Some(index), ..Step::taking(frame.running) }
            .and(&Step::taking(frame.ended))
            .and(&events.disarming(&scope.handlers));
        let at = self.drawing.exit(scope.owner, index).map(|it| it[1]);
        let Some(owner) = scope.owner else {
            let alias = format!("{}, finishing", diagram.scope_title(index));
            way.caption =
                Caption { id: format!("{}.finishing", scope.id), alias, at, ..Caption::default() };
            return self.plan.steps.push(way);
        };
        let way = way.and(&events.disarming(&diagram.elements[owner].boundaries));
        let caption = Caption { shown_in: Some(index), ..self.phase(owner, "finishing", at) };
        let ways_out = self.ways_out(owner);
        self.emit(owner, &caption, &[way], &ways_out);
    }

    /// A task that can be interrupted, or that sends and then waits for an answer.
    pub(super) fn long_task(&mut self, index: usize, events: &Events) {
        let (element, heading) =
            (&self.diagram.elements[index], self.drawing.heading(self.diagram, index));
        let Some(running) = events.running[index] else { return };
        let aside = |by: f64| self.drawing.centre(index).map(|at| at + heading * by);
        let starting = self.phase(index, "starting", aside(-38.0));
        let finishing = Caption { at: aside(38.0), ..self.caption(index) };
        let (mut begun, mut done) = (Step::putting(running), Step::taking(running));
        if !element.receives.is_empty() && !element.sends.is_empty() {
            self.plan
                .caveats
                .push(("that {} may receive before sending", self.diagram.title(index)));
            begun = begun.and(&self.sending(index));
        } else {
            done = done.and(&self.sending(index));
        }
        let (ways_in, ways_out) = (self.tokens_in(index), self.departures(index));
        self.emit(index, &starting, &ways_in, &[begun.and(&events.arming(&element.boundaries))]);
        let ends = with(&self.receptions(index), &done.and(&events.disarming(&element.boundaries)));
        self.emit(index, &finishing, &ends, &ways_out);
    }

    /// Ends the activity that a boundary event is attached to.
    fn interruption(&self, host: usize, events: &Events) -> Step {
        let element = &self.diagram.elements[host];
        let mut step = events.running[host].map(Step::taking).unwrap_or_default();
        if let Kind::Subprocess(inner) = element.kind {
            step.clears.push(inner);
        }
        step.and(&events.disarming(&element.boundaries))
    }

    pub(super) fn boundary(&mut self, index: usize, events: &Events) -> Vec<Step> {
        let (element, receptions) = (&self.diagram.elements[index], self.receptions(index));
        match (events.thrown[index], element.host.and_then(|it| Some((it, events.running[it]?)))) {
            (Some(thrown), _) => vec![Step::taking(thrown)],
            (_, Some((host, _))) if element.interrupts => {
                with(&receptions, &self.interruption(host, events))
            }
            (_, Some((_, running))) => receptions
                .iter()
                .map(|it| once_or_by_message(it, events.armed[index], running))
                .collect(),
            (_, None) => self.ways_in(index),
        }
    }

    /// The ways out of an end event or a throwing event.
    pub(super) fn throws(&mut self, index: usize, events: &Events) -> Vec<Step> {
        let (diagram, element) = (self.diagram, &self.diagram.elements[index]);
        let terminating = |scope| Step { clears: vec![scope], ..self.ending(scope) };
        let caught = catcher(diagram, index)
            .and_then(|it| Some((&diagram.elements[it], events.thrown[it]?)));
        let step = match (caught, element.trigger) {
            (Some((event, thrown)), _) if !event.interrupts => {
                return with(&self.ways_out(index), &Step::putting(thrown));
            }
            (Some((event, thrown)), _) => Step::putting(thrown).and(&match event.host {
                Some(host) => self.interruption(host, events),
                None => {
                    Step { clears: Vec::from_iter(diagram.outer(event.scope)), ..Step::default() }
                }
            }),
            (None, Trigger::Terminate | Trigger::Cancel) => terminating(element.scope),
            (None, Trigger::Error) => {
                let scopes = std::iter::successors(Some(element.scope), |it| diagram.outer(*it));
                terminating(scopes.last().unwrap_or(element.scope))
            }
            _ => return self.ways_out(index),
        };
        vec![step.and(&self.sending(index))]
    }
}

/// An event that does not interrupt occurs for each message while `going` is marked, or else once.
fn once_or_by_message(reception: &Step, armed: Option<usize>, going: usize) -> Step {
    match armed.filter(|_| reception.takes.is_empty()) {
        Some(armed) => Step::taking(armed),
        None => Step { reads: vec![going], ..reception.clone() },
    }
}
