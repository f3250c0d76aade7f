//! The comments that lead from each line of an action back to the grammar.
//!
//! rustc shows only the lines of an error, so every line with code needs its own.
//!
//! ```text
//! { // g.hop:7
//!     let text = /* g.hop:8 */ "one
//!         two"; // g.hop:9
//!
//!     text.len() // The user's. // g.hop:11
//! } // g.hop:12
//! ```

use std::fmt::Write;

use crate::grammar::Code;
use crate::syntax::rust;

/// The text of `block`, which begins on `first_line` of `file`, with the comments.
pub fn added(block: &Code, file: &str, first_line: usize) -> String {
    // A star in the name could open or close a block comment.
    let inner_file = file.replace('*', "?");
    let text = &block.text[..];
    let (mut out, mut copied, mut line) = (String::new(), 0, first_line);
    for (offset, is_line_end) in places(block) {
        let before = &text[copied..offset];
        (copied, line) = (offset, line + before.matches('\n').count());
        _ = match is_line_end {
            true => write!(out, "{before} // {file}:{line}"),
            false => write!(out, "{before} /* {inner_file}:{line} */ "),
        };
    }
    out + &text[copied..]
}

/// The offsets at which comments go, in order, and whether each is the end of a line. It is not
/// where that end lies in a string or in a block comment.
fn places(block: &Code) -> Vec<(usize, bool)> {
    let (text, tokens) = (&block.text, rust::tokens(block));
    let start = |token: &str| token.as_ptr().addr() - text.as_ptr().addr();
    let mut places = Vec::new();
    for pair in tokens.windows(2) {
        let (token, end) = (pair[0], start(pair[0]) + pair[0].len());
        if token.contains('\n') {
            places.push((start(token), false));
        }
        match text[end..start(pair[1])].split_once('\n') {
            Some((rest, _)) if rest.contains("/*") => places.push((end, false)),
            Some((rest, _)) => places.push((end + rest.len(), true)),
            None => {}
        }
    }
    places.push((text.len(), true));
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_with_code_gets_its_number_and_no_token_changes() {
        let lines = [
            ("{", "{ // *.hop:7"),
            ("f('\"', r#\"a\"", "f('\"',  /* ?.hop:8 */ r#\"a\""),
            ("// b", "// b"),
            ("\"#); // c", "\"#); // c // *.hop:10"),
            ("", ""),
            ("// d", "// d"),
            ("1 / /* e", "1 / /* ?.hop:13 */  /* e"),
            ("*/ 2 }", "*/ 2 } // *.hop:14"),
        ];
        let block = Code {
            text: lines.map(|line| line.0).join("\n"),
            span: Default::default(),
        };
        let wanted = lines.map(|line| line.1).join("\n");
        assert_eq!(added(&block, "*.hop", 7), wanted);
    }
}
