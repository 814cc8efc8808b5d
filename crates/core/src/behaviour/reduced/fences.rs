//! Sets of places whose joint count no firing raises, grown backwards from one place. It finds
//! few of those that a linear program would, but at once, in a net of any size.

use fastrand::Rng;

use crate::Stopped;
use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;

/// How often a set is grown from one place, each time with other choices.
const ATTEMPTS: usize = 12;
const MOST_WORK: usize = 1 << 27;

/// Whether each place that is not known to be safe lies in such a set with one token at most.
pub(super) fn keep_it_safe(mut is_safe: Vec<bool>, pace: &mut Pace) -> Result<bool, Stopped> {
    let model = &pace.board.model;
    let (mut rng, mut is_inside, mut work) = (Rng::with_seed(0), vec![false; model.places()], 0);
    for seed in 0..model.places() {
        for _ in 0..ATTEMPTS {
            if is_safe[seed] || work > MOST_WORK {
                break;
            }
            pace.check()?;
            let mut fence = vec![seed];
            let holds = grow(model, &mut fence, &mut is_inside, &mut rng).is_some();
            for place in fence {
                (is_inside[place], is_safe[place]) = (false, is_safe[place] || holds);
                work += model.around[place].len();
            }
        }
        if !is_safe[seed] {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whatever adds to the set has to take as much from it, and so brings one of its inputs in.
fn grow(
    model: &Model,
    fence: &mut Vec<usize>,
    is_inside: &mut [bool],
    rng: &mut Rng,
) -> Option<()> {
    let (mut tokens, mut done) = (model.initial[fence[0]], 0);
    is_inside[fence[0]] = true;
    while let Some(&place) = fence.get(done) {
        done += 1;
        for (feeder, _) in model.around[place].iter().filter(|(_, touch)| touch.raises()) {
            let touches = &model.touches[*feeder];
            let gain = |is_inside: &[bool]| {
                let inside = touches.iter().filter(|it| is_inside[it.place]);
                inside.map(|it| i128::from(it.give) - i128::from(it.take)).sum::<i128>()
            };
            while gain(is_inside) > 0 {
                let inputs = touches.iter().filter(|it| it.take > 0 && !is_inside[it.place]);
                let inputs =
                    inputs.filter(|it| tokens.saturating_add(model.initial[it.place]) <= 1);
                // A busy place is likely to pay for other feeders too.
                let input =
                    inputs.max_by_key(|it| model.around[it.place].len() * rng.usize(2..8))?;
                (is_inside[input.place], tokens) = (true, tokens + model.initial[input.place]);
                fence.push(input.place);
            }
        }
    }
    (tokens <= 1).then_some(())
}
