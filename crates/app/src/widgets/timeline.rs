//! A run as stops on a line, to step and scrub through.

use egui::{Align2, Pos2, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2};
use refinet_document::scene::Ink;

use super::{Icon, icon_button, paint_line};
use crate::theme::{self, Theme};

const WIDEST_STEP: f32 = 170.0;
const LABEL_WIDTH: f32 = 84.0;

/// Stop 0 is the start, and stop n follows the n-th step.
pub(crate) struct Timeline<'a> {
    pub(crate) steps: usize,
    pub(crate) at: usize,
    /// The name of the n-th step, counted from 1.
    pub(crate) name: &'a dyn Fn(usize) -> String,
    /// A word after the last stop: "deadlock".
    pub(crate) ending: Option<(&'a str, Ink)>,
    /// Stops that stand out, with a few words above each.
    pub(crate) marks: &'a [(usize, &'a str, Ink)],
    /// The stop after which the steps repeat for ever.
    pub(crate) loop_start: Option<usize>,
}

impl Timeline<'_> {
    /// Returns the stop that the user went to.
    pub(crate) fn show(&self, ui: &mut Ui) -> Option<usize> {
        let next = if self.at < self.steps {
            self.at + 1
        } else {
            self.loop_start.map_or(self.at, |it| it + 1)
        };
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let row = ui.allocate_ui_with_layout(vec2(ui.available_width(), 66.0), layout, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let moves = [
                (Icon::ToStart, "To the start", 0),
                (Icon::Back, "One step back", self.at.saturating_sub(1)),
                (Icon::Forward, "One step forward", next),
                (Icon::ToEnd, "To the end", self.steps),
            ];
            let clicked = moves.map(|(icon, name, stop)| {
                ui.add_enabled_ui(stop != self.at, |ui| icon_button(ui, icon, name, false))
                    .inner
                    .clicked()
                    .then_some(stop)
            });
            self.track(ui).or(clicked.into_iter().flatten().next())
        });
        row.inner.filter(|stop| *stop != self.at)
    }

    /// An arrow from the last stop back to where the loop starts.
    fn paint_loop(&self, ui: &Ui, stem: usize, start: Pos2, end: Pos2) {
        let (colour, painter) = (Theme::of(ui.ctx()).ink(Ink::Warning), ui.painter());
        let (start, top) = (pos2(start.x.min(end.x - 14.0), start.y), start.y - 22.0);
        painter.hline(start.x..=end.x, start.y, (2.0, colour));
        let way = [
            (end.x, end.y - 9.0),
            (end.x, top + 4.0),
            (end.x - 4.0, top),
            (start.x + 4.0, top),
            (start.x, top + 4.0),
            (start.x, top + 8.0),
        ];
        painter.line(way.map(Pos2::from).into(), (1.5, colour));
        let head = [(0.0, 14.0), (-4.0, 7.0), (4.0, 7.0)].map(|(x, y)| pos2(start.x + x, top + y));
        painter.add(Shape::convex_polygon(head.into(), colour, Stroke::NONE));
        let text = match self.steps - stem {
            1 => format!("Step {} repeats for ever", self.steps),
            _ => format!("Steps {} to {} repeat for ever", stem + 1, self.steps),
        };
        let galley = painter.layout_no_wrap(text.clone(), theme::bold(11.0), colour);
        let fits = galley.size().x + 32.0 < end.x - start.x;
        let at =
            if fits { start.x.midpoint(end.x) } else { start.x - 14.0 - galley.size().x / 2.0 };
        let is_cut = at - galley.size().x / 2.0 < ui.max_rect().left();
        let at = if is_cut { end.x + 14.0 + galley.size().x / 2.0 } else { at };
        let rect = Align2::CENTER_CENTER.anchor_size(pos2(at, top), galley.size());
        painter.rect_filled(rect.expand2(vec2(6.0, 0.0)), 0.0, Theme::of(ui.ctx()).surface);
        painter.galley(rect.min, galley, colour);
        let label = ui.interact(rect, ui.scope_id().with("loop"), Sense::hover());
        label.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
    }

    fn track(&self, ui: &mut Ui) -> Option<usize> {
        let theme = Theme::of(ui.ctx());
        let (rect, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo {
            role: Role::Slider,
            ..WidgetInfo::slider(true, self.at as f64, "Timeline")
        });
        let (left, y) = (rect.left() + 46.0, rect.center().y);
        let step =
            ((rect.right() - 96.0 - left).max(1.0) / self.steps.max(1) as f32).min(WIDEST_STEP);
        let stop = |index: usize| pos2(left + step * index as f32, y);
        let nearest =
            |at: egui::Pos2| (((at.x - left) / step).round().max(0.0) as usize).min(self.steps);
        let painter = ui.painter();
        painter.hline(left..=stop(self.steps).x, y, (2.0, theme.ink(Ink::Muted.tint(35))));
        painter.hline(left..=stop(self.at).x, y, (2.0, theme.ink(Ink::Accent.tint(55))));
        if let Some(stem) = self.loop_start {
            self.paint_loop(ui, stem, stop(stem), stop(self.steps));
        }

        let ending = self.ending.map(|(_, ink)| (self.steps, ink));
        let special = || {
            self.marks
                .iter()
                .map(|(index, _, ink)| (*index, *ink))
                .chain(ending)
                .filter(|(index, _)| *index <= self.steps)
        };
        let ink_of =
            |index: usize| special().find(|(other, _)| *other == index).map(|(_, ink)| ink);
        let dots = if step >= 9.0 { 0..self.steps + 1 } else { 0..1 };
        for index in dots.chain(special().map(|(index, _)| index)).chain([self.at]) {
            let colour = theme.ink(ink_of(index).unwrap_or(Ink::Accent));
            let radius = if index == self.at {
                7.5
            } else if ink_of(index).is_some() {
                5.5
            } else {
                (step / 3.0).clamp(3.0, 5.5)
            };
            painter.circle_filled(stop(index), radius, colour);
            if index > self.at {
                painter.circle_filled(stop(index), radius - 1.6, theme.surface);
            }
        }

        // The stop under the pointer is named first, then the present one, then as many as fit.
        let stride = (LABEL_WIDTH / step).ceil() as usize;
        let width = (step * stride as f32 - 8.0).clamp(LABEL_WIDTH - 8.0, WIDEST_STEP);
        let mut named: Vec<usize> = Vec::new();
        for index in response
            .hover_pos()
            .map(nearest)
            .into_iter()
            .chain([self.at])
            .chain((0..=self.steps).step_by(stride))
        {
            if named.iter().all(|other| other.abs_diff(index) >= stride) {
                named.push(index);
                let text = if index == 0 {
                    "start".to_owned()
                } else {
                    format!("{index} {}", (self.name)(index))
                };
                let font = if index == self.at {
                    theme::bold(theme::SMALL)
                } else {
                    theme::regular(theme::SMALL)
                };
                let ink =
                    ink_of(index).unwrap_or(if index > self.at { Ink::Muted } else { Ink::Text });
                paint_line(
                    ui,
                    stop(index) + vec2(0.0, 23.0),
                    Align2::CENTER_CENTER,
                    &text,
                    font,
                    ink,
                    width,
                );
            }
        }
        for (index, text, ink) in self.marks.iter().filter(|(index, ..)| *index <= self.steps) {
            paint_line(
                ui,
                stop(*index) - vec2(0.0, 20.0),
                Align2::CENTER_CENTER,
                text,
                theme::bold(11.0),
                *ink,
                200.0,
            );
        }
        if let Some((text, ink)) = self.ending {
            let start = stop(self.steps) + vec2(18.0, 0.0);
            paint_line(
                ui,
                start,
                Align2::LEFT_CENTER,
                text,
                theme::bold(12.5),
                ink,
                rect.right() - start.x,
            );
        }
        response.interact_pointer_pos().map(nearest)
    }
}
