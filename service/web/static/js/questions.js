// The objectives in plain words: what each asks, and how its answer reads.

import { area, counted, length, number } from "./words.js";

function containerSize({ container, unit }) {
  if (container.shape === "circle") return `⌀ ${length(container.diameter, unit, 6)}`;
  return `${number(container.side ?? container.width, 6)} × ${length(container.side ?? container.height, unit, 6)}`;
}

/**
 * `sizes` is "given", "relative" or "free"; with `optional`, an entry without a count has no limit.
 * `answer` gives a result's headline, and `axis` names its `value`.
 */
export const QUESTIONS = {
  max_count: {
    ask: "How many fit?",
    hint: "The most circles in one container",
    sizes: "given",
    optional: true,
    axis: "Circles placed",
    answer: ({ value }) => counted(value, "circle fits", "circles fit"),
  },
  min_container: {
    ask: "How small a container?",
    hint: "The tightest bundle, box or strip",
    sizes: "given",
    axis: "Container size",
    answer: containerSize,
  },
  min_sheets: {
    ask: "How many sheets?",
    hint: "The fewest for a whole order",
    sizes: "given",
    axis: "Sheets",
    answer: ({ value }) => counted(value, "sheet"),
  },
  max_value: {
    ask: "Which to cut?",
    hint: "The most value, or the least scrap",
    sizes: "given",
    optional: true,
    axis: "Value",
    answer: ({ value }) => `Worth ${number(value)}`,
  },
  max_scale: {
    ask: "How large can they be?",
    hint: "Grow them all in proportion",
    sizes: "relative",
    axis: "Scale",
    answer: ({ value }) => `${number(value)} × the size`,
  },
  max_area: {
    ask: "How much can they cover?",
    hint: "Any sizes, the most area",
    sizes: "free",
    axis: "Covered area",
    answer: ({ value, unit }) => `${area(value, unit)} covered`,
  },
  max_sum_radii: {
    ask: "What is the largest sum of radii?",
    hint: "Any sizes, the classic benchmark",
    sizes: "free",
    axis: "Sum of radii",
    answer: ({ value, unit }) => `Sum ${length(value, unit)}`,
  },
};
