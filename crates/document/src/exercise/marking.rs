//! Marking an answer. Nothing in it is trusted: its run, map, steps or weights are tried on the
//! exercise's own nets.

use std::sync::Arc;

use refinet_core::morphism::{Morphism, isomorphic_nets};
use refinet_core::net::{ArcKind, Marking, Net, Node, TransitionId};
use refinet_core::words::{counted, quoted, sentence};
use refinet_core::{Budget, Reason, Stopped, Verdict, rules};

use super::place_sets::Closed;
use super::{Exercise, Goal, classifying, formulas, graph, mending, modelling, repairing};
use crate::diagnosis::SavedRun;
use crate::model::{Id, Project, Sheet, Table};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Right,
    Wrong(Counterexample),
    Undecided(Reason),
}

/// Why an answer is wrong. Its ids are those of the net that the exercise is about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    pub sentence: String,
    /// A run that shows it.
    pub run: Option<Vec<Id>>,
    pub nodes: Vec<Id>,
    /// The share of the points that the answer earns all the same, in percent.
    pub credit: u8,
}

impl Mark {
    /// The share of the points, in percent.
    pub fn credit(&self) -> u8 {
        match self {
            Self::Right => 100,
            Self::Wrong(why) => why.credit,
            Self::Undecided(_) => 0,
        }
    }

    /// A wrong answer earns this share, but never all.
    pub(super) fn earning(mut self, part: usize, whole: usize) -> Self {
        if let Self::Wrong(why) = &mut self {
            why.credit = (100 * part / whole.max(1)).min(99) as u8;
        }
        self
    }

    pub(super) fn unfit(why: impl std::fmt::Display) -> Self {
        Self::Undecided(Reason::NotApplicable(why.to_string()))
    }
}

impl From<Stopped> for Mark {
    fn from(why: Stopped) -> Self {
        Self::Undecided(why.into())
    }
}

/// A check that passes, or ends the marking.
pub(super) type Check<T = ()> = Result<T, Mark>;

pub(super) fn wrong(
    net: &Net,
    why: impl std::fmt::Display,
    run: Option<&[TransitionId]>,
    nodes: impl IntoIterator<Item = Node>,
) -> Mark {
    let run = run.map(|run| run.iter().map(|step| net.id(*step).into()).collect());
    Mark::Wrong(Counterexample {
        sentence: sentence(why),
        run,
        nodes: nodes.into_iter().map(|node| net.id(node).into()).collect(),
        credit: 0,
    })
}

pub(super) fn lacking(why: impl std::fmt::Display) -> Mark {
    Mark::Wrong(Counterexample { sentence: sentence(why), ..Default::default() })
}

pub(super) fn net_of(sheet: &Sheet) -> Check<Net> {
    if sheet.is_coloured() {
        return Err(lacking(format!("{} is a coloured net", quoted(&sheet.name))));
    }
    sheet.to_net().map_err(lacking)
}

impl Exercise {
    /// Marks `answer` against this exercise, whatever goal the answer's own copy states.
    pub fn mark(&self, answer: &Project, budget: &Budget) -> Mark {
        self.check(answer, budget).err().unwrap_or(Mark::Right)
    }

    fn check(&self, answer: &Project, budget: &Budget) -> Check {
        if self.given.is_coloured() {
            return self.check_coloured(answer, budget);
        }
        let given = net_of(&self.given)?;
        let target = || self.target.as_ref().ok_or_else(|| Mark::unfit(super::Unfit::NoTarget));
        let worked_on = || {
            answer
                .net(&self.given.id)
                .or(answer.nets.first())
                .ok_or_else(|| lacking("the answer holds no net"))
        };
        let own = answer.exercise_on(&self.given.id).or(answer.exercise.as_ref());
        let handed_in = || {
            own.ok_or_else(|| lacking("the file is no copy of the exercise, so it holds no answer"))
        };
        match &self.goal {
            Goal::Reach(tokens) => {
                // Any saved run is an answer too. Of several that fail, the first is explained.
                let saved = worked_on()?.debugging.runs.iter().map(|run| &run.steps);
                let checked = own.iter().map(|it| &it.run).filter(|it| !it.is_empty());
                let mut marks = checked.chain(saved).map(|run| reach(&given, tokens, run));
                match marks.next() {
                    Some(first) => marks.find(Result::is_ok).unwrap_or(first),
                    None => reach(&given, tokens, &handed_in()?.run),
                }
            }
            Goal::Mend => {
                mending::check(&given, &self.given.debugging.runs, &net_of(worked_on()?)?, budget)
            }
            Goal::Bubble => bubble(&given, target()?, worked_on()?, budget),
            Goal::Derive => derive((&given, &self.given.id), target()?, answer, budget),
            Goal::Invariant(places) => invariant(&given, places, &handed_in()?.weights),
            Goal::Graph => {
                let drawn = match own.and_then(|it| it.graph.as_ref()) {
                    Some(id) => answer.system(id),
                    None => answer.systems.first(),
                };
                graph::check(
                    &given,
                    drawn.ok_or_else(|| lacking("no graph has been drawn"))?,
                    budget,
                )
            }
            Goal::Classify(asked) => {
                classifying::check(&given, asked, &handed_in()?.claims, budget)
            }
            Goal::Siphon(with) => Closed::Siphon.check(&given, with, &handed_in()?.places),
            Goal::Trap(with) => Closed::Trap.check(&given, with, &handed_in()?.places),
            Goal::Model => modelling::check(&self.key, &net_of(worked_on()?)?, budget),
            Goal::Formula => formulas::check(&given, &self.key, &handed_in()?.formula, budget),
            Goal::Repair(most) => {
                let (runs, mended) = (&self.given.debugging.runs, net_of(worked_on()?)?);
                repairing::check(&given, runs, *most, &mended, budget)
            }
        }
    }
}

