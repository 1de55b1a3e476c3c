//! The `leftmost` binary.
//!
//! Invariant: this is the only crate that knows LSP, tokio, files and the terminal.

mod cli;
mod files;
mod lsp;

use std::process::ExitCode;

/// Room for the deepest nesting that the readers allow, even in a debug build.
const STACK_BYTES: usize = 32 << 20;

fn main() -> ExitCode {
    // Two threads at the least, so that a slow request in the server does not hold up a quick one.
    let threads = std::thread::available_parallelism().map_or(2, |count| count.get().max(2));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    // A request's panic is caught where it happens; without a handler rayon would abort on any other.
    pool.panic_handler(drop).build_global().expect("the thread pool starts");
    spawn("main", cli::run).join().unwrap_or(ExitCode::from(2))
}

fn spawn<T: Send + 'static>(name: &str, work: impl FnOnce() -> T + Send + 'static) -> std::thread::JoinHandle<T> {
    std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(work).expect("a thread starts")
}
