//! What a BPMN file says of the flow of tokens.

/// Its parts refer to each other by their positions.
#[derive(Default)]
pub(super) struct Diagram<'a> {
    pub(super) elements: Vec<Element<'a>>,
    pub(super) flows: Vec<Flow<'a>>,
    pub(super) messages: Vec<Flow<'a>>,
    /// Each comes before those within it.
    pub(super) scopes: Vec<Scope<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Task,
    /// With the scope of its content.
    Subprocess(usize),
    Start,
    End,
    Catch,
    Throw,
    Boundary,
    Exclusive,
    Parallel,
    Inclusive,
    EventBased,
}

/// What an event waits for or brings about, where that matters to its tokens.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Trigger {
    #[default]
    Other,
    /// A timer that is no cycle.
    Deadline,
    Error,
    Escalation,
    Cancel,
    Terminate,
    Link,
    Signal,
    Compensation,
}

#[derive(Default)]
pub(super) struct Element<'a> {
    pub(super) id: &'a str,
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) scope: usize,
    pub(super) trigger: Trigger,
    /// Which error, escalation, signal or link it is; empty for any.
    pub(super) subject: &'a str,
    pub(super) interrupts: bool,
    pub(super) incoming: Vec<usize>,
    pub(super) outgoing: Vec<usize>,
    pub(super) receives: Vec<usize>,
    /// Whether a pool's edge sends to it, which may happen at any time.
    pub(super) hears_outside: bool,
    pub(super) sends: Vec<usize>,
    pub(super) host: Option<usize>,
    pub(super) boundaries: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Condition {
    Always,
    Data,
    Default,
}

pub(super) struct Flow<'a> {
    pub(super) id: &'a str,
    pub(super) name: String,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) condition: Condition,
}

/// A process, or the content of a sub-process.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) id: &'a str,
    pub(super) name: String,
    pub(super) owner: Option<usize>,
    /// Whether it is an event sub-process.
    pub(super) is_triggered: bool,
    pub(super) elements: Vec<usize>,
    pub(super) starts: Vec<usize>,
    /// The start events of its event sub-processes.
    pub(super) handlers: Vec<usize>,
    /// The position after the last scope within it.
    pub(super) end: usize,
}

impl Element<'_> {
    pub(super) fn is_gateway(&self) -> bool {
        matches!(self.kind, Kind::Exclusive | Kind::Parallel | Kind::Inclusive | Kind::EventBased)
    }

    /// Whether it is drawn as a place, from which one of its flows takes the token.
    pub(super) fn is_choice(&self) -> bool {
        matches!(self.kind, Kind::Exclusive | Kind::EventBased) && !self.outgoing.is_empty()
    }

    /// Whether it only passes tokens on, and so needs no node of its own.
    pub(super) fn is_merge(&self) -> bool {
        self.kind == Kind::Exclusive && self.outgoing.len() == 1 && !self.incoming.is_empty()
    }

    /// Its name, or else what it is.
    pub(super) fn noun(&self) -> &str {
        let by_role = |join, split| if self.incoming.len() > 1 { join } else { split };
        match self.kind {
            _ if !self.name.is_empty() => &self.name,
            Kind::Task => "task",
            Kind::Subprocess(_) => "sub-process",
            Kind::Start => "start event",
            Kind::End => "end event",
            Kind::Catch | Kind::Throw => "event",
            Kind::Boundary => "boundary event",
            Kind::Exclusive => by_role("exclusive merge", "exclusive split"),
            Kind::Parallel => by_role("parallel join", "parallel split"),
            Kind::Inclusive => by_role("inclusive join", "inclusive split"),
            Kind::EventBased => "event-based gateway",
        }
    }
}

impl Diagram<'_> {
    /// Its name, or else what it is and what it stands near.
    pub(super) fn title(&self, index: usize) -> String {
        let element = &self.elements[index];
        let nearest = |next: &dyn Fn(&Element<'_>) -> Option<usize>| {
            let way = std::iter::successors(next(element), |it| next(&self.elements[*it]));
            way.take(4).map(|it| &self.elements[it].name).find(|name| !name.is_empty())
        };
        let after = nearest(&|it| it.host.or_else(|| Some(self.flows[*it.incoming.first()?].from)));
        let before = nearest(&|it| Some(self.flows[*it.outgoing.first()?].to));
        let noun = element.noun();
        match (after, before) {
            _ if !element.name.is_empty() => element.name.clone(),
            (Some(name), _) if element.host.is_some() => format!("{noun} on {name}"),
            (_, Some(name)) if element.incoming.len() != 1 => format!("{noun} before {name}"),
            (Some(name), _) => format!("{noun} after {name}"),
            (None, Some(name)) => format!("{noun} before {name}"),
            (None, None) => format!("{noun} {}", element.id),
        }
    }

    /// Its name, or else its owner's title.
    pub(super) fn scope_title(&self, index: usize) -> String {
        match &self.scopes[index] {
            Scope { owner: Some(owner), .. } => self.title(*owner),
            Scope { name, .. } if name.is_empty() => "the process".to_owned(),
            Scope { name, .. } => name.clone(),
        }
    }

    pub(super) fn flow_title(&self, flow: &Flow<'_>) -> String {
        format!("{} → {}", self.elements[flow.from].noun(), self.elements[flow.to].noun())
    }

    pub(super) fn outer(&self, scope: usize) -> Option<usize> {
        Some(self.elements[self.scopes[scope].owner?].scope)
    }

    /// Where a scope has no start event, all that no flow leads to starts with it.
    pub(super) fn starts_by_itself(&self, index: usize) -> bool {
        let element = &self.elements[index];
        let waits = match element.kind {
            Kind::Boundary => true,
            Kind::Subprocess(inner) => self.scopes[inner].is_triggered,
            kind => kind == Kind::Catch && element.trigger == Trigger::Link,
        };
        !waits && element.incoming.is_empty() && self.scopes[element.scope].starts.is_empty()
    }
}
