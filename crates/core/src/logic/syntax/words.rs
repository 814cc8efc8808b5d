//! The words of temporal questions. They are not reserved: a place can have one as its name, and
//! the position tells which is meant.

use crate::logic::Formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    /// Letters such as `AG`, which stand for its operators from the outermost in.
    Prefix(&'static str),
    Never,
    Whenever,
    Enabled,
    Constant(Constant),
    Until,
    Unless,
    Implies,
    Before,
    Assuming,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constant {
    True,
    False,
    Final,
    Deadlock,
}

/// In capitals or not.
pub(super) const WORDS: [(&str, Keyword); 17] = [
    ("always", Keyword::Prefix("G")),
    ("eventually", Keyword::Prefix("F")),
    ("later", Keyword::Prefix("F")),
    ("next", Keyword::Prefix("X")),
    ("possibly", Keyword::Prefix("EF")),
    ("never", Keyword::Never),
    ("whenever", Keyword::Whenever),
    ("enabled", Keyword::Enabled),
    ("true", Keyword::Constant(Constant::True)),
    ("false", Keyword::Constant(Constant::False)),
    ("final", Keyword::Constant(Constant::Final)),
    ("deadlock", Keyword::Constant(Constant::Deadlock)),
    ("until", Keyword::Until),
    ("unless", Keyword::Unless),
    ("implies", Keyword::Implies),
    ("before", Keyword::Before),
    ("assuming", Keyword::Assuming),
];

const LETTERS: [&str; 17] = [
    "A", "E", "G", "F", "X", "AG", "AF", "AX", "EG", "EF", "EX", "GF", "FG", "AGEF", "AGAF",
    "EFAG", "EFEG",
];

impl Keyword {
    pub(super) fn of(word: &str) -> Option<Self> {
        match word {
            "U" => Some(Self::Until),
            "W" => Some(Self::Unless),
            _ => LETTERS.into_iter().find(|it| *it == word).map(Self::Prefix).or_else(|| {
                WORDS.iter().find(|(it, _)| it.eq_ignore_ascii_case(word)).map(|(_, it)| *it)
            }),
        }
    }

    /// Whether it comes after an operand.
    pub(super) fn is_infix(self) -> bool {
        matches!(self, Self::Until | Self::Unless | Self::Implies | Self::Before | Self::Assuming)
    }
}

impl Constant {
    pub(super) fn formula(self) -> Formula {
        match self {
            Self::True => Formula::All(Vec::new()),
            Self::False => Formula::Any(Vec::new()),
            Self::Final => Formula::Final,
            Self::Deadlock => Formula::Deadlock,
        }
    }
}

pub(super) fn prefixed(letters: &str, operand: Formula) -> Formula {
    letters.chars().rev().fold(operand, |operand, letter| {
        let operator = match letter {
            'A' => Formula::OnAllRuns,
            'E' => Formula::OnSomeRun,
            'G' => Formula::Always,
            'F' => Formula::Eventually,
            _ => Formula::Next,
        };
        operator(operand.into())
    })
}
