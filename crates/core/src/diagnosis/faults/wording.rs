//! Causes in a modeller's words.

use super::FaultKind;
use super::cause::{Cause, Link};
use crate::diagnosis::naming::called;
use crate::net::{Net, Node, TransitionId};
use crate::words::{counted, sentence};

/// Of a circle.
const MOST_LINKS: usize = 5;

impl FaultKind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// A few plain words.
    pub fn title(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Pump => ("pump", "A loop pumps tokens"),
            Self::ForkWithoutJoin => ("fork-without-join", "A fork has no join"),
            Self::ChoiceMeetsJoin => ("choice-meets-join", "A choice meets a join"),
            Self::CircularWait => ("circular-wait", "A circular wait"),
            Self::Starved => ("starved", "A token never comes"),
            Self::NeverTaken => ("never-taken", "A token is never taken"),
            Self::EndlessLoop => ("endless-loop", "A loop has no way out"),
            Self::OtherEnd => ("other-end", "An end that is not declared"),
            Self::NeverFires => ("never-fires", "A step never fires"),
            Self::GuardsLeaveGap => ("guards-leave-gap", "No guard lets a token pass"),
            Self::ColoursDisagree => ("colours-disagree", "The colours do not match"),
        }
    }
}

impl Cause {
    pub(super) fn pointers(&self) -> Vec<(Node, &'static str)> {
        fn at(node: impl Into<Node>, word: &'static str) -> (Node, &'static str) {
            (node.into(), word)
        }
        match self {
            Self::Pump { source, place, .. } => {
                vec![at(*source, "each round"), at(*place, "piles up")]
            }
            Self::Unjoined { fork, meeting } => {
                vec![at(*fork, "both ways"), at(*meeting, "no join")]
            }
            Self::Choice { choice, join, is_own, .. } => {
                let need = if *is_own { "needs both" } else { "waits" };
                vec![at(choice.place, "one way"), at(*join, need)]
            }
            Self::Disagreement { choices: [a, b], join } => {
                vec![at(*a, "one way"), at(*b, "one way"), at(*join, "must agree")]
            }
            Self::Circle(links) => links
                .iter()
                .flat_map(|it| [at(it.transition, "waits"), at(it.wants, "held")])
                .collect(),
            Self::Starved { waiting, .. } => {
                let places =
                    waiting.obstacles.iter().take(2).map(|it| at(it.place(), "in the way"));
                let lacking = waiting.lacking().next().map(|it| vec![at(it, "never comes")]);
                [lacking.unwrap_or_else(|| places.collect()), vec![at(waiting.transition, "waits")]]
                    .concat()
            }
            Self::NeverTaken { sender, place, choice } => {
                let others =
                    [sender.map(|it| at(it, "sends")), choice.map(|it| at(it.place, "one way"))];
                others.into_iter().flatten().chain([at(*place, "never taken")]).collect()
            }
            Self::EndlessLoop { entry, cycle } => {
                let entry = entry.filter(|it| !cycle.contains(it)).map(|it| at(it, "leads in"));
                entry
                    .into_iter()
                    .chain(cycle.iter().min().map(|it| at(*it, "no way out")))
                    .collect()
            }
            Self::OtherEnd { last, marked, missed } => {
                let last = last.filter(|_| marked.is_empty()).map(|it| at(it, "last token"));
                let marked = marked.iter().take(2).map(|it| at(*it, "stops here"));
                let missed =
                    missed.iter().filter(|_| missed.len() == 1).map(|it| at(*it, "stays empty"));
                marked.chain(last).chain(missed).collect()
            }
            Self::NeverFires { first, .. } => vec![at(*first, "never fires")],
        }
    }

