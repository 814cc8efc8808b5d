//! The export dialog: a preview, and the choices beside it.

use egui::{Align2, Color32, FontId, Rect, Sense, StrokeKind, Ui, Vec2, pos2, vec2};
use refinet_core::words::sentence;
use refinet_document::figure::{Kind, Width};
use refinet_document::formats::Format;
use refinet_document::scene::{Ink, Palette};

use super::Export;
use super::order::{Content, Preview, Sample};
use crate::editor::Editor;
use crate::job::Status;
use crate::theme::{self, Theme};
use crate::widgets::{self, Row};

const PREVIEW: Vec2 = vec2(470.0, 420.0);
const CHOICES: f32 = 280.0;
const GAP: f32 = 16.0;
const PADDING: f32 = 14.0;

const FORMATS: [(Format, &str); 8] = [
    (Format::Pnml, "The standard, for WoPeD, ProM, pm4py and most other tools."),
    (Format::CpnTools, "A model for CPN Tools and CPN IDE."),
    (Format::Lola, "For the model checker LoLA."),
    (Format::OpenNet, "An open net, with its interface and final marking."),
    (Format::Tina, "For the Tina toolbox."),
    (Format::Apt, "For APT's analyses and synthesis."),
    (Format::Aldebaran, "States and steps, for CADP and mCRL2."),
    (Format::Promela, "For Spin, which finds a deadlock as an invalid end state."),
];

