//! Edits to a service tree: wiring, and the steps that are correct by construction.

use refinet_core::Budget;
use refinet_core::compose::services::matched::with_partner;
use refinet_core::compose::services::{caller, closed, provider, skeleton};
use refinet_core::compose::{ComposeError, Part};

use super::building::join;
use super::operands::{net_of, unfit};
use super::patterns::drawn;
use super::{By, Composition};
use crate::model::{Id, Project, Sheet};

/// A sheet, and a place on it.
type At<'a> = (&'a Id, &'a Id);

impl Project {
    /// The first service tree that has this sheet as a service.
    pub fn tree_of<'a>(&'a self, service: &'a Id) -> Option<&'a Sheet> {
        self.wholes_of(service).find(|whole| whole.composition.by == Some(By::Places))
    }

    /// Joins an output of one service to an input of another, by giving them one name. Both
    /// services are parts of the tree afterwards.
    pub fn wire(&mut self, tree: &Id, from: At, to: At) -> Result<(), ComposeError> {
        let port = |(sheet, place): At| self.net(sheet)?.places.get(place)?.port;
        if from.0 == to.0 {
            return Err(unfit("a channel joins two different services"));
        }
        if port(from).zip(port(to)).is_none_or(|(one, other)| one == other) {
            return Err(unfit("a channel joins an output to an input"));
        }
        let name = self.net(from.0).map(|sheet| sheet.title(from.1)).unwrap_or_default();
        let parts = self.net(tree).map(|it| it.composition.parts()).unwrap_or_default();
        let is_near = |service| parts.contains(service) || [from.0, to.0].contains(&service);
        let is_shared = self
            .ports()
            .any(|(at, other)| other == name && at != from && at != to && is_near(at.0));
        let name = if is_shared { self.free_channel(name) } else { name.to_owned() };
        [from, to].into_iter().for_each(|at| self.rename_place(at, &name));
        if let Some(tree) = self.net_mut(tree) {
            [from.0, to.0]
                .into_iter()
                .for_each(|service| tree.composition.add_part(service.clone()));
        }
        Ok(())
    }

    /// Parts the port from its partner, by giving it a name of its own.
    pub fn unwire(&mut self, port: At) {
        let name = self.net(port.0).map(|sheet| self.free_channel(sheet.title(port.1)));
        self.rename_place(port, &name.unwrap_or_default());
    }

    /// Has a new child service do what the place stands for, and returns the child. It joins each
    /// tree of the service; if there is none, one is made.
    pub fn outsource(&mut self, (service, place): At) -> Result<Id, ComposeError> {
        let mut host = self.sheet_to_change(service)?;
        let activity = host.title(place).to_owned();
        let [request, reply] =
            ["request", "reply"].map(|word| self.free_channel(&format!("{activity} {word}")));
        let calling = [(0, 0), (0, 160), (0, 320), (140, 80), (140, 240), (0, 80), (0, 240)];
        host.refine_place(place, &drawn("caller", &caller(&activity, &request, &reply), &calling))?;
        let serving = [(0, 80), (-140, 0), (-140, 160), (0, 0), (0, 160)];
        let name = refinet_core::words::sentence(format!("{activity} service"));
        let child =
            drawn(name.trim_end_matches('.'), &provider(&activity, &request, &reply), &serving);
        self.add_child(host, child)
    }

    /// Makes a base pair of the class 𝒩 from a state machine or an acyclic T-net, and returns the
    /// child. It joins the service's trees as an outsourced one does.
    pub fn add_partner(&mut self, service: &Id, budget: &Budget) -> Result<Id, ComposeError> {
        let mut host = self.sheet_to_change(service)?;
        let part = Part { name: &host.name, net: &net_of(&host)? };
        let [parent, partner] = with_partner(part, &|name| self.has_channel(name), budget)?;
        let Sheet { places, transitions, arcs, .. } = host.clone();
        let mut child =
            Sheet { places, transitions, arcs, ..Sheet::new(format!("{} partner", host.name)) };
        child.adopt(&skeleton(&partner));
        child.adopt_ports(&partner, false);
        host.adopt_ports(&parent, true);
        self.add_child(host, child)
    }

