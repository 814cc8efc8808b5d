//! Structural reductions that keep the dead markings, or else the counts that some places can have
//! together. Each transition of the smaller net stands for a run of the user's, and the places stay
//! as they are.

use foldhash::HashSet;

use crate::Stopped;
use crate::behaviour::model::{Model, Touch};
use crate::behaviour::pace::Pace;

const MOST_PASSES: usize = 24;

pub(super) struct Shrunk {
    pub(super) model: Model,
    runs: Vec<Vec<usize>>,
}

impl Shrunk {
    pub(super) fn none(model: &Model) -> Self {
        let runs = (0..model.transitions()).map(|transition| vec![transition]).collect();
        Self { model: model.clone(), runs }
    }

    /// It keeps the dead markings.
    pub(super) fn of(model: &Model, pace: &mut Pace) -> Result<Self, Stopped> {
        let watched = vec![false; model.places()];
        Self::none(model).repeat(pace, |this| this.pass(&watched))
    }

    /// It keeps what the watched places can hold together.
    pub(super) fn keeping(
        model: &Model,
        watched: &[bool],
        pace: &mut Pace,
    ) -> Result<Self, Stopped> {
        Self::none(model).repeat(pace, |this| this.slice(watched).pass(watched))
    }

    fn repeat(mut self, pace: &mut Pace, pass: impl Fn(&Self) -> Self) -> Result<Self, Stopped> {
        for _ in 0..MOST_PASSES {
            pace.check()?;
            let smaller = pass(&self);
            let is_same = smaller.runs == self.runs;
            self = smaller;
            if is_same {
                break;
            }
        }
        Ok(self)
    }

    /// Keeps the transitions that change a watched place or help a kept one to fire, and of their
    /// arcs those to places that matter to either.
    fn slice(&self, watched: &[bool]) -> Self {
        let model = &self.model;
        let (mut is_kept, mut helps) =
            (vec![false; model.transitions()], vec![[false; 2]; model.places()]);
        let seeds = (0..model.places()).filter(|place| watched[*place]);
        let mut open = Vec::from_iter(seeds.flat_map(|place| [(place, false), (place, true)]));
        while let Some((place, up)) = open.pop() {
            if std::mem::replace(&mut helps[place][usize::from(up)], true) {
                continue;
            }
            for (transition, touch) in &model.around[place] {
                let moves = if up { touch.raises() } else { touch.lowers() };
                if moves && !std::mem::replace(&mut is_kept[*transition], true) {
                    for guard in &model.touches[*transition] {
                        open.extend(guard.needs().then_some((guard.place, true)));
                        open.extend(guard.limits().then_some((guard.place, false)));
                    }
                }
            }
        }
        let matters = |touch: &&Touch| helps[touch.place] != [false; 2];
        let kept = (0..model.transitions()).filter(|it| is_kept[*it]).map(|it| {
            (model.touches[it].iter().filter(matters).copied().collect(), self.runs[it].clone())
        });
        let (touches, runs) = kept.unzip();
        Self { model: Model::new(model.initial.clone(), touches), runs }
    }

    /// Whether a shortest run here is one in the user's net.
    pub(super) fn keeps_lengths(&self) -> bool {
        self.runs.iter().all(|run| run.len() == 1)
    }

    pub(super) fn original_run(&self, run: &[usize]) -> Vec<usize> {
        run.iter().flat_map(|step| &self.runs[*step]).copied().collect()
    }

    /// Fuses around places that tokens only pass through, then drops twins and starved transitions.
    fn pass(&self, watched: &[bool]) -> Self {
        let model = &self.model;
        let mut fused = vec![false; model.transitions()];
        let mut transitions = Vec::new();
        for place in 0..model.places() {
            if model.around[place].iter().all(|(transition, _)| !fused[*transition])
                && let Some(pairs) = self.fuse_around(place, watched)
            {
                model.around[place].iter().for_each(|(transition, _)| fused[*transition] = true);
                transitions.extend(pairs);
            }
        }
        let kept = (0..model.transitions()).filter(|transition| !fused[*transition]);
        transitions.extend(kept.map(|it| (model.touches[it].clone(), self.runs[it].clone())));
        let is_fed: Vec<bool> =
            model.around.iter().map(|around| around.iter().any(|(_, it)| it.raises())).collect();
        let starves =
            |touch: &Touch| !is_fed[touch.place] && model.initial[touch.place] < touch.least;
        let mut seen = HashSet::default();
        transitions
            .retain(|(touches, _)| !touches.iter().any(starves) && seen.insert(touches.clone()));
        let (touches, runs) = transitions.into_iter().unzip();
        Self { model: Model::new(model.initial.clone(), touches), runs }
    }

    /// If whatever takes a token from the place needs nothing else, it may as well do so at once
    /// (Berthelot's post-agglomeration), provided that tokens put early hinder nobody.
    fn fuse_around(&self, place: usize, watched: &[bool]) -> Option<Vec<(Vec<Touch>, Vec<usize>)>> {
        let model = &self.model;
        let puts = Touch { give: 1, ..Touch::idle(place) };
        let takes = Touch { least: 1, take: 1, ..Touch::idle(place) };
        let (before, after): (Vec<_>, Vec<_>) =
            model.around[place].iter().partition(|(_, touch)| *touch == puts);
        let only_gives = |touch: &Touch| {
            !touch.needs() && model.around[touch.place].iter().all(|(_, other)| other.is_monotone())
        };
        let follows = |(transition, _): &&(usize, Touch)| {
            model.touches[*transition].iter().all(|it| {
                !watched[it.place] && (*it == takes || it.place != place && only_gives(it))
            })
        };
        let is_smaller = before.len() * after.len() <= before.len() + after.len();
        if model.initial[place] > 0 || after.is_empty() || !is_smaller || !after.iter().all(follows)
        {
            return None;
        }
        let pairs =
            before.iter().flat_map(|(first, _)| after.iter().map(|(second, _)| (*first, *second)));
        pairs
            .map(|(first, second)| {
                let mut touches = model.touches[first].clone();
                for later in &model.touches[second] {
                    match touches.binary_search_by_key(&later.place, |touch| touch.place) {
                        Ok(at) if later.place == place => _ = touches.remove(at),
                        Ok(at) => {
                            let returned = touches[at].take.min(later.give);
                            touches[at].take -= returned;
                            touches[at].give =
                                touches[at].give.checked_add(later.give - returned)?;
                        }
                        Err(at) => touches.insert(at, *later),
                    }
                }
                let run = [self.runs[first].as_slice(), &self.runs[second]].concat();
                (run.len() <= model.places()).then_some((touches, run))
            })
            .collect()
    }
}
