package dev.recourse.processor.analysis;

/** A binding time that only ever rises. Each rise calls for another pass of the analysis. */
final class Fact {
  private final Runnable onRise;
  private Time time = Time.DATA;

  Fact(Runnable onRise) {
    this.onRise = onRise;
  }

  Time time() {
    return time;
  }

  void raise(Time other) {
    Time joined = time.join(other);
    if (joined.level() != time.level() || joined.sites().size() != time.sites().size()) {
      time = joined;
      onRise.run();
    }
  }
}
