//! The Lua parser on small sources.

use example_lua::ast::{Exp, Stat};
use example_lua::{Malformed, parse, parse_recovering, prepare};

fn with_value(text: &[u8], check: impl FnOnce(Result<Exp, Option<Malformed>>)) {
    let source = [b"return ", text].concat();
    let value = parse(&source).map(|block| block.returned.unwrap().remove(0));
    check(value.map_err(|error| error.into_action_error()));
}

#[test]
fn operators_group_as_in_the_manual() {
    let name = |name: &'static str| Exp::Name(name.as_bytes());
    let power = Exp::Unary(b"-", Box::new(Exp::binary(name("a"), b"^", name("b"))));
    let wanted = Exp::binary(
        Exp::binary(power, b"..", Exp::binary(name("c"), b"..", name("d"))),
        b"or",
        name("e"),
    );
    with_value(b"-a ^ b .. c .. d or e", |value| {
        assert_eq!(value, Ok(wanted))
    });
}

#[test]
fn strings_are_decoded() {
    let cases: [(&[u8], &[u8]); 5] = [
        (
            br"'\a\b\t\n\v\f\r\\\'\x41\65\0655'",
            b"\x07\x08\t\n\x0b\x0c\r\\'AAA5",
        ),
        (b"'a\\z \n b\\\r\nc\xff'", b"ab\nc\xff"),
        (
            br"'\u{48}\u{e9}\u{20AC}\u{7FFFFFFF}'",
            b"H\xc3\xa9\xe2\x82\xac\xfd\xbf\xbf\xbf\xbf\xbf",
        ),
        (b"[======[\r\na]]\r\n]=]]======]", b"a]]\n]=]"),
        (b"--[==[ ]] ]==] [[]]", b""),
    ];
    for (source, text) in cases {
        with_value(source, |value| {
            assert_eq!(value, Ok(Exp::String(text.into())))
        });
    }
    for bad in [
        r"'\q'",
        r"'\256'",
        r"'\x4'",
        r"'\u{}'",
        r"'\u{80000000}'",
        r"'\u41'",
    ] {
        with_value(bad.as_bytes(), |value| {
            assert_eq!(value, Err(Some(Malformed::Escape)), "{bad}")
        });
    }
}

#[test]
fn numerals_are_read() {
    let integers = [("42", 42), ("0xff", 255), ("0xffffffffffffffff", -1)]
        .map(|(text, it)| (text, Exp::Integer(it)));
    let floats = [
        ("3.", 3.0),
        (".5e+1", 5.0),
        ("0x.8p1", 1.0),
        ("9223372036854775808", 2f64.powi(63)),
    ];
    for (text, wanted) in integers
        .into_iter()
        .chain(floats.map(|(text, it)| (text, Exp::Float(it))))
    {
        with_value(text.as_bytes(), |value| assert_eq!(value, Ok(wanted)));
    }
    for bad in ["3x", "1..2", "1e", "0x", "0x1p", "1f"] {
        with_value(bad.as_bytes(), |value| {
            assert_eq!(value, Err(Some(Malformed::Number)), "{bad}")
        });
    }
}

#[test]
fn a_parenthesis_goes_on_with_the_statement_before() {
    assert!(matches!(
        parse(b"a = f\n(g).x(1)").unwrap().stats[..],
        [Stat::Assign(..)]
    ));
}

#[test]
fn a_first_hash_line_is_skipped_and_keeps_its_place() {
    let error = parse(&prepare(b"#!/usr/bin/lua\nx = = 1")).unwrap_err();
    assert_eq!(
        (error.line(), error.column(), error.span().start),
        (2, 5, 19)
    );
}

#[test]
fn all_errors_are_reported_and_the_rest_is_kept() {
    let source = b"a = 3x\nwhile a == 1\nbreak end\ng(a, 1)\nb = ;\ng(b, 1)\ngoto ;\nc = true\n";
    let (block, errors) = parse_recovering(source);
    let lines = Vec::from_iter(errors.iter().map(|error| error.line()));
    assert_eq!(lines, [3, 5, 7, 1]);
    assert_eq!(errors[3].action_error(), Some(&Malformed::Number));

    let stats = block.unwrap().stats;
    let assign = |name, value| Stat::Assign(vec![Exp::Name(name)], vec![value]);
    assert_eq!(stats[0], assign(b"a", Exp::Error(4..6)));
    assert!(matches!(stats[1..3], [Stat::While(..), Stat::Call(_)]));
    assert_eq!(stats.last(), Some(&assign(b"c", Exp::Bool(true))));
}
