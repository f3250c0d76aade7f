//! The languages of grammars.

mod own;
mod pair;
mod product;
mod regular;
mod sample;
mod tokens;

use std::sync::OnceLock;

use hop_runtime::internal::Input;
use pair::Pair;

use super::print::{self, Style};
use super::{Error, ErrorKind, plain};
use crate::forms::Form;
use crate::grammar::{Grammar, TokenId};
use crate::lexer;
use crate::network::shortest::{MAX_TEXT, Shortest};
use crate::network::{Network, Nonterminal, StateId, Symbol, TerminalId};
use crate::pipeline::{self, Compiled};

/// The sentences of a `.hop` grammar, as sequences of tokens. With several start rules, it has
/// those of them all.
///
/// Two tokens are the same if they are the same literal or have the same name, and both or neither
/// are glued. The operations that return a grammar return its text, with the tokens of both and no
/// actions.
pub struct Language {
    text: String,
    grammar: Grammar,
    lexer: lexer::Built,
    /// Its parser. Only a regular language can do without one.
    compiled: Result<Compiled, Error>,
    hop_form: OnceLock<Result<(Form, usize), Error>>,
}

/// How two languages differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    only: [Option<String>; 2],
}

impl Comparison {
    /// Whether they have the same sentences.
    pub fn is_equal(&self) -> bool {
        self.only == [None, None]
    }

    /// A shortest sentence of the first that the second lacks.
    pub fn only_first(&self) -> Option<&str> {
        self.only[0].as_deref()
    }

    /// A shortest sentence of the second that the first lacks.
    pub fn only_second(&self) -> Option<&str> {
        self.only[1].as_deref()
    }
}

/// Whether a sentence is kept, given which of the two languages have it. One of them does.
type Keep = fn(bool, bool) -> bool;

impl Language {
    /// Reads a grammar.
    ///
    /// # Errors
    /// If it is malformed. One that is ambiguous or has conflicts is refused only by the operations
    /// that need a parser.
    pub fn new(grammar: &str) -> Result<Self, Error> {
        let (compiled, diagnostics) = pipeline::compile(grammar, None);
        let compiled = compiled.ok_or_else(|| Error::rejected(grammar, &diagnostics));
        let checked = pipeline::read(grammar)
            .0
            .and_then(|checked| Some((lexer::build(&checked).0?, checked)));
        let (lexer, checked) = checked.ok_or_else(|| Error::rejected(grammar, &diagnostics))?;
        Ok(Self {
            text: grammar.to_owned(),
            grammar: checked,
            lexer,
            compiled,
            hop_form: OnceLock::new(),
        })
    }

    fn parser(&self) -> Result<&Compiled, Error> {
        self.compiled.as_ref().map_err(Error::clone)
    }

    /// Its HOP form and its order there. The operations on two grammars need one.
    fn hop_form(&self) -> Result<(Form, usize), Error> {
        let found = self.hop_form.get_or_init(|| {
            let found = self
                .parser()?
                .in_hop_form(|form, _, tags| (form, tags.order));
            found.map_err(|error| Error::failed(&self.text, *error))
        });
        found.clone()
    }

    /// A grammar of the sentences that either has.
    ///
    /// # Errors
    /// If either is rejected or has `contextual_lexer;`, or they have no form in common.
    pub fn union(&self, other: &Self) -> Result<String, Error> {
        self.check_lexers(other)?;
        Pair::new(self, other).combine(|_, _| true)
    }

    /// A grammar of the sentences that both have. `other` may be any grammar without
    /// self-embedding.
    ///
    /// # Errors
    /// As for [`union`](Self::union), or if there is no such sentence.
    pub fn intersect(&self, other: &Self) -> Result<String, Error> {
        self.restrict(other, |first, second| first && second)
    }

    /// A grammar of the sentences that `other` lacks. `other` may be any grammar without
    /// self-embedding.
    ///
    /// # Errors
    /// As for [`union`](Self::union), or if there is no such sentence.
    pub fn subtract(&self, other: &Self) -> Result<String, Error> {
        self.restrict(other, |first, second| first && !second)
    }

    fn restrict(&self, other: &Self, keep: Keep) -> Result<String, Error> {
        self.check_lexers(other)?;
        let pair = Pair::new(self, other);
        // Only the second may do without a parser.
        pair.hop_form(0)?;
        let Some(automaton) = pair.second_if_regular()? else {
            return pair.combine(keep);
        };
        let restricted =
            |network| pair.print(regular::restrict(&network, &automaton, keep)?, false);
        // The user's own rules read best, but split by the automaton's states they may fit no form.
        restricted(pair.own_rules(0)?).or_else(|_| restricted(pair.first_in_form()?))
    }

    /// Fails unless a text has the same tokens under any rules. If `"if"` were subtracted from
    /// `"if" | NAME`, a contextual lexer would read it as a `NAME`.
    fn check_lexers(&self, other: &Self) -> Result<(), Error> {
        if !self.has_contextual_lexer() && !other.has_contextual_lexer() {
            return Ok(());
        }
        let message = "grammars with `contextual_lexer;` cannot be combined: the rules decide \
                       which token a text is, so the result could take the wrong texts";
        Err(Error::new(ErrorKind::ContextualLexer, message))
    }

