//! "Keep these, hide the rest".

use refinet_core::rules::Refusal;
use refinet_core::words::{counted, grouped, sentence};
use refinet_document::levels::derivation::Coarser;
use refinet_document::model::Id;

use super::offers::warn_of;
use crate::action::Action;
use crate::editor::Editor;
use crate::job::Job;

#[derive(Default)]
pub(super) struct Hiding(Job<((u64, u64), Id), Result<Coarser, Refusal>>);

impl Hiding {
    pub(super) fn start(&mut self, editor: &Editor) {
        let kept: Vec<Id> = editor.selection.iter().filter_map(|it| it.node().cloned()).collect();
        let (project, sheet) = (editor.project().clone(), editor.open_id().clone());
        let key = (editor.revision(), sheet.clone());
        self.0.start(editor, key, move |budget| project.keeping(&sheet, &kept, budget));
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        if self.0.key().is_some_and(|key| key.0 != editor.revision()) {
            self.0.clear();
            editor.warn("The net changed while the rest was being hidden. Ask again.");
        }
        match self.0.take(editor) {
            Some((_, Err(refusal))) => editor.fail(sentence(refusal)),
            Some(((_, sheet), Ok(coarser))) => {
                let label = Action::KeepThese.label();
                let Some(shown) = editor.edit(label, |it| it.add_coarser(&sheet, &coarser)) else {
                    return;
                };
                editor.open(&shown);
                editor.selection.clear();
                editor.shut_pane = None;
                let (all, left) =
                    (counted(coarser.pairs.len(), "node"), grouped(coarser.sheet.node_count()));
                editor.tell(format!("The level above has {left} of the {all}, and does the same with the steps that you kept."));
                warn_of(editor, &coarser.warnings);
            }
            None if self.0.key().is_some() => editor.hint("Hiding the rest…"),
            None => {}
        }
    }
}
