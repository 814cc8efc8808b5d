//! Figures of the graphs that follow from a net or a transition system.

use refinet_core::behaviour::{Count, OmegaMarking, coverability_graph};
use refinet_core::compose::services::TreeMemory;
use refinet_core::net::{Marking, Net, TransitionId};
use refinet_core::unfolding::Extent;
use refinet_core::words::sentence;
use refinet_core::{Budget, Stopped};

use super::Figure;
use crate::colour;
use crate::compose::{By, LinkSign, Operands, TreeDiagram};
use crate::graphs::{ColouredStates, GraphDrawing, StateLook};
use crate::layout::Direction;
use crate::model::{Id, Project, Sheet, SystemSheet};
use crate::scene::{ArcLook, Ink, Scene};
use crate::storage::WriteError;
use crate::unfolding::{Unfolded, Wanted};

/// No page holds more.
const MOST_MARKINGS: usize = 500;

pub(super) fn of_system(sheet: &SystemSheet, budget: &Budget) -> Result<Figure, Stopped> {
    let system = sheet.to_system();
    let ids: Vec<Id> = system.states.iter().map(|id| id.as_str().into()).collect();
    let state = |state: usize| sheet.title(&ids[state]).to_owned();
    let event = |event: usize| system.events[event].clone();
    let drawing = if sheet.lacks_positions() {
        GraphDrawing::lay_out(&system.graph, state, event, Direction::TopDown, budget)?
    } else {
        let centre =
            |state: usize| sheet.states.get(&ids[state]).map(|it| it.at).unwrap_or_default();
        GraphDrawing::at(&system.graph, state, event, centre)
    };
    let look = |state| StateLook { is_initial: state == 0, ..StateLook::default() };
    Ok(Figure::of_graph(&sheet.name, &drawing, look, |_| ArcLook::default(), Scene::default()))
}

pub(super) fn of_markings(
    sheet: &Sheet,
    current: Option<&Marking>,
    budget: &Budget,
) -> Result<Figure, WriteError> {
    if sheet.is_coloured() {
        return of_coloured_markings(sheet, budget);
    }
    let net = sheet.to_net().map_err(WriteError::new)?;
    let within = budget.clone().with_states(MOST_MARKINGS);
    let listed = coverability_graph(&net, net.initial(), &within).whole()?;
    let state = |state| marking_text(&net, listed.state(state));
    let event = |event| net.name(TransitionId::new(event)).to_owned();
    let drawing = GraphDrawing::lay_out(listed.graph(), state, event, Direction::TopDown, budget)?;
    let ends: Vec<OmegaMarking> = net.ends().iter().map(OmegaMarking::from).collect();
    let look = |state| {
        let marking = listed.state(state);
        let is_final = ends.contains(marking);
        let is_deadlock = !is_final && listed.graph().edges(state).is_empty();
        StateLook {
            is_initial: state == 0,
            is_final,
            tint: is_deadlock.then_some(Ink::Bad),
            note: is_deadlock.then(|| ("deadlock".to_owned(), Ink::Bad)),
            glow: current.is_some_and(|it| marking.stands_for(it)).then_some(Ink::Accent),
            ..StateLook::default()
        }
    };
    let mut figure =
        Figure::of_graph(&sheet.name, &drawing, look, |_| ArcLook::default(), Scene::default());
    if listed.states().any(OmegaMarking::has_omega) {
        figure.remarks.push(
            "The net is unbounded, so this is its coverability graph: ω is any number of tokens."
                .to_owned(),
        );
    }
    Ok(figure)
}

/// The marked places, two to a line.
fn marking_text(net: &Net, marking: &OmegaMarking) -> String {
    let places = net.places().filter_map(|place| match marking.count(place) {
        Count::Finite(0) => None,
        Count::Finite(1) => Some(net.name(place).to_owned()),
        tokens => Some(format!("{tokens} × {}", net.name(place))),
    });
    let lines: Vec<String> = Vec::from_iter(places).chunks(2).map(|line| line.join(", ")).collect();
    if lines.is_empty() { "∅".to_owned() } else { lines.join(",\n") }
}

fn of_coloured_markings(sheet: &Sheet, budget: &Budget) -> Result<Figure, WriteError> {
    let net = colour::check(sheet, budget)?.usable().map_err(WriteError::new)?;
    let states = ColouredStates::lay_out(&net, MOST_MARKINGS, Direction::TopDown, budget)?;
    if let Some(reason) = states.space.unfinished() {
        return Err(WriteError::new(reason));
    }
    let (state, link) = (|it: usize| states.looks[it].clone(), |it: &_| states.link_look(it));
    let mut figure = Figure::of_graph(&sheet.name, &states.drawing, state, link, Scene::default());
    if states.drawing.texts().any(|text| text.contains('…')) {
        figure.remarks.push("Long markings are cut short, where “…” stands.".to_owned());
    }
    Ok(figure)
}

pub(super) fn of_prefix(sheet: &Sheet, budget: &Budget) -> Result<Figure, WriteError> {
    if sheet.is_coloured() {
        return Err(WriteError::new("a prefix needs a net without colours"));
    }
    let net = sheet.to_net().map_err(WriteError::new)?;
    let unfolded = Unfolded::new(&sheet.name, &net, &Wanted::default(), budget)?;
    let decor = unfolded.decor(&[], None);
    let mut figure = Figure::of_nets([(unfolded.sheet.name.as_str(), unfolded.drawing, decor)]);
    if unfolded.prefix.extent() != Extent::Complete {
        figure.remarks.push(sentence(unfolded.prefix.summary(&net)));
    }
    Ok(figure)
}

pub(super) fn of_services(
    project: &Project,
    tree: &Sheet,
    budget: &Budget,
) -> Result<Figure, WriteError> {
    if tree.composition.by() != Some(&By::Places) {
        return Err(WriteError::new("the net is not composed of services by their places"));
    }
    let services = Operands::in_tree_order(project, tree).map_err(WriteError::new)?;
    let check = TreeMemory::default().check(&services.parts(), budget).map_err(WriteError::new)?;
    let ids = services.ids();
    let verdict = |sign: &LinkSign| {
        let mut links = check.links.iter();
        let link = links.find(|it| ids[it.parent] == sign.parent && ids[it.child] == sign.child);
        match link.and_then(|link| link.check.omega.holds()) {
            Some(true) => ("Ω ✓", Ink::Good),
            Some(false) => ("Ω ✗", Ink::Bad),
            None => ("Ω ?", Ink::Warning),
        }
    };
    Ok(Figure::of_tree(&tree.name, &TreeDiagram::new(project, tree), verdict))
}
