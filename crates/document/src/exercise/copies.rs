//! What students are given: copies without solutions, as project files or on paper.

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::Arc;

use kurbo::Point;
use refinet_core::Budget;
use refinet_core::words::quoted;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::class::file_stems;
use super::{Exercise, Goal, Holder};
use crate::formats::{self, native};
use crate::layout::Direction;
use crate::model::{Project, Sheet};
use crate::storage::{self, FileError, WriteError, has_extension};

/// What is to be handed out, and to whom.
#[derive(Clone)]
pub struct Handout {
    pub students: Vec<String>,
    pub with_solutions: bool,
    /// The extension of the files in a zip.
    pub in_zip: &'static str,
}

impl Handout {
    /// The names in a list that has one on each line.
    pub fn names(list: &str) -> Vec<String> {
        let lines = list.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim);
        lines.filter(|line| !line.is_empty()).map(str::to_owned).collect()
    }
}

#[doc(hidden)]
impl Project {
    /// The sheet unanswered, with the nets that this student gets and nothing else. The keys stay.
    pub fn posed_for(&self, student: &str, budget: &Budget) -> Self {
        let mut copy = Self::default();
        copy.worksheet.title.clone_from(&self.worksheet.title);
        copy.worksheet.holder = Holder::Student(student.to_owned());
        for set in self.exercises() {
            let Exercise { task, goal, mut given, target, key, points, colours, .. } =
                set.variant(student);
            if given.arcs != set.given.arcs {
                lay_out_wide(Arc::make_mut(&mut given), budget);
            }
            let hides_verdicts = set.hides_verdicts || goal.is_told_by_verdicts();
            copy.pose(Exercise {
                points,
                key,
                colours,
                hides_verdicts,
                ..Exercise::new(&task, goal, given, target)
            });
        }
        copy
    }

    /// What this student is handed. With an empty name it has the lecturer's own nets.
    pub fn student_copy(&self, student: &str, budget: &Budget) -> Self {
        let mut copy = self.posed_for(student, budget);
        for exercise in copy.exercise.iter_mut().chain(&mut copy.worksheet.further) {
            exercise.key = Default::default();
        }
        copy
    }

    /// Writes the sheet in the format that the extension names: `ron`, `pdf`, `tex` or `html`, or a
    /// `zip` with one file for each student. Returns the warnings.
    pub fn hand_out(
        &self,
        path: &Path,
        wish: &Handout,
        budget: &Budget,
    ) -> Result<Vec<String>, FileError> {
        let replaced =
            has_extension(path, &["ron"]).then(|| formats::read(path, budget).ok()).flatten();
        if replaced.is_some_and(|it| !matches!(it.project.worksheet.holder, Holder::Student(_))) {
            let why = "it is no student's copy, and one in its place would lose the solutions";
            return Err(FileError::new(path, why));
        }
        let mut warnings = Vec::new();
        let bytes = self.handouts(path, wish, &mut warnings, budget);
        storage::save(path, &bytes.map_err(|cause| FileError::new(path, cause))?)?;
        warnings.sort();
        warnings.dedup();
        Ok(warnings)
    }

    fn handouts(
        &self,
        path: &Path,
        wish: &Handout,
        warnings: &mut Vec<String>,
        budget: &Budget,
    ) -> Result<Vec<u8>, WriteError> {
        let (students, with_solutions) = (&wish.students[..], wish.with_solutions);
        if self.exercise.is_none() {
            return Err(WriteError::new("the project has no exercise"));
        }
        if with_solutions && matches!(self.worksheet.holder, Holder::Student(_)) {
            return Err(WriteError::new("a student's copy has no solutions"));
        }
        if students.is_empty() && self.exercises().any(|it| it.varies) && !with_solutions {
            warnings.push("No student is named, so everyone gets your own nets.".to_owned());
        }
        for modelled in self.exercises().filter(|it| it.goal == Goal::Model && !with_solutions) {
            let hidden = modelled.key.net.as_ref().map(|it| it.to_net());
            if let Some(shown) = self.exercises().find(|it| Some(it.given.to_net()) == hidden) {
                let [shown, modelled] = [shown, modelled].map(|it| quoted(&it.given.name));
                warnings.push(format!(
                    "{shown} shows the very net that is to be modelled in {modelled}."
                ));
            }
        }
        let mut one = |path: &Path, student: &str| match has_extension(path, &["ron"]) {
            true if with_solutions => {
                Err(WriteError::new("solutions are written as .pdf, .tex or .html"))
            }
            true => Ok(native::to_text(&self.student_copy(student, budget)).into_bytes()),
            false if has_extension(path, &["pdf", "tex", "html"]) => {
                self.paper(student, with_solutions, warnings, budget).render(path, warnings)
            }
            false => Err(WriteError::new("its extension must be .ron, .pdf, .tex, .html or .zip")),
        };
        match (students, has_extension(path, &["zip"])) {
            ([], false) => one(path, ""),
            ([student], false) => one(path, student),
            (_, false) => Err(WriteError::new("the copies of several students go into a .zip")),
            ([], true) => {
                Err(WriteError::new("a .zip holds a copy for each student, and none is named"))
            }
            (_, true) => {
                let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
                for (student, stem) in
                    students.iter().zip(file_stems(students.iter().map(String::as_str)))
                {
                    budget.check()?;
                    let name = format!("{stem}.{}", wish.in_zip);
                    let bytes = one(Path::new(&name), student)?;
                    zip.start_file(name, SimpleFileOptions::default()).map_err(WriteError::new)?;
                    zip.write_all(&bytes).map_err(WriteError::new)?;
                }
                Ok(zip.finish().map_err(WriteError::new)?.into_inner())
            }
        }
    }
}

/// A page and a window have more room across. If no layout is found, the lecturer's stays.
fn lay_out_wide(sheet: &mut Sheet, budget: &Budget) {
    let is_laid_out = sheet.lay_out_to_suit(Direction::LeftRight, budget).is_ok();
    if is_laid_out && sheet.direction() == Direction::TopDown {
        let turn = |at: &mut Point| *at = Point::new(at.y, at.x);
        sheet.places.change_all(|_, place| turn(&mut place.at));
        sheet.transitions.change_all(|_, transition| turn(&mut transition.at));
        sheet.arcs.change_all(|_, arc| arc.bends.iter_mut().for_each(turn));
    }
}
