/** Assertions and scenario sources for testing models with JUnit 5. */
module dev.recourse.junit {
  requires transitive dev.recourse.runtime;
  requires transitive org.junit.jupiter.api;
  requires transitive org.junit.jupiter.params;

  exports dev.recourse.junit;

  opens dev.recourse.junit to
      org.junit.platform.commons;
}
