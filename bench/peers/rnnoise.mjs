// RNNoise, from standard input to standard output, on floats at 48 kHz. bench/voice copies this file to where the package is.
import { readFileSync } from "node:fs";

// The package is built for browsers, and looks for one.
globalThis.window = globalThis;
const { Rnnoise } = await import("@shiguredo/rnnoise-wasm");
const rnnoise = await Rnnoise.load();
const state = rnnoise.createDenoiseState();
const audio = new Float32Array(new Uint8Array(readFileSync(0)).buffer).map((sample) => sample * 32768);
for (let at = 0; at + rnnoise.frameSize <= audio.length; at += rnnoise.frameSize) {
  state.processFrame(audio.subarray(at, at + rnnoise.frameSize));
}
process.stdout.write(new Uint8Array(audio.map((sample) => sample / 32768).buffer));
