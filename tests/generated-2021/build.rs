fn main() {
    hop_gen::build();
}
