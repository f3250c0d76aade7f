//! lalrpop's own lexer, as a list of patterns that Hop reads in the same way.
//!
//! Both take the longest match, and differ only in who wins a tie.
//!
//! | lalrpop | Hop |
//! | --- | --- |
//! | The skip of white space, which it adds if the grammar has no skip | Any literal |
//! | Then the earlier group of the `match` block | Then the earlier declaration |
//! | Then a literal | |
//!
//! So declarations come in the order of the groups, and a literal that an earlier group beats is
//! written as a regular expression, which then loses in Hop too.

use std::collections::{BTreeMap, BTreeSet};

use super::pattern::{self, Regex};
use crate::report::{self, Fallible, Report};
use crate::syntax::{Match, MatchKind, Span, Terminal};

/// One declaration.
pub struct Lexeme {
    /// What the rules call it. A skip has no name.
    pub terminal: Option<Terminal>,
    /// None is [`Terminal::Bare`].
    pub patterns: Vec<Terminal>,
    /// The entries of the block that it stands for.
    pub entries: Vec<Span>,
}

/// One pattern of lalrpop's lexer.
struct Entry {
    pattern: Terminal,
    terminal: Option<Terminal>,
    /// The entry of the block, or else the first use.
    span: Span,
    is_in_block: bool,
}

/// The lexer of a grammar with this `match` block, whose rules match `terminals`.
pub fn lexemes(
    block: Option<&Match>,
    terminals: &BTreeMap<Terminal, Span>,
    report: &mut Report,
) -> Fallible<Vec<Lexeme>> {
    let mut lexer = Lexer::default();
    for group in groups(block, terminals)? {
        lexer.begin_group();
        for entry in group {
            lexer.add(entry, report)?;
        }
    }
    Ok(lexer.lexemes)
}

/// The patterns of each group, with those that lalrpop adds unasked.
fn groups(
    block: Option<&Match>,
    terminals: &BTreeMap<Terminal, Span>,
) -> Fallible<Vec<Vec<Entry>>> {
    let mut groups = Vec::new();
    // Where `_` stands, as a group and a place in it.
    let mut rest = None;
    let mut patterns = BTreeMap::new();
    for written in block.iter().flat_map(|block| &block.groups) {
        let mut group = Vec::new();
        for entry in written {
            let (pattern, terminal) = match &entry.kind {
                MatchKind::Token(pattern, terminal) => (pattern, Some(terminal.clone())),
                MatchKind::Skip(pattern) => (pattern, None),
                MatchKind::Rest => {
                    rest = Some((groups.len(), group.len()));
                    continue;
                }
            };
            if let Some(first) = patterns.insert(pattern, entry.span) {
                return Err(report::duplicate(
                    &format!("`{pattern}`"),
                    entry.span,
                    first,
                ));
            }
            group.push(Entry {
                pattern: pattern.clone(),
                terminal,
                span: entry.span,
                is_in_block: true,
            });
        }
        groups.push(group);
    }
    if block.is_none() {
        groups.push(Vec::new());
        rest = Some((0, 0));
    }

    let unnamed = unnamed(&groups, terminals);
    match (rest, unnamed.first()) {
        (Some((group, place)), _) => _ = groups[group].splice(place..place, unnamed),
        (None, Some(Entry { pattern, span, .. })) => {
            let message = format!("the `match` block has no entry for `{pattern}`, and no `_`");
            return Err(report::coded("undefined", *span, message).into());
        }
        (None, None) => {}
    }

    if groups.iter().flatten().all(|it| it.terminal.is_some()) {
        let white_space = Entry {
            pattern: Terminal::Regex(r"\s+".to_owned()),
            terminal: None,
            span: Span::default(),
            is_in_block: false,
        };
        groups.insert(0, vec![white_space]);
    }
    Ok(groups)
}

/// An entry for each of `terminals` that `groups` lack, in the order of their first uses.
fn unnamed(groups: &[Vec<Entry>], terminals: &BTreeMap<Terminal, Span>) -> Vec<Entry> {
    let named: BTreeSet<_> = groups
        .iter()
        .flatten()
        .flat_map(|it| &it.terminal)
        .collect();
    let mut entries = Vec::new();
    for (terminal, &span) in terminals {
        if !named.contains(terminal) {
            entries.push(Entry {
                pattern: terminal.clone(),
                terminal: Some(terminal.clone()),
                span,
                is_in_block: false,
            });
        }
    }
    entries.sort_by_key(|entry| entry.span);
    entries
}

