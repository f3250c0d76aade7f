//! One pattern to an automaton.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, HirKind, Repetition};

use super::budget::{Budget, Limit};
use super::classes::Classes;
use super::dfa::{AcceptId, Dfa, START, StateId};
use super::union::Union;
use super::{regex, until};
use crate::collections::index::{IdVec, ids};
use crate::grammar::{Grammar, PatternKind};

ids! {
    /// A *guard*: an automaton for text that must not follow a match.
    GuardId;
}

/// The automaton of a pattern, with its guards.
pub(super) struct Automaton {
    pub dfa: Dfa,
    /// For each thing that `dfa` accepts.
    pub guards: Vec<Option<GuardId>>,
}

/// The most signs in a class that reads as a list of them.
const LISTED_SIGNS: usize = 16;

/// The alternatives of `pattern`, each as a pattern.
///
/// Their automata are built apart, so that one which never wins can be reported.
pub(super) fn branches(pattern: &PatternKind) -> Vec<PatternKind> {
    let PatternKind::Regex(hir) = pattern else {
        return vec![pattern.clone()];
    };
    let mut branches = Vec::new();
    let mut pending = vec![hir];
    while let Some(hir) = pending.pop() {
        match hir.kind() {
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Alternation(alternatives) => pending.extend(alternatives.iter().rev()),
            HirKind::Class(class) => match listed_signs(class) {
                Some(signs) => branches.extend(signs.into_iter().map(|sign| Hir::literal([sign]))),
                None => branches.push(hir.clone()),
            },
            _ => branches.push(hir.clone()),
        }
    }
    branches.into_iter().map(PatternKind::Regex).collect()
}

/// The characters of `class`, if they are a few signs. regex-syntax reads `\+|-` as `[+-]`.
fn listed_signs(class: &Class) -> Option<Vec<u8>> {
    let class = match class {
        Class::Unicode(class) => class.to_byte_class()?,
        Class::Bytes(class) => class.clone(),
    };
    let signs: Vec<u8> = class
        .iter()
        .flat_map(|range| range.start()..=range.end())
        .collect();
    let is_list = signs.len() <= LISTED_SIGNS && signs.iter().all(u8::is_ascii_punctuation);
    is_list.then_some(signs)
}

