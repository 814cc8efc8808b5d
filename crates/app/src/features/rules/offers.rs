//! What each rule would do at the selection, worked out in the background.

use std::sync::{Arc, OnceLock};

use refinet_core::Budget;
use refinet_core::rules::{Refusal, Rule, Step, Warning};
use refinet_core::words::{quoted, sentence};
use refinet_document::levels::derivation::Change;
use refinet_document::levels::{Filling, Pattern};
use refinet_document::model::{Id, Project};

use crate::editor::{Editor, Mode};
use crate::job::Job;
use crate::views::ghost::Ghost;

/// Of the project's other nets, this many small ones are offered to fill a node.
const MOST_REPLACEMENTS: usize = 6;
const MOST_NODES_PUT_IN: usize = 500;

pub(super) struct Offer {
    /// `None` for a filling.
    pub(super) rule: Option<Rule>,
    pub(super) filling: Option<Filling>,
    pub(super) title: String,
    pub(super) at: Vec<Id>,
    pub(super) change: Result<Change, Refusal>,
    /// Drawn after the offers are shown, since that takes longer.
    pub(super) ghost: OnceLock<Ghost>,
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
        take(editor, &self.title, change, &self.at);
    }
}

/// Takes the step, and keeps the view on it.
pub(super) fn take(editor: &mut Editor, label: &str, change: &Change, at: &[Id]) {
    let Some(before) = editor.sheet().cloned() else { return };
    let Some(sheet) = editor.edit(label, |project| project.take(change)) else { return };
    let camera = editor.main_camera().clone();
    editor.open(&sheet);
    editor.selection.clear();
    *editor.main_camera() = camera;
    let new = change.after.node_ids().filter(|node| !before.has_node(node));
    editor.area_of(new.chain(at)).into_iter().for_each(|area| editor.main_camera().follow(area));
    warn_of(editor, &change.warnings);
}

pub(super) fn warn_of(editor: &mut Editor, warnings: &[Warning]) {
    if !warnings.is_empty() {
        editor.warn(warnings.iter().map(sentence).collect::<Vec<_>>().join(" "));
    }
}

/// Fills the one selected node.
pub(super) fn fill(editor: &mut Editor, label: &str, pattern: Pattern) {
    let Some(node) = editor.selection.first().and_then(|item| item.node()).cloned() else { return };
    match editor.project().propose_filling(editor.open_id(), &node, &Filling::Pattern(pattern)) {
        Ok(change) => take(editor, label, &change, &[node]),
        Err(refusal) => editor.fail(sentence(refusal)),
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
        self.job.ensure_in_steps(editor, key, move |budget, publish| {
            let offers = work_out(&project, &asked, budget);
            publish(Arc::clone(&offers));
            for offer in offers.iter().take_while(|_| budget.check().is_ok()) {
                offer.ghost.get_or_init(|| Ghost::new(&model, &offer.change));
            }
        });
    }

    /// Those that fit come first. It is empty until they are ready.
    pub(super) fn current(&self, editor: &Editor) -> Arc<[Offer]> {
        self.key(editor).and_then(|key| self.job.value_for(&key).cloned()).unwrap_or_default()
    }

    pub(super) fn is_chosen(&self, offer: &Offer) -> bool {
        self.chosen.as_ref().is_some_and(|it| Some(it.0) == offer.rule)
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

fn work_out(project: &Project, key: &Key, budget: &Budget) -> Arc<[Offer]> {
    let offer = |rule, title, change: Result<Change, Refusal>| Offer {
        rule,
        filling: None,
        title,
        at: key.selection.clone(),
        ghost: OnceLock::new(),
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
    if let [node] = &key.selection[..]
        && project.exercise.is_none()
    {
        let others = project.nets.iter().filter(|net| {
            (1..=MOST_NODES_PUT_IN).contains(&net.node_count())
                && project.chain(&net.id).iter().all(|level| level.id != key.sheet)
                && project.may_fill(&key.sheet, &net.id)
        });
        let nets = others
            .take(MOST_REPLACEMENTS)
            .map(|it| (quoted(&it.name), Filling::Net(it.id.clone())));
        let patterns = Pattern::ALL.map(|it| (it.name().to_owned(), Filling::Pattern(it)));
        for (title, filling) in
            patterns.into_iter().chain(nets).take_while(|_| budget.check().is_ok())
        {
            let change = project.propose_filling(&key.sheet, node, &filling);
            offers.push(Offer { filling: Some(filling), ..offer(None, title, change) });
        }
    }
    let is_chosen = |offer: &Offer| key.chosen.as_ref().is_some_and(|it| Some(it.0) == offer.rule);
    offers.sort_by_key(|offer| offer.change.is_err() && !is_chosen(offer));
    offers.into()
}

/// "R1 Duplicate the place". The rules of the thesis have no number.
pub(super) fn title(rule: Rule) -> String {
    let about = rule.about();
    if about.code.ends_with(|it: char| it.is_ascii_digit()) {
        format!("{rule} {}", about.name)
    } else {
        about.name.to_owned()
    }
}
