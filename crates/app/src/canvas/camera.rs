//! Which part of a scene is on view, and how the wheel and drags change that.

use egui::{Pos2, Response, Ui};
use kurbo::{Point, Rect, Vec2};
use refinet_document::scene::{Decor, Detail, Drawing, Scene};

const ZOOM_RANGE: (f64, f64) = (0.002, 8.0);
/// Kept free round fitted content, in points.
const MARGIN: egui::Vec2 = egui::vec2(28.0, 54.0);
/// The time in which a glide covers two thirds of its way.
const GLIDE_SECONDS: f64 = 0.06;

/// Further out, a net is dust with a few names on it.
const LEGIBLE: f64 = 0.28;
/// Down to here, what the window points at can be told from its neighbours.
const NAMED: f64 = 0.42;
/// At which a net that cannot be shown whole is read.
const READABLE: f64 = 0.55;

/// Maps between the scene and the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    pub(crate) rect: egui::Rect,
    pub(crate) centre: Point,
    pub(crate) zoom: f64,
}

impl Viewport {
    /// Shows all of `content`, at no more than its natural size.
    pub(crate) fn fitting(content: Rect, rect: egui::Rect, margin: egui::Vec2) -> Self {
        Self::filling(content, rect, margin, 1.0)
    }

    /// The zoom at which a canvas of this size shows all of `content`.
    pub(crate) fn zoom_for(content: Rect, size: egui::Vec2) -> f64 {
        Self::fitting(content, egui::Rect::from_min_size(Pos2::ZERO, size), MARGIN).zoom
    }

    fn filling(content: Rect, rect: egui::Rect, margin: egui::Vec2, largest: f64) -> Self {
        let room = (rect.size() - 2.0 * margin).max(rect.size() * 0.75);
        let zoom = (f64::from(room.x) / content.width().max(1.0))
            .min(f64::from(room.y) / content.height().max(1.0));
        Self { rect, centre: content.center(), zoom: zoom.clamp(ZOOM_RANGE.0 / 100.0, largest) }
    }

    pub(crate) fn to_screen(self, point: Point) -> Pos2 {
        let away = (point - self.centre) * self.zoom;
        self.rect.center() + egui::vec2(away.x as f32, away.y as f32)
    }

    pub(crate) fn to_world(self, position: Pos2) -> Point {
        self.centre + vector(position - self.rect.center()) / self.zoom
    }

    pub(crate) fn rect_to_screen(self, rect: Rect) -> egui::Rect {
        egui::Rect::from_two_pos(
            self.to_screen(rect.origin()),
            self.to_screen(Point::new(rect.x1, rect.y1)),
        )
    }

    pub(crate) fn visible(self) -> Rect {
        Rect::from_points(self.to_world(self.rect.min), self.to_world(self.rect.max))
    }

    /// What shows of a net, with its names at a size that can be read.
    pub(crate) fn scene(self, drawing: &Drawing, decor: &Decor) -> Scene {
        drawing.scene_at(self.visible(), self.zoom, self.detail(), decor)
    }

    pub(crate) fn detail(self) -> Detail {
        match self.zoom {
            ..0.2 => Detail::Outlines,
            ..0.34 => Detail::NoText,
            _ => Detail::Full,
        }
    }
}

fn vector(screen: egui::Vec2) -> Vec2 {
    Vec2::new(screen.x.into(), screen.y.into())
}

