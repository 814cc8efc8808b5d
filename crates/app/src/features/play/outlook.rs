//! What is worked out in the background about the run and the marking in play.

use std::sync::Arc;

use refinet_core::diagnosis::{Doom, Foresight, NoReturn, Repetition, repetition};
use refinet_core::net::Run;
use refinet_document::scene::Ink;

use crate::editor::{Editor, Game, Judged, Meaning, Move, Stop};
use crate::job::{Job, foresight_budget};

#[derive(Clone, Default)]
struct Story {
    repetition: Option<Repetition>,
    no_return: Option<NoReturn>,
}

#[derive(Default)]
pub(super) struct Outlook {
    pub(super) warns: bool,
    story: Job<(Meaning, Run), Story>,
    fatal: Job<(Meaning, Stop), Vec<Move>>,
}

type Mark = (usize, &'static str, Ink);

impl Outlook {
    fn story(&mut self, editor: &Editor, judged: &Judged, game: &Game) -> Option<&Story> {
        let (judged, run) = (judged.clone(), game.run().to_vec());
        self.story.ensure_in_steps(editor, (judged.meaning, run.clone()), move |budget, publish| {
            let story = Story { repetition: repetition(&judged.net, &run), no_return: None };
            publish(story.clone());
            if !run.is_empty() {
                publish(Story {
                    no_return: Foresight::new(&judged.net, &foresight_budget(budget))
                        .no_return(&run),
                    ..story
                });
            }
        })
    }

    /// Only where the run has one; a net that is doomed from the start has none.
    pub(super) fn no_return(
        &mut self,
        editor: &Editor,
        judged: &Judged,
        game: &Game,
    ) -> Option<&NoReturn> {
        self.story(editor, judged, game)?
            .no_return
            .as_ref()
            .filter(|found| found.step > 0 && !editor.project().hides_verdicts())
    }

    /// The marks on the timeline, and a word for a run that ends in a loop.
    pub(super) fn timeline(
        &mut self,
        editor: &Editor,
        judged: &Judged,
        game: &Game,
    ) -> (Vec<Mark>, Option<(&'static str, Ink)>) {
        let Story { repetition, no_return } =
            self.story(editor, judged, game).cloned().unwrap_or_default();
        let (no_return, mut marks) =
            (no_return.filter(|_| !editor.project().hides_verdicts()), Vec::new());
        if let Some(found) = no_return.as_ref().filter(|found| found.step > 0) {
            marks.push((
                found.step,
                if found.is_first { "point of no return" } else { "too late by now" },
                Ink::Bad,
            ));
        }
        let cannot_finish = no_return.is_some_and(|found| found.doom == Doom::CannotFinish);
        let mut ending = None;
        if let Some(repetition) = repetition.filter(|it| it.grows || cannot_finish) {
            marks.push((repetition.start, "the loop starts", Ink::Warning));
            ending = Some(if repetition.grows {
                ("piles up", Ink::Warning)
            } else {
                ("livelock", Ink::Bad)
            });
        }
        (marks, ending)
    }

    /// The enabled moves that lead past the point of no return, if the user wants to know.
    pub(super) fn fatal(&mut self, editor: &Editor, game: &Game) -> &[Move] {
        if !self.warns || editor.project().hides_verdicts() {
            self.fatal.clear();
            return &[];
        }
        let (rules, from) = (Arc::clone(game.rules()), game.stop().clone());
        let key = (game.meaning, from.clone());
        let found =
            self.fatal.ensure(editor, key, move |it| rules.fatal(&from, &foresight_budget(it)));
        found.map_or(&[], Vec::as_slice)
    }
}
