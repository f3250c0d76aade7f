//! The terminals of a grammar as Hop's declarations.

mod conversion;
mod lexer;
mod own;
mod pattern;

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{SymbolKind, all_within};
use crate::macros::Expanded;
use crate::names::{self, Names};
use crate::report::{self, Fallible, Report};
use crate::syntax::{File, Span, Terminal};
use crate::usage;
pub use conversion::Pattern;
use lexer::Lexeme;
pub use own::Taken;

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
    /// Each as Hop writes it. A token of the user's own lexer has one of Rust's, or none.
    pub patterns: Vec<String>,
    /// The entries of the block that it stands for.
    pub entries: Vec<Span>,
    /// What its `#[cfg]` attributes test.
    pub conditions: Vec<String>,
}

pub enum DeclarationKind {
    /// A literal with no name.
    Literal,
    /// With its name, and any type.
    Token(String),
    Skip,
}

/// `valued` is what the rules take of terminals, if the result has Rust in it.
pub fn declare(
    file: &File,
    expanded: &Expanded,
    valued: Option<&BTreeMap<Terminal, Taken>>,
    report: &mut Report,
) -> Fallible<Tokens> {
    let mut blocks: Vec<_> = file.matches.iter().map(|block| block.span).collect();
    let with_tokens = file.externs.iter().filter(|block| block.tokens.is_some());
    blocks.extend(with_tokens.map(|block| block.span));
    blocks.sort();
    if let [first, second, ..] = blocks[..] {
        let message = "a grammar has its tokens from one `match` or one `extern` block";
        let error = report::coded("duplicate", first_character(second), message);
        return Err(error.at(first_character(first), "the first").into());
    }

    let mut uses = Uses::new(expanded);
    let (declarations, spellings) = match file.own_tokens() {
        None => name(
            lexer::lexemes(file.matches.first(), &expanded.terminals, report)?,
            &uses,
        ),
        Some(tokens) => {
            let conversions = &own::conversions(tokens, expanded, report)?;
            uses.marks_idle = valued.is_none();
            let (mut declarations, spellings) = name(own::lexemes(conversions), &uses);
            if let Some(valued) = valued {
                let (spellings, used) = (&spellings, &uses.sure);
                let matcher = own::Matcher {
                    tokens,
                    conversions,
                    spellings,
                    valued,
                    used,
                };
                declarations = matcher.declarations();
            }
            (declarations, spellings)
        }
    };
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

/// The declarations of `lexemes`, and the spelling of each terminal.
fn name(lexemes: Vec<Lexeme>, uses: &Uses) -> (Vec<Declaration>, BTreeMap<Terminal, String>) {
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
        // A token that no rule uses still takes its text. The `_` tells Hop that this is meant.
        let is_listed = !lexemes[places[0]].entries.is_empty();
        let may_be_idle = !uses.has(terminal) || is_listed && !uses.sure.contains(terminal);
        let mut wanted = uses.name_for(terminal);
        if may_be_idle && uses.marks_idle {
            wanted = format!("_{}", names::words(&wanted));
        }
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
        // lalrpop's lexer has a terminal that no block lists only while some rule holds it.
        let unlisted = lexeme
            .terminal
            .as_ref()
            .filter(|_| lexeme.entries.is_empty());
        declarations.push(Declaration {
            kind,
            conditions: Vec::from_iter(unlisted.and_then(|it| uses.condition(it))),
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
    /// Those that are used whatever the features.
    sure: BTreeSet<&'a Terminal>,
    /// For the others, the condition of each use.
    conditions: BTreeMap<&'a Terminal, BTreeSet<String>>,
    /// Whether a token that may be unused needs a `_` before its name.
    marks_idle: bool,
}

impl<'a> Uses<'a> {
    fn new(expanded: &'a Expanded) -> Self {
        let mut uses = Self {
            sure: usage::used_terminals(expanded),
            marks_idle: true,
            ..Self::default()
        };
        for rule in expanded.rules() {
            let (name, is_alias) = (&rule.source.name.text, rule.symbols().count() == 1);
            for alternative in &rule.alternatives {
                let conditions = [rule.conditions(), alternative.conditions()].concat();
                for symbol in all_within(&alternative.symbols) {
                    let SymbolKind::Terminal(terminal) = &symbol.kind else {
                        continue;
                    };
                    uses.first_user.entry(terminal).or_insert(name);
                    if is_alias {
                        uses.alias.entry(terminal).or_insert(name);
                    }
                    if !uses.sure.contains(terminal) {
                        let known = uses.conditions.entry(terminal).or_default();
                        known.insert(joined("all", &conditions));
                    }
                }
            }
        }
        uses
    }

    /// When `terminal` is used, if that depends on the features.
    fn condition(&self, terminal: &Terminal) -> Option<String> {
        let each = self.conditions.get(terminal)?.iter().cloned();
        Some(joined("any", &Vec::from_iter(each)))
    }

    fn has(&self, terminal: &Terminal) -> bool {
        self.first_user.contains_key(terminal)
    }

    /// What to call `terminal`, in any letter case. A regular expression is named after its use.
    fn name_for(&self, terminal: &Terminal) -> String {
        match terminal {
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
        }
    }
}

/// `word(a, b)` of these `conditions`, or the only one.
fn joined(word: &str, conditions: &[String]) -> String {
    match conditions {
        [only] => only.clone(),
        _ => format!("{word}({})", conditions.join(", ")),
    }
}
