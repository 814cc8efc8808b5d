//! One part of the race at a time, for tests. In the race a small net never gets past the head start.

use std::sync::atomic::Ordering::Relaxed;

use super::{search, seek};
use crate::behaviour::board::{Board, Questions};
use crate::behaviour::explicit::{Lazy, scan};
use crate::behaviour::pace::{Pace, Shared};
use crate::behaviour::temporal::ctl::Ctl;
use crate::behaviour::temporal::space::{Effort, Table};
use crate::behaviour::temporal::{Inquiry, Reply, Task, Terms};
use crate::behaviour::{Request, reduced, symbolic};
use crate::net::Net;
use crate::{Budget, Method, Stopped};

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Dive,
    /// CTL with so little effort that most searches are cut short.
    Starved,
    Scan,
    Walks,
    Proofs,
    Focus,
    Diagrams,
}

impl Part {
    pub(crate) const ALL: [Self; 7] = [
        Self::Dive,
        Self::Starved,
        Self::Scan,
        Self::Walks,
        Self::Proofs,
        Self::Focus,
        Self::Diagrams,
    ];
}

pub(crate) fn decide_alone(net: &Net, terms: &Terms, tasks: &[Task], part: Part) -> Vec<Reply> {
    let (request, shared) = (Request::only([]), Shared::new(1));
    let inquiry = Inquiry::new(net, terms, tasks, &|_, _| {});
    inquiry.is_alone.store(true, Relaxed);
    {
        let board = Board::inquiring(net, &request, &Budget::default(), &inquiry);
        let pace = &mut Pace::new(&board, &shared, Questions::FORMULAS);
        let _ = match part {
            Part::Dive => search(&inquiry, |_| true, 3..4, pace),
            Part::Starved => starved(&inquiry, pace),
            Part::Scan => scan(&inquiry, usize::MAX, pace),
            Part::Walks => seek::run(&inquiry, pace),
            Part::Proofs => reduced::prove_goals(&inquiry, pace),
            Part::Focus => reduced::focus(&inquiry, pace),
            Part::Diagrams => symbolic::run(pace),
        };
    }
    inquiry
        .open_tasks()
        .for_each(|(task, _)| inquiry.post(task, Reply::undecided(Stopped::Cancelled)));
    inquiry.finish()
}

fn starved(inquiry: &Inquiry, pace: &mut Pace) -> Result<(), Stopped> {
    let (net, terms) = (pace.board.net, inquiry.terms);
    let space = &mut Lazy::new(terms, pace)?;
    for (index, task) in inquiry.open_tasks() {
        let Task::Ctl(root, demands) = task else { continue };
        let tables = &mut Vec::from_iter((0..terms.len()).map(|_| Table::default()));
        for number in 0..40 {
            let work = 20 + 10 * u64::from(number);
            let effort = Effort { number, work, inner: work / 3, deepest: number as usize / 3 };
            let mut ctl = Ctl { space: &mut *space, terms, demands, tables, effort, end: None };
            if let Some(holds) = ctl.value(*root, 0)? {
                let trace = ctl.why(root.negated_if(!holds), net)?;
                inquiry.post(index, Reply::shown(holds, Method::EXPLICIT, trace));
                break;
            }
        }
    }
    Ok(())
}
