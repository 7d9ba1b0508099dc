//! A table in LaTeX with booktabs. The file can be `\input`, and also compiles on its own.

use super::{Markup, Table};

/// A `tabular` cannot break across pages, so a long table is set as several.
const ROWS_PER_PAGE: usize = 32;

const LATEX: Markup = Markup { escape, bold: [r"\textbf{", "}"], is_latex: true };

pub(super) fn render(table: &Table) -> String {
    let alignment: String =
        table.numeric().iter().map(|&right| if right { 'r' } else { 'l' }).collect();
    let lines: Vec<String> =
        table.lines(&LATEX).iter().map(|cells| format!("{} \\\\\n", cells.join(" & "))).collect();
    let (header, rows) = (&lines[0], &lines[1..]);
    let tabular = |rows: &[String]| {
        let rows = rows.concat();
        format!(
            "\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{header}\\midrule\n{rows}\\bottomrule\n\\end{{tabular}}%\n"
        )
    };
    let body = match rows {
        [] => tabular(rows),
        _ => rows.chunks(ROWS_PER_PAGE).map(tabular).collect::<Vec<_>>().join("\\par\\medskip\n"),
    };
    let notes = match &table.notes[..] {
        [] => String::new(),
        notes => {
            format!("\\par\\smallskip{{\\footnotesize\n{}\\par}}%\n", escape(&notes.join(" ")))
        }
    };
    let file = previewable("booktabs", "a4paper,landscape,margin=15mm", &(body + &notes));
    format!("% \\caption{{{}}}\n{file}", escape(&table.caption))
}

/// `content` for a document that loads `package`. On its own, it is set on this `paper`.
pub(crate) fn previewable(package: &str, paper: &str, content: &str) -> String {
    // \@nodocument is \relax once a document has begun.
    format!(
        r"% \input this in a document that loads {package}, or run pdflatex on it for a preview.
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{{article}}\usepackage{{{package}}}\usepackage[{paper}]{{geometry}}
  \pagestyle{{empty}}\setlength\parindent{{0pt}}\def\slacklinepreview{{}}\begin{{document}}\small
\fi
{content}\ifdefined\slacklinepreview\end{{document}}\fi
"
    )
}

/// Plain ASCII that `pdflatex` sets as `text`, whatever the document's encodings.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '&' | '%' | '#' | '_' | '$' | '{' | '}' => escaped.extend(['\\', character]),
            // These would be read as an argument of the `\\` that ends the row before.
            '[' | '*' => escaped.extend(['{', character, '}']),
            '-' if characters.peek().is_some_and(|next| "-–—".contains(*next)) => {
                escaped.push_str("-{}")
            }
            _ => escaped.push_str(&spelled(character)),
        }
    }
    escaped
}

fn spelled(character: char) -> String {
    let find =
        |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(character));
    if let Some(command) = find(TEXT) {
        command.into()
    } else if let Some(command) = find(MATH) {
        format!("\\({command}\\)")
    } else if character.is_control() {
        " ".into()
    } else if character.is_ascii() {
        character.into()
    } else {
        format!("{{[U+{:04X}]}}", u32::from(character))
    }
}

/// Each entry is a character and then its spelling.
const TEXT: &str = concat!(
    r#"\\textbackslash{} ~\textasciitilde{} ^\textasciicircum{} <\textless{} >\textgreater{} "#,
    r#"|\textbar{} "\texttt{\char34} `\`{} –-- —--- …\dots{} ‘{`} ’{'} “{``} ”{''} "#,
    r#"ä\"a ë\"e ï\"{\i} ö\"o ü\"u Ä\"A Ö\"O Ü\"U á\'a é\'e í\'{\i} ó\'o ú\'u É\'E à\`a è\`e ò\`o "#,
    r#"â\^a ê\^e ô\^o ã\~a ñ\~n õ\~o ç\c{c} å\aa{} Å\AA{} ø\o{} Ø\O{} æ\ae{} ß\ss{} ł\l{} č\v{c} "#,
    r#"š\v{s} ž\v{z}"#,
);
const MATH: &str = concat!(
    r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta κ\kappa λ\lambda μ\mu ν\nu ",
    r"ξ\xi π\pi ρ\rho σ\sigma τ\tau φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Σ\Sigma ",
    r"Ω\Omega ι\iota υ\upsilon ϵ\epsilon ϑ\vartheta ϕ\phi Λ\Lambda Ξ\Xi Π\Pi Φ\Phi Ψ\Psi √\surd ",
    r"∞\infty ≤\leq ≥\geq ≠\neq ≈\approx ±\pm ×\times ·\cdot −- ′' †^\dagger ‡^\ddagger →\to ∝\propto ",
    r"⌊\lfloor ⌋\rfloor ⁻^- ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9",
);
