package dev.recourse.runtime.internal.binding;

import java.util.ArrayList;
import java.util.List;

/** One traced call, and those that it makes. A call that is recalled is shared by its callers. */
final class Invocation {
  /** A call that is made where a path is taken. */
  record Callee(Path path, Invocation call) {}

  final ReflectedMember method;
  final List<Callee> callees = new ArrayList<>(0);
  private double mostCalls = 1;

  Invocation(ReflectedMember method) {
    this.method = method;
  }

  /** Adds a call that has ended. One that makes none itself cannot be part of a recursion. */
  void add(Path path, Invocation callee) {
    mostCalls += callee.mostCalls;
    if (callee.mostCalls > 1) {
      callees.add(new Callee(path, callee));
    }
  }

  /** How many calls Java would make if it took every path. */
  double mostCalls() {
    return mostCalls;
  }
}
