//! Finding what a student meant by a name, so that spelling and choice of words cost nothing.

use refinet_core::Reason;

use super::marking::{Check, Mark};

/// No more ways to read an answer's names are tried.
const MOST_READINGS: usize = 720;

/// For each of the student's names, the position of the lecturer's that it stands for.
pub(super) type Reading = Vec<Option<usize>>;

/// The one name that differs at most in capitals, spaces, punctuation and a slip or two.
pub(super) fn nearest(typed: &str, names: &[&str]) -> Option<usize> {
    let plain = |name: &str| -> String {
        name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
    };
    if let Some(exact) = names.iter().position(|name| *name == typed) {
        return Some(exact);
    }
    let typed = Some(plain(typed)).filter(|it| !it.is_empty() && it.len() < 1000)?;
    let mut near = Vec::from_iter(names.iter().enumerate().filter_map(|(at, name)| {
        let name = plain(name);
        let slips = strsim::osa_distance(&typed, &name);
        (slips <= (name.chars().count() / 4).min(2)).then_some((slips, at))
    }));
    near.sort_unstable();
    match near[..] {
        [(best, _), (next, _), ..] if best == next => None,
        _ => near.first().map(|(_, at)| *at),
    }
}

/// Names that are alike go together. The rest of `wanted` are given to the rest of `own` in every
/// way, if there are enough of those.
pub(super) fn readings(own: &[&str], wanted: &[&str]) -> Vec<Reading> {
    let alike = Vec::from_iter(own.iter().map(|name| nearest(name, wanted)));
    let missing = Vec::from_iter((0..wanted.len()).filter(|at| !alike.contains(&Some(*at))));
    let is_short = alike.iter().filter(|it| it.is_none()).count() < missing.len();
    let mut readings = vec![alike];
    for name in missing.into_iter().filter(|_| !is_short) {
        let further = readings.iter().flat_map(|reading| {
            (0..own.len()).filter(|at| reading[*at].is_none()).map(move |at| {
                let mut reading = reading.clone();
                reading[at] = Some(name);
                reading
            })
        });
        readings = further.take(MOST_READINGS + 1).collect();
    }
    readings
}

/// The best mark under any reading. If some were not tried, an answer cannot be called wrong.
pub(super) fn best<R>(
    readings: impl IntoIterator<Item = R>,
    mut check: impl FnMut(R) -> Check,
) -> Check {
    let mut best: Option<Mark> = None;
    for (number, reading) in readings.into_iter().enumerate() {
        if number == MOST_READINGS {
            let why = "too many of its names are not those of the task";
            return Err(Mark::Undecided(Reason::NotShown(why.to_owned())));
        }
        let Err(mark) = check(reading) else { return Ok(()) };
        let rank = |mark: &Mark| (matches!(mark, Mark::Undecided(_)), mark.credit());
        if best.as_ref().is_none_or(|best| rank(&mark) > rank(best)) {
            best = Some(mark);
        }
    }
    best.map_or(Ok(()), Err)
}
