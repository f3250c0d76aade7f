//! The macro among the names around its call.
#![deny(warnings)]

use hop_macros::hop_grammar;

mod ast {
    #[derive(Debug, PartialEq)]
    pub struct Rule {
        pub name: String,
    }

    #[derive(Debug, PartialEq)]
    pub struct Sheet(pub Vec<Rule>);
}

hop_grammar! { pub s = "outer"; }

#[test]
fn a_function_may_hold_a_grammar_and_its_types() {
    use std::collections::BTreeSet;

    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Sign {
        Plus,
        Minus,
    }

    fn one(_: &str) -> usize {
        1
    }

    hop_grammar! {
        //! Signs.
        /*! In a set. */
        use Sign::*;
        skip "#" scan one;
        pub s -> BTreeSet<Sign> = mut signs:sign* => { signs.drain(..).collect() };
        //! Rust would refuse this one.
        sign -> Sign = "+" => { Plus } | "-" => { Minus };
    }
    assert_eq!(s().parse("-#+-"), Ok(BTreeSet::from([Plus, Minus])));
    assert_eq!(s().tree("").unwrap().root().rule(), Rule::S);
    assert!(self::s().parse("outer").is_ok());
}

#[test]
fn a_method_or_a_closure_may_name_a_file() {
    let count = |text| {
        hop_grammar!("tests/pairs.hop");
        pairs().parse(text).unwrap().len()
    };
    assert_eq!(count("a=b c=d"), 2);
}

#[test]
fn a_glob_around_the_call_has_the_rule_that_the_grammar_builds() {
    mod g {
        use crate::ast::*;
        hop_macros::hop_grammar! {
            pub rule -> Rule = name:"a" => { Rule { name: name.into() } };
        }
    }
    assert_eq!(g::rule().parse("a").unwrap().name, "a");
}

#[test]
fn a_glob_that_begins_with_a_plain_word_does_not_clash() {
    mod g {
        use crate::ast;
        hop_macros::hop_grammar! {
            use ast::*;
            pub sheet -> Sheet = rules:rule* => { Sheet(rules) };
            rule -> Rule = name:"a" => { Rule { name: name.into() } };
        }
    }
    assert_eq!(g::sheet().parse("aa").unwrap().0.len(), 2);
    assert_eq!(g::Rule::Sheet.name(), "sheet");
}

#[test]
fn the_module_keeps_its_own_items_and_gets_the_grammars_imports() {
    mod g {
        #[derive(Debug, PartialEq)]
        pub struct TokenKind;

        hop_macros::hop_grammar! {
            use super::ast::{self, *};
            use std::rc::Rc;
            pub s -> (TokenKind, Rc<Sheet>) = "a" => { (TokenKind, Rc::new(ast::Sheet(vec![]))) };
        }

        pub fn empty() -> Rc<Sheet> {
            Rc::new(ast::Sheet(Vec::new()))
        }
    }
    assert_eq!(g::s().parse("a"), Ok((g::TokenKind, g::empty())));
    assert_eq!(g::Rule::S.name(), "s");
}

#[test]
fn a_state_may_be_any_type_that_follows_mut() {
    mod opaque {
        hop_macros::hop_grammar! {
            state impl Extend<char>;
            pub s = "a" => { state.extend(['a']) };
        }
    }
    mod object {
        hop_macros::hop_grammar! {
            state dyn FnMut(&'input str) + Send;
            pub s = a:"a" => { state(a) };
        }
    }
    let mut text = String::new();
    opaque::s().parse_with("a", &mut text).unwrap();
    let mut push = |more| text += more;
    object::s().parse_with("a", &mut push).unwrap();
    assert_eq!(text, "aa");
}
