#pragma once

#include <string_view>

// The fixed parts of the timeline's page.

namespace fddisim::report::timeline {

inline constexpr std::string_view style = R"(
:root { color-scheme: light dark; --ink: #1c2430; --faint: #d9dee6; --paper: #fff; --token: #7a8699; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ef; --faint: #323a47; --paper: #161b22; } }
body { font: 15px system-ui, sans-serif; color: var(--ink); background: var(--paper); margin: 2em; }
h1 { font-size: 1.3em; }
pre { font-size: 13px; overflow-x: auto; }
.legend span { margin-right: 1.4em; white-space: nowrap; }
.legend i { display: inline-block; width: 1.1em; height: .7em; margin-right: .35em; background: currentColor; }
.legend b { color: var(--ink); font-weight: normal; }
.chart { display: flex; margin: 1em 0; font-size: 12px; }
.lanes { position: relative; flex: 0 0 3em; margin-top: 2em; }
.lanes span { position: absolute; right: .7em; transform: translateY(-50%); }
#view { flex: 1; overflow-x: scroll; border: 1px solid var(--faint); }
#axis { position: relative; height: 2em; overflow: hidden; }
#axis span { position: absolute; bottom: 0; padding: 0 .3em .2em; border-left: 1px solid var(--token); white-space: nowrap; }
svg { display: block; width: 100%; }
svg path { fill: none; stroke: currentColor; vector-effect: non-scaling-stroke; }
svg rect { fill: currentColor; stroke: currentColor; stroke-width: .5; vector-effect: non-scaling-stroke; }
.lane { color: var(--faint); }
.token { color: var(--token); }
.outage { color: #d6393922; }
.sync { color: #1a9668; }
.async { color: #3577d4; }
.miss, .fault { color: #d63939; }
.claim, .ballot { color: #e39a12; }
.beacon, .change { color: #9a55d6; }
.arrival { color: var(--ink); }
path.fault, path.miss { stroke-width: 9; stroke-linecap: round; }
path.ballot { stroke-width: 6; stroke-linecap: round; }
path.change { stroke-width: 3; }
path.arrival { stroke-width: 3; stroke-linecap: round; }
)";

/// Zooming widens the drawing, about the pointer or the middle of the view, and labels the part
/// seen.
inline constexpr std::string_view script = R"(
const [view, sheet, axis, zoom] = ['view', 'sheet', 'axis', 'zoom'].map(id => document.getElementById(id));
const from = Number(sheet.dataset.from), span = Number(sheet.dataset.until) - from;
function label() {
  const perPixel = span / sheet.offsetWidth, rough = 110 * perPixel;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  const [size, unit] = step >= 1e5 ? [1e6, 's'] : step >= 100 ? [1e3, 'ms'] : [1, '\u00b5s'];
  const left = from + view.scrollLeft * perPixel, right = left + view.clientWidth * perPixel;
  axis.replaceChildren();
  for (let mark = Math.floor(left / step); mark * step < right; ++mark) {
    const tick = axis.appendChild(document.createElement('span'));
    tick.style.left = (mark * step - from) / perPixel + 'px';
    tick.textContent = Number((mark * step / size).toPrecision(14)) + ' ' + unit;
  }
}
function resize(pivot) {
  const share = (view.scrollLeft + pivot) / sheet.offsetWidth;
  sheet.style.width = 100 * 2 ** zoom.value + '%';
  view.scrollLeft = share * sheet.offsetWidth - pivot;
  label();
}
zoom.oninput = () => resize(view.clientWidth / 2);
view.onscroll = window.onresize = label;
view.ondblclick = event => {
  zoom.value = Number(zoom.value) + (event.shiftKey ? -2 : 2);
  resize(event.clientX - view.getBoundingClientRect().left);
};
label();
)";

}  // namespace fddisim::report::timeline
