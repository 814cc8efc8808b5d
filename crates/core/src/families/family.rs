//! A family of morphisms, and how an arrow is judged against its clauses.

use std::fmt::{self, Display};

use foldhash::HashMap;

use super::domain::Domain;
use super::{Arrow, NodeRelation, Object};
use crate::morphism::{Clause, Violation};
use crate::net::Node;
use crate::words::quoted;
use crate::{Budget, Reason, Stopped, Verdict};

pub(super) type Rule<T> = fn(&mut Judge<T>) -> Result<(), Stopped>;

pub(super) enum Clauses<T: 'static> {
    /// Those of another family, if any, and these.
    Listed(Option<&'static Family<T>>, &'static [(Clause, Rule<T>)]),
    /// These, judged elsewhere.
    Delegated(&'static [Clause], fn(&Arrow<T>, &Budget) -> Verdict<Vec<Violation>>),
}

/// The definition of one kind of morphism between two nets, or two transition systems.
pub struct Family<T: 'static> {
    pub(super) key: &'static str,
    pub(super) symbol: &'static str,
    pub(super) guarantee: &'static str,
    pub(super) domain: Domain<T>,
    pub(super) clauses: Clauses<T>,
}

impl<T> fmt::Debug for Family<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.key)
    }
}

impl<T: Object> Family<T> {
    /// Its name on the command line.
    pub fn key(&self) -> &'static str {
        self.key
    }

    fn clauses(&self) -> Vec<Clause> {
        match self.clauses {
            Clauses::Listed(parent, own) => {
                let inherited = parent.into_iter().flat_map(Self::clauses);
                inherited.chain(own.iter().map(|(clause, _)| *clause)).collect()
            }
            Clauses::Delegated(clauses, _) => clauses.to_vec(),
        }
    }

    /// Undecided if the family is not defined on such ends.
    pub fn check(&self, arrow: &Arrow<T>, budget: &Budget) -> Verdict<Vec<Violation>> {
        self.check_within(self.domain.admits(arrow, budget), arrow, budget)
    }

    fn check_within(
        &self,
        admitted: Result<(), Reason>,
        arrow: &Arrow<T>,
        budget: &Budget,
    ) -> Verdict<Vec<Violation>> {
        if let Err(reason) = admitted {
            return Verdict::Undecided(reason);
        }
        if let Clauses::Delegated(_, check) = self.clauses {
            return check(arrow, budget);
        }
        let mut found = Vec::new();
        match self.apply_rules(arrow, budget, &mut found) {
            Err(stopped) if found.is_empty() => Verdict::Undecided(stopped.into()),
            _ => Violation::verdict(found),
        }
    }

    fn apply_rules(
        &self,
        arrow: &Arrow<T>,
        budget: &Budget,
        found: &mut Vec<Violation>,
    ) -> Result<(), Stopped> {
        let Clauses::Listed(parent, rules) = self.clauses else { return Ok(()) };
        parent.map_or(Ok(()), |parent| parent.apply_rules(arrow, budget, found))?;
        for &(clause, rule) in rules {
            budget.check()?;
            let Arrow { source, target, relation } = arrow;
            let mut judge = Judge { source, target, relation, budget, clause, found: Vec::new() };
            rule(&mut judge)?;
            found.append(&mut judge.found);
        }
        Ok(())
    }

    /// Refuses an arrow that is not shown to belong to this family.
    pub(super) fn require(&self, arrow: &Arrow<T>, budget: &Budget) -> Result<(), Reason> {
        match self.check(arrow, budget) {
            Verdict::Holds(_) => Ok(()),
            Verdict::Undecided(reason) => Err(reason),
            Verdict::Fails(_, violations) => Err(Reason::NotApplicable(format!(
                "the map is no {}-morphism. {}",
                self.symbol,
                violations.first().map_or("", |first| first.sentence.trim_end_matches('.'))
            ))),
        }
    }
}

/// One row of the table of families.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Membership {
    /// The family's name on the command line.
    pub key: &'static str,
    /// Its symbol in the literature.
    pub symbol: &'static str,
    /// What the family is defined on: "occurrence nets".
    pub domain: &'static str,
    /// What holds for every morphism of the family, as a sentence.
    pub guarantee: &'static str,
    /// Those of its definition.
    pub clauses: Vec<Clause>,
    /// Whether the arrow belongs to it.
    pub verdict: Verdict<Vec<Violation>>,
}

impl<T: Object> Arrow<T> {
    /// The verdict of each family whose key is `wanted`.
    pub fn memberships(&self, wanted: impl Fn(&str) -> bool, budget: &Budget) -> Vec<Membership> {
        let mut admitted = HashMap::default();
        let row = |family: &&Family<T>| {
            let domain = admitted.entry(family.domain.name);
            let domain = domain.or_insert_with(|| family.domain.admits(self, budget));
            Membership {
                key: family.key,
                symbol: family.symbol,
                domain: family.domain.name,
                guarantee: family.guarantee,
                clauses: family.clauses(),
                verdict: family.check_within(domain.clone(), self, budget),
            }
        };
        T::FAMILIES.iter().filter(|family| wanted(family.key)).map(row).collect()
    }
}

/// What a rule looks at, and where it reports.
pub(super) struct Judge<'a, T> {
    pub(super) source: &'a T,
    pub(super) target: &'a T,
    pub(super) relation: &'a NodeRelation,
    pub(super) budget: &'a Budget,
    clause: Clause,
    found: Vec<Violation>,
}

impl<T: Object> Judge<'_, T> {
    /// More spots for one clause tell nothing new, and there can be quadratically many.
    const MOST: usize = 100;

    pub(super) fn object(&mut self, sentence: impl Display, nodes: &[Node], images: &[Node]) {
        if self.found.len() < Self::MOST {
            let violation = Violation::new(self.clause, sentence);
            self.found.push(violation.at(nodes.iter().copied()).over(images.iter().copied()));
        }
    }

    pub(super) fn name(&self, node: Node) -> String {
        quoted(self.source.node_name(node))
    }

    pub(super) fn image_name(&self, image: Node) -> String {
        quoted(self.target.node_name(image))
    }
}
