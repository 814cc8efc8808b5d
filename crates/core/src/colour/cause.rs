//! The slip behind a deadlock of a coloured net. The causes of plain nets are looked for first:
//! a circular wait among single tokens, and then a slip that colours have no share in.

use super::{ColouredNet, ColouredRun, Enabling, StateSpace};
use crate::diagnosis::{Fault, FaultKind, faults_of_run};
use crate::net::{ArcKind, Net, NetBuilder, Node, Place, PlaceId, Transition, TransitionId};
use crate::words::sentence;
use crate::{Budget, Stopped};

/// Among more tokens and steps than this no circle is looked for.
const MOST_NODES: usize = 5_000;

impl ColouredNet {
    /// Why nothing can fire at the end of the run, as a fault of the skeleton. `space` is this
    /// net's, and lends the steps by which a circular wait is shown. `None` if something can fire.
    pub fn cause(
        &self,
        run: &ColouredRun,
        space: Option<&StateSpace>,
        budget: &Budget,
    ) -> Result<Option<Fault>, Stopped> {
        let (skeleton, mut reasons) = (self.skeleton(), Vec::new());
        for transition in skeleton.transitions() {
            match self.enabling(run.end(), transition, budget) {
                Ok(Enabling::Disabled(why, place)) => reasons.push((transition, why, place)),
                _ => return budget.check().map(|()| None),
            }
        }
        let circle = space.map(|space| self.circle(run, space, budget)).transpose()?.flatten();
        let uncoloured = self.without_colours(run, budget)?;
        let (vague, clear): (Vec<_>, Vec<_>) = uncoloured
            .into_iter()
            .partition(|it| matches!(it.kind, FaultKind::Starved | FaultKind::OtherEnd));
        let found = circle.or(clear.into_iter().next()).or_else(|| self.by_colours(run, &reasons));
        Ok(found.or(vague.into_iter().next()))
    }

    /// The skeleton's causes, if it moves as many tokens in this run and is then dead too.
    fn without_colours(&self, run: &ColouredRun, budget: &Budget) -> Result<Vec<Fault>, Stopped> {
        let (skeleton, start) = (self.skeleton(), run.start.counts());
        let mut builder = skeleton.to_builder();
        skeleton.places().for_each(|place| builder.set_tokens(place, start[place]));
        let Ok(net) = builder.build() else { return Ok(Vec::new()) };
        let net = net.with_ends(self.goal().into_iter().chain(skeleton.other_ends().to_vec()));
        let mut faults = faults_of_run(&net, &transitions(run), budget)?;
        faults.retain(|it| it.marking == run.end().counts());
        Ok(faults)
    }

    fn circle(
        &self,
        run: &ColouredRun,
        space: &StateSpace,
        budget: &Budget,
    ) -> Result<Option<Fault>, Stopped> {
        let events = run.steps.iter().map(|(step, _)| space.steps.get_index_of(step));
        let events: Option<Vec<_>> = events.map(|it| it.map(TransitionId::new)).collect();
        let (Some(net), Some(events)) = (self.of_single_tokens(run, space), events) else {
            return Ok(None);
        };
        let drawn = |node: Node| match node {
            Node::Place(token) => space.tokens.get(token.index()).0.into(),
            Node::Transition(event) => Node::from(space.step(event.index()).transition()),
        };
        let mut faults = faults_of_run(&net, &events, budget)?.into_iter();
        Ok(faults.find(|it| it.kind == FaultKind::CircularWait).map(|circle| {
            let pointers = circle.pointers.iter().map(|(node, word)| (drawn(*node), *word));
            self.fault(circle.kind, circle.sentence, pointers, run)
        }))
    }

    /// A place for each token that the listing has met, and a transition for each of its steps.
    fn of_single_tokens(&self, run: &ColouredRun, space: &StateSpace) -> Option<Net> {
        (self.is_monotonic() && space.tokens.len() + space.steps.len() <= MOST_NODES)
            .then_some(())?;
        let (skeleton, mut builder) = (self.skeleton(), NetBuilder::default());
        for token in 0..space.tokens.len() {
            let (place, value) = space.tokens.get(token);
            let mut name = skeleton.name(*place).to_owned();
            if !self.is_plain(*place) {
                name =
                    format!("{name}: {}", super::shortened(self.set(*place).show_briefly(value)));
            }
            builder.place(Place::new(format!("p{token}"), name), 0);
        }
        let start = space.held(space.state_of(&run.start)?);
        start.for_each(|(token, count)| builder.set_tokens(PlaceId::new(token), count));
        for (event, (step, change)) in space.steps.iter().zip(&space.changes).enumerate() {
            let with = self.with(step.transition, &step.values, |_| true);
            let name = format!("{}{with}", skeleton.name(step.transition));
            let copy = builder.transition(Transition::new(format!("t{event}"), name, None));
            let is_taken = |it: &&(usize, u64)| change.counts.iter().any(|by| (by.0, by.1) == **it);
            let read = change.needs.iter().filter(|it| !is_taken(it));
            let moved = change.counts.iter().flat_map(|&(token, taken, given)| {
                [(token, ArcKind::Input, taken), (token, ArcKind::Output, given)]
            });
            let arcs =
                moved.chain(read.map(|it| (it.0, ArcKind::Read, it.1))).filter(|it| it.2 > 0);
            arcs.for_each(|(token, kind, weight)| {
                builder.arc(PlaceId::new(token), copy, kind, weight)
            });
        }
        builder.build().ok()
    }

