#!/usr/bin/env python3
"""Opens a report's files with the programs that its readers use.

    scripts/check_output.py out/quick

A Gantt chart that lies in the folder as both NAME.tex and NAME.pdf is checked like a figure.
Needs chromium, pdflatex (with booktabs and pgfplots), poppler's tools, pandas and pyarrow.
"""

import argparse
import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd  # type: ignore[import-untyped, unused-ignore]
from numpy.typing import NDArray

TIMEOUT_SECONDS = 180
PAGE_WIDTHS = (1280, 360)
LATEX_FLAGS = ("-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
# How much of the coloured ink of one drawing may lie where the other has none.
MOST_STRAY_INK = 0.1
# Puts each picture's origin into the corner of its page, however far its labels stick out.
FIGURES_OPENING = r"""\documentclass{article}\usepackage{pgfplots}\hoffset-1in\voffset-1in
\tikzset{every picture/.append style={execute at end picture={\pgfresetboundingbox\path (0,0);}}}
\begin{document}
"""
FRAME = re.compile(r"at=\{\(([\d.]+)bp,-([\d.]+)bp\)\}, width=([\d.]+)bp, height=([\d.]+)bp")
CHROMIUM_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    "--dump-dom",
]
NUMERIC_COLUMNS = [
    "repetition",
    "epsilon",
    "delta",
    "delta_fraction",
    "delta_effective",
    "machines",
    "jobs",
    "completed",
    "late",
    "opt_lower",
    "opt_upper",
    "ratio_lower",
    "ratio_upper",
    "bound",
    "sharp_bound",
]

# The report has no script, so a page around it takes the measurements, in a frame for each width.
PROBE = """<!DOCTYPE html><body>{frames}<script>
onload = () => {{
  const measure = ({{contentDocument: page}}) => ({{
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    heading: page.querySelector("h2")?.textContent,
    fetching: page.querySelectorAll("[src], link, script, object").length,
    links: [...page.querySelectorAll("a")].map(link => link.getAttribute("href")),
    ids: [...page.querySelectorAll("[id]")].map(element => element.id),
    figures: [...page.querySelectorAll("figure svg")].filter(svg =>
      svg.clientHeight > 50 && [...svg.querySelectorAll("use")].every(use => use.getBBox().width)
    ).length,
  }});
  const found = [...document.querySelectorAll("iframe")].map(measure);
  document.body.textContent = JSON.stringify(found);
}};
</script></body>"""


class CheckError(Exception):
    """A file is not as it should be."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise CheckError(problem)


def run(program: str, *arguments: str, cwd: Path) -> str:
    require(shutil.which(program), f"{program} is not installed")
    finished = subprocess.run(
        [program, *arguments],
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=TIMEOUT_SECONDS,
        check=False,
    )
    output = (finished.stdout + finished.stderr)[-1500:]
    require(finished.returncode == 0, f"{program} {arguments[-1]} failed:\n{output}")
    return finished.stdout


def check_results(folder: Path, _scratch: Path) -> str:
    parquet = pd.read_parquet(folder / "results.parquet")
    csv = pd.read_csv(folder / "results.csv")
    require(len(csv) > 0, "results.csv has no rows")
    require(csv.shape == parquet.shape, "the CSV and the Parquet file differ in size")
    for column in [*NUMERIC_COLUMNS, "migration"]:
        require(pd.api.types.is_numeric_dtype(parquet[column]), f"{column} is not numeric")
        same = np.allclose(csv[column], parquet[column], rtol=1e-12, atol=0, equal_nan=True)
        require(same, f"the CSV and the Parquet file differ in {column}")
    ran = parquet[parquet.opt_lower.notna() & (parquet.value > 0)]
    for end in ("lower", "upper"):
        right = np.allclose(ran[f"ratio_{end}"], ran[f"opt_{end}"] / ran.value, rtol=1e-12, atol=0)
        require(right, f"a ratio's {end} end is wrong")
    return f"pandas reads the same {len(csv)} rows from both files"


def check_tables(folder: Path, scratch: Path) -> str:
    tables = sorted(folder.glob("tables/*.tex"))
    require(tables, "there is no table")
    for number, table in enumerate(tables):
        shutil.copy(table, scratch / f"table{number}.tex")
        require(table.with_suffix(".md").is_file(), f"{table.stem} has no Markdown file")
        pd.read_csv(table.with_suffix(".csv"))
    inputs = "".join(f"\\input{{table{number}}}\\clearpage\n" for number in range(len(tables)))
    opening = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    (scratch / "paper.tex").write_text(opening + inputs + "\\typeout{AT THE END}\\end{document}")
    log = run("pdflatex", *LATEX_FLAGS, "paper.tex", cwd=scratch)
    require("AT THE END" in log, "a table ended the document that included it")
    run("pdflatex", *LATEX_FLAGS, "table0.tex", cwd=scratch)
    return f"pdflatex sets {len(tables)} tables in one paper, and one on its own"


def check_figures(folder: Path, scratch: Path) -> str:
    figures = sorted(folder.glob("figures/*.svg"))
    require(figures, "there is no figure")
    for figure in figures:
        ElementTree.parse(figure)
        png = figure.with_suffix(".png").read_bytes()
        require(png.startswith(b"\x89PNG"), f"{figure.stem}.png is not a PNG file")
        fonts = run("pdffonts", str(figure.with_suffix(".pdf")), cwd=scratch).splitlines()[2:]
        embedded = [font.split()[-5] == "yes" for font in fonts]
        require(embedded and all(embedded), f"{figure.stem}.pdf does not embed its font")
    return f"{len(figures)} figures exist in three formats, with their font embedded"


def coloured(pdf: Path, page: int, scratch: Path) -> NDArray[np.bool_]:
    """Where a page has colour, in squares of one point. Words and axes are grey, and so left out."""
    pages = ("-f", str(page), "-l", str(page))
    run("pdftoppm", "-r", "72", *pages, "-singlefile", str(pdf), "page", cwd=scratch)
    _, size, _, pixels = (scratch / "page.ppm").read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    channels = np.frombuffer(pixels, np.uint8).reshape(height, width, 3)
    mask: NDArray[np.bool_] = np.ptp(channels, axis=2) > 40
    return mask


def within_frames(ink: NDArray[np.bool_], source: str) -> NDArray[np.bool_]:
    """Without the legend, whose keys stand where each font's words leave room for them."""
    kept = np.zeros_like(ink)
    for frame in FRAME.findall(source):
        left, top, width, height = (round(float(length)) for length in frame)
        kept[top : top + height, left : left + width] = True
    require(kept.any(), "a figure has no axis")
    return ink & kept


