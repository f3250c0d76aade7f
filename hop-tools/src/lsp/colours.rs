//! Semantic tokens: for a whole document, as a change since the last, or for a range.

use std::collections::BTreeMap;

use hop_gen::internal::diagnostic::Span;
use serde_json::{Value, json};

use super::protocol::{Answer, document_uri, selection};
use super::text::Text;

/// The requests that [`Palette::answer`] takes.
pub const METHODS: [&str; 3] = [
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/full/delta",
    "textDocument/semanticTokens/range",
];

/// A type of token, in the order of [`NAMES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Operator,
    Comment,
    String,
    Number,
    Regex,
    Rule,
    Token,
    Parameter,
    Binding,
    Mode,
    Type,
    Attribute,
}

const NAMES: [&str; 13] = [
    "keyword",
    "operator",
    "comment",
    "string",
    "number",
    "regexp",
    "function",
    "enumMember",
    "typeParameter",
    "variable",
    "namespace",
    "type",
    "macro",
];

/// The numbers that stand for one token.
const NUMBERS: usize = 5;

/// The server's capability.
pub fn provider() -> Value {
    let legend = json!({"tokenTypes": NAMES, "tokenModifiers": []});
    json!({"legend": legend, "full": {"delta": true}, "range": true})
}

/// What was last sent for each document.
#[derive(Default)]
pub struct Palette {
    sent: BTreeMap<String, (String, Vec<u32>)>,
    results: u64,
}

impl Palette {
    pub fn forget(&mut self, uri: &str) {
        self.sent.remove(uri);
    }

    /// Answers one of [`METHODS`]. The `spans` are in order, and do not overlap.
    pub fn answer(
        &mut self,
        method: &str,
        params: &Value,
        text: &Text,
        mut spans: Vec<(Span, Colour)>,
    ) -> Answer {
        if method.ends_with("/range") {
            let wanted = selection(params, text)?;
            spans.retain(|(span, _)| span.start < wanted.end && wanted.start < span.end);
            return Ok(json!({"data": encoded(text, &spans)}));
        }
        self.results += 1;
        let (uri, id) = (document_uri(params)?, self.results.to_string());
        let data = encoded(text, &spans);
        let answer = match self.sent.get(uri) {
            Some((last, old))
                if method.ends_with("/delta") && params["previousResultId"] == **last =>
            {
                json!({"resultId": id, "edits": difference(old, &data)})
            }
            _ => json!({"resultId": id, "data": data}),
        };
        self.sent.insert(uri.to_owned(), (id, data));
        Ok(answer)
    }
}

/// One token for each line of each span, with its place counted from the token before.
fn encoded(text: &Text, spans: &[(Span, Colour)]) -> Vec<u32> {
    let units = |start, end| text.encoding.units(text.at(Span { start, end })) as u32;
    let mut data = Vec::with_capacity(NUMBERS * spans.len());
    let (mut line, mut bounds) = (0, text.line_span(0));
    // The token before. Counting from it keeps the work linear on a long line.
    let (mut last_line, mut last) = (0, Span::default());
    for &(span, colour) in spans {
        let span = text.widened(span);
        loop {
            let start = span.start.max(bounds.start).max(last.end);
            let end = span.end.min(bounds.end);
            if start < end {
                let column = units(last.start.max(bounds.start), start);
                let lines = (line - last_line) as u32;
                data.extend([lines, column, units(start, end), colour as u32, 0]);
                (last_line, last) = (line, Span { start, end });
            }
            if span.end <= bounds.end {
                break;
            }
            line += 1;
            bounds = text.line_span(line);
        }
    }
    data
}

/// The edit of whole tokens that turns `old` into `new`, if they differ.
fn difference(old: &[u32], new: &[u32]) -> Vec<Value> {
    let pairs = old.chunks(NUMBERS).zip(new.chunks(NUMBERS));
    let start = NUMBERS * pairs.take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[start..], &new[start..]);
    let pairs = old.rchunks(NUMBERS).zip(new.rchunks(NUMBERS));
    let kept = NUMBERS * pairs.take_while(|(a, b)| a == b).count();
    let (deleted, data) = (old.len() - kept, &new[..new.len() - kept]);
    let edit = json!({"start": start, "deleteCount": deleted, "data": data});
    Vec::from_iter((old != new).then_some(edit))
}
