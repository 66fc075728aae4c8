/** Writes a solution as one HTML file that works offline. */
module dev.recourse.report {
  requires transitive dev.recourse.runtime;
  requires com.google.gson;

  exports dev.recourse.report;
}
