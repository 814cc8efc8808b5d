//! Why a rule does not apply.

use std::fmt::Display;

use crate::Stopped;
use crate::net::{Net, Node};

/// Why a rule was not applied.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// A constraint of the rule fails. `why` is a clause in the user's names; `nodes` are ids.
    #[error("{why}")]
    Constraint {
        /// What is wrong.
        why: String,
        /// The nodes at fault.
        nodes: Vec<String>,
    },
    /// No rule applies anywhere in this net.
    #[error("{why}")]
    Outside {
        /// What is wrong.
        why: String,
        /// The nodes at fault.
        nodes: Vec<String>,
    },
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl Refusal {
    /// The ids of the nodes to light.
    pub fn nodes(&self) -> &[String] {
        match self {
            Self::Constraint { nodes, .. } | Self::Outside { nodes, .. } => nodes,
            Self::Stopped(_) => &[],
        }
    }

    pub(super) fn plain(why: impl Display) -> Self {
        Self::Constraint { why: why.to_string(), nodes: Vec::new() }
    }

    pub(super) fn at(
        net: &Net,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
        why: impl Display,
    ) -> Self {
        Self::Constraint { why: why.to_string(), nodes: ids(net, nodes) }
    }

    /// For a clause whose subject is the nodes themselves.
    pub(super) fn of<N: Into<Node> + Copy>(
        net: &Net,
        nodes: &[N],
        predicate: impl Display,
    ) -> Self {
        let why = format!("{} {predicate}", net.names(nodes.iter().copied()));
        Self::at(net, nodes.iter().copied(), why)
    }
}

pub(super) fn ids(net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Vec<String> {
    nodes.into_iter().map(|node| net.id(node).to_owned()).collect()
}
