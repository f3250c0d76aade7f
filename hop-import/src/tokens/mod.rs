//! The terminals of a grammar as Hop's declarations.

mod lexer;
mod pattern;

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::SymbolKind;
use crate::macros::Expanded;
use crate::names::{self, Names};
use crate::report::{self, Fallible, Report};
use crate::syntax::{File, Span, Terminal, TokenEnum};
use lexer::Lexeme;

/// The tokens of the result.
pub struct Tokens {
    /// The `match` or `extern` block that they come from.
    pub block: Option<Span>,
    /// Their order breaks ties.
    pub declarations: Vec<Declaration>,
    /// The element that stands for each terminal in a rule.
    pub spellings: BTreeMap<Terminal, String>,
}

pub struct Declaration {
    pub kind: DeclarationKind,
    /// Each as Hop writes it. A token of the user's own lexer has none.
    pub patterns: Vec<String>,
    /// The entries of the block that it stands for.
    pub entries: Vec<Span>,
}

pub enum DeclarationKind {
    /// A literal with no name.
    Literal,
    Token(String),
    Skip,
}

pub fn declare(file: &File, expanded: &Expanded, report: &mut Report) -> Fallible<Tokens> {
    let mut blocks: Vec<_> = file.matches.iter().map(|block| block.span).collect();
    let with_tokens = file.externs.iter().filter(|block| block.tokens.is_some());
    blocks.extend(with_tokens.map(|block| block.span));
    blocks.sort();
    if let [first, second, ..] = blocks[..] {
        let message = "a grammar has its tokens from one `match` or one `extern` block";
        let error = report::coded("duplicate", first_character(second), message);
        return Err(error.at(first_character(first), "the first").into());
    }

    let lexemes = match file.externs.iter().find_map(|block| block.tokens.as_ref()) {
        Some(tokens) => own_tokens(tokens, expanded, report)?,
        None => lexer::lexemes(file.matches.first(), &expanded.terminals, report)?,
    };
    let (declarations, spellings) = name(lexemes, expanded);
    Ok(Tokens {
        block: blocks.first().copied(),
        declarations,
        spellings,
    })
}

fn first_character(Span { start, .. }: Span) -> Span {
    let end = start + 1;
    Span { start, end }
}

/// The tokens of an `extern` block. A string stays a literal if it can be the token's text.
fn own_tokens(
    tokens: &TokenEnum,
    expanded: &Expanded,
    report: &mut Report,
) -> Fallible<Vec<Lexeme>> {
    let mut declared = BTreeSet::new();
    let mut lexemes = Vec::new();
    for conversion in &tokens.conversions {
        let (terminal, span) = (&conversion.terminal, conversion.span);
        if !declared.insert(terminal) {
            let what = format!("this entry for `{terminal}`");
            report.leave_out(span, &what, "the block has an earlier one");
            continue;
        }
        let pattern = &conversion.pattern.text;
        let has_value = pattern.contains('<') && pattern.contains('>');
        let is_text = |text: &str| !text.is_empty() && !text.trim().contains(' ');
        let is_literal = !has_value && matches!(terminal, Terminal::Quoted(text) if is_text(text));
        lexemes.push(Lexeme {
            terminal: Some(terminal.clone()),
            patterns: Vec::from_iter(is_literal.then(|| terminal.clone())),
            entries: vec![span],
        });
    }
    let missing = (expanded.terminals.iter()).filter(|(it, _)| !declared.contains(it));
    if let Some((terminal, &span)) = missing.min_by_key(|(_, span)| **span) {
        let message = format!("the `extern` block has no entry for `{terminal}`");
        return Err(report::coded("undefined", span, message).into());
    }
    Ok(lexemes)
}

/// The declarations of `lexemes`, and the spelling of each terminal.
fn name(
    lexemes: Vec<Lexeme>,
    expanded: &Expanded,
) -> (Vec<Declaration>, BTreeMap<Terminal, String>) {
    let uses = Uses::new(expanded);
    let mut places = BTreeMap::<&Terminal, Vec<usize>>::new();
    for (place, lexeme) in lexemes.iter().enumerate() {
        if let Some(terminal) = &lexeme.terminal {
            places.entry(terminal).or_default().push(place);
        }
    }

    // Bare names sort first, so a name that is made up never takes one of the user's.
    let mut names = Names::default();
    let (mut name_at, mut spellings) = (BTreeMap::new(), BTreeMap::new());
    for (terminal, places) in places {
        let is_literal = matches!(terminal, Terminal::Quoted(_))
            && matches!(places[..], [only] if lexemes[only].patterns == [terminal.clone()]);
        if is_literal {
            spellings.insert(terminal.clone(), terminal.to_string());
            continue;
        }
        let wanted = uses.name_for(terminal);
        let given: Vec<_> = places.iter().map(|_| names.token(&wanted)).collect();
        let spelling = match &given[..] {
            [only] => only.clone(),
            _ => format!("({})", given.join(" | ")),
        };
        spellings.insert(terminal.clone(), spelling);
        name_at.extend(places.into_iter().zip(given));
    }

    let mut declarations = Vec::new();
    for (place, lexeme) in lexemes.into_iter().enumerate() {
        let kind = match (name_at.remove(&place), &lexeme.terminal) {
            (Some(name), _) => DeclarationKind::Token(name),
            (None, None) => DeclarationKind::Skip,
            // Its uses declare it, and the file did not list it either.
            (None, Some(it)) if lexeme.entries.is_empty() && uses.has(it) => continue,
            (None, Some(_)) => DeclarationKind::Literal,
        };
        declarations.push(Declaration {
            kind,
            patterns: lexeme.patterns.iter().map(Terminal::to_string).collect(),
            entries: lexeme.entries,
        });
    }
    (declarations, spellings)
}

/// The terminals in the rules of the result.
#[derive(Default)]
struct Uses<'a> {
    /// The first rule that holds each.
    first_user: BTreeMap<&'a Terminal, &'a str>,
    /// The first rule that holds each and nothing else.
    alias: BTreeMap<&'a Terminal, &'a str>,
}

impl<'a> Uses<'a> {
    fn new(expanded: &'a Expanded) -> Self {
        let mut uses = Self::default();
        for rule in expanded.rules() {
            let (name, is_alias) = (&rule.source.name.text, rule.symbols().count() == 1);
            for symbol in rule.symbols() {
                if let SymbolKind::Terminal(terminal) = &symbol.kind {
                    uses.first_user.entry(terminal).or_insert(name);
                    if is_alias {
                        uses.alias.entry(terminal).or_insert(name);
                    }
                }
            }
        }
        uses
    }

    fn has(&self, terminal: &Terminal) -> bool {
        self.first_user.contains_key(terminal)
    }

    /// What to call `terminal`, in any letter case. A regular expression is named after its use.
    fn name_for(&self, terminal: &Terminal) -> String {
        let name = match terminal {
            Terminal::Bare(name) => name.clone(),
            Terminal::Quoted(text) => names::words(text),
            Terminal::Regex(regex) => {
                let word = regex.trim_start_matches("(?i)");
                match (self.alias.get(terminal), self.first_user.get(terminal)) {
                    _ if word.chars().all(char::is_alphabetic) => word.to_owned(),
                    (Some(rule), _) => (*rule).to_owned(),
                    (None, Some(rule)) => format!("{rule}_token"),
                    (None, None) => "pattern".to_owned(),
                }
            }
        };
        // A token that no rule uses still takes its text. The `_` tells Hop that this is meant.
        match self.has(terminal) {
            true => name,
            false => format!("_{}", names::words(&name)),
        }
    }
}
