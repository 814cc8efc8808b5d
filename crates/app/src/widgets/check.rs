//! A verdict as a line with a sign, which opens into a card that explains it.

use egui::{
    Align2, Margin, Pos2, Response, Role, Sense, Shape, Stroke, Ui, UiBuilder, UiStackInfo,
    WidgetInfo, vec2,
};
use refinet_core::Verdict;
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

use super::{INSET, focus_ring, paint_line};
use crate::glossary::{self, Term};
use crate::theme::{self, Theme};

/// What all verdicts on a net ignore.
#[derive(Clone)]
pub(crate) struct Caveat {
    word: &'static str,
    sentence: String,
}

impl Caveat {
    const KEY: &str = "caveat";

    pub(crate) fn of(sheet: &Sheet) -> Option<Self> {
        Some(Self { word: sheet.ignored_word()?, sentence: sheet.ignored_sentence()? })
    }

    /// Every [`Check`] in `content` shows it, so that no feature can forget to.
    pub(crate) fn over(caveat: Option<Self>, ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
        let info = caveat.map(|it| UiStackInfo::default().with_tag_value(Self::KEY, it));
        ui.scope_builder(UiBuilder::new().ui_stack_info(info.unwrap_or_default()), content);
    }
}

/// Each has a shape as well as a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Holds,
    Fails,
    /// It does not hold, and that is no fault: a workflow is not live.
    Absent,
    /// The question is not one for this net.
    Inapplicable,
    Undecided,
    Pending,
}

impl Outcome {
    /// `None` is a verdict that has not arrived.
    pub(crate) fn of<E>(verdict: Option<&Verdict<E>>) -> Self {
        match verdict.map(Verdict::holds) {
            Some(Some(true)) => Self::Holds,
            Some(Some(false)) => Self::Fails,
            Some(None) => Self::Undecided,
            None => Self::Pending,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Absent => "does not hold",
            Self::Inapplicable => "does not apply",
            Self::Undecided => "undecided",
            Self::Pending => "checking",
        }
    }

    pub(crate) fn paint(self, painter: &egui::Painter, centre: Pos2) {
        let theme = Theme::of(painter.ctx());
        let disc = |ink: Ink| Shape::circle_filled(centre, 8.0, theme.ink(ink));
        let line = |points: &[(f32, f32)]| {
            Shape::line(
                points.iter().map(|(x, y)| centre + vec2(*x, *y)).collect(),
                Stroke::new(1.6, theme.on_accent),
            )
        };
        match self {
            Self::Holds => {
                painter.extend([disc(Ink::Good), line(&[(-3.5, 0.2), (-1.0, 2.7), (3.5, -2.5)])])
            }
            Self::Fails => painter.extend([
                disc(Ink::Bad),
                line(&[(-2.8, -2.8), (2.8, 2.8)]),
                line(&[(-2.8, 2.8), (2.8, -2.8)]),
            ]),
            Self::Absent | Self::Inapplicable => painter.extend([
                Shape::circle_filled(centre, 8.0, theme.ink(Ink::Muted.tint(70))),
                line(&[(-3.5, 0.0), (3.5, 0.0)]),
            ]),
            Self::Undecided => {
                painter.add(disc(Ink::Warning));
                painter.text(
                    centre,
                    Align2::CENTER_CENTER,
                    "?",
                    theme::bold(11.0),
                    theme.on_accent,
                );
            }
            Self::Pending => {
                painter.circle_stroke(centre, 6.5, (1.5, theme.ink(Ink::Muted.tint(35))));
                let turn = (painter.ctx().time() * 4.0 % std::f64::consts::TAU) as f32;
                painter.circle_filled(
                    centre + egui::Vec2::angled(turn) * 7.2,
                    2.0,
                    theme.ink(Ink::Accent),
                );
            }
        }
    }
}

/// Its accessible name is the title and the outcome: "Sound: fails".
#[must_use]
pub(crate) struct Check<'a> {
    outcome: Outcome,
    title: &'a str,
    detail: &'a str,
    definition: &'a str,
}

impl<'a> Check<'a> {
    pub(crate) fn new(outcome: Outcome, title: &'a str) -> Self {
        Self { outcome, title, detail: "", definition: "" }
    }

    /// A few words at the right end: "11 markings".
    pub(crate) fn detail(self, detail: &'a str) -> Self {
        Self { detail, ..self }
    }

    /// Shown on hover.
    pub(crate) fn definition(self, definition: &'a str) -> Self {
        Self { definition, ..self }
    }

