//! A grammar as plain productions, with exactly its derivations.

use rustc_hash::FxHashMap;

use crate::grammar::{Associativity, Element, Grammar, Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Token(Token),
    Call(usize),
    /// Gone once [`Parser::new`] returns.
    Not(Token),
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub head: usize,
    pub symbols: Vec<Symbol>,
    /// What using it decides in the grammar: which alternative, or 1 for one more item and 0 for
    /// none.
    pub decision: Option<usize>,
}

/// The general parser for one start rule.
pub struct Parser<'g> {
    pub grammar: &'g Grammar,
    pub(crate) start: usize,
    /// Each can end, and comes after some production of every nonterminal in it.
    pub(crate) productions: Vec<Production>,
    /// The productions of each nonterminal. Nonterminal 0 is the whole input.
    pub(crate) by_head: Vec<Vec<usize>>,
}

impl<'g> Parser<'g> {
    pub fn new(grammar: &'g Grammar, start: usize) -> Self {
        let productions = productions(grammar, start, Sugar::Rules);
        let mut by_head =
            vec![Vec::new(); productions.iter().map(|it| it.head + 1).max().unwrap_or(1)];
        productions
            .iter()
            .enumerate()
            .for_each(|(place, it)| by_head[it.head].push(place));
        Self {
            grammar,
            start,
            productions,
            by_head,
        }
    }

    /// Whether there is no sentence at all.
    pub fn is_empty(&self) -> bool {
        self.by_head[0].is_empty()
    }
}

/// What becomes of options, groups and repeats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sugar {
    /// Each is a nonterminal, whose decisions come in the order of the text.
    Rules,
    /// As in lalrpop: options and groups are inlined, and equal repeats are one left-recursive
    /// nonterminal. The decisions are then of no use.
    Inlined,
}

/// The productions that can end. Nonterminal 0 is the whole input.
pub(crate) fn productions(grammar: &Grammar, start: usize, sugar: Sugar) -> Vec<Production> {
    let mut expansion = Expansion {
        grammar,
        sugar,
        inlined: FxHashMap::default(),
        repeats: FxHashMap::default(),
        productions: Vec::new(),
        count: 1,
        operands: FxHashMap::default(),
    };
    let root = expansion.rule(start, 0, 0);
    expansion.add(0, vec![root], None);
    without_lookahead(&expansion.productions, expansion.count)
}

type Choices = Vec<Vec<Symbol>>;

/// Writes out levels, groups and repeats.
struct Expansion<'g> {
    grammar: &'g Grammar,
    sugar: Sugar,
    /// The nonterminals that get no productions, with what stands for each.
    inlined: FxHashMap<usize, Choices>,
    /// The nonterminal of each repeat, by its first item and by what makes it longer.
    repeats: FxHashMap<[Choices; 2], usize>,
    productions: Vec<Production>,
    count: usize,
    operands: FxHashMap<(usize, usize, usize), usize>,
}

/// Where an alternative stands: its rule and level, and the bounds of [`Expansion::rule`].
#[derive(Clone, Copy)]
struct Place {
    own: usize,
    level: usize,
    left: usize,
    right: usize,
}

