//! Deleting, after saying how much goes with it on the levels below.

use std::collections::BTreeSet;

use refinet_core::words::{counted, listed, quoted};
use refinet_document::model::{Id, Item};

use crate::editor::Editor;
use crate::widgets;

pub(super) struct Deletion {
    label: &'static str,
    items: BTreeSet<Item>,
    revision: (u64, u64),
    /// "5 nodes of “Order refined”".
    losses: String,
}

impl Deletion {
    /// Deletes the selection, unless whole bubbles would go with it: then it is to be asked about.
    pub(super) fn start(editor: &mut Editor, label: &'static str) -> Option<Self> {
        let items = editor.selection.clone();
        let nodes: BTreeSet<Id> = items.iter().filter_map(Item::node).cloned().collect();
        let below = editor.project().standing_for(editor.open_id(), &nodes);
        let losses = listed(
            below
                .iter()
                .map(|(name, count)| format!("{} of {}", counted(*count, "node"), quoted(name))),
        );
        let deletion = Self { label, items, revision: editor.revision(), losses };
        if below.iter().any(|(_, count)| *count > nodes.len()) {
            return Some(deletion);
        }
        deletion.make(editor);
        if !below.is_empty() {
            editor.tell(format!("That took {} along.", deletion.losses));
        }
        None
    }

    /// Returns itself for as long as there is no answer.
    pub(super) fn ask(self, editor: &mut Editor) -> Option<Self> {
        let mut is_open = self.revision == editor.revision();
        let answer = widgets::dialog(
            &editor.ctx().clone(),
            "Delete on every level?",
            &mut is_open,
            380.0,
            |ui| {
                widgets::paragraph(ui, format!("What stands for it goes too: {}.", self.losses));
                ui.add_space(6.0);
                ui.horizontal(|ui| {
                    [
                        widgets::primary_button(ui, "Delete all of it").clicked(),
                        widgets::button(ui, "Cancel").clicked(),
                    ]
                })
                .inner
            },
        );
        let [agrees, declines] = answer.unwrap_or_default();
        if agrees {
            self.make(editor);
        }
        (is_open && !agrees && !declines).then_some(self)
    }

    fn make(&self, editor: &mut Editor) {
        editor.main_camera().hold();
        editor.edit_sheet(self.label, |sheet| sheet.delete(&self.items));
    }
}
