package dev.recourse.runtime.internal.expression;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Holds each distinct node of a graph once, in the order of creation. A node is filed under its
 * newest argument, which has few other users and is seldom far away in memory. One table for all
 * would miss the processor's cache on every node of a large expansion, so the table takes only
 * constants and what does not fit elsewhere.
 */
final class NodeTable {
  private static final int MOST_FILED = 4;

  private Node[] nodes = new Node[16];
  private int size;

  // Each link is a node's id plus one, or 0 for none.

  /** By id, the last node that was filed under it. */
  private int[] lastFiled = new int[16];

  /** By id, the node that was filed in the same place just before it. */
  private int[] filedBefore = new int[16];

  /** By index, the first decision that had it. */
  private int[] decisions = new int[16];

  /** Open addressing: a hash in the upper half, and a link in the lower. */
  private long[] slots = new long[16];

  private int hashed;

  int size() {
    return size;
  }

  Node get(int id) {
    return nodes[id];
  }

  Node intern(
      Op op, Node[] arguments, double[] coefficients, double value, @Nullable Object detail) {
    int newest = -1;
    for (Node argument : arguments) {
      newest = Math.max(newest, argument.id());
    }
    if (op == Op.DECISION && value >= decisions.length) {
      decisions = Arrays.copyOf(decisions, 2 * (int) value);
    }
    int last = op == Op.DECISION ? decisions[(int) value] : newest < 0 ? 0 : lastFiled[newest];
    int filed = 0;
    for (int link = last; link != 0; link = filedBefore[link - 1], filed++) {
      if (nodes[link - 1].matches(op, arguments, coefficients, value, detail)) {
        return nodes[link - 1];
      }
    }
    if (filed == MOST_FILED || (newest < 0 && op != Op.DECISION)) {
      return byHash(op, arguments, coefficients, value, detail);
    }
    Node node = add(op, arguments, coefficients, value, detail);
    filedBefore[node.id()] = last;
    if (op == Op.DECISION) {
      decisions[node.index()] = size;
    } else {
      lastFiled[newest] = size;
    }
    return node;
  }

  private Node byHash(
      Op op, Node[] arguments, double[] coefficients, double value, @Nullable Object detail) {
    long mixed = Double.doubleToRawLongBits(value) ^ op.ordinal();
    for (Node argument : arguments) {
      mixed = mixed * 1_000_003 + argument.id();
    }
    mixed += Tuple.hash(coefficients, 0, coefficients.length) + 31L * Objects.hashCode(detail);
    int hash = (int) (((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L) >>> 32);
    int slot = hash & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] >> 32 == hash) {
        Node known = nodes[(int) slots[slot] - 1];
        if (known.matches(op, arguments, coefficients, value, detail)) {
          return known;
        }
      }
    }
    Node node = add(op, arguments, coefficients, value, detail);
    slots[slot] = (long) hash << 32 | size;
    if (++hashed == slots.length / 2) {
      growSlots();
    }
    return node;
  }

  private Node add(
      Op op, Node[] arguments, double[] coefficients, double value, @Nullable Object detail) {
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * size);
      lastFiled = Arrays.copyOf(lastFiled, 2 * size);
      filedBefore = Arrays.copyOf(filedBefore, 2 * size);
    }
    Node node = new Node(size, op, arguments, coefficients, value, detail);
    nodes[size++] = node;
    return node;
  }

  private void growSlots() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long entry : old) {
      int slot = (int) (entry >> 32) & (slots.length - 1);
      while (entry != 0 && slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] |= entry;
    }
  }
}
