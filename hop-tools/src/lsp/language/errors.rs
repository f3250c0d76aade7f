//! Syntax errors, and their repairs as quick fixes.

use hop_gen::internal::diagnostic::Span;
use hop_runtime::{Error, Repair};
use serde_json::Value;

use super::parser::{Parser, span_of};
use crate::lsp::protocol::{Client, Edits, Level};
use crate::lsp::service::Document;
use crate::lsp::text::{Text, is_in_word};

/// The most fixes in one answer. Each is tried out by a parse.
const MOST_FIXES: usize = 10;

pub fn diagnostics(parser: &Parser, client: &Client, uri: &str, text: &Text) -> Vec<Value> {
    let errors = parser.errors(text.as_str());
    let one = |error| diagnostic(client, uri, text, error);
    errors.iter().map(one).collect()
}

fn diagnostic(client: &Client, uri: &str, text: &Text, error: &Error) -> Value {
    let mut message = error.message();
    if let Some(repair) = error.repair() {
        message += &format!("\nhelp: {repair}");
        message.extend(repair.limit().map(|limit| format!("\nnote: {limit}")));
    }
    let opener = |span| (uri, text.range(span_of(span)), "not yet closed");
    let related = error.unclosed().map(opener);
    let range = text.range(place(text, error));
    client.diagnostic(range, Level::Error, &message, related.as_slice())
}

/// Where to show `error`. The end of the input may be an empty line that the editor does not show,
/// so an error there goes to the end of the last line with any text.
fn place(text: &Text, error: &Error) -> Span {
    let all = text.as_str();
    match error.span().start == all.len() {
        true => Span::empty(all.trim_end().len()),
        false => span_of(error.span()),
    }
}

/// The repairs of the errors on the lines of `wanted`, and those that belong on these lines.
pub fn quick_fixes(
    parser: &Parser,
    client: &Client,
    uri: &str,
    document: &Document,
    wanted: Span,
) -> Vec<Value> {
    let text = &document.text;
    let errors = parser.errors(text.as_str());
    let repairs = errors.iter().filter_map(|it| Some((it, it.repair()?)));
    let is_near = |(error, repair): &(&Error, &Repair)| {
        let places = [place(text, error), span_of(repair.span())];
        places.iter().any(|it| text.share_a_line(*it, wanted))
    };
    // At a limit, the number of errors says nothing.
    let is_counted = repairs.clone().all(|(_, repair)| repair.limit().is_none());
    let mut actions = Vec::new();
    for (error, repair) in repairs.filter(is_near).take(MOST_FIXES) {
        let span = text.widened(span_of(repair.span()));
        let (before, after) = (&text.as_str()[..span.start], &text.as_str()[span.end..]);
        let works = |new: &String| {
            !is_counted || parser.errors(&[before, new, after].concat()).len() < errors.len()
        };
        // The document's own line ends come first, but the grammar may not take them.
        let with_line_ends = |new: String| {
            let own = new.replace("\r\n", "\n").replace('\n', text.line_end());
            Some(own).filter(|own| *own != new).into_iter().chain([new])
        };
        let spellings = spellings(parser, repair, before, after).into_iter();
        if let Some(new) = spellings.flat_map(with_line_ends).find(works) {
            let mut edits = Edits::default();
            edits.add(uri, document.version, text.range(span), &new);
            let diagnostic = diagnostic(client, uri, text, error);
            actions.push(client.quick_fix(&repair.to_string(), &diagnostic, &edits, true));
        }
    }
    actions
}

/// The ways to write what `repair` puts between `before` and `after`, the neatest first. Only the
/// lexer can tell where spaces are needed, and where they are allowed.
fn spellings(parser: &Parser, repair: &Repair, before: &str, after: &str) -> Vec<String> {
    let kinds = Vec::from_iter(repair.inserted().iter().filter_map(|it| parser.kind(it)));
    let spell = |kinds: &[_]| (parser.compiled.lexer).spell(&parser.compiled.grammar, kinds);
    let new = spell(&kinds);
    // A repair does not say which of its tokens are glued.
    let glued = Vec::from_iter(kinds.iter().map(|it| parser.glued(*it).unwrap_or(*it)));
    let is_open = |it: char| it.is_whitespace() || "([{.".contains(it);
    let needs_left = match new.chars().next() {
        Some(first) => is_in_word(first) && before.ends_with(|it| !is_open(it)),
        None => before.ends_with(is_in_word) && after.starts_with(is_in_word),
    };
    let needs_right = new.ends_with(is_in_word) && after.starts_with(is_in_word);
    let space = |is_needed| if is_needed { " " } else { "" };
    let neat = format!("{}{new}{}", space(needs_left), space(needs_right));
    // A line comment may end what is before.
    let mut all = vec![neat, format!(" {new} "), format!("\n{new}"), new];
    all.extend((glued != kinds).then(|| spell(&glued)));
    all
}
