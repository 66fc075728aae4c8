package dev.recourse.runtime.bruteforce;

import dev.recourse.runtime.Engine;

class AutoContractTest extends EngineContract {
  @Override
  protected Engine engine() {
    return Engine.AUTO;
  }
}
