//! Comparison of real grammars.

use hop_gen::algebra::{ErrorKind, Language};

const LUA: &str = include_str!("../../../tests/grammars/lua.hop");
const SQL: &str = include_str!("../../../tests/grammars/sql.hop");

const LADDER: &str = r##"
exp = exp "or" conjunction | conjunction;
conjunction = conjunction "and" comparison | comparison;
comparison = comparison ("<" | ">" | "<=" | ">=" | "~=" | "==") bit_or | bit_or;
bit_or = bit_or "|" bit_xor | bit_xor;
bit_xor = bit_xor "~" bit_and | bit_and;
bit_and = bit_and "&" shift | shift;
shift = shift ("<<" | ">>") concat | concat;
concat = sum ".." concat | sum;
sum = sum ("+" | "-") product | product;
product = product ("*" | "/" | "//" | "%") unary | unary;
unary = ("not" | "#" | "-" | "~") unary | power;
power = simple "^" unary | simple;
simple = "nil" | "false" | "true" | NUMBER | STRING | "..." | "function" body | prefix !"(" | table;
"##;

fn only_in_original(original: &str, edited: &str) -> Option<String> {
    assert_ne!(original, edited);
    let comparison = Language::new(original)
        .unwrap()
        .compare(&Language::new(edited).unwrap())
        .unwrap();
    assert_eq!(comparison.only_second(), None);
    comparison.only_first().map(String::from)
}

#[test]
fn lua_equals_itself_with_a_ladder() {
    let (before, after) = (
        LUA.find("exp\n    = %left").unwrap(),
        LUA.find("prefix = ").unwrap(),
    );
    assert_eq!(
        only_in_original(LUA, &[&LUA[..before], LADDER, &LUA[after..]].concat()),
        None
    );
}

#[test]
fn a_removed_alternative_has_a_shortest_witness() {
    assert_eq!(
        only_in_original(LUA, &LUA.replace(r#"| "goto" NAME"#, "")).unwrap(),
        "goto a"
    );
    let witness =
        only_in_original(SQL, &SQL.replace(r#"| "cast" "(" expr "as" type ")""#, "")).unwrap();
    assert!(
        witness.starts_with("select cast (") && witness.split(' ').count() == 7,
        "{witness}"
    );
}

#[test]
fn a_result_that_equals_one_side_keeps_its_rules() {
    let [whole, part] =
        [LUA.to_owned(), LUA.replace(r#"| "goto" NAME"#, "")].map(|it| Language::new(&it).unwrap());
    let union = part.union(&whole).unwrap();
    assert!(
        union.contains("\nstat\n") && union.contains(r#""goto" NAME"#),
        "{union}"
    );

    let lists = r#"pub s = list<"a"+> list<("b" | "c" !"a")>;
        list<item> = "[" item ** ("," ","?) "]"; _unused = "z";"#;
    let lists = Language::new(lists).unwrap();
    let union = lists.union(&lists).unwrap();
    assert!(
        Language::new(&union)
            .unwrap()
            .compare(&lists)
            .unwrap()
            .is_equal()
    );
    assert!(
        union.contains(r#"list = "[" ("a"+) ** ("," ","?) "]";"#) && !union.contains("_unused"),
        "{union}"
    );
}

#[test]
fn grammars_with_no_common_form_get_the_words_that_clash() {
    let [first, second] = [
        r#"pub s = x "c"; x = "a" x? "b";"#,
        r#"pub s = "a" x; x = "b" x? "c";"#,
    ]
    .map(|it| Language::new(it).unwrap());
    let error = first.compare(&second).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Conflict && error.to_string().contains("` clashes with `"),
        "{error}"
    );
}

#[test]
fn a_token_with_another_pattern_is_noticed() {
    let [first, second] = ["[0-9]", "[0-7]"]
        .map(|it| Language::new(&format!("token N = r\"{it}\"; pub s = N;")).unwrap());
    assert!(first.compare(&second).unwrap().is_equal());
    assert_eq!(
        first.lexical_differences(&second),
        ["the patterns of the token N differ"]
    );
}

#[test]
fn an_error_names_the_operand_at_fault() {
    let [good, ambiguous] = [r#"pub s = "x";"#, r#"pub s = "(" s ")" | "x" | "x";"#]
        .map(|grammar| Language::new(grammar).unwrap());
    assert_eq!(ambiguous.compare(&good).unwrap_err().operand(), Some(0));
    assert_eq!(good.compare(&ambiguous).unwrap_err().operand(), Some(1));
    assert_eq!(ambiguous.subtract(&good).unwrap_err().operand(), Some(0));
    assert_eq!(good.subtract(&ambiguous).unwrap_err().operand(), Some(1));
    assert_eq!(good.subtract(&good).unwrap_err().operand(), None);
}
