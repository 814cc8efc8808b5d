//! What Play mode shows: tokens with their values, lit transitions, and the timeline.

use std::sync::Arc;

use egui::Ui;
use refinet_core::colour::{self, ColouredMarking, ColouredNet};
use refinet_core::net::{Node, TransitionId};
use refinet_document::colour::showing;
use refinet_document::scene::{Decor, Ink, Shape};

use super::game::{Game, Partner};
use super::picker::Choice;
use super::play::{Play, TRAVEL_SECONDS};
use super::{Colour, abstract_model};
use crate::canvas::Side;
use crate::editor::{Editor, Mode, Model};
use crate::widgets::{self, Timeline};

impl Colour {
    pub(super) fn partner(&self, editor: &Editor) -> Option<(&Game, &Partner)> {
        let (game, above) =
            (self.game(editor).filter(|_| editor.mode() == Mode::Play)?, abstract_model(editor)?);
        Some((game, game.partner.as_deref().filter(|it| it.meaning == above.meaning)?))
    }

    pub(super) fn partner_model(&mut self, editor: &Editor) -> Option<Model> {
        let (game, partner) = self.partner(editor)?;
        let (net, marking) =
            (Arc::clone(&partner.net), partner.mismatch.abstract_run.after(game.at).clone());
        Some(self.play.drawing(Side::Second, &abstract_model(editor)?, &net, marking))
    }

    pub(super) fn played_model(&mut self, editor: &Editor, model: &Model) -> Option<Model> {
        let game = self.game(editor).filter(|_| editor.mode() == Mode::Play)?;
        let (net, marking) = (Arc::clone(&game.net), game.marking().clone());
        Some(self.play.drawing(Side::Main, model, &net, marking))
    }

    pub(super) fn decorate_play(
        &self,
        editor: &Editor,
        model: &Model,
        side: Side,
        decor: &mut Decor,
    ) {
        let Some(game) = self.game(editor) else { return };
        let partner = self.partner(editor).map(|(_, partner)| partner);
        match (side, partner) {
            (Side::Main, _) => decor.marking = Some(game.marking().counts()),
            (Side::Second, Some(it)) if it.meaning == model.meaning => {
                decor.marking = Some(it.mismatch.abstract_run.after(game.at).counts())
            }
            _ => return,
        }
        let values = model
            .drawing
            .nodes()
            .iter()
            .flat_map(|node| node.caption.texts())
            .filter(|it| it.colour == Ink::Good.into());
        decor.under.extend(values.map(|it| Shape::Rect {
            rect: it.bounds().inflate(4.0, 0.0),
            corner: 5.0,
            fill: Some(Ink::Good.tint(14)),
            stroke: None,
        }));
        if let Some(partner) = partner.filter(|_| game.at == game.run.steps.len()) {
            return show_parting(game, partner, model, side, decor);
        }
        if side == Side::Second {
            return;
        }
        for (transition, choice) in
            model.net.transitions().zip(self.choices(editor).as_deref().unwrap_or_default())
        {
            let (ink, is_dashed, badge) = match choice {
                Err(_) => (Ink::Bad, false, Some("!".to_owned())),
                Ok(choice) if choice.labels.is_empty() => continue,
                Ok(choice) if choice.has_must_step => (
                    Ink::Good,
                    false,
                    Some(choice.labels.len()).filter(|it| *it > 1).map(|it| it.to_string()),
                ),
                Ok(choice) => (
                    Ink::Warning,
                    true,
                    Some(choice.labels.len()).filter(|it| *it > 1).map(|it| it.to_string()),
                ),
            };
            let look = decor.node(transition);
            (look.glow, look.tint, look.dashed, look.badge) =
                (Some(ink), Some(ink), is_dashed, badge.map(|text| (text, ink)));
        }
        if let Some((transition, since)) =
            self.play.travel.filter(|(it, _)| it.index() < model.net.transition_count())
        {
            let share = 2.0 * (editor.ctx().time() - since) / TRAVEL_SECONDS;
            let arcs = model
                .drawing
                .arcs_at(transition)
                .filter(|arc| share < 2.0 && (arc.to == transition.into()) == (share < 1.0));
            decor.over.extend(
                arcs.map(|arc| Shape::disc(arc.route.along(share.fract()).0, 4.5, Ink::Good)),
            );
        }
    }

    pub(super) fn show_timeline(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(game) = self.game(editor) else {
            return drop(widgets::muted(ui, "There is no run while an inscription has an error."));
        };
        let name = |index: usize| {
            let step = &game.run.steps[index - 1].0;
            format!(
                "{}{}",
                game.net.skeleton().name(step.transition()),
                if step.is_must() { "" } else { " ⊤" }
            )
        };
        let marks: Vec<_> =
            game.no_return.map(|step| (step, "no return", Ink::Bad)).into_iter().collect();
        let timeline = Timeline {
            steps: game.run.steps.len(),
            at: game.at,
            name: &name,
            ending: self.ending(editor, game),
            marks: &marks,
        };
        let stop = timeline.show(ui);
        if let Some((step, _)) = game
            .at
            .checked_sub(1)
            .map(|at| &game.run.steps[at])
            .filter(|_| ui.ui_contains_pointer())
        {
            editor.hint(format!("Step {}: {}", game.at, game.net.describe_step(step)));
        }
        if let Some(stop) = stop {
            editor.set_mode(Mode::Play);
            self.play.is_automatic = false;
            self.game_mut(editor).into_iter().for_each(|game| game.go_to(stop));
        }
    }

    fn ending(&self, editor: &Editor, game: &Game) -> Option<(&'static str, Ink)> {
        if self.partner(editor).is_some() {
            return Some(("they differ", Ink::Bad));
        }
        let choices = self.choices(editor).filter(|_| game.at == game.run.steps.len())?;
        let any = |test: fn(&Choice) -> bool| choices.iter().flatten().any(test);
        Some(match () {
            () if choices.iter().any(Result::is_err) => ("error", Ink::Bad),
            () if any(|it| it.has_must_step) => return None,
            () if game.net.goal() == Some(game.marking().counts()) => ("finished", Ink::Good),
            () if any(|it| !it.labels.is_empty()) => ("may be stuck", Ink::Warning),
            () => ("deadlock", Ink::Bad),
        })
    }
}

impl Play {
    /// The model with the marking's values beside its places.
    fn drawing(
        &mut self,
        side: Side,
        model: &Model,
        net: &ColouredNet,
        marking: ColouredMarking,
    ) -> Model {
        let kept = &mut self.drawn[side as usize];
        kept.take_if(|(sheet, shown, _)| !Arc::ptr_eq(sheet, &model.sheet) || *shown != marking);
        let (.., drawn) = kept.get_or_insert_with(|| {
            let mut drawn = Model::of(Arc::new(showing(&model.sheet, net, &marking)));
            drawn.meaning = model.meaning;
            (Arc::clone(&model.sheet), marking, drawn)
        });
        drawn.clone()
    }
}

/// Lights the step that one net can take, and its counterparts in the other.
fn show_parting(game: &Game, partner: &Partner, model: &Model, side: Side, decor: &mut Decor) {
    let is_refined = partner.mismatch.side == colour::Side::Refined;
    let (is_able, able) = (
        is_refined == (side == Side::Main),
        if is_refined { &game.net } else { &partner.net }.skeleton(),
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
