//! The runs that satisfy an LTL formula, as an automaton whose states are sets of obligations
//! (Couvreur's tableau, with Gastin and Oddoux's removal of moves that ask for more than another).
//! States are made when they are first reached.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::terms::{Node, Term, Terms};

/// A product of moves that is longer is not made, and the formula is left undecided.
const MOST_MOVES: usize = 1 << 12;

/// Each field is a set of terms.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::behaviour) struct Move {
    /// Plain terms that the marking must meet.
    pub(in crate::behaviour) needs: u128,
    pub(in crate::behaviour) next: u128,
    /// The “until”s whose goal is put off.
    pub(in crate::behaviour) postponed: u128,
}

impl Move {
    fn and(self, other: Self) -> Self {
        Self {
            needs: self.needs | other.needs,
            next: self.next | other.next,
            postponed: self.postponed | other.postponed,
        }
    }

    fn size(&self) -> u32 {
        self.needs.count_ones() + self.next.count_ones() + self.postponed.count_ones()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) to: usize,
    pub(super) postponed: u128,
}

pub(in crate::behaviour) struct Automaton {
    terms: IndexSet<Term, RandomState>,
    expansions: HashMap<Term, Rc<[Move]>>,
    states: IndexSet<u128, RandomState>,
    /// For each state that has been left, its moves and the terms that they need.
    moves: Vec<Option<(Rc<[Move]>, u128)>>,
    /// Where in `choices` those of a state are, by the terms that hold.
    chosen: HashMap<(usize, u128), Range<usize>>,
    pub(super) choices: Vec<Choice>,
    /// Whether some state has too many moves.
    pub(super) has_overflowed: bool,
}

impl Automaton {
    /// Nothing is owed here: whatever follows satisfies the formula.
    pub(in crate::behaviour) const DONE: usize = 0;
    pub(in crate::behaviour) const START: usize = 1;

    /// `None` here and below says that the formula is too large.
    pub(in crate::behaviour) fn new(terms: &Terms, root: Term) -> Option<Self> {
        let mut this = Self {
            terms: IndexSet::from_iter([root]),
            expansions: HashMap::default(),
            states: IndexSet::from_iter([0, 1]),
            moves: Vec::new(),
            chosen: HashMap::default(),
            choices: Vec::new(),
            has_overflowed: false,
        };
        this.expansion(terms, root)?;
        Some(this)
    }

    /// The members of a set.
    pub(in crate::behaviour) fn terms(&self, set: u128) -> impl Iterator<Item = (u128, Term)> {
        let rest = |set: &u128| Some(set & (set - 1)).filter(|rest| *rest != 0);
        std::iter::successors(Some(set).filter(|set| *set != 0), rest)
            .map(|set| (1 << set.trailing_zeros(), self.terms[set.trailing_zeros() as usize]))
    }

    pub(in crate::behaviour) fn state(&mut self, obligations: u128) -> usize {
        self.states.insert_full(obligations).0
    }

    pub(in crate::behaviour) fn len(&self) -> usize {
        self.states.len()
    }

    pub(in crate::behaviour) fn moves(&mut self, state: usize) -> Option<&(Rc<[Move]>, u128)> {
        self.moves.resize(self.states.len(), None);
        if self.moves[state].is_none() {
            let all = |moves: Vec<Move>, (_, term)| product(&moves, &self.expansions[&term]);
            let moves = self.terms(self.states[state]).try_fold(vec![Move::default()], all);
            self.has_overflowed |= moves.is_none();
            let moves = moves?;
            let reads = moves.iter().fold(0, |reads, it| reads | it.needs);
            self.moves[state] = Some((moves.into(), reads));
        }
        self.moves[state].as_ref()
    }

    /// The positions of the moves worth making in a marking, the most hopeful first.
    pub(super) fn choose(
        &mut self,
        state: usize,
        mut holds: impl FnMut(Term) -> Option<bool>,
    ) -> Option<Range<usize>> {
        let (reads, mut met) = (self.moves(state)?.1, 0);
        for (bit, term) in self.terms(reads) {
            met |= if holds(term)? { bit } else { 0 };
        }
        if let Some(known) = self.chosen.get(&(state, met)) {
            return Some(known.clone());
        }
        let possible = self.moves(state)?.0.iter().filter(|it| it.needs & !met == 0);
        let (moves, start) =
            (least(possible.map(|it| Move { needs: 0, ..*it }).collect()), self.choices.len());
        for Move { next, postponed, .. } in moves {
            let to = self.state(next);
            self.choices.push(Choice { to, postponed });
        }
        self.chosen.insert((state, met), start..self.choices.len());
        Some(start..self.choices.len())
    }

    fn bit(&mut self, term: Term) -> Option<u128> {
        1u128.checked_shl(self.terms.insert_full(term).0 as u32)
    }

    fn expansion(&mut self, terms: &Terms, term: Term) -> Option<Rc<[Move]>> {
        if let Some(known) = self.expansions.get(&term) {
            return Some(Rc::clone(known));
        }
        let (no, free) = (term.is_negated(), Move::default());
        let moves = match *terms.node(term) {
            Node::True => Vec::from_iter((!no).then_some(free)),
            _ if terms.is_plain(term) => vec![Move { needs: self.bit(term)?, ..free }],
            Node::All(ref parts) => {
                let mut moves = Vec::from_iter((!no).then_some(free));
                for part in parts {
                    let more = self.expansion(terms, part.negated_if(no))?;
                    moves =
                        if no { least([&moves, &*more].concat()) } else { product(&moves, &more)? };
                }
                moves
            }
            Node::Next(then) => {
                self.expansion(terms, then.negated_if(no))?;
                vec![Move { next: self.bit(then.negated_if(no))?, ..free }]
            }
            Node::Until(keep, goal) => {
                let keep = self.expansion(terms, keep.negated_if(no))?;
                let (goal, next) = (self.expansion(terms, goal.negated_if(no))?, self.bit(term)?);
                if no {
                    product(&goal, &[&*keep, &[Move { next, ..free }]].concat())?
                } else {
                    let later = product(&keep, &[Move { next, postponed: next, ..free }])?;
                    least([&*goal, &later].concat())
                }
            }
            _ => unreachable!("an LTL formula has no operator of CTL"),
        };
        Some(Rc::clone(self.expansions.entry(term).or_insert(moves.into())))
    }
}

fn product(ours: &[Move], theirs: &[Move]) -> Option<Vec<Move>> {
    let pairs = ours.iter().flat_map(|a| theirs.iter().map(|b| a.and(*b)));
    (ours.len() * theirs.len() <= MOST_MOVES).then(|| least(pairs.collect()))
}

/// Those that ask for no more than any other, the smallest first.
fn least(mut moves: Vec<Move>) -> Vec<Move> {
    moves.sort_by_key(Move::size);
    let mut kept = Vec::<Move>::new();
    for candidate in moves {
        if kept.iter().all(|other| candidate.and(*other) != candidate) {
            kept.push(candidate);
        }
    }
    kept
}
