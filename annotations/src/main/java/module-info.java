/** The annotations that describe a stochastic model. */
module dev.recourse.annotations {
  exports dev.recourse.annotations;
}
