//! Whether scrolling pans or zooms: two fingers pan, and a wheel zooms.

use egui::{Context, Event, Id, MouseWheelSource, MouseWheelUnit, Vec2};

use crate::settings::Scrolling;

/// Fingers now and then move just as a wheel would. For so many seconds they stay fingers.
const GESTURE: f64 = 0.5;

#[derive(Clone, Copy, Default)]
struct State {
    pans: bool,
    fingers_until: f64,
}

/// Once a frame, before any canvas shows.
pub(crate) fn follow_scrolling(ctx: &Context, setting: Scrolling) {
    let mut state = state(ctx);
    ctx.input(|input| {
        for event in &input.events {
            if let Event::MouseWheel { unit, delta, source, .. } = *event {
                if is_by_fingers(unit, delta, source) {
                    state.fingers_until = input.time + GESTURE;
                }
                state.pans = match setting {
                    Scrolling::ByDevice => input.time < state.fingers_until,
                    Scrolling::Pans => true,
                    Scrolling::Zooms => false,
                };
            }
        }
    });
    ctx.data_mut(|data| data.insert_temp(Id::NULL, state));
}

pub(super) fn pans(ctx: &Context) -> bool {
    state(ctx).pans
}

fn state(ctx: &Context) -> State {
    ctx.data(|data| data.get_temp(Id::NULL)).unwrap_or_default()
}

/// Only macOS names the device. Wayland gives fingers' moves in points. Windows and X11 give them in
/// odd fractions of a notch, where even a fine wheel turns by eighths.
fn is_by_fingers(unit: MouseWheelUnit, delta: Vec2, source: MouseWheelSource) -> bool {
    let is_odd = |notches: f32| (notches * 8.0 - (notches * 8.0).round()).abs() > 0.01;
    match source {
        MouseWheelSource::Wheel => false,
        MouseWheelSource::Unknown => {
            unit == MouseWheelUnit::Point || is_odd(delta.x) || is_odd(delta.y)
        }
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, TouchPhase, vec2};

    use super::*;
    use crate::canvas::Side;
    use crate::driver::Driver;

    #[test]
    fn fingers_pan_and_a_wheel_or_a_pinch_zooms_on_every_system() {
        use MouseWheelSource::{Momentum, Trackpad, Unknown, Wheel};
        use MouseWheelUnit::{Line, Point};
        let (free, pinch) = (Modifiers::NONE, Modifiers::COMMAND);
        for (unit, by, source, modifiers, setting, zooms) in [
            (Line, 1.0, Wheel, free, Scrolling::ByDevice, true),
            (Line, 1.0, Unknown, free, Scrolling::ByDevice, true),
            (Line, 0.25, Unknown, free, Scrolling::ByDevice, true),
            (Line, 0.3, Unknown, free, Scrolling::ByDevice, false),
            (Line, 0.3, Unknown, pinch, Scrolling::ByDevice, true),
            (Point, 20.0, Unknown, free, Scrolling::ByDevice, false),
            (Point, 20.0, Trackpad, free, Scrolling::ByDevice, false),
            (Point, 20.0, Momentum, free, Scrolling::ByDevice, false),
            (Line, 0.3, Unknown, free, Scrolling::Zooms, true),
            (Line, 1.0, Wheel, free, Scrolling::Pans, false),
        ] {
            let mut driver = Driver::with_net("t: a > b; init a");
            driver.editor().settings.scrolling = setting;
            let before = driver.editor().viewports[&Side::Main];
            let (delta, phase) = (vec2(0.0, by), TouchPhase::Move);
            driver.harness.input_mut().events.extend([
                Event::PointerMoved(before.rect.center() + vec2(150.0, 0.0)),
                Event::MouseWheel { unit, delta, phase, source, modifiers },
            ]);
            driver.settle();
            let after = driver.editor().viewports[&Side::Main];
            assert!(after != before && (after.zoom != before.zoom) == zooms, "{by} {source:?}");
        }
    }
}
