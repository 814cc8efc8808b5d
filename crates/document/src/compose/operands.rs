//! The nets that some sheets draw, in the form that the mathematics takes.

use refinet_core::Budget;
use refinet_core::compose::services::{Channel, channels};
use refinet_core::compose::{Argument, ComposeError, Gluing, Ground, Part, Square, by_pattern};
use refinet_core::morphism::NodeMap;
use refinet_core::net::{Net, Node};

use super::By;
use crate::model::{Id, Project, Sheet};

#[derive(Clone, Debug, PartialEq)]
pub struct Operands {
    ids: Vec<Id>,
    names: Vec<String>,
    nets: Vec<Net>,
}

pub(super) fn unfit(why: impl Into<String>) -> ComposeError {
    ComposeError::Unfit(why.into())
}

pub(super) fn net_of(sheet: &Sheet) -> Result<Net, ComposeError> {
    if sheet.is_coloured() {
        let why = "has colours, and the theory of interfaces and services knows none";
        return Err(unfit(format!("“{}” {why}", sheet.name)));
    }
    skeleton_of(sheet)
}

/// For building only: no verdict on a coloured net follows from its skeleton.
pub(super) fn skeleton_of(sheet: &Sheet) -> Result<Net, ComposeError> {
    if let Some(trouble) = sheet.composition.trouble() {
        return Err(unfit(format!("“{}” cannot be built: {trouble}", sheet.name)));
    }
    if sheet.is_coloured() { super::colouring::skeleton(sheet) } else { Ok(sheet.to_net()?) }
}

impl Operands {
    pub(crate) fn of<'a>(
        project: &Project,
        ids: impl IntoIterator<Item = &'a Id>,
    ) -> Result<Self, ComposeError> {
        Self::by(project, ids, net_of)
    }

    pub(super) fn by<'a>(
        project: &Project,
        ids: impl IntoIterator<Item = &'a Id>,
        net_of: fn(&Sheet) -> Result<Net, ComposeError>,
    ) -> Result<Self, ComposeError> {
        let mut this = Self { ids: Vec::new(), names: Vec::new(), nets: Vec::new() };
        for id in ids {
            let sheet = project.net(id).ok_or_else(|| unfit(format!("there is no net “{id}”")))?;
            this.nets.push(net_of(sheet)?);
            this.names.push(sheet.name.clone());
            this.ids.push(id.clone());
        }
        Ok(this)
    }

    /// The services of a tree: the root, then each after the one through which it is reached,
    /// then those that are not wired to the root.
    pub fn in_tree_order(project: &Project, tree: &Sheet) -> Result<Self, ComposeError> {
        let given = Self::of(project, tree.composition.parts())?;
        let joins: Vec<_> = channels(&given.parts())?.values().filter_map(Channel::joins).collect();
        let mut order: Vec<usize> = Vec::new();
        for start in 0..given.ids.len() {
            let mut open = vec![start];
            while let Some(service) = open.pop() {
                if order.contains(&service) {
                    continue;
                }
                order.push(service);
                let ends = joins.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
                let mut next: Vec<_> = ends.filter(|it| it.0 == service).map(|it| it.1).collect();
                next.sort_unstable_by(|a, b| b.cmp(a));
                open.extend(next);
            }
        }
        fn arranged<T: Clone>(items: &[T], order: &[usize]) -> Vec<T> {
            order.iter().map(|index| items[*index].clone()).collect()
        }
        Ok(Self {
            ids: arranged(&given.ids, &order),
            names: arranged(&given.names, &order),
            nets: arranged(&given.nets, &order),
        })
    }

    pub fn ids(&self) -> &[Id] {
        &self.ids
    }

    pub fn parts(&self) -> Vec<Part<'_>> {
        self.names.iter().zip(&self.nets).map(|(name, net)| Part { name, net }).collect()
    }
}

