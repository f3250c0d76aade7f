//! Random sentences.

use std::ops::Range;

use super::{Language, input};
use crate::algebra::{Error, ErrorKind};
use crate::collections::graph::{reachable, reversed, set};
use crate::collections::index::IdVec;
use crate::grammar::{RuleId, TokenId};
use crate::lexer::dfa::{AcceptId, StateId as LexerState};
use crate::network::shortest::{MAX_TEXT, Shortest};
use crate::network::{Edge, State, StateId, Symbol};
use crate::pipeline::Compiled;

/// How many random edges a sentence may have before it takes the shortest path to its end.
const MAX_FREE_TOKENS: usize = 40;

/// How many sentences in a row may fail to lex back before giving up.
const ATTEMPTS: usize = 1_000;

/// The length at which the random text of one token is given up for its shortest.
const MAX_TOKEN_BYTES: usize = 24;

/// SplitMix64. A seed must give the same sentences on every machine, and this is less than a
/// dependency.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        if items.is_empty() {
            return None;
        }
        Some(items[self.below(items.len())])
    }

    fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == 0
    }
}

struct Sampler<'a> {
    compiled: &'a Compiled,
    shortest: Shortest<'a>,
    /// For each token, the lexer's states from which it can be reached.
    leads_to: IdVec<TokenId, IdVec<LexerState, bool>>,
    random: Random,
}

impl Language {
    /// Endless random sentences of the first start rule. Each lexes and parses back, and one seed
    /// gives one sequence.
    ///
    /// An item is an error if the grammar is rejected or needs Rust code to lex. It is one of the
    /// kind [`ErrorKind::TooLarge`] if 1,000 attempts give no sentence that is short enough and
    /// lexes.
    pub fn sentences(&self, seed: u64) -> impl Iterator<Item = Result<String, Error>> {
        let mut sampler = self
            .parser()
            .and_then(|compiled| Sampler::new(compiled, seed));
        std::iter::repeat_with(move || match &mut sampler {
            Ok(sampler) => sampler.sentence(),
            Err(error) => Err(error.clone()),
        })
    }
}

impl<'a> Sampler<'a> {
    fn new(compiled: &'a Compiled, seed: u64) -> Result<Self, Error> {
        let lexer = &compiled.lexer;
        if !lexer.scanners.is_empty() {
            return Err(Error::new(
                ErrorKind::Invalid,
                "the grammar has a `scan` function, which is Rust code",
            ));
        }
        let states = &lexer.dfa.states;
        let targets = states
            .iter()
            .map(|state| state.edges.iter().map(|it| it.target).collect());
        let sources = reversed(&targets.collect());
        let ends = |token: TokenId| {
            let ids = states.ids();
            ids.filter(move |id| accept(compiled, *id, token).is_some())
        };
        let leads_to = compiled
            .grammar
            .tokens
            .ids()
            .map(|token| reachable(&sources, ends(token)))
            .collect();
        Ok(Self {
            compiled,
            shortest: Shortest::new(&compiled.network),
            leads_to,
            random: Random(seed),
        })
    }

    fn sentence(&mut self) -> Result<String, Error> {
        let mut some_was_short = false;
        for _ in 0..ATTEMPTS {
            let Some(tokens) = self.tokens() else {
                continue;
            };
            some_was_short = true;
            if let Some(text) = self.spell(&tokens) {
                return Ok(text);
            }
        }
        if !some_was_short {
            return Err(Error::too_large("a sentence of more than 10,000 tokens"));
        }
        let message = "no sentence was found whose text lexes back to its tokens: the grammar may \
                       lack a `skip`";
        Err(Error::new(ErrorKind::TooLarge, message))
    }

    /// A text that lexes to `tokens`, with random text for named ones if that does too.
    fn spell(&mut self, tokens: &[TokenId]) -> Option<String> {
        let Compiled { grammar, lexer, .. } = self.compiled;
        let start = grammar.starts().next()?;
        let plain = lexer.spell(grammar, tokens);
        let spans = self.spans(start, &plain, tokens)?;

        let mut varied = String::new();
        let mut end = 0;
        for (&token, span) in tokens.iter().zip(spans) {
            varied += plain.get(end..span.start)?;
            end = span.end;
            if grammar.tokens[token].literal.is_none()
                && let Some(random) = self.text(token)
            {
                varied += &random;
            } else {
                varied += plain.get(span)?;
            }
        }
        varied += &plain[end..];
        match self.spans(start, &varied, tokens) {
            Some(_) => Some(varied),
            None => Some(plain),
        }
    }

