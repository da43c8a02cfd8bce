"""The report's look. Word reads only simple selectors, and one class for each element."""

STYLE = """
@page { margin: 18mm 15mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial; color: #555 } }
body { font: 10pt/1.35 Arial, Helvetica, sans-serif; color: #1a1a1a; background: #fff;
  overflow-wrap: break-word; print-color-adjust: exact; -webkit-print-color-adjust: exact }
@media screen { body { max-width: 180mm; margin: 12mm auto; padding: 0 5mm } }
h1, h2, h3, h4 { color: #17406b; line-height: 1.2; page-break-after: avoid }
h1 { font-size: 20pt; margin: 0 0 4pt }
h2 { font-size: 14pt; margin: 20pt 0 6pt; padding-bottom: 3pt; border-bottom: 1pt solid #17406b }
h3 { font-size: 11.5pt; margin: 14pt 0 4pt }
h4 { font-size: 10.5pt; margin: 14pt 0 2pt }
p { margin: 4pt 0 }
ul { margin: 4pt 0; padding-left: 16pt }
li { margin: 2pt 0; page-break-inside: avoid }
p.subtitle { font-size: 12pt; color: #444; margin: 1pt 0 }
p.caption { font-size: 9.5pt; font-weight: bold; margin: 10pt 0 3pt; page-break-after: avoid }
p.lead { font-size: 9pt; margin: 2pt 0; page-break-after: avoid }
p.note { font-size: 8.5pt; color: #444; margin: 2pt 0 }
p.alert { margin: 8pt 0; padding: 5pt 8pt; background: #fdf3e1; border-left: 3pt solid #c77700 }
p.chart { margin: 8pt 0; text-align: center; page-break-inside: avoid }
img { max-width: 100%; height: auto }
div.whole { page-break-inside: avoid }
table { border-collapse: collapse; margin: 4pt 0 6pt; min-width: 60%;
  border-top: 1pt solid #17406b; border-bottom: 1pt solid #17406b }
table.wide { width: 100% }
tr { page-break-inside: avoid }
th, td { font-size: 8.5pt; line-height: 1.2; padding: 1.5pt 4pt; text-align: right }
th { background: #e6edf5; vertical-align: bottom; border-bottom: 0.5pt solid #17406b }
td { white-space: nowrap; vertical-align: top; border-bottom: 0.5pt solid #e3e3e3 }
th.text, td.text { text-align: left }
td.long { text-align: left; white-space: normal; overflow-wrap: anywhere }
td.sum { font: 7.5pt/1.4 Consolas, "Courier New", monospace; text-align: left }
td.figure { font-size: 13pt; font-weight: bold; color: #17406b; padding: 4pt 8pt }
td.meaning { font-size: 10pt; text-align: left; white-space: normal; vertical-align: middle }
tr.total { font-weight: bold }
"""
