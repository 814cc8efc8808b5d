//! The incidence matrix. Only the cells on view are painted, since there can be millions.

use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2};
use refinet_core::net::{Node, PlaceId, TransitionId};
use refinet_core::structure::Incidence;
use refinet_document::scene::Ink;

use crate::editor::{Editor, Judged};
use crate::theme::{self, Theme};
use crate::widgets::paint_line;

const ROW_HEIGHT: f32 = 23.0;
const NAMES_WIDTH: f32 = 140.0;

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, judged: &Judged, incidence: &Incidence) {
    let (net, theme, corner) = (&judged.net, Theme::of(ui.ctx()), vec2(NAMES_WIDTH, ROW_HEIGHT));
    let longest = net.transitions().map(|it| net.name(it).len()).max().unwrap_or_default();
    let step = vec2((7.0 * longest as f32 + 10.0).clamp(46.0, 130.0), ROW_HEIGHT);
    ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).show_viewport(ui, |ui, view| {
        let counts = vec2(net.transition_count() as f32, net.place_count() as f32);
        let (all, response) = ui.allocate_exact_size(corner + step * counts, Sense::hover());
        let (origin, shown) = (all.min + corner, view.translate(all.min.to_vec2()));
        let cell = |column: usize, row: usize| {
            Rect::from_min_size(origin + step * vec2(column as f32, row as f32), step)
        };
        let range = |from: f32, to: f32, size: f32, count: usize| {
            (from / size) as usize..count.min((to / size) as usize + 1)
        };
        let columns = range(view.left(), view.right(), step.x, net.transition_count());
        let rows = range(view.top(), view.bottom(), step.y, net.place_count());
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
            let (text, ink) = match incidence.entry(PlaceId::new(row), TransitionId::new(column)) {
                0 => ("·".to_owned(), Ink::Muted),
                change @ 1.. => (format!("+{change}"), Ink::Hue(0)),
                change => (format!("−{}", -change), Ink::Hue(1)),
            };
            paint_line(
                ui,
                cell(column, row).center(),
                Align2::CENTER_CENTER,
                &text,
                theme::bold(theme::SMALL),
                ink,
                step.x,
            );
        }
        let name = |at, align, node: Node, is_lit: bool, width: f32| {
            paint_line(
                ui,
                at,
                align,
                net.name(node),
                theme::regular(theme::SMALL),
                if is_lit { Ink::Accent } else { Ink::Text },
                width - 8.0,
            );
        };
        let (side, top) =
            (shown.with_max_x(shown.left() + corner.x), shown.with_max_y(shown.top() + corner.y));
        ui.painter().rect_filled(side.expand2(vec2(4.0, 0.0)), 0.0, theme.surface);
        rows.for_each(|it| {
            name(
                pos2(side.left(), cell(0, it).center().y),
                Align2::LEFT_CENTER,
                PlaceId::new(it).into(),
                row == Some(it),
                corner.x,
            )
        });
        ui.painter().rect_filled(top.with_min_y(top.top() - 4.0), 0.0, theme.surface);
        columns.for_each(|it| {
            name(
                pos2(cell(it, 0).center().x, top.center().y),
                Align2::CENTER_CENTER,
                TransitionId::new(it).into(),
                column == Some(it),
                step.x,
            )
        });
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

        let (place, transition) = (row.map(PlaceId::new), column.map(TransitionId::new));
        judged.light(
            editor,
            place.map(Node::from).into_iter().chain(transition.map(Node::from)),
            Ink::Accent,
        );
        if let Some((place, transition)) = place.zip(transition) {
            editor.hint(format!(
                "{} changes {} by {}.",
                net.names([transition]),
                net.names([place]),
                incidence.entry(place, transition)
            ));
        }
        response.widget_info(|| WidgetInfo::labeled(Role::Table, true, "Matrix"));
    });
}
