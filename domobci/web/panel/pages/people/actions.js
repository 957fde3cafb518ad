import { translator } from "../../kit/i18n.js";

const t = translator({
  set_up: ["Made the first account", "Creó la primera cuenta"],
  log_in: ["Logged in", "Inició sesión"],
});

/** @param {string} action The name of an operation of the API. */
export function actionText(action) {
  return t.find(action) ?? action.replaceAll("_", " ");
}
