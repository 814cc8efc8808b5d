//! A whole class's answers: from files, folders and zips to points, a table and pages of feedback.

mod gathering;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use refinet_core::words::{counted, quoted, sentence};
use refinet_core::{Budget, Reason};

use self::gathering::Submission;
use super::{Exercise, Holder, Mark, points};
use crate::figure::Paper;
use crate::model::Project;
use crate::storage::{self, FileError};

pub enum Outcome {
    /// A mark for each exercise of the sheet.
    Marked(Vec<Mark>),
    Unreadable(String),
}

/// One file that was handed in.
pub struct Row {
    pub file: String,
    /// As the learning platform, or else the file, names them.
    pub student: String,
    /// Whom the copy was made for, if anyone.
    pub copy_for: String,
    pub outcome: Outcome,
    /// For each exercise, in hundredths.
    pub points: Vec<u64>,
    feedback: Paper,
}

impl Row {
    pub fn marks(&self) -> &[Mark] {
        match &self.outcome {
            Outcome::Marked(marks) => marks,
            Outcome::Unreadable(_) => &[],
        }
    }

    pub fn is_right(&self) -> bool {
        self.word() == "right"
    }

    /// A row is undecided as long as any of its exercises is, since its points may yet rise.
    pub fn word(&self) -> &'static str {
        match &self.outcome {
            Outcome::Unreadable(_) => "unreadable",
            Outcome::Marked(marks) if marks.iter().any(|it| matches!(it, Mark::Undecided(_))) => {
                "undecided"
            }
            Outcome::Marked(marks) if marks.iter().all(|it| *it == Mark::Right) => "right",
            Outcome::Marked(_) => "wrong",
        }
    }

    /// In hundredths.
    pub fn total(&self) -> u64 {
        self.points.iter().sum()
    }

    pub fn explanation(&self) -> String {
        match &self.outcome {
            Outcome::Unreadable(why) => why.clone(),
            Outcome::Marked(marks) if marks.len() == 1 => marks[0].explanation(),
            Outcome::Marked(marks) => {
                let faults = marks.iter().zip(1..).filter(|(mark, _)| **mark != Mark::Right);
                Vec::from_iter(
                    faults.map(|(mark, at)| format!("Exercise {at}: {}", mark.explanation())),
                )
                .join(" ")
            }
        }
    }
}

impl Mark {
    /// Empty for a right answer.
    pub fn explanation(&self) -> String {
        match self {
            Self::Right => String::new(),
            Self::Wrong(why) => why.sentence.clone(),
            Self::Undecided(why) => sentence(why),
        }
    }
}

pub struct Class {
    pub rows: Vec<Row>,
    /// What the whole sheet is worth.
    pub out_of: u64,
    /// Whether this is more than one plain exercise and a list of files, so that points and names matter.
    pub has_points: bool,
    pub warnings: Vec<String>,
    exercises: usize,
}

impl Class {
    /// Marks all that lies in these files, folders and zips against the lecturer's copy. Whatever is
    /// wrong with one answer costs its own row and no other; `time` is for each of its exercises.
    pub fn mark(sheet: &Project, paths: &[PathBuf], time: Duration, budget: &Budget) -> Self {
        let (submissions, mut warnings) = gathering::gather(paths);
        let is_gathered = submissions.iter().any(|it| it.is_found);
        let queue = Mutex::new(submissions.into_iter().enumerate());
        let work = || {
            let next = || queue.lock().ok()?.next().filter(|_| budget.check().is_ok());
            let marked = |(at, it): (usize, Submission)| {
                Some((at, it.is_found, row(sheet, it, time, budget)?))
            };
            Vec::from_iter(std::iter::from_fn(next).filter_map(marked))
        };
        let mut rows = std::thread::scope(|scope| {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let spawn =
                |_| std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).ok();
            let helpers = Vec::from_iter((1..cores).filter_map(spawn));
            let mut rows = work();
            rows.extend(helpers.into_iter().filter_map(|it| it.join().ok()).flatten());
            rows
        });
        rows.sort_by_key(|(at, ..)| *at);
        // A scan or a receipt beside a student's project is no second answer.
        let is_read = |row: &Row| !row.marks().is_empty();
        let answered = BTreeSet::from_iter(
            rows.iter().filter(|it| is_read(&it.2)).map(|it| it.2.student.clone()),
        );
        rows.retain(|(_, is_found, row)| {
            !is_found
                || is_read(row)
                || row.file.ends_with(".ron")
                || !answered.contains(&row.student)
        });
        let rows = Vec::from_iter(rows.into_iter().map(|(.., row)| row));
        for (at, row) in rows.iter().enumerate().filter(|(_, row)| !row.copy_for.is_empty()) {
            if let Some(other) = rows[..at]
                .iter()
                .find(|it| it.copy_for == row.copy_for && it.student != row.student)
            {
                let [first, second, owner] =
                    [&other.student, &row.student, &row.copy_for].map(quoted);
                warnings.push(format!(
                    "{first} and {second} both handed in the copy made for {owner}."
                ));
            }
        }
        let (exercises, out_of) =
            (sheet.exercises().count(), sheet.exercises().map(|it| u64::from(it.points)).sum());
        let has_points = is_gathered || sheet.worksheet != Default::default() || out_of != 1;
        Self { rows, out_of, has_points, warnings, exercises }
    }

    /// For a spreadsheet.
    pub fn csv(&self) -> String {
        // Without the byte-order mark, spreadsheets take the text for a legacy code page.
        let mut out = "\u{feff}file,passed,result,explanation".to_owned();
        if self.has_points {
            out += ",student,copy for,points,out of";
            out.extend((1..=self.exercises).map(|number| format!(",exercise {number}")));
        }
        for row in &self.rows {
            let (passed, why) = (u8::from(row.is_right()), cell(&row.explanation()));
            out += &format!("\n{},{passed},{},{why}", cell(&row.file), row.word());
            if self.has_points {
                let (student, owner) = (cell(&row.student), cell(&row.copy_for));
                out += &format!(",{student},{owner},{},{}", points(row.total()), self.out_of);
                out.extend(row.points.iter().map(|it| format!(",{}", points(*it))));
            }
        }
        out + "\n"
    }

    /// Writes a page for each row into the folder, and the table as `marks.csv`.
    pub fn write_feedback(&self, folder: &Path) -> Result<(), FileError> {
        std::fs::create_dir_all(folder).map_err(|cause| FileError::new(folder, cause))?;
        for (row, stem) in
            self.rows.iter().zip(file_stems(self.rows.iter().map(|it| it.student.as_str())))
        {
            row.feedback.save(&folder.join(format!("{stem}.html")))?;
        }
        Ok(storage::save(&folder.join("marks.csv"), self.csv().as_bytes())?)
    }
}

