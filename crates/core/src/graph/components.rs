//! Strongly connected components. Tarjan's algorithm runs on an explicit stack here, since state
//! graphs have paths millions long and too many edges to copy into another graph type.

use super::StateGraph;

/// Components are numbered so that edges lead only to the same or a lower number.
#[derive(Clone, Debug)]
pub struct Components {
    of_state: Vec<u32>,
    terminal: Vec<bool>,
}

impl Components {
    pub(crate) fn count(&self) -> usize {
        self.terminal.len()
    }

    pub(crate) fn of(&self, state: usize) -> usize {
        self.of_state[state] as usize
    }

    /// Whether no edge leaves the component.
    pub(crate) fn is_terminal(&self, component: usize) -> bool {
        self.terminal[component]
    }

    /// The states of each component.
    pub(crate) fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.count()];
        (0..self.of_state.len()).for_each(|state| members[self.of(state)].push(state));
        members
    }
}

impl StateGraph {
    pub(crate) fn components(&self) -> Components {
        const NONE: u32 = u32::MAX;
        let mut of_state = vec![NONE; self.state_count()];
        let mut entered = vec![NONE; self.state_count()];
        let (mut clock, mut count) = (0, 0);
        let mut unassigned = Vec::new();
        // Each entry is a state, how many of its edges are done, and the earliest state it leads back to.
        let mut path: Vec<(usize, usize, u32)> = Vec::new();
        for root in self.states() {
            let mut next = (entered[root] == NONE).then_some(root);
            loop {
                if let Some(state) = next.take() {
                    entered[state] = clock;
                    unassigned.push(state);
                    path.push((state, 0, clock));
                    clock += 1;
                }
                let Some((state, done, low)) = path.last_mut() else { break };
                if let Some(edge) = self.edges(*state).get(*done) {
                    *done += 1;
                    if entered[edge.target()] == NONE {
                        next = Some(edge.target());
                    } else if of_state[edge.target()] == NONE {
                        *low = entered[edge.target()].min(*low);
                    }
                    continue;
                }
                let (state, low) = (*state, *low);
                path.pop();
                if low == entered[state] {
                    while let Some(member) = unassigned.pop_if(|member| entered[*member] >= low) {
                        of_state[member] = count;
                    }
                    count += 1;
                } else if let Some((_, _, parent_low)) = path.last_mut() {
                    *parent_low = low.min(*parent_low);
                }
            }
        }
        let mut terminal = vec![true; count as usize];
        for (source, _, target) in self.steps() {
            terminal[of_state[source] as usize] &= of_state[source] == of_state[target];
        }
        Components { of_state, terminal }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn states_share_a_component_when_each_reaches_the_other() {
        for_seeds(200, |rng| {
            let states = rng.usize(1..9);
            let steps: Vec<_> = (0..rng.usize(0..14))
                .map(|_| (rng.usize(0..states), 0, rng.usize(0..states)))
                .collect();
            let graph = StateGraph::from_steps(states, steps);
            let components = graph.components();
            let reach: Vec<_> = graph.states().map(|state| graph.reached_from([state])).collect();
            for a in graph.states() {
                let comes_back = graph.states().all(|b| !reach[a][b] || reach[b][a]);
                assert_eq!(components.is_terminal(components.of(a)), comes_back);
                for b in graph.states() {
                    assert_eq!(components.of(a) == components.of(b), reach[a][b] && reach[b][a]);
                    assert!(!reach[a][b] || components.of(b) <= components.of(a));
                    assert_eq!(graph.shortest_path(a, |state| state == b).is_some(), reach[a][b]);
                }
            }
        });
    }
}
