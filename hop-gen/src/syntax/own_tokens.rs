//! pest's pairs to `token NUMBER -> u64 = Token::Number(n);`.

use syn::parse::{Parse, ParseStream};

use super::lexemes::{Lexeme, Lexemes};
use super::literal::{literal, name};
use super::tree::{Listed, OwnToken};
use super::{Pair, Parsed, Rule, child, mistake, raw_span, required, rust};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Code, OwnMatch};

/// The lower-case words of a pattern that are no variables.
const KEYWORDS: [&str; 6] = ["_", "box", "false", "mut", "ref", "true"];

/// Fails if the token `item` has what only a grammar with `tokens Type;` allows.
pub fn check_plain(lexemes: &Lexemes, item: &Pair) -> Parsed<()> {
    if let Some(value) = child(item, Rule::rule_type) {
        let message = "a token with a value comes from your own lexer";
        let error = Diagnostic::error("syntax", message)
            .at(lexemes.span(&value), "")
            .help("name the type of that lexer's tokens, as in `tokens Token;`")
            .help("or remove the type, and turn the token's text into a value in an action");
        return Err(error.into());
    }
    let name = name_of(item);
    if name.as_rule() == Rule::string {
        return mistake::check_as(lexemes, item, Rule::no_name, raw_span(&name).start);
    }
    match child(item, Rule::own_match) {
        // A mistake before the pattern comes first.
        Some(_)
            if child(item, Rule::no_name)
                .or(child(item, Rule::no_equals))
                .is_some() =>
        {
            Ok(())
        }
        Some(it) => {
            let (kind, offset) = match lexemes.within(raw_span(&it)) {
                [word, open, ..] if word.text == "until" && open.text == "(" => {
                    (Rule::no_literal, open.span.end)
                }
                [word, ..] if word.text == "until" => (Rule::no_literal, word.span.end),
                _ => (Rule::no_pattern, raw_span(&it).start),
            };
            mistake::check_as(lexemes, item, kind, offset)
        }
        None => Ok(()),
    }
}

/// The token at `item`, which has no mistake, unless it has a plain name and no Rust in it.
pub fn token(
    lexemes: &Lexemes,
    item: &Pair,
    warnings: &mut Vec<Diagnostic>,
) -> Parsed<Option<OwnToken>> {
    let (value, pattern) = (child(item, Rule::rule_type), child(item, Rule::own_match));
    let name = match name_of(item) {
        it if it.as_rule() == Rule::string => Listed::Literal(literal(&it)?),
        _ if value.is_none() && pattern.is_none() => return Ok(None),
        it => Listed::Name(name(&it)?),
    };
    let value = value.map(|pair| lexemes.span(&pair));
    warnings.extend(value.and_then(|it| rust::check::<syn::Type>(lexemes.within(it), "type")));
    Ok(Some(OwnToken {
        name,
        docs: lexemes.docs(raw_span(item).start),
        value: value.map(|span| lexemes.code(span)),
        pattern: pattern.map(|it| own_match(lexemes, &it)).transpose()?,
    }))
}

/// What follows the word `token`.
fn name_of<'text>(item: &Pair<'text>) -> Pair<'text> {
    required(item.clone().into_inner().nth(1))
}

fn own_match(lexemes: &Lexemes, pair: &Pair) -> Parsed<OwnMatch> {
    let span = lexemes.span(pair);
    let tokens = lexemes.within(span);
    if let Some(warning) = rust::check::<GuardedPattern>(tokens, "pattern") {
        let error = Diagnostic {
            labels: warning.labels,
            ..Diagnostic::error("syntax", warning.message)
        };
        let help = "write it as in a `match`, such as `Token::Number(n)`, and end it with `;`";
        return Err(error.help(help).into());
    }
    let mut variables: Vec<Code> = Vec::new();
    for token in variables_of(tokens) {
        // Each side of a `|` binds the same ones.
        if variables.iter().all(|earlier| earlier.text != token.text) {
            variables.push(lexemes.code(token.span));
        }
    }
    let code = lexemes.code(span);
    Ok(OwnMatch { code, variables })
}

/// The words of a pattern that look like variables: not upper case, no part of a path, and no
/// field's name. In `Token::Str { kind: k, text } if k > 1` they are `k` and `text`.
fn variables_of<'a>(tokens: &'a [Lexeme<'a>]) -> impl Iterator<Item = &'a Lexeme<'a>> {
    let text_at = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let before_guard = tokens.iter().take_while(|token| token.text != "if");
    before_guard.enumerate().filter_map(move |(index, token)| {
        let is_lower = token
            .text
            .starts_with(|it: char| it.is_lowercase() || it == '_');
        let ends_path = [2, 1].map(|back| text_at(index.wrapping_sub(back))) == [":", ":"];
        let is_variable = token.kind == Rule::word
            && is_lower
            && !KEYWORDS.contains(&token.text)
            && !ends_path
            && !matches!(text_at(index + 1), ":" | "(" | "{" | "!");
        is_variable.then_some(token)
    })
}

/// What stands before the `=>` of a `match` arm.
struct GuardedPattern;

impl Parse for GuardedPattern {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        syn::Pat::parse_multi_with_leading_vert(input)?;
        if input.parse::<Option<syn::Token![if]>>()?.is_some() {
            input.parse::<syn::Expr>()?;
        }
        Ok(Self)
    }
}
