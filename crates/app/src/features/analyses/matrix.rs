//! The incidence matrix, alone or within the state equation. Only the cells on view are painted,
//! since there can be millions.

use egui::{Align2, CursorIcon, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2};
use refinet_core::net::{Net, Node, PlaceId, TransitionId};
use refinet_core::structure::Incidence;
use refinet_document::scene::{Ink, text_size};

use crate::editor::{Editor, Judged};
use crate::theme::{self, Theme};
use crate::widgets::paint_line;

const ROW_HEIGHT: f32 = 23.0;
const NAMES_WIDTH: f32 = 140.0;
const COUNTS: &str = "x: times fired";

/// The x and the M of M = M₀ + C·x.
#[derive(Clone, Copy)]
pub(super) struct Worked<'a> {
    pub(super) counts: &'a [u32],
    pub(super) result: &'a [i128],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Start,
    Of(TransitionId),
    Result,
}

/// A row is a place's, or else that of the firing counts.
pub(super) type Cell = (Column, Option<PlaceId>);

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, judged: &Judged, incidence: &Incidence) {
    show_worked(ui, editor, judged, incidence, None);
}

/// Returns the cell that was clicked, with 1 for the left button and -1 for the right.
pub(super) fn show_worked(
    ui: &mut Ui,
    editor: &mut Editor,
    judged: &Judged,
    incidence: &Incidence,
    worked: Option<Worked>,
) -> Option<(Cell, i32)> {
    let (net, theme, extra) = (&*judged.net, Theme::of(ui.ctx()), usize::from(worked.is_some()));
    let column_at = |at: usize| match at.checked_sub(2 * extra) {
        Some(at) => Column::Of(TransitionId::new(at)),
        None if at == 0 => Column::Result,
        None => Column::Start,
    };
    let row_at = |at: usize| at.checked_sub(extra).map(PlaceId::new);
    let (width, height) = (net.transition_count() + 2 * extra, net.place_count() + extra);
    // Headings of two lines leave room for more columns, or for larger type.
    let is_broken = worked.is_some();
    let width_of = |text: &str| text_size(text, theme::SMALL.into()).width as f32;
    let heads = net.transitions().flat_map(|it| heading(net.name(it), is_broken));
    let step =
        vec2((heads.map(width_of).fold(0.0, f32::max) + 10.0).clamp(34.0, 130.0), ROW_HEIGHT);
    let names =
        net.places().map(|it| net.name(it)).chain([COUNTS]).map(width_of).fold(0.0, f32::max);
    let corner = if is_broken {
        vec2(NAMES_WIDTH.min(names + 14.0), 1.5 * ROW_HEIGHT)
    } else {
        vec2(NAMES_WIDTH, ROW_HEIGHT)
    };
    let counts = vec2(width as f32, height as f32);
    let fitting = ((ui.available_size() - vec2(4.0, 4.0)) / (corner + step * counts)).min_elem();
    let scale = if editor.is_presenting { fitting.clamp(1.0, 2.2) } else { 1.0 };
    let (step, corner, size) = (step * scale, corner * scale, theme::SMALL * scale);
    let area = ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0);
    let shown = area.show_viewport(ui, |ui, view| {
        let (all, response) = ui.allocate_exact_size(corner + step * counts, Sense::CLICK);
        let (origin, shown) = (all.min + corner, view.translate(all.min.to_vec2()));
        let cell = |column: usize, row: usize| {
            Rect::from_min_size(origin + step * vec2(column as f32, row as f32), step)
        };
        let range = |from: f32, to: f32, size: f32, count: usize| {
            (from / size) as usize..count.min((to / size) as usize + 1)
        };
        let columns = range(view.left(), view.right(), step.x, width);
        let rows = range(view.top(), view.bottom(), step.y, height);
        let pointer = response.hover_pos();
        let column = columns.clone().find(|it| {
            pointer.is_some_and(|at| {
                at.x > shown.left() + corner.x && cell(*it, 0).x_range().contains(at.x)
            })
        });
        let row = rows.clone().find(|it| {
            pointer.is_some_and(|at| {
                at.y > shown.top() + corner.y && cell(0, *it).y_range().contains(at.y)
            })
        });
        let band = |rect| ui.painter().rect_filled(rect, 0.0, theme.ink(Ink::Accent.faded(9)));
        column.map(|it| band(Rect::from_x_y_ranges(cell(it, 0).x_range(), all.y_range())));
        row.map(|it| band(Rect::from_x_y_ranges(all.x_range(), cell(0, it).y_range())));
        for (column, row) in
            columns.clone().flat_map(|column| rows.clone().map(move |row| (column, row)))
        {
            let (rect, it) = (cell(column, row), (column_at(column), row_at(row)));
            if is_open_to_change(it) {
                ui.painter().rect_filled(rect.shrink(1.5), 4.0, theme.ink(Ink::Accent.faded(12)));
            }
            let (text, ink) = entry(net, incidence, worked, it);
            paint_line(
                ui,
                rect.center(),
                Align2::CENTER_CENTER,
                &text,
                theme::bold(size),
                ink,
                step.x,
            );
        }
        let name = |at, align, name: &str, is_lit: bool, width: f32| {
            let ink = if is_lit { Ink::Accent } else { Ink::Text };
            paint_line(ui, at, align, name, theme::regular(size), ink, width - 6.0);
        };
        let (side, top) =
            (shown.with_max_x(shown.left() + corner.x), shown.with_max_y(shown.top() + corner.y));
        ui.painter().rect_filled(side.expand2(vec2(4.0, 0.0)), 0.0, theme.surface);
        for it in rows {
            let text = row_at(it).map_or(COUNTS, |place| net.name(place));
            name(
                pos2(side.left(), cell(0, it).center().y),
                Align2::LEFT_CENTER,
                text,
                row == Some(it),
                corner.x,
            );
        }
        ui.painter().rect_filled(top.with_min_y(top.top() - 4.0), 0.0, theme.surface);
        for it in columns {
            let text = match column_at(it) {
                Column::Start => "M₀ +",
                Column::Of(transition) => net.name(transition),
                Column::Result => "M =",
            };
            let lines = heading(text, is_broken && matches!(column_at(it), Column::Of(_)));
            for (number, line) in lines.iter().enumerate() {
                let down = (number as f32 - (lines.len() as f32 - 1.0) / 2.0) * 1.2 * size;
                let at = pos2(cell(it, 0).center().x, top.center().y + down);
                name(at, Align2::CENTER_CENTER, line, column == Some(it), step.x);
            }
        }
        ui.painter().rect_filled(side.intersect(top), 0.0, theme.surface);
        ui.painter().hline(
            top.x_range().intersection(all.x_range()),
            top.bottom(),
            theme.hairline(),
        );
        ui.painter().vline(
            side.right(),
            side.y_range().intersection(all.y_range()),
            theme.hairline(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Table, true, "Matrix"));
        (column.map(column_at), row.map(row_at), response)
    });
    let (column, row, response) = shown.inner;
    let (place, transition) =
        (row.flatten(), if let Some(Column::Of(it)) = column { Some(it) } else { None });
    judged.light(
        editor,
        place.map(Node::from).into_iter().chain(transition.map(Node::from)),
        Ink::Accent,
    );
    if let Some((place, transition)) = place.zip(transition) {
        let (step, at) = (net.names([transition]), net.names([place]));
        editor.hint(format!("{step} changes {at} by {}.", incidence.entry(place, transition)));
    }
    let cell = column.zip(row).filter(|it| is_open_to_change(*it))?;
    ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
    editor.hint("A click adds one, and a right click takes one away");
    let by = i32::from(response.clicked()) - i32::from(response.secondary_clicked());
    (by != 0).then_some((cell, by))
}

