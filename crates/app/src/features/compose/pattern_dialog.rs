//! The first step of the guided flow: the choice of an interaction pattern.

use egui::{Align2, CursorIcon, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use refinet_core::words::sentence;
use refinet_document::compose::{self, Pattern};
use refinet_document::model::Project;
use refinet_document::scene::{Decor, Drawing, Ink, Scene};

use crate::canvas::paint_fitted;
use crate::editor::{Editor, Mode};
use crate::theme::{self, Theme};
use crate::widgets::{self, paint_line};

const TILE: egui::Vec2 = vec2(330.0, 232.0);

#[derive(Default)]
pub(super) struct PatternDialog {
    is_open: bool,
    pictures: Vec<(Pattern, Scene)>,
}

impl PatternDialog {
    pub(super) fn open(&mut self) {
        self.is_open = true;
        self.pictures = Pattern::ALL.iter().filter_map(|&it| Some((it, picture(it)?))).collect();
    }

    pub(super) fn show(&mut self, editor: &mut Editor) {
        let (ctx, mut chosen) = (editor.ctx().clone(), None);
        widgets::dialog(
            &ctx,
            "Start from a pattern",
            &mut self.is_open,
            2.0 * TILE.x + 14.0,
            |ui| {
                widgets::muted(
                    ui,
                    "Each is sound as it stands. Refine either side by the rules, and see at each click whether the whole is still sound, and why.",
                );
                ui.spacing_mut().item_spacing = vec2(12.0, 12.0);
                ui.add_space(4.0);
                ui.horizontal_wrapped(|ui| {
                    for (pattern, picture) in &self.pictures {
                        chosen = chosen.or(tile(ui, *pattern, picture).then_some(*pattern));
                    }
                });
            },
        );
        if let Some(pattern) = chosen {
            self.is_open = false;
            match editor.edit("Start from a pattern", |project| project.start_pattern(pattern)) {
                Some(Ok(whole)) => {
                    editor.open(&whole);
                    editor.set_mode(Mode::Draw);
                }
                Some(Err(why)) => editor.fail(sentence(why)),
                None => {}
            }
        }
    }
}

fn picture(pattern: Pattern) -> Option<Scene> {
    let mut project = Project::default();
    let whole = project.start_pattern(pattern).ok()?;
    let sheet = project.net(&whole)?;
    let (drawing, mut decor) = (Drawing::new(sheet), Decor::default());
    compose::decorate(&project, sheet, &drawing, &mut decor);
    Some(drawing.scene(&decor))
}

/// Whether it was clicked.
fn tile(ui: &mut Ui, pattern: Pattern, picture: &Scene) -> bool {
    let theme = Theme::of(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(TILE, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, pattern.name()));
    let border = if response.hovered() || response.has_focus() {
        theme.ink(Ink::Accent)
    } else {
        theme.border
    };
    ui.painter().rect(rect, 10.0, theme.ink(Ink::Paper), (1.0, border), StrokeKind::Inside);
    let (above, below) = rect.shrink(12.0).split_top_bottom_at_y(rect.bottom() - 54.0);
    paint_fitted(ui.painter(), above, picture);
    let line = |y, text, font, ink| {
        paint_line(
            ui,
            below.min + vec2(0.0, y),
            Align2::LEFT_CENTER,
            text,
            font,
            ink,
            below.width(),
        )
    };
    line(14.0, pattern.name(), theme::bold(theme::TEXT), Ink::Text);
    line(34.0, pattern.summary(), theme::regular(theme::SMALL), Ink::Muted);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
