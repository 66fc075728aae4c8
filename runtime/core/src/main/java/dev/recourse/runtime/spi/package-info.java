/**
 * What generated code calls. Nothing here is meant to be called by hand: a model's generated class
 * declares its members to a {@link dev.recourse.runtime.spi.Schema}, and each translated method
 * runs against a {@link dev.recourse.runtime.spi.Tracer}.
 */
@NullMarked
package dev.recourse.runtime.spi;

import org.jspecify.annotations.NullMarked;
