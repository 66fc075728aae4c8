'use strict';

/** Makes an element. Strings among its children become text, never markup. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function number(value, digits = 6) {
  return value.toLocaleString('en', {maximumSignificantDigits: digits}).replace('-', '−');
}

/** As in the rest of the page, only certainty is 100% or 0%. */
function percent(share) {
  if (share > 0 && share < 0.00005) return '<0.01%';
  if (share > 0.9995 && share < 1 - 1e-6) return '>99.9%';
  return number(100 * share, share < 0.01 ? 2 : 3) + '%';
}

const draw = {tree: drawTree, histogram: drawHistogram, fans: drawFans, lines: drawLines};

JSON.parse(document.getElementById('figures').textContent).forEach((figure, i) => {
  draw[figure.kind](document.getElementById('figure-' + i), figure.data);
});
