//! What the targets for generated parsers share.

/// Asserts that a parser gives the same tree and the same value, or the same error, in slices as on
/// one thread.
#[macro_export]
macro_rules! same_in_slices {
    ($parser:expr, $input:expr, $slices:expr) => {{
        let one = $parser.max_depth(200);
        let many = one.with_schedule(hop_runtime::Threads::new(
            2,
            Some(1 + usize::from($slices) % 32),
        ));
        assert_eq!(
            one.tree($input).map($crate::outline),
            many.tree($input).map($crate::outline)
        );
        assert_eq!(
            format!("{:?}", one.parse($input)),
            format!("{:?}", many.parse($input))
        );
        if let Err(error) = one.parse($input) {
            error.render($input);
        }
    }};
}

/// Every node, token, span and field of a tree.
pub fn outline<R: hop_runtime::Rule>(tree: hop_runtime::Tree<R>) -> Vec<String> {
    let children = tree.root().descendants().flat_map(|node| node.children());
    children
        .map(|child| format!("{child:?} {:?}", Vec::from_iter(child.field_names())))
        .collect()
}
