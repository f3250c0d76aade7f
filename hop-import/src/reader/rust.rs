//! Where a piece of Rust ends. The `_length` functions are the scanners of `lalrpop.hop`.

/// Why some Rust has no end.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    /// The offset of the ASCII character at fault, in the text that was scanned.
    pub offset: usize,
    pub message: &'static str,
}

pub fn comment_length(text: &str) -> Option<usize> {
    comment_end(text, 0).ok()
}

pub fn raw_string_length(text: &str) -> Option<usize> {
    raw_string_end(text, 1).ok()
}

pub fn code_length(text: &str) -> Option<usize> {
    code_end(text).ok()
}

pub fn attribute_length(text: &str) -> Option<usize> {
    attribute_end(text).ok()
}

/// Why the token at the start of `text` has no end, if it is one of those that run to a closer.
pub fn fault(text: &str) -> Option<Fault> {
    let end = if text.starts_with("=>") || text.starts_with("use") {
        code_end(text)
    } else if text.starts_with("#![") {
        attribute_end(text)
    } else if text.is_empty() {
        Ok(0)
    } else {
        piece_end(text, 0)
    };
    end.err()
}

/// The end of `use`, `=>` or `=>?` and the code after it.
///
/// Code runs to the first `,`, `;` or closing bracket that no bracket of its own encloses. White
/// space and comments before that are no part of it.
fn code_end(text: &str) -> Result<usize, Fault> {
    let mut end = if text.starts_with("=>") { 2 } else { 3 };
    let mut next = end;
    while let Some(first) = text[next..].chars().next() {
        let rest = &text[next..];
        if rest.starts_with("=>") {
            let message = "this `=>` is inside an action; a `,` or `;` is missing before it";
            return Err(fault_at(next, message));
        }
        next = match first {
            ',' | ';' | ')' | ']' | '}' => break,
            '(' | '[' | '{' => brackets_end(text, next)?,
            _ => piece_end(text, next)?,
        };
        if !(first.is_whitespace() || rest.starts_with("//") || rest.starts_with("/*")) {
            end = next;
        }
    }
    Ok(end)
}

fn attribute_end(text: &str) -> Result<usize, Fault> {
    brackets_end(text, "#!".len())
}

/// The end of the bracket that closes the one at `start`.
fn brackets_end(text: &str, start: usize) -> Result<usize, Fault> {
    let bytes = text.as_bytes();
    let mut open = vec![start];
    let mut next = start + 1;
    while let Some(&innermost) = open.last() {
        match (bytes[innermost], bytes.get(next)) {
            (_, Some(b'(' | b'[' | b'{')) => open.push(next),
            (b'(', Some(b')')) | (b'[', Some(b']')) | (b'{', Some(b'}')) => _ = open.pop(),
            (_, Some(b')' | b']' | b'}')) => {
                let message = "a bracket of another kind closes this one";
                return Err(fault_at(innermost, message));
            }
            (_, None) => return Err(fault_at(innermost, "this bracket is never closed")),
            _ => {}
        }
        next = piece_end(text, next)?;
    }
    Ok(next)
}

/// The end of the comment, literal, word or single character at `start`.
pub fn piece_end(text: &str, start: usize) -> Result<usize, Fault> {
    let rest = &text[start..];
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let first = rest.chars().next().expect("a piece is not empty");
    match first {
        '/' if rest.starts_with("//") || rest.starts_with("/*") => comment_end(text, start),
        '"' => string_end(text, start),
        '\'' => Ok(start + character_length(rest).unwrap_or(1)),
        _ if is_in_word(first) => {
            let (word, after) = rest.split_at(rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()));
            let is_raw =
                matches!(word, "r" | "br" | "cr") && after.trim_start_matches('#').starts_with('"');
            match is_raw {
                true => raw_string_end(text, start + word.len()),
                false => Ok(start + word.len()),
            }
        }
        _ => Ok(start + first.len_utf8()),
    }
}

/// The end of the comment at `start`. That of a line comment is before the line's end.
pub fn comment_end(text: &str, start: usize) -> Result<usize, Fault> {
    let rest = &text[start..];
    if rest.starts_with("//") {
        return Ok(start + rest.find('\n').unwrap_or(rest.len()));
    }
    let (mut depth, mut next) = (1_usize, start + 2);
    while depth > 0 {
        (depth, next) = match text.as_bytes()[next..] {
            [b'/', b'*', ..] => (depth + 1, next + 2),
            [b'*', b'/', ..] => (depth - 1, next + 2),
            [_, ..] => (depth, next + 1),
            [] => return Err(fault_at(start, "this comment is never closed")),
        };
    }
    Ok(next)
}

fn string_end(text: &str, start: usize) -> Result<usize, Fault> {
    let mut next = start + 1;
    loop {
        next += match text.as_bytes().get(next) {
            Some(b'"') => return Ok(next + 1),
            Some(b'\\') => 2,
            Some(_) => 1,
            None => return Err(fault_at(start, "this string is never closed")),
        };
    }
}

/// The end of the raw string whose `r` stands before `start`.
fn raw_string_end(text: &str, start: usize) -> Result<usize, Fault> {
    let quote = text.len() - text[start..].trim_start_matches('#').len();
    let closer = format!("\"{}", &text[start..quote]);
    match text[quote + 1..].find(&closer) {
        Some(length) => Ok(quote + 1 + length + closer.len()),
        None => Err(fault_at(quote, "this raw string is never closed")),
    }
}

/// The length of the character literal that `text` begins with. A lifetime or a label has none.
fn character_length(text: &str) -> Option<usize> {
    let mut characters = text[1..].chars();
    if characters.next()? == '\\' {
        characters.next()?;
        let is_in_code = |c: char| c.is_ascii_hexdigit() || matches!(c, '{' | '}' | '_');
        characters = characters.as_str().trim_start_matches(is_in_code).chars();
    }
    let after = characters.as_str().strip_prefix('\'')?;
    Some(text.len() - after.len())
}

fn fault_at(offset: usize, message: &'static str) -> Fault {
    Fault { offset, message }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_ends_at_the_first_bare_separator() {
        let codes = [
            "=>",
            "=>? f(a, [b; 2], { c; })",
            r#"=> ",\"}" == "\\""#,
            r##"=> r"\" + r#"",)"# + br"}" + r#type"##,
            r"=> [',', '\'', '}', '\u{7d}', b'(', 'é', '\\'][0] == ','",
            "=> x as &'a T<'b> + 'c: loop { break 'c }",
            "=> a /* , /* ; */ } */ + // don't )\n b",
            "=> match a { _ => b }",
            "use a::{b, c}",
        ];
        for code in codes {
            for after in [", x'", ";", " }", " // note\n}", " /* note */ ,", ""] {
                let length = code_length(&format!("{code}{after}"));
                assert_eq!(length, Some(code.len()), "{code}{after}");
            }
        }
    }

    #[test]
    fn a_fault_is_at_what_was_left_open() {
        let offset = |text| fault(text).unwrap().offset;
        assert_eq!(offset("=> f(g(), [1)"), 10);
        assert_eq!(offset("=> f(g()"), 4);
        assert_eq!(offset("=> a + \"b\\"), 7);
        assert_eq!(offset("=> r#\"b\""), 5);
        assert_eq!(offset("/* /* */"), 0);
        assert_eq!(offset("=> a B => b"), 7);
    }
}
