// Open, so that picocli can set the commands' options.
open module dev.recourse.examples {
  requires dev.recourse.report;
  requires dev.recourse.runtime;
  requires info.picocli;
}
