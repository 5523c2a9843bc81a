//! Extracts the Rust examples from the README, the manual and the API reference, so that the text
//! that users see is the text that runs.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// `FakeServer` lacks these routes, so each is replaced by one that paginates in the same way. A
/// refresh comes sooner, so that a test sees several.
const STAND_INS: [(&str, &str); 3] = [
    ("from_secs(300)", "from_millis(10)"),
    ("/service-accounts\"", "/users\""),
    ("/applications\"", "/users\""),
];

const REPLACED: &str = "fn fetch_admins";

fn main() {
    let mut generated: String = String::new();
    let mut table: String = String::new();
    let mut files: Vec<PathBuf> = Vec::new();
    for path in ["../../README.md", "../../docs", "../../src"] {
        println!("cargo::rerun-if-changed={path}");
        find_files(Path::new(path), &mut files);
    }
    files.sort();

    let examples = files.iter().flat_map(|file| examples_in(file));
    for (number, (place, code)) in examples.filter(|(_, code)| !has_own_server(code)).enumerate() {
        generated += &format!("mod example_{number} {{\n{}\n}}\n", as_program(&code));
        table += &format!(
            "Example {{ place: {place:?}, code: {code:?}, run: example_{number}::run }},\n"
        );
    }
    generated += &format!("pub static EXAMPLES: &[Example] = &[\n{table}];\n");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("examples.rs"), generated).unwrap();
}

fn find_files(path: &Path, files: &mut Vec<PathBuf>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            find_files(&entry.unwrap().path(), files);
        }
    } else if path.extension().is_some_and(|extension| extension == "md" || extension == "rs") {
        files.push(path.to_owned());
    }
}

/// Returns each example's file and line, and its code without the lines that rustdoc hides.
fn examples_in(file: &Path) -> Vec<(String, String)> {
    let is_markdown: bool = file.extension().is_some_and(|extension| extension == "md");
    let text: String = fs::read_to_string(file).unwrap();
    let mut lines = text.lines().zip(1_usize..).filter_map(|(line, number)| {
        Some((if is_markdown { line } else { doc_comment(line)? }, number))
    });
    let mut examples: Vec<(String, String)> = Vec::new();
    while let Some((line, number)) = lines.next() {
        let Some(language) = line.strip_prefix("```") else { continue };
        let block = lines.by_ref().map(|(line, _)| line).take_while(|line| *line != "```");
        let visible: Vec<&str> = block.filter(|line| !line.starts_with("# ")).collect();
        if language.starts_with("rust") || (!is_markdown && language != "text") {
            let name: &Path = file.strip_prefix("../..").unwrap();
            let mut code: String = visible.join("\n");
            // This block replaces the last function of the example before it.
            if code.starts_with(REPLACED) {
                let (kept, _) = examples.last().unwrap().1.split_once(REPLACED).unwrap();
                code.insert_str(0, kept);
            }
            examples.push((format!("{}:{number}", name.display()), code));
        }
    }
    examples
}

fn doc_comment(line: &str) -> Option<&str> {
    let line: &str = line.trim_start();
    let text: &str = line.strip_prefix("///").or(line.strip_prefix("//!"))?;
    Some(text.strip_prefix(' ').unwrap_or(text))
}

/// Such an example demonstrates the fake server and scripts its own faults. It runs as a doctest.
fn has_own_server(code: &str) -> bool {
    let uses_server: bool = code.contains("FakeServer::start") || code.contains("server.client()");
    uses_server && !code.contains("from_env")
}

/// Gives a fragment a `main`, with the variables that its hidden lines would have defined.
fn as_program(code: &str) -> String {
    let mut program: String = code.to_owned();
    for (route, stand_in) in STAND_INS {
        program = program.replace(route, stand_in);
    }
    if !program.contains("fn main()") {
        program = format!(
            "fn main() -> Result<(), Box<dyn std::error::Error>> {{
                let crate::Given {{ client, zone_id, key, url }} = crate::Given::from_env();
                {{\n{program}\n}}
                Ok(())
            }}"
        );
    }
    program
        + "\npub fn run() -> std::process::ExitCode { std::process::Termination::report(main()) }"
}
