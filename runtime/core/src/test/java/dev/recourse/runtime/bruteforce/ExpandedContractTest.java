package dev.recourse.runtime.bruteforce;

import dev.recourse.runtime.Engine;

class ExpandedContractTest extends EngineContract {
  @Override
  protected Engine engine() {
    return Engine.EXPANDED;
  }
}
