//! One pattern to an automaton.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, HirKind, Repetition};

use super::budget::{Budget, Limit};
use super::classes::Classes;
use super::dfa::{AcceptId, Dfa, START, StateId};
use super::regex;
use crate::grammar::{Grammar, PatternKind};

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
pub(super) struct Compiler<'a> {
    pub grammar: &'a Grammar,
    pub budget: Budget,
    classes: Classes,
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            budget: Budget::default(),
            classes: Classes::default(),
        }
    }

    /// An automaton for `pattern` that begins at [`START`]. Only a literal's may not be minimal.
    pub fn compile(&mut self, pattern: &PatternKind) -> Result<Dfa, Limit> {
        let dfa = match pattern {
            PatternKind::Literal(text) => {
                let (mut dfa, end) = self.literal(text)?;
                dfa.states[end].accept = Some(AcceptId(0));
                return Ok(dfa);
            }
            PatternKind::Regex(hir) => self.regex(hir)?,
            PatternKind::Delimited(open, close) => {
                let (mut dfa, opened) = self.literal(open)?;
                let body = dfa.append(self.through_nearest(close)?);
                dfa.states[opened] = dfa.states[body].clone();
                dfa
            }
        };
        Ok(dfa.minimised(&mut [START]))
    }

    fn regex(&mut self, hir: &Hir) -> Result<Dfa, Limit> {
        regex::compile(hir, &mut self.classes, &mut self.budget)
    }

    /// An automaton for any text that ends with its first `close`.
    fn through_nearest(&mut self, close: &[u8]) -> Result<Dfa, Limit> {
        let any = if self.grammar.bytes {
            Dot::AnyByte
        } else {
            Dot::AnyChar
        };
        let mut parts = vec![Hir::repetition(Repetition {
            min: 0,
            max: None,
            greedy: true,
            sub: Box::new(Hir::dot(any)),
        })];
        for cases in letters(self.grammar, close) {
            parts.push(Hir::alternation(
                cases.into_iter().map(Hir::literal).collect(),
            ));
        }
        // `.*close` accepts at every `close`. Stopping at the first gives the nearest.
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
