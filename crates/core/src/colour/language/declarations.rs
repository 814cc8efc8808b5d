//! Parsing declarations. One that cannot be read is passed over, so that the others still count.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::syntax::{Binding, Clause, Expr, Kind};
use super::{Diagnostic, Name, Span};

/// A colour set's definition; `E` is an embedded expression and `S` the name of another set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetForm<E = String, S = String> {
    /// With another name for `()`.
    Unit(Option<String>),
    /// With other names for `false` and `true`.
    Bool(Option<[String; 2]>),
    /// With its least and its greatest value.
    Int(Option<[E; 2]>),
    /// The range of its characters, and that of its length.
    String(Option<[E; 2]>, Option<[E; 2]>),
    /// `with a | b`.
    Enumeration(Vec<String>),
    /// `index name with least..greatest`.
    Index(String, [E; 2]),
    /// `product A * B`.
    Product(Vec<S>),
    /// The name and the set of each field.
    Record(Vec<(String, S)>),
    /// Each constructor, with the set that it wraps.
    Union(Vec<(String, Option<S>)>),
    /// With the range of its length.
    List(S, Option<[E; 2]>),
    /// The values for which a function is true.
    SubsetBy(S, E),
    /// The values in a list.
    SubsetWith(S, E),
    /// Another name for a set.
    Alias(S),
}

pub(super) type Definition = SetForm<Expr, (Name, Span)>;

pub(super) enum Declaration {
    Set {
        name: Name,
        definition: Definition,
        timed: Option<Span>,
    },
    Variables(Vec<Name>, (Name, Span)),
    Binding(Binding),
    /// A `globref`, which is read as a constant if nothing can change it.
    Reference(Name, Binding),
    Unreadable(Diagnostic),
}

pub(super) struct Located {
    pub(super) declaration: Declaration,
    pub(super) span: Span,
    /// What it seems to declare, which is out of use if it fails.
    pub(super) names: Vec<Name>,
    pub(super) declares_type: bool,
}

pub(super) fn parse_declarations(text: &str) -> Vec<Located> {
    let mut parser = Parser::new(text);
    let mut all = Vec::new();
    loop {
        while parser.take(";") {}
        if *parser.peek() == Token::End {
            return all;
        }
        let (first, start) = (parser.at, parser.span().start);
        let declares_type = ["colset", "type", "datatype"].iter().any(|word| parser.is_at(word));
        let declaration = parser.declaration().unwrap_or_else(|error| {
            (parser.at, parser.depth) = (first, 0);
            parser.pass_over();
            Declaration::Unreadable(error)
        });
        parser.take(";");
        let names = declared_names(&parser.tokens[first..parser.at]);
        all.push(Located { declaration, span: parser.since(start), names, declares_type });
    }
}

