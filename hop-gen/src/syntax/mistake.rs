//! Syntax errors in plain words, with hints for habits from other parser generators.

use super::lexemes::{Lexeme, Lexemes};
use super::{Pair, Parsed, Rule, raw_span};
use crate::diagnostic::{Diagnostic, Fix, Span};

/// The hint for pest's `(!"x" ~ ANY)*`.
const UNTIL: &str = "all text before a literal is a token, as in `token TEXT = until \"{{\";`";

/// Fails with the first mistake in `item`. Later ones would follow from it.
pub fn check(lexemes: &Lexemes, item: &Pair) -> Parsed<()> {
    for pair in pest::iterators::Pairs::single(item.clone()).flatten() {
        check_part(lexemes, item, &pair)?;
    }
    Ok(())
}

/// Fails if `part` of `item` is itself a mistake.
pub fn check_part(lexemes: &Lexemes, item: &Pair, part: &Pair) -> Parsed<()> {
    check_as(lexemes, item, part.as_rule(), raw_span(part).start)
}

/// Fails if a pair of this `kind`, at `offset` in `item`, would be a mistake.
pub fn check_as(lexemes: &Lexemes, item: &Pair, kind: Rule, offset: usize) -> Parsed<()> {
    let Some(expected) = expectation(kind, item.as_rule()) else {
        return Ok(());
    };
    let so_far = Span {
        start: raw_span(item).start,
        end: offset,
    };
    let here = Span::empty(offset);
    let (before, after) = (lexemes.within(so_far), lexemes.after(offset));
    let previous = before.last().map_or(here, |token| token.span);
    if kind == Rule::no_semicolon {
        let message = format!("missing `;` at the end of this {}", noun(item.as_rule()));
        let error = Diagnostic::error("syntax", message);
        let error = error.fix("add `;`", Span::empty(previous.end), ";");
        return Err(error.at(previous, "add `;` after this").into());
    }

    let (found, place, remark) = match after.first() {
        Some(token) => (describe(token), token.span, ""),
        None => ("the end of the grammar".to_owned(), previous, "after this"),
    };
    let message = format!("expected {expected}, found {found}");
    let mut error = Diagnostic::error("syntax", message).at(place, remark);
    if let Some(opener) = opener(kind, before) {
        error = error.at(opener.span, "opened here");
    }
    if let Some(hint) = hint(kind, item.as_rule(), before, after) {
        error = error.help(hint);
    }
    let fix = fix(kind, item.as_rule(), before, after);
    Err(error.fixes(fix).into())
}

/// The edit that a [`hint`] asks for, where the next tokens leave no doubt about it.
fn fix(mistake: Rule, item: Rule, before: &[Lexeme], after: &[Lexeme]) -> Option<Fix> {
    let (previous, found) = (before.last()?, after.first()?);
    let next = after.get(1).map_or("", |token| token.text);
    let replace = |title, new: &str| Some(Fix::new(title, found.span, new));
    let insert = |title, new| Some(Fix::new(title, Span::empty(found.span.start), new));
    let is_among_elements =
        item == Rule::rule && matches!(mistake, Rule::no_end | Rule::no_group_end);
    match (mistake, found.text) {
        (Rule::no_block, _) => None,
        _ if found.kind == Rule::character && next != "." => {
            let quoted = found.text.strip_prefix('\'')?.strip_suffix('\'')?;
            let quoted = if quoted == "\"" { "\\\"" } else { quoted };
            replace("use double quotes", &format!("\"{quoted}\""))
        }
        _ if !is_among_elements => None,
        (_, "~" | ",") if next != "ANY" => {
            let touches_next = after.get(1)?.span.start == found.span.end;
            replace("remove it", if touches_next { " " } else { "" })
        }
        (_, "/") => replace("write `|`", "|"),
        (Rule::no_end, "{") if !matches!(previous.text, "=" | "}" | "_") => {
            let is_count = next.starts_with(|first: char| first.is_ascii_digit());
            insert("add `=>`", "=> ").filter(|_| !is_count)
        }
        (Rule::no_end, _) if previous.text == "}" => {
            let begins = matches!(found.kind, Rule::word | Rule::string) || next == "error";
            insert("add `|`", "| ").filter(|_| begins)
        }
        _ => None,
    }
}

