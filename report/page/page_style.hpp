#pragma once

#include <string_view>

namespace fddisim::report::page {

inline constexpr std::string_view style = R"(
:root { color-scheme: light dark; --ink: #1c2430; --soft: #566173; --faint: #d9dee6; --paper: #f6f7f9; --card: #fff; --link: #0063a0; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e3e8ef; --soft: #9aa5b5; --faint: #323a47; --paper: #161b22; --card: #1e252e; --link: #6cb8ee; }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1310px; margin: 2em auto; padding: 0 1.5em; }
h1 { font-size: 1.6em; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.15em; margin: 1.8em 0 .6em; }
a { color: var(--link); }
header p { color: var(--soft); margin: 0; }
nav a { margin-right: 1.2em; }
.answer, .verdict, pre, table, figure { background: var(--card); border: 1px solid var(--faint); border-radius: 6px; }
.answer { margin-top: 1em; padding: .5em 1em; overflow-wrap: anywhere; }
.answer p { margin: .3em 0; }
.answer p:first-child { font-size: 1.2em; font-weight: 600; }
.verdict { padding: .6em 1em; border-left: 5px solid #009e73; }
.verdict.warned { border-left-color: #e69f00; }
.verdict.failed { border-left-color: #d63939; font-weight: bold; }
li { overflow-wrap: anywhere; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(500px, 100%), 1fr)); gap: 16px; align-items: start; }
figure { margin: 0; overflow: hidden; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { padding: .3em 1em; text-align: right; font-size: 13px; border-top: 1px solid var(--faint); }
pre { font-size: 13px; line-height: 1.35; padding: 1em; overflow-x: auto; }
table { border-spacing: 0; font-size: 13px; padding: .5em; margin-top: .6em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: .1em .8em; }
tr.failed { color: #d63939; font-weight: bold; }
details { overflow-x: auto; }
summary { cursor: pointer; }
@media print { nav, figcaption { display: none; } pre { white-space: pre-wrap; font-size: 8px; } }
)";

}  // namespace fddisim::report::page
