//! Drawing a transition system with the pointer.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{CursorIcon, Ui};
use kurbo::{BezPath, Point, Shape as _, Vec2};
use refinet_document::edits;
use refinet_document::model::{ArcStyle, Id, SystemSheet};
use refinet_document::scene::{Ink, Outline, Route, Scene, Shape, Stroke};
use refinet_document::systems::SystemPicture;

use super::{Renaming, Selection, SystemEditor};
use crate::action::Action;
use crate::canvas::{Canvas, Drag, Phase, Side};
use crate::editor::Editor;
use crate::features::theory::views::{self, View};

/// A drag that starts this near to a state's outline draws a step.
const RIM: std::ops::RangeInclusive<f64> = -4.0..=9.0;

pub(super) enum Gesture {
    Move(BTreeSet<Id>),
    Connect(Id),
    Lasso(Vec<Point>),
}

fn snapped(editor: &Editor, point: Point) -> Point {
    if editor.settings.snap { edits::snapped(point) } else { point.round() }
}

fn state_at(picture: &SystemPicture, point: Point) -> Option<&Id> {
    picture.drawing.state_at(point).map(|state| &picture.ids[state])
}

fn rim_at(picture: &SystemPicture, point: Point) -> Option<&Id> {
    let is_near = |state: &usize| RIM.contains(&picture.drawing.outline(*state).distance(point));
    (0..picture.ids.len()).find(is_near).map(|state| &picture.ids[state])
}

