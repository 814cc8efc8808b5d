//! Saying that a marking is an intended end.

use refinet_core::net::{Marking, Net};

use crate::model::{Id, Sheet, Table};

impl Sheet {
    /// Makes the marking of `net`, which has this sheet's ids, one of the sheet's ends. `goal` is
    /// what counts as finishing so far. An implied one stays, unless the marking is a part of it:
    /// then the sinks were meant as alternatives.
    pub fn declare_end(&mut self, net: &Net, goal: Option<&Marking>, marking: &Marking) {
        let by_ids = |marking: &Marking| end_by_ids(net, marking);
        if !self.declares_final {
            let kept = goal.filter(|goal| marking.total() == 0 || !goal.covers(marking));
            self.other_ends.clear();
            self.declare_final(Some(&by_ids(kept.unwrap_or(marking))));
            if kept.is_none_or(|goal| goal == marking) {
                return;
            }
        }
        self.other_ends.push(by_ids(marking));
    }

    /// Takes back the one at this position among the other ends of `net`, this sheet's.
    pub fn forget_end(&mut self, net: &Net, at: usize) {
        let kept = net.other_ends().iter().enumerate().filter(|(other, _)| *other != at);
        self.other_ends = kept.map(|(_, end)| end_by_ids(net, end)).collect();
    }
}

fn end_by_ids(net: &Net, end: &Marking) -> Table<u64> {
    end.marked().map(|(place, tokens)| (Id::from(net.id(place)), tokens)).collect()
}

#[cfg(test)]
mod tests {
    use refinet_core::Budget;
    use refinet_core::behaviour::{Property, decide};

    use crate::formats;
    use crate::model::{Project, Sheet};

    #[test]
    fn two_sinks_become_two_ends_which_outlast_a_file() {
        let budget = Budget::default();
        let mut sheet = Sheet::from_net("net", &"yes: s > a; no: s > b; init s".parse().unwrap());
        for _ in 0..2 {
            let net = sheet.to_net().unwrap();
            let verdict = decide(&net, Property::NeverStuck, &budget);
            let stuck = verdict.evidence().unwrap().marking().unwrap();
            sheet.declare_end(&net, net.goal().as_ref(), stuck);
        }
        let (project, folder) = (Project::of(sheet), tempfile::tempdir().unwrap());
        for name in ["net.ron", "net.pnml"] {
            let path = folder.path().join(name);
            formats::write(&path, &project, &project.nets[0].id).unwrap();
            let net = formats::read(&path, &budget).unwrap().project.nets[0].to_net().unwrap();
            assert_eq!(net.ends().len(), 2);
            assert_eq!(decide(&net, Property::Sound, &budget).holds(), Some(true));
        }
        let lost = formats::write(&folder.path().join("net.apt"), &project, &project.nets[0].id);
        assert!(lost.unwrap().concat().contains("its other ends"));
    }
}
