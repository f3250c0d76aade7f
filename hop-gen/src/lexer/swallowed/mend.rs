//! A pattern like a skip's that swallows no blank token.
//!
//! The tokens' characters are taken out of each *atom*, a class or a literal, that has any. Then
//! each atom gets them back, if the search finds no harm in that. Beside a token `"\n"`:
//!
//! ```text
//! as written      (\s|\\\n)+
//! taken out       ([^\S\n]|\\)+
//! atom 0 back     (\s|\\)+             swallows " \n"
//! atom 1 back     ([^\S\n]|\\\n)+      the result
//! ```

use std::collections::BTreeSet;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Dot, Hir, HirKind,
    Repetition,
};

use super::print::{self, Printer};
use super::search::{BLANKS, Skip};
use crate::grammar::{Grammar, PatternKind};
use crate::lexer::budget::Limit;
use crate::lexer::dfa::{Dfa, START};
use crate::lexer::mode::Branch;
use crate::lexer::pattern::Compiler;

/// What to write in place of a skip's pattern.
pub(super) enum Mended {
    /// This, as it stands in a grammar.
    Pattern(String),
    /// Nothing, since tokens and other skips would take all that is left of it.
    Nothing,
}

/// Mends `skip`, whose automaton is `dfa`.
pub(super) fn mend(
    compiler: &mut Compiler,
    skip: Skip,
    dfa: &Dfa,
    blank_tokens: &[&Branch],
) -> Result<Option<Mended>, Limit> {
    let blanks_where = |holds: fn(&Dfa, &[u8]) -> bool| -> Vec<char> {
        let holds_for_any = |blank: &&String| {
            blank_tokens
                .iter()
                .any(|token| holds(&token.dfa, blank.as_bytes()))
        };
        BLANKS
            .iter()
            .filter(holds_for_any)
            .flat_map(|blank| blank.chars())
            .collect()
    };
    let whole_tokens = blanks_where(Dfa::accepts);
    let token_starts = blanks_where(|token, blank| token.walk(START, blank).is_some());

    let mut mender = Mender {
        original: as_regex(compiler.grammar, &skip.pattern.kind),
        printer: Printer::new(compiler.grammar.bytes),
        compiler,
        skip,
        blank_tokens,
        cr_starts_token: token_starts.contains(&'\r'),
    };
    // The fewer characters go, the plainer the result: `\r?\n` needs only its LF kept out.
    for taken in [&whole_tokens, &token_starts] {
        // One that is no token by itself can still be skipped, one at a time.
        let mut singles = taken.clone();
        singles.retain(|blank| {
            !whole_tokens.contains(blank) && dfa.accepts(blank.to_string().as_bytes())
        });
        if let Some(mended) = mender.without(taken, &singles)? {
            return Ok(Some(mended));
        }
    }
    Ok(None)
}

struct Mender<'a, 'grammar> {
    compiler: &'a mut Compiler<'grammar>,
    printer: Printer,
    skip: Skip<'a>,
    original: Hir,
    blank_tokens: &'a [&'a Branch<'a>],
    cr_starts_token: bool,
}

impl Mender<'_, '_> {
    /// The pattern with `taken` only in the atoms where they do no harm, and with `singles` as
    /// alternatives. There is none if taking them out is not enough.
    fn without(&mut self, taken: &[char], singles: &[char]) -> Result<Option<Mended>, Limit> {
        let mut edit = Edit {
            taken,
            singles,
            cr_starts_token: self.cr_starts_token,
            spared: BTreeSet::new(),
            atoms: 0,
        };
        let Some(mut best) = self.try_out(edit.apply(&self.original))? else {
            return Ok(None);
        };
        for atom in 0..edit.atoms {
            edit.spared.insert(atom);
            match self.try_out(edit.apply(&self.original))? {
                Some(closer) => best = closer,
                None => _ = edit.spared.remove(&atom),
            }
        }
        Ok(Some(best))
    }

    /// What to write for `candidate`, if that very text is a pattern which swallows no token.
    fn try_out(&mut self, candidate: Option<Hir>) -> Result<Option<Mended>, Limit> {
        let Some(candidate) = candidate else {
            return Ok(Some(Mended::Nothing));
        };
        let grammar = self.compiler.grammar;
        let mut source = self.printer.regex(&candidate);
        if grammar.ignore_case && has_literal_letters(&self.skip.pattern.kind) {
            source.insert_str(0, "(?i)");
        }
        self.compiler.budget.spend(100 * source.len())?;
        let mut parser = ParserBuilder::new()
            .unicode(!grammar.bytes)
            .utf8(!grammar.bytes)
            .build();
        let hir = match parser.parse(&source) {
            Ok(hir) if !matches_empty(&hir) => hir,
            _ => return Ok(None),
        };

        let dfa = self.compiler.compile(&PatternKind::Regex(hir))?;
        for token in self.blank_tokens {
            if self
                .skip
                .swallows(&dfa, token, &mut self.compiler.budget)?
                .is_some()
            {
                return Ok(None);
            }
        }
        if !self.skip.is_needed(&dfa, &mut self.compiler.budget)? {
            return Ok(Some(Mended::Nothing));
        }
        Ok(Some(Mended::Pattern(print::raw_string(&source))))
    }
}

/// Takes characters out of a pattern.
struct Edit<'a> {
    taken: &'a [char],
    singles: &'a [char],
    cr_starts_token: bool,
    /// The atoms that stay as they are. Only those with any of `taken` are numbered.
    spared: BTreeSet<usize>,
    /// How many such atoms have been met.
    atoms: usize,
}

