"""HTML comes from templates that escape whatever a user typed."""

import subprocess
import sys

from matplotlib.figure import Figure

from boltcone.output.report.page import Picture, Section, page
from boltcone.output.tables.blocks import Grid, Text, to_html

TYPED = '<b x="{{ 1 }}">&'
ESCAPED = "&lt;b x=&#34;{{ 1 }}&#34;&gt;&amp;"


def test_the_markup_of_blocks():
    assert to_html([Text("a", "faint"), Grid("", [], "lr", [["b", "1"]])]) == (
        '<p style="text-align:left;opacity:.7">a</p>\n<table><tbody><tr><td style="text-align:left;">b</td>'
        '<td style="text-align:right;">1</td></tr></tbody></table>'
    )


def test_every_text_of_a_page_is_escaped_once():
    content = [Text(TYPED), Grid(TYPED, [TYPED], "l", [[TYPED]]), Picture(Figure(), TYPED)]
    html = page(TYPED, [Section(TYPED, content), Section("Left out", [])])
    assert (html.count(ESCAPED), "<b " in html, "Left out" in html) == (9, False, False)


def test_a_plain_command_loads_no_template_engine():
    script = "import sys, boltcone.cli.analyse; assert 'jinja2' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
