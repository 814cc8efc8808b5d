//! Answering the questions, off the UI thread.

use std::sync::Arc;

use foldhash::HashMap;
use refinet_core::colour::{Gauged, StateSpace};
use refinet_core::diagnosis::{Reach, reach};
use refinet_core::logic::{self, Asking, Condition, ConditionError, Query, Remark, Reply};
use refinet_core::net::{Net, Node, Run};
use refinet_core::words::{counted, sentence};
use refinet_core::{Budget, Reason, Verdict};
use refinet_document::colour;
use refinet_document::model::Sheet;

use super::subject::Subject;
use crate::editor::{Editor, Trail};
use crate::widgets::Outcome;

/// Every question is first given this many markings, so that a hard one holds up no easy one.
const FIRST_LOOK: usize = 2_000;
/// A condition that so many markings do not settle is left to the race of the engines.
const SECOND_LOOK: usize = 100_000;

/// By the text of the question.
pub(super) type Answers = HashMap<String, Arc<Answer>>;

#[derive(Clone)]
pub(super) struct Answer {
    pub(super) outcome: Outcome,
    /// A few words beside the question.
    pub(super) detail: String,
    /// The nodes that the question names.
    pub(super) nodes: Vec<Node>,
    /// The verdict, or what is wrong with the question.
    pub(super) verdict: String,
    /// The places that a proof speaks of.
    pub(super) grounds: Vec<Node>,
    /// Sentences, each with the steps of the run that show it.
    pub(super) reasons: Vec<(usize, String)>,
    pub(super) remarks: Vec<Remark>,
    pub(super) replay: Option<Lasso>,
    pub(super) is_refused: bool,
    was_cut_short: bool,
}

#[derive(Clone)]
pub(super) struct Lasso {
    /// The stem, and one round of the loop.
    pub(super) run: Run,
    /// The same with its bindings, in a coloured net.
    pub(super) coloured: Option<Trail>,
    /// After how many steps the loop starts, if there is one.
    pub(super) stem: Option<usize>,
}

/// A text that speaks of one marking only asks whether such a marking can be reached.
pub(super) struct Question {
    query: Query,
    /// Those of the drawing that it names.
    nodes: Vec<Node>,
    is_reachability: bool,
    /// If it has nothing but token counts, which allows telling proofs and shortest runs.
    condition: Option<Condition>,
}

impl Question {
    /// For a coloured net there are gauges, through which it can name colours.
    pub(super) fn parse(
        text: &str,
        net: &Net,
        gauged: Option<&Gauged>,
    ) -> Result<Self, ConditionError> {
        let query = Query::parse_by_names(text, gauged.map_or(net, Gauged::net))?;
        let drawn = |node| gauged.map_or(Some(node), |it| it.drawn(node));
        let reachability = query.reachability();
        let condition = Condition::parse_by_names(text, net).ok();
        Ok(Self {
            nodes: query.nodes().into_iter().filter_map(drawn).collect(),
            is_reachability: reachability.is_some(),
            query: reachability.unwrap_or(query),
            condition,
        })
    }
}

pub(super) fn refusal(text: &str, error: &ConditionError) -> String {
    format!("{} (Column {})", sentence(error), error.column(text))
}

impl Answer {
    fn pending(nodes: Vec<Node>) -> Self {
        Self {
            outcome: Outcome::Pending,
            detail: String::new(),
            nodes,
            verdict: String::new(),
            grounds: Vec::new(),
            reasons: Vec::new(),
            remarks: Vec::new(),
            replay: None,
            is_refused: false,
            was_cut_short: false,
        }
    }

    fn refused(verdict: String) -> Self {
        Self { outcome: Outcome::Undecided, verdict, is_refused: true, ..Self::pending(Vec::new()) }
    }

    /// Whether more work could settle it.
    pub(super) fn is_unfinished(&self) -> bool {
        self.outcome == Outcome::Pending || self.was_cut_short
    }

