//! Which tokens and skips each lexer mode looks for, and in what order.

use std::collections::{BTreeMap, BTreeSet};

use super::tokens::{MAIN, Tokens, mode_of};
use super::{Report, closer, pattern};
use crate::collections::index::IdVec;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Lexeme, Mode, ModeChange, ModeId, Pattern, PatternKind, TokenId};
use crate::syntax::tree::{self, Change, File, LexerItem, LexerItemKind, Listed, Literal, Name};

const MAIN_ID: ModeId = ModeId(0);

/// Builds the modes. `tokens` already holds the literals that rules use.
pub(super) fn build(file: &File, tokens: &mut Tokens, report: &mut Report) -> IdVec<ModeId, Mode> {
    let main = Mode {
        name: MAIN.into(),
        lexemes: Vec::new(),
    };
    let mut builder = Builder {
        tokens,
        report,
        modes: vec![main].into(),
        ids: BTreeMap::new(),
        listings: BTreeMap::new(),
        patterns: BTreeMap::new(),
    };
    builder.declare(&file.modes);
    for item in &file.lexer_items {
        builder.read_patterns(item);
    }
    for item in &file.lexer_items {
        builder.add_item(item);
    }
    builder.add_unlisted_literals();
    builder.warn_of_unused(&file.modes);
    // With a contextual lexer, only the parser knows where two tokens meet.
    if !file
        .directives
        .iter()
        .any(|(it, _)| matches!(it, tree::Directive::ContextualLexer))
    {
        builder.warn_of_taken_literals();
    }
    for mode in builder.modes.iter_mut() {
        order_lexemes(mode, builder.tokens);
    }
    builder.modes
}

struct Builder<'a, 'file, 'report> {
    tokens: &'a mut Tokens<'file>,
    report: &'a mut Report<'report>,
    modes: IdVec<ModeId, Mode>,
    /// Each mode and its declaration, by name.
    ids: BTreeMap<String, (ModeId, Span)>,
    /// Where each token was put in each mode.
    listings: BTreeMap<(TokenId, ModeId), Span>,
    /// The valid patterns of each item, by its span.
    patterns: BTreeMap<Span, Vec<Pattern>>,
}

