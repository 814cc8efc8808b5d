//! The net, before its needless arcs are pruned and it is drawn.

use foldhash::HashMap;
use kurbo::Point;
use refinet_core::net::ArcKind;

use super::diagram::Diagram;
use super::drawing::Drawing;
use crate::formats::draft::Draft;
use crate::model::{Label, Place, Transition};

/// What places and transitions have in common.
#[derive(Clone, Default)]
pub(super) struct Caption {
    /// It gets a number if it is taken.
    pub(super) id: String,
    pub(super) name: String,
    pub(super) alias: String,
    pub(super) at: Option<Point>,
    /// The scope that it is folded with.
    pub(super) shown_in: Option<usize>,
}

/// What a token on a place stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A token of the diagram, at or just before this element.
    Token(usize),
    /// A fact about an instance of this scope, which does not keep it going.
    Flag(usize),
    /// A message, or that a process is going. No scope clears it.
    Outside,
}

pub(super) struct Spot {
    pub(super) caption: Caption,
    pub(super) role: Role,
    pub(super) is_marked: bool,
}

/// An arc's place and its bends.
pub(super) type Leg = (usize, Vec<Point>);

/// A transition, or a part of one.
#[derive(Clone, Default)]
pub(super) struct Step {
    pub(super) caption: Caption,
    pub(super) is_silent: bool,
    pub(super) takes: Vec<Leg>,
    pub(super) puts: Vec<Leg>,
    pub(super) reads: Vec<usize>,
    pub(super) inhibitors: Vec<usize>,
    pub(super) resets: Vec<usize>,
    /// Scopes whose places it resets, which are known only when all places are.
    pub(super) clears: Vec<usize>,
    /// The scope that must have no token left.
    pub(super) awaits: Option<usize>,
    /// An inclusive join, and those of its flows that have a token.
    pub(super) joins: Option<(usize, Vec<usize>)>,
    /// The scope that it starts an instance of.
    pub(super) enters: Option<usize>,
    /// Which of an element's ways this is, in words.
    pub(super) way: String,
}

impl Step {
    pub(super) fn taking(place: usize) -> Self {
        Self { takes: vec![(place, Vec::new())], ..Self::default() }
    }

    pub(super) fn putting(place: usize) -> Self {
        Self { puts: vec![(place, Vec::new())], ..Self::default() }
    }

    /// Does both at once.
    pub(super) fn and(&self, other: &Self) -> Self {
        let (mut both, other) = (self.clone(), other.clone());
        both.takes.extend(other.takes);
        both.puts.extend(other.puts);
        both.reads.extend(other.reads);
        both.inhibitors.extend(other.inhibitors);
        both.resets.extend(other.resets);
        both.clears.extend(other.clears);
        both.way += &other.way;
        both.awaits = both.awaits.or(other.awaits);
        both.joins = both.joins.or(other.joins);
        both.enters = both.enters.or(other.enters);
        both
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = (usize, ArcKind, &[Point])> {
        let drawn = [(&self.takes, ArcKind::Input), (&self.puts, ArcKind::Output)];
        let straight = [
            (&self.reads, ArcKind::Read),
            (&self.inhibitors, ArcKind::Inhibitor),
            (&self.resets, ArcKind::Reset),
        ];
        let drawn = drawn
            .into_iter()
            .flat_map(|(all, kind)| all.iter().map(move |it| (it.0, kind, &it.1[..])));
        drawn.chain(
            straight
                .into_iter()
                .flat_map(|(all, kind)| all.iter().map(move |it| (*it, kind, &[][..]))),
        )
    }
}

/// A phrase with a gap, and the title that fills it.
pub(super) type Caveat = (&'static str, String);

/// A transition that must not find an instance of its scope going.
pub(super) struct Entrance {
    pub(super) step: usize,
    /// The places that show such an instance.
    pub(super) signs: Vec<usize>,
    /// What verdicts must mention if it can.
    pub(super) caveat: Caveat,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) places: Vec<Spot>,
    pub(super) steps: Vec<Step>,
    pub(super) entrances: Vec<Entrance>,
    /// Where the net departs from the diagram.
    pub(super) caveats: Vec<Caveat>,
}

impl Plan {
    pub(super) fn add(&mut self, caption: Caption, role: Role) -> usize {
        self.places.push(Spot { caption, role, is_marked: false });
        self.places.len() - 1
    }

    pub(super) fn draw(
        self,
        diagram: &Diagram<'_>,
        drawing: &Drawing,
        draft: &mut Draft,
    ) -> Result<(), String> {
        let mut groups = Vec::new();
        for (index, scope) in diagram.scopes.iter().enumerate() {
            let owner = scope.owner.filter(|_| !scope.elements.is_empty());
            let outer = diagram.outer(index).and_then(|it| groups[it]);
            groups.push(
                owner.map(|it| {
                    draft.open_page(diagram.title(it), outer, drawing.placement(it, index))
                }),
            );
        }
        let mut uses = HashMap::<String, usize>::default();
        let mut free_id = |draft: &mut Draft, caption: &Caption| {
            draft.page = caption.shown_in.and_then(|scope| groups[scope]);
            let (count, mut id) = (uses.entry(caption.id.clone()).or_insert(1), caption.id.clone());
            while draft.find(&id).is_some() {
                *count += 1;
                id = format!("{}.{count}", caption.id);
            }
            id
        };
        let alias =
            |it: &Caption| if it.name.is_empty() { it.alias.clone() } else { String::new() };
        for Spot { caption, is_marked, .. } in &self.places {
            let mut place = Place::new(&caption.name, caption.at.unwrap_or_default());
            (place.tokens, place.alias) = ((*is_marked).into(), alias(caption));
            let id = free_id(draft, caption);
            draft.add_place(&id, place)?;
        }
        for step in &self.steps {
            let caption = &step.caption;
            let mut transition = Transition::new(&caption.name, caption.at.unwrap_or_default());
            transition.alias = alias(caption);
            if step.is_silent || caption.name.is_empty() {
                transition.label = Label::Silent;
            }
            let id = free_id(draft, caption);
            let index = draft.add_transition(&id, transition)?;
            for (place, kind, bends) in step.arcs() {
                if let Some(link) = draft.link((place, index), kind, 1)? {
                    link.bends = bends.to_vec();
                }
            }
        }
        self.caveats.iter().for_each(|(phrase, title)| draft.ignore_of(phrase, title));
        Ok(())
    }
}