impl Edit<'_> {
    /// The edited `pattern`, if anything is left.
    fn apply(&mut self, pattern: &Hir) -> Option<Hir> {
        self.atoms = 0;
        let mut alternatives = Vec::from_iter(self.edit(pattern));
        for single in self.singles {
            alternatives.push(Hir::literal(single.to_string().into_bytes()));
        }
        any_of(alternatives)
    }

    fn edit(&mut self, hir: &Hir) -> Option<Hir> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(hir.clone()),
            HirKind::Capture(capture) => self.edit(&capture.sub),
            HirKind::Repetition(repetition) => {
                let sub = self.edit(&repetition.sub)?;
                Some(Hir::repetition(repetition.with(sub)))
            }
            HirKind::Alternation(alternatives) => any_of(
                alternatives
                    .iter()
                    .filter_map(|hir| self.edit(hir))
                    .collect(),
            ),
            HirKind::Concat(parts) => {
                let edited = self.edit_sequence(parts);
                // Of ` *\n` only ` *` is left, which was never skipped by itself.
                (matches_empty(hir) || !matches_empty(&edited)).then_some(edited)
            }
            HirKind::Literal(literal) => self.atom(hir, literal_without(&literal.0, self.taken)),
            HirKind::Class(class) => self.atom(hir, class_without(class, self.taken)),
        }
    }

    fn edit_sequence(&mut self, parts: &[Hir]) -> Hir {
        let optional_cr = repeat(Hir::literal(*b"\r"), 0, Some(1));
        let mut edited = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let atoms_before = self.atoms;
            let result = self.edit(part);
            let has_changed = (atoms_before..self.atoms).any(|atom| !self.spared.contains(&atom));
            let was_line_end = index + 1 == parts.len() && has_changed && is_blank(part);
            match result {
                // What is left of the line end in `#.*[\r\n]` is not on every line.
                Some(left) if was_line_end => edited.push(optional(left)),
                Some(left) => edited.push(left),
                // The CR of `\r?\n` goes with its LF, if the token will have it.
                None if self.cr_starts_token && edited.last() == Some(&optional_cr) => {
                    edited.pop();
                }
                None => {}
            }
        }
        Hir::concat(edited)
    }

    fn atom(&mut self, whole: &Hir, reduced: Option<Hir>) -> Option<Hir> {
        if reduced.as_ref() == Some(whole) {
            return reduced;
        }
        let is_spared = self.spared.contains(&self.atoms);
        self.atoms += 1;
        if is_spared {
            Some(whole.clone())
        } else {
            reduced
        }
    }
}

fn literal_without(literal: &[u8], taken: &[char]) -> Option<Hir> {
    let mut left = Vec::new();
    for chunk in literal.utf8_chunks() {
        left.extend(chunk.valid().replace(taken, "").bytes());
        left.extend(chunk.invalid());
    }
    (!left.is_empty()).then(|| Hir::literal(left))
}

fn class_without(class: &Class, taken: &[char]) -> Option<Hir> {
    let mut class = class.clone();
    match &mut class {
        Class::Unicode(class) => {
            let ranges = taken
                .iter()
                .map(|&blank| ClassUnicodeRange::new(blank, blank));
            class.difference(&ClassUnicode::new(ranges));
        }
        Class::Bytes(class) => {
            let bytes = taken
                .iter()
                .filter(|blank| blank.is_ascii())
                .map(|&blank| blank as u8);
            class.difference(&ClassBytes::new(
                bytes.map(|byte| ClassBytesRange::new(byte, byte)),
            ));
        }
    }
    (!class.is_empty()).then(|| Hir::class(class))
}

/// `pattern` as a regular expression. A delimited one swallows a token only with white space in its
/// closer, and then runs up to that.
fn as_regex(grammar: &Grammar, pattern: &PatternKind) -> Hir {
    match pattern {
        PatternKind::Regex(hir) => hir.clone(),
        PatternKind::Literal(text) => Hir::literal(&text[..]),
        PatternKind::Delimited(open, close) => {
            let any = Hir::dot(if grammar.bytes {
                Dot::AnyByte
            } else {
                Dot::AnyChar
            });
            let mut blanks: Vec<char> = String::from_utf8_lossy(close).chars().collect();
            blanks.retain(|character| character.is_whitespace());
            let mut parts = vec![Hir::literal(&open[..])];
            if let HirKind::Class(any) = any.kind()
                && let Some(body) = class_without(any, &blanks)
            {
                parts.push(repeat(body, 0, None));
            }
            parts.push(Hir::literal(&close[..]));
            Hir::concat(parts)
        }
    }
}

/// Whether `ignore_case;` changes what `pattern` matches.
fn has_literal_letters(pattern: &PatternKind) -> bool {
    match pattern {
        PatternKind::Regex(_) => false,
        PatternKind::Literal(text) | PatternKind::Delimited(text, _) => {
            String::from_utf8_lossy(text).contains(char::is_alphabetic)
        }
    }
}

/// Whether `hir` matches only white space.
fn is_blank(hir: &Hir) -> bool {
    let blanks: Vec<char> = BLANKS.iter().flat_map(|blank| blank.chars()).collect();
    match hir.kind() {
        HirKind::Literal(literal) => literal_without(&literal.0, &blanks).is_none(),
        HirKind::Class(class) => class_without(class, &blanks).is_none(),
        kind => kind.subs().iter().all(is_blank),
    }
}

fn matches_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn any_of(alternatives: Vec<Hir>) -> Option<Hir> {
    (!alternatives.is_empty()).then(|| Hir::alternation(alternatives))
}

fn optional(hir: Hir) -> Hir {
    match hir.kind() {
        HirKind::Repetition(repetition) => repeat((*repetition.sub).clone(), 0, repetition.max),
        _ => repeat(hir, 0, Some(1)),
    }
}

fn repeat(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition {
        min,
        max,
        greedy: true,
        sub: Box::new(sub),
    })
}
