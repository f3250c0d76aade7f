use super::read;

#[test]
fn a_name_and_its_literal_are_one_token() {
    let grammar = read(r#"token PLUS = "+"; pub s = PLUS "+";"#).0.unwrap();
    assert_eq!(grammar.tokens.len(), 2);
}
