//! Random sentences.

use hop_runtime::internal::Input;

use super::Language;
use crate::algebra::{Error, ErrorKind};
use crate::collections::graph::{reachable, reversed, set};
use crate::collections::index::IdVec;
use crate::grammar::{RuleId, TokenId};
use crate::lexer::dfa::StateId as LexerState;
use crate::network::shortest::Shortest;
use crate::network::{StateId, Symbol};
use crate::pipeline::Compiled;

/// How many tokens a sentence may have before it takes the shortest way to its end.
const MAX_FREE_TOKENS: usize = 40;

/// How many sentences in a row may fail to lex back before giving up.
const ATTEMPTS: usize = 1_000;

/// SplitMix64. A seed must give the same sentences on every machine, and this is less than a
/// dependency.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())])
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
    /// An item is an error if the grammar is rejected, needs Rust code to lex, or seems to have no
    /// sentence that lexes.
    pub fn sentences(&self, seed: u64) -> impl Iterator<Item = Result<String, Error>> {
        let mut sampler = self
            .parser()
            .and_then(|compiled| Sampler::new(compiled, seed));
        std::iter::repeat_with(move || {
            let sampler = sampler.as_mut().map_err(|error| error.clone())?;
            let message = "no sentence was found whose text lexes back to its tokens: the grammar may lack a `skip`";
            (0..ATTEMPTS)
                .find_map(|_| sampler.sentence())
                .ok_or_else(|| Error::new(ErrorKind::Empty, message))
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
        let sources = reversed(
            &states
                .iter()
                .map(|it| it.edges.iter().map(|edge| edge.target).collect())
                .collect(),
        );
        let ends = |token: TokenId| states.ids().filter(move |id| accepts(compiled, *id, token));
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

    fn sentence(&mut self) -> Option<String> {
        let (Compiled { grammar, lexer, .. }, tokens) = (self.compiled, self.tokens());
        let start = grammar.starts().next()?;
        let plain = lexer.spell(grammar, &tokens);
        let spans = self.spans(start, &plain, &tokens)?;
        let (mut text, mut end) = (String::new(), 0);
        for (token, span) in tokens.iter().zip(spans) {
            let random = grammar.tokens[*token]
                .literal
                .is_none()
                .then(|| self.text(*token))
                .flatten();
            text = text
                + plain.get(end..span.start)?
                + random.as_deref().or(plain.get(span.clone()))?;
            end = span.end;
        }
        text += &plain[end..];
        Some(if self.spans(start, &text, &tokens).is_some() {
            text
        } else {
            plain
        })
    }

    /// The spans of the tokens of `text`, if it parses and they are `tokens`.
    fn spans(
        &self,
        start: RuleId,
        text: &str,
        tokens: &[TokenId],
    ) -> Option<Vec<std::ops::Range<usize>>> {
        let input = if self.compiled.grammar.bytes {
            Input::Bytes(text.as_bytes())
        } else {
            Input::Text(text)
        };
        let tree = self.compiled.tree(start, input).ok()?;
        tree.tokens()
            .map(|it| it.kind())
            .eq(tokens.iter().copied())
            .then(|| tree.tokens().map(|it| it.span()).collect())
    }

    fn tokens(&mut self) -> Vec<TokenId> {
        let network = &self.compiled.network;
        let (mut tokens, mut free) = (Vec::new(), 1 + self.random.below(MAX_FREE_TOKENS));
        let mut stack = vec![(network.roots[0], StateId::START)];
        while let Some((rule, id)) = stack.pop() {
            let state = &network.rules[rule].states[id];
            if free == 0 {
                tokens.extend(self.shortest.text(&self.shortest.way_out(rule, id)));
            } else if state.exits.is_empty() || !state.edges.is_empty() && self.random.below(4) > 0
            {
                // By target first, so that twenty operators do not outweigh one way on.
                let target = self
                    .random
                    .pick(&set(state.edges.iter().map(|edge| edge.to)));
                let edges: Vec<_> = state
                    .edges
                    .iter()
                    .filter(|edge| Some(edge.to) == target)
                    .collect();
                let edge = self
                    .random
                    .pick(&edges)
                    .expect("a state with no way out has an edge");
                stack.push((rule, edge.to));
                match edge.symbol {
                    Symbol::Terminal(terminal) => tokens.push(terminal),
                    Symbol::Call(callee) => stack.push((callee, StateId::START)),
                }
                free -= 1;
            }
        }
        tokens
            .iter()
            .map(|it| network.terminals[*it].token)
            .filter(|token| *token != TokenId::END)
            .collect()
    }

    /// Printable text for a token, unless a short walk through the lexer finds none.
    fn text(&mut self, token: TokenId) -> Option<String> {
        let (lexer, leads) = (&self.compiled.lexer, &self.leads_to[token]);
        let mut id = *lexer.starts.iter().find(|start| leads[**start])?;
        let mut text = String::new();
        while text.len() < 24 {
            let state = &lexer.dfa.states[id];
            let moves: Vec<_> = (b' '..=b'~')
                .filter_map(|it| Some((it, state.next(it).filter(|to| leads[*to])?)))
                .collect();
            if accepts(self.compiled, id, token) && (moves.is_empty() || self.random.below(3) == 0)
            {
                return Some(text);
            }
            let target = if self.random.below(3) == 0 {
                self.random.pick(&set(moves.iter().map(|it| it.1)))
            } else {
                None
            };
            let moves: Vec<_> = moves
                .into_iter()
                .filter(|it| target.is_none_or(|target| it.1 == target))
                .collect();
            let (byte, next) = self.random.pick(&moves)?;
            text.push(byte.into());
            id = next;
        }
        None
    }
}

fn accepts(compiled: &Compiled, state: LexerState, token: TokenId) -> bool {
    let accept = compiled.lexer.dfa.states[state].accept;
    accept.is_some_and(|accept| u32::from(compiled.lexer.action(accept).token) == token.0)
}
