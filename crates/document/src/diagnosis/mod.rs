//! The questions and runs saved with a net, and the names by which the debugger speaks of nodes.

mod ends;
mod folding;
mod mends;
mod runs;
mod spoken;

use std::sync::Arc;

use refinet_core::logic::Condition;

pub use runs::Replay;

pub use crate::model::attachments::{Debugging, SavedRun};
use crate::model::{Project, Sheet};

/// Keeps each question about the same nodes when their names change. A saved run is left as it
/// is, so that it can say where it breaks.
pub(crate) fn mend(project: &mut Project, before: &Project) {
    for sheet in &mut project.nets {
        let Some(old) = before.net(&sheet.id) else { continue };
        if sheet.debugging.questions.is_empty() || Arc::ptr_eq(old, sheet) || same_names(old, sheet)
        {
            continue;
        }
        let (Ok(old_net), Ok(new_net)) = (old.to_net(), sheet.to_net()) else { continue };
        let questions = Arc::make_mut(sheet).debugging.questions.iter_mut();
        for question in questions.filter(|it| old.debugging.questions.contains(it)) {
            *question = Condition::respelled(question, &old_net, &new_net);
        }
    }
}

fn same_names(a: &Sheet, b: &Sheet) -> bool {
    a.node_ids().eq(b.node_ids()) && a.node_names().eq(b.node_names())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Document;

    #[test]
    fn a_question_follows_a_renaming_in_the_same_undo_step() {
        let mut sheet = Sheet::from_net("net", &"t: a > b; init a".parse().unwrap());
        sheet.debugging.questions.push("a + b > 1".to_owned());
        let mut document = Document::new(Project::of(sheet)).unwrap();
        let rename = |project: &mut Project| {
            let sheet = Arc::make_mut(&mut project.nets[0]);
            sheet.places.get_mut(&"b".into()).unwrap().name = "all done".to_owned();
        };
        document.edit("Rename", rename).unwrap();
        assert_eq!(document.project().nets[0].debugging.questions, ["a + \"all done\" > 1"]);
        document.undo();
        assert_eq!(document.project().nets[0].debugging.questions, ["a + b > 1"]);
    }
}