    /// The line alone.
    pub(crate) fn show(self, ui: &mut Ui) -> Response {
        let (theme, width) = (Theme::of(ui.ctx()), ui.available_width());
        let detail_width = ui
            .painter()
            .layout_no_wrap(self.detail.to_owned(), theme::regular(theme::SMALL), theme.border)
            .size()
            .x
            .min(width * 0.45);
        let caveat = self.caveat(ui);
        let tag = caveat.as_ref().map(|it| {
            let (font, ink) = (theme::regular(theme::SMALL), theme.ink(Ink::Warning));
            ui.painter().layout_no_wrap(it.word.to_owned(), font, ink)
        });
        let room = width
            - tag.as_ref().map_or(0.0, |it| it.size().x + 7.0)
            - 2.0 * INSET
            - 25.0
            - detail_width
            - if self.detail.is_empty() { 0.0 } else { 8.0 };
        let title = ui.painter().layout(
            self.title.to_owned(),
            theme::regular(theme::TEXT),
            theme.ink(Ink::Text),
            room,
        );
        let (rect, response) =
            ui.allocate_exact_size(vec2(width, (title.size().y + 10.0).max(27.0)), Sense::click());
        response.widget_info(|| {
            WidgetInfo::labeled(
                Role::Button,
                true,
                match &caveat {
                    Some(it) => format!("{}: {}, {}", self.title, self.outcome.word(), it.word),
                    None => format!("{}: {}", self.title, self.outcome.word()),
                },
            )
        });
        if response.hovered() {
            ui.painter().rect_filled(rect, 6.0, theme.ink(Ink::Muted.faded(9)));
        }
        let middle = rect.top() + 13.5;
        self.outcome.paint(ui.painter(), egui::pos2(rect.left() + INSET + 8.0, middle));
        if let Some(tag) = tag {
            let left = rect.left() + INSET + 32.0 + title.size().x;
            let at = egui::pos2(left, middle - tag.size().y / 2.0 + 0.5);
            ui.painter().galley(at, tag, theme.border);
        }
        ui.painter().galley(
            egui::pos2(rect.left() + INSET + 25.0, rect.center().y - title.size().y / 2.0),
            title,
            theme.border,
        );
        let end = egui::pos2(rect.right() - INSET, middle);
        paint_line(
            ui,
            end,
            Align2::RIGHT_CENTER,
            self.detail,
            theme::regular(theme::SMALL),
            Ink::Muted,
            detail_width + 1.0,
        );
        focus_ring(ui, &response, 6.0);
        let response = self.explained(response);
        match caveat {
            Some(it) => response.on_hover_ui(|ui| _ = super::muted(ui, &it.sentence)),
            None => response,
        }
    }

    fn caveat(&self, ui: &Ui) -> Option<Caveat> {
        let is_decided = !matches!(self.outcome, Outcome::Undecided | Outcome::Pending);
        let found = ui.stack().iter().find_map(|it| it.tags().get_downcast(Caveat::KEY));
        found.filter(|_| is_decided).cloned()
    }

    /// The definition is one hover away, and the glossary one click more.
    fn explained(&self, response: Response) -> Response {
        let term = || [self.title, self.definition].into_iter().flat_map(Term::all_in).next();
        if response.secondary_clicked() {
            [self.definition, self.title]
                .into_iter()
                .for_each(|text| glossary::offer(&response, text));
        }
        if self.definition.is_empty() && !(response.hovered() && term().is_some()) {
            return response;
        }
        response.on_hover_ui(|ui| {
            let (term, has_own) = (term(), !self.definition.is_empty());
            super::paragraph(
                ui,
                term.filter(|_| !has_own).map_or(self.definition, |term| term.meaning),
            );
            if let Some(term) = term {
                super::muted(ui, format!("Right-click for “{}” in the glossary.", term.name));
            }
        })
    }

    /// The line on a card, above `body`. The response is the line's, and `contains_pointer` of the
    /// second covers the whole card.
    pub(crate) fn show_open(self, ui: &mut Ui, body: impl FnOnce(&mut Ui)) -> (Response, Response) {
        let theme = Theme::of(ui.ctx());
        let border = if self.outcome == Outcome::Fails {
            theme.ink(Ink::Bad.tint(32))
        } else {
            theme.border
        };
        ui.add_space(2.0);
        let frame = egui::Frame::new().fill(theme.surface).stroke((1.0, border)).corner_radius(9);
        let card = frame
            .outer_margin(Margin::symmetric(-1, 0))
            .inner_margin(Margin::symmetric(0, 5))
            .show(ui, |ui| {
                let line = self.show(ui);
                egui::Frame::new()
                    .inner_margin(Margin { left: 12, right: 10, top: 0, bottom: 6 })
                    .show(ui, |ui| {
                        ui.spacing_mut().item_spacing = vec2(8.0, 8.0);
                        body(ui);
                    });
                line
            });
        ui.add_space(2.0);
        (card.inner, card.response)
    }

    /// A line that a click opens and closes. Returns the response of all that it covers.
    pub(crate) fn show_folding(
        self,
        ui: &mut Ui,
        open_at_first: bool,
        body: impl FnOnce(&mut Ui),
    ) -> Response {
        let id = ui.scope_id().with((self.title, self.outcome.word()));
        let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(open_at_first);
        let (line, all) = if is_open {
            self.show_open(ui, body)
        } else {
            let line = self.show(ui);
            (line.clone(), line)
        };
        if line.clicked() {
            ui.data_mut(|data| data.insert_temp(id, !is_open));
        }
        all
    }
}
