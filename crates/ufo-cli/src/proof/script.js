const ROW_HEIGHT = 300;
const LEAST_CARD_WIDTH = 380;
const SPARE_ROWS = 2;
const STEPS_PER_CURVE = 16;
const KINDS = { c: "crossing", s: "shared edge", w: "wound twice" };

const byId = (id) => document.getElementById(id);
const [run, ...glyphs] = byId("data").textContent.trim().split("\n").map((line) => JSON.parse(line));
byId("data").remove();

// Names only ever go in as text nodes.
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** Splits "m1 2l3-4" into letters, each with its numbers. */
function commands(data) {
  return [...data.matchAll(/([a-z])([^a-z]*)/gi)].map(([, letter, rest]) => [
    letter,
    (rest.match(/-?[\d.]+/g) ?? []).map(Number),
  ]);
}

/** Contours, each a start and the points of its segments, with y running down as in SVG. */
function parseContours(data) {
  const contours = [];
  let [x, y] = [0, 0];
  for (const [letter, numbers] of commands(data)) {
    const points = [];
    for (let i = 0; i < numbers.length; i += 2) {
      [x, y] = [x + Math.round(numbers[i] * 10), y - Math.round(numbers[i + 1] * 10)];
      points.push([x / 10, y / 10]);
    }
    if (letter === "m") contours.push({ start: points[0], segments: [], closed: false });
    else if (letter === "z") contours.at(-1).closed = true;
    else contours.at(-1).segments.push(points);
  }
  return contours;
}

const allPoints = (contours) => contours.flatMap((c) => [c.start, ...c.segments.flat()]);
const onCurve = (contours) => contours.flatMap((c) => [c.start, ...c.segments.map((s) => s.at(-1))]);
const dots = (points) => points.map((point) => `M${point}h0`).join("");

function outlineData(contours) {
  const segment = (points) => " LQC"[points.length] + points.join(" ");
  return contours.map((c) => `M${c.start}${c.segments.map(segment).join("")}${c.closed ? "Z" : ""}`).join("");
}

/** Each segment with the point that it starts from. */
function controlPolygons({ start, segments }) {
  return segments.map((points, i) => [i ? segments[i - 1].at(-1) : start, ...points]);
}

function pointAt(polygon, t) {
  if (polygon.length === 1) return polygon[0];
  const between = ([x, y], i) => [x + (polygon[i + 1][0] - x) * t, y + (polygon[i + 1][1] - y) * t];
  return pointAt(polygon.slice(0, -1).map(between), t);
}

function flatten(contour) {
  const along = (polygon) => {
    const steps = polygon.length > 2 ? STEPS_PER_CURVE : 1;
    return Array.from({ length: steps }, (_, i) => pointAt(polygon, (i + 1) / steps));
  };
  return [contour.start, ...controlPolygons(contour).flatMap(along), contour.start];
}

/** The area that is wound more than once, as thin strips: no fill rule of SVG selects it. */
function doubledData(contours, box, strips) {
  const height = box.height / strips;
  const crossings = Array.from({ length: strips }, () => []);
  const stripBelow = (y) => Math.ceil((y - box.y) / height - 0.5);
  for (const ring of contours.map(flatten)) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      for (let strip = stripBelow(Math.min(y0, y1)); strip < stripBelow(Math.max(y0, y1)); strip++) {
        const y = box.y + (strip + 0.5) * height;
        crossings[strip].push([x0 + ((x1 - x0) * (y - y0)) / (y1 - y0), Math.sign(y1 - y0)]);
      }
    }
  }
  let data = "";
  crossings.forEach((row, strip) => {
    let winding = 0;
    row.sort((a, b) => a[0] - b[0]).forEach(([x, turn], i) => {
      winding += turn;
      if (Math.abs(winding) > 1) data += `M${x},${box.y + strip * height}H${row[i + 1][0]}v${height}H${x}z`;
    });
  });
  return data;
}

function frame(points) {
  const extent = (axis) =>
    points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [extent(0), extent(1)];
  const margin = Math.max(right - left, bottom - top, 1) * 0.05;
  return { x: left - margin, y: top - margin, width: right - left + 2 * margin, height: bottom - top + 2 * margin };
}

/** `under` and `over` map a class to path data that is drawn under and over the outline. */
function figure(caption, contours, box, { under = {}, over = {}, evenOdd = false }) {
  const curves = contours.flatMap(controlPolygons).filter((polygon) => polygon.length > 2);
  const layers = {
    ink: outlineData(contours.filter((contour) => contour.closed)),
    ...under,
    outline: outlineData(contours),
    handles: curves.map((p) => `M${p[0]}L${p[1]}M${p.at(-2)}L${p.at(-1)}`).join(""),
    off: dots(curves.flatMap((polygon) => polygon.slice(1, -1))),
    on: dots(onCurve(contours)),
    ...over,
  };
  const picture = svg("svg", { viewBox: `${box.x} ${box.y} ${box.width} ${box.height}`, role: "img", "aria-label": caption });
  for (const [name, d] of Object.entries(layers)) picture.append(svg("path", { class: name, d }));
  if (evenOdd) picture.firstChild.setAttribute("fill-rule", "evenodd");
  return html("figure", "", picture, html("figcaption", "", caption));
}

