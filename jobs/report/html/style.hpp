#pragma once

namespace gumshoe::jobs::html {

inline constexpr const char* kStyle = R"css(
html { color: #111; background: #fff; font: 15px/1.45 Helvetica, Arial, sans-serif; }
body { max-width: 900px; margin: 2rem auto 4rem; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 .6rem; }
h2 { font-size: 1.25rem; margin: 2.2rem 0 .7rem; padding-bottom: .2rem; border-bottom: 1px solid; }
h3 { font-size: 1rem; margin: 1.5rem 0 .4rem; }
h1, h2, h3, summary { break-after: avoid; }
p { margin: .5rem 0; }
a, summary { color: #005a8c; }
summary { cursor: pointer; margin: .5rem 0; }
sub { line-height: 0; }
nav { margin-top: 1.4rem; font-size: .9rem; }
nav a { display: inline-block; max-width: 100%; margin-right: 1.1em; }

.findings { list-style: none; margin: 0; padding: 0; font-size: .93rem; line-height: 1.35; }
.findings li { margin: 0 0 .4rem; padding: .25em .6em; border-left: 4px solid #0072b2;
  break-inside: avoid; }
.findings strong { margin-right: .3em; font-size: .8em; text-transform: uppercase;
  color: #005a8c; }
.findings .caution { border-color: #e69f00; background: #fdf6e7; }
.findings .caution strong { color: #7a5400; }
.findings .problem { border-color: #b34700; background: #fbece2; }
.findings .problem strong { color: #b34700; }
#part-1 { margin-top: 1rem; }
@media screen and (min-width: 860px) {
  .beside { display: grid; grid-template-columns: minmax(0, 1fr) 440px; gap: 1rem; }
  .beside .figures { margin: 0; }
  .beside figure.narrow { width: 100%; margin-right: 0; }
}

.table { overflow-x: auto; margin: .7rem 0; }
table { border-collapse: collapse; border-block: 1.5px solid; font-size: .86rem;
  font-variant-numeric: tabular-nums; }
th, td { padding: .16em .65em; text-align: right; vertical-align: baseline; }
th { border-bottom: 1px solid; vertical-align: bottom; }
td { white-space: pre; }
td.interval { white-space: normal; }
td.long { white-space: normal; overflow-wrap: anywhere; min-width: 9em; }
td.fails { color: #b34700; font-weight: bold; }
.l { text-align: left; }
tr { break-inside: avoid; }
tbody tr:nth-child(even) { background: #f4f5f6; }

.figures { margin: 1rem 0; font-size: 0; }
figure { display: inline-block; vertical-align: top; margin: 0 0 1rem; width: 100%;
  break-inside: avoid; }
figure.narrow { width: 49%; margin-right: 1%; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { margin: .3rem .8rem 0 0; font-size: .82rem; }
figcaption a { white-space: nowrap; }

dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .2rem 1.2rem;
  font-size: .9rem; }
dt { font-weight: bold; }
dd { margin: 0; white-space: pre-wrap; }

@media screen and (max-width: 640px) { figure.narrow { width: 100%; margin-right: 0; } }
@page { margin: 18mm 16mm; }
@media print {
  html { font-size: 9.5pt; }
  body { max-width: none; margin: 0; padding: 0; }
  nav, figcaption a, details:not([open]) { display: none; }
  .table { overflow: visible; }
  th, td { padding-inline: .45em; }
  figure:not(.narrow) svg { zoom: .75; }
}
)css";

}  // namespace gumshoe::jobs::html
