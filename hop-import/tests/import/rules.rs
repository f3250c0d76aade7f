//! Names, macros, `#[cfg]` and error recovery.

use crate::{Import, block, import, import_with};

/// The rules of a grammar whose only declaration is the skip of white space.
#[track_caller]
fn rules(import: &Import) -> String {
    let rules = import.text.strip_prefix("skip r\"\\s+\";\n\n").unwrap();
    let lines = rules
        .lines()
        .filter(|it| !it.is_empty() && !it.trim().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn only_what_matches_is_kept() {
    let it = import(
        r#"pub A: u8 = <l:@L> <mut x:(<@L> <"a"> @R)+> (<"b"> "c")? () M<@L> "d" =>? f(x);
           #[inline] M<T> = T ("e"+ "f")+ ("g" @R);"#,
    );
    assert_eq!(
        rules(&it),
        block(
            r#"
        pub a = "a"+ ("b" "c")? m<()> "d";
        m<t> = t ("e"+ "f")+ "g";"#
        )
    );
    assert_eq!(
        it.notes,
        ["1: input that this `=>?` action refused is now accepted"]
    );
}

#[test]
fn two_suffixes_do_not_become_a_separator() {
    let imported = hop_import::import_rules(r#"grammar; pub A = "a"++ "b";"#, &[]).unwrap();
    assert!(imported.grammar.ends_with("pub a = (\"a\"+)+ \"b\";\n"));
}

#[test]
fn names_stay_apart() {
    let it = import(
        r#"FooBar = "1"; pub Foo_Bar = FooBar K Token Skip Pub State Use Mode Self M<"9">;
           K = "2"; Token = "3"; Skip = "4"; Pub = "5"; State = "6"; Use = "7"; Mode = "8";
           Self = "s"; M<T> = T t; t = "t";"#,
    );
    let text = rules(&it);
    assert!(text.starts_with("foo_bar_2 = \"1\";\npub foo_bar = foo_bar_2 k_2 token skip pub "));
    assert!(text.contains("m<t_2> = t_2 t;"));
    assert!(it.parser.tree("1 2 3 4 5 6 7 8 s 9 t").is_some());
}

#[test]
fn conditions_make_copies() {
    let it = import(
        r#"pub S = { "<" Outer<"x", "all"> ">", "[" Outer<"y", "no-b"> "]", "{" Sign<"+"> "}" };
           Outer<T, Kind> = T Inner<Kind>;
           Inner<Kind> = {
               "a" if Kind == "all", "b" if Kind != "no-b", "c" if Kind ~~ "^n",
               "d" if Kind !~ "l+", "e" if Kind == "other",
           };
           Sign<S> = S if S == "+";"#,
    );
    let copies = block(
        r#"
        outer_all<t> = t inner_all;
        outer_no_b<t> = t inner_no_b;
        inner_all
            = "a" | "b";
        inner_no_b = "c" | "d";
        sign = "+";"#,
    );
    assert!(rules(&it).ends_with(&copies), "{}", it.text);
    let inputs = [
        "<xa>", "<xb>", "<xc>", "[yb]", "[yc]", "[yd]", "[ye]", "{+}",
    ];
    assert_eq!(
        it.parser.accepted(&inputs),
        ["<xa>", "<xb>", "[yc]", "[yd]", "{+}"]
    );
    let copied = "has a copy for each choice of the arguments that decide its alternatives";
    assert_eq!(
        it.notes,
        [
            &format!("2: the macro `Outer` {copied}: `outer_all`, `outer_no_b`"),
            &format!("3: the macro `Inner` {copied}: `inner_all`, `inner_no_b`"),
            r#"5: left out the alternative `"e"`: `if Kind == "other"` never holds"#,
            &format!("7: the macro `Sign` {copied}: `sign`"),
        ]
    );
}

#[test]
fn a_string_that_is_never_matched_is_no_token() {
    let it = import(
        r#"pub S = Tag<"one"> Pass<"two">; Tag<Unused> = r"[a-z]+";
           Pass<T> = Maybe<T, "no">; Maybe<T, Flag> = { T if Flag == "yes", r"[a-z]+" };"#,
    );
    assert!(it.parser.tree("one two").is_some(), "{}", it.text);
}

#[test]
fn a_condition_can_end_a_recursion() {
    let it = import(
        r#"pub S = M<"a", "go">; M<T, G> = { M<(T T), "stop"> if G == "go", T if G != "go" };"#,
    );
    assert_eq!(it.parser.accepted(&["a", "a a", "a a a a"]), ["a a"]);
}

#[test]
fn recovery_takes_along_what_needs_it() {
    let it = import(&block(
        r#"
        pub S = { "a" Recover?, "b" Recover "c", "d" List<!>, "e" Wrap<Recover>, ! };
        Recover = { !, Recover "x" };
        List<T> = { "[" T+ "]", "none" };
        Wrap<T> = "(" T ")";"#,
    ));
    let inputs = ["", "a", "a x", "b c", "d none", "d [ ]", "e ( )"];
    assert_eq!(it.parser.accepted(&inputs), ["a", "d none"]);
    assert_eq!(
        it.notes.join("\n"),
        block(
            r#"
        1: left out `Recover?`: `Recover` cannot match
        1: left out the alternative `"b" Recover "c"`: `Recover` cannot match
        1: left out `!`: Hop recovers from errors without it
        1: left out the alternative `"e" Wrap<Recover>`: `Recover` cannot match
        1: left out the alternative `!`: Hop recovers from errors without it
        2: left out the rule `Recover`: none of its alternatives is left
        2: left out the alternative `!`: Hop recovers from errors without it
        2: left out the alternative `Recover "x"`: `Recover` cannot match
        3: the macro `List` has a copy for each choice of the arguments that decide its alternatives: `list`
        3: left out the alternative `"[" T+ "]"`: `T` cannot match
        4: left out the rule `Wrap`: it is a macro that no rule uses"#
        )
    );
}

#[test]
fn a_keyword_of_a_recovery_alternative_stays_reserved() {
    let it = import(r#"pub S = { r"[a-z]+", ! "end" };"#);
    assert_eq!(it.parser.accepted(&["end", "ends"]), ["ends"]);
}

#[test]
fn features_choose_rules_and_alternatives() {
    let grammar = block(
        r#"
        pub S = { A, #[cfg(any(feature = "x", all(feature = "y", not(unix))))] "s" };
        #[cfg(feature = "x")] A = "x";
        #[cfg(not(feature = "x"))] A = "other";"#,
    );
    let accepted = |features| {
        import_with(&grammar, features)
            .parser
            .accepted(&["s", "x", "other"])
    };
    assert_eq!(accepted(&[]), ["other"]);
    assert_eq!(accepted(&["x"]), ["s", "x"]);
    assert_eq!(accepted(&["y"]), ["s", "other"]);
    assert_eq!(
        import(&grammar).notes[1..],
        [
            r#"2: left out the rule `A`: `cfg(feature = "x")` does not hold"#,
            r#"3: `cfg(not(feature = "x"))` holds, and is no longer tested"#,
        ]
    );
}
