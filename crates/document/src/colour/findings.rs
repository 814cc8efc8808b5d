//! The verdicts on a coloured net as the editor words them.

use std::time::Duration;

use refinet_core::colour::{
    ColouredNet, ColouredRun, Counterexample, Flaw, Mismatch, Modal, Outlook, StateSpace, soundness,
};
use refinet_core::diagnosis::Fault;
use refinet_core::net::Node;
use refinet_core::words::{counted, sentence};
use refinet_core::{Budget, Verdict};

const MOST_DEADLOCKS: usize = 20;
/// For the cause of one.
const CAUSE_TIME: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Holds,
    Fails,
    /// It does not hold, and that is no fault.
    Absent,
    /// It is undecided, or depends on the data.
    Open,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    pub standing: Standing,
    pub title: &'static str,
    /// A few words to show beside the title.
    pub detail: String,
    /// With the formal term.
    pub definition: &'static str,
    /// What there is to say; several where the user can go from one to the next.
    pub cases: Vec<Case>,
    /// Whether it is undecided only because the search was stopped or met a limit.
    pub was_cut_short: bool,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Case {
    pub text: String,
    pub nodes: Vec<Node>,
    pub run: Option<ColouredRun>,
    /// The step of no return, counted from 1.
    pub no_return: Option<usize>,
    /// Whether the run ends in a deadlock, which the user may declare an end.
    pub is_dead_end: bool,
    /// The slip that lets the run get stuck.
    pub cause: Option<Fault>,
    /// In place of a run, two to play side by side.
    pub mismatch: Option<Mismatch>,
}

