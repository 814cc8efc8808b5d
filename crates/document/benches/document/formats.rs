//! Reading and writing at three sizes. Ten times the nodes should take ten times the time and memory.

use std::fmt::Write;

use divan::Bencher;
use kurbo::Point;
use refinet_core::Budget;
use refinet_document::formats::{self, Format};
use refinet_document::model::{Project, Sheet};

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

const NODES: [usize; 3] = [1000, 10_000, 100_000];
const FORMATS: [Format; 6] =
    [Format::Project, Format::Pnml, Format::Lola, Format::OpenNet, Format::Tina, Format::Apt];

/// A ring with chords, drawn on a grid, with twice as many arcs as nodes.
fn ring(nodes: usize) -> Project {
    let (places, mut notation) = (nodes / 2, "init p0".to_owned());
    for at in 0..places {
        let [next, far, beyond] = [1, 7, 8].map(|step| (at + step) % places);
        let _ = write!(notation, "; t{at}: p{at} p{far} > p{next} p{beyond}");
    }
    let mut sheet = Sheet::from_net("ring", &notation.parse().expect("the notation is right"));
    for (at, node) in sheet.clone().node_ids().enumerate() {
        sheet.set_position(node, Point::new((at % 300) as f64 * 80.0, (at / 300) as f64 * 80.0));
    }
    Project::of(sheet)
}

fn text(format: Format, project: &Project) -> String {
    let written = formats::to_text(format, project, &project.nets[0].id, &Budget::default());
    written.expect("every format holds a plain net").text
}

fn read_text(bencher: Bencher<'_, '_>, text: &str) {
    bencher.with_inputs(|| text.as_bytes().to_vec()).bench_values(|bytes| {
        formats::from_bytes(bytes, "ring", &Budget::default()).expect("we wrote it")
    });
}

#[divan::bench(consts = NODES, args = FORMATS, sample_count = 5)]
fn read<const N: usize>(bencher: Bencher<'_, '_>, format: Format) {
    read_text(bencher, &text(format, &ring(N)));
}

#[divan::bench(args = NODES, sample_count = 5)]
fn read_aldebaran(bencher: Bencher<'_, '_>, states: usize) {
    let mut text = format!("des (0, {}, {states})\n", 2 * states);
    for at in 0..states {
        let _ =
            writeln!(text, "({at}, a, {})\n({at}, b, {})", (at + 1) % states, (at + 7) % states);
    }
    read_text(bencher, &text);
}

/// A chain in a format that is only read. `{n}` is the number of a link, and `{m}` that of the next.
fn chain(format: &str, nodes: usize) -> String {
    let each = |link: &str, last: usize| -> String {
        let numbered =
            |n: usize| link.replace("{n}", &n.to_string()).replace("{m}", &(n + 1).to_string());
        (0..last).map(numbered).collect()
    };
    let (places, steps) = (|it: &str| each(it, nodes / 2 + 1), |it: &str| each(it, nodes / 2));
    match format {
        "BPMN" => format!(
            "<definitions><process id='main'>{}{}</process></definitions>",
            places("<task id='t{n}' name='t{n}'/>"),
            steps("<sequenceFlow id='f{n}' sourceRef='t{n}' targetRef='t{m}'/>")
        ),
        "GreatSPN" => format!(
            "<project><gspn><nodes>{}{}</nodes><edges>{}</edges></gspn></project>",
            places("<place name='p{n}'/>"),
            steps("<transition name='t{n}'/>"),
            steps("<arc tail='p{n}' head='t{n}'/><arc tail='t{n}' head='p{m}'/>")
        ),
        "PNEditor" => format!(
            "<document>{}{}</document>",
            places("<place><id>p{n}</id></place>"),
            steps(
                "<transition><id>t{n}</id></transition>\
                 <arc><sourceId>p{n}</sourceId><destinationId>t{n}</destinationId></arc>\
                 <arc><sourceId>t{n}</sourceId><destinationId>p{m}</destinationId></arc>"
            )
        ),
        "Snoopy" => format!(
            "<Snoopy><netclass name='Petri Net'/><nodeclasses><nodeclass name='Place'>{}</nodeclass>\
             <nodeclass name='Transition'>{}</nodeclass></nodeclasses>\
             <edgeclasses><edgeclass name='Edge'>{}</edgeclass></edgeclasses></Snoopy>",
            places("<node id='p{n}'/>"),
            steps("<node id='t{n}'/>"),
            steps("<edge source='p{n}' target='t{n}'/><edge source='t{n}' target='p{m}'/>")
        ),
        "symmetric" => format!(
            "<pnml><net type='symmetricnet'>{}{}</net></pnml>",
            places("<place id='p{n}'><type><structure><dot/></structure></type></place>"),
            steps(
                "<transition id='t{n}'/><arc source='p{n}' target='t{n}'><hlinscription><structure>\
                 <dotconstant/></structure></hlinscription></arc><arc source='t{n}' target='p{m}'/>"
            )
        ),
        "Woflan" => places("place p{n};\n") + &steps("trans t{n} in p{n} out p{m};\n"),
        _ => format!(".dummy{}\n.graph\n{}.end", places(" t{n}"), steps("t{n} t{m}\n")),
    }
}

const ONLY_READ: [&str; 7] =
    ["BPMN", "GreatSPN", "PNEditor", "Snoopy", "symmetric", "Woflan", "petrify"];

#[divan::bench(consts = NODES, args = ONLY_READ, sample_count = 5)]
fn read_chain<const N: usize>(bencher: Bencher<'_, '_>, format: &str) {
    read_text(bencher, &chain(format, N));
}

#[divan::bench(consts = NODES, args = FORMATS, sample_count = 5)]
fn write<const N: usize>(bencher: Bencher<'_, '_>, format: Format) {
    let project = ring(N);
    bencher.bench(|| text(format, &project));
}
