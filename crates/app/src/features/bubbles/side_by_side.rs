//! Two nets in place of the panes, with the play that tells them apart: a bubble's S1 and S2, or two
//! nets that were compared.

use std::sync::Arc;

use egui::{Align2, Ui, UiBuilder, vec2};
use refinet_core::graph::bisimulation::{Difference, Side};
use refinet_core::net::{PlaceId, Run, TransitionId};
use refinet_core::words::{quoted, sentence};
use refinet_core::{Budget, Verdict};
use refinet_document::figure::Figure;
use refinet_document::layout::{self, Options};
use refinet_document::levels::Abstraction;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use super::verdicts::MOST_MARKINGS;
use super::view::View;
use crate::canvas::{Camera, Canvas};
use crate::editor::{Editor, Game, Mode, Model, Pair, Remark};
use crate::job::Job;
use crate::theme::{self, Theme};
use crate::widgets;

const SIDES: [Side; 2] = [Side::Left, Side::Right];

struct Stage {
    models: [Model; 2],
    /// What is shown all the time.
    decors: [Decor; 2],
    sentence: String,
    difference: Option<Difference>,
    pair: Pair,
    /// At the end of the play that tells them apart.
    game: Game,
}

#[derive(Default)]
pub(super) struct SideBySide {
    /// It closes when any of these changes.
    opened_on: Option<((u64, u64), Id, Mode)>,
    job: Job<(), Stage>,
    cameras: [Camera; 2],
}

fn context(editor: &Editor) -> Option<((u64, u64), Id, Mode)> {
    Some((editor.revision(), editor.open_id().clone(), editor.mode()))
}

impl SideBySide {
    pub(super) fn open_local(&mut self, editor: &Editor, view: &View, bubble: PlaceId) {
        let seen = Arc::clone(&view.seen);
        self.open(editor, move |budget| Stage::local(&seen, bubble, budget));
    }

    pub(super) fn open_difference(
        &mut self,
        editor: &Editor,
        models: [Model; 2],
        difference: Difference,
    ) {
        let sentence = difference.describe(&models[0].sheet.name, &models[1].sheet.name);
        self.open(editor, |_| Stage::new(models, Default::default(), sentence, Some(difference)));
    }

    fn open(&mut self, editor: &Editor, work: impl FnOnce(&Budget) -> Stage + Send + 'static) {
        *self = Self { opened_on: context(editor), ..Self::default() };
        self.job.start(editor, (), work);
    }

    pub(super) fn update(&mut self, editor: &Editor) {
        if self.opened_on.is_some() && self.opened_on != context(editor) {
            *self = Self::default();
        }
    }

    pub(super) fn figures(&self, editor: &Editor) -> Vec<Figure> {
        let both = |(stage, game): (&Stage, &Game)| {
            let nets = SIDES.map(|side| {
                let model = &stage.models[side as usize];
                (model.sheet.name.as_str(), (*model.drawing).clone(), stage.decor(side, game))
            });
            Figure::of_nets(nets).named("The two nets side by side")
        };
        let shown = self.job.value_for(&()).zip(editor.playing());
        Vec::from_iter(shown.filter(|(stage, game)| stage.game.meaning == game.meaning).map(both))
    }

    /// Whether it is open.
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        let Some(stage) = self.job.poll(editor) else { return false };
        let goes_back = widgets::back_bar(ui, &stage.sentence, "Back to the net");
        let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.5);
        for ((side, rect), camera) in SIDES.into_iter().zip([left, right]).zip(&mut self.cameras) {
            let mut ui = ui.new_child(UiBuilder::new().id_salt(side).max_rect(rect));
            let model = &stage.models[side as usize];
            let bounds = model.drawing.bounds().map(|it| it.inflate(24.0, 0.0));
            let canvas =
                Canvas::show(&mut ui, &model.sheet.name, camera, bounds, editor.settings.show_grid);
            let decor = stage.decor(side, editor.host(&stage.game));
            let hit = canvas.clicked().and_then(|at| model.drawing.hit(at, canvas.reach()));
            if let Some(transition) = hit.and_then(|hit| hit.node()?.transition()) {
                editor.playing_mut().map(|game| game.fire(stage.pair.join(side, transition)));
            }
            canvas.paint(&canvas.view.scene(&model.drawing, &decor));
            let (corner, font) = (rect.min + vec2(20.0, 23.0), theme::bold(theme::TEXT));
            widgets::paint_line(
                &ui,
                corner,
                Align2::LEFT_CENTER,
                &model.sheet.name,
                font,
                Ink::Text,
                rect.width() - 40.0,
            );
        }
        ui.painter().vline(right.left(), right.y_range(), Theme::of(ui.ctx()).hairline());
        editor.hint(
            "Click an enabled transition to fire it · ← → step · Escape goes back to the net",
        );
        if goes_back {
            *self = Self::default();
        }
        true
    }
}

