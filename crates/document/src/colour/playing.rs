//! What the token game on a coloured net needs of a sheet.

use refinet_core::Budget;
use refinet_core::colour::{ColouredMarking, ColouredNet, ColouredRun, Enabling};

use crate::model::Sheet;
use crate::model::attachments::SavedRun;

const MOST_LINES: usize = 8;
const MOST_LETTERS: usize = 44;

/// The sheet with the values of this marking in place of the initial ones, to draw.
pub fn showing(sheet: &Sheet, net: &ColouredNet, marking: &ColouredMarking) -> Sheet {
    let mut shown = sheet.clone();
    for (id, place) in sheet.places.ids().zip(net.skeleton().places()) {
        let terms =
            net.brief_tokens(marking, place).filter(|_| !net.is_plain(place)).take(MOST_LINES + 1);
        let mut lines: Vec<String> = terms.map(|term| cut(&term, MOST_LETTERS)).collect();
        lines.iter_mut().skip(MOST_LINES).for_each(|last| "…".clone_into(last));
        let text = lines.join("\n");
        if sheet.places.get(id).is_some_and(|it| it.coloured_tokens != text) {
            shown
                .places
                .get_mut(id)
                .into_iter()
                .for_each(|it| it.coloured_tokens.clone_from(&text));
        }
    }
    shown
}

/// Makes this marking the sheet's initial one.
pub fn start_from(sheet: &mut Sheet, net: &ColouredNet, marking: &ColouredMarking) {
    let (mut places, counts) = (net.skeleton().places(), marking.counts());
    sheet.places.change_all(|_, drawn| {
        let Some(place) = places.next() else { return };
        (drawn.tokens, drawn.coloured_tokens) = match drawn.colour_set.trim() {
            "" => (counts[place], String::new()),
            _ => (0, net.tokens(marking, place).collect::<Vec<_>>().join(" ++ ")),
        };
    });
}

/// Makes this marking, with just its colours, one of the sheet's ends.
pub fn declare_end(sheet: &mut Sheet, net: &ColouredNet, marking: &ColouredMarking) {
    let (counts, skeleton) = (marking.counts(), net.skeleton());
    if counts.marked().all(|(place, _)| net.is_plain(place)) {
        return sheet.declare_end(skeleton, net.goal().as_ref(), &counts);
    }
    let tokens = |place| net.tokens(marking, place).collect::<Vec<_>>().join(" ++ ");
    let end = counts.marked().map(|(place, _)| (skeleton.id(place).into(), tokens(place)));
    sheet.coloured_ends.push(end.collect());
}

/// A line for each marked place, for a state in the marking graph.
pub(crate) fn marking_label(net: &ColouredNet, marking: &ColouredMarking) -> String {
    let counts = marking.counts();
    let lines = counts.marked().take(MOST_LINES).map(|(place, count)| {
        let name = net.skeleton().name(place);
        match net.is_plain(place) {
            true if count == 1 => cut(name, MOST_LETTERS),
            true => cut(&format!("{count} × {name}"), MOST_LETTERS),
            false => {
                let terms = net.brief_tokens(marking, place).take(MOST_LETTERS);
                cut(&format!("{name}: {}", terms.collect::<Vec<_>>().join(", ")), MOST_LETTERS)
            }
        }
    });
    let more = (counts.marked().count() > MOST_LINES).then(|| "…".to_owned());
    Some(lines.chain(more).collect::<Vec<_>>().join("\n"))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| "∅".to_owned())
}

fn cut(text: &str, most: usize) -> String {
    text.char_indices()
        .nth(most)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// As much of a saved run as fires with the same values, and a sentence on why the rest does not.
pub fn replay(
    saved: &SavedRun,
    net: &ColouredNet,
    budget: &Budget,
) -> (ColouredRun, Option<String>) {
    let mut run = ColouredRun::from(net.initial().clone());
    let broken = saved.follow(net.skeleton(), |transition| {
        let name = net.skeleton().names([transition]);
        let steps =
            match net.enabling(run.end(), transition, budget).map_err(|it| it.to_string())? {
                Enabling::Steps(steps) => steps,
                Enabling::Disabled(why, _) => return Err(format!("{name} {why}")),
            };
        let binding = saved.bindings.get(run.steps.len()).map_or(&[][..], Vec::as_slice);
        let same = steps.into_iter().find(|(step, _)| net.binding(step) == binding);
        run.steps.push(same.ok_or_else(|| format!("{name} cannot fire with the same values"))?);
        Ok(())
    });
    (run, broken)
}
