// What people type into fields. Each kind has `write`, and a `read` that throws a sentence for what it cannot take.

import { exactInteger } from "../json.js";

function readNumber(typed) {
  const text = typed.trim().replace("−", "-");
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new Error(`“${text}” can be read in two ways. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`);
  }
  const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
  if (!Number.isFinite(value)) throw new Error(`“${text}” is not a number. Write one such as 12.5, without a unit.`);
  return value;
}

function readWhole(typed) {
  if (!/^\d+$/.test(typed.trim())) throw new Error(`“${typed.trim()}” is not a whole number. Write digits only.`);
  return exactInteger(typed.trim());
}

function readPoints(text) {
  return text.split("\n").flatMap((line, index) => {
    if (!line.trim()) return [];
    const parts = line.trim().split(/[\s;]/.test(line.trim()) ? /\s*[,;]?\s+|;/ : ",");
    if (parts.length !== 2) throw new Error(`Line ${index + 1} needs two numbers, x and y, with a space between.`);
    return [parts.map(readNumber)];
  });
}

const write = (value) => (typeof value === "string" ? value : JSON.stringify(value));
const writePoint = (point) => (Array.isArray(point) ? point.map(write).join(" ") : write(point));

export const KINDS = {
  text: { read: (text) => text, write },
  number: { read: readNumber, write, inputmode: "decimal" },
  // A phone's decimal keypad may have no minus sign.
  coordinate: { read: readNumber, write },
  whole: { read: readWhole, write, inputmode: "numeric" },
  points: {
    read: readPoints,
    write: (value) => (Array.isArray(value) ? value.map(writePoint).join("\n") : write(value)),
  },
};