impl Project {
    /// The ground on which a composition by labels is sound. Each part's pattern is the top of its
    /// chain of refinements.
    pub fn ground(&self, whole: &Sheet, budget: &Budget) -> Result<Ground, ComposeError> {
        self.with_patterns(whole, |pairs| Ground::check(pairs, budget))
    }

    /// That it can always finish, and that it is sound, without exploring it.
    pub fn by_pattern(
        &self,
        whole: &Sheet,
        budget: &Budget,
    ) -> Result<[Argument; 2], ComposeError> {
        self.with_patterns(whole, |pairs| by_pattern(pairs, budget))
    }

    fn with_patterns<T>(
        &self,
        whole: &Sheet,
        judge: impl FnOnce(&[(Part, Part)]) -> Result<T, ComposeError>,
    ) -> Result<T, ComposeError> {
        let ids = whole.composition.parts();
        let refined = Operands::of(self, ids)?;
        let tops = ids.iter().filter_map(|id| Some(&self.chain(id).pop()?.id));
        let abstracted = Operands::of(self, tops)?;
        let pairs = refined.parts().into_iter().zip(abstracted.parts()).enumerate();
        let is_own = |index: usize| ids[index] == abstracted.ids[index];
        let pairs = pairs.map(|(at, (part, top))| (part, if is_own(at) { part } else { top }));
        judge(&pairs.collect::<Vec<_>>())
    }

    /// The square of a composition on an interface.
    pub fn square(&self, whole: &Sheet) -> Result<Square, ComposeError> {
        let (Some(By::Interface { net, gluing }), [first, second]) =
            (whole.composition.by(), whole.composition.parts())
        else {
            return Err(unfit("composition on an interface takes exactly two parts"));
        };
        let operands = Operands::of(self, [first, second, net])?;
        let parts = operands.parts();
        let map = |at: usize| {
            self.interface_map(*gluing, (&operands.ids[at], parts[at]), (net, parts[2]))
        };
        Square::new(*gluing, parts[2], [(parts[0], &map(0)?), (parts[1], &map(1)?)])
    }

    /// α-morphisms if both maps are total, and else N̂-morphisms.
    pub fn likely_gluing(&self, interface: &Id, parts: &[Id]) -> Gluing {
        let is_total = |part: &Id| {
            Operands::of(self, [part, interface]).is_ok_and(|it| {
                let nets = it.parts();
                let map = self.interface_map(Gluing::Alpha, (part, nets[0]), (interface, nets[1]));
                map.is_ok_and(|map| map.is_total())
            })
        };
        if parts.iter().all(is_total) { Gluing::Alpha } else { Gluing::NHat }
    }

    /// The map of the part's bubbles or the one stored between the two; if there are both, α takes
    /// the first and N̂ the second. With neither, equal names and labels correspond.
    fn interface_map(
        &self,
        gluing: Gluing,
        (from, part): (&Id, Part),
        (to, interface): (&Id, Part),
    ) -> Result<NodeMap, ComposeError> {
        let of_bubbles = self.mapping_of_bubbles(from, to).filter(|_| gluing == Gluing::Alpha);
        let Some(mapping) = of_bubbles.or_else(|| self.mapping(from, to)) else {
            return Ok(by_names(part.net, interface.net));
        };
        let refusal = |why| unfit(format!("from “{}” onto “{}”, {why}", part.name, interface.name));
        mapping.function(part.net, interface.net).map_err(refusal)
    }
}

fn by_names(source: &Net, target: &Net) -> NodeMap {
    fn key(net: &Net, node: Node) -> (bool, &str) {
        let label = node.transition().and_then(|transition| net.label(transition));
        (node.is_place(), label.unwrap_or(net.name(node)))
    }
    let named: foldhash::HashMap<_, _> = target.nodes().map(|it| (key(target, it), it)).collect();
    NodeMap::from_fn(source, |node| named.get(&key(source, node)).copied())
}
