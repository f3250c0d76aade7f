//! Regular expressions: parsed, and checked for what a longest-match lexer cannot do.

use std::fmt;
use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;
use crate::limits;

/// Parses `source`, the inside of the pattern at `whole`. Messages call its token `owner`.
pub fn regex(source: &Code, whole: Span, owner: &str, bytes: bool) -> Result<Hir, Box<Diagnostic>> {
    let if_empty = "a token needs at least one character: write `+` for `*`, and put `?` after its \
                    uses in rules";
    let parsed = parse(&source.text, bytes, if_empty);
    parsed.map_err(|fault| fault.error(&format!("the pattern of {owner}"), source, whole))
}

/// The same for an expression after `!`.
pub fn guard(source: &Code, whole: Span, bytes: bool) -> Result<Hir, Box<Diagnostic>> {
    let if_empty = "the empty text follows every match; write what must not follow at least once";
    let check_length = |hir: Hir| match hir.properties().maximum_len() {
        Some(_) => Ok(hir),
        None => Err(Fault::bad("has no greatest length")
            .help("leave out a `+` or `*` at its end, and give any other a bound, as in `{0,8}`")),
    };
    let parsed = parse(&source.text, bytes, if_empty).and_then(check_length);
    parsed.map_err(|fault| fault.error("the pattern after `!`", source, whole))
}

/// What is wrong with a regular expression.
struct Fault {
    code: &'static str,
    /// What follows "the pattern of X" in the message.
    problem: String,
    /// The bytes of the expression that are at fault, unless it is so as a whole.
    part: Option<Range<usize>>,
    help: Option<&'static str>,
}

impl Fault {
    fn bad(problem: impl Into<String>) -> Self {
        Self {
            code: "bad-pattern",
            problem: problem.into(),
            part: None,
            help: None,
        }
    }

    fn invalid(cause: impl fmt::Display) -> Self {
        Self::bad(format!("is not a valid regular expression: {cause}"))
    }

    fn too_large(problem: String) -> Self {
        Self {
            code: "too-large",
            ..Self::bad(problem)
        }
    }

    fn at(mut self, span: &ast::Span) -> Self {
        self.part = Some(span.start.offset..span.end.offset);
        self
    }

    fn help(mut self, help: &'static str) -> Self {
        self.help = Some(help);
        self
    }

    fn error(self, subject: &str, source: &Code, whole: Span) -> Box<Diagnostic> {
        let span = self.part.map_or(whole, |part| Span {
            start: source.span.start + part.start,
            end: source.span.start + part.end,
        });
        let message = format!("{subject} {}", self.problem);
        let mut error = Diagnostic::error(self.code, message).at(span, "");
        error.help.extend(self.help.map(String::from));
        Box::new(error)
    }
}

/// `if_empty` is the help for an expression that can match the empty text.
fn parse(text: &str, bytes: bool, if_empty: &'static str) -> Result<Hir, Fault> {
    let limit = limits::PATTERN;
    if text.len() > limit {
        return Err(Fault::too_large(format!("is longer than {limit} bytes")));
    }
    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build();
    let ast = parser.parse(text).map_err(syntax_fault)?;
    ast::visit(&ast, Unsupported)?;

    let mut translator = hir::translate::TranslatorBuilder::new()
        .unicode(!bytes)
        .utf8(!bytes)
        .build();
    let hir = translator.translate(text, &ast).map_err(meaning_fault)?;

    let (size, shortest) = measure(&hir);
    if size > limit {
        let problem = format!("has more than {limit} parts, with its counted repeats written out");
        let help = "match with `+` or `*`, and check the length in an action";
        return Err(Fault::too_large(problem).help(help));
    }
    match shortest {
        Shortest::Empty => Err(Fault::bad("can match the empty text").help(if_empty)),
        Shortest::Impossible => {
            Err(Fault::bad("can never match").help("one of its classes is empty"))
        }
        Shortest::Text => Ok(hir),
    }
}

