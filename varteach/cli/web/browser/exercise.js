// Marks a choice, a number or a date. The verdicts and their ranges were written by the checker.

import { element } from "./picture.js";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/;

// What the text may mean. It is read as `readings` in checker/numbers.py reads it.
function readings(written, perCent) {
  const squeezed = written.toLowerCase().replace(/\s/g, "").replace(/[−–]/g, "-");
  const text = squeezed.replace(/(%|percent)$/, "");
  const thousands = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text);
  const parts = text.replaceAll(",", thousands ? "" : ".").split("/");
  const number = Number(parts[0]) / Number(parts[1] ?? 1);
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return [];
  if (!Number.isFinite(number)) return [];
  if (text === squeezed || perCent) return [number];
  return perCent === null ? [number / 100, number] : [number / 100];
}

// The last "{}" of a verdict stands for the answer.
const filled = (verdict, value) => ({
  ...verdict,
  text: verdict.text.replace(/\{\}(?!.*\{\})/s, () => value),
});

const MARKERS = {
  choice: (key, answer) => key.verdicts[answer],

  number(key, answer) {
    const meant = readings(answer, key.per_cent);
    if (!meant.length) return filled(key.unread, `'${answer.slice(0, 40)}'`);
    const near = (rule) => (number) => Math.abs(number - rule.target) <= rule.reach;
    const last = meant.at(-1);
    return (
      key.own.find((rule) => meant.some(near(rule))) ??
      key.common.find((rule) => near(rule)(last)) ??
      filled(last > key.own[0].target ? key.high : key.low, String(Number(last.toPrecision(6))))
    );
  },

  date(key, answer) {
    const [, year, letter, part] = /^\W*(\d{4})\W*([qm]?)\s*(\d\d?)?\W*$/i.exec(answer) ?? [];
    const spelt = {
      1: !letter && !part,
      4: /q/i.test(letter) && part,
      12: !/q/i.test(letter) && part,
    };
    const within = Number(part ?? 1) - 1;
    if (!year || !spelt[key.periods] || within < 0 || within >= key.periods) return key.unread;
    const ordinal = (year - 1970) * key.periods + within;
    return key.verdicts[ordinal] ?? (ordinal > key.right ? key.high : key.low);
  },
};

export function setExercise(form) {
  const key = JSON.parse(form.querySelector("script").textContent);
  const verdict = form.querySelector(".verdict");
  form.addEventListener("input", () => verdict.replaceChildren());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { status, text } = MARKERS[key.kind](key, form.elements.answer.value);
    verdict.dataset.status = status;
    verdict.replaceChildren();
    text.split(/`([^`]+)`/).forEach((part, place) => {
      element(place % 2 ? "code" : "span", "", verdict, part);
    });
  });
}
