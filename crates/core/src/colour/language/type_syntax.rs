//! Parsing types.

use super::expressions::by_label;
use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::syntax::TypeExpr;

impl Parser<'_> {
    pub(super) fn type_expression(&mut self) -> Parsed<TypeExpr> {
        let depth = self.depth;
        self.deepen()?;
        let mut result = match <[TypeExpr; 1]>::try_from(self.separated("*", Self::applied_type)?) {
            Ok([only]) => only,
            Err(factors) => TypeExpr::Tuple(factors),
        };
        if self.take("->") {
            result = TypeExpr::Function([result, self.type_expression()?].into());
        }
        self.depth = depth;
        Ok(result)
    }

    fn applied_type(&mut self) -> Parsed<TypeExpr> {
        let (span, depth) = (self.span(), self.depth);
        let mut result = if let Token::TypeVariable(name) = self.peek().clone() {
            self.advance();
            TypeExpr::Variable(name)
        } else if self.take("(") {
            let inner = self.type_expression()?;
            self.expect(")")?;
            inner
        } else if self.take("{") {
            let fields = self.separated(",", |parser| {
                let label = parser.name()?;
                parser.expect(":")?;
                Ok((label, parser.type_expression()?))
            })?;
            self.expect("}")?;
            TypeExpr::Record(by_label(fields, &span)?)
        } else {
            TypeExpr::Named(self.name()?, span, None)
        };
        while matches!(self.peek(), Token::Name(_)) {
            self.deepen()?;
            let span = self.span();
            result = TypeExpr::Named(self.name()?, span, Some(result.into()));
        }
        self.depth = depth;
        Ok(result)
    }
}
