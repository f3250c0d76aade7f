//! Comments and line breaks.

use crate::{Carried, block, import};

#[test]
fn comments_stay_with_what_they_describe() {
    let it = import(&block(
        r#"
        // Tokens

        match { // the block
            "a", "b", // letters
            /* signs */ "+", "-",
            _
            // no more
        }

        /// The start.
        pub E: u8 = { // the rule
            // an atom
            #[precedence(level = "0")]
            A => 1, // one
            /* a sum,
             * /* nested */ */
            #[precedence(level = "1")] #[assoc(side = "left")]
            E /* inside */ "+" E => { /* Rust */ 2 } // two
            // last
        };
        A = "a"; /* x */ // y
        // The end."#,
    ));
    assert_eq!(
        it.text,
        block(
            r#"
        // Tokens

        // the block
        skip r"\s+";
        "a";
        "b"; // letters
        /* signs */
        "+" | "-";
        // no more

        /// The start.
        pub e // the rule
            /* a sum,
             * /* nested */ */
            /* inside */
            = %left e "+" e // two
            // an atom
            > a; // one
            // last

        /* x */
        // y
        a = "a";

        // The end."#
        )
    );
}

#[test]
fn long_lines_are_broken() {
    let words = |count: usize, between: &str| {
        let words: Vec<_> = (0..count).map(|it| format!("\"word{it}\"")).collect();
        words.join(between)
    };
    let (row, list) = (words(30, " "), words(30, ", "));
    let it = import(&format!(
        "match {{ {list}, _ }}\n/// {row}\npub S = {{ \"(\" ({row})+, // {row}\n \"[\" W }};
         W = {{ {list} }};"
    ));
    assert!(it.text.lines().all(|line| line.len() <= 100), "{}", it.text);
    assert_eq!(it.text.matches("\"word29\"").count(), 5);
    assert_eq!(it.text.matches("\n/// ").count(), 3);
    assert!(it.parser.tree("[ word29").is_some());
}

#[test]
fn the_comments_of_a_token_go_when_its_line_does() {
    let it = Carried::new(&block(
        r#"
        grammar;
        extern {
            enum Tok {
                // All the tokens.

                // Adds,
                // or joins.
                "+" => Tok::Plus, // plus
                // Takes away.
                "-" => Tok::Dash, // dash
                "*" => /* inside */ Tok::Star, /* one */ // two
            }
        }
        pub S: () = "+" "-" "*";"#,
    ));
    let comments = Vec::from_iter(it.text.lines().filter(|line| line.contains('/')));
    assert_eq!(
        comments,
        [
            "// All the tokens.",
            "// Takes away.",
            r#"token "-" = Tok::Dash; // dash"#
        ]
    );
}
