//! The Unfolding tab.

use std::sync::Arc;

use egui::{CursorIcon, ScrollArea, Ui, UiBuilder};
use refinet_core::Stopped;
use refinet_core::net::{Node, Run, TransitionId};
use refinet_core::unfolding::Relation;
use refinet_core::words::quoted;
use refinet_document::figure::Figure;
use refinet_document::model::Id;
use refinet_document::scene::{Detail, Ink};
use refinet_document::unfolding::{Unfolded, Wanted};

use super::views::placeholder;
use crate::canvas::{Camera, Canvas};
use crate::editor::{Editor, Meaning, Mode, Model};
use crate::job::{Job, Status};
use crate::widgets;

/// The width of the controls.
const COLUMN: f32 = 216.0;

struct Shown {
    meaning: Meaning,
    unfolded: Arc<Unfolded>,
    /// The run that has been played, and as many of its events as the prefix has.
    run: Run,
    events: Run,
    chosen: Option<Node>,
}

#[derive(Default)]
pub(super) struct Unfolding {
    sheet: (u64, Id),
    wanted: Wanted,
    job: Job<(Meaning, Wanted), Result<Arc<Unfolded>, Stopped>>,
    /// Stays on view while more of the same net is being unfolded.
    shown: Option<Shown>,
    camera: Camera,
    is_open: bool,
}

impl Unfolding {
    pub(super) fn begin_frame(&mut self) {
        if !std::mem::take(&mut self.is_open) && *self.job.status() == Status::Running {
            self.job.clear();
        }
    }

    pub(super) fn figure(&self) -> Option<Figure> {
        let Shown { unfolded, events, chosen, .. } =
            self.shown.as_ref().filter(|_| self.is_open)?;
        let decor = unfolded.decor(events, *chosen);
        Some(Figure::of_nets([(unfolded.sheet.name.as_str(), unfolded.drawing.clone(), decor)]))
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(model) = editor.plain_model() else { return };
        let sheet = (editor.revision().0, model.sheet.id.clone());
        if self.sheet != sheet {
            *self = Self { sheet, ..Self::default() };
        }
        self.is_open = true;
        let failure = self.follow(editor, &model);
        let all = ui.available_rect_before_wrap();
        let (side, rest) = all.split_left_right_at_x(all.left() + COLUMN + 12.0);
        let mut side = ui.new_child(
            UiBuilder::new().id_salt("controls").max_rect(side.with_max_x(all.left() + COLUMN)),
        );
        ScrollArea::vertical().auto_shrink(false).show(&mut side, |ui| self.controls(ui, editor));
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(rest));
        let bounds = self.shown.as_ref().and_then(|shown| shown.unfolded.drawing.bounds());
        // Fitting leaves room above and below for a title, which this low canvas does not have.
        let bounds = bounds.map(|bounds| bounds.inflate(0.0, -0.08 * bounds.height()));
        let canvas = Canvas::show(ui, "Prefix", &mut self.camera, bounds, false);
        match (&mut self.shown, failure) {
            (_, Some(why)) => {
                placeholder(ui, canvas.view.rect, &format!("No prefix, because {why}."))
            }
            (Some(shown), None) => shown.interact(ui, editor, &model, &canvas),
            (None, None) => placeholder(ui, canvas.view.rect, "Unfolding…"),
        }
    }

    /// Keeps up with the net and the token game. Returns why there is no prefix, if there is none.
    fn follow(&mut self, editor: &Editor, model: &Model) -> Option<String> {
        let played = editor.game(&model.sheet.id).map_or(&[][..], |game| &game.run()[..game.at()]);
        let played = &played[..played.len().min(Unfolded::MOST_EVENTS)];
        self.shown.take_if(|shown| shown.meaning != model.meaning);
        if let Some(shown) = self.shown.as_mut().filter(|shown| shown.run != played) {
            shown.chosen = None;
            shown.play(played);
        }
        let lacks_events =
            self.shown.as_ref().is_none_or(|shown| shown.events.len() < played.len());
        if self.wanted.only_run || lacks_events || played.is_empty() {
            self.wanted.run = played.to_vec();
        }
        let (name, net, wanted) =
            (model.sheet.name.clone(), Arc::clone(&model.net), self.wanted.clone());
        let key = (model.meaning, wanted.clone());
        let work = move |budget: &_| Unfolded::new(&name, &net, &wanted, budget).map(Arc::new);
        match self.job.ensure(editor, key, work) {
            Some(Ok(new))
                if self.shown.as_ref().is_none_or(|it| !Arc::ptr_eq(&it.unfolded, new)) =>
            {
                if self.shown.is_none() {
                    self.camera = Camera::default();
                }
                let is_same = |old: &&Shown| old.unfolded.prefix == new.prefix;
                let chosen = self.shown.as_ref().filter(is_same).and_then(|old| old.chosen);
                let (meaning, unfolded) = (model.meaning, Arc::clone(new));
                let shown =
                    Shown { meaning, unfolded, run: Run::new(), events: Run::new(), chosen };
                self.shown.insert(shown).play(played);
            }
            Some(Err(why)) => return Some(why.to_string()),
            _ => {}
        }
        match self.job.status() {
            Status::Crashed(message) => Some(format!("of a fault in Refinet: {message}")),
            _ => None,
        }
    }

    fn controls(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let before = self.wanted.clone();
        let choices = [(false, "All runs"), (true, "This run")];
        self.wanted.only_run =
            widgets::segmented(ui, &choices, before.only_run, COLUMN).unwrap_or(before.only_run);
        if let Some(shown) = &self.shown {
            // A chosen node needs the room for its relations.
            if !before.only_run && shown.chosen.is_none() {
                ui.horizontal(|ui| {
                    let mut button = |text: &str, enabled: bool| {
                        usize::from(
                            ui.add_enabled_ui(enabled, |ui| widgets::button(ui, text))
                                .inner
                                .clicked(),
                        )
                    };
                    self.wanted.deeper +=
                        button("Unfold deeper", shown.unfolded.can_go_deeper(&before));
                    self.wanted.deeper -= button("Less", before.deeper > 0);
                });
            }
            shown.caption(ui);
            if shown.chosen.is_some() {
                if widgets::link(ui, "Back to the whole prefix").clicked() {
                    self.shown.iter_mut().for_each(|shown| shown.chosen = None);
                }
            } else if widgets::link(ui, "Keep as a net").clicked() {
                let sheet = shown.unfolded.sheet.clone();
                let kept = editor.edit("Keep the prefix as a net", |project| project.add(sheet));
                kept.iter().for_each(|id| editor.open(id));
            }
        }
        if self.wanted != before {
            self.camera.fit();
        }
    }
}