#[derive(Clone, Copy, Debug, Default)]
enum Aim {
    /// As `Fit`, but a net that would be dust is shown at its start.
    #[default]
    Open,
    /// Keeps all in view as the content and the canvas change, until the user takes over.
    Fit,
    /// As `Fit` down to this zoom, and from there on as much as there is room for round the area.
    Follow(Rect, f64),
    Reveal(Rect),
    At(Point, f64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Camera {
    aim: Aim,
    /// `None` until it is first shown.
    now: Option<(Point, f64)>,
    /// Whether fitting may make the content larger than life, as for a projector.
    pub(crate) magnifies: bool,
    /// Where to begin reading.
    pub(crate) start: Option<Point>,
    pub(super) drag_from: Option<Point>,
}

impl Camera {
    pub(crate) fn fit(&mut self) {
        self.aim = Aim::Fit;
    }

    /// Stops following the content, so that an edit does not move the view.
    pub(crate) fn hold(&mut self) {
        if let (Aim::Open | Aim::Fit | Aim::Follow(..), Some((centre, zoom))) = (self.aim, self.now)
        {
            self.aim = Aim::At(centre, zoom);
        }
    }

    /// Shows all if that can be read, and else the start.
    pub(crate) fn reopen(&mut self) {
        (self.aim, self.start) = (Aim::Open, None);
    }

    /// After an edit that made the net grow there: the zoom gives way a little at most.
    pub(crate) fn follow(&mut self, area: Rect) {
        let zoom = self.zoom().min(1.0);
        self.aim = Aim::Follow(area, (0.8 * zoom).max(READABLE.min(zoom)));
    }

    /// After a part was folded or opened there: shows all if that can be read, and else the part.
    pub(crate) fn attend(&mut self, area: Rect) {
        self.aim = Aim::Follow(area, READABLE);
    }

    /// For a canvas that has become smaller. A camera that follows the content needs no telling.
    pub(crate) fn keep_in_view(&mut self, area: Rect) {
        if let Aim::At(..) = self.aim {
            self.reveal(area);
        }
    }

    /// Moves no further than it must to show the area at a size that can be read.
    pub(crate) fn reveal(&mut self, area: Rect) {
        self.aim = Aim::Reveal(area);
    }

    pub(crate) fn zoom(&self) -> f64 {
        self.now.map_or(1.0, |(_, zoom)| zoom)
    }

    pub(crate) fn zoom_to(&mut self, zoom: f64) {
        self.aim = Aim::At(
            self.now.map_or(Point::ZERO, |(centre, _)| centre),
            zoom.clamp(ZOOM_RANGE.0, ZOOM_RANGE.1),
        );
    }

    pub(crate) fn jump_to(&mut self, centre: Point) {
        self.set(centre, self.zoom());
    }

    fn set(&mut self, centre: Point, zoom: f64) {
        (self.aim, self.now) = (Aim::At(centre, zoom), Some((centre, zoom)));
    }

    pub(super) fn steer(
        &mut self,
        ui: &Ui,
        response: &Response,
        content: Option<Rect>,
        is_panning: bool,
    ) -> Viewport {
        if response.dragged() {
            self.hold();
        }
        let mut view = self.glide(ui, response.rect, content);
        let before = view;
        if is_panning {
            view.centre -= vector(response.drag_delta()) / view.zoom;
        }
        if let Some(pointer) = response.hover_pos() {
            let (pinch, scroll) = ui.input_mut(|input| {
                (input.zoom_delta(), std::mem::take(&mut input.smooth_scroll_delta))
            });
            let (pan, wheel) = if super::scrolling::pans(ui.ctx()) {
                (scroll, 0.0)
            } else {
                (egui::vec2(scroll.x, 0.0), scroll.y)
            };
            let factor = f64::from(pinch) * (f64::from(wheel) / 240.0).exp();
            if factor != 1.0 {
                let anchor = view.to_world(pointer);
                view.zoom = (view.zoom * factor).clamp(ZOOM_RANGE.0.min(view.zoom), ZOOM_RANGE.1);
                view.centre += anchor - view.to_world(pointer);
            }
            view.centre -= vector(pan) / view.zoom;
        }
        if view != before {
            self.set(view.centre, view.zoom);
        }
        view
    }

    fn glide(&mut self, ui: &Ui, rect: egui::Rect, content: Option<Rect>) -> Viewport {
        let (centre, zoom) = self.now.unwrap_or((Point::ZERO, 1.0));
        let now = Viewport { rect, centre, zoom };
        // On a projector the pane's title is larger too.
        let (largest, margin) =
            if self.magnifies { (3.0, MARGIN * egui::vec2(1.0, 1.4)) } else { (1.0, MARGIN) };
        let all = content.map_or(now, |content| Viewport::filling(content, rect, margin, largest));
        let goal = match self.aim {
            Aim::Open => match self.start.zip(content).filter(|_| all.zoom < LEGIBLE) {
                Some((centre, content)) => {
                    within(Viewport { rect, centre, zoom: READABLE }, content)
                }
                None => all,
            },
            Aim::Fit => all,
            Aim::Follow(area, least) => {
                let zoom = least.min(Viewport::fitting(area, rect, margin).zoom.max(LEGIBLE));
                match content.filter(|_| all.zoom < 0.8 * zoom) {
                    Some(content) => {
                        within(Viewport { rect, centre: area.center(), zoom }, content)
                    }
                    None => all,
                }
            }
            Aim::At(centre, zoom) => Viewport { rect, centre, zoom },
            Aim::Reveal(area) => {
                let mut goal = revealing(now, area);
                if let Some(content) = content.filter(|_| goal.zoom != now.zoom) {
                    goal = within(goal, content.union(area));
                }
                self.aim = Aim::At(goal.centre, goal.zoom);
                goal
            }
        };
        let is_there =
            goal.centre.distance(centre) * zoom < 1.0 && (goal.zoom / zoom - 1.0).abs() < 0.004;
        // What is first shown, or first has room, appears in its place.
        let view = if is_there || self.now.is_none() || ui.ctx().cumulative_frame_nr() < 4 {
            goal
        } else {
            ui.ctx().request_repaint();
            let share = 1.0 - (-f64::from(ui.input(|input| input.stable_dt)) / GLIDE_SECONDS).exp();
            Viewport {
                rect,
                centre: centre.lerp(goal.centre, share),
                zoom: zoom * (goal.zoom / zoom).powf(share),
            }
        };
        self.now = Some((view.centre, view.zoom));
        view
    }
}

/// Shifted so that no room is wasted beyond the content.
fn within(view: Viewport, content: Rect) -> Viewport {
    let half = Viewport { rect: view.rect.shrink2(MARGIN), ..view }.visible().size() / 2.0;
    let held = |at: f64, low: f64, high: f64| {
        if low < high { at.clamp(low, high) } else { low.midpoint(high) }
    };
    let centre = Point::new(
        held(view.centre.x, content.x0 + half.width, content.x1 - half.width),
        held(view.centre.y, content.y0 + half.height, content.y1 - half.height),
    );
    Viewport { centre, ..view }
}

fn revealing(view: Viewport, area: Rect) -> Viewport {
    let fitted = Viewport::fitting(area, view.rect, MARGIN);
    if view.zoom < NAMED.min(fitted.zoom) || fitted.zoom < view.zoom.min(1.0) {
        return Viewport { zoom: fitted.zoom.min(view.zoom.max(0.8)), ..fitted };
    }
    let seen = Viewport { rect: view.rect.shrink2(MARGIN), ..view }.visible();
    let shift = |low: f64, high: f64| low.min(0.0) + high.max(0.0);
    let by = Vec2::new(
        shift(area.x0 - seen.x0, area.x1 - seen.x1),
        shift(area.y0 - seen.y0, area.y1 - seen.y1),
    );
    Viewport { centre: view.centre + by, ..view }
}
