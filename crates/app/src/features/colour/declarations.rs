//! The tab of the declarations.

use egui::{ScrollArea, Ui, UiBuilder};
use refinet_core::words::sentence;
use refinet_document::colour::Spot;
use refinet_document::scene::Ink;

use super::Colour;
use super::code::{self, CodeField};
use crate::editor::Editor;
use crate::widgets;

const EXAMPLE: &str = "For example:\n\ncolset SIZE = with small | large;\ncolset COUNT = int with 0..3;\ncolset ORDER = product SIZE * COUNT;\n\
    var s : SIZE;\nvar n : COUNT;\nfun isBig (s, n) = s = large orelse n > 2;";

impl Colour {
    pub(super) fn show_declarations(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(sheet) = editor.sheet().cloned() else { return };
        let (text, id) = (
            sheet.declarations.as_deref().unwrap_or_default(),
            egui::Id::unique(("declarations", &sheet.id)),
        );
        let complaints: Vec<_> =
            self.complaints.iter().filter(|it| it.spot == Spot::Declarations).collect();
        let (left, right) = ui.max_rect().split_left_right_at_fraction(0.64);
        let mut column = ui.new_child(UiBuilder::new().id_salt("text").max_rect(left));
        let field = CodeField {
            id,
            name: "Declarations field",
            text,
            hint: EXAMPLE,
            errors: complaints.iter().map(|it| it.span.clone()).collect(),
            rows: (((left.height() - 12.0) / 15.0) as usize).max(2),
        };
        let typed = ScrollArea::vertical().show(&mut column, |ui| field.show(ui)).inner;
        let mut column = ui.new_child(
            UiBuilder::new().id_salt("errors").max_rect(right.with_min_x(right.left() + 14.0)),
        );
        ScrollArea::vertical().show(&mut column, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            for complaint in &complaints {
                let line = text[..text.floor_char_boundary(complaint.span.start)].matches('\n').count() + 1;
                if widgets::link(ui, &format!("Line {line}")).clicked() {
                    code::select(ui, id, text, &complaint.span);
                }
                widgets::inked(ui, sentence(&complaint.message), Ink::Bad);
                ui.add_space(5.0);
            }
            if complaints.is_empty() {
                widgets::muted(ui, "Colour sets, variables, values and functions, in CPN ML. UNIT, BOOL, INT and STRING need no declaration.");
                ui.add_space(5.0);
                widgets::muted(ui, "Double-click a place, a transition or an arc to inscribe it.");
            } else if self.net(editor).is_some() {
                widgets::muted(ui, "No inscription needs these, so the net still runs.");
            }
        });
        match typed {
            Some(typed) => self.typing.apply(editor, id, "Edit the declarations", |sheet| {
                Spot::Declarations.set_text(sheet, &typed)
            }),
            None if self.typing.is_in(id, editor) && !ui.memory(|memory| memory.has_focus(id)) => {
                self.typing.end()
            }
            None => {}
        }
    }
}
