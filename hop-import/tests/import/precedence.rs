//! `#[precedence]` and `#[assoc]`.

use crate::{Parser, block, import};

#[test]
fn plain_operators_become_levels() {
    let it = import(
        r#"pub E = {
            #[precedence(level = "9")] #[assoc(side = "none")] E "<" E,
            #[precedence(level = "0")] "n",
            #[precedence(level = "1")] "-" <E>,
            #[precedence(level = "5")] #[assoc(side = "left")] @L <a:E> "+" <b:E> @R => a + b,
            E "-" E,
            #[precedence(level = "3")] #[assoc(side = "right")] E "^" E,
        };"#,
    );
    let levels = block(
        r#"
        pub e
            = %nonassoc e "<" e
            > %left e "+" e
            | e "-" e
            > %right e "^" e
            > "-" e
            > "n";"#,
    );
    assert!(it.text.ends_with(&levels), "{}", it.text);
}

#[test]
fn a_use_between_the_ends_stands_for_one_level() {
    let it = import(
        r#"pub E = {
            #[precedence(level = "0")] "n", "(" E ")",
            #[precedence(level = "1")] #[assoc(side = "left")] Both<E, E>,
            #[precedence(level = "2")] #[assoc(side = "right")] E "?" E ":" E,
        };
        Both<A, B> = A "+" B;"#,
    );
    let ladder = block(
        r#"
        pub e = e1 "?" e1 ":" e | e1;
        e1 = both<e1, e0> | e0;
        e0 = "n" | "(" e0 ")";"#,
    );
    assert!(it.text.contains(&ladder), "{}", it.text);
}

/// Each kind of operator `op`: its side, and its symbols in a ladder of `this` and `next`.
const OPERATORS: [(&str, &str); 6] = [
    ("left", "this op next"),
    ("right", "next op this"),
    ("none", "next op next"),
    ("all", "op this"),
    ("all", "this op"),
    ("none", "op next"),
];

#[test]
fn any_two_operators_group_as_in_a_ladder() {
    let mut inputs = vec![String::new()];
    for place in 0..121 {
        inputs.extend(["n", "a", "b"].map(|last| format!("{}{last}", inputs[place])));
    }
    let fill = |symbols: &str, op, this, next| {
        symbols
            .replace("op", op)
            .replace("this", this)
            .replace("next", next)
    };
    let grouping = |tree: String| tree.replace(['0', '1'], "");
    for (tight_side, tight) in OPERATORS {
        for (loose_side, loose) in OPERATORS {
            let imported = import(&format!(
                r#"pub E = {{
                    #[precedence(level = "0")] "n",
                    #[precedence(level = "1")] #[assoc(side = "{tight_side}")] {},
                    #[precedence(level = "2")] #[assoc(side = "{loose_side}")] {},
                }};"#,
                fill(tight, "\"a\"", "E", "E"),
                fill(loose, "\"b\"", "E", "E"),
            ));
            let ladder = Parser::new(&format!(
                r#"pub e = {} | e1; e1 = {} | e0; e0 = "n";"#,
                fill(loose, "\"b\"", "e", "e1"),
                fill(tight, "\"a\"", "e1", "e0"),
            ));
            for input in &inputs {
                let (got, wanted) = (imported.parser.tree(input), ladder.tree(input));
                assert_eq!(
                    got.map(grouping),
                    wanted.map(grouping),
                    "{input}\n{}",
                    imported.text
                );
            }
        }
    }
}
