//! The course of eight sheets: handed out, solved, solved wrongly, and marked.

use std::io::Write;
use std::path::Path;

use refinet_core::Budget;
use refinet_document::exercise::{Exercise, Goal, Mark};
use refinet_document::formats::native;
use refinet_document::levels::Refinement;
use refinet_document::model::{Id, Project};

use crate::program::Scratch;

fn sheets() -> Vec<Project> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/course");
    let mut files = Vec::from_iter(folder.read_dir().unwrap().map(|file| file.unwrap().path()));
    files.sort();
    files
        .iter()
        .map(|it| native::from_text(&std::fs::read_to_string(it).unwrap()).unwrap())
        .collect()
}

fn solved(sheet: &Project, student: &str) -> Project {
    let mut copy = sheet.posed_for(student, &Budget::default());
    sheet.exercises().for_each(|it| copy.solve(&it.given().id, &Budget::default()).unwrap());
    copy
}

/// Makes one small mistake in a right answer.
fn spoil(project: &mut Project, set: &Exercise) {
    let (id, graph) =
        (&set.given().id, project.exercise_on(&set.given().id).unwrap().graph.clone());
    let own = project.exercise_on_mut(id).unwrap();
    match set.goal {
        Goal::Reach(_) => drop(own.run.pop()),
        Goal::Invariant(_) => {
            let first = own.weights.ids().next().unwrap().clone();
            *own.weights.get_mut(&first).unwrap() += 1;
        }
        Goal::Siphon(_) | Goal::Trap(_) => drop(own.places.pop()),
        Goal::Classify(_) => own.claims.values_mut().take(1).for_each(|it| it.holds ^= true),
        Goal::Formula => own.formula = "true".to_owned(),
        Goal::Graph => {
            let steps = &mut project.system_mut(&graph.unwrap()).unwrap().steps;
            steps.remove(&steps.ids().last().unwrap().clone());
        }
        Goal::Bubble => {
            let sheet = project.net_mut(id).unwrap();
            let pairs =
                Vec::from_iter(sheet.refinement.pairs().map(|(a, b)| (a.clone(), b.clone())));
            sheet.refinement =
                Refinement::onto(set.target().unwrap().id.clone(), pairs.into_iter().skip(1));
        }
        Goal::Derive => {
            let ids = Vec::from_iter(project.nets.iter().map(|it| it.id.clone()));
            let is_derived =
                |it: &&Id| *it != id && project.chain(it).iter().any(|up| up.id == *id);
            let derived = ids.iter().find(is_derived).unwrap();
            let sheet = project.net_mut(derived).unwrap();
            sheet.derivation = Default::default();
        }
        _ => {
            let sheet = project.net_mut(id).unwrap();
            let taken = sheet.arcs.iter().find(|(_, arc)| sheet.places.contains(&arc.from));
            sheet.arcs.remove(&taken.unwrap().0.clone());
        }
    }
}

#[test]
fn each_exercise_of_the_course_is_solved_and_a_wrong_answer_to_each_fails() {
    let (sheets, budget) = (sheets(), Budget::default());
    assert_eq!(sheets.len(), 8);
    for sheet in &sheets {
        let (blank, right) = (sheet.student_copy("", &budget), solved(sheet, ""));
        assert_eq!(sheet.exercises().map(|it| it.points).sum::<u32>(), 10);
        assert!(!native::to_text(&blank).contains("key: ("), "{}", sheet.sheet_title());
        for set in sheet.exercises() {
            let (mut wrong, name) = (right.clone(), &set.given().name);
            spoil(&mut wrong, set);
            assert_eq!(set.mark(&right, &budget), Mark::Right, "{name}");
            assert_eq!(set.mark(&blank, &budget).credit(), 0, "{name}");
            assert!(matches!(set.mark(&wrong, &budget), Mark::Wrong(_)), "{name}");
        }
    }
}

#[test]
fn a_platforms_zip_is_marked_with_points_and_feedback() {
    let (scratch, sheet) = (Scratch::new(), sheets().remove(2));
    let mut flawed = solved(&sheet, "Bo");
    spoil(&mut flawed, sheet.exercise.as_ref().unwrap());
    let mut zip = zip::ZipWriter::new(std::fs::File::create(scratch.path("class.zip")).unwrap());
    for (name, text) in [
        ("Ann_1_assignsubmission_file_/sheet.ron", native::to_text(&solved(&sheet, "Ann"))),
        ("Ann_1_assignsubmission_file_/scan.pdf", "%PDF".to_owned()),
        ("Bo_2_assignsubmission_file_/sheet.ron", native::to_text(&flawed)),
        ("Cy_3_assignsubmission_file_/scan.pdf", "%PDF".to_owned()),
        ("../Di_4_assignsubmission_file_/sheet.ron", native::to_text(&solved(&sheet, "Ann"))),
        ("__MACOSX/._sheet.ron", String::new()),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    scratch.file("sheet.ron", native::to_text(&sheet)).file("cut.zip", "PK");
    let report = scratch.json("grade sheet.ron class.zip cut.zip --feedback pages");
    let row = |it: &serde_json::Value| {
        format!("{} {} {}", it["student"], it["result"], it["points"]).replace('"', "")
    };
    let rows = Vec::from_iter(report["answers"].as_array().unwrap().iter().map(row));
    assert_eq!(rows[..4], ["Ann right 10.0", "Bo wrong 9.4", "Cy unreadable 0.0", "Di right 10.0"]);
    assert_eq!(rows[4..], ["cut unreadable 0.0"]);
    assert!(report["warnings"][0].as_str().unwrap().contains("the copy made for “Ann”"));
    let page = std::fs::read_to_string(scratch.path("pages/Bo.html")).unwrap();
    assert!(
        page.contains("2.4 of 3 points") && page.contains("has no arrow") && page.contains("<svg")
    );
    assert!(
        std::fs::read_to_string(scratch.path("pages/marks.csv"))
            .unwrap()
            .contains(",9.4,10,2.4,4,3")
    );
}

#[test]
fn copies_are_handed_out_unsolved_and_cannot_stand_in_for_the_lecturers() {
    let scratch = Scratch::new();
    scratch
        .file("sheet.ron", native::to_text(&sheets()[0]))
        .file("names.txt", "Ann Lee\n\nBo/..\n");
    scratch.text("handout sheet.ron --students names.txt -o copies.zip");
    let report = scratch.json("grade sheet.ron copies.zip");
    let copies = Vec::from_iter(
        report["answers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (it["copy-for"].as_str().unwrap(), it["result"].as_str().unwrap())),
    );
    assert_eq!(copies, [("Ann Lee", "wrong"), ("Bo/..", "wrong")]);
    scratch.text("handout sheet.ron -o copy.ron");
    assert!(scratch.refusal("grade copy.ron copy.ron").contains("a student's copy"));
    assert!(scratch.refusal("handout sheet.ron -o sheet.ron").contains("lose the solutions"));
    assert!(scratch.refusal("handout sheet.ron --students names.txt -o one.ron").contains(".zip"));
}
