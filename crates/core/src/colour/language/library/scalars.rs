//! Truth values, numbers, characters, strings and options.

use std::cmp::Ordering;

use super::{Definition, Fault, Machine, Outcome, Truth, Value, count, error, index, option, scan};

const ARITHMETIC: &str = "int * int -> int";
const OF_NUMBERS: &str = "'number * 'number -> 'number";
const COMPARISON: &str = "'ordered * 'ordered -> bool";
const CHAR_TEST: &str = "char -> bool";
const TEXT_TEST: &str = "string -> string -> bool";
const SPLIT: &str = "(char -> bool) -> string -> string list";

pub(super) const DEFINITIONS: &[Definition] = &[
    ("not", "bool -> bool", |_, a| Ok(negated(&a[0]))),
    ("=", "''a * ''a -> bool", equal),
    ("<>", "''a * ''a -> bool", |m, a| Ok(negated(&equal(m, a)?))),
    ("<", COMPARISON, |m, a| ordered(m, a, Ordering::is_lt)),
    (">", COMPARISON, |m, a| ordered(m, a, Ordering::is_gt)),
    ("<=", COMPARISON, |m, a| ordered(m, a, Ordering::is_le)),
    (">=", COMPARISON, |m, a| ordered(m, a, Ordering::is_ge)),
    ("o", "('b -> 'c) * ('a -> 'b) -> 'a -> 'c", |m, a| {
        let inner = m.apply(&a[1], a[2].clone())?;
        m.apply(&a[0], inner)
    }),
    ("Bool.toString", "bool -> string", |m, a| m.text(a[0].to_string())),
    ("!", "'a -> 'a", |_, a| Ok(a[0].clone())),
    ("+ ModelTime.add", OF_NUMBERS, |_, a| calculate(a, i64::checked_add, |x, y| x + y)),
    ("- ModelTime.sub", OF_NUMBERS, |_, a| calculate(a, i64::checked_sub, |x, y| x - y)),
    ("*", OF_NUMBERS, |_, a| calculate(a, i64::checked_mul, |x, y| x * y)),
    ("div", ARITHMETIC, |_, a| divide(a, |x, y| num_integer::Integer::div_floor(&x, &y))),
    ("mod", ARITHMETIC, |_, a| divide(a, |x, y| num_integer::Integer::mod_floor(&x, &y))),
    ("Int.quot", ARITHMETIC, |_, a| divide(a, |x, y| x / y)),
    ("Int.rem", ARITHMETIC, |_, a| divide(a, |x, y| x % y)),
    ("Int.min", ARITHMETIC, |_, a| Ok(Value::Int(a[0].int().min(a[1].int())))),
    ("Int.max", ARITHMETIC, |_, a| Ok(Value::Int(a[0].int().max(a[1].int())))),
    ("~", "'number -> 'number", |_, a| calculate(a, |x, _| x.checked_neg(), |x, _| -x)),
    ("abs Int.abs Real.abs", "'number -> 'number", |_, a| {
        calculate(a, |x, _| x.checked_abs(), |x, _| x.abs())
    }),
    ("Int.sign", "int -> int", |_, a| Ok(Value::Int(a[0].int().signum()))),
    ("Int.toString", "int -> string", |m, a| m.text(a[0].to_string())),
    ("Int.fromString", "string -> int option", number_in),
    ("valOf Option.valOf", "'a option -> 'a", |_, a| {
        a[0].items().first().cloned().map_or_else(|| error("valOf is given NONE"), Ok)
    }),
    ("isSome Option.isSome", "'a option -> bool", |_, a| Ok((!a[0].items().is_empty()).into())),
    ("getOpt Option.getOpt", "'a option * 'a -> 'a", |_, a| {
        Ok(a[0].items().first().unwrap_or(&a[1]).clone())
    }),
    ("ord Char.ord", "char -> int", |_, a| count(a[0].char() as usize)),
    ("chr Char.chr", "int -> char", |_, a| {
        char::from_u32(index(&a[0], char::MAX as usize)? as u32)
            .map_or_else(|| error("chr is given no character’s code"), |it| Ok(Value::Char(it)))
    }),
    ("Char.isDigit", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_digit().into())),
    ("Char.isAlpha", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_alphabetic().into())),
    ("Char.isAlphaNum", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_alphanumeric().into())),
    ("Char.isSpace", CHAR_TEST, |_, a| Ok(matches!(a[0].char(), ' ' | '\t'..='\r').into())),
    ("Char.isUpper", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_uppercase().into())),
    ("Char.isLower", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_lowercase().into())),
    ("Char.isPunct", CHAR_TEST, |_, a| Ok(a[0].char().is_ascii_punctuation().into())),
    ("Char.toUpper", "char -> char", |_, a| Ok(Value::Char(a[0].char().to_ascii_uppercase()))),
    ("Char.toLower", "char -> char", |_, a| Ok(Value::Char(a[0].char().to_ascii_lowercase()))),
    ("Char.contains", "string -> char -> bool", |m, a| {
        scan(m, a).map(|()| a[0].text().contains(a[1].char()).into())
    }),
    ("str String.str Char.toString", "char -> string", |m, a| m.text(a[0].char().to_string())),
    ("^", "string * string -> string", |m, a| m.text([a[0].text(), a[1].text()].concat())),
    ("String.size", "string -> int", |m, a| count(letters(m, &a[0])?.len())),
    ("String.sub", "string * int -> char", |m, a| {
        let letters = letters(m, &a[0])?;
        let found = letters.get(index(&a[1], letters.len())?);
        found.map_or_else(|| error("String.sub reads past the end"), |it| Ok(Value::Char(*it)))
    }),
    ("substring String.substring", "string * int * int -> string", |m, a| part(m, a, Some(&a[2]))),
    ("String.extract", "string * int * int option -> string", |m, a| {
        part(m, a, a[2].items().first())
    }),
    ("concat String.concat", "string list -> string", |m, a| joined(m, "", a[0].items())),
    ("String.concatWith", "string -> string list -> string", |m, a| {
        joined(m, a[0].text(), a[1].items())
    }),
    ("explode String.explode", "string -> char list", |m, a| {
        m.list(a[0].text().chars().map(Value::Char))
    }),
    ("implode String.implode", "char list -> string", |m, a| {
        m.text(a[0].items().iter().map(Value::char).collect::<String>())
    }),
    ("String.map", "(char -> char) -> string -> string", |m, a| {
        let mapped = each_letter(m, a)?;
        m.text(mapped.iter().map(Value::char).collect::<String>())
    }),
    ("String.translate", "(char -> string) -> string -> string", |m, a| {
        let mapped = each_letter(m, a)?;
        joined(m, "", &mapped)
    }),
    ("String.fields", SPLIT, |m, a| split(m, a, true)),
    ("String.tokens", SPLIT, |m, a| split(m, a, false)),
    ("String.isPrefix", TEXT_TEST, |m, a| {
        scan(m, a).map(|()| a[1].text().starts_with(a[0].text()).into())
    }),
    ("String.isSuffix", TEXT_TEST, |m, a| {
        scan(m, a).map(|()| a[1].text().ends_with(a[0].text()).into())
    }),
    ("String.isSubstring", TEXT_TEST, |m, a| {
        scan(m, a).map(|()| a[1].text().contains(a[0].text()).into())
    }),
];

