//! Lua on one thread, beside the peers.

use example_lua::lua;

use crate::inputs::Input;
use crate::measure::{Contender, race, time};
use crate::report::Speeds;

hop_runtime::hop_mod!(pub any_lua);

pub fn tree_sitter() -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&tree_sitter_lua::LANGUAGE.into())
        .unwrap();
    parser
}

fn full_moon(text: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse_fallible(text, full_moon::LuaVersion::lua54())
        .into_result()
        .ok()
}

/// Keeps the files that all three accept. Their trees differ in shape, so they must agree on the
/// last token's end.
pub fn keep_common(inputs: &mut Vec<Input>) {
    use full_moon::node::Node;
    let mut parser = tree_sitter();
    inputs.retain(|Input { name, text }| {
        let is_clean = parser
            .parse(text, None)
            .is_some_and(|tree| !tree.root_node().has_error());
        let (Ok(ours), Some(theirs), true) = (
            lua::chunk().tree(text.as_bytes()),
            full_moon(text),
            is_clean,
        ) else {
            return false;
        };
        let their_end = theirs
            .nodes()
            .tokens()
            .filter_map(Node::end_position)
            .map(|end| end.bytes())
            .max();
        assert_eq!(
            ours.tokens().last().map(|token| token.span().end),
            their_end,
            "full_moon differs on {name}"
        );
        lua::chunk().parse(text.as_bytes()).is_ok()
    });
}

/// The tree beside tree-sitter's, the typed AST beside full_moon's, and the tree in the contextual
/// form beside that in the bracketed form.
pub fn speeds(inputs: &[Input], rounds: usize) -> [Speeds; 3] {
    let bytes = inputs.iter().map(|input| input.text.len()).sum();
    let name = format!("{} files, {:.1} MB", inputs.len(), bytes as f64 / 1e6);
    let all = |each: &mut dyn FnMut(&str) -> f64| {
        inputs.iter().map(|input| each(&input.text)).sum::<f64>()
    };
    let mut parser = tree_sitter();
    let trees = vec![
        Contender::new("Hop", || {
            all(&mut |text| time(|| lua::chunk().tree(text.as_bytes())))
        }),
        Contender::new("tree-sitter-lua", || {
            all(&mut |text| time(|| parser.parse(text, None)))
        }),
    ];
    let values = vec![
        Contender::new("Hop", || {
            all(&mut |text| time(|| lua::chunk().parse(text.as_bytes())))
        }),
        Contender::new("full_moon", || all(&mut |text| time(|| full_moon(text)))),
    ];
    for Input { name, text } in inputs {
        let text = text.as_bytes();
        let is_same = any_lua::chunk().parse(text).ok() == lua::chunk().parse(text).ok();
        assert!(is_same, "the forms differ on {name}");
    }
    let forms = vec![
        Contender::new("Hop with `k = any;`", || {
            all(&mut |text| time(|| any_lua::chunk().tree(text.as_bytes())))
        }),
        Contender::new("Hop in the bracketed form", || {
            all(&mut |text| time(|| lua::chunk().tree(text.as_bytes())))
        }),
    ];
    [
        ("Lua tree, one thread", trees),
        ("Lua typed AST, one thread", values),
        ("Lua tree in the contextual form, one thread", forms),
    ]
    .map(|(title, contenders)| {
        let mut speeds = Speeds::new(title);
        speeds.add(&name, bytes, race(contenders, rounds));
        speeds
    })
}
