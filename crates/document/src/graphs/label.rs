//! The text on an arrow.

use kurbo::{Point, Rect, Vec2};
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

use super::EVENT_TEXT;
use crate::scene::{Route, text_size};

const LINE_LETTERS: usize = 28;
const MOST_LINES: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct Label {
    /// Of each step, in full.
    pub(crate) names: Vec<String>,
    /// The names, broken into lines.
    pub(crate) text: String,
    pub(crate) is_cut: bool,
    pub(crate) at: Point,
}

impl Label {
    pub(super) fn of(events: &[usize], event_text: impl Fn(usize) -> String) -> Self {
        let names: Vec<String> = events.iter().map(|event| event_text(*event)).collect();
        let mut distinct: Vec<&str> = names.iter().map(String::as_str).collect();
        distinct.dedup();
        let (whole, mut lines) = (distinct.join(", ").replace('\n', " "), Vec::new());
        let mut rest = whole.as_str();
        while !rest.is_empty() && lines.len() < MOST_LINES {
            let (line, further) = rest.split_at(line_length(rest));
            lines.push(line.trim_end());
            rest = further;
        }
        let is_cut = !rest.is_empty();
        let text = lines.join("\n") + if is_cut { "…" } else { "" };
        Self { names, text, is_cut, at: Point::ZERO }
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::from_center_size(self.at, text_size(&self.text, EVENT_TEXT))
    }

    /// Moves it to where it covers least, on or beside the route and as near its middle as may be.
    pub(super) fn settle(&mut self, route: &Route, is_loop: bool, taken: &mut Taken) {
        let size = self.bounds().size();
        let covered = |at: Point| taken.area_in(Rect::from_center_size(at, size).inflate(2.0, 1.0));
        let spot = |side: f64, share| {
            let (at, heading) = route.along(share);
            let (across, half) = (heading.turn_90() * side, size / 2.0);
            at + Vec2::new(across.x * (half.width + 3.0), across.y * (half.height + 3.0))
        };
        let sides: &[f64] = if is_loop { &[-1.0] } else { &[0.0, 1.0, -1.0] };
        let spots =
            sides.iter().flat_map(|side| [0.5, 0.38, 0.62, 0.28, 0.72].map(|it| spot(*side, it)));
        let weighed = spots.filter(|at| at.is_finite()).map(|at| (covered(at), at));
        self.at = weighed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(route.start(), |(_, at)| at);
        taken.add(self.bounds());
    }
}

/// What labels should keep clear of.
#[derive(Default)]
pub(super) struct Taken(RTree<Rectangle<[f64; 2]>>);

impl Taken {
    pub(super) fn add(&mut self, rect: Rect) {
        if rect.is_finite() {
            self.0.insert(Rectangle::from_aabb(envelope(rect)));
        }
    }

    fn area_in(&self, rect: Rect) -> f64 {
        let near = self.0.locate_in_envelope_intersecting(envelope(rect));
        let corners = near.map(|other| (other.lower(), other.upper()));
        let areas =
            corners.map(|([x0, y0], [x1, y1])| Rect::new(x0, y0, x1, y1).intersect(rect).area());
        // An empty `sum` is -0, which would sort before 0.
        areas.fold(0.0, |all, next| all + next)
    }
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1])
}

/// A line ends between two names if it can, and else between two words.
fn line_length(text: &str) -> usize {
    let Some((most, _)) = text.char_indices().nth(LINE_LETTERS) else { return text.len() };
    let after = |gap: &str| text[..most].rfind(gap).map(|at| at + gap.len());
    after(", ").or_else(|| after(" ")).unwrap_or(most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_label_is_broken_between_names_and_says_if_it_is_cut() {
        let label = Label::of(&[0, 1], |event| format!("the reviewer number {event}"));
        assert_eq!(label.text, "the reviewer number 0,\nthe reviewer number 1");
        assert!(!label.is_cut);
        let label = Label::of(&[0], |_| "é".repeat(500));
        assert!(label.is_cut && label.text.ends_with("é…") && label.text.lines().count() == 5);
    }
}
