//! Exercises on coloured nets: a run to a marking with its colours, and a mend of the inscriptions.

use std::sync::Arc;

use refinet_core::colour::{
    ColouredMarking, ColouredNet, Counterexample, StateSpace, Step, soundness,
};
use refinet_core::net::PlaceId;
use refinet_core::words::{counted, quoted};
use refinet_core::{Budget, Verdict};

use super::marking::{Check, lacking, wrong};
use super::mending::MOST_MARKINGS;
use super::{Exercise, Goal, Mark, Unfit};
use crate::colour::{self, Spot};
use crate::diagnosis::SavedRun;
use crate::model::{Id, Project, Sheet, Table};

fn compiled(sheet: &Sheet, budget: &Budget) -> Check<Arc<ColouredNet>> {
    let first_error = |errors: String| lacking(errors.lines().next().unwrap_or_default());
    colour::check(sheet, budget)?.usable().map_err(first_error)
}

impl Exercise {
    pub(super) fn check_coloured(&self, answer: &Project, budget: &Budget) -> Check {
        let drawn = answer.net(&self.given.id).or(answer.nets.first());
        let drawn = drawn.ok_or_else(|| lacking("the answer holds no net"))?;
        match &self.goal {
            Goal::Reach(tokens) => {
                let net = compiled(&self.given, budget)?;
                let own = answer.exercise_on(&self.given.id).filter(|it| !it.run.is_empty());
                let runs =
                    own.map(Self::answered_run).into_iter().chain(drawn.debugging.runs.clone());
                let mut marks = runs.map(|run| self.reaches(&net, tokens, &run, budget));
                let first = marks.next().ok_or_else(|| lacking("no run has been handed in"))?;
                marks.find(Result::is_ok).unwrap_or(first)
            }
            Goal::Repair(most) => repair(&self.given, drawn, *most, budget),
            _ => Err(Mark::unfit(Unfit::Coloured)),
        }
    }

    /// The answer to [`Goal::Reach`].
    #[doc(hidden)]
    pub fn answered_run(&self) -> SavedRun {
        SavedRun { steps: self.run.clone(), bindings: self.bindings.clone(), ..Default::default() }
    }

    /// The first place on which the marking is not the goal.
    fn missed(
        &self,
        net: &ColouredNet,
        tokens: &Table<u64>,
        at: &ColouredMarking,
    ) -> Option<PlaceId> {
        let counts = at.counts();
        net.skeleton().places().find(|place| {
            let id = Id::from(net.skeleton().id(*place));
            counts[*place] != tokens.get(&id).copied().unwrap_or(0)
                || self.colours.get(&id).is_some_and(|it| *it != held(net, at, *place))
        })
    }

    fn reaches(
        &self,
        net: &ColouredNet,
        tokens: &Table<u64>,
        run: &SavedRun,
        budget: &Budget,
    ) -> Check {
        let (run, broken) = colour::replay(run, net, budget);
        budget.check()?;
        broken.map_or(Ok(()), |why| Err(lacking(why)))?;
        let Some(place) = self.missed(net, tokens, run.end()) else { return Ok(()) };
        let (skeleton, id) = (net.skeleton(), Id::from(net.skeleton().id(place)));
        let found = match run.end().counts()[place] {
            count if count == 0 || net.is_plain(place) => counted(count, "token"),
            _ => held(net, run.end(), place),
        };
        let (name, wanted) = (skeleton.names([place]), self.wanted(&id, tokens));
        let why = format!("after this run {name} holds {found}, and should hold {wanted}");
        Err(wrong(skeleton, why, None, [place.into()]))
    }

    fn wanted(&self, place: &Id, tokens: &Table<u64>) -> String {
        let count = || counted(tokens.get(place).unwrap_or(&0), "token");
        self.colours.get(place).cloned().unwrap_or_else(count)
    }