def stray_share(ink: NDArray[np.bool_], other: NDArray[np.bool_]) -> float:
    """The share of `ink` that is more than two points from any in `other`."""
    height, width = ink.shape
    padded = np.pad(other, ((2, height + 2), (2, width + 2)))
    near = np.any([padded[y : y + height, x : x + width] for y in range(5) for x in range(5)], 0)
    return float((ink & ~near).sum() / max(ink.sum(), 1))


def check_pgfplots(folder: Path, scratch: Path) -> str:
    figures = sorted(figure.with_suffix(".tex") for figure in folder.glob("figures/*.svg"))
    require(figures, "there is no figure")
    figures += sorted(folder.glob("*.tex"))
    for number, figure in enumerate(figures):
        shutil.copy(figure, scratch / f"figure{number}.tex")
    drawn = [coloured(figure.with_suffix(".pdf"), 1, scratch) for figure in figures]
    pages = (
        f"\\pdfpageheight{ink.shape[0]}bp\\pdfpagewidth{ink.shape[1]}bp"
        f"\\shipout\\hbox{{\\input{{figure{number}}}}}\n"
        for number, ink in enumerate(drawn)
    )
    (scratch / "paper.tex").write_text(
        FIGURES_OPENING + "".join(pages) + "\\typeout{AT THE END}\\end{document}",
        encoding="utf-8",
    )
    log = run("pdflatex", *LATEX_FLAGS, "paper.tex", cwd=scratch)
    require("AT THE END" in log, "a figure ended the document that included it")
    log = (scratch / "paper.log").read_text(errors="replace")
    require("Missing character" not in log, "a figure has a character that TeX leaves out")
    for number, (figure, ours) in enumerate(zip(figures, drawn, strict=True), 1):
        theirs = coloured(scratch / "paper.pdf", number, scratch)
        source = figure.read_text()
        pairs = ((ours, theirs), (theirs, ours))
        stray = max(stray_share(within_frames(ink, source), other) for ink, other in pairs)
        require(stray <= MOST_STRAY_INK, f"{stray:.0%} of {figure.name} is not as in its PDF")
    run("pdflatex", *LATEX_FLAGS, "figure0.tex", cwd=scratch)
    return f"pdflatex draws {len(figures)} figures as in their PDFs, and one on its own"


def check_page(folder: Path, scratch: Path) -> str:
    source = (folder / "report.html").as_uri()
    frames = "".join(f'<iframe src="{source}" width="{width}"></iframe>' for width in PAGE_WIDTHS)
    probe = scratch / "probe.html"
    probe.write_text(PROBE.format(frames=frames))
    flags = [*CHROMIUM_FLAGS, f"--user-data-dir={scratch / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root otherwise.
    body = re.search(
        r"<body>(\[.*\])\s*</body>", run("chromium", *flags, probe.as_uri(), cwd=scratch)
    )
    if body is None:
        raise CheckError("Chromium did not load the page")
    figures = len(list(folder.glob("figures/*.svg")))
    for width, page in zip(PAGE_WIDTHS, json.loads(html.unescape(body[1])), strict=True):
        require(page.get("heading") in ("Findings", "Verdicts"), "the findings do not come first")
        require(page["overflow"] == 0, f"the page scrolls sideways at {width} pixels")
        require(page["fetching"] == 0, "the page is not self-contained")
        require(page["figures"] == figures, f"{page['figures']} of {figures} figures are drawn")
        for link in page["links"]:
            found = link[1:] in page["ids"] if link.startswith("#") else (folder / link).is_file()
            require(found, f"the link {link} leads nowhere")
    return f"Chromium draws {figures} figures, wide and narrow, and every link leads somewhere"


def passes(check: Callable[[Path, Path], str], folder: Path) -> bool:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            print(f"ok: {check(folder, Path(scratch))}")
        except (CheckError, OSError, ElementTree.ParseError) as error:
            print(f"FAILED: {error}", file=sys.stderr)
            return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="the output folder of a sweep or of reproduce")
    folder = parser.parse_args().folder.resolve()
    checks = (check_results, check_tables, check_figures, check_pgfplots, check_page)
    outcomes = [passes(check, folder) for check in checks]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