impl Builder<'_, '_, '_> {
    fn declare(&mut self, names: &[Name]) {
        self.ids.insert(MAIN.into(), (MAIN_ID, Span::default()));
        for name in names.iter().filter(|name| name.text != MAIN) {
            if let Some(&(_, first)) = self.ids.get(&name.text) {
                self.report.duplicate(
                    &format!("the mode `{}`", name.text),
                    name.span,
                    first,
                    "join the two blocks",
                );
            } else {
                let id = self.modes.add(Mode {
                    name: name.text.clone(),
                    lexemes: Vec::new(),
                });
                self.ids.insert(name.text.clone(), (id, name.span));
            }
        }
    }

    fn read_patterns(&mut self, item: &LexerItem) {
        let owner = match &item.kind {
            LexerItemKind::Token(name, _) => format!("`{}`", name.text),
            _ => "this skip".into(),
        };
        let patterns = item
            .patterns
            .iter()
            .filter_map(|pattern| self.pattern(pattern, &owner))
            .collect();
        self.patterns.insert(item.span, patterns);
        for pair in item.patterns.windows(2) {
            self.check_after_until(&pair[0], &pair[1]);
        }
    }

    /// `until "a" | "b"` is two patterns, which is seldom meant unless the second is a closer.
    fn check_after_until(&mut self, first: &tree::Pattern, second: &tree::Pattern) {
        if let (tree::Pattern::Until(closers, span), tree::Pattern::Literal(next)) = (first, second)
            && let [closer] = &closers[..]
            && closer.span.end == span.end
            && !next.bytes.starts_with(&closer.bytes)
        {
            let warning = Diagnostic::warning("bad-pattern", "`until` does not stop at this text")
                .at(next.span, "a pattern of its own")
                .help("put parentheses around all that `until` stops at");
            self.report.add(warning);
        }
    }

    fn pattern(&mut self, pattern: &tree::Pattern, owner: &str) -> Option<Pattern> {
        let span = pattern.span();
        let (matched, guards) = match pattern {
            tree::Pattern::Guarded(matched, guards, _) => (&**matched, &guards[..]),
            _ => (pattern, &[][..]),
        };
        let kind = self.pattern_kind(matched, owner);
        let not_before = Vec::from_iter(guards.iter().map(|it| self.guard(it, owner)));
        Some(Pattern {
            kind: kind?,
            not_before: not_before.into_iter().collect::<Option<_>>()?,
            span,
        })
    }

    fn guard(&mut self, guard: &tree::Pattern, owner: &str) -> Option<PatternKind> {
        let tree::Pattern::Regex(source, span) = guard else {
            return self.pattern_kind(guard, owner);
        };
        let kind = pattern::guard(source, *span, self.tokens.bytes).map(PatternKind::Regex);
        kind.map_err(|error| self.report.add(*error)).ok()
    }

    fn pattern_kind(&mut self, pattern: &tree::Pattern, owner: &str) -> Option<PatternKind> {
        let bytes = self.tokens.bytes;
        let regex = |source, span| pattern::regex(source, span, owner, bytes);
        let kind = match pattern {
            tree::Pattern::Literal(literal) => Ok(PatternKind::Literal(self.text(literal))),
            tree::Pattern::Regex(source, span) => regex(source, *span).map(PatternKind::Regex),
            tree::Pattern::Delimited(open, close) => {
                Ok(PatternKind::Delimited(self.text(open), self.text(close)))
            }
            tree::Pattern::Nested(open, close, span) if open.bytes == close.bytes => {
                let message = "an opener that is also the closer cannot nest";
                let error = Diagnostic::error("bad-pattern", message).at(*span, "");
                Err(error.help("remove `nested`").into())
            }
            tree::Pattern::Nested(open, close, _) => {
                Ok(PatternKind::Nested(self.text(open), self.text(close)))
            }
            tree::Pattern::Opened(source, span, close) => {
                self.tokens.check_literal(close, self.report);
                regex(source, *span).and_then(|opener| closer::pattern(&opener, *span, close))
            }
            tree::Pattern::Until(closers, _) => Ok(PatternKind::Until(self.texts(closers))),
            tree::Pattern::Guarded(..) => unreachable!("a pattern has one `!` at most"),
        };
        kind.map_err(|error| self.report.add(*error)).ok()
    }

    fn text(&mut self, literal: &Literal) -> Vec<u8> {
        self.tokens.check_literal(literal, self.report);
        literal.bytes.clone()
    }

    fn texts(&mut self, literals: &[Literal]) -> Vec<Vec<u8>> {
        literals.iter().map(|literal| self.text(literal)).collect()
    }

    fn add_item(&mut self, item: &LexerItem) {
        let mode = self.ids[mode_of(item)].0;
        let change = item.change.as_ref().and_then(|change| self.change(change));
        match &item.kind {
            LexerItemKind::Skip => {
                let lexeme = self.lexeme(item, None, item.span);
                self.add(mode, Lexeme { change, ..lexeme });
            }
            LexerItemKind::Token(name, _) => {
                let named = &self.tokens.named[name.text.as_str()];
                // A duplicate was reported, and left out of the declarations.
                let accepted = named
                    .declarations
                    .iter()
                    .any(|declaration| declaration.span == item.span);
                if accepted && !item.patterns.is_empty() {
                    let lexeme = self.lexeme(item, Some(named.id), name.span);
                    self.add(mode, Lexeme { change, ..lexeme });
                }
            }
            LexerItemKind::Listing(listing) => {
                for listed in listing {
                    if let Some(lexeme) = self.listed(listed) {
                        self.add(mode, Lexeme { change, ..lexeme });
                    }
                }
            }
        }
    }

    fn lexeme(&mut self, item: &LexerItem, token: Option<TokenId>, span: Span) -> Lexeme {
        Lexeme {
            token,
            patterns: self.patterns[&item.span].clone(),
            except: self.texts(&item.except),
            scanner: item.scanner.clone(),
            change: None,
            span,
        }
    }

    fn listed(&mut self, listed: &Listed) -> Option<Lexeme> {
        let name = match listed {
            Listed::Name(name) => name,
            Listed::Literal(literal) => {
                self.tokens.check_literal(literal, self.report);
                return Some(literal_lexeme(
                    self.tokens.literal(literal),
                    &literal.bytes,
                    literal.span,
                ));
            }
        };
        let Some(named) = self.tokens.named.get(name.text.as_str()) else {
            let help = format!("declare it: `token {} = r\"...\";`", name.text);
            self.report
                .undefined("token", name, self.tokens.named.keys().copied(), &help);
            return None;
        };
        let declaration = *named
            .declarations
            .iter()
            .find(|item| mode_of(item) == MAIN)
            .unwrap_or(&named.declarations[0]);
        if declaration.patterns.is_empty() {
            let message = format!("`{}` has no pattern, so no mode can look for it", name.text);
            let error = Diagnostic::error("bad-pattern", message).at(name.span, "");
            self.report
                .add(error.at(named.name.span, "only your own lexer supplies this token"));
        }
        Some(self.lexeme(declaration, Some(named.id), name.span))
    }

    fn change(&mut self, change: &Change) -> Option<ModeChange> {
        let (name, make): (_, fn(ModeId) -> ModeChange) = match change {
            Change::Pop => return Some(ModeChange::Pop),
            Change::Push(name) => (name, ModeChange::Push),
            Change::Switch(name) => (name, ModeChange::Switch),
        };
        let found = self.ids.get(&name.text);
        if found.is_none() {
            let help = format!(
                "declare it with `mode {} {{ ... }}`; the top level is the mode `{MAIN}`",
                name.text
            );
            self.report
                .undefined("mode", name, self.ids.keys().map(String::as_str), &help);
        }
        found.map(|&(id, _)| make(id))
    }

    fn add(&mut self, mode: ModeId, lexeme: Lexeme) {
        if let Some(token) = lexeme.token
            && let Some(first) = self.listings.insert((token, mode), lexeme.span)
        {
            let what = format!(
                "in the mode `{}`, the token `{}`",
                self.modes[mode].name, self.tokens.list[token].name
            );
            self.report.duplicate(
                &what,
                lexeme.span,
                first,
                "keep one of them, with any change of mode at its end",
            );
        }
        self.modes[mode].lexemes.push(lexeme);
    }

    fn add_unlisted_literals(&mut self) {
        let listed: BTreeSet<_> = self.listings.keys().map(|&(token, _)| token).collect();
        for (id, token) in self.tokens.list.entries() {
            if let Some(text) = &token.literal
                && token.unglued.is_none()
                && !listed.contains(&id)
            {
                let lexeme = literal_lexeme(id, text, token.span);
                self.modes[MAIN_ID].lexemes.push(lexeme);
                self.listings.insert((id, MAIN_ID), token.span);
            }
        }
    }

    /// After `token SIGN = "+" | "-";`, a rule's `"-"` is another token and takes that text from
    /// `SIGN`.
    fn warn_of_taken_literals(&mut self) {
        for (id, mode) in self.modes.entries() {
            for lexeme in &mode.lexemes {
                let Some(token) = lexeme.token else { continue };
                let taker = |pattern: &Pattern| Some((pattern.span, self.taker(pattern, id)?));
                let taken: Vec<_> = lexeme.patterns.iter().filter_map(taker).collect();
                // The lexer itself warns of a token that is left with nothing.
                if lexeme.scanner.is_some() || taken.len() == lexeme.patterns.len() {
                    continue;
                }
                let owner = &self.tokens.list[token].name;
                for (span, taker) in taken {
                    let literal = &self.tokens.list[taker];
                    let name = &literal.name;
                    let message =
                        format!("`{owner}` never matches {name}, which is a token by itself");
                    let mut warning = Diagnostic::warning("shadowed", message)
                        .at(span, "")
                        .at(literal.span, "this wins")
                        .help(format!("make `{owner}` a rule, so that both uses match"));
                    warning.example = literal
                        .literal
                        .clone()
                        .and_then(|it| String::from_utf8(it).ok());
                    self.report.add(warning);
                }
            }
        }
    }

    /// The token in `mode` that is just the text of `pattern`, and has no name.
    fn taker(&self, pattern: &Pattern, mode: ModeId) -> Option<TokenId> {
        let PatternKind::Literal(text) = &pattern.kind else {
            return None;
        };
        let token = self.tokens.find_literal(text)?;
        let is_unnamed = self.tokens.list[token].literal.is_some();
        (is_unnamed && self.listings.contains_key(&(token, mode))).then_some(token)
    }

    fn warn_of_unused(&mut self, names: &[Name]) {
        let spare = names
            .iter()
            .filter(|it| self.report.may_serve_elsewhere(it));
        let mut pending = Vec::from_iter(spare.map(|it| self.ids[&it.text].0).chain([MAIN_ID]));
        let mut entered = BTreeSet::from_iter(pending.iter().copied());
        while let Some(mode) = pending.pop() {
            for lexeme in &self.modes[mode].lexemes {
                if let Some(ModeChange::Push(next) | ModeChange::Switch(next)) = lexeme.change
                    && entered.insert(next)
                {
                    pending.push(next);
                }
            }
        }
        for name in names {
            if entered.contains(&self.ids[&name.text].0) {
                continue;
            }
            let message = format!("the lexer never enters the mode `{}`", name.text);
            let help = format!("end a token with `push {}`", name.text);
            self.report.add(
                Diagnostic::warning("unused", message)
                    .at(name.span, "")
                    .help(help),
            );
        }
    }
}

