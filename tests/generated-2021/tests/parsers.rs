//! The library is that of `tests/generated`, whose tests go further.

#[test]
fn a_parser_of_this_edition_runs() {
    assert_eq!(hop_generated_tests_2021::inline::count("xxx"), Some(3));
}
