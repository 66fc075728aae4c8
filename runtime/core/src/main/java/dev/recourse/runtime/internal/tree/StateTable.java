package dev.recourse.runtime.internal.tree;

import dev.recourse.runtime.internal.expression.Tuple;
import java.util.Arrays;

/** Numbers rows of doubles from 0, each distinct row once, in flat arrays. */
final class StateTable {
  private static final int LARGEST_ARRAY = 1 << 30;

  private final int width;
  private final Budget budget;
  private final int bytesPerRow;
  private double[] rows = {};

  /** Open addressing: a row's number plus one, or 0 where the slot is free. */
  private int[] slots = new int[1];

  private int size;
  private int capacity;

  /**
   * Charges the budget for its own arrays, and for the bytes that the owner keeps for each row of
   * its {@link #capacity}.
   */
  StateTable(int width, int ownerBytes, Budget budget) {
    this.width = width;
    this.budget = budget;
    bytesPerRow = Double.BYTES * width + 2 * Integer.BYTES + ownerBytes;
  }

  int size() {
    return size;
  }

  int capacity() {
    return capacity;
  }

  /** The number of a row, which is added if it is new. */
  int number(double[] row) {
    int mask = slots.length - 1;
    int slot = Tuple.hash(row, 0, width) & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      if (matches(slots[slot] - 1, row)) {
        return slots[slot] - 1;
      }
    }
    if (size == capacity) {
      grow();
      return number(row);
    }
    System.arraycopy(row, 0, rows, size * width, width);
    slots[slot] = ++size;
    return size - 1;
  }

  private boolean matches(int number, double[] row) {
    for (int i = 0, at = number * width; i < width; i++, at++) {
      if (rows[at] != row[i]) {
        return false;
      }
    }
    return true;
  }

  double get(int number, int column) {
    return rows[number * width + column];
  }

  double[] row(int number) {
    return Arrays.copyOfRange(rows, number * width, (number + 1) * width);
  }

  /** Gives its memory back to the budget. It must not be used afterwards. */
  void release() {
    budget.release((long) capacity * bytesPerRow);
  }

  private void grow() {
    int larger = Math.max(2, 2 * capacity);
    if ((long) larger * Math.max(2, width) > LARGEST_ARRAY) {
      throw new Budget.Full();
    }
    budget.charge((long) (larger - capacity) * bytesPerRow);
    capacity = larger;
    rows = Arrays.copyOf(rows, capacity * width);
    slots = new int[2 * capacity];
    for (int number = 0; number < size; number++) {
      int slot = Tuple.hash(rows, number * width, (number + 1) * width) & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = number + 1;
    }
  }
}
