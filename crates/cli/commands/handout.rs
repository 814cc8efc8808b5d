//! `handout`: students' copies of a sheet, and the sheet and its solutions on paper.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use refinet_core::Budget;
use refinet_document::exercise::Handout;
use refinet_document::formats;

use crate::report::Report;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The lecturer's copy of the sheet
    sheet: PathBuf,
    /// A .ron, .pdf, .tex or .html file; for several students a .zip, such as copies.zip or copies.pdf.zip
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Make the variant of this student; it can be given several times
    #[arg(long, value_name = "NAME")]
    student: Vec<String>,
    /// A text file with one student on each line
    #[arg(long, value_name = "FILE")]
    students: Option<PathBuf>,
    /// Print the solution under each exercise
    #[arg(long)]
    solutions: bool,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let (budget, mut report) = (Budget::default(), Report::default());
        let sheet = formats::read(&self.sheet, &budget)?.project;
        ensure!(sheet.exercise.is_some(), "{}: it is no exercise", self.sheet.display());
        let read = |path: &PathBuf| {
            std::fs::read_to_string(path).with_context(|| path.display().to_string())
        };
        let listed = self.students.as_ref().map(read).transpose()?.unwrap_or_default();
        let inner = self.output.with_extension("");
        let is_inner = |wanted: &&str| inner.extension().is_some_and(|it| it == *wanted);
        let wish = Handout {
            students: Handout::names(&[listed, self.student.join("\n")].join("\n")),
            with_solutions: self.solutions,
            in_zip: ["pdf", "tex", "html"].into_iter().find(is_inner).unwrap_or("ron"),
        };
        report.warn(sheet.hand_out(&self.output, &wish, &budget)?);
        report.line(format_args!("Wrote {}.", self.output.display()));
        Ok(report)
    }
}
