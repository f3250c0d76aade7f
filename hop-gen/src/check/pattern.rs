//! Regular expressions: parsed, and checked for what a longest-match lexer cannot do.

use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;
use crate::limits;

const LAZY_HELP: &str = "the longest match always wins; to stop at the nearest closer write `\"/*\" .. \"*/\"`, \
                         or leave the closer out of the repeat, as in `<[^>]*>`";

/// Parses `source`, the inside of the pattern at `whole`. Messages call its token `owner`.
pub fn regex(source: &Code, whole: Span, owner: &str, bytes: bool) -> Result<Hir, Box<Diagnostic>> {
    let inside = |span: &ast::Span| Span {
        start: source.span.start + span.start.offset,
        end: source.span.start + span.end.offset,
    };
    let bad = |problem: &str, span| {
        Diagnostic::error("bad-pattern", format!("the pattern of {owner} {problem}")).at(span, "")
    };
    let invalid =
        |cause: String, span| bad(&format!("is not a valid regular expression: {cause}"), span);
    let too_large = |problem: String, span| Diagnostic {
        code: "too-large",
        ..bad(&problem, span)
    };
    let too_long = || {
        too_large(
            format!(
                "has more than {} parts, with its counted repeats written out",
                limits::PATTERN
            ),
            whole,
        )
        .help("match with `+` or `*`, and check the length in an action")
    };
    if source.text.len() > limits::PATTERN {
        return Err(too_large(format!("is longer than {} bytes", limits::PATTERN), whole).into());
    }

    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build();
    let ast = parser
        .parse(&source.text)
        .map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(limit) => too_large(
                format!("nests more than {limit} levels deep"),
                inside(error.span()),
            ),
            ast::ErrorKind::UnsupportedLookAround => {
                bad("looks ahead or behind", inside(error.span()))
                    .help("write `!token` in a rule, or let a `scan` function find the token's end")
            }
            ast::ErrorKind::UnsupportedBackreference => {
                bad("has a backreference", inside(error.span()))
                    .help("match the token's start, and let a `scan` function find its end")
            }
            kind => invalid(kind.to_string(), inside(error.span())),
        })?;
    if let Err((span, problem, help)) = ast::visit(&ast, Unsupported) {
        return Err(bad(problem, inside(&span)).help(help).into());
    }

    let mut translator = hir::translate::TranslatorBuilder::new()
        .unicode(!bytes)
        .utf8(!bytes)
        .build();
    let hir = translator.translate(&source.text, &ast).map_err(|error| match error.kind() {
        hir::ErrorKind::InvalidUtf8 => {
            bad("can match bytes that are not UTF-8", inside(error.span())).help("add `bytes;` to parse bytes")
        }
        hir::ErrorKind::UnicodeNotAllowed => bad("needs Unicode, which is off here", inside(error.span()))
            .help("with `bytes;` patterns match bytes; put this part in `(?u:...)` to match it as UTF-8"),
        kind => invalid(kind.to_string(), inside(error.span())),
    })?;
    match measure(&hir) {
        (size, _) if size > limits::PATTERN => Err(too_long().into()),
        (_, Shortest::Empty) => Err(bad("can match the empty text", whole)
            .help("a token needs at least one character: write `+` for `*`, and put `?` after its uses in rules")
            .into()),
        (_, Shortest::Impossible) => Err(bad("can never match", whole).help("one of its classes is empty").into()),
        (_, Shortest::Text) => Ok(hir),
    }
}

/// Stops at the first anchor or lazy quantifier, with its place, what it is and what to write
/// instead.
struct Unsupported;

impl ast::Visitor for Unsupported {
    type Output = ();
    type Err = (ast::Span, &'static str, &'static str);

    fn finish(self) -> Result<(), Self::Err> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        let swaps_greed = |flags: &ast::Flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true);
        let lazy = |span| Err((span, "has a lazy quantifier", LAZY_HELP));
        match ast {
            Ast::Repetition(repetition) if !repetition.greedy => lazy(repetition.op.span),
            Ast::Flags(set) if swaps_greed(&set.flags) => lazy(set.span),
            Ast::Group(group) => group
                .flags()
                .filter(|flags| swaps_greed(flags))
                .map_or(Ok(()), |flags| lazy(flags.span)),
            Ast::Assertion(assertion) => {
                let (problem, help) = match assertion.kind {
                    AssertionKind::StartLine | AssertionKind::StartText => (
                        "has an anchor",
                        "remove it, since a token starts where the last one ended; the character itself is `\\^`",
                    ),
                    AssertionKind::EndLine | AssertionKind::EndText => (
                        "has an anchor",
                        "remove it; `[^\\n]*` runs to the end of the line, and the character itself is `\\$`",
                    ),
                    AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
                        (
                            "has a word boundary",
                            "remove the backslash to match the character itself",
                        )
                    }
                    _ => (
                        "has a word boundary",
                        "remove it; the longest match wins, so `if` never splits the name `iffy`",
                    ),
                };
                Err((assertion.span, problem, help))
            }
            _ => Ok(()),
        }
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
    let combine = |parts: &[Hir], start, pick: fn(Shortest, Shortest) -> Shortest| {
        parts
            .iter()
            .map(measure)
            .fold((0usize, start), |all, part| {
                (all.0.saturating_add(part.0), pick(all.1, part.1))
            })
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => (1, Shortest::Empty),
        HirKind::Literal(literal) => (literal.0.len(), Shortest::Text),
        HirKind::Class(class) => (
            1,
            if class.is_empty() {
                Shortest::Impossible
            } else {
                Shortest::Text
            },
        ),
        HirKind::Capture(capture) => measure(&capture.sub),
        HirKind::Concat(parts) => combine(parts, Shortest::Empty, Ord::max),
        HirKind::Alternation(parts) => combine(parts, Shortest::Impossible, Ord::min),
        HirKind::Repetition(repetition) => {
            let (size, shortest) = measure(&repetition.sub);
            let copies = repetition.max.unwrap_or(repetition.min).max(1) as usize;
            (
                size.saturating_mul(copies),
                if repetition.min == 0 {
                    Shortest::Empty
                } else {
                    shortest
                },
            )
        }
    }
}
