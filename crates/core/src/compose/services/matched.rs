//! The class 𝒩: pairs of services that are safe and sound, and meet the simulation condition, by
//! their shape alone (section 6 of the paper).
//!
//! The paper names the two kinds of base pair and leaves their "additional requirements" to a
//! report. Those here are our own, and are tested against the state space.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::open::{closed, goal, skeleton};
use crate::compose::{ComposeError, Part};
use crate::net::{ArcKind, Net, Node, Place, Port};
use crate::words::quoted;
use crate::{Budget, Method, Reason, Stopped, Verdict};

type Nodes = BTreeSet<usize>;

const MOST_TRIED: usize = 300;

const PARENT: Option<usize> = Some(0);
const CHILD: Option<usize> = Some(1);
const CHANNEL: Option<usize> = None;

/// Whether a parent and its child are a pair of the class. No marking is listed.
pub fn in_class(parts: [Part; 2], budget: &Budget) -> Result<Verdict<String>, ComposeError> {
    let whole = closed(&parts)?;
    let net = &whole.net;
    let indices =
        |nodes: &mut dyn Iterator<Item = Node>| nodes.map(|it| net.node_index(it)).collect();
    let pair = Pair {
        net,
        nodes: net.nodes().collect(),
        owners: net
            .nodes()
            .map(|it| if let [only] = whole.origins(it) { Some(only.part) } else { CHANNEL })
            .collect(),
        before: net.nodes().map(|it| indices(&mut net.preset(it))).collect(),
        after: net.nodes().map(|it| indices(&mut net.postset(it))).collect(),
    };
    let fails = |why: String| Ok(Verdict::Fails(Method::DEFINITION, why));
    if let Some(flaw) = parts.iter().find_map(unplain).or_else(|| pair.marking_flaw()) {
        return fails(flaw);
    }
    let scope: Nodes = (0..net.node_count()).collect();
    let flaw = match pair.base(&scope) {
        Ok(Base::TNets) => return Ok(Verdict::Holds(Method("acyclic T-nets"))),
        Ok(Base::SNets) => return Ok(Verdict::Holds(Method("isomorphic S-nets"))),
        Err(flaw) => flaw,
    };
    match pair.base_under_refinements(&scope, &mut BTreeSet::new(), budget) {
        Ok(Some(Base::TNets)) => {
            Ok(Verdict::Holds(Method("acyclic T-nets, refined at synchronised places")))
        }
        Ok(Some(Base::SNets)) => {
            Ok(Verdict::Holds(Method("isomorphic S-nets, refined at synchronised places")))
        }
        Ok(None) => fails(flaw),
        Err(reason) => Ok(Verdict::Undecided(reason)),
    }
}

fn unplain(part: &Part) -> Option<String> {
    let net = part.net;
    let is_plain = net.has_plain_arcs()
        && net.arcs().iter().all(|arc| arc.weight == 1)
        && net.places().all(|it| net.place(it).capacity.is_none());
    (!is_plain).then(|| {
        format!("{} has a weight, a capacity or an arc that tests a place", quoted(part.name))
    })
}

enum Base {
    TNets,
    SNets,
}

/// A block structure that holds a base pair of workflows. An entry or an exit is a step of the
/// block with its inner place, on the waiting side and then on the working side.
struct Refined {
    entries: [(usize, usize); 2],
    exits: [(usize, usize); 2],
    inside: Nodes,
}

/// The composition as a graph, in which refinements are undone. Nodes go by their positions.
#[derive(Clone)]
struct Pair<'a> {
    net: &'a Net,
    nodes: Vec<Node>,
    owners: Vec<Option<usize>>,
    before: Vec<Vec<usize>>,
    after: Vec<Vec<usize>>,
}

