//! A sheet with what is derived from it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use refinet_core::net::{Net, NetBuilder, Node};
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::Drawing;

/// Names what a net means: it changes with tokens, arcs, names and inscriptions, and not when
/// something is moved. No two nets share one, so it is the usual key of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Meaning(u64);

impl Meaning {
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The net and the drawing number their nodes alike.
#[derive(Clone)]
pub(crate) struct Model {
    pub(crate) sheet: Arc<Sheet>,
    pub(crate) net: Arc<Net>,
    pub(crate) drawing: Arc<Drawing>,
    pub(crate) meaning: Meaning,
    is_previewed: bool,
}

impl Model {
    /// It takes time in proportion to the net, so keep the result.
    pub(crate) fn of(sheet: Arc<Sheet>) -> Self {
        // A document holds only valid sheets; a derived one that is not shows as empty.
        let (net, drawing) = match sheet.to_net() {
            Ok(net) => (net, Drawing::new(&sheet)),
            Err(_) => {
                (NetBuilder::default().build().expect("the empty net is valid"), Drawing::default())
            }
        };
        Self {
            sheet,
            net: Arc::new(net),
            drawing: Arc::new(drawing),
            meaning: Meaning::fresh(),
            is_previewed: false,
        }
    }

    /// The model of a later version of the same sheet. Only what the edit touched is drawn again,
    /// and the net is built again only if the edit may have changed it.
    pub(crate) fn updated(mut self, sheet: &Arc<Sheet>) -> Self {
        if Arc::ptr_eq(&self.sheet, sheet) {
            self.end_preview();
            return self;
        }
        if !sheet.is_only_redrawn_from(&self.sheet) {
            let Ok(net) = sheet.to_net_after(&self.sheet, &self.net) else {
                return Self::of(Arc::clone(sheet));
            };
            if net != *self.net
                || inscriptions(sheet).ne(inscriptions(&self.sheet))
                || sheet.coloured_ends != self.sheet.coloured_ends
            {
                (self.net, self.meaning) = (Arc::new(net), Meaning::fresh());
            }
        } else if self.net.node_count() != sheet.node_count() {
            return Self::of(Arc::clone(sheet));
        }
        Arc::make_mut(&mut self.drawing).update(&self.sheet, sheet);
        Self { sheet: Arc::clone(sheet), is_previewed: false, ..self }
    }

    pub(crate) fn id(&self, node: impl Into<Node>) -> Id {
        self.drawing.node(node).id.clone()
    }

    pub(super) fn preview(&mut self, change: impl FnOnce(&mut Drawing)) {
        self.is_previewed = true;
        change(Arc::make_mut(&mut self.drawing));
    }

    pub(super) fn end_preview(&mut self) {
        if std::mem::take(&mut self.is_previewed) {
            Arc::make_mut(&mut self.drawing).update(&self.sheet, &self.sheet);
        }
    }
}

fn inscriptions(sheet: &Sheet) -> impl Iterator<Item = &str> {
    sheet.declarations.iter().flat_map(|declarations| {
        let places = sheet
            .places
            .values()
            .flat_map(|place| [place.colour_set.as_str(), &place.coloured_tokens]);
        let guards = sheet.transitions.values().flat_map(|it| [it.guard.as_str(), &it.priority]);
        let arcs = sheet.arcs.iter().flat_map(|(id, arc)| {
            [id.as_str(), arc.from.as_str(), arc.to.as_str(), &arc.expression]
        });
        [declarations.as_str()].into_iter().chain(places).chain(guards).chain(arcs)
    })
}
