//! A transition may fire only if none with a smaller number as its priority can.

use super::firing::Firing;
use super::language::{Checker, Diagnostic, Machine, Type, parse_expression};
use super::{ColouredMarking, ColouredNet, Failure, Problem, Site};
use crate::net::TransitionId;

impl ColouredNet {
    /// The transitions in groups of one priority, the most urgent first.
    pub(super) fn rank(
        &self,
        machine: &mut Machine,
        problems: &mut Vec<Problem>,
    ) -> Vec<Vec<TransitionId>> {
        let mut ranks = std::collections::BTreeMap::<i64, Vec<_>>::new();
        let texts = &self.inscriptions.priorities;
        if texts.iter().all(String::is_empty) {
            return vec![self.skeleton().transitions().collect()];
        }
        for transition in self.skeleton().transitions() {
            let text =
                texts.get(transition.index()).map(|it| it.trim()).filter(|it| !it.is_empty());
            match self.priority(text.unwrap_or("P_NORMAL"), machine) {
                Ok(number) => ranks.entry(number).or_default().push(transition),
                Err(Diagnostic { message, .. }) => {
                    let message = format!("the transition’s priority has no value: {message}");
                    problems.push(Problem { site: Site::Guard(transition), span: 0..0, message });
                }
            }
        }
        ranks.into_values().collect()
    }

    fn priority(&self, text: &str, machine: &mut Machine) -> Result<i64, Diagnostic> {
        let (code, _) =
            Checker::new(&self.program).compile(&parse_expression(text)?, &Type::int())?;
        machine
            .evaluate(&code)
            .map(|it| it.int())
            .map_err(|it| Diagnostic::new(&(0..0), it.to_string()))
    }

    pub(super) fn has_priorities(&self) -> bool {
        self.ranks.len() > 1
    }
}

impl Firing<'_> {
    /// Finds the steps of all transitions. One that a step with the guard ⊤ may outrank is no must-step.
    pub(super) fn search_all(
        &mut self,
        net: &ColouredNet,
        marking: &ColouredMarking,
    ) -> Result<(), Failure> {
        for rank in &net.ranks {
            let before = self.found.len();
            rank.iter().try_for_each(|it| self.search(marking, *it))?;
            let own = &mut self.found[before..];
            let is_settled = own.iter().any(|(step, _)| step.is_must);
            own.iter_mut().for_each(|(step, _)| step.is_must &= before == 0);
            if is_settled {
                break;
            }
        }
        Ok(())
    }

    /// Finds the steps of all transitions that outrank this one, until one is sure to be enabled.
    pub(super) fn search_above(
        &mut self,
        net: &ColouredNet,
        marking: &ColouredMarking,
        transition: TransitionId,
    ) -> Result<(), Failure> {
        for other in
            net.ranks.iter().take_while(|rank| rank.binary_search(&transition).is_err()).flatten()
        {
            self.search(marking, *other)?;
            if self.found.iter().any(|(step, _)| step.is_must) {
                break;
            }
        }
        Ok(())
    }
}
