//! Explicit search for many formulas, in rounds of growing effort, so that a hard one holds up no
//! easy one. The states, and what CTL has settled in them, are kept from round to round.

use super::automaton::Automaton;
use super::ctl::Ctl;
use super::ltl::{Found, Ltl};
use super::space::{Effort, Space, Table};
use super::terms::{Term, Terms};
use super::{Demands, Reply};
use crate::net::Net;
use crate::{Method, Reason, Stopped, Verdict};

/// Up to this round LTL is searched breadth first, for the sake of short runs.
const LISTING_ROUNDS: u32 = 3;

/// The search for one formula.
#[derive(Default)]
pub(crate) struct Local {
    tables: Vec<Table>,
    automaton: Option<(Term, Automaton)>,
}

impl Local {
    /// The last of these allows more work than can ever be done.
    pub(crate) const ROUNDS: u32 = 30;

    pub(crate) fn ctl(
        &mut self,
        space: &mut impl Space,
        (terms, root, demands): (&Terms, Term, &Demands),
        net: &Net,
        round: u32,
    ) -> Result<Option<Reply>, Stopped> {
        self.tables.resize_with(terms.len(), Table::default);
        for effort in Effort::of_round(round) {
            let tables = &mut self.tables;
            let mut ctl = Ctl { space: &mut *space, terms, demands, tables, effort, end: None };
            if let Some(holds) = ctl.value(root, 0)? {
                // What this attempt could not tell is worth another look.
                ctl.effort.number += 2;
                let trace = ctl.why(root.negated_if(!holds), net)?;
                return Ok(Some(Reply::shown(holds, Method::EXPLICIT, trace)));
            }
        }
        Ok(None)
    }

    pub(crate) fn ltl(
        &mut self,
        space: &mut impl Space,
        (terms, root, demands): (&Terms, Term, &Demands),
        round: u32,
    ) -> Result<Option<Reply>, Stopped> {
        if self.automaton.as_ref().is_none_or(|(made_for, _)| *made_for != root) {
            self.automaton = Automaton::new(terms, !root).map(|it| (root, it));
        }
        let Some((_, automaton)) = &mut self.automaton else {
            return Ok(Some(Reply::undecided(too_large())));
        };
        let ([thorough, hasty], mut ltl) =
            (Effort::of_round(round), Ltl { space, terms, demands, automaton });
        let mut found = match round {
            ..LISTING_ROUNDS => ltl.list(thorough.work, |_| true)?,
            _ => ltl.dive(thorough)?,
        };
        if matches!(found, Found::NotYet) && round >= LISTING_ROUNDS {
            found = match demands.is_empty() {
                true => ltl.dive(Effort { work: hasty.work / 2, ..hasty })?,
                false => ltl.list(thorough.work, |_| true)?,
            };
        }
        Ok(match found {
            Found::Run(trace) => Some(Reply::of(Verdict::Fails(Method::EXPLICIT, trace))),
            Found::Nothing => Some(Reply::of(Verdict::Holds(Method::EXPLICIT))),
            Found::NotYet if automaton.has_overflowed => Some(Reply::undecided(too_large())),
            Found::NotYet => None,
        })
    }

    pub(crate) fn release(&mut self, space: &mut impl Space) {
        std::mem::take(self).tables.into_iter().for_each(|table| table.release(space.meter()));
    }
}

fn too_large() -> Reason {
    Reason::NotShown("the formula has too many temporal operators".to_owned())
}
