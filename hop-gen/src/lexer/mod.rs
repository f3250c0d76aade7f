//! A grammar's tokens and skips to one minimal automaton.

pub mod dfa;
mod pattern;
mod spell;
mod tables;
#[cfg(test)]
mod tests;
mod union;
mod utf8;

use crate::collections::index::{Id, IdVec};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Code, Grammar, Lexeme, Mode, ModeChange, ModeId};
use dfa::{AcceptId, Dfa, StateId};
use hop_runtime::internal::{LexerAction, LexerTables, ModeStep};
use std::collections::BTreeMap;
use union::{STATE_LIMIT, Union};

/// A grammar's lexer.
#[derive(Clone, Debug)]
pub struct Built {
    /// What the runtime runs.
    pub tables: LexerTables,
    /// Accepts exactly the text of each lexeme, as the one that wins it. See [`Built::action`].
    pub dfa: Dfa,
    /// Where each mode starts in `dfa`.
    pub starts: IdVec<ModeId, StateId>,
    /// The paths of the scanners, as the actions number them.
    pub scanners: Vec<Code>,
    /// Whether the input may be other than UTF-8.
    pub(crate) bytes: bool,
    /// The automaton behind `tables`: `dfa` without needless checks of UTF-8.
    pub(crate) fast: Dfa,
    /// Where each mode starts in `fast`.
    pub(crate) fast_starts: IdVec<ModeId, StateId>,
}

/// Builds the lexer of `grammar`, unless it is too large.
pub fn build(grammar: &Grammar) -> (Option<Built>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let (mut dfa, mut starts) = (Dfa::default(), IdVec::default());
    let mut actions = Actions::default();
    let no_mode = [Mode::default()];
    for mode in if grammar.modes.is_empty() {
        &no_mode[..]
    } else {
        grammar.modes.as_slice()
    } {
        let mut union =
            match build_mode(grammar, mode, STATE_LIMIT.saturating_sub(dfa.states.len())) {
                Ok(union) => union,
                Err(error) => {
                    diagnostics.push(*error);
                    return (None, diagnostics);
                }
            };
        warn_of_losers(grammar, mode, &union, &mut diagnostics);
        for state in union.dfa.states.iter_mut() {
            state.accept = state
                .accept
                .map(|lexeme| actions.add(&mode.lexemes[lexeme.index()]));
        }
        starts.add(dfa.append(union.dfa));
    }
    let dfa = dfa.minimised(&mut starts);

    let mut fast_starts = starts.clone();
    let fast = if grammar.bytes {
        dfa.clone()
    } else {
        utf8::collapse(&dfa, &mut fast_starts)
    };
    let tables = tables::pack(
        &fast,
        &fast_starts,
        actions.list,
        !singles_out_bom(&dfa, starts[ModeId(0)]),
    );
    (
        Some(Built {
            tables,
            dfa,
            starts,
            scanners: actions.scanners,
            bytes: grammar.bytes,
            fast,
            fast_starts,
        }),
        diagnostics,
    )
}

/// The automaton of one mode, which accepts indices of its lexemes.
fn build_mode(grammar: &Grammar, mode: &Mode, limit: usize) -> Result<Union, Box<Diagnostic>> {
    let mut patterns = Dfa::default();
    let (mut starts, mut owners) = (Vec::new(), Vec::new());
    for (index, lexeme) in mode.lexemes.iter().enumerate() {
        for pattern in &lexeme.patterns {
            let compiled = pattern::compile(grammar, &pattern.kind, AcceptId::new(index));
            let Some(dfa) =
                compiled.filter(|dfa| patterns.states.len() + dfa.states.len() < 2 * STATE_LIMIT)
            else {
                return Err(too_large(
                    grammar,
                    lexeme,
                    pattern.span,
                    "this pattern needs too many lexer states",
                ));
            };
            owners.push((dfa.states.len(), lexeme, pattern.span));
            starts.push(patterns.append(dfa));
        }
    }
    union::join(&patterns, &starts, limit).map_err(|active| {
        let owners = active
            .iter()
            .map(|state| owners[starts.partition_point(|start| start <= state) - 1]);
        let remark = format!("with the other tokens, this needs over {STATE_LIMIT} lexer states");
        match owners.max_by_key(|&(size, ..)| size) {
            Some((_, lexeme, span)) => too_large(grammar, lexeme, span, &remark),
            None => Box::new(Diagnostic::error(
                "too-large",
                format!("the lexer is too large at mode `{}`", mode.name),
            )),
        }
    })
}