/// The name in one line, or broken at the space nearest its middle.
fn heading(name: &str, is_broken: bool) -> Vec<&str> {
    let spaces = name.match_indices(' ').map(|(at, _)| at).filter(|_| is_broken);
    let middle = spaces.min_by_key(|at| at.abs_diff(name.len() / 2));
    middle.map_or(vec![name], |at| vec![&name[..at], &name[at + 1..]])
}

fn is_open_to_change(cell: Cell) -> bool {
    matches!(cell, (Column::Of(_), None) | (Column::Result, Some(_)))
}

fn entry(net: &Net, incidence: &Incidence, worked: Option<Worked>, cell: Cell) -> (String, Ink) {
    match (cell, worked) {
        ((Column::Of(transition), Some(place)), _) => match incidence.entry(place, transition) {
            0 => ("·".to_owned(), Ink::Muted),
            change @ 1.. => (format!("+{change}"), Ink::Hue(0)),
            change => (format!("−{}", -change), Ink::Hue(1)),
        },
        ((Column::Start, Some(place)), _) => (net.initial()[place].to_string(), Ink::Text),
        ((Column::Of(transition), None), Some(it)) => {
            (it.counts.get(transition.index()).map_or("?".to_owned(), u32::to_string), Ink::Text)
        }
        ((Column::Result, Some(place)), Some(it)) => match it.result[place.index()] {
            tokens @ 0.. => (tokens.to_string(), Ink::Text),
            debt => (format!("−{}", -debt), Ink::Bad),
        },
        _ => (String::new(), Ink::Text),
    }
}