    /// The spans of the tokens of `text`, if it parses and they are `tokens`.
    fn spans(&self, start: RuleId, text: &str, tokens: &[TokenId]) -> Option<Vec<Range<usize>>> {
        let grammar = &self.compiled.grammar;
        let tree = self.compiled.tree(start, input(grammar, text)).ok()?;
        let found = tree.tokens().map(|it| grammar.unglued(it.kind()));
        if !found.eq(tokens.iter().map(|it| grammar.unglued(*it))) {
            return None;
        }
        Some(tree.tokens().map(|it| it.span()).collect())
    }

    /// A random path for a while, and then the shortest. `None` if even that is too long.
    fn tokens(&mut self) -> Option<Vec<TokenId>> {
        let network = &self.compiled.network;
        let mut terminals = Vec::new();
        let mut free_steps = 1 + self.random.below(MAX_FREE_TOKENS);
        let mut stack = vec![(network.roots[0], StateId::START)];
        while let Some((rule, id)) = stack.pop() {
            if free_steps == 0 {
                if self.shortest.length_out(rule, id) > MAX_TEXT as u64 {
                    return None;
                }
                terminals.extend(self.shortest.text(&self.shortest.way_out(rule, id)));
            } else if let Some(edge) = self.edge(&network.rules[rule].states[id]) {
                stack.push((rule, edge.to));
                match edge.symbol {
                    Symbol::Terminal(terminal) => terminals.push(terminal),
                    Symbol::Call(callee) => stack.push((callee, StateId::START)),
                }
                free_steps -= 1;
            }
        }
        let tokens = terminals.iter().map(|it| network.terminals[*it].token);
        Some(tokens.filter(|token| *token != TokenId::END).collect())
    }

    /// A random edge of `state`, or `None` to take its exit.
    fn edge(&mut self, state: &State) -> Option<Edge> {
        if !state.exits.is_empty() && (state.edges.is_empty() || self.random.one_in(4)) {
            return None;
        }
        // By target first, so that twenty operators do not outweigh one other edge.
        let targets = set(state.edges.iter().map(|edge| edge.to));
        let target = self.random.pick(&targets)?;
        let mut edges = state.edges.clone();
        edges.retain(|edge| edge.to == target);
        self.random.pick(&edges)
    }

    /// Printable text for a token, unless a short path through the lexer finds none.
    fn text(&mut self, token: TokenId) -> Option<String> {
        let (lexer, leads) = (&self.compiled.lexer, &self.leads_to[token]);
        let own_starts = lexer.own_starts.iter().flatten().map(|(_, start)| start);
        let start = *(lexer.starts.iter().chain(own_starts)).find(|start| leads[**start])?;
        let (mut id, mut text) = (start, Vec::new());
        while text.len() < MAX_TOKEN_BYTES {
            let mut moves = Vec::new();
            for byte in b' '..=b'~' {
                if let Some(to) = lexer.dfa.states[id].next(byte)
                    && leads[to]
                {
                    moves.push((byte, to));
                }
            }
            if let Some(accept) = accept(self.compiled, id, token)
                && (moves.is_empty() || self.random.one_in(3))
            {
                return String::from_utf8(lexer.closed(start, accept, &text)?).ok();
            }
            // Now and then by target, so that a closing quote is not lost among the letters.
            if self.random.one_in(3) {
                let target = self.random.pick(&set(moves.iter().map(|(_, to)| *to)))?;
                moves.retain(|(_, to)| *to == target);
            }
            let (byte, next) = self.random.pick(&moves)?;
            text.push(byte);
            id = next;
        }
        None
    }
}

/// What `state` accepts, if that is `token`.
fn accept(compiled: &Compiled, state: LexerState, token: TokenId) -> Option<AcceptId> {
    let (lexer, token) = (&compiled.lexer, compiled.grammar.unglued(token));
    let accept = lexer.dfa.states[state].accept;
    accept.filter(|accept| u32::from(lexer.action(*accept).token) == token.0)
}
