//! The conditions under which an α-morphism keeps the behaviour. None is needed for that.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::net::{Node, Run};
use refinet_core::words::quoted;
use refinet_document::scene::Ink;

use super::cards::MOST_OBJECTIONS;
use super::side_by_side::SideBySide;
use super::verdicts::Found;
use super::view::View;
use crate::editor::{Editor, Mode};
use crate::widgets::{self, Check, Outcome};

const WELL_MARKED: [&str; 2] =
    ["Well marked", "A bubble that starts with tokens has them where entering it would put them."];
const APART: [&str; 2] =
    ["Bubbles do not interfere", "No abstract transition touches more than one refined place."];
const LOCALLY: [&str; 2] = [
    "Each bubble acts like its place",
    "Locally bisimilar: S1, the bubble with its ways in and out, is weakly bisimilar to S2, the \
     place with its own. With well-markedness and non-interference this gives the same behaviour.",
];
const UNFOLDING: [&str; 2] = [
    "Unfolding criterion",
    "The unfolding of each S1 maps onto S2 by an α-morphism. This is the criterion of the paper, \
     and it does not ensure the same behaviour.",
];
const REFLECTS: [&str; 2] = [
    "Reaches every abstract marking",
    "Markings are reflected: each reachable abstract marking is the image of a reachable one.",
];
/// One verdict, whose card `explain` fills if it fails. Returns whether the pointer is on it.
fn card<E>(
    ui: &mut Ui,
    [title, definition]: [&str; 2],
    verdict: Option<&Verdict<E>>,
    detail: &str,
    explain: impl FnOnce(&mut Ui, &E),
) -> bool {
    let outcome = match Outcome::of(verdict) {
        Outcome::Fails => Outcome::Absent,
        other => other,
    };
    let check = Check::new(outcome, title).definition(definition).detail(detail);
    let response = match verdict {
        Some(Verdict::Fails(_, evidence)) => {
            check.show_folding(ui, false, |ui| explain(ui, evidence))
        }
        Some(Verdict::Undecided(reason)) => check.show_folding(ui, false, |ui| {
            widgets::paragraph(ui, format!("Undecided, because {reason}."));
        }),
        Some(Verdict::Holds(method)) => check.show_folding(ui, false, |ui| {
            widgets::paragraph(ui, definition);
            widgets::muted(ui, format!("Shown by {method}."));
        }),
        None => check.show(ui),
    };
    response.contains_pointer()
}

pub(super) fn show(
    ui: &mut Ui,
    editor: &mut Editor,
    view: &View,
    found: &Found,
    stage: &mut SideBySide,
) {
    let (net, found) = (&view.seen.net, found.behaviour.as_ref());
    widgets::section(ui, "Conditions of the theory");
    let at = |image: Option<&Node>| {
        image.map(|it| format!("at {}", quoted(net.name(*it)))).unwrap_or_default()
    };
    for (words, verdict) in [
        (WELL_MARKED, found.map(|it| &it.well_marked)),
        (APART, found.map(|it| &it.non_interfering)),
    ] {
        let first = verdict.and_then(Verdict::evidence).and_then(|all| all.first());
        let is_hovered =
            card(ui, words, verdict, &at(first.and_then(|it| it.images.first())), |ui, all| {
                all.iter()
                    .take(MOST_OBJECTIONS)
                    .for_each(|it| _ = widgets::paragraph(ui, &it.sentence));
            });
        if let Some(first) = first.filter(|_| is_hovered) {
            view.light(editor, &first.nodes, &first.images, Ink::Accent);
        }
    }
    let verdict = found.map(|it| &it.locally_bisimilar);
    let bubble = verdict.and_then(Verdict::evidence).map(|it| Node::Place(it.bubble));
    let is_hovered = card(ui, LOCALLY, verdict, "", |ui, local| {
        widgets::paragraph(ui, local.describe(net));
        if widgets::link(ui, "Replay the difference").clicked() {
            stage.open_local(editor, view, local.bubble);
        }
    });
    if let Some(bubble) = bubble.filter(|_| is_hovered) {
        view.light(editor, &view.preimage(bubble), &[bubble], Ink::Accent);
    }
    let verdict = found.map(|it| &it.unfolding_criterion);
    let broken = verdict.and_then(Verdict::evidence);
    let is_hovered =
        card(ui, UNFOLDING, verdict, &at(broken.and_then(|it| it.images.first())), |ui, it| {
            widgets::paragraph(ui, &it.sentence);
        });
    if let Some(broken) = broken.filter(|_| is_hovered) {
        view.light(editor, &broken.nodes, &broken.images, Ink::Accent);
    }
    let verdict = found.map(|it| &it.reflects_markings);
    let is_hovered =
        card(ui, REFLECTS, verdict, "", |ui, it| _ = widgets::paragraph(ui, it.describe(net)));
    if let Some(missed) = verdict.and_then(Verdict::evidence).filter(|_| is_hovered) {
        let marked: Vec<Node> = missed.marking.marked().map(|(place, _)| place.into()).collect();
        view.light(editor, &[], &marked, Ink::Accent);
    }
}

/// Loads a run of the refined net into Play, where the abstract net follows it.
pub(super) fn play(editor: &mut Editor, view: &View, run: Run) {
    editor.game_mut(&view.sheet).into_iter().for_each(|game| game.load(run.iter().copied()));
    editor.set_mode(Mode::Play);
}
