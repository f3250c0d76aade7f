//! One mode as a Rust function.

use super::first::{self, Arm, Choice, KIND_BITS};
use super::flow::Flow;
use super::graph::{Exit, Graph, Move, Moves, NodeId};
use super::list;
use std::fmt::Write;

/// Deeper code is left to the tables, as it could exhaust the compiler's stack.
const DEPTH_LIMIT: usize = 80;
/// A set with more ranges than this is crossed a byte at a time.
const RANGE_LIMIT: usize = 10;

struct Writer<'a> {
    graph: &'a Graph,
    flow: Flow,
    out: &'a mut String,
    depth: usize,
}

/// Appends a function of the runtime's type `DirectFn`.
pub(super) fn write_function(out: &mut String, name: &str, graph: &Graph) {
    let mut writer = Writer {
        graph,
        flow: Flow::new(graph),
        out,
        depth: 0,
    };
    let parameters = "bytes: &[u8], is_whole: bool, mut at: usize, limit: usize";
    writer.open(&format!(
        "fn {name}({parameters}, tokens: &mut rt::Buffer<'_, rt::RawToken>) -> usize"
    ));
    if let Some(table) = &graph.keywords {
        writer.open("const KEYWORDS: rt::Keywords<'static> = rt::Keywords");
        writer.line(&format!(
            "fold: {}, multiplier: {:#x},",
            table.fold, table.multiplier
        ));
        writer.line(&format!("slots: {},", list(&table.slots, u16::to_string)));
        writer.line(&format!(
            "words: {},",
            list(&table.words, |(key, kind)| format!("({key:#x}, {kind})"))
        ));
        writer.close(";");
    }
    writer.line("let head = &bytes[..limit];");
    writer.open("'lexeme: while let Some(&byte) = head.get(at)");
    writer.line("let start = at;");
    if writer.flow.dispatched.contains(&true) {
        writer.line("let mut state = 0u32;");
    }
    writer.open("let label: u32 = 'token:");
    writer.subtree(NodeId(0));
    writer.close(";");
    writer.line("tokens.push(rt::RawToken { start: start as u32, end: at as u32, label });");
    writer.close("");
    writer.line("at");
    writer.close("");
}

