//! What Play adds for a coloured net: the tokens' values, why a transition is disabled, and the
//! abstract net in step with it.

use std::sync::Arc;

use egui::CursorIcon;
use refinet_core::colour::{self, ColouredMarking, ColouredNet, Enabling, Mismatch};
use refinet_core::net::{Node, TransitionId};
use refinet_core::words::{counted, quoted, sentence};
use refinet_document::colour::showing;
use refinet_document::model::Sheet;
use refinet_document::scene::{Decor, Ink, Shape};

use super::rules::{Choice, Coloured, values};
use super::{Colour, abstract_model};
use crate::canvas::Side;
use crate::editor::{Editor, Ending, Game, Meaning, Mode, Model, Pane};
use crate::job::Job;

#[derive(Default)]
pub(super) struct Play {
    choices: Job<(Meaning, ColouredMarking), Arc<[Choice]>>,
    /// It counts for as long as the run ends where the two part.
    pub(super) partner: Option<Arc<Partner>>,
    /// Each pane's drawing, with the sheet and the marking that it shows.
    drawn: [Option<(Arc<Sheet>, ColouredMarking, Model)>; 2],
}

/// The abstract net, which keeps step until the two part.
pub(super) struct Partner {
    pub(super) meaning: Meaning,
    pub(super) net: Arc<ColouredNet>,
    pub(super) mismatch: Mismatch,
    pub(super) explanation: String,
}

/// The game on the open net, while that is coloured and being played.
pub(super) fn in_play(editor: &Editor) -> Option<(&Game, &Coloured)> {
    let game = editor.game(editor.open_id()).filter(|_| editor.mode() == Mode::Play)?;
    Some((game, game.rules_of_kind()?))
}

impl Play {
    pub(super) fn update(&mut self, editor: &Editor) -> Option<()> {
        let Some((game, rules)) = in_play(editor) else {
            self.choices.clear();
            return None;
        };
        let (net, marking) = (Arc::clone(&rules.net), values(game.stop())?);
        let (key, from) = ((game.meaning, marking.clone()), marking.clone());
        let found = self.choices.ensure(editor, key, move |it| Choice::all(&net, &from, it))?;
        rules.learn(marking.clone(), Arc::clone(found));
        Some(())
    }

    fn partner(&self, editor: &Editor) -> Option<Arc<Partner>> {
        let ((game, _), above) = (in_play(editor)?, abstract_model(editor)?);
        let has_parted = matches!(game.ending(game.run().len()), Some(Ending::Parting(_)));
        self.partner.clone().filter(|it| has_parted && it.meaning == above.meaning)
    }

    pub(super) fn partner_model(&mut self, editor: &Editor) -> Option<Model> {
        let partner = self.partner(editor)?;
        let marking = partner.mismatch.abstract_run.after(in_play(editor)?.0.at());
        Some(self.drawing(Side::Second, &abstract_model(editor)?, &partner.net, marking))
    }

    /// The model with the marking's values beside its places.
    fn drawing(
        &mut self,
        side: Side,
        model: &Model,
        net: &ColouredNet,
        marking: &ColouredMarking,
    ) -> Model {
        let kept = &mut self.drawn[side as usize];
        kept.take_if(|(sheet, shown, _)| !Arc::ptr_eq(sheet, &model.sheet) || shown != marking);
        let (.., drawn) = kept.get_or_insert_with(|| {
            let mut drawn = Model::of(Arc::new(showing(&model.sheet, net, marking)));
            drawn.meaning = model.meaning;
            (Arc::clone(&model.sheet), marking.clone(), drawn)
        });
        drawn.clone()
    }

