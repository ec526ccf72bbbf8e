// The summary, the warnings and the glyphs that were left, from one font of the report in docs/json.md.
// Whatever comes from a font goes into the page as text, never as markup.
"use strict";

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function showReport(font, sizeBefore, sizeAfter) {
  const FEW_GLYPHS = 8;
  const byId = (id) => document.getElementById(id);
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const nameOf = (glyph) => glyph.name + (glyph.layer ? ` [${glyph.layer}]` : "");
  const size = (bytes) => (bytes < 10_000 ? `${bytes} B` : `${Math.round(bytes / 1000).toLocaleString("en")} kB`);

  const changed = font.glyphs.filter(({ status }) => ["changed", "decomposed", "fixed-in-base"].includes(status));
  const left = font.glyphs.filter(({ reason }) => reason !== null);
  const all = counted(font.glyph_count, "glyph");
  byId("summary").textContent =
    changed.length + left.length === 0
      ? `${all}, and none overlaps.`
      : `${all}: ${changed.length.toLocaleString("en")} cleaned, ${left.length.toLocaleString("en")} left. ` +
        `The file had ${size(sizeBefore)} and has ${size(sizeAfter)}.`;

  // A warning is a cause, and after a colon the details that differ from glyph to glyph.
  const byCause = new Map();
  for (const glyph of font.glyphs) {
    for (const cause of new Set(glyph.warnings.map((warning) => warning.split(": ")[0]))) {
      if (!byCause.has(cause)) byCause.set(cause, []);
      byCause.get(cause).push(nameOf(glyph));
    }
  }
  const folded = [...byCause].map(([cause, names]) => {
    const more = names.length > FEW_GLYPHS ? ` and ${(names.length - FEW_GLYPHS).toLocaleString("en")} more` : "";
    return `${names.slice(0, FEW_GLYPHS).join(", ")}${more}: ${cause}`;
  });
  byId("warnings").replaceChildren(...[...font.warnings, ...folded].map((warning) => element("li", warning)));

  byId("left").hidden = left.length === 0;
  byId("left-lead").textContent =
    left.length === 1
      ? "This glyph is left as it was, and may still overlap:"
      : "These glyphs are left as they were, and may still overlap:";
  byId("left-list").replaceChildren();
  for (const glyph of left) byId("left-list").append(element("dt", nameOf(glyph)), element("dd", glyph.reason));
}
