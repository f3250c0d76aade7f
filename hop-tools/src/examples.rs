//! A shortest text for each rule and token, by its name.

use std::collections::BTreeMap;

use hop_gen::internal::check::example::shortest_nonempty;
use hop_gen::internal::grammar::{Grammar, TokenId};
use hop_gen::internal::lexer::Built;

/// The examples of one grammar.
pub struct Examples {
    grammar: Grammar,
    lexer: Built,
    tokens: BTreeMap<String, Vec<TokenId>>,
}

impl Examples {
    /// A rule with parameters gets the example of its first use.
    pub fn new(grammar: Grammar, lexer: Built) -> Self {
        let mut tokens = BTreeMap::new();
        for (rule, found) in grammar.rules.iter().zip(shortest_nonempty(&grammar).iter()) {
            if let Some(found) = found {
                tokens.entry(rule.name.clone()).or_insert(found.clone());
            }
        }
        for (id, token) in grammar.tokens.entries() {
            tokens.insert(token.name.clone(), vec![id]);
        }
        Self {
            grammar,
            lexer,
            tokens,
        }
    }

    /// A text that `name` matches. In it, a token that only Rust code finds shows as its name.
    pub fn of(&self, name: &str) -> Option<String> {
        let tokens = self.tokens.get(name)?;
        let text = self.lexer.spell(&self.grammar, tokens);
        if text.trim().is_empty() {
            return Some(format!("{text:?}"));
        }
        let is_own_name = self.grammar.tokens[tokens[0]].name == name && text == name;
        (!is_own_name).then_some(text)
    }
}