    pub(super) fn sentence(&self, net: &Net) -> String {
        fn name(net: &Net, node: impl Into<Node>) -> String {
            called(net, [node])
        }
        let round = |cycle: &[TransitionId]| match cycle {
            [only] => name(net, *only),
            _ => format!("the loop through {}", name(net, cycle[0])),
        };
        sentence(match self {
            Self::Pump { cycle, source, place } if cycle.len() == 1 => format!(
                "{} can fire again and again, and each time leaves more on {}",
                name(net, *source),
                name(net, *place)
            ),
            Self::Pump { cycle, source, place } => format!(
                "each time round a loop of {}, {} leaves more on {}",
                counted(cycle.len(), "step"),
                name(net, *source),
                name(net, *place)
            ),
            Self::Unjoined { fork, meeting } => format!(
                "{} starts branches that run at once, and they meet at {} without a join, so it gets two tokens",
                name(net, *fork),
                name(net, *meeting)
            ),
            Self::Choice { choice, join, is_own: true, .. } => format!(
                "from {} a case goes one way, and {} waits for both",
                name(net, choice.place),
                name(net, *join)
            ),
            Self::Choice { choice, join, lacking, .. } => format!(
                "from {} a case may go by {}, and then {} waits in vain for {}",
                name(net, choice.place),
                name(net, choice.taken),
                name(net, *join),
                name(net, *lacking)
            ),
            Self::Disagreement { choices, join } => format!(
                "the choices at {} are made apart, and {} needs them to agree",
                called(net, *choices),
                name(net, *join)
            ),
            Self::Circle(links) => {
                let told = links.iter().take(MOST_LINKS).map(|it| it.describe(net));
                let rest = (links.len() > MOST_LINKS)
                    .then(|| format!("and so on, round a circle of {}", links.len()));
                told.chain(rest).collect::<Vec<_>>().join("; ")
            }
            Self::Starved { waiting, has }
                if !has.is_empty() && waiting.lacking().count() == waiting.obstacles.len() =>
            {
                format!(
                    "{} has a token on {}, and waits in vain for {}{}",
                    name(net, waiting.transition),
                    name(net, has[0]),
                    if waiting.lacking().any(|it| has.contains(&it)) { "more on " } else { "" },
                    called(net, waiting.lacking())
                )
            }
            Self::Starved { waiting, .. } => format!("{} for good", waiting.describe(net)),
            Self::NeverTaken { sender, place, choice } => {
                let token = match sender {
                    Some(it) => format!("{} puts a token on {}", name(net, *it), name(net, *place)),
                    None => format!("{} starts with a token", name(net, *place)),
                };
                let when = choice.map(|it| format!(" if the case goes by {}", name(net, it.taken)));
                format!("{token}, and nobody takes it{}", when.unwrap_or_default())
            }
            Self::EndlessLoop { entry, cycle } => {
                let entry = entry.filter(|it| !cycle.contains(it));
                let after = entry.map(|it| format!("after {}, ", name(net, it)));
                format!(
                    "{}{} goes on for ever, and the case cannot finish",
                    after.unwrap_or_default(),
                    round(cycle)
                )
            }
            Self::OtherEnd { last, marked, missed } => {
                let stop = match (last, &marked[..]) {
                    (None, []) => "the net has no tokens".to_owned(),
                    (Some(last), []) => format!("after {} no token is left", name(net, *last)),
                    _ => format!("a run stops on {}", called(net, marked.iter().copied())),
                };
                match &missed[..] {
                    [] => format!("{stop}, and that is not declared as an end"),
                    [_, _, ..] => format!(
                        "{stop}, but to finish takes tokens on {}",
                        counted(missed.len(), "more place")
                    ),
                    _ => format!(
                        "{stop}, but to finish it must reach {}",
                        called(net, missed.iter().copied())
                    ),
                }
            }
            Self::NeverFires { first, others } => {
                let why = match net.inputs(*first) {
                    [] => String::new(),
                    [only] => format!(": {} never lets it", name(net, *only)),
                    all => format!(": {} never let it at once", called(net, all.iter().copied())),
                };
                let why = if net.has_plain_arcs() { why } else { String::new() };
                let more = (*others > 0).then(|| format!(". Nor can {}", counted(others, "other")));
                format!("{} can never fire{why}{}", name(net, *first), more.unwrap_or_default())
            }
        })
    }
}

impl Link {
    fn describe(&self, net: &Net) -> String {
        let verb = if self.took_it { "holds" } else { "holds back" };
        let [keeps, wants] = [self.keeps, self.wants].map(|it| called(net, [it]));
        format!("{} {verb} {keeps} and waits for {wants}", called(net, [self.transition]))
    }
}
