//! What `contextual_lexer;` needs and allows: its directives, `except`, and the kinds of `%glue`.

use super::Report;
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Fix, Span};
use crate::grammar::{Element, ElementKind, Grammar, Order, TokenId};
use crate::syntax::tree::{Directive, File, LexerItem, Pattern};
use crate::syntax::{self, fixes::add_directive};

/// Checks the directives, and that nothing needs the line unless the grammar has it.
pub(super) fn check(file: &File, grammar: &mut Grammar, report: &mut Report) {
    let place = |is_it: fn(&Directive) -> bool| {
        let mut directives = file.directives.iter();
        directives.find(|(it, _)| is_it(it)).map(|(_, span)| *span)
    };
    file.lexer_items
        .iter()
        .for_each(|it| check_except(it, report));
    let own_tokens = place(|it| matches!(it, Directive::Tokens(_)));
    let Some(line) = place(|it| matches!(it, Directive::ContextualLexer)) else {
        return report_first_need(file, own_tokens, report);
    };
    let clash = |span, message, help| {
        let error = Diagnostic::error("syntax", message);
        error.at(span, "").at(line, "").help(help)
    };
    if let Some(span) = place(|it| matches!(it, Directive::Order(_))) {
        let help = "remove `k`; `contextual_lexer;` implies `k = any;`";
        let error = clash(span, "a contextual lexer takes no fixed order", help);
        report.add(error.fix("remove it", span, ""));
    }
    if let Some(span) = own_tokens {
        let help = "write `k = any;` in place of `contextual_lexer;`";
        report.add(clash(
            span,
            "a grammar with `tokens` has no lexer of Hop's",
            help,
        ));
    }
    grammar.order = Some(Order::Any);
}

fn check_except(item: &LexerItem, report: &mut Report) {
    let Some(text) = item.except.first() else {
        return;
    };
    let is_opener = |it: &Pattern| matches!(it, Pattern::Nested(..) | Pattern::Opened(..));
    if item.scanner.is_some() || item.patterns.iter().any(is_opener) {
        let message = "`except` cannot judge a token that wins by its opener";
        let error = Diagnostic::error("bad-pattern", message).at(text.span, "");
        report.add(error.help("refuse that text in an action"));
    }
}

/// One line mends all that need it, so one error is enough.
fn report_first_need(file: &File, own_tokens: Option<Span>, report: &mut Report) {
    let excepted = file.lexer_items.iter().flat_map(|item| &item.except);
    let mut needs = Vec::from_iter(excepted.map(|text| (text.span, "`except`")));
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut elements = Vec::from_iter(alternatives.flat_map(|it| &it.elements));
    while let Some(element) = elements.pop() {
        needs.extend(element.glue.map(|span| (span, "`%glue`")));
        elements.extend(element.children());
    }
    if let Some((span, what)) = needs.into_iter().min()
        && !report.doubts("contextual_lexer")
    {
        let message = format!("{what} needs a contextual lexer");
        let error = Diagnostic::error("syntax", message).at(span, "");
        report.add(match own_tokens {
            Some(directive) => error
                .at(directive, "the tokens come from your own lexer")
                .help("remove it, and let your lexer give such a token a kind of its own"),
            None => error
                .help("add `contextual_lexer;` to the grammar, in place of any `k = ...;`")
                .fixes(Some(add_line(&report.sources.text))),
        });
    }
}

/// The fix that puts `contextual_lexer;` in place of a grammar's `k`, or else at the top of its
/// `text`.
pub fn add_line(text: &str) -> Fix {
    let line = "contextual_lexer;";
    let directives = syntax::parse(text).0.unwrap_or_default().directives;
    let is_order = |it: &Directive| matches!(it, Directive::Order(_) | Directive::AnyOrder);
    match directives.iter().find(|(it, _)| is_order(it)) {
        Some((_, span)) => Fix::new(format!("write `{line}` in place of `k`"), *span, line),
        None => add_directive(text, line),
    }
}

/// Gives the glued kinds the last numbers, and keeps the order otherwise. So they can be left out
/// of `TokenKind`.
pub(super) fn put_glued_last(grammar: &mut Grammar) {
    let mut order = Vec::from_iter(grammar.tokens.ids());
    order.sort_by_key(|id| grammar.tokens[*id].unglued.is_some());
    let mut new_ids = grammar.tokens.filled(TokenId::END);
    let mut tokens = IdVec::default();
    for old in order {
        new_ids[old] = tokens.add(grammar.tokens[old].clone());
    }
    grammar.tokens = tokens;

    let renumber = &mut |token: TokenId| new_ids[token];
    for token in grammar.tokens.iter_mut() {
        token.unglued = token.unglued.map(&mut *renumber);
    }
    for lexeme in grammar.modes.iter_mut().flat_map(|mode| &mut mode.lexemes) {
        lexeme.token = lexeme.token.map(&mut *renumber);
    }
    let alternatives = grammar.rules.iter_mut().flat_map(|it| &mut it.alternatives);
    for element in alternatives.flat_map(|it| &mut it.elements) {
        map_tokens(&mut element.kind, renumber);
    }
}

/// Replaces each token in an element. The limit on nesting bounds the recursion.
pub(super) fn map_tokens(kind: &mut ElementKind, map: &mut dyn FnMut(TokenId) -> TokenId) {
    let mut inside = |element: &mut Element| map_tokens(&mut element.kind, map);
    match kind {
        ElementKind::Token(token) | ElementKind::Not(token) => *token = map(*token),
        ElementKind::Rule(_) => {}
        ElementKind::Optional(item) => inside(item),
        ElementKind::Repeat {
            item, separator, ..
        } => {
            [item]
                .into_iter()
                .chain(separator)
                .for_each(|it| inside(it));
        }
        ElementKind::Group(choices) => choices.iter_mut().flatten().for_each(inside),
    }
}
