//! A marking that is walked through the net, with what it enables kept up to date, and the ways to
//! choose its next step.

use fastrand::Rng;

use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;
use crate::{Method, Stopped};

pub(in crate::behaviour) const WALK: Method = Method("random walk");
const LONGEST: usize = 1 << 18;
/// Where more are enabled, a taste chooses among so many of them.
const MOST_COMPARED: usize = 192;

/// How a walk picks its next step. Walks that favour the same transitions throughout drain places
/// and break symmetries, as even chances almost never do.
#[derive(Clone, Copy)]
pub(in crate::behaviour) enum Taste {
    First,
    Last,
    Even,
    /// By this seed, and slipping so many times in 256.
    Favourites(u32, u8),
    LeastFired(u32),
    /// The same transition for as long as it can, which moves many tokens at once.
    Again,
}

impl Taste {
    pub(in crate::behaviour) fn of_walk(number: usize, rng: &mut Rng) -> Self {
        match (number, number % 5) {
            (0, _) => Self::First,
            (1, _) => Self::Last,
            (_, 0) => Self::Favourites(rng.u32(..), 0),
            (_, 1) => Self::Again,
            (_, 2) => Self::LeastFired(rng.u32(..)),
            (_, 3) => Self::Even,
            _ => Self::Favourites(rng.u32(..), 16),
        }
    }
}

/// Enough to move every token, now and then far more, and every other time far less.
pub(in crate::behaviour) fn walk_length(model: &Model, number: usize, rng: &mut Rng) -> usize {
    let tokens = model.initial.iter().fold(0, |sum: usize, it| sum.saturating_add(*it as usize));
    let least = (2 * model.transitions()).saturating_add(tokens).min(LONGEST);
    match number % 2 {
        0 => (least << (number / 6 + 1).trailing_zeros().min(12)).min(LONGEST),
        _ => least.min(8 << rng.u32(0..8)),
    }
}

pub(in crate::behaviour) struct Stroll<'a> {
    pub(in crate::behaviour) model: &'a Model,
    pub(in crate::behaviour) tokens: Vec<u64>,
    /// Equal markings have equal fingerprints.
    pub(in crate::behaviour) print: u64,
    pub(in crate::behaviour) work: usize,
    /// What the last firing did: places with their earlier counts, and transitions that it enabled or disabled.
    pub(in crate::behaviour) changed: Vec<(usize, u64)>,
    pub(in crate::behaviour) switched: Vec<(usize, bool)>,
    pub(super) times_fired: Vec<u64>,
    last: usize,
    /// For each transition, how many places hold it back; and the same at the start.
    obstacles: [Vec<u32>; 2],
    enabled: Vec<usize>,
    /// Where each enabled transition is in `enabled`.
    positions: Vec<usize>,
    /// For each place its weight in the fingerprint, and a count from which more tokens change nothing.
    places: Vec<(u64, u64)>,
    /// The last search in which each transition, and each way to change a place, was met.
    met: [Vec<u64>; 2],
    searches: u64,
    queue: Vec<usize>,
    next_check: usize,
}

impl<'a> Stroll<'a> {
    pub(in crate::behaviour) fn new(model: &'a Model) -> Self {
        let mut rng = Rng::with_seed(0);
        let obstacles = model.touches.iter().map(|touches| {
            touches.iter().filter(|it| !it.accepts(model.initial[it.place])).count() as u32
        });
        let places = model.around.iter().map(|around| {
            let guards = around.iter().map(|(_, it)| it.least.max(it.most.wrapping_add(1)));
            (rng.u64(..) | 1, guards.max().unwrap_or(0))
        });
        let mut this = Self {
            model,
            tokens: Vec::new(),
            print: 0,
            work: 0,
            changed: Vec::new(),
            switched: Vec::new(),
            times_fired: vec![0; model.transitions()],
            last: 0,
            obstacles: [Vec::new(), obstacles.collect()],
            enabled: Vec::new(),
            positions: vec![0; model.transitions()],
            places: places.collect(),
            met: [vec![0; model.transitions()], vec![0; 2 * model.places()]],
            searches: 0,
            queue: Vec::new(),
            next_check: 0,
        };
        this.restart();
        this
    }

    pub(in crate::behaviour) fn restart(&mut self) {
        let [obstacles, at_start] = &mut self.obstacles;
        obstacles.clone_from(at_start);
        self.tokens.clone_from(&self.model.initial);
        self.enabled.clear();
        self.enabled.extend((0..obstacles.len()).filter(|it| obstacles[*it] == 0));
        self.enabled.iter().enumerate().for_each(|(at, it)| self.positions[*it] = at);
        self.print = 0;
        self.work += 64 + self.model.places() / 4 + self.model.transitions() / 2;
    }

    pub(in crate::behaviour) fn keep_pace(&mut self, pace: &mut Pace) -> Result<(), Stopped> {
        if self.work < self.next_check {
            return Ok(());
        }
        self.next_check = self.work + (1 << 16);
        pace.check()
    }

    pub(in crate::behaviour) fn is_enabled(&self, transition: usize) -> bool {
        self.obstacles[0][transition] == 0
    }

    pub(in crate::behaviour) fn is_dead(&self) -> bool {
        self.enabled.is_empty()
    }

