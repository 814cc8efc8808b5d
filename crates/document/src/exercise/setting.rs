//! Making a net an exercise, and taking out whatever would give the answer away.

use std::sync::Arc;
use std::time::Duration;

use kurbo::Point;
use refinet_core::Budget;
use refinet_core::logic::Query;
use refinet_core::words::quoted;

use super::{Exercise, Goal, Holder, Mark, Unfit};
use crate::levels::Refinement;
use crate::model::attachments::Key;
use crate::model::{Id, Place, Project, Sheet, SystemSheet, Transition};

/// The window waits while an exercise is tried out.
const TRIAL: Duration = Duration::from_secs(2);

impl Project {
    /// Adds an exercise about `net`, in place of any earlier one about it, and takes out whatever
    /// would give the answer away.
    pub fn set_exercise(
        &mut self,
        net: &Id,
        target: Option<&Id>,
        goal: Goal,
        task: &str,
    ) -> Result<&mut Exercise, Unfit> {
        self.set_exercise_with((net, target), goal, task, Vec::new())
    }

    /// The same, with the lecturer's formulas for the goals that have them.
    #[doc(hidden)]
    pub fn set_exercise_with(
        &mut self,
        (net, target): (&Id, Option<&Id>),
        goal: Goal,
        task: &str,
        formulas: Vec<String>,
    ) -> Result<&mut Exercise, Unfit> {
        let target = target.filter(|id| *id != net && matches!(goal, Goal::Bubble | Goal::Derive));
        let bare = |id: &Id| {
            let mut sheet = self.net(id)?.standing_alone();
            if matches!(goal, Goal::Mend | Goal::Repair(_)) {
                sheet.debugging = self.net(id)?.debugging.clone();
            }
            Some(Arc::new(sheet))
        };
        let (given, target) = (bare(net).ok_or(Unfit::NoTarget)?, target.and_then(bare));
        let mut exercise = Exercise::new(task, goal, given, target);
        exercise.validate()?;
        if let Some(earlier) = self.exercise_on(net) {
            exercise.graph = earlier.graph.clone().filter(|_| exercise.goal == Goal::Graph);
            if earlier.goal == exercise.goal && earlier.given == exercise.given {
                exercise.key.net.clone_from(&earlier.key.net);
            }
        }
        match exercise.goal {
            Goal::Model => {
                let whole = exercise.key.net.take().unwrap_or(exercise.given);
                exercise.given = Arc::new(vocabulary(&whole, &formulas)?);
                exercise.key = Key { net: Some(whole), formulas };
            }
            Goal::Formula => exercise.key.formulas = formulas,
            _ => {}
        }
        exercise.try_out()?;
        let graph = self.exercise_on(net).and_then(|earlier| earlier.graph.clone());
        graph.filter(|_| exercise.graph.is_none()).iter().for_each(|old| self.remove(old));
        Ok(self.pose(exercise))
    }

    /// Adds the exercise or renews it, with its nets as they were set.
    pub(super) fn pose(&mut self, mut exercise: Exercise) -> &mut Exercise {
        for sheet in [&exercise.given].into_iter().chain(&exercise.target) {
            match self.nets.iter_mut().find(|it| it.id == sheet.id) {
                Some(kept) => *kept = Arc::clone(sheet),
                None => self.nets.push(Arc::clone(sheet)),
            }
        }
        let net = exercise.given.id.clone();
        if let (Goal::Bubble, Some(target), Some(sheet)) =
            (&exercise.goal, &exercise.target, self.net_mut(&net))
        {
            sheet.refinement = Refinement::onto(target.id.clone(), []);
        }
        if exercise.goal == Goal::Graph {
            let blank = SystemSheet::new(format!("{}: graph", exercise.given.name));
            match exercise.graph.as_ref().and_then(|id| self.system_mut(id)) {
                Some(drawn) => *drawn = SystemSheet { id: drawn.id.clone(), ..blank },
                None => exercise.graph = Some(self.add_system(blank)),
            }
        }
        if self.exercise.as_ref().is_none_or(|first| first.given.id == net) {
            return self.exercise.insert(exercise);
        }
        let further = &mut self.worksheet.further;
        let at = further.iter().position(|it| it.given.id == net).unwrap_or(further.len());
        further.retain(|it| it.given.id != net);
        further.insert_mut(at, exercise)
    }

