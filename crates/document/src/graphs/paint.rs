//! The shapes of a drawn graph.

use kurbo::{Point, Vec2};

use super::{EVENT_TEXT, GraphDrawing, Link, STATE_TEXT, StateLook};
use crate::model::ArcStyle;
use crate::scene::{
    ArcLook, Colour, FADED, Ink, LINE_HEIGHT, Outline, Route, Scene, Shape, Stroke, Text,
};

impl GraphDrawing {
    pub fn scene(
        &self,
        state_look: impl Fn(usize) -> StateLook,
        link_look: impl Fn(&Link) -> ArcLook,
    ) -> Scene {
        let (mut shapes, mut labels) = (Vec::new(), Vec::new());
        for link in &self.links {
            let look = link_look(link);
            if look.hidden {
                continue;
            }
            let opacity = if look.faded { 30 } else { 100 };
            let width = if look.ink.is_some() { 1.9 } else { 1.2 };
            let stroke =
                Stroke::new(look.ink.unwrap_or(Ink::Arc).faded(opacity), width).dashed(look.dashed);
            link.route.draw(ArcStyle::Plain, stroke, &mut shapes);
            let (rect, fill) = (link.label.bounds().inflate(2.0, 0.0), Some(Ink::Paper.faded(90)));
            labels.push(Shape::Rect { rect, corner: 4.0, fill, stroke: None });
            let colour = look.ink.unwrap_or(Ink::Muted).faded(opacity);
            let lines = centred(&link.label.text, link.label.at, EVENT_TEXT);
            labels.extend(lines.map(|line| line.colour(colour).into()));
        }
        shapes.append(&mut labels);
        for (state, (outline, text)) in self.states.iter().enumerate() {
            draw_state(*outline, text, state_look(state), &mut shapes);
        }
        shapes.into()
    }
}

fn draw_state(outline: Outline, text: &str, look: StateLook, shapes: &mut Vec<Shape>) {
    if look.hidden {
        return;
    }
    let (first, bounds) = (shapes.len(), outline.bounds());
    let ink = look.glow.or(look.tint).unwrap_or(Ink::Arc);
    if look.is_initial {
        let nowhere = Outline::Circle(Point::new(bounds.x0 - 24.0, bounds.center().y), 0.0);
        Route::bowed(nowhere, outline, 0.0).draw(
            ArcStyle::Plain,
            Stroke::new(Ink::Arc, 1.2),
            shapes,
        );
    }
    shapes.extend(look.glow.map(|glow| outline.shape(4.5, Some(glow.faded(24)), None)));
    let fill = look.tint.map_or(Colour::from(Ink::Surface), |tint| tint.tint(13));
    shapes.push(outline.shape(0.0, Some(fill), Some(Stroke::new(ink, 1.4).dashed(look.dashed))));
    shapes.extend(look.is_final.then(|| outline.shape(-3.0, None, Some(Stroke::new(ink, 1.0)))));
    shapes.extend(centred(text, outline.centre(), STATE_TEXT).map(Shape::from));
    if let Some((note, ink)) = look.note {
        let under = Point::new(bounds.center().x, bounds.y1 + 11.0);
        shapes.push(Text::new(note, under).size(EVENT_TEXT).bold().colour(ink).into());
    }
    if look.faded {
        shapes[first..].iter_mut().for_each(|shape| shape.fade(FADED));
    }
}

fn centred(text: &str, centre: Point, size: f64) -> impl Iterator<Item = Text> {
    let above_middle = (text.lines().count() as f64 - 1.0) / 2.0;
    text.lines().enumerate().map(move |(row, line)| {
        let down = Vec2::new(0.0, (row as f64 - above_middle) * LINE_HEIGHT * size);
        Text::new(line, centre + down).size(size)
    })
}
