package dev.recourse.runtime.internal.expression;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds each distinct node of a graph once, in the order of creation. */
final class NodeTable {
  private Node[] nodes = new Node[16];
  private int size;

  /** Open addressing: a node's id plus one, or 0 where the slot is free. */
  private int[] slots = new int[32];

  int size() {
    return size;
  }

  Node get(int id) {
    return nodes[id];
  }

  Node intern(
      Op op, Node[] arguments, double[] coefficients, double value, @Nullable Object detail) {
    long mixed = Double.doubleToRawLongBits(value) ^ op.ordinal();
    for (Node argument : arguments) {
      mixed = mixed * 1_000_003 + argument.id();
    }
    mixed += Tuple.hash(coefficients, 0, coefficients.length) + 31L * Objects.hashCode(detail);
    int hash = (int) (((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L) >>> 32);
    int slot = hash & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      Node known = nodes[slots[slot] - 1];
      if (known.hash == hash && known.matches(op, arguments, coefficients, value, detail)) {
        return known;
      }
    }
    Node node = new Node(size, op, arguments, coefficients, value, detail, hash);
    nodes[size++] = node;
    slots[slot] = size;
    if (size == nodes.length) {
      grow();
    }
    return node;
  }

  private void grow() {
    nodes = Arrays.copyOf(nodes, 2 * size);
    slots = new int[4 * size];
    for (int id = 0; id < size; id++) {
      int slot = nodes[id].hash & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = id + 1;
    }
  }
}
