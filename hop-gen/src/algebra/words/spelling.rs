//! Terminals and tagged words as text.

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
        let has_space = self.0.iter().any(
            |it| matches!(it, Spelling::Literal(text) if text.starts_with(char::is_whitespace)),
        );
        let names = self.0.iter().filter_map(|it| {
            if let Spelling::Name(name) = it {
                Some(name)
            } else {
                None
            }
        });
        let tokens: String = names
            .map(|name| format!("token {name} = \"{name}\";\n"))
            .collect();
        format!(
            "skip r\"\\s{}\";\n{tokens}",
            if has_space { "" } else { "+" }
        )
    }

    /// A tagged word as word sets write it.
    pub fn show(&self, word: &Word) -> String {
        word.show_with(|terminal| self.name(terminal))
    }

    /// The terminals of `input`, by the longest match.
    pub fn lex(&self, input: &str) -> Result<Vec<TerminalId>, Error> {
        let (mut rest, mut terminals) = (input.trim_start_matches('\u{feff}'), Vec::new());
        while let Some(first) = rest.chars().next() {
            let matches = self
                .0
                .entries()
                .filter_map(|(id, spelling)| match spelling {
                    Spelling::Literal(text) | Spelling::Name(text) if rest.starts_with(text) => {
                        Some((text.len(), id))
                    }
                    _ => None,
                });
            let longest = matches.max();
            if longest.is_none() && !first.is_whitespace() {
                let Place { line, column } = Place::of(input, input.len() - rest.len());
                let message =
                    format!("{first:?}, in column {column}, begins no terminal of the word set");
                return Err(Error::new(ErrorKind::Invalid, message).on_line(line));
            }
            terminals.extend(longest.map(|(_, id)| id));
            rest = &rest[longest.map_or(first.len_utf8(), |(length, _)| length)..];
        }
        Ok(terminals)
    }

    /// The word on each line that has one, with the line's number. A `sentence` may leave out `#`
    /// and `# [`.
    pub fn read_lines(&mut self, text: &str, sentence: bool) -> Result<Vec<(usize, Word)>, Error> {
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        let read = |(number, line): (usize, &str)| {
            let whole = match line.chars().next().filter(|_| sentence) {
                None | Some('#') => line.to_owned(),
                Some('[') => format!("# {line} #"),
                Some(_) => format!("# [ {line} ] #"),
            };
            let word = self
                .read(&whole)
                .map_err(|message| Error::new(ErrorKind::Invalid, message).on_line(number));
            Ok((number, word?))
        };
        lines
            .filter(|(_, line)| !line.is_empty() && !line.starts_with("//"))
            .map(read)
            .collect()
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
            let mut tags = Tag::ALL
                .map(|tag| (tag, tag.symbol()))
                .into_iter()
                .chain([(Tag::Inside, "⊙")]);
            let (tag, after) = tags
                .find_map(|(tag, symbol)| Some((tag, rest.strip_prefix(symbol)?)))
                .ok_or_else(|| {
                    format!("expected a tag (`[`, `.` or `]`), found {}", found(rest))
                })?;
            word.tags.push(tag);
            rest = after.trim_start();
        }
    }
}

/// The terminal at the front of `text`, and what follows it.
fn terminal(text: &str) -> Option<(Spelling, &str)> {
    if let Some(rest) = text.strip_prefix('#') {
        return Some((Spelling::End, rest));
    }
    let Some(quoted) = text.strip_prefix('"') else {
        let (name, rest) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric() && c != '_')
                .unwrap_or(text.len()),
        );
        let is_name = is_token_name(name) && !name.starts_with(char::is_numeric);
        return is_name.then(|| (Spelling::Name(name.to_owned()), rest));
    };
    let (mut chars, mut literal) = (quoted.chars(), String::new());
    loop {
        literal.push(match chars.next()? {
            '"' => {
                return (!literal.is_empty())
                    .then_some((Spelling::Literal(literal), chars.as_str()));
            }
            '\\' => match chars.next()? {
                'u' => char::from_u32(
                    (0..4).try_fold(0, |code, _| Some(code * 16 + chars.next()?.to_digit(16)?))?,
                )?,
                letter => "\"\\/\u{8}\u{c}\n\r\t"
                    .chars()
                    .nth("\"\\/bfnrt".find(letter)?)?,
            },
            plain => plain,
        });
    }
}
