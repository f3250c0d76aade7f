fn main() {
    hop_gen::build();
    lalrpop::process_src().unwrap();
}
