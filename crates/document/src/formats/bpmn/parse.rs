//! From the XML to a [`Diagram`]. What the net will lack is noted in the draft.

use foldhash::{HashMap, HashSet};
use refinet_core::words::quoted;
use roxmltree::Node;

use super::diagram::{Condition, Diagram, Element, Flow, Kind, Scope, Trigger};
use super::vocabulary::{SUBPROCESSES, TASKS};
use crate::formats::draft::{Draft, repeated};
use crate::formats::xml::{child, children, elements, error_at, own_text, required, tag};
use crate::formats::{ReadError, Reading, limits};

struct Parser<'a, 'i, 'r> {
    diagram: Diagram<'a>,
    draft: &'r mut Draft,
    reading: &'r mut Reading,
    /// What the definitions hold directly, by id.
    roots: HashMap<&'a str, Node<'a, 'i>>,
    known: HashMap<&'a str, usize>,
    /// The XML of each element.
    sources: Vec<Node<'a, 'i>>,
    flows: Vec<Node<'a, 'i>>,
    /// The ids of what takes part only in compensation.
    left_out: HashSet<&'a str>,
}

pub(super) fn diagram<'a>(
    root: Node<'a, '_>,
    draft: &mut Draft,
    reading: &mut Reading,
) -> Result<Diagram<'a>, ReadError> {
    let roots = elements(root).filter_map(|it| Some((it.attribute("id")?, it))).collect();
    let (diagram, known, sources, flows, left_out) = Default::default();
    let mut parser = Parser { diagram, draft, reading, roots, known, sources, flows, left_out };
    let talks = |name| children(root, "collaboration").flat_map(move |it| children(it, name));
    let pools: HashMap<&str, Node> =
        talks("participant").map(|it| (reference(it, "processRef"), it)).collect();
    for process in children(root, "process") {
        let pool = pools.get(process.attribute("id").unwrap_or("?"));
        let title = pool.map(|it| name(*it)).filter(|it| !it.is_empty());
        let scope = parser.scope(process, title.unwrap_or_else(|| name(process)), None)?;
        if pool.is_some_and(|it| child(*it, "participantMultiplicity").is_some()) {
            parser.draft.ignore_of(
                "that {} may have several instances",
                &parser.diagram.scope_title(scope),
            );
        }
    }
    parser.sequence_flows();
    parser.boundaries_and_links();
    let mut edges = HashMap::default();
    for pool in talks("participant") {
        let process = parser.roots.get(reference(pool, "processRef"));
        let is_open = process.is_some_and(|it| elements(*it).any(|it| kind(it).is_some()));
        edges.insert(pool.attribute("id").unwrap_or_default(), is_open);
    }
    talks("messageFlow").for_each(|flow| parser.message(flow, &edges));
    let mut processes = parser.diagram.scopes.iter().filter(|it| it.owner.is_none());
    if let (Some(only), None) = (processes.next(), processes.next()) {
        parser.draft.sheet.name.clone_from(&only.name);
    }
    Ok(parser.diagram)
}

