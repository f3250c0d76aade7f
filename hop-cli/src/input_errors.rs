//! The errors of a parsed input, as snippets or JSON.

use hop_gen::internal::source;
use hop_runtime::Error;
use hop_runtime::internal::Input;
use serde_json::{Value, json};

use crate::console;
use crate::lost_token::LostToken;

const UTF_16: &str = "the file seems to be UTF-16 with no byte-order mark; save it as UTF-8";

/// The errors of one input.
pub struct Errors<'a> {
    pub list: Vec<Error>,
    /// What the lexer has to do with the first.
    pub lost: Option<LostToken>,
    /// What messages call the input.
    pub name: &'a str,
    pub input: Input<'a>,
}

impl Errors<'_> {
    /// Such a file is often valid UTF-8 too, so this is only a guess.
    fn may_be_utf16(&self) -> bool {
        let is_text = matches!(self.input, Input::Text(_));
        !self.list.is_empty() && is_text && source::looks_like_utf16(self.input.bytes())
    }

    /// Shows a snippet for each, with an empty line between two.
    pub fn report(&self) {
        for (place, error) in self.list.iter().enumerate() {
            let space = if place > 0 { "\n" } else { "" };
            let snippet = error.render_named(self.name, self.input.bytes());
            console::report(&format!("{space}{}", snippet.trim_end()));
            if let Some(lost) = self.lost.as_ref().filter(|_| place == 0) {
                // As wide as the snippet's numbers of lines.
                let margin = " ".repeat(error.line().to_string().len());
                console::report(&format!("{margin} = note: {}", lost.note));
                for (place, help) in lost.help.iter().enumerate() {
                    let or = if place > 0 { "or, " } else { "" };
                    let help = help.replace('\n', &format!("\n{margin}         "));
                    console::report(&format!("{margin} = help: {or}{help}"));
                }
            }
        }
        if self.may_be_utf16() {
            console::report(&format!("note: {UTF_16}"));
        }
    }

    /// An array of them.
    pub fn json(&self) -> Value {
        let mut all = Vec::from_iter(self.list.iter().map(json_of));
        if self.may_be_utf16() {
            all[0]["message"] = format!("{} ({UTF_16})", self.list[0].message()).into();
        }
        if let Some(lost) = &self.lost {
            all[0]["lost"] = json!({
                "token": lost.token, "start": lost.span.start, "end": lost.span.end,
                "winner": lost.winner, "note": lost.note, "help": lost.help,
            });
        }
        all.into()
    }
}

fn json_of(error: &Error) -> Value {
    let mut value = json!({
        "offset": error.span().start,
        "end": error.span().end,
        "line": error.line(),
        "column": error.column(),
        "found": error.found(),
        "expected": error.expected(),
        "message": error.message(),
    });
    if let Some(repair) = error.repair() {
        let span = repair.span();
        value["help"] = repair.to_string().into();
        value["repair"] =
            json!({"start": span.start, "end": span.end, "insert": repair.inserted()});
        if let Some(limit) = repair.limit() {
            value["limit"] = limit.into();
        }
        if let Some(opener) = error.unclosed() {
            value["unclosed"] = json!({"start": opener.start, "end": opener.end});
        }
    }
    value
}
