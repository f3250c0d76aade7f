//! Regular expressions. Both tools have one syntax, but Hop's never match the empty text.

use std::cell::OnceCell;

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use crate::report::{self, Fallible};
use crate::syntax::{Span, Terminal};

/// Hop's limits on the bytes and the nesting of a pattern. They bound the work here too.
const MAX_LENGTH: usize = 20_000;
const MAX_NESTING: u32 = 64;
/// The bytes of a pattern that has to be rewritten, which makes it several times longer.
const MAX_REWRITTEN: usize = 1000;
/// The bytes that the automaton of a pattern may take. Hop's lexer takes far less.
const MAX_AUTOMATON: usize = 10 << 20;
/// How many of a pattern's `*` are tried as the one to make a `+`.
const TRIED_STARS: usize = 8;

/// A valid regular expression that does not match the empty text.
pub struct Regex {
    text: String,
    hir: Hir,
    /// Matches whole texts only. There is none past the limit, where `hop check` refuses it too.
    matcher: OnceCell<Option<PikeVM>>,
}

impl Regex {
    /// The expression for the texts that `text` matches but the empty one, if there are any.
    pub fn without_empty_match(text: &str, span: Span) -> Fallible<Option<Self>> {
        if text.len() > MAX_LENGTH {
            let message = format!("this pattern is longer than {MAX_LENGTH} bytes");
            return Err(report::too_large(span, message).into());
        }
        let whole = parse(text).map_err(|cause| report::coded("bad-pattern", span, cause))?;
        if matches_empty(&whole) && text.len() > MAX_REWRITTEN {
            let message = format!(
                "a pattern that matches the empty text has a limit of {MAX_REWRITTEN} bytes"
            );
            let error = report::too_large(span, message);
            return Err(error.help("make it match at least one character").into());
        }
        let Some(hir) = nonempty(&whole) else {
            return Ok(None);
        };
        // The user's own text, with at most one sign changed, reads better than what is printed.
        let with_plus = |(star, _)| format!("{}+{}", &text[..star], &text[star + 1..]);
        let mut candidates = std::iter::once(text.to_owned())
            .chain(text.rmatch_indices('*').take(TRIED_STARS).map(with_plus))
            .chain(text.strip_suffix('?').map(str::to_owned));
        let text = candidates
            .find(|candidate| parse(candidate).is_ok_and(|parsed| parsed == hir))
            .unwrap_or_else(|| print(&hir));
        let matcher = OnceCell::new();
        Ok(Some(Self { text, hir, matcher }))
    }

    pub fn pattern(&self) -> Terminal {
        Terminal::Regex(self.text.clone())
    }

    pub fn matches_all_of(&self, text: &str) -> bool {
        let matcher = self.matcher.get_or_init(|| {
            let parts = [
                Hir::look(Look::Start),
                self.hir.clone(),
                Hir::look(Look::End),
            ];
            let config = thompson::Config::new()
                .which_captures(WhichCaptures::Implicit)
                .nfa_size_limit(Some(MAX_AUTOMATON));
            let automaton = thompson::Compiler::new()
                .configure(config)
                .build_from_hir(&Hir::concat(parts.into()));
            PikeVM::new_from_nfa(automaton.ok()?).ok()
        });
        (matcher.as_ref()).is_some_and(|it| it.is_match(&mut it.create_cache(), text))
    }
}

/// The regular expression that matches just `text`.
pub fn for_literal(text: &str) -> Terminal {
    Terminal::Regex(escape_controls(&regex_syntax::escape(text)))
}

/// `hir` as text, with the usual names for classes that would take up to thousands of bytes.
fn print(hir: &Hir) -> String {
    let mut text = hir.to_string();
    for name in [r"\w", r"\d", r"\s", r"\W", r"\D", r"\S", "."] {
        let class = parse(name).expect("it is a valid class");
        text = text.replace(&class.to_string(), name);
    }
    escape_controls(&text)
}