impl Pair<'_> {
    fn name(&self, node: usize) -> String {
        quoted(self.net.name(self.nodes[node]))
    }

    fn is_place(&self, node: usize) -> bool {
        self.nodes[node].is_place()
    }

    /// Those of the nodes in the scope that have this owner.
    fn owned(&self, nodes: &[usize], scope: &Nodes, owner: Option<usize>) -> Vec<usize> {
        nodes.iter().copied().filter(|it| scope.contains(it) && self.owners[*it] == owner).collect()
    }

    /// The places of one side at which the scope starts, or ends.
    fn ends(&self, scope: &Nodes, owner: Option<usize>, links: &[Vec<usize>]) -> Vec<usize> {
        let is_end = |it: &usize| {
            self.owners[*it] == owner
                && self.is_place(*it)
                && !links[*it].iter().any(|next| scope.contains(next))
        };
        scope.iter().copied().filter(is_end).collect()
    }

    fn marking_flaw(&self) -> Option<String> {
        let Some(end) = self.net.final_marking() else {
            return Some("a service has no final marking".to_owned());
        };
        self.net.places().find_map(|place| {
            let (at, name) = (place.index(), self.name(place.index()));
            if self.owners[at] == CHANNEL && [self.before[at].len(), self.after[at].len()] != [1, 1] {
                return Some(format!("the channel {name} needs just one sender and one receiver"));
            }
            let wanted = [&self.before[at], &self.after[at]].map(|it| u64::from(it.is_empty()));
            (wanted != [self.net.initial()[place], end[place]]).then(|| {
                format!("a token must start on each first place and end on each last one, and on no other, unlike at {name}")
            })
        })
    }

    fn base(&self, scope: &Nodes) -> Result<Base, String> {
        let within = |nodes: &[usize]| nodes.iter().filter(|it| scope.contains(it)).count();
        let branches = |it: &&usize| {
            self.is_place(**it) && within(&self.before[**it]).max(within(&self.after[**it])) > 1
        };
        match scope.iter().find(branches) {
            None => self.t_nets(scope).map(|()| Base::TNets),
            Some(place) => self.s_nets(scope).map(|()| Base::SNets).map_err(|flaw| {
                format!(
                    "{} branches, so both must be S-nets of one shape, but {flaw}",
                    self.name(*place)
                )
            }),
        }
    }

    /// The nodes in the order of the arcs, or one that a cycle leads to.
    fn ordered(&self, scope: &Nodes) -> Result<Vec<usize>, usize> {
        let causes =
            |it: usize| self.before[it].iter().filter(|cause| scope.contains(cause)).count();
        let mut waiting: BTreeMap<usize, usize> =
            scope.iter().map(|it| (*it, causes(*it))).collect();
        let (mut ready, mut order): (Vec<usize>, _) =
            (scope.iter().copied().filter(|it| causes(*it) == 0).collect(), Vec::new());
        while let Some(node) = ready.pop() {
            waiting.remove(&node);
            order.push(node);
            for next in &self.after[node] {
                if let Some(left) = waiting.get_mut(next) {
                    *left -= 1;
                    ready.extend((*left == 0).then_some(*next));
                }
            }
        }
        waiting.into_keys().next().map_or(Ok(order), Err)
    }

    /// The composition has no cycle, and puts the parent's steps in no order that they lack alone.
    fn t_nets(&self, scope: &Nodes) -> Result<(), String> {
        let order = self
            .ordered(scope)
            .map_err(|it| format!("{} lies on or behind a cycle", self.name(it)))?;
        let none = FixedBitSet::with_capacity(self.nodes.len());
        // The parent's steps before each node: in the composition, and in the parent alone.
        let mut past: BTreeMap<usize, [FixedBitSet; 2]> = BTreeMap::new();
        for node in order {
            let [mut together, mut alone] = [none.clone(), none.clone()];
            for (cause, [all, own]) in
                self.before[node].iter().filter_map(|it| Some((it, past.get(it)?)))
            {
                together.union_with(all);
                alone.union_with(if self.owners[*cause] == PARENT { own } else { &none });
            }
            if !self.is_place(node) {
                let is_parents = self.owners[node] == PARENT;
                if self.before[node].iter().all(|it| is_parents && self.owners[*it] != PARENT) {
                    return Err(format!("nothing in its own service starts {}", self.name(node)));
                }
                if is_parents {
                    if let Some(other) = together.difference(&alone).next() {
                        let (late, early) = (self.name(node), self.name(other));
                        return Err(format!(
                            "the child makes {late} wait for {early}, which it does not alone"
                        ));
                    }
                    together.insert(node);
                    alone.insert(node);
                }
            }
            past.insert(node, [together, alone]);
        }
        Ok(())
    }

    /// Twin steps share one message or none, the parent tells its choices, and each cycle has a
    /// message in either direction.
    fn s_nets(&self, scope: &Nodes) -> Result<(), String> {
        let own =
            |links: &[Vec<usize>], node: usize| self.owned(&links[node], scope, self.owners[node]);
        let messages = |links: &[Vec<usize>], step: usize| self.owned(&links[step], scope, CHANNEL);
        let mut steps = scope.iter().copied().filter(|it| !self.is_place(*it));
        if let Some(step) =
            steps.find(|it| [own(&self.before, *it).len(), own(&self.after, *it).len()] != [1, 1])
        {
            return Err(format!("{} does not lead from one place to one other", self.name(step)));
        }
        let ends = [PARENT, CHILD]
            .map(|owner| [&self.before, &self.after].map(|it| self.ends(scope, owner, it)));
        if ends.iter().flatten().any(|it| it.len() != 1) {
            return Err("each needs one first and one last place".to_owned());
        }
        let (mut twins, mut open) = (BTreeMap::new(), vec![(ends[0][0][0], ends[1][0][0])]);
        while let Some((place, twin)) = open.pop() {
            let (ours, theirs) = (own(&self.after, place), own(&self.after, twin));
            match twins.insert(place, twin) {
                Some(known) if known == twin => continue,
                None if ours.len() == theirs.len() => {}
                _ => return Err(format!("they differ at {}", self.name(place))),
            }
            for &step in &ours {
                let (sent, received) = (messages(&self.after, step), messages(&self.before, step));
                if ours.len() > 1 && sent.is_empty() {
                    return Err(format!(
                        "the parent does not tell the child that it chose {}",
                        self.name(step)
                    ));
                }
                let mirrors = |it: &&usize| {
                    messages(&self.before, **it) == sent && messages(&self.after, **it) == received
                };
                let Some(&other) =
                    theirs.iter().find(mirrors).filter(|_| sent.len() + received.len() < 2)
                else {
                    return Err(format!(
                        "{} does not share just one message with a twin",
                        self.name(step)
                    ));
                };
                twins.insert(step, other);
                open.push((own(&self.after, step)[0], own(&self.after, other)[0]));
            }
        }
        let (ours, theirs): (Nodes, Nodes) = twins.into_iter().unzip();
        let is_left_out = |it: &&usize| {
            self.owners[**it] != CHANNEL && !ours.contains(it) && !theirs.contains(it)
        };
        if ours.len() != theirs.len() || scope.iter().any(|it| is_left_out(&it)) {
            return Err("their nodes do not pair off".to_owned());
        }
        let finishing = flood(&ends[0][1], |it| own(&self.before, it));
        if let Some(lost) = ours.difference(&finishing).next() {
            return Err(format!("no path leads from {} to the end", self.name(*lost)));
        }
        for (links, verb) in [(&self.after, "sends"), (&self.before, "receives")] {
            let quiet = ours.iter().copied().filter(|it| messages(links, *it).is_empty());
            self.ordered(&quiet.collect())
                .map_err(|_| format!("the parent {verb} nothing on some cycle"))?;
        }
        Ok(())
    }

    /// Undoes refinements, the largest first. Block structures can overlap, so a choice may have to
    /// be taken back.
    fn base_under_refinements(
        &self,
        scope: &Nodes,
        tried: &mut BTreeSet<Nodes>,
        budget: &Budget,
    ) -> Result<Option<Base>, Reason> {
        for Refined { entries, exits, inside } in self.refinements(scope, budget)? {
            let firsts = entries.map(|(_, first)| first);
            let rest: Nodes = scope.difference(&inside).copied().chain(firsts).collect();
            if tried.len() == MOST_TRIED {
                return Err(Reason::NotShown(
                    "there are too many ways to undo its refinements".to_owned(),
                ));
            } else if !tried.insert(rest.clone()) {
                continue;
            }
            let mut coarser = self.clone();
            for (first, (step, last)) in firsts.into_iter().zip(exits) {
                coarser.after[first] = vec![step];
                coarser.before[step]
                    .iter_mut()
                    .filter(|it| **it == last)
                    .for_each(|it| *it = first);
            }
            let base = match coarser.base(&rest) {
                Ok(base) => Some(base),
                Err(_) => coarser.base_under_refinements(&rest, tried, budget)?,
            };
            if base.is_some() {
                return Ok(base);
            }
        }
        Ok(None)
    }

    fn refinements(&self, scope: &Nodes, budget: &Budget) -> Result<Vec<Refined>, Stopped> {
        let channels =
            Vec::from_iter(scope.iter().copied().filter(|it| self.owners[*it] == CHANNEL));
        let other = |two: &[usize], one: usize| match *two {
            [a, b] => Some(if a == one { b } else { a }),
            _ => None,
        };
        let only = |nodes: &[usize]| nodes.first().copied().filter(|_| nodes.len() == 1);
        let opening = |&s: &usize| {
            let (t1, u1) = (self.before[s][0], self.after[s][0]);
            Some([(t1, other(&self.after[t1], s)?), (u1, only(&self.after[u1])?)])
        };
        let closing = |&r: &usize| {
            let (u2, t2) = (self.before[r][0], self.after[r][0]);
            Some([(t2, other(&self.before[t2], r)?), (u2, only(&self.before[u2])?)])
        };
        let closings: Vec<_> = channels.iter().filter_map(closing).collect();
        let mut found = Vec::new();
        for entries in channels.iter().filter_map(opening) {
            budget.check()?;
            let refined =
                |&exits: &_| Some(Refined { entries, exits, inside: self.inside(entries, exits)? });
            found.extend(closings.iter().filter_map(refined));
        }
        found.sort_by_key(|it| std::cmp::Reverse(it.inside.len()));
        Ok(found)
    }

    fn inside(&self, entries: [(usize, usize); 2], exits: [(usize, usize); 2]) -> Option<Nodes> {
        let frame: Nodes = entries.iter().chain(&exits).map(|(step, _)| *step).collect();
        let is_tight = |side: usize| {
            let ((start, first), (stop, last)) = (entries[side], exits[side]);
            [first, stop, last].iter().all(|it| self.owners[*it] == self.owners[start])
                && self.before[first] == [start]
                && self.after[last] == [stop]
        };
        if frame.len() < 4 || !is_tight(0) || !is_tight(1) {
            return None;
        }
        let around = |it: usize| self.before[it].iter().chain(&self.after[it]).copied();
        let inside = flood(&entries.map(|it| it.1), |it| {
            around(it).filter(|next| !frame.contains(next)).collect()
        });
        let crossings =
            inside.iter().flat_map(|it| around(*it)).filter(|it| frame.contains(it)).count();
        let is_workflow = |side: usize| {
            let owner = self.owners[entries[side].0];
            let mut steps =
                inside.iter().filter(|it| !self.is_place(**it) && self.owners[**it] == owner);
            self.ends(&inside, owner, &self.before) == [entries[side].1]
                && self.ends(&inside, owner, &self.after) == [exits[side].1]
                && steps.all(|it| {
                    [&self.before, &self.after]
                        .iter()
                        .all(|links| !self.owned(&links[*it], &inside, owner).is_empty())
                })
        };
        let fits = crossings == 4 && inside.len() > 2 && is_workflow(0) && is_workflow(1);
        (fits && self.base(&inside).is_ok()).then_some(inside)
    }
}

