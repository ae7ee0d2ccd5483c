//! Runs the fenced examples of the manual against an installation.
//!
//! An example must succeed, and print what a `text` block right after it shows. The Rust examples
//! are doctests, and the Python package's tests run those in Python.

use std::fs;
use std::path::Path;

use crate::libraries::project_root;
use crate::site::Site;

pub struct Example {
    pub code: String,
    output: Option<String>,
}

pub fn examples_in(page: impl AsRef<Path>, language: &str) -> Vec<Example> {
    let text = fs::read_to_string(project_root().join(page)).unwrap();
    // Prose and blocks alternate, and a block starts with its language.
    let parts: Vec<_> = text.split("\n```").collect();
    let block = |index: usize, language: &str| {
        Some(parts.get(index)?.strip_prefix(language)?.strip_prefix('\n')?.to_owned() + "\n")
    };
    let example = |index: usize| {
        let output = block(index + 2, "text").filter(|_| parts[index + 1].trim().is_empty());
        Some(Example { code: block(index, language)?, output })
    };
    (1..parts.len()).step_by(2).filter_map(example).collect()
}

fn examples(language: &str) -> Vec<Example> {
    let mut found = examples_in("README.md", language);
    for entry in fs::read_dir(project_root().join("docs")).unwrap() {
        let page = entry.unwrap().path();
        if page.extension().is_some_and(|extension| extension == "md") {
            found.extend(examples_in(page, language));
        }
    }
    assert!(!found.is_empty(), "the manual has no example in {language}");
    found
}

pub fn assert_c_example_runs(site: &Site, Example { code, output }: &Example) {
    println!("{code}");
    site.write("example.c", code);
    let printed =
        site.shell("cc -std=c99 $STRICT example.c $(pkg-config --cflags --libs dialex); ./a.out");
    if let Some(output) = output {
        assert_eq!(&printed, output);
    }
}

#[test]
fn c_examples_run() {
    let site = Site::installed();
    for example in examples("c") {
        assert_c_example_runs(&site, &example);
    }
}

#[test]
fn the_readmes_commands_print_what_it_shows() {
    let site = Site::installed();
    let sessions = examples_in("README.md", "console");
    assert!(!sessions.is_empty());
    for Example { code, .. } in sessions {
        let commands = code.lines().filter_map(|line| line.strip_prefix("$ "));
        let replay = |command| {
            format!("$ {command}\n{}", site.shell(&format!("exec 2>&1; {command} || true")))
        };
        assert_eq!(commands.map(replay).collect::<String>(), code);
    }
}
