//! Lines of at most 100 columns, as far as their words allow.

use super::comments::{Attached, Comment};
use crate::code::layout;
use crate::grammar::Action;

const WIDTH: usize = 100;
/// What stands before an alternative's `=` or `|`.
pub const INDENT: &str = "    ";
/// What stands before the later lines of a long alternative.
const CONTINUATION: &str = "      ";

/// Text that stays on one line if it can, and else breaks between its words.
pub type Phrase = Vec<String>;

pub fn fits(line: &str) -> bool {
    line.chars().count() <= WIDTH
}

/// A line with `#[cfg]` for each of `conditions`.
pub fn attributes(indent: &str, conditions: &[String]) -> Vec<String> {
    let line = |condition| format!("{indent}#[cfg({condition})]");
    conditions.iter().map(line).collect()
}

/// Ends `lines` with `action` and `end`. A block that does not fit has its `}` after `indent`.
pub fn add_action(lines: &mut Vec<String>, indent: &str, action: &Action, end: &str) {
    let (arrow, body) = (action.arrow(), &action.body);
    let last = lines.pop().expect("an action follows something");
    let whole = action.on_one_line().map(|text| format!("{text}{end}"));
    let opening = format!("{arrow} {{");
    match whole {
        Some(whole) if fits(&format!("{last} {whole}")) => lines.push(format!("{last} {whole}")),
        _ => {
            match fits(&format!("{last} {opening}")) {
                true => lines.push(format!("{last} {opening}")),
                false => lines.extend([last, format!("{INDENT}{opening}")]),
            }
            lines.extend(layout::indented(body, &format!("{indent}{INDENT}")));
            lines.push(format!("{indent}}}{end}"));
        }
    }
}

/// `phrases` on as few lines as hold them, with `indent` before the first.
pub fn wrap(indent: &str, phrases: &[Phrase]) -> Vec<String> {
    let mut pieces = Vec::new();
    for phrase in phrases {
        let whole = phrase.join(" ");
        match fits(&format!("{CONTINUATION}{whole}")) {
            true => pieces.push(whole),
            false => pieces.extend_from_slice(phrase),
        }
    }
    fill(indent, CONTINUATION, pieces.iter().map(String::as_str))
}

/// `pieces` with spaces between, on lines of which one begins with `first`, the rest with `later`.
pub fn fill<'a>(
    first: &str,
    later: &str,
    mut pieces: impl Iterator<Item = &'a str>,
) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = format!("{first}{}", pieces.next().unwrap_or_default());
    for piece in pieces {
        let longer = format!("{line} {piece}");
        // A sign alone on its line would gain the piece after it next to nothing.
        if fits(&longer) || piece.is_empty() || matches!(line.trim(), "=" | "|" | ">") {
            line = longer;
        } else {
            lines.push(line.trim_end().to_owned());
            line = format!("{later}{piece}");
        }
    }
    lines.push(line.trim_end().to_owned());
    lines
}

/// The text so far.
#[derive(Default)]
pub struct Page {
    lines: Vec<String>,
}

impl Page {
    /// Leaves one empty line before whatever comes next.
    pub fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    /// Adds `lines` with their comments. Those that do not fit after the last line go above.
    pub fn add(&mut self, indent: &str, mut lines: Vec<String>, comments: Attached) {
        let Attached {
            mut above,
            trailing,
        } = comments;
        let texts: Vec<_> = trailing.iter().map(|it| it.text.as_str()).collect();
        let trail = texts.join(" ");
        // A line comment would swallow those after it.
        let is_one_line = !trail.contains('\n') && texts.len() == 1;
        match lines.last_mut() {
            Some(last) if is_one_line && fits(&format!("{last} {trail}")) => {
                *last = format!("{last} {trail}");
            }
            _ => above.extend(trailing.into_iter().map(|comment| Comment {
                has_gap_below: false,
                ..comment
            })),
        }
        for comment in above {
            self.comment(indent, &comment);
        }
        self.lines.extend(lines);
    }

    fn comment(&mut self, indent: &str, comment: &Comment) {
        // A rule has no empty line in it.
        let keeps_gaps = indent.is_empty();
        if keeps_gaps && comment.has_gap_above {
            self.gap();
        }
        let marks = ["///", "//!", "//"];
        let mark = marks.iter().find(|&mark| comment.text.starts_with(mark));
        let later = mark.map_or(format!("{indent}   "), |mark| format!("{indent}{mark} "));
        for line in comment.text.lines() {
            self.lines.extend(fill(indent, &later, line.split(' ')));
        }
        if keeps_gaps && comment.has_gap_below {
            self.gap();
        }
    }

    pub fn append(&mut self, mut other: Self) {
        self.lines.append(&mut other.lines);
    }

    pub fn text(&self) -> String {
        self.lines.join("\n").trim_end().to_owned() + "\n"
    }
}
