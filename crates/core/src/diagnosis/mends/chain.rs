//! Edits one after another, each made for the net that the last one left.

use std::rc::Rc;

use foldhash::HashMap;

use super::edit::Edit;
use super::fresh_ids;
use crate::net::Net;

#[derive(Clone)]
pub(super) struct Chain {
    /// Each with the net before it.
    links: Vec<(Rc<Net>, Edit)>,
    /// After them all.
    pub(super) net: Rc<Net>,
}

impl Chain {
    pub(super) fn new(net: &Net) -> Self {
        Self { links: Vec::new(), net: Rc::new(net.clone()) }
    }

    pub(super) fn len(&self) -> usize {
        self.links.len()
    }

    /// Whether it has removed the end places, which only a first edit does.
    pub(super) fn is_drained(&self) -> bool {
        matches!(self.links.first(), Some((_, Edit::Drain(_))))
    }

    pub(super) fn and(&self, edit: Edit) -> Option<Self> {
        let net = Rc::new(edit.patch(&self.net).applied(&self.net)?);
        Some(Self { links: [&self.links[..], &[(self.net.clone(), edit)]].concat(), net })
    }

    /// Without the edits at these positions, if the others still have a meaning then.
    pub(super) fn without(&self, left_out: &[usize]) -> Option<Self> {
        let mut chain = Self { links: Vec::new(), net: self.links.first()?.0.clone() };
        let mut renamed: HashMap<String, Option<String>> = HashMap::default();
        for (at, (old, edit)) in self.links.iter().enumerate() {
            let (new, is_kept) = (chain.net.clone(), !left_out.contains(&at));
            if is_kept {
                let find = |node| match renamed.get(old.id(node)) {
                    Some(id) => new.find(id.as_deref()?),
                    None => new.find(old.id(node)),
                };
                chain = chain.and(edit.carried(&new, find)?)?;
            }
            for stem in ["added", "copy"] {
                let id = fresh_ids(&new, stem).next().filter(|_| is_kept);
                renamed.insert(fresh_ids(old, stem).next()?, id);
            }
        }
        Some(chain)
    }

    pub(super) fn describe(&self) -> Vec<String> {
        let mut told: Vec<String> = self.links.iter().map(|(net, it)| it.describe(net)).collect();
        told.rotate_left(usize::from(self.is_drained()));
        told
    }
}
