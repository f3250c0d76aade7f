//! Lifetimes, type parameters and value parameters of a grammar.

use std::cell::{Cell, RefCell};

use hop_generated_tests::generic::{Builder, Names, built, expanded};

struct Printer;

impl<'ast> Builder<'ast> for Printer {
    type Node = String;

    fn leaf(&self, name: &str) -> String {
        name.to_owned()
    }

    fn add(&self, left: String, place: usize, right: String) -> String {
        format!("({left} +{place} {right})")
    }
}

#[test]
fn actions_see_types_constants_and_parameters() {
    let (names, mut seen) = (&mut Names(&["a", "b"]), 0);
    let sum = built::sum().parse_with::<_, (), 10>("a + [b, a] + b", &Printer, names, 2, &mut seen);
    assert_eq!(sum.unwrap(), "((a +20 b) +110 b)");
    assert_eq!(seen, 8);

    let parser = expanded::sum();
    let (sum, errors) = parser.parse_recovering_with::<_, u8, 1>("a +", &Printer, names, 0, &mut 0);
    assert_eq!((sum.is_some(), errors.len()), (true, 1));
    assert_eq!(parser.tree("a").unwrap().root().text(), "a");
}

/// Keeps texts for as long as it lives.
#[derive(Default)]
struct Arena {
    slots: [std::cell::OnceCell<String>; 8],
    used: Cell<usize>,
}

impl Arena {
    fn keep(&self, text: &str) -> &str {
        let slot = &self.slots[self.used.replace(self.used.get() + 1)];
        slot.get_or_init(|| text.to_owned())
    }
}

struct Context<'a> {
    arena: &'a Arena,
    log: &'a RefCell<Vec<&'a str>>,
}

mod kept {
    hop_macros::hop_grammar! {
        state super::Context<'a>;
        skip " ";
        token WORD = r"[a-z]+";

        pub words -> Vec<&'a str> = word*;
        word -> &'a str = text:WORD => {
            let word = state.arena.keep(text);
            state.log.borrow_mut().push(word);
            word
        };
    }
}

#[test]
fn the_state_declares_its_lifetime_and_a_value_outlives_the_text() {
    let (arena, log) = (&Arena::default(), &RefCell::default());
    let text = String::from("to be");
    let words = kept::words().parse_with(&text, &mut Context { arena, log });
    drop(text);
    assert_eq!(words.unwrap(), ["to", "be"]);
    assert_eq!(*log.borrow(), ["to", "be"]);
}

mod parsed {
    hop_macros::hop_grammar! {
        grammar<T: std::str::FromStr>;
        error T::Err;
        skip " ";
        token NUMBER = r"[0-9.]+";

        pub numbers -> Vec<T> = number*;
        number -> T = text:NUMBER =>? { text.parse() };
    }
}

#[test]
fn the_caller_chooses_a_type() {
    assert_eq!(parsed::numbers().parse::<f32>("1.5 2"), Ok(vec![1.5, 2.0]));
    let error = parsed::numbers().parse::<u8>("1 2.5").unwrap_err();
    assert_eq!(error.span(), 2..5);
    assert_eq!(error.into_action_error(), "2.5".parse::<u8>().err());
}
