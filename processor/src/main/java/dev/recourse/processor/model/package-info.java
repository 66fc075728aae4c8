/** Reads and checks a model's annotations. It needs only elements, and so works in any compiler. */
@NullMarked
package dev.recourse.processor.model;

import org.jspecify.annotations.NullMarked;