function pictures(glyph, large) {
  if (!glyph.before) return [];
  const [before, after] = [glyph.before, glyph.after ?? ""].map(parseContours);
  const box = frame(allPoints([...before, ...after]));
  const r = Math.max(box.width, box.height) * (large ? 0.01 : 0.024);
  const ring = ([, [x, y]]) => `M${x - r},${-y}a${r},${r} 0 0 0 ${2 * r},0a${r},${r} 0 0 0 ${-2 * r},0`;
  const warned = [...glyph.warnings.join().matchAll(/ at \((-?[\d.]+), (-?[\d.]+)\)/g)];
  const diamond = ([, x, y]) => `M${x - 2 * r},${-y}l${2 * r},${2 * r} ${2 * r},${-2 * r} ${-2 * r},${-2 * r}z`;
  const old = new Set(onCurve(before).map(String));
  const first = figure("before", before, box, {
    under: { doubled: doubledData(before.filter((contour) => contour.closed), box, large ? 1200 : 300) },
    over: { finding: commands(glyph.findings).map(ring).join(""), warned: warned.map(diamond).join("") },
    evenOdd: run.evenOdd,
  });
  const added = dots(onCurve(after).filter((point) => !old.has(String(point))));
  const caption = glyph.after === null ? "stays as it is" : run.afterCaption;
  return [first, figure(caption, after, box, { over: { new: added } })];
}

function describe([letter, [x, y]]) {
  const component = letter < "a" ? " with a component" : "";
  return `${KINDS[letter.toLowerCase()] ?? "overlap"} at (${x}, ${y})${component}`;
}

function card(glyph, large) {
  const findings = commands(glyph.findings);
  const count = findings.length ? [`${findings.length} overlap${findings.length > 1 ? "s" : ""}`] : [];
  const font = run.fonts.length > 1 ? [run.fonts[glyph.font].path] : [];
  const article = html("article", "",
    html("h2", "", glyph.label),
    html("p", glyph.fails ? "fails" : "", [glyph.status, ...count, ...font].join(" · ")),
    html("div", "pair", ...pictures(glyph, large)),
    html("p", "", glyph.warnings.join("; ")),
  );
  if (large) {
    article.append(html("ul", "", ...findings.slice(0, 1000).map((f) => html("li", "", describe(f)))));
    return article;
  }
  article.tabIndex = 0;
  article.onclick = () => {
    byId("detail").lastChild.replaceChildren(card(glyph, true));
    byId("detail").showModal();
  };
  article.onkeydown = (event) => event.key === "Enter" && (event.preventDefault(), article.click());
  return article;
}

let matching = glyphs;
let drawn = new Map();

/** Keeps only the rows in and near the window in the document. */
function drawVisible() {
  const [list, cards] = [byId("list"), byId("cards")];
  const columns = Math.max(1, Math.floor(list.clientWidth / LEAST_CARD_WIDTH));
  list.style.height = `${Math.ceil(matching.length / columns) * ROW_HEIGHT}px`;
  const firstRow = Math.max(0, Math.floor(-list.getBoundingClientRect().top / ROW_HEIGHT) - SPARE_ROWS);
  const rows = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS + 1;
  const visible = matching.slice(firstRow * columns, (firstRow + rows) * columns);
  drawn = new Map(visible.map((glyph) => [glyph, drawn.get(glyph) ?? card(glyph, false)]));
  cards.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  cards.style.transform = `translateY(${firstRow * ROW_HEIGHT}px)`;
  const focused = document.activeElement;
  cards.replaceChildren(...drawn.values());
  if (cards.contains(focused)) focused.focus({ preventScroll: true });
}

/** A term with * or ? must match the whole name; any other may be a part of it, in any case. */
function matcher(term) {
  const literal = (name) => name.toLowerCase().includes(term.toLowerCase());
  if (!/[*?]/.test(term)) return literal;
  const escaped = term.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  const glob = new RegExp(`^${escaped.replaceAll("?", ".").replace(/\*+/g, ".*")}$`, "u");
  return (name) => glob.test(name) || literal(name);
}

const statusOf = (glyph) => glyph.status.split(":")[0];

function applyFilter() {
  const matchers = byId("filter").value.split(/[,\s]+/).filter(Boolean).map(matcher);
  const status = byId("status").value;
  matching = glyphs.filter((glyph) =>
    (!status || statusOf(glyph) === status) && (!matchers.length || matchers.some((test) => test(glyph.name))));
  byId("count").value = glyphs.length ? `${matching.length} of ${glyphs.length} glyphs` : "No glyph is affected.";
  scrollTo(0, 0);
  drawVisible();
}

for (const font of run.fonts) {
  byId("fonts").append(html("li", "", html("b", "", font.path), `: ${[font.summary, ...font.warnings].join("; ")}`));
}
byId("fonts").append(...run.errors.map((error) => html("li", "fails", error)));
byId("status").append(...[...new Set(glyphs.map(statusOf))].sort().map((status) => new Option(status)));
byId("filter").oninput = byId("status").onchange = applyFilter;
byId("points").onchange = (event) => document.body.classList.toggle("no-points", !event.target.checked);
addEventListener("scroll", drawVisible);
addEventListener("resize", drawVisible);
applyFilter();
