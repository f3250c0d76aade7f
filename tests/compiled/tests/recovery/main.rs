//! The values that generated parsers recover from damaged input, against a plain reading.

mod oracle;

use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug};
use std::ops::Range;

use hop_reference::random::Family;
use hop_reference::{Grammar, Parser, Rng, Verdict, observe};
use hop_runtime::{ErrorKind, Event, Rule, Threads, Tree};
use oracle::{Oracle, Outcome, Token};

thread_local! {
    /// The result of each block that has run.
    static CALLS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    /// How many values have been made and not dropped.
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// An action's name, span and bindings.
struct Value(String);

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

type State<'a> = Option<&'a mut Vec<String>>;

fn act(name: &str, span: Range<usize>, bindings: &[&dyn Debug], _: State) -> Value {
    let value = format!("{name}@{span:?}{bindings:?}");
    CALLS.with_borrow_mut(|calls| calls.push(value.clone()));
    ALIVE.set(ALIVE.get() + 1);
    Value(value)
}

/// Whether a fallible action fails on this span.
fn fails(span: &Range<usize>) -> bool {
    (span.start + span.end) % 7 == 3
}

fn attempt(
    name: &str,
    span: Range<usize>,
    bindings: &[&dyn Debug],
    state: State,
) -> Result<Value, String> {
    let value = act(name, span.clone(), bindings, state);
    if fails(&span) {
        return Err(value.0.clone());
    }
    Ok(value)
}

/// An error's kind and span.
type Fault = (ErrorKind, Range<usize>);

/// The value as `Debug` prints it, and the errors.
type Recovered = (Option<String>, Vec<Fault>);

/// The tokens of a recovered tree, each with its name.
type Sentence = Vec<(String, Token)>;

/// One generated parser.
struct Case {
    family: Family,
    seed: u64,
    /// The tokens that were made named ones.
    named: &'static [usize],
    /// The rules that were given `%error`.
    catching: &'static [&'static str],
    source: &'static str,
    tree: fn(&str) -> String,
    recover: fn(&str) -> (Sentence, Vec<Fault>),
    parse: fn(&str) -> Result<String, Fault>,
    parse_recovering: fn(&str, Threads) -> Recovered,
}

fn faults<E>(errors: Vec<hop_runtime::Error<E>>) -> Vec<Fault> {
    errors.iter().map(|it| (it.kind(), it.span())).collect()
}

fn sentence<R: Rule>(tree: &Tree<R>) -> Sentence {
    let (mut tokens, mut follows_error) = (Vec::new(), false);
    for event in tree.root().events() {
        match event {
            Event::Error(_) => follows_error = true,
            Event::Token(token) => {
                let facts = Token {
                    span: token.span(),
                    is_missing: token.is_missing(),
                    is_named: !token.name().starts_with('"'),
                    follows_error: std::mem::take(&mut follows_error),
                };
                tokens.push((token.name().to_owned(), facts));
            }
            _ => {}
        }
    }
    tokens
}

macro_rules! call {
    (plain, $parser:expr, $plain:ident | $with:ident, $text:ident) => {
        $parser.$plain($text)
    };
    (with, $parser:expr, $plain:ident | $with:ident, $text:ident) => {
        $parser.$with($text, &mut Vec::new())
    };
}

