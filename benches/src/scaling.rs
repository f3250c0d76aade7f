//! Hop against itself: more threads, and more input.

use std::sync::atomic::Ordering::Relaxed;

use example_c_like::c_like::file;
use example_json::json;
use example_lua::lua;
use hop_runtime::internal::SHARED_NANOS;
use hop_runtime::{Rule, Threads, Tree};

use crate::inputs::{self, Input};
use crate::measure::{Contender, median, race, time, time_cold};
use crate::report::{Speeds, table};
use crate::{c_like, memory};

hop_runtime::hop_mod!(chain);

/// The rows of the tables on threads and on growth.
pub struct Rows {
    rounds: usize,
    threads: Vec<Vec<String>>,
    growth: Vec<Vec<String>>,
}

fn is_same_tree<R: Rule>(a: &Tree<R>, b: &Tree<R>) -> bool {
    let outline = |node: hop_runtime::Node<R>| (node.rule(), node.span());
    a.root()
        .descendants()
        .map(outline)
        .eq(b.root().descendants().map(outline))
        && a.tokens()
            .map(|token| token.span())
            .eq(b.tokens().map(|token| token.span()))
}

impl Rows {
    pub fn new(rounds: usize) -> Self {
        Self {
            rounds,
            threads: Vec::new(),
            growth: Vec::new(),
        }
    }

    /// Adds the trees that `tree` makes of a text and of one ten times as long.
    pub fn add_trees<R: Rule>(
        &mut self,
        name: &str,
        texts: [String; 2],
        tree: impl Fn(Threads, &str) -> Tree<R>,
    ) {
        let tokens = tree(Threads::new(1, None), &texts[1]).tokens().len();
        self.add(
            format!("{name}, tree"),
            texts.each_ref().map(String::len),
            Some(tokens),
            |threads, is_large| tree(threads, &texts[usize::from(is_large)]),
            is_same_tree,
        );
    }

    /// Both tables, for large inputs of so many `bytes`. `topic` ends their titles.
    pub fn tables(&self, bytes: usize, topic: &str) -> String {
        let megabytes = bytes / 1_000_000;
        let header = [
            "",
            "1 thread, MB/s",
            "2 threads, MB/s",
            "gain",
            "serial with 64 slices",
        ];
        let title = format!("Threads, on {megabytes} MB{topic}");
        let threads = table(&title, &header.map(String::from), &self.threads);
        let header = ["", "time", "peak memory", "bytes a token"].map(String::from);
        let title = format!(
            "From {} MB to {megabytes} MB{topic}, one thread",
            megabytes / 10
        );
        threads + &table(&title, &header, &self.growth)
    }

    /// `tokens` is given for a tree. `parse` gets the schedule, and the large input or the one a
    /// tenth its size.
    fn add<T>(
        &mut self,
        name: String,
        [small, large]: [usize; 2],
        tokens: Option<usize>,
        parse: impl Fn(Threads, bool) -> T,
        is_same: impl Fn(&T, &T) -> bool,
    ) {
        let (one, two, sliced) = (
            Threads::new(1, None),
            Threads::new(2, None),
            Threads::new(1, Some(64)),
        );
        assert!(
            is_same(&parse(one, true), &parse(two, true)),
            "threads change the result on {name}"
        );
        let runs = [(one, true), (two, true), (one, false)];
        let parse = &parse;
        let contenders = runs.map(|(threads, is_large)| {
            Contender::new("", move || time_cold(|| parse(threads, is_large)))
        });
        let seconds: Vec<f64> = race(contenders.into(), self.rounds)
            .iter()
            .map(|score| score.seconds)
            .collect();

        let serial_share = |_| {
            SHARED_NANOS.store(0, Relaxed);
            let total = time_cold(|| parse(sliced, true));
            100.0 - SHARED_NANOS.load(Relaxed) as f64 / 1e7 / total
        };
        let serial = median((0..3).map(serial_share).collect());
        let gain = seconds[0] / seconds[1];
        let speeds = [0, 1].map(|run| format!("{:.0}", large as f64 / 1e6 / seconds[run]));
        let figures = [format!("{gain:.2}x"), format!("{serial:.1}%")];
        self.threads
            .push([[name.clone()].as_slice(), &speeds, &figures].concat());

        // Inputs end at an item's end, so their sizes are not exactly ten to one.
        let tenfold = |ratio: f64| ratio * 10.0 * small as f64 / large as f64;
        let ((peak, held), (small_peak, _)) = (
            memory::used(|| parse(one, true)),
            memory::used(|| parse(one, false)),
        );
        let growth = [seconds[0] / seconds[2], peak / small_peak]
            .map(tenfold)
            .map(|it| format!("{it:.1}x"));
        let each = tokens.map_or(String::new(), |count| format!("{:.1}", held / count as f64));
        self.growth
            .push([[name].as_slice(), &growth, &[each]].concat());
    }
}

