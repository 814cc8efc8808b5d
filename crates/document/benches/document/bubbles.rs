//! What the window derives between an edit and its next frame: the live quotient and the outlines.

use divan::Bencher;
use refinet_document::levels::Outlines;
use refinet_document::model::{Id, Project, Sheet};
use refinet_document::scene::Drawing;

const STAGE: [&str; 6] = ["enter", "first", "work", "second", "leave", "between"];

/// A line of stages, twenty to a row, each with a bubble of three nodes.
fn bubbled(nodes: usize) -> (Project, Id) {
    let stages = 0..nodes / STAGE.len();
    let stage = |i: usize| {
        format!(
            "enter{i}: between{i} > first{i}; work{i}/: first{i} > second{i}; \
             leave{i}: second{i} > between{}; ",
            i + 1
        )
    };
    let notation: String = stages.clone().map(stage).collect();
    let mut sheet = Sheet::from_net("net", &notation.parse().expect("the notation is valid"));
    for i in 0..=stages.end {
        for (row, name) in STAGE.iter().enumerate() {
            let at = ((i % 20) as f64 * 200.0, (i / 20 * STAGE.len() + row) as f64 * 80.0);
            sheet.set_position(&format!("{name}{i}").into(), at.into());
        }
    }
    let mut project = Project::default();
    let id = project.add(sheet);
    for i in stages {
        project.bubble(&id, &["first", "second"].map(|name| format!("{name}{i}").into()));
    }
    (project, id)
}

#[divan::bench(args = [100, 1000], sample_count = 10)]
fn quotient(bencher: Bencher, nodes: usize) {
    let (project, id) = bubbled(nodes);
    bencher.bench(|| project.abstraction(&id));
}

/// `kept` is the cost on each later frame, when no outline has changed.
#[divan::bench(consts = [100, 1000], args = [false, true], sample_count = 10)]
fn outlines<const NODES: usize>(bencher: Bencher, kept: bool) {
    let (project, id) = bubbled(NODES);
    let bubbles = project.abstraction(&id).expect("the net is valid").bubbles;
    let bubbles: Vec<_> = bubbles.into_iter().map(|bubble| bubble.region).collect();
    let (drawing, mut before) = (Drawing::new(&project.nets[0]), Outlines::default());
    if kept {
        before.update(&bubbles, &drawing);
    }
    bencher.with_inputs(|| before.clone()).bench_refs(|it| it.update(&bubbles, &drawing));
}
