// Open, so that picocli can set the commands' options.
open module dev.recourse.examples {
  requires dev.recourse.runtime;
  requires info.picocli;
}