    /// `reasons` say of each transition why it cannot fire, and which place is at fault if one is.
    fn by_colours(
        &self,
        run: &ColouredRun,
        reasons: &[(TransitionId, String, Option<PlaceId>)],
    ) -> Option<Fault> {
        let (net, end) = (self.skeleton(), run.end());
        let is_marked = |place: &PlaceId| end.on(*place).total() > 0;
        let is_supplied = |transition: TransitionId| {
            !net.inputs(transition).is_empty() && net.inputs(transition).iter().all(is_marked)
        };
        let is_barred = |it: &TransitionId| is_supplied(*it) && reasons[it.index()].2.is_none();
        let barred = net.places().filter(is_marked).filter(|it| {
            !net.consumers(*it).is_empty() && net.consumers(*it).iter().all(is_barred)
        });
        if let Some(place) = barred.max_by_key(|it| net.consumers(*it).len()) {
            let (takers, held) = (net.consumers(place), self.describe_place(end, place));
            let guards = if takers.len() == 1 { "the guard of" } else { "the guards of all of" };
            let names = net.names(takers.iter().copied());
            let verb = if takers.len() == 1 { "is" } else { "are" };
            let guards = if takers.len() == 2 { "the guards of both" } else { guards };
            let told = format!("nothing takes the token on {held}: {guards} {names} {verb} false");
            let takers = takers.iter().take(4).map(|it| (Node::from(*it), "guard false"));
            let pointers = takers.chain([(place.into(), "stays")]);
            return Some(self.fault(FaultKind::GuardsLeaveGap, sentence(told), pointers, run));
        }
        let (transition, why, lacking) = reasons.iter().find(|(transition, _, place)| {
            is_supplied(*transition)
                && place
                    .is_some_and(|it| net.inputs(*transition).contains(&it) && !self.is_plain(it))
        })?;
        let told = format!("{} has a token on each input, but {why}", self.name(*transition));
        let pointers = lacking.map(|it| (it.into(), "other colours")).into_iter();
        let pointers = pointers.chain([((*transition).into(), "waits")]);
        self.is_monotonic()
            .then(|| self.fault(FaultKind::ColoursDisagree, sentence(told), pointers, run))
    }

    fn fault(
        &self,
        kind: FaultKind,
        sentence: String,
        pointers: impl Iterator<Item = (Node, &'static str)>,
        run: &ColouredRun,
    ) -> Fault {
        let mut pointers: Vec<_> = pointers.collect();
        pointers.sort_by_key(|it| it.0);
        pointers.dedup_by_key(|it| it.0);
        let ends = pointers.iter().map(|it| it.0);
        let inputs =
            ends.clone().filter(|it| !it.is_place()).flat_map(|it| self.skeleton().preset(it));
        let mut scope: Vec<Node> = ends.chain(inputs).collect();
        scope.sort_unstable();
        scope.dedup();
        let (step, marking) = (run.steps.len(), run.end().counts());
        Fault { kind, sentence, pointers, scope, run: transitions(run), step, marking }
    }
}

fn transitions(run: &ColouredRun) -> Vec<TransitionId> {
    run.steps.iter().map(|(step, _)| step.transition).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::colour::testing::{PlaceText, TransitionText, coloured};

    fn cause(places: &[PlaceText], transitions: &[TransitionText]) -> (FaultKind, String) {
        let net = coloured("colset V = int with 0..2; var x : V;", places, transitions);
        let (space, budget) = (StateSpace::of(&net, &Budget::default()), Budget::default());
        let run = &space.deadlocks(net.goal().as_ref(), 1)[0].run;
        assert_eq!(net.cause(&run.start.clone().into(), None, &budget), Ok(None));
        let fault = net.cause(run, Some(&space), &budget).unwrap().unwrap();
        (fault.kind, fault.sentence)
    }

    #[test]
    fn philosophers_wait_in_a_circle_of_their_own_tokens() {
        let (kind, told) = cause(
            &[
                ("think", "V", "V.all()"),
                ("forks", "V", "V.all()"),
                ("has", "V", ""),
                ("eat", "V", ""),
            ],
            &[
                ("left", "", "think: x; forks: x", "has: x"),
                ("right", "", "has: x; forks: (x + 1) mod 3", "eat: x"),
                ("done", "", "eat: x", "think: x; forks: 1`x ++ 1`((x + 1) mod 3)"),
            ],
        );
        assert_eq!(kind, FaultKind::CircularWait);
        let link = "“right with x = 0” holds “forks: 0” and waits for “forks: 1”";
        assert!(told.contains(link), "{told}");
    }

    #[test]
    fn a_slip_is_blamed_on_colours_only_if_they_have_a_share_in_it() {
        let places = [("s", "V", "0"), ("a", "V", ""), ("b", "V", ""), ("e", "V", "")];
        let join = ("join", "", "a: x; b: x", "e: x");
        let ways = [("low", "x < 1", "s: x", "a: x"), ("high", "x > 0", "s: x", "b: x"), join];
        let told = "From “s” a case goes one way, and “join” waits for both.";
        assert_eq!(cause(&places, &ways), (FaultKind::ChoiceMeetsJoin, told.to_owned()));
        let (kind, told) = cause(&places, &[("fork", "", "s: x", "a: x; b: x + 1"), join]);
        assert_eq!(kind, FaultKind::ColoursDisagree);
        assert_eq!(told, "“join” has a token on each input, but lacks 1`0 on “b”.");
        let gap = [
            ("go", "", "s: x", "a: 1"),
            ("low", "x < 1", "a: x", "b: x"),
            ("high", "x > 1", "a: x", "b: x"),
            ("end", "", "b: x", "e: x"),
        ];
        let told =
            "Nothing takes the token on “a” (V 1): the guards of both “low” and “high” are false.";
        assert_eq!(cause(&places, &gap), (FaultKind::GuardsLeaveGap, told.to_owned()));
    }
}