    pub(super) fn decorate(&self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        let (Some((game, rules)), partner) = (in_play(editor), self.partner(editor)) else {
            return;
        };
        let is_parted = partner.is_some() && game.is_at_end();
        match (side, &partner) {
            // Without a marking, the game is shown as any other.
            (Side::Main, _) => decor.marking = is_parted.then(|| game.marking().clone()),
            (Side::Second, Some(it)) if it.meaning == model.meaning => {
                decor.marking = Some(it.mismatch.abstract_run.after(game.at()).counts())
            }
            _ => return,
        }
        let texts = model.drawing.nodes().iter().flat_map(|node| node.caption.texts());
        decor.under.extend(texts.filter(|it| it.colour == Ink::Good.into()).map(|it| {
            Shape::Rect {
                rect: it.bounds().inflate(4.0, 0.0),
                corner: 5.0,
                fill: Some(Ink::Good.tint(14)),
                stroke: None,
            }
        }));
        if let Some(partner) = partner.filter(|_| is_parted) {
            show_parting(&rules.net, &partner, model, side, decor);
        } else if let Some(choices) = rules.choices(game.stop()).filter(|_| side == Side::Main) {
            for failed in model.net.transitions().filter(|it| choices[it.index()].enabling.is_err())
            {
                let look = decor.node(failed);
                (look.glow, look.tint) = (Some(Ink::Bad), Some(Ink::Bad));
                look.badge = Some(("!".to_owned(), Ink::Bad));
            }
        }
    }
}

impl Colour {
    pub(super) fn play_gesture(&mut self, editor: &mut Editor, pane: &mut Pane) {
        let Some(((game, rules), model)) = in_play(editor).zip(editor.model()) else {
            let advice = "Mend the errors under Checks to play this net";
            return editor.hint(if self.complaints.is_empty() { "" } else { advice });
        };
        pane.shown =
            values(game.stop()).map(|it| self.play.drawing(Side::Main, &model, &rules.net, it));
        let hovered =
            pane.canvas.pointer().and_then(|at| pane.hit(editor, at)?.node()?.transition());
        let partner = self.play.partner(editor).filter(|_| game.is_at_end());
        if let Some((transition, choices)) = hovered.zip(rules.choices(game.stop())) {
            explain(editor, &model, transition, &choices[transition.index()]);
        }
        partner.into_iter().for_each(|partner| editor.hint(&partner.explanation));
    }
}

fn explain(editor: &mut Editor, model: &Model, transition: TransitionId, choice: &Choice) {
    let name = quoted(model.net.name(transition));
    let hint = match &choice.enabling {
        Err(failure) => sentence(failure),
        Ok(Enabling::Disabled(why, place)) => {
            editor.light(model, *place, Ink::Bad);
            sentence(format!("{name} {why}"))
        }
        Ok(Enabling::Steps(_)) => {
            editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
            let how =
                if choice.is_sure() { "is enabled" } else { "may be enabled: its guard is ⊤" };
            match &choice.bindings[..] {
                [only] if only.label.is_empty() => format!("{name} {how} · click to fire it"),
                [only] => format!("{name} {how} · click to fire it with {}", only.label),
                all => format!(
                    "{name} {how} · click to choose among {}",
                    counted(all.len(), "binding")
                ),
            }
        }
    };
    editor.hint(hint);
}

/// Lights the step that one net can take, and its counterparts in the other.
fn show_parting(
    net: &ColouredNet,
    partner: &Partner,
    model: &Model,
    side: Side,
    decor: &mut Decor,
) {
    let is_refined = partner.mismatch.side == colour::Side::Refined;
    let (is_able, able) = (
        is_refined == (side == Side::Main),
        if is_refined { net } else { &partner.net }.skeleton(),
    );
    let Some((step, _)) = &partner.mismatch.unmatched else {
        let marked: Vec<_> =
            decor.marking.iter().flat_map(|it| it.marked()).map(|(place, _)| place).collect();
        return decor.light(marked, if is_able { Ink::Good } else { Ink::Bad });
    };
    let action = able.label(step.transition()).ok_or(able.id(step.transition()));
    let is_meant = |it: &TransitionId| {
        if is_able {
            *it == step.transition()
        } else {
            model.net.label(*it).ok_or(model.net.id(*it)) == action
        }
    };
    let (word, ink) = match (is_able, is_refined) {
        (true, true) => ("may fire", Ink::Good),
        (true, false) => ("promised", Ink::Good),
        (false, true) => ("ruled out", Ink::Bad),
        (false, false) => ("not promised", Ink::Bad),
    };
    for node in model.net.transitions().filter(is_meant).map(Node::from) {
        decor.light([node], ink);
        decor.node(node).badge = Some((word.to_owned(), ink));
    }
}
