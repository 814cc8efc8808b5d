//! Folding moves the nodes of a sheet together, and keeps what it takes to put them back. So every
//! gesture and every figure works on a folded net as on any other.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;
use kurbo::{Line, Point, Rect, Size, Vec2};
use refinet_core::Budget;

use super::room::Occupied;
use super::sheet::body;
use super::wrap::{Strip, fitting};
use super::{Direction, Drawing, Graph, PANE, draw, snapped, squeeze};
use crate::model::{Id, Sheet, Unfolding};
use crate::scene::{caption_size, crosses, fold_size};

/// A folded net of more shapes than this keeps its order, however large that leaves it.
const MOST_LAID_OUT: usize = 160;

/// Where more shapes than this are left, moving them together gains nothing, and none moves.
const MOST_MOVED: usize = 1_500;

impl Sheet {
    /// The sheet with every part open, and every node where it was drawn.
    pub fn unfolded(&self) -> Cow<'_, Self> {
        let mut sheet = Cow::Borrowed(self);
        if self.has_folds() {
            sheet.to_mut().unfold();
        }
        sheet
    }

    /// Whether any part is folded.
    pub fn has_folds(&self) -> bool {
        self.parts.values().any(|part| part.folded)
    }

    /// Folds these parts, and unfolds all others.
    #[doc(hidden)]
    pub fn fold_only(&mut self, parts: &BTreeSet<Id>) {
        self.fold(parts, Shown::arranged);
    }

    /// The same, with a new layout if few shapes are left.
    pub(crate) fn fold_afresh(&mut self, parts: &BTreeSet<Id>) {
        self.fold(parts, Shown::laid_out);
    }

    fn fold(&mut self, parts: &BTreeSet<Id>, arrange: fn(Shown) -> Shown) {
        self.unfold();
        for id in parts {
            self.parts.get_mut(id).into_iter().for_each(|part| part.folded = true);
        }
        if !self.folds().is_empty() && self.shape_count() <= MOST_MOVED {
            arrange(Shown::of(self)).put_on(self);
        }
    }

    /// Makes a change to the whole drawing, and folds again.
    pub(crate) fn while_unfolded<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let folded = self.unfold();
        let result = change(self);
        self.fold_only(&folded);
        result
    }

    /// Returns the parts that were folded.
    pub(crate) fn unfold(&mut self) -> BTreeSet<Id> {
        let folded = self.parts.iter().filter(|it| it.1.folded).map(|it| it.0.clone());
        let folded: BTreeSet<Id> = folded.collect();
        let unfolding = std::mem::take(&mut self.unfolding);
        let Unfolding { offsets, bends, .. } = &unfolding;
        if !offsets.is_empty() {
            let (shown, mut faces) = (self.clone(), HashMap::default());
            for fold in shown.folds() {
                faces.extend(fold.part.nodes.iter().map(|node| (node, fold.face)));
            }
            let drawn = |node: &Id| shown.position(faces.get(node).unwrap_or(&node));
            // A node that was added meanwhile goes along with the nearest that is shown.
            let borrowed = |at: Point| {
                let known =
                    offsets.iter().filter(|(id, _)| faces.get(id).is_none_or(|it| it == id));
                let known =
                    known.filter_map(|(id, offset)| Some((drawn(id)?.distance(at), offset)));
                known.min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
            };
            let mut added = Vec::new();
            for (node, at) in shown.node_ids().filter_map(|node| Some((node, drawn(node)?))) {
                added.extend((!offsets.contains(node)).then(|| node.clone()));
                let offset = offsets.get(node).or_else(|| borrowed(at)).copied();
                let home = at + Vec2::from(offset.unwrap_or_default());
                self.set_position(node, ((home.to_vec2() * 1e3).round() / 1e3).to_point());
            }
            for (id, bends) in bends.iter() {
                let bends = bends.iter().copied().map(Point::from).collect();
                if let Some(arc) = self.arcs.get_mut(id) {
                    arc.bends = bends;
                }
            }
            if !added.is_empty() {
                super::clear_of(self, &added);
            }
        }
        self.unfold_notes(&unfolding);
        for id in &folded {
            self.parts.get_mut(id).into_iter().for_each(|part| part.folded = false);
        }
        folded
    }
}

/// What shows of a sheet, with each folded part as one node.
struct Shown {
    /// The position in `graph` of each node of the sheet.
    numbers: HashMap<Id, usize>,
    arcs: Vec<Id>,
    graph: Graph,
    drawing: Drawing,
    /// The room that each folded part took. These come first among the nodes.
    freed: Vec<Rect>,
}

