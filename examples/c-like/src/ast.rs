//! The abstract syntax. Names, operators and strings borrow from the input.

/// What a file is made of.
#[derive(Debug, PartialEq)]
pub enum Item<'input> {
    /// `struct Pair<A, B> { A first; B second; }`
    Struct {
        /// Its name.
        name: &'input str,
        /// The names between `<` and `>`.
        generics: Vec<&'input str>,
        /// Its fields.
        fields: Vec<Typed<'input>>,
    },
    /// `T first<T>(List<T> list) { ... }`
    Function {
        /// Its name, and the type that it returns.
        head: Typed<'input>,
        /// The names between `<` and `>`.
        generics: Vec<&'input str>,
        /// Its parameters.
        parameters: Vec<Typed<'input>>,
        /// Its statements.
        body: Vec<Stmt<'input>>,
    },
    /// A global variable.
    Variable(Box<Variable<'input>>),
}

/// `Map<Text, int>`
#[derive(Debug, PartialEq)]
pub struct Type<'input> {
    /// The name before any `<`.
    pub name: &'input str,
    /// The types between `<` and `>`.
    pub arguments: Vec<Type<'input>>,
}

impl<'input> Type<'input> {
    /// `name<arguments>`
    pub fn new(name: &'input str, arguments: Vec<Self>) -> Self {
        Self { name, arguments }
    }
}

/// `int count`
#[derive(Debug, PartialEq)]
pub struct Typed<'input> {
    /// The type.
    pub ty: Type<'input>,
    /// The name that has it.
    pub name: &'input str,
}

/// `int count = 0;`
#[derive(Debug, PartialEq)]
pub struct Variable<'input> {
    /// Its type and name.
    pub head: Typed<'input>,
    /// Its first value.
    pub value: Option<Expr<'input>>,
}

/// A statement.
#[derive(Debug, PartialEq)]
pub enum Stmt<'input> {
    /// A local variable.
    Variable(Box<Variable<'input>>),
    /// `value;`
    Expr(Expr<'input>),
    /// `{ ... }`
    Block(Vec<Stmt<'input>>),
    /// `label: stmt`
    Labelled(&'input str, Box<Stmt<'input>>),
    /// `goto label;`
    Goto(&'input str),
    /// `break;`
    Break,
    /// `return value;`
    Return(Option<Expr<'input>>),
    /// `if (test) then else otherwise`
    If(Box<(Expr<'input>, Stmt<'input>, Option<Stmt<'input>>)>),
    /// `while (test) body`
    While(Box<(Expr<'input>, Stmt<'input>)>),
    /// `do body while (test);`
    DoWhile(Box<(Stmt<'input>, Expr<'input>)>),
}

/// An expression.
#[derive(Debug, PartialEq)]
pub enum Expr<'input> {
    /// `count`
    Name(&'input str),
    /// `42`
    Number(u64),
    /// The text between the quotes, with its escapes as written.
    String(&'input str),
    /// `[a, b]`
    List(Vec<Expr<'input>>),
    /// `|a, b| { ... }`. The body of `|a, b| value` is `return value;`.
    Closure(Vec<&'input str>, Vec<Stmt<'input>>),
    /// `-a`
    Unary(&'input str, Box<Expr<'input>>),
    /// `a + b`, or an assignment.
    Binary(&'input str, Box<[Expr<'input>; 2]>),
    /// `test ? a : b`
    Choice(Box<[Expr<'input>; 3]>),
    /// `callee(a, b)`
    Call(Box<Expr<'input>>, Vec<Expr<'input>>),
    /// `list[index]`
    Index(Box<[Expr<'input>; 2]>),
    /// `owner.name`
    Field(Box<Expr<'input>>, &'input str),
}

impl<'input> Expr<'input> {
    /// `left operator right`
    pub fn binary(left: Self, operator: &'input str, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }
}
