//! Small pictures, drawn as lines so that they are sharp at any scale.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Icon {
    ToStart,
    Back,
    Forward,
    ToEnd,
    Close,
    Plus,
    ChevronUp,
    ChevronDown,
    Leftwards,
    Rightwards,
    Panes,
    Pointer,
    Place,
    Transition,
    Arc,
    Token,
    Note,
}

impl Icon {
    pub(crate) fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let stroke = Stroke::new(1.5, colour);
        let points = |offsets: &[(f32, f32)]| {
            offsets.iter().map(|(x, y)| centre + vec2(*x, *y)).collect::<Vec<_>>()
        };
        let line = |offsets: &[(f32, f32)]| Shape::line(points(offsets), stroke);
        let solid =
            |offsets: &[(f32, f32)]| Shape::convex_polygon(points(offsets), colour, Stroke::NONE);
        let triangle = |tip: f32, base: f32| solid(&[(tip, 0.0), (base, 6.0), (base, -6.0)]);
        let bar = |x: f32| line(&[(x, -6.5), (x, 6.5)]);
        let ring = Shape::circle_stroke(centre, 7.0, stroke);
        painter.extend(match self {
            Self::ToStart => vec![bar(-6.5), triangle(-4.0, 6.5)],
            Self::Back => vec![triangle(-5.5, 5.0)],
            Self::Forward => vec![triangle(5.5, -5.0)],
            Self::ToEnd => vec![bar(6.5), triangle(4.0, -6.5)],
            Self::Close => {
                vec![line(&[(-4.0, -4.0), (4.0, 4.0)]), line(&[(-4.0, 4.0), (4.0, -4.0)])]
            }
            Self::Plus => vec![line(&[(-5.0, 0.0), (5.0, 0.0)]), line(&[(0.0, -5.0), (0.0, 5.0)])],
            Self::ChevronUp => vec![line(&[(-4.5, 2.0), (0.0, -2.5), (4.5, 2.0)])],
            Self::ChevronDown => vec![line(&[(-4.5, -2.0), (0.0, 2.5), (4.5, -2.0)])],
            Self::Leftwards | Self::Rightwards => {
                let tip = if self == Self::Leftwards { -1.5 } else { 1.5 };
                [-2.5, 2.5].map(|x| line(&[(x - tip, -3.5), (x + tip, 0.0), (x - tip, 3.5)])).into()
            }
            Self::Panes => {
                let frame = Rect::from_center_size(centre, vec2(14.0, 12.0));
                vec![
                    Shape::rect_stroke(frame, 2.0, stroke, StrokeKind::Middle),
                    line(&[(-7.0, -1.5), (7.0, -1.5)]),
                ]
            }
            Self::Pointer => vec![Shape::closed_line(
                points(&[(-5.0, -7.0), (6.5, 1.5), (0.5, 2.5), (-3.0, 7.0)]),
                stroke,
            )],
            Self::Place => vec![ring],
            Self::Transition => vec![Shape::rect_stroke(
                Rect::from_center_size(centre, vec2(14.0, 14.0)),
                2.5,
                stroke,
                StrokeKind::Middle,
            )],
            Self::Arc => vec![
                line(&[(-6.5, 6.5), (3.0, -3.0)]),
                solid(&[(7.0, -7.0), (4.8, 0.8), (-0.8, -4.8)]),
            ],
            Self::Token => vec![ring, Shape::circle_filled(centre, 3.0, colour)],
            Self::Note => [(-5.0, 7.0), (0.0, 7.0), (5.0, 1.0)]
                .map(|(y, end)| line(&[(-7.0, y), (end, y)]))
                .into(),
        });
    }
}
