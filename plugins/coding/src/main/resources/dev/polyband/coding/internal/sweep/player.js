// Plays a trial's sounds as ITU-R BS.1534 asks: one at a time, with raised-cosine fades at each switch and at each end of the loop.

const FADE_SECONDS = 0.005;
const SHORTEST_LOOP_SECONDS = 0.5;
/** How far ahead a change is planned, so that it does not reach the audio thread late. */
const LEAD_SECONDS = 0.03;

/** A switch keeps the place. All times are counted in whole samples, since a start between two would dull the sound. */
export class Player {
  /**
   * @param {BaseAudioContext} context It runs at the sounds' rate.
   * @param {Float32Array[][]} sounds Each by channel, and all of one shape.
   * @param {number[]} loop As for `setLoop`.
   */
  constructor(context, sounds, loop) {
    this.context = context;
    this.sounds = sounds;
    this.fade = Math.round(FADE_SECONDS * context.sampleRate);
    this.rise = Float32Array.from({ length: this.fade + 1 }, (_, n) => (1 - Math.cos(Math.PI * n / this.fade)) / 2);
    this.playing = -1;
    /** @type {{source: AudioBufferSourceNode, exit: GainNode} | undefined} */
    this.voice = undefined;
    /** When the loop first began, and when the latest fade is over. */
    this.origin = this.settled = 0;
    /** @type {AudioBuffer[]} */
    this.buffers = [];
    this.loop = loop;
    this.setLoop(loop);
  }

  /** One sound fades out before the next fades in, since a mix of the two would sound unlike either. @param {number} index */
  play(index) {
    if (index === this.playing) return;
    const { context } = this;
    const switches = this.playing >= 0;
    this.stop();
    const start = switches ? this.settled : this.soon();
    if (!switches) this.origin = start;
    const buffer = this.buffers[index];
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const entry = new GainNode(context, { gain: switches ? 0 : 1 });
    const exit = new GainNode(context);
    source.connect(entry).connect(exit).connect(context.destination);
    if (switches) entry.gain.setValueCurveAtTime(this.rise, start / context.sampleRate, this.fade / context.sampleRate);
    source.start(start / context.sampleRate, (start - this.origin) % buffer.length / context.sampleRate);
    this.voice = { source, exit };
    this.playing = index;
    this.settled = start + this.fade;
  }

  /** Resolves once all is silent. */
  async stop() {
    const { voice, context: { sampleRate } } = this;
    if (!voice) return;
    const start = this.soon();
    this.settled = start + this.fade;
    voice.exit.gain.setValueCurveAtTime(this.rise.slice().reverse(), start / sampleRate, this.fade / sampleRate);
    voice.source.stop(this.settled / sampleRate);
    this.voice = undefined;
    this.playing = -1;
    await new Promise((resolve) => (voice.source.onended = resolve));
    voice.exit.disconnect();
  }

  /** Returns the second of the sound that is playing, or NaN. */
  place() {
    const [from, to] = this.loop;
    return this.voice ? from + Math.max(0, this.context.currentTime - this.origin / this.context.sampleRate) % (to - from) : NaN;
  }

  soon() {
    return Math.max(this.settled, Math.ceil((this.context.currentTime + LEAD_SECONDS) * this.context.sampleRate));
  }

  /** @param {number[]} loop Its start and end in seconds. One that is missing is the sound's own. */
  setLoop([from, to]) {
    const { playing, context: { sampleRate } } = this;
    const seconds = this.sounds[0][0].length / sampleRate;
    const start = Math.max(0, Math.min(from || 0, seconds - SHORTEST_LOOP_SECONDS));
    this.loop = [start, Math.min(seconds, Math.max(to || seconds, start + SHORTEST_LOOP_SECONDS))];
    const [first, end] = this.loop.map((time) => Math.round(time * sampleRate));
    this.buffers = this.sounds.map((channels) => {
      const buffer = new AudioBuffer({ numberOfChannels: channels.length, length: end - first, sampleRate });
      channels.forEach((channel, c) => {
        const part = buffer.getChannelData(c);
        part.set(channel.subarray(first, end));
        this.rise.forEach((gain, n) => {
          part[n] *= gain;
          part[part.length - 1 - n] *= gain;
        });
      });
      return buffer;
    });
    this.stop();
    if (playing >= 0) this.play(playing);
  }
}
