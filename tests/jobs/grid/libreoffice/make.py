"""Has LibreOffice save the workbooks of this folder as xlsx, xls and ods. Their data are invented.

Run it only to change them; it needs Debian's libreoffice-calc-nogui. The files here were saved by
LibreOffice 7.4.
"""

import subprocess
import tempfile
from pathlib import Path

OASIS = "urn:oasis:names:tc:opendocument:xmlns"
NAMESPACES = {
    **{name: f"{OASIS}:{name}:1.0" for name in ("office", "table", "text", "style")},
    "number": f"{OASIS}:datastyle:1.0",
    "fo": f"{OASIS}:xsl-fo-compatible:1.0",
    "svg": f"{OASIS}:svg-compatible:1.0",
    "of": f"{OASIS}:of:1.2",
}
FONTS = {
    "raised": 'style:text-position="super 58%"',
    "lowered": 'style:text-position="sub 58%"',
    "struck": 'style:text-line-through-style="solid" style:text-line-through-type="single"',
    "symbol": 'style:font-name="Symbol"',
}


def digits(places, more=""):
    return f'<number:number number:decimal-places="{places}" number:min-integer-digits="1" {more}/>'


def literal(words):
    return f"<number:text>{words}</number:text>"


THOUSANDS = 'number:display-factor="1000"'
FORMATS = {
    "fixed": ("number", digits(3)),
    "volt": ("number", digits(2) + literal(" V")),
    "millivolt": ("number", digits(0) + literal(" mV")),
    "percent": ("percentage", digits(2) + literal("%")),
    "percent_sign": ("number", digits(2) + literal(" %")),
    "below": ("number", literal("&lt;") + digits(2)),
    "kilovolt": ("number", digits(1, THOUSANDS) + literal(" kV")),
    "by_size": (
        "number",
        digits(0)
        + literal(" V")
        + '<style:map style:condition="value()&gt;=1000"'
        + ' style:apply-style-name="kilovolt_format"/>',
    ),
    "date": (
        "date",
        f"<number:day/>{literal('.')}<number:month/>{literal('.')}<number:year/>",
    ),
    "boolean": ("boolean", "<number:boolean/>"),
}


def cell(attributes="", content="", style=""):
    styled = f'table:style-name="{style}"' if style else ""
    return f"<table:table-cell {styled} {attributes}>{content}</table:table-cell>"


def text(words, style="", more=""):
    return cell(f'office:value-type="string" {more}', f"<text:p>{words}</text:p>", style)


def number(value, style="", content=""):
    return cell(f'office:value-type="float" office:value="{value}"', content, style)


def formula(expression):
    return cell(f'table:formula="of:={expression}"')


def date(day):
    return cell(f'office:value-type="date" office:date-value="{day}"', style="date")


def boolean(value):
    return cell(f'office:value-type="boolean" office:boolean-value="{value}"', style="boolean")


def span(font, words):
    return f'<text:span text:style-name="{font}_span">{words}</text:span>'


def row(*cells, attributes=""):
    def as_xml(item):
        if not isinstance(item, str):
            return number(item)
        return item if item.startswith("<table:") else text(item)

    return f"<table:table-row {attributes}>{''.join(map(as_xml, cells))}</table:table-row>"


def sheet(name, *rows, columns="<table:table-column/>", hidden=False):
    style = 'table:style-name="hidden"' if hidden else ""
    return f'<table:table table:name="{name}" {style}>{columns}{"".join(rows)}</table:table>'


def document(sheets):
    styles = [
        f'<number:{kind}-style style:name="{name}_format">{parts}</number:{kind}-style>'
        f'<style:style style:name="{name}" style:family="table-cell"'
        f' style:data-style-name="{name}_format"/>'
        for name, (kind, parts) in FORMATS.items()
    ]
    styles += [
        f'<style:style style:name="{name}{suffix}" style:family="{family}">'
        f"<style:text-properties {font}/></style:style>"
        for name, font in FONTS.items()
        for suffix, family in (("", "table-cell"), ("_span", "text"))
    ]
    namespaces = " ".join(f'xmlns:{name}="{uri}"' for name, uri in NAMESPACES.items())
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<office:document {namespaces} office:version="1.3"
  office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:font-face-decls><style:font-face style:name="Symbol" svg:font-family="Symbol"/>
</office:font-face-decls>
<office:automatic-styles>{"".join(styles)}
<style:style style:name="hidden" style:family="table">
<style:table-properties table:display="false"/></style:style></office:automatic-styles>
<office:body><office:spreadsheet>{"".join(sheets)}</office:spreadsheet></office:body>
</office:document>"""


COVERED = "<table:covered-table-cell/>"
COMMENT = "<office:annotation><text:p>for k = 2</text:p></office:annotation>"
WORKBOOKS = {
    "plain": [
        sheet("Cover", row("A comparison of voltage standards"), row("Draft", "B")),
        sheet(
            "Résultats",
            row("Results"),
            row(cell()),
            row("Lab", "Value / V", "u / V", "Date", "Include"),
            row("Nörth", 10.21, number(0.04, "fixed"), date("2019-01-30"), boolean("true")),
            row("Восток", -10.123456789012, 0.05, date("2019-02-01"), boolean("true")),
            row("南方", 3, 3, date("2020-02-29"), boolean("false")),
        ),
    ],
    "formulas": [
        sheet(
            "Results",
            row("Lab", "Value", "u", "dof"),
            row("North", 10.21, 0.04, 9),
            row("East", 10.12, 0.05, formula("[.D2]-5")),
        )
    ],
    "seen": [
        sheet(
            "Cells",
            row(f"0.2{span('raised', '3')}", f"1.5×10{span('raised', '-3')}"),
            row(f"u{span('lowered', 'c')} / {span('symbol', 'm')}V", f"NPL{span('raised', 'a')}"),
            row(text("Hill", "struck"), number(9.5, "struck"), f"{span('struck', '10.3')} 10.4"),
            row(number(10.21, "volt"), number(40, "millivolt"), number(0.1, "below")),
            row(number(0.007, "percent"), number(0.39, "percent_sign")),
            row(number(1, "by_size"), number(1500, "by_size")),
            row(formula("1/0"), formula("1+2"), formula("&quot;a&quot;&amp;&quot;b&quot;")),
            row("unseen", attributes='table:visibility="collapse"'),
            row(
                text("both", more='table:number-columns-spanned="2" table:number-rows-spanned="2"'),
                COVERED,
                7,
                7,
            ),
            row(COVERED, COVERED, number(8, content=COMMENT)),
            row("a_x0041_b", "two  spaces</text:p><text:p>and a line"),
            columns='<table:table-column table:number-columns-repeated="3"/>'
            '<table:table-column table:visibility="collapse"/>',
        ),
        sheet("Old", row("North", 10.2, 0.1), row("East", 10.1, 0.2), hidden=True),
    ],
}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        sources = [Path(scratch, f"{name}.fods") for name in WORKBOOKS]
        for source, sheets in zip(sources, WORKBOOKS.values(), strict=True):
            source.write_text(document(sheets), encoding="utf-8")
        for ending in ("xlsx", "xls", "ods"):
            command = ["soffice", f"-env:UserInstallation=file://{scratch}/profile", "--headless"]
            command += ["--convert-to", ending, "--outdir", str(Path(__file__).parent)]
            subprocess.run([*command, *sources], check=True)


if __name__ == "__main__":
    main()
