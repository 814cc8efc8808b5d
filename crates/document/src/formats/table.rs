//! Every format. To add one, write its file with an [`Entry`], and name that in the table below.

use std::path::Path;

use refinet_core::Budget;
use roxmltree::Node;

use super::recognition::Opening;
use super::writing::Writing;
use super::xml::Vocabulary;
use super::{
    Content, ReadError, Reading, WriteError, aldebaran, apt, bpmn, cpn, greatspn, lola, native,
    petrify, pflow, pnml, promela, snoopy, tina, woflan,
};
use crate::model::{Sheet, SystemSheet};
use crate::storage::has_extension;

macro_rules! formats {
    (written { $($(#[$doc:meta])* $format:ident: $entry:expr,)* } only_read { $($read:expr,)* }) => {
        /// A format that can be written.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $format,)*
        }

        impl Format {
            /// Every format that can be written.
            pub const ALL: &[Self] = &[$(Self::$format),*];
        }

        /// A file is for the first reader that recognises it.
        pub(super) const TABLE: &[Entry] = &[$($entry,)* $($read,)*];
    };
}

formats! {
    written {
        /// Refinet’s own, which keeps everything.
        Project: PROJECT,
        /// PNML that follows the standard’s grammar.
        Pnml: pnml::FORMAT,
        /// The XML of CPN Tools.
        CpnTools: cpn::FORMAT,
        /// LoLA’s place/transition nets.
        Lola: lola::FORMAT,
        /// Open workflow nets (oWFN).
        OpenNet: lola::OPEN_FORMAT,
        /// Tina’s textual nets.
        Tina: tina::FORMAT,
        /// APT’s nets and transition systems.
        Apt: apt::FORMAT,
        /// Transition systems; a net is written as its marking graph.
        Aldebaran: aldebaran::FORMAT,
        /// A model for Spin.
        Promela: promela::FORMAT,
        /// PNML on one page, with ProM’s elements for the final marking and special arcs.
        PromPnml: pnml::PROM_FORMAT,
    }
    only_read {
        tina::DRAWING_FORMAT,
        bpmn::FORMAT,
        greatspn::FORMAT,
        petrify::FORMAT,
        pflow::FORMAT,
        snoopy::FORMAT,
        woflan::FORMAT,
    }
}

/// All that Refinet knows of one format.
pub(super) struct Entry {
    pub(super) title: &'static str,
    /// The usual one comes first.
    pub(super) extensions: &'static [&'static str],
    /// Those of related formats that the reader takes too.
    pub(super) also_reads: &'static [&'static str],
    pub(super) reader: Option<Reader>,
    pub(super) write_net: Option<NetWriter>,
    pub(super) write_system: Option<fn(&mut Writing, &SystemSheet) -> std::fmt::Result>,
}

type NetWriter = fn(&mut Writing, &Sheet, &Budget) -> Result<(), WriteError>;

pub(super) enum Reader {
    /// Its grammar is closed: it refuses or reports whatever it does not know.
    Text {
        recognises: fn(&Opening<'_>) -> bool,
        read: fn(&str, &mut Reading) -> Result<Content, ReadError>,
        /// About the share of all the work at which its first pass over the text ends.
        first_pass: f32,
    },
    /// What the document holds beyond the vocabulary is mentioned beside every verdict.
    Xml {
        recognises: fn(Node<'_, '_>) -> bool,
        read: fn(Node<'_, '_>, &mut Reading) -> Result<Vec<Sheet>, ReadError>,
        vocabulary: &'static Vocabulary,
    },
}

impl Entry {
    /// A format that is neither read nor written, for an entry to start from.
    pub(super) const fn new(title: &'static str, extensions: &'static [&'static str]) -> Self {
        Self {
            title,
            extensions,
            also_reads: &[],
            reader: None,
            write_net: None,
            write_system: None,
        }
    }
}

/// [`to_text`](super::to_text) writes it, since it alone takes a whole project.
const PROJECT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| matches!(it.word, "" | "Project") && it.rest.starts_with('('),
        read: |text, reading| native::read(text, reading).map(|it| Content::Project(it.into())),
        first_pass: 0.75,
    }),
    ..Entry::new("Refinet project", &["ron"])
};

impl Format {
    /// For a file dialog. Reading itself goes by content.
    pub const READABLE_EXTENSIONS: &[&str] = READABLE.0.split_at(READABLE.1).0;

    /// The usual one comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.entry().extensions
    }

    /// What people call it.
    pub fn title(self) -> &'static str {
        self.entry().title
    }

    /// The format to write, which the extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| has_extension(path, format.extensions()))
    }

    pub(super) fn entry(self) -> &'static Entry {
        &TABLE[self as usize]
    }
}

/// The extensions of all readers, and how many they are.
const READABLE: ([&str; 64], usize) = {
    let (mut all, mut count, mut row) = ([""; 64], 0, 0);
    while row < TABLE.len() {
        let (Entry { extensions: own, also_reads, reader, .. }, mut at) = (&TABLE[row], 0);
        while reader.is_some() && at < own.len() + also_reads.len() {
            all[count] = if at < own.len() { own[at] } else { also_reads[at - own.len()] };
            (count, at) = (count + 1, at + 1);
        }
        row += 1;
    }
    (all, count)
};
