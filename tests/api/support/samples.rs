//! Compares output with the samples in the README and the manual.

pub fn blocks(page: &'static str, language: &str) -> Vec<&'static str> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.filter(|block| block.0.trim_end() == language).map(|block| block.1).collect()
}

/// In `sample`, a line of `...` stands for one or more lines.
#[track_caller]
pub fn assert_matches(output: &str, sample: &str) {
    fn matches(output: &[&str], sample: &[&str]) -> bool {
        match sample {
            [] => output.is_empty(),
            ["...", rest @ ..] => (1..=output.len()).any(|skip| matches(&output[skip..], rest)),
            [line, rest @ ..] => output.first() == Some(line) && matches(&output[1..], rest),
        }
    }
    let [lines, expected] = [output, sample].map(|text| text.lines().collect::<Vec<_>>());
    assert!(matches(&lines, &expected), "the sample is\n{sample}\nbut the output is\n{output}");
}
