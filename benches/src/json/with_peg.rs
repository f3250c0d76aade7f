//! JSON for peg. Its rules are quiet, as peg's manual advises for speed.

use std::borrow::Cow;

use example_json::{Value, unescape};

peg::parser! {
    pub grammar json() for str {
        pub rule document() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input>
            = text:string() { Value::String(text) }
            / text:$(number()) _ { Value::Number(text.parse().unwrap()) }
            / "{" _ members:(member() ** ("," _)) "}" _ { Value::Object(members) }
            / "[" _ items:(value() ** ("," _)) "]" _ { Value::Array(items) }
            / "true" _ { Value::Bool(true) }
            / "false" _ { Value::Bool(false) }
            / "null" _ { Value::Null }

        rule member() -> (Cow<'input, str>, Value<'input>) = key:string() ":" _ value:value() { (key, value) }

        rule string() -> Cow<'input, str>
            = text:$(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1f'] / "\\" escape())* "\"" }) _
            {? unescape(text).or(Err("a whole character")) }

        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>

        rule number() = quiet! {
            "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?
        }

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