/// Adds the tree and the value of one grammar. The parsers of different grammars share no trait.
macro_rules! both {
    ($rows:ident, $name:expr, $parser:expr, $texts:expr, $view:ident) => {{
        let texts: [String; 2] = $texts;
        let (sizes, text) = (texts.each_ref().map(String::len), |is_large| {
            texts[usize::from(is_large)].$view()
        });
        $rows.add_trees($name, texts.clone(), |threads, text| {
            $parser.with_schedule(threads).tree(text.as_ref()).unwrap()
        });
        let value = |threads, is_large| {
            $parser
                .with_schedule(threads)
                .parse(text(is_large))
                .unwrap()
        };
        $rows.add(format!("{}, value", $name), sizes, None, value, |a, b| {
            a == b
        });
    }};
}

/// The tree of `large`, which repeats `files`, beside their own trees, whose memory is reused.
fn beside_its_parts(large: &str, files: &[Input], rounds: usize) -> Speeds {
    let tree = |text| json::value().tree(text).unwrap();
    let times = large.len() / files.iter().map(|file| file.text.len()).sum::<usize>();
    let one_by_one = || {
        let all = files.iter().cycle().take(times * files.len());
        all.map(|file| time(|| tree(&file.text))).sum()
    };
    let contenders = vec![
        Contender::new("as one text", || time_cold(|| tree(large))),
        Contender::new("file by file", one_by_one),
    ];
    let mut speeds = Speeds::new("JSON tree of a large text, one thread");
    let name = format!("{} MB", large.len() / 1_000_000);
    speeds.add(&name, large.len(), race(contenders, rounds));
    speeds
}

/// All tables, on `bytes` of each kind of input. Nested JSON and Lua repeat the given files.
pub fn tables(json_files: &[Input], lua_files: &[Input], bytes: usize, rounds: usize) -> String {
    let sizes = [bytes / 10, bytes];
    let repeated = |files: &[Input], [before, between, after]: [&str; 3], bytes| {
        let all: Vec<String> = files
            .iter()
            .map(|file| format!("{before}{}{after}", file.text))
            .collect();
        inputs::list(bytes, between, |out, _| *out += &all.join(between))
    };
    let mut rows = Rows::new(rounds);
    let nested = sizes.map(|bytes| format!("[{}]", repeated(json_files, ["", ",", ""], bytes)));
    let parts = beside_its_parts(&nested[1], json_files, rounds).table();
    both!(rows, "nested JSON", json::value(), nested, as_str);
    both!(
        rows,
        "flat JSON",
        json::value(),
        sizes.map(inputs::flat_json),
        as_str
    );
    both!(
        rows,
        "Lua",
        lua::chunk(),
        sizes.map(|bytes| repeated(lua_files, ["do\n", "\n", "\nend"], bytes)),
        as_bytes
    );
    both!(rows, "flat C-like", file(), sizes.map(c_like::flat), as_str);
    both!(
        rows,
        "nested C-like",
        file(),
        sizes.map(c_like::nested),
        as_str
    );
    both!(
        rows,
        "operator chain",
        chain::expr(),
        sizes.map(inputs::chain),
        as_str
    );

    rows.tables(bytes, "") + &parts
}
