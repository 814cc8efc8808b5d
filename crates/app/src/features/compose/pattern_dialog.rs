//! The first step of the guided flow: the choice of an interaction pattern.

use std::path::PathBuf;

use egui::{Align2, CursorIcon, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use refinet_core::words::sentence;
use refinet_document::compose::{self, Pattern};
use refinet_document::model::{Project, Sheet};
use refinet_document::scene::{Decor, Drawing, Ink, Scene};

use super::own_patterns;
use crate::canvas::paint_fitted;
use crate::editor::{Editor, Mode};
use crate::theme::{self, Theme};
use crate::widgets::{self, paint_line};

const TILE: egui::Vec2 = vec2(264.0, 222.0);
const GAP: f32 = 12.0;

struct Tile {
    name: String,
    summary: String,
    sides: Vec<Sheet>,
    picture: Scene,
    /// Where a pattern of the user's own is kept.
    file: Option<PathBuf>,
}

impl Tile {
    fn new(name: &str, summary: &str, sides: Vec<Sheet>, file: Option<PathBuf>) -> Option<Self> {
        let mut project = Project::default();
        let whole = project.start_from_sides(name, sides.clone()).ok()?;
        let sheet = project.net(&whole)?;
        let (drawing, mut decor) = (Drawing::new(sheet), Decor::default());
        compose::decorate(&project, sheet, &drawing, &mut decor);
        Some(Self {
            name: name.to_owned(),
            summary: summary.to_owned(),
            sides,
            picture: drawing.scene(&decor),
            file,
        })
    }
}

#[derive(Default)]
pub(super) struct PatternDialog {
    is_open: bool,
    parties: usize,
    tiles: Vec<Tile>,
}

impl PatternDialog {
    pub(super) fn open(&mut self, editor: &Editor) {
        (self.is_open, self.parties) = (true, self.parties.max(*Pattern::PARTIES.start()));
        let own = own_patterns::all(editor).into_iter();
        let own = own.map(|it| {
            Tile::new(&it.name, "Your own. Right-click to forget it.", it.sides, Some(it.file))
        });
        let stock = Pattern::ALL
            .iter()
            .map(|it| Tile::new(it.name(), it.summary(), it.sides(self.parties), None));
        self.tiles = own.chain(stock).flatten().collect();
    }

    pub(super) fn show(&mut self, editor: &mut Editor) {
        let (ctx, mut chosen, mut forgotten, mut parties) =
            (editor.ctx().clone(), None, None, None);
        widgets::dialog(
            &ctx,
            "Start from a pattern",
            &mut self.is_open,
            4.0 * (TILE.x + GAP),
            |ui| {
                widgets::muted(
                    ui,
                    "Each is sound as it stands. Refine any side by the rules, and see at each click whether the whole is still sound, and why.",
                );
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                ui.add_space(4.0);
                ui.horizontal_wrapped(|ui| {
                    for it in &self.tiles {
                        let response = tile(ui, it);
                        chosen = chosen.or(response.clicked().then_some(it));
                        if it.file.is_some() {
                            response.context_menu(|ui| {
                                if ui.button("Forget this pattern").clicked() {
                                    forgotten.clone_from(&it.file);
                                }
                            });
                        }
                    }
                });
                ui.horizontal(|ui| {
                    widgets::muted(ui, "Parties in a relay, a poll or rounds");
                    parties = widgets::segmented(
                        ui,
                        &[(3, "3"), (4, "4"), (5, "5"), (6, "6")],
                        self.parties,
                        160.0,
                    );
                });
            },
        );
        if let Some(Tile { name, sides, .. }) = chosen {
            self.is_open = false;
            match editor.edit("Start from a pattern", |project| {
                project.start_from_sides(name, sides.clone())
            }) {
                Some(Ok(whole)) => {
                    editor.open(&whole);
                    editor.set_mode(Mode::Draw);
                }
                Some(Err(why)) => editor.fail(sentence(why)),
                None => {}
            }
        } else if parties.is_some() || forgotten.is_some() {
            if let Some(Err(why)) = forgotten.map(std::fs::remove_file) {
                editor.fail(sentence(format!("the pattern could not be removed: {why}")));
            }
            self.parties = parties.unwrap_or(self.parties);
            self.open(editor);
        }
    }
}

fn tile(ui: &mut Ui, Tile { name, summary, picture, .. }: &Tile) -> egui::Response {
    let theme = Theme::of(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(TILE, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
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
    line(14.0, name, theme::bold(theme::TEXT), Ink::Text);
    line(34.0, summary, theme::regular(theme::SMALL), Ink::Muted);
    response.on_hover_cursor(CursorIcon::PointingHand)
}
