//! Whether a grammar can parse with no Rust compile. Each error is a sentence for the user.

use std::collections::BTreeSet;

use hop_gen::internal::grammar::{Grammar, RuleId, TokenId};

/// The start rule that is `wanted`, or else the first, of a grammar that passes [`check`].
pub fn start(grammar: &Grammar, wanted: Option<&str>) -> Result<RuleId, String> {
    let name = |rule: RuleId| grammar.rules[rule].name.as_str();
    let is_wanted = |&rule: &RuleId| wanted.is_none_or(|wanted| wanted == name(rule));
    let Some(start) = grammar.starts().find(is_wanted) else {
        let starts = Vec::from_iter(grammar.starts().map(|rule| format!("`{}`", name(rule))));
        return Err(format!(
            "`{}` is not a start rule; the rules marked `pub` are {}",
            wanted.unwrap_or_default(),
            starts.join(", ")
        ));
    };
    check(grammar).map(|()| start)
}

/// Refuses a grammar whose tokens only Rust code can find.
pub fn check(grammar: &Grammar) -> Result<(), String> {
    let lexemes = || grammar.modes.iter().flat_map(|mode| &mode.lexemes);
    let lexed: BTreeSet<_> = lexemes()
        .filter_map(|lexeme| lexeme.token)
        .chain([TokenId::END])
        .collect();
    let need = if let Some(scanner) = lexemes().find_map(|lexeme| lexeme.scanner.as_ref()) {
        format!("the scanner function `{}`", scanner.text)
    } else if let Some(token) = grammar
        .tokens
        .ids()
        .find(|token| !lexed.contains(&grammar.unglued(*token)))
    {
        let name = &grammar.tokens[token].name;
        format!("your own lexer for the token `{name}`")
    } else {
        return Ok(());
    };
    Err(format!(
        "this grammar needs {need}, and `hop` cannot run Rust code; use the generated parser"
    ))
}