fn noun(item: Rule) -> &'static str {
    match item {
        Rule::rule => "rule",
        Rule::token => "token",
        _ => "item",
    }
}

/// What should stand where `mistake` does, if it is one.
fn expectation(mistake: Rule, item: Rule) -> Option<&'static str> {
    Some(match mistake {
        Rule::stray => "a rule, a token or a directive",
        Rule::not_in_mode => "`token`, `skip` or a token to list in this mode",
        Rule::no_end if item == Rule::rule => "an element, `|` or `;`",
        Rule::no_end | Rule::no_semicolon => "`;`",
        Rule::no_angle => "`>`",
        Rule::no_argument_end => "`,` or `>`",
        Rule::no_arrow => "`=>` after `%error`",
        Rule::no_associativity => "`left`, `right`, `nonassoc`, `error` or `glue` after `%`",
        Rule::no_block => "a Rust block in braces",
        Rule::no_bounds => "bounds after `where`",
        Rule::no_brace => "`{`",
        Rule::no_bracket => "`]`",
        Rule::no_closer => "the literal that ends the token",
        Rule::no_colon => "`:` and the parameter's type",
        Rule::no_file => "the path of a file, in quotes",
        Rule::no_guard => "a literal or a regular expression after `!`",
        Rule::no_literal => "a literal",
        Rule::no_match => "a Rust pattern",
        Rule::no_element => "a token, a rule or a group",
        Rule::no_equals => "`=`",
        Rule::no_group_end | Rule::no_parenthesis => "`)`",
        Rule::no_name => "a name",
        Rule::no_order => "a number or `any` after `k =`",
        Rule::no_path => "a Rust path",
        Rule::no_pattern if item == Rule::listing => "a literal or a token's name",
        Rule::no_pattern => "a pattern",
        Rule::no_separator => "a separator",
        Rule::no_type => "a Rust type",
        _ => return None,
    })
}

fn describe(found: &Lexeme) -> String {
    match (found.kind, found.text.chars().next()) {
        (Rule::raw_string, _) => "a regular expression".into(),
        (Rule::string, _) => "a literal".into(),
        (Rule::symbol, Some(symbol)) if !symbol.is_ascii_graphic() => {
            format!("the character U+{:04X}", symbol as u32)
        }
        _ => format!("`{}`", found.text.chars().take(40).collect::<String>()),
    }
}

/// The bracket that `mistake` leaves open.
fn opener<'list>(mistake: Rule, before: &'list [Lexeme]) -> Option<&'list Lexeme<'list>> {
    let (open, close) = match mistake {
        Rule::no_group_end | Rule::no_parenthesis => ("(", ")"),
        Rule::no_angle | Rule::no_argument_end => ("<", ">"),
        Rule::no_bracket => ("[", "]"),
        _ => return None,
    };
    let mut depth = 0;
    before.iter().rev().find(|token| {
        depth += i32::from(token.text == close) - i32::from(token.text == open);
        depth < 0
    })
}

/// Whether the last tokens are `%error =>`.
fn ends_in_catch_arrow(tokens: &[Lexeme]) -> bool {
    let last = tokens.iter().rev().map(|token| token.text).take(3);
    last.eq(["=>", "error", "%"])
}

/// Whether a Rust path comes before the end of the item.
fn has_path(tokens: &[Lexeme]) -> bool {
    let mut pairs = tokens.windows(2).take_while(|pair| pair[0].text != ";");
    pairs.any(|pair| pair[0].text == ":" && pair[1].text == ":")
}

