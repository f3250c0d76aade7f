//! One mode, or one view of a contextual lexer, as a Rust function.
//!
//! Each method here returns statements that never run to their end: they leave by `break`,
//! `continue` or `return`. Its `depth` is the number of blocks around them.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::quote;

use super::first::{self, Arm, Choice, KIND_BITS};
use super::flow::Flow;
use super::graph::{Graph, NodeId};
use super::keywords::KeywordTable;
use super::moves::{Exit, Move, Moves};
use crate::emit::face::Face;
use crate::emit::lints;
use crate::emit::tokens::{Number, Used, array, inline_always, numbers, word};

/// Deeper code is left to the tables, as it could exhaust the compiler's stack.
const DEPTH_LIMIT: usize = 80;
/// The blocks around the first node: the function, its loop, and `'token`.
const FIRST_DEPTH: usize = 3;
/// A set with more ranges than this is crossed a byte at a time.
const RANGE_LIMIT: usize = 10;

/// Each move of a node but [`Move::Stay`], with its bytes in order.
type Arms = Vec<(Move, Vec<u8>)>;

/// How many tokens a function lexes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Yield {
    /// As many as it can, into a buffer.
    Many,
    /// One, which it returns.
    One,
}

struct Writer<'a> {
    face: &'a dyn Face,
    yields: Yield,
    graph: &'a Graph,
    flow: Flow,
    used: Used,
    /// Whether any code was too deep.
    is_cut: bool,
}

/// A function of the runtime's type `DirectFn`.
pub(super) fn function(face: &dyn Face, name: &Ident, graph: &Graph) -> TokenStream {
    let mut writer = Writer::new(face, graph, Yield::Many);
    let mut lexeme = writer.subtree(NodeId::FIRST, FIRST_DEPTH);
    let used = &mut writer.used;
    let mut fixed = TokenStream::new();
    if used.contains("token") {
        let (tokens, start) = (used.mention("tokens"), used.mention("start"));
        fixed = quote!(let mut tokens = tokens.fixed(););
        lexeme = quote! {
            let label: u32 = 'token: { #lexeme };
            // The tables lex this one again, and grow the buffer.
            if #tokens.push(rt::RawToken { start: #start as u32, end: at as u32, label }).is_none() {
                return #start;
            }
        };
    }
    let tokens = used.parameter("tokens");
    let (attributes, parameters) = (writer.attributes(), writer.parameters());
    let lexemes = writer.lexemes(quote!(head), lexeme);
    quote! {
        /// Lexes from `at`, and returns the start of the first lexeme that it leaves to the tables.
        #attributes
        fn #name(#parameters, limit: usize, #tokens: &mut rt::Buffer<'_, rt::RawToken>) -> usize {
            #fixed
            let head = &bytes[..limit];
            #lexemes
            at
        }
    }
}

/// A function that gives the next token of one view, if the view has any that needs no tables.
pub(super) fn view_function(face: &dyn Face, name: &Ident, graph: &Graph) -> Option<TokenStream> {
    let mut writer = Writer::new(face, graph, Yield::One);
    let lexeme = writer.subtree(NodeId::FIRST, FIRST_DEPTH);
    if !writer.used.contains("token") {
        return None;
    }
    let start = writer.used.mention("start");
    let lexeme = quote! {
        let label: u32 = 'token: { #lexeme };
        return Some(rt::RawToken { start: #start as u32, end: at as u32, label });
    };
    let (attributes, parameters) = (writer.attributes(), writer.parameters());
    let (lexemes, inline) = (writer.lexemes(quote!(bytes), lexeme), inline_always());
    Some(quote! {
        /// The next token from `at` on, unless the tables are needed for it.
        #attributes
        #inline
        fn #name(#parameters) -> Option<rt::RawToken> {
            #lexemes
            None
        }
    })
}

fn keywords(face: &dyn Face, table: &KeywordTable) -> TokenStream {
    let (fold, multiplier) = (table.fold, Number::new(table.multiplier));
    let slots = numbers(face, &table.slots);
    let word = |(key, kind): &(u128, u32)| format!("({key:#x}, {kind})");
    let words = array(face, table.words.iter().map(word));
    quote! {
        const KEYWORDS: rt::Keywords<'static> = rt::Keywords {
            fold: #fold,
            multiplier: #multiplier,
            slots: &#slots,
            words: &#words,
        };
    }
}

