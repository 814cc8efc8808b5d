//! Cuts a sheet into pages that ports and substitution transitions join.

use foldhash::HashMap;
use indexmap::IndexMap;
use kurbo::{Point, Rect, Size};

use crate::formats::pages::Pages;
use crate::layout::squeeze;
use crate::model::{Arc, ArcStyle, Id, Place, Sheet, Transition};

/// The first is the top page, and each comes before its subpages.
#[derive(Default)]
pub(super) struct Page {
    /// With its ports, and a transition for each subpage.
    pub(super) sheet: Sheet,
    /// By their ids on this page.
    pub(super) ports: IndexMap<Id, Port>,
    pub(super) subpages: IndexMap<Id, usize>,
    /// What its nodes and those below it covered on the whole sheet.
    area: Option<Rect>,
}

pub(super) struct Port {
    pub(super) socket: Id,
    takes: bool,
    puts: bool,
}

impl Port {
    pub(super) fn direction(&self) -> &'static str {
        match (self.takes, self.puts) {
            (true, false) => "In",
            (false, true) => "Out",
            _ => "I/O",
        }
    }
}

struct Cutter<'a> {
    sheet: &'a Sheet,
    homes: Pages,
    pages: Vec<Page>,
    /// The port that stands for a place on a page.
    ports: HashMap<(usize, &'a Id), Id>,
}

/// `sheet` has nothing folded.
pub(super) fn cut(sheet: &Sheet) -> Vec<Page> {
    let mut homes = Pages::of(sheet);
    homes.lift_shared_places(sheet);
    let names = std::iter::once(&sheet.name).chain(homes.list.iter().map(|it| &it.name));
    let pages = names.map(|name| Page { sheet: Sheet::new(name), ..Page::default() }).collect();
    let mut cutter = Cutter { sheet, homes, pages, ports: HashMap::default() };
    cutter.add_nodes();
    sheet.arcs.values().for_each(|arc| cutter.add_arc(arc));
    (1..cutter.pages.len()).for_each(|page| cutter.add_substitution(page));
    for index in 0..cutter.pages.len() {
        let subpages = cutter.pages[index].subpages.values();
        let freed = Vec::from_iter(subpages.filter_map(|it| cutter.pages[*it].area));
        cutter.pages[index].tidy(&freed);
    }
    cutter.pages
}

impl<'a> Cutter<'a> {
    fn home(&self, node: &Id) -> usize {
        self.homes.nodes.get(node).map_or(0, |it| it + 1)
    }

    fn outer(&self, page: usize) -> Option<usize> {
        Some(self.homes.list[page.checked_sub(1)?].outer.map_or(0, |it| it + 1))
    }

    fn fresh_id(&self, prefix: &str, number: usize) -> Id {
        Id::fresh(&format!("{prefix}{number}_"), 1, |it| self.sheet.has_node(it))
    }

    fn add_nodes(&mut self) {
        let sheet = self.sheet;
        for (id, at) in sheet.node_ids().zip(sheet.positions()) {
            let home = self.home(id);
            let own = &mut self.pages[home].sheet;
            if let Some(place) = sheet.places.get(id) {
                own.places.insert(id.clone(), place.clone());
            } else if let Some(transition) = sheet.transitions.get(id) {
                own.transitions.insert(id.clone(), transition.clone());
            }
            for page in self.homes.around(home.checked_sub(1)) {
                let area = self.pages[page + 1].area.get_or_insert(Rect::from_points(at, at));
                *area = area.union_pt(at);
            }
        }
        for (id, note) in sheet.notes.iter() {
            let home = sheet.owner_of_note(note.at).map_or(0, |node| self.home(node));
            self.pages[home].sheet.notes.insert(id.clone(), note.clone());
        }
    }

