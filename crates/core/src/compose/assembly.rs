//! What all compositions share: copying nodes into one net, and remembering where each came from.

use foldhash::HashSet;

use crate::Budget;
use crate::net::{
    ArcKind, Marking, Net, NetBuilder, NetError, Node, Place, PlaceId, Semantics, Transition,
    TransitionId,
};
use crate::structure::SequentialComponents;
use crate::words::grouped;

/// Fusing multiplies transitions; beyond this many the result is of no use to anyone.
pub(super) const MOST_TRANSITIONS: usize = 50_000;

/// An operand, with what to call it in messages.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    /// What to call it.
    pub name: &'a str,
    /// Its net.
    pub net: &'a Net,
}

/// A node of the operand at position `part`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The operand's position.
    pub part: usize,
    /// The node in its net.
    pub node: Node,
}

/// Why some nets cannot be composed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ComposeError {
    /// The operands do not meet the operation's definition; the text says how.
    #[error("{0}")]
    Unfit(String),
    /// Fusing would make too many transitions.
    #[error("fusing would make more than {} transitions", grouped(MOST_TRANSITIONS))]
    TooLarge,
    /// The result is no valid net.
    #[error(transparent)]
    Net(#[from] NetError),
}

/// Something in a composition that its maker may not have meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// What is odd.
    pub text: String,
    /// In the composed net.
    pub nodes: Vec<Node>,
}

/// A composed net, which knows where each node came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Composed {
    /// The whole.
    pub net: Net,
    /// What may not have been meant.
    pub remarks: Vec<Remark>,
    origins: Vec<Vec<Origin>>,
}

impl Composed {
    /// One for a copied node, several for a fused one, none for a channel made from labels.
    pub fn origins(&self, node: impl Into<Node>) -> &[Origin] {
        &self.origins[self.net.node_index(node)]
    }

    /// What the node is in one operand, if it has a share in it.
    pub fn origin_in(&self, part: usize, node: impl Into<Node>) -> Option<Node> {
        self.origins(node).iter().find(|origin| origin.part == part).map(|origin| origin.node)
    }
}

/// Where the arcs of an operand's place go: those into it, and all others.
#[derive(Clone, Copy)]
struct Ends {
    entry: PlaceId,
    exit: PlaceId,
}

pub(super) struct Assembly<'a> {
    parts: &'a [Part<'a>],
    pub(super) builder: NetBuilder,
    /// The operands' ids, which no invented id may take.
    reserved: HashSet<&'a str>,
    used: HashSet<String>,
    ends: Vec<Vec<Option<Ends>>>,
    /// For an operand that loses its elementary firing rule, the places where that could matter.
    contacts: Vec<Option<Vec<PlaceId>>>,
    place_origins: Vec<Vec<Origin>>,
    transition_origins: Vec<Vec<Origin>>,
    pub(super) remarks: Vec<Remark>,
}

