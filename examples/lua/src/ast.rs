//! Lua's abstract syntax. Names and operators borrow from the input.

use std::borrow::Cow;
use std::ops::Range;

/// A name, or an operator as written.
pub type Word<'input> = &'input [u8];

/// Statements, and the values of a last `return`.
#[derive(Debug, PartialEq)]
pub struct Block<'input> {
    /// The statements before any `return`.
    pub stats: Vec<Stat<'input>>,
    /// What it returns, if it does.
    pub returned: Option<Vec<Exp<'input>>>,
}

/// A statement.
#[derive(Debug, PartialEq)]
pub enum Stat<'input> {
    /// `;`
    Empty,
    /// `a, b = 1, 2`
    Assign(Vec<Exp<'input>>, Vec<Exp<'input>>),
    /// `f(x)`
    Call(Exp<'input>),
    /// `::name::`
    Label(Word<'input>),
    /// `break`
    Break,
    /// `goto name`
    Goto(Word<'input>),
    /// `do ... end`
    Do(Block<'input>),
    /// `while test do ... end`
    While(Exp<'input>, Block<'input>),
    /// `repeat ... until test`
    Repeat(Block<'input>, Exp<'input>),
    /// The `if` and each `elseif`, then the `else`.
    If(Vec<(Exp<'input>, Block<'input>)>, Option<Block<'input>>),
    /// `for name = first, last, step do ... end`
    For(
        Word<'input>,
        Box<(Exp<'input>, Exp<'input>, Option<Exp<'input>>)>,
        Block<'input>,
    ),
    /// `for a, b in values do ... end`
    ForIn(Vec<Word<'input>>, Vec<Exp<'input>>, Block<'input>),
    /// `function a.b:method() ... end`
    Function(
        Vec<Word<'input>>,
        Option<Word<'input>>,
        Box<Function<'input>>,
    ),
    /// `local function name() ... end`
    LocalFunction(Word<'input>, Box<Function<'input>>),
    /// `local a <attribute>, b = 1, 2`
    Local(Vec<(Word<'input>, Option<Word<'input>>)>, Vec<Exp<'input>>),
    /// The bytes of a statement with an error that none of its expressions holds.
    Error(Range<usize>),
}

/// An expression.
#[derive(Debug, PartialEq)]
pub enum Exp<'input> {
    /// `nil`
    Nil,
    /// `true` or `false`
    Bool(bool),
    /// `...`
    Varargs,
    /// A numeral with no point or exponent that fits, or wraps if it is hexadecimal.
    Integer(i64),
    /// Any other numeral.
    Float(f64),
    /// A string, with its escapes decoded.
    String(Cow<'input, [u8]>),
    /// `function() ... end`
    Function(Box<Function<'input>>),
    /// `{ ... }`
    Table(Vec<Field<'input>>),
    /// A variable.
    Name(Word<'input>),
    /// `table[key]`
    Index(Box<(Exp<'input>, Exp<'input>)>),
    /// `table.name`
    Member(Box<Exp<'input>>, Word<'input>),
    /// `f(x)`
    Call(Box<Call<'input>>),
    /// `(x)`, which keeps only the first of several values.
    Parenthesized(Box<Exp<'input>>),
    /// `-x`
    Unary(Word<'input>, Box<Exp<'input>>),
    /// `a + b`
    Binary(Word<'input>, Box<(Exp<'input>, Exp<'input>)>),
    /// The bytes of an expression with an error.
    Error(Range<usize>),
}

impl<'input> Exp<'input> {
    /// `left operator right`
    pub fn binary(left: Self, operator: Word<'input>, right: Self) -> Self {
        Self::Binary(operator, Box::new((left, right)))
    }
}

/// `callee:method(args)`
#[derive(Debug, PartialEq)]
pub struct Call<'input> {
    /// The function, or the method's object.
    pub callee: Exp<'input>,
    /// The name after `:`.
    pub method: Option<Word<'input>>,
    /// The arguments.
    pub args: Vec<Exp<'input>>,
}

/// A function's parameters and body.
#[derive(Debug, PartialEq)]
pub struct Function<'input> {
    /// The named parameters.
    pub names: Vec<Word<'input>>,
    /// Whether `...` follows them.
    pub has_varargs: bool,
    /// The body.
    pub body: Block<'input>,
}

/// A field of a table.
#[derive(Debug, PartialEq)]
pub enum Field<'input> {
    /// `[key] = value`
    Keyed(Exp<'input>, Exp<'input>),
    /// `name = value`
    Named(Word<'input>, Exp<'input>),
    /// `value`
    Item(Exp<'input>),
}
