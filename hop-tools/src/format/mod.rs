//! `hop fmt`: changes the white space of a grammar, and nothing else.
//!
//! | step | module |
//! | --- | --- |
//! | Join the lexemes into words, each with its comments. A piece of Rust is one word. | `words` |
//! | Choose the lines of each item. | `items` |
//! | Write words with the right spaces, and wrap them. | `page` |
//! | Restore the file's encoding and line ends. | `saving` |
//!
//! The result depends on the old white space only where `items` asks whether a line broke, and it
//! gives the same answers there. So a second run changes nothing.

mod items;
mod page;
mod saving;
mod words;

use hop_gen::internal::diagnostic::{Diagnostic, Span};
use hop_gen::internal::syntax::concrete::{Concrete, Lexeme, Usage};

pub use saving::Saving;

/// `text` formatted, or its syntax errors. Its lines end in LF.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    let before = Concrete::read(text);
    if !before.errors.is_empty() {
        return Err(before.errors);
    }
    let formatted = items::file(&words::read(text, &before.lexemes));

    // A fault in the layout must not cost anyone a grammar.
    let after = Concrete::read(&formatted);
    if !essence(text, &before.lexemes).eq(essence(&formatted, &after.lexemes)) {
        let message = "formatting would change more than white space; this is a fault in Hop";
        let error = Diagnostic::error("syntax", message);
        return Err(vec![error.at(Span::default(), "")]);
    }
    Ok(formatted)
}

fn essence<'a>(text: &'a str, lexemes: &'a [Lexeme]) -> impl Iterator<Item = (Usage, &'a str)> {
    let shown = |span: Span| text[span.start..span.end].trim_end();
    lexemes.iter().map(move |it| (it.usage, shown(it.span)))
}
