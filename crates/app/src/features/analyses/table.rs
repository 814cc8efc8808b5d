//! A tab with a list of topics, and the table of the chosen one.

use egui::{Sense, Ui, UiBuilder, vec2};
use egui_extras::{Column, TableBuilder};
use refinet_core::Reason;
use refinet_document::scene::Ink;

use super::equation::Equation;
use super::matrix;
use super::topics::{Content, Line, Topic};
use crate::editor::{Editor, Judged, Meaning};
use crate::glossary;
use crate::job::{Job, Status};
use crate::theme::Theme;
use crate::widgets::{self, Row};

const TOPICS_WIDTH: f32 = 176.0;
const ROW_HEIGHT: f32 = 25.0;

pub(super) struct TableTab {
    pub(super) topics: &'static [Topic],
    topic: Topic,
    content: Job<(Meaning, Topic), Result<Content, Reason>>,
    /// The line that stays lit.
    pinned: Option<usize>,
    equation: Equation,
}

impl TableTab {
    pub(super) fn new(topics: &'static [Topic]) -> Self {
        Self {
            topics,
            topic: topics[0],
            content: Job::default(),
            pinned: None,
            equation: Equation::default(),
        }
    }

    /// Whether it is one of this tab's.
    pub(super) fn choose(&mut self, topic: Topic) -> bool {
        self.topic = self.topics.iter().copied().find(|it| *it == topic).unwrap_or(self.topic);
        self.topic == topic
    }

    pub(super) fn rest(&mut self) {
        if self.content.progress().is_some() {
            self.content.clear();
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let (left, right) =
            ui.max_rect().split_left_right_at_x(ui.max_rect().left() + TOPICS_WIDTH);
        let mut list = ui.new_child(UiBuilder::new().max_rect(left.translate(vec2(-6.0, 0.0))));
        list.spacing_mut().item_spacing.y = 1.0;
        for topic in self.topics {
            let row = Row::new(topic.title()).selected(*topic == self.topic).show(&mut list);
            glossary::offer(&row, topic.title());
            if row.clicked() {
                self.topic = *topic;
            }
        }
        let (net, topic) = (judged.net.clone(), self.topic);
        if self.content.key() != Some(&(judged.meaning, topic)) {
            self.pinned = None;
        }
        self.content
            .ensure(editor, (judged.meaning, topic), move |budget| topic.work_out(&net, budget));
        let ui = &mut ui.new_child(
            UiBuilder::new().id_salt(topic).max_rect(right.with_min_x(right.left() + 12.0)),
        );
        let heading =
            |ui: &mut Ui, more: &str| widgets::muted(ui, format!("{} {more}", topic.meaning()));
        match (self.content.value_for(&(judged.meaning, topic)), self.content.status()) {
            (Some(Ok(Content::Lines(lines, told))), _) => {
                heading(ui, told);
                show_lines(ui, editor, judged, (topic, lines), &mut self.pinned);
            }
            (Some(Ok(Content::Matrix(incidence))), _) if topic == Topic::Equation => {
                self.equation.show(ui, editor, judged, incidence);
            }
            (Some(Ok(Content::Matrix(incidence))), _) => {
                heading(ui, "");
                matrix::show(ui, editor, judged, incidence);
            }
            (Some(Err(reason)), _) => {
                _ = heading(ui, &format!("There is no answer, because {reason}."))
            }
            (None, Status::Crashed(message)) => {
                _ = heading(ui, &format!("It ended through a fault in Refinet: {message}"))
            }
            (None, _) => {
                heading(ui, "Working…");
                if widgets::link(ui, "Stop and show what was found").clicked() {
                    self.content.stop();
                }
            }
        }
    }
}

fn show_lines(
    ui: &mut Ui,
    editor: &mut Editor,
    judged: &Judged,
    (topic, lines): (Topic, &[Line]),
    pinned: &mut Option<usize>,
) {
    let (theme, width, mut hovered) = (Theme::of(ui.ctx()), ui.available_width(), None);
    let visuals = ui.visuals_mut();
    visuals.selection.bg_fill = theme.ink(Ink::Accent.tint(15));
    visuals.widgets.hovered.bg_fill = theme.sunken;
    let first = if topic.has_long_notes() { 210.0 } else { width - 150.0 };
    let cell = |ui: &mut Ui, text: &str, ink: Ink| {
        ui.add(
            egui::Label::new(egui::RichText::new(text).size(12.5).color(theme.ink(ink)))
                .selectable(false)
                .truncate(),
        );
    };
    let table =
        TableBuilder::new(ui).sense(Sense::click()).auto_shrink(false).min_scrolled_height(0.0);
    let table = table.cell_layout(egui::Layout::left_to_right(egui::Align::Center));
    table.column(Column::exact(first.max(80.0))).column(Column::remainder().clip(true)).body(
        |body| {
            body.rows(ROW_HEIGHT, lines.len(), |mut row| {
                let (index, line) = (row.index(), &lines[row.index()]);
                row.set_selected(*pinned == Some(index));
                row.col(|ui| {
                    let (_, sign) =
                        ui.allocate_space(vec2(if line.sign.is_some() { 20.0 } else { 0.0 }, 16.0));
                    line.sign
                        .into_iter()
                        .for_each(|outcome| outcome.paint(ui.painter(), sign.center()));
                    cell(ui, &line.text, Ink::Text);
                });
                row.col(|ui| cell(ui, &line.note, Ink::Muted));
                glossary::offer(&row.response(), &line.text);
                if row.response().contains_pointer() {
                    hovered = Some(index);
                }
                if row.response().clicked() {
                    *pinned = Some(index).filter(|_| *pinned != Some(index));
                    line.run.iter().for_each(|run| judged.play(editor, run, run.len()));
                    judged.reveal(editor, line.nodes.iter().copied());
                }
            });
        },
    );
    if let Some(line) = hovered.or(*pinned).and_then(|index| lines.get(index)) {
        judged.light(editor, line.nodes.iter().copied(), Ink::Accent);
    } else if topic == Topic::Redundant {
        judged.light(
            editor,
            lines.iter().flat_map(|line| line.nodes.iter().copied()),
            Ink::Warning,
        );
    }
}
