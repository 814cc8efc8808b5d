//! The atoms along a walk, kept up to date step by step, and the transitions that change them.

use crate::behaviour::model::Model;
use crate::behaviour::reduced::Stroll;
use crate::behaviour::temporal::{Atom, Node, Term, Terms};

pub(super) struct Track<'a> {
    terms: &'a Terms,
    pub(super) stroll: Stroll<'a>,
    /// For each atom its sum, or how many of its transitions are enabled; and the least for which it holds.
    pub(super) values: Vec<i128>,
    least: Vec<i128>,
    initial: Vec<i128>,
    of_place: Vec<Vec<(usize, i32)>>,
    of_transition: Vec<Vec<usize>>,
    /// For each sum that has been wanted, the transitions that can lower it and those that can raise it.
    movers: Vec<Option<[Vec<usize>; 2]>>,
}

impl<'a> Track<'a> {
    pub(super) fn new(model: &'a Model, terms: &'a Terms) -> Self {
        let stroll = Stroll::new(model);
        let mut of_place = vec![Vec::new(); model.places()];
        let mut of_transition = vec![Vec::new(); model.transitions()];
        let start = |(index, atom): (usize, &Atom)| match atom {
            Atom::AtLeast(sum) => {
                sum.terms.iter().for_each(|(place, by)| of_place[place.index()].push((index, *by)));
                (sum.sum(|place| model.initial[place.index()]), sum.least)
            }
            Atom::Enabled(transitions) => {
                transitions.iter().for_each(|it| of_transition[*it].push(index));
                (transitions.iter().filter(|it| stroll.is_enabled(**it)).count() as i128, 1)
            }
        };
        let (initial, least): (Vec<i128>, _) = terms.atoms().enumerate().map(start).unzip();
        let (values, movers) = (initial.clone(), vec![None; initial.len()]);
        Self { terms, stroll, values, least, initial, of_place, of_transition, movers }
    }

    pub(super) fn restart(&mut self) {
        self.stroll.restart();
        self.values.clone_from(&self.initial);
    }

    pub(super) fn holds(&self, term: Term) -> bool {
        self.terms.holds(term, &mut |atom| self.values[atom] >= self.least[atom])
    }

    /// Whether an atom may have changed; `None` if a count would overflow.
    pub(super) fn fire(&mut self, transition: usize) -> Option<bool> {
        let (mut has_changed, mut work) = (false, 0);
        let mut add = |atom: usize, more: i128| {
            let (value, least) = (&mut self.values[atom], self.least[atom]);
            has_changed |= (*value >= least) != (*value + more >= least);
            *value += more;
            work += 1;
        };
        self.stroll.fire(transition)?;
        for &(place, before) in &self.stroll.changed {
            let more = i128::from(self.stroll.tokens[place]) - i128::from(before);
            self.of_place[place].iter().for_each(|(atom, by)| add(*atom, more * i128::from(*by)));
        }
        for &(other, is_enabled) in &self.stroll.switched {
            let more = if is_enabled { 1 } else { -1 };
            self.of_transition[other].iter().for_each(|atom| add(*atom, more));
        }
        self.stroll.work += work;
        Some(has_changed)
    }

    /// Transitions whose firing, or enabling, would bring a false term nearer. The same `taste`
    /// keeps to the same side of each disjunction.
    pub(super) fn helpers(&mut self, term: Term, taste: u32, helpers: &mut Vec<usize>) {
        let no = term.is_negated();
        let rank =
            |index: usize| ((index as u32 + 1) ^ taste).wrapping_mul(taste | 1).rotate_left(13);
        match self.terms.node(term) {
            Node::All(parts) => {
                let open = parts.iter().map(|it| it.negated_if(no)).filter(|it| !self.holds(*it));
                if let Some(part) = open.max_by_key(|part| rank(part.node())) {
                    self.helpers(part, taste, helpers);
                }
            }
            Node::Atom(atom) => match self.terms.atom(*atom) {
                Atom::AtLeast(_) => helpers.extend(self.movers(*atom, !no)),
                Atom::Enabled(transitions) if no => {
                    let enabled = transitions.iter().filter(|it| self.stroll.is_enabled(**it));
                    let first = enabled.max_by_key(|it| rank(**it));
                    helpers.extend(first.into_iter().flat_map(|it| self.stroll.disablers(*it)));
                }
                Atom::Enabled(transitions) if taste.is_multiple_of(3) => {
                    helpers.push(transitions[taste as usize / 3 % transitions.len()]);
                }
                Atom::Enabled(transitions) => helpers.extend(transitions),
            },
            _ => {}
        }
    }

    pub(super) fn movers(&mut self, atom: usize, raise: bool) -> &[usize] {
        let (model, atom_itself) = (self.stroll.model, self.terms.atom(atom));
        &self.movers[atom].get_or_insert_with(|| match atom_itself {
            Atom::AtLeast(sum) => model.movers(sum),
            Atom::Enabled(_) => Default::default(),
        })[usize::from(raise)]
    }
}
