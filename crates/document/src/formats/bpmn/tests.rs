//! The net has the runs that the standard's token rules give the diagram.

use std::collections::BTreeSet;
use std::hash::Hash;

use fastrand::Rng;
use foldhash::HashMap;
use refinet_core::Budget;
use refinet_core::graph::marking_graph;
use refinet_core::net::TransitionId;

use crate::formats::from_bytes;
use crate::model::{ArcStyle, Sheet};

/// Elements as `tag id attributes`, or as XML, and then flows as `a>b>c`.
fn scope(elements: &[&str], flows: &str) -> String {
    let element = |text: &&str| match text.split_once(' ') {
        Some((tag, rest)) if !text.starts_with('<') => {
            let (id, attributes) = rest.split_once(' ').unwrap_or((rest, ""));
            let name = if tag == "task" { id } else { "" };
            format!("<{tag} id='{id}' name='{name}' {attributes}/>")
        }
        _ => text.to_string(),
    };
    let pairs = flows.split_whitespace().flat_map(|it| it.split('>').zip(it.split('>').skip(1)));
    let flow = |(from, to)| {
        format!("<sequenceFlow id='{from}_{to}' sourceRef='{from}' targetRef='{to}'/>")
    };
    elements.iter().map(element).chain(pairs.map(flow)).collect()
}

fn definitions(content: &str) -> Sheet {
    let text = format!("<definitions>{content}</definitions>");
    let loaded = from_bytes(text.into(), "file", &Budget::default()).unwrap();
    Sheet::clone(&loaded.project.nets[0])
}

fn process(elements: &[&str], flows: &str) -> Sheet {
    definitions(&format!("<process id='main'>{}</process>", scope(elements, flows)))
}

/// The labels of each run to its end, followed by `!` where tokens are left.
fn words<S: Clone + Eq + Hash>(
    state: &S,
    steps: &impl Fn(&S) -> Vec<(String, S)>,
    is_empty: &impl Fn(&S) -> bool,
    known: &mut HashMap<S, BTreeSet<String>>,
) -> BTreeSet<String> {
    if let Some(found) = known.get(state) {
        return found.clone();
    }
    let mut found = BTreeSet::new();
    for (label, next) in steps(state) {
        found.extend(words(&next, steps, is_empty, known).iter().map(|rest| label.clone() + rest));
    }
    if found.is_empty() {
        found.insert(if is_empty(state) { "" } else { "!" }.to_owned());
    }
    known.insert(state.clone(), found.clone());
    found
}

fn runs(sheet: &Sheet) -> String {
    let net = sheet.to_net().unwrap();
    let listed = marking_graph(&net, net.initial(), &Budget::default()).whole().unwrap();
    let mut steps = vec![Vec::new(); listed.graph().state_count()];
    for (from, event, to) in listed.graph().steps() {
        steps[from].push((net.label(TransitionId::new(event)).unwrap_or_default().to_owned(), to));
    }
    let is_empty = Vec::from_iter(listed.states().map(|it| it.total() == 0));
    let all = words(&0, &|it| steps[*it].clone(), &|it| is_empty[*it], &mut HashMap::default());
    Vec::from_iter(all).join(" ")
}

const TERMINATE: &str = "<endEvent id='stop'><terminateEventDefinition/></endEvent>";

#[test]
fn flows_into_a_task_merge_and_flows_out_of_it_fork() {
    let sheet = process(&["startEvent s", "task a", "task b", "task c"], "s>a>b>c a>c");
    assert_eq!(runs(&sheet), "abcc acbc");
    assert!(sheet.ignored.is_empty());
}

#[test]
fn without_a_start_event_all_that_no_flow_leads_to_starts() {
    assert_eq!(runs(&process(&["task a", "task b", "task c"], "a>c")), "abc acb bac");
}

#[test]
fn a_parallel_join_needs_a_token_on_each_flow() {
    let elements = ["exclusiveGateway x", "task a", "task b", "parallelGateway j", "task c"];
    let sheet = process(&elements, "x>a>j>c x>b>j");
    assert_eq!(runs(&sheet), "a! b!");
    assert_eq!(sheet.title(&"j".into()), "parallel join before c");
    assert_eq!(sheet.title(&"a_j".into()), "a → parallel join");
}

#[test]
fn terminate_empties_only_its_own_scope() {
    let inner = scope(&["task a", "task b", TERMINATE], "a>stop");
    let inner = format!("<subProcess id='sub'>{inner}</subProcess>");
    let sheet = process(&[&inner, "task c", "task d"], "sub>c");
    assert_eq!(runs(&sheet), "abcd abdc acd adbc adc bacd badc bdac dabc dac dbac");
}

