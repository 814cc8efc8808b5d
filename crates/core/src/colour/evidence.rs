//! Why a property of a coloured net fails.

use super::{ColouredNet, ColouredRun, Enabling, Step};
use crate::diagnosis::NoReturn;
use crate::net::{Node, PlaceId, TransitionId};
use crate::words::{counted, sentence};
use crate::{Budget, Verdict};

/// What is wrong at the end of the run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// No step may happen.
    Deadlock,
    /// Every step that may happen has the guard ⊤.
    NoMustStep,
    /// No may-steps lead on to the final marking.
    CannotFinish,
    /// No must-steps lead on to the final marking.
    MayNotFinish,
    /// They occur in no run.
    NeverFire(Vec<TransitionId>),
    /// They occur in no run of must-steps.
    MayNeverFire(Vec<TransitionId>),
    /// The steps after this many can be repeated, and add tokens to the place each time.
    Pump(usize, PlaceId),
    /// The place holds more than one token.
    Unsafe(PlaceId),
    /// The transition can never fire again.
    Dies(TransitionId),
    /// The initial marking cannot be reached again.
    NoWayBack,
    /// Steps can go on for ever, and no must-step leads out of them.
    Livelock,
}

/// A run that shows why a property fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// What is wrong at its end.
    pub flaw: Flaw,
    /// The steps that lead there.
    pub run: ColouredRun,
    /// Where it became too late, if that is known.
    pub no_return: Option<NoReturn>,
    /// What could have happened instead of the step of no return.
    pub alternatives: Vec<Step>,
}

impl Counterexample {
    pub(super) fn new(flaw: Flaw, run: ColouredRun) -> Self {
        Self { flaw, run, no_return: None, alternatives: Vec::new() }
    }

    /// Whether the run shows anything.
    pub fn has_run(&self) -> bool {
        !matches!(self.flaw, Flaw::NeverFire(_) | Flaw::MayNeverFire(_))
    }

    /// The nodes at fault.
    pub fn nodes(&self) -> Vec<Node> {
        match &self.flaw {
            Flaw::NeverFire(all) | Flaw::MayNeverFire(all) => {
                all.iter().map(|it| Node::from(*it)).collect()
            }
            Flaw::Pump(_, place) | Flaw::Unsafe(place) => vec![(*place).into()],
            Flaw::Dies(transition) => vec![(*transition).into()],
            _ => self.run.end().counts().marked().map(|(place, _)| place.into()).collect(),
        }
    }

    /// A few sentences in the user's names.
    pub fn describe(&self, net: &ColouredNet, budget: &Budget) -> String {
        let start = match self.run.start == *net.initial() {
            true => String::new(),
            false => format!("starting from {}, ", net.describe(&self.run.start)),
        };
        let when = match self.run.steps.len() {
            0 => "at once".to_owned(),
            steps => format!("after {}", counted(steps, "step")),
        };
        let there = match self.run.end().counts().total() {
            0 => format!("{start}{when} no token is left"),
            1 => format!("{start}{when} the token sits on {}", net.describe(self.run.end())),
            _ => format!("{start}{when} tokens sit on {}", net.describe(self.run.end())),
        };
        let names = || net.skeleton().names(self.nodes());
        let mut text = sentence(match &self.flaw {
            Flaw::Deadlock => format!("{there}, and nothing can fire"),
            Flaw::NoMustStep => format!("{there}, and every step from there has the guard ⊤"),
            Flaw::CannotFinish => format!("{there}, and from there it cannot finish"),
            Flaw::MayNotFinish => format!(
                "{there}, and from there it finishes only if a guard that is ⊤ turns out true"
            ),
            Flaw::NeverFire(_) => format!("{} can never fire", names()),
            Flaw::MayNeverFire(_) => {
                format!("{} can fire only if a guard that is ⊤ turns out true", names())
            }
            Flaw::Pump(stem, _) => format!(
                "the last {} can repeat for ever, and tokens pile up on {}",
                counted(self.run.steps.len() - stem, "step"),
                names()
            ),
            Flaw::Unsafe(_) => format!("{when} {} holds more than one token", names()),
            Flaw::Dies(_) => format!("{when} {} can never fire again", names()),
            Flaw::Livelock => {
                format!("{there}, and from there it can go round for ever with no sure way out")
            }
            Flaw::NoWayBack => format!("{when} the initial marking cannot be reached again"),
        });
        let is_stuck = matches!(self.flaw, Flaw::Deadlock | Flaw::CannotFinish);
        let waiting = if is_stuck { self.waiting(net, budget) } else { Vec::new() };
        text.extend(
            waiting.into_iter().chain(self.way_out(net)).map(|it| format!(" {}", sentence(it))),
        );
        text
    }

