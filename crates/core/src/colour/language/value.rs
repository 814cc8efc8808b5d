//! What expressions evaluate to. Values are immutable and cheap to clone.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::code::Function;
use super::{Fault, Name};

/// The most parts that one value may have, counting shared ones each time.
pub(super) const LARGEST: usize = 1_000_000;
/// Comparing, printing and dropping a value recurse, so this bounds the stack.
pub(super) const DEEPEST: u8 = 100;

/// Ordered so that `andalso` is the minimum and `orelse` the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::colour) enum Truth {
    False,
    Unknown,
    True,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::colour) enum Value {
    #[default]
    Unit,
    Truth(Truth),
    /// A real number too, if it is whole.
    Int(i64),
    /// The bits of any other real number, changed so that they are ordered as the numbers are.
    Real(i64),
    Char(char),
    Text(Name),
    Compound(Arc<Compound>),
    Function(Arc<Function>),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::colour) struct Constructor {
    /// Its position in its declaration.
    pub(super) tag: usize,
    pub(super) name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::colour) enum Form {
    Tuple,
    /// A multiset too is a list, as in CPN Tools.
    List,
    /// The labels, sorted.
    Record(Arc<[Name]>),
    Constructed(Arc<Constructor>),
}

#[derive(Debug)]
pub(in crate::colour) struct Compound {
    form: Form,
    items: Vec<Value>,
    hash: u64,
    size: u32,
    depth: u8,
    is_vague: bool,
}

impl PartialEq for Compound {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.form == other.form && self.items == other.items
    }
}

impl Eq for Compound {}

