//! A net as the engines see it: every kind of arc, capacities and both firing rules come down to
//! a range of counts that a transition accepts on a place, and what it does to that count.

use crate::net::{ArcKind, Net, Semantics};
use crate::structure::Inequality;

/// All that one transition has to do with one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Touch {
    pub(super) place: usize,
    pub(super) least: u64,
    pub(super) most: u64,
    /// Unless the place is reset, at most one of `take` and `give` is not 0.
    pub(super) take: u64,
    pub(super) reset: bool,
    pub(super) give: u64,
}

impl Touch {
    pub(super) fn idle(place: usize) -> Self {
        Self { place, least: 0, most: u64::MAX, take: 0, reset: false, give: 0 }
    }

    pub(super) fn accepts(&self, tokens: u64) -> bool {
        self.least <= tokens && tokens <= self.most
    }

    /// For a count that it accepts; `None` if the result cannot be counted.
    pub(super) fn apply(&self, tokens: u64) -> Option<u64> {
        if self.reset { Some(self.give) } else { (tokens - self.take).checked_add(self.give) }
    }

    pub(super) fn needs(&self) -> bool {
        self.least > 0
    }

    pub(super) fn limits(&self) -> bool {
        self.most < u64::MAX
    }

    pub(super) fn lowers(&self) -> bool {
        self.take > 0 || self.reset
    }

    pub(super) fn raises(&self) -> bool {
        self.give > 0
    }

    pub(super) fn changes(&self) -> bool {
        self.lowers() || self.raises()
    }

    /// Whether more tokens on the place only ever mean more behaviour, and stay there.
    pub(super) fn is_monotone(&self) -> bool {
        !self.limits() && !self.reset
    }
}

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub(super) initial: Vec<u64>,
    /// For each transition, sorted by place.
    pub(super) touches: Vec<Vec<Touch>>,
    /// For each place, the transitions that touch it.
    pub(super) around: Vec<Vec<(usize, Touch)>>,
}

impl Model {
    pub(super) fn new(initial: Vec<u64>, touches: Vec<Vec<Touch>>) -> Self {
        let mut around = vec![Vec::new(); initial.len()];
        for (transition, touches) in touches.iter().enumerate() {
            touches.iter().for_each(|touch| around[touch.place].push((transition, *touch)));
        }
        Self { initial, touches, around }
    }

    pub(super) fn of(net: &Net) -> Self {
        let touches = net.transitions().map(|transition| {
            let mut arcs = net.arcs_of(transition).to_vec();
            arcs.sort_unstable_by_key(|arc| (arc.place, arc.kind));
            arcs.chunk_by(|a, b| a.place == b.place).map(|arcs| merge(net, arcs)).collect()
        });
        Self::new(net.initial().counts().to_vec(), touches.collect())
    }

    pub(super) fn places(&self) -> usize {
        self.initial.len()
    }

    pub(super) fn transitions(&self) -> usize {
        self.touches.len()
    }

    pub(super) fn is_monotone(&self) -> bool {
        self.touches.iter().flatten().all(Touch::is_monotone)
    }

    /// For each transition, the most that it adds to each place that it changes. A reset takes at
    /// least the tokens that the transition needs.
    pub(super) fn effects(&self) -> Vec<Vec<(usize, i128)>> {
        let change = |touch: &Touch| {
            let taken = if touch.reset { touch.least } else { touch.take };
            Some((touch.place, i128::from(touch.give) - i128::from(taken))).filter(|it| it.1 != 0)
        };
        self.touches.iter().map(|it| it.iter().filter_map(change).collect()).collect()
    }

    /// The transitions that can lower the sum, and those that can raise it.
    pub(super) fn movers(&self, sum: &Inequality) -> [Vec<usize>; 2] {
        // For each transition, the least and the most that it adds.
        let mut changes = std::collections::BTreeMap::<usize, [i128; 2]>::new();
        for (place, by) in &sum.terms {
            for (transition, touch) in &self.around[place.index()] {
                let taken = if touch.reset { [touch.least, touch.most] } else { [touch.take; 2] };
                let [a, b] =
                    taken.map(|it| (i128::from(touch.give) - i128::from(it)) * i128::from(*by));
                let [least, most] = changes.entry(*transition).or_default();
                (*least, *most) = (*least + a.min(b), *most + a.max(b));
            }
        }
        let those = |moves: fn(&[i128; 2]) -> bool| {
            changes.iter().filter(|(_, change)| moves(change)).map(|(it, _)| *it).collect()
        };
        [those(|[least, _]| *least < 0), those(|[_, most]| *most > 0)]
    }