impl<'a> Assembly<'a> {
    pub(super) fn new(parts: &'a [Part<'a>], semantics: Semantics) -> Self {
        let ids = |part: &'a Part| part.net.nodes().map(|node| part.net.id(node));
        let loses_rule = |part: &Part| {
            (part.net.semantics(), semantics) == (Semantics::Elementary, Semantics::PlaceTransition)
        };
        Self {
            parts,
            builder: NetBuilder::new(semantics),
            reserved: parts.iter().flat_map(ids).collect(),
            used: HashSet::default(),
            ends: parts.iter().map(|part| vec![None; part.net.place_count()]).collect(),
            contacts: parts.iter().map(|it| loses_rule(it).then(|| contacts(it.net))).collect(),
            place_origins: Vec::new(),
            transition_origins: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// The first operand to use an id keeps it; the others get their position after it.
    fn own_id(&mut self, part: usize, id: &str) -> String {
        if self.used.insert(id.to_owned()) { id.to_owned() } else { self.numbered(id, part + 1) }
    }

    fn invented_id(&mut self, id: &str) -> String {
        let free = !self.reserved.contains(id) && self.used.insert(id.to_owned());
        if free { id.to_owned() } else { self.numbered(id, 2) }
    }

    fn numbered(&mut self, id: &str, mut number: usize) -> String {
        loop {
            let numbered = format!("{id}_{number}");
            if !self.reserved.contains(numbered.as_str()) && self.used.insert(numbered.clone()) {
                return numbered;
            }
            number += 1;
        }
    }

    /// Copies a place with its tokens, after `change` has had its say.
    pub(super) fn copy_place(
        &mut self,
        part: usize,
        place: PlaceId,
        change: impl FnOnce(&mut Place),
    ) -> PlaceId {
        let net = self.parts[part].net;
        let mut copy = net.place(place).clone();
        change(&mut copy);
        let id = self.own_id(part, &copy.id);
        if copy.name.is_empty() && copy.port.is_some() && id != copy.id {
            // A port without a name goes by its id, and must still meet its partner.
            copy.name.clone_from(&copy.id);
        }
        copy.id = id;
        let copy = self.builder.place(copy, net.initial()[place]);
        self.place_origins.push(Vec::new());
        self.merge_place(part, place, copy);
        copy
    }

    /// Makes an operand's place one with a place that is there already.
    pub(super) fn merge_place(&mut self, part: usize, place: PlaceId, into: PlaceId) {
        self.note_origin(part, place, into);
        self.redirect(part, place, into, into);
    }

    /// As [`merge_place`](Self::merge_place), but the operand's arcs are left out.
    pub(super) fn note_origin(&mut self, part: usize, place: PlaceId, of: PlaceId) {
        self.place_origins[of.index()].push(Origin { part, node: place.into() });
    }

    pub(super) fn redirect(&mut self, part: usize, place: PlaceId, entry: PlaceId, exit: PlaceId) {
        self.ends[part][place.index()] = Some(Ends { entry, exit });
    }

    pub(super) fn image(&self, part: usize, place: PlaceId) -> Option<PlaceId> {
        self.ends[part][place.index()].map(|ends| ends.exit)
    }

    pub(super) fn new_place(&mut self, name: &str) -> PlaceId {
        let id = self.invented_id(name);
        self.place_origins.push(Vec::new());
        self.builder.place(Place::new(id, name), 0)
    }

    /// One transition that does what all the members do. Arcs to places not copied are left out.
    pub(super) fn fuse(
        &mut self,
        members: &[(usize, TransitionId)],
    ) -> Result<TransitionId, ComposeError> {
        if members.len() > 1 && self.transition_origins.len() >= MOST_TRANSITIONS {
            return Err(ComposeError::TooLarge);
        }
        let parts = self.parts;
        let given = || members.iter().map(|(part, it)| parts[*part].net.transition(*it));
        let ids = distinct(given().map(|it| it.id.as_str()));
        let id = match (ids.as_slice(), members.first()) {
            ([only], Some((part, _))) => self.own_id(*part, only),
            _ => self.invented_id(&ids.join("_")),
        };
        let name = distinct(given().map(|it| it.name.as_str())).join(" + ");
        let label = given().find_map(|it| it.label.clone());
        let fused = self.builder.transition(Transition::new(id, name, label));
        for &(part, transition) in members {
            self.copy_arcs(part, transition, fused);
        }
        let origins = members.iter().map(|&(part, it)| Origin { part, node: it.into() });
        self.transition_origins.push(origins.collect());
        Ok(fused)
    }

    pub(super) fn copy_transitions(&mut self) -> Result<(), ComposeError> {
        for (index, part) in self.parts.iter().enumerate() {
            for transition in part.net.transitions() {
                self.fuse(&[(index, transition)])?;
            }
        }
        Ok(())
    }

    fn copy_arcs(&mut self, part: usize, transition: TransitionId, to: TransitionId) {
        let net = self.parts[part].net;
        for arc in net.arcs_of(transition) {
            let Some(ends) = self.ends[part][arc.place.index()] else { continue };
            if arc.kind != ArcKind::Output {
                self.builder.arc(ends.exit, to, arc.kind, arc.weight);
                continue;
            }
            self.builder.arc(ends.entry, to, arc.kind, arc.weight);
            let blocks = self.contacts[part].as_ref().is_some_and(|places| {
                places.binary_search(&arc.place).is_ok()
                    || net.inputs(transition).contains(&arc.place)
            });
            if blocks {
                self.builder.arc(ends.entry, to, ArcKind::Inhibitor, 1);
            }
        }
    }

    /// Adds an operand's marking to the final one.
    pub(super) fn finish_with(&mut self, part: usize, marking: &Marking) {
        let ends = &self.ends[part];
        let images = marking.marked().filter_map(|(at, held)| Some((ends[at.index()]?.exit, held)));
        self.builder.finish_with(images);
    }

    /// Declares the sum of the operands' final markings, if each has one.
    pub(super) fn add_final_markings(&mut self, goal: impl Fn(&Net) -> Option<Marking>) {
        let goals: Vec<_> = self.parts.iter().map(|part| goal(part.net)).collect();
        match goals.iter().position(Option::is_none) {
            None => {
                for (part, goal) in goals.iter().flatten().enumerate() {
                    self.finish_with(part, goal);
                }
            }
            Some(lacking) if self.parts.iter().any(|it| it.net.final_marking().is_some()) => {
                let name = self.parts[lacking].name;
                let text = format!("“{name}” has no final marking, so the whole has none");
                self.remarks.push(Remark { text, nodes: Vec::new() });
            }
            Some(_) => {}
        }
    }

    pub(super) fn build(mut self) -> Result<Composed, ComposeError> {
        self.place_origins.append(&mut self.transition_origins);
        Ok(Composed {
            net: self.builder.build()?,
            remarks: self.remarks,
            origins: self.place_origins,
        })
    }
}

fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut kept = Vec::new();
    for text in texts {
        if !text.is_empty() && !kept.contains(&text) {
            kept.push(text);
        }
    }
    kept
}

/// The sorted inner places whose token may block a producer: those in no sequential component.
/// An inhibitor arc too many changes nothing, so a search that is cut short names them all.
fn contacts(net: &Net) -> Vec<PlaceId> {
    let inner: Vec<PlaceId> = net.places().filter(|it| net.place(*it).port.is_none()).collect();
    let budget = Budget::default().with_time(std::time::Duration::from_secs(1));
    let skeleton = super::services::skeleton(net);
    match SequentialComponents::new(&skeleton, &budget).cover() {
        Ok(cover) => cover.uncovered.iter().map(|place| inner[place.index()]).collect(),
        Err(_) => inner,
    }
}
