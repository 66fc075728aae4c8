'use strict';

/** Draws a policy graph as a tree. A branch is built when it is opened, so its size is no matter. */
function drawTree(host, {levels, nodes, laws}) {
  const FIRST_ROWS = 12;
  const MORE_ROWS = 100;
  const FIRST_DECISIONS = 8;
  const DEEPEST_INDENT = 5;

  /** Passes over observations that change nothing, to the next node that decides or branches. */
  function settle(id) {
    while (id >= 0 && !nodes[id].do.length && nodes[id].law < 0 && nodes[id].next.length) {
      id = nodes[id].next[0];
    }
    return id;
  }

  function button(label, action) {
    const made = element('button', 'more', label);
    made.addEventListener('click', event => {
      event.preventDefault();
      made.remove();
      action();
    });
    return made;
  }

  function decisions(id) {
    if (id < 0) return element('span', 'acts quiet', 'left out of this page');
    const level = levels[nodes[id].at];
    if (!level.decide.length) return element('span', 'acts quiet', 'wait for ' + level.observe);
    const chips = nodes[id].do.map((value, i) => element(
        'span', value === '0' || value === 'no' ? 'act nil' : 'act',
        level.decide[i] + ' = ', element('b', '', value)));
    if (level.leftOut) chips.push(element('span', 'quiet', level.leftOut + ' more are left out'));
    const shown = chips.length > FIRST_DECISIONS + 2 ? FIRST_DECISIONS : chips.length;
    const all = element('span', 'acts', ...chips.slice(0, shown));
    if (shown < chips.length) {
      all.append(button(chips.length - shown + ' more', () => all.append(...chips.slice(shown))));
    }
    return all;
  }

  /** What follows a node whatever happens, as a flat list that ends where the plan branches again. */
  function sequel(node) {
    const steps = [];
    for (let id = settle(node.next[0]); ; id = settle(nodes[id].next[0])) {
      const goesOn = id >= 0 && nodes[id].law < 0 && nodes[id].next.length > 0;
      steps.push({when: ['Then, whatever happens'], chance: 1, to: id, closed: goesOn});
      if (!goesOn) return steps;
    }
  }

  /** A node's branches, with neighbouring values that lead to the same place as one. */
  function branches(node) {
    if (node.law < 0) return sequel(node);
    const law = laws[node.law];
    const runs = [];
    node.next.forEach((to, i) => {
      const last = runs[runs.length - 1];
      if (last && last.to === to && (law.ordered || last.values.length < 3)) {
        last.values.push(law.values[i]);
        last.chance += law.chances[i];
      } else {
        runs.push({values: [law.values[i]], chance: law.chances[i], to});
      }
    });
    return runs.map(({values, chance, to}) => {
      const range = law.ordered && values.length > 2;
      const text = range ? values[0] + ' to ' + values[values.length - 1] : values.join(' or ');
      return {when: ['If ' + levels[node.at].observe + ' is ', element('b', '', text)], chance, to};
    });
  }

  function odds(chance) {
    if (chance === 1) return '';
    const fill = element('span', 'fill');
    fill.style.width = 100 * chance + '%';
    return element('span', 'odds', element('span', 'meter', fill), percent(chance));
  }

  function row({when, chance, to, closed}, depth, unfold) {
    const id = settle(to);
    const cells = [element('span', 'when', ...when), odds(chance), decisions(id)];
    if (closed || id < 0 || !nodes[id].next.length) return element('div', 'row', ...cells);
    const details = element('details', '', element('summary', 'row', ...cells));
    const fill = below => {
      if (details.children.length === 1) details.append(list(nodes[id], depth + 1, below));
    };
    details.addEventListener('toggle', () => fill(0));
    if (unfold > 0) {
      fill(unfold - 1);
      details.open = true;
    }
    return details;
  }

  /** The rows below a node. The likeliest starts open, for `unfold` levels, if the rows are few. */
  function list(node, depth, unfold) {
    const all = branches(node);
    const likeliest = all.reduce((a, b) => (a.closed || b.chance > a.chance ? b : a));
    const rows = element('div', depth > DEEPEST_INDENT ? 'rows deep' : 'rows');
    // Siblings share a width, so that their chances and decisions line up.
    const longest = Math.max(...all.map(({when}) => when.reduce((n, part) => n + (part.textContent ?? part).length, 0)));
    rows.style.setProperty('--when', 0.54 * longest + 'em');
    const add = (from, count) => {
      const to = all.length - from <= count + 3 ? all.length : from + count;
      for (const branch of all.slice(from, to)) {
        rows.append(row(branch, depth, branch === likeliest && all.length <= 6 ? unfold : 0));
      }
      if (to < all.length) {
        rows.append(button('Show more (' + number(all.length - to) + ' left)', () => add(to, MORE_ROWS)));
      } else if (node.law >= 0 && laws[node.law].leftOut) {
        rows.append(element('p', 'note', number(laws[node.law].leftOut) + ' more values are left out.'));
      }
    };
    add(0, FIRST_ROWS);
    return rows;
  }

  host.append(row({when: [element('b', '', 'Now')], chance: 1, to: 0}, 0, 2));
}