impl Export {
    pub(super) fn dialog(&mut self, editor: &mut Editor) {
        let (ctx, mut is_open) = (editor.ctx().clone(), true);
        widgets::dialog(&ctx, "Export", &mut is_open, PREVIEW.x + GAP + CHOICES, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                let room =
                    vec2((ui.available_width() - GAP - CHOICES).clamp(120.0, PREVIEW.x), PREVIEW.y);
                ui.vertical(|ui| {
                    ui.set_width(room.x);
                    self.show_preview(ui, editor, room);
                });
                ui.vertical(|ui| {
                    ui.set_width(CHOICES);
                    ui.spacing_mut().item_spacing = vec2(6.0, 2.0);
                    choose(
                        ui,
                        &[(true, "Figure"), (false, "For another tool")],
                        &mut self.is_figure,
                    );
                    if self.is_figure {
                        self.figure_choices(ui, editor)
                    } else {
                        self.formats(ui, editor)
                    }
                    self.actions(ui, editor);
                });
            });
        });
        self.is_open &= is_open;
    }

    fn figure_choices(&mut self, ui: &mut Ui, editor: &Editor) {
        widgets::section(ui, "Show");
        let contents = self.contents(editor);
        if !contents.contains(&self.content) {
            self.content = Content::Whole;
        }
        for content in contents {
            let title = match &content {
                Content::Whole if editor.system().is_some() => "The transition system",
                Content::Whole => "The net",
                Content::Selection => "The selection",
                Content::Bubbles => "Bubbles beside the abstraction",
                Content::Levels => "Every level",
                Content::Markings => "The graph of all markings",
                Content::Shown(figure) => figure.name(),
            };
            if Row::new(title).selected(content == self.content).show(ui).clicked() {
                self.content = content;
            }
        }
        let step = editor.game(editor.open_id()).map_or(0, |game| game.at());
        if step > 0 && !matches!(self.content, Content::Shown(_)) {
            widgets::section(ui, "Tokens");
            choose(
                ui,
                &[(false, "At the start"), (true, &format!("After step {step}"))],
                &mut self.shows_play,
            );
        }
        self.widths(ui);
        widgets::section(ui, "As");
        let kinds = Vec::from_iter(Kind::ALL.iter().map(|kind| (*kind, kind.title())));
        choose(ui, &kinds, &mut self.kind);
        ui.add_space(4.0);
        choose(
            ui,
            &[(Palette::Light, "Colour"), (Palette::Print, "Black and white")],
            &mut self.style.palette,
        );
        ui.add_space(4.0);
        match self.kind {
            Kind::Dot => {}
            Kind::Tikz => choose(
                ui,
                &[(false, "Whole document"), (true, "Picture only")],
                &mut self.style.fragment,
            ),
            _ => choose(
                ui,
                &[(false, "On white"), (true, "Transparent")],
                &mut self.style.transparent,
            ),
        }
        if self.kind == Kind::Png {
            ui.add_space(4.0);
            choose(
                ui,
                &[(1.0, "1×"), (2.0, "2×"), (3.0, "3×"), (4.0, "4×"), (8.0, "8×")],
                &mut self.style.scale,
            );
        }
    }

    fn widths(&mut self, ui: &mut Ui) {
        widgets::section(ui, "Width");
        let own = self
            .width
            .filter(|it| matches!(it, Width::Centimetres(_)))
            .unwrap_or(Width::Centimetres(12.0));
        let named = [
            (Width::Column, "Column"),
            (Width::Page, "Page"),
            (Width::Slide, "Slide"),
            (own, "cm"),
        ];
        let choices: Vec<_> =
            [(None, "Any")].into_iter().chain(named.map(|(it, name)| (Some(it), name))).collect();
        choose(ui, &choices, &mut self.width);
        if let Some(Width::Centimetres(centimetres)) = &mut self.width {
            ui.add_space(4.0);
            ui.add(
                egui::DragValue::new(centimetres)
                    .range(2.0..=500.0)
                    .speed(0.1)
                    .max_decimals(1)
                    .suffix(" cm"),
            );
        }
    }

    fn formats(&mut self, ui: &mut Ui, editor: &Editor) {
        widgets::section(ui, "Format");
        let applies = |(format, _): &(Format, &str)| match editor.sheet() {
            Some(sheet) => !sheet.is_coloured() || *format == Format::CpnTools,
            None => matches!(format, Format::Apt | Format::Aldebaran),
        };
        let offered: Vec<_> = FORMATS.into_iter().filter(applies).collect();
        let purpose = offered.iter().find(|it| it.0 == self.format).unwrap_or(&offered[0]);
        self.format = purpose.0;
        for (format, _) in &offered {
            let extension = format!(".{}", format.extensions()[0]);
            let row = Row::new(format.title()).trailing(&extension, Ink::Muted);
            if row.selected(*format == self.format).show(ui).clicked() {
                self.format = *format;
            }
        }
        ui.add_space(6.0);
        widgets::inset(ui, |ui| widgets::muted(ui, purpose.1));
    }

    fn actions(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let used = ui.min_rect().height();
        ui.add_space((PREVIEW.y - used - 30.0).max(GAP));
        ui.horizontal(|ui| {
            let is_refused = matches!(&self.seen, Some((_, Err(_))));
            let export =
                ui.add_enabled_ui(!is_refused, |ui| widgets::primary_button(ui, "Export…"));
            if export.inner.clicked() {
                self.ask_where(editor);
            }
            for (name, kind) in [("Copy image", Kind::Png), ("Copy TikZ", Kind::Tikz)] {
                if self.is_figure && widgets::button(ui, name).clicked() {
                    self.copy(editor, kind);
                }
            }
        });
    }

    fn show_preview(&mut self, ui: &mut Ui, editor: &Editor, room: Vec2) {
        let (order, ctx) = (self.order(editor, self.output()), ui.ctx().clone());
        let (wanted, pixels) =
            (order.clone(), (PREVIEW - Vec2::splat(2.0 * PADDING)) * ctx.pixels_per_point());
        let work = move |budget: &_| wanted.preview(&ctx, pixels, budget).map_err(sentence);
        if let Some(ready) = self.preview.ensure(editor, order.clone(), work) {
            self.seen = Some((order.clone(), ready.clone()));
        } else if let Status::Crashed(cause) = self.preview.status() {
            self.seen = Some((order.clone(), Err(format!("The preview failed: {cause}"))));
        }

        let (frame, response) = ui.allocate_exact_size(room, Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        let (theme, inside) = (Theme::of(ui.ctx()), frame.shrink(PADDING));
        let is_picture =
            matches!(&self.seen, Some((_, Ok(Preview { sample: Sample::Picture(..), .. }))));
        let paper = if is_picture { Color32::WHITE } else { theme.panel };
        ui.painter().rect(frame, 8.0, paper, theme.hairline(), StrokeKind::Inside);
        let painter = ui.painter().with_clip_rect(inside.intersect(ui.clip_rect()));
        let note = |text: &str| {
            painter.text(
                inside.center(),
                Align2::CENTER_CENTER,
                text,
                theme::regular(theme::TEXT),
                theme.ink(Ink::Muted),
            );
        };
        match &self.seen {
            None => note("Drawing…"),
            Some((_, Err(cause))) => {
                note("Nothing to show");
                widgets::inked(ui, cause, Ink::Bad);
            }
            Some((made_for, Ok(Preview { sample, warnings }))) => {
                // One that is out of date fades until the next is ready.
                let strength = if *made_for == order { 1.0 } else { 0.5 };
                match sample {
                    Sample::Picture(texture, extent) => {
                        let natural = texture.size_vec2() / ui.ctx().pixels_per_point();
                        let fitted = natural * (inside.size() / natural).min_elem().min(1.0);
                        let corner = (inside.center() - fitted / 2.0).round();
                        let (whole, tint) = (
                            Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                            Color32::WHITE.gamma_multiply(strength),
                        );
                        painter.image(
                            texture.id(),
                            Rect::from_min_size(corner, fitted),
                            whole,
                            tint,
                        );
                        widgets::muted(ui, extent);
                    }
                    Sample::Text(text) => {
                        let ink = theme.ink(Ink::Text).gamma_multiply(strength);
                        painter.text(
                            inside.min,
                            Align2::LEFT_TOP,
                            text,
                            FontId::monospace(11.0),
                            ink,
                        );
                    }
                }
                if warnings.is_empty() && matches!(sample, Sample::Text(_)) {
                    widgets::inked(ui, "✓ Nothing is lost.", Ink::Good);
                }
                for warning in warnings {
                    widgets::inked(ui, warning, Ink::Warning);
                }
            }
        }
    }
}

fn choose<T: Copy + PartialEq>(ui: &mut Ui, choices: &[(T, &str)], value: &mut T) {
    *value = widgets::segmented(ui, choices, *value, CHOICES).unwrap_or(*value);
}
