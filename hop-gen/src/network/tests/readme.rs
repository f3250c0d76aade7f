//! The listings of `network/README.md` are what the generator makes.

use std::fmt::Write;

use hop_runtime::internal::Input;

use crate::forms::{Form, Rewriter};
use crate::network::marks::{Child, GapId, Gaps, Key, Mark, VariantsId};
use crate::network::{Network, StateId, Symbol, show};
use crate::pipeline;

const SUM: &str = "pub sum = sum \"+\" \"n\" | \"n\";\n";
const LEVELS: &str = "pub e = %left e \"+\" e > %left e \"*\" e > \"n\";\n";
const SHARED: &str = r#"pub sum = sum "+" term | term;
term = "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m";
"#;
const HIDDEN: &str = "pub list = marker list \"x\" | \"x\";\nmarker = ;\n";

#[track_caller]
fn assert_shown(listing: &str) {
    let readme = include_str!("../README.md").replace("\r\n", "\n");
    let fence = format!("```text\n{listing}```");
    assert!(readme.contains(&fence), "the README lacks:\n{listing}");
}

fn listing(text: &str, form: Form) -> String {
    let grammar = show::grammar(text);
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewriter.network(form).unwrap();
    show::network(&network, &rewriter.lowering)
}

/// The tree that the real parser gives in the bracketed form.
fn real_tree(text: &str, input: &str) -> String {
    let compiled = pipeline::in_form(show::grammar(text), Form::Bracketed).unwrap();
    let start = compiled.grammar.starts().next().unwrap();
    let tree = compiled.tree(start, Input::Text(input)).unwrap();
    tree.to_string()
}

enum Entry {
    Frame,
    Deferred(VariantsId, u32),
}

/// The walk as the README tells it. It writes a node as parentheses around its tokens.
#[derive(Default)]
struct Walk {
    stack: Vec<Entry>,
    output: String,
    /// Where each open frame starts in `output`, and where the last token and node do.
    frames: Vec<usize>,
    last_token: usize,
    last_node: usize,
}

impl Walk {
    fn run(&mut self, gap: GapId, gaps: &Gaps) {
        for &mark in &gaps[gap].marks {
            match mark {
                Mark::Wrap(_, Child::Token) => self.open(self.last_token),
                Mark::Wrap(_, Child::Node) => self.open(self.last_node),
                Mark::Close(_) => {
                    assert!(matches!(self.stack.pop(), Some(Entry::Frame)));
                    self.last_node = self.frames.pop().unwrap();
                    self.output.push(')');
                }
                Mark::Defer(variants, Key::Fixed(key)) => {
                    self.stack.push(Entry::Deferred(variants, key));
                }
                Mark::Unwind(Key::Fixed(most)) => {
                    while let Some(&Entry::Deferred(variants, key)) = self.stack.last()
                        && key <= most
                    {
                        self.stack.pop();
                        self.run(gaps.variants()[variants][0], gaps);
                    }
                }
                _ => panic!("the traces have no {mark:?}"),
            }
        }
    }

    fn open(&mut self, start: usize) {
        self.stack.push(Entry::Frame);
        self.frames.push(start);
        self.output.insert(start, '(');
    }

    fn read(&mut self, token: char) {
        if !self.output.is_empty() {
            self.output.push(' ');
        }
        self.last_token = self.output.len();
        self.output.push(token);
    }

    fn stack(&self) -> String {
        let names = self.stack.iter().map(|entry| match entry {
            Entry::Frame => "frame".to_owned(),
            Entry::Deferred(_, key) => key.to_string(),
        });
        Vec::from_iter(names).join(" ")
    }
}

/// The gap before each character of `input` in a rule with no call, and then the exit's.
fn path(network: &Network, input: &str, name: impl Fn(Symbol) -> String) -> Vec<(char, GapId)> {
    let states = &network.rules.as_slice()[0].states;
    let mut at = StateId::START;
    let mut path = Vec::new();
    for token in input.chars() {
        let mut edges = states[at].edges.iter();
        let edge = edges.find(|it| name(it.symbol).contains(token)).unwrap();
        path.push((token, edge.gap));
        at = edge.to;
    }
    path.push(('#', states[at].exits[0]));
    path
}

/// A row for each token of `input` in the bracketed form. The result is checked against the parser.
fn trace(text: &str, input: &str) -> String {
    let grammar = show::grammar(text);
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewriter.network(Form::Bracketed).unwrap();
    let mut walk = Walk::default();
    let mut rows = vec![["reads", "marks", "stack", "output"].map(String::from)];
    for (token, gap) in path(&network, input, |it| show::symbol(&network, it, &grammar)) {
        walk.run(gap, &rewriter.lowering.gaps);
        if token != '#' {
            walk.read(token);
        }
        let marks = show::gap(gap, &rewriter.lowering);
        rows.push([token.into(), marks, walk.stack(), walk.output.clone()]);
    }

    let node = format!("({} ", grammar.rules.as_slice()[0].name);
    let unnamed = real_tree(text, input).replace(&node, "(").replace('"', "");
    assert_eq!(walk.output, unnamed);

    let [a, b, c] = [0, 1, 2].map(|it| rows.iter().map(|row| row[it].len()).max().unwrap());
    let mut table = String::new();
    for [token, marks, stack, output] in rows {
        writeln!(table, "{token:a$}  {marks:b$}  {stack:c$}  {output}").unwrap();
    }
    table
}

#[test]
fn marks() {
    assert_shown(SUM);
    assert_shown(&listing(SUM, Form::AsWritten));
    assert_shown(&listing(SUM, Form::Bracketed));
    assert_shown(&trace(SUM, "n+n"));
}

#[test]
fn deferring() {
    assert_shown(LEVELS);
    assert_shown(&listing(LEVELS, Form::Bracketed));
    assert_shown(&trace(LEVELS, "n+n*n+n"));
}

#[test]
fn variants() {
    assert_shown(SHARED);
    let listing = listing(SHARED, Form::Bracketed);
    assert_shown(&listing[listing.find("  13 ").unwrap()..]);
}

#[test]
fn hoisting() {
    assert_shown(HIDDEN);
    assert_shown(&listing(HIDDEN, Form::AsWritten));
    assert_shown(&listing(HIDDEN, Form::Bracketed));
    assert_shown(&(real_tree(HIDDEN, "xxx") + "\n"));
}