impl Shown {
    fn play(&mut self, run: &[TransitionId]) {
        self.events = self.unfolded.prefix.locate(run).unwrap_or_default();
        self.run = run.to_vec();
    }

    fn caption(&self, ui: &mut Ui) {
        let Some(chosen) = self.chosen else {
            return drop(widgets::muted(ui, &self.unfolded.summary));
        };
        let name = quoted(self.unfolded.prefix.net().name(chosen));
        for (relation, names) in self.unfolded.relations(chosen) {
            match relation {
                Relation::Past => {
                    widgets::inked(ui, format!("{name} comes after {names}."), Ink::Accent)
                }
                Relation::Conflict => {
                    widgets::inked(ui, format!("It excludes (#) {names}."), Ink::Bad)
                }
                _ => widgets::inked(ui, format!("It is concurrent (co) with {names}."), Ink::Good),
            };
        }
    }

    fn interact(&mut self, ui: &Ui, editor: &mut Editor, model: &Model, canvas: &Canvas) {
        let unfolded = Arc::clone(&self.unfolded);
        let (prefix, drawing, view) = (&unfolded.prefix, &unfolded.drawing, canvas.view);
        let node_at = |point| drawing.hit(point, canvas.reach())?.node();
        if let Some(point) = canvas.clicked() {
            self.chosen = node_at(point);
            if let Some(event @ Node::Transition(_)) = self.chosen {
                let history = prefix.history(event);
                self.play(&history[..history.len().min(Unfolded::MOST_EVENTS)]);
                editor
                    .game_mut(&model.sheet.id)
                    .into_iter()
                    .for_each(|game| game.load(history.clone()));
                editor.set_mode(Mode::Play);
            }
        }
        if let Some(node) = canvas.pointer().and_then(node_at) {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            editor.light(model, [prefix.origin(node)], Ink::Accent);
            unfolded.cutoff_reason(node).into_iter().for_each(|reason| editor.hint(reason));
        }
        if canvas.response.hovered() {
            editor.hint("Click a node to see its past, its conflicts and what is concurrent · Clicking an event plays its history");
        }
        let decor = unfolded.decor(&self.events, self.chosen);
        canvas.paint(&view.scene(drawing, &decor));
        if canvas.is_read_aloud() && view.detail() > Detail::Outlines {
            for node in drawing.nodes_in(view.visible()).take(300) {
                let kind = if node.node.is_place() { "condition" } else { "event" };
                let name = format!("{kind} {}", prefix.net().name(node.node));
                canvas.name(
                    ui,
                    &node.id,
                    node.outline.bounds(),
                    self.chosen == Some(node.node),
                    &name,
                );
            }
        }
    }
}
