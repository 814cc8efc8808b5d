//! Giving a place a bubble, or a transition sub-steps: one of the usual shapes, or another net.

use std::collections::BTreeSet;

use kurbo::{Point, Vec2};
use refinet_core::words::quoted;

use super::abstraction::middle;
use super::evident::Around;
use crate::layout::STEP;
use crate::model::{
    Arc, ArcStyle, Id, Label, NodeKind, Origin, Part, Place, Project, Sheet, Table, Transition,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Sequence,
    Choice,
    Parallel,
    Optional,
    Retry,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Filling {
    Pattern(Pattern),
    /// A copy of this net, which stays linked to it.
    Net(Id),
}

/// A step's name, its column and row, and the places before and after it.
type Step = (&'static str, (i8, i8), &'static [usize], &'static [usize]);

impl Pattern {
    pub const ALL: [Self; 5] =
        [Self::Sequence, Self::Choice, Self::Parallel, Self::Optional, Self::Retry];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sequence => "Sequence",
            Self::Choice => "Choice",
            Self::Parallel => "Parallel",
            Self::Optional => "Optional",
            Self::Retry => "Retry",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Sequence => "One step, and then another.",
            Self::Choice => "One step or the other.",
            Self::Parallel => "Two steps side by side, in any order.",
            Self::Optional => "A step that may be skipped.",
            Self::Retry => "A step that is repeated until it has worked.",
        }
    }

    /// The places, from the way in to the way out, and the steps. A row is half a step high.
    fn plan(self) -> (&'static [(i8, i8)], &'static [Step]) {
        match self {
            Self::Sequence => (
                &[(0, 0), (2, 0), (4, 0)],
                &[("first", (1, 0), &[0], &[1]), ("then", (3, 0), &[1], &[2])],
            ),
            Self::Choice => {
                (&[(0, 0), (2, 0)], &[("either", (1, -1), &[0], &[1]), ("or", (1, 1), &[0], &[1])])
            }
            Self::Parallel => (
                &[(0, 0), (2, -1), (2, 1), (4, -1), (4, 1), (6, 0)],
                &[
                    ("", (1, 0), &[0], &[1, 2]),
                    ("one", (3, -1), &[1], &[3]),
                    ("the other", (3, 1), &[2], &[4]),
                    ("", (5, 0), &[3, 4], &[5]),
                ],
            ),
            Self::Optional => {
                (&[(0, 0), (2, 0)], &[("do", (1, -1), &[0], &[1]), ("skip", (1, 1), &[0], &[1])])
            }
            Self::Retry => (
                &[(0, 0), (2, 0), (4, 0), (6, 0)],
                &[
                    ("", (1, 0), &[0], &[1]),
                    ("try", (3, 0), &[1], &[2]),
                    ("again", (3, 2), &[2], &[1]),
                    ("done", (5, 0), &[2], &[3]),
                ],
            ),
        }
    }

    fn template(self, kind: NodeKind, (along, across): (Vec2, Vec2)) -> Template {
        // Beside a column there must be room for a name.
        let row = if along.x == 0.0 { 0.75 * STEP } else { 0.5 * STEP };
        let at = |(x, y): (i8, i8)| {
            (along * STEP * f64::from(x) + across * row * f64::from(y)).to_point()
        };
        let ((places, steps), mut sheet) = (self.plan(), Sheet::default());
        let place = |index: &usize| Id::from(format!("p{index}"));
        for (index, spot) in places.iter().enumerate() {
            sheet.places.insert(place(&index), Place::new("", at(*spot)));
        }
        for (index, (name, spot, before, after)) in steps.iter().enumerate() {
            let id = Id::from(format!("t{index}"));
            sheet.transitions.insert(id.clone(), silent(name, at(*spot)));
            before.iter().for_each(|it| _ = sheet.add_arc(Arc::new(place(it), id.clone())));
            after.iter().for_each(|it| _ = sheet.add_arc(Arc::new(id.clone(), place(it))));
        }
        let template = Template { sheet, first: place(&0), last: place(&(places.len() - 1)) };
        if kind == NodeKind::Place { template } else { template.between_steps(along) }
    }
}

pub(super) fn silent(name: &str, at: Point) -> Transition {
    Transition { label: Label::Silent, ..Transition::new(name, at) }
}

/// What takes the place of a node. That node stays as `first`, and what it led to follows `last`.
pub(super) struct Template {
    pub(super) sheet: Sheet,
    pub(super) first: Id,
    pub(super) last: Id,
}