fn syntax_fault(error: ast::Error) -> Fault {
    let fault = match error.kind() {
        ast::ErrorKind::NestLimitExceeded(limit) => {
            Fault::too_large(format!("nests more than {limit} levels deep"))
        }
        ast::ErrorKind::UnsupportedLookAround => Fault::bad("looks ahead or behind").help(
            "write what must not follow after the pattern, as in `r\"[0-9]+\" !\".\"`; \
             `until \"{{\"` is all text before a literal",
        ),
        ast::ErrorKind::UnsupportedBackreference => Fault::bad("has a backreference")
            .help("a closer can repeat a group of its opener, as in `r\"<<([A-Z]+)\" .. \"$1\"`"),
        kind => Fault::invalid(kind),
    };
    fault.at(error.span())
}

fn meaning_fault(error: hir::Error) -> Fault {
    let fault = match error.kind() {
        hir::ErrorKind::InvalidUtf8 => {
            Fault::bad("can match bytes that are not UTF-8").help("add `bytes;` to parse bytes")
        }
        hir::ErrorKind::UnicodeNotAllowed => Fault::bad("needs Unicode, which is off here").help(
            "with `bytes;` patterns match bytes; put this part in `(?u:...)` to match it as UTF-8",
        ),
        kind => Fault::invalid(kind),
    };
    fault.at(error.span())
}

/// Stops at the first anchor or lazy quantifier.
struct Unsupported;

impl ast::Visitor for Unsupported {
    type Output = ();
    type Err = Fault;

    fn finish(self) -> Result<(), Fault> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Fault> {
        let swaps_greed = |flags: &ast::Flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true);
        match ast {
            Ast::Repetition(repetition) if !repetition.greedy => Err(lazy(&repetition.op.span)),
            Ast::Flags(set) if swaps_greed(&set.flags) => Err(lazy(&set.span)),
            Ast::Group(group) => match group.flags() {
                Some(flags) if swaps_greed(flags) => Err(lazy(&flags.span)),
                _ => Ok(()),
            },
            Ast::Assertion(assertion) => Err(anchor(&assertion.kind).at(&assertion.span)),
            _ => Ok(()),
        }
    }
}

fn lazy(span: &ast::Span) -> Fault {
    Fault::bad("has a lazy quantifier").at(span).help(
        "the longest match always wins; to stop at the nearest closer write `\"/*\" .. \"*/\"`, \
         or leave the closer out of the repeat, as in `<[^>]*>`",
    )
}

fn anchor(kind: &AssertionKind) -> Fault {
    match kind {
        AssertionKind::StartLine | AssertionKind::StartText => Fault::bad("has an anchor").help(
            "remove it, since a token starts where the last one ended; the character itself is \
             `\\^`",
        ),
        AssertionKind::EndLine | AssertionKind::EndText => Fault::bad("has an anchor").help(
            "remove it; `[^\\n]*` runs to the end of the line, and the character itself is `\\$`",
        ),
        AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
            Fault::bad("has a word boundary")
                .help("remove the backslash to match the character itself")
        }
        _ => Fault::bad("has a word boundary").help(
            "remove it, since the longest match wins and `if` never splits the name `iffy`; or \
             write `!r\"\\w\"` after the pattern",
        ),
    }
}

/// The shortest thing that a pattern matches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shortest {
    Empty,
    Text,
    Impossible,
}

/// The size of `hir` with counted repeats written out, and its shortest match. The nesting limit
/// bounds the recursion.
fn measure(hir: &Hir) -> (usize, Shortest) {
    let combine = |parts: &[Hir], mut shortest, pick: fn(Shortest, Shortest) -> Shortest| {
        let mut size = 0usize;
        for (part_size, part_shortest) in parts.iter().map(measure) {
            size = size.saturating_add(part_size);
            shortest = pick(shortest, part_shortest);
        }
        (size, shortest)
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => (1, Shortest::Empty),
        HirKind::Literal(literal) => (literal.0.len(), Shortest::Text),
        HirKind::Class(class) if class.is_empty() => (1, Shortest::Impossible),
        HirKind::Class(_) => (1, Shortest::Text),
        HirKind::Capture(capture) => measure(&capture.sub),
        HirKind::Concat(parts) => combine(parts, Shortest::Empty, Ord::max),
        HirKind::Alternation(parts) => combine(parts, Shortest::Impossible, Ord::min),
        HirKind::Repetition(repetition) => {
            let (size, mut shortest) = measure(&repetition.sub);
            if repetition.min == 0 {
                shortest = Shortest::Empty;
            }
            let copies = repetition.max.unwrap_or(repetition.min).max(1) as usize;
            (size.saturating_mul(copies), shortest)
        }
    }
}
