//! Small moves that mend a violation. Candidates come from its neighbourhood, and one is offered
//! only if the checker finds the map better for it.

use std::collections::{BTreeMap, BTreeSet};

use super::components::Components;
use super::{
    AlphaReport, Clause, Destination, Group, Mend, Morphism, NodeMap, Violation, quotient,
};
use crate::net::Node;
use crate::{Budget, Stopped};

const MOST_VIOLATIONS: usize = 4;
pub(super) const MOST_CANDIDATES: usize = 40;

/// Whether the abstract net follows the bubbles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// It is made from them, and changes when they do.
    Quotient,
    /// It is a net of its own.
    Fixed,
}

/// Lower is better: the broken clauses of ω, then all objections.
type Score = (usize, usize);

fn score(report: &AlphaReport) -> Score {
    let of_omega =
        [Clause::TOTAL, Clause::ONTO, Clause::PLACES, Clause::MARKING, Clause::ARCS, Clause::INNER];
    let weight = |it: &Violation| if it.clause == Clause::TOTAL { it.nodes.len() } else { 1 };
    let omega = report.objections.iter().filter(|it| of_omega.contains(&it.clause));
    (omega.map(weight).sum(), report.objections.len())
}

impl Morphism<'_> {
    /// Gives the first few objections of this map's report the best move that mends each.
    pub fn offer_mends(
        &self,
        report: &mut AlphaReport,
        target: Target,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let mut components = Components::new(self.source, budget);
        if components.outside_theory()?.is_some() {
            return Ok(());
        }
        let now = score(report);
        for violation in report.objections.iter_mut().take(MOST_VIOLATIONS) {
            let candidates = match target {
                Target::Quotient => self.regroupings(violation),
                Target::Fixed => self.remappings(violation),
            };
            let (mut best, mut tried) = (now, BTreeSet::new());
            let candidates = candidates.into_iter().filter(|it| tried.insert(it.moves.clone()));
            for mend in candidates.take(MOST_CANDIDATES) {
                let after = self.after(&mend, target, &mut components, budget)?;
                let remains = |other: &Violation| {
                    other.clause == violation.clause && other.nodes == violation.nodes
                };
                if score(&after) < best && !after.objections.iter().any(remains) {
                    (best, violation.mend) = (score(&after), Some(mend));
                }
                if best == (0, 0) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn after(
        &self,
        mend: &Mend,
        target: Target,
        components: &mut Components,
        budget: &Budget,
    ) -> Result<AlphaReport, Stopped> {
        let map = self.moved(&mend.moves);
        if target == Target::Fixed {
            return Morphism::new(self.source, self.target, &map).check_with(components, budget);
        }
        let mut classes: BTreeMap<Node, Vec<Node>> = BTreeMap::new();
        map.pairs().for_each(|(node, image)| classes.entry(image).or_default().push(node));
        let group = |members: Vec<Node>| Group::new(self.source.id(members[0]), "", members);
        let groups: Vec<Group> = classes.into_values().map(group).collect();
        let (net, map) = quotient(self.source, &groups).expect("each group has a member's id");
        Morphism::new(self.source, &net, &map).check_with(components, budget)
    }

    pub(super) fn moved(&self, moves: &[(Node, Destination)]) -> NodeMap {
        let mut map = self.map.clone();
        for (node, destination) in moves {
            match destination {
                Destination::Onto(image) => map.set(*node, Some(*image)),
                Destination::Alone => map.set(*node, None),
            }
        }
        map
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::morphism::fixtures::Case;
    use crate::testing::TWO_REVIEWERS;

    /// The label of the first objection's mend, which must give an α-morphism.
    fn offered(case: &Case, target: Target) -> String {
        let (morphism, budget, mut report) = (case.morphism(), Budget::default(), case.report());
        morphism.offer_mends(&mut report, target, &budget).unwrap();
        let mend = report.objections[0].mend.clone().unwrap();
        let mut components = Components::new(&case.source, &budget);
        assert!(morphism.after(&mend, target, &mut components, &budget).unwrap().is_alpha());
        mend.label
    }

    #[test]
    fn a_wrong_bubble_is_mended_by_one_move() {
        let mended = |net, groups| offered(&Case::bubbled(net, groups), Target::Quotient);
        let choice = "i: s > p; a: p > q; b: p > r; o: q > e; u: r > e; init s";
        assert_eq!(mended(choice, "B: p a b q r"), "Group “o” and “u”");
        assert_eq!(mended(TWO_REVIEWERS, "B: p a pa"), "Take “p” out of “B”");
        let half = mended(TWO_REVIEWERS, "B: p a b pa pb");
        assert_eq!(half, "Group “f1” and “f2”, and “qc” and “qd”");
        assert_eq!(mended(TWO_REVIEWERS, "B: p a pa; C: q c d qc qd"), "Take “pb” into “B”");
        let line = "i: s > p; a: p > q; o: q > e; init s";
        assert_eq!(mended(line, "B: p q"), "Take “a” into “B”");
        assert_eq!(mended(line, "B: p a"), "Take “q” into “B”");
    }

    #[test]
    fn a_misplaced_node_is_sent_to_its_image() {
        let line = "i: s > p; a: p > q; o: q > e; init s";
        let mended =
            |map| offered(&Case::mapped(line, "u: x > y; v: y > z; init x", map), Target::Fixed);
        assert_eq!(mended("x: s; u: i; y: p a; v: o; z: q e"), "Map “q” onto “y”");
        assert_eq!(mended("x: s; u: i; y: p a q; z: o e"), "Map “o” onto “v”");
        assert_eq!(mended("x: s; u: i; y: p q; v: o; z: e"), "Map “a” onto “y”");
    }
}
