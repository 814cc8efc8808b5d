//! A large file is read with progress, and can be stopped on the way.

use refinet_core::Budget;

use super::{SAMPLES, project, written};
use crate::formats::{Format, Progress, Reading, from_bytes, native, read_with_progress};
use crate::model::Project;

fn chain() -> Project {
    let steps: Vec<String> = (0..400).map(|at| format!("t{at}: p{at} > p{}", at + 1)).collect();
    let mut project = project(&steps.join("; "));
    let id = project.nets[0].id.clone();
    project.net_mut(&id).unwrap().set_position(&"p0".into(), (9.0, 9.0).into());
    project
}

#[test]
fn progress_stands_where_the_reader_is() {
    let (folder, chain) = (tempfile::tempdir().unwrap(), chain());
    for format in [Format::Project, Format::Pnml, Format::Lola, Format::Tina, Format::Apt] {
        let text = written(format, &chain).text;
        let share = |text: &str| {
            let (path, progress) = (folder.path().join("net"), Progress::default());
            std::fs::write(&path, text).unwrap();
            let is_read = read_with_progress(&path, &Budget::default(), &progress).is_ok();
            (is_read, progress.share())
        };
        assert_eq!(share(&text), (true, 1.0));
        let (before, after) = text.rsplit_once("p399").unwrap();
        let (is_read, late) = share(&format!("{before}p399 (!{after}"));
        assert!(!is_read && (0.1..1.0).contains(&late), "{format:?}: {late}");
    }
}

#[test]
fn every_reader_can_be_stopped() {
    let budget = Budget::default();
    budget.cancel();
    for (name, text) in SAMPLES {
        let refusal = from_bytes(text.into(), "", &budget).unwrap_err();
        assert!(refusal.to_string().contains("stopped"), "{name}");
    }
}

#[test]
fn the_parsing_of_a_project_ends_with_its_budget() {
    let (budget, progress) = (Budget::default(), Progress::default());
    let mut reading = Reading::new(&budget, &progress);
    reading.meter.stage(0.5).unwrap();
    budget.cancel();
    let stopped = native::read(&native::to_text(&chain()), &mut reading).unwrap_err();
    assert!(stopped.to_string().ends_with("because it was stopped"));
    assert!((0.1..0.3).contains(&progress.share()), "{}", progress.share());
}
