//! Ways to put the nodes in a line, so that few edges lead backwards.

use std::collections::VecDeque;

use crate::layout::part::Part;

pub(in crate::layout) struct Flow {
    /// Every node, after all that are drawn above it.
    pub(super) order: Vec<usize>,
    /// For each edge, whether it is drawn upwards.
    pub(super) turned: Vec<bool>,
}

impl PartialEq for Flow {
    fn eq(&self, other: &Self) -> bool {
        self.turned == other.turned
    }
}

impl Flow {
    /// Turns only edges that close a cycle, which suits a process with loops.
    pub(in crate::layout) fn depth_first(part: &Part) -> Self {
        Self::depth_first_from(part, starts(part))
    }

    /// Cuts the cycles of a small part where they run together, as little above the roots as may be.
    pub(in crate::layout) fn from_neck(part: &Part) -> Option<Self> {
        const MOST_NODES: usize = 100;
        let tried = (0..part.len()).filter(|_| part.len() <= MOST_NODES && !part.has_source());
        let flows =
            tried.map(|neck| Self::depth_first_from(part, [neck].into_iter().chain(starts(part))));
        flows.min_by_key(|flow| {
            (flow.turned_count(), flow.order.iter().position(|it| part.roots.contains(it)))
        })
    }

    fn depth_first_from(part: &Part, starts: impl Iterator<Item = usize>) -> Self {
        let successors = part.successors();
        let mut seen = vec![false; part.len()];
        let mut order = Vec::with_capacity(part.len());
        for start in starts {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut stack = vec![(start, successors[start].iter().rev())];
            while let Some((node, rest)) = stack.last_mut() {
                match rest.find(|next| !seen[**next]) {
                    Some(next) => {
                        seen[*next] = true;
                        stack.push((*next, successors[*next].iter().rev()));
                    }
                    None => {
                        order.push(*node);
                        stack.pop();
                    }
                }
            }
        }
        order.reverse();
        Self::along(part, order)
    }

    /// Starts from all roots at once, which suits processes that run side by side.
    pub(in crate::layout) fn breadth_first(part: &Part) -> Self {
        let successors = part.successors();
        let mut missing = part.in_degrees();
        let mut ready: VecDeque<usize> = part.roots.iter().copied().collect();
        ready.extend((0..part.len()).filter(|node| missing[*node] == 0));
        let (mut waiting, mut others) = (VecDeque::new(), 0..part.len());
        let mut done = vec![false; part.len()];
        let mut order = Vec::with_capacity(part.len());
        while let Some(node) =
            ready.pop_front().or_else(|| waiting.pop_front()).or_else(|| others.next())
        {
            if std::mem::replace(&mut done[node], true) {
                continue;
            }
            order.push(node);
            for next in &successors[node] {
                missing[*next] -= 1;
                if missing[*next] == 0 { &mut ready } else { &mut waiting }.push_back(*next);
            }
        }
        Self::along(part, order)
    }

    pub(in crate::layout) fn turned_count(&self) -> usize {
        self.turned.iter().filter(|is_turned| **is_turned).count()
    }

    /// Each edge as its upper and its lower end.
    pub(super) fn edges<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = (usize, usize)> + 'a {
        let edges = part.edges.iter().zip(&self.turned);
        edges.map(|(&(from, to), turned)| if *turned { (to, from) } else { (from, to) })
    }

    fn along(part: &Part, order: Vec<usize>) -> Self {
        let mut position = vec![0; part.len()];
        order.iter().enumerate().for_each(|(at, node)| position[*node] = at);
        let turned = part.edges.iter().map(|(from, to)| position[*from] > position[*to]).collect();
        Self { order, turned }
    }
}

fn starts(part: &Part) -> impl Iterator<Item = usize> {
    let degrees = part.in_degrees();
    let (sources, others): (Vec<usize>, Vec<usize>) =
        part.roots.iter().partition(|root| degrees[**root] == 0);
    let unmarked = (0..part.len()).filter(move |node| degrees[*node] == 0);
    sources.into_iter().chain(others).chain(unmarked).chain(0..part.len())
}
