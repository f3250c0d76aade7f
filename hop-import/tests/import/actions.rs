//! How types, bindings and actions read. `tests/imported` compiles and runs them.

use crate::{Carried, block};

/// Asserts that `items`, after a `grammar;` line, import as `wanted`. Both are blocks.
#[track_caller]
fn carried(items: &str, wanted: &str) {
    let text = Carried::new(&format!("grammar;\n{}", block(items))).text;
    assert_eq!(text, block(wanted), "\n{text}");
}

#[test]
fn nothing_is_bound_or_typed_without_need() {
    carried(
        r#"
        pub Sum: u8 = {
            "(" <inner:Sum> ")" => inner,
            <a:Digit> <sign:Sign> <b:Digit> => a + b,
            (<Digit>) => <>,
            "[" Digits "]" => 0,
            "{" <(@L <Digit>)++> => f(<>),
        };
        Digit: u8 = "1" => 1;
        Digits = Digit ("," Digit)*;
        Sign: () = "+" => ();"#,
        r#"
        pub sum -> u8
            = "(" inner:sum ")"
            | a:digit sign b:digit => { a + b }
            | digit
            | "[" digits "]" => { 0 }
            | "{" digits:(it:digit+)+ => { f(digits) };
        digit -> u8 = "1" => { 1 };
        digits = digit ("," digit)*;
        sign = "+";"#,
    );
}

#[test]
fn each_of_several_holes_has_all_values_unless_there_is_one_for_each() {
    let grammar = r#"
        pub A: u8 = {
            B => f(<>.0, <>.1),
            "(" <B> <C> ")" => f(<>) + g(<>) + h(<>),
            "[" <B> <C> "]" => <> - <>,
        };
        B: u8 = "b" => 0;
        C: u8 = "c" => 0;"#;
    carried(
        grammar,
        r#"
        pub a -> u8
            = b:b => { f(b.0, b.1) }
            | "(" b:b c:c ")" => { f(b, c) + g(b, c) + h(b, c) }
            | "[" b:b c:c "]" => { b - c };
        b -> u8 = "b" => { 0 };
        c -> u8 = "c" => { 0 };"#,
    );
    let carried = Carried::new(&format!("grammar;{grammar}"));
    assert!(carried.says("5: each `<>` here is one value"));
    assert!(!carried.says("3:") && !carried.says("4:"));
}

#[test]
fn types_are_inferred_through_macros_and_their_copies() {
    carried(
        r#"
        pub A = Pair<B?> One<"a"> One<"b">;
        pub C: Box<#B#> = B => Box::new(<>);
        B: u8 = "b" => 0;
        Pair<T> = <T> "," <@R>;
        One<How> = { "x" <B> if How == "a", "y" <B+> if How == "b" };"#,
        r#"
        pub a -> ((Option<u8>, usize), u8, Vec<u8>) = b:pair<b?> one:one_a one_2:one_b => {
            (b, one, one_2)
        };
        pub c -> Box<u8> = b:b => { Box::new(b) };
        b -> u8 = "b" => { 0 };
        pair<t> -> (t, usize) = t:t "," => { (t, span.end) };
        one_a -> u8 = "x" b:b;
        one_b -> Vec<u8> = "y" bs:b+;"#,
    );
}

#[test]
fn locations_become_spans() {
    carried(
        r#"
        pub A: X = {
            <l:@L> "a" <r:@R> => X::new((l..r).into()),
            "b" <l:@L> "c" <r:@R> ";" => X { l, end: r },
            <span:"d"> <r:@R> => f(span, r),
            <l:@L> "e" => { let l = l + 1; f(l) },
            "f" <(@L <@L> "g")+> => f(<>),
        };"#,
        r#"
        pub a -> X
            = "a" => { X::new(span.into()) }
            | "b" at@"c" ";" => { X { l: at.start, end: at.end } }
            | at@span:"d" => { f(span, at.end) }
            | "e" => {
                let l = span.start;
                let l = l + 1; f(l)
            }
            | "f" starts:a_g+ => { f(starts) };
        a_g -> usize = "g" => { span.start };"#,
    );
}

#[test]
fn code_is_indented_anew_but_for_its_strings() {
    carried(
        "
        pub A: X = {
                \"a\" =>
                        first()
                                .second(),
                \"b\" => { // why
        \t\tlet text = \"one
          two\";

        \t\tX { text: <> }
        \t},
        };",
        r#"
        pub a -> X
            = "a" => {
                first()
                    .second()
            }
            | b:"b" => {
                // why
                let _text = "one
          two";
                X { text: b }
            };"#,
    );
}

#[test]
fn own_tokens_have_patterns_only_where_hop_needs_them() {
    carried(
        r#"
        pub A: X = "+" Id <a:"if"?> <b:"-"> "n" "s" Big => f(a.is_some(), b);
        extern {
            enum Tok {
                "+" => Tok::Plus,
                Id => Tok::Id(<String>),
                "if" => Tok::If,
                "-" => Tok::Minus,
                "n" => Tok::N { digits: <Vec<u8>>, .. },
                "s" => Tok::Other(_),
                #[cfg(feature = "x")] Big => Tok::Big(<u128>),
                #[cfg(not(feature = "x"))] Big => Tok::Small(<u128>),
                "*" => Tok::Star,
            }
        }"#,
        r#"
        tokens Tok;
        pub a -> X = "+" ID a:"if"? b:"-" N "s" BIG => { f(a.is_some(), b) };
        token ID -> String;
        token "if" -> ();
        token "-" -> Tok = it @ Tok::Minus;
        token N -> Vec<u8> = Tok::N { digits, .. };
        token "s" = Tok::Other(_);
        #[cfg(feature = "x")]
        token BIG -> u128 = Tok::Big(value);
        #[cfg(not(feature = "x"))]
        token BIG -> u128 = Tok::Small(value);
        token "*" = Tok::Star;"#,
    );
}

#[test]
fn recovery_keeps_its_value_and_stores_no_error() {
    let it = Carried::new(&block(
        r#"
        grammar(errors: &mut Errors);
        pub A: X = {
            B C,
            <l:@L> "(" <e:!> ")" <r:@R> => { #[cfg(test)] errors.push(e.clone()); X::Bad(l, r) },
        };
        B: X = { "b" => X::B, <Recover> => X::Bad(<>), "b" "b" ! => X::B };
        C: X = { "c" => X::C, <c:"c"> ! => f(c) };
        Recover: u8 = ! => { errors.push(<>); 7 };"#,
    ));
    for wanted in [
        "| %error => { X::Bad(span.start, span.end) };",
        "| %error => {\n        let recover = 7;\n        X::Bad(recover)\n    };",
    ] {
        assert!(it.text.contains(wanted), "{}", it.text);
    }
    assert!(it.says("1: left out the parameter `errors`"));
    assert!(it.says("4: this alternative is now `%error`, for any error in its rule, so its"));
    assert!(it.says(r#"6: left out the alternative `"b" "b" !`: a rule has one `%error`"#));
    assert!(it.says(r#"7: left out the alternative `<c:"c"> !`: its action uses `c`"#));
    assert!(it.says("`AParser::new().parse(errors, text)` becomes `a().parse_recovering(text)`"));
}
