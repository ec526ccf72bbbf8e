// Takes a font, and leads the page through its states: waiting, working, a result or an error.
"use strict";

(() => {
  const byId = (id) => document.getElementById(id);
  const [picker, bar, link] = ["picker", "bar", "download"].map(byId);
  /** The work on the latest font, until its result shows. */
  let job = null;

  /** Ends the work, and shows one of "working", "result" and "error", or none. */
  function enter(state, status = "") {
    job?.stop();
    job = null;
    const hadFocus = byId("working").contains(document.activeElement);
    for (const id of ["working", "result", "error"]) byId(id).hidden = id !== state;
    if (hadFocus) picker.focus();
    byId("status").textContent = status;
    URL.revokeObjectURL(link.href);
    link.removeAttribute("href");
    link.removeAttribute("download");
  }

  function start(file) {
    enter("working", `Removing the overlaps of ${file.name}…`);
    showProgress({ pass: 0, done: 0, total: 0 });
    job = startWorker(file, (message) => {
      if (message.progress) showProgress(message.progress);
      else if (message.failure) showError(`${file.name}: ${message.failure}`);
      else if (message.report.errors.length) showError(message.report.errors[0].message);
      else showResult(file, message).catch((error) => showError(`${file.name}: ${error.message}`));
    });
  }

  /** A variable font takes several passes, and the size of each is known only when it starts. */
  function showProgress({ pass, done, total }) {
    if (done < total) {
      Object.assign(bar, { max: total, value: done });
      byId("count").textContent = `Pass ${pass}: ${done.toLocaleString("en")} of ${counted(total, "glyph")}`;
    } else {
      bar.removeAttribute("value");
      byId("count").textContent = pass === 0 ? "Reading the font" : "Putting the font together";
    }
  }

  function showError(message) {
    enter("error");
    byId("error").textContent = message;
  }

  async function showResult(file, { report, specimen, font }) {
    const own = job;
    const faces = await preview.load(await file.arrayBuffer(), font);
    if (job !== own) return;
    enter("result");
    byId("name").textContent = file.name;
    preview.show(faces, specimen);
    showReport(report.fonts[0], file.size, font.length);
    link.href = URL.createObjectURL(new Blob([font], { type: "application/octet-stream" }));
    link.download = file.name.replace(/(\.[^.]*)?$/, "-merged$1");
    link.textContent = `Download ${link.download}`;
    byId("name").focus();
  }

  picker.addEventListener("change", () => picker.files.length && start(picker.files[0]));
  // Or else picking the same file again would do nothing.
  picker.addEventListener("click", () => (picker.value = ""));
  byId("cancel").addEventListener("click", () => enter(null, "Cancelled. Your font is as it was."));

  // The whole window takes a drop, since the browser would otherwise leave the page for the file.
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      const { files } = event.dataTransfer;
      if (type !== "drop" || files.length === 0) return;
      if (files.length > 1) return showError("Drop one font at a time.");
      picker.files = files;
      start(files[0]);
    });
  }
})();
