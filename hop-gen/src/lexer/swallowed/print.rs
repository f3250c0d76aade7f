//! A regular expression as a person would write it.
//!
//! regex-syntax's own printer spells `\s` out as ten ranges, and writes line ends unescaped.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

const SPECIAL: &str = r"\.+*?()|[]{}^$";
const SPECIAL_IN_CLASS: &str = r"\[]^-&~";

/// `source` as a raw string of a grammar.
pub(super) fn raw_string(source: &str) -> String {
    let mut hashes = String::new();
    while source.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{source}\"{hashes}")
}

/// Prints the patterns of a grammar of text, or of bytes. A byte is held as the character with its
/// number.
pub(super) struct Printer {
    bytes: bool,
    /// The classes that have names, `\s` first.
    named: Vec<(&'static str, ClassUnicode)>,
}

impl Printer {
    pub fn new(bytes: bool) -> Self {
        let parse = |name| {
            let mut parser = ParserBuilder::new().unicode(!bytes).utf8(!bytes).build();
            match parser.parse(name).map(Hir::into_kind) {
                Ok(HirKind::Class(class)) => (name, characters(&class)),
                _ => unreachable!("`{name}` is a class"),
            }
        };
        let named = [r"\s", r"\S", r"\w", r"\W", r"\d", r"\D"].map(parse).into();
        Self { bytes, named }
    }

    pub fn regex(&self, hir: &Hir) -> String {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => String::new(),
            HirKind::Capture(capture) => format!("({})", self.regex(&capture.sub)),
            HirKind::Literal(literal) => {
                let escape = |character| self.escape(character, SPECIAL);
                self.decode(&literal.0).into_iter().map(escape).collect()
            }
            HirKind::Class(Class::Unicode(class)) if self.bytes && !class.is_ascii() => {
                format!("(?u:{})", Self::new(false).class(class))
            }
            HirKind::Class(class) => self.class(&characters(class)),
            HirKind::Alternation(alternatives) => {
                let texts: Vec<_> = alternatives.iter().map(|hir| self.regex(hir)).collect();
                texts.join("|")
            }
            HirKind::Concat(parts) => {
                let part =
                    |hir: &Hir| self.grouped_if(matches!(hir.kind(), HirKind::Alternation(_)), hir);
                parts.iter().map(part).collect()
            }
            HirKind::Repetition(repetition) => {
                let is_one = match repetition.sub.kind() {
                    HirKind::Literal(literal) => self.decode(&literal.0).len() == 1,
                    kind => matches!(kind, HirKind::Class(_) | HirKind::Capture(_)),
                };
                let sub = self.grouped_if(!is_one, &repetition.sub);
                match (repetition.min, repetition.max) {
                    (0, Some(1)) => format!("{sub}?"),
                    (0, None) => format!("{sub}*"),
                    (1, None) => format!("{sub}+"),
                    (min, None) => format!("{sub}{{{min},}}"),
                    (min, Some(max)) => format!("{sub}{{{min},{max}}}"),
                }
            }
        }
    }

    fn grouped_if(&self, needs_group: bool, hir: &Hir) -> String {
        let text = self.regex(hir);
        if needs_group {
            format!("({text})")
        } else {
            text
        }
    }

    fn decode(&self, literal: &[u8]) -> Vec<char> {
        if self.bytes {
            literal.iter().copied().map(char::from).collect()
        } else {
            String::from_utf8_lossy(literal).chars().collect()
        }
    }

    /// The shortest of several ways to write `class`.
    fn class(&self, class: &ClassUnicode) -> String {
        if let [range] = class.ranges()
            && range.len() == 1
        {
            return self.escape(range.start(), SPECIAL);
        }
        let mut complement = class.clone();
        complement.negate();
        if self.bytes {
            complement.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\u{ff}')]));
        }

        let mut texts = Vec::new();
        for (open, members) in [("[", class), ("[^", &complement)] {
            if !members.ranges().is_empty() {
                texts.push(format!("{open}{}]", self.ranges(members)));
            }
            for (name, named) in &self.named {
                if named == class {
                    return (*name).into();
                }
                if without(named, members).ranges().is_empty() {
                    let others = self.ranges(&without(members, named));
                    texts.push(format!("{open}{name}{others}]"));
                }
            }
        }
        // `[\s,]` with no LF is best written in two parts.
        let visible = without(class, &self.named[0].1);
        let blank = without(class, &visible);
        if !visible.ranges().is_empty() && !blank.ranges().is_empty() {
            texts.push(format!("({}|{})", self.class(&blank), self.class(&visible)));
        }
        let shortest = texts.into_iter().min_by_key(String::len);
        shortest.expect("a class or its complement has members")
    }

    fn ranges(&self, class: &ClassUnicode) -> String {
        let escape = |character| self.escape(character, SPECIAL_IN_CLASS);
        let range = |range: &ClassUnicodeRange| match range.len() {
            1 => escape(range.start()),
            2 => escape(range.start()) + &escape(range.end()),
            _ => format!("{}-{}", escape(range.start()), escape(range.end())),
        };
        class.iter().map(range).collect()
    }

    fn escape(&self, character: char, special: &str) -> String {
        match character {
            '\n' | '\r' | '\t' => character.escape_default().to_string(),
            _ if special.contains(character) => format!("\\{character}"),
            ' '..='~' => character.into(),
            _ if !self.bytes && character.is_alphanumeric() => character.into(),
            ..='\u{ff}' => format!("\\x{:02X}", u32::from(character)),
            _ => format!("\\x{{{:X}}}", u32::from(character)),
        }
    }
}

fn characters(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => {
            let ranges = class
                .iter()
                .map(|range| (range.start().into(), range.end().into()));
            ClassUnicode::new(ranges.map(|(first, last)| ClassUnicodeRange::new(first, last)))
        }
    }
}

fn without(class: &ClassUnicode, other: &ClassUnicode) -> ClassUnicode {
    let mut class = class.clone();
    class.difference(other);
    class
}
