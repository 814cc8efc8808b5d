//! The search for a map of one family, which starts from the map as it is.

use std::sync::Arc;

use egui::Ui;
use refinet_core::Reason;
use refinet_document::maps::Mapping;

use super::Families;
use crate::editor::Editor;
use crate::job::{Job, Status};
use crate::widgets;

/// Its key is the family's key and symbol, and the revision that it is for.
pub(super) type Search =
    Job<((&'static str, &'static str), (u64, u64)), Result<Option<Mapping>, Reason>>;

impl Families {
    /// Entries of the menu of targets.
    pub(super) fn offer_search(&mut self, ui: &mut Ui, editor: &Editor) {
        let Some(linked) = self.linked.clone().filter(|_| editor.project().exercise.is_none())
        else {
            return;
        };
        ui.separator();
        for family @ (key, symbol) in linked.searchable() {
            if ui.button(format!("Search the {symbol}-morphisms")).clicked() {
                let linked = Arc::clone(&linked);
                self.search.start(editor, (family, editor.revision()), move |budget| {
                    linked.find(key, budget)
                });
            }
        }
    }

    pub(super) fn show_search(&mut self, ui: &mut Ui) {
        if *self.search.status() == Status::Running
            && widgets::button(ui, "Stop the search").clicked()
        {
            self.search.clear();
        }
    }

    pub(in crate::features::theory) fn collect(&mut self, editor: &mut Editor) {
        let Some((((key, symbol), revision), found)) = self.search.take(editor) else { return };
        match found {
            _ if revision != editor.revision() => {
                editor.tell("The search was dropped, since the project has changed.")
            }
            Ok(Some(mapping)) => {
                editor.edit("Search for a map", |project| project.maps.set(mapping));
                self.chosen = Some(key);
            }
            Ok(None) => editor.tell(format!("There is no {symbol}-morphism between the two.")),
            Err(why) => editor.fail(format!("No {symbol}-morphism was found, because {why}.")),
        }
    }
}
