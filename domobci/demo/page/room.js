/** Draws the virtual room. */

import { byId, element, icon } from "../common/dom.js";

/**
 * @typedef {{on: boolean} & Record<string, string | number | boolean | number[]>} State
 * @typedef {object} Room
 * @property {Record<string, State>} appliances
 * @property {Record<string, number | null>} timers
 * @property {string[]} received
 */

/** @param {State} state */
const sound = (state) => (state.muted ? "muted" : `volume ${state.volume}`);
/** @param {State} state */
const lastKey = (state) => String(state.last_key).replace("_", " ");

/** @type {Record<string, [string, string, (state: State) => unknown[]]>} */
const APPLIANCES = {
  tv: ["TV", "television", (tv) => [`channel ${tv.channel}`, sound(tv)]],
  lights: [
    "Lights",
    "floor-lamp",
    (lights) => [lights.colour, `level ${lights.level}`, lights.flash && "flash mode"],
  ],
  fan: [
    "Fan",
    "fan",
    (fan) => [
      `speed ${fan.speed}`,
      String(fan.fans) && `fan ${fan.fans}`,
      fan.swing && "swing",
      fan.breeze && "breeze",
    ],
  ],
  heater: ["Heater", "radiator", (heater) => [`level ${heater.level}`, heater.swing && "swing"]],
  phone: ["Phone", "phone-classic", (phone) => [`calling ${phone.number}`, phone.light && "lit"]],
  hifi: ["Hi-fi", "speaker", (hifi) => [sound(hifi), lastKey(hifi)]],
  dvd: ["DVD", "disc-player", (dvd) => [lastKey(dvd)]],
  media_drive: ["Media drive", "harddisk", (drive) => [lastKey(drive)]],
};

const tiles = Object.entries(APPLIANCES).map(([name, [title, picture, describe]]) => {
  const words = element("p");
  const tile = element("section", { id: name }, icon(picture), element("h3", {}, title), words);
  byId("room").append(tile);
  return { name, tile, words, describe };
});

/** @param {Room} room */
export function drawRoom(room) {
  for (const { name, tile, words, describe } of tiles) {
    const state = room.appliances[name];
    if (!state) continue;
    const endsAt = room.timers[name];
    const timer = endsAt && `off in ${Math.ceil((endsAt - Date.now() / 1000) / 60)} min`;
    const parts = state.on ? [...describe(state), timer] : [state.number || "off"];
    words.textContent = parts.filter(Boolean).join(" · ") || "on";
    tile.classList.toggle("on", state.on);
    tile.dataset.colour = String(state.colour ?? "");
  }
  const received = room.received.length ? room.received : ["Nothing yet."];
  byId("received").replaceChildren(...received.map((line) => element("li", {}, line)));
}
