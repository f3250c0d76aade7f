//! A grammar as `.hop`. Its actions call `crate::act` or `crate::attempt` with their name, span and
//! bindings.

use std::fmt;

use crate::grammar::{Action, Alternative, Associativity, Element, Grammar, Kind, Rule};
use crate::lexing::GLUE;

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.lexicon {
            Some(lexicon) => write!(f, "{lexicon}")?,
            None => writeln!(f, "skip \" \";")?,
        }
        if self.has_state {
            writeln!(f, "state Vec<String>;")?;
        }
        if self
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .any(|it| it.action == Some(Action::Fallible))
        {
            writeln!(f, "error String;")?;
        }
        for (place, rule) in self.rules.iter().enumerate() {
            if self.rules[..place]
                .iter()
                .all(|earlier| earlier.name != rule.name)
            {
                writeln!(
                    f,
                    "{}",
                    Printer {
                        grammar: self,
                        rule
                    }
                    .rule()
                )?;
            }
        }
        Ok(())
    }
}

struct Printer<'g> {
    grammar: &'g Grammar,
    rule: &'g Rule,
}

impl Printer<'_> {
    fn rule(&self) -> String {
        let Rule {
            name,
            public,
            typed,
            argument,
            levels,
            alternatives,
            ..
        } = self.rule;
        let mut text = format!("{}{name}", if *public { "pub " } else { "" });
        text += if argument.is_some() { "<p>" } else { "" };
        text += if *typed { " -> crate::Value" } else { "" };
        for (place, alternative) in alternatives.iter().enumerate() {
            if place > 0 && alternatives[place - 1].level == alternative.level {
                text += " | ";
            } else {
                text += if place == 0 { " = " } else { " > " };
                text += match levels.get(alternative.level).copied().flatten() {
                    Some(Associativity::Left) => "%left ",
                    Some(Associativity::Right) => "%right ",
                    Some(Associativity::Neither) => "%nonassoc ",
                    None => "",
                };
            }
            text += &self.sequence(&alternative.elements);
            text += &self.action(place, alternative);
        }
        text + ";"
    }

    fn action(&self, place: usize, alternative: &Alternative) -> String {
        let Some(action) = alternative.action else {
            return String::new();
        };
        let bindings: Vec<_> = alternative
            .elements
            .iter()
            .flat_map(|it| it.span_binding.iter().chain(&it.binding))
            .map(|it| format!("&{it}"))
            .collect();
        let state = if self.grammar.has_state {
            "Some(state)"
        } else {
            "None"
        };
        let arguments = format!(
            "\"{}.{place}\", span, &[{}], {state}",
            self.rule.name,
            bindings.join(", ")
        );
        match (action, self.rule.typed) {
            (Action::Plain, true) => format!(" => {{ crate::act({arguments}) }}"),
            (Action::Plain, false) => format!(" => {{ crate::act({arguments}); }}"),
            (Action::Fallible, true) => format!(" =>? {{ crate::attempt({arguments}) }}"),
            (Action::Fallible, false) => {
                format!(" =>? {{ crate::attempt({arguments}).map(drop) }}")
            }
        }
    }

    fn sequence(&self, elements: &[Element]) -> String {
        elements
            .iter()
            .map(|element| self.element(element))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn element(&self, element: &Element) -> String {
        let Grammar { tokens, rules, .. } = self.grammar;
        let text = match &element.kind {
            Kind::Token(token) if self.rule.argument == Some(*token) => "p".to_owned(),
            Kind::Token(token) => tokens[*token].clone(),
            Kind::Rule(rule) => match rules[*rule].argument {
                Some(token) => format!(
                    "{}<{}>",
                    rules[*rule].name,
                    self.element(&Kind::Token(token).into())
                ),
                None => rules[*rule].name.clone(),
            },
            Kind::Not(token) => format!("!{}", tokens[*token]),
            Kind::Optional(item) => self.element(item) + "?",
            Kind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let sign = if *at_least_one { "+" } else { "*" };
                let suffix = separator.as_ref().map_or(sign.into(), |it| {
                    format!(" {sign}{sign} {}", self.element(it))
                });
                match self.element(item) {
                    // The mark would cover the separator too.
                    item if item.starts_with(GLUE) && separator.is_some() => {
                        format!("({item}){suffix}")
                    }
                    item => item + &suffix,
                }
            }
            Kind::Group(choices) => {
                format!(
                    "({})",
                    choices
                        .iter()
                        .map(|choice| self.sequence(choice))
                        .collect::<Vec<_>>()
                        .join(" | ")
                )
            }
        };
        let text = match &element.binding {
            Some(name) => format!("{name}:{text}"),
            None => text,
        };
        match &element.span_binding {
            Some(name) if element.is_gap() => format!("{name}@.."),
            Some(name) => format!("{name}@{text}"),
            None => text,
        }
    }
}
