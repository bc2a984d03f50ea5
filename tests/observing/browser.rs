//! Tries the explorer's page in headless Chromium. `checks.js` has what is done there.

use crate::busy_with;
use crate::project::Project;
use std::fs;
use std::io::{BufRead, BufReader, ErrorKind};
use std::process::{Command, Stdio};

const CHECKS: &str = include_str!("checks.js");
const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-logging=stderr",
    "--window-size=1500,950",
];

/// Explores `a.grace`, opens the page, and calls one function of `checks.js`.
fn check_in_browser(project: &Project, flags: &[&str], function: &str) {
    let report = project.run(&[&["explore", "a.grace"], flags].concat());
    assert!(report.ends_with("wrote a.html\n"), "{report}");
    let path = project.0.path().join("a.html");
    let page = fs::read_to_string(&path).unwrap();
    let checks = format!("<script>{CHECKS}\ncheck({function});</script></body>");
    fs::write(&path, page.replace("</body>", &checks)).unwrap();

    let mut command = Command::new("chromium");
    command.args(FLAGS).arg(format!(
        "--user-data-dir={}",
        project.0.path().join("browser").display()
    ));
    // SAFETY: it only reads the identity of this process.
    #[cfg(unix)]
    if unsafe { libc::geteuid() } == 0 {
        // Chromium has no sandbox for root, and will not start unless it is told so.
        command.arg("--no-sandbox");
    }
    let mut browser = match command
        .arg(path)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return eprintln!("skipped: there is no chromium on the PATH");
        }
        browser => browser.unwrap(),
    };
    let log = BufReader::new(browser.stderr.take().unwrap())
        .lines()
        .map_while(Result::ok);
    let mut messages = log.filter(|line| line.contains("CONSOLE"));
    let verdict = messages.next().unwrap_or_default();
    browser.kill().unwrap();
    browser.wait().unwrap();
    assert!(verdict.contains("\"passed\""), "{verdict}");
}

#[test]
fn the_parts_of_the_page_lead_to_each_other() {
    let declarations = "class point(x') { def x is public = x' }
method root(n) { point(n + 0.5).x.sqrt.sqrt.sqrt.sqrt.sqrt }
method roots(limit) {
    var sum := 0
    for (1..limit) do { n -> sum := sum + root(n) }
    sum
}";
    let project = Project::of(&[("a.grace", &busy_with(declarations, "roots 2000"))]);
    check_in_browser(&project, &["--engine", "eager"], "counterparts");
}

#[test]
fn the_advice_is_in_the_terms_of_the_program() {
    let classes =
        (1..=14).map(|n| format!("class kind{n} {{ method area(f) {{ f.apply({n}) }} }}; "));
    let all = (1..=14)
        .map(|n| format!("kind{n}"))
        .collect::<Vec<_>>()
        .join(", ");
    let declarations = format!(
        "{}\ndef kinds = [{all}]\nmethod total(k) {{\n    for (1..1400) do {{ n -> kinds.at((n % 14) + 1).area {{ a -> a * k }} }}\n}}",
        classes.collect::<String>()
    );
    let project = Project::of(&[("a.grace", &busy_with(&declarations, "total 3"))]);
    check_in_browser(&project, &[], "advice");
}

#[test]
fn the_text_of_a_program_stays_text() {
    let markup = r#"</script><img src=x onerror="window.wasRun = true"><!-- /* scripts */"#;
    let declarations = format!("// {markup}\nmethod <><>(n) {{ n ++ ‹<img src=x>› }}");
    let project = Project::of(&[("a.grace", &busy_with(&declarations, "self <><> \"<b>\""))]);
    check_in_browser(&project, &["--engine", "eager"], "markup");
}

#[test]
fn only_the_chosen_one_of_many_compilations_is_drawn() {
    let method = |n| {
        format!(
            "method m{n}(x) {{ if (x > {n}) then {{ x }} else {{ x + 1 }} }}\nm{n} 1; m{n} 2; m{n} 3\n"
        )
    };
    let project = Project::of(&[("a.grace", &(1..=500).map(method).collect::<String>())]);
    check_in_browser(&project, &["--engine", "eager"], "many");
}

#[test]
fn a_run_that_fails_with_nothing_compiled_still_has_a_page() {
    let project = Project::of(&[("a.grace", "[].first\n")]);
    check_in_browser(&project, &[], "nothingCompiled");
}
