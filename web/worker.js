// The worker, which runs the WebAssembly module on one font. `crates/web/src/worker.rs` is its other half.
"use strict";

/** Calls `tell` with each {progress}, and last with {report, specimen, font} or {failure}. */
function startWorker(file, tell) {
  // A page that was opened from a folder may not load a worker's script by its address.
  const script = URL.createObjectURL(new Blob([`onmessage = ${workOnFont}`], { type: "text/javascript" }));
  const worker = new Worker(script);
  worker.onmessage = ({ data }) => tell(data);
  worker.onerror = ({ message }) => tell({ failure: `this browser cannot start the work: ${message}` });
  worker.postMessage({ file, packedModule: PACKED_MODULE });
  return {
    stop() {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
      URL.revokeObjectURL(script);
    },
  };
}

/** Its text is the worker's whole script, so it can use nothing else of the page. */
async function workOnFont({ data: { file, packedModule } }) {
  const OUTPUTS = ["report", "specimen", "font", "panic"];
  const MILLISECONDS_BETWEEN_MESSAGES = 100;
  const inputs = [new TextEncoder().encode(file.name)];
  const outputs = {};
  const text = (bytes) => new TextDecoder().decode(bytes);

  let instance;
  // Addresses arrive as signed numbers, and the buffer is a new one whenever the memory has grown.
  const memory = (start, length) => new Uint8Array(instance.exports.memory.buffer, start >>> 0, length);
  let progress = { pass: 0, done: 0, total: 0 };
  let lastMessage = 0;
  const imports = {
    input_length: (input) => inputs[input].length,
    read_input: (input, start) => memory(start, inputs[input].length).set(inputs[input]),
    write_output: (output, start, length) => (outputs[OUTPUTS[output]] = memory(start, length).slice()),
    add_work(total) {
      progress = { pass: progress.pass + 1, done: 0, total };
      postMessage({ progress });
    },
    advance(glyphs) {
      progress.done += glyphs;
      if (progress.done === progress.total || performance.now() - lastMessage > MILLISECONDS_BETWEEN_MESSAGES) {
        lastMessage = performance.now();
        postMessage({ progress });
      }
    },
  };

  try {
    inputs.push(new Uint8Array(await file.arrayBuffer()));
  } catch {
    return postMessage({ failure: "cannot read: it is a folder, too large, or no longer there" });
  }
  try {
    const packed = Uint8Array.from(atob(packedModule), (character) => character.charCodeAt(0));
    const unpacked = new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
    ({ instance } = await WebAssembly.instantiate(await unpacked.arrayBuffer(), { worker: imports }));
  } catch (error) {
    return postMessage({ failure: `this browser cannot run the page's WebAssembly: ${error.message}` });
  }
  try {
    instance.exports.remove_overlaps();
  } catch (error) {
    const failure = outputs.panic
      ? `internal error, please report it: ${text(outputs.panic)}`
      : `the work stopped, perhaps for lack of memory (${error.message}): try the overlap-remove command`;
    return postMessage({ failure });
  }
  const [report, specimen] = [outputs.report, outputs.specimen].map((json) => json && JSON.parse(text(json)));
  postMessage({ report, specimen, font: outputs.font ?? inputs[1] });
}
