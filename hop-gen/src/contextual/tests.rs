//! Runs the automaton on the examples of `README.md`, and shows each mending at work.

use std::fmt::Write;

use super::automaton::{Automaton, ContextId, Letter, Move};
use super::places::Places;
use super::{Dilemma, Obstacle, automaton};
use crate::collections::graph::set;
use crate::fit::{self, Misfit};
use crate::forms::{Failure, Form, Rewriter};
use crate::grammar::Grammar;
use crate::network::{Network, TerminalId, show};
use crate::tables::steps::{self, Calls};

/// The outcome of the first construction, before any mending.
fn unmended(grammar: &Grammar) -> (Network, Result<Automaton, Obstacle>) {
    let mut rewriter = Rewriter::new(grammar);
    let network = rewriter.network(Form::Contextual).unwrap();
    let gaps = &mut rewriter.lowering.gaps;
    let attached = steps::advance(&steps::attach(&network, Calls::Marked, gaps), gaps).unwrap();
    let (outcome, _) = automaton(&attached, &[], super::MAX_WORK, gaps);
    (attached, outcome)
}

/// The automaton in the middle of an input.
struct Run<'a> {
    grammar: &'a Grammar,
    places: Places<'a>,
    automaton: &'a Automaton,
    context: ContextId,
    /// Each with the number of tokens before it.
    callers: Vec<(ContextId, usize)>,
    read: usize,
}

impl<'a> Run<'a> {
    fn find(&self, context: ContextId, letter: Letter) -> Option<&'a Move> {
        let context = &self.automaton.contexts[context];
        let shared = context.prediction.map(|it| &self.automaton.predictions[it]);
        let mut moves = context.moves.iter().chain(shared.into_iter().flatten());
        moves.find(|it| it.letter == letter)
    }

    fn enter(&mut self, context: ContextId, pops: u16) {
        self.context = context;
        self.callers
            .truncate(self.callers.len() - usize::from(pops));
    }

    /// Makes one move, and names it.
    fn step(&mut self, terminal: TerminalId) -> &'static str {
        let context = &self.automaton.contexts[self.context];
        let mut reductions = context.reduction.iter().chain(&context.carries);
        if let Some(reduction) = reductions.find(|it| it.terminals.contains(terminal)) {
            let class = &self.automaton.classes[reduction.class];
            let (caller, _) = self.callers[self.callers.len() - 1 - usize::from(class.depth)];
            let call = self.find(caller, Letter::Class(reduction.class)).unwrap();
            self.enter(call.to, call.pops);
            return if class.carried.is_empty() {
                "reduce"
            } else {
                "carry"
            };
        }
        let Some(shift) = self.find(self.context, Letter::Terminal(terminal)) else {
            let rest = context.rest.as_ref().unwrap();
            self.enter(rest.context, rest.pops);
            return "drop";
        };
        if shift.pushes {
            self.callers.push((self.context, self.read));
        }
        self.read += 1;
        self.enter(shift.to, 0);
        if shift.pushes { "push" } else { "shift" }
    }

    /// Each group, as the token at which it began and its rules.
    fn groups(&self) -> String {
        let members = &self.automaton.contexts[self.context].members;
        let mut shown = Vec::new();
        for group in members.chunk_by(|a, b| a.depth == b.depth) {
            let Some(caller) = self.callers.iter().rev().nth(group[0].depth.into()) else {
                shown.push("root".to_owned());
                continue;
            };
            let names = group.iter().map(|member| {
                let rule = &self.places.network.rules[self.places[member.place].rule];
                self.grammar.rules[rule.origin].name.as_str()
            });
            shown.push(format!("{}: {}", caller.1 + 1, set(names).join(", ")));
        }
        shown.join("   ")
    }
}