fn hint(mistake: Rule, item: Rule, before: &[Lexeme], after: &[Lexeme]) -> Option<&'static str> {
    let found = after.first()?;
    let next = after.get(1).map_or("", |token| token.text);
    let previous = before.last().map_or("", |token| token.text);
    let in_rule = item == Rule::rule;
    let in_pattern = matches!(item, Rule::token | Rule::skip);
    Some(match (mistake, found.text) {
        (Rule::no_order, _) => "`k` sets the order, as in `k = 5;`, so a rule needs another name",
        (Rule::not_in_mode, _) => {
            "a mode holds only tokens and skips; rules and directives stand outside it"
        }
        (Rule::no_arrow, _) => {
            "`%error` matches no text, since repairs are automatic; write just `%error => { ... }`"
        }
        (Rule::no_block, "?") if ends_in_catch_arrow(before) => {
            "the block of `%error` cannot fail, since the error is already reported; write `=>`"
        }
        (Rule::no_block, _) => "an action always has braces, as in `=> { a + b }`",
        (_, "“" | "”" | "‘" | "’") => {
            "write literals with plain double quotes, as in `\"if\"`"
        }
        _ if found.kind == Rule::character && next == "." => {
            "write a range as a pattern, as in `token LETTER = r\"[a-z]\";`"
        }
        _ if found.kind == Rule::character || found.text.starts_with('\'') => {
            "a literal has double quotes, as in `\"+\"`"
        }
        (_, "#") if in_rule && after.get(2).is_some_and(|it| it.text == "cfg") => {
            "a condition stands before a whole alternative, or between a level's `>` and its `%left`"
        }
        (_, "#") if next == "[" => {
            "the only attribute is `#[cfg(...)]`, before an item or an alternative; \
             precedence is written with `>` and `%left`"
        }
        (_, "#") => "a comment begins with `//`",
        (Rule::no_pattern, "=") => "a skip has no name and no `=`, as in `skip r\"\\s+\";`",
        (Rule::no_pattern | Rule::no_name, _) if item == Rule::token && has_path(after) => {
            "to match the tokens of your own lexer, name their type, as in `tokens Token;`"
        }
        (Rule::no_end, "push" | "pop" | "switch") => "a token changes the mode only once",
        _ if in_pattern => return pattern_hint(mistake, item, before, after),
        (Rule::no_end, "scan") => "`scan` comes before the change of mode",
        _ if !in_rule => return None,
        (Rule::no_name, "(") => {
            "a start rule is marked with a plain `pub`; `hop_mod!` sets the module's visibility"
        }
        (Rule::no_equals, ":") => {
            "a rule is written `name = ...;`, or with a type `name -> Type = ...;`"
        }
        (Rule::no_equals, "{") if previous == "extern" => {
            "name your tokens' type with `tokens Token;`, \
             and declare each, as in `token NUMBER -> u64 = Token::Number(n);`"
        }
        (Rule::no_equals, "{") if previous == "match" => {
            "declare each token by itself, as in `token NUMBER = r\"[0-9]+\";`"
        }
        (Rule::no_equals, _) => "a rule is written `name = ...;`",
        _ if found.kind == Rule::raw_string => {
            "give it a name, as in `token NUMBER = r\"[0-9]+\";`, and use the name"
        }
        (_, "~") if next == "ANY" => UNTIL,
        (_, "~" | ",") => "elements follow one another with only space between",
        (_, "{") if previous == "_" => {
            "write `name = a | b;`, since an alternative that is one rule adds no node"
        }
        (_, "{") if previous == "=" || previous == "!" => {
            "a rule's alternatives have no braces around them: `name = a b | c;`"
        }
        (_, "{") if next.starts_with(|c: char| c.is_ascii_digit()) => {
            "a rule has no counted repeat; write the copies out"
        }
        (_, "{") => "an action begins with `=>`",
        (_, "@") if next == "{" => {
            "text with no skips inside is a token, as in `token NAME = r\"[a-z]+\";`"
        }
        (_, "$") if next == "{" => {
            "with `contextual_lexer;`, nothing is skipped before a token that has `%glue`, \
             as in `name = \"$\" %glue NAME;`"
        }
        (_, "@") => "an action finds its place in `span`, and that of an element by `name@element`",
        (Rule::no_argument_end, ":") | (Rule::no_end | Rule::no_group_end, "<") => {
            "a binding is written `name:element`, with no angle brackets"
        }
        (Rule::no_argument_end, _) => "an argument is one element; put several in parentheses",
        (Rule::no_group_end, "=>") => {
            "an action ends a whole alternative; move this group to a rule of its own"
        }
        (Rule::no_end, "%") if previous == "}" && next == "error" => "put `|` before `%error`",
        (_, "%") if next == "error" => {
            "`%error => { ... }` is a whole alternative of a rule, with no element beside it"
        }
        (Rule::no_element, "=>") if previous == "!" => {
            "a value for damaged text is written `%error => { ... }`"
        }
        (_, "%") if !matches!(next, "left" | "right" | "nonassoc") => {
            "the only word with `%` among the elements is `%glue`, and it stands once before one"
        }
        (_, "%") => {
            "`%left`, `%right` and `%nonassoc` stand first in a level, just after `=` or `>`"
        }
        (_, "[") => {
            "write an optional part as `( ... )?`, \
             and a class of characters in a token's `r\"[...]\"`"
        }
        (_, "/") => "alternatives are separated by `|`",
        (_, "^") => "`ignore_case;` makes all literals match in any letter case",
        (_, "&") => {
            "leave it out, since the parser looks ahead by itself; `!token` forbids a token"
        }
        (_, ".") => "`\"open\" .. \"close\"` is a pattern; give it a name with `token`",
        (_, "?" | "*" | "+") => "a suffix follows a token, a rule or a group, and `!` takes none",
        (Rule::no_end, _) if previous == "}" => {
            "an action ends its alternative; put `|` before the next one"
        }
        _ => return None,
    })
}

