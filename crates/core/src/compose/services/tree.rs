//! A service tree's verdict from its links, which remembers what an edit left alone.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::link::{LinkCheck, check_link};
use super::open::{channels, closed};
use crate::compose::assembly::{ComposeError, Part};
use crate::compose::listing::Listing;
use crate::compose::{Argument, Hypothesis, facts};
use crate::net::Net;
use crate::words::{listed, quoted};
use crate::{Budget, Reason, Verdict};

/// A parent and one of its children, with their verdicts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The caller's position among the parts.
    pub parent: usize,
    /// The position of the service that it calls.
    pub child: usize,
    /// The parts of [`LinkCheck::pair`]: the parent and the child, after the parent's callers if it
    /// is unbounded without them, as a service that starts on every request is.
    pub parts: Vec<usize>,
    /// The verdicts on the two alone.
    pub check: Arc<LinkCheck>,
    /// Whether the check had to be made, not having been remembered.
    pub is_fresh: bool,
}

/// Every verdict on a service tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeCheck {
    /// One for each parent and child.
    pub links: Vec<Link>,
    /// That the whole can always finish: they form a tree, the root can, and every link holds.
    pub argument: Argument,
}

/// Results by the nets that they were drawn from. Checks on several threads may share one.
#[derive(Debug, Default)]
pub struct TreeMemory {
    links: Shelf<Arc<LinkCheck>>,
    roots: Shelf<Verdict<String>>,
    unbounded: Shelf<bool>,
}

/// The most recently used entry comes last.
#[derive(Debug)]
struct Shelf<T>(Mutex<Vec<(Vec<Net>, T)>>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> Shelf<T> {
    const SIZE: usize = 1024;

    fn entries(&self) -> MutexGuard<'_, Vec<(Vec<Net>, T)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, parts: &[Part]) -> Option<T> {
        let mut entries = self.entries();
        let is_key = |nets: &[Net]| nets.iter().eq(parts.iter().map(|part| part.net));
        let at = entries.iter().rposition(|(nets, _)| is_key(nets))?;
        entries[at..].rotate_left(1);
        entries.last().map(|(_, value)| value.clone())
    }

    fn put(&self, parts: &[Part], value: T) {
        let mut entries = self.entries();
        if entries.len() == Self::SIZE {
            entries.remove(0);
        }
        entries.push((parts.iter().map(|part| part.net.clone()).collect(), value));
    }
}

impl TreeMemory {
    /// The first part is the root, and each other's parent is the one earlier part that it shares
    /// a channel with.
    pub fn check(&self, parts: &[Part], budget: &Budget) -> Result<TreeCheck, ComposeError> {
        let Some(root) = parts.first() else {
            return Err(ComposeError::Unfit("there is no service".to_owned()));
        };
        let earlier = earlier_neighbours(parts)?;
        let mut links: Vec<Link> = Vec::new();
        for (child, neighbours) in earlier.iter().enumerate() {
            let &[parent] = neighbours.as_slice() else { continue };
            let mut scope = self.scope(parts, &links, parent, budget)?;
            scope.push(child);
            let members: Vec<Part> = scope.iter().map(|index| parts[*index]).collect();
            let (check, is_fresh) = self.link(&members, budget)?;
            links.push(Link { parent, child, parts: scope, check, is_fresh });
        }
        let hypotheses = vec![
            Hypothesis::unless("the services form a tree", shape_flaw(parts, &earlier)),
            Hypothesis::new(
                format!("the root “{}” can always finish", root.name),
                self.root(*root, budget)?,
            ),
            Hypothesis::new("every link meets condition Ω", all_links(parts, &links)),
        ];
        Ok(TreeCheck { links, argument: Argument::new("service trees, Theorem 3", hypotheses) })
    }

    /// The service, after its callers if it is unbounded without them.
    pub fn scope(
        &self,
        parts: &[Part],
        links: &[Link],
        service: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, ComposeError> {
        Ok(match links.iter().find(|link| link.child == service) {
            Some(above) if self.is_unbounded(parts[service], budget)? => above.parts.clone(),
            _ => vec![service],
        })
    }

    fn link(
        &self,
        parts: &[Part],
        budget: &Budget,
    ) -> Result<(Arc<LinkCheck>, bool), ComposeError> {
        if let Some(check) = self.links.get(parts) {
            return Ok((check, false));
        }
        let check = Arc::new(check_link(parts, budget)?);
        if is_lasting(&check.omega) && is_lasting(&check.simulation) && check.markings > 0 {
            self.links.put(parts, check.clone());
        }
        Ok((check, true))
    }

    fn root(&self, root: Part, budget: &Budget) -> Result<Verdict<String>, ComposeError> {
        if let Some(verdict) = self.roots.get(&[root]) {
            return Ok(verdict);
        }
        let verdict = facts::can_always_finish(&closed(&[root])?.net, budget);
        if verdict.holds().is_some() {
            self.roots.put(&[root], verdict.clone());
        }
        Ok(verdict)
    }

    fn is_unbounded(&self, part: Part, budget: &Budget) -> Result<bool, ComposeError> {
        if let Some(known) = self.unbounded.get(&[part]) {
            return Ok(known);
        }
        let listing = Listing::new(&closed(&[part])?.net, 128, budget);
        if listing.pumped.is_some() || listing.markings.stopped().is_none() {
            self.unbounded.put(&[part], listing.pumped.is_some());
        }
        Ok(listing.pumped.is_some())
    }
}

/// Whether another budget would give the same answer.
fn is_lasting<E>(verdict: &Verdict<E>) -> bool {
    !matches!(verdict, Verdict::Undecided(Reason::Stopped(_) | Reason::Unfinished { .. }))
}

/// For each part, the earlier parts that it shares a channel with.
fn earlier_neighbours(parts: &[Part]) -> Result<Vec<Vec<usize>>, ComposeError> {
    let mut earlier = vec![Vec::new(); parts.len()];
    for (from, to) in channels(parts)?.values().filter_map(|channel| channel.joins()) {
        let (first, second) = (from.min(to), from.max(to));
        if !earlier[second].contains(&first) {
            earlier[second].push(first);
        }
    }
    Ok(earlier)
}

fn shape_flaw(parts: &[Part], earlier: &[Vec<usize>]) -> Option<String> {
    let (index, neighbours) = earlier.iter().enumerate().skip(1).find(|(_, it)| it.len() != 1)?;
    let name = parts[index].name;
    let names = listed(neighbours.iter().map(|it| quoted(parts[*it].name)));
    Some(match neighbours.len() {
        0 => format!("“{name}” has no parent: it shares no channel with a service before it"),
        _ => format!("“{name}” has more than one parent: it shares channels with {names}"),
    })
}

fn all_links(parts: &[Part], links: &[Link]) -> Verdict<String> {
    let first = |holds| links.iter().find(|link| link.check.omega.holds() == holds);
    match first(Some(false)).or_else(|| first(None)) {
        None => Verdict::Holds(crate::Method::EXPLICIT),
        Some(Link { parent, child, check, .. }) => check
            .omega
            .clone()
            .map(|letdown| check.describe(&letdown, parts[*parent].name, parts[*child].name)),
    }
}
