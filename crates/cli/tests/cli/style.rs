//! `[style]` in an experiment file.

use crate::support::Folder;

const EXPERIMENT: &str = "algorithms = ['blocking', 'greedy']\ngrid.epsilon = [0.5, 1]\n\
    workload = [{ family = 'poisson', jobs = 8 }]\n";

#[test]
fn a_wrong_style_is_refused_with_its_file_its_line_and_a_fix() {
    let folder = Folder::new();
    folder.write("text.ttf", "no font");
    for (line, fix) in [
        ("series.blockin.label = 'B'", "did you mean `blocking`"),
        ("series.'machine = 2'.label = 'B'", "did you mean `machines`"),
        ("series.greedy.lable = 'G'", "`label`"),
        ("series.greedy.colour = 'bleu'", "#0072B2"),
        ("series.greedy.marker = 'o'", "circle"),
        ("series.greedy.dash = '--'", "dashed"),
        ("series.greedy.latex = '$x'", "close it"),
        (r#"series.greedy.latex = "$\theta$""#, "single quotes"),
        ("axes.epsilom.label = 'e'", "did you mean `epsilon`"),
        ("axes.y.range = [3, 1]", "the lower first"),
        ("legend = 'north'", "top-left"),
        ("font = 'Times'", ".ttf"),
        ("font = 'absent.ttf'", "check the path"),
        ("font = 'text.ttf'", "name another file"),
    ] {
        for heading in ["\n[style]", "[[figure]]\n[figure.style]"] {
            folder.write("e.toml", format!("{EXPERIMENT}{heading}\nfooter = false\n{line}\n"));
            folder.refuses("sweep e.toml", &["e.toml, line 7", fix]);
        }
    }
    assert!(!folder.path("out").exists());
}

#[test]
fn a_new_style_redraws_without_running_anything() {
    let folder = Folder::new();
    folder.write("e.toml", EXPERIMENT).ok("sweep e.toml");
    let journal = || folder.read("out/e/journal/1-of-1.journal");
    let before = journal();
    for (command, label) in [("report out/e", "First come"), ("sweep e.toml", "Eager")] {
        folder.write("e.toml", format!("{EXPERIMENT}style.series.greedy.label = '{label}'"));
        folder.ok(command);
        for ending in ["svg", "tex"] {
            assert!(
                folder.read(&format!("out/e/figures/ratio-vs-epsilon.{ending}")).contains(label)
            );
        }
        assert_eq!(journal(), before, "{command}");
    }
}
