//! `.ndr`: a line for each node and edge, and last a line that names the net.

use std::f64::consts::TAU;

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, Point, Vec2};
use refinet_core::net::ArcKind;

use super::{SYNTAX, amount, input_kind, link, name, node_name};
use crate::formats::draft::Draft;
use crate::formats::scanner::Scanner;
use crate::formats::{ReadError, Reading};
use crate::model::{Aside, Label, Note, Place, Sheet, Transition};

pub(in crate::formats) fn read(text: &str, reading: &mut Reading) -> Result<Sheet, ReadError> {
    let (mut input, mut draft) = (Scanner::new(text, &SYNTAX), Draft::default());
    let (input, mut is_whole) = (&mut input, false);
    while !input.is_at_end() {
        reading.meter.step(input.progress())?;
        if input.eat_word("p") {
            place(input, &mut draft)?;
        } else if input.eat_word("t") {
            transition(input, &mut draft)?;
        } else if input.eat_word("e") {
            edge(input, &mut draft)?;
        } else if input.eat_word("n") {
            let at = point(input)?;
            name(input)?;
            input.number()?;
            let note = Note::new(name(input)?.replace("\\n", "\n"), at);
            draft.sheet.notes.insert(draft.sheet.notes.fresh_id("note"), note);
        } else if input.eat_word("h") {
            (draft.sheet.name, is_whole) = (name(input)?, true);
            input.line();
        } else if !input.is_at_line_end() {
            return Err(input.expected("p, t, e, n or h"));
        }
        input.end_line()?;
    }
    if !is_whole {
        return Err(input.expected("the line “h NAME”"));
    }
    draft.finish_drawn(reading)
}

fn decimal(input: &mut Scanner<'_>) -> Result<f64, ReadError> {
    let sign = if input.eat("-") { -1.0 } else { 1.0 };
    let value = input.peek().parse::<f64>().ok().filter(|it| it.is_finite());
    let value = value.ok_or_else(|| input.expected("a number"))?;
    input.word("a number")?;
    Ok(sign * value)
}

fn point(input: &mut Scanner<'_>) -> Result<Point, ReadError> {
    Ok(Point::new(decimal(input)?, decimal(input)?))
}

/// On which side of its node a text stands.
fn anchor(input: &mut Scanner<'_>) -> Result<(), ReadError> {
    input.word("an anchor such as “n”").map(drop)
}

fn label(input: &mut Scanner<'_>) -> Result<Option<String>, ReadError> {
    if input.is_at_line_end() {
        return Ok(None);
    }
    let label = name(input)?;
    anchor(input)?;
    Ok(Some(label).filter(|label| !label.is_empty()))
}

fn place(input: &mut Scanner<'_>, draft: &mut Draft) -> Result<(), ReadError> {
    let (at, id) = (point(input)?, node_name(input)?);
    let index = input.check(draft.add_place(&id, Place::new(&id, at)))?;
    draft.places[index].tokens = amount(input)?;
    anchor(input)?;
    draft.places[index].name = label(input)?.unwrap_or(id);
    Ok(())
}

fn transition(input: &mut Scanner<'_>, draft: &mut Draft) -> Result<(), ReadError> {
    let (at, id) = (point(input)?, node_name(input)?);
    let index = input.check(draft.add_transition(&id, Transition::new(&id, at)))?;
    if input.peek().starts_with(char::is_alphabetic) {
        anchor(input)?;
    }
    // A minus makes a bound open.
    let is_open = input.eat("-");
    let earliest = amount(input)?;
    let (ends_open, latest) = (input.eat("-"), input.word("the latest firing time")?);
    if latest != "w" || is_open || earliest > 0 {
        let start = if is_open { ']' } else { '[' };
        let end = if ends_open || latest == "w" { '[' } else { ']' };
        draft.set_aside(index, Aside::Interval, &format!("{start}{earliest},{latest}{end}"));
    }
    anchor(input)?;
    if let Some(label) = label(input)? {
        draft.transitions[index].label = Label::of(&id, Some(&label));
    }
    Ok(())
}

/// A curve's control point, as a fraction of a turn and a distance from its node.
fn handle(input: &mut Scanner<'_>) -> Result<Vec2, ReadError> {
    Ok(Vec2::from_angle(-TAU * decimal(input)?) * decimal(input)?)
}

fn edge(input: &mut Scanner<'_>, draft: &mut Draft) -> Result<(), ReadError> {
    let from = node_name(input)?;
    // Nodes may be named by numbers, so only a fourth word tells a curve from a straight edge.
    let mut ahead = input.clone();
    let is_curve =
        handle(&mut ahead).is_ok() && name(&mut ahead).is_ok() && !ahead.is_at_line_end();
    let leaving = if is_curve { handle(input)? } else { Vec2::ZERO };
    let to = node_name(input)?;
    let arriving = if is_curve { handle(input)? } else { Vec2::ZERO };
    let place = |id| draft.places.get_index_of(id);
    let transition = |id| draft.transitions.get_index_of(id);
    let (ends, kind) = match (place(&from), transition(&to), transition(&from), place(&to)) {
        (Some(place), Some(transition), ..) => ((place, transition), input_kind(input)),
        (.., Some(transition), Some(place)) => ((place, transition), Some(ArcKind::Output)),
        (_, Some(_), Some(_), _) => {
            draft.ignore("priorities");
            input.line();
            return Ok(());
        }
        _ => {
            let cause = format!("“{from}” and “{to}” are not a declared place and transition");
            return Err(input.error(cause));
        }
    };
    let weight = amount(input)?;
    anchor(input)?;
    input.check(link(draft, ends, kind, weight))?;

    let (mut start, mut end) = (draft.places[ends.0].at, draft.transitions[ends.1].at);
    if kind == Some(ArcKind::Output) {
        (start, end) = (end, start);
    }
    let curve = CubicBez::new(start, start + leaving, end + arriving, end);
    let bends = [0.25, 0.75].map(|along| curve.eval(along));
    let is_bent = bends.iter().any(|it| Line::new(start, end).nearest(*it, 0.1).distance_sq > 4.0);
    if is_bent && let Some(link) = kind.and_then(|kind| draft.drawn(ends, kind)) {
        (link.bends, link.curved) = (bends.to_vec(), true);
    }
    Ok(())
}