    fn undecided(self, reason: &Reason) -> Self {
        Self {
            outcome: Outcome::Undecided,
            detail: "undecided".to_owned(),
            verdict: format!("Undecided, because {reason}."),
            was_cut_short: reason.stopped().is_some(),
            ..self
        }
    }

    fn of_reach(question: &Question, reach: &Reach, net: &Net) -> Self {
        let verdict = sentence(reach.describe(net));
        let answer = Self { verdict, ..Self::pending(question.nodes.clone()) };
        match reach {
            Reach::Reached { witness, .. } => Self {
                outcome: Outcome::Holds,
                detail: format!("in {}", counted(witness.run.len(), "step")),
                replay: Some(Lasso { run: witness.run.clone(), coloured: None, stem: None }),
                ..answer
            },
            Reach::Unreachable(why) => Self {
                outcome: Outcome::Absent,
                detail: "never".to_owned(),
                grounds: why.places().into_iter().map(Node::from).collect(),
                ..answer
            },
            Reach::Undecided(reason) => answer.undecided(reason),
        }
    }

    fn of_reply(question: &Question, reply: &Reply, net: &Net, space: Option<&StateSpace>) -> Self {
        let mut answer = Self::pending(question.nodes.clone());
        answer.remarks.clone_from(&reply.remarks);
        let (holds, method) = match &reply.verdict {
            Verdict::Holds(method) => (true, method),
            Verdict::Fails(method, _) => (false, method),
            Verdict::Undecided(reason) => return answer.undecided(reason),
        };
        let trace = reply.trace().filter(|_| holds || !question.is_reachability);
        answer.replay = trace.map(|trace| Lasso {
            run: trace.run(),
            coloured: space.map(|space| Trail::coloured(&space.run_of(trace))),
            stem: (!trace.cycle.is_empty()).then_some(trace.stem.len()),
        });
        let steps = counted(trace.map_or(0, |trace| trace.stem.len()), "step");
        let under =
            question.query.fairness(net).map(|it| format!(" under {it}")).unwrap_or_default();
        let (outcome, detail, verdict) = match (question.is_reachability, holds) {
            (true, true) => {
                (Outcome::Holds, format!("in {steps}"), format!("A run of {steps} reaches it"))
            }
            (true, false) => (Outcome::Absent, "never".to_owned(), "No run reaches it".to_owned()),
            (false, true) => (Outcome::Holds, String::new(), format!("It holds{under}")),
            (false, false) if reply.remarks.iter().any(|it| matches!(it, Remark::HoldsIf(_))) => {
                (Outcome::Fails, "if unfair".to_owned(), format!("It fails{under}"))
            }
            (false, false) => (Outcome::Fails, String::new(), format!("It fails{under}")),
        };
        if !question.is_reachability {
            answer.reasons = trace.map(|trace| trace.reasons(net)).unwrap_or_default();
        }
        Self { outcome, detail, verdict: format!("{verdict} ({method})."), ..answer }
    }
}

/// All that the answers need, taken from the editor.
pub(super) struct Work {
    named: Arc<Net>,
    spoken: Arc<Net>,
    coloured: Option<Arc<Sheet>>,
    texts: Vec<String>,
    answers: Answers,
}

type Publish<'a> = &'a (dyn Fn(Answers) + Sync);

impl Work {
    /// What is settled among the earlier answers, which are about the same net, is kept.
    pub(super) fn new(
        editor: &Editor,
        subject: &Subject,
        texts: &[String],
        earlier: Option<&Answers>,
    ) -> Self {
        let mut answers = earlier.cloned().unwrap_or_default();
        answers.retain(|text, answer| texts.contains(text) && !answer.is_unfinished());
        Self {
            named: subject.named(),
            spoken: Arc::clone(subject.spoken()),
            coloured: editor.sheet().filter(|sheet| sheet.is_coloured()).cloned(),
            texts: texts.iter().filter(|text| !answers.contains_key(*text)).cloned().collect(),
            answers,
        }
    }

