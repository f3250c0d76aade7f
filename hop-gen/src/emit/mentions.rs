//! Whether the grammar's Rust uses a name that generated code also declares.
//!
//! Only rustc knows what a glob imports, so these are judgements by tokens alone.

use std::collections::BTreeMap;

use crate::grammar::{Code, Grammar, TypePiece};
use crate::syntax::rust;

/// The methods of a parser begin with these words.
const METHODS: [&str; 5] = ["parse", "recover", "tree", "threads", "max_depth"];

/// The tokens of the Rust in a grammar.
pub struct Mentions<'a> {
    /// Of each type.
    types: Vec<Vec<&'a str>>,
    /// Of each action, scanner and import.
    others: Vec<Vec<&'a str>>,
}

/// One use of a name that no path or value stands before.
struct Mention<'a> {
    previous: &'a str,
    after: &'a [&'a str],
}

impl<'a> Mentions<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut types: Vec<&Code> = grammar.state.iter().chain(&grammar.error).collect();
        let mut others: Vec<&Code> = grammar.uses.iter().collect();
        types.extend(grammar.token_type.iter().chain(&grammar.location));
        types.extend(grammar.heading.parameters.iter().map(|it| &it.1));
        types.extend(grammar.heading.generics.iter().flat_map(|it| &it.whole));
        types.extend(&grammar.heading.bounds);
        for token in grammar.tokens.iter() {
            types.extend(&token.value);
            others.extend(token.own_match.iter().map(|it| &it.code));
        }
        for rule in grammar.rules.iter() {
            for piece in rule.value.iter().flatten() {
                if let TypePiece::Code(code) = piece {
                    types.push(code);
                }
            }
            let actions = rule.alternatives.iter().flat_map(|it| &it.action);
            others.extend(actions.map(|action| &action.block).chain(&rule.catch));
        }
        let lexemes = grammar.modes.iter().flat_map(|mode| &mode.lexemes);
        others.extend(lexemes.flat_map(|lexeme| &lexeme.scanner));
        Self {
            types: read_each_once(types),
            others: read_each_once(others),
        }
    }

    fn all<'b>(&'b self, name: &'b str) -> impl Iterator<Item = Mention<'b>> {
        find(&self.types, name).chain(find(&self.others, name))
    }

    /// Whether the grammar uses the type `name`, be it ours or another.
    pub fn has_type(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    /// Whether the grammar calls a function `name`, and not as it would call a start rule's.
    pub fn calls_other_function(&self, name: &str) -> bool {
        self.all(name).any(|mention| match mention.after {
            ["(", ")", ".", method, ..] => !METHODS.iter().any(|ours| method.starts_with(ours)),
            ["(", ..] => mention.previous != "fn",
            _ => false,
        })
    }

    /// Whether a type of the grammar holds `name`, and that cannot be our enum of these `variants`.
    pub fn has_other_type(&self, name: &str, variants: &[String]) -> bool {
        let is_variant_name =
            |word: &str| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
        let is_other = |mention: Mention| match mention.after {
            ["(", ..] => true,
            ["<", argument, ..] => argument.starts_with('\''),
            ["{", ..] => !matches!(mention.previous, "->" | "as" | "for" | "impl" | "&"),
            [":", ":", "new", ..] => true,
            [":", ":", word, ..] => is_variant_name(word) && !variants.iter().any(|it| it == word),
            _ => false,
        };
        find(&self.types, name).next().is_some() && self.all(name).any(is_other)
    }

    /// Whether a path begins with `self::`, and so looks at the module and not at a block.
    pub fn has_path_from_module(&self) -> bool {
        let mut mentions = self.all("self");
        mentions.any(|mention| mention.after.starts_with(&[":", ":"]))
    }
}

/// The instances of a rule with parameters share its code.
fn read_each_once(codes: Vec<&Code>) -> Vec<Vec<&str>> {
    let by_place: BTreeMap<_, _> = codes.into_iter().map(|code| (code.span, code)).collect();
    by_place.into_values().map(rust::tokens).collect()
}

fn find<'a>(codes: &'a [Vec<&'a str>], name: &'a str) -> impl Iterator<Item = Mention<'a>> {
    let mut mentions = Vec::new();
    for tokens in codes {
        for (index, token) in tokens.iter().enumerate() {
            let before = &tokens[..index];
            let is_qualified = before.ends_with(&[":", ":"]) || before.ends_with(&["."]);
            if *token == name && !is_qualified {
                mentions.push(Mention {
                    previous: before.last().copied().unwrap_or_default(),
                    after: &tokens[index + 1..],
                });
            }
        }
    }
    mentions.into_iter()
}