/// A raw string has no escapes of its own, so those of regular expressions keep it on one line.
fn escape_controls(regex: &str) -> String {
    let escape = |c: char| match c {
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    regex.chars().map(escape).collect()
}

/// Parses `text`, or says why lalrpop refuses it.
fn parse(text: &str) -> Result<Hir, String> {
    let mut parser = regex_syntax::ParserBuilder::new()
        .nest_limit(MAX_NESTING)
        .build();
    let hir = parser.parse(text).map_err(|error| {
        let cause = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => error.to_string(),
        };
        format!("this is no valid regular expression: {cause}")
    })?;
    if !hir.properties().look_set().is_empty() {
        return Err("neither lalrpop nor Hop allows an anchor or a word boundary".to_owned());
    }
    if is_lazy(&hir) {
        return Err("neither lalrpop nor Hop allows a lazy quantifier".to_owned());
    }
    Ok(hir)
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

fn matches_empty(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

/// What matches the same texts as `hir` but the empty one, if there are any.
fn nonempty(hir: &Hir) -> Option<Hir> {
    if !matches_empty(hir) {
        return Some(hir.clone());
    }
    match hir.kind() {
        HirKind::Capture(capture) => nonempty(&capture.sub),
        HirKind::Alternation(branches) => any_of(branches.iter().map(nonempty)),
        // Either the first half has some text, or the second has all of it.
        HirKind::Concat(parts) => {
            let (first, second) = parts.split_at(parts.len() / 2);
            let (first, second) = (Hir::concat(first.into()), Hir::concat(second.into()));
            let from_first = nonempty(&first).map(|first| Hir::concat(vec![first, second.clone()]));
            any_of([from_first, nonempty(&second)])
        }
        // The turns that match nothing can be left out, as long as one turn remains.
        HirKind::Repetition(repetition) => Some(Hir::repetition(Repetition {
            min: 1,
            sub: Box::new(nonempty(&repetition.sub)?),
            ..*repetition
        })),
        _ => None,
    }
}

fn any_of(branches: impl IntoIterator<Item = Option<Hir>>) -> Option<Hir> {
    let branches: Vec<_> = branches.into_iter().flatten().collect();
    (!branches.is_empty()).then(|| Hir::alternation(branches))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rewritten(text: &str) -> Option<String> {
        let regex = Regex::without_empty_match(text, Span::default()).unwrap();
        Some(regex?.text)
    }

    #[test]
    fn common_patterns_keep_their_spelling() {
        assert_eq!(rewritten(r"\w\d*").unwrap(), r"\w\d*");
        assert_eq!(rewritten(r"\s*").unwrap(), r"\s+");
        assert_eq!(rewritten(r"(?i)(a*b|[*])*").unwrap(), r"(?i)(a*b|[*])+");
        assert_eq!(rewritten(r"\s*|#.*").unwrap(), r"\s+|#.*");
        assert_eq!(rewritten(r"\d?").unwrap(), r"\d");
        assert_eq!(rewritten(r"\w*\s*").unwrap(), r"(?:(?:\w+\s*)|\s+)");
        assert_eq!(rewritten("(|)*"), None);
    }

    #[test]
    fn only_the_empty_text_is_lost() {
        let mut texts = vec![String::new()];
        for place in 0..121 {
            texts.extend(["a", "b", "\n"].map(|last| format!("{}{last}", texts[place])));
        }
        for old in [
            r"a*b*",
            r"(a?\n?b?){2,3}",
            r"(a*|b)+",
            r"(ab)?(|a)\n*a?",
            r"(?:a+)?b?",
        ] {
            let new = rewritten(old).unwrap();
            assert!(!new.contains('\n'));
            let [old, new] = [old, &new].map(|it| PikeVM::new(&format!("^(?:{it})$")).unwrap());
            for text in &texts {
                let matches = |regex: &PikeVM| regex.is_match(&mut regex.create_cache(), text);
                assert_eq!(matches(&new), matches(&old) && !text.is_empty(), "{text:?}");
            }
        }
    }
}