/// Checks that the README has `text`, and the run of its automaton on the literals of `input`.
fn check_readme(text: &str, input: &str) {
    let grammar = &show::grammar(text);
    let (attached, Ok(automaton)) = &unmended(grammar) else {
        panic!("the example has an obstacle");
    };
    let mut run = Run {
        grammar,
        places: Places::new(attached),
        automaton,
        context: automaton.roots[0],
        callers: Vec::new(),
        read: 0,
    };
    let mut table = "token  move    groups\n".to_owned();
    for (place, word) in input.split(' ').enumerate() {
        let name = format!("\"{word}\"");
        let kind = grammar.tokens.iter().position(|it| it.name == name);
        while run.read == place {
            let name = run.step(TerminalId(kind.unwrap() as u32));
            writeln!(table, "{} {word}    {name:8}{}", place + 1, run.groups()).unwrap();
        }
    }
    let readme = include_str!("README.md");
    assert!(readme.contains(text), "the README lacks\n{text}");
    assert!(readme.contains(&table), "the README lacks\n{table}");
}

#[test]
fn handles_that_begin_at_different_tokens_are_groups() {
    let text = r#"pub s = x | y;
x = "a" x "b" | "c";
y = "a" "a" y "d" | "e";"#;
    check_readme(text, "a a a a e d d");
}

#[test]
fn a_conflict_is_carried_until_a_later_token_settles_it() {
    let text = r#"pub stmt = type "x" ";" | expr ";";
type = "x" ++ ".";
expr = expr "." "x" | "x";"#;
    check_readme(text, "x . x . x x ;");
}

fn divergence(text: &str) -> super::Divergence {
    match unmended(&show::grammar(text)).1 {
        Err(Obstacle::Divergence(divergence)) => *divergence,
        _ => panic!("no divergence in {text}"),
    }
}

fn mended(text: &str) -> Result<(), Misfit> {
    let grammar = show::grammar(text);
    fit::in_form(&mut Rewriter::new(&grammar), Form::Contextual, None).map(drop)
}

#[test]
fn palindromes_diverge_and_cannot_be_mended() {
    let text = r#"pub s = "a" s "a" | "b" s "b" | "a" "a" | "b" "b";"#;
    let Err(Misfit::Form(Failure::Dilemmas(dilemmas))) = mended(text) else {
        panic!("there is no dilemma");
    };
    let Dilemma { point, sides, .. } = &dilemmas[0];
    assert_eq!(sides[0].tokens[..=*point], sides[1].tokens[..=*point]);
    assert_eq!(sides[0].matched.end, *point);
}

#[test]
fn right_recursion_beside_a_repeat_is_inlined() {
    let text = r#"pub s = dotted "!" | "x" ++ "." "?"; dotted = "x" "." dotted | "x";"#;
    assert_eq!(divergence(text).nested.len(), 1);
    mended(text).unwrap();
}

#[test]
fn items_that_overlap_are_inlined() {
    let text = r#"pub s = left+ "!" | "a" right+ "?"; left = "a" "b"; right = "b" "a";"#;
    assert!(!divergence(text).nested.is_empty());
    mended(text).unwrap();
}

/// In `( - - n m`, "x" ends a `pair` and "y" a `last`. After "[" it is the other way round. With
/// those merged, both seem to end before either token. LALR(1) stops there.
#[test]
fn a_conflict_of_merged_lookaheads_is_carried_too() {
    let text = r#"pub s = "(" one "x" | "(" two "y" | "[" one "y" | "[" two "x";
        one = "-" one | pair;
        two = "-" two | "n" last;
        pair = "n" "m";
        last = "m";"#;
    let (_, Ok(automaton)) = unmended(&show::grammar(text)) else {
        panic!("there is an obstacle");
    };
    assert!(automaton.contexts.iter().any(|it| !it.carries.is_empty()));
}

#[test]
fn two_ways_to_one_member_give_a_sentence() {
    let grammar = show::grammar(r#"pub e = e "+" e | "n";"#);
    let Err(Obstacle::Ambiguous(sentences)) = unmended(&grammar).1 else {
        panic!("no ambiguity was found");
    };
    let names = sentences[0]
        .tokens
        .iter()
        .map(|it| &*grammar.tokens[*it].name);
    assert_eq!(String::from_iter(names).replace('"', ""), "n+n+n");
}
