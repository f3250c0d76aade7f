//! Compiles the grammar under `src`.

fn main() {
    hop_gen::build();
}
