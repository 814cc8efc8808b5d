//! The clauses of an α-morphism (Definition 7), and the nets for which it is defined.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::components::Components;
use super::{Clause, Morphism, Violation};
use crate::net::{Node, PlaceId};
use crate::{Budget, Reason, Stopped, Verdict};

/// How a map stands to the definitions of ω- and α-morphisms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AlphaReport {
    /// Why one of the nets is outside the theory; then neither verdict is given.
    pub outside: Option<Violation>,
    /// Whether it is an ω-morphism, which is one that meets clauses 1 to 4.
    pub omega: Verdict<Vec<Violation>>,
    /// Clauses 5a to 5e are judged only for an ω-morphism.
    pub alpha: Verdict<Vec<Violation>>,
    /// All that stands between the map and an α-morphism, the most telling first.
    pub objections: Vec<Violation>,
}

impl AlphaReport {
    /// Whether it is known to be an α-morphism.
    pub fn is_alpha(&self) -> bool {
        self.alpha.holds() == Some(true)
    }

    fn undecided(reason: Reason) -> Self {
        let verdict = Verdict::Undecided(reason);
        Self { outside: None, omega: verdict.clone(), alpha: verdict, objections: Vec::new() }
    }

    fn outside(why: Violation, objections: Vec<Violation>) -> Self {
        let mut clause = why.sentence.trim_end_matches('.').to_owned();
        clause[..1].make_ascii_lowercase();
        Self { outside: Some(why), objections, ..Self::undecided(Reason::NotApplicable(clause)) }
    }
}

impl Morphism<'_> {
    /// Judges the map as an ω- and as an α-morphism.
    pub fn check(&self, budget: &Budget) -> AlphaReport {
        self.check_with(&mut Components::new(self.source, budget), budget)
            .unwrap_or_else(|stopped| AlphaReport::undecided(stopped.into()))
    }

    /// For many maps from one net, which share what is learnt of its components.
    pub(super) fn check_with(
        &self,
        components: &mut Components,
        budget: &Budget,
    ) -> Result<AlphaReport, Stopped> {
        if let Some((clause, why, nodes)) = components.outside_theory()? {
            let why = Violation::new(clause, format!("in the refined net, {why}")).at(nodes);
            return Ok(AlphaReport::outside(why.clone(), vec![why]));
        }
        let omega = self.omega_violations();
        let mut objections = omega.clone();
        if omega.is_empty() {
            objections = self.shape_violations();
            for bubble in self.refined_places() {
                objections.extend(self.not_one_token(bubble, components)?);
            }
        }
        if let Some((clause, why, images)) =
            Components::new(self.target, budget).outside_theory()?
        {
            let nodes: Vec<Node> =
                images.iter().flat_map(|image| self.preimage(*image)).copied().collect();
            let why = Violation::new(clause, format!("in the abstract net, {why}"));
            let why = why.at(nodes).over(images);
            // A quotient that is not covered is the symptom, and a broken clause the cause.
            let rank = if clause == Clause::COVERED { objections.len() } else { omega.len() };
            objections.insert(rank, why.clone());
            return Ok(AlphaReport::outside(why, objections));
        }
        let (omega, alpha) = (Violation::verdict(omega), Violation::verdict(objections.clone()));
        Ok(AlphaReport { outside: None, omega, alpha, objections })
    }

    /// Clauses 5a to 5d. In an ω-morphism a bubble of one place meets them all.
    pub(super) fn shape_violations(&self) -> Vec<Violation> {
        let mut found = Vec::new();
        for bubble in self.refined_places() {
            found.extend(self.cycle(bubble));
            for place in self.places_of(bubble) {
                found.extend(self.way_in(place, bubble));
                found.extend(self.way_out(place, bubble));
            }
        }
        // A way out in the middle of a bubble makes every exit lack it, so the exits come last.
        found.sort_by_key(|violation| violation.clause == Clause::EXITS);
        found
    }

    /// `members` is sorted, and so is the cycle.
    pub(super) fn cycle_among(&self, members: &[Node]) -> Option<Vec<Node>> {
        let arcs = members.iter().enumerate().flat_map(|(from, node)| {
            let inside =
                self.source.postset(*node).filter_map(|it| members.binary_search(&it).ok());
            inside.map(move |to| (NodeIndex::new(from), NodeIndex::new(to)))
        });
        let parts = kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs));
        let cycle = parts.into_iter().find(|part| part.len() > 1)?;
        let mut nodes: Vec<Node> = cycle.into_iter().map(|at| members[at.index()]).collect();
        nodes.sort_unstable();
        Some(nodes)
    }

    fn cycle(&self, bubble: PlaceId) -> Option<Violation> {
        let nodes = self.cycle_among(self.preimage(bubble))?;
        let sentence = format!(
            "a token can circle for ever inside the bubble {}, through {}",
            self.named_image(bubble),
            self.source.names(nodes.iter().copied())
        );
        Some(Violation::new(Clause::ACYCLIC, sentence).at(nodes).over([bubble]))
    }

    fn way_in(&self, place: PlaceId, bubble: PlaceId) -> Option<Violation> {
        let (inside, outside) = self.inside_and_outside(place, self.source.producers(place));
        let (name, bubble_name) = (self.named(place), self.named_image(bubble));
        let violation = match (inside.first(), outside.first()) {
            (None, None) if !self.target.producers(bubble).is_empty() => Violation::new(
                Clause::ENTRIES,
                format!(
                    "the bubble {bubble_name} can be entered, but nothing leads to its entry {name}"
                ),
            ),
            (Some(inner), Some(outer)) => Violation::new(
                Clause::MIDDLE,
                format!(
                    "{} enters the bubble {bubble_name} halfway, at {name}, which {} also fills from inside",
                    self.named(*outer),
                    self.named(*inner)
                ),
            ),
            _ => return None,
        };
        Some(violation.at([place]).at(outside).over([bubble]))
    }

    fn way_out(&self, place: PlaceId, bubble: PlaceId) -> Option<Violation> {
        let (inside, outside) = self.inside_and_outside(place, self.source.consumers(place));
        if let Some(inner) = inside.first() {
            let sentence = format!(
                "{} leaves the bubble {} halfway, from {}, where {} also goes on inside",
                self.named(*outside.first()?),
                self.named_image(bubble),
                self.named(place),
                self.named(*inner)
            );
            return Some(
                Violation::new(Clause::MIDDLE, sentence).at([place]).at(outside).over([bubble]),
            );
        }
        let offered = self.map.images(outside);
        let mut missed = self.target.consumers(bubble).to_vec();
        missed.retain(|choice| offered.binary_search(&(*choice).into()).is_err());
        (!missed.is_empty()).then(|| {
            let sentence = format!(
                "the bubble {} can be left by {}, but not from its exit {}",
                self.named_image(bubble),
                self.target.names(missed.iter().copied()),
                self.named(place)
            );
            let violation = Violation::new(Clause::EXITS, sentence).at([place]);
            violation.at(self.lifted(&missed)).over([bubble]).over(missed)
        })
    }

    /// Clause 5e. For a bubble of one place it follows from the net being covered.
    pub(super) fn not_one_token(
        &self,
        bubble: PlaceId,
        components: &mut Components,
    ) -> Result<Option<Violation>, Stopped> {
        let mut border = self.lifted(self.target.producers(bubble));
        border.extend(self.lifted(self.target.consumers(bubble)));
        let mut wanted: Vec<Node> = border.iter().copied().map(Node::from).collect();
        let mut strays = Vec::new();
        for place in self.places_of(bubble) {
            wanted.push(place.into());
            if !components.has_one_with(place, &wanted)? {
                strays.push(place);
            }
            wanted.pop();
        }
        Ok((!strays.is_empty()).then(|| {
            let sentence = format!(
                "the bubble {} does not fill and empty as a whole: no one token passes {} and every way in and out",
                self.named_image(bubble),
                self.named(strays[0])
            );
            Violation::new(Clause::ONE_TOKEN, sentence).at(strays).at(border).over([bubble])
        }))
    }
}

