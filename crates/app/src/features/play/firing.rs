//! Firing by pointer and by keyboard, one transition at a time or several in a concurrent step.

use refinet_core::diagnosis::step_conflict;
use refinet_core::net::{Marking, Run, TransitionId};
use refinet_core::words::{listed, sentence};

use super::{change_game, game};
use crate::editor::{Editor, Game, Judged, Meaning};

#[derive(Default)]
pub(super) struct Step {
    pub(super) gathered: Vec<TransitionId>,
    /// The marking in which they were gathered.
    gathered_in: Option<(Meaning, Marking)>,
    /// For each concurrent step that was fired, the run up to its end and its size.
    fired: Vec<(Meaning, Run, usize)>,
}

/// A sentence on what a disabled transition lacks.
pub(super) fn lack(judged: &Judged, marking: &Marking, transition: TransitionId) -> Option<String> {
    let net = &judged.net;
    let obstacles: Vec<String> =
        net.obstacles(marking, transition).map(|it| it.describe(net)).collect();
    (!obstacles.is_empty())
        .then(|| sentence(format!("{} {}", net.names([transition]), listed(obstacles))))
}

fn chosen(editor: &Editor) -> Option<TransitionId> {
    editor.selected_nodes().into_iter().find_map(|node| node.transition())
}

fn enabled(editor: &Editor) -> Vec<TransitionId> {
    let Some((judged, game)) = Judged::of(editor).zip(game(editor)) else { return Vec::new() };
    judged.net.enabled(&judged.marking(game.marking())).collect()
}

/// Selects the enabled transition after the selected one in reading order, or the one before.
pub(super) fn choose(editor: &mut Editor, forward: bool) {
    let (Some(model), mut enabled) = (editor.model(), enabled(editor)) else { return };
    enabled.sort_by(|a, b| {
        let (a, b) = (model.drawing.centre(*a), model.drawing.centre(*b));
        a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
    });
    if !forward {
        enabled.reverse();
    }
    let now = chosen(editor);
    if let Some(next) = enabled.iter().skip_while(|it| Some(**it) != now).nth(1).or(enabled.first())
    {
        editor.go_to_node(&model.id(*next));
    }
}

/// The one way in which playing changes the net.
pub(super) fn keep_marking(editor: &mut Editor) {
    let Some(marking) = game(editor).map(|game| game.marking().clone()) else { return };
    change_game(editor, |game| game.load([]));
    editor.edit_sheet("Make this the initial marking", |sheet| {
        let mut counts = marking.counts().iter();
        sheet
            .places
            .change_all(|_, place| place.tokens = counts.next().copied().unwrap_or_default());
    });
}

impl Step {
    /// Drops what was gathered in another marking than the present one, which it returns.
    pub(super) fn follow(&mut self, judged: &Judged, game: &Game) -> Marking {
        let now = (judged.meaning, judged.marking(game.marking()));
        if self.gathered_in.as_ref() != Some(&now) {
            self.gathered.clear();
        }
        self.gathered_in.insert(now).1.clone()
    }

    /// The stop at which each concurrent step of the run ends, and its size.
    pub(super) fn together<'a>(
        &'a self,
        judged: &'a Judged,
        game: &'a Game,
    ) -> impl Iterator<Item = (usize, usize)> + 'a {
        let in_run = self
            .fired
            .iter()
            .filter(|(meaning, run, _)| *meaning == judged.meaning && game.run().starts_with(run));
        in_run.map(|(_, run, size)| (run.len(), *size))
    }

    /// Whether it is now among the gathered; if not, the user is told why.
    fn add(&mut self, editor: &mut Editor, judged: &Judged, transition: TransitionId) -> bool {
        let Some(marking) = game(editor).map(|game| self.follow(judged, game)) else {
            return false;
        };
        if self.gathered.contains(&transition) {
            return true;
        }
        let step = [&self.gathered[..], &[transition]].concat();
        let conflict = || step_conflict(&judged.net, &marking, &step);
        let clash = || {
            conflict()
                .map(|it| format!("{}, so they cannot fire together.", it.describe(&judged.net)))
        };
        match lack(judged, &marking, transition).or_else(clash) {
            Some(refusal) => editor.tell(refusal),
            None => self.gathered = step,
        }
        self.gathered.contains(&transition)
    }

    /// Adds the transition to the step, or takes it out again.
    pub(super) fn gather(
        &mut self,
        editor: &mut Editor,
        judged: &Judged,
        transition: TransitionId,
    ) {
        if self.gathered.extract_if(.., |it| *it == transition).count() == 0 {
            self.add(editor, judged, transition);
        }
    }

    /// Fires what was gathered, and with it the transition.
    pub(super) fn fire(
        &mut self,
        editor: &mut Editor,
        judged: &Judged,
        transition: Option<TransitionId>,
    ) {
        if transition.is_some_and(|it| !self.add(editor, judged, it)) {
            return;
        }
        let (step, mut all_fired) = (std::mem::take(&mut self.gathered), true);
        change_game(editor, |game| {
            all_fired = step.iter().all(|transition| game.fire(*transition));
            self.fired.retain(|(meaning, run, _)| {
                *meaning == judged.meaning && game.run().starts_with(run)
            });
            if step.len() > 1 && all_fired {
                self.fired.push((judged.meaning, game.run()[..game.at()].to_vec(), step.len()));
            }
        });
        if !all_fired {
            editor.fail("It cannot fire: a place would hold more tokens than can be counted.");
        }
    }

    /// Where there is no choice, nothing needs to be chosen first.
    pub(super) fn fire_chosen(&mut self, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        let only = Some(enabled(editor)).filter(|all| all.len() == 1).map(|all| all[0]);
        let transition = chosen(editor).or(only).filter(|_| self.gathered.is_empty());
        if transition.is_some() || !self.gathered.is_empty() {
            self.fire(editor, &judged, transition);
        }
        if chosen(editor).is_none_or(|it| !enabled(editor).contains(&it)) {
            editor.selection.clear();
            choose(editor, true);
        }
    }

    pub(super) fn gather_chosen(&mut self, editor: &mut Editor) {
        if let Some((judged, transition)) = Judged::of(editor).zip(chosen(editor)) {
            self.gather(editor, &judged, transition);
        }
    }
}