/// The [`hint`] for a mistake in a token or a skip.
fn pattern_hint(
    mistake: Rule,
    item: Rule,
    before: &[Lexeme],
    after: &[Lexeme],
) -> Option<&'static str> {
    let next = after.get(1).map_or("", |token| token.text);
    let has = |word: &str| before.iter().any(|token| token.text == word);
    let mut own_pattern = before.iter().rev().take_while(|token| token.text != "|");
    let has_guard = own_pattern.any(|token| token.text == "!");
    Some(match (mistake, after.first()?.text) {
        (Rule::no_closer, _) => {
            "a closer is a literal, as in `\"/*\" .. \"*/\"`; \
             after a regular expression, `$1` in it repeats that one's group"
        }
        (Rule::no_guard, _) => {
            "write the text that must not follow, as in `r\"[0-9]+\" !\".\"`; \
             a pattern cannot name other tokens"
        }
        (Rule::no_literal, _) if has("except") => {
            "`except` lists whole texts, as in `except (\"if\" | \"else\")`"
        }
        (Rule::no_literal, _) => {
            "`until` takes literals, as in `until (\"{{\" | \"{%\")`; \
             all text before one of some characters is `r\"[^...]+\"`"
        }
        (Rule::no_parenthesis, _) if has("until") || has("except") || has("!") => {
            "put `|` between the texts, and `)` after the last"
        }
        (Rule::no_pattern | Rule::no_end, "%") if next == "glue" => {
            "`%glue` stands in a rule, before a use of the token"
        }
        (Rule::no_pattern, "(") if next == "!" => UNTIL,
        (Rule::no_pattern, "!") => {
            "`!` stands after a pattern, for what must not follow it; \
             to reserve words, end the patterns with `except (\"if\" | \"else\")`"
        }
        (Rule::no_pattern | Rule::no_end, "nested") => {
            "`nested` follows an opener and its closer, as in `\"(*\" .. \"*)\" nested`"
        }
        (Rule::no_pattern, _) => {
            "a pattern is `\"text\"`, `r\"regex\"`, `\"open\" .. \"close\"` or `until \"text\"`; \
             it cannot name other tokens"
        }
        (Rule::no_end, "except") if item == Rule::skip => {
            "only a token has `except`; `!` says what must not follow a skip, as in `\"#\" !\"[\"`"
        }
        (Rule::no_end, "|" | "except") if has("except") => {
            "`except` follows all the patterns, with its texts in parentheses: \
             `except (\"if\" | \"else\")`"
        }
        (Rule::no_end, "except" | "scan") => {
            "the patterns come first, then `except` or `scan`, then the change of mode"
        }
        (Rule::no_end, "until") => {
            "`until` is a whole pattern; from an opener through a closer is `\"/*\" .. \"*/\"`"
        }
        (Rule::no_end, "!") if has_guard => "a pattern has one `!`, as in `!(\".\" | \"e\")`",
        (Rule::no_end, "!") => "`!` stands just after a pattern that is one literal or `r\"...\"`",
        (Rule::no_end, ".") if has_guard => "an opener takes no `!`",
        (Rule::no_end, "&") => {
            "a pattern can say only what must not follow it, as in `r\"[a-z]+\" !r\"[^:]\"`"
        }
        (Rule::no_end, _) => {
            "put `|` between patterns; for a sequence or a repeat, write one `r\"...\"`"
        }
        _ => return None,
    })
}
