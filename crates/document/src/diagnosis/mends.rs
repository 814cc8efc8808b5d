//! Putting a mend into the drawing.

use refinet_core::diagnosis::Mend;

use crate::layout::place_near;
use crate::model::Sheet;

impl Sheet {
    /// Makes the changes of a mend that was found for this sheet's net, whatever that called its
    /// nodes. Those that stay keep their names and places.
    pub fn take_mend(&mut self, mend: &Mend) {
        let old = self.clone();
        let added = self.adopt(&mend.net);
        self.places.change_all(|id, place| {
            old.places.get(id).into_iter().for_each(|it| place.name.clone_from(&it.name));
        });
        self.transitions.change_all(|id, transition| {
            old.transitions.get(id).into_iter().for_each(|it| transition.clone_from(it));
        });
        place_near(self, &added);
    }
}

#[cfg(test)]
mod tests {
    use refinet_core::Budget;
    use refinet_core::diagnosis::mend_by_control;

    use crate::model::{Project, Sheet};

    #[test]
    fn names_that_were_made_for_sentences_stay_out_of_the_drawing() {
        let net = "a1: a x > ax; a2: ax y > a x y; b1: b y > by; b2: by x > b x y; init a b x y";
        let mut sheet = Sheet::from_net("net", &net.parse().unwrap());
        sheet.places.change_all(|id, place| place.name = id.to_string());
        sheet.transitions.change_all(|_, transition| transition.name = "take".to_owned());
        let spoken = Project::default().respoken(&sheet, &sheet.to_net().unwrap()).unwrap();
        let before = sheet.clone();
        sheet.take_mend(&mend_by_control(&spoken, &Budget::default()).unwrap());
        assert_eq!(sheet.transitions, before.transitions);
        assert_eq!((sheet.places.len(), sheet.arcs.len()), (7, before.arcs.len() + 4));
    }
}