    /// Fires an enabled transition; `None` if a count would overflow.
    pub(super) fn fire(&self, tokens: &mut [u64], transition: usize) -> Option<()> {
        for touch in &self.touches[transition] {
            tokens[touch.place] = touch.apply(tokens[touch.place])?;
        }
        Some(())
    }

    /// The counts after the run from the initial marking, if it can fire.
    pub(super) fn after(&self, run: &[usize]) -> Option<Vec<u64>> {
        self.replay(self.initial.clone(), run)
    }

    /// For a monotone cycle, the shortest beginning of the steps after which the cycle, or the cycle
    /// begun at another of its steps, can fire. The cycle is turned to match.
    pub(super) fn earliest_start<'s>(
        &self,
        mut steps: &'s [usize],
        cycle: &mut [usize],
    ) -> &'s [usize] {
        let mut turns = 0;
        while let Some((last, before)) = steps.split_last()
            && *last == cycle[cycle.len() - 1 - turns % cycle.len()]
        {
            (steps, turns) = (before, turns + 1);
        }
        cycle.rotate_right(turns % cycle.len());
        let mut tokens = self.initial.clone();
        for (done, step) in steps.iter().enumerate().take(256) {
            if self.replay(tokens.clone(), cycle).is_some() {
                return &steps[..done];
            }
            self.fire(&mut tokens, *step);
        }
        steps
    }

    /// The counts after the run, if it can fire.
    fn replay(&self, mut tokens: Vec<u64>, run: &[usize]) -> Option<Vec<u64>> {
        for &transition in run {
            self.touches[transition]
                .iter()
                .all(|touch| touch.accepts(tokens[touch.place]))
                .then_some(())?;
            self.fire(&mut tokens, transition)?;
        }
        Some(tokens)
    }

    /// The run without the stretches that end in the marking in which they began.
    pub(super) fn without_loops(&self, run: &[usize]) -> Vec<usize> {
        let mut rng = fastrand::Rng::with_seed(0);
        let weights: Vec<u64> = self.initial.iter().map(|_| rng.u64(..) | 1).collect();
        let (mut tokens, mut print) = (self.initial.clone(), 0u64);
        let mut prints = indexmap::IndexSet::<u64, foldhash::fast::RandomState>::from_iter([0]);
        let mut kept = Vec::new();
        for &transition in run {
            for touch in &self.touches[transition] {
                let before = tokens[touch.place];
                let Some(after) = touch.apply(before) else { return run.to_vec() };
                tokens[touch.place] = after;
                print = print
                    .wrapping_add(after.wrapping_sub(before).wrapping_mul(weights[touch.place]));
            }
            kept.push(transition);
            let (steps, _) = prints.insert_full(print);
            prints.truncate(steps + 1);
            kept.truncate(steps);
        }
        // Two markings can share a fingerprint, so the short run has to prove itself.
        if self.after(&kept) == Some(tokens) { kept } else { run.to_vec() }
    }
}

/// The arcs between one place and one transition, in the order in which firing applies them.
fn merge(net: &Net, arcs: &[crate::net::Arc]) -> Touch {
    let mut touch = Touch::idle(arcs[0].place.index());
    for arc in arcs {
        match arc.kind {
            ArcKind::Read => touch.least = arc.weight,
            ArcKind::Inhibitor => touch.most = arc.weight - 1,
            ArcKind::Input => (touch.least, touch.take) = (touch.least.max(arc.weight), arc.weight),
            ArcKind::Reset => (touch.reset, touch.take) = (true, 0),
            ArcKind::Output => touch.give = arc.weight,
        }
    }
    if touch.give > 0 {
        if net.semantics() == Semantics::Elementary {
            touch.most = 0;
        }
        match net.place(arcs[0].place).capacity.map(|most| most.checked_sub(touch.give)) {
            Some(None) => (touch.least, touch.most) = (touch.least.max(1), 0),
            Some(Some(room)) if !touch.reset => {
                touch.most = touch.most.min(room.saturating_add(touch.take));
            }
            _ => {}
        }
    }
    let kept = touch.take.min(touch.give);
    Touch { take: touch.take - kept, give: touch.give - kept, ..touch }
}
