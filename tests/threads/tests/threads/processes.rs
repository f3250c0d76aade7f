//! Cases that need a process of their own.

use std::process::Command;

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    let status = output.status;
    assert!(status.success(), "{command:?}: {status}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

/// Runs one case of `src/quiet`.
fn quiet(case: &str) {
    let mut program = Command::new(env!("CARGO_BIN_EXE_quiet"));
    output(program.arg(case).env_remove("RAYON_NUM_THREADS"));
}

#[test]
fn the_program_can_still_build_the_global_pool() {
    quiet("global-pool");
}

#[test]
fn the_panic_hook_is_neither_replaced_nor_called() {
    quiet("hook");
}

#[test]
#[cfg(target_os = "linux")]
fn one_thread_makes_only_the_system_calls_of_an_allocator() {
    quiet("calls-of-one-thread");
}

#[test]
#[cfg(target_os = "linux")]
fn helpers_add_only_the_system_calls_of_the_standard_library() {
    quiet("calls-of-helpers");
}

#[test]
#[cfg(target_os = "linux")]
fn helpers_end_with_the_parse() {
    quiet("ending");
}

#[test]
#[cfg(target_os = "linux")]
fn helpers_have_the_affinity_and_priority_of_their_own_caller() {
    quiet("scheduling");
}

#[test]
#[cfg(target_os = "linux")]
fn a_forked_child_gets_helpers() {
    quiet("fork");
}

#[test]
fn nothing_runs_in_vain_where_a_panic_aborts() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--offline", "--example", "abort"]);
    cargo.args(["--config", "profile.dev.panic = 'abort'"]);
    assert_eq!(output(&mut cargo), "true 5 fail\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_early_error_in_300_mib_needs_little_address_space() {
    // The first is no token, and the second a token that no sentence begins with.
    for first in ["?", "]"] {
        for threads in ["1", "2", "0"] {
            let mut shell = Command::new("sh");
            shell.args(["-c", r#"ulimit -v 800000 && exec "$0" "$@""#]);
            shell.args([env!("CARGO_BIN_EXE_refuse"), first, "0", threads]);
            assert_eq!(output(&mut shell), "0..1 0..1\n");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn threads_leave_address_space_for_the_parse() {
    // With the larger stack, no helper fits.
    for (threads, stack) in [("200", 8192), ("0", 8192), ("2", 600_000)] {
        let limits = format!("ulimit -v 800000 && ulimit -s {stack}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"{limits} && exec "$0" "$@""#)]);
        shell.args([env!("CARGO_BIN_EXE_refuse"), "]", "3000000", threads]);
        assert_eq!(output(&mut shell), "3000000..3000001 3000000..3000001\n");
    }
}
