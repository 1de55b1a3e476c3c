//! Times and memory of processes.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const LEFTMOST: &str = env!("CARGO_BIN_EXE_leftmost");

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

pub fn median(samples: impl Iterator<Item = f64>) -> f64 {
    let mut samples: Vec<f64> = samples.collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn command(program: &str, arguments: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

pub fn is_installed(program: &str) -> bool {
    let found = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(program).is_file());
    if !found {
        println!("{program} is not installed, so it is left out");
    }
    found
}

/// The median wall time of a whole process, which must end with one of these codes.
pub fn process_time(command: &mut Command, runs: usize, codes: &[i32]) -> f64 {
    median((0..runs).map(|_| {
        milliseconds(|| {
            let code = command.status().expect("the program starts").code();
            assert!(code.is_some_and(|code| codes.contains(&code)), "{command:?} ended with {code:?}");
        })
    }))
}

/// The peak resident memory of a whole process, by GNU time.
pub fn peak_megabytes(command: &Command) -> f64 {
    let mut timed = Command::new("time");
    let output = timed
        .args(["-f", "\n%M"])
        .arg(command.get_program())
        .args(command.get_args())
        .stdout(Stdio::null())
        .output()
        .expect("GNU time is installed");
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .last()
        .and_then(|line| line.parse::<f64>().ok())
        .expect("GNU time gives a number")
        / 1024.0
}

pub fn resident_megabytes(pid: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).expect("this is Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).expect("the process runs");
    line.trim().trim_end_matches(" kB").parse::<f64>().expect("a number") / 1024.0
}
