//! Marking a class of 300 on each sheet of the course, with a page of feedback for everyone.

use std::path::Path;
use std::time::Duration;

use divan::Bencher;
use refinet_core::Budget;
use refinet_document::exercise::Class;
use refinet_document::formats::{self, native};

const SHEETS: [&str; 8] = [
    "1-first-steps",
    "2-modelling",
    "3-marking-graphs",
    "4-properties",
    "5-structure",
    "6-workflows",
    "7-temporal-logic",
    "8-refinement",
];

/// Each student has their own variants, and leaves a third of the exercises unsolved.
#[divan::bench(args = SHEETS, sample_count = 1)]
fn class_of_300(bencher: Bencher, name: &str) {
    let (budget, folder) = (Budget::default(), tempfile::tempdir().expect("there is a folder"));
    let course = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/course");
    let sheet =
        formats::read(&course.join(format!("{name}.ron")), &budget).expect("it is read").project;
    for student in 0..300 {
        let name = format!("Student {student}");
        let mut copy = sheet.posed_for(&name, &budget);
        for (exercise, _) in sheet.exercises().zip(student..).filter(|(_, turn)| turn % 3 != 0) {
            copy.solve(&exercise.given().id, &budget).expect("it has a solution");
        }
        let file = folder.path().join(format!("{name}.ron"));
        std::fs::write(file, native::to_text(&copy)).expect("it is written");
    }
    bencher.bench(|| {
        let class = Class::mark(&sheet, &[folder.path().into()], Duration::from_secs(10), &budget);
        assert!(class.rows.len() == 300 && class.rows.iter().all(|row| row.word() == "wrong"));
        class.write_feedback(&folder.path().join("feedback")).expect("it is written");
    });
}
