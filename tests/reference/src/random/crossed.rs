//! LR(1) grammars in which merging lookaheads does harm.
//!
//! Several phrases match nearly the same text, and reduce nothing before it ends. Which of them a
//! closing token stands for depends on the opening one:
//!
//! ```text
//! r0 = "(" r1 "x" | "(" r2 "y" | "[" r1 "y" | "[" r2 "x";
//! r1 = "a" r1 | "n" "m";
//! r2 = "a" "a" r2 | "n" r3;
//! r3 = "m";
//! ```

use fastrand::Rng;

use super::{Draw, call};
use crate::grammar::{Element, Grammar};
use crate::lr::{self, Class};

pub(super) fn grammar(rng: &mut Rng) -> Grammar {
    let wanted = if rng.u8(..3) == 0 {
        Class::Lalr
    } else {
        Class::Lr
    };
    loop {
        let grammar = Draw::new(rng, 1..3).crossed();
        if lr::class(&grammar) == wanted {
            return grammar;
        }
    }
}

impl Draw<'_> {
    fn crossed(mut self) -> Grammar {
        let root = self.declare();
        let mut end = vec![self.literal("n")];
        if self.one_in(4) {
            end.extend([call(root), self.literal(")")]);
        }
        end.extend(self.several(0..=2, |it| it.literal("m")));
        let phrases = self.several(2..=3, |it| it.phrase(&end));

        let mut alternatives = Vec::new();
        for opener in &["(", "[", "{"][..self.rng.usize(2..=3)] {
            let mut closers = ["x", "y", "z"];
            self.rng.shuffle(&mut closers);
            for (phrase, closer) in phrases.iter().zip(closers) {
                let mut elements = vec![self.literal(opener)];
                elements.extend(self.one_in(5).then(|| self.letter()));
                elements.extend([phrase.clone(), self.literal(closer)]);
                elements.extend(self.one_in(8).then_some(call(root)));
                alternatives.extend((!self.one_in(5)).then_some(elements));
            }
        }
        if self.one_in(3) {
            alternatives.extend(self.overshoot(&end));
        }
        alternatives.push(vec![self.literal("e")]);
        self.define(root, alternatives);
        self.grammar
    }

    /// A call of a right-recursive rule for some letters and then `end`.
    fn phrase(&mut self, end: &[Element]) -> Element {
        let own = self.declare();
        let mut alternatives = self.several(0..=2, |it| {
            let mut elements = it.several(1..=2, Self::letter);
            elements.push(call(own));
            it.with_tails(elements)
        });
        let mut end = end.to_vec();
        if self.one_in(4) {
            let closer = ["x", "y"][self.rng.usize(..2)];
            end.push(self.literal(closer));
        }
        alternatives.push(self.with_tails(end));
        call(self.define(own, alternatives))
    }

    /// Two uses of one phrase. What follows it in the first is, in the second, still a part of a
    /// rival phrase. A parser that mixes the two up would end all the phrase's levels there.
    fn overshoot(&mut self, end: &[Element]) -> [Vec<Element>; 3] {
        let [one, other, letter, x, y] = ["<", "|", "a", "x", "y"].map(|it| self.literal(it));
        let [phrase, rival] = [end.to_vec(), [end, std::slice::from_ref(&x)].concat()].map(|end| {
            let own = self.declare();
            let alternatives = [vec![letter.clone(), call(own)], end].map(|it| self.with_tails(it));
            call(self.define(own, alternatives.into()))
        });
        [
            vec![one, phrase.clone(), x],
            vec![other.clone(), phrase, y],
            vec![other, letter, rival],
        ]
    }

    /// The same text, with its last elements moved to rules of their own. Those may be empty.
    fn with_tails(&mut self, mut elements: Vec<Element>) -> Vec<Element> {
        while self.one_in(3) {
            let tail = elements.split_off(self.rng.usize(..=elements.len()));
            elements.push(self.rule_of(vec![tail]));
        }
        elements
    }
}
