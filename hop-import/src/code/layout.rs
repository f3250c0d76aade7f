//! The lines and the indentation of Rust code. The text of a string never changes.

use super::Code;

/// One step of indentation.
const STEP: usize = 4;

/// The lines of `text`. One goes on past the line ends in a string.
pub fn lines(text: &str) -> Vec<&str> {
    let code = Code::new(text);
    let is_in_token = |offset: usize| {
        let next = code.tokens.partition_point(|it| it.bytes.end <= offset);
        (code.tokens.get(next)).is_some_and(|it| it.bytes.contains(&offset))
    };
    let ends = text.match_indices('\n').map(|(offset, _)| offset);
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in ends.filter(|&end| !is_in_token(end)).chain([text.len()]) {
        lines.push(text[start..end].trim_end());
        start = end + 1;
    }
    lines
}

/// Whether `text` can have more after it on its line.
pub fn is_one_line(text: &str) -> bool {
    !text.contains('\n') && Code::new(&format!("{text} $")).tokens().last() == Some("$")
}

/// What stands in the block for the expression `text`, with no indentation of its own.
pub fn body(text: &str) -> String {
    let code = Code::new(text);
    let is_block = text.starts_with('{') && code.last(0) > 0 && code.last(0) + 1 == code.len();
    match text.strip_suffix('}').filter(|_| is_block) {
        Some(opened) => flush(&opened[1..]),
        None => flush(text),
    }
}

/// The expression with this `body`, which has braces if it may need them.
pub fn expression(body: &str) -> String {
    let code = Code::new(body);
    let is_bare = code.len() > 0 && code.next_of(0, &[";"]) == code.len();
    let is_last_line_open = body.lines().last().is_some_and(is_one_line);
    match body {
        "" => "()".to_owned(),
        _ if is_bare && is_last_line_open => body.to_owned(),
        _ => format!("{{\n{}\n}}", indented(body, &" ".repeat(STEP)).join("\n")),
    }
}

/// `text` moved to the left margin. Its first line stood anywhere, so the others tell how far.
pub fn flush(text: &str) -> String {
    let lines = lines(text.trim_end());
    let (first, later) = lines.split_first().expect("a text has a line");
    let filled = later.iter().filter(|line| !line.is_empty());
    let least = filled.clone().map(|line| indentation(line)).min();
    let least = least.unwrap_or_default();

    let closes = |line: &&str| line.trim_start().starts_with([')', ']', '}']);
    let is_level_with_first = first.is_empty()
        || first.ends_with(';')
        || first.trim_start().starts_with("//")
        || filled.filter(|line| indentation(line) == least).any(closes);
    let kept = if is_level_with_first { 0 } else { STEP };

    let mut result = first.trim_start().to_owned();
    for line in later {
        result.push('\n');
        if !line.is_empty() {
            result += &" ".repeat(indentation(line) - least + kept);
            result += line.trim_start();
        }
    }
    result.trim_start().to_owned()
}

/// The lines of `text` with `indent` before each.
pub fn indented(text: &str, indent: &str) -> Vec<String> {
    let line = |line: &str| format!("{indent}{line}").trim_end().to_owned();
    lines(text).into_iter().map(line).collect()
}

/// A type, a pattern or a bound with no line end or comment in it.
pub fn on_one_line(text: &str) -> String {
    let code = Code::new(text);
    let mut line = String::new();
    for place in 0..code.len() {
        let (token, previous) = (code.at(place), code.before(place));
        let has_space =
            place > 0 && code.bytes(place - 1, place).len() > previous.len() + token.len();
        if has_space && !matches!(previous, "(" | "<") && !matches!(token, ")" | ">" | ",") {
            line.push(' ');
        }
        line += token;
    }
    line
}

fn indentation(line: &str) -> usize {
    let spaces = line.chars().take_while(|c| c.is_whitespace());
    spaces.map(|c| if c == '\t' { STEP } else { 1 }).sum()
}
