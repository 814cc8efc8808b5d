//! The scene of a transition system, with its regions, the selection and what the cards point at.

use kurbo::Vec2;
use refinet_document::figure::Figure;
use refinet_document::graphs::{Link, StateLook};
use refinet_document::model::Id;
use refinet_document::scene::{ArcLook, Ink, Scene};
use refinet_document::systems::{Reachable, SystemPicture};

use super::{Selection, SystemEditor};
use crate::editor::Editor;
use crate::features::theory::views::{Same, View};

/// More bubbles than this hide each other, so they are drawn one at a time unless the user asks.
pub(super) const MOST_AT_FIRST: usize = 10;

#[derive(Default)]
pub(super) struct Lights {
    pub(super) states: Vec<(Id, Ink)>,
    pub(super) event: Option<String>,
    pub(super) region: Option<usize>,
}

impl Lights {
    pub(super) fn of_states(
        part: &Reachable,
        states: impl IntoIterator<Item = usize>,
        ink: Ink,
    ) -> Self {
        Self {
            states: states.into_iter().map(|it| (part.ids[it].clone(), ink)).collect(),
            ..Self::default()
        }
    }
}

impl SystemEditor {
    pub(super) fn draws_all(&self, regions: usize) -> bool {
        self.shows_regions.unwrap_or(regions <= MOST_AT_FIRST)
    }

    pub(in crate::features::theory) fn figure(&self, editor: &Editor) -> Option<Figure> {
        let view = self.view.as_ref().filter(|_| editor.system().is_some())?;
        let picture = view.picture.as_ref()?;
        let look = |state: usize| {
            let mut look = StateLook::default();
            look.is_initial = state == 0;
            look
        };
        let (name, regions) = ("With its regions", self.bubbles_scene());
        (!regions.shapes.is_empty()).then(|| {
            Figure::of_graph(name, &picture.drawing, look, |_| ArcLook::default(), regions)
        })
    }

    pub(super) fn bubbles_scene(&self) -> Scene {
        let mut scene = Scene::default();
        let traced = self.view.clone().and_then(|view| self.bubbles.value_for(&Same(view)));
        let Some(Ok(bubbles)) = traced else { return scene };
        let is_drawn = |index: usize| {
            self.lights.region.map_or(self.draws_all(bubbles.len()), |it| it == index)
        };
        for (_, bubble) in bubbles.iter().enumerate().filter(|(index, _)| is_drawn(*index)) {
            scene.append(bubble.clone(), Vec2::ZERO);
        }
        scene
    }

    /// The states and steps alone.
    pub(super) fn graph_scene(&self, view: &View, picture: &SystemPicture) -> Scene {
        let part = &view.reachable;
        let uneven = self
            .selected_region(part)
            .and_then(Result::err)
            .filter(|_| self.only_state().is_none() && !self.is_an_answer);
        let uneven = uneven.map(|it| it.steps.map(|(from, to)| (&part.ids[from], &part.ids[to])));
        let state_look = |state: usize| {
            let (id, mut look) = (&picture.ids[state], StateLook::default());
            let is_selected =
                matches!(&self.selection, Selection::States(states) if states.contains(id));
            let light = self.lights.states.iter().find(|(lit, _)| lit == id).map(|(_, ink)| *ink);
            look.glow = light.or(is_selected.then_some(Ink::Accent));
            (look.is_initial, look.dashed) =
                (state == 0, part.unreachable.binary_search(id).is_ok());
            look
        };
        let selected = match &self.selection {
            Selection::Step(id) => view.sheet.steps.get(id).map(|step| (&step.from, &step.to)),
            Selection::States(_) => None,
        };
        let link_look = |link: &Link| {
            let (ends, mut look) =
                ((&picture.ids[link.source], &picture.ids[link.target]), ArcLook::default());
            let is_lit =
                self.lights.event.as_ref().is_some_and(|event| picture.carries(link, event));
            if is_lit || uneven.is_some_and(|steps| steps.contains(&ends)) {
                look.ink = Some(Ink::Bad);
            } else if selected == Some(ends) {
                look.ink = Some(Ink::Accent);
            }
            look
        };
        picture.drawing.scene(state_look, link_look)
    }
}
