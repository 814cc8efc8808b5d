//! A stored map with its two sheets, in the form that the checkers take.

use indexmap::IndexSet;
use refinet_core::families::{Arrow, Membership, NodeRelation, Object, search};
use refinet_core::graph::TransitionSystem;
use refinet_core::net::{Net, Node, PlaceId, TransitionId};
use refinet_core::{Budget, Reason};

use super::{Element, Mapping};
use crate::model::{Id, Project, SystemSheet};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the map sends “{element}” to “{image}”, but {why}")]
pub struct UnknownPair {
    element: String,
    image: String,
    why: &'static str,
}

/// The elements of one sheet, by their positions as nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct End {
    pub(crate) sheet: Id,
    pub(crate) name: String,
    elements: IndexSet<Element>,
    /// How many of them are places or states; those come first.
    places: usize,
}

impl End {
    pub(crate) fn of_net(sheet: Id, name: &str, net: &Net) -> Self {
        let elements = net.nodes().map(|node| Element::Node(net.id(node).into())).collect();
        Self { sheet, name: name.to_owned(), elements, places: net.place_count() }
    }

    pub(crate) fn of_system(sheet: Id, name: &str, system: &TransitionSystem) -> Self {
        let states = system.states.iter().map(|id| Element::Node(id.as_str().into()));
        let events = system.events.iter().map(|event| Element::Event(event.as_str().into()));
        let elements = states.chain(events).collect();
        Self { sheet, name: name.to_owned(), elements, places: system.states.len() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn element(&self, node: Node) -> &Element {
        &self.elements[self.number(node)]
    }

    /// The node's position among all of them.
    pub fn number(&self, node: Node) -> usize {
        match node {
            Node::Place(place) => place.index(),
            Node::Transition(transition) => self.places + transition.index(),
        }
    }

    pub fn id(&self, node: Node) -> &Id {
        let (Element::Node(id) | Element::Event(id)) = self.element(node);
        id
    }

    pub fn node(&self, element: &Element) -> Option<Node> {
        let at = self.elements.get_index_of(element)?;
        Some(
            at.checked_sub(self.places)
                .map_or(PlaceId::new(at).into(), |it| TransitionId::new(it).into()),
        )
    }

    /// What an id in a map file can mean; `event:` before it rules out a state.
    fn meanings(&self, id: &str) -> [Option<Element>; 2] {
        let events = [Some(id), id.strip_prefix("event:")].into_iter().flatten();
        let mut events = events.map(|event| Element::Event(event.into()));
        let is_known = |element: &Element| self.elements.contains(element);
        [Some(Element::Node(id.into())).filter(is_known), events.find(is_known)]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Objects {
    Nets(Box<Arrow<Net>>),
    Systems(Box<Arrow<TransitionSystem>>),
}

/// It holds no positions, so it stays the same when a node moves.
#[derive(Clone, Debug, PartialEq)]
pub struct Linked {
    pub source: End,
    pub target: End,
    pub(crate) objects: Objects,
}

impl Linked {
    /// Two sheets, each in its project, with nothing related. `None` unless both are nets without
    /// colours, or both transition systems.
    pub fn unrelated(source: (&Project, &Id), target: (&Project, &Id)) -> Option<Self> {
        let net = |(project, id): (&Project, &Id)| {
            let sheet = project.net(id).filter(|sheet| !sheet.is_coloured())?;
            let net = sheet.to_net().ok()?;
            Some((End::of_net(id.clone(), &sheet.name, &net), net))
        };
        let system = |(project, id): (&Project, &Id)| {
            let sheet: &SystemSheet = project.system(id)?;
            Some((
                End::of_system(id.clone(), &sheet.name, &sheet.to_system()),
                sheet.to_titled_system(),
            ))
        };
        let nothing = NodeRelation::default();
        if let (Some((source, ours)), Some((target, theirs))) = (net(source), net(target)) {
            let objects = Objects::Nets(Box::new(Arrow::new(ours, theirs, nothing)));
            return Some(Self { source, target, objects });
        }
        let ((source, ours), (target, theirs)) = (system(source)?, system(target)?);
        Some(Self {
            source,
            target,
            objects: Objects::Systems(Box::new(Arrow::new(ours, theirs, nothing))),
        })
    }

    pub fn of(project: &Project, mapping: &Mapping) -> Option<Self> {
        let unrelated = Self::unrelated((project, mapping.from()), (project, mapping.to()))?;
        Some(unrelated.with(mapping.related()))
    }

    /// Relates these pairs, but for those that name no element of the sheets.
    #[must_use]
    pub fn with(mut self, pairs: impl IntoIterator<Item = (Element, Element)>) -> Self {
        let nodes = |(element, image)| self.source.node(&element).zip(self.target.node(&image));
        let relation = pairs.into_iter().filter_map(nodes).collect();
        match &mut self.objects {
            Objects::Nets(arrow) => arrow.relation = relation,
            Objects::Systems(arrow) => arrow.relation = relation,
        }
        self
    }

    /// Relates the pairs of ids that a map file gives.
    pub fn with_ids(self, pairs: &[(String, String)]) -> Result<Self, UnknownPair> {
        let resolve = |(element, image): &(String, String)| {
            let why = match (self.source.meanings(element), self.target.meanings(image)) {
                ([Some(ours), _], [Some(theirs), _]) | ([_, Some(ours)], [_, Some(theirs)]) => {
                    return Ok((ours, theirs));
                }
                ([None, None], _) => "the source has no such id",
                (_, [None, None]) => "the target has no such id",
                _ => "one is a state and the other an event",
            };
            Err(UnknownPair { element: element.clone(), image: image.clone(), why })
        };
        let pairs: Vec<_> = pairs.iter().map(resolve).collect::<Result<_, _>>()?;
        Ok(self.with(pairs))
    }

    pub fn relation(&self) -> &NodeRelation {
        match &self.objects {
            Objects::Nets(arrow) => &arrow.relation,
            Objects::Systems(arrow) => &arrow.relation,
        }
    }

    /// The same relation between copies of the two sheets.
    pub fn between(&self, project: &Project, [from, to]: [&Id; 2]) -> Option<Self> {
        Some(Self::unrelated((project, from), (project, to))?.with(self.elements(self.relation())))
    }

    fn elements(&self, relation: &NodeRelation) -> Vec<(Element, Element)> {
        let elements =
            |(node, image)| (self.source.element(node).clone(), self.target.element(image).clone());
        relation.pairs().map(elements).collect()
    }

    /// The relation as a map file gives it.
    pub fn id_pairs(&self) -> Vec<(String, String)> {
        let id = |end: &End, node| match end.element(node) {
            Element::Event(id) if end.node(&Element::Node(id.clone())).is_some() => {
                format!("event:{id}")
            }
            _ => end.id(node).to_string(),
        };
        self.relation()
            .pairs()
            .map(|(node, image)| (id(&self.source, node), id(&self.target, image)))
            .collect()
    }

    /// The key and the symbol of each family that [`find`](Self::find) takes.
    pub fn searchable(&self) -> [(&'static str, &'static str); 2] {
        match self.objects {
            Objects::Nets(_) => search::BETWEEN_NETS,
            Objects::Systems(_) => search::BETWEEN_SYSTEMS,
        }
    }

    /// A morphism of the family that keeps as much of this relation as it can, if there is any.
    pub fn find(&self, key: &str, budget: &Budget) -> Result<Option<Mapping>, Reason> {
        let found = match &self.objects {
            Objects::Nets(arrow) => search::between_nets(arrow, key, budget)?,
            Objects::Systems(arrow) => search::between_systems(arrow, key, budget)?,
        };
        let (from, to) = (self.source.sheet.clone(), self.target.sheet.clone());
        Ok(found.map(|relation| Mapping::new(from, to, self.elements(&relation))))
    }

    pub fn source_name(&self, node: Node) -> &str {
        match &self.objects {
            Objects::Nets(arrow) => arrow.source.node_name(node),
            Objects::Systems(arrow) => arrow.source.node_name(node),
        }
    }

    pub fn target_name(&self, image: Node) -> &str {
        match &self.objects {
            Objects::Nets(arrow) => arrow.target.node_name(image),
            Objects::Systems(arrow) => arrow.target.node_name(image),
        }
    }

    /// The keys of the families that are defined on such sheets.
    pub fn family_keys(&self) -> Vec<&'static str> {
        match self.objects {
            Objects::Nets(_) => Net::FAMILIES.iter().map(|family| family.key()).collect(),
            Objects::Systems(_) => TransitionSystem::FAMILIES.iter().map(|it| it.key()).collect(),
        }
    }

    /// The verdict of each family whose key is `wanted`.
    pub fn memberships(&self, wanted: impl Fn(&str) -> bool, budget: &Budget) -> Vec<Membership> {
        match &self.objects {
            Objects::Nets(arrow) => arrow.memberships(wanted, budget),
            Objects::Systems(arrow) => arrow.memberships(wanted, budget),
        }
    }
}
