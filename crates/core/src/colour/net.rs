//! A net together with its compiled inscriptions.

use std::sync::Arc;

use super::language::{Checker, ColourSet, Diagnostic, Fault, Machine, Program, Value};
use super::marking::{Bag, Entries};
use super::multiset::Multiset;
use super::rule::Rule;
use super::{ColouredMarking, Inscriptions, Problem, Site, shortened};
use crate::net::{ArcKind, Marking, Net, Node, PlaceId, TransitionId};
use crate::words::{listed, quoted};
use crate::{Budget, Stopped};

/// A coloured net whose inscriptions are all in order.
#[derive(Debug)]
pub struct ColouredNet {
    skeleton: Net,
    pub(super) inscriptions: Inscriptions,
    pub(super) program: Program,
    sets: Vec<Arc<ColourSet>>,
    initial: ColouredMarking,
    pub(super) rules: Vec<Rule>,
    /// The transitions in groups of one priority, the most urgent first.
    pub(super) ranks: Vec<Vec<TransitionId>>,
    goal: Option<Marking>,
    /// The ends that are declared with their colours.
    pub(super) exact_ends: Vec<ColouredMarking>,
}

/// What [`ColouredNet::compile`] makes of a net's inscriptions.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// There is one unless a problem lies outside the declarations.
    pub net: Option<ColouredNet>,
    /// The errors in them.
    pub problems: Vec<Problem>,
}

/// A colour set that some place or variable has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetInUse {
    /// As it is declared.
    pub name: String,
    /// `None` if its values cannot be counted.
    pub size: Option<u64>,
}

impl ColouredNet {
    /// The skeleton gives the nodes, their capacities and the final marking, which counts tokens
    /// of any colour; the arcs are those of the inscriptions.
    pub fn compile(
        skeleton: Net,
        inscriptions: Inscriptions,
        budget: &Budget,
    ) -> Result<Compiled, Stopped> {
        let program = Program::compile_beside(
            &inscriptions.declarations,
            &inscriptions.side_effects,
            budget,
        )?;
        let mut problems: Vec<_> = program
            .errors
            .iter()
            .map(|(it, _)| Problem::new(Site::Declarations, it.clone()))
            .collect();
        let (harmless, mut machine) = (problems.len(), Machine::new(budget));
        let mut net = Self {
            skeleton,
            inscriptions,
            program,
            sets: Vec::new(),
            initial: ColouredMarking::default(),
            rules: Vec::new(),
            ranks: Vec::new(),
            goal: None,
            exact_ends: Vec::new(),
        };
        let (mut bags, mut has_set, mut bytes) = (Vec::new(), Vec::new(), 0);
        for place in net.skeleton.places() {
            let text = net.inscriptions.text(Site::ColourSet(place));
            let name = Some(text.trim()).filter(|it| !it.is_empty()).unwrap_or("unit");
            let set = net.program.set(name, &(0..text.len()));
            has_set.push(set.is_ok());
            let tokens = match &set {
                Ok(set) => net
                    .first_tokens(place, set, &mut machine)
                    .map_err(|it| Problem::new(Site::Tokens(place), it)),
                Err(error) => Err(Problem::new(Site::ColourSet(place), error.clone())),
            };
            let tokens = tokens.map_err(|problem| problems.push(problem)).unwrap_or_default();
            bytes += tokens.own_bytes();
            budget.check_size(0, bytes)?;
            bags.push(tokens);
            net.sets.push(set.unwrap_or_else(|_| ColourSet::unit()));
        }
        net.initial = ColouredMarking(bags.into());
        net.goal = net.find_goal();
        let ends = net.inscriptions.ends.iter().filter_map(|it| net.marking_of(it, budget).ok());
        net.exact_ends = ends.collect();
        net.ranks = net.rank(&mut machine, &mut problems);
        let mut arcs = vec![Vec::new(); net.skeleton.transition_count()];
        net.inscriptions
            .arcs
            .iter()
            .enumerate()
            .for_each(|(index, arc)| arcs[arc.transition.index()].push(index));
        for (transition, arcs) in net.skeleton.transitions().zip(arcs) {
            budget.check()?;
            // Arcs at a place without a colour set would only repeat that error.
            if arcs.iter().all(|index| has_set[net.inscriptions.arcs[*index].place.index()]) {
                match Rule::compile(&net, transition, arcs) {
                    Ok(rule) => net.rules.push(rule),
                    Err(found) => problems.extend(found),
                }
            }
        }
        Ok(Compiled { net: (problems.len() == harmless).then_some(net), problems })
    }

