//! The error type of `=>?` actions.
//!
//! In lalrpop they fail with a `ParseError`, whose `User` variant holds the grammar's error. In Hop
//! they can fail with that error itself, and lose the wrapper:
//!
//! ```text
//! Err(ParseError::User { error: Error::Big })            Err(Error::Big)
//! f(x).map_err(|error| ParseError::User { error })       f(x)
//! ```
//!
//! That takes all actions to agree. If one may get a `ParseError` elsewhere, all stay as they are.

use crate::code::layout::{flush, indented};
use crate::code::{Code, Edit, is_word};
use crate::interface::Interface;
use crate::syntax::{ActionKind, File, Span};

/// The calls whose argument becomes the error, or gives it.
const FAILING: [&str; 4] = ["Err", "map_err", "ok_or", "ok_or_else"];

pub struct Failure {
    /// The type for Hop's `error` line, if the grammar needs one.
    pub error_type: Option<String>,
    /// The first action that needs a `ParseError`.
    pub needs_parse_error: Option<Span>,
    /// The first action with a `?`, whose error only rustc knows.
    pub first_question: Option<Span>,
}

impl Failure {
    pub fn of(file: &File, interface: &Interface) -> Self {
        let actions = file.alternatives().flat_map(|it| &it.action);
        let fallible = Vec::from_iter(actions.filter_map(|action| match &action.kind {
            ActionKind::Fallible(code) => Some((action.span, Code::new(&code.text))),
            _ => None,
        }));
        let first = |test: &dyn Fn(&Code) -> bool| {
            let found = fallible.iter().find(|(_, code)| test(code));
            found.map(|(span, _)| *span)
        };
        let has_wrappers = first(&|code| !unwrappings(code).is_empty()).is_some();
        let needs_parse_error = first(&|code| needs_parse_error(code, has_wrappers));
        let error_type = match needs_parse_error {
            Some(_) => Some(interface.lalrpop_type("ParseError")),
            None if fallible.is_empty() => interface.error.clone(),
            None => Some(interface.user_error().to_owned()),
        };
        Self {
            error_type,
            needs_parse_error,
            first_question: first(&|code| code.has("?")),
        }
    }

    /// The code of a `=>?` action, for this error type.
    pub fn adapt(&self, text: &str) -> String {
        let code = Code::new(text);
        match self.needs_parse_error {
            Some(_) => text.to_owned(),
            None => code.edited(unwrappings(&code)),
        }
    }
}

fn needs_parse_error(code: &Code, grammar_has_wrappers: bool) -> bool {
    let has_question = code.has("?");
    if !has_question && !FAILING.iter().any(|call| code.has(call)) {
        // It cannot fail, or else a function that it calls makes the whole result.
        return !code.has("Ok");
    }
    let edits = unwrappings(code);
    if edits.is_empty() {
        // Who wraps the grammar's error elsewhere would have done so here.
        let converts = has_question || code.has("into") || code.has("from");
        return grammar_has_wrappers || !converts || code.has("ParseError");
    }
    // Without its wrapper, an `into()` before a `?` would have no type to go by.
    let is_vague = has_question && edits.iter().any(|(_, error)| error.ends_with("into()"));
    let has_more_questions = code.find("?").count() > edits.len();
    is_vague || has_more_questions || Code::new(&code.edited(edits)).has("ParseError")
}

/// The edits that take the wrapper off each error.
fn unwrappings(code: &Code) -> Vec<Edit> {
    let wrappers = code.find("::");
    let wrappers = wrappers.filter(|&it| code.reads(it, &["::", "User", "{", "error"]));
    wrappers.filter_map(|it| unwrapping(code, it)).collect()
}

/// The edit for the `::User { error ... }` at `colons`, if that is what its action fails with.
fn unwrapping(code: &Code, colons: usize) -> Option<Edit> {
    let (opener, closer) = (colons + 2, code.last(colons + 2));
    if closer == opener {
        return None;
    }
    let mut first = colons;
    while code.before(first) == "::" || is_word(code.before(first)) && code.at(first) == "::" {
        first -= 1;
    }
    let mut call = code.parent(first)?;
    if code.at(call) == "{" && call + 1 == first && code.last(call) == closer + 1 {
        call = code.parent(call)?;
    }
    if !FAILING.contains(&code.before(call)) || matches!(code.at(closer + 1), "." | "=" | "=>") {
        return None;
    }

    let start = if code.at(opener + 2) == ":" {
        opener + 3
    } else {
        opener + 1
    };
    let last = closer - 1 - usize::from(code.before(closer) == ",");
    let error = code.text.get(code.bytes(start, last))?;
    if call >= 3 && code.reads(call - 2, &[".", "map_err", "(", "|", error, "|"]) {
        let receiver_end = code.bytes(call - 3, call - 3).end;
        return Some((
            receiver_end..code.bytes(call, code.last(call)).end,
            String::new(),
        ));
    }
    let bytes = code.bytes(first, closer);
    let line = code.text[..bytes.start].rsplit('\n').next()?;
    let indent = &line[..line.len() - line.trim_start().len()];
    let lines = indented(&flush(error), indent);
    Some((bytes, lines.join("\n").trim_start().to_owned()))
}
