//! The atoms of formulas, read from packed markings.

use super::firing::Firing;
use super::layout::Field;
use crate::behaviour::model::{Model, Touch};
use crate::behaviour::temporal::{Atom, Terms};

/// Up to this many transitions are tested one by one.
const FEW: usize = 12;

enum Probe {
    /// Places of one bit that share a word and a factor are counted together.
    Sum {
        bits: Vec<(usize, u64, i32)>,
        fields: Vec<(Field, i32)>,
        least: i128,
    },
    Few(Vec<Vec<(Field, Touch)>>),
    /// A set of ranks.
    Many(Vec<u64>),
}

/// It is valid for one layout.
pub(super) struct Atoms {
    probes: Vec<Probe>,
    /// What the marking of this number enables.
    enabled: (usize, Vec<u64>),
}

impl Atoms {
    pub(super) fn new(terms: &Terms, model: &Model, ranked: &[usize], firing: &Firing) -> Self {
        let field = |place: usize| firing.layout.fields[place];
        let mut ranks = vec![0; ranked.len()];
        ranked.iter().enumerate().for_each(|(rank, transition)| ranks[*transition] = rank);
        let probe = |atom: &Atom| match atom {
            Atom::AtLeast(sum) => {
                let (mut bits, mut fields) = (Vec::<(usize, u64, i32)>::new(), Vec::new());
                for (field, by) in sum.terms.iter().map(|(place, by)| (field(place.index()), *by)) {
                    match bits.last_mut() {
                        _ if field.bits > 1 => fields.push((field, by)),
                        Some(last) if (last.0, last.2) == (field.word, by) => {
                            last.1 |= 1 << field.shift
                        }
                        _ => bits.push((field.word, 1 << field.shift, by)),
                    }
                }
                Probe::Sum { bits, fields, least: sum.least }
            }
            Atom::Enabled(transitions) if transitions.len() <= FEW => {
                let guards = |transition: &usize| {
                    let guards =
                        model.touches[*transition].iter().filter(|it| it.needs() || it.limits());
                    guards.map(|touch| (field(touch.place), *touch)).collect()
                };
                Probe::Few(transitions.iter().map(guards).collect())
            }
            Atom::Enabled(transitions) => {
                let mut set = vec![0; firing.set_words()];
                transitions.iter().for_each(|it| set[ranks[*it] / 64] |= 1 << (ranks[*it] % 64));
                Probe::Many(set)
            }
        };
        let probes = terms.atoms().map(probe).collect();
        Self { probes, enabled: (usize::MAX, vec![0; firing.set_words()]) }
    }

    pub(super) fn sum(&self, atom: usize, state: &[u64]) -> i128 {
        let Probe::Sum { bits, fields, .. } = &self.probes[atom] else { return 0 };
        let counted = bits
            .iter()
            .map(|(word, mask, by)| i64::from((state[*word] & mask).count_ones()) * i64::from(*by));
        let read = fields.iter().map(|(field, by)| i128::from(field.get(state)) * i128::from(*by));
        i128::from(counted.sum::<i64>()) + read.sum::<i128>()
    }

    pub(super) fn holds(
        &mut self,
        atom: usize,
        firing: &Firing,
        number: usize,
        state: &[u64],
    ) -> bool {
        match &self.probes[atom] {
            Probe::Sum { least, .. } => self.sum(atom, state) >= *least,
            Probe::Few(transitions) => transitions
                .iter()
                .any(|guards| guards.iter().all(|(field, touch)| touch.accepts(field.get(state)))),
            Probe::Many(set) => {
                if std::mem::replace(&mut self.enabled.0, number) != number {
                    firing.enabled::<0>(state, &mut self.enabled.1);
                }
                set.iter().zip(&self.enabled.1).any(|(wanted, enabled)| wanted & enabled != 0)
            }
        }
    }
}
