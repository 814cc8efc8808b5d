//! The words and signs of a condition.

use std::ops::Range;

use winnow::combinator::{alt, delimited, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, one_of, take_while};
use winnow::{LocatingSlice, Parser};

use super::ConditionError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Or,
    And,
    Not,
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    More,
    Plus,
    Minus,
    Times,
    Open,
    Close,
    Comma,
    Implies,
    Until,
    Unless,
    /// The number of tokens in the whole net.
    Tokens,
}

/// Of two spellings that start alike, the longer comes first.
const SIGNS: [(&str, Sign); 31] = [
    ("->", Sign::Implies),
    ("=>", Sign::Implies),
    ("→", Sign::Implies),
    ("⇒", Sign::Implies),
    (",", Sign::Comma),
    ("[", Sign::Open),
    ("]", Sign::Close),
    ("||", Sign::Or),
    ("∨", Sign::Or),
    ("&&", Sign::And),
    ("∧", Sign::And),
    ("<=", Sign::AtMost),
    ("≤", Sign::AtMost),
    (">=", Sign::AtLeast),
    ("≥", Sign::AtLeast),
    ("!=", Sign::Unequal),
    ("<>", Sign::Unequal),
    ("≠", Sign::Unequal),
    ("==", Sign::Equal),
    ("=", Sign::Equal),
    ("<", Sign::Less),
    (">", Sign::More),
    ("!", Sign::Not),
    ("¬", Sign::Not),
    ("+", Sign::Plus),
    ("-", Sign::Minus),
    ("−", Sign::Minus),
    ("*", Sign::Times),
    ("·", Sign::Times),
    ("(", Sign::Open),
    (")", Sign::Close),
];

const KEYWORDS: [(&str, Sign); 4] =
    [("or", Sign::Or), ("and", Sign::And), ("not", Sign::Not), ("tokens", Sign::Tokens)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Sign(Sign),
    Number(u64),
    /// A node's name or id, or a keyword.
    Word(String),
    /// Written `#id`.
    Id(String),
    /// What stands between braces.
    Colours(String),
}

pub(super) type Spanned = (Token, Range<usize>);
type Input<'a> = LocatingSlice<&'a str>;

pub(super) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric()
        || matches!(letter, '_' | '.' | '\'')
        || unicode_normalization::char::is_combining_mark(letter)
}

fn quoted(input: &mut Input<'_>) -> Result<String, EmptyError> {
    let letter = alt((('\\', any).map(|(_, letter)| letter), none_of(['"', '”'])));
    delimited(one_of(['"', '“']), repeat(0.., letter), any).parse_next(input)
}

/// Up to the brace that closes the first; those in strings do not count.
fn braced(input: &mut Input<'_>) -> Result<String, EmptyError> {
    let (mut depth, mut inside) = (0_usize, String::new());
    loop {
        let piece = alt((quoted.void(), none_of(['"', '“']).void())).take().parse_next(input)?;
        depth = depth + usize::from(piece == "{") - usize::from(piece == "}");
        if depth == 0 {
            return Ok(inside[1..].trim().to_owned());
        }
        inside.push_str(piece);
    }
}

/// `None` is a number that is too large.
fn token(input: &mut Input<'_>) -> Result<Option<Token>, EmptyError> {
    if let Some((spelling, sign)) = SIGNS.iter().find(|(spelling, _)| input.starts_with(spelling)) {
        return (*spelling).value(Some(Token::Sign(*sign))).parse_next(input);
    }
    if input.starts_with('{') {
        return braced.map(Token::Colours).map(Some).parse_next(input);
    }
    let bare = || take_while(1.., is_word_letter);
    if opt('#').parse_next(input)?.is_some() {
        return alt((quoted, bare().map(str::to_owned))).map(Token::Id).map(Some).parse_next(input);
    }
    let classify = |word: &str| match KEYWORDS.iter().find(|(it, _)| it.eq_ignore_ascii_case(word))
    {
        Some((_, sign)) => Some(Token::Sign(*sign)),
        None if word.bytes().all(|it| it.is_ascii_digit()) => word.parse().ok().map(Token::Number),
        None => Some(Token::Word(word.to_owned())),
    };
    alt((quoted.map(Token::Word).map(Some), bare().map(classify))).parse_next(input)
}

pub(super) fn split(text: &str) -> Result<Vec<Spanned>, ConditionError> {
    let (mut input, mut tokens) = (Input::new(text), Vec::new());
    loop {
        let _: Result<_, EmptyError> = take_while(0.., char::is_whitespace).parse_next(&mut input);
        let Some(first) = input.chars().next() else { return Ok(tokens) };
        let start = text.len() - input.len();
        let at_first = start..start + first.len_utf8();
        let (message, span) = match token.with_span().parse_next(&mut input) {
            Ok((Some(token), span)) => {
                tokens.push((token, span));
                continue;
            }
            Ok((None, span)) => ("this number is too large".to_owned(), span),
            Err(_) if "\"“".contains(first) => {
                ("the closing quotation mark is missing".to_owned(), at_first)
            }
            Err(_) if first == '{' => ("the closing brace is missing".to_owned(), at_first),
            Err(_) => (
                format!(
                    "“{first}” means nothing here; put a name that holds it in quotation marks"
                ),
                at_first,
            ),
        };
        return Err(ConditionError { message, span });
    }
}
