//! Which inscriptions a node or an arc has, and their fields in the inspector.

use egui::Ui;
use refinet_document::colour::Spot;
use refinet_document::model::{ArcStyle, Item, Sheet};

use crate::editor::Editor;
use crate::{theme, widgets};

pub(crate) const EDIT: &str = "Edit an inscription";

pub(crate) fn spots(sheet: &Sheet, item: &Item) -> Vec<Spot> {
    match item {
        Item::Node(id) if sheet.places.contains(id) => {
            vec![Spot::ColourSet(id.clone()), Spot::Tokens(id.clone())]
        }
        Item::Node(id) if sheet.transitions.contains(id) => vec![Spot::Guard(id.clone())],
        Item::Arc(id) => {
            let carries = |it: &refinet_document::model::Arc| {
                matches!(it.style, ArcStyle::Plain | ArcStyle::Read) || !it.expression.is_empty()
            };
            sheet
                .arcs
                .get(id)
                .filter(|it| carries(it))
                .map(|_| Spot::Arc(id.clone()))
                .into_iter()
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The name of its field, and what an empty one means or what might be typed there.
pub(crate) fn name_and_hint(spot: &Spot) -> (&'static str, &'static str) {
    match spot {
        Spot::ColourSet(_) => ("Colour set", "plain tokens"),
        Spot::Tokens(_) => ("Initial tokens", "such as 1`0 ++ 2`1"),
        Spot::Guard(_) => ("Guard", "always true"),
        _ => ("Expression", "a plain token"),
    }
}

/// Nothing, for a net without colours.
pub(crate) fn inscription_fields(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, item: &Item) {
    for spot in spots(sheet, item).into_iter().filter(|_| sheet.is_coloured()) {
        let (text, (name, hint)) = (spot.text(sheet).unwrap_or_default(), name_and_hint(&spot));
        ui.add_space(5.0);
        ui.label(egui::RichText::new(name).size(theme::SMALL).weak());
        let field = if text.contains('\n') { widgets::text_area } else { widgets::text_field };
        editor.enter(field(ui, name, text, hint), |editor, typed| {
            editor.edit_sheet(EDIT, |sheet| spot.set_text(sheet, &typed));
        });
    }
}
