#pragma once

#include <string_view>

// The fixed parts of a timeline, and of the page that steps through one.

namespace fddisim::report::timeline {

/// The page around it defines the colours --ink, --faint and --card.
inline constexpr std::string_view style = R"(
.timeline .legend { font-size: 13px; margin: .6em 0; }
.timeline .legend span { margin-right: 1.2em; white-space: nowrap; }
.timeline .legend i { display: inline-block; width: 1.1em; height: .7em; margin-right: .35em; background: currentColor; vertical-align: middle; }
.timeline .legend :is(.token, .wait) i { height: 1.5px; }
.timeline .legend :is(.in-time, .late) i { height: 4px; }
.timeline .legend :is(.fault, .ballot) i { width: 9px; height: 9px; border-radius: 50%; }
.timeline .legend .arrival i { width: 4px; height: 4px; border-radius: 50%; }
.timeline .legend b { color: var(--ink); font-weight: normal; }
.timeline .chart { display: flex; font-size: 12px; line-height: 16px; }
.timeline .lanes { position: relative; flex: 0 0 44px; margin-top: 41px; }
.timeline .lanes * { position: absolute; right: 6px; transform: translateY(-50%); }
.timeline .lanes b { top: -14px; font-weight: normal; font-size: 11px; }
.timeline .lanes .late { font-weight: bold; }
.timeline .view { flex: 1; min-width: 0; overflow-x: auto; border: 1px solid var(--faint); background: var(--card); }
.timeline .sheet { position: relative; padding-top: 40px; overflow: hidden; }
.timeline .flags span { position: absolute; top: 2px; bottom: 22px; border-left: 1px dotted #7a8699; pointer-events: none; }
.timeline .flags span:nth-child(even) { top: 20px; }
.timeline .flags b { position: absolute; z-index: 1; padding: 0 5px; border-radius: 8px; white-space: nowrap; color: var(--card); background: var(--ink); }
.timeline .axis { position: relative; height: 22px; border-top: 1px solid var(--faint); }
.timeline .axis span { position: absolute; padding: 3px .3em 0; border-left: 1px solid #7a8699; white-space: nowrap; }
.timeline .story { padding-left: 2em; }
.timeline .story li { margin: .15em 0; overflow-wrap: anywhere; }
.timeline .story .of-miss::marker { color: #d63939; font-weight: bold; }
.timeline time { display: inline-block; min-width: 6.6em; opacity: .75; font-variant-numeric: tabular-nums; }
.timeline svg { display: block; width: 100%; }
.timeline path { fill: none; stroke: currentColor; vector-effect: non-scaling-stroke; }
.timeline rect { fill: currentColor; stroke: currentColor; stroke-width: 1.5; vector-effect: non-scaling-stroke; }
.timeline .lane { color: var(--faint); }
.timeline .token { color: #7a8699aa; }
.timeline .wait { color: #19a7bd; }
.timeline .outage { color: #d6393922; }
.timeline .sync { color: #1a9668; }
.timeline .async { color: #3577d4; }
.timeline :is(.miss, .missed, .fault, .late) { color: #d63939; }
.timeline .in-time { color: #f0829b; }
.timeline :is(.claim, .ballot) { color: #e39a12; }
.timeline :is(.beacon, .change) { color: #9a55d6; }
.timeline .arrival { color: var(--ink); }
.timeline path:is(.fault, .miss, .missed, .ballot, .arrival) { stroke-linecap: round; }
.timeline path.missed { stroke-width: 13; pointer-events: none; }
.timeline path.fault { stroke-width: 9; }
.timeline path:is(.miss, .ballot) { stroke-width: 6; }
.timeline path:is(.in-time, .late) { stroke-width: 4; }
.timeline path:is(.change, .arrival) { stroke-width: 3; }
@media (max-width: 600px) { .timeline .axis span[style$="%"]:nth-child(even) { display: none; } }
)";

inline constexpr std::string_view page_style = R"(
:root { color-scheme: light dark; --ink: #1c2430; --faint: #d9dee6; --card: #fff; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ef; --faint: #323a47; --card: #161b22; } }
body { font: 15px/1.4 system-ui, sans-serif; color: var(--ink); background: var(--card); margin: min(2em, 3vw); }
h1 { font-size: 1.3em; }
h2 { font-size: 1.1em; margin-top: 1.5em; }
pre { font-size: 13px; overflow-x: auto; }
.warning { border-left: 4px solid #e39a12; padding-left: .7em; overflow-wrap: anywhere; }
.controls { position: sticky; top: 0; z-index: 2; padding: .4em 0; background: var(--card); }
.controls div { display: flex; flex-wrap: wrap; gap: .4em; align-items: center; }
.controls button { font: inherit; padding: .3em .6em; }
.controls label { display: flex; gap: .4em; flex: 1 1 9em; }
.controls input { flex: 1; width: 4em; }
#sentence { margin: .5em 0 0; min-height: 2.8em; overflow-wrap: anywhere; }
@media (max-width: 600px) { #sentence { min-height: 5.6em; } .controls button { font-size: 13px; padding: .5em .3em; } }
.help { font-size: 13px; opacity: .75; }
.story li { cursor: pointer; }
.story li:hover, .story li[aria-current] { background: var(--faint); }
#future { position: absolute; top: 40px; bottom: 23px; right: 0; border-left: 1.5px solid var(--ink); pointer-events: none; }
#future::before { content: ""; position: absolute; inset: 0; background: var(--card); opacity: var(--veil); }
#spot { position: absolute; left: -1px; width: 16px; height: 16px; border: 2px solid var(--ink); border-radius: 50%; transform: translate(-50%, -50%); }
)";

/// Each line of the element "steps" is a step: its time in microseconds, its station from 1 or else
/// 0, its rank, and its text. Zooming widens the drawing, and labels the part that is seen.
inline constexpr std::string_view script = R"(
const find = selector => document.querySelector(selector);
const [view, sheet, axis, zoom, slider, source] = ['.view', '.sheet', '.axis', '#zoom', '#step', '#steps'].map(find);
const from = Number(source.dataset.from), span = Number(source.dataset.until) - from;
const stations = Number(source.dataset.stations);
const steps = source.textContent.split('\n').filter(Boolean).map(line => {
  const [time, station, rank, ...words] = line.split(' ');
  return {time: Number(time), station: Number(station), key: rank !== '0', text: words.join(' ')};
});
const future = sheet.appendChild(Object.assign(document.createElement('div'), {id: 'future'}));
const spot = future.appendChild(Object.assign(document.createElement('div'), {id: 'spot'}));
let current = 0;

const shareOf = step => (step.time - from) / span;
const heightOf = step => (step.station - 0.5) / stations;
function timeText(time, size) {
  const [factor, unit] = size >= 1e6 ? [1e6, 's'] : size >= 1e3 ? [1e3, 'ms'] : [1, '\u00b5s'];
  return Number((time / factor).toPrecision(14)) + ' ' + unit;
}
function label() {
  const perPixel = span / sheet.offsetWidth, rough = Math.min(110, view.clientWidth / 3.5) * perPixel;
  const power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  const left = from + view.scrollLeft * perPixel, right = left + view.clientWidth * perPixel;
  axis.replaceChildren();
  for (let mark = Math.ceil(left / gap); mark * gap < right; ++mark) {
    const tick = axis.appendChild(document.createElement('span'));
    tick.style.left = (mark * gap - from) / perPixel + 'px';
    tick.textContent = timeText(mark * gap, 10 * gap);
  }
}
function show(index, veiled = true) {
  slider.value = current = Math.max(0, Math.min(index, steps.length - 1));
  const step = steps[current];
  find('#place').textContent = `Step ${current + 1} of ${steps.length}, at ${timeText(step.time, step.time)}:`;
  find('#text').textContent = step.text;
  future.style.left = 100 * shareOf(step) + '%';
  future.style.setProperty('--veil', veiled ? 0.6 : 0);
  spot.style.top = 100 * heightOf(step) + '%';
  spot.hidden = step.station === 0;
  for (const item of document.querySelectorAll('.story li')) {
    item.ariaCurrent = Number(item.dataset.step) === current ? 'step' : null;
  }
  const x = shareOf(step) * sheet.offsetWidth - view.scrollLeft;
  if (x < 20 || x > view.clientWidth - 20) {
    view.scrollLeft += x - view.clientWidth / 2;
  }
}
function showKeyStep(direction) {
  let index = current + direction;
  while (steps[index] && !steps[index].key) {
    index += direction;
  }
  show(index);
}
// Zooms about a point of the view, by default the present step.
function zoomBy(change, pivot) {
  const share = pivot === undefined ? shareOf(steps[current]) : (view.scrollLeft + pivot) / sheet.offsetWidth;
  zoom.value = Number(zoom.value) + change;
  sheet.style.width = 100 * 2 ** zoom.value + '%';
  view.scrollLeft = share * sheet.offsetWidth - (pivot ?? view.clientWidth / 2);
  label();
}

const actions = {
  Home: () => show(0), End: () => show(steps.length - 1),
  ArrowLeft: () => show(current - 1), ArrowRight: () => show(current + 1),
  p: () => showKeyStep(-1), n: () => showKeyStep(1),
  '+': () => zoomBy(1), '=': () => zoomBy(1), '-': () => zoomBy(-1),
};
for (const button of document.querySelectorAll('button')) {
  button.onclick = actions[button.dataset.key];
}
document.onkeydown = event => {
  if (actions[event.key] && !event.ctrlKey && !event.altKey && !event.metaKey) {
    event.preventDefault();
    actions[event.key]();
  }
};
for (const item of document.querySelectorAll('.story li')) {
  item.onclick = () => show(Number(item.dataset.step));
}
sheet.onclick = event => {
  const box = find('svg').getBoundingClientRect();
  const distances = steps.map(step => Math.hypot(box.left + shareOf(step) * box.width - event.clientX,
    step.station ? box.top + heightOf(step) * box.height - event.clientY : 0));
  show(distances.indexOf(distances.reduce((one, other) => Math.min(one, other))));
};
sheet.ondblclick = event => zoomBy(event.shiftKey ? -2 : 2, event.clientX - view.getBoundingClientRect().left);
slider.max = steps.length - 1;
slider.oninput = () => show(Number(slider.value));
zoom.oninput = () => zoomBy(0);
view.onscroll = window.onresize = label;
label();
show(0, false);
)";

}  // namespace fddisim::report::timeline
