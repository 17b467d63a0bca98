// A layout made ready for drawing: its sheets side by side, and a colour for each circle.

import { idOf, isPinned, radiusOf } from "../entries.js";

export const COLOURS = 8;

const isPoint = (point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite);

/** A container or keep-out as {x, y, radius} or {points}; null where its numbers are not all there. */
export function outlineOf(shape) {
  if (shape.shape === "circle") {
    const disc = { x: shape.x ?? 0, y: shape.y ?? 0, radius: radiusOf(shape) };
    return isPoint([disc.x, disc.y]) && disc.radius > 0 ? disc : null;
  }
  const [width, height] = [shape.side ?? shape.width, shape.side ?? shape.height];
  if (shape.shape !== "polygon" && !(width > 0 && height > 0)) return null;
  const points = shape.points ?? [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
  return Array.isArray(points) && points.length > 2 && points.every(isPoint) ? { points } : null;
}

export function boxAround(outlines) {
  const box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  function include(x, y, reach) {
    box.left = Math.min(box.left, x - reach);
    box.right = Math.max(box.right, x + reach);
    box.bottom = Math.min(box.bottom, y - reach);
    box.top = Math.max(box.top, y + reach);
  }
  for (const { points, x, y, radius } of outlines) {
    if (points) for (const point of points) include(...point, 0);
    else include(x, y, radius);
  }
  return { ...box, width: box.right - box.left, height: box.top - box.bottom };
}

/** Where each sheet goes, in the grid that fills a frame of this width over height best. */
export function sheetOffsets({ box, sheets }, aspect) {
  const space = 0.06 * Math.max(box.width, box.height);
  const [across, down] = [box.width + space, box.height + 2 * space];
  const size = (columns) => Math.max((columns * across) / aspect, Math.ceil(sheets / columns) * down);
  let columns = 1;
  for (let tried = 2; tried <= sheets; tried++) if (size(tried) < size(columns)) columns = tried;
  return Array.from({ length: sheets }, (_, sheet) => ({
    x: (sheet % columns) * across,
    y: -Math.floor(sheet / columns) * down,
  }));
}

/** Colours tell the entries apart where there are few of them, and the sizes where there are many. */
function colouring(spec, circles) {
  if (spec.circles.length <= COLOURS) return (circle, entry) => entry;
  const radii = Float64Array.from(circles, (circle) => circle.radius).sort();
  const [least, range] = [radii[0], radii.at(-1) - radii[0]];
  return ({ radius }) => (range > 0 ? Math.min(COLOURS - 1, Math.floor((COLOURS * (radius - least)) / range)) : 0);
}

/** `layout` is a result or a snapshot. `colourOf(circle, entry, row)` may give each circle's place in the palette. */
export function sceneOf(spec, layout, colourOf) {
  const entries = new Map(spec.circles.map((entry, index) => [idOf(entry, index), index]));
  const colour = colourOf ?? colouring(spec, layout.circles);
  const circles = layout.circles.map((circle, row) => {
    const entry = entries.get(circle.id);
    return { ...circle, row, pinned: isPinned(spec.circles[entry]), colour: colour(circle, entry, row) };
  });
  const container = outlineOf(layout.container);
  return {
    spec,
    container,
    circles,
    keepOuts: (spec.keep_out ?? []).map(outlineOf).filter(Boolean),
    box: boxAround(container ? [container, ...circles] : circles),
    sheets: circles.reduce((most, circle) => Math.max(most, circle.sheet + 1), 1),
    ramp: !colourOf && spec.circles.length > COLOURS,
    labelled: spec.circles.length > 1 && spec.circles.some((entry, index) => idOf(entry, index) !== String(index)),
  };
}
