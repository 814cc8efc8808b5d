//! Runs kept by the ids of their transitions, which outlive edits.

use refinet_core::net::{Net, Node, Run, TransitionId};
use refinet_core::words::{grouped, listed, quoted};

use super::SavedRun;
use crate::model::Id;

/// As much of a run as a net can still fire.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replay {
    pub run: Run,
    /// A sentence on why the next step cannot fire, if there is one.
    pub broken: Option<String>,
}

impl SavedRun {
    pub fn new(name: impl Into<String>, net: &Net, run: &[TransitionId]) -> Self {
        Self {
            name: name.into(),
            steps: run.iter().map(|step| net.id(*step).into()).collect(),
            bindings: Vec::new(),
        }
    }

    pub fn replay(&self, net: &Net) -> Replay {
        let (mut run, mut marking) = (Run::new(), net.initial().clone());
        let mut fire = |id: &Id| {
            let transition = net.find(id.as_str()).and_then(Node::transition);
            let transition =
                transition.ok_or_else(|| format!("{} is no longer in the net", quoted(id)))?;
            marking = net.fire(&marking, transition).map_err(|why| why.to_string())?.ok_or_else(
                || {
                    let obstacles = net.obstacles(&marking, transition).map(|it| it.describe(net));
                    format!("{} {}", quoted(net.name(transition)), listed(obstacles))
                },
            )?;
            run.push(transition);
            Ok(())
        };
        let why: Option<String> = self.steps.iter().find_map(|id| fire(id).err());
        let broken = why.map(|why| format!("It breaks at step {}: {why}.", grouped(run.len() + 1)));
        Replay { run, broken }
    }
}

/// A numbered line for each step, with the transition's id where its name is another.
pub fn run_text(net: &Net, run: &[TransitionId]) -> String {
    let line = |(number, step): (usize, &TransitionId)| match (net.name(*step), net.id(*step)) {
        (name, id) if name == id => format!("{number}. {name}\n"),
        (name, id) => format!("{number}. {name} ({id})\n"),
    };
    (1..).zip(run).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn after_an_edit_a_run_says_where_it_breaks() {
        let net: Net = "t: a > b; u: b > c; init a".parse().unwrap();
        let run: Run = net.transitions().collect();
        let saved = SavedRun::new("through", &net, &run);
        assert_eq!(saved.replay(&net), Replay { run: run.clone(), broken: None });
        assert_eq!(run_text(&net, &run), "1. t\n2. u\n");
        for (edited, told) in [
            ("t: a > b; u: b key > c; init a", "It breaks at step 2: “u” lacks a token on “key”."),
            ("t: a > b; init a", "It breaks at step 2: “u” is no longer in the net."),
        ] {
            let replay = saved.replay(&edited.parse().unwrap());
            assert_eq!((replay.run.len(), replay.broken.as_deref()), (1, Some(told)));
        }
    }
}