impl SystemEditor {
    pub(in crate::features::theory) fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        let Some(sheet) = editor.system().cloned() else { return false };
        let view = self.view.clone().filter(|view| view.sheet.id == sheet.id);
        let picture = view.as_ref().and_then(|view| view.picture.clone());
        let (bounds, grid) = (picture.as_ref().and_then(|it| it.bounds), editor.settings.show_grid);
        let canvas = Canvas::show(ui, "Canvas", editor.camera(Side::Main, &sheet.id), bounds, grid);
        editor.viewports.insert(Side::Main, canvas.view);
        views::title(ui, canvas.view.rect, &sheet.name, "transition system");
        let (Some(view), Some(picture)) = (view, picture) else {
            views::placeholder(ui, canvas.view.rect, views::why_not_drawn(&sheet));
            return true;
        };
        self.click(editor, &canvas, &sheet, &picture);
        self.gesture = self.gesture.take().filter(|_| canvas.drag().is_some());
        let scene = match canvas.drag() {
            Some(drag) => self.drag(editor, drag, &view, &picture, canvas.modifiers().shift),
            None => self.at_rest(ui, &canvas, &view, &picture),
        };
        canvas.paint(&scene);
        self.name_field(ui, editor, &canvas, &sheet, &picture);
        self.context_menu(editor, &canvas);
        if canvas.is_read_aloud() {
            for (state, id) in picture.ids.iter().enumerate().take(300) {
                let area = picture.drawing.outline(state).bounds();
                let is_selected =
                    matches!(&self.selection, Selection::States(it) if it.contains(id));
                canvas.name(ui, id, area, is_selected, &format!("state {}", sheet.title(id)));
            }
        }
        if self.is_an_answer {
            editor.hint("Double-click for a state · Drag from a state’s rim for an arrow · F2 names the selected one");
        }
        editor.hint("Double-click for a state · Drag from a state’s rim for a step · Lasso states to see whether they form a region");
        if !editor.system().is_some_and(|now| Arc::ptr_eq(now, &view.sheet)) {
            ui.ctx().request_repaint();
        }
        true
    }

    fn whole_scene(&self, view: &View, picture: &SystemPicture) -> Scene {
        let mut scene = self.bubbles_scene();
        scene.append(self.graph_scene(view, picture), Vec2::ZERO);
        scene
    }

    fn at_rest(&self, ui: &Ui, canvas: &Canvas, view: &View, picture: &SystemPicture) -> Scene {
        let mut scene = self.whole_scene(view, picture);
        if let Some(outline) = canvas.pointer().and_then(|it| picture.outline(rim_at(picture, it)?))
        {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            scene.push(outline.shape(3.0, None, Some(Stroke::new(Ink::Accent.faded(45), 5.0))));
        }
        scene
    }

    fn click(
        &mut self,
        editor: &mut Editor,
        canvas: &Canvas,
        sheet: &SystemSheet,
        picture: &SystemPicture,
    ) {
        let secondary = canvas.pointer().filter(|_| canvas.response.secondary_clicked());
        let Some(point) = canvas.clicked().or(secondary) else { return };
        let is_double = canvas.double_clicked().is_some();
        match (state_at(picture, point), &mut self.selection) {
            (Some(id), Selection::States(states)) if secondary.is_some() && states.contains(id) => {
            }
            (Some(id), Selection::States(states)) if canvas.modifiers().shift => {
                *states = &*states ^ &BTreeSet::from([id.clone()]);
            }
            (Some(id), selection) => *selection = Selection::States([id.clone()].into()),
            (None, selection) => {
                let link = picture.drawing.link_at(point);
                let ends = link.map(|link| (&picture.ids[link.source], &picture.ids[link.target]));
                let steps = sheet.steps.iter().filter(|(_, it)| Some((&it.from, &it.to)) == ends);
                let steps: Vec<Selection> =
                    steps.map(|(id, _)| Selection::Step(id.clone())).collect();
                // Several steps share an arrow, and each click goes on to the next.
                let stride = usize::from(!is_double && secondary.is_none());
                let next = steps
                    .iter()
                    .position(|it| it == selection)
                    .map_or(0, |at| (at + stride) % steps.len());
                *selection = steps.into_iter().nth(next).unwrap_or_default();
            }
        }
        if is_double && self.has_selection() {
            self.rename(editor);
        } else if is_double {
            editor.main_camera().hold();
            let at = snapped(editor, point);
            let added = self.edit(editor, "Add a state", |sheet| sheet.add_state(at));
            self.selection = Selection::States(added.into_iter().collect());
        }
    }

    fn begin(&mut self, from: Point, picture: &SystemPicture) -> Gesture {
        match (rim_at(picture, from), state_at(picture, from), &self.selection) {
            (Some(id), ..) => Gesture::Connect(id.clone()),
            (_, Some(id), Selection::States(states)) if states.contains(id) => {
                Gesture::Move(states.clone())
            }
            (_, Some(id), _) => Gesture::Move([id.clone()].into()),
            (None, None, _) => Gesture::Lasso(vec![from]),
        }
    }

    /// Carries a drag on, or ends it, and returns what to show meanwhile.
    fn drag(
        &mut self,
        editor: &mut Editor,
        drag: Drag,
        view: &View,
        picture: &SystemPicture,
        adds: bool,
    ) -> Scene {
        let mut gesture = self.gesture.take().unwrap_or_else(|| self.begin(drag.from, picture));
        let (is_dropped, mut scene) =
            (drag.phase == Phase::Dropped, self.whole_scene(view, picture));
        let line = Stroke::new(Ink::Accent, 1.5);
        match &mut gesture {
            Gesture::Move(states) => {
                let by = snapped(editor, (drag.to - drag.from).to_point()).to_vec2();
                let shift = |sheet: &mut SystemSheet| {
                    for id in states.iter() {
                        sheet.states.get_mut(id).into_iter().for_each(|state| state.at += by);
                    }
                };
                if views::is_quick(&view.sheet) {
                    let mut moved = SystemSheet::clone(&view.sheet);
                    shift(&mut moved);
                    scene = self.graph_scene(view, &SystemPicture::new(&moved));
                } else {
                    let outlines = states.iter().filter_map(|id| picture.outline(id));
                    let ghosts: Vec<Shape> =
                        outlines.map(|it| it.shape(0.0, None, Some(line))).collect();
                    scene.append(ghosts.into(), by);
                }
                if is_dropped {
                    self.edit(editor, "Move", shift);
                }
            }
            Gesture::Connect(from) => {
                let (onto, at) = (state_at(picture, drag.to), snapped(editor, drag.to));
                let end =
                    onto.and_then(|id| picture.outline(id)).unwrap_or(Outline::Circle(at, 15.0));
                let is_near = onto == Some(from) || rim_at(picture, drag.to) == Some(from);
                if let Some(start) = picture.outline(from).filter(|_| !is_near) {
                    Route::bowed(start, end, 0.0).draw(ArcStyle::Plain, line, &mut scene.shapes);
                    scene.push(end.shape(0.0, None, Some(line.dashed(onto.is_none()))));
                    if is_dropped {
                        self.connect(editor, from.clone(), onto.cloned(), at);
                    }
                }
            }
            Gesture::Lasso(points) => {
                points.push(drag.to);
                let lasso = Shape::polygon(
                    points.clone(),
                    Some(Ink::Accent.faded(8)),
                    Some(line.dashed(true)),
                );
                if let (Shape::Path { path, .. }, true) = (&lasso, is_dropped) {
                    self.select_inside(path, picture, adds);
                }
                scene.push(lasso);
            }
        }
        self.gesture = (!is_dropped).then_some(gesture);
        scene
    }

    fn connect(&mut self, editor: &mut Editor, from: Id, onto: Option<Id>, at: Point) {
        let step = self.edit(editor, "Add a step", |sheet| {
            let to = onto.unwrap_or_else(|| sheet.add_state(at));
            sheet.add_step(from, to)
        });
        if let Some(step) = step {
            self.selection = Selection::Step(step);
            self.renaming = Some(Renaming::of_new_step(editor));
        }
    }

    fn select_inside(&mut self, lasso: &BezPath, picture: &SystemPicture, adds: bool) {
        let is_inside = |state: &usize| lasso.contains(picture.drawing.outline(*state).centre());
        let mut states: BTreeSet<Id> = (0..picture.ids.len())
            .filter(is_inside)
            .map(|state| picture.ids[state].clone())
            .collect();
        if let (Selection::States(earlier), true) = (&mut self.selection, adds) {
            states.append(earlier);
        }
        self.selection = Selection::States(states);
    }

    fn context_menu(&self, editor: &mut Editor, canvas: &Canvas) {
        let offers = [
            (Action::RenameState, self.has_selection()),
            (Action::MakeInitialState, self.only_state().is_some()),
            (Action::DeleteStates, self.has_selection()),
            (Action::LayOutStates, true),
            (Action::Fit, true),
        ];
        egui::Popup::context_menu(&canvas.response).show(|ui| {
            for (command, _) in offers.into_iter().filter(|(_, applies)| *applies) {
                if ui.button(command.label()).clicked() {
                    editor.run(command);
                }
            }
        });
    }
}
