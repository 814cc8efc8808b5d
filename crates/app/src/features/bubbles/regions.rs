//! The bubbles, subprocesses and parts of the open net, nested, with their outlines.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use kurbo::Point;
use refinet_core::net::{Net, Node};
use refinet_document::levels::{Outlines, Region, RegionKind};
use refinet_document::model::{Id, Part};
use refinet_document::scene::{Decor, Drawing};

use super::view::View;
use crate::editor::{Editor, Mode, Model};

#[derive(Clone)]
pub(super) struct Nested {
    pub(super) region: Region,
    /// The abstract node that it stands for.
    pub(super) image: Option<Node>,
    /// How many others hold it.
    pub(super) depth: usize,
    pub(super) is_folded: bool,
    /// Whether a larger fold hides it.
    pub(super) is_hidden: bool,
    /// Whether it belongs to a composite map, and so cannot be changed.
    pub(super) is_derived: bool,
}

impl Nested {
    pub(super) fn ids(&self, model: &Model) -> BTreeSet<Id> {
        self.region.members.iter().map(|node| model.id(*node)).collect()
    }

    /// The part of the sheet that has just its nodes.
    pub(super) fn part<'a>(&self, model: &'a Model) -> Option<(&'a Id, &'a Part)> {
        let id = model.sheet.part_of(&self.ids(model))?;
        Some((id, model.sheet.parts.get(id)?))
    }

    /// Folds it, or opens it, and keeps it in view.
    pub(super) fn toggle(&self, editor: &mut Editor) {
        let Some(model) = editor.model().filter(|_| self.region.kind != RegionKind::Group) else {
            return;
        };
        let (ids, part) = (self.ids(&model), self.part(&model).map(|it| it.0.clone()));
        let (sheet, net) = (model.sheet.id.clone(), model.net.clone());
        drop(model);
        editor.selection.clear();
        editor.refold(&sheet, |sheet| match part.filter(|_| self.is_folded) {
            Some(part) => sheet.open_part(&part),
            None if self.is_derived => sheet.fold_again(&Part::new(&self.region.name, ids.clone())),
            None => sheet.fold_regions([&self.region], &net),
        });
        editor.area_of(&ids).into_iter().for_each(|area| editor.main_camera().attend(area));
    }
}

/// The revision, the open net, the net beside it, and whether groups of transitions show.
type Key = ((u64, u64), Id, Option<Id>, bool);

#[derive(Default)]
pub(super) struct Regions {
    key: Option<Key>,
    /// Each before those inside it.
    all: Rc<[Nested]>,
    pub(super) outlines: Outlines,
    /// Whether the outlines are those of the drawing at rest.
    is_traced: bool,
}

impl Regions {
    pub(super) fn current(&mut self, editor: &Editor, view: Option<&View>) -> Rc<[Nested]> {
        let beside = view.map(|view| view.above.sheet.id.clone());
        let is_bubbling = editor.mode() == Mode::Bubbles;
        let key = Some((editor.revision(), editor.open_id().clone(), beside, is_bubbling));
        if self.key != key {
            let all = editor.model().map(|model| nested(&model, view, is_bubbling));
            (self.key, self.all, self.is_traced) = (key, all.unwrap_or_default().into(), false);
        }
        Rc::clone(&self.all)
    }

    /// The smallest that holds all the selected nodes. `None` after an edit earlier in this frame.
    pub(super) fn selected(&self, editor: &Editor) -> Option<&Nested> {
        let (revision, sheet, ..) = self.key.as_ref()?;
        let is_current = *revision == editor.revision() && sheet == editor.open_id();
        let selected = (is_current && !self.all.is_empty()).then(|| editor.selected_nodes())?;
        let holds = |it: &&Nested| selected.iter().all(|node| it.region.holds(*node));
        self.all.iter().rfind(holds).filter(|_| !selected.is_empty())
    }

