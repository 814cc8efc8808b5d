//! The choices of R4 and A5, made by clicking arcs.

use egui::CursorIcon;
use refinet_core::net::Node;
use refinet_core::rules::Rule;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, DrawnArc, Hit, Ink};

use super::offers::{Offer, Offers};
use crate::editor::{Editor, Model, Pane};

#[derive(Default)]
pub(super) struct Choice {
    /// For A5: the place whose arc was clicked first, and the transition that the arc leads to.
    half_pair: Option<(Id, Id)>,
}

/// The offer that leaves something to choose.
fn open_offer<'a>(offers: &'a [Offer], chosen: Option<&(Rule, Vec<Id>)>) -> Option<&'a Offer> {
    offers.iter().find(|offer| match (offer.rule, &offer.change) {
        (Some(Rule::R4), Ok(_)) => true,
        (Some(Rule::A5), Ok(change)) => change.choice.len() > 1,
        (rule, _) => chosen.is_some_and(|chosen| Some(chosen.0) == rule),
    })
}

pub(super) fn hint(offers: &[Offer]) -> Option<&'static str> {
    Some(match open_offer(offers, None)?.rule? {
        Rule::R4 => {
            "Click a rule to apply it · R4 moves the blue arcs to the new place: click arcs to choose"
        }
        _ => {
            "Click a rule to apply it · for A5, click an input arc of each transition to pair the two"
        }
    })
}

/// The place in the choice of the pair that holds the place.
fn pair_of(offer: &Offer, place: &Id) -> Option<usize> {
    let change = offer.change.as_ref().ok()?;
    let class = change.fused.iter().find(|class| class.contains(place))?;
    change.choice.iter().position(|partner| class.contains(partner))
}

fn present_choice(offer: &Offer, offers: &Offers) -> Vec<Id> {
    let chosen = offers.chosen.as_ref().map(|chosen| &chosen.1);
    offer.change.as_ref().map(|it| &it.choice).ok().or(chosen).cloned().unwrap_or_default()
}

fn leads_into(offer: &Offer, model: &Model, arc: &DrawnArc) -> bool {
    offer.at.contains(&model.drawing.node(arc.to).id)
}

impl Choice {
    /// Takes back a pairing that was refused, since it could not be changed by clicking.
    pub(super) fn update(&mut self, editor: &mut Editor, offers: &mut Offers) {
        if editor.selection.len() < 2 {
            self.half_pair = None;
        }
        let all = offers.current(editor);
        let pairing =
            open_offer(&all, offers.chosen.as_ref()).filter(|it| it.rule == Some(Rule::A5));
        if let Some(why) = pairing.and_then(Offer::refusal) {
            editor.tell(format!("Those two cannot be paired. {why}"));
            offers.chosen = None;
        }
    }

    pub(super) fn gesture(&mut self, editor: &mut Editor, pane: &mut Pane, offers: &mut Offers) {
        let all = offers.current(editor);
        let Some((offer, model)) = open_offer(&all, offers.chosen.as_ref()).zip(pane.model(editor))
        else {
            return;
        };
        let arc_at = |point| match pane.hit(editor, point)? {
            Hit::Arc(id) => {
                model.drawing.find_arc(&id).filter(|arc| leads_into(offer, &model, arc))
            }
            _ => None,
        };
        if pane.canvas.pointer().and_then(arc_at).is_some() {
            editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        let Some(arc) = pane.canvas.clicked().and_then(arc_at) else { return };
        pane.canvas.claim();
        editor.ctx().request_repaint();
        let (from, to) = (model.id(arc.from), model.id(arc.to));
        let mut choice = present_choice(offer, offers);
        if offer.rule == Some(Rule::R4) {
            match choice.iter().position(|moved| *moved == from) {
                Some(_) if choice.len() == 1 => {
                    return editor.tell("One arc at least must move: click another one first.");
                }
                Some(index) => _ = choice.remove(index),
                None => choice.push(from),
            }
        } else {
            let Some((first, _)) = self.half_pair.take().filter(|half| half.1 != to) else {
                self.half_pair = Some((from, to));
                return;
            };
            if let Some((a, b)) = pair_of(offer, &first).zip(pair_of(offer, &from)) {
                choice.swap(a, b);
            }
        }
        offers.chosen = offer.rule.map(|rule| (rule, choice));
    }

    /// Arcs that move are blue and dashed; paired places share a colour and a number.
    pub(super) fn decorate(
        &self,
        offers: &Offers,
        all: &[Offer],
        model: &Model,
        decor: &mut Decor,
    ) {
        let Some(offer) = open_offer(all, offers.chosen.as_ref()) else { return };
        let choice = present_choice(offer, offers);
        let ends = offer.at.iter().filter_map(|id| model.net.find(id.as_str()));
        for (from, to) in ends.flat_map(|to: Node| model.net.preset(to).map(move |from| (from, to)))
        {
            let id = model.id(from);
            if offer.rule == Some(Rule::R4) && choice.contains(&id) {
                let look = decor.arc(from, to);
                (look.ink, look.dashed) = (Some(Ink::Accent), true);
            } else if let Some(pair) = pair_of(offer, &id) {
                let look = decor.arc(from, to);
                look.ink = Some(Ink::Hue(pair));
                look.dashed = self.half_pair.as_ref().is_some_and(|half| half.0 == id);
                decor.node(from).badge = Some(((pair + 1).to_string(), Ink::Hue(pair)));
            }
        }
    }
}