    /// Takes the exercise about this net off the sheet. A net that it hid comes back.
    #[doc(hidden)]
    pub fn remove_exercise(&mut self, net: &Id) {
        let modelled = self.exercise_on(net).filter(|it| it.goal == Goal::Model);
        if let Some((hidden, sheet)) =
            modelled.and_then(|it| it.key.net.clone()).zip(self.net_mut(net))
        {
            *sheet = Sheet::clone(&hidden);
        }
        let mut rest = Vec::from_iter(self.exercises().filter(|it| it.given.id != *net).cloned());
        self.exercise = (!rest.is_empty()).then(|| rest.remove(0));
        self.worksheet.further = rest;
        if self.exercise.is_none() {
            self.worksheet = Default::default();
        }
    }

    /// The exercise that is answered in this net or transition system, or that it belongs to.
    #[doc(hidden)]
    pub fn exercise_around(&self, sheet: &Id) -> Option<&Exercise> {
        let is_part = |it: &&Exercise| {
            it.graph.as_ref() == Some(sheet) || it.target().is_some_and(|it| it.id == *sheet)
        };
        (self.exercise_on(sheet).or_else(|| self.exercises().find(is_part)))
            .or_else(|| self.chain(sheet).iter().find_map(|above| self.exercise_on(&above.id)))
    }

    /// Whether an exercise hides the checks and the analyses. None does in the lecturer's copy.
    pub fn hides_verdicts(&self) -> bool {
        self.worksheet.holder != Holder::Lecturer && self.exercises().any(|it| it.hides_verdicts)
    }
}

impl Exercise {
    /// Refuses an exercise whose own solution is missing or wrong.
    fn try_out(&self) -> Result<(), Unfit> {
        use Goal::{Classify, Formula, Graph, Model, Siphon, Trap};
        if !matches!(self.goal, Graph | Classify(_) | Siphon(_) | Trap(_) | Model | Formula) {
            return Ok(());
        }
        let (mut trial, budget) = (Project::default(), Budget::default().with_time(TRIAL));
        trial.pose(self.clone());
        trial.solve(&self.given.id, &budget).map_err(Unfit::Unsolvable)?;
        match self.mark(&trial, &budget) {
            Mark::Right => Ok(()),
            Mark::Wrong(why) => {
                Err(Unfit::Unsolvable(why.sentence.trim_end_matches('.').to_owned()))
            }
            Mark::Undecided(why) => Err(Unfit::Unsolvable(why.to_string())),
        }
    }
}

/// What a student starts from: the actions, and the nodes that the formulas name, in the order of
/// the alphabet and with ids that tell nothing.
fn vocabulary(whole: &Sheet, formulas: &[String]) -> Result<Sheet, Unfit> {
    let net = whole.to_net().map_err(|why| Unfit::Flaw(why.into()))?;
    let mut names =
        Vec::from_iter(net.transitions().filter_map(|it| Some((false, net.label(it)?))));
    for formula in formulas {
        let query = Query::parse_by_names(formula, &net)
            .map_err(|why| Unfit::Unsolvable(format!("in {}, {}", quoted(formula), why.message)))?;
        names.extend(query.nodes().into_iter().map(|node| (node.is_place(), net.name(node))));
    }
    names.sort_unstable();
    names.dedup();
    let mut sheet =
        Sheet { id: whole.id.clone(), semantics: whole.semantics, ..Sheet::new(&whole.name) };
    for (index, (is_place, name)) in names.into_iter().enumerate() {
        let at = Point::new(180.0 * (index % 4) as f64, 160.0 * (index / 4) as f64);
        match is_place {
            true => sheet.places.insert(sheet.places.fresh_id("p"), Place::new(name, at)),
            false => {
                sheet.transitions.insert(sheet.transitions.fresh_id("t"), Transition::new(name, at))
            }
        }
    }
    Ok(sheet)
}
