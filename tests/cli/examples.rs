//! The gallery, and what its first examples claim. The others are checked beside their features.

use std::path::{Path, PathBuf};

use refinet_document::formats::native;
use serde_json::Value;

use crate::program::Scratch;

#[path = "../../crates/cli/examples.rs"]
mod gallery;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")
}

fn text(name: &str) -> String {
    std::fs::read_to_string(folder().join(format!("{name}.ron"))).unwrap()
}

fn checked(text: &str, options: &str) -> Value {
    Scratch::new().file("net.ron", text).json(&format!("check net.ron {options}"))
}

fn holds(report: &Value, property: &str) -> bool {
    report["properties"][property]["holds"]
        .as_bool()
        .unwrap_or_else(|| panic!("{property}: {report}"))
}

fn reaches(text: &str, condition: &str) -> bool {
    holds(&checked(text, &format!("--only bounded --reach {condition}")), "reachable")
}

#[test]
fn every_example_is_in_the_gallery_and_says_what_to_try() {
    let shelved: Vec<&str> =
        gallery::ALL.iter().flat_map(|(_, texts)| texts.iter().copied()).collect();
    let files = [folder(), folder().join("exercises"), folder().join("course")]
        .into_iter()
        .flat_map(|folder| folder.read_dir().unwrap());
    for file in files.map(|file| file.unwrap().path()).filter(|file| file.is_file()) {
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(shelved.contains(&text.as_str()), "{} is not in the gallery", file.display());
        let project = native::from_text(&text).unwrap();
        let description = project
            .leading_net()
            .map_or_else(|| &project.systems[0].description, |sheet| &sheet.description);
        assert!(project.exercise.is_some() || description.contains(". "), "{}", file.display());
        assert!(project.nets.iter().all(|sheet| !sheet.lacks_positions()), "{}", file.display());
    }
}

#[test]
fn the_first_steps_have_the_markings_that_they_speak_of() {
    for (name, markings) in
        [("sequence", "4"), ("choice", "4"), ("concurrency", "6"), ("confusion", "6")]
    {
        let report = checked(&text(name), "");
        assert!(report["states"] == markings && holds(&report, "sound"), "{name}: {report}");
    }
    assert!(
        reaches(&text("confusion"), "bus_here+at_the_stop>=2")
            && reaches(&text("confusion"), "bus_coming+in_town>=2")
    );
}

#[test]
fn the_key_and_the_seats_exclude() {
    let (mutex, both) = (text("mutual-exclusion"), "Ann_inside+Bo_inside>=2");
    assert!(!reaches(&mutex, both));
    assert!(reaches(
        &mutex.replace("at: (0.0, 100.0), tokens: 1", "at: (0.0, 100.0), tokens: 2"),
        both
    ));
    assert!(
        reaches(&text("readers-writers"), "reading>=3")
            && !reaches(&text("readers-writers"), "reading+3*writing>=4")
    );
}

#[test]
fn the_buffer_is_bounded_by_its_free_slots_alone() {
    let buffer = text("producer-consumer");
    assert!(!reaches(&buffer, "free+full!=3"));
    let without: Vec<&str> = buffer.lines().filter(|line| !line.contains("\"free\"")).collect();
    assert!(!holds(&checked(&without.join("\n"), "--only bounded"), "bounded"));
    assert!(!holds(&checked(&text("unbounded"), "--only bounded"), "bounded"));
}

#[test]
fn the_door_locks_only_on_an_empty_hall() {
    assert!(
        reaches(&text("special-arcs"), "locked>=1")
            && !reaches(&text("special-arcs"), "3*locked+hall>=4")
    );
}
