package dev.recourse.runtime.bruteforce;

import dev.recourse.runtime.Engine;

class TreeContractTest extends EngineContract {
  @Override
  protected Engine engine() {
    return Engine.TREE;
  }
}
