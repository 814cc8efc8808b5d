//! A sheet, its solutions and a student's feedback, in words and figures.

use refinet_core::Budget;
use refinet_core::behaviour::{OmegaMarking, Property};
use refinet_core::words::{counted, listed, quoted, sentence};

use super::marking::on_places;
use super::{Counterexample, Exercise, Goal, Mark, Quality, graph, repairing};
use crate::figure::{Figure, Paper, View, Width};
use crate::layout::laid_out;
use crate::model::{Id, Project, Sheet};
use crate::scene::{Decor, Drawing, Ink};

/// Hundredths of a point, as "2" or "2.5".
pub fn points(hundredths: u64) -> String {
    (hundredths as f64 / 100.0).to_string()
}

fn titles(sheet: &Sheet, ids: &[Id]) -> Vec<String> {
    ids.iter().map(|id| sheet.title(id).to_owned()).collect()
}

fn figure(sheet: &Sheet, lit: &[Id], ink: Ink, budget: &Budget) -> Option<Figure> {
    let (sheet, mut decor) = (laid_out(sheet, budget).ok()?, Decor::default());
    let net = sheet.to_net().ok()?;
    decor.light(lit.iter().filter_map(|id| net.find(id.as_str())), ink);
    Some(Figure::of_nets([(sheet.name.as_str(), Drawing::new(&sheet), decor)]))
}

impl Exercise {
    /// What counts as an answer, in words that hold on paper and in the window.
    pub fn directions(&self) -> String {
        let (Ok(net), sheet) = (self.given.to_net(), &self.given) else { return String::new() };
        let target = quoted(self.target().map_or("", |target| &target.name));
        let names = |ids: &[Id]| listed(titles(sheet, ids).iter().map(quoted));
        let with = |ids: &[Id], words: &str| match ids {
            [] => String::new(),
            _ => format!(" {words} {}", names(ids)),
        };
        let runs = match &sheet.debugging.runs[..] {
            [] => String::new(),
            runs => {
                let runs = runs.iter().map(|run| titles(sheet, &run.steps).join(", "));
                format!(" These runs must stay possible: {}.", Vec::from_iter(runs).join("; "))
            }
        };
        match &self.goal {
            _ if sheet.is_coloured() => self.coloured_directions() + &runs,
            Goal::Reach(tokens) => {
                format!(
                    "Give a run that ends with exactly {}.",
                    on_places(&net, tokens).in_words(&net)
                )
            }
            Goal::Mend => format!(
                "Only add places and transitions, with their arcs. Each old transition must stay possible, \
                 and no new combination of the old places may be marked.{runs}"
            ),
            Goal::Bubble => {
                format!("Map each node onto one of {target}, so that the map is an α-morphism.")
            }
            Goal::Derive => format!(
                "Refine the net by rules until it has the shape of {target}. Names do not matter."
            ),
            Goal::Invariant(ids) => format!(
                "Weigh the places so that no firing changes the weighted sum of their tokens{}.",
                with(ids, "and there is a weight on")
            ),
            Goal::Graph => {
                let listed = graph::listed(&net, &Budget::default());
                match listed.is_ok_and(|it| it.states().any(OmegaMarking::has_omega)) {
                    true => "Draw the coverability graph. Name each state by its marking, as in “a, 2 b, ω c”, and each arrow by its transition.",
                    false => "Draw the marking graph: a state for each marking, and an arrow for each firing, named by its transition.",
                }
                .to_owned()
            }
            Goal::Classify(asked) => {
                format!(
                    "Say whether the net is {}. Give evidence for each “no”.",
                    listed(asked.iter().map(|it| it.name()))
                ) + if asked.contains(&Quality::Bounded) {
                    " If it is bounded, give the bound."
                } else {
                    ""
                }
            }
            Goal::Siphon(ids) => {
                format!("Give a siphon{}, with no place to spare.", with(ids, "that holds"))
            }
            Goal::Trap(ids) => {
                format!("Give a trap{}, with no place to spare.", with(ids, "that holds"))
            }
            Goal::Model => {
                let all = Vec::from_iter(sheet.node_names().map(quoted)).join(", ");
                format!("Draw a net that behaves so, using {all}. Add whatever else you need.")
            }
            Goal::Formula => "Write it as a formula in CTL or LTL.".to_owned(),
            Goal::Repair(most) => format!(
                "Make the net {} in at most {}. One edit adds, deletes or reweighs an arc, moves one end of \
                 it, or changes the tokens on a place. Every transition must stay.{runs}",
                listed(repairing::aim(&net).iter().copied().map(Property::name)),
                counted(most, "edit")
            ),
        }
    }

