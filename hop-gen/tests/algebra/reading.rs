//! Word sets as text.

use hop_gen::algebra::{ErrorKind, WordSet};

#[test]
fn a_set_prints_as_it_reads() {
    let text = "\"\\n\" ] #\n\"a \\\"b\\\\\" . NAME\n# . #\n# [ \"a \\\"b\\\\\"\nNAME . \"\\n\"\n";
    let words: WordSet = format!("\u{feff}{}\r\n", text.replace("#\n", "#\r\n"))
        .parse()
        .unwrap();
    assert_eq!(words.to_string(), text);
    let sentence = ["a \"b\\ NAME\n".to_owned()];
    assert_eq!(
        crate::members(&words.max_grammar().unwrap(), &sentence)
            .unwrap()
            .len(),
        1
    );
    assert!(
        words
            .automaton()
            .unwrap()
            .contains(r#"[label="\"a \\\"b\\\\\""]"#)
    );
}

#[test]
fn a_bad_set_gets_its_line() {
    let cases = [
        (
            "# [ \"a\"\n\n# ] \"a\"",
            ErrorKind::Conflict,
            "line 3: `# ] \"a\"` conflicts with `# [ \"a\"`, from line 1",
        ),
        (
            "# [ A\n# [ A . B",
            ErrorKind::Invalid,
            "line 2: this word has length 5, and that on line 1 has 3",
        ),
        (
            "# [ a",
            ErrorKind::Invalid,
            "line 1: expected a terminal (`\"text\"`, `NAME` or `#`), found `a`",
        ),
        (
            "A < B",
            ErrorKind::Invalid,
            "line 1: expected a tag (`[`, `.` or `]`), found `<`",
        ),
        (
            "A",
            ErrorKind::Invalid,
            "line 1: the order is 1, but must be odd and from 3 to 31",
        ),
    ];
    for (text, kind, message) in cases {
        let error = text.parse::<WordSet>().unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
    }
    assert_eq!(
        "# [ A"
            .parse::<WordSet>()
            .unwrap()
            .max_grammar()
            .unwrap_err()
            .kind(),
        ErrorKind::Empty
    );
}

#[test]
fn examples_that_conflict_get_their_lines() {
    let error = WordSet::infer("A . B\n# [ A [ B ] #", 3).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 2: `A [ B` conflicts with `A . B`, from line 1"
    );
}