impl Shown {
    fn of(sheet: &Sheet) -> Self {
        let mut shown = Self {
            numbers: HashMap::default(),
            arcs: Vec::new(),
            graph: Graph { room: Some(PANE), ..Graph::default() },
            drawing: Drawing::default(),
            freed: Vec::new(),
        };
        for fold in sheet.folds() {
            let spots = fold.part.nodes.iter().filter_map(|node| sheet.position(node));
            let area = spots.map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b));
            shown.freed.extend(area);
            let (size, label) = fold_size(sheet, fold.part);
            shown.add(fold.part.nodes.iter(), area.unwrap_or_default().center(), size, label);
        }
        for (node, at) in sheet.node_ids().zip(sheet.positions()) {
            if !shown.numbers.contains_key(node) {
                shown.add([node], at, body(sheet, node), caption_size(sheet, node));
            }
        }
        for (id, arc) in sheet.arcs.iter() {
            let ends = shown.numbers.get(&arc.from).zip(shown.numbers.get(&arc.to));
            let Some((&from, &to)) = ends.filter(|(from, to)| from != to) else { continue };
            let is_plain = from.min(to) >= shown.freed.len();
            shown.arcs.push(id.clone());
            shown.graph.edges.push((from, to));
            shown.drawing.bends.push(if is_plain { arc.bends.clone() } else { Vec::new() });
        }
        let marked = sheet.places.iter().filter(|it| it.1.tokens > 0);
        shown.graph.roots = marked.map(|(id, _)| shown.numbers[id]).collect();
        let open = sheet.parts.values().filter(|part| !part.folded);
        let members = |nodes: &BTreeSet<Id>| {
            let numbers = nodes.iter().filter_map(|node| shown.numbers.get(node).copied());
            Vec::from_iter(numbers.collect::<BTreeSet<usize>>())
        };
        shown.graph.groups = open.map(|part| members(&part.nodes)).collect();
        shown.graph.groups.sort_by_key(Vec::len);
        shown
    }

    fn add<'a>(
        &mut self,
        ids: impl IntoIterator<Item = &'a Id>,
        at: Point,
        size: Size,
        label: Size,
    ) {
        let number = self.graph.sizes.len();
        self.numbers.extend(ids.into_iter().map(|id| (id.clone(), number)));
        self.graph.sizes.push(size);
        self.graph.labels.push(label);
        self.drawing.centres.push(at);
    }

    /// The user's arrangement with the freed room taken out, unless a new one reads much better.
    fn arranged(mut self) -> Self {
        self.squeeze();
        let boxes = self.graph.sizes.iter().map(|size| Rect::from_center_size(Point::ZERO, *size));
        let boxes: Vec<Rect> = boxes.collect();
        let strip = Strip { boxes: &boxes, edges: &[], groups: &[], most_passing: 0 };
        let scale = |drawing: &Drawing| fitting(strip.bounds(drawing), PANE);
        let is_much_smaller = 3 * boxes.len() <= 2 * self.numbers.len();
        let is_tangled = boxes.len() <= MOST_LAID_OUT && self.has_an_arc_behind_a_fold();
        if (is_tangled || scale(&self.drawing) < 0.6)
            && is_much_smaller
            && boxes.len() <= MOST_LAID_OUT
        {
            let gain = if is_tangled { 0.7 } else { 1.2 };
            let fresh = draw(&self.graph, Direction::LeftRight, &Budget::default()).ok();
            if let Some(fresh) =
                fresh.filter(|it| scale(it).min(1.0) > gain * scale(&self.drawing).min(1.0))
            {
                self.drawing = fresh;
            }
        }
        self
    }

    fn has_an_arc_behind_a_fold(&self) -> bool {
        let (centres, edges) =
            (&self.drawing.centres, self.graph.edges.iter().zip(&self.drawing.bends));
        edges.filter(|(_, bends)| bends.is_empty()).any(|(&(from, to), _)| {
            let mut others = (0..self.freed.len()).filter(|fold| ![from, to].contains(fold));
            others.any(|fold| {
                crosses(
                    Line::new(centres[from], centres[to]),
                    Rect::from_center_size(centres[fold], self.graph.sizes[fold]),
                )
            })
        })
    }

    fn laid_out(self) -> Self {
        let is_small = self.graph.sizes.len() <= MOST_LAID_OUT.min(self.numbers.len() / 2);
        match is_small.then(|| draw(&self.graph, Direction::LeftRight, &Budget::default())) {
            Some(Ok(drawing)) => Self { drawing, ..self },
            _ => self.arranged(),
        }
    }

    fn squeeze(&mut self) {
        let folds = self.freed.len();
        let sizes = self.graph.sizes[..folds].iter().copied().chain(std::iter::repeat(Size::ZERO));
        let mut points: Vec<_> = self.drawing.points_mut().map(|at| *at).zip(sizes).collect();
        squeeze(&mut points, Size::new(60.0, 60.0), Some(&self.freed));
        self.drawing.points_mut().zip(points).for_each(|(at, new)| *at = new.0);
        let covers = |node: usize| Rect::from_center_size(Point::ZERO, self.graph.sizes[node]);
        let plain = (folds..self.graph.sizes.len())
            .map(|it| covers(it) + self.drawing.centres[it].to_vec2());
        let mut occupied = Occupied::of(plain);
        for (node, at) in self.drawing.centres.iter_mut().enumerate().take(folds) {
            *at = occupied.settle(covers(node).inflate(8.0, 8.0), *at);
        }
    }

    fn put_on(self, sheet: &mut Sheet) {
        // What the user looks at should not jump, so the first folded part stays where it was.
        let stay = snapped(self.freed[0].center() - self.drawing.centres[0].to_vec2()).to_vec2();
        let mut unfolding = Unfolding::default();
        for (node, number) in &self.numbers {
            let Some(home) = sheet.position(node) else { continue };
            let at = self.drawing.centres[*number] + stay;
            unfolding.offsets.insert(node.clone(), (home - at).into());
        }
        sheet.fold_notes(&mut unfolding);
        for (node, number) in &self.numbers {
            sheet.set_position(node, self.drawing.centres[*number] + stay);
        }
        for (id, mut bends) in self.arcs.iter().zip(self.drawing.bends) {
            bends.iter_mut().for_each(|bend| *bend += stay);
            if sheet.arcs.get(id).is_some_and(|arc| arc.bends != bends)
                && let Some(arc) = sheet.arcs.get_mut(id)
            {
                let old = std::mem::replace(&mut arc.bends, bends);
                unfolding.bends.insert(id.clone(), old.into_iter().map(Into::into).collect());
            }
        }
        sheet.unfolding = unfolding;
    }
}
