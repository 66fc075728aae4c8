/** Expands the scenarios of a model and solves them. */
module dev.recourse.runtime {
  requires transitive dev.recourse.annotations;
  requires transitive org.chocosolver.solver;
  requires static transitive org.jspecify;
  requires org.apache.commons.statistics.distribution;

  exports dev.recourse.runtime;
  exports dev.recourse.runtime.analysis;

  uses dev.recourse.runtime.internal.solve.Solver;
}
