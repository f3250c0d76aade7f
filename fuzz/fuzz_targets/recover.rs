//! Recovery in a bracketed grammar, in a contextual one, and with a contextual lexer.
#![no_main]

use std::sync::LazyLock;

use hop_gen::internal::pipeline::{self, Compiled};
use hop_gen::internal::tables::NameId;
use hop_runtime::internal::{Input, ONE_THREAD, recover};
use hop_runtime::{Error, Event, Rule, Tree};

/// It has glue, modes and every kind of pattern.
static ASKING: LazyLock<Compiled> = LazyLock::new(|| {
    let text = include_str!("../../tests/generated/src/asking.hop");
    pipeline::compile(text, None).0.unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lua = example_lua::lua::chunk().max_depth(200);
    check(bytes, lua.recover(bytes), lua.tree(bytes).err());
    _ = lua.parse_recovering(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        let c_like = example_c_like::c_like::file().max_depth(200);
        check(bytes, c_like.recover(text), c_like.tree(text).err());
        _ = c_like.parse_recovering(text);
        let (start, input) = (ASKING.grammar.starts().next().unwrap(), Input::Text(text));
        let request = ASKING.request(start, input, usize::MAX);
        let recovered = recover::<_, NameId, _>(ONE_THREAD, request);
        check(bytes, recovered, ASKING.tree(start, input).err());
    }
});

fn check<R: Rule>(input: &[u8], (tree, errors): (Tree<R>, Vec<Error>), plain: Option<Error>) {
    let key = |error: &Error| (error.span(), error.expected().to_vec());
    assert_eq!(errors.first().map(key), plain.as_ref().map(key));
    for error in &errors {
        error.render(input);
    }

    let mut whole = Vec::new();
    for token in tree.tokens() {
        whole.extend_from_slice(token.skipped().as_ref());
        whole.extend_from_slice(token.text().as_ref());
    }
    whole.extend_from_slice(tree.trailing().as_ref());
    assert_eq!(whole, input);

    let spans = tree.root().events().filter_map(|event| match event {
        Event::Token(token) => Some(token.span()),
        Event::Error(error) => Some(error.span()),
        _ => None,
    });
    assert!(spans.flat_map(|span| [span.start, span.end]).is_sorted());
}