impl Ord for Compound {
    fn cmp(&self, other: &Self) -> Ordering {
        if std::ptr::eq(self, other) {
            return Ordering::Equal;
        }
        let by_form = match (&self.form, &other.form) {
            (Form::Constructed(a), Form::Constructed(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            (Form::Record(a), Form::Record(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            (a, b) => a.cmp(b),
        };
        by_form.then_with(|| self.items.cmp(&other.items))
    }
}

impl PartialOrd for Compound {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

/// Folds a number into a running hash.
pub(in crate::colour) fn mix(hash: u64, next: u64) -> u64 {
    let product =
        u128::from(hash.rotate_left(23) ^ next ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        Self::Truth(if holds { Truth::True } else { Truth::False })
    }
}

impl Value {
    pub(super) fn compound(form: Form, items: Vec<Self>) -> Result<Self, Fault> {
        let mut hash = if let Form::Constructed(it) = &form { it.tag as u64 } else { 0 };
        let (mut size, mut depth, mut is_vague) = (1, 0, false);
        for item in &items {
            hash = mix(hash, item.digest());
            size += item.size();
            depth = depth.max(item.depth());
            is_vague |= item.is_vague();
        }
        if size > LARGEST || depth >= DEEPEST {
            return Err(Fault::TooLarge);
        }
        let (size, depth) = (size as u32, depth + 1);
        Ok(Self::Compound(Arc::new(Compound { form, items, hash, size, depth, is_vague })))
    }

    pub(in crate::colour) fn tuple(items: Vec<Self>) -> Result<Self, Fault> {
        if items.is_empty() { Ok(Self::Unit) } else { Self::compound(Form::Tuple, items) }
    }

    pub(super) fn from_real(number: f64) -> Result<Self, Fault> {
        match number {
            _ if !number.is_finite() => {
                Err(Fault::Other("a real number is infinite or undefined".to_owned()))
            }
            _ if number.fract() == 0.0 && number.abs() < 9e15 => Ok(Self::Int(number as i64)),
            _ => Ok(Self::Real(reordered(number.to_bits() as i64))),
        }
    }

    pub(super) fn constant(constructor: &Arc<Constructor>) -> Self {
        let (form, hash) = (Form::Constructed(constructor.clone()), constructor.tag as u64);
        Self::Compound(Arc::new(Compound {
            form,
            items: Vec::new(),
            hash,
            size: 1,
            depth: 1,
            is_vague: false,
        }))
    }

    /// A value of the same form with other parts.
    pub(in crate::colour) fn with_items(&self, items: Vec<Self>) -> Result<Self, Fault> {
        self.form().map_or(Ok(self.clone()), |form| Self::compound(form.clone(), items))
    }

    pub(in crate::colour) fn digest(&self) -> u64 {
        match self {
            Self::Unit | Self::Function(_) => 0,
            Self::Truth(truth) => *truth as u64,
            Self::Int(number) | Self::Real(number) => *number as u64,
            Self::Char(letter) => u64::from(*letter),
            Self::Text(text) => text.bytes().fold(1, |hash, byte| mix(hash, byte.into())),
            Self::Compound(compound) => compound.hash,
        }
    }

    pub(in crate::colour) fn size(&self) -> usize {
        match self {
            Self::Text(text) => 1 + text.len(),
            Self::Compound(compound) => compound.size as usize,
            _ => 1,
        }
    }

    /// At most what it holds on the heap, if nothing else shares it.
    pub(in crate::colour) fn own_bytes(&self) -> usize {
        match self {
            Self::Text(text) if Arc::strong_count(text) == 1 => 32 + text.len(),
            Self::Compound(it) if Arc::strong_count(it) == 1 => {
                96 + it.items.iter().map(|item| size_of::<Self>() + item.own_bytes()).sum::<usize>()
            }
            _ => 0,
        }
    }

    pub(super) fn depth(&self) -> u8 {
        match self {
            Self::Compound(compound) => compound.depth,
            Self::Function(function) => function.depth,
            _ => 0,
        }
    }

    /// Whether it is or holds ⊤.
    pub(in crate::colour) fn is_vague(&self) -> bool {
        match self {
            Self::Compound(compound) => compound.is_vague,
            _ => matches!(self, Self::Truth(Truth::Unknown)),
        }
    }

    pub(super) fn form(&self) -> Option<&Form> {
        if let Self::Compound(compound) = self { Some(&compound.form) } else { None }
    }

    pub(in crate::colour) fn tag(&self) -> Option<usize> {
        if let Form::Constructed(constructor) = self.form()? { Some(constructor.tag) } else { None }
    }

    pub(super) fn field(&self, label: &str) -> Option<&Self> {
        let index = match self.form()? {
            Form::Record(labels) => labels.iter().position(|it| &**it == label)?,
            _ => label.parse::<usize>().ok()?.checked_sub(1)?,
        };
        self.items().get(index)
    }

    // The type checker has made sure of the kind of value that the next six are asked of.

    pub(in crate::colour) fn items(&self) -> &[Self] {
        if let Self::Compound(compound) = self { &compound.items } else { &[] }
    }

    pub(in crate::colour) fn int(&self) -> i64 {
        if let Self::Int(number) = self { *number } else { 0 }
    }

    pub(super) fn real(&self) -> f64 {
        if let Self::Real(bits) = self {
            f64::from_bits(reordered(*bits) as u64)
        } else {
            self.int() as f64
        }
    }

    pub(super) fn char(&self) -> char {
        if let Self::Char(letter) = self { *letter } else { '\0' }
    }

    pub(super) fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub(in crate::colour) fn truth(&self) -> Truth {
        if let Self::Truth(truth) = self { *truth } else { Truth::False }
    }

    /// For where only true or false will do.
    pub(super) fn is_true(&self) -> Result<bool, Fault> {
        match self.truth() {
            Truth::Unknown => Err(Fault::Vague),
            truth => Ok(truth == Truth::True),
        }
    }

    /// Writes it as an expression, leaving the parts to `part`, which is told their position.
    pub(super) fn write(&self, out: &mut String, part: &dyn Fn(usize, &Self, &mut String)) {
        let mut parts = |open: &str, labels: &[Name], close: &str| {
            out.push_str(open);
            for (index, item) in self.items().iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                out.extend(labels.get(index).into_iter().flat_map(|label| [&**label, " = "]));
                part(index, item, out);
            }
            out.push_str(close);
        };
        match self {
            Self::Unit => out.push_str("()"),
            Self::Truth(truth) => out.push_str(["false", "TOP", "true"][*truth as usize]),
            Self::Int(number) => out.push_str(&number.to_string().replace('-', "~")),
            Self::Real(_) => out.push_str(&format!("{:?}", self.real()).replace('-', "~")),
            Self::Char(letter) => write_quoted(out, "#", &letter.to_string()),
            Self::Text(text) => write_quoted(out, "", text),
            Self::Function(_) => out.push_str("fn"),
            Self::Compound(compound) => match (&compound.form, self.items()) {
                (Form::Tuple, _) => parts("(", &[], ")"),
                (Form::List, _) => parts("[", &[], "]"),
                (Form::Record(labels), _) => parts("{", labels, "}"),
                (Form::Constructed(it), []) => out.push_str(&it.name),
                (Form::Constructed(it), [only]) if only.form() == Some(&Form::Tuple) => {
                    parts(&it.name, &[], "")
                }
                (Form::Constructed(it), _) => parts(&format!("{}(", it.name), &[], ")"),
            },
        }
    }

    fn write_plainly(&self, out: &mut String) {
        self.write(out, &|_, item, out| item.write_plainly(out));
    }
}

/// Turns round the order of the negative numbers' bits. It is its own inverse.
fn reordered(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

fn write_quoted(out: &mut String, prefix: &str, text: &str) {
    out.extend([prefix, "\""]);
    for letter in text.chars() {
        match letter {
            '"' | '\\' => out.extend(['\\', letter]),
            '\n' => out.push_str("\\n"),
            _ if letter.is_control() => _ = write!(out, "\\{:03}", u32::from(letter)),
            _ => out.push(letter),
        }
    }
    out.push('"');
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_plainly(&mut text);
        f.write_str(&text)
    }
}