    /// The answer that `project` holds, of which this is an exercise.
    fn write_answer(&self, project: &Project, paper: &mut Paper, budget: &Budget) -> Option<()> {
        let (sheet, id) = (&*self.given, &self.given.id);
        let whole = |id, view| Figure::new(project, id, &view, None, budget).ok();
        match &self.goal {
            Goal::Reach(_) if sheet.is_coloured() => paper.text(self.coloured_run_in_words()),
            Goal::Reach(_) => paper.text(titles(sheet, &self.run).join(", ")),
            Goal::Invariant(_) => {
                let term = |(id, weight): (&Id, &u64)| match weight {
                    1 => sheet.title(id).to_owned(),
                    _ => format!("{weight}·{}", sheet.title(id)),
                };
                paper.text(Vec::from_iter(self.weights.iter().map(term)).join(" + "));
            }
            Goal::Siphon(_) | Goal::Trap(_) => {
                paper.text(format!("{{{}}}", titles(sheet, &self.places).join(", ")))
            }
            Goal::Formula => paper.text(&self.formula),
            Goal::Classify(asked) => {
                for quality in asked {
                    let (claim, why) = quality.truth(&sheet.to_net().ok()?, budget).ok()?;
                    let run = match &claim.run[..] {
                        [] => String::new(),
                        run => format!(" The run: {}.", titles(sheet, run).join(", ")),
                    };
                    let not = if claim.holds { "" } else { "not " };
                    paper.text(format!("It is {not}{}. {}{run}", quality.name(), sentence(why)));
                }
            }
            Goal::Graph => paper.figure(whole(id, View::Markings)?),
            Goal::Bubble => {
                let stacked = Figure::to_width(
                    project,
                    id,
                    &View::Bubbles,
                    (None, Some(Width::Page)),
                    budget,
                );
                paper.figure(stacked.ok()?.within(None));
            }
            Goal::Derive => {
                let derivation = &self.key.net.as_ref()?.derivation;
                for (step, number) in derivation.steps().iter().take(derivation.position()).zip(1..)
                {
                    paper.text(format!("{number}. {}", step.title()));
                }
            }
            Goal::Mend | Goal::Repair(_) | Goal::Model => {
                paper.figure(whole(id, View::Whole)?);
                if !self.key.formulas.is_empty() {
                    paper.text("Any net is right that meets these formulas:");
                    self.key.formulas.iter().for_each(|formula| paper.text(formula));
                }
            }
        }
        Some(())
    }

    /// `answer` is the student's project, whose own net is shown where the answer is drawn in it.
    pub(super) fn write_feedback(
        &self,
        number: usize,
        mark: &Mark,
        answer: &Project,
        paper: &mut Paper,
        budget: &Budget,
    ) {
        let earned = points(u64::from(self.points) * u64::from(mark.credit()));
        paper.heading(format!(
            "{number}. {}: {earned} of {}",
            self.given.name,
            counted(self.points, "point")
        ));
        paper.text(&self.task);
        let Counterexample { sentence: why, run, nodes, .. } = match mark {
            Mark::Right => return paper.lead("Right."),
            Mark::Undecided(why) => {
                return paper.lead(format!("It could not be marked, because {why}."));
            }
            Mark::Wrong(why) => why,
        };
        paper.lead(why);
        let is_drawn = matches!(self.goal, Goal::Mend | Goal::Repair(_) | Goal::Model);
        let sheet = answer
            .net(&self.given.id)
            .or(answer.nets.first())
            .filter(|_| is_drawn)
            .unwrap_or(&self.given);
        if let Some(run) = run.as_ref().filter(|run| !run.is_empty()) {
            paper.text(format!("This run shows it: {}.", titles(sheet, run).join(", ")));
        }
        figure(sheet, nodes, Ink::Bad, budget).into_iter().for_each(|it| paper.figure(it));
    }
}

impl Project {
    /// The sheet's title, or else the name of its first net.
    #[doc(hidden)]
    pub fn sheet_title(&self) -> &str {
        match (self.worksheet.title.as_str(), &self.exercise) {
            ("", Some(first)) => &first.given.name,
            (title, _) => title,
        }
    }

    pub(super) fn paper(
        &self,
        student: &str,
        with_solutions: bool,
        warnings: &mut Vec<String>,
        budget: &Budget,
    ) -> Paper {
        let (posed, title) = (self.posed_for(student, budget), self.sheet_title());
        let mut paper = Paper::new(if with_solutions {
            format!("{title}: solutions")
        } else {
            title.to_owned()
        });
        let total = counted(posed.exercises().map(|it| u64::from(it.points)).sum::<u64>(), "point");
        paper.text(if student.is_empty() { total } else { format!("{student} · {total}") });
        for (exercise, number) in posed.exercises().zip(1..) {
            let Exercise { given, target, .. } = exercise;
            paper.heading(format!(
                "{number}. {} ({})",
                given.name,
                counted(exercise.points, "point")
            ));
            paper.text(&exercise.task);
            paper.text(exercise.directions());
            for sheet in [given].into_iter().chain(target).filter(|_| exercise.goal != Goal::Model)
            {
                if sheet.id != given.id {
                    paper.lead(&sheet.name);
                }
                figure(sheet, &[], Ink::Accent, budget).into_iter().for_each(|it| paper.figure(it));
            }
            if !with_solutions {
                continue;
            }
            paper.lead("Solution");
            let mut solved = posed.clone();
            let written = solved.solve(&given.id, budget).and_then(|()| {
                let answer = solved
                    .exercise_on(&given.id)
                    .and_then(|it| it.write_answer(&solved, &mut paper, budget));
                answer.ok_or_else(|| "it could not be drawn".to_owned())
            });
            if let Err(why) = written {
                paper.text(sentence(&why));
                warnings
                    .push(format!("{} has no solution on the page: {why}.", quoted(&given.name)));
            }
        }
        paper
    }
}