    fn add_child(&mut self, host: Sheet, child: Sheet) -> Result<Id, ComposeError> {
        let (service, tree_name) = (&host.id.clone(), format!("{} tree", host.name));
        self.put_back(host);
        let child = self.add(child);
        let trees = self.wholes_of(service).filter(|it| it.composition.by == Some(By::Places));
        let trees: Vec<Id> = trees.map(|tree| tree.id.clone()).collect();
        if trees.is_empty() {
            self.compose(&tree_name, By::Places, vec![service.clone(), child.clone()])?;
        }
        for tree in &trees {
            self.net_mut(tree).into_iter().for_each(|it| it.composition.add_part(child.clone()));
        }
        Ok(child)
    }

    /// Refines two synchronised places by copies of two nets that talk to one another. The copies'
    /// channels get names that are new to the project.
    pub fn refine_pair(&mut self, places: [At; 2], by: [&Sheet; 2]) -> Result<(), ComposeError> {
        let mut names: Vec<(String, String)> = Vec::new();
        let mut changed = self.clone();
        for ((service, place), guest) in places.into_iter().zip(by) {
            let mut guest = guest.clone();
            guest.places.change_all(|id, port| {
                if port.port.is_none() {
                    return;
                }
                let old = if port.name.is_empty() { id.to_string() } else { port.name.clone() };
                let known = names.iter().find(|(known, _)| *known == old).map(|it| it.1.clone());
                let is_taken =
                    |name: &str| self.has_channel(name) || names.iter().any(|it| it.1 == name);
                port.name = known.unwrap_or_else(|| free_name(&old, is_taken));
                names.push((old, port.name.clone()));
            });
            let mut host = changed.sheet_to_change(service)?;
            host.refine_place(place, &guest)?;
            changed.put_back(host);
        }
        *self = changed;
        Ok(())
    }

    /// Some services of a tree alone together, without the ports that stay open, and tinted as in
    /// the tree. It is for looking at, and no part of the project.
    pub fn link_sheet(&self, tree: &Sheet, services: &[Id]) -> Result<Sheet, ComposeError> {
        let mut sheet = Sheet::new("Link");
        sheet.composition.reshape(By::Places, services.to_vec());
        join(self, &mut sheet, closed)?;
        let Composition { parts, built, .. } = &mut sheet.composition;
        parts.clone_from(&tree.composition.parts);
        built.homes.change_all(|_, home| {
            *home = parts.iter().position(|part| *part == services[*home]).unwrap_or_default();
        });
        Ok(sheet)
    }

    fn sheet_to_change(&self, id: &Id) -> Result<Sheet, ComposeError> {
        self.net(id)
            .map(|it| Sheet::clone(it))
            .ok_or_else(|| unfit(format!("there is no net “{id}”")))
    }

    fn put_back(&mut self, sheet: Sheet) {
        if let Some(old) = self.net_mut(&sheet.id) {
            *old = sheet;
        }
    }

    fn rename_place(&mut self, (sheet, place): At, name: &str) {
        if let Some(place) = self.net_mut(sheet).and_then(|sheet| sheet.places.get_mut(place)) {
            name.clone_into(&mut place.name);
        }
    }

    /// Each port of a drawn sheet, with its channel's name.
    fn ports(&self) -> impl Iterator<Item = (At<'_>, &str)> {
        self.nets.iter().filter(|sheet| !sheet.composition.is_live()).flat_map(|sheet| {
            let ports = sheet.places.iter().filter(|(_, place)| place.port.is_some());
            ports.map(|(id, _)| ((&sheet.id, id), sheet.title(id)))
        })
    }

    fn has_channel(&self, name: &str) -> bool {
        self.ports().any(|(_, other)| other == name)
    }

    fn free_channel(&self, wanted: &str) -> String {
        free_name(wanted, |name| self.has_channel(name))
    }
}

fn free_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    if !is_taken(wanted) {
        return wanted.to_owned();
    }
    Id::fresh(&format!("{wanted} "), 2, |name| is_taken(name.as_str())).to_string()
}
