//! What each rule would do at the selection, worked out in the background.

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::rules::{Refusal, Rule, Step};
use refinet_core::words::{quoted, sentence};
use refinet_document::levels::derivation::Change;
use refinet_document::model::{Id, Project};

use super::ghost::Ghost;
use crate::editor::{Editor, Mode, Model};
use crate::job::Job;

/// Of the project's other nets, this many small ones are offered in the stead of a place.
const MOST_REPLACEMENTS: usize = 6;
const MOST_NODES_PUT_IN: usize = 100;

pub(super) struct Offer {
    /// `None` for putting in a net.
    pub(super) rule: Option<Rule>,
    pub(super) title: String,
    pub(super) at: Vec<Id>,
    pub(super) change: Result<Change, Refusal>,
    pub(super) ghost: Ghost,
}

impl Offer {
    /// Why it does not fit, as a sentence.
    pub(super) fn refusal(&self) -> Option<String> {
        self.change.as_ref().err().map(sentence)
    }

    pub(super) fn take(&self, editor: &mut Editor) {
        let Ok(change) = &self.change else {
            let why = self.refusal().unwrap_or_default();
            return editor.tell(format!("{} does not fit here. {why}", quoted(&self.title)));
        };
        if let Some(sheet) = editor.edit(&self.title, |project| project.take(change)) {
            editor.open(&sheet);
            editor.selection.clear();
        }
    }
}

#[derive(Clone, PartialEq)]
struct Key {
    revision: (u64, u64),
    sheet: Id,
    selection: Vec<Id>,
    chosen: Option<(Rule, Vec<Id>)>,
}

#[derive(Default)]
pub(super) struct Offers {
    job: Job<Key, Arc<[Offer]>>,
    /// What the user chose in place of a rule's default, for the present selection.
    pub(super) chosen: Option<(Rule, Vec<Id>)>,
}

impl Offers {
    pub(super) fn update(&mut self, editor: &Editor) {
        let selection = self.key(editor).map(|key| (key.sheet, key.selection));
        if self.job.key().map(|key| (key.sheet.clone(), key.selection.clone())) != selection {
            self.chosen = None;
        }
        let Some((key, model)) = self.key(editor).zip(editor.plain_model()) else {
            return self.job.clear();
        };
        let (project, asked) = (editor.project().clone(), key.clone());
        self.job.ensure(editor, key, move |budget| work_out(&project, &model, &asked, budget));
    }

    /// Those that fit come first. It is empty until they are ready.
    pub(super) fn current(&self, editor: &Editor) -> Arc<[Offer]> {
        self.key(editor).and_then(|key| self.job.value_for(&key).cloned()).unwrap_or_default()
    }

    pub(super) fn apply(&self, editor: &mut Editor, rule: Rule) {
        match self.current(editor).iter().find(|offer| offer.rule == Some(rule)) {
            Some(offer) => offer.take(editor),
            None => editor.tell(format!("{} takes {}.", quoted(rule.about().name), rule.wants())),
        }
    }

    fn key(&self, editor: &Editor) -> Option<Key> {
        const MOST_SELECTED: usize = 500;
        let nodes = editor.selection.iter().filter_map(|item| item.node());
        let selection: Vec<Id> = nodes.take(MOST_SELECTED + 1).cloned().collect();
        let applies =
            editor.mode() == Mode::Rules && (1..=MOST_SELECTED).contains(&selection.len());
        applies.then(|| Key {
            revision: editor.revision(),
            sheet: editor.open_id().clone(),
            selection,
            chosen: self.chosen.clone(),
        })
    }
}

fn work_out(project: &Project, model: &Model, key: &Key, budget: &Budget) -> Arc<[Offer]> {
    let offer = |rule, title, change: Result<Change, Refusal>| Offer {
        rule,
        title,
        at: key.selection.clone(),
        ghost: Ghost::new(model, &change),
        change,
    };
    let mut offers = Vec::new();
    for proposal in project.proposals(&key.sheet, &key.selection, budget) {
        let rule = proposal.step.rule;
        let change = match key.chosen.as_ref().filter(|chosen| chosen.0 == rule) {
            Some((_, choice)) => {
                let step = Step::new(rule, &key.selection).choosing(choice);
                project.propose(&key.sheet, &step, budget)
            }
            None => proposal.change,
        };
        offers.push(offer(Some(rule), title(rule), change));
    }
    if let [place] = &key.selection[..]
        && model.sheet.places.contains(place)
        && project.exercise.is_none()
    {
        let above = project.chain(&key.sheet);
        let others = project.nets.iter().filter(|net| {
            (1..=MOST_NODES_PUT_IN).contains(&net.node_count())
                && above.iter().all(|level| level.id != net.id)
                && net.refinement.target() != Some(&key.sheet)
                && !net.composition.is_live()
        });
        for inner in others.take(MOST_REPLACEMENTS) {
            let change = project.propose_replacing(&key.sheet, place, &inner.id, budget);
            offers.push(offer(None, format!("Replace by {}", quoted(&inner.name)), change));
        }
    }
    let is_chosen = |offer: &Offer| key.chosen.as_ref().is_some_and(|it| Some(it.0) == offer.rule);
    offers.sort_by_key(|offer| offer.change.is_err() && !is_chosen(offer));
    offers.into()
}

/// "R1 Duplicate the place". The rules of the thesis have no number.
pub(super) fn title(rule: Rule) -> String {
    let about = rule.about();
    if about.code.len() == 2 { format!("{rule} {}", about.name) } else { about.name.to_owned() }
}
