//! The contextual lexer: what it costs, how it does beside pest, and how it scales.

mod texts;
mod with_pest;

use example_template::template;

use crate::inputs::Input;
use crate::lua::any_lua;
use crate::measure::{Contender, race, time};
use crate::report::Speeds;
use crate::scaling::Rows;

hop_runtime::hop_mod!(any_json);
hop_runtime::hop_mod!(asking_json);
hop_runtime::hop_mod!(asking_lua);
hop_runtime::hop_mod!(json5, "lexing/json5.hop");
hop_runtime::hop_mod!(toml);

/// The size of the generated texts that are parsed beside the peers.
const SIZE: usize = 2_000_000;

/// All tables. The large inputs have so many `bytes`.
pub fn tables(json_files: &[Input], lua_files: &[Input], bytes: usize, rounds: usize) -> String {
    let speeds = [
        cost(json_files, lua_files, rounds),
        beside_pest(json_files, rounds),
        beside_toml(rounds),
    ];
    speeds.map(|it| it.table()).concat() + &scaling(bytes, rounds.div_ceil(5))
}

/// The JSON and Lua examples with `contextual_lexer;`, beside the same with `k = any;`.
fn cost(json_files: &[Input], lua_files: &[Input], rounds: usize) -> Speeds {
    const NAMES: [&str; 2] = ["Hop with `contextual_lexer;`", "Hop with `k = any;`"];
    let mut speeds = Speeds::new("Trees with and without the line, one thread");
    for Input { name, text } in json_files {
        let is_same = asking_json::value().parse(text).ok() == any_json::value().parse(text).ok();
        assert!(is_same, "the lexers differ on {name}");
        let contenders = vec![
            Contender::new(NAMES[0], || time(|| asking_json::value().tree(text))),
            Contender::new(NAMES[1], || time(|| any_json::value().tree(text))),
        ];
        speeds.add(name, text.len(), race(contenders, rounds));
    }

    let texts = || lua_files.iter().map(|file| file.text.as_bytes());
    let is_same = |text| asking_lua::chunk().parse(text).ok() == any_lua::chunk().parse(text).ok();
    assert!(texts().all(is_same), "the lexers differ on Lua");
    let asking = |text| time(|| asking_lua::chunk().tree(text));
    let plain = |text| time(|| any_lua::chunk().tree(text));
    let contenders = vec![
        Contender::new(NAMES[0], || texts().map(asking).sum()),
        Contender::new(NAMES[1], || texts().map(plain).sum()),
    ];
    let bytes = texts().map(<[u8]>::len).sum();
    speeds.add("Lua", bytes, race(contenders, rounds));
    speeds
}

/// JSON is JSON5 too, so its files are parsed as well.
fn beside_pest(json_files: &[Input], rounds: usize) -> Speeds {
    let mut speeds = Speeds::new("JSON5 and template trees, one thread");
    let generated = texts::json5(SIZE, "\n  ");
    let files = json_files.iter().map(|file| (&*file.name, &file.text));
    for (name, text) in [("JSON5", &generated)].into_iter().chain(files) {
        let tree = json5::value().tree(text).unwrap();
        let is_sign = |text| matches!(text, "{" | "}" | "[" | "]" | "," | ":");
        let scalars = tree.tokens().filter(|token| !is_sign(token.text()));
        assert_eq!(scalars.count(), with_pest::json5_scalars(text), "on {name}");
        let contenders = vec![
            Contender::new("Hop", || time(|| json5::value().tree(text))),
            Contender::new("pest's pairs", || time(|| with_pest::json5(text))),
        ];
        speeds.add(name, text.len(), race(contenders, rounds));
    }

    let text = &texts::template(SIZE, "\n");
    let tree = template::page().tree(text).unwrap();
    let is_word = |name| matches!(name, "CHARACTERS" | "NAME" | "TEXT");
    let words = tree.tokens().filter(|token| is_word(token.name()));
    assert_eq!(words.count(), with_pest::template_words(text));
    let contenders = vec![
        Contender::new("Hop", || time(|| template::page().tree(text))),
        Contender::new("pest's pairs", || time(|| with_pest::template(text))),
    ];
    speeds.add("template", text.len(), race(contenders, rounds));
    speeds
}

/// The crate's `DeTable` borrows from the text, and is the least that it can build.
fn beside_toml(rounds: usize) -> Speeds {
    let text = &texts::toml(SIZE);
    let tree = toml::document().tree(text).unwrap();
    let is_header = |node: &hop_runtime::Node<_>| node.rule() == toml::Rule::TableArray;
    let table: ::toml::Table = text.parse().unwrap();
    let items = table["item"].as_array().map(Vec::len);
    assert_eq!(Some(tree.root().nodes().filter(is_header).count()), items);

    let contenders = vec![
        Contender::new("Hop", || time(|| toml::document().tree(text))),
        Contender::new("toml's `Table`", || time(|| text.parse::<::toml::Table>())),
        Contender::new("toml's `DeTable`", || {
            time(|| ::toml::de::DeTable::parse(text))
        }),
    ];
    let mut speeds = Speeds::new("TOML tree, one thread");
    speeds.add("TOML", text.len(), race(contenders, rounds));
    speeds
}

fn scaling(bytes: usize, rounds: usize) -> String {
    let (sizes, mut rows) = ([bytes / 10, bytes], Rows::new(rounds));
    for (name, line) in [("JSON5", "\n  "), ("JSON5 on one line", " ")] {
        let texts = sizes.map(|size| texts::json5(size, line));
        rows.add_trees(name, texts, |threads, text| {
            json5::value().with_schedule(threads).tree(text).unwrap()
        });
    }
    let lines: fn(usize) -> String = texts::toml;
    for (name, make) in [("TOML", lines), ("TOML on one line", texts::toml_line)] {
        rows.add_trees(name, sizes.map(make), |threads, text| {
            toml::document().with_schedule(threads).tree(text).unwrap()
        });
    }
    for (name, line) in [("template", "\n"), ("template on one line", " ")] {
        let texts = sizes.map(|size| texts::template(size, line));
        rows.add_trees(name, texts, |threads, text| {
            template::page().with_schedule(threads).tree(text).unwrap()
        });
    }
    rows.tables(bytes, " with a contextual lexer")
}