#[cfg(test)]
mod tests {
    use crate::morphism::fixtures::{Case, two_reviewers};

    #[test]
    fn two_reviewers_refine_their_agreement() {
        assert_eq!(two_reviewers().broken(), [""; 0]);
    }

    #[test]
    fn each_clause_of_alpha_can_fail_alone_or_with_those_it_implies() {
        let broken = |net, groups| Case::bubbled(net, groups).broken();
        let cyclic = "i: s > p; a: p > q; b: q > r; c: r > q; d: r > x; o: x > e; init s";
        assert_eq!(broken(cyclic, "B: p a q b r c d x"), ["5a"]);
        assert_eq!(
            broken("i: s > p; a: p > q; b: x > q; o: q > e; init s", "B: p a q b x"),
            ["5b"]
        );
        let choice = "i: s > p; a: p > q; b: p > r; o: q > e; u: r > e; init s";
        assert_eq!(broken(choice, "B: p a b q r"), ["5c", "5c"]);
        assert_eq!(broken(choice, "B: p a b q r; O: o u"), [""; 0]);
        assert_eq!(broken("i: s > p; j: s > q; a: p > q; o: q > e; init s", "B: p a q"), ["5d"]);
        let apart = "i: s > p x; j: s > q y; o: p x > e; u: q y > e; k: p y > e; init s";
        assert_eq!(broken(apart, "B: p x q y; O: o u k"), [""; 0]);
        let leaky = "i: s > p; o: p > e; j: t > q; u: q > f; init s t";
        assert_eq!(broken(leaky, "S: s t; B: p q; E: e f; I: i j; O: o u"), ["5e"; 3]);
    }

    #[test]
    fn each_clause_of_omega_is_told_in_the_users_names() {
        let told = |map| {
            let case = Case::mapped("t: a > b; u: b > c; init a", "v: x > y; init x", map);
            let first = case.report().objections.remove(0);
            format!("{}: {}", first.clause, first.sentence)
        };
        assert_eq!(told("x: a; y: b c"), "total: “t” and “u” are left to place.");
        assert_eq!(told("x: a t; y: b u c"), "onto: Nothing is mapped onto “v”.");
        assert_eq!(
            told("x: a; v: t b u; y: c"),
            "1: “b” is a place, and cannot stand for the transition “v”."
        );
        assert_eq!(
            told("y: a t b; v: u; x: c"),
            "2: “x” starts with a token, but no place mapped onto it does."
        );
        assert_eq!(
            told("x: a; v: t u; y: b c"),
            "3: “u” takes from “b”, but its image “v” does not take from “y”."
        );
        assert_eq!(
            told("x: a u; v: t; y: b c"),
            "4: “u” is inside the bubble “x”, but touches “b” and “c” outside it."
        );
    }

    #[test]
    fn a_net_outside_the_theory_gets_no_verdict() {
        let report = Case::bubbled("t: a*2 > b; init a", "").report();
        assert_eq!(report.alpha.holds(), None);
        assert_eq!(
            report.outside.unwrap().sentence,
            "In the refined net, the arc between “a” and “t” has a weight."
        );
        assert_eq!(Case::bubbled("t: a > b", "").broken(), ["smd"]);
    }
}
