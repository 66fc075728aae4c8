package dev.recourse.runtime.internal.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * What to do at one node of the scenario tree, and below it. Nodes that act alike may share one
 * object, so a policy can be a small graph over a vast tree. It is compared by identity.
 */
public final class Policy {
  /** Nothing is left to decide. */
  public static final Policy END = new Policy(new double[0], new Policy[0]);

  private final double[] decisions;
  private final Policy[] children;

  /**
   * Keeps both arrays.
   *
   * @param decisions the values of {@link Timeline#decisionsAt} this node's level
   * @param children one for each value of the next random variable's law; or one for all of them;
   *     or none, if no decision follows
   */
  public Policy(double[] decisions, Policy[] children) {
    this.decisions = decisions;
    this.children = children;
  }

  /** The policy that gives each decision one value, whatever is revealed. */
  public static Policy constant(Timeline timeline, int fromLevel, IntToDoubleFunction value) {
    Policy policy = END;
    for (int level = timeline.lastDecisionLevel(); level >= fromLevel; level--) {
      policy =
          new Policy(
              Arrays.stream(timeline.decisionsAt(level)).mapToDouble(value).toArray(),
              new Policy[] {policy});
    }
    return policy;
  }

  /** The value of the decision with this position in its level. */
  public double decision(int position) {
    return decisions[position];
  }

  public Policy child(int branch) {
    return children.length == 0 ? END : children[children.length == 1 ? 0 : branch];
  }

  public List<Policy> children() {
    return Arrays.asList(children);
  }

  /**
   * Writes what this policy, from the root, decides along a path into an array indexed by decision.
   */
  public void follow(Timeline timeline, ScenarioTree.Path path, double[] values) {
    Policy node = this;
    for (int level = 0; !node.equals(END); level++) {
      int[] decided = timeline.decisionsAt(level);
      for (int i = 0; i < decided.length; i++) {
        values[decided[i]] = node.decisions[i];
      }
      node = level < timeline.depth() ? node.child(path.branch(level)) : END;
    }
  }

  /** The distinct nodes of each level, from this one down to the last that decides anything. */
  public List<List<Policy>> layers() {
    List<List<Policy>> layers = new ArrayList<>();
    for (List<Policy> layer = List.of(this); !layer.isEmpty(); ) {
      layers.add(layer);
      layer =
          layer.stream()
              .flatMap(node -> Arrays.stream(node.children))
              .filter(node -> !node.equals(END))
              .distinct()
              .toList();
    }
    return layers;
  }
}