impl<'a> Writer<'a> {
    fn new(face: &'a dyn Face, graph: &'a Graph, yields: Yield) -> Self {
        Self {
            face,
            yields,
            graph,
            flow: Flow::new(graph),
            used: Used::default(),
            is_cut: false,
        }
    }

    fn attributes(&self) -> TokenStream {
        // Code that leads to a cut has set variables that nothing reads.
        let cut_lints = ["unused_assignments", "unused_mut", "unused_variables"];
        let allow = lints::allow(self.face, if self.is_cut { &cut_lints } else { &[] });
        let hide = lints::hide_from_clippy();
        quote!(#hide #allow)
    }

    /// The parameters that every function has.
    fn parameters(&self) -> TokenStream {
        let (is_whole, mutable) = (
            self.used.parameter("is_whole"),
            self.only_if("at", quote!(mut)),
        );
        quote!(bytes: &[u8], #is_whole: bool, #mutable at: usize)
    }

    /// The loop that runs the code of a `lexeme` while `text` has a byte.
    fn lexemes(&self, text: TokenStream, lexeme: TokenStream) -> TokenStream {
        let keywords = match &self.graph.keywords {
            Some(table) => self.only_if("KEYWORDS", keywords(self.face, table)),
            None => TokenStream::new(),
        };
        let label = self.only_if("lexeme", quote!('lexeme:));
        let start = self.only_if("start", quote!(let start = at;));
        let state = self.only_if("state", quote!(let mut state: u32;));
        let byte = if self.used.contains("entry") {
            quote!(&byte)
        } else {
            quote!(_)
        };
        quote! {
            #keywords
            #label while let Some(#byte) = #text.get(at) {
                #start
                #state
                #lexeme
            }
        }
    }

    fn only_if(&self, name: &str, tokens: TokenStream) -> TokenStream {
        if self.used.contains(name) {
            tokens
        } else {
            quote!()
        }
    }

    /// The code of `node` and of all that it dominates.
    fn subtree(&mut self, node: NodeId, depth: usize) -> TokenStream {
        let joins = self.flow.joins[node].clone();
        if depth + joins.len() > DEPTH_LIMIT {
            self.is_cut = true;
            return self.exit(Exit::Tables);
        }
        // The node stands in a block for each join, and the join's code follows that block.
        let mut depth = depth + usize::from(self.flow.is_loop[node]) + joins.len();
        let mut code = if node == self.flow.dispatcher {
            self.dispatcher(depth)
        } else {
            self.node(node, depth)
        };
        for join in joins {
            depth -= 1;
            let name = format!("to{}", join.0);
            if self.used.contains(&name) {
                let (label, before) = (label(&name), self.face.apart(code));
                let after = self.subtree(join, depth);
                code = quote!(#label: { #before } #after);
            }
        }
        let name = format!("again{}", node.0);
        if self.used.contains(&name) {
            let label = label(&name);
            code = quote!(#label: loop { #code });
        }
        self.face.apart(code)
    }

    fn dispatcher(&mut self, depth: usize) -> TokenStream {
        let mut arms = Vec::new();
        for node in self.graph.nodes.ids() {
            if self.flow.dispatched[node] {
                let (number, code) = (Number::new(node.0), self.subtree(node, depth + 2));
                arms.push(quote!(#number => { #code }));
            }
        }
        let otherwise = self.exit(Exit::Tables);
        quote!(match state { #(#arms)* _ => { #otherwise } })
    }

    fn node(&mut self, node: NodeId, depth: usize) -> TokenStream {
        let moves = &self.graph.nodes[node];
        let arms = arms(moves);
        if node == NodeId::FIRST {
            return self.first_byte(arms, depth);
        }
        if self.graph.is_plain_gap(node) {
            return self.plain_gap(node);
        }
        let run = run(moves);
        // The end of the input stops a lexeme as a byte would. The end of a slice is left to the
        // tables.
        let mut at_end = self.exit(Exit::Tables);
        if let Some(how) = moves.iter().find_map(direct_stop) {
            let (is_whole, stop) = (self.used.mention("is_whole"), self.exit(how));
            at_end = quote!(if #is_whole { #stop } #at_end);
        }
        let byte = if arms.len() > 1 {
            quote!(&byte)
        } else {
            quote!(_)
        };
        let branch = self.branch(node, arms, depth);
        quote! {
            #run
            let Some(#byte) = bytes.get(at) else { #at_end };
            #branch
        }
    }

    /// White space that may be cut anywhere needs only its indentation crossed. Whatever is left
    /// of it is then the next lexeme.
    fn plain_gap(&mut self, node: NodeId) -> TokenStream {
        let stays = |byte: &u8| self.graph.nodes[node][usize::from(*byte)] == Move::Stay;
        let bytes = Vec::from_iter(
            [b' ', b'\t']
                .into_iter()
                .filter(stays)
                .map(Literal::byte_character),
        );
        let done = self.exit(Exit::Skip);
        quote! {
            #(if bytes.get(at) == Some(&#bytes) {
                at = rt::skip_copies(#bytes, bytes, at);
                #done
            })*
            #done
        }
    }

    fn first_byte(&mut self, arms: Arms, depth: usize) -> TokenStream {
        let (entries, choices) = first::choices(self.graph, arms);
        let choice = self.choose(&choices, depth);
        if !self.used.contains("entry") {
            return choice;
        }
        let entries = array(self.face, entries.iter().map(|entry| format!("{entry:#x}")));
        quote! {
            const FIRST: &[u32; 256] = &#entries;
            let entry = FIRST[byte as usize];
            #choice
        }
    }

    /// Tells the arms of the first byte apart by their bits.
    fn choose(&mut self, choices: &[Choice], depth: usize) -> TokenStream {
        let [choice] = choices else {
            let (likely, others) = choices.split_at(first::split(choices));
            let mask = bits(likely.iter().map(|choice| choice.bit).sum());
            let entry = self.used.mention("entry");
            let (likely, others) = (self.choose(likely, depth + 1), self.choose(others, depth));
            return quote!(if #entry & #mask != 0 { #likely } #others);
        };
        match &choice.arm {
            Arm::Single => {
                let (advance, token) = (self.advance(), self.jump_to("token"));
                let (entry, mask) = (self.used.mention("entry"), bits((1 << KIND_BITS) - 1));
                quote!(#advance break #token #entry & #mask;)
            }
            Arm::Move(step) => self.step(NodeId::FIRST, *step, depth),
            Arm::Rest(arms) => self.branch(NodeId::FIRST, arms.clone(), depth),
        }
    }

    /// Tells `arms` apart by `byte`. The one with the most bytes needs no pattern.
    fn branch(&mut self, node: NodeId, mut arms: Arms, depth: usize) -> TokenStream {
        arms.sort_by_key(|(_, bytes)| bytes.len());
        let Some((commonest, _)) = arms.pop() else {
            return self.exit(Exit::Tables);
        };
        if arms.is_empty() {
            return self.step(node, commonest, depth);
        }
        let mut written = Vec::new();
        for (step, bytes) in arms {
            let (pattern, step) = (pattern(&bytes), self.step(node, step, depth + 2));
            written.push(quote!(#pattern => { #step }));
        }
        let commonest = self.step(node, commonest, depth + 2);
        quote!(match byte { #(#written)* _ => { #commonest } })
    }

    fn step(&mut self, from: NodeId, step: Move, depth: usize) -> TokenStream {
        let mut to = match step {
            Move::Stay => unreachable!("no arm stays"),
            Move::Stop(how) | Move::Last(how @ Exit::Tables) => return self.exit(how),
            Move::Last(how) => return [self.advance(), self.exit(how)].into_iter().collect(),
            Move::Go(state) => self.graph.node_of[state],
        };
        let mut code = self.advance();
        if self.flow.dispatched[to] {
            let (state, number) = (self.used.mention("state"), Number::new(to.0));
            code.extend(quote!(#state = #number;));
            to = self.flow.dispatcher;
        }
        let jump = if self.flow.rank[to] <= self.flow.rank[from] {
            let again = self.jump_to(&format!("again{}", to.0));
            quote!(continue #again;)
        } else if self.flow.is_join[to] {
            let join = self.jump_to(&format!("to{}", to.0));
            quote!(break #join;)
        } else {
            self.subtree(to, depth)
        };
        quote!(#code #jump)
    }

    fn exit(&mut self, how: Exit) -> TokenStream {
        match how {
            Exit::Token(kind) => {
                let (token, kind) = (self.jump_to("token"), Number::new(kind));
                quote!(break #token #kind;)
            }
            Exit::Word => {
                let (token, keywords) = (self.jump_to("token"), self.used.mention("KEYWORDS"));
                let start = self.used.mention("start");
                quote!(break #token #keywords.kind(bytes, #start, at);)
            }
            Exit::Skip => {
                let lexeme = self.jump_to("lexeme");
                quote!(continue #lexeme;)
            }
            Exit::Back(kind) => {
                let (at, start) = (self.used.mention("at"), self.used.mention("start"));
                let (tables, token) = (self.exit(Exit::Tables), self.exit(Exit::Token(kind)));
                quote!(#at -= 1; if #at == #start { #tables } #token)
            }
            Exit::Tables if self.yields == Yield::One => quote!(return None;),
            Exit::Tables => {
                let start = self.used.mention("start");
                quote!(return #start;)
            }
        }
    }

    /// Takes a byte. Unlike the other methods' statements, this one runs to its end.
    fn advance(&mut self) -> TokenStream {
        let at = self.used.mention("at");
        quote!(#at += 1;)
    }

    /// The label `name`, noted as used.
    fn jump_to(&mut self, name: &str) -> TokenStream {
        self.used.mention(name);
        label(name)
    }
}

fn arms(moves: &Moves) -> Arms {
    let mut arms = Arms::new();
    for (byte, &step) in (0..=u8::MAX).zip(moves) {
        match arms.iter_mut().find(|(other, _)| *other == step) {
            Some((_, bytes)) => bytes.push(byte),
            None if step == Move::Stay => {}
            None => arms.push((step, vec![byte])),
        }
    }
    arms
}

/// How `step` ends a lexeme before its byte, unless it needs the tables or a guard has failed.
fn direct_stop(step: &Move) -> Option<Exit> {
    match *step {
        Move::Stop(Exit::Tables | Exit::Back(_)) => None,
        Move::Stop(how) => Some(how),
        _ => None,
    }
}

/// The statement that crosses the bytes that a node stays on, if it has any.
fn run(moves: &Moves) -> TokenStream {
    let (stay, leave): (Vec<u8>, Vec<u8>) =
        (0..=u8::MAX).partition(|&byte| moves[usize::from(byte)] == Move::Stay);
    if stay.is_empty() {
        return TokenStream::new();
    }
    let range_cost = |(first, last): (u8, u8)| 2 + usize::from(first != last);
    let cost = |bytes: &[u8]| ranges(bytes).into_iter().map(range_cost).sum::<usize>();
    let (variant, set) = if cost(&stay) < cost(&leave) {
        (quote!(Only), ranges(&stay))
    } else {
        (quote!(Except), ranges(&leave))
    };
    let pattern = pattern(&stay);
    let is_more = quote!(matches!(bytes.get(at), Some(#pattern)));
    if set.len() > RANGE_LIMIT {
        return quote!(while #is_more { at += 1; });
    }
    let firsts = set.iter().map(|range| Literal::byte_character(range.0));
    let lasts = set.iter().map(|range| Literal::byte_character(range.1));
    let skip = quote!(at = rt::ByteSet::#variant(&[#((#firsts, #lasts)),*]).skip(bytes, at););
    // Most gaps between tokens are one byte, and a predicted branch is cheaper than waiting for the
    // vector unit.
    let is_gap = moves.contains(&Move::Stop(Exit::Skip)) && stay.len() < leave.len();
    if is_gap {
        quote!(if #is_more { #skip })
    } else {
        skip
    }
}

/// Sorted `bytes` as inclusive ranges.
fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    let runs = bytes.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| (run[0], run[run.len() - 1])).collect()
}

/// A Rust pattern for sorted `bytes`.
pub(super) fn pattern(bytes: &[u8]) -> TokenStream {
    let range = |(first, last): (u8, u8)| {
        let (from, to) = (
            Literal::byte_character(first),
            Literal::byte_character(last),
        );
        if first == last {
            quote!(#from)
        } else {
            quote!(#from..=#to)
        }
    };
    let ranges = ranges(bytes).into_iter().map(range);
    quote!(#(#ranges)|*)
}

fn label(name: &str) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), word(name));
    quote!(#tick #name)
}

fn bits(mask: u32) -> Literal {
    format!("{mask:#x}").parse().expect("it is a literal")
}
