// @generated from hop.pest by tests/pest_parser.rs
#[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Rule {
r#lexemes,
r#WHITESPACE,
r#COMMENT,
r#comment,
r#line_comment,
r#block_comment,
r#raw_string,
r#string,
r#unclosed,
r#character,
r#word,
r#letter,
r#lifetime,
r#arrow,
r#symbol,
r#lexeme,
r#block,
r#piece,
r#rule_type,
r#code,
r#path,
r#file,
r#any_item,
r#name,
r#equals,
r#head,
r#next_item,
r#item_start,
r#end,
r#no_semicolon,
r#no_end,
r#stray,
r#rest,
r#public,
r#token_word,
r#skip_word,
r#scan_word,
r#use_word,
r#mode_word,
r#flag_word,
r#typed_word,
r#number,
r#order,
r#import,
r#flag,
r#typed,
r#mode,
r#lexer_item,
r#not_in_mode,
r#token,
r#skip,
r#listing,
r#listed,
r#matcher,
r#pattern,
r#delimited,
r#change,
r#pop,
r#push,
r#switch,
r#rule,
r#parameters,
r#level,
r#associativity,
r#alternative,
r#action,
r#fallible,
r#sequence,
r#element,
r#binding,
r#unbound,
r#not,
r#primary,
r#reference,
r#argument,
r#group,
r#separated,
r#separator,
r#suffix,
r#question,
r#star,
r#plus,
r#no_angle,
r#no_argument_end,
r#no_associativity,
r#no_block,
r#no_brace,
r#no_bracket,
r#no_closer,
r#no_element,
r#no_equals,
r#no_group_end,
r#no_name,
r#no_order,
r#no_parenthesis,
r#no_path,
r#no_pattern,
r#no_separator,
r#no_type,
}
impl Rule {
pub fn all_rules() -> &'static [Rule] {
&[
Rule::r#lexemes,
Rule::r#WHITESPACE,
Rule::r#COMMENT,
Rule::r#comment,
Rule::r#line_comment,
Rule::r#block_comment,
Rule::r#raw_string,
Rule::r#string,
Rule::r#unclosed,
Rule::r#character,
Rule::r#word,
Rule::r#letter,
Rule::r#lifetime,
Rule::r#arrow,
Rule::r#symbol,
Rule::r#lexeme,
Rule::r#block,
Rule::r#piece,
Rule::r#rule_type,
Rule::r#code,
Rule::r#path,
Rule::r#file,
Rule::r#any_item,
Rule::r#name,
Rule::r#equals,
Rule::r#head,
Rule::r#next_item,
Rule::r#item_start,
Rule::r#end,
Rule::r#no_semicolon,
Rule::r#no_end,
Rule::r#stray,
Rule::r#rest,
Rule::r#public,
Rule::r#token_word,
Rule::r#skip_word,
Rule::r#scan_word,
Rule::r#use_word,
Rule::r#mode_word,
Rule::r#flag_word,
Rule::r#typed_word,
Rule::r#number,
Rule::r#order,
Rule::r#import,
Rule::r#flag,
Rule::r#typed,
Rule::r#mode,
Rule::r#lexer_item,
Rule::r#not_in_mode,
Rule::r#token,
Rule::r#skip,
Rule::r#listing,
Rule::r#listed,
Rule::r#matcher,
Rule::r#pattern,
Rule::r#delimited,
Rule::r#change,
Rule::r#pop,
Rule::r#push,
Rule::r#switch,
Rule::r#rule,
Rule::r#parameters,
Rule::r#level,
Rule::r#associativity,
Rule::r#alternative,
Rule::r#action,
Rule::r#fallible,
Rule::r#sequence,
Rule::r#element,
Rule::r#binding,
Rule::r#unbound,
Rule::r#not,
Rule::r#primary,
Rule::r#reference,
Rule::r#argument,
Rule::r#group,
Rule::r#separated,
Rule::r#separator,
Rule::r#suffix,
Rule::r#question,
Rule::r#star,
Rule::r#plus,
Rule::r#no_angle,
Rule::r#no_argument_end,
Rule::r#no_associativity,
Rule::r#no_block,
Rule::r#no_brace,
Rule::r#no_bracket,
Rule::r#no_closer,
Rule::r#no_element,
Rule::r#no_equals,
Rule::r#no_group_end,
Rule::r#no_name,
Rule::r#no_order,
Rule::r#no_parenthesis,
Rule::r#no_path,
Rule::r#no_pattern,
Rule::r#no_separator,
Rule::r#no_type,
]
}
}
#[allow(clippy::all)]
impl ::pest::Parser<Rule> for HopParser {
fn parse<'i>(
rule: Rule,
input: &'i str,
) -> ::std::result::Result<
::pest::iterators::Pairs<'i, Rule>,
::pest::error::Error<Rule>,
> {
mod rules {
#![allow(clippy::upper_case_acronyms)]
pub mod hidden {
use super::super::Rule;
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn skip(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
if state.atomicity() == ::pest::Atomicity::NonAtomic {
state
.sequence(|state| {
state
.repeat(|state| super::visible::WHITESPACE(state))
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::visible::COMMENT(state)
.and_then(|state| {
state.repeat(|state| super::visible::WHITESPACE(state))
})
})
})
})
})
} else {
Ok(state)
}
}
}
pub mod visible {
use super::super::Rule;
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#lexemes(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.atomic(
::pest::Atomicity::CompoundAtomic,
|state| {
state
.rule(
Rule::r#lexemes,
|state| {
state
.repeat(|state| {
self::r#WHITESPACE(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#comment(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#raw_string(state))
})
.or_else(|state| { self::r#string(state) })
.or_else(|state| { self::r#unclosed(state) })
.or_else(|state| { self::r#character(state) })
.or_else(|state| { self::r#word(state) })
.or_else(|state| { self::r#lifetime(state) })
.or_else(|state| { self::r#arrow(state) })
.or_else(|state| { self::r#symbol(state) })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#WHITESPACE(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.match_string(" ")
.or_else(|state| { state.match_range('\t'..'\r') })
.or_else(|state| { state.match_string("\u{85}") })
.or_else(|state| { state.match_string("\u{200e}") })
.or_else(|state| { state.match_string("\u{200f}") })
.or_else(|state| { state.match_string("\u{2028}") })
.or_else(|state| { state.match_string("\u{2029}") })
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#COMMENT(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
self::r#line_comment(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#block_comment(state))
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#comment(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#comment,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
self::r#line_comment(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#block_comment(state))
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#line_comment(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
state
.match_string("//")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("\n") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#ANY(state) })
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("\n") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#ANY(state) })
})
})
})
})
})
})
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#block_comment(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
state
.match_string("/*")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("/*")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.stack_push(|state| state.match_string(""))
})
})
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("*/")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#DROP(state) })
})
})
})
.or_else(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("*/") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#ANY(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("/*")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.stack_push(|state| state.match_string(""))
})
})
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("*/")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#DROP(state) })
})
})
})
.or_else(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("*/") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#ANY(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("*/") })
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#raw_string(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#raw_string,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.match_string("b")
.or_else(|state| { state.match_string("c") })
})
.and_then(|state| { state.match_string("r") })
.and_then(|state| {
state
.stack_push(|state| {
state.repeat(|state| { state.match_string("#") })
})
})
.and_then(|state| { state.match_string("\"") })
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.sequence(|state| {
state
.match_string("\"")
.and_then(|state| { self::r#PEEK(state) })
})
},
)
.and_then(|state| { self::r#ANY(state) })
})
})
})
.and_then(|state| { state.match_string("\"") })
.and_then(|state| { self::r#POP(state) })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#string(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#string,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.match_string("b")
.or_else(|state| { state.match_string("c") })
})
.and_then(|state| { state.match_string("\"") })
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
state
.match_string("\\")
.and_then(|state| { self::r#ANY(state) })
})
.or_else(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("\"") })
.and_then(|state| { self::r#ANY(state) })
})
})
})
})
.and_then(|state| { state.match_string("\"") })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#unclosed(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#unclosed,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("/*")
.or_else(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.match_string("b")
.or_else(|state| { state.match_string("c") })
})
.and_then(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("r")
.and_then(|state| {
state.repeat(|state| { state.match_string("#") })
})
})
})
})
.and_then(|state| { state.match_string("\"") })
})
})
.and_then(|state| {
state.repeat(|state| { self::r#ANY(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#character(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#character,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.optional(|state| { state.match_string("b") })
.and_then(|state| { state.match_string("'") })
.and_then(|state| {
state
.sequence(|state| {
state
.match_string("\\")
.and_then(|state| { self::r#ANY(state) })
.and_then(|state| {
state
.repeat(|state| {
self::r#ASCII_HEX_DIGIT(state)
.or_else(|state| { state.match_string("{") })
.or_else(|state| { state.match_string("}") })
.or_else(|state| { state.match_string("_") })
})
})
})
.or_else(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("'") })
.and_then(|state| { self::r#ANY(state) })
})
})
})
.and_then(|state| { state.match_string("'") })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("r#")
.and_then(|state| {
state.lookahead(true, |state| { self::r#letter(state) })
})
})
})
.and_then(|state| { self::r#letter(state) })
.and_then(|state| {
state.repeat(|state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#letter(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
self::r#ASCII_ALPHANUMERIC(state)
.or_else(|state| { state.match_string("_") })
.or_else(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#ASCII(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#XID_CONTINUE(state) })
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#lifetime(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#lifetime,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("'")
.and_then(|state| { self::r#word(state) })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#arrow(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#arrow,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.match_string("->")
.or_else(|state| { state.match_string("=>") })
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#symbol(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#symbol,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| { self::r#ANY(state) },
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#lexeme(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#lexeme,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.restore_on_err(|state| self::r#raw_string(state))
.or_else(|state| { self::r#string(state) })
.or_else(|state| { self::r#character(state) })
.or_else(|state| { self::r#word(state) })
.or_else(|state| { self::r#lifetime(state) })
.or_else(|state| { self::r#arrow(state) })
.or_else(|state| { self::r#symbol(state) })
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#block(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#block,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("{")
.and_then(|state| {
state
.repeat(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state.restore_on_err(|state| self::r#comment(state))
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("}") })
.and_then(|state| { self::r#lexeme(state) })
})
})
})
})
})
.and_then(|state| { state.match_string("}") })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#piece(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state
.sequence(|state| {
state
.match_string("(")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#piece(state))
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(")")
.or_else(|state| { self::r#no_parenthesis(state) })
})
})
})
.or_else(|state| {
state
.sequence(|state| {
state
.match_string("[")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.match_string(";")
.or_else(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.match_string(";")
.or_else(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string("]")
.or_else(|state| { self::r#no_bracket(state) })
})
})
})
.or_else(|state| {
state
.sequence(|state| {
state
.match_string("<")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
self::r#equals(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
self::r#equals(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(">")
.or_else(|state| { self::r#no_angle(state) })
})
})
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.match_string(")")
.or_else(|state| { state.match_string("]") })
.or_else(|state| { state.match_string("}") })
.or_else(|state| { state.match_string(">") })
.or_else(|state| { state.match_string(";") })
.or_else(|state| { state.match_string("=") })
.or_else(|state| { state.match_string("|") })
.or_else(|state| { state.match_string("\"") })
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#lexeme(state) })
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#rule_type(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#rule_type,
|state| {
state
.sequence(|state| {
self::r#piece(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#piece(state))
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state.restore_on_err(|state| self::r#piece(state))
})
})
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#code(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#code,
|state| {
state
.sequence(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#item_start(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#piece(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#item_start(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#piece(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#item_start(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#piece(state) })
})
})
})
})
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#path(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#path,
|state| {
state
.sequence(|state| {
state
.optional(|state| { state.match_string("::") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#word(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("::")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#word(state) })
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.sequence(|state| {
state
.match_string("::")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#word(state) })
})
})
})
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#file(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
self::r#SOI(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.match_string(";")
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("}") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#any_item(state) })
})
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#stray(state))
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.match_string(";")
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("}") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#any_item(state) })
})
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#stray(state))
})
})
})
})
})
})
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#any_item(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#order(state))
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(true, |state| { self::r#head(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#rule(state) })
})
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#import(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#flag(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#typed(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#mode(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#lexer_item(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#rule(state))
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#name(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#name,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#ASCII_DIGIT(state) })
.and_then(|state| {
state
.lookahead(false, |state| { self::r#raw_string(state) })
})
.and_then(|state| {
state.lookahead(false, |state| { self::r#string(state) })
})
.and_then(|state| {
state.lookahead(false, |state| { self::r#character(state) })
})
.and_then(|state| { self::r#word(state) })
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#equals(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("=>") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("=") })
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#head(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
self::r#name(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("<")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { state.match_string(",") })
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { state.match_string(",") })
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string(">") })
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#equals(state)
.or_else(|state| { state.match_string("->") })
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#next_item(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#head(state))
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#public(state)
.or_else(|state| { self::r#token_word(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#head(state) })
})
})
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#skip_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#raw_string(state) })
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#item_start(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#next_item(state))
.or_else(|state| {
state
.sequence(|state| {
self::r#public(state)
.or_else(|state| { self::r#token_word(state) })
.or_else(|state| { self::r#skip_word(state) })
.or_else(|state| { self::r#use_word(state) })
.or_else(|state| { self::r#mode_word(state) })
.or_else(|state| { self::r#typed_word(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#string(state) })
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#end(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.match_string(";")
.or_else(|state| {
state.restore_on_err(|state| self::r#no_semicolon(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#no_end(state))
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_semicolon(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#no_semicolon,
|state| {
state
.lookahead(
true,
|state| {
state
.restore_on_err(|state| self::r#item_start(state))
.or_else(|state| { self::r#flag_word(state) })
.or_else(|state| { state.match_string("}") })
},
)
.or_else(|state| {
state.lookahead(false, |state| { self::r#ANY(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_end(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_end, |state| { self::r#rest(state) })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#stray(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#stray,
|state| {
state
.sequence(|state| {
state
.match_string("#")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { state.match_string("!") })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("[") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("]") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#lexeme(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("]") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#lexeme(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("]") })
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state.restore_on_err(|state| self::r#lexeme(state))
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#rest(state) })
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#rest(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.match_string(";")
.or_else(|state| { state.match_string("}") })
.or_else(|state| {
state.restore_on_err(|state| self::r#item_start(state))
})
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state
.sequence(|state| {
state
.match_string(":")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#word(state) })
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#lexeme(state))
})
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.match_string(";")
.or_else(|state| { state.match_string("}") })
.or_else(|state| {
state.restore_on_err(|state| self::r#item_start(state))
})
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state
.sequence(|state| {
state
.match_string(":")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#word(state) })
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#lexeme(state))
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { state.match_string(";") })
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#public(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#public,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("pub")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#token_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#token_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("token")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#skip_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#skip_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("skip")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#scan_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#scan_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("scan")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#use_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#use_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("use")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#mode_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#mode_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("mode")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#flag_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#flag_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("ignore_case")
.or_else(|state| { state.match_string("bytes") })
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#typed_word(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#typed_word,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("state")
.or_else(|state| { state.match_string("error") })
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#number(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#number,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.sequence(|state| {
self::r#ASCII_DIGIT(state)
.and_then(|state| {
state.repeat(|state| { self::r#ASCII_DIGIT(state) })
})
})
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#order(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#order,
|state| {
state
.sequence(|state| {
state
.match_string("k")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#equals(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#number(state)
.or_else(|state| { self::r#no_order(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#import(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#import,
|state| {
state
.sequence(|state| {
self::r#use_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#code(state))
.or_else(|state| { self::r#no_path(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#flag(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#flag,
|state| {
state
.sequence(|state| {
self::r#flag_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#typed(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#typed,
|state| {
state
.sequence(|state| {
self::r#typed_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#code(state))
.or_else(|state| { self::r#no_type(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#mode(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#mode,
|state| {
state
.sequence(|state| {
self::r#mode_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#no_name(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.match_string("{")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#lexer_item(state))
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("}") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#not_in_mode(state) })
})
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| self::r#lexer_item(state))
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { state.match_string("}") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#not_in_mode(state) })
})
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("}") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { state.match_string(";") })
})
})
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#no_brace(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#lexer_item(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#token(state))
.or_else(|state| {
state.restore_on_err(|state| self::r#skip(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#listing(state))
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#not_in_mode(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#not_in_mode,
|state| {
state
.sequence(|state| {
state
.optional(|state| { self::r#public(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| {
state.restore_on_err(|state| self::r#lexeme(state))
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#rest(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#token(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#token,
|state| {
state
.sequence(|state| {
self::r#token_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#no_name(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.lookahead(true, |state| { state.match_string(";") })
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#equals(state)
.or_else(|state| { self::r#no_equals(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#matcher(state) })
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#skip(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#skip,
|state| {
state
.sequence(|state| {
self::r#skip_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#matcher(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#listing(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#listing,
|state| {
state
.sequence(|state| {
state
.lookahead(
true,
|state| {
self::r#string(state)
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#name(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(";")
.or_else(|state| { state.match_string("|") })
.or_else(|state| {
state.restore_on_err(|state| self::r#change(state))
})
})
})
})
})
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#listed(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#listed(state))
.or_else(|state| { self::r#no_pattern(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#listed(state))
.or_else(|state| { self::r#no_pattern(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state.restore_on_err(|state| self::r#change(state))
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#listed(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
self::r#string(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#name(state))
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#matcher(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.sequence(|state| {
state
.optional(|state| { state.match_string("|") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#pattern(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#pattern(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#pattern(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state
.sequence(|state| {
self::r#scan_word(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#path(state)
.or_else(|state| { self::r#no_path(state) })
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state.restore_on_err(|state| self::r#change(state))
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#pattern(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
self::r#delimited(state)
.or_else(|state| { self::r#string(state) })
.or_else(|state| {
state.restore_on_err(|state| self::r#raw_string(state))
})
.or_else(|state| { self::r#no_pattern(state) })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#delimited(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#delimited,
|state| {
state
.sequence(|state| {
self::r#string(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("..") })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#string(state)
.or_else(|state| { self::r#no_closer(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#change(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#change,
|state| {
self::r#pop(state)
.or_else(|state| {
state
.sequence(|state| {
self::r#push(state)
.or_else(|state| { self::r#switch(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#no_name(state) })
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#pop(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#pop,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("pop")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#push(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#push,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("push")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#switch(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#switch,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("switch")
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#rule(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#rule,
|state| {
state
.sequence(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#head(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#public(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#no_name(state) })
})
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#name(state))
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state.restore_on_err(|state| self::r#parameters(state))
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("->")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#rule_type(state))
.or_else(|state| { self::r#no_type(state) })
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#equals(state)
.or_else(|state| { self::r#no_equals(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#level(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(">")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#level(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(">")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#level(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#end(state) })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#parameters(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#parameters,
|state| {
state
.sequence(|state| {
state
.match_string("<")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#name(state))
.or_else(|state| { self::r#no_name(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(",")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#name(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(",")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#name(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { state.match_string(",") })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(">")
.or_else(|state| { self::r#no_angle(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#level(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#level,
|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("%")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
self::r#associativity(state)
.or_else(|state| { self::r#no_associativity(state) })
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#alternative(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#alternative(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#alternative(state) })
})
})
})
})
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#associativity(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#associativity,
|state| {
state
.atomic(
::pest::Atomicity::Atomic,
|state| {
state
.sequence(|state| {
state
.match_string("left")
.or_else(|state| { state.match_string("right") })
.or_else(|state| { state.match_string("nonassoc") })
.and_then(|state| {
state.lookahead(false, |state| { self::r#letter(state) })
})
})
},
)
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#alternative(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#alternative,
|state| {
state
.sequence(|state| {
self::r#sequence(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state.restore_on_err(|state| self::r#action(state))
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#action(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#action,
|state| {
state
.sequence(|state| {
state
.match_string("=>")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { self::r#fallible(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#block(state))
.or_else(|state| { self::r#no_block(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#fallible(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#fallible, |state| { state.match_string("?") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#sequence(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#sequence,
|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#element(state))
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state.restore_on_err(|state| self::r#element(state))
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#element(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#element,
|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#next_item(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#binding(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#unbound(state))
.or_else(|state| { self::r#no_element(state) })
})
})
})
.or_else(|state| {
state.restore_on_err(|state| self::r#unbound(state))
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#binding(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#binding,
|state| {
state
.sequence(|state| {
self::r#name(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string(":") })
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#unbound(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
state
.restore_on_err(|state| self::r#not(state))
.or_else(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
self::r#primary(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| self::r#separated(state))
.or_else(|state| { self::r#suffix(state) })
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| self::r#separated(state))
.or_else(|state| { self::r#suffix(state) })
})
})
})
})
})
})
})
})
})
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#not(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#not,
|state| {
state
.sequence(|state| {
state
.match_string("!")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#primary(state))
.or_else(|state| { self::r#no_element(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#primary(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
self::r#string(state)
.or_else(|state| {
state.restore_on_err(|state| self::r#reference(state))
})
.or_else(|state| {
state.restore_on_err(|state| self::r#group(state))
})
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#reference(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#reference,
|state| {
state
.sequence(|state| {
self::r#name(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.match_string("<")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#argument(state))
.or_else(|state| { self::r#no_element(state) })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(",")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#argument(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string(",")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#argument(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state.optional(|state| { state.match_string(",") })
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(">")
.or_else(|state| { self::r#no_argument_end(state) })
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#argument(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#argument, |state| { self::r#unbound(state) })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#group(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#group,
|state| {
state
.sequence(|state| {
state
.match_string("(")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#sequence(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#sequence(state) })
})
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.restore_on_err(|state| {
state
.sequence(|state| {
state
.match_string("|")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#sequence(state) })
})
})
})
})
})
})
})
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.match_string(")")
.or_else(|state| { self::r#no_group_end(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#separated(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#separated,
|state| {
state
.sequence(|state| {
state
.sequence(|state| {
self::r#star(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#star(state) })
})
.or_else(|state| {
state
.sequence(|state| {
self::r#plus(state)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#plus(state) })
})
})
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.restore_on_err(|state| self::r#separator(state))
.or_else(|state| { self::r#no_separator(state) })
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#separator(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#separator,
|state| {
state
.sequence(|state| {
state
.lookahead(false, |state| { self::r#next_item(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#primary(state) })
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| {
state
.sequence(|state| {
state
.optional(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.sequence(|state| {
state
.match_string("*")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("*") })
})
.or_else(|state| {
state
.sequence(|state| {
state
.match_string("+")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("+") })
})
})
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#suffix(state) })
})
.and_then(|state| {
state
.repeat(|state| {
state
.sequence(|state| {
super::hidden::skip(state)
.and_then(|state| {
state
.sequence(|state| {
state
.lookahead(
false,
|state| {
state
.sequence(|state| {
state
.match_string("*")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("*") })
})
.or_else(|state| {
state
.sequence(|state| {
state
.match_string("+")
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { state.match_string("+") })
})
})
},
)
.and_then(|state| { super::hidden::skip(state) })
.and_then(|state| { self::r#suffix(state) })
})
})
})
})
})
})
})
})
})
},
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#suffix(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
let state = state.check_stack_limit()?;
self::r#question(state)
.or_else(|state| { self::r#star(state) })
.or_else(|state| { self::r#plus(state) })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#question(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#question, |state| { state.match_string("?") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#star(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#star, |state| { state.match_string("*") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#plus(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#plus, |state| { state.match_string("+") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_angle(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_angle, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_argument_end(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#no_argument_end,
|state| { state.match_string("") },
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_associativity(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(
Rule::r#no_associativity,
|state| { state.match_string("") },
)
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_block(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_block, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_brace(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_brace, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_bracket(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_bracket, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_closer(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_closer, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_element(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_element, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_equals(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_equals, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_group_end(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_group_end, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_name(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_name, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_order(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_order, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_parenthesis(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.rule(Rule::r#no_parenthesis, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_path(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_path, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_pattern(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_pattern, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_separator(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_separator, |state| { state.match_string("") })
}
#[inline]
#[allow(non_snake_case, unused_variables)]
pub fn r#no_type(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.rule(Rule::r#no_type, |state| { state.match_string("") })
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn ANY(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.skip(1)
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn SOI(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.start_of_input()
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn PEEK(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.stack_peek()
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn POP(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.stack_pop()
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn DROP(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.stack_drop()
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn ASCII_DIGIT(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.match_range('0'..'9')
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn ASCII_HEX_DIGIT(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.match_range('0'..'9')
.or_else(|state| state.match_range('a'..'f'))
.or_else(|state| state.match_range('A'..'F'))
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn ASCII_ALPHANUMERIC(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state
.match_range('a'..'z')
.or_else(|state| state.match_range('A'..'Z'))
.or_else(|state| state.match_range('0'..'9'))
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
pub fn ASCII(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.match_range('\x00'..'\x7f')
}
#[inline]
#[allow(dead_code, non_snake_case, unused_variables)]
fn XID_CONTINUE(
state: ::std::boxed::Box<::pest::ParserState<'_, Rule>>,
) -> ::pest::ParseResult<
::std::boxed::Box<::pest::ParserState<'_, Rule>>,
> {
state.match_char_by(::pest::unicode::XID_CONTINUE)
}
}
pub use self::visible::*;
}
::pest::state(
input,
|state| {
match rule {
Rule::r#lexemes => rules::r#lexemes(state),
Rule::r#WHITESPACE => rules::r#WHITESPACE(state),
Rule::r#COMMENT => rules::r#COMMENT(state),
Rule::r#comment => rules::r#comment(state),
Rule::r#line_comment => rules::r#line_comment(state),
Rule::r#block_comment => rules::r#block_comment(state),
Rule::r#raw_string => rules::r#raw_string(state),
Rule::r#string => rules::r#string(state),
Rule::r#unclosed => rules::r#unclosed(state),
Rule::r#character => rules::r#character(state),
Rule::r#word => rules::r#word(state),
Rule::r#letter => rules::r#letter(state),
Rule::r#lifetime => rules::r#lifetime(state),
Rule::r#arrow => rules::r#arrow(state),
Rule::r#symbol => rules::r#symbol(state),
Rule::r#lexeme => rules::r#lexeme(state),
Rule::r#block => rules::r#block(state),
Rule::r#piece => rules::r#piece(state),
Rule::r#rule_type => rules::r#rule_type(state),
Rule::r#code => rules::r#code(state),
Rule::r#path => rules::r#path(state),
Rule::r#file => rules::r#file(state),
Rule::r#any_item => rules::r#any_item(state),
Rule::r#name => rules::r#name(state),
Rule::r#equals => rules::r#equals(state),
Rule::r#head => rules::r#head(state),
Rule::r#next_item => rules::r#next_item(state),
Rule::r#item_start => rules::r#item_start(state),
Rule::r#end => rules::r#end(state),
Rule::r#no_semicolon => rules::r#no_semicolon(state),
Rule::r#no_end => rules::r#no_end(state),
Rule::r#stray => rules::r#stray(state),
Rule::r#rest => rules::r#rest(state),
Rule::r#public => rules::r#public(state),
Rule::r#token_word => rules::r#token_word(state),
Rule::r#skip_word => rules::r#skip_word(state),
Rule::r#scan_word => rules::r#scan_word(state),
Rule::r#use_word => rules::r#use_word(state),
Rule::r#mode_word => rules::r#mode_word(state),
Rule::r#flag_word => rules::r#flag_word(state),
Rule::r#typed_word => rules::r#typed_word(state),
Rule::r#number => rules::r#number(state),
Rule::r#order => rules::r#order(state),
Rule::r#import => rules::r#import(state),
Rule::r#flag => rules::r#flag(state),
Rule::r#typed => rules::r#typed(state),
Rule::r#mode => rules::r#mode(state),
Rule::r#lexer_item => rules::r#lexer_item(state),
Rule::r#not_in_mode => rules::r#not_in_mode(state),
Rule::r#token => rules::r#token(state),
Rule::r#skip => rules::r#skip(state),
Rule::r#listing => rules::r#listing(state),
Rule::r#listed => rules::r#listed(state),
Rule::r#matcher => rules::r#matcher(state),
Rule::r#pattern => rules::r#pattern(state),
Rule::r#delimited => rules::r#delimited(state),
Rule::r#change => rules::r#change(state),
Rule::r#pop => rules::r#pop(state),
Rule::r#push => rules::r#push(state),
Rule::r#switch => rules::r#switch(state),
Rule::r#rule => rules::r#rule(state),
Rule::r#parameters => rules::r#parameters(state),
Rule::r#level => rules::r#level(state),
Rule::r#associativity => rules::r#associativity(state),
Rule::r#alternative => rules::r#alternative(state),
Rule::r#action => rules::r#action(state),
Rule::r#fallible => rules::r#fallible(state),
Rule::r#sequence => rules::r#sequence(state),
Rule::r#element => rules::r#element(state),
Rule::r#binding => rules::r#binding(state),
Rule::r#unbound => rules::r#unbound(state),
Rule::r#not => rules::r#not(state),
Rule::r#primary => rules::r#primary(state),
Rule::r#reference => rules::r#reference(state),
Rule::r#argument => rules::r#argument(state),
Rule::r#group => rules::r#group(state),
Rule::r#separated => rules::r#separated(state),
Rule::r#separator => rules::r#separator(state),
Rule::r#suffix => rules::r#suffix(state),
Rule::r#question => rules::r#question(state),
Rule::r#star => rules::r#star(state),
Rule::r#plus => rules::r#plus(state),
Rule::r#no_angle => rules::r#no_angle(state),
Rule::r#no_argument_end => rules::r#no_argument_end(state),
Rule::r#no_associativity => rules::r#no_associativity(state),
Rule::r#no_block => rules::r#no_block(state),
Rule::r#no_brace => rules::r#no_brace(state),
Rule::r#no_bracket => rules::r#no_bracket(state),
Rule::r#no_closer => rules::r#no_closer(state),
Rule::r#no_element => rules::r#no_element(state),
Rule::r#no_equals => rules::r#no_equals(state),
Rule::r#no_group_end => rules::r#no_group_end(state),
Rule::r#no_name => rules::r#no_name(state),
Rule::r#no_order => rules::r#no_order(state),
Rule::r#no_parenthesis => rules::r#no_parenthesis(state),
Rule::r#no_path => rules::r#no_path(state),
Rule::r#no_pattern => rules::r#no_pattern(state),
Rule::r#no_separator => rules::r#no_separator(state),
Rule::r#no_type => rules::r#no_type(state),
}
},
)
}
}
