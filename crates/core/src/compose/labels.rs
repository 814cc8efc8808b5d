//! Composition by labels: `x!` and `x?` meet in a channel, and other shared labels fuse.

use indexmap::IndexMap;

use super::assembly::{Assembly, ComposeError, Composed, Part, Remark};
use crate::net::{Node, PlaceId, Semantics, TransitionId};

type Member = (usize, TransitionId);

#[derive(Default)]
struct Channel {
    senders: Vec<Member>,
    receivers: Vec<Member>,
}

impl Channel {
    fn is_joined(&self) -> bool {
        !self.senders.is_empty() && !self.receivers.is_empty()
    }
}

/// Who takes part in which channel and which synchronous step.
#[derive(Default)]
pub(super) struct Interactions<'a> {
    channels: IndexMap<&'a str, Channel>,
    /// For each label, its transitions in each part that uses it.
    steps: IndexMap<&'a str, Vec<Vec<Member>>>,
}

impl<'a> Interactions<'a> {
    pub(super) fn of(parts: &[Part<'a>]) -> Self {
        let mut found = Self::default();
        for (index, Part { net, .. }) in parts.iter().enumerate() {
            for transition in net.transitions() {
                let Some(label) = net.label(transition) else { continue };
                let member = (index, transition);
                let channel = |mark| label.strip_suffix(mark).filter(|name| !name.is_empty());
                if let Some(name) = channel('!') {
                    found.channels.entry(name).or_default().senders.push(member);
                } else if let Some(name) = channel('?') {
                    found.channels.entry(name).or_default().receivers.push(member);
                } else {
                    let users = found.steps.entry(label).or_default();
                    match users.last_mut().filter(|members| members[0].0 == index) {
                        Some(members) => members.push(member),
                        None => users.push(vec![member]),
                    }
                }
            }
        }
        found.steps.retain(|_, users| users.len() > 1);
        found
    }

    /// Whether a transition with this label sends, receives or synchronises.
    pub(super) fn involves(&self, label: &str) -> bool {
        let channel = label.strip_suffix(['!', '?']).and_then(|name| self.channels.get(name));
        channel.is_some_and(Channel::is_joined) || self.steps.contains_key(label)
    }

    /// A channel whose place lies inside a part, which then does not behave alone as it does in
    /// the whole.
    pub(super) fn inner_channel(&self, parts: &[Part]) -> Option<&'a str> {
        let mut channels = self.channels.iter();
        channels.find(|(name, it)| existing_channel(parts, name, it).is_some()).map(|it| *it.0)
    }
}

/// The parts side by side, joined where their labels say so. A label that several parts use fuses
/// one transition from each of them, in every combination.
///
/// ```
/// use refinet_core::compose::{Part, by_labels};
///
/// let (shop, buyer) = ("pay: open > paid; init open".parse()?, "pay: a > b; init a".parse()?);
/// let whole = by_labels(&[Part { name: "shop", net: &shop }, Part { name: "buyer", net: &buyer }])?;
/// assert_eq!((whole.net.place_count(), whole.net.transition_count()), (4, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn by_labels(parts: &[Part]) -> Result<Composed, ComposeError> {
    let interactions = Interactions::of(parts);
    let elementary = parts.iter().all(|part| part.net.semantics() == Semantics::Elementary)
        && !interactions.channels.values().any(Channel::is_joined);
    let semantics = if elementary { Semantics::Elementary } else { Semantics::PlaceTransition };
    let mut assembly = Assembly::new(parts, semantics);
    let mut copies: Vec<Vec<Option<TransitionId>>> = Vec::new();
    for (index, Part { net, .. }) in parts.iter().enumerate() {
        for place in net.places() {
            assembly.copy_place(index, place, |_| {});
        }
        let fuses = |it| net.label(it).is_some_and(|label| interactions.steps.contains_key(label));
        let copy = |it| (!fuses(it)).then(|| assembly.fuse(&[(index, it)])).transpose();
        copies.push(net.transitions().map(copy).collect::<Result<_, _>>()?);
    }
    for users in interactions.steps.values() {
        fuse_all(&mut assembly, users)?;
    }
    for (name, channel) in &interactions.channels {
        connect(&mut assembly, parts, &copies, name, channel);
    }
    if parts.iter().any(|part| part.net.final_marking().is_some()) {
        assembly.add_final_markings(|net| net.goal());
    }
    assembly.build()
}

/// Fuses each choice of one member from every list.
pub(super) fn fuse_all(assembly: &mut Assembly, lists: &[Vec<Member>]) -> Result<(), ComposeError> {
    let choices = lists.iter().try_fold(1usize, |count, list| count.checked_mul(list.len()));
    for choice in 0..choices.ok_or(ComposeError::TooLarge)? {
        let mut rest = choice;
        let members = lists.iter().map(|list| {
            let member = list[rest % list.len()];
            rest /= list.len();
            member
        });
        assembly.fuse(&members.collect::<Vec<_>>())?;
    }
    Ok(())
}

fn connect(
    assembly: &mut Assembly,
    parts: &[Part],
    copies: &[Vec<Option<TransitionId>>],
    name: &str,
    channel: &Channel,
) {
    let copy = |&(part, transition): &Member| copies[part][transition.index()];
    let members = || channel.senders.iter().chain(&channel.receivers);
    if !channel.is_joined() {
        let text = if channel.senders.is_empty() {
            format!("channel “{name}” has no sender, so “{name}?” waits for nothing")
        } else {
            format!("channel “{name}” has no receiver, so “{name}!” sends nothing")
        };
        let nodes = members().filter_map(copy).map(Node::from).collect();
        assembly.remarks.push(Remark { text, nodes });
        return;
    }
    let built = existing_channel(parts, name, channel);
    let place = built.and_then(|(part, place)| assembly.image(part, place));
    let place = place.unwrap_or_else(|| assembly.new_place(name));
    let is_loose = |member: &&Member| built.is_none_or(|(part, _)| part != member.0);
    for sender in channel.senders.iter().filter(is_loose).filter_map(copy) {
        assembly.builder.output(sender, place);
    }
    for receiver in channel.receivers.iter().filter(is_loose).filter_map(copy) {
        assembly.builder.input(place, receiver);
    }
}

/// A part that is itself a composition has the channel's place already.
fn existing_channel(parts: &[Part], name: &str, channel: &Channel) -> Option<(usize, PlaceId)> {
    parts.iter().enumerate().find_map(|(index, Part { net, .. })| {
        let own = |members: &[Member]| -> Vec<TransitionId> {
            members.iter().filter(|(part, _)| *part == index).map(|(_, it)| *it).collect()
        };
        let (senders, receivers) = (own(&channel.senders), own(&channel.receivers));
        let place = net.outputs(*senders.first()?).iter().find(|place| {
            net.name(**place) == name
                && net.producers(**place) == senders
                && net.consumers(**place) == receivers
        });
        Some((index, *place.filter(|_| !receivers.is_empty())?))
    })
}
