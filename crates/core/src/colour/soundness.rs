//! May- and must-soundness of coloured workflow nets (Kouchnarenko, Sidorova and Trčka, Def. 4).

use super::{
    ColouredMarking, ColouredNet, ColouredRun, Counterexample, Failure, Flaw, Modal, StateSpace,
};
use crate::diagnosis::Fates;
use crate::graph::StateGraph;
use crate::net::{Marking, PlaceId};
use crate::{Budget, Method, Reason, Verdict};

/// What [`soundness`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Soundness {
    /// Every case can finish, and no transition is dead.
    pub sound: Modal,
    /// Its first part alone: every case can finish.
    pub terminating: Modal,
    /// An inscription that failed, with the run to where it did.
    pub error: Option<(Failure, ColouredRun)>,
}

pub(super) const NO_WORKFLOW: &str =
    "this is no workflow net, with one source, one sink and every node on a path between them";

/// Starts from one token of each colour of the source place in turn, whatever the initial marking.
pub fn soundness(net: &ColouredNet, budget: &Budget) -> Soundness {
    let Some((source, sink)) = net.workflow_ends() else {
        let none = Verdict::Undecided(Reason::NotApplicable(NO_WORKFLOW.to_owned()));
        let none = Modal { may: none.clone(), must: none };
        return Soundness { sound: none.clone(), terminating: none, error: None };
    };
    let (starts, missed) = match cases(net, source, budget) {
        Ok(starts) => (starts, None),
        // The colours that the user has put there can still show a flaw.
        Err(why) => {
            let given = net.initial().on(source).entries().iter().take(100);
            (
                given.map(|(value, _)| net.with_one_token(source, value.clone())).collect(),
                Some(why.into()),
            )
        }
    };
    let space = StateSpace::from_each(net, &starts, budget);
    let judge =
        Judge { net, sink, unfinished: missed.or_else(|| space.unfinished()), space: &space };
    let (may, must) = (space.graph(), &space.must_graph());
    let terminating = Modal { may: judge.finishes(must, may), must: judge.finishes(may, must) };
    let sound = Modal {
        may: judge.and_fires_all(&terminating.may, may),
        must: judge.and_fires_all(&terminating.must, must),
    };
    Soundness { sound, terminating, error: space.failure().cloned().zip(space.run_to_error()) }
}

/// One marking for each colour of the source place.
pub(super) fn cases(
    net: &ColouredNet,
    source: PlaceId,
    budget: &Budget,
) -> Result<Vec<ColouredMarking>, Failure> {
    let refused = |fault| {
        Failure::Refused(format!(
            "a case can start with any value on {}, and {fault}",
            net.name(source)
        ))
    };
    let values = net.set(source).values().map_err(refused)?;
    budget.check_size(0, values.len() * net.skeleton().place_count() * size_of::<usize>())?;
    Ok(values.iter().map(|value| net.with_one_token(source, value.clone())).collect())
}

pub(super) fn is_finished(counts: &Marking, sink: PlaceId) -> bool {
    counts.marked().eq([(sink, 1)])
}

struct Judge<'a> {
    net: &'a ColouredNet,
    space: &'a StateSpace,
    sink: PlaceId,
    unfinished: Option<Reason>,
}

impl Judge<'_> {
    /// Whether the steps of `onwards` lead to the end from wherever those of `reached` lead.
    fn finishes(&self, reached: &StateGraph, onwards: &StateGraph) -> Verdict<Counterexample> {
        let space = self.space;
        let is_emptied = self
            .net
            .inscriptions
            .arcs
            .iter()
            .any(|arc| (arc.place, arc.kind) == (self.sink, crate::net::ArcKind::Reset));
        let hopeful = space.states().filter(|state| {
            let counts = space.counts(*state);
            is_finished(&counts, self.sink)
                || space.is_end(*state, self.net.skeleton().final_marking())
                || (!space.is_expanded(*state) && (is_emptied || counts[self.sink] < 2))
        });
        let hopeful: Vec<usize> = hopeful.collect();
        let (fates, at_all) = (
            Fates::of_finishing(onwards, hopeful.clone()),
            Fates::of_finishing(space.graph(), hopeful),
        );
        let is_lost =
            |fates: &Fates, state| space.states().contains(&state) && fates.is_doomed(state);
        // The clearest run ends where nothing more happens, and the next clearest where nothing helps.
        let path = (reached.shortest_path(0, |it| {
            is_lost(&at_all, it) && space.is_expanded(it) && space.graph().edges(it).is_empty()
        }))
        .or_else(|| reached.shortest_path(0, |it| is_lost(&at_all, it)))
        .or_else(|| {
            reached.shortest_path(0, |it| is_lost(&fates, it) && onwards.edges(it).is_empty())
        })
        .or_else(|| reached.shortest_path(0, |it| is_lost(&fates, it)));
        let Some(path) = path else {
            return self
                .unfinished
                .clone()
                .map_or(Verdict::Holds(Method::EXPLICIT), Verdict::Undecided);
        };
        let is_certain =
            path.last().map_or(at_all.is_doomed(0), |edge| at_all.is_doomed(edge.target()));
        let flaw = if is_certain { Flaw::CannotFinish } else { Flaw::MayNotFinish };
        Verdict::Fails(Method::EXPLICIT, space.counterexample(flaw, &path, Some(&at_all)))
    }

    fn and_fires_all(
        &self,
        finishes: &Verdict<Counterexample>,
        graph: &StateGraph,
    ) -> Verdict<Counterexample> {
        if finishes.holds() != Some(true) {
            return finishes.clone();
        }
        let (never, missing) = (
            self.space.never_fired(self.net, self.space.graph()),
            self.space.never_fired(self.net, graph),
        );
        let flaw = match (never.is_empty(), missing.is_empty()) {
            (_, true) => return finishes.clone(),
            (true, _) => Flaw::MayNeverFire(missing),
            _ => Flaw::NeverFire(never),
        };
        Verdict::Fails(
            Method::EXPLICIT,
            Counterexample::new(flaw, ColouredRun::from(self.net.initial().clone())),
        )
    }
}