#[derive(Default)]
struct Lexer {
    lexemes: Vec<Lexeme>,
    /// The last lexeme of each terminal.
    last: BTreeMap<Terminal, usize>,
    regexes: Vec<Regex>,
    /// The place of each literal so far.
    literals: BTreeMap<String, Span>,
    /// How many of `lexemes` and of `regexes` are from groups before the current one.
    earlier_lexemes: usize,
    earlier_regexes: usize,
}

impl Lexer {
    fn begin_group(&mut self) {
        self.earlier_lexemes = self.lexemes.len();
        self.earlier_regexes = self.regexes.len();
    }

    fn add(&mut self, entry: Entry, report: &mut Report) -> Fallible<()> {
        let pattern = match &entry.pattern {
            Terminal::Quoted(text) => self.literal(text, entry.span, report)?,
            Terminal::Regex(text) => self.regex(text, &entry, report)?,
            Terminal::Bare(_) => unreachable!("only an entry of the block makes a name a terminal"),
        };
        let Some(pattern) = pattern else {
            let reason = "it matches only the empty text";
            if entry.terminal.is_some() {
                let message = format!("this cannot be a token: {reason}");
                return Err(report::coded("bad-pattern", entry.span, message).into());
            }
            report.leave_out(entry.span, &format!("the skip `{}`", entry.pattern), reason);
            return Ok(());
        };

        // A terminal's patterns share a declaration unless that would move a regular expression
        // ahead of a group that beats it.
        let is_literal = matches!(pattern, Terminal::Quoted(_));
        let can_join = |&place: &usize| {
            is_literal || place >= self.earlier_lexemes || place + 1 == self.lexemes.len()
        };
        let known = entry.terminal.as_ref().and_then(|it| self.last.get(it));
        let place = known
            .copied()
            .filter(can_join)
            .unwrap_or(self.lexemes.len());
        if place == self.lexemes.len() {
            self.last
                .extend(entry.terminal.clone().map(|it| (it, place)));
            self.lexemes.push(Lexeme {
                terminal: entry.terminal,
                patterns: Vec::new(),
                entries: Vec::new(),
            });
        }
        let lexeme = &mut self.lexemes[place];
        lexeme.patterns.push(pattern);
        lexeme
            .entries
            .extend(entry.is_in_block.then_some(entry.span));
        Ok(())
    }

    /// The pattern for the literal `text`, unless it is empty.
    fn literal(
        &mut self,
        text: &str,
        span: Span,
        report: &mut Report,
    ) -> Fallible<Option<Terminal>> {
        if text.is_empty() {
            return Ok(None);
        }
        let literal = Terminal::Quoted(text.to_owned());
        if let Some(other) = self.literals.insert(text.to_owned(), span) {
            let message = format!("two terminals have the text `{literal}`");
            let error = report::coded("duplicate", span, message).at(other, "the other");
            return Err(error.into());
        }
        let earlier = &self.regexes[..self.earlier_regexes];
        let Some(winner) = earlier.iter().find(|regex| regex.matches_all_of(text)) else {
            return Ok(Some(literal));
        };
        let winner = winner.pattern();
        let message = format!("`{literal}` never matches, as in lalrpop: `{winner}` comes first");
        report.note(span, message);
        Ok(Some(pattern::for_literal(text)))
    }

    /// The pattern for the regular expression `text`, unless it matches only the empty text.
    fn regex(
        &mut self,
        text: &str,
        entry: &Entry,
        report: &mut Report,
    ) -> Fallible<Option<Terminal>> {
        let Some(regex) = Regex::without_empty_match(text, entry.span)? else {
            return Ok(None);
        };
        let pattern = regex.pattern();
        if pattern != entry.pattern && entry.terminal.is_some() {
            let message = format!("`{}` no longer matches the empty text", entry.pattern);
            report.note(entry.span, message);
        }
        self.regexes.push(regex);
        Ok(Some(pattern))
    }
}
