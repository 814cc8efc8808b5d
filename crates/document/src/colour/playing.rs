//! What the token game on a coloured net needs of a sheet.

use refinet_core::Budget;
use refinet_core::colour::{ColouredMarking, ColouredNet, ColouredRun, Enabling};

use crate::model::Sheet;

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

/// The run in an edited net, as far as the same transitions fire there with the same bindings.
pub fn carry_over(
    run: &ColouredRun,
    old: &ColouredNet,
    new: &ColouredNet,
    budget: &Budget,
) -> ColouredRun {
    let mut carried = ColouredRun::from(new.initial().clone());
    for (step, _) in run.steps.iter().filter(|_| run.start == *old.initial()) {
        let transition = new
            .skeleton()
            .find(old.skeleton().id(step.transition()))
            .and_then(|it| it.transition());
        let Some(Ok(Enabling::Steps(steps))) =
            transition.map(|it| new.enabling(carried.end(), it, budget))
        else {
            break;
        };
        let binding = old.binding(step);
        let Some(same) = steps.into_iter().find(|(it, _)| new.binding(it) == binding) else {
            break;
        };
        carried.steps.push(same);
    }
    carried
}
