//! The picture card of each rule: beside its chip, and all together.

use egui::{Align2, Area, Order, RichText, Sense, Ui, vec2};
use foldhash::HashMap;
use kurbo::{Point, Vec2};
use refinet_core::rules::{Effect, Rule};
use refinet_core::words::sentence;
use refinet_document::levels::Filling;
use refinet_document::levels::derivation::picture;
use refinet_document::scene::{Decor, Drawing, Ink, Scene, Text};

use super::offers::{Offer, title};
use crate::canvas::paint_fitted;
use crate::editor::Editor;
use crate::theme::{self, Theme};
use crate::widgets::{dialog, inked, muted, paragraph, section};

const WIDTH: f32 = 236.0;
const COLUMNS: usize = 4;

pub(super) fn ink(rule: Option<Rule>) -> Ink {
    match rule.map(|rule| rule.about().effect) {
        Some(Effect::Extends) => Ink::Good,
        _ => Ink::Accent,
    }
}

#[derive(Default)]
pub(super) struct Book {
    pub(super) is_open: bool,
    pictures: HashMap<Rule, Scene>,
}

impl Book {
    /// The card of an offer, on the far side of the column of chips.
    pub(super) fn explain(&mut self, ui: &Ui, offer: &Offer, chips: egui::Rect, on_right: bool) {
        let screen = ui.ctx().content_rect().shrink(WIDTH + 34.0);
        let fits_left = chips.left() > screen.left();
        let (at, pivot) = if on_right && chips.right() < screen.right() || !fits_left {
            (chips.right_top() + vec2(8.0, 0.0), Align2::LEFT_TOP)
        } else {
            (chips.left_top() - vec2(8.0, 0.0), Align2::RIGHT_TOP)
        };
        let area = Area::new(ui.scope_id().with(("card", &offer.title))).order(Order::Tooltip);
        area.fixed_pos(at).pivot(pivot).interactable(false).fade_in(false).show(ui.ctx(), |ui| {
            Theme::of(ui.ctx()).floating().corner_radius(12).inner_margin(12).show(ui, |ui| {
                ui.set_width(WIDTH);
                ui.spacing_mut().item_spacing.y = 6.0;
                if let Some(why) = offer.refusal() {
                    inked(ui, format!("It does not fit here. {why}"), Ink::Bad);
                }
                for warning in offer.change.iter().flat_map(|change| &change.warnings) {
                    inked(ui, sentence(warning), Ink::Warning);
                }
                match (offer.rule, &offer.filling) {
                    (Some(rule), _) => self.card(ui, rule),
                    (_, Some(Filling::Pattern(pattern))) => {
                        _ = paragraph(ui, pattern.explanation())
                    }
                    _ => _ = paragraph(ui, COPYING),
                }
            });
        });
    }

    pub(super) fn show(&mut self, editor: &Editor) {
        let mut is_open = self.is_open;
        dialog(editor.ctx(), "The rules", &mut is_open, COLUMNS as f32 * WIDTH, |ui| {
            for (effect, heading) in [
                (Effect::Refines, "Refining: the new nodes form a bubble"),
                (Effect::Abstracts, "Abstracting: the nodes become one"),
                (Effect::Extends, "Extending: the new nodes stand beside the old"),
            ] {
                section(ui, heading);
                let rules: Vec<Rule> = Rule::ALL
                    .iter()
                    .copied()
                    .filter(|rule| rule.about().effect == effect)
                    .collect();
                for row in rules.chunks(COLUMNS) {
                    ui.add_space(6.0);
                    ui.spacing_mut().item_spacing = vec2(20.0, 5.0);
                    ui.columns(COLUMNS, |columns| {
                        columns
                            .iter_mut()
                            .zip(row)
                            .for_each(|(ui, rule)| _ = ui.vertical(|ui| self.card(ui, *rule)));
                    });
                }
            }
        });
        self.is_open = is_open;
    }

    fn card(&mut self, ui: &mut Ui, rule: Rule) {
        let theme = Theme::of(ui.ctx());
        ui.label(RichText::new(title(rule)).font(theme::bold(theme::TEXT)));
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 150.0), Sense::hover());
        ui.painter().rect(
            rect,
            8.0,
            theme.ink(Ink::Paper),
            theme.hairline(),
            egui::StrokeKind::Inside,
        );
        let scene = self.pictures.entry(rule).or_insert_with(|| before_and_after(rule));
        paint_fitted(ui.painter(), rect.shrink(2.0), scene);
        paragraph(ui, rule.about().explanation);
        muted(ui, format!("Formally: {}", rule.about().term));
    }
}

const COPYING: &str = "A copy of that net fills this node. It stays linked, so that an edit to \
    either changes both, and every other copy.";

fn before_and_after(rule: Rule) -> Scene {
    const BETWEEN: f64 = 110.0;
    let mut whole = Scene::default();
    for (index, (sheet, lit)) in picture(rule).into_iter().flatten().enumerate() {
        let (drawing, mut decor) = (Drawing::new(&sheet), Decor::default());
        for node in lit.iter().filter_map(|id| drawing.find(id)) {
            decor.node(node.node).tint = Some(ink(Some(rule)));
        }
        let bounds = drawing.bounds().unwrap_or_default();
        let x = if index == 0 { -bounds.x1 - BETWEEN / 2.0 } else { BETWEEN / 2.0 - bounds.x0 };
        whole.append(drawing.scene(&decor), Vec2::new(x, -bounds.center().y));
    }
    whole.push(Text::new("→", Point::ZERO).size(44.0).colour(Ink::Muted));
    whole
}