impl Writer<'_> {
    /// Writes `node` and all that it dominates. The code never falls out of its end.
    fn subtree(&mut self, node: NodeId) {
        let joins = self.flow.joins[node].clone();
        if self.depth + joins.len() > DEPTH_LIMIT {
            return self.line(exit(Exit::Tables).as_str());
        }
        if self.flow.is_loop[node] {
            self.open(&format!("'again{}: loop", node.0));
        }
        joins
            .iter()
            .rev()
            .for_each(|join| self.open(&format!("'to{}:", join.0)));
        if node == self.flow.dispatcher {
            self.dispatcher();
        } else {
            self.node(node);
        }
        for join in joins {
            self.close("");
            self.subtree(join);
        }
        if self.flow.is_loop[node] {
            self.close("");
        }
    }

    fn dispatcher(&mut self) {
        self.open("match state");
        for node in self.graph.nodes.ids() {
            if self.flow.dispatched[node] {
                self.open(&format!("{} =>", node.0));
                self.subtree(node);
                self.close("");
            }
        }
        self.line("_ => return start,");
        self.close("");
    }

    fn node(&mut self, node: NodeId) {
        let moves = &self.graph.nodes[node];
        let mut arms: Vec<(Move, Vec<u8>)> = Vec::new();
        for (byte, &step) in (0..=u8::MAX)
            .zip(moves)
            .filter(|(_, step)| **step != Move::Stay)
        {
            match arms.iter_mut().find(|(other, _)| *other == step) {
                Some((_, bytes)) => bytes.push(byte),
                None => arms.push((step, vec![byte])),
            }
        }
        if moves.contains(&Move::Stay) {
            self.run(moves);
        }
        if node == NodeId(0) {
            let (entries, choices) = first::choices(self.graph, arms);
            self.line(&format!(
                "const FIRST: &[u32; 256] = {};",
                list(&entries, |entry| format!("{entry:#x}"))
            ));
            self.line("let entry = FIRST[byte as usize];");
            return self.choose(&choices);
        }
        // The end of the input stops a lexeme as a byte would. The end of a slice is left to the
        // tables.
        let stop = moves.iter().find_map(|step| match step {
            Move::Stop(how) if *how != Exit::Tables => {
                Some(format!("if is_whole {{ {} }} ", exit(*how)))
            }
            _ => None,
        });
        self.line(&format!(
            "let Some(&byte) = bytes.get(at) else {{ {}return start }};",
            stop.unwrap_or_default()
        ));
        self.branch(node, arms);
    }

    /// Tells the arms of the first byte apart by their bits.
    fn choose(&mut self, choices: &[Choice]) {
        if let [choice] = choices {
            return match &choice.arm {
                Arm::Single => self.line(&format!(
                    "at += 1; break 'token entry & {:#x};",
                    (1 << KIND_BITS) - 1
                )),
                Arm::Move(step) => self.step(NodeId(0), *step),
                Arm::Rest(arms) => self.branch(NodeId(0), arms.clone()),
            };
        }
        let (likely, others) = choices.split_at(first::split(choices));
        self.open(&format!(
            "if entry & {:#x} != 0",
            likely.iter().map(|choice| choice.bit).sum::<u32>()
        ));
        self.choose(likely);
        self.close("");
        self.choose(others);
    }

    fn branch(&mut self, node: NodeId, mut arms: Vec<(Move, Vec<u8>)>) {
        arms.sort_by_key(|(_, bytes)| bytes.len());
        let Some((commonest, _)) = arms.pop() else {
            return self.line(&exit(Exit::Tables));
        };
        if arms.is_empty() {
            return self.step(node, commonest);
        }
        self.open("match byte");
        for (step, bytes) in arms {
            self.open(&format!("{} =>", pattern(&bytes)));
            self.step(node, step);
            self.close("");
        }
        self.open("_ =>");
        self.step(node, commonest);
        self.close("");
        self.close("");
    }

    /// Crosses the bytes that a node stays on.
    fn run(&mut self, moves: &Moves) {
        let (stay, leave): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&byte| moves[usize::from(byte)] == Move::Stay);
        let cost = |bytes: &[u8]| {
            ranges(bytes)
                .iter()
                .map(|(first, last)| 2 + usize::from(first != last))
                .sum::<usize>()
        };
        let (variant, set) = if cost(&stay) < cost(&leave) {
            ("Only", &stay)
        } else {
            ("Except", &leave)
        };
        let is_more = format!("matches!(bytes.get(at), Some({}))", pattern(&stay));
        if ranges(set).len() > RANGE_LIMIT {
            return self.line(&format!("while {is_more} {{ at += 1; }}"));
        }
        let set = list(&ranges(set), |&(first, last)| {
            format!("({}, {})", literal(first), literal(last))
        });
        let skip = format!("at = rt::ByteSet::{variant}({set}).skip(bytes, at);");
        // Most gaps between tokens are one byte, and a predicted branch is cheaper than waiting for
        // the vector unit.
        let is_gap = moves.contains(&Move::Stop(Exit::Skip)) && stay.len() < leave.len();
        self.line(&if is_gap {
            format!("if {is_more} {{ {skip} }}")
        } else {
            skip
        });
    }

    fn step(&mut self, from: NodeId, step: Move) {
        let mut to = match step {
            Move::Stay => return,
            Move::Stop(how) => return self.line(&exit(how)),
            Move::Last(how) => return self.line(&format!("at += 1; {}", exit(how))),
            Move::Go(state) => self.graph.node_of[state],
        };
        self.line("at += 1;");
        if self.flow.dispatched[to] {
            self.line(&format!("state = {};", to.0));
            to = self.flow.dispatcher;
        }
        if self.flow.rank[to] <= self.flow.rank[from] {
            self.line(&format!("continue 'again{};", to.0));
        } else if self.flow.is_join[to] {
            self.line(&format!("break 'to{};", to.0));
        } else {
            self.subtree(to);
        }
    }

    fn line(&mut self, text: &str) {
        _ = writeln!(self.out, "{}{text}", "  ".repeat(self.depth));
    }

    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
    }

    fn close(&mut self, tail: &str) {
        self.depth -= 1;
        self.line(&format!("}}{tail}"));
    }
}

fn exit(how: Exit) -> String {
    match how {
        Exit::Token(kind) => format!("break 'token {kind};"),
        Exit::Skip => "continue 'lexeme;".into(),
        Exit::Word => "break 'token KEYWORDS.kind(bytes, start, at);".into(),
        Exit::Tables => "return start;".into(),
    }
}

/// Sorted `bytes` as inclusive ranges.
fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    bytes
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| (run[0], run[run.len() - 1]))
        .collect()
}

/// A Rust pattern for sorted `bytes`.
fn pattern(bytes: &[u8]) -> String {
    let range = |(first, last)| match first == last {
        true => literal(first),
        false => format!("{}..={}", literal(first), literal(last)),
    };
    ranges(bytes)
        .into_iter()
        .map(range)
        .collect::<Vec<_>>()
        .join(" | ")
}

fn literal(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}