fn literal_lexeme(token: TokenId, text: &[u8], span: Span) -> Lexeme {
    let patterns = vec![Pattern {
        kind: PatternKind::Literal(text.to_vec()),
        not_before: Vec::new(),
        span,
    }];
    Lexeme {
        token: Some(token),
        patterns,
        except: Vec::new(),
        scanner: None,
        change: None,
        span,
    }
}

/// Puts literals first, then the literal patterns of named tokens and skips, then the rest as
/// declared.
fn order_lexemes(mode: &mut Mode, tokens: &Tokens) {
    let (mut literals, mut named_literals, mut rest) = (Vec::new(), Vec::new(), Vec::new());
    for mut lexeme in std::mem::take(&mut mode.lexemes) {
        if lexeme
            .token
            .is_some_and(|token| tokens.list[token].literal.is_some())
        {
            literals.push(lexeme);
            continue;
        }
        let is_plain = |pattern: &Pattern| {
            lexeme.scanner.is_none() && matches!(pattern.kind, PatternKind::Literal(_))
        };
        let (plain, others): (Vec<_>, Vec<_>) = std::mem::take(&mut lexeme.patterns)
            .into_iter()
            .partition(is_plain);
        if !plain.is_empty() {
            named_literals.push(Lexeme {
                patterns: plain,
                ..lexeme.clone()
            });
        }
        if !others.is_empty() {
            lexeme.patterns = others;
            rest.push(lexeme);
        }
    }
    mode.lexemes = literals;
    mode.lexemes.extend(named_literals);
    mode.lexemes.extend(rest);
}
