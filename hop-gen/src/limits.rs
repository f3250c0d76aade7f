//! The limits on what a grammar's text may hold. `docs/language.md` states them.

/// How deep groups, arguments, suffixes, types, the braces of an action and a regular expression
/// may nest.
pub const NESTING: usize = 64;
/// How deep files may include one another.
pub const INCLUDES: usize = 64;
/// The kinds of token, literals included.
pub const TOKENS: usize = 4000;
/// The highest `k`.
pub const ORDER: usize = 31;
/// The instances of rules with parameters.
pub const INSTANCES: usize = 2000;
/// The elements in all those instances together.
pub const EXPANDED_ELEMENTS: usize = 100_000;
/// The parts of one instance's type, with its arguments' types written out.
pub const TYPE_PARTS: usize = 1000;
/// The bytes of a pattern's text, and its characters and classes with counted repeats written out.
pub const PATTERN: usize = 20_000;
/// The errors, or else the warnings, that one run reports.
pub const DIAGNOSTICS: usize = 100;