impl Parser<'_> {
    fn declaration(&mut self) -> Parsed<Declaration> {
        let declaration = if self.take("colset") {
            let name = self.name()?;
            self.expect("=")?;
            let definition = self.definition()?;
            let mut timed = None;
            while self.is_at("timed") || self.is_at("declare") {
                if self.take("declare") {
                    self.separated(",", Self::name)?;
                } else {
                    timed = Some(self.span());
                    self.advance();
                }
            }
            Declaration::Set { name, definition, timed }
        } else if self.take("var") {
            let names = self.separated(",", Self::name)?;
            self.expect(":")?;
            Declaration::Variables(names, self.set_name()?)
        } else if self.take("globref") {
            let (span, name) = (self.span(), self.name()?);
            self.expect("=")?;
            let pattern = Expr::new(Kind::Name(name.clone()), span);
            Declaration::Reference(
                name,
                Binding::Value(Clause { pattern, body: self.expression()? }),
            )
        } else if self.is_at("use") {
            return Err(Diagnostic::outside(&self.span(), "loading a file (“use”)"));
        } else {
            Declaration::Binding(self.binding("“colset”, “var”, “val” or “fun”")?)
        };
        let is_over = self.is_at(";") || self.is_at_declaration() || *self.peek() == Token::End;
        if is_over { Ok(declaration) } else { Err(self.unexpected("“;”")) }
    }

    fn is_at_declaration(&self) -> bool {
        let starters = "colset var val fun globref exception datatype type local structure open";
        starters.split(' ').any(|word| self.is_at(word))
    }

    fn pass_over(&mut self) {
        let (mut blocks, mut brackets) = (0_usize, 0_usize);
        loop {
            match self.peek() {
                Token::Fixed("let" | "local" | "struct" | "sig" | "abstype") => blocks += 1,
                Token::Fixed("end") => blocks = blocks.saturating_sub(1),
                Token::Fixed("(") => brackets += 1,
                Token::Fixed(")") => brackets = brackets.saturating_sub(1),
                _ => {}
            }
            self.advance();
            let ends = self.is_at_declaration() || (brackets == 0 && self.is_at(";"));
            if (blocks == 0 && ends)
                || matches!(self.peek(), Token::End | Token::Fixed("colset" | "var"))
            {
                return;
            }
        }
    }

    fn word(&mut self) -> Parsed<String> {
        Ok(self.name()?.to_string())
    }

    fn set_name(&mut self) -> Parsed<(Name, Span)> {
        let span = self.span();
        Ok((self.name()?, span))
    }

    /// An expression that ends before `timed` and `declare`, which are no reserved words.
    fn embedded(&mut self) -> Parsed<Expr> {
        for (token, _) in &mut self.tokens[self.at..] {
            match token {
                Token::Name(name) if &**name == "timed" => *token = Token::Fixed("timed"),
                Token::Name(name) if &**name == "declare" => *token = Token::Fixed("declare"),
                Token::Fixed(";" | "colset") => break,
                _ => {}
            }
        }
        self.expression()
    }

    fn range(&mut self) -> Parsed<[Expr; 2]> {
        let low = self.expression()?;
        self.expect("..")?;
        Ok([low, self.embedded()?])
    }

    fn range_after(&mut self, word: &str) -> Parsed<Option<[Expr; 2]>> {
        self.take(word).then(|| self.range()).transpose()
    }

    fn definition(&mut self) -> Parsed<Definition> {
        if self.take("with") {
            return Ok(SetForm::Enumeration(self.separated("|", Self::word)?));
        }
        let (word, span) = self.set_name()?;
        Ok(match &*word {
            "unit" => SetForm::Unit(self.take("with").then(|| self.word()).transpose()?),
            "bool" if self.take("with") => {
                self.expect("(")?;
                let no = self.word()?;
                self.expect(",")?;
                let yes = self.word()?;
                self.expect(")")?;
                SetForm::Bool(Some([no, yes]))
            }
            "bool" => SetForm::Bool(None),
            "int" => SetForm::Int(self.range_after("with")?),
            "string" => SetForm::String(self.range_after("with")?, self.range_after("and")?),
            "index" => {
                let name = self.word()?;
                self.expect("with")?;
                SetForm::Index(name, self.range()?)
            }
            "product" => SetForm::Product(self.separated("*", Self::set_name)?),
            "record" => SetForm::Record(self.separated("*", |parser| {
                let label = parser.word()?;
                parser.expect(":")?;
                Ok((label, parser.set_name()?))
            })?),
            "union" => SetForm::Union(self.separated("+", |parser| {
                Ok((parser.word()?, parser.take(":").then(|| parser.set_name()).transpose()?))
            })?),
            "list" => SetForm::List(self.set_name()?, self.range_after("with")?),
            "subset" => {
                let base = self.set_name()?;
                if self.take("by") {
                    SetForm::SubsetBy(base, self.embedded()?)
                } else {
                    self.expect("with")?;
                    SetForm::SubsetWith(base, self.embedded()?)
                }
            }
            _ => SetForm::Alias((word, span)),
        })
    }
}

/// The names after `fun`, `colset` and the like, and those between `val` or `var` and `=` or `:`.
fn declared_names(tokens: &[(Token, Span)]) -> Vec<Name> {
    let (mut names, mut room, mut blocks) = (Vec::new(), 0, 0_usize);
    for (token, _) in tokens {
        match token {
            Token::Fixed("let" | "struct") => blocks += 1,
            Token::Fixed("end") => blocks = blocks.saturating_sub(1),
            _ if blocks > 0 => {}
            Token::Fixed("val" | "var") => room = usize::MAX,
            Token::Fixed(
                "fun" | "and" | "colset" | "globref" | "structure" | "datatype" | "type",
            ) => room = 1,
            Token::Fixed("=" | ":") => room = 0,
            Token::Name(name) if room > 0 => {
                names.push(name.clone());
                room -= 1;
            }
            _ => {}
        }
    }
    names
}
