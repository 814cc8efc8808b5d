//! One link of a service tree, played alone. It is a view, and adds nothing to the project.

use std::sync::Arc;

use egui::{Align, CursorIcon, Key, Layout, Ui, UiBuilder, vec2};
use refinet_core::compose::services::{Denied, Link};
use refinet_core::net::{Marking, Run, TransitionId};
use refinet_core::words::{listed, quoted, sentence};
use refinet_document::compose;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use super::findings::TreeFindings;
use crate::action::Action;
use crate::canvas::{Canvas, Side};
use crate::editor::{Editor, Mode, Model};
use crate::theme::{self, Theme};
use crate::widgets::{self, Timeline};

/// The height of the heading and the timeline.
const STRIP: f32 = 112.0;

pub(super) struct LinkReplay {
    /// The revision and the open net; it ends when either changes.
    started_in: ((u64, u64), Id),
    title: String,
    model: Model,
    run: Run,
    at: usize,
    failure: Option<Failure>,
}

struct Failure {
    run: Run,
    denied: Option<TransitionId>,
    explanation: String,
}

impl LinkReplay {
    /// It stands at the end of the run on which the link fails, if there is one.
    pub(super) fn start(
        editor: &mut Editor,
        tree: &Sheet,
        found: &TreeFindings,
        link: &Link,
    ) -> Option<Self> {
        let (parts, ids, check) = (found.services.parts(), found.services.ids(), &link.check);
        let services: Vec<Id> = link.parts.iter().map(|at| ids[*at].clone()).collect();
        let sheet = editor.project().link_sheet(tree, &services);
        let model = Model::of(Arc::new(sheet.map_err(|why| editor.fail(sentence(why))).ok()?));
        let drawn = |step: &TransitionId| model.net.find(check.pair.net.id(*step))?.transition();
        let failure = check.omega.evidence().map(|letdown| Failure {
            run: letdown.run.iter().map_while(drawn).collect(),
            denied: if let Denied::Step(step) = &letdown.denied { drawn(step) } else { None },
            explanation: sentence(check.describe(
                letdown,
                parts[link.parent].name,
                parts[link.child].name,
            )),
        });
        let run = failure.as_ref().map(|it| it.run.clone()).unwrap_or_default();
        let names = listed(link.parts.iter().map(|at| quoted(parts[*at].name)));
        editor.set_mode(Mode::Draw);
        editor.main_camera().fit();
        Some(Self {
            started_in: (editor.revision(), editor.open_id().clone()),
            title: format!("{names} alone"),
            at: run.len(),
            model,
            run,
            failure,
        })
    }

    pub(super) fn is_over(&self, editor: &Editor) -> bool {
        let (revision, open) = &self.started_in;
        (*revision, open, Mode::Draw) != (editor.revision(), editor.open_id(), editor.mode())
    }

    fn follow_keys(&mut self, ui: &Ui, editor: &mut Editor) {
        let is_free = editor.keys_are_free();
        // Draw mode's commands take the press of an arrow key, so it counts when it comes up.
        let released = |key| is_free && ui.input(|input| input.key_released(key));
        if released(Key::ArrowLeft) {
            self.at = self.at.saturating_sub(1);
        }
        if released(Key::ArrowRight) {
            self.at = self.run.len().min(self.at + 1);
        }
        if is_free && ui.input(|input| input.key_pressed(Key::Escape)) {
            editor.run(Action::BackToTree);
        }
    }

    fn marking_after(&self, steps: usize) -> Marking {
        let net = &self.model.net;
        net.replay(&self.run[..steps]).unwrap_or_else(|_| net.initial().clone())
    }

    fn failure_after(&self, steps: usize) -> Option<&Failure> {
        self.failure.as_ref().filter(|failure| failure.run == self.run[..steps])
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.follow_keys(ui, editor);
        let (above, strip) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().bottom() - STRIP);
        self.show_net(&mut ui.new_child(UiBuilder::new().id_salt("net").max_rect(above)), editor);
        let theme = Theme::of(ui.ctx());
        ui.painter().rect_filled(strip, 0.0, theme.surface);
        ui.painter().hline(strip.x_range(), strip.top(), theme.hairline());
        let inner = UiBuilder::new().id_salt("run").max_rect(strip.shrink2(vec2(16.0, 8.0)));
        self.show_run(&mut ui.new_child(inner), editor);
        // What is selected for drawing cannot be seen here, so no key may act on it.
        editor.selection.clear();
        self.failure_after(self.at).into_iter().for_each(|it| editor.hint(&it.explanation));
        editor.hint("Click a green transition to fire it · ← → step · Esc goes back to the tree");
    }

    fn show_net(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let (Model { net, drawing, sheet, .. }, grid) =
            (self.model.clone(), editor.settings.show_grid);
        let (camera, bounds) =
            (editor.open_id().clone(), drawing.bounds().map(|it| it.inflate(20.0, 20.0)));
        let canvas = Canvas::show(ui, "Canvas", editor.camera(Side::Main, &camera), bounds, grid);
        editor.viewports.insert(Side::Main, canvas.view);
        let marking = self.marking_after(self.at);
        let enabled_at = |point| {
            let transition = drawing.hit(point, canvas.reach())?.node()?.transition();
            transition.filter(|it| net.is_enabled(&marking, *it))
        };
        if canvas.pointer().and_then(enabled_at).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        let mut decor = Decor::default();
        compose::decorate(editor.project(), &sheet, &drawing, &mut decor);
        decor.light(net.enabled(&marking), Ink::Good);
        if let Some(denied) = self.failure_after(self.at).and_then(|failure| failure.denied) {
            decor.light([denied], Ink::Bad);
            decor.node(denied).badge = Some(("waits in vain".to_owned(), Ink::Bad));
        }
        if let Some(step) = canvas.clicked().and_then(enabled_at) {
            if self.run.get(self.at) != Some(&step) {
                self.run.truncate(self.at);
                self.run.push(step);
            }
            self.at += 1;
            ui.ctx().request_repaint();
        }
        decor.marking = Some(marking);
        canvas.paint(&canvas.view.scene(&drawing, &decor));
        for node in drawing.nodes_in(canvas.view.visible()).take(if canvas.is_read_aloud() {
            300
        } else {
            0
        }) {
            let name = format!("{} in the link", sheet.title(&node.id));
            canvas.name(ui, &node.id, node.outline.bounds(), false, &name);
        }
    }

    fn show_run(&mut self, ui: &mut Ui, editor: &mut Editor) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if widgets::button(ui, Action::BackToTree.label()).clicked() {
                    editor.run(Action::BackToTree);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let title = egui::RichText::new(&self.title).font(theme::bold(theme::TEXT));
                    ui.add(egui::Label::new(title).truncate());
                });
            });
        });
        let (net, steps) = (&self.model.net, self.run.len());
        let end = self.marking_after(steps);
        let ending = match () {
            () if self.failure_after(steps).is_some() => Some(("link fails", Ink::Bad)),
            () if net.goal().as_ref() == Some(&end) => Some(("finished", Ink::Good)),
            () => net.is_deadlock(&end).then_some(("deadlock", Ink::Bad)),
        };
        let name = |step: usize| net.name(self.run[step - 1]).to_owned();
        let timeline = Timeline { steps, at: self.at, name: &name, ending, marks: &[] };
        if let Some(stop) = timeline.show(ui) {
            self.at = stop;
            ui.ctx().request_repaint();
        }
    }
}