/// Compiles the patterns of one grammar, within one budget.
#[derive(Clone)]
pub(super) struct Compiler<'a> {
    pub grammar: &'a Grammar,
    pub budget: Budget,
    pub guards: IdVec<GuardId, Dfa>,
    classes: Classes,
    /// The guard for a character of a word, once it is needed.
    word: Option<GuardId>,
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            budget: Budget::default(),
            guards: IdVec::default(),
            classes: Classes::default(),
            word: None,
        }
    }

    /// The automaton of `pattern`, with `guard` unless it has guards of its own.
    pub fn automaton(
        &mut self,
        pattern: &PatternKind,
        guard: Option<GuardId>,
    ) -> Result<Automaton, Limit> {
        if let PatternKind::Until(closers) = pattern {
            return until::automaton(self, closers);
        }
        let (dfa, guards) = (self.compile(pattern)?, vec![guard]);
        Ok(Automaton { dfa, guards })
    }

    /// The guard against all of `patterns`, if there are any.
    pub fn guard(&mut self, patterns: &[PatternKind]) -> Result<Option<GuardId>, Limit> {
        if patterns.is_empty() {
            return Ok(None);
        }
        let automata = patterns.iter().map(|pattern| self.compile(pattern));
        let automata = automata.collect::<Result<Vec<_>, _>>()?;
        self.add_guard(&automata).map(Some)
    }

    /// The guard against all that `automata` accept.
    pub fn add_guard(&mut self, automata: &[Dfa]) -> Result<GuardId, Limit> {
        let mut union = Union::default();
        union.join(&Vec::from_iter(automata), &mut self.budget)?;
        // The shortest match decides.
        for state in union.dfa.states.iter_mut() {
            if state.accept.is_some() {
                state.edges.clear();
            }
        }
        Ok(self.guards.add(union.dfa))
    }

    /// The guard against a letter, a digit and `_`, and against all that `guard` is.
    pub fn word_guard(&mut self, guard: Option<GuardId>) -> Result<GuardId, Limit> {
        let word = match self.word {
            Some(word) => word,
            None => {
                let class = match self.grammar.bytes {
                    true => "[A-Za-z0-9_]",
                    false => r"[\p{Alphabetic}\p{N}_]",
                };
                let class = regex_syntax::parse(class).expect("it is a class");
                let dfa = self.regex(&class)?;
                self.guards.add(dfa)
            }
        };
        self.word = Some(word);
        match guard {
            Some(guard) => self.add_guard(&[word, guard].map(|it| self.guards[it].clone())),
            None => Ok(word),
        }
    }

    /// An automaton for `pattern` that begins at [`START`]. Only a literal's may not be minimal.
    ///
    /// It knows of no guard. Where the runtime looks for a closer, it reads just the opener.
    pub fn compile(&mut self, pattern: &PatternKind) -> Result<Dfa, Limit> {
        let dfa = match pattern {
            PatternKind::Literal(text) | PatternKind::Nested(text, _) => {
                let (mut dfa, end) = self.literal(text)?;
                dfa.states[end].accept = Some(AcceptId(0));
                return Ok(dfa);
            }
            PatternKind::Regex(hir) => self.regex(hir)?,
            PatternKind::Opened(parts, _) => self.regex(&Hir::concat(parts.clone()))?,
            PatternKind::Until(closers) => until::automaton(self, closers)?.dfa,
            PatternKind::Delimited(open, close) => {
                let (mut dfa, opened) = self.literal(open)?;
                let body = dfa.append(self.through_nearest(close)?);
                dfa.states[opened] = dfa.states[body].clone();
                dfa
            }
        };
        Ok(dfa.minimised(&mut [START]))
    }

    pub fn regex(&mut self, hir: &Hir) -> Result<Dfa, Limit> {
        regex::compile(hir, &mut self.classes, &mut self.budget)
    }

    /// Any text of at least `min` characters, or in a grammar of bytes so many of those.
    pub fn any_text(&self, min: u32) -> Hir {
        let any = if self.grammar.bytes {
            Dot::AnyByte
        } else {
            Dot::AnyChar
        };
        Hir::repetition(Repetition {
            min,
            max: None,
            greedy: true,
            sub: Box::new(Hir::dot(any)),
        })
    }

    /// The literal `text`, in each case that it may have.
    pub fn spellings(&self, text: &[u8]) -> Hir {
        let letter =
            |cases: Vec<_>| Hir::alternation(cases.into_iter().map(Hir::literal).collect());
        Hir::concat(
            letters(self.grammar, text)
                .into_iter()
                .map(letter)
                .collect(),
        )
    }

    /// An automaton for any text that ends with its first `close`.
    fn through_nearest(&mut self, close: &[u8]) -> Result<Dfa, Limit> {
        // `.*close` accepts at every `close`. Stopping at the first gives the nearest.
        let parts = vec![self.any_text(0), self.spellings(close)];
        let mut dfa = self.regex(&Hir::concat(parts))?;
        for state in dfa.states.iter_mut() {
            if state.accept.is_some() {
                state.edges.clear();
            }
        }
        Ok(dfa)
    }

    /// An automaton that reads `text`, and the state where it ends.
    fn literal(&mut self, text: &[u8]) -> Result<(Dfa, StateId), Limit> {
        let mut dfa = Dfa::default();
        let mut before = dfa.add_state();
        for cases in letters(self.grammar, text) {
            self.budget.add_state(dfa.states.len(), cases.len())?;
            let after = dfa.add_state();
            for case in cases {
                dfa.add_path(before, case.iter().map(|&byte| (byte, byte)), after);
            }
            before = after;
        }
        Ok((dfa, before))
    }
}

/// For each letter of `text`, the bytes of each case in which it may be written.
///
/// Case never crosses the edge of ASCII: the Kelvin sign is no `k` in a keyword.
fn letters(grammar: &Grammar, text: &[u8]) -> Vec<Vec<Vec<u8>>> {
    let cases_of_byte = |byte: u8| {
        if grammar.ignore_case && byte.is_ascii_alphabetic() {
            vec![
                vec![byte.to_ascii_uppercase()],
                vec![byte.to_ascii_lowercase()],
            ]
        } else {
            vec![vec![byte]]
        }
    };
    let cases_of_char = |character: char| {
        if character.is_ascii() {
            return cases_of_byte(character as u8);
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        let cases = class.iter().flat_map(|range| range.start()..=range.end());
        cases
            .filter(|case| !case.is_ascii())
            .map(|case| case.to_string().into_bytes())
            .collect()
    };
    match str::from_utf8(text) {
        Ok(text) if grammar.ignore_case && !grammar.bytes => {
            text.chars().map(cases_of_char).collect()
        }
        _ => text.iter().copied().map(cases_of_byte).collect(),
    }
}
