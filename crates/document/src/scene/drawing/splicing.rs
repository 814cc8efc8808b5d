//! Putting items into a long list and taking others out, while moving the rest as little as can be.

/// With more new items than this, making the list anew is quicker than making room for each.
const MOST_ROTATED: usize = 32;

/// Where an id is in a sorted list or would go, and what is to be there now.
pub(super) type Splice<T> = (Result<usize, usize>, Option<T>);

/// The new position of each old one. Empty if all that stays has stayed in its place.
#[derive(Default)]
pub(super) struct Renumbering(Vec<u32>);

impl Renumbering {
    pub(super) fn moves_nothing(&self) -> bool {
        self.0.is_empty()
    }

    /// The position of an item that is gone becomes that of some other.
    pub(super) fn apply(&self, at: &mut usize) {
        *at = self.0.get(*at).map_or(*at, |new| *new as usize);
    }

    /// `gone` and `inserted` are ascending positions in the old list.
    fn new(length: usize, gone: &[usize], inserted: &[usize]) -> Self {
        let stays = length - gone.len();
        if gone.iter().all(|at| *at >= stays) && inserted.iter().all(|at| *at >= stays) {
            return Self::default();
        }
        let (mut gone, mut inserted) = (gone.iter().peekable(), inserted.iter().peekable());
        let mut next = 0;
        let position = |old: usize| {
            while inserted.next_if_eq(&&old).is_some() {
                next += 1;
            }
            let new = next;
            next += u32::from(gone.next_if_eq(&&old).is_none());
            new
        };
        Self((0..length).map(position).collect())
    }
}

/// The splices are in the order of the list.
pub(super) fn splice<T>(list: &mut Vec<T>, splices: Vec<Splice<T>>) -> Renumbering {
    let (mut gone, mut inserted, mut items) = (Vec::new(), Vec::new(), Vec::new());
    for splice in splices {
        match splice {
            (Ok(at), Some(item)) => list[at] = item,
            (Ok(at), None) => gone.push(at),
            (Err(at), Some(item)) => {
                inserted.push(at);
                items.push(item);
            }
            (Err(_), None) => {}
        }
    }
    let renumbering = Renumbering::new(list.len(), &gone, &inserted);
    if let Some((&first, &last)) = gone.first().zip(gone.last()) {
        let mut positions = first..;
        let is_gone =
            |_: &mut T| positions.next().is_some_and(|at| gone.binary_search(&at).is_ok());
        list.extract_if(first..=last, is_gone).for_each(drop);
    }
    inserted.iter_mut().for_each(|at| *at -= gone.partition_point(|it| it < at));
    insert(list, &inserted, items);
    renumbering
}

fn insert<T>(list: &mut Vec<T>, positions: &[usize], items: Vec<T>) {
    if items.len() <= MOST_ROTATED {
        // The new items travel from the end as one block, which leaves one behind at each stop.
        list.extend(items);
        let mut end = list.len();
        for (earlier, &at) in positions.iter().enumerate().rev() {
            list[at..end].rotate_right(earlier + 1);
            end = at + earlier;
        }
        return;
    }
    let mut rest = list.split_off(positions[0]).into_iter();
    list.reserve(rest.len() + items.len());
    for (earlier, (at, item)) in positions.iter().zip(items).enumerate() {
        list.extend(rest.by_ref().take(at + earlier - list.len()));
        list.push(item);
    }
    list.extend(rest);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_spliced_list_is_in_order_and_what_stayed_is_found_again() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let size = rng.u32(1..200);
            let mut some =
                |most| BTreeSet::from_iter((0..rng.u32(..=most)).map(|_| rng.u32(..size)));
            let (old, changed, wanted) = (some(size), some(size), some(2 * size));
            let (old, mut list) = (Vec::from_iter(old.clone()), Vec::from_iter(old));
            let splices = changed.iter().map(|it| (old.binary_search(it), wanted.get(it).copied()));
            let renumbering = splice(&mut list, splices.collect());
            let is_there = |it: &u32| {
                if changed.contains(it) { wanted.contains(it) } else { old.contains(it) }
            };
            assert_eq!(list, Vec::from_iter((0..size).filter(is_there)));
            for (mut at, item) in old.iter().enumerate().filter(|(_, it)| is_there(it)) {
                renumbering.apply(&mut at);
                assert_eq!(list[at], *item);
            }
        }
    }
}