    pub(super) fn titled_at(&self, point: Point) -> Option<&Nested> {
        let title = |it: &Nested| self.outlines.title(&it.region.id);
        let mut titled = self.all.iter().filter(|it| it.region.kind != RegionKind::Group);
        titled.rfind(|it| title(it).is_some_and(|title| title.contains(point)))
    }

    /// The innermost whose outline holds the point.
    pub(super) fn at(&self, point: Point) -> Option<&Nested> {
        self.all.iter().rfind(|it| self.outlines.holds(&it.region, point))
    }

    /// `changed` stands in for the bubbles while nodes are carried between them.
    pub(super) fn draw(
        &mut self,
        editor: &Editor,
        drawing: &Drawing,
        changed: Option<&[Region]>,
        decor: &mut Decor,
    ) {
        let own = self.all.iter().filter(|it| changed.is_none() || it.image.is_none());
        let regions = changed.into_iter().flatten().chain(own.map(|it| &it.region));
        // A drag moves the drawing and makes no revision.
        let is_at_rest = editor.ctx().input(|input| !input.pointer.any_down());
        if !(std::mem::replace(&mut self.is_traced, is_at_rest) && is_at_rest) {
            self.outlines.update(regions.clone(), drawing);
        }
        self.outlines.draw(regions, drawing, decor);
    }
}

fn nested(model: &Model, view: Option<&View>, with_groups: bool) -> Vec<Nested> {
    let bubbles = view.into_iter().flat_map(|view| &view.seen.bubbles);
    let bubbles = bubbles.filter(|it| with_groups || it.kind != RegionKind::Group);
    let parts = model.sheet.part_regions(&model.net, view.map(|view| &*view.seen));
    let mut all: Vec<(Region, Option<Node>)> = (bubbles
        .map(|it| (it.region.clone(), Some(it.image))))
    .chain(parts.into_iter().map(|part| (part, None)))
    .collect();
    if all.is_empty() {
        return Vec::new();
    }
    all.sort_by_key(|(region, _)| std::cmp::Reverse(region.members.len()));
    let ranks = ranks(&model.net);
    // The path of each is the rank and the number of every region round it, and its own.
    let (mut paths, mut holders) =
        (Vec::<Vec<(usize, usize)>>::new(), foldhash::HashMap::default());
    for (number, (region, _)) in all.iter().enumerate() {
        let outer = holders.get(&region.members[0]).copied();
        let outer =
            outer.filter(|outer: &usize| region.members.iter().all(|it| all[*outer].0.holds(*it)));
        let rank = region.members.iter().filter_map(|it| ranks.get(it)).min().copied();
        let own = (rank.unwrap_or(usize::MAX), number);
        paths.push(outer.iter().flat_map(|it| &paths[*it]).copied().chain([own]).collect());
        holders.extend(region.members.iter().map(|member| (*member, number)));
    }
    let mut all: Vec<_> = paths.into_iter().zip(all).collect();
    all.sort_by(|a, b| a.0.cmp(&b.0));
    let nest = |(path, (region, image)): (Vec<_>, (Region, Option<Node>))| {
        let is_folded = region.fold(&model.drawing).is_some();
        Nested {
            depth: path.len() - 1,
            is_folded,
            is_hidden: !is_folded && path.len() > 1 && region.shapes(&model.drawing).len() == 1,
            is_derived: image.is_some() && view.is_some_and(|view| !view.is_direct),
            region,
            image,
        }
    };
    all.into_iter().map(nest).collect()
}

/// The order in which the nodes are met on the way from the tokens.
fn ranks(net: &Net) -> foldhash::HashMap<Node, usize> {
    let mut open: VecDeque<Node> = net.initial().marked().map(|(place, _)| place.into()).collect();
    let mut ranks = foldhash::HashMap::default();
    while let Some(node) = open.pop_front() {
        if !ranks.contains_key(&node) {
            ranks.insert(node, ranks.len());
            open.extend(net.postset(node));
        }
    }
    ranks
}