#[test]
fn a_subprocess_ends_with_its_last_token_and_needs_no_special_arc_if_it_is_tidy() {
    let with = |flows| {
        let inner = scope(&["task a", "task b"], flows);
        process(&[&format!("<subProcess id='sub'>{inner}</subProcess>"), "task c"], "sub>c")
    };
    assert_eq!((runs(&with("")), runs(&with("a>b"))), ("abc bac".into(), "abc".into()));
    assert!(with("a>b").arcs.values().all(|arc| arc.style == ArcStyle::Plain));
}

#[test]
fn a_boundary_event_interrupts_unless_it_says_otherwise() {
    let inner = format!("<subProcess id='sub'>{}</subProcess>", scope(&["task a"], ""));
    let with = |event| process(&[&inner, event, "task b", "task c"], "sub>b e>c");
    assert_eq!(runs(&with("boundaryEvent e attachedToRef='sub'")), "ab ac c");
    let gentle = with("boundaryEvent e attachedToRef='sub' cancelActivity='false'");
    assert_eq!(runs(&gentle), "ab abc acb cab");
    assert!(gentle.ignored[0].contains("may occur more than once"));
}

#[test]
fn an_event_based_gateway_goes_by_the_message_that_came() {
    let with = |gateway| {
        let waiting = scope(&[gateway, "task x", "task y"], "g>x g>y");
        let sending = scope(&["exclusiveGateway h", "task a", "task b"], "h>a h>b");
        definitions(&format!(
            "<process id='p'>{waiting}</process><process id='q'>{sending}</process><collaboration>\
             <messageFlow id='m' sourceRef='a' targetRef='x'/>\
             <messageFlow id='n' sourceRef='b' targetRef='y'/></collaboration>"
        ))
    };
    assert_eq!(runs(&with("eventBasedGateway g")), "ax by");
    assert_eq!(runs(&with("exclusiveGateway g")), "a! ax b! by");
}

#[test]
fn a_drawn_diagram_keeps_its_names_and_its_order() {
    let text = include_str!("../tests/samples/order.bpmn");
    let loaded = from_bytes(text.into(), "file", &Budget::default()).unwrap();
    let sheet = &loaded.project.nets[0];
    assert_eq!(loaded.warnings, [""; 0]);
    let runs = runs(sheet);
    assert!(runs.split(' ').all(|run| run.ends_with("chargepay")), "{runs}");
    assert!(runs.contains("orderedfryburntpourcharge") && runs.contains("orderedpourcharge"));
    let at = |id: &str| sheet.position(&id.into()).unwrap();
    assert!(at("start").x < at("fry").x && at("fry").x < at("charge").x);
    assert!(at("start").y == at("charge").y && at("charge").x == at("pay").x);
}

#[test]
fn what_is_approximated_is_on_record() {
    let tasks = Vec::from_iter((0..8).map(|it| format!("task t{it}")));
    let elements = Vec::from_iter(tasks.iter().map(String::as_str).chain(["inclusiveGateway g"]));
    let wide = process(&elements, &String::from_iter((0..8).map(|it| format!("g>t{it} "))));
    assert!(wide.ignored[0].ends_with("may use several flows and not all"));
    let inner = format!("<subProcess id='sub' name='s'>{}</subProcess>", scope(&["task c"], ""));
    let twice = process(&["task a", "task b", &inner], "a>sub b>sub");
    assert!(twice.ignored[0].starts_with("that instances of “s” may run side by side"));
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Task,
    Exclusive,
    Parallel,
    Inclusive,
    Terminate,
}

/// A diagram without cycles. Element 0 is its start event, and a state has the tokens of each flow.
struct Literal {
    shapes: Vec<Shape>,
    flows: Vec<(usize, usize)>,
}

impl Literal {
    fn random(rng: &mut Rng) -> Self {
        use Shape::{Exclusive, Inclusive, Parallel, Task};
        let mut shapes = vec![Task];
        let kinds = [Task, Task, Task, Exclusive, Parallel, Inclusive, Inclusive];
        shapes.extend((0..rng.usize(3..7)).map(|_| kinds[rng.usize(..kinds.len())]));
        shapes.push(if rng.u8(..3) == 0 { Shape::Terminate } else { Task });
        let mut flows = BTreeSet::new();
        for to in 1..shapes.len() {
            flows.extend((0..rng.usize(1..3)).map(|_| (rng.usize(to.saturating_sub(3)..to), to)));
        }
        Self { shapes, flows: Vec::from_iter(flows) }
    }

