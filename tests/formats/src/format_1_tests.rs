//! Runs the modules of format 1.

use std::collections::BTreeSet;

use hop_runtime::ErrorKind;
use hop_runtime::internal::Tables;

use crate::slicings;

/// Includes a frozen module, and lets the tests see its tables.
macro_rules! frozen {
    ($name:ident, $private:ident) => {
        mod $name {
            include!(concat!(stringify!($name), ".rs"));

            pub static FROZEN_TABLES: &super::Tables = &$private::TABLES;
        }
    };
}

frozen!(format_1, __hop_script);
frozen!(format_1_bracketed, __hop_program);
frozen!(format_1_hoists, __hop_lines);
frozen!(format_1_order_7, __hop_nest);
frozen!(format_1_own_tokens, __hop_outline);
frozen!(format_1_roles, __hop_marked);

static ALL: [&Tables; 6] = [
    format_1::FROZEN_TABLES,
    format_1_bracketed::FROZEN_TABLES,
    format_1_hoists::FROZEN_TABLES,
    format_1_order_7::FROZEN_TABLES,
    format_1_own_tokens::FROZEN_TABLES,
    format_1_roles::FROZEN_TABLES,
];

#[test]
fn the_modules_use_every_table_and_opcode() {
    for (place, (name, _)) in ALL[0].numbers().into_iter().enumerate() {
        let has_it = |tables: &&Tables| !tables.numbers()[place].1.is_empty();
        assert!(ALL.iter().any(has_it), "no module has `{name}`");
    }
    assert!(ALL.iter().any(|it| it.is_deep));
    assert!(ALL.iter().any(|it| it.hoists && !it.variants.is_empty()));
    assert!(ALL.iter().any(|it| it.columns.len() > it.roles.len()));

    // The numbers are spelled out, so that this does not follow a change of the runtime's.
    let opcodes = |table: fn(&Tables) -> &[u16]| {
        let heads = ALL.iter().flat_map(|it| table(it).iter().step_by(4));
        Vec::from_iter(BTreeSet::from_iter(heads.map(|head| head & 0x3fff)))
    };
    assert_eq!(
        opcodes(|it| &it.tree_ops),
        [0, 1, 2, 4, 8, 16, 32, 512, 1024, 2048, 4096]
    );
    assert_eq!(
        opcodes(|it| &it.value_ops),
        [0, 1, 2, 4, 8, 16, 64, 128, 256, 512, 1024, 2048, 4096]
    );
}

#[test]
fn the_tables_keep_todays_invariants() {
    for tables in ALL {
        assert_eq!(hop_gen::internal::tables::validate(tables), Ok(()));
    }
}

#[test]
fn format_1_still_runs() {
    let text = "let a = 2 * (3 + 4); /* note */ loud <hi>; # note\n<there>;";
    assert_eq!(
        format_1::script().parse(text).unwrap(),
        ["a=14", "HI", "there"]
    );
    assert_eq!(
        format_1::script()
            .threads(2)
            .parse(&text.repeat(5000))
            .unwrap()
            .len(),
        15_000
    );
    let tree = format_1::script().tree("<x>;").unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(script (statement (loudness) (text "<" "x" ">") ";"))"#
    );
    assert_eq!(
        format_1::script().parse("let a = 300;").unwrap_err().span(),
        8..11
    );
    assert_eq!(
        format_1::script().parse("let a 1").unwrap_err().expected(),
        [r#""=""#]
    );
}

const PROGRAM: &str = "x = -2 ^ y ^ 3 + 1; x; if x < 1 then [a: 1, b: (z)]; elif y then end";

#[test]
fn deferred_marks_and_the_backward_pass_give_values() {
    let expected = [
        "set &x ((-(2 ^ (y ^ 3))) + 1)",
        "show x at 20..22",
        r#"if (x < 1) ["show [(\"a\", \"1\"), (\"b\", \"z\")] at 37..52"] elif y [] end"#,
    ];
    let parser = format_1_bracketed::program();
    assert_eq!(parser.parse(PROGRAM).unwrap(), expected);
    for threads in slicings(30) {
        let sliced = parser.with_schedule(threads);
        assert_eq!(sliced.parse(PROGRAM).unwrap(), expected);
    }
    let formula = format_1_bracketed::formula().parse("a + b + []");
    assert_eq!(formula.unwrap(), "((a + b) + [])");
}

#[test]
fn deferred_marks_and_the_backward_pass_give_trees() {
    use format_1_bracketed::{Rule, TokenKind, program};

    let text = "x = -1 + y; if x then elif z then end";
    let expected = concat!(
        r#"(program (statement (place "x") "=" (sum (power "-" (power "1")) "+" (power "y")) ";")"#,
        r#" (statement "if" (power "x") "then" (program)"#,
        r#" (ending "elif" (power "z") "then" (program) (ending "end"))))"#,
    );
    let tree = program().tree(text).unwrap();
    assert_eq!(tree.to_string(), expected);
    for threads in slicings(14) {
        let sliced = program().with_schedule(threads).tree(text).unwrap();
        assert_eq!(sliced.to_string(), expected);
    }

    let assignment = tree.root().nodes().next().unwrap();
    let sum = assignment.field("value").unwrap().as_node().unwrap();
    assert_eq!((sum.rule(), sum.span()), (Rule::Sum, 4..10));
    // A leaf has a field of its own, and so has its token.
    let leaf = sum.field("right").unwrap().as_node().unwrap();
    assert_eq!((leaf.rule(), leaf.alternative()), (Rule::Power, 4));
    let name = leaf.field("name").unwrap().as_token().unwrap();
    assert_eq!((name.kind(), name.text()), (TokenKind::Name, "y"));
}

