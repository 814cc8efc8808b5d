//! New sheets and maps, computed and laid out away from the project and then added in one edit.

use refinet_core::families::NodeRelation;
use refinet_core::graph::TransitionSystem;
use refinet_core::net::Net;
use refinet_core::{Budget, Stopped};

use super::{Element, End, Mapping};
use crate::layout::{self, Options};
use crate::model::{Id, Project, Sheet, SystemSheet};

#[derive(Clone, Debug)]
enum Part {
    Existing(Id),
    Net(Box<Sheet>),
    System(SystemSheet),
}

/// The position of a sheet in an [`Addition`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot(usize);

#[derive(Clone, Debug)]
struct Link {
    from: Slot,
    to: Slot,
    pairs: Vec<(Element, Element)>,
}

#[derive(Clone, Debug, Default)]
pub struct Addition {
    parts: Vec<(Part, End)>,
    links: Vec<Link>,
}

impl Addition {
    pub fn of_net(name: &str, net: &Net, budget: &Budget) -> Result<Self, Stopped> {
        let mut addition = Self::default();
        addition.net(name, net, budget)?;
        Ok(addition)
    }

    pub(crate) fn existing(&mut self, end: &End) -> Slot {
        self.push(Part::Existing(end.sheet.clone()), end.clone())
    }

    pub(crate) fn net(&mut self, name: &str, net: &Net, budget: &Budget) -> Result<Slot, Stopped> {
        let mut sheet = Sheet::from_net(name, net);
        layout::lay_out(&mut sheet, &Options::default(), budget)?;
        Ok(self.drawn(sheet, net))
    }

    /// `net` is the one that the sheet draws.
    pub(crate) fn drawn(&mut self, sheet: Sheet, net: &Net) -> Slot {
        let end = End::of_net(Id::default(), &sheet.name, net);
        self.push(Part::Net(Box::new(sheet)), end)
    }

    pub(crate) fn system(
        &mut self,
        name: &str,
        system: &TransitionSystem,
        budget: &Budget,
    ) -> Result<Slot, Stopped> {
        let mut sheet = SystemSheet::from_system(name, system);
        sheet.lay_out(budget)?;
        Ok(self.push(Part::System(sheet), End::of_system(Id::default(), name, system)))
    }

    fn push(&mut self, part: Part, end: End) -> Slot {
        self.parts.push((part, end));
        Slot(self.parts.len() - 1)
    }

    pub(crate) fn link(&mut self, from: Slot, to: Slot, relation: &NodeRelation) {
        let (ours, theirs) = (&self.parts[from.0].1, &self.parts[to.0].1);
        let elements = |(node, image)| (ours.element(node).clone(), theirs.element(image).clone());
        self.links.push(Link { from, to, pairs: relation.pairs().map(elements).collect() });
    }

    /// Returns the id of the first sheet, which is the one to show.
    pub fn add_to(&self, project: &mut Project) -> Option<Id> {
        self.add_all(project).0.into_iter().next()
    }

    /// Returns the ids of the sheets that are new, and the maps.
    pub fn add_and_list(&self, project: &mut Project) -> (Vec<Id>, Vec<Mapping>) {
        let (ids, maps) = self.add_all(project);
        let new =
            ids.into_iter().zip(&self.parts).filter(|(_, it)| !matches!(it.0, Part::Existing(_)));
        (new.map(|(id, _)| id).collect(), maps)
    }

    fn add_all(&self, project: &mut Project) -> (Vec<Id>, Vec<Mapping>) {
        let add = |(part, _): &(Part, End)| match part {
            Part::Existing(id) => id.clone(),
            Part::Net(sheet) => project.add((**sheet).clone()),
            Part::System(system) => project.add_system(system.clone()),
        };
        let ids: Vec<Id> = self.parts.iter().map(add).collect();
        let map = |Link { from, to, pairs }: &Link| {
            Mapping::new(ids[from.0].clone(), ids[to.0].clone(), pairs.clone())
        };
        let maps: Vec<Mapping> = self.links.iter().map(map).collect();
        maps.iter().for_each(|it| project.maps.set(it.clone()));
        (ids, maps)
    }
}