    /// Whether it has `contextual_lexer;`. If so, another language may have all its sentences and
    /// still refuse one of its texts, which it reads as other tokens.
    pub fn has_contextual_lexer(&self) -> bool {
        self.grammar.contextual_lexer
    }

    /// Whether its parser takes `text`, unless only Rust code can tell.
    fn takes(&self, text: &str) -> Option<bool> {
        let parser = self.parser().ok()?;
        let takes = |start| parser.tree(start, input(&self.grammar, text)).is_ok();
        let can_run = self.lexer.scanners.is_empty() && self.grammar.token_type.is_none();
        can_run.then(|| self.grammar.starts().any(takes))
    }

    /// Decides whether the two have the same sentences.
    ///
    /// # Errors
    /// If either is rejected, or they have no form in common. Also if a limit is passed, as when
    /// the shortest sentence that only one has is 10,000 tokens or longer, or if a
    /// contextual lexer reads that sentence so that it does not tell the two apart.
    pub fn compare(&self, other: &Self) -> Result<Comparison, Error> {
        let pair = Pair::new(self, other);
        let product = pair.product()?;
        let only_first = product.network(|_, second| !second)?;
        let only_second = product.network(|first, _| !first)?;
        Ok(Comparison {
            only: [
                pair.shortest_sentence(&only_first, 0)?,
                pair.shortest_sentence(&only_second, 1)?,
            ],
        })
    }

    /// A line for each way in which the two read text differently, such as a token with another
    /// pattern. The other operations do not see such differences.
    pub fn lexical_differences(&self, other: &Self) -> Vec<String> {
        tokens::differences(&self.grammar, &other.grammar)
    }
}

/// `text` as the parser of `grammar` takes it.
fn input<'a>(grammar: &Grammar, text: &'a str) -> Input<'a> {
    match grammar.bytes {
        true => Input::Bytes(text.as_bytes()),
        false => Input::Text(text),
    }
}

impl Pair<'_> {
    /// A shortest sentence of a trimmed `network`, as the lexer of one side would read it. `None`
    /// only if it has no sentence.
    fn shortest_sentence(&self, network: &Network, side: usize) -> Result<Option<String>, Error> {
        let root = network.roots[0];
        if network.rules[root].size() == 0 {
            return Ok(None);
        }
        let shortest = Shortest::new(network);
        if shortest.length(Symbol::Call(root)) > MAX_TEXT as u64 {
            return Err(Error::too_large("a sentence of 10,000 tokens or more"));
        }
        let mut tokens = Vec::<TokenId>::new();
        for terminal in shortest.text(&shortest.way_out(root, StateId::START)) {
            tokens.push(self.own_token(side, network.terminals[terminal].token));
        }
        let (owner, other) = (self.sides[side], self.sides[1 - side]);
        let text = owner.lexer.spell(&owner.grammar, &tokens);
        if (owner.has_contextual_lexer() || other.has_contextual_lexer())
            && (owner.takes(&text) == Some(false) || other.takes(&text) == Some(true))
        {
            let message = format!(
                "the grammars differ as sequences of tokens, but with `contextual_lexer;` the \
                 shortest difference, {text:?}, is read as other tokens; how their texts differ \
                 is not known"
            );
            return Err(Error::new(ErrorKind::ContextualLexer, message));
        }
        Ok(Some(text))
    }

    /// A grammar of the sentences that `keep` wants.
    fn combine(&self, keep: Keep) -> Result<String, Error> {
        let product = self.product()?;
        let is_union = keep(false, true);
        // A side's own rules read best, and are far smaller than the product's.
        if let Some(side) = product.equal_side(keep)
            && let Some(text) = self.print_side(side, is_union)
        {
            return Ok(text);
        }
        self.print(product.network(keep)?, is_union)
    }

    /// The sides whose tokens a result declares.
    fn declaring(&self, is_union: bool) -> &[&Language] {
        if is_union {
            &self.sides
        } else {
            &self.sides[..1]
        }
    }

    /// One side as it is written, if it has one start rule.
    fn print_side(&self, side: usize, is_union: bool) -> Option<String> {
        let grammar = self.side(side);
        let [start] = Vec::from_iter(grammar.starts())[..] else {
            return None;
        };
        let header = tokens::header(
            self.declaring(is_union),
            &grammar,
            &self.own_rules(side).ok()?,
        );
        print::accepted(header + &own::rules(&grammar, start)).ok()
    }

    /// `is_union` says whether the result needs the second grammar's tokens.
    fn print(&self, mut network: Network, is_union: bool) -> Result<String, Error> {
        let terminals = std::mem::take(&mut network.terminals);
        let token = |terminal| terminals[terminal].token;
        // Roles do not show in a rule.
        for rule in network.rules.iter_mut() {
            *rule = plain::relabel(rule, |symbol| match symbol {
                Symbol::Terminal(it) => Symbol::Terminal(TerminalId(token(it).0)),
                call => call,
            })?;
        }
        let network = plain::merge_equal(network, &[])?;
        let terminal = |terminal| tokens::in_rule(&self.grammar.tokens[token(terminal)]);
        let rule = |rule: &Nonterminal| self.grammar.rules[rule.origin].name.clone();
        let header = tokens::header(self.declaring(is_union), &self.grammar, &network);
        print::grammar(
            network,
            &Style {
                header,
                rule: &rule,
                terminal: &terminal,
            },
        )
    }
}
