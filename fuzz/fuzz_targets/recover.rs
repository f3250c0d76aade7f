//! Recovery in a bracketed grammar with scanners, and in a contextual one.
#![no_main]

use hop_runtime::{Error, Event, Rule, Tree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lua = example_lua::lua::chunk().max_depth(200);
    check(bytes, lua.recover(bytes), lua.tree(bytes).err());
    _ = lua.parse_recovering(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        let c_like = example_c_like::c_like::file().max_depth(200);
        check(bytes, c_like.recover(text), c_like.tree(text).err());
        _ = c_like.parse_recovering(text);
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
