/** Expands the scenarios of a model and solves them. */
module dev.recourse.runtime {
  requires transitive dev.recourse.annotations;
  requires transitive org.chocosolver.solver;
  requires static transitive org.jspecify;
  requires com.google.gson;
  requires org.apache.commons.csv;
  requires org.apache.commons.statistics.distribution;

  exports dev.recourse.runtime;
  exports dev.recourse.runtime.analysis;
  exports dev.recourse.runtime.spi;
  exports dev.recourse.runtime.internal.api to
      dev.recourse.ortools,
      dev.recourse.junit,
      dev.recourse.report;
  exports dev.recourse.runtime.internal.expansion to
      dev.recourse.ortools;
  exports dev.recourse.runtime.internal.expression to
      dev.recourse.ortools,
      dev.recourse.junit,
      dev.recourse.report;
  exports dev.recourse.runtime.internal.scenario to
      dev.recourse.ortools,
      dev.recourse.junit,
      dev.recourse.report;
  exports dev.recourse.runtime.internal.solve to
      dev.recourse.ortools,
      dev.recourse.report;
  exports dev.recourse.runtime.internal.template to
      dev.recourse.ortools,
      dev.recourse.junit,
      dev.recourse.report;
  exports dev.recourse.runtime.internal.explain to
      dev.recourse.report;
  exports dev.recourse.runtime.internal.stored to
      dev.recourse.ortools,
      dev.recourse.report;

  uses dev.recourse.runtime.internal.solve.Solver;
}