    /// What stops the first few transitions that have a token before them.
    fn waiting(&self, net: &ColouredNet, budget: &Budget) -> Vec<String> {
        let (skeleton, end) = (net.skeleton(), self.run.end());
        let (mut guarded, mut clauses) = (Vec::new(), Vec::new());
        let near = skeleton
            .transitions()
            .filter(|it| skeleton.inputs(*it).iter().any(|place| end.on(*place).total() > 0));
        for transition in near.take(20) {
            match net.enabling(end, transition, budget) {
                Ok(Enabling::Disabled(_, None)) => guarded.push(transition),
                Ok(Enabling::Disabled(why, _)) => {
                    clauses.push(format!("{} {why}", net.name(transition)))
                }
                _ => {}
            }
        }
        let guards = match guarded.len() {
            0 => None,
            1 => Some(format!("the guard of {} is false there", skeleton.names(guarded))),
            _ => Some(format!("the guards of {} are false there", skeleton.names(guarded))),
        };
        guards.into_iter().chain(clauses).take(2).collect()
    }

    fn way_out(&self, net: &ColouredNet) -> Option<String> {
        let no_return = self.no_return.as_ref()?;
        let (taken, _) = self.run.steps.get(no_return.step.checked_sub(1)?)?;
        let instead = self.alternatives.first().map(|it| match it.transition == taken.transition {
            true => format!(" The way out was {}.", net.describe_step(it)),
            false => format!(" The way out was {}.", net.name(it.transition)),
        });
        Some(no_return.summary() + &instead.unwrap_or_default())
    }
}

/// A property, asked of some refinement of the data and of every one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Modal {
    /// Whether it holds for some refinement.
    pub may: Verdict<Counterexample>,
    /// Whether it holds for every one.
    pub must: Verdict<Counterexample>,
}

/// What the two verdicts of a [`Modal`] come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// It holds however the data is refined.
    Always,
    /// It may hold, and need not.
    Depends,
    /// It fails however the data is refined.
    Never,
    /// The verdicts do not tell.
    Undecided,
}

impl Modal {
    /// Both verdicts in one.
    pub fn outlook(&self) -> Outlook {
        match (self.may.holds(), self.must.holds()) {
            (_, Some(true)) => Outlook::Always,
            (Some(false), _) => Outlook::Never,
            (Some(true), Some(false)) => Outlook::Depends,
            _ => Outlook::Undecided,
        }
    }

    /// The counterexample that says the most.
    pub fn evidence(&self) -> Option<&Counterexample> {
        self.may.evidence().or(self.must.evidence())
    }

    /// One verdict, which is undecided where it depends on the data.
    pub fn settled(&self) -> Verdict<Counterexample> {
        match (self.outlook(), &self.must) {
            (Outlook::Always, _) | (Outlook::Undecided, Verdict::Undecided(_)) => self.must.clone(),
            (Outlook::Depends, _) => {
                Verdict::Undecided(crate::Reason::NotShown("it depends on the data".to_owned()))
            }
            _ => self.may.clone(),
        }
    }
}

impl Outlook {
    /// In plain words, for soundness.
    pub fn of_soundness(self) -> &'static str {
        match self {
            Self::Always => "Sound however the data is refined",
            Self::Depends => "Soundness depends on the data",
            Self::Never => "Unsound however it is refined",
            Self::Undecided => "Soundness is undecided",
        }
    }
}
