package dev.recourse.ortools;

import dev.recourse.runtime.Engine;
import dev.recourse.runtime.bruteforce.EngineContract;

class MipContractTest extends EngineContract {
  @Override
  protected Engine engine() {
    return Engine.MIP;
  }

  /** It refuses custom measures. */
  @Override
  protected double leastShareAccepted() {
    return 0.8;
  }
}
