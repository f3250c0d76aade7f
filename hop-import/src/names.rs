//! lalrpop's names and texts as the names of Hop's rules and tokens.

use std::collections::BTreeMap;

use hop_gen::internal::emit::names::{camel_case, identifier};
use hop_gen::internal::syntax::tree::is_token_name;
use unicode_ident::is_xid_continue;

/// The names in one scope.
#[derive(Default)]
pub struct Names {
    /// Each name that is taken, with the last number that was tried after it.
    taken: BTreeMap<String, usize>,
}

impl Names {
    /// A scope for rules or parameters. Of Hop's own words, only `k` cannot name one.
    pub fn for_rules() -> Self {
        let mut names = Self::default();
        names.reserve("k");
        names
    }

    pub fn reserve(&mut self, name: &str) {
        self.taken.entry(name.to_owned()).or_insert(1);
    }

    /// A new rule's name that is like `wanted`.
    pub fn rule(&mut self, wanted: &str) -> String {
        let name = snake_case(wanted);
        match begins_with_a_letter(&name) && !is_token_name(&name) {
            true => self.fresh(name),
            false => self.fresh(format!("rule_{name}")),
        }
    }

    /// A new token's name that is like `wanted`.
    pub fn token(&mut self, wanted: &str) -> String {
        let name = snake_case(wanted).to_uppercase();
        match begins_with_a_letter(&name) && is_token_name(&name) {
            true => self.fresh(name),
            false => self.fresh(format!("TOKEN_{name}")),
        }
    }

    /// A new variable's name that is like the word `wanted`, unless Rust reserves that.
    pub fn variable(&mut self, wanted: &str) -> String {
        match identifier(wanted) == wanted {
            true => self.fresh(wanted.to_owned()),
            false => self.fresh("it".to_owned()),
        }
    }

    /// `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free.
    pub fn fresh(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.get_mut(&wanted).expect("it was tried first");
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.reserve(&name);
        name
    }
}

fn begins_with_a_letter(name: &str) -> bool {
    name.trim_start_matches('_')
        .starts_with(char::is_alphabetic)
}

/// Words for any `text`, with `_` between: its own, or else the names of its signs.
pub fn words(text: &str) -> String {
    let is_in_word = |c: char| c.is_alphanumeric() && is_xid_continue(c);
    let words = text.split(|c| !is_in_word(c)).filter(|it| !it.is_empty());
    match words.collect::<Vec<_>>().join("_") {
        _ if text.is_empty() => "empty".to_owned(),
        joined if joined.is_empty() => camel_case(text),
        joined => joined,
    }
}

/// The last word of any `text`, in lower case and with no number: `expr` of `AtomExpr2`.
pub fn last_word(text: &str) -> String {
    let snake = snake_case(&words(text));
    let mut words = snake
        .rsplit('_')
        .map(|it| it.trim_end_matches(char::is_numeric));
    let last = words.find(|word| word.starts_with(char::is_lowercase));
    last.unwrap_or("it").to_owned()
}

/// `FooBar` as `foo_bar`, and `HTTPHeader2` as `http_header2`.
pub fn snake_case(name: &str) -> String {
    let name = name.trim_start_matches("r#");
    let characters: Vec<char> = match name.chars().all(is_xid_continue) {
        true => name.chars().collect(),
        false => words(name).chars().collect(),
    };
    let mut snake = String::new();
    for (place, &character) in characters.iter().enumerate() {
        let is_before_lower = characters.get(place + 1).is_some_and(|c| c.is_lowercase());
        let begins_word = match characters[..place].last() {
            None | Some('_') => false,
            Some(previous) => previous.is_lowercase() || is_before_lower,
        };
        if character.is_uppercase() && begins_word {
            snake.push('_');
        }
        snake.extend(character.to_lowercase());
    }
    snake
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_are_snake_case_and_distinct() {
        let mut names = Names::for_rules();
        let wanted = "FooBar HTTPHeader2 Type_ r#Type Foo_Bar foo_bar_2 K Comma<T> __ _1 ÉtéÀ";
        let given: Vec<_> = wanted.split(' ').map(|it| names.rule(it)).collect();
        assert_eq!(
            given.join(" "),
            "foo_bar http_header2 type_ type foo_bar_2 foo_bar_2_2 k_2 comma_t \
             rule___ rule__1 été_à"
        );
    }

    #[test]
    fn tokens_are_upper_case_and_distinct() {
        let mut names = Names::default();
        let wanted = [
            "StartModule",
            "int",
            "INT",
            "UTF8",
            "a b-c",
            "<=",
            "1st",
            "名",
        ];
        assert_eq!(
            wanted.map(|it| names.token(it)).join(" "),
            "START_MODULE INT INT_2 UTF8 A_B_C LESS_EQUALS TOKEN_1ST TOKEN_名"
        );
    }
}
