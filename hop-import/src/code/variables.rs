//! Which words of some Rust are variables, and when one can give way to an expression.
//!
//! Tokens cannot tell all that, so each answer errs on its safe side.

use std::ops::Range;

use super::{Code, Edit, is_word};

/// After one of these words, a name may mean something else or be captured in another way.
const HAZARDS: [&str; 5] = ["fn", "macro_rules", "matches", "move", "stringify"];

impl Code<'_> {
    /// Whether the token at `place` may be a variable: not a field, and no part of a path.
    pub fn is_variable(&self, place: usize) -> bool {
        let (before, after) = (self.before(place), self.at(place + 1));
        let is_in_braces = self.parent(place).is_some_and(|it| self.at(it) == "{");
        let is_label = after == ":" && is_in_braces && matches!(before, "{" | ",");
        is_word(self.at(place)) && !matches!(before, "." | "::") && after != "::" && !is_label
    }

    /// The places where `name` may be a variable.
    pub fn variables(&self, name: &str) -> impl Iterator<Item = usize> {
        self.find(name).filter(|&place| self.is_variable(place))
    }

    /// Whether the code may use the variable `name`.
    pub fn uses(&self, name: &str) -> bool {
        self.variables(name).next().is_some() || self.formats(name)
    }

    /// Whether a string may capture `name`, as `"{name}"` does.
    pub fn formats(&self, name: &str) -> bool {
        let name = name.trim_start_matches("r#");
        let captures = ["{$}", "{$:", "{$ "].map(|form| form.replace('$', name));
        let width = format!("{name}$");
        let mut strings = self.tokens().filter(|token| token.contains('"'));
        strings.any(|text| captures.iter().chain([&width]).any(|it| text.contains(it)))
    }

    /// Whether the code may declare a `name` of its own.
    pub fn declares(&self, name: &str) -> bool {
        let patterns = self.patterns();
        let is_in_pattern = |place| patterns.iter().any(|pattern| pattern.contains(&place));
        let mut places = self.variables(name);
        places.any(|place| is_in_pattern(place) && self.at(place + 1) != "(")
    }

    /// Stretches of tokens that cover all patterns.
    fn patterns(&self) -> Vec<Range<usize>> {
        let mut patterns = Vec::new();
        let mut place = 0;
        while place < self.len() {
            let before = self.before(place);
            let follows_operand = matches!(before, ")" | "]" | "?")
                || is_word(before) && !matches!(before, "move" | "return" | "async" | "break");
            match self.at(place) {
                "let" => patterns.push(place..self.next_of(place, &["=", ";"])),
                "for" => patterns.push(place..self.next_of(place, &["in"])),
                "|" if !follows_operand => {
                    let end = self.next_of(place + 1, &["|"]);
                    patterns.push(place..end);
                    place = end;
                }
                "=>" => {
                    let first = self.parent(place).map_or(0, |opener| opener + 1);
                    let is_comma =
                        |&it: &usize| self.at(it) == "," && self.parent(it) == self.parent(place);
                    patterns.push((first..place).rfind(is_comma).unwrap_or(first)..place);
                }
                _ => {}
            }
            place += 1;
        }
        patterns
    }

    /// The code with `owner.field` in place of the variable `name`, if that surely means the same.
    pub fn with_field(&self, name: &str, owner: &str, field: &str) -> Option<String> {
        if HAZARDS.iter().any(|word| self.has(word))
            || self.declares(name)
            || self.declares(owner)
            || self.formats(name)
        {
            return None;
        }
        let edit = |place: usize| -> Option<Edit> {
            let (before, after) = (self.before(place), self.at(place + 1));
            let brace = self.parent(place).filter(|&it| self.at(it) == "{");
            let stands_alone = matches!(before, "{" | ",") && matches!(after, "," | "}");
            let is_only = (before, after) == ("{", "}");
            let label = match brace
                .filter(|_| stands_alone)
                .map(|it| self.follows_type(it))
            {
                // It is the name of a macro's argument, or of a macro.
                _ if after == "=" || after == "!" && self.at(place + 2) != "=" => return None,
                None => String::new(),
                Some(false) if is_only => String::new(),
                Some(true) if !is_only => format!("{name}: "),
                // `A { name }` may be a struct, or end an `if`.
                Some(_) => return None,
            };
            Some((self.bytes(place, place), format!("{label}{owner}.{field}")))
        };
        let edits: Option<Vec<_>> = self.variables(name).map(edit).collect();
        Some(self.edited(edits?))
    }

    /// The code with `name` in place of each field `name: name`.
    pub fn with_shorthand(&self, name: &str) -> String {
        let is_field = |&place: &usize| {
            matches!(self.before(place), "{" | ",")
                && self.reads(place + 1, &[":", name])
                && matches!(self.at(place + 3), "," | "}")
                && self.parent(place).is_some_and(|it| self.follows_type(it))
        };
        let fields = self.find(name).filter(is_field);
        self.edited(fields.map(|place| (self.bytes(place, place + 2), name.to_owned())))
    }

    fn follows_type(&self, brace: usize) -> bool {
        self.at(brace) == "{" && self.before(brace).starts_with(char::is_uppercase)
    }

    /// The code with a `_` before each name that a plain `let` declares and nothing uses.
    pub fn with_idle_marked(&self) -> String {
        let is_idle = |&place: &usize| {
            let name = self.at(place);
            name.starts_with(char::is_lowercase)
                && !name.contains('#')
                && matches!(self.at(place + 1), "=" | ":")
                && self.variables(name).all(|it| it == place)
                && !self.formats(name)
        };
        let idle = self.find("let").map(|place| place + 1).filter(is_idle);
        self.edited(idle.map(|it| (self.bytes(it, it), format!("_{}", self.at(it)))))
    }

    /// The code with `range` in place of `range.start..range.end`, if that is its one use and runs
    /// at most once.
    pub fn with_whole_range(&self, range: &str) -> Option<String> {
        let &[first, _] = &Vec::from_iter(self.variables(range))[..] else {
            return None;
        };
        let last = first + 6;
        let may_repeat = |token| matches!(token, "|" | "||" | "for" | "while" | "loop");
        if !self.reads(first, &[range, ".", "start", "..", range, ".", "end"])
            || !matches!(self.before(first), "" | "(" | "," | ":" | "=")
            || !matches!(self.at(last + 1), "" | ")" | "," | ";" | "}")
            || self.tokens().take(first).any(may_repeat)
        {
            return None;
        }
        let is_enclosed = self.before(first) == "(" && self.at(last + 1) == ")";
        let bytes =
            match is_enclosed && matches!(self.before(first - 1), "" | "(" | "," | ":" | "=") {
                true => self.bytes(first - 1, last + 1),
                false => self.bytes(first, last),
            };
        Some(self.edited([(bytes, range.to_owned())]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replaced(text: &str) -> Option<String> {
        Code::new(text).with_field("l", "span", "start")
    }

    #[test]
    fn only_the_variable_is_replaced() {
        assert_eq!(
            replaced("A { l: x.l, m: l::f(l, 'l', \"l\"), n: B { l, o: { l } } }").unwrap(),
            "A { l: x.l, m: l::f(span.start, 'l', \"l\"), \
             n: B { l: span.start, o: { span.start } } }"
        );
        assert_eq!(
            replaced("match a | b { A => l, B => f(|x| x + l) }").unwrap(),
            "match a | b { A => span.start, B => f(|x| x + span.start) }"
        );
    }

    #[test]
    fn a_doubt_leaves_the_variable() {
        for text in [
            "let (a, l) = f(l); l",
            "let span = f(l); l",
            "for l in 0..l {}",
            "f(|a, l| l)",
            "match l { Some(l) => l }",
            "A { l }",
            "format!(\"{l:?}\")",
            "format!(\"{}\", l = 1)",
            "move || l",
        ] {
            assert_eq!(replaced(text), None, "{text}");
        }
    }

    #[test]
    fn a_range_moves_only_once() {
        let whole = |text| Code::new(text).with_whole_range("at");
        assert_eq!(
            whole("f((at.start..at.end).into())").unwrap(),
            "f(at.into())"
        );
        assert_eq!(whole("f(at.start..at.end)").unwrap(), "f(at)");
        assert_eq!(whole("f(at.start..at.end + 1)"), None);
        assert_eq!(whole("f(at.start..at.end, at.end)"), None);
        assert_eq!(whole("v.map(|_| f(at.start..at.end))"), None);
    }
}
