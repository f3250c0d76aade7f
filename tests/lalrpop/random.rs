//! Random grammars that are full of locations and of things that match nothing, with sentences.
//!
//! Each terminal is a letter that stands in one place, and a rule uses only later ones. So few of
//! the grammars have a conflict.

use std::fmt::Write;

use fastrand::Rng;

/// Rules are inlined by name, so some sort before `@L` and some after it.
const NAMES: [&str; 5] = ["Top", "A", "`#b`", "C", "`?d`"];
/// Each with its definition. They take one symbol that has tokens, or may have none.
const MACROS: [(&str, &str); 3] = [
    ("Span", "Span<T>: Shown = <@L> <T> <@R> => show!(<>);"),
    (
        "Near",
        "#[inline] Near<T>: Shown = <@R> <T> <@L> => show!(<>);",
    ),
    ("Pass", "Pass<T> = T;"),
];

pub struct Grammar {
    rng: Rng,
    /// The alternatives of each of `NAMES`.
    rules: [Vec<Vec<Symbol>>; NAMES.len()],
    letters: Vec<char>,
}

#[derive(Clone)]
enum Symbol {
    Letter(char),
    Location(&'static str),
    Rule(usize),
    Macro(&'static str, Box<Symbol>),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, char),
}

impl Grammar {
    pub fn new(seed: u64) -> Self {
        let mut grammar = Self {
            rng: Rng::with_seed(seed),
            rules: Default::default(),
            letters: Vec::new(),
        };
        for rule in (0..NAMES.len()).rev() {
            for _ in 0..grammar.rng.usize(1..=2) {
                let mut symbols = grammar.sequence(rule, 0);
                // Two ways to match nothing would be ambiguous.
                if grammar.is_nullable(&Symbol::Rule(rule)) {
                    symbols = vec![grammar.with_tokens(Symbol::Group(symbols))];
                }
                grammar.rules[rule].push(symbols);
            }
        }
        grammar
    }

    fn sequence(&mut self, rule: usize, depth: usize) -> Vec<Symbol> {
        let lengths = if rule + depth == 0 {
            3..=6
        } else {
            0..=4 - depth
        };
        let length = self.rng.usize(lengths);
        (0..length).map(|_| self.symbol(rule, depth)).collect()
    }

    fn symbol(&mut self, rule: usize, depth: usize) -> Symbol {
        match self.rng.u8(..if depth < 2 { 14 } else { 9 }) {
            0..=1 => Symbol::Location("@L"),
            2..=4 => Symbol::Location("@R"),
            5..=7 if rule + 1 < NAMES.len() => Symbol::Rule(self.rng.usize(rule + 1..NAMES.len())),
            5..=8 => self.letter(),
            9 => Symbol::Group(self.sequence(rule, depth + 1)),
            10 => {
                let (name, _) = MACROS[self.rng.usize(..MACROS.len())];
                Symbol::Macro(name, self.symbol(rule, depth + 1).into())
            }
            _ => {
                let item = self.symbol(rule, depth + 1);
                let suffix = self.rng.choice(['?', '?', '*', '+']).unwrap();
                Symbol::Repeat(self.with_tokens(item).into(), suffix)
            }
        }
    }

    fn letter(&mut self) -> Symbol {
        let all = ('a'..='z').chain('A'..='Z').chain('α'..='ω');
        let letter = all.cycle().nth(self.letters.len()).unwrap();
        self.letters.push(letter);
        Symbol::Letter(letter)
    }

    fn with_tokens(&mut self, symbol: Symbol) -> Symbol {
        if !self.is_nullable(&symbol) {
            return symbol;
        }
        let mut parts = vec![symbol];
        parts.insert(self.rng.usize(..2), self.letter());
        Symbol::Group(parts)
    }

    fn is_nullable(&self, symbol: &Symbol) -> bool {
        let all = |parts: &Vec<Symbol>| parts.iter().all(|it| self.is_nullable(it));
        match symbol {
            Symbol::Letter(_) => false,
            Symbol::Location(_) => true,
            Symbol::Rule(rule) => self.rules[*rule].iter().any(all),
            Symbol::Macro(_, argument) => self.is_nullable(argument),
            Symbol::Group(parts) => all(parts),
            Symbol::Repeat(_, suffix) => *suffix != '+',
        }
    }

    /// It as lalrpop reads it. Its tokens are letters, from the caller or from lalrpop's lexer.
    pub fn text(&mut self, has_own_tokens: bool) -> String {
        let mut text = "use crate::show;\nuse crate::support::Shown;\ngrammar;\n".to_owned();
        if has_own_tokens {
            let entries = self
                .letters
                .iter()
                .map(|it| format!("\"{it}\" => '{it}', "));
            let entries = String::from_iter(entries);
            _ = writeln!(
                text,
                "extern {{ type Location = usize; enum char {{ {entries}}} }}"
            );
        }
        for (name, alternatives) in NAMES.into_iter().zip(self.rules.clone()) {
            let is_inline = self.rng.bool();
            let mark = match name {
                "Top" => "pub ",
                _ if is_inline => "#[inline] ",
                _ => "",
            };
            _ = writeln!(text, "{mark}{name}: Shown = {{");
            for symbols in alternatives {
                _ = writeln!(text, "    {} => show!(<>),", self.spell_all(&symbols));
            }
            text += "};\n";
        }
        MACROS.iter().fold(text, |text, it| text + it.1 + "\n")
    }

    fn spell_all(&mut self, symbols: &[Symbol]) -> String {
        let spell = |symbol| match (self.spell(symbol), self.rng.u8(..4)) {
            (text, 0) => text,
            (text, _) => format!("<{text}>"),
        };
        Vec::from_iter(symbols.iter().map(spell)).join(" ")
    }

    fn spell(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Letter(letter) => format!("\"{letter}\""),
            Symbol::Location(sign) => (*sign).to_owned(),
            Symbol::Rule(rule) => NAMES[*rule].to_owned(),
            Symbol::Macro(name, argument) => format!("{name}<{}>", self.spell(argument)),
            Symbol::Group(parts) => format!("({})", self.spell_all(parts)),
            Symbol::Repeat(item, suffix) => format!("{}{suffix}", self.spell(item)),
        }
    }

    /// A sentence, with a space on both sides of each token.
    pub fn sentence(&self, rng: &mut Rng) -> String {
        format!(" {}", self.derive(&Symbol::Rule(0), rng))
    }

    fn derive(&self, symbol: &Symbol, rng: &mut Rng) -> String {
        let parts = match symbol {
            Symbol::Letter(letter) => return format!("{letter} "),
            Symbol::Location(_) => Vec::new(),
            Symbol::Rule(rule) => Vec::from_iter(rng.choice(&self.rules[*rule]).unwrap()),
            Symbol::Macro(_, argument) => vec![&**argument],
            Symbol::Group(parts) => Vec::from_iter(parts),
            Symbol::Repeat(item, suffix) => {
                let (least, most) = (usize::from(*suffix == '+'), 2 - usize::from(*suffix == '?'));
                vec![&**item; rng.usize(least..=most)]
            }
        };
        parts.into_iter().map(|it| self.derive(it, rng)).collect()
    }
}
