//! Runs the `gracejit` command as a user does, in a folder of its own.

#![allow(dead_code, reason = "each file of tests uses a part of it")]

use expect_test::Expect;
use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

/// A folder of files, in which the command is run.
pub struct Project(pub TempDir);

impl Project {
    pub fn of(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(path, text)| project.write(path, text.as_bytes()));
        project
    }

    pub fn write(&self, path: &str, bytes: &[u8]) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gracejit"));
        command
            .args(arguments)
            .current_dir(&self.0)
            .env("GRACE_MODULE_PATH", "vendor");
        command
            .env_remove("GRACEJIT_LIBRARY")
            .env("GRACEJIT_CHECK", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run_with_input(&self, arguments: &[&str], input: &str) -> String {
        let mut child = self.command(arguments).spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        transcript(child.wait_with_output().unwrap())
    }

    pub fn run(&self, arguments: &[&str]) -> String {
        self.run_with_input(arguments, "")
    }

    pub fn check(&self, arguments: &[&str], expected: Expect) {
        expected.assert_eq(&self.run(arguments));
    }
}

/// Standard output; then, if there is anything to say, the exit status and standard error.
pub fn transcript(
    Output {
        status,
        stdout,
        stderr,
    }: Output,
) -> String {
    let stdout = String::from_utf8(stdout).unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    let text = if status.success() && stderr.is_empty() {
        stdout
    } else {
        format!("{stdout}[{status}]\n{stderr}")
    };
    if cfg!(windows) {
        as_on_unix(&text)
    } else {
        text
    }
}

/// Puts the words of Windows, and the paths of source files, in the form that the tests expect.
fn as_on_unix(text: &str) -> String {
    let with_slashes = |word: &str| match word.contains(".grace") {
        true => word.replace('\\', "/"),
        false => word.into(),
    };
    let missing = std::io::Error::from_raw_os_error(2).to_string();
    text.replace("[exit code: ", "[exit status: ")
        .replace(&missing, "No such file or directory (os error 2)")
        .split_inclusive(char::is_whitespace)
        .map(with_slashes)
        .collect()
}
