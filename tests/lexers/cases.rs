//! The token sets under test, shared by the build script and the tests.

/// A token set, and the pieces that its inputs are made of, with `¦` between them.
pub struct Case {
    pub grammar: String,
    pub pieces: &'static str,
}

/// A seeded source of small numbers.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }
}

const WRITTEN: &[(&str, &str)] = &[
    (
        r##"skip r"[ \t\r\n]+";
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        pub s = "[" "]" "," ":" "true" "false" NUMBER STRING;"##,
        r#"[¦]¦,¦:¦ ¦
  ¦true¦false¦-1¦20¦1.5¦2e3¦""¦"é😀\n"¦"a, [long] string: 1234567890 \u00e9"¦", "¦"\""¦1.¦""#,
    ),
    (
        r##"skip r"\s+" | r"--([^\[\n][^\n]*)?" | "--[[" .. "]]";
        token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
        token STRING = r#""([^"\\\n]|\\z\s*|\\[^z])*""# | "[[" .. "]]" | "[=[" .. "]=]";
        token RAW = r#"r"[^"]*""#;
        pub s = "if" "in" "int" "If" "repeat" "function" "fifteen_letters" "sixteen__letters"
            "." "..." "-" "[" "]" "=";"##,
        "if¦in¦t¦I¦f¦r¦repeat¦function¦fifteen_letters¦sixteen__letters¦ ¦ ¦\n¦\
         \u{2003}¦.¦-¦[¦]¦]]¦[[é]¦=¦\"a\\z  b\"¦_1",
    ),
    (
        r##"ignore_case; skip r"\s+" | "rem{" .. "}end";
        token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*" | r#""([^"]|"")*""#;
        pub s = "select" "set" "key" "current_time" "été" "→" "{" "}";"##,
        "select¦SeLeCT¦SET¦Key¦\u{212a}ey¦ſet¦CURRENT_time¦ÉtÉ¦→¦ ¦ ¦\n¦名¦x¦_¦REM{¦}¦En¦}END¦\"é\"",
    ),
    (
        r##"ignore_case; bytes; skip " "; token NAME = r"[A-Za-z_@`\x80-\xff]+";
        token HIGH = r"#[\x80-\xc3]";
        pub s = "a@" "ab" "b`" "cd";"##,
        "a¦A¦b¦B¦@¦`¦ ¦ ¦cD¦é¦#é¦_",
    ),
    (
        r##"token BREAK = r"\r?\n"; token PLAIN = r#"[^",\r\n]+"#;
        token QUOTED = r#""([^"]|"")*""#; pub s = ",";"##,
        ",¦,¦\n¦\r\n¦plain é text¦\"a,\n\"¦\"\"¦\"",
    ),
    (
        r##"skip " "; token WORD = r"[a-z]+";
        token OPEN = "(" push inner; token QUOTE = "'" switch quoted; token STRAY = ")" pop;
        mode inner { skip " "; token NEST = "(" push inner; token CLOSE = ")" pop;
            token ITEM = r"[a-z']+"; }
        mode quoted { token END = "'" switch inner; skip "(" push quoted; skip ")" pop;
            token TEXT = r"[^'()]+"; }
        pub s = WORD;"##,
        "(¦)¦(¦)¦'¦ ¦ab¦c",
    ),
    (
        r##"skip " " | "\n"; token A = "a"; token AB = r"a+b"; token ABC = r"(aaa)+c";
        token B = "b"; token C = "c";
        token COUNTED = r"[0-9]+" scan crate::counted; pub s = A;"##,
        "a¦aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa¦\
         aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa¦\
         b¦c¦ ¦\n¦1¦3é¦2é¦9¦0¦\
         1111111111111111111111111111111111111111111111111111111111111111111111",
    ),
    (
        r##"token DEEP = r"(ab){100}c" | r"[ab]"; token BACK = r"x*y"; pub s = DEEP;"##,
        "ababababababababababababababababababababababababab\
         ababababababababababababababababababababababababab¦c¦xxy¦y",
    ),
    (
        r##"skip r"\s+"; token SYMBOL = r"[^\s()]+"; pub s = "(" ")" "let" "let*" "λ" "né";"##,
        "(¦)¦ ¦\u{3000}¦\u{a0}¦let¦LET¦*¦λ¦μ¦n¦é¦あ¦名¦\0",
    ),
    (
        r##"skip " "; token WORD = r"[^\x00- ]+"; pub s = "let" "λ" "λx" "né" "nè" "名";"##,
        " ¦ ¦let¦LET¦λ¦μ¦x¦n¦é¦è¦É¦名¦\0",
    ),
    (
        r##"skip " "; token WORD = r"\w+"; pub s = "let" "loop" "-";"##,
        " ¦ ¦let¦l¦oop¦-¦é¦名¦→",
    ),
    (
        r##"
        token X =
        r"(a+|b+|c+|d+|e+|f+|g+|h+|i+|j+|k+|l+|m+|n+|o+|p+|q+|r+|s+|t+|u+|v+|w+|x+|y+|z+)!?";
        pub s = X;"##,
        "a¦b¦r¦s¦t¦u¦z¦z!¦y¦!",
    ),
    (
        r##"skip " " | "(*" .. "*)" nested; token LONG = r"\[(=*)\[" .. "]$1]";
        token FLOAT = r"[0-9]+\.[0-9]*" !("." | r"[a-z]é?="); token INT = r"[0-9]+";
        token NAME = r"[a-z]+" !"=="; token SHORT = r"[a-z]";
        pub s = ".." "." "(" ")" "*" "[" "]" "=" "if" "é";"##,
        "(*¦*)¦(* (* é *) *)¦(¦*¦[¦]¦[[¦]]¦[=[¦]=]¦=¦=¦1¦1.¦.¦if¦a¦é¦ ¦1111111111111111111",
    ),
    (
        r##"ignore_case; token TEXT = until ("<?é" | "{{" | "{{{x" | "--->");
        "{{" push code; mode code { skip " "; token CODE = until "}}"; "}}" pop; }
        pub s = "<?é" "--->" TEXT;"##,
        "<¦?¦é¦<?É¦{¦{{¦}¦}}¦-¦--¦>¦x¦ ¦some text that is rather long",
    ),
    ("token OWN; pub s = OWN;", "¦a"),
];

