//! `gantline completions`

use crate::support::run;

#[test]
fn every_shell_gets_the_subcommands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = run(&["completions", shell]).exits(0).stdout;
        assert!(["gantline", "pareto", "time-limit", "output-dir"].iter().all(|word| script.contains(word)), "{shell}");
    }
    run(&["completions", "dos"]).is_refused_for("bash");
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_with_the_script() {
    let script = run(&["completions", "bash"]).exits(0).stdout;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("script"), script).unwrap();
    let complete = |words: &str| {
        let program = format!(
            "source ./script; COMP_WORDS=(gantline {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _gantline gantline ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[*]}}"
        );
        let bash = std::process::Command::new("bash").args(["-c", &program]).current_dir(&folder).output().unwrap();
        String::from_utf8(bash.stdout).unwrap()
    };
    assert_eq!(complete("sol"), "solve\n");
    assert_eq!(complete("solve --time"), "--time-limit\n");
    assert_eq!(complete("solve --propagation en"), "energetic\n");
}
