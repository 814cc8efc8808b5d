use egui::{Key, Modifiers, OutputCommand};
use refinet_core::Budget;
use refinet_core::net::TransitionId;
use refinet_document::figure::Kind;
use refinet_document::formats;

use super::Export;
use super::order::{Destination, Done, Output};
use crate::driver::Driver;
use crate::tab::Tab;

fn export(driver: &mut Driver, name: &str) -> String {
    let path = driver.path(name);
    driver.click("Export…");
    driver.choose_file(&path);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_figure_shows_the_marking_in_play() {
    let mut driver = Driver::with_net("t: a > b*3; init a");
    let sheet = driver.editor().open_id().clone();
    driver.editor().game_mut(&sheet).unwrap().fire(TransitionId::new(0));
    driver.keys(Modifiers::COMMAND, Key::E);
    for choice in ["TikZ", "Black and white", "After step 1"] {
        driver.click(choice);
    }
    let tikz = export(&mut driver, "net.tex");
    assert!(tikz.contains("tokens=3") && !tikz.contains("definecolor"), "{tikz}");
    driver.expect("Exported “net.tex”");
    assert!(!driver.feature::<Export>().is_open);
}

#[test]
fn what_a_format_loses_is_shown_before_it_is_written() {
    let mut driver = Driver::with_net("t: a !b > b; init a");
    driver.command("Export for another tool…");
    driver.click("LoLA");
    driver.expect("LoLA cannot keep inhibitor arcs");
    let written = export(&mut driver, "net.lola");
    let loaded = formats::from_bytes(written.into(), "net", &Budget::default()).unwrap();
    assert_eq!(loaded.project.nets[0].arcs.len(), 2);
}

#[test]
fn a_graph_too_large_to_draw_is_refused_in_the_preview() {
    let mut driver = Driver::with_net("t: a > b; init a*600");
    driver.command("Export a figure…");
    driver.click("The graph of all markings");
    driver.expect("more than 500 states");
}

#[test]
fn the_selection_is_copied_as_a_bare_picture() {
    let mut driver = Driver::with_net("t: a > b; u: b > c");
    driver.editor().select_nodes(["a", "t"].map(Into::into));
    let mut export = Export::default();
    export.suggest(driver.editor());
    export.style.fragment = true;
    let order = export.order(driver.editor(), Output::Figure(Kind::Tikz, export.style));
    let done: Done = order.deliver(Destination::Clipboard, &Budget::default()).unwrap();
    done.announce(driver.editor());
    let commands = driver.editor().ctx().output(|output| output.commands.clone());
    let [OutputCommand::CopyText(tikz)] = &commands[..] else { panic!("nothing was copied") };
    assert_eq!((tikz.matches(r"\node").count(), tikz.contains("documentclass")), (2, false));

    driver.command("Copy as image");
    driver.expect("Copied an image of");
}

#[test]
fn a_graph_in_a_tab_is_exported_by_its_nodes_and_edges() {
    for (example, tab, title, edge) in [
        ("unfolding.ron", Tab::Unfolding, "(unfolded)", "(cut-off)"),
        ("travel-agency.ron", Tab::ServiceTree, "Service tree", r#"[label="dates"]"#),
        ("letting-agency.ron", Tab::MarkingGraph, "Marking graph", r#"[label="find a guarantor""#),
    ] {
        let mut driver = Driver::with_example(example);
        driver.editor().show_tab(tab);
        driver.settle();
        driver.command("Export a figure…");
        let shown = &driver.feature::<Export>().shown;
        let figure = shown.iter().find(|figure| figure.name().ends_with(title)).unwrap();
        let dot = figure.render(Kind::Dot, &Default::default()).unwrap().bytes;
        assert!(String::from_utf8(dot).unwrap().contains(edge), "{example}");
    }
}
