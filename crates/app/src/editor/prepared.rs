//! A document with all that the window derives from it, so that opening it takes no time.

use std::sync::Arc;

use refinet_document::Document;

use super::Model;

pub(crate) struct Prepared {
    pub(super) document: Document,
    pub(super) models: Vec<Model>,
}

/// It takes time in proportion to the nets, so for a file do it in a job.
impl From<Document> for Prepared {
    fn from(document: Document) -> Self {
        let models = document.project().nets.iter().map(Arc::clone).map(Model::of).collect();
        Self { document, models }
    }
}
