//! The checks on a defender that is composed with an attacker.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::compose::visibility::Attack;
use refinet_core::net::{Net, Run};
use refinet_core::words::{quoted, sentence};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::arguments::{conclusion, hypotheses, light, replay};
use super::findings::SquareFindings;
use crate::editor::{Editor, Model};
use crate::widgets::{self, Check, Outcome};

const NNV: &str = "NNV: beside the defender, the attacker reaches the same markings as alone, so reaching one tells it nothing.";
const SNNV: &str =
    "SNNV: beside the defender, the attacker also sees the same sequences of markings as alone.";

pub(super) fn cards(
    ui: &mut Ui,
    editor: &mut Editor,
    model: &Model,
    found: &SquareFindings,
    attack: &Attack,
) {
    let Some(side) = model.sheet.composition.attacker() else { return };
    let (attacker, own) = (&model.sheet.composition.parts()[side], &found.square.sides[side]);
    let (name, whole) = (quoted(&own.name), &found.square.whole.net);
    let mut searched =
        |ui: &mut Ui, verdict: &Verdict<Run>, text: &str, sheet: &Id, net: &Net| match verdict {
            Verdict::Holds(_) => {}
            Verdict::Undecided(why) => drop(widgets::muted(ui, sentence(why))),
            Verdict::Fails(_, run) => {
                widgets::paragraph(ui, text);
                if widgets::link(ui, "Replay the run").clicked() {
                    replay(editor, sheet, net, run);
                }
            }
        };
    for (title, term, definition, verdict) in [
        (format!("{name} reaches all that it would alone"), "NNV", NNV, &attack.nnv),
        (format!("{name} sees the runs that it would alone"), "SNNV", SNNV, &attack.snnv),
    ] {
        let check =
            Check::new(Outcome::of(Some(verdict)), &title).detail(term).definition(definition);
        check.show_folding(ui, verdict.holds() == Some(false), |ui| {
            searched(
                ui,
                verdict,
                &format!("Alone, {name} has a run that the defender prevents."),
                attacker,
                &own.net,
            );
            hypotheses(ui, &attack.argument);
        });
    }
    let title = format!("{name} cannot knowingly halt the whole");
    let check = Check::new(Outcome::of(Some(&attack.unblockable)), &title);
    check.show_folding(ui, false, |ui| {
        let text =
            format!("There is a marking that {name} recognises, and in which only it can move.");
        searched(ui, &attack.unblockable, &text, &found.whole, whole);
        widgets::muted(
            ui,
            "The condition of the thesis’s Proposition 52, looked for in the whole.",
        );
    });
    let exposure = &attack.exposure;
    if !exposure.places.is_empty() {
        let title =
            format!("The interface gives away {}", whole.names(exposure.places.iter().copied()));
        if conclusion(ui, &title, &exposure.argument, false).contains_pointer() {
            light(
                editor,
                &found.whole,
                exposure.places.iter().map(|place| whole.id(*place)),
                Ink::Warning,
            );
        }
    }
}
