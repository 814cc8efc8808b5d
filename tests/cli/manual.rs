//! The manual's commands run, and its links lead somewhere.

use std::path::{Path, PathBuf};

use crate::program::Scratch;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<(PathBuf, String)> {
    let files = root()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().path())
        .chain([root().join("README.md")]);
    let pages = files.filter(|file| file.extension().is_some_and(|it| it == "md"));
    pages.map(|page| (page.clone(), std::fs::read_to_string(page).unwrap())).collect()
}

/// Runs each line that starts with `$ refinet`, a page's lines in one folder that holds the examples.
#[cfg(unix)]
#[test]
fn the_commands_shown_succeed() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_refinet")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for (page, text) in pages() {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(root().join("examples"), scratch.path("examples")).unwrap();
        for line in text
            .lines()
            .filter_map(|line| line.trim().strip_prefix("$ "))
            .filter(|line| line.starts_with("refinet "))
        {
            let output = std::process::Command::new("sh")
                .args(["-c", line])
                .env("PATH", &path)
                .current_dir(scratch.path(""))
                .output()
                .unwrap();
            let allowed: &[i32] = if line.contains("--require") { &[0, 1] } else { &[0] };
            let errors = String::from_utf8_lossy(&output.stderr);
            assert!(
                allowed.contains(&output.status.code().unwrap()),
                "{}: {line}: {errors}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 5);
}

#[test]
fn links_lead_to_files() {
    for (page, text) in pages() {
        for target in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let is_there =
                target.starts_with("https:") || page.parent().unwrap().join(target).exists();
            assert!(is_there, "{}: {target}", page.display());
        }
    }
}

#[test]
fn the_manual_page_and_the_completions_know_every_subcommand() {
    let (scratch, overview) =
        (Scratch::new(), std::fs::read_to_string(root().join("docs/command-line.md")).unwrap());
    let help = scratch.text("--help");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .filter(|line| !line.starts_with("   "))
        .map_while(|line| line.split_whitespace().next());
    let (man, bash) = (scratch.text("generate man"), scratch.text("generate bash"));
    let names: Vec<&str> = listed.filter(|name| *name != "help").collect();
    assert!(names.len() > 12);
    for name in names {
        assert!(
            man.contains(&format!(".SH {}", name.to_uppercase())) && bash.contains(name),
            "{name}"
        );
        assert!(overview.contains(&format!("`{name} ")), "{name} is not in docs/command-line.md");
    }
}
