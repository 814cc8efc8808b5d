//! The sleeping transitions of the markings that wait, in pieces that threads can write at once.

use std::collections::VecDeque;
use std::ops::Range;

pub(super) struct Queue {
    /// The words to a marking, which may be none.
    pub(super) words: usize,
    /// Each with the number of words that were queued before it.
    pieces: VecDeque<(usize, Vec<u64>)>,
    end: usize,
}

impl Queue {
    pub(super) fn new(words: usize) -> Self {
        Self { words, pieces: VecDeque::new(), end: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        8 * self.pieces.front().map_or(0, |(start, _)| self.end - start)
    }

    pub(super) fn push(&mut self, piece: Vec<u64>) {
        let start = self.end;
        self.end += piece.len();
        self.pieces.extend((self.end > start).then_some((start, piece)));
    }

    pub(super) fn read(&self, markings: Range<usize>, into: &mut Vec<u64>) {
        let (from, to) = (markings.start * self.words, markings.end * self.words);
        let first = self.pieces.partition_point(|(start, piece)| start + piece.len() <= from);
        into.clear();
        for (start, piece) in self.pieces.range(first..).take_while(|(start, _)| *start < to) {
            into.extend(&piece[from.saturating_sub(*start)..piece.len().min(to - start)]);
        }
    }

    /// Forgets the markings before this one.
    pub(super) fn release(&mut self, marking: usize) {
        let spent = marking * self.words;
        while self.pieces.pop_front_if(|(start, piece)| *start + piece.len() <= spent).is_some() {}
    }
}
