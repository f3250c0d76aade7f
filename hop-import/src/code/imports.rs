//! The names that a `use` item brings in.

use super::{Code, is_word};

impl<'a> Code<'a> {
    /// The names that this tree of a `use` item declares, with their places.
    pub fn imported(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let is_leaf = |&(place, token): &(usize, &str)| {
            is_word(token) && matches!(self.at(place + 1), "" | "," | "}")
        };
        self.tokens().enumerate().filter(is_leaf)
    }

    /// This tree without the name at `place`, unless nothing is left.
    pub fn without_import(&self, mut place: usize) -> Option<String> {
        loop {
            let opener = self.parent(place)?;
            let is_comma = |&it: &usize| self.at(it) == "," && self.parent(it) == Some(opener);
            let comma = (opener..place).rfind(is_comma);
            let end = self.next_of(place, &[","]);
            let bytes = match comma {
                Some(comma) => self.bytes(comma, end - 1),
                None if end + 1 < self.last(opener) => self.bytes_and_space(opener + 1, end),
                // It is alone in its braces, so they go too.
                None => {
                    place = opener;
                    continue;
                }
            };
            return Some(self.edited([(bytes, String::new())]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_goes_with_its_path_and_comma() {
        let without_x = |text| {
            let code = Code::new(text);
            let (place, _) = code.imported().find(|(_, name)| *name == "X").unwrap();
            code.without_import(place)
        };
        assert_eq!(without_x("a::X"), None);
        assert_eq!(without_x("a::{b::{Y as X,}}"), None);
        assert_eq!(without_x("a::{X, Y}").unwrap(), "a::{Y}");
        assert_eq!(without_x("a::{Y, b::X, Z}").unwrap(), "a::{Y, Z}");
        assert_eq!(without_x("a::{X::Y, b::{X}}").unwrap(), "a::{X::Y}");
    }
}
