//! The library's pages read well both in a Markdown viewer and in `cargo doc`.

use std::fs;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn anchors(page: &str) -> Vec<String> {
    let headings =
        page.lines().filter_map(|line| Some(line.strip_prefix("##")?.split_once(' ')?.1));
    headings.map(|text| text.to_lowercase().replace(' ', "-").replace('\'', "")).collect()
}

#[test]
fn each_link_leads_to_the_same_place_in_both_and_no_line_is_hidden() {
    let modules = read("src/manual.rs");
    let files: Vec<_> = modules.lines().filter(|line| line.starts_with("page!")).collect();
    assert!(files.len() > 5);
    for file in files.iter().map(|line| line.split('"').nth(1).unwrap()) {
        let page = read(&format!("docs/{file}"));
        for target in page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let is_here = anchors(&page).iter().any(|anchor| target == format!("#{anchor}"));
            assert!(is_here || target.starts_with("https://"), "{file}: {target}");
        }
        let definitions = page.lines().filter(|line| line.starts_with('['));
        for (label, target) in definitions.filter_map(|line| line.split_once("]: ")) {
            let module = target.replacen(".md", "", 1);
            let twin = format!("{label}]: crate::manual::{module}");
            assert!(modules.lines().any(|line| line.ends_with(&twin)), "{file}: {twin}");
            if let Some((other, anchor)) = target.split_once('#') {
                assert!(
                    anchors(&read(&format!("docs/{other}"))).contains(&anchor.into()),
                    "{target}"
                );
            }
        }
        for code in page.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            assert!(
                !code.lines().any(|line| line.trim_start().starts_with("# ")),
                "{file}: {code}"
            );
        }
    }
}