fn flood(starts: &[usize], next: impl Fn(usize) -> Vec<usize>) -> Nodes {
    let (mut reached, mut open) = (Nodes::new(), starts.to_vec());
    while let Some(node) = open.pop() {
        if reached.insert(node) {
            open.extend(next(node));
        }
    }
    reached
}

/// A base pair from a state machine or an acyclic T-net: the net with a port at each transition,
/// and a child of the same shape. Their channels get names for which `is_taken` is false.
pub fn with_partner(
    service: Part,
    is_taken: &dyn Fn(&str) -> bool,
    budget: &Budget,
) -> Result<[Net; 2], ComposeError> {
    let (net, unfit) = (service.net, |why| {
        ComposeError::Unfit(format!("{} has no such partner: {why}", quoted(service.name)))
    });
    let end = goal(net).ok_or_else(|| unfit("it has no final marking".to_owned()))?;
    let parent = net.clone().with_ends([end]);
    let child = skeleton(&parent);
    let mut depths = vec![None; child.transition_count()];
    let mut places: Vec<_> = child.initial().marked().map(|(place, _)| place).collect();
    for depth in 0..child.transition_count() {
        let steps: Vec<_> = places
            .iter()
            .flat_map(|it| child.consumers(*it))
            .filter(|it| depths[it.index()].is_none())
            .collect();
        steps.iter().for_each(|it| depths[it.index()] = Some(depth));
        places = Vec::from_iter(BTreeSet::from_iter(
            steps.into_iter().flat_map(|it| child.outputs(*it)).copied(),
        ));
    }
    let mut flaw = String::new();
    // The two take turns if that leaves each cycle an answer; else the parent speaks only if it must.
    for period in [2, usize::MAX] {
        let (mut builders, mut names) =
            ([parent.to_builder(), child.to_builder()], BTreeSet::new());
        for step in child.transitions() {
            let is_choice = child.inputs(step).iter().any(|it| child.consumers(*it).len() > 1);
            let sends = is_choice || depths[step.index()].is_some_and(|depth| depth % period == 0);
            let wanted = format!("{} message", child.name(step));
            let mut numbered =
                [wanted.clone()].into_iter().chain((2..).map(|it| format!("{wanted} {it}")));
            let id = |name: &str| name.replace(' ', "_");
            let name = numbered
                .find(|it| !is_taken(it) && net.find(&id(it)).is_none() && names.insert(id(it)))
                .unwrap_or_default();
            for (builder, sends) in builders.iter_mut().zip([sends, !sends]) {
                let (port, kind) = if sends {
                    (Port::Output, ArcKind::Output)
                } else {
                    (Port::Input, ArcKind::Input)
                };
                let place =
                    builder.place(Place { port: Some(port), ..Place::new(id(&name), &name) }, 0);
                builder.arc(place, step, kind, 1);
            }
        }
        let [parent, child] = builders.map(|it| it.build());
        let nets = [parent?, child?];
        match in_class(nets.each_ref().map(|net| Part { net, ..service }), budget)? {
            Verdict::Holds(_) => return Ok(nets),
            Verdict::Fails(_, why) => flaw = why,
            Verdict::Undecided(why) => flaw = why.to_string(),
        }
    }
    Err(unfit(flaw))
}
