/** The sound of a call for help. */

const RING_EVERY_MS = 2500;
const NOTES_HZ = [880, 660, 880, 660];
const NOTE_S = 0.25;

/** @type {AudioContext | null} */
let audio = null;
let ringing = 0;

/** Browsers stay silent until the page has been touched. */
export function isMuted() {
  return !(navigator.userActivation?.hasBeenActive ?? audio);
}

/** @param {boolean} isOn */
export function setRinging(isOn) {
  if (isOn === Boolean(ringing)) return;
  clearInterval(ringing);
  ringing = isOn ? setInterval(ring, RING_EVERY_MS) : 0;
  if (isOn) ring();
}

function wake() {
  audio ??= new AudioContext();
  audio.resume();
  return audio;
}

function ring() {
  if (isMuted()) return;
  const context = wake();
  NOTES_HZ.forEach((frequency, index) => {
    const startS = context.currentTime + index * NOTE_S;
    const tone = new OscillatorNode(context, { frequency, type: "triangle" });
    const volume = new GainNode(context);
    volume.gain.setValueAtTime(0.6, startS).exponentialRampToValueAtTime(0.01, startS + NOTE_S);
    tone.connect(volume).connect(context.destination);
    tone.start(startS);
    tone.stop(startS + NOTE_S);
  });
}

// Safari allows sound only from a context that was woken during a touch.
document.addEventListener("click", wake, { once: true, capture: true });
