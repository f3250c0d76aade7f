//! The tables of small grammars, spelled out. The runtime's docs follow these examples.

use std::fmt::Write;

use hop_runtime::internal::layout::{
    Cell, Cells, Choices, Label, Leaf, Link, Move, Op, Operation, Output, Relation, TokenBits,
    Variants,
};
use hop_runtime::internal::{Numbers, Tables};

use super::limit::Limit;
use super::ops::Steps;
use super::recognizer::Recognizer;
use super::{chains, steps, validate};
use crate::forms::{Form, Rewriter};
use crate::grammar::Grammar;
use crate::network::marks::{Key, Mark};
use crate::network::{NonterminalId, StateId, show};
use crate::pipeline;

/// At order 3, `key` and `value` would be inlined, and there would be no call to show.
const RANKS: &str = r#"
    k = 5;
    pub line = "(" key ")" "=" | "(" value ")" "!";
    key = NAME;
    value = NAME;
"#;

const DEFERRED: &str = r#"pub sum = %left sum "+" sum > %left sum "*" sum > NAME;"#;

const HOISTED: &str = "pub list = marker list NAME | NAME; marker = ;";

fn grammar(rules: &str) -> Grammar {
    show::grammar(&format!(r#"token NAME = r"[a-z]+"; {rules}"#))
}

fn tables(rules: &str, form: Form) -> Tables {
    let tables = pipeline::in_form(grammar(rules), form).unwrap().tables;
    assert_eq!(validate(&tables), Ok(()));
    tables
}

/// The tree operations of a step.
fn step(tables: &Tables, number: u16) -> String {
    let table = tables.tree_ops.as_chunks().0;
    let ops: Vec<Op> = table.iter().copied().map(Op::decode).collect();
    let mut words = Vec::new();
    for (_, op) in Op::chain(&ops, number) {
        words.extend(op.before.then(|| "pass".to_owned()));
        words.extend(operation(tables, op.operation(Output::Tree)));
        words.extend(op.after.then(|| "pass".to_owned()));
    }
    words.join(", ")
}

fn operation(tables: &Tables, operation: Operation) -> Option<String> {
    let label = |index: u16| {
        let label = Label::read(&tables.labels, index.into());
        let rule = tables.rule_names.get(label.rule.into());
        format!("{rule}/{}", label.alternative)
    };
    Some(match operation {
        Operation::Pass => return None,
        Operation::Open => "open".to_owned(),
        Operation::WrapToken => "wrap token".to_owned(),
        Operation::WrapNode => "wrap node".to_owned(),
        Operation::CloseNode { label: index } => format!("close {}", label(index)),
        Operation::StampToken(stamp) => {
            let leaf = TokenBits(0).with(stamp).leaf().expect("no field is named");
            format!("leaf {}", label(Leaf::read(&tables.leaves, leaf).label))
        }
        Operation::Defer { variants, key } => {
            let first = Variants(&tables.variants).step(variants, 0);
            format!("defer {key} {{{}}}", step(tables, first))
        }
        Operation::Unwind { key } => format!("unwind {key}"),
        Operation::Hoist { step: inner } => format!("hoist {{{}}}", step(tables, inner)),
        other => format!("{other:?}"),
    })
}

/// A record's step, or a line for each of its choices.
fn record(tables: &Tables, record: u16) -> String {
    if tables.choices.is_empty() {
        return format!(" {{{}}}\n", step(tables, record));
    }
    let choices = Choices::new(&tables.choices);
    let mut text = "\n".to_owned();
    for rank in 0..choices.ranks(record) {
        let choice = choices.get(record, rank);
        let link = match choice.link {
            Link::Plain => format!("then rank {}", choice.previous),
            Link::Call { caller } => format!("then rank {}, keep {caller}", choice.previous),
            Link::Begin => "then the kept rank".to_owned(),
        };
        writeln!(
            text,
            "  rank {rank} {{{}}} {link}",
            step(tables, choice.step)
        )
        .unwrap();
    }
    text
}

/// The moves and the exit of each state that can be reached, with the root as 0.
fn states(tables: &Tables) -> String {
    let letter = |column: u16| match tables.columns.iter().position(|it| *it == column) {
        Some(kind) => tables.token_names.get(kind).to_owned(),
        None => format!("class {}", column - tables.width),
    };
    let cells = Cells::new(&tables.cells);
    let mut found = vec![tables.roots[0]];
    let mut text = String::new();
    let number = |state: u32, found: &mut Vec<u32>| {
        if !found.contains(&state) {
            found.push(state);
        }
        found.iter().position(|it| *it == state).unwrap()
    };
    for &start in tables.starts.iter().filter(|state| **state != 0) {
        number(start, &mut found);
    }
    let mut from = 0;
    while let Some(&state) = found.get(from) {
        for it in (0..tables.width + 8).filter_map(|column| cells.next(state, column)) {
            let (letter, to) = (letter(it.column), number(it.next, &mut found));
            write!(text, "{from} {letter} -> {to}{}", record(tables, it.record)).unwrap();
        }
        let header = cells.header(state);
        if let Some(class) = header.class {
            let (class, record) = (letter(class), record(tables, header.record));
            write!(text, "{from} ends as {class}{record}").unwrap();
        }
        from += 1;
    }
    text
}

#[test]
fn ways_that_disagree_become_choices() {
    let expected = r#"
0 class 1 -> 3
  rank 0 {} then rank 0
1 "(" -> 4
  rank 0 {pass, wrap token} then the kept rank
2 NAME -> 5
  rank 0 {pass, leaf key/0} then the kept rank
  rank 1 {pass, leaf value/0} then the kept rank
3 end of input -> 6
  rank 0 {pass} then rank 0
4 class 0 -> 7
  rank 0 {} then rank 0, keep 0
  rank 1 {} then rank 1, keep 0
5 ends as class 0
  rank 0 {} then rank 0
  rank 1 {} then rank 1
6 ends as class 2
  rank 0 {} then rank 0
7 ")" -> 8
  rank 0 {pass} then rank 0
  rank 1 {pass} then rank 1
8 "=" -> 9
  rank 0 {pass, close line/0} then rank 0
8 "!" -> 9
  rank 0 {pass, close line/1} then rank 1
9 ends as class 1
  rank 0 {} then rank 0
"#;
    assert_eq!(states(&tables(RANKS, Form::AsWritten)), expected[1..]);
}

#[test]
fn an_operator_defers_its_end_in_place_of_a_state() {
    let expected = r#"
0 class 0 -> 2 {}
1 NAME -> 3 {pass, leaf sum/2}
2 end of input -> 4 {pass}
3 "+" -> 1 {unwind 4, wrap node, pass, defer 4 {close sum/0}}
3 "*" -> 1 {unwind 3, wrap node, pass, defer 3 {close sum/1}}
3 ends as class 0 {unwind 4}
4 ends as class 1 {}
"#;
    assert_eq!(states(&tables(DEFERRED, Form::Bracketed)), expected[1..]);
}

#[test]
fn marks_before_a_left_recursive_call_are_hoisted() {
    let expected = "
0 class 0 -> 2 {}
1 NAME -> 3 {pass, leaf list/1}
1 class 0 -> 4 {}
2 end of input -> 5 {pass}
3 ends as class 0 {}
4 NAME -> 3 {hoist {open, close marker/0, wrap node}, pass, close list/0}
5 ends as class 1 {}
";
    assert_eq!(states(&tables(HOISTED, Form::AsWritten)), expected[1..]);
}

#[test]
fn marks_before_any_other_first_call_go_to_a_copy_of_the_callee() {
    let rules = r#"pub item = marker type NAME; type = "[" type "]" | "int"; marker = ;"#;
    assert!(!tables(rules, Form::AsWritten).hoists);
}

#[test]
fn marks_move_onto_terminals_and_then_as_early_as_they_can() {
    let grammar = grammar(r#"pub sum = "(" inner:sum ")" | NAME;"#);
    let mut rewriter = Rewriter::new(&grammar);
    let network = rewriter.network(Form::AsWritten).unwrap();
    let attached = steps::attach(&network, steps::Calls::Bare, &mut rewriter.lowering.gaps);
    let advanced = steps::advance(&attached, &mut rewriter.lowering.gaps).unwrap();
    let shown = [network, attached, advanced].map(|it| show::network(&it, &rewriter.lowering));
    let expected = r#"
sum:
  0 NAME -> 1
  0 "(" -> 2
  1 {wrap token, close sum} exit
  2 {wrap token} sum -> 3
  3 {name node inner} ")" -> 4
  4 {close sum} exit
sum:
  0 {take} NAME -> 1
  0 {take, wrap token} "(" -> 2
  1 {wrap token, close sum} exit
  2 sum -> 3
  3 {name node inner, take} ")" -> 4
  4 {close sum} exit
sum:
  0 {take, wrap token, close sum} NAME -> 1
  0 {take, wrap token} "(" -> 2
  1 exit
  2 sum -> 3
  3 {name node inner, take, close sum} ")" -> 1
"#;
    assert_eq!(shown.concat(), expected[1..]);
}

#[test]
#[should_panic = "terminals come before calls"]
fn the_recognizer_refuses_edges_out_of_order() {
    let grammar = grammar(r#"pub list = list "," NAME | NAME;"#);
    let mut network = Rewriter::new(&grammar).network(Form::AsWritten).unwrap();
    let start = &mut network.rules[NonterminalId(0)].states[StateId::START];
    start.edges.reverse();
    _ = Recognizer::starting_with(&network, |_| Vec::new());
}

#[test]
fn steps_share_tails_and_neighbours_pass_their_tokens() {
    use Operation::{Open, Pass, Unwind, WrapNode, WrapToken};

    let steps = [
        vec![],
        vec![Open, Pass, WrapNode],
        vec![Pass, WrapToken, WrapNode],
        vec![Unwind { key: 0 }, Pass],
    ];
    let table = chains::link(&steps).unwrap();
    let ops = table.as_chunks().0.iter().copied().map(Op::decode);
    let ops = ops.map(|op| (op.before, op.operation(Output::Tree), op.after, op.next));
    let expected = [
        (false, Pass, false, 0),
        (false, Open, true, 4),
        (true, WrapToken, false, 4),
        (false, Unwind { key: 0 }, false, 5),
        (false, WrapNode, false, 0),
        (false, Pass, true, 0),
    ];
    assert_eq!(Vec::from_iter(ops), expected);
}

#[test]
fn a_value_of_one_child_needs_no_frame() {
    let rules = r#"
        k = 5;
        pub outer -> u8 = it:same => { it + 1 };
        same -> u8 = inner;
        inner -> u8 = NAME => { 1 };
    "#;
    let tables = tables(rules, Form::AsWritten);
    let ops = tables.value_ops.as_chunks().0.iter();
    let operations = ops.map(|op| Op::decode(*op).operation(Output::Values));
    let (mut of_tokens, mut of_nodes) = (0, 0);
    for operation in operations {
        match operation {
            Operation::Pass => {}
            Operation::TokenValue { .. } => of_tokens += 1,
            Operation::NodeValue { .. } => of_nodes += 1,
            other => panic!("{other:?} has a frame"),
        }
    }
    assert_eq!((of_tokens, of_nodes), (1, 1));
}

#[test]
fn one_operation_too_many_is_a_limit() {
    let mut steps = vec![Vec::new(); 31_999];
    steps[1] = vec![Operation::Open, Operation::Open];
    assert_eq!(
        chains::link(&steps).map(|table| table.len() / 4),
        Ok(32_000)
    );
    steps[2] = vec![Operation::Open, Operation::WrapNode];
    assert_eq!(chains::link(&steps), Err(Limit::OPERATIONS));
}

#[test]
fn a_key_that_would_pass_for_a_guard_is_a_limit() {
    let grammar = grammar(DEFERRED);
    let mut lowering = Rewriter::new(&grammar).lowering;
    for (key, expected) in [(65_532, Ok(())), (65_533, Err(Limit::KEYS))] {
        let gap = lowering.gaps.of(&[Mark::Unwind(Key::Fixed(key))]);
        let mut steps = Steps::new(&lowering.gaps, &lowering.plan).unwrap();
        assert_eq!(steps.number(gap), Ok(1));
        assert_eq!(steps.write(&mut Tables::default()).map(drop), expected);
    }
}

/// Changes the first move that reads a terminal.
fn change_shift(tables: &mut Tables, change: impl Fn(Move) -> Move) {
    for numbers in tables.cells.to_mut().as_chunks_mut().0 {
        if let Cell::Move(it) = Cell::decode(*numbers)
            && it.column < tables.width
        {
            *numbers = Cell::Move(change(it)).encode();
            return;
        }
    }
}

#[test]
fn validation_names_the_fault() {
    let fault = |rules, form, damage: fn(&mut Tables)| {
        let mut tables = tables(rules, form);
        damage(&mut tables);
        validate(&tables).unwrap_err()
    };
    let deferred = |damage| fault(DEFERRED, Form::Bracketed, damage);

    let found = deferred(|it| change_shift(it, |old| Move { next: 999, ..old }));
    assert!(found.ends_with("there is no state 999"), "{found}");
    let found = deferred(|it| change_shift(it, |old| Move { record: 0, ..old }));
    assert!(found.ends_with("a shift must pass one token"), "{found}");
    let found = deferred(|it| it.variants.to_mut()[0] = 1);
    assert!(found.ends_with("within a step passes a token"), "{found}");
    let found = deferred(|it| {
        for number in &mut it.precedence.to_mut()[it.width.into()..] {
            let relation = Relation::decode(*number);
            *number = Relation {
                tag: None,
                ..relation
            }
            .encode();
        }
    });
    assert!(found.ends_with("with no `.` before it"), "{found}");

    let found = fault(HOISTED, Form::AsWritten, |it| it.hoists = false);
    assert_eq!(found, "`tree_ops`: `hoists` is wrong");
}

#[test]
fn validation_survives_any_one_wrong_number() {
    let numbers: [fn(&mut Tables) -> &mut Numbers; 10] = [
        |it| &mut it.roles,
        |it| &mut it.columns,
        |it| &mut it.precedence,
        |it| &mut it.cells,
        |it| &mut it.choices,
        |it| &mut it.lists.items,
        |it| &mut it.tree_ops,
        |it| &mut it.variants,
        |it| &mut it.labels,
        |it| &mut it.leaves,
    ];
    let sound = [
        tables(RANKS, Form::AsWritten),
        tables(DEFERRED, Form::Bracketed),
    ];
    for (index, table) in numbers.into_iter().enumerate() {
        let mut faults = 0;
        for mut tables in sound.clone() {
            for place in 0..table(&mut tables).len() {
                let right = std::mem::replace(&mut table(&mut tables).to_mut()[place], 999);
                faults += usize::from(validate(&tables).is_err());
                table(&mut tables).to_mut()[place] = right;
            }
        }
        assert!(faults > 0, "no damage to table {index} was found");
    }
}
