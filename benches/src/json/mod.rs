//! JSON on one thread, beside the peers. All but serde_json and simd-json build Hop's value with
//! Hop's string decoder.

mod descent;
mod tokens;
mod with_peg;
mod with_pest;
mod with_winnow;

lalrpop_util::lalrpop_mod!(alone, "/json/alone.rs");
lalrpop_util::lalrpop_mod!(with_logos, "/json/with_logos.rs");

use std::hint::black_box;

use example_json::{LoneSurrogate, Value, json};
use logos::Logos;

use crate::inputs::Input;
use crate::measure::{Contender, race, time};
use crate::report::Speeds;

fn lalrpop_with_logos(text: &str) -> Option<Value<'_>> {
    let tokens = tokens::Token::lexer(text).spanned();
    let tokens =
        tokens.map(|(token, span)| Ok((span.start, token.or(Err(LoneSurrogate(0)))?, span.end)));
    with_logos::ValueParser::new().parse(tokens).ok()
}

fn is_same(ours: &Value, theirs: &serde_json::Value) -> bool {
    use serde_json::Value as Json;
    match (ours, theirs) {
        (Value::Null, Json::Null) => true,
        (Value::Bool(a), Json::Bool(b)) => a == b,
        (Value::Number(a), Json::Number(b)) => Some(*a) == b.as_f64(),
        (Value::String(a), Json::String(b)) => a == b,
        (Value::Array(a), Json::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
        }
        (Value::Object(a), Json::Object(b)) => {
            // Of members with one key, serde_json keeps the last.
            let a: std::collections::BTreeMap<_, _> =
                a.iter().map(|(key, value)| (&**key, value)).collect();
            a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(*key).is_some_and(|b| is_same(a, b)))
        }
        _ => false,
    }
}

pub fn values(inputs: &[Input], rounds: usize) -> Speeds {
    type Parser<'a> = &'a dyn Fn(&str) -> Option<Value<'_>>;
    let alone = alone::ValueParser::new();
    let parsers: [(&str, Parser); 7] = [
        ("Hop", &|text| json::value().parse(text).ok()),
        ("logos with hand-written descent", &descent::parse),
        ("winnow", &with_winnow::parse),
        ("peg", &|text| with_peg::json::document(text).ok()),
        ("lalrpop with logos", &lalrpop_with_logos),
        ("lalrpop", &|text| alone.parse(text).ok()),
        ("pest", &with_pest::parse),
    ];
    let mut speeds = Speeds::new("JSON values, one thread");
    for Input { name, text } in inputs {
        let serde = || serde_json::from_str::<serde_json::Value>(text).unwrap();
        let ours = json::value()
            .parse(text)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(is_same(&ours, &serde()), "serde_json differs on {name}");
        let mut contenders = Vec::new();
        for (peer, parse) in parsers {
            assert!(
                parse(text).as_ref() == Some(&ours),
                "{peer} differs on {name}"
            );
            contenders.push(Contender::new(peer, move || time(|| parse(text))));
        }
        contenders.push(Contender::new("serde_json's Value", || time(serde)));
        speeds.add(name, text.len(), race(contenders, rounds));
    }
    speeds
}

pub fn trees(inputs: &[Input], rounds: usize) -> Speeds {
    let mut speeds = Speeds::new("JSON tree, one thread");
    for Input { name, text } in inputs {
        // All three have one item for each value and key, and pest one more for the end.
        let nodes = json::value()
            .tree(text)
            .unwrap()
            .root()
            .descendants()
            .count();
        assert_eq!(
            with_pest::pairs(text).unwrap().flatten().count(),
            nodes + 1,
            "pest differs on {name}"
        );
        assert_eq!(
            simd_json::to_tape(&mut text.as_bytes().to_vec())
                .unwrap()
                .0
                .len(),
            nodes,
            "simd-json differs"
        );
        let tape = || {
            let mut copy = text.as_bytes().to_vec();
            time(|| simd_json::to_tape(&mut copy))
        };
        let contenders = vec![
            Contender::new("Hop", || time(|| json::value().tree(text))),
            Contender::new("simd-json's tape", tape),
            Contender::new("pest's pairs", || time(|| with_pest::pairs(text))),
        ];
        speeds.add(name, text.len(), race(contenders, rounds));
    }
    speeds
}

/// Dropping is timed here, since one parse is too short to time alone.
pub fn small(rounds: usize) -> Speeds {
    const TIMES: usize = 1000;
    let mut speeds = Speeds::new("16 bytes of JSON, dropping included");
    for text in [
        r#"{"a":[1,2,true]}"#,
        r#"{"id":1234567.5}"#,
        r#""fourteen bytes""#,
    ] {
        let repeat =
            |parse: fn(&str)| move || time(|| (0..TIMES).for_each(|_| parse(black_box(text))));
        let serde = repeat(|text| {
            drop(black_box(
                serde_json::from_str::<serde_json::Value>(text).unwrap(),
            ))
        });
        let contenders = vec![
            Contender::new(
                "Hop",
                repeat(|text| drop(black_box(json::value().parse(text).unwrap()))),
            ),
            Contender::new("serde_json's Value", serde),
        ];
        speeds.add(
            &format!("`{text}`"),
            text.len() * TIMES,
            race(contenders, rounds * 10),
        );
    }
    speeds
}