    /// Answers with a shortest run.
    pub(super) fn find_coloured_run(&mut self, budget: &Budget) -> Check {
        let (Goal::Reach(tokens), net) = (&self.goal, compiled(&self.given, budget)?) else {
            return Err(Mark::unfit(Unfit::Coloured));
        };
        for most in [1_000, MOST_MARKINGS] {
            let space = StateSpace::of(&net, &budget.clone().with_states(most));
            let is_goal =
                |state: &usize| self.missed(&net, tokens, &space.marking(*state)).is_none();
            if let Some(state) = space.graph().states().find(is_goal) {
                let steps = space.run_to(state).steps.into_iter().map(|(step, _)| step);
                let told =
                    |it: Step| (Id::from(net.skeleton().id(it.transition())), net.binding(&it));
                (self.run, self.bindings) = steps.map(told).unzip();
                return Ok(());
            } else if let Some(why) = space.unfinished().filter(|_| most == MOST_MARKINGS) {
                return Err(Mark::Undecided(why));
            }
        }
        Err(Mark::unfit("the net has no such marking"))
    }

    pub(super) fn coloured_directions(&self) -> String {
        match &self.goal {
            Goal::Reach(tokens) if tokens.is_empty() => {
                "Give a run that leaves no token.".to_owned()
            }
            Goal::Reach(tokens) => {
                let on =
                    |id| format!("{} on {}", self.wanted(id, tokens), quoted(self.given.title(id)));
                format!(
                    "Give a run that ends with exactly {}.",
                    Vec::from_iter(tokens.ids().map(on)).join("; ")
                )
            }
            Goal::Repair(most) => format!(
                "Change at most {} of guards and arcs, and nothing else. Then the net must never get stuck, \
                 and each transition must be able to fire; a workflow must be sound.",
                counted(most, "inscription")
            ),
            _ => String::new(),
        }
    }

    pub(super) fn coloured_run_in_words(&self) -> String {
        let step = |(id, binding): (&Id, &Vec<(String, String)>)| match &binding[..] {
            [] => self.given.title(id).to_owned(),
            all => {
                let values = all.iter().map(|(name, value)| format!("{name} = {value}"));
                format!("{} ({})", self.given.title(id), Vec::from_iter(values).join(", "))
            }
        };
        Vec::from_iter(self.run.iter().zip(&self.bindings).map(step)).join(", ")
    }
}

fn held(net: &ColouredNet, marking: &ColouredMarking, place: PlaceId) -> String {
    net.tokens(marking, place).collect::<Vec<_>>().join(" ++ ")
}