/// `None` for the lecturer's own copy, if it lies among the answers.
fn row(sheet: &Project, submission: Submission, time: Duration, budget: &Budget) -> Option<Row> {
    let (file, student, is_found) =
        (submission.file.clone(), submission.student.clone(), submission.is_found);
    let limit = || budget.clone().with_time(time);
    let mut feedback = Paper::new(format!("{}: {student}", sheet.sheet_title()));
    let mut copy_for = String::new();
    let attempt = || {
        let reading = limit();
        let answer = match (submission.read(&reading), reading.check()) {
            (Ok(answer), _)
                if is_found && answer == *sheet && answer.worksheet.holder != Holder::Anyone =>
            {
                return None;
            }
            (Ok(answer), _) => answer,
            (Err(why), Ok(())) => return Some(Outcome::Unreadable(why)),
            (Err(_), Err(why)) => {
                return Some(Outcome::Marked(sheet.exercises().map(|_| why.into()).collect()));
            }
        };
        if let Holder::Student(name) = &answer.worksheet.holder {
            copy_for.clone_from(name);
        }
        let posed = Vec::from_iter(sheet.exercises().map(|it| it.variant(&copy_for)));
        let marks = Vec::from_iter(posed.iter().map(|it| mark(it, &answer, &limit())));
        let earned = points(earnings(sheet, &marks).sum());
        let out_of = counted(posed.iter().map(|it| u64::from(it.points)).sum::<u64>(), "point");
        feedback.lead(format!("{earned} of {out_of}"));
        for ((mut exercise, mark), number) in posed.into_iter().zip(&marks).zip(1..) {
            // A variant is shown as it was laid out for the student.
            if let Some(own) = answer.exercise_on(&exercise.given.id).filter(|_| exercise.varies) {
                exercise.given = own.given.clone();
            }
            exercise.write_feedback(number, mark, &answer, &mut feedback, &limit());
        }
        Some(Outcome::Marked(marks))
    };
    let fault = |_| Some(Outcome::Unreadable("A fault in Refinet stopped its marking.".to_owned()));
    let outcome = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(fault)?;
    let points = match &outcome {
        Outcome::Marked(marks) => earnings(sheet, marks).collect(),
        Outcome::Unreadable(why) => {
            feedback.text(format!("Your file could not be read. {why}"));
            vec![0; sheet.exercises().count()]
        }
    };
    Some(Row { file, student, copy_for, outcome, points, feedback })
}

fn earnings(sheet: &Project, marks: &[Mark]) -> impl Iterator<Item = u64> {
    sheet.exercises().zip(marks).map(|(it, mark)| u64::from(it.points) * u64::from(mark.credit()))
}

/// An answer to another variant is not called wrong: the sheet may have changed since it went out.
fn mark(exercise: &Exercise, answer: &Project, budget: &Budget) -> Mark {
    let own = answer.exercise_on(&exercise.given.id).filter(|_| exercise.varies);
    if own.is_some_and(|own| own.given.to_net() != exercise.given.to_net()) {
        let why = "the copy holds another net than this sheet gives its student";
        return Mark::Undecided(Reason::NotShown(why.to_owned()));
    }
    exercise.mark(answer, budget)
}

/// For each name a file name without an extension, which every system takes and no other has.
pub(super) fn file_stems<'a>(names: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    let mut taken = BTreeSet::new();
    names.map(move |name| {
        let letter = |it: char| if it.is_alphanumeric() || " -_".contains(it) { it } else { '_' };
        let plain: String = name.trim().chars().take(50).map(letter).collect();
        let plain = if plain.is_empty() { "student".to_owned() } else { plain };
        let numbered = (1..)
            .map(|number| if number == 1 { plain.clone() } else { format!("{plain} {number}") });
        numbered.into_iter().find(|it| taken.insert(it.to_lowercase())).unwrap_or_default()
    })
}

/// A leading apostrophe keeps a spreadsheet from taking the text for a formula, a number or a date.
fn cell(text: &str) -> String {
    let is_taken_for_text =
        text.trim_start().starts_with(|first: char| first.is_alphabetic() || "“/".contains(first))
            || text.is_empty();
    format!(
        "\"{}{}\"",
        if is_taken_for_text { "" } else { "'" },
        text.replace('"', "\"\"").replace('\n', " ")
    )
}
