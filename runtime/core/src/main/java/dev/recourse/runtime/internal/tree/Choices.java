package dev.recourse.runtime.internal.tree;

import java.util.Arrays;
import java.util.BitSet;

/** Follows the choices that a {@link ValueSearch} has left in its memos, from a solved state. */
final class Choices {
  private final Steps steps;
  private final Memo[] memos;
  private final int lastDeciding;

  Choices(Steps steps, Memo[] memos) {
    this.steps = steps;
    this.memos = memos;
    lastDeciding = steps.lastDeciding();
  }

  /** The policy from a state on. */
  Move move(int index, double[] state) {
    if (index > lastDeciding) {
      return Move.END;
    }
    Memo memo = memos[index];
    int number = memo.number(state);
    Move move = memo.moves.get(number);
    if (move == null) {
      Step step = steps.get(index);
      Move[] next = new Move[enter(index, number, state)];
      for (int branch = 0; branch < next.length; branch++) {
        next[branch] = move(index + 1, after(step, branch));
      }
      move = step.reveals() ? Move.reveal(next) : Move.decide(memo.choice(number), next[0]);
      memo.moves.put(number, move);
    }
    return move;
  }

  /** Whether the policy from the start meets only states inside a corridor. */
  boolean stayIn(Corridor corridor) {
    BitSet[] seen = new BitSet[memos.length];
    Arrays.setAll(seen, index -> new BitSet());
    return stayIn(corridor, seen, 0, new double[0]);
  }

  private boolean stayIn(Corridor corridor, BitSet[] seen, int index, double[] state) {
    if (index == memos.length) {
      return true;
    }
    if (!corridor.contains(index, state)) {
      return false;
    }
    int number = memos[index].number(state);
    int branches = seen[index].get(number) ? 0 : enter(index, number, state);
    seen[index].set(number);
    for (int branch = 0; branch < branches; branch++) {
      if (!stayIn(corridor, seen, index + 1, after(steps.get(index), branch))) {
        return false;
      }
    }
    return true;
  }

  /** Loads a state, makes its choice if it has one, and gives the number of ways on. */
  private int enter(int index, int number, double[] state) {
    Step step = steps.get(index);
    step.load(state);
    if (step.reveals()) {
      return step.law().size();
    }
    step.setAll(memos[index].choice(number), 0);
    return 1;
  }

  private static double[] after(Step step, int branch) {
    if (step.reveals()) {
      step.set(0, step.law().value(branch));
    }
    return step.next();
  }
}
