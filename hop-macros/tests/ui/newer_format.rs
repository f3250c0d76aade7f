mod parser {
    hop_runtime::generated! { format 999;
        pub const fn value() -> hop_runtime::internal::FromTheFuture { unknown!() }
    }
}

fn main() {}