fn negated(value: &Value) -> Value {
    match value.truth() {
        Truth::Unknown => value.clone(),
        truth => (truth == Truth::False).into(),
    }
}

fn equal(machine: &mut Machine, a: &[Value]) -> Outcome {
    machine.spend(a[0].size().min(a[1].size()))?;
    match &a[0] {
        _ if !a.iter().any(Value::is_vague) => Ok((a[0] == a[1]).into()),
        Value::Truth(_) => Ok(Value::Truth(Truth::Unknown)),
        _ => Err(Fault::Vague),
    }
}

fn ordered(machine: &mut Machine, a: &[Value], test: fn(Ordering) -> bool) -> Outcome {
    scan(machine, a)?;
    Ok(test(if has_fraction(a) { a[0].real().total_cmp(&a[1].real()) } else { a[0].cmp(&a[1]) })
        .into())
}

fn has_fraction(a: &[Value]) -> bool {
    a.iter().any(|it| matches!(it, Value::Real(_)))
}

/// For one operand or two.
fn calculate(
    a: &[Value],
    whole: fn(i64, i64) -> Option<i64>,
    real: fn(f64, f64) -> f64,
) -> Outcome {
    let (first, last) = (&a[0], &a[a.len() - 1]);
    if has_fraction(a) {
        Value::from_real(real(first.real(), last.real()))
    } else {
        checked(whole(first.int(), last.int()))
    }
}

fn checked(number: Option<i64>) -> Outcome {
    number.map(Value::Int).ok_or(Fault::Overflow)
}

fn divide(a: &[Value], operation: fn(i128, i128) -> i128) -> Outcome {
    if a[1].int() == 0 {
        return Err(Fault::DivisionByZero);
    }
    checked(operation(a[0].int().into(), a[1].int().into()).try_into().ok())
}

fn number_in(machine: &mut Machine, a: &[Value]) -> Outcome {
    scan(machine, a)?;
    let text = a[0].text().trim_start();
    let sign = if text.starts_with(['~', '-']) { "-" } else { "" };
    let unsigned = text.strip_prefix(['~', '-', '+']).unwrap_or(text);
    let digits = &unsigned[..unsigned.bytes().take_while(u8::is_ascii_digit).count()];
    option(
        (!digits.is_empty())
            .then(|| checked(format!("{sign}{digits}").parse().ok()))
            .transpose()?,
    )
}

fn letters(machine: &mut Machine, text: &Value) -> Result<Vec<char>, Fault> {
    machine.spend(text.size()).map(|()| text.text().chars().collect())
}

fn each_letter(machine: &mut Machine, a: &[Value]) -> Result<Vec<Value>, Fault> {
    a[1].text().chars().map(|letter| machine.apply(&a[0], Value::Char(letter))).collect()
}

fn part(machine: &mut Machine, a: &[Value], length: Option<&Value>) -> Outcome {
    let letters = letters(machine, &a[0])?;
    let rest = &letters[index(&a[1], letters.len())?..];
    let length = length.map_or(Ok(rest.len()), |length| index(length, rest.len()))?;
    machine.text(rest[..length].iter().collect::<String>())
}

fn joined(machine: &mut Machine, separator: &str, parts: &[Value]) -> Outcome {
    machine.spend(parts.iter().map(|part| part.size() + separator.len()).sum())?;
    machine.text(parts.iter().map(Value::text).collect::<Vec<_>>().join(separator))
}

fn split(machine: &mut Machine, a: &[Value], keeps_empty: bool) -> Outcome {
    let (mut fields, mut field) = (Vec::new(), String::new());
    for (letter, is_separator) in a[1].text().chars().zip(each_letter(machine, a)?) {
        if is_separator.is_true()? {
            fields.push(std::mem::take(&mut field))
        } else {
            field.push(letter)
        }
    }
    fields.push(field);
    machine.list(
        fields
            .into_iter()
            .filter(|it| keeps_empty || !it.is_empty())
            .map(|it| Value::Text(it.into())),
    )
}
