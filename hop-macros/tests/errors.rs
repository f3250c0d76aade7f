//! What rustc prints for a grammar that is wrong.

#[test]
fn errors_point_at_their_tokens_and_cause_no_others() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
