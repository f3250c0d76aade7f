//! Warnings for a skip that can take the text of a *blank token*: one made of white space.
//!
//! Beside `token NL = r"\r?\n";`, the longest match gives `skip r"\s+";` every line end that has a
//! space before or after it. `search` finds such an input.

mod search;

use std::collections::BTreeSet;

use super::budget::{self, Limit};
use super::dfa::{Dfa, START};
use super::mode::{Branch, ModeLexer};
use super::pattern::Compiler;
use super::readable::{self, describe};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lexeme, Pattern, PatternKind, TokenId};
use search::{BLANKS, Skip};

/// Adds the warnings of one mode, and returns the tokens that a skip swallows. Only a token
/// that `is_exposed` has the skips tried before it.
pub(super) fn warn(
    compiler: &mut Compiler,
    lexer: &ModeLexer,
    is_exposed: &dyn Fn(TokenId) -> bool,
    warnings: &mut Vec<Diagnostic>,
) -> BTreeSet<TokenId> {
    let mut swallowed = BTreeSet::new();
    let blank_tokens: Vec<&Branch> = lexer
        .branches
        .iter()
        .filter(|branch| search::is_blank_token(branch) && is_exposed(branch.kind()))
        .filter(|branch| !looks_ahead(branch.pattern))
        .collect();
    if blank_tokens.is_empty() {
        return swallowed;
    }
    // A token for any text is seldom allowed where a blank one is.
    let tries_all = !compiler.grammar.contextual_lexer;
    let is_tried = |branch: &Branch| {
        tries_all
            || branch.lexeme.token.is_none()
            || blank_tokens.iter().any(|it| it.kind() == branch.kind())
    };
    for lexeme in &lexer.mode.lexemes {
        // Only its scanner knows how far a skip runs.
        if lexeme.token.is_some() || lexeme.scanner.is_some() {
            continue;
        }
        for pattern in lexeme.patterns.iter().filter(|it| !looks_ahead(it)) {
            let skip = Skip {
                lexer,
                pattern,
                is_tried: &is_tried,
            };
            match check(compiler, skip, &blank_tokens, &mut swallowed) {
                Ok(warning) => warnings.extend(warning),
                Err(_) => warnings.push(unchecked(pattern)),
            }
        }
    }
    swallowed
}

/// With a guard, its author has said which of the two is to have the white space.
fn looks_ahead(pattern: &Pattern) -> bool {
    !pattern.not_before.is_empty() || matches!(pattern.kind, PatternKind::Until(_))
}

/// The warning for `skip`, if it needs one. Adds its victims to `swallowed`.
fn check(
    compiler: &mut Compiler,
    skip: Skip,
    blank_tokens: &[&Branch],
    swallowed: &mut BTreeSet<TokenId>,
) -> Result<Option<Diagnostic>, Limit> {
    let dfa = compiler.compile(&skip.pattern.kind)?;
    let mut examples = Vec::new();
    for token in blank_tokens {
        if let Some(input) = skip.swallows(&dfa, token, &mut compiler.budget)? {
            swallowed.extend(token.lexeme.token);
            examples.push((*token, input));
        }
    }
    let Some((victim, input)) = examples.iter().min_by_key(|(_, input)| input.len()) else {
        return Ok(None);
    };

    let mut warning = warning(compiler, skip.pattern, victim.lexeme, input);
    let victims = Vec::from_iter(examples.iter().map(|(token, _)| &token.dfa));
    warning.help = advice(&dfa, &victims);
    Ok(Some(warning))
}

/// How to mend a `skip`. It swallows none of its `victims` once it cannot read their first
/// characters.
fn advice(skip: &Dfa, victims: &[&Dfa]) -> Vec<String> {
    let begins = |blank: &str, token: &Dfa| token.walk(START, blank.as_bytes()).is_some();
    let mut firsts = Vec::from_iter(BLANKS.iter().map(String::as_str));
    firsts.retain(|blank| victims.iter().any(|token| begins(blank, token)));
    if !firsts.iter().all(|blank| " \n\t\r".contains(blank)) {
        return vec!["keep the white space that can begin a token out of this pattern".into()];
    }

    let literals = Vec::from_iter(firsts.iter().map(|blank| format!("{blank:?}")));
    let class = firsts.concat().escape_default().to_string();
    let mut advice = vec![format!(
        "keep {} out of this pattern: `[^\\S{class}]` is any other white space, and `[^{class}]` \
         any other character",
        literals.join(" and ")
    )];
    for blank in firsts {
        let is_token = victims.iter().any(|token| token.accepts(blank.as_bytes()));
        if skip.accepts(blank.as_bytes()) && !is_token {
            advice.push(format!(
                "to go on skipping a lone {blank:?}, add `skip {blank:?};`"
            ));
        }
    }
    advice
}

fn warning(compiler: &Compiler, pattern: &Pattern, victim: &Lexeme, input: &[u8]) -> Diagnostic {
    let token = describe(compiler.grammar, victim);
    let mut warning = Diagnostic::warning("shadowed", format!("a skip can swallow {token}"))
        .at(pattern.span, "this can take the token's text")
        .at(victim.span, "")
        .note(format!(
            "in the input {} the skip wins, and the token is never seen",
            readable::literal(input)
        ));
    warning.example = String::from_utf8(input.to_vec()).ok();
    warning
}

fn unchecked(pattern: &Pattern) -> Diagnostic {
    let message = format!(
        "cannot tell within the limit of {} steps whether a skip swallows a token",
        budget::STEPS
    );
    Diagnostic::warning("too-large", message)
        .at(pattern.span, "")
        .help("repeat white space with `+`, and not with a count")
}
