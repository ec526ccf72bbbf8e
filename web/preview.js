// Stroked text in the font before and after, with a slider for each axis.
"use strict";

const preview = (() => {
  const SAMPLE = "Headway R&4";
  const SAMPLE_LENGTH = 10;
  const LEAST_SLIDER_STEPS = 100;
  const [field, missing, sliders, before, after] = ["text", "missing", "axes", "before", "after"].map((id) =>
    document.getElementById(id),
  );
  let characters = new Set();
  let isTyped = false;

  /** As much of the sample as the font has, or else its first letters. */
  function sample() {
    const known = [...SAMPLE].filter((character) => characters.has(character)).join("").trim();
    if (known.length > SAMPLE.length / 2) return known;
    const visible = [...characters].filter((character) => /[^\p{Z}\p{Cc}\p{Cf}\p{M}]/u.test(character));
    const letters = visible.filter((character) => /\p{L}/u.test(character));
    return (letters.length ? letters : visible).slice(0, SAMPLE_LENGTH).join("");
  }

  function setText() {
    for (const pane of [before, after]) {
      pane.textContent = pane.classList.contains("refused") ? "This browser cannot draw the font." : field.value;
    }
    const others = [...new Set(field.value)].filter((character) => character.trim() && !characters.has(character));
    missing.textContent = others.length ? `Not in this font, so drawn from another: ${others.join(" ")}` : "";
  }

  function setAxes() {
    const settings = [...sliders.querySelectorAll("input")].map((slider) => {
      slider.previousSibling.textContent = slider.value;
      return `${JSON.stringify(slider.name)} ${slider.value}`;
    });
    const valid = settings.filter((setting) => CSS.supports("font-variation-settings", setting));
    before.style.fontVariationSettings = after.style.fontVariationSettings = valid.join(", ");
  }

  function slider(axis, index) {
    const [row, label, output, input] = ["div", "label", "output", "input"].map((tag) => document.createElement(tag));
    // Axes are stored in binary fractions, in which 0.1 is 0.100006.
    const [min, value, max] = [axis.min, axis.default, axis.max].map((number) => Number(number.toFixed(3)));
    const stops = (step) => [value, max].every((number) => Math.abs(Math.round((number - min) / step) * step + min - number) < 1e-9);
    const step = [1, 0.1, 0.01].find((step) => (max - min) / step >= LEAST_SLIDER_STEPS && stops(step)) ?? 0.001;
    Object.assign(input, { type: "range", id: `axis-${index}`, name: axis.tag, min, max, step, value });
    Object.assign(label, { htmlFor: input.id, textContent: axis.name || axis.tag });
    // The slider says its own value to a screen reader.
    output.setAttribute("aria-hidden", "true");
    row.append(label, output, input);
    return row;
  }

  /** Resolves to null if the browser refuses the font. */
  async function load(family, bytes) {
    return new FontFace(family, bytes).load().catch(() => null);
  }

  field.addEventListener("input", () => {
    isTyped = true;
    setText();
  });
  sliders.addEventListener("input", setAxes);

  return {
    load: (...fonts) => Promise.all([before, after].map((pane, index) => load(pane.id, fonts[index]))),

    /** Takes the faces that `load` gave. */
    show(faces, specimen) {
      document.fonts.clear();
      [before, after].forEach((pane, index) => {
        const face = faces[index];
        if (face) document.fonts.add(face);
        pane.classList.toggle("refused", !face);
        pane.style.fontFamily = face ? `${pane.id}, sans-serif` : "";
      });
      characters = new Set(specimen.characters);
      if (!isTyped || !field.value) field.value = sample();
      sliders.replaceChildren(...specimen.axes.map(slider));
      setText();
      setAxes();
    },
  };
})();
