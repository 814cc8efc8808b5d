//! A prefix of a net's unfolding, laid out, and what is shown and said about it.

use refinet_core::net::{Net, Node, Run, TransitionId};
use refinet_core::unfolding::{Causality, Companion, Extent, Options, Prefix, Relation, unfold};
use refinet_core::words::{counted, quoted, sentence};
use refinet_core::{Budget, Stopped};

use crate::layout::{self, Direction};
use crate::model::Sheet;
use crate::scene::{Decor, Drawing, Ink};

/// What to show of an unfolding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wanted {
    /// How often the user has asked for more than the first prefix.
    pub deeper: usize,
    /// Its events are shown even where the prefix ends before them.
    pub run: Run,
    pub only_run: bool,
}

/// The prefix, the sheet and the drawing number their nodes alike.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolded {
    pub prefix: Prefix,
    pub sheet: Sheet,
    pub drawing: Drawing,
    pub summary: String,
}

impl Unfolded {
    /// More events than this are hard to take in, and slow to lay out.
    pub const MOST_EVENTS: usize = 500;

    pub fn new(name: &str, net: &Net, wanted: &Wanted, budget: &Budget) -> Result<Self, Stopped> {
        let mut options = Options::default();
        options.run.clone_from(&wanted.run);
        options.events = Some(if wanted.only_run { 0 } else { Self::MOST_EVENTS });
        let mut prefix = unfold(net, &options, budget)?;
        if wanted.deeper > 0 && !wanted.only_run {
            options.events = Some(Self::MOST_EVENTS * (1 + wanted.deeper));
            match prefix.extent() {
                Extent::Complete => options.past_cutoffs = wanted.deeper,
                Extent::Depth { depth, .. } => options.depth = Some(depth + wanted.deeper),
                Extent::Events(_) => {}
            }
            prefix = unfold(net, &options, budget)?;
        }
        let mut sheet = Sheet::from_net(format!("{name} (unfolded)"), prefix.net());
        let across = layout::Options {
            direction: Direction::LeftRight,
            is_straight: true,
            ..Default::default()
        };
        layout::lay_out(&mut sheet, &across, budget)?;
        let summary = match wanted.only_run {
            true => format!("{} in the order of their causes", counted(wanted.run.len(), "step")),
            false => prefix.summary(net),
        };
        let remark = prefix.counting_remark(net).map(|remark| format!(" {}", sentence(remark)));
        let summary = sentence(summary) + &remark.unwrap_or_default();
        Ok(Self { drawing: Drawing::new(&sheet), prefix, sheet, summary })
    }

    /// Whether unfolding further would show more.
    pub fn can_go_deeper(&self, wanted: &Wanted) -> bool {
        let net = self.prefix.net();
        let is_last = |event| {
            let event = self.prefix.event(event);
            if wanted.deeper == 0 {
                event.cutoff.is_some()
            } else {
                event.past_cutoff >= wanted.deeper
            }
        };
        self.prefix.extent() != Extent::Complete || net.transitions().any(is_last)
    }

    /// Marks the cut-offs, the events that have been played, and how all stands to a chosen node.
    pub fn decor(&self, played: &[TransitionId], chosen: Option<Node>) -> Decor {
        let (net, mut decor) = (self.prefix.net(), Decor::default());
        decor.marking = net.replay(played).ok();
        for &event in played.iter().filter(|_| chosen.is_none()) {
            decor.node(event).tint = Some(Ink::Accent);
            net.inputs(event).iter().for_each(|it| decor.arc(*it, event).ink = Some(Ink::Accent));
            net.outputs(event).iter().for_each(|it| decor.arc(event, *it).ink = Some(Ink::Accent));
        }
        if let Some(around) = chosen.map(|chosen| Causality::around(net, chosen)) {
            for node in net.nodes() {
                let (ink, sign) = match around.of(node) {
                    Relation::Same | Relation::Past => (Ink::Accent, None),
                    Relation::Conflict => (Ink::Bad, Some("#")),
                    Relation::Concurrent => (Ink::Good, Some("co")),
                    Relation::Future => continue,
                };
                let look = decor.node(node);
                (look.tint, look.badge) = (Some(ink), sign.map(|sign| (sign.to_owned(), ink)));
                if sign.is_none() {
                    net.preset(node).for_each(|cause| decor.arc(cause, node).ink = Some(ink));
                }
            }
            decor.light(chosen, Ink::Accent);
        }
        for event in self.prefix.cutoffs() {
            let look = decor.node(event);
            look.dashed = true;
            look.badge.get_or_insert_with(|| ("cut-off".to_owned(), Ink::Warning));
        }
        decor
    }

    /// What causes the node, what excludes it and what is concurrent with it, by their events.
    pub fn relations(&self, chosen: Node) -> [(Relation, String); 3] {
        let net = self.prefix.net();
        let around = Causality::around(net, chosen);
        [Relation::Past, Relation::Conflict, Relation::Concurrent].map(|wanted| {
            (wanted, net.names(net.transitions().filter(|it| around.of(*it) == wanted)))
        })
    }

    /// Why the prefix ends at this event, if it does.
    pub fn cutoff_reason(&self, node: Node) -> Option<String> {
        let earlier = match self.prefix.event(node.transition()?).cutoff? {
            Companion::Start => "the initial marking".to_owned(),
            Companion::Event(first) => {
                format!("the marking that {} has reached", quoted(self.prefix.net().name(first)))
            }
        };
        Some(format!("Its history leads to {earlier}, so nothing new follows (a cut-off)."))
    }
}
