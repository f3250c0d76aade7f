//! The text of a `.lalrpop` file to its syntax tree.

mod make;
pub mod rust;

use hop_gen::internal::diagnostic::Diagnostic;
use hop_runtime::{Error, ErrorKind};

use crate::report::{self, Fallible};
use crate::syntax::{File, MatchKind, Span, Symbol, Terminal, Text};

hop_runtime::hop_mod!(lalrpop);

/// How many nodes deep a file's tree may be. It bounds the recursion of every later step.
const MAX_DEPTH: usize = 64;

/// Reads a lalrpop grammar whose lines end with LF.
pub fn read(text: &str) -> Fallible<File> {
    let parser = || lalrpop::file().max_depth(MAX_DEPTH);
    let mut file = parser()
        .parse(text)
        .map_err(|error| diagnostic(text, error))?;

    // Actions do not see skipped text, and a tree does.
    let tree = parser().tree(text).expect("the text has just been parsed");
    for token in tree.tokens() {
        let end = token.span().start;
        find_comments(&text[..end], token.skipped(), &mut file.comments);
    }
    find_comments(text, tree.trailing(), &mut file.comments);
    Ok(file)
}

/// Reads the `code` between two `#` of a type, which begins at `offset` in its file.
pub fn symbol(code: &str, offset: usize) -> Fallible<Symbol> {
    let text = " ".repeat(offset) + code;
    let symbol = lalrpop::symbol().max_depth(MAX_DEPTH).parse(&text);
    symbol.map_err(|error| diagnostic(&text, error))
}

/// Adds the comments in `skipped`, which `text` ends with.
fn find_comments(text: &str, skipped: &str, comments: &mut Vec<Span>) {
    let mut next = text.len() - skipped.len();
    while let Some(spaces) = text[next..].find('/') {
        let start = next + spaces;
        next = rust::comment_end(text, start).expect("a comment that was skipped has an end");
        comments.push(Span { start, end: next });
    }
}

/// The entry `pattern => code` of a `match` block. The lexer took its right side for an action.
fn mapping(pattern: Terminal, code: &Text) -> Fallible<MatchKind> {
    match lalrpop::target().parse(&code.text) {
        Ok(Some(terminal)) => Ok(MatchKind::Token(pattern, terminal)),
        Ok(None) => Ok(MatchKind::Skip(pattern)),
        Err(_) => {
            let message = "expected a name, a string, or `{ }` to skip the pattern";
            Err(report::error(code.span, message).into())
        }
    }
}

fn diagnostic(text: &str, error: Error<Box<Diagnostic>>) -> Box<Diagnostic> {
    let span = make::span(error.span());
    let message = match error.kind() {
        ErrorKind::Action => return error.into_action_error().expect("an action failed"),
        ErrorKind::TooDeep => {
            let message = format!("this nests past the limit of {MAX_DEPTH} levels");
            return report::too_large(span, message).into();
        }
        ErrorKind::InvalidText => {
            if let Some(fault) = rust::fault(&text[span.start..]) {
                let start = span.start + fault.offset;
                return report::error(make::span(start..start + 1), fault.message).into();
            }
            "lalrpop has no token that begins so".to_owned()
        }
        ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd => expectation(&error),
        _ => "the file is too long".to_owned(),
    };
    let mut diagnostic = report::error(span, message);
    if let Some(bracket) = error.unclosed() {
        diagnostic = diagnostic.at(make::span(bracket), "this is still open");
    }
    diagnostic.into()
}

/// What could stand at a syntax error, in the words of lalrpop's users.
fn expectation<E>(error: &Error<E>) -> String {
    let mut words = Vec::new();
    for token in error.expected() {
        let word = match token.as_str() {
            "NAME" | "MACRO" => "a name".to_owned(),
            "STRING" => "a string".to_owned(),
            "REGEX" => "a regular expression".to_owned(),
            "LIFETIME" => "a lifetime".to_owned(),
            "USE" => "`use`".to_owned(),
            "CODE" | "FALLIBLE_CODE" => "`=>`".to_owned(),
            "MODULE_ATTRIBUTE" => "`#`".to_owned(),
            "end of input" => "the end of the file".to_owned(),
            // These only add to another token that is expected with them.
            "\"=>@L\"" | "\"=>@R\"" | "\"grammar<\"" | "\"for<\"" => continue,
            literal => literal.replace('"', "`"),
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("expected {} or {last}", others.join(", ")),
        _ => format!("expected {}", words.concat()),
    }
}
