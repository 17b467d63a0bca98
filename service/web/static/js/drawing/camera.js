// Which part of a scene a frame shows. Scenes have y up, and frames y down.
// Points are projected here, in doubles: a canvas's own transform is too coarse for map coordinates.

import { boxAround, sheetOffsets } from "./scene.js";

const MOST_ZOOM = 1e5;

export class Camera {
  /** Fit the whole scene, or one of its sheets, into the frame. */
  constructor(scene, width, height, { padding = 0, sheet = null } = {}) {
    const offsets = sheetOffsets(scene, width / height);
    const { left, bottom, right, top } = scene.box;
    const corners = ({ x, y }) => ({
      points: [
        [left + x, bottom + y],
        [right + x, top + y],
      ],
    });
    const around = (sheets) => boxAround(sheets.map(corners));
    const fitting = (box) => Math.min((width - 2 * padding) / box.width, (height - 2 * padding) / box.height);
    const whole = around(offsets);
    const shown = offsets[sheet] ? around([offsets[sheet]]) : whole;
    Object.assign(this, { width, height, offsets, whole, fitted: fitting(whole), scale: fitting(shown) });
    this.x = (shown.left + shown.right) / 2;
    this.y = (shown.bottom + shown.top) / 2;
  }

  frameX(x, sheet) {
    return this.width / 2 + (x - this.x + this.offsets[sheet].x) * this.scale;
  }

  frameY(y, sheet) {
    return this.height / 2 - (y - this.y + this.offsets[sheet].y) * this.scale;
  }

  /** Move the picture by so many pixels, but never out of reach. */
  pan(dx, dy) {
    this.x = Math.min(this.whole.right, Math.max(this.whole.left, this.x - dx / this.scale));
    this.y = Math.min(this.whole.top, Math.max(this.whole.bottom, this.y + dy / this.scale));
  }

  /** Zoom about a point of the frame. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = Math.min(this.fitted * MOST_ZOOM, Math.max(this.fitted, this.scale * factor));
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
  }

  /** The circle under a point of the frame. One too small to point at counts from a few pixels away. */
  pick(circles, x, y) {
    let found = null;
    let nearest = Infinity;
    for (const circle of circles) {
      const dx = this.frameX(circle.x, circle.sheet) - x;
      const dy = this.frameY(circle.y, circle.sheet) - y;
      const reach = Math.max(circle.radius * this.scale, 4);
      const distance = dx * dx + dy * dy;
      if (distance <= reach * reach && distance < nearest) [found, nearest] = [circle, distance];
    }
    return found;
  }
}