/// The student's guards and arc expressions are tried in the lecturer's net. Too many changes earn half.
fn repair(given: &Sheet, drawn: &Sheet, most: usize, budget: &Budget) -> Check {
    let of_arcs = given.arcs.ids().cloned().map(Spot::Arc);
    let (mut mended, mut changed) = (given.clone(), 0);
    for spot in given.transitions.ids().cloned().map(Spot::Guard).chain(of_arcs) {
        let text = spot.text(drawn).ok_or_else(|| lacking("a transition or an arc was deleted"))?;
        let words = |text: &str| text.split_whitespace().collect::<String>();
        changed += usize::from(spot.text(given).map(words) != Some(words(text)));
        spot.set_text(&mut mended, text);
    }
    let of_places =
        given.places.ids().flat_map(|id| [Spot::ColourSet(id.clone()), Spot::Tokens(id.clone())]);
    let is_kept = |spot: Spot| spot.text(drawn).map(str::trim) == spot.text(given).map(str::trim);
    if drawn.to_net() != given.to_net() || !of_places.chain([Spot::Declarations]).all(is_kept) {
        return Err(lacking("only guards and the expressions on arcs may change"));
    }
    let net = compiled(&mended, budget)?;
    let holds = |verdict: Verdict<Counterexample>| match verdict {
        Verdict::Holds(_) => Ok(()),
        Verdict::Undecided(why) => Err(Mark::Undecided(why)),
        Verdict::Fails(_, it) => {
            Err(wrong(net.skeleton(), it.describe(&net, budget), None, it.nodes()))
        }
    };
    let budget = &budget.clone().with_states(MOST_MARKINGS);
    if net.workflow_ends().is_some() {
        let found = soundness(&net, budget);
        found.error.map_or(Ok(()), |(error, _)| Err(lacking(error)))?;
        holds(found.sound.must)?;
    } else {
        let space = StateSpace::of(&net, budget);
        space.run_to_error().and(space.failure()).map_or(Ok(()), |error| Err(lacking(error)))?;
        holds(space.modal_deadlock_free(net.goal().as_ref()).must)?;
        holds(space.quasi_live(&net))?;
    }
    for run in &given.debugging.runs {
        let broken = colour::replay(run, &net, budget).1;
        budget.check()?;
        let lost = |why| lacking(format!("the run {} is lost. {why}", quoted(&run.name)));
        broken.map_or(Ok(()), |why| Err(lost(why)))?;
    }
    let why = format!(
        "it is mended, but {} changed where {most} will do",
        counted(changed, "inscription")
    );
    if changed <= most { Ok(()) } else { Err(lacking(why).earning(1, 2)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::native;

    /// “rate” gives 0, 1 or 2, and no guard lets 1 pass.
    fn set(goal: Goal) -> Project {
        let net = "rate: i > p; low: p > o; high: p > o; init i";
        let mut sheet = Sheet::from_net("Net", &net.parse().unwrap());
        sheet.declarations = Some("colset V = int with 0..2; var x : V;".to_owned());
        Spot::ColourSet("p".into()).set_text(&mut sheet, "V");
        Spot::Guard("low".into()).set_text(&mut sheet, "x < 1");
        Spot::Guard("high".into()).set_text(&mut sheet, "x > 1");
        sheet.arcs.change_all(|_, arc| {
            arc.expression =
                if [&arc.from, &arc.to].contains(&&"p".into()) { "x" } else { "" }.into();
        });
        let mut project = Project::of(sheet);
        project.set_exercise(&"n1".into(), None, goal, "task").unwrap();
        project
    }

    fn marked(set: &Project, answer: &Project) -> (u8, String) {
        let answer = native::from_text(&native::to_text(answer)).unwrap();
        match set.exercise.as_ref().unwrap().mark(&answer, &Budget::default()) {
            Mark::Wrong(why) => (why.credit, why.sentence),
            other => (other.credit(), String::new()),
        }
    }

    #[test]
    fn a_run_must_reach_the_colours_too() {
        let mut set = set(Goal::Reach([("p".into(), 1)].into_iter().collect()));
        set.exercise.as_mut().unwrap().colours.insert("p".into(), "1`2".to_owned());
        let mut answer = set.student_copy("Ann", &Budget::default());
        assert_eq!(
            answer.exercise.as_ref().unwrap().directions(),
            "Give a run that ends with exactly 1`2 on “p”."
        );
        answer.solve(&"n1".into(), &Budget::default()).unwrap();
        assert_eq!(marked(&set, &answer), (100, String::new()));
        answer.exercise.as_mut().unwrap().bindings[0][0].1 = "1".to_owned();
        assert_eq!(marked(&set, &answer).1, "After this run “p” holds 1`1, and should hold 1`2.");
    }

    #[test]
    fn a_mend_changes_few_inscriptions_and_nothing_else() {
        let set = set(Goal::Repair(1));
        let with = |texts: &[(Spot, &str)]| {
            let mut answer = set.clone();
            texts.iter().for_each(|(spot, text)| {
                spot.set_text(answer.net_mut(&"n1".into()).unwrap(), text)
            });
            marked(&set, &answer)
        };
        let guard = |id: &str, text| (Spot::Guard(id.into()), text);
        assert!(with(&[]).1.contains("the token sits on “p” (V 1)"));
        assert_eq!(with(&[guard("low", "x <= 1")]).0, 100);
        assert_eq!(with(&[guard("low", "x < 1 orelse TOP")]).0, 0);
        assert_eq!(with(&[guard("low", ""), guard("high", "")]).0, 50);
        let narrowed = with(&[(Spot::Declarations, "colset V = int with 0..0; var x : V;")]);
        assert_eq!(narrowed.1, "Only guards and the expressions on arcs may change.");
    }
}
