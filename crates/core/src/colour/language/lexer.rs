//! Text to tokens. It never fails: what it cannot read becomes a token that the parser refuses.

use std::ops::Range;

use super::{Name, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// An identifier, perhaps with a structure's name before a dot.
    Name(Name),
    /// A reserved word or a symbol.
    Fixed(&'static str),
    TypeVariable(Name),
    Int(i64),
    Real(f64),
    Char(char),
    Text(Name),
    Comment,
    Bad(&'static str),
    End,
}

const RESERVED: &str = "abstype and andalso as case colset datatype div do else end exception fn \
    fun functor globref handle if in infix infixr let local mod nonfix of op open orelse raise rec \
    sig signature struct structure then type val var while with";

/// Each comes before those that it starts with.
const SYMBOLS: &str = "<><> ... <<= >>= @++ +++ .. => -> :: := <> <= >= ++ -- ** ^^ == << >> @+ \
    ( ) [ ] { } , ; : | = < > + - * / ^ @ ` ~ # ! _";

/// The tokens without the comments; the last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Vec<(Token, Span)> {
    let end = text.trim_end().len();
    scan(text)
        .filter(|(token, _)| *token != Token::Comment)
        .chain([(Token::End, end..end)])
        .collect()
}

/// The role of a stretch of text, for an editor to colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    /// A reserved word.
    Keyword,
    /// A constant, such as a number or a string.
    Literal,
    /// A comment.
    Comment,
    /// `⊤` or `TOP`.
    Unknown,
}

/// The byte ranges that stand out in an inscription or in declarations, in order.
pub fn highlights(text: &str) -> impl Iterator<Item = (Range<usize>, Highlight)> + '_ {
    scan(text).filter_map(|(token, span)| {
        let role = match token {
            Token::Fixed(word) if word.starts_with(char::is_alphabetic) => Highlight::Keyword,
            Token::Name(name) if &*name == "TOP" => Highlight::Unknown,
            Token::Int(_) | Token::Real(_) | Token::Char(_) | Token::Text(_) => Highlight::Literal,
            Token::Comment => Highlight::Comment,
            _ => return None,
        };
        Some((span, role))
    })
}

pub(super) fn scan(text: &str) -> impl Iterator<Item = (Token, Span)> + '_ {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let start = text.len() - rest.len();
        let (token, length) = first_token(rest)?;
        end = start + length;
        Some((token, start..end))
    })
}

fn first_token(text: &str) -> Option<(Token, usize)> {
    let first = text.chars().next()?;
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    Some(match first {
        '(' if text.starts_with("(*") => comment(text),
        '⊤' => (Token::Name("TOP".into()), first.len_utf8()),
        '!' if text.starts_with("!=") => (Token::Fixed("<>"), 2),
        '"' => string(text),
        '#' if text.starts_with("#\"") => match string(&text[1..]) {
            (Token::Text(letters), length) => {
                let only = letters.chars().next().filter(|c| c.len_utf8() == letters.len());
                (only.map_or(Token::Bad("a character is one letter long"), Token::Char), length + 1)
            }
            (bad, length) => (bad, length + 1),
        },
        '\'' => (Token::TypeVariable(text[..word_length(text)].into()), word_length(text)),
        _ if starts_with_digit(text.strip_prefix('~').unwrap_or(text)) => number(text),
        _ if first.is_alphabetic() => word(text),
        _ => match SYMBOLS.split_ascii_whitespace().find(|symbol| text.starts_with(symbol)) {
            Some(symbol) => (Token::Fixed(symbol), symbol.len()),
            None => (Token::Bad("this character has no meaning here"), first.len_utf8()),
        },
    })
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').unwrap_or(text.len())
}

fn word(text: &str) -> (Token, usize) {
    let mut length = word_length(text);
    while let Some(rest) = text[length..].strip_prefix('.')
        && rest.starts_with(char::is_alphabetic)
    {
        length += 1 + word_length(rest);
    }
    let word = &text[..length];
    let reserved = RESERVED.split_ascii_whitespace().find(|reserved| *reserved == word);
    (reserved.map_or_else(|| Token::Name(word.into()), Token::Fixed), length)
}

fn number(text: &str) -> (Token, usize) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let length = 1 + digits(&text[1..]);
    let fraction = text[length..].strip_prefix('.').map(digits).filter(|it| *it > 0);
    let mut end = length + fraction.map_or(0, |it| it + 1);
    if let Some(power) =
        text[end..].strip_prefix(['e', 'E']).map(|it| it.strip_prefix('~').unwrap_or(it))
        && digits(power) > 0
    {
        end = text.len() - power.len() + digits(power);
    }
    if end > length {
        let value = text[..end].replace('~', "-").parse().ok().filter(|it: &f64| it.is_finite());
        return (value.map_or(Token::Bad("this number is too large"), Token::Real), end);
    }
    let value = text[..length].replace('~', "-").parse();
    (value.map_or(Token::Bad("this number does not fit in 64 bits"), Token::Int), length)
}

fn comment(text: &str) -> (Token, usize) {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2) {
            Some(b"(*") => (at, depth) = (at + 2, depth + 1),
            Some(b"*)") => (at, depth) = (at + 2, depth - 1),
            Some(_) => at += 1,
            None => return (Token::Bad("this comment is never closed"), text.len()),
        }
    }
    (Token::Comment, at)
}

fn string(text: &str) -> (Token, usize) {
    let (mut letters, mut content, mut is_sound) = (text[1..].chars(), String::new(), true);
    while let Some(letter) = letters.next().filter(|letter| *letter != '\n') {
        match letter {
            '"' => {
                let bad = Token::Bad("this string has an unknown escape");
                let token = if is_sound { Token::Text(content.into()) } else { bad };
                return (token, text.len() - letters.as_str().len());
            }
            '\\' => is_sound &= escape(&mut letters, &mut content).is_some(),
            _ => content.push(letter),
        }
    }
    (Token::Bad("this string is never closed"), text.find('\n').unwrap_or(text.len()))
}

fn escape(letters: &mut std::str::Chars, content: &mut String) -> Option<()> {
    let code = |digits: String, radix| char::from_u32(u32::from_str_radix(&digits, radix).ok()?);
    content.push(match letters.next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'u' => code(letters.take(4).collect(), 16)?,
        literal @ ('"' | '\\') => literal,
        digit @ '0'..='9' => code([digit].into_iter().chain(letters.take(2)).collect(), 10)?,
        gap if gap.is_whitespace() => {
            return letters.find(|c| !c.is_whitespace()).filter(|c| *c == '\\').map(drop);
        }
        _ => return None,
    });
    Some(())
}

/// Whether a declaration may take this name without hiding or breaking anything of the language.
pub fn is_free_name(name: &str) -> bool {
    let of_sets = "unit bool int string real time intinf index product record union list subset \
        timed declare by use UNIT BOOL INT STRING Int Char String List Bool Real Option";
    matches!(first_token(name), Some((Token::Name(_), length)) if length == name.len())
        && of_sets.split_ascii_whitespace().all(|word| word != name)
        && super::library::entry(name).is_none()
}
