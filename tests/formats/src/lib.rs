//! A module of each released format, exactly as `hop generate` wrote it. None is ever generated
//! again.
#![cfg(test)]

mod format_1;

fn rest_of_line(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

#[test]
fn format_1_still_runs() {
    let text = "let a = 2 * (3 + 4); /* note */ loud <hi>; # note\n<there>;";
    assert_eq!(
        format_1::script().parse(text).unwrap(),
        ["a=14", "HI", "there"]
    );
    assert_eq!(
        format_1::script()
            .threads(2)
            .parse(&text.repeat(5000))
            .unwrap()
            .len(),
        15_000
    );
    let tree = format_1::script().tree("<x>;").unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(script (statement (loudness) (text "<" "x" ">") ";"))"#
    );
    assert_eq!(
        format_1::script().parse("let a = 300;").unwrap_err().span(),
        8..11
    );
    assert_eq!(
        format_1::script().parse("let a 1").unwrap_err().expected(),
        [r#""=""#]
    );
}
