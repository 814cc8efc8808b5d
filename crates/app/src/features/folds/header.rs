//! At the top of a pane: how much is folded, which parts were opened, and the way back.

use egui::{Align, Layout, RichText, Ui, UiBuilder, vec2};
use refinet_core::words::{counted, grouped};
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

use super::{Folds, refold_all};
use crate::canvas::Side;
use crate::editor::{Editor, Pane};
use crate::theme::{self, Theme};
use crate::widgets;

/// A narrower pane has room for the button alone.
const ROOMY: f32 = 620.0;

impl Folds {
    pub(super) fn header(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &Pane) {
        let Some(model) = pane.model(editor).filter(|_| !editor.is_presenting) else { return };
        let (foldable, sheet) = (self.foldable(&model), model.sheet.clone());
        drop(model);
        if editor.project().net(&sheet.id).is_none() {
            return;
        }
        let (rect, theme) = (pane.canvas.view.rect, Theme::of(ui.ctx()));
        let strip = egui::Rect::from_min_max(
            rect.min + vec2(160.0, 8.0),
            rect.right_top() + vec2(-38.0, 36.0),
        );
        let mut ui = ui.new_child(
            UiBuilder::new().max_rect(strip).layout(Layout::right_to_left(Align::Center)),
        );
        if sheet.has_folds() {
            if widgets::button(&mut ui, "Unfold everything").clicked() {
                refold_all(editor, pane.side, sheet.id.clone(), Sheet::unfold_everything);
            }
            if rect.width() > ROOMY && sheet.shape_count() < sheet.node_count() {
                let (all, shown) =
                    (counted(sheet.node_count(), "node"), grouped(sheet.shape_count()));
                let text = RichText::new(format!("{all}, folded to {shown}")).size(theme::SMALL);
                ui.label(
                    text.color(theme.ink(Ink::Muted))
                        .background_color(theme.ink(Ink::Paper.faded(88))),
                );
            }
        } else if foldable > 0
            && widgets::button(&mut ui, &format!("Fold {}", counted(foldable, "part"))).clicked()
        {
            refold_all(editor, pane.side, sheet.id.clone(), Sheet::fold_blocks);
        }
        if let Some(part) = self.opened.last().filter(|_| pane.side == Side::Main) {
            let back = format!("‹ {}", shortened(&part.name));
            if widgets::chip(&mut ui, &back, Ink::Accent, false)
                .on_hover_text("Fold it again (Esc)")
                .clicked()
            {
                self.go_up_to(editor, self.opened.len() - 1);
            }
        }
    }
}

fn shortened(name: &str) -> String {
    const LONGEST: usize = 22;
    match name.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", name[..end].trim_end()),
        None => name.to_owned(),
    }
}
