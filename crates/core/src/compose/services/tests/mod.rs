mod construction;
mod links;
mod matched;

use fastrand::Rng;

use crate::Budget;
use crate::behaviour::{Property, decide};
use crate::compose::fixtures::{Draft, parts};
use crate::net::{Net, NetBuilder, Port};
use crate::testing::net;

/// The places whose ids start with `m` are ports, in the direction that their arcs give.
fn open(notation: &str) -> Net {
    with_ports(&net(notation))
}

fn with_ports(net: &Net) -> Net {
    let mut builder = NetBuilder::new(net.semantics());
    for place in net.places() {
        let mut copy = net.place(place).clone();
        let port = if net.producers(place).is_empty() { Port::Input } else { Port::Output };
        copy.port = copy.id.starts_with('m').then_some(port);
        builder.place(copy, net.initial()[place]);
    }
    for transition in net.transitions() {
        builder.transition(net.transition(transition).clone());
    }
    net.arcs().iter().for_each(|arc| builder.arc(arc.place, arc.transition, arc.kind, arc.weight));
    builder.finish_with(net.final_marking().unwrap().marked());
    builder.build().unwrap()
}

fn whole_finishes(nets: &[Net]) -> Option<bool> {
    let whole = super::closed(&parts(nets)).unwrap().net;
    decide(&whole, Property::WeaklyTerminating, &Budget::default()).holds()
}

/// Acyclic services that go through their messages in order, now and then out of order or astray.
fn random_tree(rng: &mut Rng, count: usize, tag: &str) -> Vec<Net> {
    let mut scripts: Vec<Vec<(String, bool)>> = vec![Vec::new(); count];
    for child in 1..count {
        let parent = rng.usize(0..child);
        for message in 0..rng.usize(1..=2) {
            let (name, down) = (format!("m{tag}{child}{message}"), rng.bool());
            for (service, sends) in [(parent, down), (child, !down)] {
                let script = &mut scripts[service];
                let at = if rng.u8(0..4) == 0 { rng.usize(0..=script.len()) } else { script.len() };
                script.insert(at, (name.clone(), sends));
            }
        }
    }
    let service = |script: Vec<(String, bool)>| {
        let rest = format!("final s{}", script.len());
        let mut draft = Draft { initial: vec!["s0".into()], rest, steps: Vec::new() };
        for (at, (message, sends)) in script.iter().enumerate() {
            let (from, to) = (format!("s{at}"), format!("s{}", at + 1));
            let (mut inputs, mut outputs) = (vec![&from[..]], vec![&to[..]]);
            if *sends { &mut outputs } else { &mut inputs }.push(message);
            draft.step(&format!("t{at}"), "", &inputs, &outputs);
            match rng.u8(0..16) {
                0 => draft.step(&format!("u{at}"), "", &[&from], &[&to]),
                1 => draft.step(&format!("u{at}"), "", &inputs, &["lost"]),
                2 => draft.step(&format!("u{at}"), "", &inputs, &outputs),
                _ => {}
            }
        }
        with_ports(&draft.net())
    };
    scripts.into_iter().map(service).collect()
}