pub(super) fn name(node: Node<'_, '_>) -> String {
    node.attribute("name").unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Some references may have a namespace's prefix.
pub(super) fn reference<'a>(node: Node<'a, '_>, attribute: &str) -> &'a str {
    without_prefix(node.attribute(attribute).unwrap_or_default())
}

fn without_prefix(id: &str) -> &str {
    id.rsplit(':').next().unwrap_or(id).trim()
}

fn is_set(node: Node<'_, '_>, attribute: &str) -> Option<bool> {
    node.attribute(attribute).map(|it| matches!(it.trim(), "true" | "1"))
}

fn is_one_of(node: Node<'_, '_>, names: &str) -> bool {
    names.split_whitespace().any(|it| it == tag(node))
}

fn kind(node: Node<'_, '_>) -> Option<Kind> {
    Some(match tag(node) {
        "startEvent" => Kind::Start,
        "endEvent" => Kind::End,
        "intermediateCatchEvent" => Kind::Catch,
        "intermediateThrowEvent" => Kind::Throw,
        "boundaryEvent" => Kind::Boundary,
        "exclusiveGateway" => Kind::Exclusive,
        "parallelGateway" => Kind::Parallel,
        "inclusiveGateway" | "complexGateway" => Kind::Inclusive,
        "eventBasedGateway" => Kind::EventBased,
        _ if is_one_of(node, TASKS) || is_one_of(node, SUBPROCESSES) => Kind::Task,
        _ => return None,
    })
}

impl<'a, 'i> Parser<'a, 'i, '_> {
    fn scope(
        &mut self,
        node: Node<'a, 'i>,
        name: String,
        owner: Option<usize>,
    ) -> Result<usize, ReadError> {
        let (index, id) = (self.diagram.scopes.len(), node.attribute("id").unwrap_or("process"));
        let is_triggered = owner.is_some() && is_set(node, "triggeredByEvent") == Some(true);
        self.diagram.scopes.push(Scope { id, name, owner, is_triggered, ..Scope::default() });
        for inner in elements(node) {
            self.reading.meter.step((inner.range().start, inner.document().input_text().len()))?;
            match (tag(inner), kind(inner)) {
                (_, Some(kind)) => self.element(inner, kind, index)?,
                ("sequenceFlow", _) => self.flows.push(inner),
                ("dataObject" | "dataObjectReference" | "dataStoreReference", _) => {
                    self.reading.leave_out("data objects");
                }
                _ => {}
            }
        }
        self.diagram.scopes[index].end = self.diagram.scopes.len();
        Ok(index)
    }

    fn element(&mut self, node: Node<'a, 'i>, kind: Kind, scope: usize) -> Result<(), ReadError> {
        let (id, index) = (required(node, "id")?, self.diagram.elements.len());
        let (trigger, subject) = self.trigger(node);
        let is_triggered = is_set(node, "triggeredByEvent") == Some(true);
        let starts = || children(node, "startEvent");
        let compensates = is_set(node, "isForCompensation") == Some(true)
            || (kind == Kind::Boundary && trigger == Trigger::Compensation)
            || (is_triggered && starts().any(|it| self.trigger(it).0 == Trigger::Compensation));
        if compensates || (is_triggered && starts().next().is_none()) {
            let what = if compensates {
                "compensation"
            } else {
                "event sub-processes without a start event"
            };
            self.draft.ignore(what);
            self.left_out.insert(id);
            return Ok(());
        }
        if self.known.insert(id, index).is_some() {
            return Err(error_at(node, repeated(id)));
        }
        limits::NODES.check(index)?;
        let interrupts = matches!(trigger, Trigger::Error | Trigger::Cancel)
            || is_set(node, "cancelActivity").or(is_set(node, "isInterrupting")) != Some(false);
        let element = Element {
            id,
            name: name(node),
            kind,
            scope,
            trigger,
            subject,
            interrupts,
            ..Element::default()
        };
        self.diagram.elements.push(element);
        self.sources.push(node);
        self.diagram.scopes[scope].elements.push(index);
        if kind == Kind::Start {
            self.diagram.scopes[scope].starts.push(index);
        }
        if is_one_of(node, SUBPROCESSES) && elements(node).any(|it| self::kind(it).is_some()) {
            let inner = self.scope(node, name(node), Some(index))?;
            if !self.diagram.scopes[inner].elements.is_empty() {
                self.diagram.elements[index].kind = Kind::Subprocess(inner);
            }
            if is_triggered {
                let starts = self.diagram.scopes[inner].starts.clone();
                self.diagram.scopes[scope].handlers.extend(starts);
            }
        }
        self.note_simplifications(node, index);
        Ok(())
    }

    fn trigger(&mut self, event: Node<'a, 'i>) -> (Trigger, &'a str) {
        let shared = children(event, "eventDefinitionRef")
            .filter_map(|it| self.roots.get(without_prefix(it.text()?)).copied());
        let own = elements(event).filter(|it| tag(*it).ends_with("EventDefinition"));
        let definitions: Vec<Node> = own.chain(shared).collect();
        let mut found = (Trigger::Other, "");
        for &it in &definitions {
            let this = match tag(it).trim_end_matches("EventDefinition") {
                "error" => (Trigger::Error, reference(it, "errorRef")),
                "escalation" => (Trigger::Escalation, reference(it, "escalationRef")),
                "signal" => (Trigger::Signal, reference(it, "signalRef")),
                "link" => (Trigger::Link, it.attribute("name").unwrap_or_default()),
                "cancel" => (Trigger::Cancel, ""),
                "terminate" => (Trigger::Terminate, ""),
                "compensate" => (Trigger::Compensation, ""),
                "timer" => {
                    if elements(it)
                        .any(|it| tag(it).starts_with("time") && !own_text(it).is_empty())
                    {
                        self.draft.ignore("time");
                    }
                    let is_once = child(it, "timeDate").or(child(it, "timeDuration")).is_some();
                    (if is_once { Trigger::Deadline } else { Trigger::Other }, "")
                }
                _ => continue,
            };
            found = if found.0 == Trigger::Other { this } else { found };
        }
        if definitions.len() > 1 {
            self.draft.ignore("that some events have several triggers");
        }
        found
    }

    fn note_simplifications(&mut self, node: Node<'a, 'i>, index: usize) {
        let element = &self.diagram.elements[index];
        let title = if element.name.is_empty() { element.id } else { &element.name };
        let is_many = |name| node.attribute(name).is_some_and(|it| it.trim() != "1");
        let callee = self.roots.get(reference(node, "calledElement"));
        let repeats = elements(node).any(|it| tag(it).ends_with("LoopCharacteristics"));
        let losses = [
            (repeats, "the repetition of {}"),
            (callee.is_some_and(|it| tag(*it) == "process"), "the wait for what is called by {}"),
            (tag(node) == "adHocSubProcess", "that the steps of {} may be skipped or repeated"),
            (tag(node) == "complexGateway", "the condition of {} (read as an inclusive gateway)"),
            (is_many("startQuantity") || is_many("completionQuantity"), "the quantities of {}"),
            (
                node.attribute("eventGatewayType") == Some("Parallel"),
                "that {} must wait for all events",
            ),
        ];
        for (_, phrase) in losses.iter().filter(|it| it.0) {
            self.draft.ignore_of(phrase, title);
        }
    }

    fn end(&self, flow: Node<'_, '_>, attribute: &str) -> Option<usize> {
        let whole = self.known.get(flow.attribute(attribute)?);
        whole.or_else(|| self.known.get(reference(flow, attribute))).copied()
    }

    fn sequence_flows(&mut self) {
        for node in std::mem::take(&mut self.flows) {
            let id = node.attribute("id").unwrap_or("flow");
            let is_left_out = |end| self.left_out.contains(reference(node, end));
            let ends = self.end(node, "sourceRef").zip(self.end(node, "targetRef"));
            let Some((from, to)) = ends.filter(|(from, to)| self.may_join(*from, *to)) else {
                if !is_left_out("sourceRef") && !is_left_out("targetRef") {
                    self.draft.ignore_of("flows whose ends BPMN does not allow ({})", id);
                }
                continue;
            };
            let expression = child(node, "conditionExpression");
            let condition = match expression {
                _ if reference(self.sources[from], "default") == id => Condition::Default,
                Some(it) if own_text(it) != "true" => Condition::Data,
                _ => Condition::Always,
            };
            if condition == Condition::Data && expression.is_some_and(|it| !own_text(it).is_empty())
            {
                self.draft.ignore("the conditions on flows");
            }
            self.join(Flow { id, name: name(node), from, to, condition });
        }
    }

    fn may_join(&self, from: usize, to: usize) -> bool {
        let [from, to] = [from, to].map(|it| &self.diagram.elements[it]);
        let is_handler = |it: &Element<'_>| matches!(it.kind, Kind::Subprocess(inner) if self.diagram.scopes[inner].is_triggered);
        from.scope == to.scope
            && from.kind != Kind::End
            && !matches!(to.kind, Kind::Start | Kind::Boundary)
            && !is_handler(from)
            && !is_handler(to)
    }

    fn join(&mut self, flow: Flow<'a>) {
        let Diagram { elements, flows, .. } = &mut self.diagram;
        elements[flow.from].outgoing.push(flows.len());
        elements[flow.to].incoming.push(flows.len());
        flows.push(flow);
    }

    fn boundaries_and_links(&mut self) {
        let label = |it: &Element<'_>| {
            if it.subject.is_empty() { it.name.clone() } else { it.subject.to_owned() }
        };
        let (mut targets, mut signals) = (HashMap::default(), HashSet::default());
        for (index, it) in self.diagram.elements.iter().enumerate() {
            match (it.kind, it.trigger) {
                (Kind::Catch, Trigger::Link) => drop(targets.insert((it.scope, label(it)), index)),
                (Kind::Throw | Kind::End, Trigger::Signal) => drop(signals.insert(it.subject)),
                _ => {}
            }
        }
        for index in 0..self.diagram.elements.len() {
            let it = &self.diagram.elements[index];
            let (id, scope, kind) = (it.id, it.scope, it.kind);
            if it.trigger == Trigger::Signal
                && !matches!(kind, Kind::Throw | Kind::End)
                && signals.contains(it.subject)
            {
                self.draft.ignore("that a signal is caught only when it is thrown");
            }
            if kind == Kind::Throw && it.trigger == Trigger::Link {
                match targets.get(&(scope, label(it))) {
                    Some(&to) => self.join(Flow {
                        id,
                        name: String::new(),
                        from: index,
                        to,
                        condition: Condition::Always,
                    }),
                    None => {
                        self.draft.ignore(&format!("where the link {} leads", quoted(label(it))))
                    }
                }
            } else if kind == Kind::Boundary {
                let host = self.end(self.sources[index], "attachedToRef").filter(|host| {
                    let host = &self.diagram.elements[*host];
                    host.scope == scope && matches!(host.kind, Kind::Task | Kind::Subprocess(_))
                });
                match host {
                    Some(host) => self.diagram.elements[host].boundaries.push(index),
                    None => self.draft.ignore(&format!(
                        "what {} is attached to",
                        quoted(self.diagram.title(index))
                    )),
                }
                self.diagram.elements[index].host = host;
            }
        }
    }

    /// `pools` tells for each pool whether its process is drawn.
    fn message(&mut self, node: Node<'a, 'i>, pools: &HashMap<&str, bool>) {
        let id = node.attribute("id").unwrap_or("message");
        let party = |end| self.end(node, end).filter(|it| !self.diagram.elements[*it].is_gateway());
        let (from, to) = (party("sourceRef"), party("targetRef"));
        let is_black_box = |end| pools.get(reference(node, end)) == Some(&false);
        if (from.is_none() && !is_black_box("sourceRef"))
            || (to.is_none() && !is_black_box("targetRef"))
        {
            self.draft.ignore("message flows that do not join tasks or events");
        }
        let Diagram { elements, messages, .. } = &mut self.diagram;
        match (from, to) {
            (Some(from), Some(to)) => {
                elements[from].sends.push(messages.len());
                elements[to].receives.push(messages.len());
                messages.push(Flow {
                    id,
                    name: name(node),
                    from,
                    to,
                    condition: Condition::Always,
                });
            }
            (None, Some(to)) => elements[to].hears_outside = true,
            (_, None) => {}
        }
    }
}
