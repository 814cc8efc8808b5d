//! `grade`: a whole class's answers, marked against the lecturer's copy of a sheet.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use refinet_core::Budget;
use refinet_core::words::counted;
use refinet_document::exercise::{Class, Counterexample, Holder, Mark, Row, points};
use refinet_document::formats;
use refinet_document::model::Id;
use serde_json::{Value, json};

use crate::report::Report;
use crate::search::seconds;

#[derive(clap::Args)]
pub(crate) struct Grade {
    /// The lecturer's copy of the exercise or the sheet
    exercise: PathBuf,
    /// The students' files, or folders or zips of them as learning platforms export them
    #[arg(required = true)]
    answers: Vec<PathBuf>,
    /// Print comma-separated values, for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write a page of feedback for each student, and marks.csv, into this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
    /// The seconds that one answer to one exercise may take
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "10")]
    time_limit: Duration,
}

impl Grade {
    pub(crate) fn run(self) -> Result<Report> {
        let (sheet, name) =
            (formats::read(&self.exercise, &Budget::default())?.project, self.exercise.display());
        ensure!(sheet.exercise.is_some(), "{name}: it is no exercise");
        ensure!(
            !matches!(sheet.worksheet.holder, Holder::Student(_)),
            "{name}: it is a student's copy; the first file must be the lecturer's"
        );
        let class = Class::mark(&sheet, &self.answers, self.time_limit, &Budget::default());
        self.feedback.iter().try_for_each(|folder| class.write_feedback(folder))?;
        let (rows, mut report) = (&class.rows, Report::default());
        let passed = rows.iter().filter(|row| row.is_right()).count();
        report.field("answers", rows.iter().map(as_json).collect::<Value>());
        report.field("passed", passed);
        report.field("failed", rows.len() - passed);
        report.field("out-of", class.out_of);
        report.warn(&class.warnings);
        if self.csv {
            class.csv().lines().for_each(|line| report.line(line));
            return Ok(report);
        }
        let who = |row: &Row| if class.has_points { row.student.clone() } else { row.file.clone() };
        let width = rows.iter().map(|row| who(row).chars().count()).max().unwrap_or(0);
        for row in rows {
            let score = format!("{:>5} of {}  ", points(row.total()), class.out_of);
            let score = if class.has_points { score.as_str() } else { "" };
            let line =
                format!("{:width$}  {score}{:10}  {}", who(row), row.word(), row.explanation());
            report.line(line.replace('\n', " ").trim_end());
        }
        report.line(format!("{passed} of {} right", counted(rows.len(), "answer")));
        Ok(report)
    }
}

fn as_json(row: &Row) -> Value {
    let exercise = |(mark, earned): (&Mark, &u64)| {
        let result = match mark {
            Mark::Right => "right",
            Mark::Wrong(_) => "wrong",
            Mark::Undecided(_) => "undecided",
        };
        let earned = *earned as f64 / 100.0;
        with_evidence(
            json!({"result": result, "points": earned, "explanation": mark.explanation()}),
            Some(mark),
        )
    };
    let fields = json!({
        "file": row.file,
        "passed": row.is_right(),
        "result": row.word(),
        "explanation": row.explanation(),
        "student": row.student,
        "copy-for": row.copy_for,
        "points": row.total() as f64 / 100.0,
        "exercises": row.marks().iter().zip(&row.points).map(exercise).collect::<Value>(),
    });
    with_evidence(fields, row.marks().iter().find(|mark| **mark != Mark::Right))
}

fn with_evidence(mut fields: Value, mark: Option<&Mark>) -> Value {
    if let Some(Mark::Wrong(Counterexample { run, nodes, .. })) = mark {
        let ids = |ids: &[Id]| ids.iter().map(Id::as_str).collect::<Value>();
        fields["nodes"] = ids(nodes);
        run.iter().for_each(|run| fields["trace"] = ids(run));
    }
    fields
}
