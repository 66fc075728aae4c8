package dev.recourse.processor.write;

import com.palantir.javapoet.ClassName;

/** The classes of the runtime that generated code names. The processor does not depend on it. */
final class Api {
  private static final String RUNTIME = "dev.recourse.runtime";
  private static final String SPI = RUNTIME + ".spi";

  static final ClassName SCHEMA = ClassName.get(SPI, "Schema");
  static final ClassName GENERATED = ClassName.get(SPI, "Generated");
  static final ClassName MEMBER = ClassName.get(SPI, "Member");
  static final ClassName SUPPLIER = runtime("ModelSupplier");
  static final ClassName TERM = ClassName.get(SPI, "Term");
  static final ClassName TRACER = ClassName.get(SPI, "Tracer");
  static final ClassName BLOCK = TRACER.nestedClass("Block");
  static final ClassName DEFERRED = TRACER.nestedClass("Deferred");
  static final ClassName LOCAL = TRACER.nestedClass("Local");

  private Api() {}

  static ClassName runtime(String name) {
    return ClassName.get(RUNTIME, name);
  }
}