impl Case {
    pub(super) fn saying(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    fn of(
        found: &Counterexample,
        net: &ColouredNet,
        space: Option<&StateSpace>,
        budget: &Budget,
    ) -> Self {
        let is_stuck = matches!(found.flaw, Flaw::Deadlock | Flaw::CannotFinish);
        let cause =
            is_stuck.then(|| net.cause(&found.run, space, &budget.clone().with_time(CAUSE_TIME)));
        Self {
            text: found.describe(net, budget),
            nodes: found.nodes(),
            run: found.has_run().then(|| found.run.clone()),
            no_return: found.no_return.as_ref().map(|it| it.step).filter(|step| *step > 0),
            is_dead_end: found.flaw == Flaw::Deadlock,
            cause: cause.and_then(Result::ok).flatten(),
            mismatch: None,
        }
    }
}

impl Finding {
    /// `titles` are for when it holds or is undecided, and for when it fails.
    pub(super) fn of<E>(
        verdict: &Verdict<E>,
        titles: [&'static str; 2],
        definition: &'static str,
        case: impl Fn(&E) -> Case,
    ) -> Self {
        let (standing, cases) = match verdict {
            Verdict::Holds(_) => (Standing::Holds, Vec::new()),
            Verdict::Fails(_, evidence) => (Standing::Fails, vec![case(evidence)]),
            Verdict::Undecided(reason) => (
                Standing::Open,
                vec![Case::saying(sentence(format!("undecided, because {reason}")))],
            ),
        };
        Self {
            standing,
            title: titles[usize::from(standing == Standing::Fails)],
            detail: String::new(),
            definition,
            cases,
            was_cut_short: verdict.reason().is_some_and(|it| it.stopped().is_some()),
        }
    }

    fn of_modal(
        modal: &Modal,
        title: &'static str,
        definition: &'static str,
        case: impl Fn(&Counterexample) -> Case,
    ) -> Self {
        let mut finding = Self::of(&modal.settled(), [title; 2], definition, &case);
        if finding.standing == Standing::Open {
            finding.cases.retain(|_| modal.outlook() != Outlook::Depends);
            finding.cases.splice(..0, modal.evidence().map(case));
        }
        finding
    }
}

/// Publishes the findings so far, each time that there are more, and whether that is all.
pub fn findings(net: &ColouredNet, budget: &Budget, publish: &dyn Fn(Vec<Finding>, bool)) {
    let (case, mut found) = (|it: &Counterexample| Case::of(it, net, None, budget), Vec::new());
    if net.workflow_ends().is_some() {
        let judged = soundness(net, budget);
        if let Some((error, run)) = judged.error {
            return publish(vec![failed_inscription(&error, run)], true);
        }
        let definition = "From each colour of the source place it can always finish, with one token on the sink and no other, and no transition is dead. \
            Must-sound: this holds whatever ⊤ turns out to be. May-sound: no run shows that it cannot hold.";
        let mut finding = Finding::of_modal(
            &judged.sound,
            judged.sound.outlook().of_soundness(),
            definition,
            case,
        );
        let formal = match judged.sound.outlook() {
            Outlook::Always => "It is must-sound.",
            Outlook::Depends => "It is may-sound, but not must-sound.",
            Outlook::Never => "It is not even may-sound.",
            Outlook::Undecided => "",
        };
        match finding.cases.first_mut() {
            Some(first) => first.text = format!("{} {formal}", first.text).trim_end().to_owned(),
            None => finding.cases.push(Case::saying(format!(
                "Every case can finish, and every transition can fire. {formal}"
            ))),
        }
        found.push(finding);
        publish(found.clone(), false);
    }
    let space = StateSpace::of(net, budget);
    match space.failure().zip(space.run_to_error()) {
        Some((error, run)) => found.push(failed_inscription(error, run)),
        None => found.extend(behaviour(net, &space, budget)),
    }
    publish(found, true);
}

fn failed_inscription(error: &refinet_core::colour::Failure, run: ColouredRun) -> Finding {
    let nodes = error.transition().map(Node::from).into_iter().collect();
    Finding {
        standing: Standing::Fails,
        title: "An inscription fails",
        detail: format!("after {}", counted(run.steps.len(), "step")),
        definition: "A guard or an arc has no value under a binding that can be reached.",
        cases: vec![Case { nodes, run: Some(run), ..Case::saying(sentence(error)) }],
        was_cut_short: false,
    }
}

fn behaviour(net: &ColouredNet, space: &StateSpace, budget: &Budget) -> Vec<Finding> {
    let (case, goal) = (|it: &Counterexample| Case::of(it, net, Some(space), budget), net.goal());
    let modal = space.modal_deadlock_free(goal.as_ref());
    let title = match modal.outlook() {
        Outlook::Always | Outlook::Undecided => "Deadlock-free",
        Outlook::Depends => "Deadlock depends on the data",
        Outlook::Never => "Deadlock",
    };
    let definition = "Deadlock-free: every marking that may be reached has a step whose guard is true, unless the net has finished there.";
    let mut deadlock = Finding::of_modal(&modal, title, definition, case);
    if let Some(first) = modal.evidence().filter(|it| it.flaw == Flaw::Deadlock) {
        let all = space.deadlocks(goal.as_ref(), MOST_DEADLOCKS + 1);
        let is_all = all.len() <= MOST_DEADLOCKS && space.failure().is_none();
        deadlock.detail =
            if is_all { counted(all.len(), "deadlock") } else { format!("{} or more", all.len()) };
        deadlock.cases.extend(all.iter().filter(|it| it.run.end() != first.run.end()).map(case));
    }
    let mut bounded = Finding::of(
        &space.bounded(),
        ["Bounded", "Tokens pile up"],
        "Bounded: finitely many markings may be reached.",
        case,
    );
    if space.failure().is_none() {
        bounded.detail = counted(space.graph().state_count(), "marking");
    }
    let mut found = vec![deadlock, bounded];
    let livelock = space.modal_livelock_free(goal.as_ref());
    if livelock.evidence().is_some() {
        let title = if livelock.outlook() == Outlook::Never {
            "Livelock"
        } else {
            "Livelock depends on the data"
        };
        let definition = "Must-livelock-free: whatever ⊤ turns out to be, the net never goes on for ever without a way to finish or stop.";
        found.push(Finding::of_modal(&livelock, title, definition, case));
    }
    if net.workflow_ends().is_none() {
        let definition = "Quasi-live: each transition may fire in some run, under some binding.";
        found.push(Finding::of(
            &space.quasi_live(net),
            ["Every transition may fire", "A transition never fires"],
            definition,
            case,
        ));
    }
    if !net.has_an_end() {
        let live = Finding::of(
            &space.live(net),
            ["Live", "Not live"],
            "Live: whatever has happened, each transition may fire again.",
            case,
        );
        let reversible = Finding::of(
            &space.reversible(),
            ["Reversible", "Not reversible"],
            "Reversible: the initial marking may always be reached again.",
            case,
        );
        found.extend([live, reversible].map(Finding::harmless));
    }
    found
}

impl Finding {
    pub(super) fn harmless(self) -> Self {
        Self {
            standing: if self.standing == Standing::Fails {
                Standing::Absent
            } else {
                self.standing
            },
            ..self
        }
    }
}
