//! Terminals and tagged words as text.

use std::str::Chars;

use crate::algebra::{Error, ErrorKind, print};
use crate::check;
use crate::collections::intern::Interner;
use crate::network::TerminalId;
use crate::precedence::{Tag, Word};
use crate::source::Place;
use crate::syntax::tree::is_token_name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Spelling {
    End,
    Literal(String),
    /// In input it stands for itself.
    Name(String),
}

/// The terminals of a word set.
#[derive(Clone, Debug)]
pub struct Alphabet(Interner<TerminalId, Spelling>);

impl Default for Alphabet {
    fn default() -> Self {
        Self(Interner::starting_with(Spelling::End))
    }
}

impl Alphabet {
    /// Every terminal, `#` first.
    pub fn ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        self.0.ids()
    }

    /// Our number for a terminal of `other`.
    pub fn find(&self, other: &Self, terminal: TerminalId) -> Option<TerminalId> {
        self.0.find(&other.0[terminal])
    }

    /// A terminal as word sets write it.
    pub fn name(&self, terminal: TerminalId) -> String {
        match &self.0[terminal] {
            Spelling::End => "#".to_owned(),
            Spelling::Literal(text) => check::quote(text.as_bytes()),
            Spelling::Name(name) => name.clone(),
        }
    }

    /// A terminal as rules write it.
    pub fn in_rule(&self, terminal: TerminalId) -> String {
        if let Spelling::Literal(text) = &self.0[terminal] {
            print::literal(text.as_bytes())
        } else {
            self.name(terminal)
        }
    }

    /// The items that make a grammar read input as [`Self::lex`] does.
    pub fn declarations(&self) -> String {
        let mut skip = r#"skip r"\s+";"#;
        let mut tokens = String::new();
        for spelling in self.0.iter() {
            match spelling {
                // A longer skip would win against this literal.
                Spelling::Literal(text) if text.starts_with(char::is_whitespace) => {
                    skip = r#"skip r"\s";"#;
                }
                Spelling::Name(name) => tokens += &format!("token {name} = \"{name}\";\n"),
                Spelling::Literal(_) | Spelling::End => {}
            }
        }
        format!("{skip}\n{tokens}")
    }

    /// A tagged word as word sets write it.
    pub fn show(&self, word: &Word) -> String {
        word.show_with(|terminal| self.name(terminal))
    }

    /// The terminals of `input`, by the longest match.
    pub fn lex(&self, input: &str) -> Result<Vec<TerminalId>, Error> {
        let (mut rest, mut terminals) = (input.trim_start_matches('\u{feff}'), Vec::new());
        while let Some(first) = rest.chars().next() {
            if let Some((length, terminal)) = self.longest_match(rest) {
                terminals.push(terminal);
                rest = &rest[length..];
            } else if first.is_whitespace() {
                rest = &rest[first.len_utf8()..];
            } else {
                let Place { line, column } = Place::of(input, input.len() - rest.len());
                let message =
                    format!("{first:?}, in column {column}, begins no terminal of the word set");
                return Err(Error::new(ErrorKind::Invalid, message).on_line(line));
            }
        }
        Ok(terminals)
    }

    /// The longest terminal at the front of `input`, after its length.
    fn longest_match(&self, input: &str) -> Option<(usize, TerminalId)> {
        let mut longest = None;
        for (id, spelling) in self.0.entries() {
            if let Spelling::Literal(text) | Spelling::Name(text) = spelling
                && input.starts_with(text)
            {
                longest = longest.max(Some((text.len(), id)));
            }
        }
        longest
    }

    /// The word on each line that has one, with the line's number. A `sentence` may leave out `#`
    /// and `# [`.
    pub fn read_lines(&mut self, text: &str, sentence: bool) -> Result<Vec<(usize, Word)>, Error> {
        let mut words = Vec::new();
        for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let line = line.trim();
            if line.is_empty() || line.starts_with("//") {
                continue;
            }
            let whole = if !sentence || line.starts_with('#') {
                line.to_owned()
            } else if line.starts_with('[') {
                format!("# {line} #")
            } else {
                format!("# [ {line} ] #")
            };
            let invalid = |message| Error::new(ErrorKind::Invalid, message).on_line(number);
            words.push((number, self.read(&whole).map_err(invalid)?));
        }
        Ok(words)
    }

    fn read(&mut self, mut rest: &str) -> Result<Word, String> {
        let found = |rest: &str| match rest.split_whitespace().next() {
            Some(text) => format!(
                "`{}`",
                String::from_iter(text.chars().take(20).flat_map(char::escape_debug))
            ),
            None => "the end of the line".to_owned(),
        };
        let mut word = Word {
            terminals: Vec::new(),
            tags: Vec::new(),
        };
        loop {
            let (spelling, after) = terminal(rest).ok_or_else(|| {
                format!(
                    "expected a terminal (`\"text\"`, `NAME` or `#`), found {}",
                    found(rest)
                )
            })?;
            word.terminals.push(self.0.intern(spelling));
            rest = after.trim_start();
            if rest.is_empty() {
                return Ok(word);
            }
            let Some((tag, after)) = tag(rest) else {
                let found = found(rest);
                return Err(format!("expected a tag (`[`, `.` or `]`), found {found}"));
            };
            word.tags.push(tag);
            rest = after.trim_start();
        }
    }
}

/// The tag at the front of `text`, and what follows it. The paper writes `.` as `⊙`.
fn tag(text: &str) -> Option<(Tag, &str)> {
    let mut chars = text.chars();
    let tag = match chars.next()? {
        '[' => Tag::Open,
        '.' | '⊙' => Tag::Inside,
        ']' => Tag::Close,
        _ => return None,
    };
    Some((tag, chars.as_str()))
}

/// The terminal at the front of `text`, and what follows it.
fn terminal(text: &str) -> Option<(Spelling, &str)> {
    if let Some(rest) = text.strip_prefix('#') {
        return Some((Spelling::End, rest));
    }
    if let Some(quoted) = text.strip_prefix('"') {
        return literal(quoted);
    }
    let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
    let (name, rest) = text.split_at(text.find(is_boundary).unwrap_or(text.len()));
    if !is_token_name(name) || name.starts_with(char::is_numeric) {
        return None;
    }
    Some((Spelling::Name(name.to_owned()), rest))
}

/// The same for a literal, from after its opening quote.
fn literal(quoted: &str) -> Option<(Spelling, &str)> {
    let mut chars = quoted.chars();
    let mut text = String::new();
    loop {
        match chars.next()? {
            '"' if text.is_empty() => return None,
            '"' => return Some((Spelling::Literal(text), chars.as_str())),
            '\\' => text.push(escape(&mut chars)?),
            plain => text.push(plain),
        }
    }
}

/// Reads what follows the backslash of one of JSON's escapes.
fn escape(chars: &mut Chars) -> Option<char> {
    match chars.next()? {
        itself @ ('"' | '\\' | '/') => Some(itself),
        'b' => Some('\u{8}'),
        'f' => Some('\u{c}'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'u' => {
            let mut code = 0;
            for _ in 0..4 {
                code = code * 16 + chars.next()?.to_digit(16)?;
            }
            char::from_u32(code)
        }
        _ => None,
    }
}
