//! The error of a grammar that reached a limit.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::network::{Extent, TooLarge};

const USE_REPEATS: &str = "look for long runs of optional parts and for rules that are used many \
                           times over;\n\
                           write them as repeats, and check their number and order in an action";

/// The error for a limit that was passed.
pub fn too_large(grammar: &Grammar, error: TooLarge) -> Diagnostic {
    let (rule, what) = (&grammar.rules[error.rule], error.what);
    match error.extent {
        Extent::Rule => Diagnostic::error("too-large", format!("`{}` needs {what}", rule.name))
            .at(rule.span, "the limit was reached in this rule")
            .help(USE_REPEATS),
        Extent::Grammar => {
            Diagnostic::error("too-large", format!("all the rules together need {what}"))
                .at(rule.span, "no rule needs more than this one")
                .help(USE_REPEATS)
        }
        Extent::Search => Diagnostic::error("too-large", format!("the grammar needs {what}"))
            .at(rule.span, "the limit is for this rule and all that it uses")
            .help("the work grows with the order and with the number of tokens: lower either"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::{Levels, Lowering};
    use crate::network::{Growth, show};

    #[test]
    fn the_limit_for_all_rules_is_not_blamed_on_the_one_that_passed_it() {
        let grammar = show::grammar(r#"pub large = "a" "b" "c" "d" small; small = "e";"#);
        let network = Lowering::new(&grammar).network(Levels::Expanded).unwrap();
        let [large, small, _root] = network.rules.as_slice() else {
            panic!("{network:?}");
        };
        let mut growth = Growth::default();
        for _ in 0..120_000 {
            growth.count(large).unwrap();
        }
        let error = too_large(&grammar, growth.count(small).unwrap_err());
        assert_eq!(
            error.message,
            "all the rules together need more than 600,000 transitions"
        );
        assert_eq!(error.labels[0].0, grammar.rules[large.origin].span);
    }
}
