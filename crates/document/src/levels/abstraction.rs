//! A sheet beside its abstract net, whether that is another sheet or the live quotient.

use std::sync::Arc;

use kurbo::{Point, Rect};
use refinet_core::morphism::{Morphism, NodeMap};
use refinet_core::net::{Net, Node};

use super::{Refinement, Region, RegionKind, live};
use crate::model::{Id, Project, Sheet};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Abstraction {
    pub refined: Net,
    pub net: Net,
    /// The drawing of `net`, with its nodes in the same order.
    /// That of a live quotient is in no project.
    pub sheet: Arc<Sheet>,
    pub map: NodeMap,
    pub is_live: bool,
    pub bubbles: Vec<Bubble>,
    /// The nodes that are meant to have no image.
    pub added: Vec<Node>,
}

/// Several nodes with one image: a bubble proper, a subprocess, or a group of transitions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bubble {
    pub image: Node,
    /// It has the id and the name of the image.
    pub region: Region,
}

impl std::ops::Deref for Bubble {
    type Target = Region;

    fn deref(&self) -> &Region {
        &self.region
    }
}

impl Project {
    /// The sheet beside the net that it refines, or else beside its quotient.
    pub fn abstraction(&self, sheet: &Id) -> Option<Abstraction> {
        let sheet = self.net(sheet)?;
        match sheet.refinement.target() {
            Some(target) => Abstraction::fixed(sheet, self.net(target)?, &sheet.refinement),
            None => Abstraction::live(sheet),
        }
    }

    /// The sheet beside one further up its chain, under the composite map.
    pub fn abstraction_onto(&self, sheet: &Id, level: &Id) -> Option<Abstraction> {
        Abstraction::fixed(self.net(sheet)?, self.net(level)?, &self.composite(sheet, level)?)
    }
}

impl Abstraction {
    /// For two sheets that are in no project, from pairs of ids.
    pub fn between<'a>(
        sheet: &Sheet,
        target: &Arc<Sheet>,
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Option<Self> {
        let pairs = pairs.into_iter().map(|(node, image)| (node.into(), image.into()));
        Self::fixed(sheet, target, &Refinement::onto(target.id.clone(), pairs))
    }

    pub fn morphism(&self) -> Morphism<'_> {
        Morphism::new(&self.refined, &self.net, &self.map)
    }

    /// The id of a node of the refined net.
    pub fn id(&self, node: Node) -> Id {
        self.refined.id(node).into()
    }

    /// The bubble or group that holds the node.
    pub fn bubble_of(&self, node: Node) -> Option<&Bubble> {
        let image = self.map.get(node)?;
        self.bubbles.iter().find(|bubble| bubble.image == image)
    }

    fn fixed(sheet: &Sheet, target: &Arc<Sheet>, refinement: &Refinement) -> Option<Self> {
        let (refined, net) = (sheet.to_net().ok()?, target.to_net().ok()?);
        let map = refinement.node_map(&refined, &net);
        Some(Self::new(refined, net, target.clone(), map, refinement))
    }

    fn live(sheet: &Sheet) -> Option<Self> {
        let refined = sheet.to_net().ok()?;
        let (drawn, net, map) = live::quotient_sheet(sheet, &refined)?;
        Some(Self {
            is_live: true,
            ..Self::new(refined, net, Arc::new(drawn), map, &sheet.refinement)
        })
    }

    fn new(refined: Net, net: Net, sheet: Arc<Sheet>, map: NodeMap, stored: &Refinement) -> Self {
        let morphism = Morphism::new(&refined, &net, &map);
        let kind = |image: Node| match (image, morphism.preimage(image).first()) {
            (Node::Place(_), _) => RegionKind::Bubble,
            (_, Some(Node::Place(_))) => RegionKind::Subprocess,
            _ => RegionKind::Group,
        };
        let mut images: Vec<(RegionKind, Id, Node)> = net
            .nodes()
            .filter(|image| morphism.preimage(*image).len() > 1)
            .map(|image| (kind(image), net.id(image).into(), image))
            .collect();
        images.sort();
        let bubble = |(hue, (kind, id, image)): (usize, (RegionKind, Id, Node))| {
            let (name, members) = (net.name(image).to_owned(), morphism.preimage(image).to_vec());
            Bubble { image, region: Region { id, name, members, hue, kind } }
        };
        let bubbles = images.into_iter().enumerate().map(bubble).collect();
        let added = stored.added.iter().filter_map(|id| refined.find(id.as_str())).collect();
        Self { refined, net, sheet, map, is_live: false, bubbles, added }
    }
}

/// The centre of the box round the points.
pub(super) fn middle(points: impl IntoIterator<Item = Point>) -> Point {
    around(points).center()
}

pub(super) fn around(points: impl IntoIterator<Item = Point>) -> Rect {
    let boxes = points.into_iter().map(|point| Rect::from_points(point, point));
    boxes.reduce(|all, next| all.union(next)).unwrap_or_default()
}
