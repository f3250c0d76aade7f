fn main() -> Result<(), hop_gen::Error> {
    hop_gen::Builder::new().source("../generated/src").run()
}
