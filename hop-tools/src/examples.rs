//! Short texts for each rule and token, by its name.

use std::collections::BTreeMap;

use hop_gen::internal::check::example::of_alternatives;
use hop_gen::internal::grammar::{Grammar, TokenId};
use hop_gen::internal::lexer::Built;

/// The examples of one grammar. In them, a token that only Rust code finds shows as its name.
pub struct Examples {
    grammar: Grammar,
    lexer: Built,
    /// A rule has a row for each alternative. One with parameters has those of its first use.
    rows: BTreeMap<String, Vec<Vec<TokenId>>>,
}

impl Examples {
    pub fn new(grammar: Grammar, lexer: Built) -> Self {
        let mut rows = BTreeMap::new();
        for (rule, found) in grammar.rules.iter().zip(of_alternatives(&grammar).iter()) {
            rows.entry(rule.name.clone()).or_insert(found.clone());
        }
        for (id, token) in grammar.tokens.entries() {
            rows.insert(token.name.clone(), vec![vec![id]]);
        }
        Self {
            grammar,
            lexer,
            rows,
        }
    }

    /// A text for each alternative of `name`, in their order.
    pub fn all(&self, name: &str) -> impl Iterator<Item = String> {
        let rows = self.rows.get(name).into_iter().flatten();
        rows.filter_map(move |tokens| self.spell(name, tokens))
    }

    /// That with the fewest tokens.
    pub fn shortest(&self, name: &str) -> Option<String> {
        self.spell(name, self.rows.get(name)?.iter().min_by_key(|it| it.len())?)
    }

    fn spell(&self, name: &str, tokens: &[TokenId]) -> Option<String> {
        let text = self.lexer.spell(&self.grammar, tokens);
        // A page or an editor would show these as nothing.
        let is_unseen = |it: char| it.is_control() && !it.is_whitespace();
        if text.trim().is_empty() || text.contains(is_unseen) {
            return Some(format!("{text:?}"));
        }
        let is_own_name = self.grammar.tokens[tokens[0]].name == name && text == name;
        (!is_own_name).then_some(text)
    }
}