impl Template {
    /// From one between two places. A step at either end serves if no other shares its place.
    fn between_steps(mut self, along: Vec2) -> Self {
        let (around, was) = (Around::new(&self.sheet), self.sheet.clone());
        for (end, side) in [(&mut self.first, 1), (&mut self.last, 0)] {
            let (place, steps) = (end.clone(), &around.sides(end)[side]);
            let is_spare =
                |step: &&Id| steps.len() == 1 && (side == 0 || was.node_name(step) == Some(""));
            if let Some(step) = steps.first().filter(is_spare) {
                self.sheet.places.remove(&place);
                *end = step.clone();
                continue;
            }
            *end = self.sheet.fresh_node_id(NodeKind::Transition);
            let at = was.position(&place).unwrap_or_default()
                + along * if side == 0 { STEP } else { -STEP };
            self.sheet.transitions.insert(end.clone(), silent("", at));
            let (from, to) = if side == 0 { (place, end.clone()) } else { (end.clone(), place) };
            self.sheet.add_arc(Arc::new(from, to));
        }
        self.sheet.drop_loose_arcs(&was);
        self
    }
}

impl Project {
    /// Fills a node of `sheet`, which is the sheet `id` or is to refine it. Returns what to call
    /// the step, or why there is none.
    pub(super) fn fill(
        &self,
        sheet: &mut Sheet,
        id: &Id,
        node: &Id,
        filling: &Filling,
    ) -> Result<String, String> {
        let kind = sheet.kind(node).ok_or_else(|| format!("there is no node {}", quoted(node)))?;
        let title = sheet.title(node).to_owned();
        if sheet.places.get(node).is_some_and(|place| place.port.is_some()) {
            return Err(format!("{} is a port, which a partner shares", quoted(title)));
        }
        let (template, origin, name) = match filling {
            Filling::Pattern(pattern) => {
                (pattern.template(kind, sheet.flow_at(node)), Origin::Named, pattern.name())
            }
            Filling::Net(inner) => {
                let inner = self.net(inner).filter(|it| self.may_fill(id, &it.id));
                let inner =
                    inner.ok_or("a net cannot hold a copy of itself, or of a coloured net")?;
                (inner.template(kind), Origin::CopyOf(inner.id.clone()), inner.name.as_str())
            }
        };
        let image = sheet.refinement.image(node).cloned();
        let is_alone =
            sheet.refinement.pairs().filter(|it| Some(it.1) == image.as_ref()).count() == 1;
        sheet.while_unfolded(|sheet| {
            let originals = sheet.graft(node, &template);
            for new in originals.ids().filter(|it| *it != node) {
                let is_added = sheet.refinement.added.contains(node);
                sheet.refinement.set_image(new, image.clone(), is_added);
                sheet.join_parts(new, node);
            }
            let part = Part {
                is_place: kind == NodeKind::Place,
                ..Part::new(&title, originals.ids().cloned())
            };
            match origin {
                Origin::CopyOf(_) => _ = sheet.add_part(Part { origin, originals, ..part }),
                _ if is_alone => {}
                _ => _ = sheet.add_part(part),
            }
        });
        Ok(format!("{title}: {name}"))
    }
}

impl Sheet {
    /// Returns the node of the template for the node and for each new one.
    fn graft(
        &mut self,
        node: &Id,
        Template { sheet: template, first, last }: &Template,
    ) -> Table<Id> {
        let (was, at) = (self.clone(), self.position(node).unwrap_or_default());
        let mut copies = foldhash::HashMap::from_iter([(first, node.clone())]);
        for original in template.node_ids().filter(|it| *it != first) {
            let Some(kind) = template.kind(original) else { continue };
            let id = self.fresh_node_id(kind);
            template
                .places
                .get(original)
                .into_iter()
                .for_each(|it| self.places.insert(id.clone(), it.clone()));
            template
                .transitions
                .get(original)
                .into_iter()
                .for_each(|it| self.transitions.insert(id.clone(), it.clone()));
            copies.insert(original, id);
        }
        let exit = &copies[last];
        let added: BTreeSet<Id> = copies.values().filter(|it| *it != node).cloned().collect();
        for (id, arc) in was.arcs.iter().filter(|(_, arc)| arc.from == *node) {
            let from = |place: &Id| Arc { from: place.clone(), bends: Vec::new(), ..arc.clone() };
            match arc.style {
                ArcStyle::Plain | ArcStyle::Read => self.arcs.insert(id.clone(), from(exit)),
                // These are about the tokens, wherever in the bubble they are.
                ArcStyle::Inhibitor | ArcStyle::Reset => {
                    let places: Vec<&Id> =
                        added.iter().filter(|it| self.places.contains(it)).collect();
                    places.into_iter().for_each(|place| _ = self.add_arc(from(place)));
                }
            }
        }
        for arc in template.arcs.values() {
            self.add_arc(Arc {
                from: copies[&arc.from].clone(),
                to: copies[&arc.to].clone(),
                ..arc.clone()
            });
        }
        if let Some(place) = self.places.get_mut(node) {
            let tokens = std::mem::take(&mut place.final_tokens);
            self.places.get_mut(exit).into_iter().for_each(|place| place.final_tokens = tokens);
        }
        self.set_position(
            node,
            template.position(first).unwrap_or_else(|| middle(template.positions())),
        );
        self.put_name(node, None);
        self.insert_at(&copies.values().cloned().collect(), [node, exit], at);
        copies.into_iter().map(|(original, copy)| (copy, original.clone())).collect()
    }
}
