//! Editing and laying out a drawn transition system, and its reachable part.

mod picture;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Size};
use refinet_core::graph::TransitionSystem;
use refinet_core::net::Net;
use refinet_core::synthesis::case_graph;
use refinet_core::{Budget, Stopped};

pub use picture::SystemPicture;

use crate::layout::{self, Direction, Graph};
use crate::maps::Addition;
use crate::model::{Id, State, Step, SystemSheet};

/// The most states, or events of an unfolding, that are made into a sheet.
pub(crate) const MOST_STATES: usize = 5_000;

impl SystemSheet {
    /// With one state, the initial one.
    pub fn new(name: impl Into<String>) -> Self {
        let mut system = Self { name: name.into(), ..Self::default() };
        system.initial = system.add_state(Point::ZERO);
        system
    }

    /// What to call the state: its name, or its id if it has none.
    pub fn title<'a>(&'a self, state: &'a Id) -> &'a str {
        let name = self.states.get(state).map(|state| state.name.as_str());
        name.filter(|name| !name.is_empty()).unwrap_or(state.as_str())
    }

    /// As [`to_system`](Self::to_system), with titles for ids: for sentences.
    pub(crate) fn to_titled_system(&self) -> TransitionSystem {
        self.titled(self.to_system())
    }

    fn titled(&self, mut system: TransitionSystem) -> TransitionSystem {
        for state in &mut system.states {
            *state = self.title(&state.as_str().into()).to_owned();
        }
        system
    }

    pub fn add_state(&mut self, at: Point) -> Id {
        let id = Id::fresh("s", self.states.len(), |id| self.states.contains(id));
        self.states.insert(id.clone(), State { at, ..State::default() });
        id
    }

    /// Its event is the first letter that no step has.
    pub fn add_step(&mut self, from: Id, to: Id) -> Id {
        let used: HashSet<&str> = self.steps.values().map(|step| step.event.as_str()).collect();
        let mut names = ('a'..='z').map(String::from).chain((1..).map(|it| format!("e{it}")));
        let event = names.find(|name| !used.contains(name.as_str())).unwrap_or_default();
        let id = self.steps.fresh_id("e");
        self.steps.insert(id.clone(), Step::new(from, event, to));
        id
    }

    /// Whether it wants a layout: it has several states, and all on one spot.
    pub fn lacks_positions(&self) -> bool {
        let first = self.states.values().next().map(|state| state.at);
        self.states.len() > 1 && self.states.values().all(|state| Some(state.at) == first)
    }

    pub fn lay_out(&mut self, budget: &Budget) -> Result<(), Stopped> {
        const ROOM: Size = Size::new(50.0, 30.0);
        // The layout knows nothing of the names of events, which need longer arrows.
        const SPREAD: f64 = 1.75;
        let system = self.to_system();
        let graph = Graph {
            sizes: vec![ROOM; system.states.len()],
            edges: system.graph.steps().map(|(from, _, to)| (from, to)).collect(),
            roots: vec![0],
            ..Graph::default()
        };
        let drawing = layout::draw(&graph, Direction::TopDown, budget)?;
        for (id, at) in system.states.iter().zip(drawing.centres) {
            if let Some(state) = self.states.get_mut(&id.as_str().into()) {
                state.at = layout::snapped((at.to_vec2() * SPREAD).to_point());
            }
        }
        Ok(())
    }

    /// Drops the steps of deleted states, and keeps an initial state while there is any.
    pub(crate) fn mend(&mut self) {
        let states = &self.states;
        self.steps.retain(|_, step| states.contains(&step.from) && states.contains(&step.to));
        if !states.contains(&self.initial) {
            self.initial = states.ids().next().cloned().unwrap_or_default();
        }
    }
}

/// The part of a drawn system that regions and synthesis are about. It holds no positions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reachable {
    /// Its states have their titles, for sentences.
    pub system: TransitionSystem,
    /// The id of each of those states.
    pub ids: Vec<Id>,
    pub unreachable: Vec<Id>,
}

impl Reachable {
    pub fn of(sheet: &SystemSheet) -> Self {
        let system = sheet.to_system().reachable_part();
        let ids: Vec<Id> = system.states.iter().map(|id| id.as_str().into()).collect();
        let reached: HashSet<&Id> = ids.iter().collect();
        let unreachable = sheet.states.ids().filter(|id| !reached.contains(id)).cloned().collect();
        Self { system: sheet.titled(system), ids, unreachable }
    }

    /// That some states are left out, if any are.
    pub fn caveat(&self, sheet: &SystemSheet) -> Option<String> {
        use refinet_core::words::{listed, quoted};
        let names = listed(self.unreachable.iter().map(|id| quoted(sheet.title(id))));
        let verb = if self.unreachable.len() == 1 { "is" } else { "are" };
        (!self.unreachable.is_empty()).then(|| {
            format!("{names} cannot be reached from the initial state, and {verb} left out")
        })
    }
}

/// The marking graph of a net, as a new sheet.
pub fn system_of_net(name: &str, net: &Net, budget: &Budget) -> Result<Addition, Stopped> {
    let (mut system, _) = case_graph(net, &budget.clone().with_states(MOST_STATES))?;
    name_events(&mut system, net);
    let mut addition = Addition::default();
    addition.system(&format!("{name} (states)"), &system, budget)?;
    Ok(addition)
}

/// Replaces the ids of transitions by their names, with the id added where it takes that to tell
/// two apart.
pub(crate) fn name_events(system: &mut TransitionSystem, net: &Net) {
    let mut uses: HashMap<&str, usize> = HashMap::default();
    net.transitions().for_each(|it| *uses.entry(net.name(it)).or_default() += 1);
    let named = |id: &String| match net.find(id).map(|transition| net.name(transition)) {
        Some(name) if uses[name] == 1 => name.to_owned(),
        name => format!("{} ({id})", name.unwrap_or_default()),
    };
    let names: Vec<String> = system.events.iter().map(named).collect();
    if names.iter().collect::<HashSet<_>>().len() == names.len() {
        system.events = names;
    }
}
