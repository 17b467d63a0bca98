// Paints a scene on a canvas.

import { length } from "../words.js";
import { COLOURS, boxAround } from "./scene.js";

const TURN = 2 * Math.PI;

function themeOf(canvas) {
  const style = getComputedStyle(canvas);
  const read = (name) => style.getPropertyValue(`--${name}`).trim();
  const series = (name) => Array.from({ length: COLOURS }, (_, index) => read(`${name}-${index}`));
  const names = ["sheet", "wall", "keep-out", "pin", "edge", "label", "soft", "border"];
  const colours = Object.fromEntries(names.map((name) => [name, read(name)]));
  return { ...colours, parts: series("part"), ramp: series("size"), font: style.fontFamily };
}

function trace(context, camera, { points, x, y, radius }, sheet) {
  context.beginPath();
  if (points) for (const [px, py] of points) context.lineTo(camera.frameX(px, sheet), camera.frameY(py, sheet));
  else context.arc(camera.frameX(x, sheet), camera.frameY(y, sheet), radius * camera.scale, 0, TURN);
  context.closePath();
}

function hatching(context, colour) {
  const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 }).getContext("2d");
  tile.fillStyle = tile.strokeStyle = colour;
  tile.stroke(new Path2D("M-1 9 9-1M-1 1 1-1M7 9 9 7"));
  tile.globalAlpha = 0.12;
  tile.fillRect(0, 0, 8, 8);
  return context.createPattern(tile.canvas, "repeat");
}

function paintSheets(context, camera, scene, theme) {
  const hatch = hatching(context, theme["keep-out"]);
  function region(outline, sheet, fillStyle, strokeStyle, lineWidth) {
    trace(context, camera, outline, sheet);
    Object.assign(context, { fillStyle, strokeStyle, lineWidth });
    context.fill();
    context.stroke();
  }
  for (let sheet = 0; sheet < scene.sheets; sheet++) {
    if (scene.container) region(scene.container, sheet, theme.sheet, theme.wall, 1.5);
    for (const keepOut of scene.keepOuts) region(keepOut, sheet, hatch, theme["keep-out"], 1);
  }
}

function paintPin(context, x, y, radius, theme) {
  const arm = Math.min(radius * 0.5, 7);
  context.strokeStyle = theme.label;
  context.stroke(new Path2D(`M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`));
  context.strokeStyle = theme.edge;
}

function paintLabel(context, text, x, y, radius, theme) {
  const size = Math.min(14, Math.max(10, radius * 0.42));
  context.font = `500 ${size}px ${theme.font}`;
  context.fillStyle = theme.label;
  if (text.length < 80 && context.measureText(text).width < 1.75 * radius) context.fillText(text, x, y);
}

function paintCircles(context, camera, scene, theme, annotated) {
  const palette = scene.ramp ? theme.ramp : theme.parts;
  const groups = [...palette, theme.pin].map((colour) => ({ colour, members: [] }));
  for (const circle of scene.circles) groups[circle.pinned ? COLOURS : circle.colour].members.push(circle);
  Object.assign(context, { strokeStyle: theme.edge, lineWidth: 1 });
  // A path of one arc is the browser's fast case; one path of thousands is much slower.
  for (const { colour, members } of groups) {
    context.fillStyle = colour;
    for (const circle of members) {
      const [x, y] = [camera.frameX(circle.x, circle.sheet), camera.frameY(circle.y, circle.sheet)];
      const radius = circle.radius * camera.scale;
      if (x + radius < 0 || y + radius < 0 || x - radius > camera.width || y - radius > camera.height) continue;
      if (radius < 1) {
        const side = Math.max(1.77 * radius, 0.75);
        context.fillRect(x - side / 2, y - side / 2, side, side);
        continue;
      }
      context.beginPath();
      context.arc(x, y, radius > 5 ? radius - 0.5 : radius, 0, TURN);
      context.fill();
      if (radius <= 5) continue;
      context.stroke();
      if (circle.pinned) paintPin(context, x, y, radius, theme);
      if (annotated && scene.labelled && radius > (circle.pinned ? 32 : 12)) {
        paintLabel(context, circle.id, x, circle.pinned ? y + 17 : y, radius, theme);
        context.fillStyle = colour;
      }
    }
  }
}

/** A dimension line from -reach to reach along the context's x axis, with the text in its middle. */
function paintDimension(context, text, reach) {
  const gap = context.measureText(text).width / 2 + 6;
  context.fillText(text, 0, 0);
  if (reach > gap) context.stroke(new Path2D(`M${-reach} -4v8m0-4H${-gap}M${reach} -4v8m0-4H${gap}`));
}

/** Each sheet's number where there are several, and otherwise the container's dimensions. */
function paintCaptions(context, camera, scene, theme) {
  const box = boxAround([scene.container]);
  Object.assign(context, { font: `12px ${theme.font}`, fillStyle: theme.soft, strokeStyle: theme.border });
  const middle = (sheet) => camera.frameX((box.left + box.right) / 2, sheet);
  if (scene.sheets > 1) {
    if (Math.max(box.width, box.height) * camera.scale < 120) return;
    for (let sheet = 0; sheet < scene.sheets; sheet++) {
      context.fillText(`Sheet ${sheet + 1}`, middle(sheet), camera.frameY(box.top, sheet) - 9);
    }
    return;
  }
  const round = !scene.container.points;
  const size = (value) => (round ? "⌀ " : "") + length(value, scene.spec.unit, 6);
  context.save();
  context.translate(middle(0), camera.frameY(box.top, 0) - 14);
  paintDimension(context, size(box.width), (box.width * camera.scale) / 2);
  context.restore();
  if (round) return;
  context.translate(camera.frameX(box.left, 0) - 14, camera.frameY((box.bottom + box.top) / 2, 0));
  context.rotate(-Math.PI / 2);
  paintDimension(context, size(box.height), (box.height * camera.scale) / 2);
}

export function paint(canvas, camera, scene, { annotated = true } = {}) {
  canvas.width = Math.round(camera.width * devicePixelRatio);
  canvas.height = Math.round(camera.height * devicePixelRatio);
  const context = canvas.getContext("2d");
  const theme = themeOf(canvas);
  context.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  paintSheets(context, camera, scene, theme);
  paintCircles(context, camera, scene, theme, annotated);
  if (annotated && scene.container) paintCaptions(context, camera, scene, theme);
}
