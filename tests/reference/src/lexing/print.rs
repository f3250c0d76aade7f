//! A lexicon as `.hop`.

use std::fmt;

use super::pattern::{Pattern, Piece, Regex};
use super::{Change, Lexeme, Lexicon};

const MODES: [&str; 2] = ["main", "other"];

fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|it| it.to_string())).join(separator)
}

fn literals(texts: &[String]) -> String {
    format!(
        "({})",
        joined(texts.iter().map(|it| format!("{it:?}")), " | ")
    )
}

impl fmt::Display for Lexicon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = [
            (self.is_contextual, "contextual_lexer;"),
            (!self.is_contextual, "k = any;"),
            (self.is_bytes, "bytes;"),
            (self.ignores_case, "ignore_case;"),
        ];
        writeln!(
            f,
            "{}",
            joined(lines.iter().filter(|it| it.0).map(|it| it.1), " ")
        )?;
        for lexeme in self.lexemes.iter().filter(|it| it.mode == 0) {
            writeln!(f, "{lexeme}")?;
        }
        let others = joined(self.lexemes.iter().filter(|it| it.mode == 1), "\n    ");
        if !others.is_empty() {
            writeln!(f, "mode {} {{\n    {others}\n}}", MODES[1])?;
        }
        Ok(())
    }
}

impl fmt::Display for Lexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns = joined(&self.patterns, " | ");
        match &self.name {
            None => write!(f, "skip {patterns}")?,
            Some(name) if name.starts_with('"') => write!(f, "{name}")?,
            Some(name) => write!(f, "token {name} = {patterns}")?,
        }
        if !self.except.is_empty() {
            write!(f, " except {}", literals(&self.except))?;
        }
        match self.change {
            Some(Change::Push(mode)) => write!(f, " push {};", MODES[mode]),
            Some(Change::Pop) => write!(f, " pop;"),
            Some(Change::Switch(mode)) => write!(f, " switch {};", MODES[mode]),
            None => write!(f, ";"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let guard = |regex: &Regex| match regex {
            Regex::Text(text) => format!("{text:?}"),
            _ => format!("r\"{regex}\""),
        };
        let guards = |all: &[Regex]| match all {
            [] => String::new(),
            [only] => format!(" !{}", guard(only)),
            _ => format!(" !({})", joined(all.iter().map(guard), " | ")),
        };
        match self {
            Self::Literal(text, all) => write!(f, "{text:?}{}", guards(all)),
            Self::Regex(regex, all) => write!(f, "r\"{regex}\"{}", guards(all)),
            Self::Delimited(opener, closer) => write!(f, "{opener:?} .. {closer:?}"),
            Self::Nested(opener, closer) => write!(f, "{opener:?} .. {closer:?} nested"),
            Self::Until(closers) => write!(f, "until {}", literals(closers)),
            Self::Opened(parts, pieces) => {
                let parts = parts.iter().enumerate().map(|(place, it)| match place % 2 {
                    0 => it.to_string(),
                    _ => format!("({it})"),
                });
                let pieces = pieces.iter().map(|piece| match piece {
                    Piece::Text(text) => text.replace('$', "$$"),
                    Piece::Group(number) => format!("${number}"),
                });
                write!(f, "r\"{}\" .. {:?}", joined(parts, ""), joined(pieces, ""))
            }
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escaped = |text: &str| {
            let escape = |it: char| match it {
                '\n' => r"\n".to_owned(),
                '$' | '-' | '.' | '(' | ')' | '+' => format!(r"\{it}"),
                _ => it.to_string(),
            };
            String::from_iter(text.chars().map(escape))
        };
        match self {
            Self::Text(text) => write!(f, "{}", escaped(text)),
            Self::OneOf(members) => write!(f, "[{}]", escaped(members)),
            Self::NoneOf(members) => write!(f, "[^{}]", escaped(members)),
            Self::Row(parts) => write!(f, "{}", joined(parts, "")),
            Self::Choice(choices) => write!(f, "(?:{})", joined(choices, "|")),
            Self::Optional(item) => write!(f, "(?:{item})?"),
            Self::OneOrMore(item) => write!(f, "(?:{item})+"),
        }
    }
}
