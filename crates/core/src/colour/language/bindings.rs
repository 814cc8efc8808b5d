//! Parsing `val`, `fun` and `local`, as declarations and within `let`.

use super::parser::{Parsed, Parser};
use super::syntax::{Binding, Clause, Expr, Function, Kind};
use super::{Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn let_in(&mut self) -> Parsed<Kind> {
        let bindings = self.bindings_until("in")?;
        let body = self.sequence()?;
        self.expect("end")?;
        Ok(Kind::Let(bindings, body.into()))
    }

    fn bindings_until(&mut self, word: &str) -> Parsed<Vec<Binding>> {
        let mut bindings = Vec::new();
        while !self.take(word) {
            bindings.push(self.binding(&format!("“val”, “fun” or “{word}”"))?);
            while self.take(";") {}
        }
        Ok(bindings)
    }

    pub(super) fn binding(&mut self, wanted: &str) -> Parsed<Binding> {
        if self.take("exception") {
            self.name()?;
            if self.take("of") {
                self.type_expression()?;
            }
            // Nothing handles an exception, so `raise` needs only its name.
            return Ok(Binding::Local(Vec::new(), Vec::new()));
        }
        if self.take("local") {
            self.deepen()?;
            let binding = Binding::Local(self.bindings_until("in")?, self.bindings_until("end")?);
            self.depth -= 1;
            return Ok(binding);
        }
        if self.take("fun") {
            return Ok(Binding::Functions(self.separated("and", Self::function)?));
        }
        if !self.take("val") {
            return Err(self.unexpected(wanted));
        }
        let (start, is_recursive) = (self.span().start, self.take("rec"));
        let pairs = self.separated("and", |parser| {
            let pattern = parser.pattern()?;
            parser.expect("=")?;
            Ok((pattern, parser.expression()?))
        })?;
        if is_recursive {
            let functions =
                pairs.into_iter().map(|(pattern, body)| match (pattern.kind, body.kind) {
                    (Kind::Name(name), Kind::Function(clauses)) => {
                        Ok(Function { name, span: pattern.span, parameters: 1, clauses })
                    }
                    _ => Err(Diagnostic::new(&pattern.span, "“val rec” takes a name and a “fn”")),
                });
            return Ok(Binding::Functions(functions.collect::<Parsed<_>>()?));
        }
        let (patterns, bodies) = pairs.into_iter().unzip();
        let span = self.since(start);
        Ok(Binding::Value(Clause { pattern: tupled(patterns, &span), body: tupled(bodies, &span) }))
    }

    fn function(&mut self) -> Parsed<Function> {
        let (first, span) = (self.at, self.span());
        let name = self.name()?;
        self.at = first;
        let mut parameters = None;
        let clauses = self.separated("|", |parser| {
            let (start, depth) = (parser.span().start, parser.depth);
            parser.expect(&name)?;
            let mut patterns = vec![parser.atom()?];
            while parser.is_at_atom() {
                parser.deepen()?;
                patterns.push(parser.atom()?);
            }
            let head = parser.since(start);
            if *parameters.get_or_insert(patterns.len()) != patterns.len() {
                return Err(Diagnostic::new(
                    &head,
                    "the clauses differ in their number of parameters",
                ));
            }
            let result = parser.take(":").then(|| parser.type_expression()).transpose()?;
            parser.expect("=")?;
            let mut body = parser.expression()?;
            if let Some(result) = result {
                let span = body.span.clone();
                body = Expr::new(Kind::Typed(body.into(), result.into()), span);
            }
            parser.depth = depth;
            Ok(Clause { pattern: tupled(patterns, &head), body })
        })?;
        Ok(Function { name, span, parameters: parameters.unwrap_or(1), clauses })
    }
}

fn tupled(items: Vec<Expr>, span: &Span) -> Expr {
    match <[Expr; 1]>::try_from(items) {
        Ok([only]) => only,
        Err(items) => Expr::new(Kind::Tuple(items), span.clone()),
    }
}