    pub(super) fn run(mut self, budget: &Budget, publish: Publish) {
        let (texts, mut open) = (self.texts.iter().map(String::as_str), Vec::new());
        let gauged = self.coloured.as_ref().map(|_| Gauged::new(&self.named, texts));
        for text in std::mem::take(&mut self.texts) {
            let question = Question::parse(&text, &self.named, gauged.as_ref());
            self.set(
                &text,
                match &question {
                    Ok(question) => Answer::pending(question.nodes.clone()),
                    Err(error) => Answer::refused(refusal(&text, error)),
                },
            );
            open.extend(question.ok().map(|question| (text, question)));
        }
        publish(self.answers.clone());
        match self.coloured.take().zip(gauged) {
            _ if open.is_empty() => {}
            Some((sheet, gauged)) => self.answer_coloured(&sheet, &gauged, open, budget, publish),
            None => self.answer_plain(open, budget, publish),
        }
        publish(self.answers);
    }

    fn set(&mut self, text: &str, answer: Answer) {
        self.answers.insert(text.to_owned(), Arc::new(answer));
    }

    fn answer_plain(
        &mut self,
        mut open: Vec<(String, Question)>,
        budget: &Budget,
        publish: Publish,
    ) {
        let net = Arc::clone(&self.spoken);
        for markings in [FIRST_LOOK, SECOND_LOOK] {
            open.retain(|(text, question)| {
                let Some(condition) = &question.condition else { return true };
                let found = reach(&net, condition, &budget.clone().with_states(markings));
                let is_settled = match found {
                    Reach::Reached { is_shortest, .. } => is_shortest || markings == SECOND_LOOK,
                    Reach::Unreachable(_) => true,
                    Reach::Undecided(_) => false,
                };
                if is_settled {
                    self.set(text, Answer::of_reach(question, &found, &net));
                    publish(self.answers.clone());
                }
                !is_settled
            });
        }
        let queries: Vec<Query> = open.iter().map(|(_, it)| it.query.clone()).collect();
        let mut record = |index: usize, reply: &Reply| {
            let (text, question) = &open[index];
            self.set(text, Answer::of_reply(question, reply, &net, None));
            publish(self.answers.clone());
        };
        let replies = logic::ask(&net, &queries, &Asking::default(), budget, &mut record);
        replies.iter().enumerate().for_each(|(index, reply)| record(index, reply));
    }

    fn answer_coloured(
        &mut self,
        sheet: &Sheet,
        gauged: &Gauged,
        mut open: Vec<(String, Question)>,
        budget: &Budget,
        publish: Publish,
    ) {
        let net = match colour::check(sheet, budget).map(|checked| checked.net) {
            Ok(Some(net)) => net,
            unfit => {
                let error = Reason::NotApplicable("an inscription has an error".to_owned());
                let reason = unfit.err().map_or(error, Reason::from);
                for (text, question) in open {
                    self.set(&text, Answer::pending(question.nodes.clone()).undecided(&reason));
                }
                return;
            }
        };
        for markings in [FIRST_LOOK, SECOND_LOOK, usize::MAX] {
            if open.is_empty() {
                break;
            }
            let space = StateSpace::of(&net, &budget.clone().with_states(markings));
            let is_last = markings == usize::MAX || budget.check().is_err();
            let queries: Vec<Query> = open.iter().map(|(_, it)| it.query.clone()).collect();
            let mut replies = space.ask(&net, gauged, &queries, true, budget).into_iter();
            open.retain(|(text, question)| {
                let reply = replies.next().filter(|it| is_last || it.verdict.holds().is_some());
                let answer =
                    reply.map(|it| Answer::of_reply(question, &it, gauged.net(), Some(&space)));
                answer.map(|answer| self.set(text, answer)).is_none()
            });
            publish(self.answers.clone());
        }
    }
}