impl<'g> Expansion<'g> {
    fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }

    fn add(&mut self, head: usize, symbols: Vec<Symbol>, decision: Option<usize>) {
        for symbols in self.written_out(&symbols) {
            self.add_split(head, symbols, decision);
        }
    }

    /// Every way to replace the inlined nonterminals among `symbols`.
    fn written_out(&self, symbols: &[Symbol]) -> Choices {
        let mut ways = vec![Vec::new()];
        for symbol in symbols {
            let itself = vec![vec![*symbol]];
            let choices = match symbol {
                Symbol::Call(head) => self.inlined.get(head).unwrap_or(&itself),
                _ => &itself,
            };
            let longer = |way: &Vec<Symbol>| -> Choices {
                choices.iter().map(|it| [&way[..], it].concat()).collect()
            };
            ways = ways.iter().flat_map(longer).collect();
        }
        ways
    }

    /// Long productions are split, since removing `!token` copies one for each choice at each of
    /// its gaps. The parts all end together, so this makes no LR(1) conflict.
    fn add_split(&mut self, head: usize, mut symbols: Vec<Symbol>, decision: Option<usize>) {
        if symbols.len() > 3 {
            let (rest, tail) = (self.fresh(), symbols.split_off(2));
            self.add_split(rest, tail, None);
            symbols.push(Symbol::Call(rest));
        }
        self.productions.push(Production {
            head,
            symbols,
            decision,
        });
    }

    /// The uses of a rule in which no operator down the left edge is looser than `left`, and
    /// likewise on the right.
    ///
    /// yacc shifts every operator on the left edge of a right operand, and reduces every one on the
    /// right edge of a left operand, so each of those must win against the operator between
    /// them.
    fn rule(&mut self, own: usize, left: usize, right: usize) -> Symbol {
        if let Some(head) = self.operands.get(&(own, left, right)) {
            return Symbol::Call(*head);
        }
        let (head, rule) = (self.fresh(), &self.grammar.rules[own]);
        self.operands.insert((own, left, right), head);
        for (choice, alternative) in rule.alternatives.iter().enumerate() {
            let place = Place {
                own,
                level: alternative.level,
                left,
                right,
            };
            if let Some(symbols) = self.operator(place, &alternative.elements, &[]) {
                self.add(head, symbols, Some(choice));
            }
        }
        Symbol::Call(head)
    }

    /// `elements` as an alternative at `place`, unless they are too loose an operator for it.
    /// `path` has the rules that were seen through on the way.
    fn operator(
        &mut self,
        place: Place,
        elements: &[Element],
        path: &[usize],
    ) -> Option<Vec<Symbol>> {
        let Place {
            own,
            level,
            left,
            right,
        } = place;
        let solid = self.solid(own, elements);
        let is_operand = |at: &usize| solid.len() > 1 && self.is_operand(own, &elements[*at]);
        let [first, last] = [solid.first(), solid.last()].map(|at| at.copied().filter(is_operand));
        if first.is_some() && level < left || last.is_some() && level < right {
            return None;
        }
        let associativity = self.grammar.rules[own].levels.get(level).copied().flatten();
        let bound = |side| level + usize::from(associativity.is_some_and(|own| own != side));
        let symbol = |(at, element)| {
            if Some(at) == first {
                self.operand(own, element, left, bound(Associativity::Left))
            } else if Some(at) == last {
                self.operand(own, element, bound(Associativity::Right), right)
            } else if solid == [at] {
                self.whole_alternative(place, element, path)
            } else {
                self.element(element)
            }
        };
        Some(elements.iter().enumerate().map(symbol).collect())
    }

    /// An element that is all of an alternative, so that its own alternatives stand at `place`.
    fn whole_alternative(&mut self, place: Place, element: &Element, path: &[usize]) -> Symbol {
        let choices = self.transparent(place.own, element);
        let path = match element.kind {
            _ if choices.is_empty() => return self.element(element),
            Kind::Rule(rule) if path.contains(&rule) => return self.element(element),
            Kind::Rule(rule) => [path, &[rule]].concat(),
            _ => path.to_vec(),
        };
        let head = self.fresh();
        for (choice, elements) in choices.into_iter().enumerate() {
            if let Some(symbols) = self.operator(place, elements, &path) {
                self.add(head, symbols, Some(choice));
            }
        }
        Symbol::Call(head)
    }

    /// `own` with these bounds, inside the wrappers that `element` has around it.
    fn operand(&mut self, own: usize, element: &Element, left: usize, right: usize) -> Symbol {
        let [elements] = self.transparent(own, element)[..] else {
            return self.rule(own, left, right);
        };
        let solid = self.solid(own, elements);
        let symbol = |(at, element)| match solid == [at] {
            true => self.operand(own, element, left, right),
            false => self.element(element),
        };
        let symbols = elements.iter().enumerate().map(symbol).collect();
        let head = self.fresh();
        self.choice(head, vec![symbols])
    }

    fn is_operand(&self, own: usize, element: &Element) -> bool {
        let mut element = element;
        // A longer chain is a cycle.
        for _ in 0..100 {
            let [elements] = self.transparent(own, element)[..] else {
                break;
            };
            let [only] = self.solid(own, elements)[..] else {
                break;
            };
            element = &elements[only];
        }
        matches!(element.kind, Kind::Rule(rule) if rule == own)
    }

    /// The places of the elements that are neither a `!token` nor always empty.
    fn solid(&self, own: usize, elements: &[Element]) -> Vec<usize> {
        let is_solid = |at: &usize| {
            let is_marker = matches!(self.transparent(own, &elements[*at])[..], [[]]);
            !is_marker && !matches!(elements[*at].kind, Kind::Not(_))
        };
        (0..elements.len()).filter(is_solid).collect()
    }

    /// The alternatives of `element`, if the levels of `own` see through it.
    fn transparent<'e>(&self, own: usize, element: &'e Element) -> Vec<&'e [Element]>
    where
        'g: 'e,
    {
        let rules = &self.grammar.rules;
        match &element.kind {
            _ if rules[own].levels.is_empty() || rules[own].is_opaque => Vec::new(),
            Kind::Group(choices) => choices.iter().map(Vec::as_slice).collect(),
            Kind::Rule(rule) if rules[*rule].levels.is_empty() => {
                let alternatives = rules[*rule].alternatives.iter();
                alternatives.map(|it| it.elements.as_slice()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn choice(&mut self, head: usize, choices: Vec<Vec<Symbol>>) -> Symbol {
        choices
            .into_iter()
            .enumerate()
            .for_each(|(choice, symbols)| self.add(head, symbols, Some(choice)));
        Symbol::Call(head)
    }

    fn element(&mut self, element: &Element) -> Symbol {
        let choices = match &element.kind {
            Kind::Token(token) => return Symbol::Token(*token),
            Kind::Not(token) => return Symbol::Not(*token),
            Kind::Rule(rule) => return self.rule(*rule, 0, 0),
            Kind::Optional(item) => vec![vec![], vec![self.element(item)]],
            Kind::Group(choices) => choices
                .iter()
                .map(|it| it.iter().map(|it| self.element(it)).collect())
                .collect(),
            Kind::Repeat {
                item,
                separator,
                at_least_one,
            } => {
                let some = self.one_or_more(item, separator.as_deref());
                if *at_least_one {
                    vec![some]
                } else {
                    vec![vec![], some]
                }
            }
        };
        let head = self.fresh();
        if self.sugar == Sugar::Rules {
            return self.choice(head, choices);
        }
        let written_out = choices.iter().flat_map(|it| self.written_out(it)).collect();
        self.inlined.insert(head, written_out);
        Symbol::Call(head)
    }

    fn one_or_more(&mut self, item: &Element, separator: Option<&Element>) -> Vec<Symbol> {
        let (item, head) = (self.element(item), self.fresh());
        let mut again = Vec::from_iter(separator.map(|it| self.element(it)));
        again.push(item);
        if self.sugar == Sugar::Rules {
            again.push(Symbol::Call(head));
            return vec![item, self.choice(head, vec![vec![], again])];
        }
        let key = [self.written_out(&[item]), self.written_out(&again)];
        let shared = *self.repeats.entry(key).or_insert(head);
        if shared == head {
            again.insert(0, Symbol::Call(head));
            self.choice(head, vec![vec![item], again]);
        }
        vec![Symbol::Call(shared)]
    }
}

/// Copies each nonterminal for each class of the next token where it begins and where it ends,
/// keeping the copies that can end. A token that some `!` names is a class, and class 0 has the
/// rest and the end of the input.
fn without_lookahead(productions: &[Production], count: usize) -> Vec<Production> {
    let symbols = productions.iter().flat_map(|it| &it.symbols);
    let mut named: Vec<Token> = symbols
        .filter_map(|it| {
            if let Symbol::Not(it) = it {
                Some(*it)
            } else {
                None
            }
        })
        .collect();
    named.sort_unstable();
    named.dedup();
    let class = |token| named.binary_search(&token).map_or(0, |place| place + 1);
    let classes = named.len() + 1;
    let copy =
        |head: usize, before: usize, after: usize| (head * classes + before) * classes + after;

    let mut pending = Vec::new();
    for production in productions {
        let mut ways: Vec<_> = (0..classes)
            .map(|before| (before, Vec::new(), before))
            .collect();
        for symbol in &production.symbols {
            let pairs = ways
                .iter()
                .flat_map(|way| (0..classes).map(move |after| (way, after)));
            let longer = pairs.filter_map(|((before, symbols, here), after)| {
                let added = match *symbol {
                    Symbol::Not(token) => (*here == after && after != class(token)).then_some(None),
                    Symbol::Token(token) => (*here == class(token)).then_some(Some(*symbol)),
                    Symbol::Call(head) => Some(Some(Symbol::Call(copy(head, *here, after)))),
                }?;
                Some((
                    *before,
                    symbols.iter().copied().chain(added).collect(),
                    after,
                ))
            });
            ways = longer.collect();
        }
        for (before, symbols, after) in ways
            .into_iter()
            .filter(|way| production.head != 0 || way.2 == 0)
        {
            let head = if production.head == 0 {
                0
            } else {
                copy(production.head, before, after)
            };
            pending.push(Production {
                head,
                symbols,
                decision: production.decision,
            });
        }
    }

    let (mut can_end, mut kept) = (vec![false; copy(count, 0, 0)], Vec::new());
    loop {
        let (from, ends) = (
            kept.len(),
            |it: &Symbol| !matches!(it, Symbol::Call(head) if !can_end[*head]),
        );
        kept.extend(pending.extract_if(.., |production| production.symbols.iter().all(ends)));
        if kept.len() == from {
            return kept;
        }
        kept[from..]
            .iter()
            .for_each(|production| can_end[production.head] = true);
    }
}
