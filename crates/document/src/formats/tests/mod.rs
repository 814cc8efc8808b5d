mod audit;
mod dialects;
mod editors;
mod hierarchy;
mod mutations;
mod progress;
mod project;
mod refusals;
mod round_trips;

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::net::{ArcKind, Net};

use super::{Format, Loaded, Written, from_bytes, to_text};
use crate::model::{Project, Sheet};

macro_rules! samples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("samples/", $name)))),*] };
}

const SAMPLES: [(&str, &str); 24] = samples![
    "standard.pnml",
    "prom.pnml",
    "woped.pnml",
    "pipe.xml",
    "tapaal.tapn",
    "mill.lola",
    "shop.owfn",
    "lift.net",
    "lift.ndr",
    "mill.apt",
    "door.apt",
    "door.aut",
    "bank.cpn",
    "order.bpmn",
    "relay.pnml",
    "lock.pflow",
    "queue.PNPRO",
    "cell.xpn",
    "claim.tpn",
    "latch.g",
    "version-2.ron",
    "version-2-attachments.ron",
    "version-1.ron",
    "version-1-attachments.ron"
];

fn sample(name: &str) -> &'static str {
    SAMPLES.iter().find(|(known, _)| *known == name).unwrap().1
}

fn try_load(bytes: impl AsRef<[u8]>) -> Result<Loaded, String> {
    let loaded = from_bytes(bytes.as_ref().to_vec(), "file", &Budget::default());
    let loaded = loaded.map_err(|error| error.to_string())?;
    loaded.project.validate().unwrap();
    Ok(loaded)
}

fn load(bytes: impl AsRef<[u8]>) -> Loaded {
    try_load(bytes).unwrap()
}

fn sheet(text: &str) -> Arc<Sheet> {
    load(text).project.nets.remove(0)
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    try_load(bytes).unwrap_err()
}

fn written(format: Format, project: &Project) -> Written {
    to_text(format, project, project.contents().next().unwrap().0, &Budget::default()).unwrap()
}

fn net(notation: &str) -> Net {
    notation.parse().unwrap()
}

fn project(notation: &str) -> Project {
    Project::of(Sheet::from_net("net", &net(notation)))
}

/// The arcs and the initial marking, as `t: a*2 ?read !inhibitor ~reset > b; a=1`.
fn summary(sheet: &Sheet) -> String {
    let net = sheet.to_net().unwrap();
    let transitions = net.transitions().map(|transition| {
        let (mut before, mut after) = (String::new(), String::new());
        for arc in net.arcs_of(transition) {
            let (side, sign) = match arc.kind {
                ArcKind::Input => (&mut before, ""),
                ArcKind::Read => (&mut before, "?"),
                ArcKind::Inhibitor => (&mut before, "!"),
                ArcKind::Reset => (&mut before, "~"),
                ArcKind::Output => (&mut after, ""),
            };
            let weight = if arc.weight > 1 { format!("*{}", arc.weight) } else { String::new() };
            side.push_str(&format!(" {sign}{}{weight}", net.id(arc.place)));
        }
        format!("{}:{before} >{after}", net.id(transition))
    });
    let marked = net.initial().marked().map(|(place, n)| format!("{}={n}", net.id(place)));
    transitions.chain(marked).collect::<Vec<_>>().join("; ")
}
