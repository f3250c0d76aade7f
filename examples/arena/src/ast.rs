//! Expressions. They borrow from an arena, and nothing from the text.

use std::ops::Range;

/// A name, and where it stands.
pub type Name<'ast> = (&'ast str, Range<usize>);

pub enum Expr<'ast> {
    Number(i64),
    Name(Name<'ast>),
    Let(&'ast str, &'ast Expr<'ast>, &'ast Expr<'ast>),
    /// The range is the operator's.
    Binary(&'ast Expr<'ast>, Operator, Range<usize>, &'ast Expr<'ast>),
}

/// It gives `None` if there is no result.
pub type Operator = fn(i64, i64) -> Option<i64>;

impl<'ast> Expr<'ast> {
    /// Its value where the names in `scope` are bound, or what went wrong and where.
    pub fn value(&self, scope: &mut Vec<(&'ast str, i64)>) -> Result<i64, String> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Name((name, at)) => {
                let binding = scope.iter().rfind(|binding| binding.0 == *name);
                let unknown = || format!("at {at:?}: `{name}` is not defined");
                binding.map(|binding| binding.1).ok_or_else(unknown)
            }
            Self::Let(name, value, body) => {
                let value = value.value(scope)?;
                scope.push((name, value));
                let result = body.value(scope);
                scope.pop();
                result
            }
            Self::Binary(left, operator, at, right) => {
                let result = operator(left.value(scope)?, right.value(scope)?);
                result.ok_or_else(|| format!("at {at:?}: this operation has no result"))
            }
        }
    }
}