impl Stage {
    fn new(
        models: [Model; 2],
        decors: [Decor; 2],
        sentence: String,
        difference: Option<Difference>,
    ) -> Self {
        let pair = Pair(models.each_ref().map(|model| Arc::clone(&model.net)));
        let mut game = Game::apart(pair.clone());
        if let Some(difference) = &difference {
            game.load(play(difference, &pair));
            game.remark(game.at(), Remark::Parting("they part"));
        }
        Self { models, decors, sentence, difference, pair, game }
    }

    fn local(seen: &Abstraction, bubble: PlaceId, budget: &Budget) -> Self {
        let (nets, name) = (seen.morphism().local_nets(bubble), quoted(seen.net.name(bubble)));
        let models =
            [("S1: the bubble", &nets.s1), ("S2: its place", &nets.s2)].map(|(title, net)| {
                let mut sheet = Sheet::from_net(title, net);
                // Only closing the view stops a layout, and then nobody looks.
                _ = layout::lay_out(&mut sheet, &Options::default(), budget);
                Model::of(Arc::new(sheet))
            });
        // A sheet sorts its nodes by id, so the nets to play on are those of the models.
        let pairs = nets.map.id_pairs(&nets.s1, &nets.s2);
        let local = Abstraction::between(&models[0].sheet, &models[1].sheet, pairs);
        let mut decors: [Decor; 2] = Default::default();
        let mut verdict = None;
        if let Some(mut local) = local {
            let hue =
                seen.bubbles.iter().find(|it| it.image == bubble.into()).map_or(0, |it| it.hue);
            local.bubbles.iter_mut().for_each(|bubble| bubble.region.hue = hue);
            local.draw(&models[0].drawing, &mut decors[0]);
            local.tint_images(&mut decors[1]);
            verdict = Some(
                local.morphism().bisimilar_by_listing(&budget.clone().with_states(MOST_MARKINGS)),
            );
        }
        let sentence = match &verdict {
            Some(Verdict::Holds(_)) => {
                format!("The bubble {name} acts like its place: S1 and S2 are weakly bisimilar.")
            }
            Some(Verdict::Fails(_, difference)) => {
                sentence(difference.describe("its bubble", &format!("the place {name}")))
            }
            Some(Verdict::Undecided(reason)) => {
                format!("Whether S1 and S2 are bisimilar is undecided, because {reason}.")
            }
            None => String::new(),
        };
        Self::new(models, decors, sentence, verdict.and_then(|it| it.evidence().cloned()))
    }

    fn decor(&self, side: Side, game: &Game) -> Decor {
        let (mut decor, net) =
            (self.decors[side as usize].clone(), &self.models[side as usize].net);
        let marking = self.pair.markings(game.marking())[side as usize].clone();
        let rest = self.game.run().strip_prefix(&game.run()[..game.at()]);
        let next = rest.and_then(<[_]>::first).map(|step| self.pair.split(*step));
        match (self.difference.as_ref().filter(|_| rest.is_some()), next) {
            (_, Some((mover, transition))) => {
                decor.light((mover == side).then_some(transition), Ink::Accent)
            }
            (Some(difference), None) if difference.able == side => {
                decor.light(
                    difference.unmatched.iter().map(|edge| TransitionId::new(edge.event())),
                    Ink::Good,
                );
            }
            (Some(difference), None) => {
                let able = &self.models[difference.able as usize].net;
                let seen = difference
                    .unmatched
                    .iter()
                    .rev()
                    .find_map(|edge| able.label(TransitionId::new(edge.event())));
                decor.light(
                    net.transitions().filter(|it| seen.is_some() && net.label(*it) == seen),
                    Ink::Bad,
                );
            }
            (None, None) => decor.light(net.enabled(&marking), Ink::Good),
        }
        decor.marking = Some(marking);
        decor
    }
}

/// Both nets' steps in one order: in each round the leader's, then the follower's.
fn play(difference: &Difference, pair: &Pair) -> Run {
    let mut run = Run::new();
    for round in &difference.rounds {
        for side in [round.leader, round.leader.other()] {
            let edges = side.pick(&round.left, &round.right);
            run.extend(edges.iter().map(|edge| pair.join(side, TransitionId::new(edge.event()))));
        }
    }
    run
}