    fn first_tokens(
        &self,
        place: PlaceId,
        set: &ColourSet,
        machine: &mut Machine,
    ) -> Result<Bag, Diagnostic> {
        let text = self.inscriptions.text(Site::Tokens(place));
        let times = if text.trim().is_empty() { self.skeleton.initial()[place] } else { 1 };
        if times == 0 {
            return Ok(Bag::default());
        }
        self.evaluated(text, times, set, machine)
    }

    /// The marking with these expressions on these places, and no other token.
    fn marking_of(
        &self,
        tokens: &[(PlaceId, String)],
        budget: &Budget,
    ) -> Result<ColouredMarking, Diagnostic> {
        let (mut bags, mut machine) = (vec![Bag::default(); self.sets.len()], Machine::new(budget));
        for (place, text) in tokens {
            let unknown = || Diagnostic::new(&(0..0), "there is no such place");
            let bag = bags.get_mut(place.index()).ok_or_else(unknown)?;
            *bag = self.evaluated(text, 1, self.set(*place), &mut machine)?;
        }
        Ok(ColouredMarking(bags.into()))
    }

    pub(super) fn evaluated(
        &self,
        text: &str,
        times: u64,
        set: &ColourSet,
        machine: &mut Machine,
    ) -> Result<Bag, Diagnostic> {
        let (multiset, mut entries) =
            (Multiset::compile(&mut Checker::new(&self.program), text, times, set)?, Vec::new());
        let evaluated = multiset
            .add_to(&mut entries, machine)
            .and_then(|()| check_members(set, &entries, machine));
        evaluated
            .and_then(|()| Bag::new(entries))
            .map_err(|fault| Diagnostic::new(&(0..text.len()), fault.to_string()))
    }

    /// The net without its colours; its own initial marking says nothing.
    pub fn skeleton(&self) -> &Net {
        &self.skeleton
    }

    /// The initial marking.
    pub fn initial(&self) -> &ColouredMarking {
        &self.initial
    }

    pub(super) fn set(&self, place: PlaceId) -> &Arc<ColourSet> {
        &self.sets[place.index()]
    }

    pub(super) fn rule(&self, transition: TransitionId) -> &Rule {
        &self.rules[transition.index()]
    }

    /// The colour sets of the places and the variables, and those that they are built from.
    pub fn sets_in_use(&self) -> Vec<SetInUse> {
        let variables = self.rules.iter().flat_map(|rule| &rule.variables).map(|it| &it.set);
        let mut open: Vec<&Arc<ColourSet>> = self.sets.iter().chain(variables).collect();
        let mut found = std::collections::BTreeMap::new();
        while let Some(set) = open.pop() {
            if !set.name.is_empty() && found.insert(set.name.to_string(), set.size()).is_none() {
                open.extend(set.shape.parts());
            }
        }
        found.into_iter().map(|(name, size)| SetInUse { name, size }).collect()
    }

