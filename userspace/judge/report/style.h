// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

namespace panelkit
{

inline constexpr std::string_view report_style = R"(
:root { color-scheme: light dark; --text: #1c2128; --dim: #59636e; --line: #d5dae0; --back: #fff;
  --panel: #f5f7f9; --pass: #1a7f37; --warn: #9a6700; --fail: #cf222e; --band: #b4e0c0; }
@media (prefers-color-scheme: dark) { :root { --text: #e6edf3; --dim: #9198a1; --line: #3d444d;
  --back: #0d1117; --panel: #171c23; --pass: #3fb950; --warn: #d29922; --fail: #f85149; --band: #1c4a2a; } }
body { font: 14px/1.45 system-ui, sans-serif; color: var(--text); background: var(--back);
  max-width: 1200px; margin: 0 auto; padding: 16px 24px 48px; }
h1 { font-size: 22px; margin: 8px 0 4px; }
h3 { font-size: 15px; margin: 20px 0 6px; }
a { color: inherit; }
p, figcaption, .dim { color: var(--dim); }
table { border-collapse: collapse; width: 100%; }
td, th { text-align: left; vertical-align: top; padding: 3px 12px 3px 0; border-top: 1px solid var(--line); }
td:last-child { overflow-wrap: anywhere; }
code, pre, .wave text { font: 12.5px ui-monospace, monospace; }
code, .tight { white-space: nowrap; }
pre { background: var(--panel); padding: 10px; overflow-x: auto; }
.line { white-space: normal; font-weight: 600; } .cure { margin: 4px 0; padding: 4px 10px; user-select: all; }
.follows summary { padding: 0; font-weight: 400; } .follows > div { margin: 4px 0 0 16px; }
.board { border: 1px solid var(--line); border-radius: 6px; margin: 12px 0; padding: 0 16px; }
.board[open] { padding-bottom: 16px; }
summary { cursor: pointer; padding: 8px 0; font-weight: 600; }
.board > summary { font-size: 16px; }
.status { font-weight: 600; text-transform: uppercase; font-size: 0.85em; }
.pass { color: var(--pass); } .warn { color: var(--warn); } .skip { color: var(--dim); }
.fail, .unchecked { color: var(--fail); }
.range { vertical-align: middle; } .range rect { fill: var(--band); }
.range path { stroke: var(--line); } .range circle { fill: currentColor; }
figure { margin: 0 0 12px; overflow-x: auto; }
.wave text { fill: currentColor; } .wave path { fill: none; stroke: currentColor; }
.wave .signal { stroke-width: 1.6; } .wave .guide { stroke-dasharray: 2 3; opacity: 0.35; }
.wave .gaps { color: var(--dim); } .wave .gaps text { font-size: 11px; text-anchor: middle; }
.wave .kept { color: var(--pass); } .wave .broken { color: var(--fail); }
.wave .broken text { font-weight: 700; } .wave .broken .guide { opacity: 0.9; }
.pictures { display: flex; flex-wrap: wrap; gap: 4px 12px; }
.picture { background-size: contain; background-repeat: no-repeat; width: 176px; border: 1px solid var(--line); }
.wrong .picture { width: 340px; }
)";

} // namespace panelkit