macro_rules! case {
    (
        $module:ident::$start:ident, $state:ident, $family:expr, $seed:expr,
        $named:expr, $catching:expr, $source:expr
    ) => {
        Case {
            family: $family,
            seed: $seed,
            named: &$named,
            catching: &$catching,
            source: $source,
            tree: |text| observe::result(&$module::$start().tree(text)),
            recover: |text| {
                let (tree, errors) = $module::$start().recover(text);
                (sentence(&tree), faults(errors))
            },
            parse: |text| {
                let value = call!($state, $module::$start(), parse | parse_with, text);
                let value = value.map(|value| format!("{value:?}"));
                value.map_err(|error| (error.kind(), error.span()))
            },
            parse_recovering: |text, threads| {
                let parser = $module::$start().with_schedule(threads);
                let (value, errors) = call!(
                    $state,
                    parser,
                    parse_recovering | parse_recovering_with,
                    text
                );
                (value.map(|value| format!("{value:?}")), faults(errors))
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/recovering.rs"));

impl Case {
    /// Its grammar, with the tokens named as Hop's parser has them.
    fn renamed(&self, grammar: &Grammar) -> Grammar {
        let mut renamed = grammar.clone();
        for token in self.named {
            renamed.tokens[*token] = format!("T{token}");
        }
        renamed
    }

    /// What the repaired `sentence` of `text` must give.
    fn expected(
        &self,
        (grammar, parser): (&Grammar, &Parser),
        text: &str,
        sentence: Sentence,
    ) -> Outcome {
        let kind = |name: &String| grammar.tokens.iter().position(|it| it == name).unwrap();
        let (names, tokens): (Vec<_>, Vec<_>) = sentence.into_iter().unzip();
        let Verdict::Sentence(decisions) = parser.parse(&Vec::from_iter(names.iter().map(kind)))
        else {
            panic!("{text:?} was repaired to no sentence of\n{}", self.source);
        };
        let oracle = Oracle {
            grammar,
            catching: self.catching,
            text,
            tokens: &tokens,
            decisions: decisions.iter(),
            place: 0,
            outcome: Outcome::default(),
        };
        oracle.run()
    }

    /// Checks all that is promised of one input, and returns what it gave.
    fn check(&self, reference: (&Grammar, &Parser), text: &str, threads: Threads) -> Outcome {
        let about = format!("{text:?} by\n{}", self.source);
        let (sentence, syntax_errors) = (self.recover)(text);
        let expected = self.expected(reference, text, sentence);

        let plain = (self.parse)(text);
        CALLS.take();
        let (value, errors) = (self.parse_recovering)(text, threads);
        assert_eq!(ALIVE.get(), 0, "{about}");
        match plain {
            Ok(plain) => assert_eq!((&value, errors.len()), (&Some(plain), 0), "{about}"),
            Err(first) => assert_eq!(errors.first(), Some(&first), "{about}"),
        }
        let (of_syntax, of_actions) = errors.split_at(syntax_errors.len());
        assert_eq!(of_syntax, syntax_errors, "{about}");
        assert!(of_actions.iter().all(|it| it.0 == ErrorKind::Action));
        let outcome = Outcome {
            value,
            calls: CALLS.take(),
            failures: of_actions.iter().map(|it| it.1.clone()).collect(),
        };
        assert_eq!(outcome, expected, "{about}");
        outcome
    }
}

#[test]
fn values_calls_and_errors_of_damaged_input() {
    let (mut caught, mut valueless, mut failed_twice) = (0, 0, 0);
    for case in CASES {
        let (grammar, rng) = (
            case.family.grammar(case.seed),
            &mut Rng::with_seed(case.seed),
        );
        let renamed = case.renamed(&grammar);
        let parser = Parser::new(&renamed, 0);
        for mut tokens in parser.sentences((1..=24).map(|size| 2 * size), rng) {
            // `%error` shows in no tree.
            let valid = grammar.write(tokens.clone(), rng);
            let tree = parser.expectation(&valid, &parser.parse(&tokens));
            assert_eq!((case.tree)(&valid.text), tree, "{}", case.source);

            for _ in 0..4 {
                let text = grammar.write(tokens.clone(), rng).text;
                let threads = Threads::new(rng.usize(1..3), Some(rng.usize(1..9)));
                let outcome = case.check((&renamed, &parser), &text, threads);
                caught += usize::from(outcome.calls.iter().any(|it| it.contains(".error")));
                valueless += usize::from(outcome.value.is_none());
                failed_twice += usize::from(outcome.failures.len() > 1);
                tokens = grammar.mutate(tokens, rng);
            }
        }
    }
    assert!(
        CASES.len() >= 10 && caught > 100 && valueless > 50 && failed_twice > 20,
        "{} parsers: {caught} caught, {valueless} with no value, {failed_twice} failed twice",
        CASES.len()
    );
}
