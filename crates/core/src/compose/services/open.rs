//! Open nets: their skeletons, when they are composable, and ⊕.

use indexmap::IndexMap;

use crate::compose::assembly::{Assembly, ComposeError, Composed, Part};
use crate::net::{ArcKind, Net, NetBuilder, PlaceId, Port, Semantics};
use crate::words::quoted;

/// The net without its input and output places; the other nodes keep their order.
pub fn skeleton(net: &Net) -> Net {
    let mut builder = NetBuilder::new(net.semantics());
    let mut copy = |place: PlaceId| {
        let inner = net.place(place).port.is_none();
        inner.then(|| builder.place(net.place(place).clone(), net.initial()[place]))
    };
    let copies: Vec<Option<PlaceId>> = net.places().map(&mut copy).collect();
    for transition in net.transitions() {
        builder.transition(net.transition(transition).clone());
    }
    for arc in net.arcs() {
        if let Some(place) = copies[arc.place.index()] {
            builder.arc(place, arc.transition, arc.kind, arc.weight);
        }
    }
    if let Some(marking) = net.final_marking() {
        builder.finish_with(marking.marked().filter_map(|(at, n)| Some((copies[at.index()]?, n))));
    }
    builder.build().expect("leaving places out of a net leaves a net")
}

/// The declared final marking, or else one token on each sink of a workflow-shaped skeleton.
pub(super) fn goal(net: &Net) -> Option<crate::net::Marking> {
    net.final_marking().cloned().or_else(|| {
        let implied = skeleton(net).implied_final_marking()?;
        let mut inner = implied.counts().iter().copied();
        let tokens = |place| net.place(place).port.map_or_else(|| inner.next(), |_| Some(0));
        net.places().map(tokens).collect()
    })
}

pub(super) fn ports(net: &Net) -> impl Iterator<Item = (PlaceId, Port)> + '_ {
    net.places().filter_map(|place| Some((place, net.place(place).port?)))
}

/// The first port that is more than a plain letter box, and a clause that says why.
pub fn port_flaw(net: &Net) -> Option<(PlaceId, String)> {
    let of_arcs = net.arcs().iter().filter_map(|arc| {
        let flaw = match (net.place(arc.place).port?, arc.kind) {
            (Port::Input, ArcKind::Input) | (Port::Output, ArcKind::Output) => return None,
            (Port::Input, ArcKind::Output) => "is an input, yet the net itself puts tokens on it",
            (Port::Output, ArcKind::Input) => "is an output, yet the net itself takes from it",
            _ => "is a port, and has a read, inhibitor or reset arc",
        };
        Some((arc.place, flaw))
    });
    let of_places = ports(net).filter_map(|(place, _)| {
        let is_final = net.final_marking().is_some_and(|marking| marking[place] > 0);
        if net.initial()[place] > 0 || is_final {
            return Some((place, "is a port, and is in the initial or the final marking"));
        }
        net.place(place).capacity.map(|_| (place, "is a port, and has a capacity"))
    });
    let (place, flaw) = of_arcs.chain(of_places).next()?;
    Some((place, format!("{} {flaw}", quoted(net.name(place)))))
}

/// The ports that have one name: each is a part's position and its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Channel {
    pub(crate) sender: Option<(usize, PlaceId)>,
    pub(crate) receiver: Option<(usize, PlaceId)>,
}

impl Channel {
    /// The sending and the receiving part, if it has both.
    pub fn joins(&self) -> Option<(usize, usize)> {
        Some((self.sender?.0, self.receiver?.0))
    }
}

/// The channels by name, or why the parts are not composable.
pub fn channels<'a>(parts: &[Part<'a>]) -> Result<IndexMap<&'a str, Channel>, ComposeError> {
    let mut channels: IndexMap<&str, Channel> = IndexMap::new();
    for (index, &Part { name, net }) in parts.iter().enumerate() {
        if let Some((_, flaw)) = port_flaw(net) {
            return Err(ComposeError::Unfit(format!("in “{name}”, {flaw}")));
        }
        for (place, port) in ports(net) {
            let title = net.name(place);
            let channel = channels.entry(title).or_default();
            if [channel.sender, channel.receiver].iter().flatten().any(|(it, _)| *it == index) {
                return Err(ComposeError::Unfit(format!("“{name}” has two ports named “{title}”")));
            }
            let (end, kind) = match port {
                Port::Input => (&mut channel.receiver, "input"),
                Port::Output => (&mut channel.sender, "output"),
            };
            if let Some((other, _)) = end.replace((index, place)) {
                let other = parts[other].name;
                return Err(ComposeError::Unfit(format!(
                    "“{other}” and “{name}” are not composable: “{title}” is an {kind} of both"
                )));
            }
        }
    }
    Ok(channels)
}

/// ⊕: each output and the input of the same name become one inner place.
pub fn by_places(parts: &[Part]) -> Result<Composed, ComposeError> {
    join(parts, true)
}

/// The skeleton of ⊕: ports that find no partner are left out.
pub fn closed(parts: &[Part]) -> Result<Composed, ComposeError> {
    join(parts, false)
}

fn join(parts: &[Part], keep_ports: bool) -> Result<Composed, ComposeError> {
    let channels = channels(parts)?;
    let mut assembly = Assembly::new(parts, Semantics::PlaceTransition);
    for (index, Part { net, .. }) in parts.iter().enumerate() {
        for place in net.places() {
            let channel = net.place(place).port.and_then(|_| channels.get(net.name(place)));
            match channel.map(|it| it.sender.zip(it.receiver)) {
                Some(None) if !keep_ports => {}
                None | Some(None) => {
                    assembly.copy_place(index, place, |_| {});
                }
                Some(Some((sender, receiver))) => {
                    let (other, partner) = if sender.0 == index { receiver } else { sender };
                    if other > index {
                        let fused = assembly.copy_place(index, place, |it| it.port = None);
                        assembly.merge_place(other, partner, fused);
                    }
                }
            }
        }
    }
    assembly.copy_transitions()?;
    assembly.add_final_markings(goal);
    assembly.build()
}