#[test]
fn errors_are_exact() {
    let error = |text| format_1_bracketed::program().parse(text).unwrap_err();

    let chained = error("1 < 2 < 3;");
    assert_eq!((chained.span(), chained.found()), (6..7, Some(r#""<""#)));
    assert_eq!(chained.expected(), [r#""+""#, r#"";""#, r#""^""#]);

    let unclosed = error("x = (1 + 2");
    assert_eq!(unclosed.kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(unclosed.unclosed(), Some(4..5));

    let stray = error("x = ?");
    assert_eq!((stray.kind(), stray.span()), (ErrorKind::InvalidText, 4..5));

    let failed = error("x = 256;");
    let cause = failed.action_error().unwrap();
    assert!(cause.is::<std::num::ParseIntError>());
    assert_eq!(failed.span(), 4..7);
}

#[test]
fn the_depth_has_a_limit() {
    let formula = |depth| format_1_bracketed::formula().max_depth(depth);
    assert_eq!(formula(3).parse("--a").unwrap(), "(-(-a))");
    let error = formula(2).parse("--a").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 2..3));
    assert_eq!(formula(2).tree("--a").unwrap_err().span(), 2..3);
}

#[test]
fn hoisted_marks_run_in_their_place() {
    let text = "a.b c d; e f;";
    let expected = [
        "marker at 0..0",
        "marker at 0..0",
        "b",
        "a",
        "c",
        "d",
        "marker at 8..8",
        "e",
        "f",
    ];
    let parser = format_1_hoists::lines();
    let mut log = Vec::new();
    assert_eq!(parser.parse_with(text, &mut log).unwrap(), [3, 2]);
    assert_eq!(log, expected);
    for threads in slicings(4) {
        let mut log = Vec::new();
        let sliced = parser.with_schedule(threads);
        assert_eq!(sliced.parse_with(text, &mut log).unwrap(), [3, 2]);
        assert_eq!(log, expected);
    }
    assert_eq!(
        parser.tree("a.b c;").unwrap().to_string(),
        r#"(lines (line (list (marker) (list (path "a" "." (path "b"))) (path "c")) ";"))"#
    );
}

#[test]
fn long_contexts_read_bytes() {
    let nest = format_1_order_7::nest();
    let quoted = b"up UP <\xfe up> down up up down Down up up down";
    assert_eq!(nest.parse(quoted).unwrap(), (2, &b"\xfe up"[..]));
    for threads in slicings(12) {
        assert_eq!(nest.with_schedule(threads).parse(quoted).unwrap().0, 2);
    }
    let blob = b"up \xff\x02<> down up up down";
    assert_eq!(nest.parse(blob).unwrap(), (1, &b"\xff\x02<>"[..]));
    assert_eq!(
        nest.tree(b"up down up up down").unwrap().to_string(),
        r#"(nest "up" "down" "up" "up" "down")"#
    );

    let error = nest.parse(b"up down up down").unwrap_err();
    assert_eq!(error.span(), 11..15);
    assert_eq!(error.expected(), [r#""up""#]);
}

#[test]
fn a_token_has_two_roles() {
    use format_1_roles::{TokenKind, marked, sum};

    // `Ten` is a name, which counts its letters.
    assert_eq!(sum().parse("ten - -Ten * ab - a").unwrap(), 15);
    assert_eq!(marked().parse("\u{feff}-ten").unwrap(), -10);
    assert_eq!(
        sum().tree("a - -b").unwrap().to_string(),
        r#"(sum (sum "a") "-" (sum "-" (sum "b")))"#
    );

    let ten = TokenKind::literal("ten").unwrap();
    assert_eq!(sum().parse_tokens("X", [(ten, 0..1)]).unwrap(), 10);
}

#[test]
fn the_caller_brings_the_tokens() {
    use format_1_own_tokens::TokenKind::{Dedent, Indent, Word};
    use format_1_own_tokens::outline;

    let text = "a\n b\nc";
    let tokens = [
        (Word, 0..1),
        (Indent, 2..3),
        (Word, 3..4),
        (Dedent, 5..5),
        (Word, 5..6),
    ];
    let tree = outline().tree_tokens(text, tokens.clone()).unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(outline (item "a" " " (item "b") "") (item "c"))"#
    );
    let first = tree.root().field("items").unwrap().as_node().unwrap();
    assert_eq!(first.field("title").unwrap().text(), "a");
    assert_eq!(first.field("children").unwrap().span(), 3..4);
    assert!(outline().parse_tokens(text, tokens).is_ok());

    let error = outline().tree_tokens(text, [(Word, 4..9)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BadToken);
}
