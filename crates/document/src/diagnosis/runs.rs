//! Runs kept by the ids of their transitions, which outlive edits.

use refinet_core::net::{Net, Node, Run, TransitionId};
use refinet_core::words::{grouped, listed, quoted};

use super::SavedRun;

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

    /// As much of it as the net can still fire.
    pub fn replay(&self, net: &Net) -> Replay {
        let (mut run, mut marking) = (Run::new(), net.initial().clone());
        let broken = self.follow(net, |transition| {
            marking = net.fire(&marking, transition).map_err(|why| why.to_string())?.ok_or_else(
                || {
                    let obstacles = net.obstacles(&marking, transition).map(|it| it.describe(net));
                    format!("{} {}", quoted(net.name(transition)), listed(obstacles))
                },
            )?;
            run.push(transition);
            Ok(())
        });
        Replay { run, broken }
    }

    /// Fires its steps until one is refused, and then returns a sentence on that.
    pub(crate) fn follow(
        &self,
        net: &Net,
        mut fire: impl FnMut(TransitionId) -> Result<(), String>,
    ) -> Option<String> {
        self.steps.iter().enumerate().find_map(|(index, id)| {
            let transition = net.find(id.as_str()).and_then(Node::transition);
            let gone = || format!("{} is no longer in the net", quoted(id));
            let why = transition.ok_or_else(gone).and_then(&mut fire).err()?;
            Some(format!("It breaks at step {}: {why}.", grouped(index + 1)))
        })
    }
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
        for (edited, told) in [
            ("t: a > b; u: b key > c; init a", "It breaks at step 2: “u” lacks a token on “key”."),
            ("t: a > b; init a", "It breaks at step 2: “u” is no longer in the net."),
        ] {
            let replay = saved.replay(&edited.parse().unwrap());
            assert_eq!((replay.run.len(), replay.broken.as_deref()), (1, Some(told)));
        }
    }
}
