//! The composition that the open net belongs to, and what is known of it.

use std::sync::Arc;

use egui::Ui;
use refinet_core::compose::services::matched::in_class;
use refinet_core::compose::services::{TreeCheck, TreeMemory};
use refinet_core::compose::visibility::Attack;
use refinet_core::compose::{ComposeError, Ground, Square, SquareCheck};
use refinet_core::net::Net;
use refinet_core::{Budget, Verdict};
use refinet_document::compose::{By, Operands};
use refinet_document::levels::Refinement;
use refinet_document::maps::Mapping;
use refinet_document::model::{Id, Project, Sheet};

use crate::editor::{Editor, Meaning, Model};
use crate::job::{Status, Unasked};

pub(super) enum Findings {
    Labels(Box<Ground>),
    Interface(Box<SquareFindings>),
    Tree(TreeFindings),
    Trouble(String),
}

pub(super) struct SquareFindings {
    pub(super) whole: Id,
    pub(super) square: Square,
    pub(super) check: SquareCheck,
    /// The first part as it is glued, the interface, and the second part.
    pub(super) corners: [Model; 3],
    pub(super) attack: Option<Attack>,
}

pub(super) struct TreeFindings {
    pub(super) services: Operands,
    pub(super) check: TreeCheck,
    /// For each child, whether it and its parent are a pair of the class 𝒩.
    pub(super) by_shape: Vec<(usize, Verdict<String>)>,
}

impl Findings {
    pub(super) fn tree(&self) -> Option<&TreeFindings> {
        if let Self::Tree(found) = self { Some(found) } else { None }
    }
}

/// All that a verdict on a sheet depends on.
#[derive(PartialEq)]
pub(super) struct Stamp(Option<Meaning>, String, Refinement);

impl Stamp {
    pub(super) fn of(editor: &Editor, sheet: &Sheet) -> Self {
        let meaning = editor.model_of(&sheet.id).map(|model| model.meaning);
        Self(meaning, sheet.name.clone(), sheet.refinement.clone())
    }
}

#[derive(PartialEq)]
struct Key {
    whole: Id,
    by: Option<By>,
    attacker: Option<usize>,
    sources: Vec<Stamp>,
    maps: Vec<Mapping>,
}

#[derive(Default)]
pub(super) struct Watch {
    /// The last one that was in view, which is preferred while it has the open net as a part.
    last: Id,
    job: Unasked<Key, Findings>,
    /// The revision and the open net that the job's key was made for.
    keyed: Option<((u64, u64), Id)>,
    pub(super) memory: Arc<TreeMemory>,
}

impl Watch {
    /// The open net if it is a composition, or else a live one that is built from it.
    pub(super) fn whole(&self, editor: &Editor) -> Option<Arc<Sheet>> {
        let (project, open) = (editor.project(), editor.sheet()?);
        if open.composition.by().is_some() {
            return Some(Arc::clone(open));
        }
        let is_around = |it: &&Arc<Sheet>| {
            let composition = &it.composition;
            composition.is_live() && composition.sources(project).contains(&&open.id)
        };
        project.net(&self.last).into_iter().chain(&project.nets).find(is_around).cloned()
    }

    pub(super) fn update(&mut self, editor: &Editor) {
        let now = Some((editor.revision(), editor.open_id().clone()));
        if self.keyed == now && !self.job.is_due() {
            self.job.poll(editor);
            return;
        }
        self.keyed = now;
        let Some(whole) =
            self.whole(editor).filter(|it| it.composition.is_live() && !it.is_coloured())
        else {
            return self.job.clear();
        };
        let (project, composition) = (editor.project().clone(), &whole.composition);
        self.last = whole.id.clone();
        let sources = composition.sources(&project).into_iter().flat_map(|id| project.chain(id));
        let key = Key {
            whole: whole.id.clone(),
            by: composition.by().cloned(),
            attacker: composition.attacker(),
            sources: sources.map(|sheet| Stamp::of(editor, sheet)).collect(),
            maps: composition.maps(&project).cloned().collect(),
        };
        let memory = Arc::clone(&self.memory);
        self.job.ensure(editor, (key, editor.unasked), move |budget| {
            find(&project, &whole, &memory, budget)
                .unwrap_or_else(|why| Findings::Trouble(why.to_string()))
        });
    }

    /// `None` until they arrive, and from the moment of an edit.
    pub(super) fn findings<'a>(&'a self, editor: &Editor) -> Option<&'a Findings> {
        let (revision, open) = self.keyed.as_ref()?;
        let is_current = *revision == editor.revision() && open == editor.open_id();
        self.job.value_for(self.job.key().filter(|_| is_current)?)
    }

    pub(super) fn offer(&mut self, ui: &mut Ui) {
        self.job.offer(ui);
    }

    pub(super) fn status(&self) -> &Status {
        self.job.status()
    }
}

fn find(
    project: &Project,
    whole: &Sheet,
    memory: &TreeMemory,
    budget: &Budget,
) -> Result<Findings, ComposeError> {
    let parts = whole.composition.parts();
    match whole.composition.by() {
        Some(By::Places) => {
            let services = Operands::in_tree_order(project, whole)?;
            let check = memory.check(&services.parts(), budget)?;
            let parts = services.parts();
            let by_shape = check
                .links
                .iter()
                .map(|it| Ok((it.child, in_class([parts[it.parent], parts[it.child]], budget)?)));
            let by_shape = by_shape.collect::<Result<_, ComposeError>>()?;
            Ok(Findings::Tree(TreeFindings { services, check, by_shape }))
        }
        Some(By::Interface { net, .. }) => {
            let square = project.square(whole)?;
            let check = square.check(budget);
            let attack = whole
                .composition
                .attacker()
                .map(|side| Attack::check(&square, &check, side, budget));
            let [first, second] = &square.sides;
            let corners =
                [(&parts[0], &first.net), (net, &square.interface), (&parts[1], &second.net)];
            let corners = corners.map(|(id, net)| drawn_as(project, id, net));
            let whole = whole.id.clone();
            Ok(Findings::Interface(Box::new(SquareFindings {
                whole,
                square,
                check,
                corners,
                attack,
            })))
        }
        _ => Ok(Findings::Labels(Box::new(project.ground(whole, budget)?))),
    }
}

/// The sheet's drawing, with the places that making it canonical has added.
fn drawn_as(project: &Project, id: &Id, net: &Net) -> Model {
    let mut sheet = project.net(id).map(|sheet| sheet.standing_alone()).unwrap_or_default();
    sheet.adopt_beside(net);
    Model::of(Arc::new(sheet))
}
