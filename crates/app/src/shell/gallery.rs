//! What the window shows when nothing is open: ways to start, lessons, and the examples.

use egui::{Align2, RichText, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use refinet_document::formats::native;
use refinet_document::model::Project;
use refinet_document::scene::{Decor, Drawing, Ink, Scene, Shape};
use refinet_document::systems::SystemPicture;
use refinet_document::{compose, levels};

use crate::action::Action;
use crate::canvas::paint_fitted;
use crate::editor::Editor;
use crate::theme::{self, Theme};
use crate::widgets::{self, paint_line};

const CARD: egui::Vec2 = vec2(272.0, 272.0);
const GAP: f32 = 16.0;

struct Example {
    project: Project,
    title: String,
    description: String,
    thumbnail: Scene,
}

impl Example {
    fn read(text: &str) -> Option<Self> {
        let project = native::from_text(text).ok()?;
        let Some(sheet) = project.leading_net() else {
            let system = project.systems.first()?;
            let (title, description) = (system.name.clone(), system.description.clone());
            let thumbnail = without_text(SystemPicture::new(system).scene());
            return Some(Self { title, description, thumbnail, project });
        };
        let (drawing, mut decor) = (Drawing::new(sheet), Decor::default());
        compose::decorate(&project, sheet, &drawing, &mut decor);
        levels::draw_bubbles(&project, &sheet.id, &drawing, &mut decor);
        let thumbnail = without_text(drawing.scene(&decor));
        if project.exercises().count() > 1 {
            let names = Vec::from_iter(project.exercises().map(|it| it.given().name.as_str()));
            let (title, description) = (project.sheet_title().to_owned(), names.join(" · "));
            return Some(Self { title, description, thumbnail, project });
        }
        let description =
            project.exercise.as_ref().map_or(&sheet.description, |exercise| &exercise.task).clone();
        Some(Self { title: sheet.name.clone(), description, thumbnail, project })
    }

    fn card(&self, ui: &mut Ui) -> egui::Response {
        let theme = Theme::of(ui.ctx());
        let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &self.title));
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return response;
        }
        let is_lit = response.hovered() || response.has_focus();
        if is_lit {
            ui.painter().add(theme.shadow().as_shape(rect, 12));
        }
        ui.painter().rect(
            rect,
            12.0,
            theme.surface,
            (1.0, if is_lit { theme.ink(Ink::Accent) } else { theme.border }),
            StrokeKind::Inside,
        );
        let (picture, words) = rect.shrink(14.0).split_top_bottom_at_y(rect.top() + 140.0);
        paint_fitted(ui.painter(), picture, &self.thumbnail);
        paint_line(
            ui,
            words.min + vec2(0.0, 8.0),
            Align2::LEFT_TOP,
            &self.title,
            theme::bold(theme::TEXT),
            Ink::Text,
            words.width(),
        );
        let mut job = egui::text::LayoutJob::simple(
            self.description.clone(),
            theme::regular(theme::SMALL),
            theme.ink(Ink::Muted),
            words.width(),
        );
        job.wrap.max_rows = 6;
        let galley = ui.painter().layout_job(job);
        let response =
            if galley.elided { response.on_hover_text(&self.description) } else { response };
        ui.painter().galley(words.min + vec2(0.0, 29.0), galley, theme.border);
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }
}

fn without_text(mut scene: Scene) -> Scene {
    scene.shapes.retain(|shape| !matches!(shape, Shape::Text(_)));
    scene
}

#[derive(Default)]
pub(super) struct Gallery {
    shelves: Option<Vec<(&'static str, Vec<Example>)>>,
}

impl Gallery {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let read = |(title, texts): &(&'static str, &[&str])| {
            (*title, texts.iter().filter_map(|text| Example::read(text)).collect())
        };
        let shelves =
            self.shelves.get_or_insert_with(|| editor.examples.iter().map(read).collect());
        editor.hint("Start a new net, pick an example, or drop a file on the window");
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let columns = ((ui.available_width() - 48.0) / (CARD.x + GAP)).floor().clamp(1.0, 5.0);
            let spare = (ui.available_width() - columns * (CARD.x + GAP) + GAP) / 2.0;
            ui.scope_builder(
                egui::UiBuilder::new()
                    .max_rect(ui.available_rect_before_wrap().shrink2(vec2(spare - 1.0, 0.0))),
                |ui| {
                    ways_to_start(ui, editor);
                    shelf(ui, "Lessons", 8.0, |ui| {
                        for (lesson, number) in Action::LESSONS.into_iter().zip(1..) {
                            if widgets::button(ui, &format!("{number}.  {}", lesson.label()))
                                .clicked()
                            {
                                editor.run(lesson);
                            }
                        }
                    });
                    for (title, examples) in shelves.iter() {
                        shelf(ui, title, GAP, |ui| {
                            for example in
                                examples.iter().filter(|example| example.card(ui).clicked())
                            {
                                editor.open_project(example.project.clone());
                            }
                        });
                    }
                    ui.add_space(32.0);
                },
            );
        });
    }
}

fn shelf(ui: &mut Ui, title: &str, gap: f32, contents: impl FnOnce(&mut Ui)) {
    ui.add_space(20.0);
    ui.label(RichText::new(title).font(theme::bold(15.0)));
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(gap, gap);
        contents(ui);
    });
}

fn ways_to_start(ui: &mut Ui, editor: &mut Editor) {
    ui.add_space(30.0);
    ui.label(RichText::new("Refinet").font(theme::bold(28.0)));
    ui.label(
        RichText::new("Draw a Petri net, play it, refine it, and find its deadlocks.")
            .size(15.0)
            .weak(),
    );
    ui.add_space(10.0);
    ui.horizontal_wrapped(|ui| {
        if widgets::primary_button(ui, "New net").clicked() {
            editor.run(Action::New);
        }
        if widgets::button(ui, "Open a file…").clicked() {
            editor.run(Action::Open);
        }
        if widgets::button(ui, "Tutorials and manual").clicked() {
            editor.run(Action::Manual);
        }
        if !editor.settings.recent.is_empty() {
            ui.add_space(14.0);
            ui.weak("Recent");
        }
        for path in editor.settings.recent.iter().take(5).cloned().collect::<Vec<_>>() {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if widgets::chip(ui, &name, Ink::Muted, false)
                .on_hover_text(path.display().to_string())
                .clicked()
            {
                editor.open_file(path);
            }
        }
    });
}