    /// The tokens on a place, a term such as ``2`(1, "a")`` for each value.
    pub fn tokens<'a>(
        &'a self,
        marking: &'a ColouredMarking,
        place: PlaceId,
    ) -> impl Iterator<Item = String> + 'a {
        marking.on(place).terms(self.set(place))
    }

    /// As [`tokens`](Self::tokens), for a drawing: without a count of 1 and parts that cannot vary.
    pub fn brief_tokens<'a>(
        &'a self,
        marking: &'a ColouredMarking,
        place: PlaceId,
    ) -> impl Iterator<Item = String> + 'a {
        marking.on(place).entries().iter().map(move |(value, count)| {
            let value = self.set(place).show_briefly(value);
            if *count == 1 { value } else { format!("{count}`{value}") }
        })
    }

    /// Whether the place's tokens are all alike, so that their number says everything.
    pub fn is_plain(&self, place: PlaceId) -> bool {
        self.set(place).has_at_most(1)
    }

    /// For a sentence: “a” (SIZE large, COUNT 3) and “b” (1`x ++ 1`y).
    pub fn describe(&self, marking: &ColouredMarking) -> String {
        let marked = self.skeleton.places().filter(|place| marking.on(*place).total() > 0);
        listed(marked.map(|place| self.describe_place(marking, place)))
    }

    pub(super) fn describe_place(&self, marking: &ColouredMarking, place: PlaceId) -> String {
        let (name, bag, set) = (self.name(place), marking.on(place), self.set(place));
        match bag.entries() {
            [(_, 1)] if self.is_plain(place) => name,
            _ if self.is_plain(place) => format!("{} × {name}", bag.total()),
            [(value, 1)] => format!("{name} ({})", shortened(set.describe(value))),
            _ => format!("{name} ({})", shortened(bag.show(set))),
        }
    }

    /// The source and the sink, if it is a workflow net: it has one of each, and every node lies on
    /// a path from the one to the other.
    pub fn workflow_ends(&self) -> Option<(PlaceId, PlaceId)> {
        let net = &self.skeleton;
        let only = |test: &dyn Fn(&PlaceId) -> bool| match net
            .places()
            .filter(test)
            .collect::<Vec<_>>()[..]
        {
            [only] => Some(only),
            _ => None,
        };
        let (source, sink) = (
            only(&|it| net.producers(*it).is_empty())?,
            only(&|it| net.consumers(*it).is_empty())?,
        );
        self.implied_final(|place| place == source)
            .filter(|_| source != sink)
            .map(|_| (source, sink))
    }

    /// The token counts that mean finishing: those declared, or one on each sink of a workflow shape.
    pub fn goal(&self) -> Option<Marking> {
        self.goal.clone()
    }

    /// Whether it is a declared end, or has the token counts of the [goal](Self::goal).
    pub fn is_end(&self, marking: &ColouredMarking) -> bool {
        let counts = marking.counts();
        self.exact_ends.contains(marking)
            || self.skeleton.other_ends().contains(&counts)
            || self.goal == Some(counts)
    }

    /// Whether any marking counts as finishing.
    pub fn has_an_end(&self) -> bool {
        self.goal.is_some() || !self.exact_ends.is_empty()
    }

    fn find_goal(&self) -> Option<Marking> {
        let is_marked = |place| self.initial.on(place).total() > 0;
        let by_ends = || {
            self.workflow_ends().and_then(|(source, _)| self.implied_final(|place| place == source))
        };
        self.skeleton
            .final_marking()
            .cloned()
            .or_else(|| self.implied_final(is_marked))
            .or_else(by_ends)
    }

    fn implied_final(&self, is_marked: impl Fn(PlaceId) -> bool) -> Option<Marking> {
        let mut builder = self.skeleton.to_builder();
        self.skeleton.places().for_each(|place| builder.set_tokens(place, is_marked(place).into()));
        builder.build().ok()?.implied_final_marking()
    }

    /// Whether more tokens never disable a step, nor change what it does.
    pub(super) fn is_monotonic(&self) -> bool {
        let is_special = |kind| matches!(kind, ArcKind::Inhibitor | ArcKind::Reset);
        !self.has_priorities()
            && !self.inscriptions.arcs.iter().any(|arc| is_special(arc.kind))
            && self.skeleton.places().all(|place| self.skeleton.place(place).capacity.is_none())
    }

    pub(super) fn with_one_token(&self, place: PlaceId, value: Value) -> ColouredMarking {
        let mut bags = vec![Bag::default(); self.sets.len()];
        bags[place.index()] = Bag::new(vec![(value, 1)]).unwrap_or_default();
        ColouredMarking(bags.into())
    }

    pub(super) fn name(&self, node: impl Into<Node>) -> String {
        quoted(self.skeleton.name(node))
    }
}

pub(super) fn check_members(
    set: &ColourSet,
    entries: &Entries,
    machine: &mut Machine,
) -> Result<(), Fault> {
    for (value, _) in entries.iter().filter(|(_, count)| *count > 0) {
        if !set.contains(value, machine)? {
            return Err(Fault::Other(format!(
                "{} is not in the colour set “{}”",
                shortened(set.show(value)),
                set.name
            )));
        }
    }
    Ok(())
}
