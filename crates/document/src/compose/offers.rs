//! The steps that a service can take and stay sound, each with its theorem's hypotheses.

use refinet_core::Budget;
use refinet_core::compose::services::{
    Host, Link, SynchronisedPair, TreeMemory, by_places, channels, closed, synchronised_pairs,
    workflow_ends,
};
use refinet_core::compose::{Argument, ComposeError, Composed, Part};
use refinet_core::net::Net;

use super::operands::net_of;
use super::{By, Operands, Stock};
use crate::model::{Id, Project, Sheet};

/// More of the project's own nets than this would crowd the offer.
const MOST_GUESTS: usize = 8;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Offers {
    /// For any place of the service; a tree has none.
    pub outsourcing: Option<Argument>,
    /// The workflows that a place can be refined by.
    pub refinements: Vec<(Sheet, Argument)>,
    pub pairs: Vec<PairOffer>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PairOffer {
    /// The waiting place and the working one, each after its service.
    pub places: [(Id, Id); 2],
    /// Those of the two that the sheet asked about shows, by their ids there.
    pub shown: Vec<Id>,
    pub refinements: Vec<(Couple, Argument)>,
}

/// Two workflows that talk to one another, for the waiting place and the working one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Couple {
    /// It can follow “refine both by”.
    pub title: String,
    pub sheets: [Sheet; 2],
}

type Guest = (Sheet, Net);

fn part((sheet, net): &Guest) -> Part<'_> {
    Part { name: &sheet.name, net }
}

impl Project {
    /// For a service, or for a whole tree.
    pub fn offers(
        &self,
        sheet: &Sheet,
        memory: &TreeMemory,
        budget: &Budget,
    ) -> Result<Offers, ComposeError> {
        self.offers_of(None, sheet, memory, budget)
    }

    /// With these workflows, if any are given, in place of the project's own.
    pub fn offers_of(
        &self,
        given: Option<&[Sheet]>,
        sheet: &Sheet,
        memory: &TreeMemory,
        budget: &Budget,
    ) -> Result<Offers, ComposeError> {
        let is_tree = sheet.composition.is_live() && sheet.composition.by == Some(By::Places);
        let operands = match if is_tree { Some(sheet) } else { self.tree_of(&sheet.id) } {
            Some(tree) => Operands::in_tree_order(self, tree)?,
            None => Operands::of(self, [&sheet.id])?,
        };
        let (parts, ids) = (operands.parts(), operands.ids());
        let links = memory.check(&parts, budget)?.links;
        let own = ids.iter().position(|id| *id == sheet.id);
        let guests = given
            .map_or_else(|| self.guests(ids), |it| it.iter().cloned().filter_map(guest).collect());
        let mut offers = Offers::default();
        let mut add_pairs =
            |scope: &[usize], whole: &Composed, pairs: &[SynchronisedPair], host: &Host| {
                let couples = couples(&guests);
                let judge = |(title, [c, d]): &(String, [Guest; 2])| {
                    let couple =
                        Couple { title: title.clone(), sheets: [c.0.clone(), d.0.clone()] };
                    (couple, host.refining_pair(part(c), part(d), budget))
                };
                let refinements: Vec<_> =
                    couples.iter().filter(|_| !pairs.is_empty()).map(judge).collect();
                for pair in pairs {
                    let places = [pair.waiting, pair.working].map(|place| {
                        let origin = whole.origins(place)[0];
                        let service = scope[origin.part];
                        (ids[service].clone(), Id::from(parts[service].net.id(origin.node)))
                    });
                    let shown = places.iter().filter(|it| it.0 == sheet.id).map(|it| it.1.clone());
                    let (shown, refinements) = (shown.collect(), refinements.clone());
                    offers.pairs.push(PairOffer { places, shown, refinements });
                }
            };
        let members = |scope: &[usize]| scope.iter().map(|at| parts[*at]).collect::<Vec<_>>();
        let matters = |link: &&Link| own.is_none_or(|own| [link.parent, link.child].contains(&own));
        for link in links.iter().filter(matters).filter(|it| !it.check.synchronised.is_empty()) {
            let host = Host::check(&members(&link.parts), budget)?;
            add_pairs(&link.parts, &link.check.pair, &link.check.synchronised, &host);
        }
        let Some(own) = own else {
            self.show_in_tree(sheet, &mut offers.pairs)?;
            return Ok(offers);
        };
        let host = Host::check(&members(&memory.scope(&parts, &links, own, budget)?), budget)?;
        let alone = closed(&[parts[own]])?;
        add_pairs(
            &[own],
            &alone,
            &synchronised_pairs(&alone.net, budget).unwrap_or_default(),
            &host,
        );
        offers.outsourcing = Some(host.outsourcing());
        for guest in Stock::workflows().into_iter().filter_map(guest).chain(guests) {
            let argument = host.refining(parts[own], part(&guest), budget);
            offers.refinements.push((guest.0, argument));
        }
        Ok(offers)
    }

    /// The project's open workflow nets, other than these services.
    fn guests(&self, services: &[Id]) -> Vec<Guest> {
        let others = self.nets.iter().filter(|sheet| !services.contains(&sheet.id));
        let drawn = others.filter(|sheet| sheet.composition.by.is_none());
        drawn.filter_map(|sheet| guest(sheet.standing_alone())).take(MOST_GUESTS).collect()
    }

    fn show_in_tree(&self, tree: &Sheet, pairs: &mut [PairOffer]) -> Result<(), ComposeError> {
        let operands = Operands::of(self, tree.composition.parts())?;
        let parts = operands.parts();
        let whole = by_places(&parts)?;
        for place in whole.net.places() {
            let origin = whole.origins(place)[0];
            let own = (
                operands.ids()[origin.part].clone(),
                parts[origin.part].net.id(origin.node).into(),
            );
            for pair in pairs.iter_mut().filter(|pair| pair.places.contains(&own)) {
                pair.shown.push(whole.net.id(place).into());
            }
        }
        Ok(())
    }
}

fn guest(sheet: Sheet) -> Option<Guest> {
    let net = net_of(&sheet).ok().filter(|net| workflow_ends(net).is_ok())?;
    Some((sheet, net))
}

/// The stock pair, and each two of the guests that share a channel, in both orders.
fn couples(guests: &[Guest]) -> Vec<(String, [Guest; 2])> {
    let [ask, answer] = Stock::pair().map(guest);
    let all = guests.iter().flat_map(|one| guests.iter().map(move |other| [one, other]));
    let talking = all.filter(|couple| {
        channels(&couple.map(part)).is_ok_and(|found| found.values().any(|it| it.joins().is_some()))
    });
    let stock = ask.zip(answer).map(|it| ("A question and its answer".to_owned(), it.into()));
    let titled =
        |[c, d]: [&Guest; 2]| (format!("{} and {}", c.0.name, d.0.name), [c.clone(), d.clone()]);
    stock.into_iter().chain(talking.map(titled)).collect()
}