/// The written cases, then random ones.
pub fn all() -> Vec<Case> {
    let mut cases: Vec<Case> = WRITTEN
        .iter()
        .map(|&(grammar, pieces)| Case {
            grammar: grammar.into(),
            pieces,
        })
        .collect();
    let mut random = Random(1);
    for index in 0..60 {
        let mut grammar = String::from(if index % 5 == 0 { "bytes;" } else { "" });
        for token in 0..2 + random.below(3) {
            let (head, tail) = (
                regex(&mut random, 3),
                random.pick(&["a", "b", "c", "[ab]", "é"]),
            );
            let kind = if token == 1 {
                "skip".into()
            } else {
                format!("token T{token} =")
            };
            grammar += &format!("{kind} r\"{head}{tail}{}\";\n", regex(&mut random, 2));
        }
        let close = random.pick(&["aab", "aba", "éé", "c"]);
        grammar += &format!("token D = \"cb\" .. \"{close}\";\n");
        if index % 3 == 0 {
            let (head, guard) = (
                regex(&mut random, 2),
                random.pick(&["a", "ab", "é", "[bc]c"]),
            );
            grammar += &format!("token G = r\"{head}[ab]+\" !r\"{guard}\";\n");
        } else if index % 6 == 1 {
            grammar += &format!("token U = until (\"{close}\" | \"bb\");\n");
        }
        grammar += if index % 4 == 0 {
            ""
        } else {
            "token ANY = r\"(?s:.)\";"
        };
        grammar += "pub s = T0;";
        cases.push(Case {
            grammar,
            pieces: "a¦a¦b¦b¦c¦é¦ü¦😀¦aaaaaaaaaaaaaaaaaaaa¦abababababababababab",
        });
    }
    cases
}

fn regex(random: &mut Random, depth: usize) -> String {
    match if depth == 0 { 0 } else { random.below(7) } {
        0 => random
            .pick(&["a", "b", "c", "a", "b", "é", "[ab]", "[^a]"])
            .into(),
        1 | 2 => format!("{}{}", regex(random, depth - 1), regex(random, depth - 1)),
        3 | 4 => format!(
            "({}|{})",
            regex(random, depth - 1),
            regex(random, depth - 1)
        ),
        _ => format!(
            "({}){}",
            regex(random, depth - 1),
            random.pick(&["*", "+", "?"])
        ),
    }
}