    /// Something must be enabled.
    pub(in crate::behaviour) fn pick(&mut self, taste: Taste, rng: &mut Rng) -> usize {
        let any = self.enabled[rng.usize(0..self.enabled.len())];
        let favour = |transition: usize, seed: u32| {
            let mixed = (transition as u32 ^ seed).wrapping_mul(0x9E37_79B9);
            (mixed ^ mixed >> 15).wrapping_mul(seed | 1)
        };
        let first = rng.usize(0..=self.enabled.len().saturating_sub(MOST_COMPARED));
        let enabled = self.enabled[first..].iter().copied().take(MOST_COMPARED);
        let picked = match taste {
            Taste::Again if self.is_enabled(self.last) && rng.u16(..) > 8 => return self.last,
            Taste::Even | Taste::Again => return any,
            // A rare slip leads out of a cycle of favourites.
            Taste::Favourites(_, slips) if rng.u8(..) < slips => return any,
            Taste::First => enabled.min(),
            Taste::Last => enabled.max(),
            Taste::Favourites(seed, _) => enabled.max_by_key(|it| favour(*it, seed)),
            Taste::LeastFired(seed) => {
                enabled.min_by_key(|it| (self.times_fired[*it], favour(*it, seed)))
            }
        };
        self.work += self.enabled.len().min(MOST_COMPARED) / 2;
        picked.unwrap_or(any)
    }

    /// The nearest enabled transition that is one of these, or that works on what holds one of them
    /// back, and so on. If there is none, none of these can ever fire again.
    pub(in crate::behaviour) fn towards(
        &mut self,
        wanted: &[usize],
        rng: &mut Rng,
    ) -> Option<usize> {
        self.searches += 1;
        let (model, search, [met, tried]) = (self.model, self.searches, &mut self.met);
        self.queue.clear();
        self.queue
            .extend(wanted.iter().filter(|it| std::mem::replace(&mut met[**it], search) != search));
        let mut start = 0;
        while start < self.queue.len() {
            let layer = start..self.queue.len();
            start = layer.end;
            self.work += 2 * layer.len();
            let ready =
                || self.queue[layer.clone()].iter().filter(|it| self.obstacles[0][**it] == 0);
            if let count @ 1.. = ready().count() {
                return ready().nth(rng.usize(0..count)).copied();
            }
            // Mostly, only those that lack least are followed at once.
            let fewest = self.queue[layer.clone()].iter().map(|it| self.obstacles[0][*it]).min();
            let is_choosy = rng.u8(..) >= 32;
            for at in layer {
                let (transition, lacks) = (self.queue[at], self.obstacles[0][self.queue[at]]);
                if is_choosy && Some(lacks) > fewest && rng.u8(..) >= 64 {
                    self.queue.push(transition);
                    continue;
                }
                let touches = &model.touches[transition];
                let mut obstacles = touches.iter().filter(|it| !it.accepts(self.tokens[it.place]));
                let obstacle = obstacles.nth(rng.usize(0..lacks as usize))?;
                let (place, is_short) =
                    (obstacle.place, self.tokens[obstacle.place] < obstacle.least);
                self.work += touches.len();
                if std::mem::replace(&mut tried[2 * place + usize::from(is_short)], search)
                    != search
                {
                    self.work += model.around[place].len();
                    for (other, touch) in &model.around[place] {
                        let helps = if is_short { touch.raises() } else { touch.lowers() };
                        if helps && std::mem::replace(&mut met[*other], search) != search {
                            self.queue.push(*other);
                        }
                    }
                }
            }
        }
        None
    }

    /// The transitions whose firing can disable this one.
    pub(in crate::behaviour) fn disablers(&self, transition: usize) -> impl Iterator<Item = usize> {
        self.model.touches[transition].iter().flat_map(|ours| {
            let others = self.model.around[ours.place].iter();
            let hinder = others
                .filter(|(_, it)| ours.needs() && it.lowers() || ours.limits() && it.raises());
            hinder.map(|(other, _)| *other)
        })
    }

    /// `None` if a count would overflow, after which the walk has to restart.
    pub(in crate::behaviour) fn fire(&mut self, transition: usize) -> Option<()> {
        let (model, obstacles) = (self.model, &mut self.obstacles[0]);
        self.changed.clear();
        self.switched.clear();
        self.times_fired[transition] += 1;
        self.last = transition;
        self.work += 12;
        for touch in model.touches[transition].iter().filter(|touch| touch.changes()) {
            let (before, (weight, plenty)) = (self.tokens[touch.place], self.places[touch.place]);
            let after = touch.apply(before)?;
            self.tokens[touch.place] = after;
            self.print = self.print.wrapping_add(after.wrapping_sub(before).wrapping_mul(weight));
            self.changed.push((touch.place, before));
            if before.min(after) >= plenty {
                continue;
            }
            self.work += model.around[touch.place].len();
            for &(other, guard) in &model.around[touch.place] {
                let was_enabled = obstacles[other] == 0;
                obstacles[other] += u32::from(guard.accepts(before));
                obstacles[other] -= u32::from(guard.accepts(after));
                if was_enabled == (obstacles[other] == 0) {
                    continue;
                }
                self.switched.push((other, !was_enabled));
                if was_enabled {
                    let position = self.positions[other];
                    self.enabled.swap_remove(position);
                    self.enabled.get(position).inspect(|moved| self.positions[**moved] = position);
                } else {
                    self.positions[other] = self.enabled.len();
                    self.enabled.push(other);
                }
            }
        }
        Some(())
    }
}