    fn sheet(&self) -> Sheet {
        let id = |at: usize| {
            if self.shapes[at] == Shape::Terminate { "stop".into() } else { at.to_string() }
        };
        let element = |(at, shape): (usize, &Shape)| match shape {
            _ if at == 0 => "startEvent 0".to_owned(),
            Shape::Task => format!("task {at}"),
            Shape::Exclusive => format!("exclusiveGateway {at}"),
            Shape::Parallel => format!("parallelGateway {at}"),
            Shape::Inclusive => format!("inclusiveGateway {at}"),
            Shape::Terminate => TERMINATE.to_owned(),
        };
        let elements = Vec::from_iter(self.shapes.iter().enumerate().map(element));
        let flows = self.flows.iter().map(|(from, to)| format!("{}>{} ", id(*from), id(*to)));
        process(&Vec::from_iter(elements.iter().map(String::as_str)), &String::from_iter(flows))
    }

    fn having(&self, test: impl Fn(&(usize, usize)) -> bool) -> Vec<usize> {
        (0..self.flows.len()).filter(|it| test(&self.flows[*it])).collect()
    }

    fn leads(&self, flow: usize, goal: usize) -> bool {
        let next = self.having(|it| it.0 == self.flows[flow].1);
        flow == goal || next.into_iter().any(|it| self.leads(it, goal))
    }

    fn steps(&self, tokens: &[u8]) -> Vec<(String, Vec<u8>)> {
        let mut steps = Vec::new();
        for (at, &shape) in self.shapes.iter().enumerate().skip(1) {
            let (ins, outs) = (self.having(|it| it.1 == at), self.having(|it| it.0 == at));
            let (full, empty): (Vec<usize>, Vec<usize>) =
                ins.iter().partition(|it| tokens[**it] > 0);
            let reaches = |flow, goals: &[usize]| goals.iter().any(|it| self.leads(flow, *it));
            let is_awaited =
                |it: usize| tokens[it] > 0 && reaches(it, &empty) && !reaches(it, &full);
            let takes: Vec<&[usize]> = match shape {
                _ if full.is_empty() => continue,
                Shape::Parallel if !empty.is_empty() => continue,
                Shape::Inclusive if (0..tokens.len()).any(is_awaited) => continue,
                Shape::Parallel | Shape::Inclusive => vec![&full],
                _ => full.chunks(1).collect(),
            };
            let all = (1_u32 << outs.len()) - 1;
            let may_put = |bits: &u32| match shape {
                Shape::Exclusive if all > 0 => bits.count_ones() == 1,
                Shape::Inclusive if all > 0 => *bits > 0,
                _ => *bits == all,
            };
            for (taken, bits) in
                takes.iter().flat_map(|it| (0..=all).filter(may_put).map(move |bits| (it, bits)))
            {
                let mut after = tokens.to_vec();
                taken.iter().for_each(|it| after[*it] -= 1);
                outs.iter()
                    .enumerate()
                    .for_each(|(bit, it)| after[*it] += u8::from(bits >> bit & 1 == 1));
                if shape == Shape::Terminate {
                    after.fill(0);
                }
                steps.push((
                    if shape == Shape::Task { at.to_string() } else { String::new() },
                    after,
                ));
            }
        }
        steps
    }
}

#[test]
fn random_diagrams_have_the_runs_of_the_literal_token_game() {
    let mut stuck = 0;
    for seed in 0..300 {
        let diagram = Literal::random(&mut Rng::with_seed(seed));
        // The runs of a diagram that multiplies its tokens are too many to list.
        if diagram.flows.len() > 9 {
            continue;
        }
        let start = Vec::from_iter(diagram.flows.iter().map(|it| u8::from(it.0 == 0)));
        let is_empty = |tokens: &Vec<u8>| tokens.iter().all(|it| *it == 0);
        let all = words(&start, &|it| diagram.steps(it), &is_empty, &mut HashMap::default());
        let (wanted, sheet) = (Vec::from_iter(all).join(" "), diagram.sheet());
        assert!(runs(&sheet) == wanted && sheet.ignored.is_empty(), "seed {seed}");
        stuck += usize::from(wanted.contains('!'));
    }
    assert!(stuck > 10, "{stuck}");
}