pub(super) fn on_places(net: &Net, counts: &Table<u64>) -> Marking {
    net.places().map(|place| counts.get(&net.id(place).into()).copied().unwrap_or(0)).collect()
}

fn reach(net: &Net, tokens: &Table<u64>, steps: &[Id]) -> Check {
    let replay = SavedRun { steps: steps.to_vec(), ..Default::default() }.replay(net);
    if let Some(why) = replay.broken {
        return Err(wrong(net, why, Some(&replay.run), []));
    }
    let (wanted, reached) = (on_places(net, tokens), net.replay(&replay.run).unwrap_or_default());
    let Some(place) = net.places().find(|place| wanted[*place] != reached[*place]) else {
        return Ok(());
    };
    let why = if steps.is_empty() {
        "no run has been handed in".to_owned()
    } else {
        format!(
            "after this run {} holds {}, and should hold {}",
            net.names([place]),
            counted(reached[place], "token"),
            wanted[place]
        )
    };
    Err(wrong(
        net,
        why,
        Some(&replay.run),
        net.places().filter(|place| wanted[*place] != reached[*place]).map(Node::Place),
    ))
}

fn bubble(net: &Net, target: &Sheet, answer: &Sheet, budget: &Budget) -> Check {
    if answer.refinement.target() != Some(&target.id) {
        return Err(lacking(format!(
            "{} is not mapped onto {}",
            quoted(&answer.name),
            quoted(&target.name)
        )));
    }
    let target = net_of(target)?;
    let map = answer.refinement.node_map(net, &target);
    let report = Morphism::new(net, &target, &map).check(budget);
    match (&report.alpha, report.objections.first()) {
        (Verdict::Holds(_), _) => Ok(()),
        (Verdict::Undecided(reason), _)
            if report.outside.is_some() || report.objections.is_empty() =>
        {
            Err(Mark::Undecided(reason.clone()))
        }
        (_, Some(violation)) => {
            Err(wrong(net, &violation.sentence, None, violation.nodes.iter().copied()))
        }
        (_, None) => Err(lacking("the map is no α-morphism")),
    }
}

/// Any net of the answer may hold the derivation; of several that fail, the longest is explained.
fn derive((start, id): (&Net, &Id), target: &Sheet, answer: &Project, budget: &Budget) -> Check {
    let goal = net_of(target)?;
    let attempt = |sheet: &Arc<Sheet>| {
        let mut net = start.clone();
        for (entry, number) in
            sheet.derivation.steps().iter().take(sheet.derivation.position()).zip(1..)
        {
            let step = entry.refinement_step().ok_or_else(|| {
                lacking(format!("step {number} ({}) is no refinement rule", entry.title()))
            })?;
            let applied = rules::apply(&net, step, budget);
            budget.check()?;
            net = applied
                .map_err(|refusal| {
                    lacking(format!("step {number} ({}) does not apply: {refusal}", entry.title()))
                })?
                .net;
        }
        match isomorphic_nets(&net, &goal, budget) {
            Verdict::Holds(_) => Ok(()),
            Verdict::Undecided(reason) => Err(Mark::Undecided(reason)),
            Verdict::Fails(_, mismatch) => {
                let name = |index| net.names(net.nodes().nth(index));
                Err(lacking(mismatch.describe("the derived net", &quoted(&target.name), name)))
            }
        }
    };
    let mut attempts: Vec<&Arc<Sheet>> =
        answer.nets.iter().filter(|sheet| sheet.derivation.position() > 0).collect();
    attempts.retain(|sheet| {
        answer.worksheet.further.is_empty()
            || answer.exercise_around(&sheet.id).is_none_or(|it| it.given.id == *id)
    });
    attempts.sort_by_key(|sheet| sheet.derivation.position());
    let mut outcome = Err(lacking("no rule has been applied"));
    for sheet in attempts {
        outcome = outcome.or_else(|_| attempt(sheet));
    }
    outcome
}

fn invariant(net: &Net, required: &[Id], weights: &Table<u64>) -> Check {
    let weights = &on_places(net, weights);
    if weights.total() == 0 {
        return Err(lacking("no place has been given a weight"));
    }
    let mut unweighted = required
        .iter()
        .filter_map(|id| net.find(id.as_str())?.place())
        .filter(|place| weights[*place] == 0);
    if let Some(place) = unweighted.next() {
        return Err(wrong(
            net,
            format!("{} must count, and has weight 0", net.names([place])),
            None,
            [place.into()],
        ));
    }
    for transition in net.transitions() {
        let arcs = |kind| {
            net.arcs_of(transition)
                .iter()
                .filter(move |arc| arc.kind == kind && weights[arc.place] > 0)
        };
        let sum = |kind| {
            arcs(kind).try_fold(0_u128, |sum, arc| {
                sum.checked_add(u128::from(arc.weight) * u128::from(weights[arc.place]))
            })
        };
        let (taken, put) =
            sum(ArcKind::Input).zip(sum(ArcKind::Output)).ok_or(Stopped::Overflow)?;
        let why = match arcs(ArcKind::Reset).next() {
            Some(reset) => format!("empties {}, whatever it holds", net.names([reset.place])),
            None if taken != put => {
                format!("takes {taken} from the weighted sum, and adds {put} to it")
            }
            None => continue,
        };
        return Err(wrong(
            net,
            format!("{} {why}", net.names([transition])),
            None,
            [transition.into()],
        ));
    }
    Ok(())
}