    /// The place, or the port that stands for it. Every page on the way up to it gets one.
    fn reach(&mut self, page: usize, id: &'a Id, takes: bool, puts: bool) -> Id {
        let Some(outer) = self.outer(page).filter(|_| page != self.home(id)) else {
            return id.clone();
        };
        let socket = self.reach(outer, id, takes, puts);
        let fresh = self.fresh_id("port", self.ports.len() + 1);
        let own = self.ports.entry((page, id)).or_insert(fresh).clone();
        let page = &mut self.pages[page];
        if let Some(place) = self.sheet.places.get(id) {
            let colour_set = place.colour_set.clone();
            let port = Place { colour_set, ..Place::new(&place.name, place.at) };
            page.sheet.places.insert(own.clone(), port);
        }
        let port = page.ports.entry(own.clone()).or_insert(Port { socket, takes, puts });
        (port.takes, port.puts) = (port.takes || takes, port.puts || puts);
        own
    }

    fn add_arc(&mut self, arc: &'a Arc) {
        let is_input = self.sheet.places.contains(&arc.from);
        let (place, transition) =
            if is_input { (&arc.from, &arc.to) } else { (&arc.to, &arc.from) };
        let (page, mut drawn) = (self.home(transition), arc.clone());
        let end = self.reach(page, place, is_input, !is_input || arc.style != ArcStyle::Plain);
        if end != *place {
            drawn.bends.clear();
        }
        *(if is_input { &mut drawn.from } else { &mut drawn.to }) = end;
        self.pages[page].sheet.add_arc(drawn);
    }

    fn add_substitution(&mut self, index: usize) {
        let (id, page) = (self.fresh_id("page", index), &self.pages[index]);
        let shape = Transition::new(&page.sheet.name, page.area.unwrap_or_default().center());
        let arcs = page.ports.values().map(|port| match (port.takes, port.puts) {
            (false, _) => Arc::new(id.clone(), port.socket.clone()),
            (true, false) => Arc::new(port.socket.clone(), id.clone()),
            _ => Arc { style: ArcStyle::Read, ..Arc::new(port.socket.clone(), id.clone()) },
        });
        let (arcs, outer) = (Vec::from_iter(arcs), self.outer(index).unwrap_or_default());
        let outer = &mut self.pages[outer];
        arcs.into_iter().for_each(|arc| _ = outer.sheet.add_arc(arc));
        outer.sheet.transitions.insert(id.clone(), shape);
        outer.subpages.insert(id, index);
    }
}

impl Page {
    /// Brings the ports to the page's edge, and closes the room that its subpages took.
    fn tidy(&mut self, freed: &[Rect]) {
        const GAP: f64 = 120.0;
        let edge = self.area.unwrap_or_default().inflate(GAP, GAP);
        let mut taken = Vec::<Point>::new();
        for id in self.ports.keys() {
            let at = self.sheet.position(id).unwrap_or_default();
            let mut at = Point::new(at.x.clamp(edge.x0, edge.x1), at.y.clamp(edge.y0, edge.y1));
            while taken.iter().rev().take(100).any(|it| it.distance(at) < GAP / 2.0) {
                at.y += GAP;
            }
            taken.push(at);
            self.sheet.set_position(id, at);
        }
        if freed.is_empty() {
            return;
        }
        let mut points = Vec::new();
        self.change_points(|at| points.push((*at, Size::ZERO)));
        squeeze(&mut points, Size::new(GAP, GAP), Some(freed));
        let mut points = points.into_iter();
        self.change_points(|at| *at = points.next().map_or(*at, |it| it.0));
    }

    fn change_points(&mut self, mut change: impl FnMut(&mut Point)) {
        self.sheet.places.change_all(|_, it| change(&mut it.at));
        self.sheet.transitions.change_all(|_, it| change(&mut it.at));
        self.sheet.notes.change_all(|_, it| change(&mut it.at));
        self.sheet.arcs.change_all(|_, it| it.bends.iter_mut().for_each(&mut change));
    }
}
