//! Text in XML.

use std::fmt::{self, Display, Write};

/// Text that is safe in an element and in an attribute. What XML cannot hold becomes U+FFFD.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

pub(crate) fn can_hold(letter: char) -> bool {
    matches!(letter, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(letter)),
            _ if can_hold(letter) => f.write_char(letter),
            _ => f.write_char(char::REPLACEMENT_CHARACTER),
        })
    }
}