fn too_large(grammar: &Grammar, lexeme: &Lexeme, span: Span, remark: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error("too-large", format!("{} makes the lexer too large", describe(grammar, lexeme)))
        .at(span, remark)
        .note("a counted repeat such as `{50}` copies what it repeats, and `\\w` alone takes 300 states for all of Unicode")
        .help("repeat with `+` and check the length in an action, use an ASCII class, or match the token with `scan`");
    Box::new(error)
}

fn describe(grammar: &Grammar, lexeme: &Lexeme) -> String {
    lexeme.token.map_or("a skip".into(), |token| {
        format!("token `{}`", grammar.tokens[token].name)
    })
}

/// Warns of each lexeme that wins no text.
fn warn_of_losers(
    grammar: &Grammar,
    mode: &Mode,
    union: &Union,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut winners = vec![Vec::new(); mode.lexemes.len()];
    union
        .contests
        .iter()
        .for_each(|&(winner, other)| winners[other.index()].push(winner.index()));
    for (index, (lexeme, winners)) in mode.lexemes.iter().zip(winners).enumerate() {
        let is_known = || {
            diagnostics
                .iter()
                .any(|known| known.labels[0].0 == lexeme.span)
        };
        if winners.is_empty() || winners.contains(&index) || is_known() {
            continue;
        }
        let winners: Vec<&Lexeme> = winners
            .iter()
            .map(|&winner| &mode.lexemes[winner])
            .collect();
        let cause = match winners[..] {
            [winner] => format!("{} always beats it", describe(grammar, winner)),
            _ => "other tokens always beat it".into(),
        };
        let mut warning = Diagnostic::warning(
            "shadowed",
            format!("{} never matches: {cause}", describe(grammar, lexeme)),
        )
        .at(lexeme.span, "never matches")
        .note(
            "of two matches of the same length, a literal wins, and then the earlier declaration",
        );
        for winner in winners.iter().take(3) {
            warning = warning.at(winner.span, "this matches the same text");
        }
        let is_literal = |lexeme: &&Lexeme| {
            lexeme
                .token
                .is_some_and(|token| grammar.tokens[token].literal.is_some())
        };
        diagnostics.push(warning.help(match winners.iter().all(is_literal) {
            true => "use the literal in its place, or remove one of the two",
            false => "declare it before what beats it, or make the patterns differ",
        }));
    }
}

/// Whether the grammar has a token for the byte-order mark.
///
/// A class such as `[^,]` takes it only as it takes any character, and its author would not want it
/// in the first token. So the mark must be treated differently from its unassigned neighbour.
fn singles_out_bom(dfa: &Dfa, start: StateId) -> bool {
    let after = dfa.walk(start, "\u{feff}".as_bytes());
    after.is_some() && after != dfa.walk(start, "\u{fefe}".as_bytes())
}

/// The distinct things that lexemes do.
#[derive(Default)]
struct Actions {
    list: Vec<LexerAction>,
    ids: BTreeMap<LexerAction, AcceptId>,
    scanners: Vec<Code>,
}

impl Actions {
    fn add(&mut self, lexeme: &Lexeme) -> AcceptId {
        let scanner = lexeme.scanner.as_ref().map(|path| {
            self.scanners
                .iter()
                .position(|known| known == path)
                .unwrap_or_else(|| {
                    self.scanners.push(path.clone());
                    self.scanners.len() - 1
                }) as u16
        });
        let change = match lexeme.change {
            None => ModeStep::Stay,
            Some(ModeChange::Push(mode)) => ModeStep::Push(mode.0 as u16),
            Some(ModeChange::Pop) => ModeStep::Pop,
            Some(ModeChange::Switch(mode)) => ModeStep::Switch(mode.0 as u16),
        };
        let action = LexerAction {
            token: lexeme.token.map_or(0, |token| token.0 as u16),
            scanner,
            change,
        };
        *self.ids.entry(action).or_insert_with(|| {
            self.list.push(action);
            AcceptId::new(self.list.len() - 1)
        })
    }
}
