//! Drives the server from Neovim, with the settings that the manual gives.

use crate::project::Project;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const SESSION: &str = r#"
vim.cmd("edit a.grace")
local function faults() return #vim.diagnostic.get(0) end
assert(vim.wait(60000, function() return faults() == 1 end), "no fault was shown")
vim.api.nvim_buf_set_lines(0, 2, 3, true, {})
assert(vim.wait(60000, function() return faults() == 0 end), "the fault stayed")

vim.fn.search("square")
vim.lsp.buf.rename("squared")
assert(vim.wait(60000, function() return vim.fn.search("squared", "nc") > 0 end), "nothing was renamed")
vim.cmd("wall")
"#;

#[test]
fn neovim_shows_a_fault_and_renames_across_files() {
    let manual = include_str!("../../docs/editors.md");
    let settings = manual
        .split("```lua")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let project = Project::of(&[
        (
            "a.grace",
            "import \"b\" as b\nprint \"😀 {b.square 3}\"\nprint(oops)\n",
        ),
        ("b.grace", "method square(n) { n * n }\n"),
        ("init.lua", settings),
        ("session.lua", SESSION),
    ]);
    let folder = project.0.path();
    let binaries = Path::new(env!("CARGO_BIN_EXE_gracejit"))
        .parent()
        .unwrap()
        .to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&path))).unwrap();
    let outcome = Command::new("nvim")
        .args([
            "--headless",
            "-n",
            "-i",
            "NONE",
            "-u",
            "init.lua",
            "-c",
            "luafile session.lua",
            "-c",
            "qall!",
        ])
        .current_dir(folder)
        .env("PATH", path)
        .envs(
            ["XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"]
                .map(|name| (name, folder.join(".nvim"))),
        )
        .output();
    let log = match outcome {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return eprintln!("skipped: there is no nvim on the PATH");
        }
        outcome => String::from_utf8_lossy(&outcome.unwrap().stderr).into_owned(),
    };
    let text = |name| fs::read_to_string(folder.join(name)).unwrap();
    assert_eq!(
        text("a.grace"),
        "import \"b\" as b\nprint \"😀 {b.squared 3}\"\n",
        "{log}"
    );
    assert_eq!(text("b.grace"), "method squared(n) { n * n }\n");
}
